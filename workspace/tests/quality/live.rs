//! The checks as they follow edits.

use std::sync::Arc;
use std::time::{Duration, Instant};

use otus_document::model::{Axiom, Component};
use otus_document::source::Syntax;
use otus_document::{Edit, OntologyId};
use otus_workspace::live::LiveSession;
use otus_workspace::problems::quality::QualityReport;
use otus_workspace::session::{Mutation, Session, Settings};
use otus_workspace::tasks::Workers;

use crate::cases::CASES;
use crate::projects::CHILDREN;
use crate::{OBO, document, entity, found, open, open_among, report};

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

fn start(session: Session) -> LiveSession {
    let settings = Settings {
        reasons_after_edits: false,
        ..Settings::default()
    };
    LiveSession::new(session, settings, Workers::new(|| ()))
}

/// Follows the workers until they have nothing more to say.
fn settle(session: &mut LiveSession) -> &QualityReport {
    let started = Instant::now();
    loop {
        session.inspection().watch();
        session.inspect();
        if session
            .inspection()
            .is_current(session, session.reasoning())
        {
            return session.inspection().quality().report();
        }
        assert!(started.elapsed() < PATIENCE, "the checks never end");
        std::thread::sleep(Duration::from_micros(200));
    }
}

fn axioms(text: &str) -> Vec<Arc<Axiom>> {
    let session = open(text);
    let stated = session
        .axioms()
        .filter(|it| !matches!(it.component, Component::OntologyID(_)));
    stated.cloned().collect()
}

fn add(session: &mut LiveSession, text: &str) {
    let mut edit = Edit::new("Add");
    axioms(text)
        .iter()
        .for_each(|it| _ = edit.add(Axiom::clone(it)));
    session.mutate(Mutation::Apply(edit));
}

/// All that is known of each problem, in order.
fn everything(session: &Session, report: &QualityReport) -> Vec<String> {
    let groups = report.groups.iter().flat_map(|group| {
        group.problems.iter().enumerate().map(|(at, it)| {
            let fixes = Vec::from_iter(it.fixes.iter().map(|it| it.title(session)));
            let (message, is_changed) = (it.message.text(session), at < group.in_changed_terms);
            let line = it.place.and_then(|it| it.line(session));
            format!(
                "{} {} {message} {is_changed} {line:?} {fixes:?} {:?}",
                it.code,
                entity(it),
                it.axioms
            )
        })
    });
    groups.collect()
}

#[test]
fn after_random_edits_the_problems_are_those_that_a_new_checker_finds() {
    let mut pool = Vec::from_iter(CASES.iter().flat_map(|it| axioms(it.1)));
    pool.sort_unstable();
    pool.dedup();
    let part = document("").replace(&format!("{OBO}x.owl"), "urn:part");
    let folder = tempfile::tempdir().unwrap();
    for seed in 0..6 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (_, first, _) = CASES[random.usize(..CASES.len() - 5)];
        let own = document(&format!("Import(<urn:part>) {first}"));
        let mut session = start(open_among(
            folder.path(),
            &[("x.ofn", &own), ("part.ofn", &part)],
        ));
        let files = Vec::from_iter(session.project().ontologies().map(|it| it.id()));
        // The ontology's name and its import come and go too.
        let header = Vec::from_iter(session.project().root().header().cloned());
        for step in 0..150 {
            let mut edit = Edit::new("Change");
            for _ in 0..random.usize(1..4) {
                let is_header = random.usize(..25) == 0;
                let axiom = random
                    .choice(if is_header { &header } else { &pool })
                    .unwrap();
                let file = files[usize::from(!is_header && random.usize(..6) == 0)];
                let home = session.project().ontologies_with(axiom).next();
                match home {
                    // It moves to the other file.
                    Some(home) if !is_header && random.usize(..4) == 0 => {
                        let other = files[usize::from(home == OntologyId::ROOT)];
                        edit.remove_from(home, axiom)
                            .add_to(other, Axiom::clone(axiom))
                    }
                    Some(home) => edit.remove_from(home, axiom),
                    None => edit.add_to(file, Axiom::clone(axiom)),
                };
            }
            session.mutate(match random.usize(..10) {
                0 | 1 => Mutation::Undo,
                2 => Mutation::Redo,
                _ => Mutation::Apply(edit),
            });
            session.switch_quality_checks(true);
            // Some edits come while the last ones are still being checked.
            if random.usize(..3) == 0 {
                session.inspect();
                continue;
            }
            settle(&mut session);
            let followed = everything(&session, session.inspection().quality().report());
            assert_eq!(
                followed,
                everything(&session, &report(&session)),
                "seed {seed}, step {step}"
            );
        }
    }
}

