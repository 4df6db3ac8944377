//! The middle of the window, where the tabs' views lie on one stack until the user drags one beside
//! another. The bar at the top is the only row of tabs, wherever their views are.

use egui::{Context, Id, Rect, Stroke, Ui, WidgetText};
use egui_tiles::{
    Behavior, Container, EditAction, Linear, LinearDir, ResizeState, SimplificationOptions, TileId,
    Tiles, Tree, UiResponse,
};

use crate::window::context::TabName;
use crate::window::context::preferences::Tile;
use crate::window::views;
use crate::window::widgets::palette;

/// The least width and height that a view can be dragged to.
const SMALLEST: f32 = 160.0;

pub struct Dock {
    tree: Tree<TabName>,
    /// Where it was last shown.
    rect: Rect,
}

impl Dock {
    /// Each tab gets one place, whatever `kept` names or lacks.
    pub fn new(kept: &[Tile]) -> Self {
        let mut tiles = Tiles::default();
        let all = views::TABS.iter().map(|it| Tile::Tab(it.name.0.to_owned()));
        let stack = Tile::Stack(kept.iter().cloned().chain(all).collect());
        let tree = match insert(&mut tiles, &stack) {
            Some(root) => Tree::new(Id::unique("dock"), root, tiles),
            None => Tree::empty(Id::unique("dock")),
        };
        let mut dock = Self {
            tree,
            rect: Rect::NOTHING,
        };
        dock.reveal(TabName::ENTITIES);
        dock
    }

    pub fn shown(&self) -> Vec<TabName> {
        let tiles = self.tree.active_tiles().into_iter();
        tiles
            .filter_map(|it| self.tree.tiles.get_pane(&it).copied())
            .collect()
    }

    pub fn reveal(&mut self, tab: TabName) {
        self.tree
            .make_active(|_, tile| *tile == egui_tiles::Tile::Pane(tab));
    }

    /// Takes over the drag of a tab once that has left the bar, so that a shaky click moves nothing.
    pub fn drag(&self, context: &Context, tab: TabName) {
        if context
            .pointer_interact_pos()
            .is_some_and(|it| self.rect.contains(it))
            && let Some(tile) = self.tree.tiles.find_pane(&tab)
        {
            context.set_dragged_id(tile.egui_id(self.tree.id()));
        }
    }

    /// Fills `ui`, and notes in `kept` how the user rearranges it.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        kept: &mut Vec<Tile>,
        show_view: &mut dyn FnMut(&mut Ui, TabName),
    ) {
        self.rect = ui.available_rect_before_wrap();
        let (shown, dragged) = (self.shown(), self.tree.dragged_id(ui.ctx()));
        let colours = palette(ui);
        let mut painter = Painter {
            show_view,
            is_rearranged: false,
            lines: [colours.border, colours.accent],
        };
        self.tree.ui(&mut painter, ui);
        if painter.is_rearranged {
            // What was on show stays so, unless the dropped view has come to lie on it.
            let dropped = dragged.and_then(|it| self.tree.tiles.get_pane(&it).copied());
            shown
                .into_iter()
                .chain(dropped)
                .for_each(|tab| self.reveal(tab));
            *kept = Vec::from_iter(
                self.tree
                    .root()
                    .and_then(|it| describe(&self.tree.tiles, it)),
            );
            ui.ctx().request_repaint();
        }
    }
}

/// Gives `None` for a tile with no tab that is known and still without a place.
fn insert(tiles: &mut Tiles<TabName>, tile: &Tile) -> Option<TileId> {
    let (direction, parts) = match tile {
        Tile::Tab(name) => {
            let tab = views::TABS.iter().find(|it| it.name.0 == name)?.name;
            return tiles
                .find_pane(&tab)
                .is_none()
                .then(|| tiles.insert_pane(tab));
        }
        Tile::Stack(parts) => {
            let children = Vec::from_iter(parts.iter().filter_map(|it| insert(tiles, it)));
            return (!children.is_empty()).then(|| tiles.insert_tab_tile(children));
        }
        Tile::Row(parts) => (LinearDir::Horizontal, parts),
        Tile::Column(parts) => (LinearDir::Vertical, parts),
    };
    let mut linear = Linear::new(direction, Vec::new());
    for (share, part) in parts {
        if let Some(child) = insert(tiles, part) {
            linear.add_child(child);
            linear.shares.set_share(child, share.clamp(0.1, 10.0));
        }
    }
    (!linear.children.is_empty()).then(|| tiles.insert_container(linear))
}

