//! The quality checks of OBO projects, without a window.

mod cases;
mod live;
mod projects;

use std::path::Path;
use std::sync::Arc;

use otus_document::Project;
use otus_reasoner::Control;
use otus_workspace::problems::quality::{QualityReport, Rulebook, Whereabouts};
use otus_workspace::problems::{Problem, ProblemList, Statements, Verdict};
use otus_workspace::session::Session;

const OBO: &str = "http://purl.obolibrary.org/obo/";
const PREFIXES: &str = "Prefix(:=<http://purl.obolibrary.org/obo/X_>) \
    Prefix(obo:=<http://purl.obolibrary.org/obo/>) Prefix(dct:=<http://purl.org/dc/terms/>) \
    Prefix(oio:=<http://www.geneontology.org/formats/oboInOwl#>)";

/// An OBO ontology in functional syntax, with short words for the commonest annotations.
fn document(axioms: &str) -> String {
    let words = [
        ("Label(", "rdfs:label"),
        ("Def(", "obo:IAO_0000115"),
        ("Exact(", "oio:hasExactSynonym"),
        ("Xref(", "oio:hasDbXref"),
        ("Deprecated(", "owl:deprecated"),
        ("ReplacedBy(", "obo:IAO_0100001"),
    ];
    let axioms = words
        .iter()
        .fold(axioms.to_owned(), |text, (word, property)| {
            text.replace(word, &format!("AnnotationAssertion({property} "))
        });
    let axioms = axioms.replace("TRUE", "\"true\"^^xsd:boolean");
    format!("{PREFIXES} Ontology(<{OBO}x.owl> {axioms})")
}

fn open(axioms: &str) -> Session {
    Project::from_text("x.ofn", &document(axioms))
        .unwrap()
        .into()
}

/// Writes the `files` under `folder`, and opens the first.
fn open_among(folder: &Path, files: &[(&str, &str)]) -> Session {
    for (name, text) in files {
        std::fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
        std::fs::write(folder.join(name), text).unwrap();
    }
    Project::open(folder.join(files[0].0)).unwrap().into()
}

fn rulebook(session: &Session) -> Rulebook {
    Whereabouts::of(session).rulebook(Some(true)).unwrap()
}

fn report(session: &Session) -> QualityReport {
    QualityReport::prepare(session, Arc::new(rulebook(session)))(&Control::new()).0
}

/// The entity that a problem is reported for, without the start of its IRI.
fn entity(problem: &Problem) -> &str {
    let iri = problem.reported_entity().map_or("_", |it| it);
    iri.trim_start_matches(OBO).trim_start_matches("X_")
}

/// The entities that the check with `code` reports, each once.
fn found(report: &QualityReport, code: &str) -> String {
    let mut all = Vec::from_iter(report.problems().filter(|it| it.code == code).map(entity));
    all.sort_unstable();
    all.dedup();
    all.join(" ")
}

#[test]
fn no_fault_is_reported_twice_and_none_is_lost() {
    let own = document(
        r#"Import(<urn:part>) Declaration(Class(:old)) Deprecated(:old TRUE)
           Label(:a "twin") Label(:b "twin") Label(:c "guest")
           SubClassOf(:a :old) SubClassOf(:b :gone) SubClassOf(:c ObjectUnionOf(:a :old))"#,
    );
    let part = document(r#"Label(:d "guest") Deprecated(:gone TRUE)"#);
    let part = part.replace(&format!("{OBO}x.owl"), "urn:part");
    let folder = tempfile::tempdir().unwrap();
    let session = open_among(folder.path(), &[("x.ofn", &own), ("part.ofn", &part)]);
    let listed = |rulebook: Option<&Rulebook>| {
        let statements = Statements::beside(&session, rulebook);
        let list = ProblemList::new(&session, &statements, &Verdict::default());
        let problems = list.problems().filter(|it| it.code != "undeclared_entity");
        Vec::from_iter(problems.map(|it| format!("{} {}", it.code, entity(it)))).join(", ")
    };
    assert_eq!(
        listed(None),
        "duplicate_label c, duplicate_label d, duplicate_label a, duplicate_label b, \
         deprecated_use a, deprecated_use b, deprecated_use c"
    );
    assert_eq!(
        listed(Some(&rulebook(&session))),
        "foreign_duplicate_label c, foreign_duplicate_label d, deprecated_use b, deprecated_use c"
    );
    let quality = report(&session);
    assert_eq!(found(&quality, "duplicate_label"), "a b");
    assert_eq!(found(&quality, "deprecated_class_reference"), "old");
    assert_eq!(found(&quality, "missing_definition"), "a b c");
}
