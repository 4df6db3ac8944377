//! `otus diff` with inferences and commits, and `otus merge-driver` under the real git.

use std::process::{Command, Output};

use super::{Folder, HEADER};

const PETS: &str = "ObjectProperty: eats\nClass: Animal\nClass: Mouse SubClassOf: Animal\n\
    Class: Hunter EquivalentTo: eats some Animal\n";

impl Folder {
    /// Blanks separate the arguments. The user's own configuration has no part in it.
    fn try_git(&self, line: &str) -> Output {
        let mut command = Command::new("git");
        for name in [
            "GIT_DIR",
            "GIT_WORK_TREE",
            "GIT_INDEX_FILE",
            "GIT_NO_LAZY_FETCH",
        ] {
            command.env_remove(name);
        }
        command
            .current_dir(self.0.path())
            .env("GIT_CONFIG_GLOBAL", self.path("no such file"))
            .env("GIT_CONFIG_NOSYSTEM", "1")
            .args(["-c", "user.name=Ann", "-c", "user.email=ann@example.org"])
            .args(line.split_whitespace())
            .output()
            .expect("these tests need git")
    }

    #[track_caller]
    fn git(&self, line: &str) -> String {
        let done = self.try_git(line);
        assert!(done.status.success(), "{done:?}");
        String::from_utf8(done.stdout).unwrap()
    }

    fn repository(frames: &str) -> Self {
        let folder = Self::with(frames);
        folder.git("init -b main");
        folder.commit();
        folder
    }

    fn commit(&self) {
        self.git("add -A");
        self.git("commit -m Edit");
    }

    fn configure(&self, lines: &str) {
        self.write(".git/config", &(self.read(".git/config") + lines));
    }
}

fn versions(older: &str, newer: &str) -> Folder {
    let folder = Folder::with(&format!("{PETS}{older}"));
    folder.write("new.omn", &format!("{HEADER}{PETS}{newer}"));
    folder
}

#[test]
fn diff_lists_the_inferences_gained_and_lost() {
    let folder = versions(
        "Class: Cat\nClass: Owl SubClassOf: eats some Mouse\nIndividual: tom Types: Cat",
        "Class: Cat SubClassOf: eats some Mouse\nClass: Owl\nIndividual: tom Types: Cat",
    );
    let axioms = folder.run("diff o.omn new.omn").out;
    let inferences = "Inferences gained\n  + Cat SubClassOf Hunter\nInferences lost\n  - Owl SubClassOf Hunter\n";
    folder.check("diff o.omn new.omn --inferred", 1, &(axioms + inferences));
    folder.check("diff o.omn o.omn --inferred", 0, "");
    folder.check(
        "diff o.omn new.omn --inferred --format markdown",
        1,
        "## Changed axioms\n\n\
         ### Cat (changed)\n\n`http://example.org/#Cat`\n\n```diff\n+ Cat SubClassOf eats some Mouse\n```\n\n\
         ### Owl (changed)\n\n`http://example.org/#Owl`\n\n```diff\n- Owl SubClassOf eats some Mouse\n```\n\n\
         ## Changed inferences\n\n\
         ### Inferences gained\n\n```diff\n+ Cat SubClassOf Hunter\n```\n\n\
         ### Inferences lost\n\n```diff\n- Owl SubClassOf Hunter\n```\n",
    );
}

