//! Typing expressions: completion, errors, and names.

use egui::{Key, Modifiers, Role};

use crate::driver::{CTRL, CTRL_SHIFT, Window};

const STRINGS: &str = "Violin SubClassOf Instrument
    Viola SubClassOf Instrument
    Player SubClassOf plays some Instrument
    Individual: vivaldi";

#[test]
fn completion_offers_only_what_may_come_next() {
    let mut window = Window::with(STRINGS);
    window
        .go_to("Player")
        .click("Add to Subclass of")
        .write("pla");
    assert_eq!(window.all(Role::ListBoxOption)[..2], ["Player", "plays"]);
    window.press(Key::ArrowDown).press(Key::Enter).write(" o");
    assert_eq!(window.all(Role::ListBoxOption), ["only"]);
    window.press(Key::Tab).write("vi");
    assert_eq!(window.all(Role::ListBoxOption)[..2], ["Viola", "Violin"]);
    window
        .expect_no("vivaldi")
        .click_on(Role::ListBoxOption, "Violin")
        .press(Key::Enter);
    window.expect_axiom("Player SubClassOf plays only Violin");
}

#[test]
fn control_and_space_lists_what_fits() {
    let mut window = Window::with(STRINGS);
    window
        .go_to("Player")
        .click("Add to Subclass of")
        .write("plays value ")
        .chord(Modifiers::CTRL, Key::Space);
    assert_eq!(window.all(Role::ListBoxOption), ["vivaldi"]);
    window
        .press(Key::Enter)
        .press(Key::Enter)
        .expect_axiom("Player SubClassOf plays value vivaldi");
}

#[test]
fn a_wrong_text_says_what_was_expected_and_changes_nothing() {
    let mut window = Window::with(STRINGS);
    let before = window.axioms();
    window
        .go_to("Player")
        .add("Subclass of", "plays some ")
        .expect("xpected a class");
    assert_eq!(window.axioms(), before);
    window.press(Key::Escape).expect_no("Subclass of editor");
    assert_eq!(window.axioms(), before);
}

#[test]
fn an_unknown_name_can_be_created_on_the_spot() {
    let mut window = Window::with(STRINGS);
    window
        .go_to("Player")
        .click("Add to Subclass of")
        .write("plays some 'Double bass");
    window
        .click_on(Role::ListBoxOption, "Create class “Double bass”")
        .write(" or Harp ");
    window.click("Create class “Harp”").press(Key::Enter);
    window
        .expect_axiom("Class: Harp")
        .expect_axiom("Player SubClassOf Harp or (plays some 'Double bass')");
}

#[test]
fn labels_with_blanks_apostrophes_and_commas_can_be_typed() {
    let mut window = Window::with(
        r#"Class: Song
           Class: C1
           C1 rdfs:label "children's choir, mixed""#,
    );
    window
        .go_to("Song")
        .click("Add to Disjoint with")
        .write("'child")
        .press(Key::Enter)
        .press(Key::Enter);
    assert_eq!(
        window.logical(),
        ["'children's choir, mixed' DisjointWith Song"]
    );
}

#[test]
fn two_entities_with_one_label_are_told_apart() {
    let mut window = Window::with(
        r#"Class: Tune
           Class: Fish
           Class: Voice
           Fish rdfs:label "bass"
           Voice rdfs:label "bass""#,
    );
    assert_eq!(
        window.tree(),
        ["owl:Thing", "bass (Fish)", "bass (Voice)", "Tune"]
    );
    window.go_to("Tune").add("Subclass of", "bass ");
    assert_eq!(window.logical(), [""; 0]);
    window
        .overwrite("bas")
        .click_on(Role::ListBoxOption, "bass (Voice)")
        .press(Key::Enter);
    assert_eq!(window.logical(), ["Tune SubClassOf 'bass (Voice)'"]);
}

#[test]
fn a_row_is_edited_and_removed_by_keys_and_each_step_undone() {
    let mut window = Window::with("Violin SubClassOf Instrument\nClass: Box");
    window.go_to("Violin").press(Key::Enter);
    while !window.find(Role::ListItem, "Instrument").is_focused() {
        window.press(Key::Tab);
    }
    window.press(Key::Enter).enter(" and Box");
    assert_eq!(window.logical(), ["Violin SubClassOf Box and Instrument"]);
    window.press(Key::Tab).press(Key::Delete);
    assert_eq!(window.logical(), [""; 0]);
    window.chord(CTRL, Key::Z).chord(CTRL, Key::Z);
    assert_eq!(window.logical(), ["Violin SubClassOf Instrument"]);
    window.chord(CTRL_SHIFT, Key::Z);
    assert_eq!(window.logical(), ["Violin SubClassOf Box and Instrument"]);
}

