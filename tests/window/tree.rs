//! The trees: moving, selecting, adding, renaming, deleting and dragging.

use egui::{Key, Modifiers, Role};

use crate::driver::{CTRL, CTRL_ALT, NAMESPACE, Window};

const INSTRUMENTS: &str = "Bowed SubClassOf Instrument
    Cello SubClassOf Bowed
    Violin SubClassOf Bowed
    Wind SubClassOf Instrument
    Class: Person";

fn expanded(lines: &str) -> Window {
    let mut window = Window::with(lines);
    window.chord(CTRL, Key::CloseBracket);
    window
}

#[test]
fn arrows_move_open_and_close() {
    let mut window = Window::with(INSTRUMENTS);
    for key in [
        Key::ArrowDown,
        Key::ArrowDown,
        Key::ArrowRight,
        Key::ArrowRight,
        Key::ArrowRight,
        Key::ArrowDown,
    ] {
        window.press(key);
    }
    assert_eq!(window.selected(), ["Cello"]);
    window.press(Key::ArrowLeft).press(Key::ArrowLeft);
    assert_eq!(
        window.tree(),
        ["owl:Thing", "Instrument", "Bowed", "Wind", "Person"]
    );
    assert_eq!(window.press(Key::End).selected(), ["Person"]);
}

#[test]
fn typing_filters_and_choosing_a_match_keeps_it_selected() {
    let mut window = Window::with(INSTRUMENTS);
    window.write("i").write("n");
    assert_eq!(window.tree(), ["Instrument", "Violin", "Wind"]);
    window
        .press(Key::ArrowDown)
        .press(Key::ArrowDown)
        .press(Key::Escape);
    assert_eq!(window.selected(), ["Violin"]);
    assert!(window.tree().contains(&"Cello".to_owned()));
}

#[test]
fn a_class_stands_under_each_parent_and_a_cycle_is_shown() {
    let window = expanded(
        "Harp SubClassOf Plucked\nHarp SubClassOf Large\nHen SubClassOf Egg\nEgg SubClassOf Hen",
    );
    let count = |name: &str| window.tree().iter().filter(|row| *row == name).count();
    assert_eq!(count("Harp"), 2);
    assert_eq!(count("Hen") + count("Egg"), 3);
}

#[test]
fn several_are_selected_and_deleted_in_one_step() {
    let mut window = expanded(INSTRUMENTS);
    let before = window.axioms();
    window
        .click_on(Role::TreeItem, "Cello")
        .chord(Modifiers::SHIFT, Key::ArrowDown);
    window.find(Role::TreeItem, "Person").click_modifiers(CTRL);
    assert_eq!(window.settle().selected(), ["Cello", "Violin", "Person"]);
    window.press(Key::Delete);
    assert_eq!(window.tree(), ["owl:Thing", "Instrument", "Bowed", "Wind"]);
    assert_eq!(window.chord(CTRL, Key::Z).axioms(), before);
}

#[test]
fn deleting_a_parent_asks_about_its_children() {
    let mut window = expanded(INSTRUMENTS);
    window
        .click_on(Role::TreeItem, "Bowed")
        .press(Key::Delete)
        .click("Keep them");
    assert_eq!(
        window.logical(),
        [
            "Cello SubClassOf Instrument",
            "Violin SubClassOf Instrument",
            "Wind SubClassOf Instrument"
        ]
    );
    window
        .chord(CTRL, Key::Z)
        .click_on(Role::TreeItem, "Bowed")
        .press(Key::Delete)
        .click("Delete them too");
    assert_eq!(window.logical(), ["Wind SubClassOf Instrument"]);
}

fn drag(window: &mut Window, from: &str, to: &str) {
    let [from, to] = [from, to].map(|name| window.find(Role::TreeItem, name).rect().center());
    window.harness.hover_at(from);
    window.harness.drag_at(from);
    window.harness.hover_at(from.lerp(to, 0.5));
    window.harness.hover_at(to);
    window.harness.drop_at(to);
    window.settle();
}

#[test]
fn dragging_gives_a_new_parent_but_never_a_cycle() {
    let mut window = expanded(INSTRUMENTS);
    drag(&mut window, "Violin", "Wind");
    window
        .expect_axiom("Violin SubClassOf Wind")
        .expect_no_axiom("Violin SubClassOf Bowed");
    let before = window.axioms();
    drag(&mut window, "Instrument", "Cello");
    assert_eq!(window.axioms(), before);
}

#[test]
fn renaming_changes_the_label_if_there_is_one_and_else_the_iri() {
    let mut window = expanded("Cello SubClassOf Bowed\nBowed rdfs:label \"Bowed thing\"@en");
    window
        .click_on(Role::TreeItem, "Cello")
        .press(Key::F2)
        .enter("Violoncello");
    window.expect(&format!("{NAMESPACE}Violoncello"));
    window
        .click_on(Role::TreeItem, "Bowed thing")
        .chord(CTRL, Key::U)
        .enter("Bowed instrument");
    window
        .expect(&format!("{NAMESPACE}Bowed"))
        .expect_axiom("'Bowed instrument' rdfs:label \"Bowed instrument\"@en");
    assert_eq!(
        window.logical(),
        ["Violoncello SubClassOf 'Bowed instrument'"]
    );
}

