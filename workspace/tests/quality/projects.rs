//! A project's profile, its Makefile and its own queries.

use otus_document::Project;
use otus_workspace::problems::quality::Whereabouts;

use crate::{document, entity, open, open_among, report};

pub const CHILDREN: &str = "SELECT ?child ?parent { ?child rdfs:subClassOf ?parent }";
const PARENTS: &str = "SELECT ?value ?entity { ?value rdfs:subClassOf ?entity }";

/// Checks an ontology in `src/ontology` that has the other `files` beside it, and gives the level, code
/// and entity of each problem, or the end of its message if it has no entity.
fn problems(files: &[(&str, &str)]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let text = document("SubClassOf(:a obo:Y_b) SubClassOf(obo:Y_b :c) SubClassOf(:a :d)");
    let common = [
        ("x-edit.ofn", &*text),
        ("../sparql/child-violation.sparql", CHILDREN),
        ("../sparql/parent-violation.sparql", PARENTS),
    ];
    let folder = folder.path().join("src/ontology");
    let session = open_among(&folder, &[&common, files].concat());
    let report = report(&session);
    let rows = report.problems().map(|it| match it.entities.is_empty() {
        true => it
            .message
            .text(&session)
            .replace(&format!("{}/", folder.display()), ""),
        false => format!("{} {} {}", it.severity.name(), it.code, entity(it)),
    });
    let mut rows = Vec::from_iter(rows);
    rows.dedup();
    rows
}

/// The codes of the project's queries that are run.
fn queries(files: &[(&str, &str)]) -> String {
    let rows = problems(&[&[("profile.txt", "")], files].concat());
    let mut codes = Vec::from_iter(rows.iter().filter_map(|it| it.split(' ').nth(1)));
    codes.retain(|it| ["child", "parent"].contains(it));
    codes.dedup();
    codes.join(" ")
}

#[test]
fn the_checks_are_on_only_for_obo_projects() {
    let is_on = |session| Whereabouts::of(&session).rulebook(None).is_some();
    let text = |name, text| Project::from_text(name, text).unwrap().into();
    assert!(is_on(open("")));
    assert!(is_on(text(
        "x.obo",
        "format-version: 1.2\nontology: urn:x\n"
    )));
    assert!(!is_on(text("x.ofn", "Ontology(<urn:x>)")));
    let folder = tempfile::tempdir().unwrap();
    let plain = [
        ("x.ofn", "Ontology(<urn:x>)"),
        ("Makefile", "all:\n\ttrue\n"),
    ];
    assert!(!is_on(open_among(folder.path(), &plain)));
    assert!(is_on(open_among(
        folder.path(),
        &[plain[0], ("x-odk.yaml", "id: x")]
    )));
}

#[test]
fn a_profile_says_which_checks_run_and_at_which_level() {
    let profile = "info\tmissing_label\r\nERROR\tmultiple_asserted_superclasses\n\
        WARN\tfile:../sparql/parent-violation.sparql\n";
    assert_eq!(
        problems(&[("profile.txt", profile), ("x-odk.yaml", "id: x")]),
        [
            "error multiple_asserted_superclasses a",
            "warning parent d",
            "warning parent Y_b",
            "warning parent c",
            "info missing_label a",
            "info missing_label Y_b",
        ]
    );
}

#[test]
fn the_makefile_or_else_the_configuration_lists_the_queries() {
    assert_eq!(queries(&[]), "child parent");
    let block = (
        "x-odk.yaml",
        "robot_report:\n  custom_sparql_checks:\n    - parent # ours\n  report_on:\n    - child\n",
    );
    assert_eq!(queries(&[block]), "parent");
    assert_eq!(
        queries(&[("x-odk.yaml", "custom_sparql_checks : [\n 'child',\n ]")]),
        "child"
    );
    let makefile = (
        "Makefile",
        "ONE = child\nSPARQL_VALIDATION_CHECKS = \\\n  $(ONE) # parent\n",
    );
    assert_eq!(queries(&[block, makefile]), "child");
    assert_eq!(
        queries(&[
            makefile,
            ("x.Makefile", "SPARQL_VALIDATION_CHECKS += parent")
        ]),
        "child parent"
    );
    assert_eq!(
        queries(&[(
            "Makefile",
            "A = $(A)$(A)\nSPARQL_VALIDATION_CHECKS = $(shell echo child)\nB := $(A)"
        )]),
        ""
    );
}

#[test]
fn the_makefile_names_the_profile_and_the_projects_own_terms() {
    let makefile = "URIBASE= http://purl.obolibrary.org/obo\nSPARQL_VALIDATION_CHECKS =\n\
        ROBOT_PROFILE = ours.txt\nREPORT_PROFILE_OPTS = --profile $(ROBOT_PROFILE)\n\
        report:\n\t$(ROBOT) report $(REPORT_PROFILE_OPTS) --base-iri $(URIBASE)/X_ --print 5\n";
    let files = [("Makefile", makefile), ("ours.txt", "WARN\tmissing_label")];
    assert_eq!(problems(&files), ["warning missing_label a"]);
}

#[test]
fn what_cannot_be_run_is_a_problem_and_stops_no_other_check() {
    let profile = "FATAL\tmissing_label\nWARN\tno_such\nINFO\tmissing_label\nWARN\tfile:.\n\
        WARN\tfile:change.rq\nWARN\tfile:remote.rq\n";
    let files = [
        ("x-odk.yaml", ""),
        ("profile.txt", profile),
        ("change.rq", "DELETE WHERE { ?s ?p ?o }"),
        (
            "remote.rq",
            "SELECT * { SERVICE <urn:elsewhere> { ?s ?p ?o } }",
        ),
    ];
    assert_eq!(
        problems(&files),
        [
            "profile.txt:1: expected ERROR, WARN or INFO, but found “FATAL”",
            "profile.txt:2: there is no check “no_such”",
            ".: cannot be read: it is no plain file on this machine",
            "change.rq: a check must be a SELECT query",
            "remote.rq: line 1, column 12: SERVICE is not offered: SPARQL reads only the open ontology",
            "info missing_label a",
            "info missing_label Y_b",
        ]
    );
}
