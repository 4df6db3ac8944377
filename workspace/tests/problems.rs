//! The checks, their places and their fixes, without a window.

use std::time::Duration;

use otus_document::{Project, source::Syntax};
use otus_reasoner::Control;
use otus_workspace::batch::BatchSession;
use otus_workspace::edits;
use otus_workspace::live::LiveSession;
use otus_workspace::problems::{Blame, CHECKS, Fix, ProblemList, Statements, Verdict};
use otus_workspace::session::{Mutation, Session, Settings};
use otus_workspace::tasks::Workers;

const HEADER: &str = "Prefix(:=<urn:x#>) Prefix(obo:=<http://purl.obolibrary.org/obo/>) Ontology(";

/// An ontology whose first line of `axioms` is the file's first too.
fn open(axioms: &str) -> BatchSession {
    let project = Project::from_text("o.ofn", &format!("{HEADER}{axioms})")).unwrap();
    BatchSession::new(project.into(), Control::new())
}

/// The root causes are sought for as long as `control` allows.
fn report_within(session: &mut BatchSession, control: &Control) -> ProblemList {
    let mut verdict = Verdict::reach(session);
    let search = session.reasoner.root_causes(&Control::new()).unwrap();
    Blame::seek(search, control, |it| verdict.blame = Some(it));
    ProblemList::new(session, &Statements::of(session), &verdict)
}

fn report(session: &mut BatchSession) -> ProblemList {
    report_within(session, &Control::new())
}

/// The line, code and message of each problem but the missing declarations.
fn lines(session: &Session, report: &ProblemList) -> Vec<String> {
    let problems = report.problems();
    let lines = problems
        .filter(|it| it.code != "undeclared_entity")
        .map(|it| {
            let line = it.place.and_then(|it| it.line(session));
            let line = line.map_or("-".to_owned(), |it| it.to_string());
            format!("{line} {} {}", it.code, it.message.text(session))
        });
    lines.collect()
}

#[track_caller]
fn check(axioms: &str, expected: &[&str]) {
    let mut session = open(axioms);
    let report = report(&mut session);
    assert_eq!(lines(&session, &report), expected);
}

fn fixes<'a>(report: &'a ProblemList, code: &str) -> Vec<&'a Fix> {
    let problems = report.problems().filter(|it| it.code == code);
    problems.flat_map(|it| &it.fixes).collect()
}

const MUTE: &str = "Declaration(Class(:Mute))
    SubClassOf(:Mime :Mute)
    SubClassOf(:Mute ObjectIntersectionOf(:Loud ObjectComplementOf(:Loud)))";
const MUTE_PROBLEMS: [&str; 3] = [
    "3 unsatisfiable_class “Mute” can have no instance",
    "3 axiom_to_blame breaks 2 classes",
    "2 unsatisfiable_class “Mime” can have no instance, because it depends on a class that can have none",
];

#[test]
fn roots_come_first_and_then_the_axioms_to_blame() {
    check(MUTE, &MUTE_PROBLEMS);
}

#[test]
fn a_search_for_roots_that_is_stopped_says_so_and_loses_no_class() {
    let (mut session, stopped) = (open(MUTE), Control::new());
    stopped.cancel();
    let report = report_within(&mut session, &stopped);
    let codes = Vec::from_iter(report.problems().map(|it| &*it.code).take(3));
    let class = "unsatisfiable_class";
    assert_eq!(codes, [class, "unfinished_root_causes", class]);
}

#[test]
fn an_inconsistency_is_one_problem() {
    check(
        &format!("{MUTE} ClassAssertion(:Mime :marcel)"),
        &["- inconsistent the ontology is inconsistent: its axioms cannot all be true"],
    );
}

#[test]
fn an_axiom_that_is_left_out_is_not_listed_again_as_outside_owl_dl() {
    check(
        "TransitiveObjectProperty(:r) AnnotationAssertion(rdfs:label :r \"part of\")
         FunctionalObjectProperty(:r)
         Declaration(DataProperty(:r))",
        &[
            "2 left_out_axiom “part of” is not a simple property, and OWL 2 DL needs a simple one here",
            "3 outside_owl_dl “part of” is used as two kinds of property, or as both a class and a datatype",
        ],
    );
}

#[test]
fn labels_are_duplicates_within_a_language_among_entities_in_use() {
    check(
        r#"Declaration(Class(:Fish)) AnnotationAssertion(rdfs:label :Fish "bass"@en)
           Declaration(Class(:Voice)) AnnotationAssertion(rdfs:label :Voice "bass"@en)
           AnnotationAssertion(rdfs:label :Tuba "bass"@de)
           AnnotationAssertion(rdfs:label :Old "bass"@en) AnnotationAssertion(owl:deprecated :Old "true")"#,
        &[
            "1 duplicate_label same label as “bass (Voice)”",
            "2 duplicate_label same label as “bass (Fish)”",
        ],
    );
}

const OLD: &str = r#"AnnotationAssertion(owl:deprecated :Old "true"^^xsd:boolean)
    AnnotationAssertion(obo:IAO_0100001 :Old :New) Declaration(Class(:New))
    SubClassOf(Annotation(rdfs:comment "Why") :Lute ObjectSomeValuesFrom(:has :Old))"#;

#[test]
fn a_replacement_takes_the_place_of_a_deprecated_entity() {
    let mut session = open(OLD);
    let before = report(&mut session);
    let fixes = fixes(&before, "deprecated_use");
    assert_eq!(fixes[0].title(&session), "Replace “Old” by “New”");
    let edit = Fix::edit(&session, "Fix", fixes.clone()).unwrap();
    session.session_mut().mutate(Mutation::Apply(edit));
    let expected = open(&OLD.replace(":has :Old", ":has :New"));
    assert!(session.axioms().eq(expected.axioms()));
    assert!(Fix::edit(&session, "Fix again", fixes).is_err());
}

