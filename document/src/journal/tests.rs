use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use super::{Entry, Journal, Part, Recovery};
use crate::project::Project;
use crate::project::tests::{add, lines};
use crate::source::Syntax;

fn save(project: &mut Project, path: &Path) {
    let snapshot = project.root().snapshot();
    project.mark_saved(
        snapshot
            .save(&snapshot.draft(Syntax::Turtle).unwrap(), path)
            .unwrap(),
    );
}

#[test]
fn a_journal_is_offered_only_once_its_owner_has_gone() {
    let folder = tempfile::tempdir().unwrap();
    let mut project = Project::new("http://example.org/o");
    add(
        &mut project,
        "A SubClassOf B\nA rdfs:comment \"two words\"\n_:x Type A",
    );
    let mut journal = Journal::create(folder.path()).unwrap();
    journal.record(project.unsaved()).unwrap();
    assert!(Recovery::all_in(folder.path()).is_empty());
    drop(journal);

    let recovery = Recovery::all_in(folder.path()).remove(0);
    let restored = recovery.restore().unwrap();
    assert_eq!(
        (lines(&restored), restored.root().iri()),
        (lines(&project), project.root().iri())
    );
    assert_eq!(restored.root().prefixes(), project.root().prefixes());
    assert!(restored.is_modified());
    recovery.discard().unwrap();
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn anonymous_individuals_survive_being_renamed_by_a_save() {
    let folder = tempfile::tempdir().unwrap();
    let mut project = Project::new("http://example.org/o");
    add(&mut project, "_:x Type A");
    save(&mut project, &folder.path().join("o.ttl"));
    add(&mut project, "_:x Type B");
    Journal::create(folder.path())
        .unwrap()
        .record(project.unsaved())
        .unwrap();
    let mut found = lines(&Recovery::all_in(folder.path())[0].restore().unwrap());
    found.retain(|line| line.contains("Type"));
    assert_eq!(found, ["_:x Type A", "_:x Type B"]);
}

#[test]
fn edits_to_a_file_that_has_gone_are_not_made_to_another_ontology() {
    let folder = tempfile::tempdir().unwrap();
    let gone = folder.path().join("gone.ttl");
    let entry = Entry {
        parts: vec![Part {
            file: Some(gone),
            ..Part::default()
        }],
        ..Entry::default()
    };
    std::fs::write(folder.path().join("a.lock"), "").unwrap();
    std::fs::write(folder.path().join("a.journal"), entry.write()).unwrap();
    let error = Recovery::all_in(folder.path())[0].restore().unwrap_err();
    assert!(error.cause.contains("gone.ttl, which is missing"));
}

#[test]
fn a_journal_of_a_later_version_is_kept_and_named() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.lock"), "").unwrap();
    std::fs::write(folder.path().join("a.journal"), "otus-journal 2\n").unwrap();
    assert!(
        Recovery::all_in(folder.path())[0]
            .restore()
            .unwrap_err()
            .cause
            .contains("newer version")
    );
    assert!(folder.path().join("a.journal").exists());
}

/// Edits and saves without end, saying what is on record and when it starts to save.
fn work_until_killed(folder: &Path) -> ! {
    let (path, mut journal) = (folder.join("o.ttl"), Journal::create(folder).unwrap());
    let mut project = Project::new("http://example.org/o");
    save(&mut project, &path);
    for number in 0.. {
        add(&mut project, &format!("C{number} SubClassOf Top"));
        println!("editing {number}");
        journal.record(project.unsaved()).unwrap();
        if number % 3 == 2 {
            println!("saving {}", number + 1);
            save(&mut project, &path);
        }
    }
    unreachable!()
}

#[test]
fn everything_comes_back_after_a_kill_in_mid_edit_or_mid_save() {
    const FOLDER: &str = "OTUS_TEST_VICTIM_FOLDER";
    if let Some(folder) = std::env::var_os(FOLDER) {
        work_until_killed(Path::new(&folder));
    }
    for (round, moment) in ["editing 4", "saving 6"]
        .into_iter()
        .cycle()
        .take(12)
        .enumerate()
    {
        let folder = tempfile::tempdir().unwrap();
        let mut victim = Command::new(std::env::current_exe().unwrap())
            .args(["--nocapture", "everything_comes_back_after_a_kill"])
            .env(FOLDER, folder.path())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut said = BufReader::new(victim.stdout.take().unwrap())
            .lines()
            .map(Result::unwrap);
        let last = said.find(|line| line.ends_with(moment)).unwrap();
        std::thread::sleep(Duration::from_micros(150 * round as u64));
        victim.kill().unwrap();
        victim.wait().unwrap();
        let on_record: usize = said
            .last()
            .unwrap_or(last)
            .rsplit(' ')
            .next()
            .unwrap()
            .parse()
            .unwrap();

        let found = lines(&Recovery::all_in(folder.path())[0].restore().unwrap());
        assert!(
            (0..on_record).all(|number| found.contains(&format!("C{number} SubClassOf Top"))),
            "{found:?}"
        );
    }
}
