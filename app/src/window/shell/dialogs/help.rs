//! The list of keys, and what Otus is.

use egui::Ui;

use super::{Dialog, Flow};
use crate::window::context::{MENUS, Question};
use crate::window::shell::action_table;
use crate::window::shell::context::ShellContext;
use crate::window::widgets::{self, Pen, theme};

/// The keys that belong to one place and so are in no menu.
const LOCAL_KEYS: [(&str, &[(&str, &str)]); 4] = [
    (
        "In the menus",
        &[
            ("Open one", "F10, or Alt+F, E, V, R, A, H"),
            ("Move, choose", "Arrows, Enter"),
        ],
    ),
    (
        "In the tree",
        &[
            ("Move, open, close", "Arrows"),
            ("Select several", "Shift or Ctrl"),
            ("Filter", "Any letter"),
            ("Go to the description", "Enter"),
            ("Rename", "F2"),
        ],
    ),
    (
        "On an axiom",
        &[
            ("Edit", "Enter"),
            ("Remove", "Delete"),
            ("Explain an inferred one", "Enter"),
        ],
    ),
    (
        "In an expression",
        &[
            ("Show what may come next", "Ctrl+Space"),
            ("Complete", "Tab"),
            ("Accept", "Enter"),
            ("Give up", "Escape"),
        ],
    ),
];

pub struct Keys;

impl Dialog for Keys {
    fn title(&self) -> &str {
        "Keys"
    }

    fn width(&self) -> f32 {
        theme::PAGE_WIDTH
    }

    fn show(&mut self, ui: &mut Ui, _: &ShellContext, first: bool) -> Flow {
        super::body(ui, |ui| {
            ui.spacing_mut().item_spacing = egui::vec2(28.0, 0.0);
            ui.spacing_mut().interact_size.y = 19.0;
            ui.columns(3, |columns| {
                for (menu, column) in MENUS.iter().zip([0, 0, 1, 1, 2, 2]) {
                    let ui = &mut columns[column];
                    widgets::heading(ui, menu.title, None);
                    for entry in action_table::groups(menu)
                        .flatten()
                        .filter(|entry| entry.shortcut.is_some())
                    {
                        key(
                            ui,
                            entry.title.trim_end_matches('…'),
                            &entry.key_text(ui.ctx()),
                        );
                    }
                }
                for ((place, keys), column) in LOCAL_KEYS.into_iter().zip([1, 2, 0, 2]) {
                    let ui = &mut columns[column];
                    widgets::heading(ui, place, None);
                    keys.iter().for_each(|(title, keys)| key(ui, title, keys));
                }
            });
        });
        super::close_button(ui, first)
    }
}

fn key(ui: &mut Ui, title: &str, keys: &str) {
    egui::Sides::new().shrink_left().truncate().show(
        ui,
        |ui| ui.label(egui::RichText::new(title).size(theme::SMALL)),
        |ui| Pen::NOTE.label(ui, keys),
    );
}

pub fn about() -> Question {
    Question::new(
        concat!("Otus ", env!("CARGO_PKG_VERSION")),
        "An OWL 2 ontology editor with its own reasoner.\n\n\
         Otus is free software under the MIT or Apache 2.0 licence. It links horned-owl, which is \
         under the LGPL 3.0, and is set in Inter, which is under the SIL Open Font License.",
    )
}
