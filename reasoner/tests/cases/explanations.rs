use horned_owl::model::{ArcStr, Component};
use otus_document::manchester::Renderer;
use otus_reasoner::Control;
use otus_reasoner::explain::laconic;

use crate::support::*;

/// Expects the justifications as lists of line numbers, counting from 0.
#[track_caller]
fn check_justifications(ontology: &str, goal: &str, expected: &[&[usize]]) {
    let fixture = Fixture::new(ontology);
    let mut search = fixture.reasoner().justifications(&fixture.goal(goal));
    let mut found = Vec::new();
    while let Some(axioms) = search.next(&Control::new()).unwrap() {
        let line = |axiom| fixture.axioms.iter().position(|it| it == axiom).unwrap();
        let mut lines: Vec<_> = axioms.iter().map(line).collect();
        lines.sort_unstable();
        found.push(lines);
    }
    found.sort();
    assert_eq!(found, expected);
}

#[test]
fn all_justifications_are_found_and_each_is_minimal() {
    check_justifications(
        "A SubClassOf B
         B SubClassOf D
         A SubClassOf C and E
         C SubClassOf D
         E SubClassOf F",
        "A SubClassOf D",
        &[&[0, 1], &[2, 3]],
    );
}

#[test]
fn property_axioms_are_part_of_justifications() {
    check_justifications(
        "Transitive: in
         Transitive: near
         a in b
         b in c",
        "a in c",
        &[&[0, 2, 3]],
    );
}

#[test]
fn a_definition_is_set_aside_only_if_nothing_else_has_its_class() {
    let ontology = "Parent EquivalentTo child some Thing
         Mother EquivalentTo Parent and Woman
         Elder EquivalentTo Mother and Old
         Odd EquivalentTo not Odd and Strange
         Thing EquivalentTo Alive
         ann child bob
         ann Type Woman";
    check_justifications(ontology, "ann Type Mother", &[&[0, 1, 5, 6]]);
    check_justifications(ontology, "Strange SubClassOf Nothing", &[&[3]]);
    check_justifications(ontology, "bob Type Alive", &[&[4]]);
    check_justifications(
        "A EquivalentTo r some B
         A EquivalentTo s some B",
        "r some B SubClassOf s some B",
        &[&[0, 1]],
    );
    check_justifications(
        "Both EquivalentTo A or B
         Both DisjointUnionOf C, D",
        "A SubClassOf C or D",
        &[&[0, 1]],
    );
}

#[test]
fn every_case_of_a_disjunction_is_in_the_justification() {
    check_justifications(
        "a Type B or C
         B SubClassOf Nothing
         C SubClassOf Nothing
         a Type D",
        "Thing SubClassOf Nothing",
        &[&[0, 1, 2]],
    );
}

#[test]
fn what_does_not_follow_has_none_and_what_always_holds_an_empty_one() {
    check_justifications("A SubClassOf B", "B SubClassOf A", &[]);
    check_justifications("A SubClassOf B", "A SubClassOf Thing", &[&[]]);
}

#[test]
fn classes_that_inherit_a_fault_are_not_roots() {
    let fixture = Fixture::new(
        "Root SubClassOf A and not A
         Child SubClassOf Root
         User SubClassOf uses some Child
         Twin EquivalentTo Twain
         Twin SubClassOf Nothing",
    );
    let roots = fixture
        .reasoner()
        .root_unsatisfiable_classes(&Control::new());
    assert_eq!(listed(&roots.unwrap()), "Root Twin");
}

#[test]
fn a_root_is_found_in_a_cycle_and_behind_an_inferred_parent() {
    let fixture = Fixture::new(
        "Car SubClassOf has some Engine
         Engine SubClassOf partOf some Car
         Engine SubClassOf Metal and not Metal
         Spinner EquivalentTo turns some Shaft
         Spinner SubClassOf Still and not Still
         Mill SubClassOf turns some Shaft",
    );
    let (mut reasoner, control) = (fixture.reasoner(), Control::new());
    let roots = reasoner.root_unsatisfiable_classes(&control).unwrap();
    assert_eq!(listed(&roots), "Engine Spinner");
    let culprits = reasoner.culprits(&control).unwrap();
    let broken: Vec<_> = culprits.iter().map(|it| listed(&it.classes)).collect();
    assert_eq!(broken, ["Car Engine", "Mill Spinner"]);
}

fn rendered(fixture: &Fixture, axioms: impl IntoIterator<Item = Component<ArcStr>>) -> Vec<String> {
    let names = fixture.names();
    axioms
        .into_iter()
        .map(|it| Renderer::new(&names).axiom(&it).into())
        .collect()
}