fn describe(tiles: &Tiles<TabName>, id: TileId) -> Option<Tile> {
    Some(match tiles.get(id)? {
        egui_tiles::Tile::Pane(tab) => Tile::Tab(tab.0.to_owned()),
        egui_tiles::Tile::Container(Container::Linear(linear)) => {
            let part = |&it: &TileId| Some((linear.shares[it], describe(tiles, it)?));
            let parts = linear.children.iter().filter_map(part).collect();
            match linear.dir {
                LinearDir::Horizontal => Tile::Row(parts),
                LinearDir::Vertical => Tile::Column(parts),
            }
        }
        egui_tiles::Tile::Container(stack) => {
            // The first of a stack is the one that shows when it is opened again.
            let mut children = stack.children_vec();
            children.sort_by_key(|&child| stack.active_children(tiles).all(|it| it != child));
            Tile::Stack(
                children
                    .into_iter()
                    .filter_map(|it| describe(tiles, it))
                    .collect(),
            )
        }
    })
}

struct Painter<'a> {
    show_view: &'a mut dyn FnMut(&mut Ui, TabName),
    is_rearranged: bool,
    /// The colours of the line between two views, at rest and in use.
    lines: [egui::Color32; 2],
}

impl Behavior<TabName> for Painter<'_> {
    fn pane_ui(&mut self, ui: &mut Ui, _: TileId, tab: &mut TabName) -> UiResponse {
        ui.shrink_clip_rect(ui.max_rect());
        // A view keeps its scrolling and its folds wherever it is moved.
        let builder = egui::UiBuilder::new().scope_id(Id::unique(("view", tab.0)));
        ui.scope_builder(builder, |ui| (self.show_view)(ui, *tab));
        UiResponse::None
    }

    fn tab_title_for_pane(&mut self, tab: &TabName) -> WidgetText {
        tab.0.into()
    }

    fn is_tab_bar_visible(&self, _: TileId, _: &egui_tiles::Tabs) -> bool {
        false
    }

    fn cycle_tabs_with_keyboard(&self) -> bool {
        false
    }

    fn min_size(&self) -> f32 {
        SMALLEST
    }

    fn simplification_options(&self) -> SimplificationOptions {
        SimplificationOptions {
            flatten_tabs_in_tabs: true,
            ..SimplificationOptions::default()
        }
    }

    fn resize_stroke(&self, _: &egui::Style, state: ResizeState) -> Stroke {
        Stroke::new(1.0, self.lines[usize::from(state != ResizeState::Idle)])
    }

    fn drag_preview_stroke(&self, _: &egui::Visuals) -> Stroke {
        Stroke::new(1.5, self.lines[1])
    }

    fn drag_preview_color(&self, _: &egui::Visuals) -> egui::Color32 {
        self.lines[1].gamma_multiply(0.2)
    }

    fn on_edit(&mut self, action: EditAction) {
        self.is_rearranged |= matches!(action, EditAction::TileDropped | EditAction::TileResized);
    }
}

#[cfg(test)]
mod tests {
    use super::{Dock, TabName, views};

    #[test]
    fn each_tab_has_one_place_whatever_was_kept() {
        let kept = r#"[{"row": [[0, {"tab": "Query"}], [1, {"tab": "Gone"}], [1, {"column": []}],
            [1, {"stack": [{"tab": "Query"}, {"tab": "Entities"}]}]]}]"#;
        let dock = Dock::new(&serde_json::from_str::<Vec<_>>(kept).unwrap());
        assert_eq!(dock.shown(), [TabName("Query"), TabName::ENTITIES]);
        let panes = dock.tree.tiles.tiles().filter(|it| it.is_pane());
        assert_eq!(panes.count(), views::TABS.len());
    }
}
