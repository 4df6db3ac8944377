use std::sync::Arc;

use horned_owl::io::{ParserConfiguration, ofn};
use horned_owl::model::{ArcStr, Build};
use horned_owl::ontology::set::SetOntology;

use super::{Cause, Profile, Survey};
use crate::Axiom;

const DECLARATIONS: &str =
    "Declaration(Class(:A)) Declaration(Class(:B)) Declaration(DataProperty(:d))
    Declaration(ObjectProperty(:r)) Declaration(ObjectProperty(:s))";

fn survey(axioms: &str) -> Survey {
    let text = format!(
        "Prefix(:=<urn:test:>) Prefix(owl:=<http://www.w3.org/2002/07/owl#>)
         Prefix(xsd:=<http://www.w3.org/2001/XMLSchema#>) Ontology({DECLARATIONS} {axioms})"
    );
    let read = ofn::reader::read(
        &mut text.as_bytes(),
        ParserConfiguration::new(Build::new_arc()),
    );
    let ontology: SetOntology<ArcStr> = read.unwrap().0;
    let mut axioms: Vec<Arc<Axiom>> = ontology.into_iter().map(Arc::new).collect();
    axioms.sort();
    Survey::of(&axioms)
}

/// Each line has the logic, the profiles and the axioms.
#[track_caller]
fn check(lines: &str) {
    for line in lines.lines().map(str::trim) {
        let (expected, axioms) = line.split_once(" | ").unwrap();
        let survey = survey(axioms);
        let profiles = Profile::ALL
            .into_iter()
            .filter(|&profile| survey.is_in(profile));
        let names: String = profiles.map(|profile| format!(" {profile:?}")).collect();
        assert_eq!(format!("{}{names}", survey.logic()), expected, "{axioms}");
    }
}

#[test]
fn each_profile_has_its_own_constructs() {
    check(
        r#"ALC Dl El Ql Rl | SubClassOf(:A :B) ClassAssertion(:A :a)
        ALC Dl El Ql | SubClassOf(:A ObjectSomeValuesFrom(:r :B))
        ALC Dl El Rl | SubClassOf(ObjectSomeValuesFrom(:r :B) :A)
        ALC Dl El | EquivalentClasses(:A ObjectSomeValuesFrom(:r :B))
        ALC Dl Ql Rl | SubClassOf(:A ObjectComplementOf(:B))
        ALC Dl Rl | SubClassOf(ObjectUnionOf(:A :B) ObjectAllValuesFrom(:r :B))
        ALC Dl | SubClassOf(:A ObjectUnionOf(:A :B))
        ALC Dl Rl | ClassAssertion(:A _:x)
        ALCN Dl Rl | SubClassOf(:A ObjectMaxCardinality(1 :r))
        ALCQ Dl | SubClassOf(:A ObjectMaxCardinality(2 :r :B))
        ALCIF Dl Rl | InverseFunctionalObjectProperty(:r)
        SHO Dl El Rl | TransitiveObjectProperty(:r) SubObjectPropertyOf(:s :r) SubClassOf(ObjectOneOf(:a) :A)
        SR Dl El Ql | ReflexiveObjectProperty(:r)
        SR Dl Rl | SubObjectPropertyOf(ObjectPropertyChain(:r :s) :r) ObjectPropertyRange(:r :A)
        SRI Dl | SubClassOf(:A ObjectHasSelf(ObjectInverseOf(:r)))
        ALC(D) Dl El Ql | DataPropertyRange(:d owl:real)
        ALC(D) Dl Rl | DataPropertyAssertion(:d :a "1"^^xsd:int)"#,
    );
}

#[test]
fn what_is_outside_dl_is_outside_every_profile() {
    check(
        r#"SF | TransitiveObjectProperty(:r) FunctionalObjectProperty(:r)
        SN | TransitiveObjectProperty(:r) SubClassOf(:A ObjectMinCardinality(1 :r))
        SR | SubObjectPropertyOf(ObjectPropertyChain(:s :r :s) :r)
        ALC(D) | DataPropertyRange(:d xsd:date)
        ALC(D) | DataPropertyAssertion(:d :a "one"^^xsd:integer)
        ALC | Declaration(DataProperty(:r))
        ALC | Declaration(Class(owl:Mine))
        ALC | SameIndividual(:a _:x)
        ALC | ObjectPropertyAssertion(:r _:x _:y) ObjectPropertyAssertion(:s _:y _:x)
        ALC | ObjectPropertyAssertion(:r :a _:x) ObjectPropertyAssertion(:r _:x :b)
        ALC Dl Rl | ObjectPropertyAssertion(:r :a _:x) ObjectPropertyAssertion(:r _:x :b) ObjectPropertyAssertion(:r _:x _:y)"#,
    );
}

#[test]
fn names_are_counted_and_blamed_once() {
    let survey =
        survey("SubClassOf(:A :New) SubClassOf(ObjectComplementOf(:New) :B) ClassAssertion(:A :a)");
    let counts = survey.counts();
    assert_eq!(
        (counts.classes, counts.object_properties, counts.individuals),
        (3, 2, 1)
    );
    assert_eq!(
        (
            counts.axioms,
            counts.logical_axioms,
            counts.general_class_axioms
        ),
        (8, 3, 1)
    );
    let causes: Vec<_> = survey
        .violations(Profile::Dl)
        .map(|it| it.cause.clone())
        .collect();
    assert_eq!(
        causes,
        [Cause::Undeclared(Build::new_arc().iri("urn:test:New"))]
    );
    assert_eq!(survey.violations(Profile::El).count(), 2);
}
