//! What the readers had to say about each file.

use egui::Ui;
use otus_document::model::Entity;
use otus_workspace::words::{grouped, sentence, with_names};

use crate::window::context::ViewContext;
use crate::window::context::command::Command;
use crate::window::widgets::axioms::groups::LINES;
use crate::window::widgets::{self, theme};

/// Whether such triples were meant as logical axioms, their heading, and what they mean for the user.
const UNREAD: [(bool, &str, &str); 2] = [
    (
        true,
        "Broken axioms",
        "These triples do not make up an axiom, so inferences may be missing.",
    ),
    (
        false,
        "Unread triples",
        "These belong to no axiom, and would change no inference.",
    ),
];

/// The unread triples and the warnings of each file.
pub fn show(ui: &mut Ui, cx: &ViewContext, more: &mut usize) {
    let shown = LINES + *more;
    let mut show_more = |ui: &mut Ui, count: usize, heading: &str| {
        if count > shown
            && widgets::action(
                ui,
                &format!("Show more of {}", grouped(count)),
                &format!("Show more of {heading}"),
            )
            .clicked()
        {
            *more += shown;
        }
    };
    for ontology in cx.project().ontologies() {
        let (unread, warnings) = (ontology.source().unread(), ontology.source().warnings());
        for (is_logical, title, advice) in UNREAD {
            let unread = unread.iter().filter(|it| it.fault.is_some() == is_logical);
            let unread: Vec<_> = unread.collect();
            if unread.is_empty() {
                continue;
            }
            let heading = format!("{title} in {}", ontology.title());
            widgets::heading(ui, &heading, None);
            widgets::hint(ui, format!("{advice} Saving in an RDF syntax keeps them."));
            for triple in unread.iter().take(shown) {
                let subject = match &triple.subject {
                    otus_document::model::AnnotationValue::IRI(iri) => cx.entity_named(iri),
                    _ => None,
                };
                remark(
                    ui,
                    cx,
                    Some(triple.position.line),
                    &with_names(cx.names(), &triple.to_string()),
                    subject,
                );
            }
            show_more(ui, unread.len(), &heading);
        }
        if !warnings.is_empty() {
            let heading = format!("Warnings from reading {}", ontology.title());
            widgets::heading(ui, &heading, None);
            for warning in warnings.iter().take(shown) {
                remark(
                    ui,
                    cx,
                    warning.position.map(|position| position.line),
                    &sentence(&with_names(cx.names(), &warning.message)),
                    None,
                );
            }
            show_more(ui, warnings.len(), &heading);
        }
    }
}

fn remark(ui: &mut Ui, cx: &ViewContext, line: Option<usize>, text: &str, subject: Option<Entity>) {
    ui.horizontal_wrapped(|ui| {
        ui.add_space(theme::PADDING);
        line.inspect(|line| _ = widgets::hint(ui, format!("Line {line}")));
        ui.add(
            egui::Label::new(&text[..text.floor_char_boundary(600)])
                .wrap()
                .selectable(true),
        );
        if let Some(subject) = subject
            && widgets::action(ui, "Show", &format!("Show {}", cx.name(&subject))).clicked()
        {
            cx.send(Command::Select(subject));
        }
    });
}