#[test]
fn the_history_goes_back_to_any_step_and_lists_unsaved_changes() {
    let mut window = Window::with("Violin SubClassOf Instrument");
    window
        .go_to("Violin")
        .click("Remove Instrument")
        .chord(CTRL, Key::E)
        .enter("Fiddle");
    window
        .chord(CTRL_SHIFT, Key::H)
        .tab("Unsaved changes")
        .expect("Removed from test.ofn");
    window.find(Role::ListItem, "Fiddle SubClassOf Violin");
    window.tab("Edits").click("As it was opened");
    assert_eq!(window.logical(), ["Violin SubClassOf Instrument"]);
    window.click("Add Fiddle");
    assert_eq!(window.logical(), ["Fiddle SubClassOf Violin"]);
}

#[test]
fn closing_asks_about_a_half_typed_row() {
    let mut window = Window::with("Trio SubClassOf Ensemble");
    window
        .go_to("Trio")
        .click("Add to Subclass of")
        .write("not Ensemble ");
    window
        .chord(CTRL, Key::Num4)
        .chord(CTRL, Key::W)
        .expect("Subclass of: not Ensemble");
    window.press(Key::Enter);
    assert!(window.is_open());
    window.chord(CTRL, Key::W).click("Give it up");
    assert!(!window.is_open());
}

#[test]
fn a_half_typed_row_waits_while_another_is_written() {
    let mut window = Window::with("Trio SubClassOf Ensemble\nDuo SubClassOf Ensemble");
    window
        .go_to("Trio")
        .click("Add to Subclass of")
        .write("not Duo ");
    window
        .add("Disjoint with", "Duo")
        .click("Unfinished: not Duo")
        .press(Key::Enter);
    window
        .expect_axiom("Trio SubClassOf not Duo")
        .expect_axiom("Duo DisjointWith Trio");
    window.chord(CTRL, Key::W).expect("Save your edits?");
}

#[test]
fn annotations_are_annotated_to_any_depth() {
    let file = br#"Prefix(rdfs:=<http://www.w3.org/2000/01/rdf-schema#>) Ontology(<urn:test> Annotation(rdfs:comment "first"))"#;
    let mut window = Window::with_files(&[("test.ofn", file)]);
    window
        .chord(CTRL, Key::Num1)
        .click("Annotate first")
        .enter("second");
    window.click("Annotate rdfs:comment  second").enter("third");
    window
        .click("Edit rdfs:comment  third")
        .overwrite("last")
        .press(Key::Enter);
    let saved = window.chord(CTRL, Key::S).read("test.ofn");
    assert!(saved.contains(r#"Annotation(Annotation(Annotation(rdfs:comment "last") rdfs:comment "second") rdfs:comment "first")"#), "{saved}");
    window
        .click("Remove rdfs:comment  last")
        .expect_no("rdfs:comment  last")
        .expect("rdfs:comment  second");
}

#[test]
fn an_intersection_of_one_operand_shows_it_once() {
    let mut window = Window::with("Trio SubClassOf member some (Pianist and Pianist)");
    assert_eq!(window.go_to("Trio").rows(), ["member some Pianist"]);
}

#[test]
fn undo_in_an_editor_never_brings_back_the_text_of_another_row() {
    let mut window = Window::with("Trio SubClassOf Ensemble\nTrio SubClassOf Small");
    let before = window.axioms();
    window
        .go_to("Trio")
        .click("Edit Ensemble")
        .press(Key::Escape);
    window
        .click("Edit Small")
        .chord(CTRL, Key::Z)
        .press(Key::Enter);
    assert_eq!(window.axioms(), before);
}

#[test]
fn an_editor_outlives_the_undoing_of_its_row() {
    let mut window = Window::with("Class: Cello\nClass: Bowed\nClass: Wooden");
    window.go_to("Cello").add("Subclass of", "Bowed ");
    window.click("Edit Bowed").overwrite("Wooden ").run("Undo");
    window
        .click("Accept")
        .expect_axiom("Cello SubClassOf Wooden");
}
