//! The search box and the palette.

use egui::{Key, Role};

use crate::driver::{CTRL, CTRL_SHIFT, Window};

const ONTOLOGY: &str = r#"Class: MU_0000017
    MU_0000017 rdfs:label "string quartet"
    Class: Cello
    AnnotationProperty: hasSynonym
    Cello hasSynonym "violoncello"
    Cello rdfs:comment "Held between the knees."
    Cellist SubClassOf plays some Cello"#;

#[test]
fn search_finds_by_label_synonym_iri_annotation_and_axiom() {
    let mut window = Window::with(ONTOLOGY);
    let cases = [
        ("stqrt", "string quartet"),
        ("violonc", "Cello"),
        ("MU:0000017", "string quartet"),
        ("knees", "Cello"),
        ("plays some cello", "Cellist"),
        ("cello", "Cello"),
    ];
    for (query, found) in cases {
        assert_eq!(window.go_to(query).selected(), [found], "{query}");
    }
    window
        .chord(CTRL, Key::F)
        .write("zzz")
        .expect("Nothing matches")
        .press(Key::Escape)
        .expect_no("Nothing matches");
}

#[test]
fn the_palette_offers_what_can_be_done_now() {
    let mut window = Window::with(ONTOLOGY);
    window.chord(CTRL_SHIFT, Key::P).write("make");
    assert!(
        !window
            .all(Role::ListBoxOption)
            .contains(&"Make defined".to_owned())
    );
    window
        .press(Key::Escape)
        .go_to("Cellist")
        .run("add child")
        .enter("Soloist");
    window
        .expect_axiom("Soloist SubClassOf Cellist")
        .run("undo")
        .expect_no_axiom("Soloist SubClassOf Cellist");
}

#[test]
fn the_menus_do_what_the_keys_do() {
    let mut window = Window::with(ONTOLOGY);
    window
        .go_to("Cello")
        .click("Edit menu")
        .click_on(Role::MenuItem, "Add child")
        .enter("Piccolo");
    window.expect_axiom("Piccolo SubClassOf Cello");
    window
        .click("Help menu")
        .click_on(Role::MenuItem, "Keys")
        .expect("Make siblings disjoint");
}
