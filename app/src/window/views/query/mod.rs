//! The Query tab: class expressions put to the reasoner, and SPARQL over triples.

mod expression;
mod sparql;
mod table;

use egui::{Frame, Ui};
use otus_workspace::Renames;

use crate::window::context::{TabKind, TabName, View, ViewContext};
use crate::window::widgets::{self, Arrival, banners, theme};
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

pub const TAB: TabKind = TabKind::of::<QueryTab>(TabName("Query"), "Query tab");

impl View for QueryTab {
    fn show(&mut self, ui: &mut Ui, cx: &ViewContext) {
        let has_arrived = self.arrival.note(ui.ctx());
        Frame::new()
            .inner_margin(theme::PAGE_MARGIN)
            .show(ui, |ui| {
                let options = [
                    (Language::Expression, "DL query"),
                    (Language::Sparql, "SPARQL"),
                ];
                let has_switched = widgets::tabs(ui, &mut self.language, &options);
                ui.add_space(theme::GAP);
                match self.language {
                    Language::Expression => {
                        self.expression.show(ui, cx, has_arrived || has_switched)
                    }
                    Language::Sparql => self.sparql.show(ui, cx, has_arrived || has_switched),
                }
            });
    }

    fn follow(&mut self, renames: &Renames) {
        self.expression.follow(renames);
    }
}

/// Whether a question may be put. If not because the ontology is inconsistent, says so.
fn can_ask(ui: &mut Ui, cx: &ViewContext) -> bool {
    banners::out_of_date(ui, cx);
    banners::inconsistent(
        ui,
        cx,
        "The ontology is inconsistent, so everything follows from it.",
    );
    if cx.reasoning().is_inconsistent() {
        return false;
    }
    if let Some(gap) = cx.gap_in_reasoning() {
        let text = format!("With {gap}, answers may be missing. See the Problems tab.");
        widgets::warning(ui, &text, None);
    }
    cx.reasoning().is_ready()
}

/// Says that work is going on, and whether the user wants it stopped.
fn working(ui: &mut Ui) -> bool {
    ui.horizontal(|ui| {
        widgets::hint(ui, "Working…");
        widgets::action(ui, "Stop", "Stop the query").clicked()
    })
    .inner
}
