//! The axioms that an update would add and remove, and the button that does so.

use std::sync::Arc;

use egui::{ScrollArea, Ui};
use otus_document::OntologyId;
use otus_document::model::Axiom;
use otus_workspace::Derived;
use otus_workspace::query::sparql::Preview;
use otus_workspace::words::sentence;

use crate::window::context::{Command, ViewContext};
use crate::window::widgets::axioms::{Content, List, Lists, Origin, Row};
use crate::window::widgets::{self, Pen};

pub struct PreviewPanel {
    preview: Preview,
    content: Vec<List>,
    lists: Lists,
    is_made: Derived<bool>,
}

impl PreviewPanel {
    pub fn new(cx: &ViewContext, preview: Preview) -> Self {
        let row = |(ontology, axiom): &(OntologyId, Arc<Axiom>)| {
            let row = Row::new(axiom.clone(), Origin::Absent);
            match *ontology == cx.active() {
                true => row,
                false => row.note(cx.ontology_name(*ontology)),
            }
        };
        let content = [("To remove", &preview.removed), ("To add", &preview.added)]
            .into_iter()
            .filter(|it| !it.1.is_empty())
            .map(|(title, axioms)| {
                List::new(title, Content::Axioms, axioms.iter().map(row).collect())
            })
            .map(|list| list.sorted(cx))
            .collect();
        Self {
            preview,
            content,
            lists: Lists::default(),
            is_made: Derived::default(),
        }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ViewContext, is_current: bool) {
        let preview = &self.preview;
        let is_made = *(self.is_made).derive(cx.on_axioms(), (), || preview.is_made_in(cx));
        let heading = match is_made {
            _ if preview.is_empty() => "This changes no axiom.".to_owned(),
            true => "These changes have been made.".to_owned(),
            false => sentence(&preview.summary()),
        };
        ui.horizontal(|ui| {
            Pen::LEAD.label(ui, heading);
            if !is_current && (!is_made || preview.is_empty()) {
                widgets::hint(ui, super::OUT_OF_DATE);
            } else if !is_made && widgets::button(ui, "Apply").clicked() {
                cx.send(Command::announced(cx, preview.edit(), None));
            }
        });
        if is_made && !preview.is_empty() {
            return;
        }
        let area = ScrollArea::vertical().id_salt("preview").auto_shrink(false);
        area.show(ui, |ui| {
            for note in &preview.notes {
                widgets::warning(ui, &sentence(note), None);
            }
            (self.content.iter()).for_each(|list| self.lists.show(ui, cx, list));
        });
    }
}
