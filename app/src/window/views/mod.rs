//! The views. Each reads a [`ViewContext`](crate::window::context::ViewContext) and sends commands,
//! and none imports another.

mod changes;
mod effects;
mod entity;
mod explain;
mod explanation;
mod graph;
mod history;
mod ontology;
mod problems;
mod query;
mod rules;
pub mod tree;

use crate::window::context::{SideKind, TabKind, View};

/// In the order of the bar. A line here gives a view its tab, its key and its line in the menu.
pub const TABS: &[TabKind] = &[
    ontology::TAB,
    entity::TAB,
    query::TAB,
    rules::TAB,
    graph::TAB,
    problems::TAB,
    explain::TAB,
    changes::TAB,
];

/// The title and the view of the panel at the right.
pub fn side(kind: &SideKind) -> (&'static str, Box<dyn View>) {
    match kind {
        SideKind::Explanation(goal) => (
            "Explanation",
            Box::new(explanation::ExplanationPanel::new(goal.clone())),
        ),
        SideKind::Effects => (
            "What the last edit caused",
            Box::<effects::EffectsPanel>::default(),
        ),
        SideKind::History => ("History", Box::<history::HistoryPanel>::default()),
    }
}