#[test]
fn diff_lists_only_inferences_that_are_news() {
    #[track_caller]
    fn check(older: &str, newer: &str, expected: &str) {
        let out = versions(older, newer)
            .run("diff o.omn new.omn --inferred")
            .out;
        assert_eq!(out.find("Inferences").map_or("", |it| &out[it..]), expected);
    }
    let cat = "Class: Cat SubClassOf: eats some Mouse\n";
    // A link that is no longer direct still holds, and a deleted class takes its own along.
    check(
        cat,
        "Class: Cat SubClassOf: Feline\nClass: Feline SubClassOf: Hunter",
        "",
    );
    check(cat, "", "");
    let broken = format!("{cat}Class: Cat DisjointWith: Hunter");
    check(
        cat,
        &broken,
        "Inferences gained\n  + Cat SubClassOf owl:Nothing\n",
    );
    check(
        &broken,
        cat,
        "Inferences lost\n  - Cat SubClassOf owl:Nothing\n",
    );
    check(
        "Class: Beast\nIndividual: tom",
        "Class: Beast EquivalentTo: eats some Animal\nIndividual: tom Types: eats some Mouse",
        "Inferences gained\n  + Beast EquivalentTo Hunter\n  + tom Type Beast\n",
    );
}

#[test]
fn diff_says_what_keeps_it_from_comparing_inferences() {
    let folder = versions("", "Individual: tom Types: Mouse, not Animal");
    folder.check_says(
        "diff o.omn new.omn --inferred",
        1,
        &["newer version is inconsistent"],
    );
    folder.write(
        "new.omn",
        &format!("{HEADER}Import: <http://example.org/gone>\n{PETS}"),
    );
    let messages = [
        "<http://example.org/gone> is missing",
        "newer version is incomplete",
    ];
    folder.check_says("diff o.omn new.omn --inferred", 3, &messages);
    folder.check_says(
        "diff o.omn new.omn --inferred --timeout 0",
        3,
        &["time limit"],
    );
}

#[test]
fn diff_against_a_commit_takes_the_imports_as_they_were() {
    let folder =
        Folder::with("Import: <http://example.org/pets>\nClass: Cat SubClassOf: eats some Mouse");
    let pets = HEADER.replace("org/o>", "org/pets>") + PETS;
    folder.write("pets.omn", &pets);
    folder.check_says("diff o.omn --against HEAD", 2, &["not in a git repository"]);
    folder.git("init -b main");
    folder.commit();
    folder.check("diff o.omn --against HEAD --inferred", 0, "");
    folder.git("switch -c work");
    folder.write(
        "pets.omn",
        &pets.replace("Mouse SubClassOf: Animal", "Mouse"),
    );
    folder.commit();
    let lost = "Mouse <http://example.org/#Mouse>\n  - Mouse SubClassOf Animal\n\
        Inferences lost\n  - Cat SubClassOf Hunter\n";
    folder.check("diff o.omn --against main --inferred", 1, lost);
    folder.check("diff o.omn --against main... --inferred", 1, lost);
    folder.check("diff o.omn --against HEAD", 0, "");

    let alone =
        "ObjectProperty: eats\nClass: Hunter\nClass: Mouse\nClass: Cat SubClassOf: eats some Mouse";
    folder.write("o.omn", &format!("{HEADER}{alone}"));
    let out = folder.run("diff o.omn --against main --inferred").out;
    assert!(
        out.ends_with("Inferences lost\n  - Cat SubClassOf Hunter\n"),
        "{out}"
    );

    folder.check_says("diff o.omn --against gone", 2, &["no commit `gone`"]);
    folder.write("new.omn", HEADER);
    folder.check_says(
        "diff new.omn --against HEAD",
        2,
        &["HEAD has no file new.omn"],
    );
    let done = folder
        .command("diff o.omn --against HEAD")
        .env("PATH", "")
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&done.stderr).contains("git is not installed"));
}

