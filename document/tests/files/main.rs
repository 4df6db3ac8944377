//! Reading and saving files, through the library's public interface.

mod awkward;
mod conflicts;
mod damage;
mod deep;
mod dialects;
mod disk;
mod fuzz;
mod generate;
mod graphs;
mod interrupting;
mod json_ld;
mod nearly_owl;
mod neighbours;
mod obo_graphs;
mod owl_api_layout;
mod owl_dialects;
mod random_edits;
mod reading;
mod references;
mod refusals;
mod rules;
mod saving;
mod shapes;
mod strict;
mod strict_obo;
mod triples;

use std::collections::BTreeSet;
use std::sync::Arc;

use otus_document::model::{Axiom, Entity, iri, map_anonymous, map_iris};
use otus_document::source::{Draft, Source, Syntax};

/// The namespace of the empty prefix in every fixture.
const NAMESPACE: &str = "http://example.org/#";

const SAMPLES: [(&str, &str); 4] = [
    ("orchard.ttl", include_str!("samples/orchard.ttl")),
    ("orchard.rdf", include_str!("samples/orchard.rdf")),
    ("orchard.ofn", include_str!("samples/orchard.ofn")),
    ("orchard.owx", include_str!("samples/orchard.owx")),
];

const TURTLE_PREFIXES: &str = "@prefix : <http://example.org/#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
";

const RDF_ROOT: &str = r#"<rdf:RDF xmlns="http://example.org/#" xml:base="http://example.org/" xmlns:owl="http://www.w3.org/2002/07/owl#" xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#">"#;

fn read(bytes: impl Into<Vec<u8>>) -> Source {
    let bytes = bytes.into();
    Source::from_bytes(bytes.clone(), "test.owl")
        .unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(&bytes)))
}

fn functional(body: &str) -> Source {
    read(format!("Prefix(:=<{NAMESPACE}>)\nOntology({body})"))
}

fn turtle(body: &str) -> Source {
    read(format!("{TURTLE_PREFIXES}{body}"))
}

/// The axioms of a piece of functional syntax.
fn axioms(body: &str) -> Vec<Arc<Axiom>> {
    functional(body).axioms().to_vec()
}

fn fresh(syntax: Syntax, axioms: &[Arc<Axiom>]) -> Draft {
    Draft::fresh(syntax, functional("").prefixes(), axioms).unwrap()
}

/// The syntaxes that hold nearly every axiom.
fn full_syntaxes() -> impl Iterator<Item = Syntax> {
    let all = Syntax::ALL.iter().copied();
    all.filter(|syntax| *syntax != Syntax::OboGraphs)
}

/// The draft of `source` in its own syntax, less some axioms and with some more.
fn edited(source: &Source, removed: &str, added: &str) -> Draft {
    let (mut current, removed) = (source.axioms().to_vec(), axioms(removed));
    assert!(removed.iter().all(|axiom| current.contains(axiom)));
    current.retain(|axiom| !removed.contains(axiom));
    current.extend(axioms(added));
    Draft::new(source, source.syntax(), &current).unwrap()
}

#[track_caller]
fn assert_says(source: &Source, expected: &str) {
    assert_same_meaning(source.axioms(), &axioms(expected), source.text());
}

#[track_caller]
fn assert_warns(source: &Source, part: &str) {
    let warnings = source.warnings();
    let is_there = warnings.iter().any(|it| it.message.contains(part));
    assert!(is_there, "no `{part}` in {warnings:?}");
}

/// Whether results would be marked incomplete.
fn is_incomplete(source: &Source) -> bool {
    source.unread().iter().any(|it| it.fault.is_some())
}

fn refusal(bytes: impl Into<Vec<u8>>, name: &str) -> String {
    Source::from_bytes(bytes, name).unwrap_err().to_string()
}

fn renamed(axioms: &[Arc<Axiom>], old: &str, new: &str) -> Vec<Arc<Axiom>> {
    let old = format!("{NAMESPACE}{old}");
    axioms
        .iter()
        .map(|axiom| {
            Arc::new(map_iris(axiom, |_, found| {
                found.is_as(&old).then(|| iri(new))
            }))
        })
        .collect()
}

/// The axioms but for plain declarations, with every anonymous individual under one name.
fn meaning(axioms: &[Arc<Axiom>]) -> BTreeSet<Axiom> {
    let counts = |axiom: &&Arc<Axiom>| {
        !axiom.ann.is_empty() || Entity::declared_by(&axiom.component).is_none()
    };
    let forget = |axiom: &Arc<Axiom>| map_anonymous(axiom, |_| Some("x".to_owned()));
    axioms.iter().filter(counts).map(forget).collect()
}

#[track_caller]
fn assert_same_meaning(found: &[Arc<Axiom>], expected: &[Arc<Axiom>], context: &str) {
    let (found, expected) = (meaning(found), meaning(expected));
    let (missing, extra): (Vec<_>, Vec<_>) = (
        expected.difference(&found).collect(),
        found.difference(&expected).collect(),
    );
    assert!(
        missing.is_empty() && extra.is_empty(),
        "missing {missing:?}\nextra {extra:?}\n{context}"
    );
}
