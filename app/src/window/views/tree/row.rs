//! One row of the tree: its look, its menu, and dragging it to another parent.

use egui::{
    Color32, CursorIcon, Modifiers, Rect, Response, Role, Sense, Stroke, StrokeKind, TextFormat,
    Ui, WidgetInfo, pos2,
};
use otus_document::model::{Entity, EntityKind};
use otus_workspace::changes::Standing;
use otus_workspace::outline::parent_kind;
use otus_workspace::words::grouped;
use otus_workspace::{NodeId, edits};

use super::rows::TreeRows;
use super::{TreePosition, entity_at};
use crate::window::context::{Action, Command, ViewContext};
use crate::window::widgets::{self, Icon, Pen, palette, theme};

/// The room that stays for a name, however deep its row.
const NAME_ROOM: f32 = 130.0;

/// What the user did to a row.
pub enum RowGesture {
    Toggle,
    Select(Modifiers),
    /// Dropped entities on it.
    Drop,
}

/// The entities being dragged, and the parent that they are dragged from.
struct Dragged {
    entities: Vec<Entity>,
    from: Option<Entity>,
}

/// Where the triangle of a row at `depth` is centred.
pub fn triangle_x(rect: Rect, depth: usize) -> f32 {
    rect.left() + 12.0 + (depth as f32 * theme::INDENT).min((rect.width() - NAME_ROOM).max(0.0))
}

pub fn show(
    ui: &Ui,
    cx: &ViewContext,
    rows: &TreeRows,
    place: &TreePosition,
    path: &[NodeId],
    rect: Rect,
    focused: bool,
) -> Option<RowGesture> {
    let entity = entity_at(cx, path)?;
    let node = path[path.len() - 1];
    let colours = palette(ui);
    let name = cx.name(entity);
    let id = ui.scope_id().with(path);
    let response = ui.interact(rect, id, Sense::CLICK | Sense::DRAG);
    let selected = cx.selection.all().contains(entity);
    response.widget_info(|| WidgetInfo::selected(Role::TreeItem, true, selected, &name));
    if selected {
        ui.painter().rect_filled(rect, 0, colours.selection);
    } else if response.hovered() {
        ui.painter().rect_filled(rect, 0, colours.hover);
    }
    if focused && place.cursor == path {
        ui.painter()
            .rect_filled(rect.with_max_x(rect.left() + 2.0), 0, colours.accent);
    }

    let x = triangle_x(rect, path.len() - 1 - rows.hidden - place.outdent);
    let at = |x| pos2(x, rect.center().y);
    let mut gesture = None;
    if !rows.links(cx).children(node).is_empty() {
        let expanded = place.expansion.contains(node);
        let verb = if expanded { "Collapse" } else { "Expand" };
        let triangle = ui.interact(
            rect.with_min_x(x - 10.0).with_max_x(x + 9.0),
            id.with("triangle"),
            Sense::CLICK,
        );
        triangle.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("{verb} {name}")));
        let colour = [colours.weak, colours.text][usize::from(triangle.hovered())];
        Icon::fold(expanded).paint(ui, at(x), colour);
        if triangle.clicked() || response.double_clicked() && place.cursor == path {
            gesture = Some(RowGesture::Toggle);
        }
    }
    Icon::of(cx, entity).paint(ui, at(x + 17.0), colours.text);
    let (note, note_colour) = marked(ui, cx, &response, entity, note(ui, cx, rows, path));
    let room = rect.right() - theme::PADDING - (x + 28.0);
    let note = Pen::NOTE.tinted(note_colour).line(ui, &note, room * 0.45);
    let name_room = room - note.size().x - if note.is_empty() { 0.0 } else { theme::GAP };
    widgets::paint_note(ui, rect, note);
    let galley = widgets::formatted_line(ui, &name, name_format(ui, cx, entity), name_room);
    if galley.elided {
        response.clone().on_hover_text(&*name);
    }
    widgets::paint_line(ui, rect, x + 28.0, galley);

    if response.clicked() && gesture.is_none() {
        gesture = Some(RowGesture::Select(ui.input(|input| input.modifiers)));
    } else if response.secondary_clicked() && !selected {
        gesture = Some(RowGesture::Select(Modifiers::NONE));
    }
    response.context_menu(|ui| menu(ui, cx, entity.kind));
    if !rows.mode.uses_reasoner() && rows.mode.relation().is_none() {
        gesture = gesture.or(drag_and_drop(ui, cx, &response, path, selected));
    }
    gesture
}

fn name_format(ui: &Ui, cx: &ViewContext, entity: &Entity) -> TextFormat {
    let colours = palette(ui);
    let colour = if cx.is_unsatisfiable(entity) {
        colours.error
    } else if cx.is_imported(entity) {
        colours.weak
    } else {
        colours.text
    };
    widgets::name_format(
        theme::regular(theme::BODY),
        colour,
        cx.is_deprecated(entity),
    )
}

