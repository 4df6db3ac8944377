//! A refusal names the one cause that applies.

use otus_reasoner::profile::Cause;
use otus_reasoner::{Control, Depth, Reason, Stop};

use crate::support::*;

#[test]
fn an_unanswerable_goal_has_its_obstacle() {
    let mut reasoner = functional("TransitiveObjectProperty(:t)").reasoner();
    for (goal, words) in [
        (r#"DataPropertyAssertion(:p :a "many"^^xsd:int)"#, "many"),
        (
            r#"SubClassOf(DataSomeValuesFrom(:p DatatypeRestriction(xsd:time xsd:minInclusive "noon")) owl:Nothing)"#,
            "noon",
        ),
        (
            "FunctionalObjectProperty(:t) SubClassOf(:A ObjectMinCardinality(2 :t))",
            "#t> is not a simple",
        ),
        ("ObjectPropertyAssertion(:r _:x _:x)", "a cycle"),
        (
            "DLSafeRule(Body(DataPropertyAtom(:p ?x ?v) BuiltInAtom(swrlb:abs ?v ?v)) Head())",
            "built-in",
        ),
    ] {
        let goals = Vec::from_iter(
            functional(goal)
                .axioms
                .iter()
                .map(|it| it.component.clone()),
        );
        assert_eq!(
            reasoner.entails(&goals, &Control::new()),
            Err(Stop::Unanswerable)
        );
        let obstacle = reasoner.obstacle(&goals).unwrap().to_string();
        assert!(obstacle.contains(words), "{obstacle}");
    }
}

#[test]
fn a_question_about_an_expression_has_the_obstacle_of_its_emptiness() {
    let fixture = Fixture::new("Transitive: t");
    let mut reasoner = fixture.reasoner();
    let instances = reasoner.instances(&fixture.expression("t min 2"), Depth::All, &Control::new());
    assert_eq!(instances, Err(Stop::Unanswerable.into()));
    let mut obstacle = |it| reasoner.obstacle(&fixture.goal(&format!("{it} SubClassOf Nothing")));
    assert_eq!(
        obstacle("t min 2"),
        Some(Reason::NonSimpleProperty(iri("t")))
    );
    assert_eq!(obstacle("t some A"), None);
}

#[test]
fn each_fault_of_a_datatype_definition_has_its_own_words() {
    for (axioms, words) in [
        ("DatatypeDefinition(xsd:int xsd:string)", "is built in"),
        (
            "DatatypeDefinition(:T xsd:int) DatatypeDefinition(:T xsd:long)",
            "another definition",
        ),
        (
            "DatatypeDefinition(:T :U) DatatypeDefinition(:U DataComplementOf(:T))",
            "itself",
        ),
        (
            r#"DatatypeDefinition(:T DataOneOf("a"^^:U)) DatatypeDefinition(:U DataOneOf("a"^^:T))"#,
            "itself",
        ),
    ] {
        let (_, reasons) = functional(axioms).verdict("A SubClassOf A");
        assert!(
            matches!(&reasons[..], [only] if only.contains(words)),
            "{reasons:?}"
        );
    }
}

#[test]
fn a_message_calls_its_entity_by_the_name_that_it_is_given() {
    let name = |it: &otus_reasoner::Iri| format!("“{}”", it.rsplit('#').next().unwrap());
    let left_out = Cause::LeftOut(Reason::DatatypeDefinedTwice(iri("age")));
    assert_eq!(
        left_out.to_string_with(name),
        "“age” has another definition already"
    );
    assert_eq!(
        Cause::Undeclared(iri("A")).to_string_with(name),
        "“A” is not declared"
    );
    let quoted = Reason::BadRule(format!("<{}> is only quoted", iri("A")));
    assert_eq!(quoted.to_string_with(name), quoted.to_string());
}
