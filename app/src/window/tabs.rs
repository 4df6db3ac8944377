//! The tabs of an open ontology, the panel beside them, and the state of their views.
//!
//! To add a tab: give it a variant and a line in [`Tab::ALL`], a field in [`Panels`] and an arm in
//! [`Panels::show`], and list it in the View menu of [`super::action::MENUS`].

use std::ops::RangeInclusive;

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
    /// Of the tree and of the side panel.
    widths: [Width; 2],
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
            widths: Default::default(),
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
        let [tree_width, side_width] = &mut self.widths;
        if self.tab.has_tree() {
            let (panel, range) = (Panel::left("tree").frame(frame), most.min(250.0)..=most);
            let contents = |ui: &mut Ui| self.tree.show(ui, view);
            tree_width.show(ui, panel, &mut layout.tree_width, range, contents);
        }
        if let Some(side) = &mut self.side {
            let (panel, range) = (Panel::right("side").frame(frame), most.min(280.0)..=most);
            let contents = |ui: &mut Ui| side.show(ui, view);
            side_width.show(ui, panel, &mut layout.side_width, range, contents);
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

/// The width that a panel had when it was last shown.
#[derive(Default)]
struct Width(f32);

impl Width {
    /// Shows `panel` as near to the `wanted` width as `range` allows. Only the user changes what is
    /// wanted, so a panel that was squeezed grows back.
    fn show(
        &mut self,
        ui: &mut Ui,
        panel: Panel,
        wanted: &mut f32,
        range: RangeInclusive<f32>,
        contents: impl FnOnce(&mut Ui),
    ) {
        let fitted = wanted.min(*range.end()).max(*range.start());
        let differs = |width: f32| (width - fitted).abs() >= 1.0;
        let is_refitted = differs(self.0);
        let range = if is_refitted { fitted..=fitted } else { range };
        self.0 = panel
            .size_range(range)
            .show(ui, contents)
            .response
            .rect
            .width();
        if !is_refitted && differs(self.0) {
            *wanted = self.0;
        }
    }
}
