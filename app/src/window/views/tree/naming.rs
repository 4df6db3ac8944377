//! The row in which a name is typed, for a new entity or an old one.

use egui::{Key, Margin, Rect, TextEdit, Ui, pos2};
use otus_document::model::{Entity, EntityKind};
use otus_workspace::outline::parent_kind;
use otus_workspace::words::sentence;
use otus_workspace::{NodeId, edits};

use super::rows::{TreeMode, TreeRows};
use super::{entity_at, row};
use crate::window::context::{Command, TextDraft, ViewContext};
use crate::window::widgets::{self, Arrival, Icon, focus, palette, theme};

enum Named {
    Create {
        kind: EntityKind,
        parent: Option<Entity>,
        sibling: Option<NodeId>,
    },
    Rename(Entity),
}

pub struct Naming {
    purpose: Named,
    /// The way to the parent of a new entity, or to the one being renamed.
    path: Vec<NodeId>,
    text: String,
    error: Option<String>,
    shown: bool,
    arrival: Arrival,
    draft: TextDraft,
}

/// Where the row is.
#[derive(Clone, Copy)]
pub struct NamingSlot {
    pub row: usize,
    pub depth: usize,
    /// Whether it pushes the later rows down rather than replacing one.
    pub inserted: bool,
}

impl Naming {
    pub fn create(cx: &ViewContext, mode: &TreeMode, cursor: &[NodeId], sibling: bool) -> Self {
        let kind = mode.kind;
        let can_be_parent = |path: &[NodeId]| {
            entity_at(cx, path).is_some_and(|it| Some(it.kind) == parent_kind(kind))
        };
        let (path, sibling) = match cursor {
            [above @ .., node] if !above.is_empty() && (sibling || !can_be_parent(cursor)) => {
                (above.to_vec(), Some(*node))
            }
            [] => (vec![mode.root()], None),
            _ => (cursor.to_vec(), None),
        };
        let parent = entity_at(cx, &path).cloned();
        Self {
            purpose: Named::Create {
                kind,
                parent,
                sibling,
            },
            path,
            text: String::new(),
            error: None,
            shown: false,
            arrival: Arrival::default(),
            draft: TextDraft::default(),
        }
    }

    pub fn rename(cx: &ViewContext, entity: &Entity, cursor: &[NodeId]) -> Self {
        let text = cx.names().plain(&entity.iri).to_owned();
        Self {
            purpose: Named::Rename(entity.clone()),
            path: cursor.to_vec(),
            text,
            error: None,
            shown: false,
            arrival: Arrival::default(),
            draft: TextDraft::default(),
        }
    }

    /// The nodes that must be expanded for the row to show.
    pub fn parents(&self) -> &[NodeId] {
        &self.path
    }

    pub fn is_new(&self) -> bool {
        !self.shown
    }

    pub fn slot(&self, cx: &ViewContext, rows: &TreeRows) -> NamingSlot {
        let own = rows.row_of(cx, &self.path);
        let below = self.path.len().saturating_sub(rows.hidden);
        match (&self.purpose, own) {
            (Named::Rename(_), Some(row)) => NamingSlot {
                row,
                depth: below - 1,
                inserted: false,
            },
            (
                Named::Create {
                    sibling: Some(sibling),
                    ..
                },
                _,
            ) => {
                let row = rows.row_of(cx, &[&self.path[..], &[*sibling]].concat());
                NamingSlot {
                    row: row.unwrap_or(0),
                    depth: below,
                    inserted: true,
                }
            }
            _ => NamingSlot {
                row: own.map_or(0, |row| row + 1),
                depth: below,
                inserted: true,
            },
        }
    }

    /// Says whether the row stays open.
    pub fn show(&mut self, ui: &mut Ui, cx: &ViewContext, rect: Rect, depth: usize) -> bool {
        let (Named::Create { kind, .. } | Named::Rename(Entity { kind, .. })) = self.purpose;
        let id = widgets::field_id("Name");
        // The tree has no keys while the row is open, so it must not stay open without the keyboard.
        let is_covered = widgets::is_covered(ui);
        if !is_covered && self.arrival.note(ui.ctx()) {
            let end = self.text.chars().count();
            focus::give_field(ui.ctx(), id, if self.shown { end..end } else { 0..end });
        }
        self.shown = true;
        let x = row::triangle_x(rect, depth);
        Icon::Entity(kind).paint(ui, pos2(x + 17.0, rect.center().y), palette(ui).text);
        let frame = widgets::field_frame(ui, id)
            .inner_margin(Margin::symmetric(3, 2))
            .corner_radius(4);
        let edit = widgets::styled(
            ui,
            TextEdit::singleline(&mut self.text),
            id,
            &format!("New {kind}"),
        )
        .frame(frame);
        let field = ui
            .place(
                rect.with_min_x(x + 25.0)
                    .with_max_x(rect.right() - theme::PADDING),
                edit,
            )
            .accessible_name("Name");
        if field.changed() {
            let typed = Some(self.text.trim()).filter(|text| !text.is_empty());
            self.draft.keep(cx.drafts, "Name", typed);
            self.error = None;
        }
        if let Some(error) = &self.error {
            egui::Popup::from_response(&field)
                .width(rect.width())
                .show(|ui| widgets::error(ui, sentence(error)));
        }
        if is_covered || !field.lost_focus() {
            return true;
        }
        let cancelled = widgets::take_key(ui, Key::Escape);
        let by_key = cancelled || widgets::take_key(ui, Key::Enter);
        if !cancelled && !self.text.trim().is_empty() {
            match self.submit(cx) {
                Ok(()) => {}
                Err(cause) if by_key => {
                    self.error = Some(cause);
                    focus::give(&field.ctx, field.id);
                    return true;
                }
                Err(cause) => cx.send(Command::Notify(sentence(&cause))),
            }
        }
        if by_key {
            focus::give_tree(ui.ctx());
        }
        false
    }

    fn submit(&self, cx: &ViewContext) -> Result<(), String> {
        let name = self.text.trim();
        let (edit, entity) = match &self.purpose {
            Named::Create { kind, parent, .. } => edits::create(cx, *kind, name, parent.as_ref())?,
            Named::Rename(entity) if name == cx.names().plain(&entity.iri) => {
                return Ok(());
            }
            Named::Rename(entity) => otus_document::refactor::rename(cx.project(), entity, name)
                .map_err(|error| error.to_string())?,
        };
        cx.send(Command::Edit {
            edit,
            then: vec![Command::Select(entity)],
        });
        Ok(())
    }
}
