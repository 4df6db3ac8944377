//! Shows lists, and keeps what the user is doing in them.
//!
//! One editor is open at a time. One that has been typed in is set aside, not dropped, when another
//! opens.

use std::sync::Arc;

use egui::{Id, Ui};
use otus_document::model::Annotation;
use otus_workspace::edits;
use otus_workspace::edits::terms::{as_source, sources_of};
use otus_workspace::words::{counted, grouped, shortened};
use rustc_hash::FxHashMap;

use super::editing::Editing;
use super::row::{self, RowRequest};
use super::{Content, List, PAGE, Row, groups};
use crate::window::context::ViewContext;
use crate::window::widgets::{self, Pen, focus, theme};

/// More annotations on one axiom than this are folded away.
const MOST_NOTES: usize = 2;

/// The state of the lists of one panel: the one editor that is open, and how far each is unrolled.
#[derive(Default)]
pub struct Lists {
    editing: Option<Editing>,
    set_aside: Vec<Editing>,
    unrolled: FxHashMap<Id, usize>,
    /// The list whose button is to get the keyboard.
    focus: Option<Id>,
    focus_first: bool,
}

impl Lists {
    /// Gives the keyboard to the next list that is shown.
    pub fn focus_first(&mut self) {
        self.focus_first = true;
    }

    fn id(ui: &Ui, list: &List) -> Id {
        let owner = match &list.content {
            Content::Section(_, entity) | Content::Annotations(Some(entity)) => Some(entity),
            _ => None,
        };
        Id::unique(("list", ui.layer_id(), &list.title, owner))
    }

    pub fn is_editing(&self) -> bool {
        self.editing.is_some()
    }

    /// What has been typed in its editors and not accepted.
    pub fn typed(&self) -> impl Iterator<Item = &str> {
        self.editing
            .iter()
            .chain(&self.set_aside)
            .filter(|it| !it.is_done())
            .filter_map(Editing::typed)
    }

    /// Opens `editing`, or else the editor that was set aside at its place.
    fn open(&mut self, editing: Editing) {
        self.set_editor_aside();
        if !self.resume(editing.place) {
            self.editing = Some(editing);
        }
    }

    fn set_editor_aside(&mut self) {
        self.set_aside
            .extend(self.editing.take().filter(|it| it.typed().is_some()));
    }

    /// Says whether an editor had been set aside at `place`.
    fn resume(&mut self, place: Id) -> bool {
        let found = self.set_aside.iter().position(|it| it.place == place);
        self.editing = found.map(|index| self.set_aside.remove(index));
        self.editing.as_mut().map(Editing::focus).is_some()
    }

    /// Shows a list under its heading.
    pub fn show(&mut self, ui: &mut Ui, cx: &ViewContext, list: &List) {
        let id = Self::id(ui, list);
        let name = list.can_add.then(|| format!("Add to {}", list.title));
        if let Some(button) = ui
            .scope_builder(egui::UiBuilder::new().scope_id(id), |ui| {
                widgets::heading(ui, &list.title, name.as_deref())
            })
            .inner
        {
            if std::mem::take(&mut self.focus_first)
                || self.focus.take_if(|wanted| *wanted == id).is_some()
            {
                focus::give(&button.ctx, button.id);
            }
            if button.gained_focus() {
                button.scroll_to_me(None);
            }
            if button.clicked() {
                self.open(Editing::adding(cx, id, list));
            }
        }
        self.show_rows(ui, cx, list);
    }

