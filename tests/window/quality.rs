//! The quality checks in the Problems tab, and the alarm for classes that have become equivalent.

use egui::accesskit::Role;

use crate::driver::Window;

fn obo(terms: usize) -> Window {
    let mut text = "format-version: 1.2\nontology: x\n".to_owned();
    for number in 1..=terms {
        text += &format!("\n[Term]\nid: X:{number:04}\nname: term{number}\n");
    }
    text += "\n[Term]\nid: X:9999\nname: fox\ndef: \"a canid.\" []\nis_a: X:0001\n";
    Window::with_files(&[("x.obo", text.as_bytes())])
}

#[test]
fn an_ontology_that_is_not_obos_shows_nothing_of_the_checks() {
    let mut window = Window::with("Cat SubClassOf Pet");
    window
        .tab("Problems")
        .expect_no("uality checks")
        .expect_no("No definition");
}

#[test]
fn a_problem_is_fixed_with_a_click_and_the_checks_can_be_switched_off() {
    let mut window = obo(1);
    window.tab("Problems").expect_no("Capitalise it");
    window
        .click("Definition without a capital: 1")
        .click("Capitalise it");
    window
        .expect_no("Definition without a capital")
        .expect("No licence: 1");
    window
        .click_on(Role::CheckBox, "OBO quality checks")
        .expect("No problems were found.");
    window
        .click_on(Role::CheckBox, "OBO quality checks")
        .expect("No licence: 1");
}

#[test]
fn only_the_rows_in_view_are_laid_out_and_changed_terms_come_first() {
    let mut window = obo(500);
    window.go_to("term400").add("Subclass of", "term2");
    window
        .tab("Problems")
        .expect("In the terms that you have changed");
    window
        .expect("“term400” has no definition.")
        .expect_no("“term1” has");
    window
        .click("No superclass: 499")
        .expect("“term1” has no superclass.");
    window
        .expect_no("“term300” has")
        .click("“term2” has no superclass.");
    assert!(window.selected().iter().any(|it| it.contains("term2")));
}

#[test]
fn an_edit_that_makes_classes_equivalent_raises_an_alarm() {
    let mut window = Window::with("Cellist SubClassOf Player");
    window
        .go_to("Player")
        .add("Subclass of", "Cellist")
        .expect("” equivalent");
    window
        .click("Why are they equivalent?")
        .find(Role::ListItem, "Cellist SubClassOf Player");
    window.click("Undo the last edit").expect_no("” equivalent");
}

#[test]
fn an_equivalence_that_is_stated_outright_raises_none_but_what_follows_from_it_does() {
    let mut window = Window::with(
        "Cellist SubClassOf Player\nPlayer SubClassOf Musician\nFiddler SubClassOf Thing\nViolinist SubClassOf Thing",
    );
    window
        .go_to("Fiddler")
        .add("Equivalent to", "Violinist")
        .expect_no("” equivalent");
    window
        .go_to("Cellist")
        .add("Equivalent to", "Musician")
        .expect("“Player”")
        .expect("” equivalent")
        .expect_no("more pair");
}