/// `note`, after a word on how `entity` differs from git's last commit.
fn marked(
    ui: &Ui,
    cx: &ViewContext,
    row: &Response,
    entity: &Entity,
    (note, colour): (String, Color32),
) -> (String, Color32) {
    let Some(word) = cx.tracker().standing(&entity.iri).map(Standing::word) else {
        return (note, colour);
    };
    (ui.ctx()).accesskit_node_builder(row.id, |node| node.set_description(word));
    match note.is_empty() {
        true => (word.to_owned(), palette(ui).accent),
        false => (format!("{word} · {note}"), colour),
    }
}

/// What colour alone would not say.
fn note(ui: &Ui, cx: &ViewContext, rows: &TreeRows, path: &[NodeId]) -> (String, Color32) {
    let colours = palette(ui);
    let registry = &cx.outline().registry;
    let &[.., parent, node] = path else {
        return Default::default();
    };
    let entity = registry.entity(node);
    let inferred = cx
        .reasoning()
        .inferred()
        .filter(|_| rows.mode.uses_reasoner());
    let asserted = if rows.mode.kind == EntityKind::Individual {
        &cx.outline().by_class
    } else {
        &cx.outline().tree
    };
    if cx.is_unsatisfiable(entity) {
        let note = match inferred {
            Some(inferred) if entity.is_built_in() => grouped(inferred.tree.children(node).len()),
            None if !entity.is_built_in() => "unsatisfiable".to_owned(),
            _ => String::new(),
        };
        (note, colours.error)
    } else if rows.mode.relation().is_some() {
        (rows.related.tree.describe(cx, node, parent), colours.weak)
    } else if let Some(other) = inferred.and_then(|inferred| inferred.equivalents(node).next()) {
        (
            format!("≡ {}", cx.name(registry.entity(other))),
            colours.inferred_text,
        )
    } else if inferred.is_some()
        && !asserted.has(node, parent)
        && registry[parent].present
        && parent != NodeId::root(entity.kind)
    {
        ("inferred".to_owned(), colours.inferred_text)
    } else if rows.mode.is_filtered() {
        (cx.parent_name(entity), colours.weak)
    } else if entity.kind != rows.mode.kind {
        (grouped(rows.links(cx).children(node).len()), colours.weak)
    } else {
        Default::default()
    }
}

fn menu(ui: &mut Ui, cx: &ViewContext, kind: EntityKind) {
    use Action::*;
    let special: &[Action] = match kind {
        EntityKind::Class => &[
            Explain,
            MakeDefined,
            MakePrimitive,
            MakeSiblingsDisjoint,
            AddCovering,
            AddClosure,
        ],
        EntityKind::Individual => &[MakeDifferent],
        _ => &[],
    };
    widgets::menu_body(ui, 340.0);
    let groups: [&[Action]; 4] = [
        &[AddChild, AddSibling, AddMany],
        &[Rename, ChangeIri, CopyIri],
        special,
        &[Duplicate, Merge, Deprecate, Delete],
    ];
    let groups = groups.map(|group| {
        group
            .iter()
            .filter(|&&it| cx.allows(it))
            .collect::<Vec<_>>()
    });
    for (index, group) in groups.iter().filter(|group| !group.is_empty()).enumerate() {
        if index > 0 {
            ui.separator();
        }
        for &&action in group {
            let entry = action.entry();
            if widgets::menu_item(ui, entry.title, &entry.key_text(ui.ctx()), false) {
                cx.send(action);
            }
        }
    }
}

fn drag_and_drop(
    ui: &Ui,
    cx: &ViewContext,
    response: &Response,
    path: &[NodeId],
    selected: bool,
) -> Option<RowGesture> {
    let entity = entity_at(cx, path)?;
    if response.drag_started() && !entity.is_built_in() {
        let entities = if selected {
            cx.selection.all().to_vec()
        } else {
            vec![entity.clone()]
        };
        let from = entity_at(cx, &path[..path.len() - 1]).cloned();
        response.dnd_set_drag_payload(Dragged { entities, from });
    }
    let dragged = response.dnd_hover_payload::<Dragged>()?;
    // The row's own path is only one of the ways up from it, and a filtered list has none.
    let (outline, node) = (cx.outline(), path[path.len() - 1]);
    let above = outline.tree.ancestors(node);
    let fits = |child: &Entity| {
        let id = outline.registry.id(child);
        id.is_none_or(|child| child != node && !above.contains(&child))
            && parent_kind(child.kind) == Some(entity.kind)
    };
    if !dragged.entities.iter().all(fits) || dragged.from.as_ref() == Some(entity) {
        ui.ctx().set_cursor_icon(CursorIcon::NoDrop);
        return None;
    }
    let keep_parent = ui.input(|input| input.modifiers.command);
    ui.ctx().set_cursor_icon(if keep_parent {
        CursorIcon::Copy
    } else {
        CursorIcon::Grabbing
    });
    ui.painter().rect_stroke(
        response.rect,
        4,
        Stroke::new(1.5, palette(ui).accent),
        StrokeKind::Inside,
    );
    response.dnd_release_payload::<Dragged>()?;
    let from = dragged.from.as_ref().filter(|_| !keep_parent);
    cx.send(edits::reparent(cx, &dragged.entities, from, entity));
    cx.send(Command::SelectInTree(dragged.entities.clone()));
    Some(RowGesture::Drop)
}
