//! Preferences, and that they last.

use egui::{Key, Role};

use crate::driver::{CTRL, NAMESPACE, Window};

const ONTOLOGY: &str = r#"Cellist SubClassOf plays some Cello
    Cello rdfs:label "violoncello"@en
    Cello rdfs:label "チェロ"@ja"#;

#[test]
fn names_follow_the_chosen_style_and_languages() {
    let mut window = Window::with(ONTOLOGY);
    assert_eq!(window.tree()[1..], ["Cellist", "violoncello"]);
    window
        .chord(CTRL, Key::Comma)
        .click_on(Role::TextInput, "Label languages")
        .overwrite("ja, en");
    assert_eq!(window.tree()[1..], ["Cellist", "チェロ"]);
    assert_eq!(window.tab("Short name").tree()[1..], ["Cellist", "Cello"]);
    assert_eq!(
        window.tab("Prefixed name").tree()[1..],
        [":Cellist", ":Cello"]
    );
}

#[test]
fn new_iris_can_be_numbered() {
    let mut window = Window::with("Class: GO_0000122");
    window
        .chord(CTRL, Key::Comma)
        .tab("Numbered")
        .click_on(Role::TextInput, "Before the number")
        .overwrite("GO_")
        .click("Close");
    window
        .chord(CTRL, Key::E)
        .enter("cell wall")
        .expect(&format!("{NAMESPACE}GO_0000123"));
    assert_eq!(window.selected(), ["cell wall"]);
}

#[test]
fn theme_zoom_and_recent_files_are_kept() {
    let mut window = Window::with(ONTOLOGY);
    window
        .run("dark theme")
        .chord(CTRL, Key::Comma)
        .tab("Dark")
        .click("Zoom in")
        .click("Close");
    let mut window = window.restart(None);
    assert_eq!(
        (window.harness.ctx.theme(), window.harness.ctx.zoom_factor()),
        (egui::Theme::Dark, 1.1)
    );
    window
        .chord(CTRL, Key::Num0)
        .click("test.ofn")
        .expect("violoncello");
}

#[test]
fn axioms_are_read_in_the_chosen_notation_and_typed_in_manchester() {
    let mut window = Window::with("Cellist SubClassOf plays some Cello");
    window
        .go_to("Cello")
        .tab("Usage")
        .chord(CTRL, Key::Comma)
        .tab("First-order logic")
        .expect("∀x");
    assert_eq!(
        window.tab("Description logic").click("Close").rows(),
        ["Cellist ⊑ ∃plays.Cello"]
    );
    window
        .click("Edit Cellist ⊑ ∃plays.Cello")
        .enter(" or Cellist");
    assert_eq!(
        window.logical(),
        ["Cellist SubClassOf Cellist or (plays some Cello)"]
    );
}
