//! The panel at the left of the Entities tab: one kind of entity as a tree or list.

mod bars;
mod keys;

mod naming;
mod row;
mod rows;

use egui::{Margin, Rect, Role, Sense, Ui, UiBuilder, WidgetInfo};
use otus_document::model::{Entity, EntityKind};
use otus_workspace::outline::Expansion;
use otus_workspace::query::relation_tree::TreeRelation;
use otus_workspace::{Basis, NodeId, Renames, Revision};

use crate::window::context::{View, ViewContext, ViewRequest};
use crate::window::widgets::focus::{self, tree_id};
use crate::window::widgets::{self, Scroller, theme};
use bars::HeaderRequest;
use naming::Naming;
use row::RowGesture;
use rows::{TreeMode, TreeRows};

/// Where the user is in the tree.
#[derive(Default)]
struct TreePosition {
    expansion: Expansion,

    /// The way to the row that the keys act on.
    cursor: Vec<NodeId>,
    /// Where a selection made with Shift starts.
    anchor: Vec<NodeId>,
    scroller: Scroller,
    /// Whether to scroll to the cursor once it has a row.
    reveal: bool,
    /// A row that was clicked open or shut. It must stay under the pointer, although the same
    /// class opens or shuts under its other parents too.
    pinned: Option<(usize, Vec<NodeId>)>,
    /// How many levels are not indented, because every row in view is deeper than that.
    outdent: usize,
    /// The first row in view when `outdent` was last chosen. TreeRows shift sideways only on scrolling.
    outdented_at: usize,
}

impl TreePosition {
    fn expand_to_cursor(&mut self) {
        for index in 1..self.cursor.len() {
            self.expansion.set(self.cursor[index - 1], true);
        }
    }
}

pub struct TreePanel {
    /// The asserted tree stands in while there is no inferred one.
    wants_inferred: bool,
    mode: TreeMode,
    place: TreePosition,
    rows: TreeRows,
    /// The mode and the count of selections that the cursor was last matched to, and when.
    followed: Option<(TreeMode, u64, Basis, Revision)>,
    naming: Option<Naming>,
}

impl TreePanel {
    pub fn new() -> Self {
        let mut place = TreePosition::default();
        for root in EntityKind::ALL
            .map(NodeId::root)
            .into_iter()
            .chain([NodeId::BY_CLASS])
        {
            place.expansion.set(root, true);
        }
        Self {
            wants_inferred: false,
            mode: TreeMode::default(),
            place,
            rows: TreeRows::new(TreeMode::default()),
            followed: None,
            naming: None,
        }
    }

    pub fn shows_inferred(&self) -> bool {
        self.wants_inferred
    }

    pub fn show_inferred(&mut self, inferred: bool) {
        self.wants_inferred = inferred;
    }

    /// The way from the root to the selected row.
    pub fn path(&self) -> &[NodeId] {
        &self.place.cursor
    }

    pub fn expand(&mut self, node: NodeId) {
        self.place.expansion.set(node, true);
    }

    pub fn expand_all(&mut self, cx: &ViewContext, expanded: bool) {
        let kind = cx.selection.kind();
        let kind = if kind == EntityKind::Individual {
            EntityKind::Class
        } else {
            kind
        };
        for (node, entry) in cx.outline().registry.present() {
            if entry.entity.kind == kind && node != NodeId::root(kind) {
                self.place.expansion.set(node, expanded);
            }
        }
        self.place.reveal = true;
    }

    /// What a new child or sibling of the selected row would stand under.
    pub fn parent_for_new(&mut self, cx: &ViewContext, sibling: bool) -> Option<Entity> {
        self.prepare_naming(cx);
        entity_at(
            cx,
            Naming::create(cx, &self.mode, &self.place.cursor, sibling).parents(),
        )
        .cloned()
    }

