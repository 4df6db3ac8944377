use crate::support::*;

const ORCHESTRA: &str = "Ensemble SubClassOf Orchestra or firstViolin max 1
    oslo Type Ensemble
    oslo firstViolin skolem
    oslo firstViolin lie";

#[test]
fn two_names_may_be_one_violinist() {
    check_open(ORCHESTRA, "oslo Type Orchestra");
}

#[test]
fn two_different_violinists_make_an_orchestra() {
    check_entails(
        &format!("{ORCHESTRA}\nskolem DifferentFrom lie"),
        "oslo Type Orchestra",
    );
}

#[test]
fn a_functional_property_joins_its_fillers() {
    check_entails(
        "Duo SubClassOf leader some Singer and leader some Pianist
         Functional: leader",
        "Duo SubClassOf leader some (Singer and Pianist)",
    );
}

#[test]
fn a_functional_inverse_leads_back_to_the_parent() {
    check_classes(
        "Violin SubClassOf part some Neck
         Neck SubClassOf inverse part some Necked
         InverseFunctional: part",
        "Violin < Necked",
    );
}

#[test]
fn every_neighbour_is_inside_or_outside_what_is_counted() {
    check_entails(
        "Trio SubClassOf member min 3 and member max 1 Singer",
        "Trio SubClassOf member min 2 (not Singer)",
    );
}

#[test]
fn huge_numbers_stay_symbolic() {
    let ontology = "Hall SubClassOf seat min 2000000 Red and seat min 3000000 Blue
        Red DisjointWith Blue";
    check_entails(ontology, "Hall SubClassOf seat min 5000000");
    check_open(ontology, "Hall SubClassOf seat min 5000001");
}

#[test]
fn successors_that_are_alike_can_still_choose_differently() {
    check_open(
        "Quartet SubClassOf member min 4 (High or Low) and member max 2 High and member max 2 Low",
        "Quartet SubClassOf Nothing",
    );
    check_entails(
        "Quintet SubClassOf member min 5 (High or Low) and member max 2 High and member max 2 Low",
        "Quintet SubClassOf Nothing",
    );
}

#[test]
fn an_individual_bounds_the_nodes_that_lead_to_it() {
    let endless = "Note SubClassOf next some Note and in value scale
        InverseFunctional: next
        first Type Note and inverse next only Nothing";
    check_consistent(endless, true);
    check_consistent(&format!("{endless}\nscale Type inverse in max 3"), false);
}

#[test]
fn three_different_things_do_not_fit_two_nominals() {
    check_entails(
        "Hand EquivalentTo {left, right}",
        "Thing SubClassOf uses max 2 Hand",
    );
}

#[test]
fn a_list_that_each_may_choose_bounds_only_those_that_do() {
    let piano = "Part SubClassOf Key or Pedal
        Key SubClassOf {k0, k1}
        Pedal SubClassOf {soft, loud}";
    check_open(piano, "Piano SubClassOf has max 3 Part");
    check_entails(piano, "Piano SubClassOf has max 4 Part");
    check_open(
        "Part SubClassOf {k0, k1} or String",
        "Piano SubClassOf has max 30 Part",
    );
}

#[test]
fn neighbours_in_disjoint_classes_are_counted_apart() {
    let band = "DisjointClasses: Bass, Drums, Horn, Piano
        Band SubClassOf has some Bass and has some Drums and has some Horn and has some Piano
        Band SubClassOf has some Voice";
    check_entails(band, "Band SubClassOf has min 4");
    check_open(band, "Band SubClassOf has min 5");
}
