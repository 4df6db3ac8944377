//! The active ontology's prefixes.

use egui::Ui;
use otus_document::Edit;

use crate::window::context::{Command, FormKind, ViewContext};
use crate::window::widgets::{self, Icon};

pub fn show(ui: &mut Ui, cx: &ViewContext) {
    if widgets::heading(ui, "Prefixes", Some("Add to Prefixes"))
        .is_some_and(|button| button.clicked())
    {
        cx.send(Command::Fill(FormKind::Prefix(None)));
    }
    let prefixes = cx.project().active().prefixes();
    ui.spacing_mut().item_spacing.y = 0.0;
    for (name, namespace) in prefixes.iter() {
        let buttons = [
            (Icon::Close, format!("Remove the prefix {name}:")),
            (Icon::Pencil, format!("Edit the prefix {name}:")),
        ];
        match widgets::entry(ui, &format!("{name}:"), namespace, "", &buttons) {
            Some(0) => {
                let (mut rest, mut edit) = (prefixes.clone(), Edit::new(&buttons[0].1));
                rest.remove(name);
                edit.set_prefixes(rest);
                cx.send(edit);
            }
            Some(_) => cx.send(Command::Fill(FormKind::Prefix(Some(name.to_owned())))),
            None => {}
        }
    }
}