    /// Opens a row for the name of a new child or sibling of the selected row.
    pub fn start_adding(&mut self, cx: &ViewContext, sibling: bool) {
        self.prepare_naming(cx);
        let naming = Naming::create(cx, &self.mode, &self.place.cursor, sibling);
        naming
            .parents()
            .iter()
            .for_each(|&node| self.place.expansion.set(node, true));
        self.naming = Some(naming);
    }

    /// Opens the selected row's name for typing.
    pub fn start_renaming(&mut self, cx: &ViewContext) {
        self.prepare_naming(cx);
        self.naming = cx
            .selection
            .main()
            .map(|entity| Naming::rename(cx, entity, &self.place.cursor));
    }

    fn prepare_naming(&mut self, cx: &ViewContext) {
        self.mode.filter.clear();
        self.mode.relation = None;
        // A new entity would not show in the inferred tree until it is classified.
        self.wants_inferred &= cx.preferences.as_i_edit;
        self.follow_selection(cx);
        self.place.expand_to_cursor();
    }

    /// Keeps the cursor on a row of the selected entity.
    fn follow_selection(&mut self, cx: &ViewContext) {
        self.mode.kind = cx.selection.kind();
        self.mode.inferred = self.wants_inferred && cx.reasoning().inferred().is_some();
        let rows = self.rows.follow(cx, &self.mode, &mut self.place.expansion);
        let state = (
            self.mode.clone(),
            cx.selection.changes(),
            cx.on_results(),
            rows.related.revision(),
        );
        if self.followed.as_ref() == Some(&state) {
            return;
        }
        let before = self.followed.replace(state.clone());
        let asked = before.is_none_or(|before| before.0 != state.0 || before.1 != state.1);
        let node = cx
            .selection
            .main()
            .and_then(|entity| cx.outline().registry.id(entity));
        let path = node
            .and_then(|node| rows.path_to(cx, node, &self.place.cursor))
            .unwrap_or_default();
        if asked || path != self.place.cursor {
            if cx.selection.all().len() <= 1 {
                self.place.anchor.clone_from(&path);
            }
            self.place.cursor = path;
            self.place.expand_to_cursor();
            self.place.reveal = true;
        }
    }

    fn body(&mut self, ui: &mut Ui, cx: &ViewContext, area: Rect) {
        let tree = ui.interact(area, tree_id(), Sense::click());
        tree.widget_info(|| WidgetInfo::labeled(Role::Tree, true, "Tree"));
        let focused = ui.memory(|memory| memory.has_focus(tree_id()));
        if focused && self.naming.is_none() {
            let rows = self.rows.follow(cx, &self.mode, &mut self.place.expansion);
            keys::handle(
                ui,
                cx,
                rows,
                &mut self.place,
                &mut self.mode.filter,
                Scroller::page(area),
            );
        }
        let rows = self.rows.follow(cx, &self.mode, &mut self.place.expansion);
        let place = &mut self.place;
        let slot = self.naming.as_ref().map(|naming| naming.slot(cx, rows));
        let inserted = slot.filter(|slot| slot.inserted).map(|slot| slot.row);
        if std::mem::take(&mut place.reveal) || self.naming.as_ref().is_some_and(Naming::is_new) {
            let row = slot
                .map(|slot| slot.row)
                .or_else(|| rows.row_of(cx, &place.cursor));
            row.inspect(|&row| place.scroller.reveal(row, area));
        } else if let Some((from, path)) = place.pinned.take()
            && let Some(to) = rows.row_of(cx, &path)
        {
            place.scroller.follow(from, to);
        }

        let total = rows.len() + usize::from(inserted.is_some());
        let range = place.scroller.begin(ui, area, total);
        let first = range.start.saturating_sub(1);
        let paths = rows.paths(cx, first..range.end);
        let shallowest = paths
            .iter()
            .map(|path| path.len() - 1 - rows.hidden)
            .min()
            .unwrap_or(0);
        let spare = shallowest.saturating_sub(1);
        if std::mem::replace(&mut place.outdented_at, first) != first || spare < place.outdent {
            place.outdent = spare;
        }
        let mut gestures = Vec::new();
        for (index, path) in (first..).zip(paths) {
            let shown_at = index + usize::from(inserted.is_some_and(|row| index >= row));
            if slot.is_some_and(|slot| slot.row == shown_at) {
                continue;
            }
            let rect = place.scroller.row_rect(area, shown_at);
            let gesture = row::show(ui, cx, rows, place, &path, rect, focused);
            gestures.extend(gesture.map(|gesture| (gesture, path)));
        }
        if let Some((naming, slot)) = self.naming.as_mut().zip(slot)
            && !naming.show(
                ui,
                cx,
                place.scroller.row_rect(area, slot.row),
                slot.depth.saturating_sub(place.outdent),
            )
        {
            self.naming = None;
        }
        place.scroller.end(ui, area, total);
        if let Some(advice) = self.mode.advice(cx, rows).filter(|_| self.naming.is_none()) {
            let below = area
                .with_min_y(place.scroller.row_rect(area, total).top())
                .shrink(theme::PADDING);
            widgets::hint(&mut ui.new_child(UiBuilder::new().max_rect(below)), advice);
        }
        if tree.clicked() || !gestures.is_empty() {
            focus::give_tree(ui.ctx());
        }
        for (gesture, path) in gestures {
            match gesture {
                RowGesture::Toggle => {
                    let node = path[path.len() - 1];
                    place.expansion.set(node, !place.expansion.contains(node));
                    place.pinned = rows.row_of(cx, &path).map(|row| (row, path));
                    ui.ctx().request_repaint();
                }
                RowGesture::Select(modifiers) => keys::select(cx, rows, place, path, modifiers),
                // The selection is then found under this parent rather than another.
                RowGesture::Drop => place.cursor = path,
            }
        }
    }
}

