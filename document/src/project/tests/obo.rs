use super::{lines, saved_after};
use crate::model::vocabulary::OBO;
use crate::names::NameStyle;
use crate::project::Project;
use crate::source::{Draft, Source, Syntax};

const ORGANS: &str = r#"format-version: 1.2
data-version: 2026-01-01
subsetdef: slim "A few"
ontology: org

! Kept by hand.
[Term]
id: ORG:1
name: heart
alt_id: ORG:9
def: "A \"pump\"." [PMID:1, ISBN:2 "a book"] {source="atlas"}
subset: slim
synonym: "cor" EXACT []
is_a: ORG:2 ! organ
relationship: part_of ORG:3 {minCardinality="1"}

[Term]
id: ORG:2
name: organ {not a qualifier}
intersection_of: ORG:3
intersection_of: part_of ORG:3

[Term]
id: ORG:3
is_a: ORG:2 {gci_relation="part_of", gci_filler="ORG:1"}

[Typedef]
id: part_of
xref: BFO:0000050
is_transitive: true
"#;

fn open() -> Project {
    let mut project = Project::from_text("organs.obo", ORGANS).unwrap();
    project.set_name_style(NameStyle::ShortName, &[]);
    project
}

/// Saves `ORGANS` with lines such as `+ A SubClassOf B`, and expects `old` to have become `new`.
#[track_caller]
fn check_save(changes: &str, old: &str, new: &str) {
    assert_eq!(saved_after(open(), OBO, changes), ORGANS.replace(old, new));
}

#[test]
fn lines_mean_what_the_owl_api_takes_them_to() {
    let found = lines(&open());
    for expected in [
        "ORG_1 SubClassOf ORG_2",
        "ORG_1 SubClassOf BFO_0000050 min 1 ORG_3",
        r#"ORG_1 IAO_0000115 "A \"pump\".""#,
        r#"ORG_1 hasExactSynonym "cor""#,
        "ORG_1 inSubset slim",
        "ORG_9 IAO_0100001 ORG_1",
        r#"ORG_2 rdfs:label "organ {not a qualifier}""#,
        "ORG_2 EquivalentTo ORG_3 and (BFO_0000050 some ORG_3)",
        "ORG_3 and (BFO_0000050 some ORG_1) SubClassOf ORG_2",
        "Transitive: BFO_0000050",
        r#"BFO_0000050 shorthand "part_of""#,
    ] {
        assert!(
            found.iter().any(|line| line == expected),
            "{expected} is not in {found:#?}"
        );
    }
    assert_eq!(
        &**open().root().version_iri().unwrap(),
        "http://purl.obolibrary.org/obo/org/2026-01-01/org.owl"
    );
}

#[test]
fn an_edit_changes_only_its_own_line() {
    check_save(
        "+ ORG_1 SubClassOf ORG_3",
        "! organ\n",
        "! organ\nis_a: ORG:3\n",
    );
    check_save(
        "+ ORG_3 SubClassOf BFO_0000050 some ORG_1",
        "1\"}\n\n[Typedef]",
        "1\"}\nrelationship: part_of ORG:1 ! heart\n\n[Typedef]",
    );
    check_save(
        "- ORG_1 hasExactSynonym \"cor\"",
        "synonym: \"cor\" EXACT []\n",
        "",
    );
    check_save(
        "- heart rdfs:label \"heart\"\n+ heart rdfs:label \"Herz\"@de",
        "name: heart",
        "name: Herz {xml:lang=\"de\"}",
    );
    check_save(
        "+ Class: ORG_4",
        "[Typedef]",
        "[Term]\nid: ORG:4\n\n[Typedef]",
    );
}

#[test]
fn what_no_line_can_say_is_kept_in_the_header() {
    let axiom = "SubClassOf(<http://purl.obolibrary.org/obo/ORG_1> ObjectComplementOf(<http://purl.obolibrary.org/obo/ORG_3>))";
    check_save(
        "+ ORG_1 SubClassOf not ORG_3",
        "ontology: org\n",
        &format!("ontology: org\nowl-axioms: Ontology(\\n{axiom}\\n)\n"),
    );
}

#[test]
fn a_file_written_afresh_says_everything_in_stanzas() {
    let project = open();
    let draft = Draft::fresh(
        Syntax::Obo,
        project.root().prefixes(),
        project.root().source().axioms(),
    )
    .unwrap();
    let text = std::str::from_utf8(draft.bytes()).unwrap();
    assert_eq!(draft.losses(), []);
    assert!(
        !text.contains("owl-axioms") && text.contains("intersection_of: part_of ORG:3"),
        "{text}"
    );
}

#[test]
fn faults_are_named_where_they_stand() {
    for (text, message) in [
        ("[Term]\nname: x", "o.obo:1:1: this stanza has no `id`"),
        (
            "[Term]\nid: A:1\ndef: \"open",
            "o.obo:3:6: this quotation is not closed before the end of the line",
        ),
        (
            "[Term]\nid: A:1\nis_obsolete: yes",
            "o.obo:3:14: expected `true` or `false`, found `yes`",
        ),
    ] {
        assert_eq!(
            Source::from_bytes(text, "o.obo").unwrap_err().to_string(),
            message
        );
    }
}
