use otus_reasoner::Control;

use crate::support::*;

#[test]
fn definitions_are_recognised() {
    check_classes(
        "Cellist EquivalentTo Person and plays some Cello
         StringPlayer EquivalentTo Person and plays some Strings
         Cello SubClassOf Strings",
        "Cellist < StringPlayer, Cello < Strings, StringPlayer < Person",
    );
}

#[test]
fn what_holds_in_every_case_follows() {
    check_classes(
        "Keys SubClassOf Organ or Piano
         Organ SubClassOf Heavy
         Piano SubClassOf Heavy",
        "Keys < Heavy, Organ < Heavy, Piano < Heavy",
    );
}

#[test]
fn a_definition_by_a_universal_is_recognised() {
    check_classes(
        "Choir EquivalentTo Group and member only Singer
         Chorale SubClassOf Group and member only Tenor
         Tenor SubClassOf Singer",
        "Choir < Group, Chorale < Choir, Tenor < Singer",
    );
}

#[test]
fn a_range_does_not_leak_into_the_filler() {
    check_classes(
        "Owner SubClassOf owns some Harp
         owns Range Property",
        "",
    );
}

#[test]
fn unsatisfiability_spreads_to_what_needs_the_class() {
    check_classes(
        "Wind DisjointWith Strings
         Aeolian SubClassOf Wind and Strings
         Player SubClassOf plays some Aeolian",
        "Aeolian = Nothing = Player",
    );
}

#[test]
fn a_class_can_be_everything() {
    check_classes(
        "not Loud SubClassOf Heard\nLoud SubClassOf Heard",
        "Heard = Thing",
    );
}

#[test]
fn universals_reach_back_over_inverses() {
    check_entails(
        "Band SubClassOf member some (inverse member only Lucky)",
        "Band SubClassOf Lucky",
    );
}

#[test]
fn a_cycle_with_only_infinite_models_is_consistent() {
    check_consistent(
        "Note SubClassOf next some Note
         InverseFunctional: next
         first Type Note and inverse next only Nothing",
        true,
    );
}

#[test]
fn individuals_change_the_hierarchy_through_nominals() {
    check_classes(
        "Local SubClassOf livesIn value oslo
         oslo Type City
         Urban EquivalentTo livesIn some City",
        "Local < Urban",
    );
}

#[test]
fn many_disjoint_classes_are_all_kept_apart() {
    let names: Vec<_> = (0..25).map(|it| format!("C{it}")).collect();
    let ontology = format!("DisjointClasses: {}", names.join(", "));
    for (first, second) in [(0, 1), (3, 24), (11, 12), (13, 19)] {
        check_entails(&ontology, &format!("C{first} DisjointWith C{second}"));
    }
    check_open(&ontology, "C7 SubClassOf Nothing");
}

#[test]
fn the_hierarchy_follows_edits() {
    let fixture = Fixture::new(
        "Viola SubClassOf Fiddle
         Fiddle SubClassOf Strings
         Strings SubClassOf Viola",
    );
    let (mut reasoner, control) = (fixture.reasoner(), Control::new());
    let before = reasoner.classes(&control).unwrap();
    reasoner.remove(&fixture.axioms[2]);
    assert_eq!(
        outline(&reasoner.classes(&control).unwrap()),
        "Fiddle < Strings, Viola < Fiddle"
    );
    assert_eq!(outline(&before), "Fiddle = Strings = Viola");
    reasoner.remove(&fixture.axioms[0]);
    assert_eq!(
        reasoner.classes(&control).unwrap().group_of(&iri("Viola")),
        None
    );
    reasoner.extend([0, 2].map(|it| fixture.axioms[it].clone()));
    assert_eq!(reasoner.classes(&control).unwrap(), before);
}

#[test]
fn a_failure_is_not_found_again_in_every_subtree() {
    // Each level tries a disjunct that fails only after the whole tree below it is refuted twice.
    let level = |it: usize| {
        let next = it + 1;
        format!("L{it} SubClassOf (down some L{next}) or (across some (down some L{next}))\n")
    };
    let levels: String = (0..40).map(level).collect();
    let bottom = "L40 SubClassOf A or B\nA SubClassOf Nothing\nB SubClassOf Nothing";
    check_entails(&format!("{levels}{bottom}"), "L0 SubClassOf Nothing");
}

#[test]
fn a_class_is_mended_although_its_clash_came_before_both_disjoint_classes_were_worked_on() {
    let fixture = Fixture::new(
        "Iron EquivalentTo Element and (r only Element)
         M EquivalentTo Element and (r only Element)
         N EquivalentTo Element and (r only Element)
         Zinc EquivalentTo Element and (r only Element)",
    );
    let (control, clash) = (Control::new(), fixture.axiom("M DisjointWith N"));
    let (mut reasoner, mut fresh) = (fixture.reasoner(), fixture.reasoner());
    reasoner.add(clash.clone());
    reasoner.classes(&control).unwrap();
    reasoner.remove(&clash);
    let [found, expected] =
        [&mut reasoner, &mut fresh].map(|it| outline(&it.classes(&control).unwrap()));
    assert_eq!(found, expected);
}
