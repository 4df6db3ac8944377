use otus_reasoner::{Control, Reason};

use crate::support::*;

#[test]
fn narrower_ranges_make_subclasses() {
    check_classes(
        "Teen EquivalentTo age some xsd:integer[>= 13, <= 19]
         Young EquivalentTo age some xsd:decimal[< 30]",
        "Teen < Young",
    );
}

#[test]
fn values_are_compared_by_value() {
    check_consistent("a size 2\na size 2.0\nFunctional: size", true);
    check_consistent("a size 2\na size 2.5\nFunctional: size", false);
}

#[test]
fn finite_ranges_run_out() {
    check_entails(
        "Coin SubClassOf side only xsd:boolean",
        "Coin SubClassOf side max 2",
    );
    check_open(
        "Coin SubClassOf side only xsd:boolean",
        "Coin SubClassOf side max 1",
    );
}

#[test]
fn disjoint_properties_need_different_values() {
    check_entails(
        "a low 1
         a Type high some {1, 2}
         DisjointProperties: low, high",
        "a high 2",
    );
}

#[test]
fn classes_can_make_one_data_property_imply_another() {
    let fixture = Fixture::new(
        "Thing SubClassOf solo only {1}
         solo some xsd:integer SubClassOf count value 1",
    );
    for mut reasoner in fixture.reasoners() {
        assert_eq!(
            outline(&reasoner.data_properties(&Control::new()).unwrap()),
            "solo < count"
        );
    }
}

#[test]
fn an_ill_formed_literal_leaves_its_axiom_out() {
    let mut reasoner = Fixture::new(r#"a size "many"^^xsd:integer"#).reasoner();
    let [left_out] = reasoner.left_out() else {
        panic!()
    };
    assert!(matches!(&left_out.reason, Reason::IllFormedLiteral { text, .. } if text == "many"));
}

#[test]
fn a_defined_datatype_stands_for_its_definition() {
    let ontology = "Teen EquivalentTo xsd:integer[>= 13, <= 19]
        ann age 15
        bob age 20
        Teenager EquivalentTo age some Teen";
    check_entails(ontology, "ann Type Teenager");
    check_open(ontology, "bob Type Teenager");
    check_entails(ontology, "Teen EquivalentTo xsd:integer[> 12, < 20]");
    check_open(ontology, "Teen EquivalentTo xsd:integer[> 12, < 21]");
}
