//! The trait that every view stands behind, and how views are named.

use std::sync::Arc;

use egui::Ui;
use otus_document::model::{Axiom, Component, Iri};
use otus_workspace::Renames;

use super::ViewContext;

pub trait View {
    fn show(&mut self, ui: &mut Ui, cx: &ViewContext);

    /// Keeps what is open or asked about the same entities, although their IRIs have changed.
    fn follow(&mut self, _renames: &Renames) {}

    /// Every tab hears every request, and acts on those that are meant for it.
    fn hear(&mut self, _request: &ViewRequest, _cx: &ViewContext) {}

    /// What has been typed in it and not accepted, and would be lost if it closed.
    fn typed(&self) -> Vec<String> {
        Vec::new()
    }
}

/// The name on a tab, by which the preferences know it too.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct TabName(pub &'static str);

/// The tabs that other views lead to.
impl TabName {
    pub const ONTOLOGY: Self = Self("Ontology");
    pub const ENTITIES: Self = Self("Entities");
    pub const RULES: Self = Self("Rules");
    pub const PROBLEMS: Self = Self("Problems");
    pub const EXPLAIN: Self = Self("Explain");
}

/// What the shell knows of a view that has a tab.
pub struct TabKind {
    pub name: TabName,
    /// Its line in the View menu.
    pub title: &'static str,
    /// Whether the tree stands at its left.
    pub has_tree: bool,
    /// The number on the tab, if it is not 0.
    pub count: fn(&ViewContext) -> usize,
    /// Whether the tab is on offer for this ontology.
    pub applies: fn(&ViewContext) -> bool,
    pub make: fn() -> Box<dyn View>,
}

impl TabKind {
    pub const fn of<V: View + Default + 'static>(name: TabName, title: &'static str) -> Self {
        Self {
            name,
            title,
            has_tree: false,
            count: |_| 0,
            applies: |_| true,
            make: || Box::new(V::default()),
        }
    }
}

/// What the panel at the right shows.
#[derive(PartialEq)]
pub enum SideKind {
    /// Why this axiom follows.
    Explanation(Component),
    Effects,
    History,
}

/// What one view asks of another.
pub enum ViewRequest {
    FocusDescription,
    /// The class tree by this object property.
    TreeBy(Iri),
    WhyNot(Component),
    /// With the justification to run it on, if one was picked.
    Tableau(Component, Option<Vec<Arc<Axiom>>>),
}
