//! `otus check`.

use serde_json::{Value, json};

use crate::Folder;

const LABELS: &str = r#"Class: Fish Annotations: rdfs:label "bass"
Class: Voice Annotations: rdfs:label "bass"
"#;

#[test]
fn a_sound_ontology_passes_in_silence() {
    let folder = Folder::with("Class: Tea");
    folder.check("check o.omn --fail-on info", 0, "");
    folder.check_says("check none.omn", 2, &["none.omn"]);
}

#[test]
fn an_error_fails_and_has_its_file_and_line() {
    let folder = Folder::with("Class: Loud\nClass: Mute SubClassOf: Loud and not Loud");
    folder.check(
        "check o.omn",
        1,
        "o.omn:4: error: “Mute” can have no instance [unsatisfiable_class]\n\
         o.omn:4: info: breaks 1 class: Mute SubClassOf Loud and (not Loud) [axiom_to_blame]\n",
    );
}

#[test]
fn warnings_fail_only_when_asked_to() {
    let folder = Folder::with(LABELS);
    let run = folder.run("check o.omn --format tsv");
    let rows = run.out.lines().map(|it| Vec::from_iter(it.split('\t')));
    let rows = Vec::from_iter(rows.map(|it| (it[..3].join(" "), it.len())));
    let row = |name| {
        (
            format!("warning duplicate_label http://example.org/#{name}"),
            4,
        )
    };
    assert_eq!((run.status, rows), (0, vec![row("Fish"), row("Voice")]));
    folder.check_says("check o.omn --fail-on warning", 1, &["2 warnings"]);
}

#[test]
fn problems_of_an_import_are_placed_in_its_file() {
    let folder = Folder::with("Import: <http://example.org/part>\nImport: <urn:gone>");
    folder.write(
        "part.ttl",
        "<http://example.org/part> a owl:Ontology .
         <urn:x#A> a owl:Class ; rdfs:subClassOf [ a owl:Restriction ] .
         [] rdf:first 1 ; rdf:rest rdf:nil\n",
    );
    let run = folder.run("check o.omn");
    assert_eq!(run.status, 1);
    for (place, end) in [
        ("o.omn:4: error: the import <urn:gone>", "[missing_import]"),
        ("part.ttl:2: error: “A” rdfs:subClassOf", "[broken_triple]"),
        ("part.ttl:3: info: ", "[unread_triple]"),
        ("part.ttl:3: warning: ", "[reader_warning]"),
    ] {
        let fits = |line: &str| line.contains(place) && line.ends_with(end);
        assert!(run.out.lines().any(fits), "{end} in {}", run.out);
    }
}

#[test]
fn json_has_all_that_is_known_of_a_problem() {
    let folder = Folder::with("");
    folder.write(
        "o.ofn",
        "Ontology(\nClassAssertion(<urn:x#Trio> <urn:x#oslo>))",
    );
    let printed: Value = folder.run("check o.ofn --format json").out.parse().unwrap();
    let problem = json!({
        "level": "warning",
        "code": "undeclared_entity",
        "message": "“Trio” is not declared",
        "file": "o.ofn",
        "line": 2,
        "entities": ["urn:x#Trio"],
        "axioms": ["oslo Type Trio"],
        "fixes": [{"title": "Declare “Trio”"}],
    });
    let expected = json!({"version": 1, "complete": true, "problems": [problem]});
    assert_eq!(printed, expected);
}

#[test]
fn checks_that_are_cut_short_do_not_pass() {
    let folder = Folder::with(LABELS);
    folder.check_says(
        "check o.omn --timeout 0",
        3,
        &["incomplete: the time limit"],
    );
    let run = folder.run("check o.omn --timeout 0 --format json");
    assert_eq!(run.out.parse::<Value>().unwrap()["complete"], false);
}

#[test]
fn the_quality_checks_run_in_an_obo_project_or_when_asked_for() {
    let folder = Folder::with("Class: Tea");
    folder.write(
        "x.obo",
        "format-version: 1.2\nontology: x\n\n[Term]\nid: X:1\nis_a: X:2\n",
    );
    folder.check_says("check o.omn --rules obo", 1, &["3 errors"]);
    folder.check_says("check x.obo", 1, &["4 errors"]);
    folder.check_says("check x.obo --rules none", 0, &["0 errors"]);
    folder.write("mine.txt", "WARN\tmissing_ontology_license\n");
    folder.check(
        "check o.omn --profile mine.txt --format tsv",
        0,
        "warning\tmissing_ontology_license\thttp://example.org/o\tthe ontology has no dcterms:license\n",
    );
    folder.check_says(
        "check o.omn --profile none.txt",
        2,
        &["none.txt: cannot be read"],
    );
}

#[test]
fn a_query_that_is_cut_short_does_not_pass() {
    let folder = Folder::with(LABELS);
    let patterns = String::from_iter((0..12).map(|it| format!("?s{it} ?p{it} ?o{it} . ")));
    folder.write(
        "slow.rq",
        &format!("SELECT (COUNT(*) AS ?entity) {{ {patterns} }}"),
    );
    folder.write("profile.txt", "ERROR\tfile:slow.rq\n");
    folder.check_says(
        "check o.omn --rules obo --timeout 0.3",
        3,
        &["incomplete: the time limit"],
    );
}
