//! A sentence shown for a few seconds above the status bar.

use egui::{Align2, Area, Id, Margin, Order, Ui};

use crate::window::widgets::{Pen, theme};

const SECONDS: f64 = 5.0;

#[derive(Default)]
pub struct Notice {
    text: String,
    /// When it goes, by egui's clock.
    until: f64,
}

impl Notice {
    pub fn new(context: &egui::Context, text: String) -> Self {
        Self {
            text,
            until: context.time() + SECONDS,
        }
    }

    pub fn show(&self, ui: &Ui) {
        let left = self.until - ui.ctx().time();
        if left <= 0.0 {
            return;
        }
        ui.ctx().request_repaint_after_secs(left as f32);
        let area = Area::new(Id::unique(("notice", &self.text)))
            .order(Order::Tooltip)
            .interactable(false);
        area.anchor(Align2::CENTER_BOTTOM, [0.0, -44.0])
            .show(ui.ctx(), |ui| {
                theme::floating(ui)
                    .inner_margin(Margin::symmetric(14, 9))
                    .show(ui, |ui| {
                        ui.set_max_width(theme::DIALOG_WIDTH);
                        Pen::BODY.label(ui, &self.text);
                    });
            });
    }
}
