//! An ontology as triples, and changes to those as changes to its axioms.

use otus_document::model::AnnotationValue;
use otus_document::source::{GraphUpdate, Triple, for_each_triple};

use super::*;

const SUB_CLASS_OF: &str = "http://www.w3.org/2000/01/rdf-schema#subClassOf";
const EQUIVALENT_CLASS: &str = "http://www.w3.org/2002/07/owl#equivalentClass";
const ON_PROPERTY: &str = "http://www.w3.org/2002/07/owl#onProperty";

fn triples(axioms: &[Arc<Axiom>]) -> Vec<Triple> {
    let mut triples = Vec::new();
    for_each_triple(axioms, |triple| triples.push(triple));
    triples
}

fn name(local: &str) -> AnnotationValue {
    iri(&format!("{NAMESPACE}{local}")).into()
}

fn triple(subject: &str, predicate: &str, object: &str) -> Triple {
    Triple {
        subject: name(subject),
        predicate: iri(predicate),
        object: name(object),
    }
}

#[track_caller]
fn check(
    body: &str,
    change: impl FnOnce(&mut Vec<Triple>),
    removed: &str,
    added: &str,
) -> GraphUpdate {
    let before = axioms(body);
    let mut triples = triples(&before);
    change(&mut triples);
    let update = GraphUpdate::new(&before, &triples, &[]).unwrap();
    assert_eq!(update.removed, axioms(removed));
    assert_eq!(update.added, axioms(added));
    update
}

#[test]
fn the_triples_say_all_the_axioms_and_change_nothing_by_themselves() {
    for (_, text) in SAMPLES {
        let source = read(text);
        let triples = triples(source.axioms());
        let from_nothing = GraphUpdate::new(&[], &triples, &[]).unwrap();
        let saved = read(fresh(Syntax::NTriples, source.axioms()).bytes());
        assert_same_meaning(&from_nothing.added, saved.axioms(), "");
        let update = GraphUpdate::new(source.axioms(), &triples, &[]);
        assert_eq!(update, Ok(GraphUpdate::default()));
    }
}

#[test]
fn axioms_that_rdf_spells_otherwise_stay_while_their_triples_do() {
    let body = r#"EquivalentClasses(:A :B :C) ObjectPropertyAssertion(ObjectInverseOf(:p) :a _:b)
        SubClassOf(:A :D) SubClassOf(Annotation(rdfs:comment "twin") :A :D)"#;
    let insert = |all: &mut Vec<_>| all.push(triple("D", SUB_CLASS_OF, "E"));
    check(body, insert, "", "SubClassOf(:D :E)");
}

#[test]
fn an_axiom_that_loses_a_triple_leaves_its_other_parts() {
    let body = "EquivalentClasses(:A :B :C)";
    let delete = |all: &mut Vec<_>| all.retain(|it| *it != triple("A", EQUIVALENT_CLASS, "B"));
    check(body, delete, body, "EquivalentClasses(:B :C)");
}

#[test]
fn a_plain_axiom_goes_with_its_annotated_twin() {
    let body = r#"SubClassOf(:A :D) SubClassOf(Annotation(rdfs:comment "twin") :A :D)"#;
    check(body, Vec::clear, body, "");
}

#[test]
fn the_remains_of_a_broken_expression_are_unread() {
    let body = "SubClassOf(:A ObjectSomeValuesFrom(:p :B))";
    let delete = |all: &mut Vec<Triple>| all.retain(|it| !it.predicate.is_as(ON_PROPERTY));
    let update = check(body, delete, body, "");
    assert!(update.unread.iter().any(|it| it.fault.is_some()));
}
