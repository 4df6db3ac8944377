//! The active ontology's imports.

use egui::Ui;
use horned_owl::model::Import;
use otus_document::Edit;
use otus_document::model::Component;
use otus_workspace::session::axioms_in;
use otus_workspace::words::counted;

use crate::window::context::{Command, FormKind, ViewContext};
use crate::window::widgets::imports::remedies;
use crate::window::widgets::{self, Icon};

pub fn show(ui: &mut Ui, cx: &ViewContext) {
    if widgets::heading(ui, "Imports", Some("Add to Imports"))
        .is_some_and(|button| button.clicked())
    {
        cx.send(Command::Fill(FormKind::Import));
    }
    let missing = cx.project().missing_imports();
    for axiom in cx.project().active().header() {
        let Component::Import(Import(iri)) = &axiom.component else {
            continue;
        };
        let read = cx
            .project()
            .imported_as(cx.project().active().id(), iri)
            .map(|id| cx.project().ontology(id));
        let note = read
            .map(|it| format!("{} · {}", it.title(), counted(axioms_in(it), "axiom")))
            .unwrap_or_default();
        let buttons = [(Icon::Close, format!("Remove the import {iri}"))];
        if widgets::entry(ui, "", iri, &note, &buttons).is_some() {
            let mut edit = Edit::new(format!("Remove the import {iri}"));
            edit.remove(axiom);
            cx.send(edit);
        }
        missing
            .iter()
            .filter(|import| import.iri == *iri)
            .for_each(|import| remedies(ui, cx, import));
    }
}