#[test]
fn an_axiom_is_cut_to_the_direction_the_operands_and_the_bound_that_are_needed() {
    let fixture = Fixture::new(
        "Duo EquivalentTo Group and member exactly 2 Person
         DisjointClasses: Duo, Solo, Trio
         Odd SubClassOf Solo and Duo",
    );
    let needed = |axioms, goal| {
        let parts = laconic(axioms, &fixture.goal(goal), &Control::new()).unwrap();
        rendered(&fixture, parts.into_iter().flat_map(|it| it.needed))
    };
    assert_eq!(
        needed(&fixture.axioms[..1], "Duo SubClassOf member some Thing"),
        ["Duo SubClassOf member min 2"]
    );
    assert_eq!(
        needed(&fixture.axioms[1..], "Odd SubClassOf Nothing")[0],
        "Duo DisjointWith Solo"
    );
}

#[test]
fn repairs_that_lose_less_come_first() {
    let fixture = Fixture::new(
        "Penguin SubClassOf Bird
         Bird SubClassOf Animal and Flier
         Sparrow SubClassOf Bird
         Penguin SubClassOf not Flier",
    );
    let mut repairs = fixture
        .reasoner()
        .repairs(&fixture.goal("Penguin SubClassOf Nothing"), &[]);
    while repairs.find_next(&Control::new()).unwrap() {}
    let ranked = repairs.ranked();
    assert_eq!(
        (&ranked[0].changes[0].axiom, ranked[0].lost.len()),
        (&fixture.axioms[3], 0)
    );
    let trimmed = ranked
        .iter()
        .find(|it| it.changes[0].replacement.is_some())
        .unwrap();
    assert_eq!(
        rendered(&fixture, trimmed.lost.clone()),
        [
            "Bird SubClassOf Flier",
            "Penguin SubClassOf Flier",
            "Sparrow SubClassOf Flier"
        ]
    );
    assert!(ranked.iter().all(|it| listed(&it.mended) == "Penguin"));
}

#[test]
fn giving_up_a_disjointness_loses_it_for_the_subclasses() {
    let fixture =
        Fixture::new("Cat DisjointWith Dog\nPug SubClassOf Dog\nOdd SubClassOf Cat and Dog");
    let (goal, pinned) = (
        fixture.goal("Odd SubClassOf Nothing"),
        fixture.goal("Odd SubClassOf Cat and Dog"),
    );
    let mut repairs = fixture.reasoner().repairs(&goal, &pinned);
    while repairs.find_next(&Control::new()).unwrap() {}
    let lost = repairs.ranked().into_iter().flat_map(|it| it.lost);
    assert_eq!(rendered(&fixture, lost), ["Cat DisjointWith Pug"]);
}

/// Expects these axioms as the first suggestion.
#[track_caller]
fn check_suggestion(ontology: &str, goal: &str, expected: &[&str]) {
    let fixture = Fixture::new(ontology);
    let mut why_not = fixture.reasoner().why_not(&fixture.goal(goal)[0]);
    let suggestion = why_not.next_suggestion(&Control::new()).unwrap().unwrap();
    assert_eq!(
        rendered(&fixture, suggestion.added.into_iter().map(|it| it.1)),
        expected
    );
}

#[test]
fn each_kind_of_missing_axiom_is_suggested() {
    check_suggestion(
        "Salad SubClassOf has some Leek\nLeek SubClassOf Plant\nVegan EquivalentTo has only Plant",
        "Salad SubClassOf Vegan",
        &["Salad SubClassOf has only Leek"],
    );
    check_suggestion(
        "Day SubClassOf Time\nNight SubClassOf Time\nnow Type Time and not Day",
        "now Type Night",
        &["Time SubClassOf Day or Night"],
    );
    check_suggestion(
        "Cat SubClassOf Pet\nDog SubClassOf Pet\ntom Type Cat",
        "tom Type not Dog",
        &["Cat DisjointWith Dog"],
    );
    check_suggestion(
        "Parent SubClassOf child some Thing\nann child bo",
        "ann Type Parent",
        &["Parent EquivalentTo child some owl:Thing"],
    );
}

#[test]
fn axioms_that_only_work_together_are_suggested_together() {
    check_suggestion(
        "Duo EquivalentTo member exactly 2\nus member ann\nus member bo",
        "us Type Duo",
        &["ann DifferentFrom bo", "us Type member only {ann, bo}"],
    );
}
