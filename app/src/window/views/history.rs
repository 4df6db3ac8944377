//! The edits made so far, and the axioms that differ from the saved files.

use egui::{Role, Ui};
use otus_workspace::Derived;

use crate::window::context::{Command, View, ViewContext};
use crate::window::widgets::axioms::{Content, List, Lists, Origin, Row};
use crate::window::widgets::{self, Icon, Item};

#[derive(Default)]
pub struct HistoryPanel {
    shows_changes: bool,
    lists: Lists,
    changes: Derived<Vec<List>>,
}

impl View for HistoryPanel {
    fn show(&mut self, ui: &mut Ui, cx: &ViewContext) {
        widgets::tabs(
            ui,
            &mut self.shows_changes,
            &[(false, "Edits"), (true, "Unsaved changes")],
        );
        if !self.shows_changes {
            return edits(ui, cx);
        }
        let changes = self.changes.derive(cx.on_axioms(), (), || changes(cx));
        for list in changes.iter() {
            self.lists.show(ui, cx, list);
        }
        if changes.is_empty() {
            widgets::hint(
                ui,
                if cx.project().is_modified() {
                    "Only prefixes have changed."
                } else {
                    "Everything is saved."
                },
            );
        }
    }

    fn typed(&self) -> Vec<String> {
        self.lists.typed().map(str::to_owned).collect()
    }
}

/// The steps, the newest first. Clicking one undoes or redoes up to it.
fn edits(ui: &mut Ui, cx: &ViewContext) {
    let done = cx.project().history().len();
    let steps: Vec<_> = ["As it was opened"]
        .into_iter()
        .chain(cx.project().history())
        .chain(cx.project().undone())
        .collect();
    widgets::hint(ui, "Click a step to go back or forward to it.");
    ui.spacing_mut().item_spacing.y = 0.0;
    for (step, text) in steps.into_iter().enumerate().rev() {
        let icon = (step == done).then_some(Icon::Collapsed);
        let note = if step > done { "undone" } else { "" };
        let item = Item::new(icon, text, note, step == done);
        if item.show(ui, Role::Button).clicked() {
            cx.send(Command::GoToStep(step));
        }
    }
}

fn changes(cx: &ViewContext) -> Vec<List> {
    let mut lists = Vec::new();
    for ontology in cx.project().modified() {
        let (added, removed) = ontology.unsaved_changes();
        for (verb, axioms, origin) in [
            ("Added to", added, Origin::Asserted(ontology.id())),
            ("Removed from", removed, Origin::Absent),
        ] {
            let rows: Vec<_> = axioms
                .into_iter()
                .map(|axiom| Row::new(axiom, origin))
                .collect();
            if !rows.is_empty() {
                let title = format!("{verb} {}", ontology.title());
                lists.push(List::new(title, Content::Axioms, rows).sorted(cx));
            }
        }
    }
    lists
}
