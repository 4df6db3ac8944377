use otus_reasoner::{Control, Reason};

use crate::support::*;

#[test]
fn universals_follow_transitive_properties() {
    check_entails(
        "Transitive: part
         Harp SubClassOf part only Wooden and part some (part some Peg)",
        "Harp SubClassOf part some (Peg and Wooden)",
    );
}

#[test]
fn a_range_holds_at_the_end_of_a_chain() {
    check_entails(
        "plays o part SubPropertyOf touches
         touches Range Touched
         ann plays harp
         harp part peg",
        "peg Type Touched",
    );
}

#[test]
fn chains_nest() {
    let ontology = "parent o sibling SubPropertyOf uncle
        Transitive: sibling
        uncle o child SubPropertyOf cousin
        a parent b
        b sibling c
        c sibling d
        d child e";
    check_entails(ontology, "a cousin e");
    check_open(ontology, "b cousin e");
}

#[test]
fn a_reflexive_property_gives_everything_a_neighbour() {
    check_entails("Reflexive: hears", "Singer SubClassOf hears some Singer");
}

#[test]
fn disjoint_and_asymmetric_properties_clash() {
    check_consistent("Asymmetric: leads\na leads b\nb leads a", false);
    check_entails(
        "DisjointProperties: leads, follows\na leads b\na follows c",
        "b DifferentFrom c",
    );
}

#[test]
fn the_top_property_reaches_unconnected_things() {
    check_entails(
        "a Type topObjectProperty only Heard\nb Type Thing",
        "b Type Heard",
    );
    check_entails(
        "a Type Tuba",
        "Flute SubClassOf topObjectProperty some Tuba",
    );
}

#[test]
fn classes_can_make_one_property_imply_another() {
    let fixture = Fixture::new(
        "solo SubPropertyOf plays
         duet SubPropertyOf plays
         Functional: plays
         solo some Thing SubClassOf duet some Thing
         mute Range Nothing",
    );
    for mut reasoner in fixture.reasoners() {
        assert_eq!(
            outline(&reasoner.object_properties(&Control::new()).unwrap()),
            "bottomObjectProperty = mute, duet < plays, solo < duet",
        );
    }
}

#[test]
fn counting_over_a_non_simple_property_is_left_out_with_its_cause() {
    let fixture = Fixture::new(
        "Transitive: above
         above SubPropertyOf near
         Note SubClassOf near max 1
         Note SubClassOf Sound",
    );
    let mut reasoner = fixture.reasoner();
    let [left_out] = reasoner.left_out() else {
        panic!()
    };
    assert_eq!(left_out.axiom, fixture.axioms[2]);
    assert_eq!(left_out.reason, Reason::NonSimpleProperty(iri("near")));
    assert_eq!(left_out.because, fixture.axioms[..2]);
    assert_eq!(
        outline(&reasoner.classes(&Control::new()).unwrap()),
        "Note < Sound"
    );
    reasoner.remove(&fixture.axioms[0]);
    assert_eq!(reasoner.left_out(), []);
}

#[test]
fn one_chain_is_left_out_where_it_is_in_every_cycle() {
    let fixture = Fixture::new(
        "a o x SubPropertyOf hub
         hub o x SubPropertyOf b
         hub o y SubPropertyOf c
         b SubPropertyOf a
         c SubPropertyOf a",
    );
    let mut reasoner = fixture.reasoner();
    let [left_out] = reasoner.left_out() else {
        panic!()
    };
    assert_eq!(left_out.axiom, fixture.axioms[0]);
    assert_eq!(left_out.reason, Reason::IrregularChain(iri("hub")));
}

#[test]
fn an_individual_that_only_the_question_names_exists() {
    check_entails(
        "A SubClassOf B",
        "A SubClassOf topObjectProperty value stranger",
    );
    check_entails("Thing SubClassOf {only1}", "Thing SubClassOf {stranger}");
}
