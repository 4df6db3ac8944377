//! Definitions over a property and its inverse, where a part hears something else on each path.

use otus_reasoner::{Control, Reasoner};

use crate::support::{Fixture, iri, listed};

/// There are 2⁴⁰ ways down from `A0` to a `Cell`, and each class on the way is in a definition.
fn ladder(more: &str) -> Fixture {
    let mut lines = String::from(
        "A40 SubClassOf hasPart some Cell
         Inner EquivalentTo Cell and partOf some A0
         Host EquivalentTo hasPart some Inner
         partOf InverseOf hasPart
         Transitive: partOf\n",
    );
    for (step, next) in (0..40).zip(1..) {
        for side in ["A", "B"] {
            lines += &format!(
                "{side}{step} SubClassOf (hasPart some A{next}) and (hasPart some B{next})
                 Vessel{side}{step} EquivalentTo Vessel and partOf some {side}{step}\n"
            );
        }
    }
    Fixture::new(&(lines + more))
}

/// The classes that are directly below `name`, or equivalent to it.
fn below(reasoner: &mut Reasoner, name: &str) -> String {
    let classes = reasoner.classes(&Control::new()).unwrap();
    let children = classes.children(classes.group_of(&iri(name)).unwrap());
    let named = children.iter().filter(|&&it| it != classes.bottom());
    listed(&Vec::from_iter(
        named.flat_map(|&it| classes.members(it)).cloned(),
    ))
}

#[test]
fn what_goes_down_and_comes_back_is_found() {
    assert_eq!(below(&mut ladder("").reasoner(), "Host"), "A0");
}

#[test]
fn what_holds_in_every_case_far_below_is_found() {
    let fixture = ladder(
        "Inner SubClassOf Red or White
         Coloured EquivalentTo (hasPart some Red) or (hasPart some White)
         Ruddy EquivalentTo hasPart some Red",
    );
    let mut reasoner = fixture.reasoner();
    assert_eq!(below(&mut reasoner, "Coloured"), "Host Ruddy");
    assert_eq!(below(&mut reasoner, "Ruddy"), "");
}

#[test]
fn a_state_that_turns_back_reaches_the_other_parts() {
    let fixture = ladder(
        "partOf o taxon SubPropertyOf taxon
         hasPart o taxon SubPropertyOf taxon
         B40 SubClassOf taxon some Bird
         Cell SubClassOf not (taxon some Fish)
         Trout SubClassOf A7 and taxon some Fish",
    );
    let classes = fixture.reasoner().classes(&Control::new()).unwrap();
    assert_eq!(listed(classes.members(classes.bottom())), "Nothing Trout");
}

#[test]
fn individuals_get_their_types() {
    let fixture = ladder("i Type A0\nj Type B0");
    let mut reasoner = fixture.reasoner();
    for (goal, follows) in [("i Type Host", true), ("j Type Host", false)] {
        let answer = reasoner.entails(&fixture.goal(goal), &Control::new());
        assert_eq!(answer, Ok(follows), "{goal}");
    }
}

#[test]
fn a_question_hears_what_its_own_successors_answer() {
    let fixture =
        ladder("D SubClassOf (r some E) and (r only F)\nE and F SubClassOf inverse r only G");
    let mut reasoner = fixture.reasoner();
    assert_eq!(below(&mut reasoner, "G"), "D");
    let goal = fixture.goal("D and not G SubClassOf Nothing");
    assert_eq!(reasoner.entails(&goal, &Control::new()), Ok(true));
}

#[test]
fn edits_are_followed() {
    let fixture = ladder("");
    let mut reasoner = fixture.reasoner();
    assert_eq!(below(&mut reasoner, "Host"), "A0");
    let wider = fixture.axiom("Cell and partOf some B1 SubClassOf Inner");
    reasoner.add(wider.clone());
    assert_eq!(below(&mut reasoner, "Host"), "A0 B0 B1");
    reasoner.remove(&wider);
    assert_eq!(below(&mut reasoner, "Host"), "A0");
    reasoner.remove(&fixture.axioms[0]);
    assert_eq!(below(&mut reasoner, "Host"), "");
}