#[test]
fn git_merges_by_axioms_with_the_driver() {
    let folder = Folder::repository("Class: Animal\n");
    let otus = env!("CARGO_BIN_EXE_otus").replace('\\', "/");
    folder.configure(&format!(
        "[merge \"otus\"]\ndriver = '{otus}' merge-driver %O %A %B %P\n"
    ));
    folder.write(".gitattributes", "*.omn merge=otus\n");
    folder.commit();
    let merge = |name: &str, [ours, theirs]: [&str; 2]| {
        let base = folder.read("o.omn");
        folder.git(&format!("switch -c {name}"));
        folder.write("o.omn", &format!("{base}{theirs}"));
        folder.commit();
        folder.git("switch main");
        folder.write("o.omn", &format!("{base}{ours}"));
        folder.commit();
        folder.try_git(&format!("merge --no-edit {name}"))
    };
    let (cat, dog) = ("\nClass: Cat # purrs\n", "\nClass: Dog # barks\n");
    assert!(merge("dog", [cat, dog]).status.success());
    assert_eq!(
        folder.read("o.omn"),
        format!("{HEADER}Class: Animal\n{cat}{dog}")
    );

    let labels = ["dog", "hound"].map(|it| format!("    Annotations: rdfs:label \"{it}\"\n"));
    let done = merge("hound", [&labels[0], &labels[1]]);
    let messages = String::from_utf8_lossy(&done.stderr);
    assert!(
        !done.status.success() && messages.contains("both sides change the label"),
        "{messages}"
    );
    let text = folder.read("o.omn");
    assert!(
        ["<<<<<<<", "\"dog\"", "\"hound\""]
            .iter()
            .all(|it| text.contains(it)),
        "{text}"
    );
}

#[cfg(unix)]
#[test]
fn no_program_runs_that_a_repository_configures() {
    use std::os::unix::fs::PermissionsExt;

    let folder = Folder::repository("Class: Animal\n");
    let blob = folder.git("rev-parse HEAD:o.omn");
    folder.write("o.omn", &format!("{HEADER}Class: Cat\n"));
    folder.commit();
    let (marker, script) = (folder.path("marker"), folder.path("mark"));
    let hooks = [
        "reference-transaction",
        "post-index-change",
        "post-checkout",
    ];
    let hooks = hooks.map(|it| format!(".git/hooks/{it}"));
    for name in hooks.iter().map(String::as_str).chain(["mark", "git"]) {
        folder.write(
            name,
            &format!("#!/bin/sh\ntouch '{}'\nexit 1\n", marker.display()),
        );
        std::fs::set_permissions(folder.path(name), PermissionsExt::from_mode(0o755)).unwrap();
    }
    folder.write(".gitattributes", "* filter=mark diff=mark\n");
    let (script, own) = (script.display(), folder.0.path().display());
    folder.configure(&format!(
        "[core]\nrepositoryformatversion = 1\nfsmonitor = {script}\npager = {script}\n\
         [pager]\ncat-file = {script}\nls-tree = {script}\nrev-parse = {script}\n\
         [filter \"mark\"]\nclean = {script}\nsmudge = {script}\n\
         [diff \"mark\"]\ntextconv = {script}\ncommand = {script}\n\
         [extensions]\npartialClone = origin\n[protocol \"file\"]\nallow = always\n\
         [remote \"origin\"]\nurl = {own}\npromisor = true\nuploadpack = {script}\n"
    ));
    // The older version is missing, as it would be in a partial clone.
    let blob = blob.trim();
    let object = format!(".git/objects/{}/{}", &blob[..2], &blob[2..]);
    std::fs::remove_file(folder.path(&object)).unwrap();
    folder.write("o.omn", &format!("{HEADER}Class: Dog\n"));

    let path = format!(".::{}", std::env::var("PATH").unwrap());
    for (revision, status) in [("HEAD", 1), ("main...", 1), ("HEAD~1", 2), (":o.omn", 2)] {
        let mut command = folder.command(&format!("diff o.omn --inferred --against {revision}"));
        let done = command
            .env("PATH", &path)
            .env_remove("GIT_NO_LAZY_FETCH")
            .output()
            .unwrap();
        assert_eq!(done.status.code(), Some(status), "{done:?}");
        assert!(!marker.exists(), "{revision}");
    }
    // Ordinary use of git does run it.
    for line in ["status", &format!("cat-file blob {blob}")] {
        folder.try_git(line);
        std::fs::remove_file(&marker).unwrap();
    }
}
