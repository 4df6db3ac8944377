//! The menu bar, by keys alone.

use egui::{Event, Key, Modifiers, Role};

use crate::driver::Window;

#[test]
#[cfg(not(target_os = "macos"))]
fn alt_opens_a_menu_and_letters_and_arrows_choose_in_it() {
    let mut window = Window::with("Trio SubClassOf Ensemble\nDuo SubClassOf Ensemble");
    window.go_to("Trio");
    window.harness.input_mut().events.extend([
        Event::Key {
            key: Key::A,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers: Modifiers::ALT,
        },
        Event::Text("a".to_owned()),
    ]);
    window.settle().find(Role::MenuItem, "Make defined");
    // From "Merge into" past "Make defined" and "Make primitive".
    window
        .write("m")
        .write("m")
        .write("m")
        .press(Key::ArrowDown)
        .press(Key::Enter);
    window.expect_axiom("Duo DisjointWith Trio");
    assert!(window.all(Role::MenuItem).is_empty());
    assert_eq!(window.selected(), ["Trio"]);
}

#[test]
fn leaving_a_menu_leaves_a_half_typed_row_alone() {
    let mut window = Window::with("Trio SubClassOf Ensemble\nDuo SubClassOf Ensemble");
    window
        .go_to("Trio")
        .click("Add to Subclass of")
        .write("not Duo");
    window.press(Key::F10).press(Key::ArrowRight);
    window.find(Role::MenuItem, "Add child");
    window
        .press(Key::Escape)
        .press(Key::Enter)
        .expect_axiom("Trio SubClassOf not Duo");
}
