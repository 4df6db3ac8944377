//! Axioms listed under what is wrong with them.

use egui::Ui;
use otus_reasoner::profile::Violation;
use otus_workspace::words::{counted, sentence, with_names};

use super::{Content, List, Lists, Row};
use crate::window::context::ViewContext;
use crate::window::widgets;

/// How many groups, or other lines of one kind, are listed at first.
pub const LINES: usize = 30;

/// Axioms under a heading, with a sentence on what is wrong with them.
pub struct Group {
    pub list: List,
    pub advice: String,
}

impl Group {
    pub fn new(
        cx: &ViewContext,
        title: impl Into<String>,
        advice: impl Into<String>,
        axioms: &[Shared],
    ) -> Self {
        let rows = axioms.iter().map(|axiom| Row::of(cx, axiom)).collect();
        Self {
            list: List::new(title, Content::Axioms, rows),
            advice: advice.into(),
        }
    }

    /// One group for each cause among `violations`; the axioms that are to blame follow each, set in.
    pub fn by_cause<'a>(
        cx: &ViewContext,
        heading: &str,
        faults: impl Iterator<Item = Fault<'a>>,
    ) -> Vec<Self> {
        /// An ontology far outside a profile breaks it in many thousands of places.
        const MOST_FAULTS: usize = 2000;
        let mut groups: Vec<Self> = Vec::new();
        for (cause, axiom, because) in faults.take(MOST_FAULTS) {
            let advice = sentence(&with_names(cx.names(), &cause));
            let index = groups
                .iter()
                .position(|group| group.advice == advice)
                .unwrap_or_else(|| {
                    groups.push(Self::new(
                        cx,
                        format!("{heading} {}", groups.len() + 1),
                        advice,
                        &[],
                    ));
                    groups.len() - 1
                });
            let rows = &mut groups[index].list.rows;
            rows.push(Row::of(cx, axiom));
            for reason in because {
                let mut row = Row::of(cx, reason).note("because");
                row.depth = 1;
                rows.push(row);
            }
        }
        groups
    }

    /// Shows the first groups, each with its advice.
    pub fn show_all(groups: &[Self], ui: &mut Ui, cx: &ViewContext, lists: &mut Lists) {
        for group in groups.iter().take(LINES) {
            widgets::hint(ui, &group.advice);
            lists.show_rows(ui, cx, &group.list);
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
