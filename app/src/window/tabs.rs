//! The tabs of an open ontology, the panel beside them, and the state of their views.
//!
//! To add a tab: give it a variant and a line in [`Tab::ALL`], a field in [`Panels`] and an arm in
//! [`Panels::show`], and list it in the View menu of [`super::action::MENUS`].

use egui::{CentralPanel, Frame, Panel, Ui};

use super::entity::EntityPanel;
use super::explain::ExplainTab;
use super::graph::GraphTab;
use super::look::theme::palette;
use super::ontology::OntologyTab;
use super::outline::Catalog;
use super::preferences::Layout;
use super::problems::ProblemsTab;
use super::query::QueryTab;
use super::renames::Renames;
use super::rules::RulesTab;
use super::side::Side;
use super::tree::TreePanel;
use super::view::View;

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Tab {
    Ontology,
    Entities,
    Query,
    Rules,
    Graph,
    Problems,
    Explain,
}

impl Tab {
    pub const ALL: &[(Self, &str)] = &[
        (Self::Ontology, "Ontology"),
        (Self::Entities, "Entities"),
        (Self::Query, "Query"),
        (Self::Rules, "Rules"),
        (Self::Graph, "Graph"),
        (Self::Problems, "Problems"),
        (Self::Explain, "Explain"),
    ];

    /// Whether the tree stands at the tab's left.
    pub fn has_tree(self) -> bool {
        matches!(self, Self::Entities | Self::Graph)
    }
}

pub struct Panels {
    pub tab: Tab,
    pub tree: TreePanel,
    pub entity: EntityPanel,
    pub ontology: OntologyTab,
    pub query: QueryTab,
    pub rules: RulesTab,
    pub graph: GraphTab,
    pub explain: ExplainTab,
    pub problems: ProblemsTab,
    pub side: Option<Side>,
}

impl Panels {
    pub fn new() -> Self {
        Self {
            tab: Tab::Entities,
            tree: TreePanel::new(),
            entity: EntityPanel::default(),
            ontology: OntologyTab::default(),
            query: QueryTab::default(),
            rules: RulesTab::default(),
            graph: GraphTab::default(),
            explain: ExplainTab::default(),
            problems: ProblemsTab::default(),
            side: None,
        }
    }

    /// Keeps what is open or asked about the same entities, although their IRIs have changed.
    pub fn follow(&mut self, renames: &Renames, catalog: &Catalog) {
        self.tree.follow(renames, catalog);
        self.query.follow(renames);
        self.explain.follow(renames);
        if let Some(Side::Explanation(panel)) = &mut self.side {
            panel.follow(renames);
        }
    }

    /// Fills `ui`, and keeps the widths that the user drags the panels to in `layout`.
    pub fn show(&mut self, ui: &mut Ui, view: &View, layout: &mut Layout) {
        let colours = palette(ui);
        let frame = Frame::new().fill(colours.panel);
        let most = ui.available_width()
            * if self.side.is_some() && self.tab.has_tree() {
                0.33
            } else {
                0.5
            };
        if self.tab.has_tree() {
            let panel = Panel::left("tree")
                .frame(frame)
                .default_size(layout.tree_width)
                .size_range(most.min(250.0)..=most);
            layout.tree_width = panel
                .show(ui, |ui| self.tree.show(ui, view))
                .response
                .rect
                .width();
        }
        if let Some(side) = &mut self.side {
            let panel = Panel::right("side")
                .frame(frame)
                .default_size(layout.side_width)
                .size_range(most.min(280.0)..=most);
            layout.side_width = panel
                .show(ui, |ui| side.show(ui, view))
                .response
                .rect
                .width();
        }
        CentralPanel::no_frame()
            .frame(Frame::new().fill(colours.page))
            .show(ui, |ui| match self.tab {
                Tab::Ontology => self.ontology.show(ui, view),
                Tab::Entities => self.entity.show(ui, view, self.tree.path()),
                Tab::Query => self.query.show(ui, view),
                Tab::Rules => self.rules.show(ui, view),
                Tab::Graph => self.graph.show(ui, view),
                Tab::Explain => self.explain.show(ui, view),
                Tab::Problems => self.problems.show(ui, view),
            });
    }
}
