//! An edit to a file that the OWL API wrote gives the bytes that the OWL API would write.
//!
//! Each pair of samples is one small ontology before and after a curator's work, converted by
//! `robot convert`: a new term and relation, a synonym, a new label, an obsoletion and a deletion.

use std::sync::Arc;

use otus_document::model::{iri, map_iris};

use crate::saving::{check, saved};
use crate::{axioms, read};

macro_rules! pair {
    ($extension:literal) => {
        [
            include_str!(concat!("samples/owl_api/before.", $extension)),
            include_str!(concat!("samples/owl_api/after.", $extension)),
        ]
    };
}

pub(crate) const PAIRS: [[&str; 2]; 6] = [
    pair!("ofn"),
    pair!("owl"),
    pair!("owx"),
    pair!("ttl"),
    pair!("omn"),
    pair!("obo"),
];

/// The blank lines between the sections of functional syntax depend on unseen ones.
fn lines(text: &str) -> Vec<&str> {
    let is_functional = text.starts_with("Prefix(");
    let lines = text.split_inclusive('\n');
    lines
        .filter(|it| !is_functional || !it.trim().is_empty())
        .collect()
}

#[test]
fn either_sample_becomes_the_other() {
    for [before, after] in PAIRS {
        for line_end in ["\n", "\r\n"] {
            for pair in [[before, after], [after, before]] {
                let [old, new] = pair.map(|it| it.replace('\n', line_end));
                let found = saved(&read(old), read(&*new).axioms());
                assert!(lines(&found) == lines(&new), "{found}\nis not\n{new}");
            }
        }
    }
}

#[test]
fn a_changed_iri_moves_its_stanza_and_changing_it_back_restores_the_text() {
    let renamed = |text: &str, old: &str, new: &str| {
        let (source, new) = (read(text), format!("http://purl.obolibrary.org/obo/{new}"));
        let rename = |_, it: &otus_document::model::Iri| it.ends_with(old).then(|| iri(&new));
        let axioms: Vec<_> = source
            .axioms()
            .iter()
            .map(|it| Arc::new(map_iris(it, rename)))
            .collect();
        saved(&source, &axioms)
    };
    for [text, _] in &PAIRS[..5] {
        let moved = renamed(text, "X_3", "X_7");
        assert!(moved.find("medlar") < moved.find("apple"), "{moved}");
        assert!(!moved.contains("X_3"), "{moved}");
        assert_eq!(renamed(&moved, "X_7", "X_3"), *text);
    }
}

#[test]
fn a_comment_of_the_author_outlives_its_stanza() {
    let ruler = "#".repeat(28);
    check(
        [
            &format!(
                "Prefix(:=<http://example.org/#>)\nOntology(\n{ruler}\n#   Classes\n{ruler}\n"
            ),
            ")",
        ],
        "SubClassOf(:B :A) SubClassOf(:B :C)",
        "",
        "
 # Class: :A (:A)
 
 SubClassOf(:A :C)
 
-# Class: :B (:B)
 
-SubClassOf(:B :A)
 # Ask Ann about this.
-SubClassOf(:B :C)
 ",
    );
}

#[test]
fn a_merged_term_of_obo_is_left_as_an_alternative_id() {
    let source = read("ontology: x\n\n[Term]\nid: X:1\nname: a\n\n[Term]\nid: X:2\nname: b\n");
    let merged = "ontology: x\n\n[Term]\nid: X:1\nname: a\nalt_id: X:2\n";
    let mut wanted = read(merged).axioms().to_vec();
    assert_eq!(saved(&source, &wanted), merged);
    wanted.extend(axioms(
        "SubClassOf(<http://purl.obolibrary.org/obo/X_2> <http://purl.obolibrary.org/obo/X_1>)",
    ));
    assert!(saved(&source, &wanted).ends_with("id: X:2\nis_a: X:1 ! a\n"));
}
