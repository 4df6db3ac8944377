//! A panic cannot be caused from outside, so this test reaches into the window for one.

use std::time::{Duration, Instant};

use egui::{Event, Key, Modifiers};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use crate::window::{App, Setup};

type Window = Harness<'static, Option<App>>;

fn wait_for(window: &mut Window, text: &str) {
    let started = Instant::now();
    while window.query_all_by_label_contains(text).next().is_none() {
        assert!(
            started.elapsed() < Duration::from_secs(60),
            "{text} never shows"
        );
        std::thread::sleep(Duration::from_millis(1));
        window.step();
    }
}

fn press(window: &mut Window, modifiers: Modifiers, key: Key) {
    window.key_press_modifiers(modifiers, key);
    window.run_steps(4);
}

fn add_axiom(window: &mut Window, text: &str) {
    press(window, Modifiers::COMMAND | Modifiers::SHIFT, Key::A);
    window.event(Event::Text(text.to_owned()));
    window.run_steps(2);
    press(window, Modifiers::NONE, Key::Enter);
}

#[test]
fn a_panic_in_the_reasoner_is_told_and_the_edits_and_the_next_run_are_unharmed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("test.ofn");
    std::fs::write(&path, "Ontology(SubClassOf(<urn:x#A> <urn:x#B>))").unwrap();
    let setup = Setup {
        preferences_folder: None,
        journal_folder: None,
        system_dialogs: false,
        program: None,
    };
    let file = path.clone();
    let show = move |ui: &mut egui::Ui, app: &mut Option<App>| {
        app.get_or_insert_with(|| App::new(ui.ctx(), setup.clone(), Some(file.clone())))
            .show(ui);
    };
    let builder = Harness::builder()
        .with_size([1400.0, 900.0])
        .allow_missing_glyphs();
    let mut window = builder.build_ui_state(show, None);
    wait_for(&mut window, "Consistent");
    add_axiom(&mut window, "A SubClassOf not B");
    wait_for(&mut window, "1 unsatisfiable class");

    let open = window.state().as_ref().unwrap().open.as_ref().unwrap();
    let _question = open
        .session
        .reasoning()
        .ask::<()>(|_, _| panic!("on purpose"));
    wait_for(
        &mut window,
        "The reasoner stopped on an internal error: on purpose",
    );

    add_axiom(&mut window, "B SubClassOf A");
    wait_for(&mut window, "2 unsatisfiable classes");
    assert!(window.query_by_label_contains("internal error").is_none());
    press(&mut window, Modifiers::COMMAND, Key::S);
    wait_for(&mut window, "Saved test.ofn");
    let saved = std::fs::read_to_string(path).unwrap();
    assert_eq!(saved.matches("SubClassOf").count(), 3);
}