#[test]
fn a_name_that_is_taken_is_refused() {
    let mut window = expanded(INSTRUMENTS);
    let before = window.axioms();
    window.chord(CTRL, Key::E).enter("Cello").expect("already");
    assert_eq!(window.press(Key::Escape).axioms(), before);
}

#[test]
fn the_context_menu_acts_on_its_row() {
    let mut window = expanded(INSTRUMENTS);
    window.find(Role::TreeItem, "Wind").click_secondary();
    window
        .settle()
        .click_on(Role::MenuItem, "Add child")
        .enter("Flute")
        .expect_axiom("Flute SubClassOf Wind");
}

#[test]
fn back_and_forward_retrace_the_selection() {
    let mut window = Window::with("Cellist SubClassOf plays some Cello");
    window.go_to("Cellist").click_on(Role::Link, "plays");
    assert_eq!(window.selected(), ["plays"]);
    assert_eq!(
        window.chord(Modifiers::ALT, Key::ArrowLeft).selected(),
        ["Cellist"]
    );
    assert_eq!(window.click("Go forward").selected(), ["plays"]);
}

#[test]
fn indented_text_makes_many_classes() {
    let mut window = Window::with("Class: Wind");
    window.go_to("Wind").chord(CTRL_ALT, Key::E);
    window
        .write("Brass")
        .press(Key::Enter)
        .press(Key::Tab)
        .write("Horn")
        .press(Key::Enter)
        .write("Reed")
        .click("Add");
    assert_eq!(
        window.logical(),
        [
            "Brass SubClassOf Wind",
            "Horn SubClassOf Brass",
            "Reed SubClassOf Wind"
        ]
    );
}

#[test]
fn individuals_are_grouped_by_asserted_or_inferred_class() {
    let mut window = Window::with("ingrid Type Person\nplays Domain Musician\ntomas plays cello");
    window
        .tab("Individuals")
        .tab("By class")
        .chord(CTRL, Key::CloseBracket);
    assert_eq!(
        window.tree(),
        ["owl:Thing", "cello", "tomas", "Person", "ingrid"]
    );
    window
        .click_on(Role::TreeItem, "ingrid")
        .chord(CTRL, Key::E)
        .enter("maren")
        .expect_axiom("maren Type Person");
    assert_eq!(window.tab("Inferred").tree()[..2], ["Musician", "tomas"]);
}

#[test]
fn deprecated_classes_stand_after_their_siblings() {
    let mut window = Window::with("Class: Alto\nClass: Bass");
    window
        .go_to("Alto")
        .chord(CTRL_ALT, Key::D)
        .press(Key::Enter);
    assert_eq!(window.tree(), ["owl:Thing", "Bass", "Alto"]);
}

#[test]
fn branches_that_are_added_at_once_are_open() {
    let mut window = Window::with("Class: Food");
    window
        .go_to("Food")
        .chord(CTRL_ALT, Key::E)
        .write("Cheese\n\tSoft\n\t\tBrie")
        .click("Add");
    assert_eq!(
        window.tree(),
        ["owl:Thing", "Food", "Cheese", "Soft", "Brie"]
    );
}

#[test]
fn dragging_makes_no_cycle_through_a_second_parent() {
    let mut window = expanded("Piano SubClassOf Keyboard\nPiano SubClassOf Struck");
    let before = window.axioms();
    // The last row of Piano stands under Struck.
    drag(&mut window, "Keyboard", "Piano");
    assert_eq!(window.axioms(), before);
}

#[test]
fn a_name_that_is_left_by_a_click_says_why_it_was_refused() {
    let mut window = expanded(INSTRUMENTS);
    window.chord(CTRL, Key::E).write("Cello");
    window.click_on(Role::TextInput, "Filter").expect("already");
}

#[test]
fn a_half_typed_name_has_the_keyboard_again_after_another_tab() {
    let mut window = expanded(INSTRUMENTS);
    window.chord(CTRL, Key::E).write("Har");
    window.chord(CTRL, Key::Num6).chord(CTRL, Key::Num2);
    window.enter("p").expect_axiom("Class: Harp");
}

#[test]
fn a_dragged_class_is_shown_under_the_parent_that_it_was_dropped_on() {
    let mut window = expanded("Piano SubClassOf Keyboard\nPiano SubClassOf Struck\nClass: Wooden");
    window.chord(CTRL, Key::OpenBracket).click("Expand Struck");
    drag(&mut window, "Piano", "Wooden");
    assert_eq!(
        window.tree()[1..],
        ["Keyboard", "Struck", "Wooden", "Piano"]
    );
}

#[test]
fn the_tree_grows_back_after_the_window_was_narrow() {
    let mut window = expanded(INSTRUMENTS);
    let width = |window: &Window| window.find(Role::Tree, "Tree").rect().width();
    let before = width(&window);
    window.harness.set_size([520.0, 600.0].into());
    assert!(width(window.settle()) < before);
    window.harness.set_size([1400.0, 900.0].into());
    assert_eq!(width(window.settle()), before);
}
