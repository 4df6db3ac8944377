//! The rows of a dialog of settings: a name at the left, and a control beside it.

use egui::Ui;

use crate::window::widgets::{self, Pen, palette, theme};

const LABEL_WIDTH: f32 = 140.0;

pub fn setting(ui: &mut Ui, name: &str, control: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        let (_, rect) = ui.allocate_space(egui::vec2(LABEL_WIDTH, theme::CONTROL));
        Pen::HEADING.write(ui, name, rect);
        control(ui);
    });
}

pub fn choice<T: Copy + PartialEq>(ui: &mut Ui, name: &str, value: &mut T, options: &[(T, &str)]) {
    setting(ui, name, |ui| {
        egui::Frame::new()
            .fill(palette(ui).bar)
            .corner_radius(theme::RADIUS)
            .show(ui, |ui| {
                ui.spacing_mut().item_spacing.x = 0.0;
                widgets::choice(ui, value, options);
            });
    });
}

pub fn field(ui: &mut Ui, name: &str, text: &mut String, hint: &str) {
    setting(ui, name, |ui| _ = widgets::field(ui, text, name, hint));
}