impl View for TreePanel {
    fn show(&mut self, ui: &mut Ui, cx: &ViewContext) {
        let bare = |margin| egui::Frame::new().inner_margin(margin);
        let header = egui::Panel::top("tree header")
            .frame(bare(Margin::same(6)))
            .show_separator_line(false)
            .show(ui, |ui| {
                let request = bars::header(ui, cx, &mut self.mode, &mut self.wants_inferred);
                bars::relation(ui, cx, &mut self.mode, &self.rows.related);
                request
            });
        match header.inner {
            Some(HeaderRequest::OtherKind) => self.naming = None,
            Some(HeaderRequest::FirstRow) => {
                self.place.cursor.clear();
                focus::give_tree(ui.ctx());
            }
            None => {}
        }
        egui::Panel::bottom("tree footer")
            .frame(bare(Margin::symmetric(6, 3)))
            .show(ui, |ui| bars::footer(ui, cx));
        self.follow_selection(cx);
        let area = ui.available_rect_before_wrap();
        ui.scope_builder(UiBuilder::new().max_rect(area), |ui| {
            ui.shrink_clip_rect(area);
            ui.set_min_size(area.size());
            self.body(ui, cx, area);
        });
    }

    fn hear(&mut self, request: &ViewRequest, _: &ViewContext) {
        if let ViewRequest::TreeBy(property) = request {
            let with_subclasses = self
                .mode
                .relation
                .as_ref()
                .is_some_and(|it| it.with_subclasses);
            self.mode.relation = Some(TreeRelation {
                property: property.clone(),
                with_subclasses,
            });
            self.mode.filter.clear();
        }
    }

    fn follow(&mut self, renames: &Renames) {
        if let Some(relation) = &mut self.mode.relation {
            let mut property = Entity::new(EntityKind::ObjectProperty, relation.property.clone());
            renames.apply_to_entity(&mut property);
            relation.property = property.iri;
        }
        for &(old, new) in renames.nodes() {
            self.place
                .expansion
                .set(new, self.place.expansion.contains(old));
        }
    }
}

/// The entity at the end of `path`, unless that is a hidden root.
fn entity_at<'a>(cx: &'a ViewContext, path: &[NodeId]) -> Option<&'a Entity> {
    Some(cx.outline().registry.entity(*path.last()?)).filter(|entity| !entity.iri.is_empty())
}
