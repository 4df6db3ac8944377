//! The edits made so far, and the axioms that differ from the saved files.

use egui::{Role, Ui};

use crate::window::axioms::{Content, List, Lists, Origin, Row};
use crate::window::command::Command;
use crate::window::look::icons::Icon;
use crate::window::look::widgets::{self, Item};
use crate::window::memo::Memo;
use crate::window::view::View;

#[derive(Default)]
pub struct HistoryPanel {
    shows_changes: bool,
    pub(super) lists: Lists,
    changes: Memo<u64, Vec<List>>,
}

impl HistoryPanel {
    pub fn show(&mut self, ui: &mut Ui, view: &View) {
        ui.horizontal(|ui| {
            widgets::choice(
                ui,
                &mut self.shows_changes,
                &[(false, "Edits"), (true, "Unsaved changes")],
            )
        });
        if !self.shows_changes {
            return edits(ui, view);
        }
        let changes = self.changes.get(view.stamp, || changes(view));
        for list in changes.iter() {
            self.lists.show(ui, view, list);
        }
        if changes.is_empty() {
            widgets::hint(
                ui,
                if view.project.is_modified() {
                    "Only prefixes have changed."
                } else {
                    "Everything is saved."
                },
            );
        }
    }
}

/// The steps, the newest first. Clicking one undoes or redoes up to it.
fn edits(ui: &mut Ui, view: &View) {
    let done = view.project.history().len();
    let steps: Vec<_> = ["As it was opened"]
        .into_iter()
        .chain(view.project.history())
        .chain(view.project.undone())
        .collect();
    widgets::hint(ui, "Click a step to go back or forward to it.");
    ui.spacing_mut().item_spacing.y = 0.0;
    for (step, text) in steps.into_iter().enumerate().rev() {
        let icon = (step == done).then_some(Icon::Collapsed);
        let note = if step > done { "undone" } else { "" };
        if (Item {
            icon,
            text,
            note,
            highlighted: step == done,
        })
        .show(ui, Role::Button)
        .clicked()
        {
            view.send(Command::GoToStep(step));
        }
    }
}

fn changes(view: &View) -> Vec<List> {
    let mut lists = Vec::new();
    for ontology in view.project.modified() {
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
                lists.push(
                    List::new(
                        format!("{verb} {}", ontology.title()),
                        Content::Axioms,
                        rows,
                    )
                    .sorted(view),
                );
            }
        }
    }
    lists
}
