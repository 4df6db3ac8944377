//! The marks and the Changes tab of a file in git, and edits that outlast a pull.

use std::process::Command;

use egui::{Key, Role};
use egui_kittest::kittest::{NodeT, Queryable, by};

use crate::driver::{CTRL, Window, functional, pigeons};

const PETS: &str = "ObjectProperty: eats\nClass: Animal\nClass: Mouse\nClass: Cat\nClass: Hunter
Mouse SubClassOf Animal
Hunter EquivalentTo eats some Animal\n";

impl Window {
    #[track_caller]
    fn git(&mut self, line: &str) -> &mut Self {
        let mut command = Command::new("git");
        for name in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"] {
            command.env_remove(name);
        }
        let command = (command.current_dir(self.path("")))
            .args(["-c", "user.name=Ann", "-c", "user.email=ann@example.org"])
            .args(["-c", "commit.gpgSign=false"]);
        let done = command.args(line.split_whitespace()).output().unwrap();
        assert!(done.status.success(), "{done:?}");
        self
    }

    /// The rows of the tree that differ from the last commit, each with its mark.
    fn marks(&self) -> Vec<String> {
        let rows = self.harness.query_all(by().role(Role::TreeItem));
        let nodes = rows.map(|it| it.accesskit_node());
        (nodes.filter_map(|it| Some(format!("{}: {}", it.label()?, it.description()?)))).collect()
    }

    fn in_repository(lines: &str) -> Self {
        let mut window = Self::with(lines);
        assert!(!window.all(Role::Tab).contains(&"Changes".to_owned()));
        window
            .git("init -b main")
            .git("add test.ofn")
            .git("commit -m Start");
        window.restart(Some("test.ofn"))
    }
}

#[test]
fn changes_are_marked_listed_explained_and_reverted() {
    let mut window = Window::in_repository(PETS);
    window.tab("Changes").expect("No axiom differs");
    window
        .tab("Entities")
        .go_to("Cat")
        .add("Subclass of", "eats some Mouse");
    assert_eq!(window.marks(), ["Cat: changed"]);
    window.tab("Changes").expect("1 axiom added, 0 removed");
    assert_eq!(window.inferred(), ["Cat SubClassOf Hunter"]);
    window
        .click("Why? Cat SubClassOf Hunter")
        .expect("Explanation");
    window
        .click("Revert + Cat SubClassOf eats some Mouse")
        .expect("No axiom differs");
    assert!(window.marks().is_empty());
    window.chord(CTRL, Key::Z).expect("Inferences gained");

    window.chord(CTRL, Key::S).expect("1 axiom added");
    let printed = Command::new(env!("CARGO_BIN_EXE_otus"))
        .args([
            "diff",
            "--against",
            "HEAD",
            "--inferred",
            "--format",
            "markdown",
        ])
        .arg(window.path("test.ofn"))
        .output();
    assert_eq!(
        window
            .copied_by(Role::Button, "Copy as Markdown")
            .as_bytes(),
        printed.unwrap().stdout
    );

    window
        .git("switch -c work")
        .git("commit -am Edit")
        .wait_for("No axiom differs")
        .settle();
    assert!(window.marks().is_empty());
    window
        .click("Compare with")
        .click_on(Role::MenuItem, "main")
        .expect("Inferences gained");
    window
        .git("switch main")
        .git("merge work")
        .wait_for("No axiom differs");
}

#[test]
fn a_hard_ontology_is_compared_by_its_first_stage() {
    let mut window = Window::start();
    let (path, hard) = (window.path("test.ofn"), format!("{PETS}{}", pigeons(16)));
    std::fs::write(&path, functional(&hard)).unwrap();
    window
        .git("init -b main")
        .git("add test.ofn")
        .git("commit -m Start");
    std::fs::write(
        &path,
        functional(&(hard + "Cat SubClassOf eats some Mouse")),
    )
    .unwrap();
    window
        .chord(CTRL, Key::O)
        .overwrite(&path.display().to_string());
    window.harness.key_press(Key::Enter);
    window
        .watch_for("Changes")
        .find(Role::Tab, "Changes")
        .click();
    window.watch_for("only the first stage was done");
    assert_eq!(window.inferred(), ["Cat SubClassOf Hunter"]);
}

#[test]
fn unsaved_edits_are_reapplied_after_a_pull() {
    let mut window = Window::with(PETS);
    window.go_to("Cat").add("Subclass of", "Animal");
    let pulled = format!("{PETS}Mouse SubClassOf Hunter");
    std::fs::write(window.path("test.ofn"), functional(&pulled)).unwrap();
    window
        .wait_for("Another program has changed")
        .click("Reload and reapply my edits");
    window
        .expect_axiom("Cat SubClassOf Animal")
        .expect_axiom("Mouse SubClassOf Hunter");

    std::fs::write(
        window.path("test.ofn"),
        functional(&pulled.replace("Class: Cat\n", "")),
    )
    .unwrap();
    window
        .chord(CTRL, Key::S)
        .click("Reapply my edits")
        .expect("is deleted on one side");
    window
        .click("Keep mine")
        .expect_axiom("Cat SubClassOf Animal");
    assert!(
        !window
            .chord(CTRL, Key::Z)
            .tree()
            .contains(&"Cat".to_owned())
    );
}
