//! The Query tab: class expressions put to the reasoner, and SPARQL over triples.

mod csv;
mod expression;
mod sparql;
mod table;

use egui::{Frame, Ui};

use super::command::Command;
use super::look::focus::Arrival;
use super::look::{theme, widgets};
use super::renames::Renames;
use super::view::View;
use expression::ExpressionQuery;
use sparql::SparqlQuery;

#[derive(Clone, Copy, Default, PartialEq)]
enum Language {
    #[default]
    Expression,
    Sparql,
}

#[derive(Default)]
pub struct QueryTab {
    language: Language,
    expression: ExpressionQuery,
    sparql: SparqlQuery,
    arrival: Arrival,
}

impl QueryTab {
    pub fn follow(&mut self, renames: &Renames) {
        self.expression.follow(renames);
    }

    pub fn show(&mut self, ui: &mut Ui, view: &View) {
        let has_arrived = self.arrival.note(ui.ctx());
        Frame::new()
            .inner_margin(theme::PAGE_MARGIN)
            .show(ui, |ui| {
                let options = [
                    (Language::Expression, "DL query"),
                    (Language::Sparql, "SPARQL"),
                ];
                let has_switched = ui
                    .horizontal(|ui| widgets::choice(ui, &mut self.language, &options))
                    .inner;
                ui.add_space(theme::GAP);
                match self.language {
                    Language::Expression => {
                        self.expression.show(ui, view, has_arrived || has_switched)
                    }
                    Language::Sparql => self.sparql.show(ui, view, has_arrived || has_switched),
                }
            });
    }
}

/// Starts the reasoner, unless its results are about the ontology as it is, or are about to be.
pub fn bring_up_to_date(view: &View) {
    let reasoning = &view.reasoning;
    if reasoning.running().is_none() && !(reasoning.is_current() && reasoning.is_ready()) {
        view.send(Command::Reason);
    }
}

/// Whether a question may be put. If not because the ontology is inconsistent, says so.
fn can_ask(ui: &mut Ui, view: &View) -> bool {
    view.warn_if_out_of_date(ui);
    view.warn_if_inconsistent(
        ui,
        "The ontology is inconsistent, so everything follows from it.",
    );
    if view.reasoning.is_inconsistent() {
        return false;
    }
    if let Some(gap) = view.gap_in_reasoning() {
        let colours = theme::palette(ui);
        let text = format!("With {gap}, answers may be missing. See the Problems tab.");
        widgets::banner(ui, colours.inferred, colours.inferred_text, &text, None);
    }
    view.reasoning.is_ready()
}

/// Says that work is going on, and whether the user wants it stopped.
fn working(ui: &mut Ui) -> bool {
    ui.horizontal(|ui| {
        widgets::hint(ui, "Working…");
        widgets::action(ui, "Stop", "Stop the query").clicked()
    })
    .inner
}
