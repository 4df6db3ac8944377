//! SPARQL queries and updates over the ontology's triples, with or without the inferred ones.

mod colours;
mod preview;

use std::sync::Arc;

use egui::{Key, Modifiers, ScrollArea, TextEdit, Ui};
use otus_workspace::files::export::Export;
use otus_workspace::query::sparql::{Answer, Facts, Finding, Rows, Runner};
use otus_workspace::words::sentence;

use super::table::Table;
use crate::window::context::{FileCommand, Purpose, ViewContext};
use crate::window::widgets::{self, Pen, focus, palette, theme};
use preview::PreviewPanel;

const FIELD: &str = "SPARQL query";
const STOPPED: &str = "the query was stopped";
const OUT_OF_DATE: &str = "Out of date: run the query again.";
const EXPORT: &str = "Export Turtle…";
const FIRST_QUERY: &str = "SELECT ?class ?parent\nWHERE {\n  ?class rdfs:subClassOf ?parent .\n  FILTER isIRI(?parent)\n}";
const ADVICE: &str = "Queries and updates, over the ontology and its imports as RDF. The ontology's \
    prefixes are known. Ctrl+Enter runs the query; an update is shown before it is applied.";

enum Shown {
    Advice,
    Nothing,
    Rows(Table, Arc<Rows>),
    Truth(bool),
    Change(Box<PreviewPanel>),
    Failure(String),
}

pub struct SparqlQuery {
    text: String,
    facts: Facts,
    runner: Runner,
    shown: Shown,
}

impl Default for SparqlQuery {
    fn default() -> Self {
        Self {
            text: FIRST_QUERY.to_owned(),
            facts: Facts::Asserted,
            runner: Runner::default(),
            shown: Shown::Advice,
        }
    }
}

impl SparqlQuery {
    pub fn show(&mut self, ui: &mut Ui, cx: &ViewContext, focus: bool) {
        // A view beside this one may have its own use for the key.
        let is_typing_elsewhere =
            ui.ctx().text_edit_focused() && !ui.memory(|it| it.has_focus(widgets::field_id(FIELD)));
        let mut submitted = !widgets::is_covered(ui)
            && !is_typing_elsewhere
            && widgets::take_chord(ui, Modifiers::COMMAND, Key::Enter);
        self.editor(ui, focus);
        ui.add_space(theme::GAP);
        ui.horizontal_wrapped(|ui| {
            submitted |= widgets::primary_button(ui, "Run").clicked();
            let options = [
                (Facts::Asserted, "Asserted facts"),
                (Facts::Inferred, "With inferred facts"),
            ];
            submitted |= widgets::choice(ui, &mut self.facts, &options)
                && !matches!(self.shown, Shown::Advice);
        });
        ui.add_space(theme::GAP);
        if submitted {
            self.runner.ask(cx, self.text.clone(), self.facts);
            self.shown = Shown::Nothing;
            if self.facts == Facts::Inferred {
                cx.bring_up_to_date();
            }
            return ui.ctx().request_repaint();
        }
        if self.facts == Facts::Inferred {
            super::can_ask(ui, cx);
        }
        if let Some(outcome) = self.runner.poll(cx) {
            self.shown = outcome.map_or_else(Shown::Failure, |it| Shown::of(cx, it));
        }
        if !self.runner.is_working(cx) {
            self.outcome(ui, cx);
        } else if super::working(ui) {
            self.runner.stop();
            self.shown = Shown::Failure(STOPPED.to_owned());
        }
    }

    fn editor(&mut self, ui: &mut Ui, focus: bool) {
        let id = widgets::field_id(FIELD);
        if focus {
            focus::give(ui.ctx(), id);
        }
        let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
            let mut job = colours::highlight(text.as_str(), palette(ui));
            job.wrap.max_width = width;
            ui.painter().layout_job(job)
        };
        ScrollArea::vertical()
            .id_salt(FIELD)
            .max_height(ui.available_height() * 0.4)
            .show(ui, |ui| {
                let edit = widgets::styled(ui, TextEdit::multiline(&mut self.text), id, "");
                ui.add(edit.desired_rows(6).layouter(&mut layouter))
                    .accessible_name(FIELD);
            });
    }

    fn outcome(&mut self, ui: &mut Ui, cx: &ViewContext) {
        let is_current = self.runner.is_current(cx);
        match &mut self.shown {
            Shown::Advice => drop(widgets::hint(ui, ADVICE)),
            Shown::Nothing => {}
            Shown::Rows(table, rows) => {
                let (remark, actions): (_, &[_]) = match rows.is_cut {
                    _ if !is_current => (OUT_OF_DATE, &[EXPORT]),
                    true => (
                        "There are more; use LIMIT and OFFSET to see them.",
                        &[EXPORT],
                    ),
                    false => ("", &[EXPORT, "Add to the ontology…"]),
                };
                match table.show(ui, cx, remark, if rows.are_triples { actions } else { &[] }) {
                    Some(EXPORT) => cx.send(FileCommand::Pick(Purpose::Export(Export::Triples(
                        rows.clone(),
                    )))),
                    Some(_) => self.runner.add(cx, rows.clone()),
                    None => {}
                }
            }
            Shown::Truth(truth) => {
                let text = if *truth {
                    "Yes: the pattern has a match."
                } else {
                    "No: the pattern has no match."
                };
                Pen::LEAD.label(ui, text);
                if !is_current {
                    widgets::hint(ui, OUT_OF_DATE);
                }
            }
            Shown::Change(panel) => panel.show(ui, cx, is_current),
            Shown::Failure(cause) => drop(widgets::error(ui, sentence(cause))),
        }
    }
}

impl Shown {
    fn of(cx: &ViewContext, finding: Finding) -> Self {
        match finding.answer {
            Answer::Rows(rows) => {
                Self::Rows(Table::new(rows.columns(), finding.cells, None), rows.into())
            }
            Answer::Truth(truth) => Self::Truth(truth),
            Answer::Change(preview) => Self::Change(PreviewPanel::new(cx, preview).into()),
        }
    }
}
