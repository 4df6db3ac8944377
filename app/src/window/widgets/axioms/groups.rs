//! Axioms listed under what is wrong with them, and the buttons that mend it.

use std::sync::Arc;

use egui::Ui;
use indexmap::IndexMap;
use otus_document::model::Axiom;
use otus_workspace::problems::Fix;
use otus_workspace::words::{counted, sentence};

use super::{Content, List, Lists, Row};
use crate::window::context::ViewContext;
use crate::window::widgets;

/// How many groups, or other lines of one kind, are listed at first.
pub const LINES: usize = 30;
/// How many faults get a row. A large ontology can have hundreds of thousands of one kind.
pub const MOST_FAULTS: usize = 2000;

/// Axioms under a sentence on what is wrong with them.
pub struct Group {
    list: List,
    advice: String,
}

impl Group {
    /// One group for each cause among `faults`. A fault is a cause, the row of the axiom that it is
    /// about, and the other axioms that make it so, which follow that row, set in.
    pub fn by_cause<'a>(
        cx: &ViewContext,
        heading: &str,
        faults: impl Iterator<Item = (String, Row, &'a [Arc<Axiom>])>,
    ) -> Vec<Self> {
        let mut causes = IndexMap::<_, Vec<_>>::new();
        for (cause, row, because) in faults.take(MOST_FAULTS) {
            let rows = causes.entry(cause).or_default();
            rows.push(row);
            rows.extend(because.iter().map(|reason| Row {
                depth: 1,
                ..Row::of(cx, reason).note("because")
            }));
        }
        let group = |((cause, rows), number): ((String, _), usize)| Self {
            list: List::new(format!("{heading} {number}"), Content::Axioms, rows),
            advice: sentence(&cause),
        };
        causes.into_iter().zip(1..).map(group).collect()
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

/// Shows a button for each of `fixes`.
pub fn offer(ui: &mut Ui, cx: &ViewContext, fixes: &[Fix]) {
    for fix in fixes {
        let title = fix.title(cx);
        if widgets::action(ui, &title, &title).clicked() {
            cx.send_or_notify(Fix::edit(cx, title, [fix]));
        }
    }
}