    /// Shows a list's rows alone.
    pub fn show_rows(&mut self, ui: &mut Ui, cx: &ViewContext, list: &List) {
        let id = Self::id(ui, list);
        self.editing.take_if(|it| it.is_done());
        self.set_aside.retain(|it| !it.is_done());
        for editing in self.editing.iter_mut().chain(&mut self.set_aside) {
            editing.outlive_row(cx, id);
        }
        let shown = self
            .unrolled
            .get(&id)
            .copied()
            .unwrap_or_else(|| list.first_page())
            .min(list.rows.len());
        ui.scope_builder(egui::UiBuilder::new().scope_id(id.with("rows")), |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            for row in &list.rows[..shown] {
                self.row(ui, cx, id, list, row);
            }
            if shown < list.rows.len() {
                let rest = format!("{} more", grouped(list.rows.len() - shown));
                if more_button(ui, &rest, &format!("Show more of {}", list.title), 0.0) {
                    self.unrolled.insert(id, 2 * shown + PAGE);
                }
            }
            self.editor(ui, cx, id, id);
        });
    }

    fn row(&mut self, ui: &mut Ui, cx: &ViewContext, list_id: Id, list: &List, row: &Row) {
        let id = list_id.with((
            Arc::as_ptr(&row.axiom) as usize,
            &row.about,
            row.origin.ontology(),
        ));
        if !self.editor(ui, cx, id, list_id) {
            let is_folded = !self.unrolled.contains_key(&id.with("text"));
            let (text, is_whole) = list.content.text(cx, row, is_folded);
            match row::show(ui, cx, id, &list.content, row, text) {
                Some(RowRequest::Edit) => self.open(Editing::changing(cx, id, &list.content, row)),
                Some(RowRequest::Annotate) => {
                    self.open(Editing::annotating(cx, id.with("new"), row, &[], None))
                }
                Some(RowRequest::Remove) => {
                    cx.send(row.change(
                        cx,
                        edits::replace(cx, row.located(cx), Vec::new()),
                        Vec::new(),
                    ));
                    self.focus = Some(list_id);
                }
                None => {}
            }
            if !is_whole && more_button(ui, "The rest", "Show the rest of the text", 0.0) {
                self.unrolled.insert(id.with("text"), 0);
            }
        }
        if !row.fixes.is_empty() {
            ui.horizontal_wrapped(|ui| {
                ui.add_space(theme::INDENT);
                groups::offer(ui, cx, &row.fixes);
            });
        }
        // An annotation has its sources on its own line.
        let has_sources = list.content.annotation(&row.axiom.component).is_some();
        let notes = row.annotations().len()
            - if has_sources {
                sources_of(cx, &row.axiom).count()
            } else {
                0
            };
        let is_folded = notes > MOST_NOTES && !self.unrolled.contains_key(&id);
        if is_folded
            && more_button(
                ui,
                &counted(notes, "annotation"),
                "Show the annotations",
                theme::INDENT,
            )
        {
            self.unrolled.insert(id, notes);
        }
        if is_folded {
            self.editor(ui, cx, id.with("new"), list_id);
        } else {
            self.annotations(ui, cx, [id, list_id], row, &[], has_sources);
        }
    }

    /// Shows the annotations on the last of `way`, or else on the axiom of `row`. That has the `id`.
    fn annotations(
        &mut self,
        ui: &mut Ui,
        cx: &ViewContext,
        [id, list_id]: [Id; 2],
        row: &Row,
        way: &[Annotation],
        without_sources: bool,
    ) {
        let all = way.last().map_or(row.annotations(), |last| &last.ann);
        let is_listed = |it: &(usize, &Annotation)| {
            !(without_sources && row.axiom.ann.contains(it.1) && as_source(cx, it.1).is_some())
        };
        for (index, annotation) in all.iter().enumerate().filter(is_listed) {
            let id = id.with(("annotation", index));
            let onward = [way, std::slice::from_ref(annotation)].concat();
            if !self.editor(ui, cx, id, list_id) {
                match row::show_annotation(ui, cx, id, row, &onward) {
                    Some(RowRequest::Remove) => {
                        let edit =
                            edits::annotate(cx, row.located(cx), way, Some(annotation), None);
                        cx.send(row.change(cx, edit, Vec::new()));
                    }
                    Some(RowRequest::Edit) => {
                        self.open(Editing::annotating(cx, id, row, way, Some(annotation)))
                    }
                    Some(RowRequest::Annotate) => {
                        self.open(Editing::annotating(cx, id.with("new"), row, &onward, None))
                    }
                    None => {}
                }
            }
            self.annotations(ui, cx, [id, list_id], row, &onward, false);
        }
        self.editor(ui, cx, id.with("new"), list_id);
    }

    /// Shows the editor that was set aside at `place`, if there is one, as a line that reopens it.
    fn reminder(&mut self, ui: &mut Ui, place: Id) {
        let waiting = self.set_aside.iter().find(|it| it.place == place);
        let Some(typed) = waiting.and_then(Editing::typed) else {
            return;
        };
        let text = format!("Unfinished: {}", shortened(typed, 60));
        if more_button(ui, &text, &text, 0.0) {
            self.set_editor_aside();
            self.resume(place);
        }
    }

    /// Shows the open editor if its place is `id`, and says whether it is.
    fn editor(&mut self, ui: &mut Ui, cx: &ViewContext, id: Id, list_id: Id) -> bool {
        self.reminder(ui, id);
        let Some(editing) = self.editing.as_mut().filter(|editing| editing.place == id) else {
            return false;
        };
        if !editing.show(ui, cx, list_id) {
            self.editing = None;
            // What was just added must not be among the rows that are folded away.
            self.unrolled.entry(list_id).or_insert(PAGE);
            self.focus = Some(list_id);
            ui.ctx().request_repaint();
        }
        true
    }
}

/// A button, set in by `indent`, that unfolds `what`.
fn more_button(ui: &mut Ui, what: &str, name: &str, indent: f32) -> bool {
    let line = ui.horizontal(|ui| {
        ui.add_space(indent + theme::PADDING / 2.0);
        let colour = theme::palette(ui).accent;
        widgets::text_button(ui, &format!("{what}…"), name, Pen::SMALL.tinted(colour)).clicked()
    });
    line.inner
}
