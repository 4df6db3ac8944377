//! The Refactor menu. Each refactoring is one undo step.

use egui::{Key, Role};

use crate::driver::{CTRL, NAMESPACE, Window, functional};

const TRIOS: &str = "Trio SubClassOf Ensemble
    Duo SubClassOf Ensemble
    Trio SubClassOf member some Pianist
    Trio SubClassOf member some Cellist
    Duo EquivalentTo member exactly 2
    ann Type Pianist
    bob Type Pianist";

/// Does `steps` with `entity` selected, sees `axiom`, and undoes it all at once.
#[track_caller]
fn check(entity: &str, steps: impl FnOnce(&mut Window) -> &mut Window, axiom: &str) {
    let mut window = Window::with(TRIOS);
    let before = window.axioms();
    steps(window.go_to(entity)).expect_axiom(axiom);
    assert_eq!(window.chord(CTRL, Key::Z).axioms(), before);
}

#[test]
fn defined_and_primitive() {
    check(
        "Trio",
        |it| it.chord(CTRL, Key::D),
        "Trio EquivalentTo Ensemble and (member some Cellist) and (member some Pianist)",
    );
    check(
        "Duo",
        |it| it.chord(CTRL, Key::P),
        "Duo SubClassOf member exactly 2",
    );
}

#[test]
fn disjoint_siblings_and_different_individuals() {
    check(
        "Pianist",
        |it| it.chord(CTRL, Key::J),
        "DisjointClasses: Cellist, Ensemble, Pianist",
    );
    check(
        "Pianist",
        |it| {
            it.run("make individuals different")
                .click("The 2 of this class")
        },
        "ann DifferentFrom bob",
    );
}

#[test]
fn covering_and_closure() {
    check(
        "Trio",
        |it| it.run("add closure"),
        "Trio SubClassOf member only (Cellist or Pianist)",
    );
    let mut window = Window::with("Trio SubClassOf Ensemble\nDuo SubClassOf Ensemble");
    window
        .go_to("Ensemble")
        .run("add covering")
        .expect_axiom("Ensemble SubClassOf Duo or Trio");
    window
        .go_to("Duo")
        .run("add closure")
        .expect("no restriction");
}

#[test]
fn iris_and_namespaces() {
    check(
        "Trio",
        |it| {
            it.run("change iri")
                .enter("http://example.org/other#Terzet")
        },
        "Terzet SubClassOf Ensemble",
    );
    check(
        "Trio",
        |it| {
            it.run("rename a namespace")
                .press(Key::Tab)
                .overwrite("urn:music:")
                .press(Key::Enter)
                .expect("urn:music:Trio")
        },
        "Trio SubClassOf Ensemble",
    );
}

#[test]
fn merge_duplicate_and_deprecate() {
    check(
        "Pianist",
        |it| it.chord(CTRL, Key::M).enter("Cellist"),
        "ann Type Cellist",
    );
    check(
        "Trio",
        |it| it.run("duplicate").enter("Quintet"),
        "Quintet SubClassOf member some Pianist",
    );
    check(
        "Trio",
        |it| {
            it.run("deprecate")
                .enter("Too vague")
                .expect("is deprecated")
        },
        "Trio owl:deprecated true",
    );
}

#[test]
fn axioms_move_between_ontologies() {
    let band = functional("Import: <http://example.org/parts>\nCello SubClassOf Instrument");
    let mut window = Window::with_files(&[
        ("band.ofn", &band),
        (
            "parts.ofn",
            &functional("Ontology: <http://example.org/parts>"),
        ),
    ]);
    window
        .go_to("Cello")
        .find(Role::ListItem, "Instrument")
        .click_secondary();
    window
        .settle()
        .click_on(Role::MenuItem, "Move to another ontology…")
        .click("parts.ofn")
        .chord(CTRL, Key::S);
    assert!(
        window.read("parts.ofn").contains("SubClassOf")
            && !window.read("band.ofn").contains("SubClassOf")
    );
}

#[test]
fn what_is_open_or_asked_about_goes_along_with_a_new_iri() {
    let mut window = Window::with("Sorbet SubClassOf Ice and not Ice\nCone SubClassOf Wafer");
    window.go_to("Cone").tab("Query").enter("Wafer");
    window.go_to("Sorbet").run("explain the contradiction");
    window.press(Key::F2).enter("Granita");
    window.expect("Justifications 1").expect_no("Last edit");

    let tree = window.tree();
    window.run("rename a namespace").press(Key::Tab);
    window
        .overwrite("http://example.org/desserts#")
        .press(Key::Enter);
    window.expect("desserts#Granita").expect("Justifications 1");
    assert_eq!(window.tree(), tree);
    window.tab("Query").expect("Why? Cone SubClassOf Wafer");
}

#[test]
fn a_deletion_names_the_others_that_it_changes_and_a_namesake_that_stays() {
    let mut window = Window::with("Twin EquivalentTo Plane and has some Engine\nEngine Type Kind");
    window.tab("Classes").click_on(Role::TreeItem, "Engine");
    window
        .press(Key::Delete)
        .expect("That changes Twin. The individual with the same IRI stays");
}

#[test]
fn the_selection_follows_when_the_start_of_many_names_changes() {
    let mut window = Window::with("Class: GO_1\nClass: GO_2\nClass: GO_3");
    window
        .go_to("GO_2")
        .run("Rename a namespace")
        .overwrite(&format!("{NAMESPACE}GO_"));
    window
        .click_on(Role::TextInput, "New namespace")
        .overwrite(&format!("{NAMESPACE}XO_"));
    assert_eq!(window.press(Key::Enter).selected(), ["XO_2"]);
}
