//! An entity's whole Manchester frame, edited as one text.

use egui::{Id, Ui};
use otus_document::manchester::Grammar;
use otus_document::model::Entity;
use otus_document::{OntologyId, refactor};
use otus_workspace::Revision;

use crate::window::context::{Action, TextDraft, ViewContext, take_pressed};
use crate::window::widgets::{self, ExpressionBox, InputState, focus, theme};

struct Frame {
    /// The entity, and the ontology whose axioms about it these are.
    subject: (Entity, OntologyId),
    /// The revision that `original` was written at.
    revision: Revision,
    original: String,
    field: ExpressionBox,
    /// Whether it has been typed in. Until then, undo and redo in it are the ontology's.
    is_touched: bool,
    draft: TextDraft,
}

impl Frame {
    fn is_changed(&self) -> bool {
        self.field.text != self.original
    }
}

/// The frame on show, and those that the user has changed and left without applying.
#[derive(Default)]
pub struct FrameText {
    frames: Vec<Frame>,
}

impl FrameText {
    pub fn show(&mut self, ui: &mut Ui, cx: &ViewContext, entity: &Entity) {
        let subject = (entity.clone(), cx.active());
        self.frames.retain(|frame| {
            frame.is_changed() || frame.subject == subject && frame.revision == cx.revision()
        });
        let index = self
            .frames
            .iter()
            .position(|frame| frame.subject == subject)
            .unwrap_or_else(|| {
                let original = String::from(refactor::frame_text(cx.project(), entity));
                let field = ExpressionBox::new("Frame", Grammar::Frames, &original)
                    .lines(12)
                    .at(Id::unique(&subject));
                self.frames.push(Frame {
                    subject: subject.clone(),
                    revision: cx.revision(),
                    original,
                    field,
                    is_touched: false,
                    draft: TextDraft::default(),
                });
                self.frames.len() - 1
            });
        let frame = &mut self.frames[index];
        ui.add_space(theme::GAP);
        let (mut apply, mut revert) = (false, false);
        ui.horizontal(|ui| {
            ui.add_enabled_ui(frame.is_changed(), |ui| {
                apply = widgets::primary_button(ui, "Apply")
                    .on_hover_text("Ctrl+Enter")
                    .clicked();
                revert = widgets::button(ui, "Revert").clicked();
            });
            widgets::hint(
                ui,
                format!(
                    "What {} says about this {}.",
                    cx.ontology_name(cx.active()),
                    entity.kind
                ),
            );
        });
        ui.add_space(theme::GAP);
        frame.is_touched |= frame.is_changed();
        if !frame.is_touched && frame.field.has_focus(ui) {
            for action in take_pressed(
                ui.ctx(),
                [Action::Undo, Action::Redo].map(Action::entry).into_iter(),
            ) {
                cx.send(action);
            }
        }
        match frame.field.show(ui, cx) {
            InputState::Submitted => apply = true,
            InputState::Cancelled => focus::give_tree(ui.ctx()),
            InputState::Typing => {}
        }
        let typed = frame.is_changed().then_some(frame.field.text.as_str());
        frame.draft.keep(cx.drafts, "Text", typed);
        if apply && frame.is_changed() && frame.field.insist(cx) {
            let edit =
                refactor::change_frame(cx.project(), entity, &frame.original, &frame.field.text)
                    .map_err(|error| error.to_string());
            revert = edit.is_ok();
            cx.send_or_notify(edit);
        }
        if revert {
            self.frames.remove(index);
            ui.ctx().request_repaint();
        }
    }
}
