//! The views of an open ontology: the tree, the tabs and the panel beside them.

use std::ops::RangeInclusive;

use egui::{CentralPanel, Frame, Panel, Ui};
use otus_workspace::Renames;

use super::dock::Dock;
use super::side::Side;
use crate::window::context::preferences::Layout;
use crate::window::context::{TabName, View, ViewContext, ViewRequest};
use crate::window::views;
use crate::window::views::tree::TreePanel;
use crate::window::widgets::palette;

pub struct Panels {
    pub tree: TreePanel,
    /// One for each of [`views::TABS`].
    tabs: Vec<Box<dyn View>>,
    pub dock: Dock,
    pub side: Option<Side>,
    /// Of the tree and of the side panel.
    widths: [Width; 2],
}

impl Panels {
    pub fn new(layout: &Layout) -> Self {
        Self {
            tree: TreePanel::new(),
            tabs: views::TABS.iter().map(|it| (it.make)()).collect(),
            dock: Dock::new(&layout.tiles),
            side: None,
            widths: Default::default(),
        }
    }

    fn has_tree(&self) -> bool {
        let shown = self.dock.shown();
        views::TABS
            .iter()
            .any(|it| it.has_tree && shown.contains(&it.name))
    }

    pub fn reveal_tree(&mut self) -> &mut TreePanel {
        if !self.has_tree() {
            self.dock.reveal(TabName::ENTITIES);
        }
        &mut self.tree
    }

    pub fn request(&mut self, request: &ViewRequest, cx: &ViewContext) {
        self.tree.hear(request, cx);
        self.tabs.iter_mut().for_each(|it| it.hear(request, cx));
    }

    /// Keeps what is open or asked about the same entities, although their IRIs have changed.
    pub fn follow(&mut self, renames: &Renames) {
        self.tree.follow(renames);
        let side = self.side.as_mut().map(|it| &mut it.view);
        self.tabs
            .iter_mut()
            .chain(side)
            .for_each(|it| it.follow(renames));
    }

    /// Fills `ui`, and keeps what the user drags in `layout`.
    pub fn show(&mut self, ui: &mut Ui, cx: &ViewContext, layout: &mut Layout) {
        let colours = palette(ui);
        let frame = Frame::new().fill(colours.panel);
        let has_tree = self.has_tree();
        let most = ui.available_width()
            * if self.side.is_some() && has_tree {
                0.33
            } else {
                0.5
            };
        let [tree_width, side_width] = &mut self.widths;
        if has_tree {
            let (panel, range) = (Panel::left("tree").frame(frame), most.min(250.0)..=most);
            let contents = |ui: &mut Ui| self.tree.show(ui, cx);
            tree_width.show(ui, panel, &mut layout.tree_width, range, contents);
        }
        if let Some(side) = &mut self.side {
            let (panel, range) = (Panel::right("side").frame(frame), most.min(280.0)..=most);
            let contents = |ui: &mut Ui| side.show(ui, cx);
            side_width.show(ui, panel, &mut layout.side_width, range, contents);
        }
        let cx = ViewContext {
            path: self.tree.path(),
            ..*cx
        };
        let mut show_view = |ui: &mut Ui, tab| {
            let place = views::TABS.iter().position(|it| it.name == tab);
            place.inspect(|&it| self.tabs[it].show(ui, &cx));
        };
        CentralPanel::no_frame()
            .frame(Frame::new().fill(colours.page))
            .show(ui, |ui| {
                self.dock.show(ui, &mut layout.tiles, &mut show_view)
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
