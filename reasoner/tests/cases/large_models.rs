//! Ontologies on which a careless search builds a huge model, or the same one again and again. They
//! are too much for the plain search.

use otus_reasoner::{Control, Stop};

use crate::support::*;

/// Stops after about this many thousand steps, however fast the machine is.
fn within(thousands: usize) -> Control {
    Control::new().with_stress(usize::MAX, thousands, Stop::Timeout)
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|it| line(it) + "\n").collect()
}

#[test]
fn many_individuals_with_a_choice_each_are_realised_together() {
    let words = lines(600, |n| {
        let kind = ["Inflected", "Stressed"][n % 2];
        let other = ["Verb", "Name"][n % 2];
        format!(
            "ClassAssertion(ObjectIntersectionOf(:{kind} ObjectUnionOf(:Noun :{other})) :word{n})"
        )
    });
    let mut reasoner = functional(&format!(
        "SubClassOf(:Noun :Nominal) SubClassOf(:Name :Nominal) {words}"
    ))
    .reasoner();
    let types = reasoner.types(&within(100)).unwrap();
    for n in 0..600 {
        let direct = types.direct_types(&iri(&format!("word{n}")));
        let direct: Vec<_> = direct
            .iter()
            .flat_map(|&it| types.classes().members(it))
            .cloned()
            .collect();
        assert_eq!(listed(&direct), ["Inflected", "Nominal Stressed"][n % 2]);
    }
}

#[test]
fn layers_of_definitions_by_negation_are_classified() {
    let layers = lines(8, |n| {
        let next = n + 1;
        format!(
            "Doubt{n} EquivalentTo cites some (not Sound{n})
             Echo{n} EquivalentTo cites some Doubt{n}
             Sound{next} EquivalentTo Doubt{n} and not Echo{n}"
        )
    });
    let fixture = Fixture::new(&format!(
        "{layers} Careful EquivalentTo Sound8 and cites only (cites only Sound7)"
    ));
    let classes = fixture.reasoner().classes(&within(20_000)).unwrap();
    let outline = outline(&classes);
    assert!(outline.contains("Careful = Sound8 < Doubt7"), "{outline}");
    assert!(!outline.contains("Nothing"), "{outline}");
}

#[test]
fn ancestors_with_choices_of_their_own_are_shared() {
    let generations = lines(7, |n| {
        let next = n + 1;
        format!(
            "Sire{next} EquivalentTo Horse and inverse sire some (Sire{n} or Dam{n})
             Dam{next} EquivalentTo Horse and inverse dam some Dam{n}
             Horse SubClassOf Fast{n} or Slow{n}
             Bred{n} EquivalentTo Horse and sire some Fast{n} and dam some Sire{n}"
        )
    });
    let fixture = Fixture::new(&format!(
        "Horse SubClassOf sire some (Horse and Stallion) and dam some (Horse and Mare)
         sire SubPropertyOf parent
         dam SubPropertyOf parent
         Horse SubClassOf parent max 2 and parent some Horse
         Stallion DisjointWith Mare
         {generations}
         comet Type Horse and Sire0 and Dam0"
    ));
    let mut reasoner = fixture.reasoner();
    let mut follows = |goal| reasoner.entails(&fixture.goal(goal), &within(500));
    assert_eq!(follows("comet Type sire some (sire some Sire2)"), Ok(true));
    assert_eq!(follows("comet Type sire some Dam1"), Ok(false));
}

/// Says that `class` has exactly one `open` value, which is a `filler`, and exactly one `fixed`
/// value, which is `value`.
fn pair(class: &str, (open, filler): (&str, &str), (fixed, value): (&str, &str)) -> String {
    format!(
        "EquivalentClasses(:{class} ObjectIntersectionOf(
             ObjectExactCardinality(1 :{open}) ObjectAllValuesFrom(:{open} :{filler})
             ObjectExactCardinality(1 :{fixed}) ObjectHasValue(:{fixed} :{value})))"
    )
}

#[test]
fn choices_at_individuals_do_not_equate_other_individuals() {
    let definitions = lines(10, |n| {
        let (print, sale) = (format!("Print{n}"), format!("Sale{n}"));
        pair(&print, ("paper", "Paper"), ("plate", &format!("plate{n}")))
            + &pair(&sale, ("item", &print), ("seller", "gallery"))
    });
    let sales = lines(200, |n| {
        let (plate, paper) = (n / 20, n % 20);
        format!(
            "ObjectPropertyAssertion(:plate :print{n} :plate{plate})
             ObjectPropertyAssertion(:paper :print{n} :paper{paper})
             ObjectPropertyAssertion(:item :sale{n} :print{n})
             ObjectPropertyAssertion(:seller :sale{n} :gallery)"
        )
    });
    let mut reasoner = functional(&format!(
        "SubClassOf(ObjectSomeValuesFrom(:item :Print0) :Bargain) {definitions} {sales}"
    ))
    .reasoner();
    let classes = reasoner.classes(&within(1_000)).unwrap();
    assert_eq!(outline(&classes), "Sale0 < Bargain");
}

#[test]
fn types_that_hold_in_every_case_of_a_postponed_choice_cost_no_model_each() {
    let definition = pair("Print", ("paper", "Paper"), ("plate", "copper"));
    let prints = lines(600, |n| {
        format!(
            "ObjectPropertyAssertion(:plate :print{n} :copper)
             ObjectPropertyAssertion(:paper :print{n} :vellum)
             ClassAssertion(ObjectUnionOf(ObjectHasSelf(:holds) ObjectHasSelf(:hides)) :frame{n})"
        )
    });
    let mut reasoner = functional(&format!(
        "FunctionalObjectProperty(:plate) FunctionalObjectProperty(:paper)
         ClassAssertion(:Paper :vellum) {definition} {prints}"
    ))
    .reasoner();
    let types = reasoner.types(&within(500)).unwrap();
    let print = types.classes().group_of(&iri("Print")).unwrap();
    for n in 0..600 {
        assert_eq!(types.direct_types(&iri(&format!("print{n}"))), [print]);
    }
}
