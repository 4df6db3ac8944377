use otus_reasoner::Control;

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
    assert_eq!(listed(&roots.unwrap()), "Root Twain");
}
