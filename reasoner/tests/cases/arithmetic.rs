//! Counts that are too large to try merges for.

use std::ops::Range;

use otus_reasoner::Control;

use crate::support::*;

fn each(range: Range<usize>, line: impl Fn(usize) -> String) -> String {
    range.map(|it| line(it) + "\n").collect()
}

fn names(letter: char, range: Range<usize>) -> String {
    Vec::from_iter(range.map(|it| format!("{letter}{it}"))).join(", ")
}

/// The goal follows with `count` in place of its `#`, and not with one more.
#[track_caller]
fn check_at_least(ontology: &str, goal: &str, count: usize) {
    check_count(ontology, &goal.replace('#', &count.to_string()), true);
    check_count(
        ontology,
        &goal.replace('#', &(count + 1).to_string()),
        false,
    );
}

/// The goal follows with `count` in place of its `#`, and not with one fewer.
#[track_caller]
fn check_at_most(ontology: &str, goal: &str, count: usize) {
    check_count(ontology, &goal.replace('#', &count.to_string()), true);
    check_count(
        ontology,
        &goal.replace('#', &(count - 1).to_string()),
        false,
    );
}

fn is_consistent(ontology: &str) -> bool {
    let mut reasoner = Fixture::new(ontology).reasoner();
    reasoner.is_consistent(&Control::new()).unwrap()
}

#[test]
fn a_list_of_individuals_has_room_for_that_many_and_no_more() {
    for count in [2, 24, 88] {
        let piano = format!("Key EquivalentTo {{{}}}", names('k', 0..count));
        check_at_most(&piano, "Piano SubClassOf has max # Key", count);
    }
}

#[test]
fn an_individual_that_is_ruled_out_leaves_no_room() {
    let keys = names('k', 0..24);
    let piano = format!("Key EquivalentTo {{{keys}}}\nk3 Type not Tuned\nk20 Type not Tuned");
    check_at_most(&piano, "Piano SubClassOf has max # (Key and Tuned)", 22);
}

#[test]
fn a_closed_list_of_different_individuals_is_counted_exactly() {
    let (keys, links) = (
        names('k', 0..88),
        each(0..88, |it| format!("grand has k{it}")),
    );
    let piano = format!("DifferentIndividuals: {keys}\ngrand Type has only {{{keys}}}\n{links}");
    check_count(&piano, "grand Type has exactly 88", true);
    check_at_least(&piano.replacen("k0, ", "", 1), "grand Type has min #", 87);
}

#[test]
fn what_is_left_of_a_whole_is_counted() {
    let organ =
        "Organ SubClassOf has exactly 5000 Pipe and has exactly 800 Reed and has exactly 1300 Flute
        Organ SubClassOf has min 3000 Tin
        Reed or Flute or Tin SubClassOf Pipe
        Reed DisjointWith Flute";
    let others = "(Pipe and not Reed and not Flute)";
    check_at_least(organ, &format!("Organ SubClassOf has min # {others}"), 2900);
    check_at_most(organ, &format!("Organ SubClassOf has max # {others}"), 2900);
    check_at_least(organ, "Organ SubClassOf has min # (Tin and not Reed)", 2200);
}

#[test]
fn counts_that_fill_more_than_the_whole_overlap() {
    let choir = "Choir SubClassOf member max 300 and member min 250 Tall
        Choir SubClassOf member min 240 Young and member min 230 Loud";
    check_at_least(
        choir,
        "Choir SubClassOf member min # (Tall and Young and Loud)",
        120,
    );
}

#[test]
fn sub_properties_add_up_where_they_are_disjoint() {
    let band = "Band SubClassOf drummer min 200 and piper min 300
        drummer SubPropertyOf member
        piper SubPropertyOf member";
    check_at_least(band, "Band SubClassOf member min #", 300);
    let band = format!("{band}\nDisjointProperties: drummer, piper");
    check_at_least(&band, "Band SubClassOf member min #", 500);
}

#[test]
fn nobody_is_counted_by_halves() {
    for (count, is_odd) in [(1000, false), (1001, true)] {
        let band = format!(
            "Band SubClassOf has exactly {count} Horn and has exactly {count} Oboe and has exactly {count} Tuba
             Band SubClassOf has only (Horn and Oboe and not Tuba or Horn and Tuba and not Oboe or Oboe and Tuba and not Horn)"
        );
        check_count(&band, "Band SubClassOf Nothing", is_odd);
    }
}

