//! Axioms listed under what is wrong with them.

use egui::Ui;
use otus_reasoner::profile::Violation;

use super::LINES;
use crate::window::axioms::{Content, List, Lists, Row};
use crate::window::look::widgets::{self, counted};
use crate::window::view::View;

/// Axioms under a heading, with a sentence on what is wrong with them.
pub struct Group {
    pub(super) list: List,
    pub(super) advice: String,
}

impl Group {
    pub(super) fn new(
        view: &View,
        title: impl Into<String>,
        advice: impl Into<String>,
        axioms: &[Shared],
    ) -> Self {
        let rows = axioms.iter().map(|axiom| Row::of(view, axiom)).collect();
        Self {
            list: List::new(title, Content::Axioms, rows),
            advice: advice.into(),
        }
    }

    /// One group for each cause among `violations`; the axioms that are to blame follow each, set in.
    pub fn by_cause<'a>(
        view: &View,
        heading: &str,
        faults: impl Iterator<Item = Fault<'a>>,
    ) -> Vec<Self> {
        /// An ontology far outside a profile breaks it in many thousands of places.
        const MOST_FAULTS: usize = 2000;
        let mut groups: Vec<Self> = Vec::new();
        for (cause, axiom, because) in faults.take(MOST_FAULTS) {
            let advice = widgets::sentence(&with_names(view, &cause));
            let index = groups
                .iter()
                .position(|group| group.advice == advice)
                .unwrap_or_else(|| {
                    groups.push(Self::new(
                        view,
                        format!("{heading} {}", groups.len() + 1),
                        advice,
                        &[],
                    ));
                    groups.len() - 1
                });
            let rows = &mut groups[index].list.rows;
            rows.push(Row::of(view, axiom));
            for reason in because {
                let mut row = Row::of(view, reason).note("because");
                row.depth = 1;
                rows.push(row);
            }
        }
        groups
    }

    /// Shows the first groups, each with its advice.
    pub fn show_all(groups: &[Self], ui: &mut Ui, view: &View, lists: &mut Lists) {
        for group in groups.iter().take(LINES) {
            widgets::hint(ui, &group.advice);
            lists.show_rows(ui, view, &group.list);
        }
        if groups.len() > LINES {
            widgets::hint(
                ui,
                format!("And {} more.", counted(groups.len() - LINES, "cause")),
            );
        }
    }
}

type Shared = std::sync::Arc<otus_document::model::Axiom>;

/// A cause, the axiom that it is about, and the others that make it so.
pub type Fault<'a> = (String, &'a Shared, &'a [Shared]);

pub fn fault(violation: &Violation) -> Fault<'_> {
    (
        violation.cause.to_string(),
        &violation.axiom,
        &violation.because,
    )
}

/// `message` with each `<IRI>` that names an entity replaced by its name.
pub fn with_names(view: &View, message: &str) -> String {
    let names = view.project.names();
    let mut pieces = message.split('<');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece
            .split_once('>')
            .filter(|(iri, _)| names.kinds_of(iri).iter().next().is_some())
        {
            Some((iri, rest)) => text += &format!("“{}”{rest}", names.display(iri)),
            None => text += &format!("<{piece}"),
        }
    }
    text
}