#[test]
fn changed_terms_come_first_until_the_change_is_undone() {
    let folder = tempfile::tempdir().unwrap();
    let text = document("SubClassOf(:a :z) SubClassOf(:b :z)");
    let profile = "WARN\tmissing_definition\nWARN\tfile:child.rq";
    let files = [
        ("x.ofn", &*text),
        ("profile.txt", profile),
        ("child.rq", CHILDREN),
    ];
    let mut session = start(open_among(folder.path(), &files));
    let order = |session: &mut LiveSession| {
        let groups = settle(session).groups.iter().map(|group| {
            let entities = String::from_iter(group.problems.iter().map(|it| entity(it)));
            format!("{} {entities} {}", group.code, group.in_changed_terms)
        });
        Vec::from_iter(groups)
    };
    assert_eq!(
        order(&mut session),
        ["missing_definition ab 0", "child ab 0"]
    );
    add(&mut session, r#"Label(:b "b") SubClassOf(:c :z)"#);
    assert_eq!(
        order(&mut session),
        ["missing_definition bca 2", "child bca 2"]
    );
    session.mutate(Mutation::Undo);
    assert_eq!(
        order(&mut session),
        ["missing_definition ab 0", "child ab 0"]
    );
}

#[test]
fn the_checks_can_be_switched_off_and_on() {
    let mut session = start(open(r#"Label(:a "x") Label(:b "x")"#));
    let duplicates = |session: &mut LiveSession| {
        let quality = found(settle(session), "duplicate_label");
        let others = session.inspection().report().unwrap().problems();
        (
            quality,
            others
                .filter(|it| it.code.ends_with("duplicate_label"))
                .count(),
        )
    };
    assert_eq!(duplicates(&mut session), ("a b".to_owned(), 0));
    session.switch_quality_checks(false);
    assert_eq!(duplicates(&mut session), (String::new(), 2));
    add(&mut session, r#"Label(:c "x")"#);
    session.switch_quality_checks(true);
    assert_eq!(duplicates(&mut session), ("a b c".to_owned(), 0));
}

#[test]
fn a_save_gives_the_lines_of_the_new_file_and_reads_the_profile_again() {
    let folder = tempfile::tempdir().unwrap();
    let text = document("\nSubClassOf(:b :z)\n");
    let mut session = start(open_among(folder.path(), &[("x.ofn", &text)]));
    settle(&mut session);
    let path = folder.path().join("x.ofn");
    for profile in [None, Some("INFO\tmissing_label")] {
        profile.inspect(|it| std::fs::write(folder.path().join("profile.txt"), it).unwrap());
        add(&mut session, "SubClassOf(:a :z)");
        let snapshot = session.project().root().snapshot();
        let draft = snapshot.draft(Syntax::Functional).unwrap();
        session.mark_saved(snapshot.save(&draft, &path).unwrap());
        settle(&mut session);
        let lines = |session: &Session, report: &QualityReport| {
            let problems = report.problems();
            Vec::from_iter(
                problems.map(|it| (it.code.clone(), it.place.and_then(|it| it.line(session)))),
            )
        };
        let on_disk = otus_document::Project::open(&path).unwrap().into();
        let shown = lines(&session, session.inspection().quality().report());
        assert!(shown[0].1.is_some());
        assert_eq!(shown, lines(&on_disk, &report(&on_disk)));
    }
}