#[test]
fn fillers_that_clash_only_further_down_are_counted_apart() {
    let hall = "Hall SubClassOf row min 40 (seat min 30 Red) and row min 25 (seat max 20)";
    check_at_least(hall, "Hall SubClassOf row min #", 65);
}

#[test]
fn named_neighbours_are_counted_with_the_unnamed() {
    let band = format!(
        "band Type member min 70 Piper\nDifferentIndividuals: {}\n{}{}",
        names('m', 0..50),
        each(0..50, |it| format!("band member m{it}")),
        each(0..20, |it| format!("m{it} Type not Piper")),
    );
    check_at_least(&band, "band Type member min #", 90);
}

#[test]
fn named_neighbours_do_not_try_every_way_to_choose() {
    let choir = format!(
        "choir Type member only (High or Low) and member max 25 High\nDifferentIndividuals: {}\n{}",
        names('m', 0..60),
        each(0..60, |it| format!("choir member m{it}")),
    );
    check_at_least(&choir, "choir Type member min # Low", 35);
    assert!(!is_consistent(&format!(
        "{choir}choir Type member max 34 Low"
    )));
}

#[test]
fn lists_that_overlap_have_room_for_their_union() {
    let lists = format!(
        "Left SubClassOf {{{}}}\nRight SubClassOf {{{}}}\nFoot SubClassOf {{{}}}
         DisjointClasses: Left, Right, Foot
         Chord SubClassOf key min 20 Left and key min 5 Foot",
        names('k', 0..25),
        names('k', 10..36),
        names('k', 30..60),
    );
    let different = format!("{lists}\nDifferentIndividuals: {}", names('k', 0..60));
    for chord in [lists, different] {
        check_at_most(&chord, "Chord SubClassOf key max # Right", 16);
    }
}

#[test]
fn different_individuals_need_as_many_places_in_their_lists() {
    let within_reach = |it: usize| names('c', it.saturating_sub(12)..30.min(it + 5));
    for (players, fit) in [(30, true), (31, false)] {
        let different = format!("DifferentIndividuals: {}\n", names('p', 0..players));
        let lists = each(0..players, |it| {
            format!("p{it} Type {{{}}}", within_reach(it))
        });
        assert_eq!(is_consistent(&format!("{different}{lists}")), fit);
        let chairs = each(0..players, |it| {
            format!("p{it} Type chair some {{{}}}", within_reach(it))
        });
        assert_eq!(
            is_consistent(&format!("{different}{chairs}InverseFunctional: chair")),
            fit
        );
    }
}

#[test]
fn data_values_are_counted_by_their_ranges() {
    let range = |from, to| format!("xsd:integer[>= {from}, <= {to}]");
    let (low, high) = (range(1, 100), range(61, 200));
    let scale = format!("Scale SubClassOf pitch min 90 {low} and pitch min 120 {high}");
    check_at_least(&scale, "Scale SubClassOf pitch min #", 170);
    check_at_least(
        &scale,
        &format!("Scale SubClassOf pitch min # {}", range(61, 100)),
        30,
    );
}

#[test]
fn names_from_two_lists_are_one_thing_where_there_is_no_room_for_both() {
    let chord = format!(
        "Chord SubClassOf key min 16 {{{}}} and key min 14 {{{}}}\nDifferentIndividuals: {}",
        names('k', 0..16),
        names('k', 10..24),
        names('k', 2..24),
    );
    check_at_least(&chord, "Chord SubClassOf key min #", 22);
}

#[test]
fn a_list_that_is_only_one_of_the_choices_is_counted_too() {
    let band = format!(
        "DifferentIndividuals: {all}\n{}
         band Type member exactly 45 and member exactly 24 ({{{all}}} or Guest)
         band Type member min 18 ({{{}}} or Singer) and member max 12 Singer",
        each(0..12, |it| format!("band member m{it}")),
        names('m', 14..20),
        all = names('m', 0..20),
    );
    check_at_least(&band, "band Type member min # Guest", 4);
    check_count(&band, "band member m17", true);
    check_count(&band, "band member m13", false);
}
