//! The dialog of preferences. Each change holds at once.

use egui::Ui;

use super::settings::{choice, field, setting};
use super::{Dialog, Flow};
use crate::window::context::preferences::{Names, NewIris, Notation, Theme};
use crate::window::context::{Command, Preferences};
use crate::window::shell::context::ShellContext;
use crate::window::widgets::{self, theme};

pub struct PreferencesDialog;

impl Dialog for PreferencesDialog {
    fn title(&self) -> &str {
        "Preferences"
    }

    fn width(&self) -> f32 {
        theme::DIALOG_WIDTH + 60.0
    }

    fn show(&mut self, ui: &mut Ui, shell: &ShellContext, first: bool) -> Flow {
        let mut chosen = shell.preferences.clone();
        super::body(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 8.0;
            text(ui, &mut chosen);
            ui.separator();
            new_iris(ui, &mut chosen.new_iris);
            ui.separator();
            let limits = [
                (None, "What is free"),
                (Some(2048), "2 GB"),
                (Some(4096), "4 GB"),
                (Some(8192), "8 GB"),
                (Some(16384), "16 GB"),
            ];
            choice(ui, "Memory to reason in", &mut chosen.memory_limit, &limits);
            ui.separator();
            appearance(ui, &mut chosen);
        });
        if chosen != *shell.preferences {
            shell.send(Command::Prefer(Box::new(chosen)));
        }
        super::close_button(ui, first)
    }
}

/// Buttons around `shown`; gives -1, 0 or 1.
fn stepper(ui: &mut Ui, name: &str, shown: &str, less: &str, more: &str) -> i8 {
    let mut step = 0;
    setting(ui, name, |ui| {
        step -= i8::from(widgets::button(ui, "−").accessible_name(less).clicked());
        ui.add_sized([48.0, theme::CONTROL], egui::Label::new(shown));
        step += i8::from(widgets::button(ui, "+").accessible_name(more).clicked());
    });
    step
}

fn text(ui: &mut Ui, chosen: &mut Preferences) {
    let names = [
        (Names::Label, "Label"),
        (Names::Short, "Short name"),
        (Names::Prefixed, "Prefixed name"),
    ];
    choice(ui, "Name entities by", &mut chosen.names, &names);
    if chosen.names == Names::Label {
        field(
            ui,
            "Label languages",
            &mut chosen.languages,
            "The most wanted first: nb, en",
        );
    }
    let notations = [
        (Notation::Manchester, "Manchester"),
        (Notation::DescriptionLogic, "Description logic"),
        (Notation::FirstOrder, "First-order logic"),
    ];
    choice(ui, "Show axioms in", &mut chosen.notation, &notations);
}

fn new_iris(ui: &mut Ui, iris: &mut NewIris) {
    choice(
        ui,
        "New IRIs",
        &mut iris.numbered,
        &[(false, "From the name"), (true, "Numbered")],
    );
    field(
        ui,
        "Namespace",
        &mut iris.namespace,
        "That of the active ontology",
    );
    if iris.numbered {
        field(ui, "Before the number", &mut iris.prefix, "GO_");
        let step = stepper(
            ui,
            "Digits",
            &iris.digits.to_string(),
            "Fewer digits",
            "More digits",
        );
        iris.digits = iris.digits.saturating_add_signed(step.into()).clamp(1, 12);
        let example = format!(
            "Such as {}{:02$}, with the name as its label.",
            iris.prefix, 123, iris.digits
        );
        setting(ui, "", |ui| _ = widgets::hint(ui, example));
    } else if iris.namespace.trim().is_empty() {
        let advice = "An ontology that numbers its entities gets the next number.";
        setting(ui, "", |ui| _ = widgets::hint(ui, advice));
    }
}

fn appearance(ui: &mut Ui, chosen: &mut Preferences) {
    let themes = [
        (Theme::System, "As the system"),
        (Theme::Light, "Light"),
        (Theme::Dark, "Dark"),
    ];
    choice(ui, "Theme", &mut chosen.theme, &themes);
    let step = stepper(
        ui,
        "Zoom",
        &format!("{:.0}%", chosen.zoom() * 100.0),
        "Zoom out",
        "Zoom in",
    );
    if step != 0 {
        chosen.set_zoom(chosen.zoom() + 0.1 * f32::from(step));
    }
}
