//! Moving and selecting in the tree.

use egui::{Event, EventFilter, Key, Modifiers, Ui};
use otus_document::model::Entity;
use otus_workspace::NodeId;
use rustc_hash::FxHashSet;

use super::rows::TreeRows;
use super::{TreePosition, entity_at};
use crate::window::context::{Action, Command, ViewContext, ViewRequest};
use crate::window::widgets::focus::{self, tree_id};
use crate::window::widgets::{self, take_chord, take_key};

/// The most rows that Shift selects at once.
const LONGEST_RANGE: usize = 20_000;

/// Takes the keys of a tree that has the keyboard. Letters go to the filter.
pub fn handle(
    ui: &Ui,
    cx: &ViewContext,
    rows: &TreeRows,
    place: &mut TreePosition,
    filter: &mut String,
    page: usize,
) {
    let keep = EventFilter {
        horizontal_arrows: true,
        vertical_arrows: true,
        tab: false,
        escape: true,
    };
    let tabbed = ui.input(|input| input.key_pressed(Key::Tab));
    ui.memory_mut(|memory| {
        memory.set_focus_lock_filter(tree_id(), keep);
        // The lock takes a frame to hold, and an arrow must not leave the tree meanwhile.
        if !tabbed {
            memory.move_focus(egui::FocusDirection::None);
        }
    });
    let page = page as isize;
    let steps = [
        (Key::ArrowDown, 1),
        (Key::ArrowUp, -1),
        (Key::PageDown, page),
        (Key::PageUp, -page),
        (Key::Home, isize::MIN),
        (Key::End, isize::MAX),
    ];
    for (key, step) in steps {
        for modifiers in [Modifiers::NONE, Modifiers::SHIFT] {
            while take_chord(ui, modifiers, key) {
                step_by(cx, rows, place, step, modifiers);
            }
        }
    }
    let node = place
        .cursor
        .last()
        .copied()
        .filter(|_| rows.row_of(cx, &place.cursor).is_some());
    let branch = node.filter(|&node| !rows.links(cx).children(node).is_empty());
    if take_key(ui, Key::ArrowRight)
        && let Some(node) = branch
    {
        if place.expansion.contains(node) {
            step_by(cx, rows, place, 1, Modifiers::NONE);
        }
        place.expansion.set(node, true);
        place.reveal = true;
    }
    if take_key(ui, Key::ArrowLeft) && node.is_some() {
        if let Some(node) = branch.filter(|&node| place.expansion.contains(node)) {
            place.expansion.set(node, false);
            place.reveal = true;
        } else if place.cursor.len() > rows.hidden + 1 {
            select(
                cx,
                rows,
                place,
                place.cursor[..place.cursor.len() - 1].to_vec(),
                Modifiers::NONE,
            );
        }
    }
    if take_key(ui, Key::Enter) {
        match node {
            Some(_) => cx.send(Command::Request(ViewRequest::FocusDescription)),
            None => step_by(cx, rows, place, isize::MIN, Modifiers::NONE),
        }
    }
    if take_key(ui, Key::Delete) {
        cx.send(Action::Delete);
    }
    if !filter.is_empty() && take_key(ui, Key::Escape) {
        filter.clear();
    }
    let typed = ui.input(|input| {
        let texts = input.events.iter().filter_map(|event| match event {
            Event::Text(text) => Some(text.as_str()),
            _ => None,
        });
        texts.collect::<String>()
    });
    if !typed.trim().is_empty() {
        let length = typed.chars().count();
        *filter = typed;
        focus::give_field(ui.ctx(), widgets::field_id("Filter"), length..length);
    }
}

fn step_by(
    cx: &ViewContext,
    rows: &TreeRows,
    place: &mut TreePosition,
    step: isize,
    modifiers: Modifiers,
) {
    let row = rows
        .row_of(cx, &place.cursor)
        .map_or(0, |row| row.saturating_add_signed(step));
    let row = row.min(rows.len().saturating_sub(1));
    if let Some(path) = rows.paths(cx, row..row + 1).pop() {
        select(cx, rows, place, path, modifiers);
    }
}

/// Moves the cursor to `path` and selects: from the anchor with Shift, one more or less with Ctrl.
pub fn select(
    cx: &ViewContext,
    rows: &TreeRows,
    place: &mut TreePosition,
    path: Vec<NodeId>,
    modifiers: Modifiers,
) {
    let Some(entity) = entity_at(cx, &path) else {
        return;
    };
    let ends = rows.row_of(cx, &place.anchor).zip(rows.row_of(cx, &path));
    let mut entities: Vec<Entity> = match ends {
        Some((from, to)) if modifiers.shift => {
            let from = from.clamp(to.saturating_sub(LONGEST_RANGE), to + LONGEST_RANGE);
            let between = rows.paths(cx, from.min(to)..from.max(to) + 1);
            let mut seen = FxHashSet::from_iter([entity]);
            let between = between.iter().filter_map(|path| entity_at(cx, path));
            between.filter(|&it| seen.insert(it)).cloned().collect()
        }
        _ if modifiers.command => cx.selection.all().to_vec(),
        _ => Vec::new(),
    };
    entities.retain(|it| it.kind == entity.kind);
    match entities.iter().position(|it| it == entity) {
        Some(position) => _ = entities.remove(position),
        None => entities.push(entity.clone()),
    }
    if !modifiers.shift {
        place.anchor.clone_from(&path);
    }
    place.cursor = path;
    cx.send(Command::SelectInTree(entities));
}