#[test]
fn a_doubtful_replacement_is_not_offered() {
    for axioms in [
        format!("{OLD} AnnotationAssertion(obo:IAO_0100001 :Old :Lute)"),
        format!("{OLD} AnnotationAssertion(owl:deprecated :New \"true\")"),
        OLD.replace("Class(:New)", "ObjectProperty(:New)"),
        OLD.replace(":Lute", ":New"),
    ] {
        let report = report(&mut open(&axioms));
        assert!(report.problems().any(|it| it.code == "deprecated_use"));
        assert!(fixes(&report, "deprecated_use").is_empty(), "{axioms}");
    }
}

#[test]
fn declaring_ends_the_problem_and_brings_back_nothing_that_has_gone() {
    let mut session = open("SubClassOf(:Trio :Band) ClassAssertion(:Gone :Gone)");
    let before = report(&mut session);
    let last = session.axioms().last().unwrap().clone();
    let removal = edits::replace(&session, (session.active(), &last), Vec::new());
    session.session_mut().mutate(Mutation::Apply(removal));
    let edit = Fix::edit(&session, "Declare", fixes(&before, "undeclared_entity")).unwrap();
    assert_eq!(edit.added().count(), 2);
    session.session_mut().mutate(Mutation::Apply(edit));
    assert_eq!(report(&mut session).problems().count(), 0);
}

/// Follows the workers until they have nothing more to say.
fn settle(session: &mut LiveSession) -> Vec<String> {
    let mut quiet_rounds = 0;
    loop {
        let was_busy = session.workers().are_busy();
        session.inspection().watch();
        let has_news = session.poll() | session.inspect().is_some();
        // A short task may start and end within one round.
        let is_quiet = !(was_busy || has_news || session.workers().are_busy());
        quiet_rounds = if is_quiet { quiet_rounds + 1 } else { 0 };
        if quiet_rounds > 3 {
            assert!(
                session
                    .inspection()
                    .is_current(session, session.reasoning())
            );
            return lines(session, session.inspection().report().unwrap());
        }
        std::thread::sleep(Duration::from_millis(1));
    }
}

#[test]
fn a_live_session_has_the_same_problems_and_never_a_stale_line() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("o.ofn");
    std::fs::write(&path, format!("{HEADER}{MUTE})")).unwrap();
    let session = Project::open(&path).unwrap().into();
    let mut session = LiveSession::new(session, Settings::default(), Workers::new(|| ()));
    session.classify();
    assert_eq!(settle(&mut session), MUTE_PROBLEMS);

    let axiom = session.with_parser(|it| it.axiom("Loud SubClassOf Nothing"));
    let edit = edits::add(&session, vec![axiom.unwrap().component]);
    session.mutate(Mutation::Apply(edit));
    let edited = settle(&mut session);
    assert!(edited.contains(&MUTE_PROBLEMS[2].to_owned()), "{edited:?}");
    assert!(edited.iter().any(|it| it.starts_with("- axiom_to_blame")));

    let snapshot = session.project().root().snapshot();
    let draft = snapshot.draft(Syntax::Functional).unwrap();
    session.mark_saved(snapshot.save(&draft, &path).unwrap());
    let saved = lines(&session, session.inspection().report().unwrap());
    assert_eq!(saved.len(), edited.len());
    assert!(saved.iter().all(|it| it.starts_with('-')), "{saved:?}");

    let mut on_disk = BatchSession::new(Project::open(&path).unwrap().into(), Control::new());
    let expected = report(&mut on_disk);
    assert_eq!(settle(&mut session), lines(&on_disk, &expected));
}

#[test]
fn what_a_reader_has_remarked_on_moves_with_a_save() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("o.ttl");
    let text = "@prefix owl: <http://www.w3.org/2002/07/owl#> .
        <urn:x#A> a owl:Class .
        <urn:x#B> a owl:Class .
        [] a owl:Restriction .\n";
    std::fs::write(&path, text).unwrap();
    let session = Project::open(&path).unwrap().into();
    let mut session = LiveSession::new(session, Settings::default(), Workers::new(|| ()));
    let before = settle(&mut session);
    assert!(before[0].starts_with("4 "), "{before:?}");

    let first = session.axioms().next().unwrap().clone();
    let removal = edits::replace(&session, (session.active(), &first), Vec::new());
    session.mutate(Mutation::Apply(removal));
    let snapshot = session.project().root().snapshot();
    let draft = snapshot.draft(Syntax::Turtle).unwrap();
    session.mark_saved(snapshot.save(&draft, &path).unwrap());
    assert_eq!(settle(&mut session)[0], before[0].replacen('4', "3", 1));
}

#[test]
fn a_reason_for_leaving_an_axiom_out_has_names_and_no_iris() {
    check(
        r#"DataPropertyRange(:age DatatypeRestriction(:Years xsd:minInclusive "1"^^xsd:integer))
           DLSafeRule(Body(ClassAtom(:A Variable(:x))) Head(DataPropertyAtom(:age Variable(:x) Variable(:x))))"#,
        &[
            "1 left_out_axiom “Years” is not a built-in datatype, so it has no facets",
            "2 left_out_axiom the variable ?x stands both for an individual and for a data value",
        ],
    );
}

#[test]
fn the_manual_has_each_code_with_its_level() {
    let manual = include_str!("../../docs/problems.md");
    for check in CHECKS {
        let row = format!("| `{}` | {} |", check.code, check.severity.name());
        assert!(manual.contains(&row), "{row}");
    }
}
