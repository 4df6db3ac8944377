use otus_reasoner::{Characteristic, Control, Depth};

use crate::support::*;

const BAND: &str = "Cello SubClassOf Strings
    Strings DisjointWith Brass
    Tuba SubClassOf Brass
    Cellist EquivalentTo plays some Cello
    plays Domain Musician
    Musician SubClassOf Person
    plays Range Strings or Brass
    plays InverseOf playedBy
    Functional: playedBy
    ann plays old
    anna plays old
    old Type Cello
    bob plays horn
    horn Type Tuba
    ann age 30";

#[test]
fn expressions_are_placed_among_the_classes() {
    let (fixture, control) = (Fixture::new(BAND), Control::new());
    for mut it in fixture.reasoners() {
        let expression = fixture.expression("plays some Strings");
        assert_eq!(
            listed(&it.subclasses(&expression, Depth::Direct, &control).unwrap()),
            "Cellist"
        );
        assert_eq!(
            listed(
                &it.superclasses(&expression, Depth::Direct, &control)
                    .unwrap()
            ),
            "Musician"
        );
        assert_eq!(
            listed(&it.superclasses(&expression, Depth::All, &control).unwrap()),
            "Musician Person Thing"
        );
        assert_eq!(
            listed(&it.instances(&expression, Depth::All, &control).unwrap()),
            "ann anna"
        );
        assert_eq!(
            listed(&it.instances(&expression, Depth::Direct, &control).unwrap()),
            ""
        );
        let same = fixture.expression("Person and plays some Cello");
        assert_eq!(
            listed(&it.equivalent_classes(&same, &control).unwrap()),
            "Cellist"
        );
        let cello = fixture.expression("Cello");
        assert_eq!(
            listed(&it.disjoint_classes(&cello, Depth::All, &control).unwrap()),
            "Brass Nothing Tuba"
        );
    }
}

#[test]
fn properties_have_inferred_descriptions() {
    let control = Control::new();
    for mut it in Fixture::new(BAND).reasoners() {
        let (plays, played_by) = (iri("plays"), iri("playedBy"));
        assert_eq!(
            listed(
                &it.object_property_ranges(&played_by, Depth::Direct, &control)
                    .unwrap()
            ),
            "Musician"
        );
        assert_eq!(
            listed(
                &it.object_property_domains(&plays, Depth::All, &control)
                    .unwrap()
            ),
            "Musician Person Thing"
        );
        assert_eq!(listed(&it.inverses(&played_by, &control).unwrap()), "plays");
        assert_eq!(
            it.object_property_characteristics(&plays, &control)
                .unwrap(),
            [Characteristic::InverseFunctional]
        );
    }
}

#[test]
fn individuals_have_inferred_descriptions() {
    let control = Control::new();
    for mut it in Fixture::new(BAND).reasoners() {
        let types = it.types(&control).unwrap();
        let direct = types.direct_types(&iri("anna"));
        assert_eq!(listed(types.classes().members(direct[0])), "Cellist");
        assert_eq!(direct.len(), 1);
        assert_eq!(
            listed(&it.same_individuals(&iri("ann"), &control).unwrap()),
            "anna"
        );
        assert_eq!(
            listed(&it.different_individuals(&iri("old"), &control).unwrap()),
            "horn"
        );
        assert_eq!(
            it.object_property_values(&iri("horn"), &control).unwrap(),
            [(iri("playedBy"), iri("bob"))]
        );
        let ages = it.data_property_values(&iri("anna"), &control).unwrap();
        assert_eq!(
            Vec::from_iter(ages.iter().map(|it| (short(&it.0), &**it.1.literal()))),
            [("age", "30")]
        );
    }
}

#[test]
fn an_anonymous_individual_in_a_goal_means_something() {
    let ontology = "ann Type plays some Cello\nbob Type Person";
    check_entails(ontology, "ann plays _:something");
    check_entails(ontology, "_:something Type Cello");
    check_open(ontology, "bob plays _:something");
}

#[test]
fn a_value_is_listed_however_it_comes_to_be_fixed() {
    for (ontology, value) in [
        (
            "a Type p some xsd:integer[>= 1] and p only xsd:integer[<= 1]",
            "1",
        ),
        (
            "a Type p some xsd:integer[>= 1]\np Range xsd:integer[<= 1]",
            "1",
        ),
        ("a Type p some xsd:boolean and not (p value true)", "false"),
        ("a Type p value \"x\"^^<urn:unknown>", "x"),
        ("a p \"x\"^^<urn:unknown>", "x"),
        (
            "a Type q some xsd:string\nq SubPropertyOf p\np Range {\"y\"}",
            "y",
        ),
    ] {
        for mut it in Fixture::new(ontology).reasoners() {
            let values = it.data_property_values(&iri("a"), &Control::new()).unwrap();
            let values = values.iter().filter(|it| it.0 == iri("p"));
            let values: Vec<_> = values.map(|it| it.1.literal()).collect();
            assert_eq!(values, [value], "{ontology}");
        }
    }
}

#[test]
fn what_follows_from_denying_one_type_is_no_type() {
    let fixture = Fixture::new(
        "Player SubClassOf Amateur or Soloist
         Amateur SubClassOf Pupil or Soloist
         ann Type Player
         bob Type Player",
    );
    for mut reasoner in fixture.reasoners() {
        let types = reasoner.types(&Control::new()).unwrap();
        for name in ["ann", "bob"] {
            let direct = types.direct_types(&iri(name)).iter();
            let direct: Vec<_> = direct
                .map(|&it| listed(types.classes().members(it)))
                .collect();
            assert_eq!(direct, ["Player"]);
        }
    }
}

#[test]
fn a_type_that_came_back_from_a_successor_goes_with_the_universal_behind_it() {
    let fixture = Fixture::new(
        "Band SubClassOf member some (Player and plays some Instrument)
         Band SubClassOf member only Adult
         Famous SubClassOf inverse member only Famous
         trio Type Band
         duo Type Band
         trio Type member only Famous",
    );
    let (mut reasoner, goal) = (fixture.reasoner(), fixture.goal("trio Type Famous"));
    assert_eq!(reasoner.entails(&goal, &Control::new()), Ok(true));
    reasoner.remove(&fixture.axioms[5]);
    assert_eq!(reasoner.entails(&goal, &Control::new()), Ok(false));
}
