//! An entity's whole Manchester frame, edited as one text.

use egui::Ui;
use otus_document::manchester::Grammar;
use otus_document::model::Entity;

use crate::window::editor::{ExpressionBox, Outcome};
use crate::window::look::theme;
use crate::window::look::widgets;
use crate::window::view::View;
use otus_document::refactor;

struct Draft {
    entity: Entity,
    /// The [stamp](crate::window::session::Session::stamp) that `original` was written at.
    stamp: u64,
    original: String,
    field: ExpressionBox,
}

impl Draft {
    fn is_changed(&self) -> bool {
        self.field.text != self.original
    }
}

/// The frame on show, and those that the user has changed and left without applying.
#[derive(Default)]
pub struct FrameText {
    drafts: Vec<Draft>,
}

impl FrameText {
    /// An entity whose frame has changes that are not applied.
    pub fn unapplied(&self) -> Option<&Entity> {
        self.drafts
            .iter()
            .find(|draft| draft.is_changed())
            .map(|draft| &draft.entity)
    }

    pub fn show(&mut self, ui: &mut Ui, view: &View, entity: &Entity) {
        self.drafts.retain(|draft| {
            draft.is_changed() || draft.entity == *entity && draft.stamp == view.stamp
        });
        let index = self
            .drafts
            .iter()
            .position(|draft| draft.entity == *entity)
            .unwrap_or_else(|| {
                let original = String::from(refactor::frame_text(&view.project, entity));
                let field = ExpressionBox::new("Frame", Grammar::Frames, &original).lines(12);
                self.drafts.push(Draft {
                    entity: entity.clone(),
                    stamp: view.stamp,
                    original,
                    field,
                });
                self.drafts.len() - 1
            });
        let draft = &mut self.drafts[index];
        ui.add_space(theme::GAP);
        let (mut apply, mut revert) = (false, false);
        ui.horizontal(|ui| {
            ui.add_enabled_ui(draft.is_changed(), |ui| {
                apply = widgets::primary_button(ui, "Apply")
                    .on_hover_text("Ctrl+Enter")
                    .clicked();
                revert = widgets::button(ui, "Revert").clicked();
            });
            widgets::hint(
                ui,
                format!(
                    "What {} says about this {}.",
                    view.ontology_name(view.active()),
                    entity.kind
                ),
            );
        });
        ui.add_space(theme::GAP);
        match draft.field.show(ui, view) {
            Outcome::Submitted => apply = true,
            Outcome::Cancelled => crate::window::tree::focus(ui.ctx()),
            Outcome::Typing => {}
        }
        if apply && draft.is_changed() && draft.field.insist(view) {
            let edit =
                refactor::change_frame(&view.project, entity, &draft.original, &draft.field.text)
                    .map_err(|error| error.to_string());
            revert = edit.is_ok();
            view.send_or_notify(edit);
        }
        if revert {
            self.drafts.remove(index);
            ui.ctx().request_repaint();
        }
    }
}
