//! The few ways in which text is written: each a size, a weight and a colour of the theme.

use std::sync::Arc;

use egui::{Color32, Galley, Label, Rect, Response, RichText, TextFormat, Ui};

use super::theme::{self, Palette, palette};
use super::{formatted_line, paint_line};

#[derive(Clone, Copy)]
pub struct Pen {
    size: f32,
    font: fn(f32) -> egui::FontId,
    ink: fn(&Palette) -> Color32,
    /// In place of the ink.
    colour: Option<Color32>,
}

impl Pen {
    pub const BODY: Self = Self::new(theme::BODY, |it| it.text);
    pub const SMALL: Self = Self::new(theme::SMALL, |it| it.text);
    pub const HINT: Self = Self::new(theme::SMALL, |it| it.weak);
    pub const NOTE: Self = Self::new(theme::NOTE, |it| it.weak);
    pub const HEADING: Self = Self::new(theme::SMALL, |it| it.heading).bold();
    pub const ACTION: Self = Self::new(theme::SMALL, |it| it.accent).bold();
    pub const LEAD: Self = Self::new(theme::LEAD, |it| it.text).bold();
    pub const ADVICE: Self = Self::new(theme::LEAD, |it| it.weak);
    pub const TITLE: Self = Self::new(theme::TITLE, |it| it.text).bold();
    pub const DISPLAY: Self = Self::new(theme::DISPLAY, |it| it.text).bold();

    const fn new(size: f32, ink: fn(&Palette) -> Color32) -> Self {
        Self {
            size,
            font: theme::regular,
            ink,
            colour: None,
        }
    }

    pub const fn bold(mut self) -> Self {
        self.font = theme::bold;
        self
    }

    pub fn tinted(mut self, colour: Color32) -> Self {
        self.colour = Some(colour);
        self
    }

    fn format(self, ui: &Ui) -> TextFormat {
        let colour = self.colour.unwrap_or((self.ink)(palette(ui)));
        TextFormat::simple((self.font)(self.size), colour)
    }

    /// `text` for a label of the caller's own.
    pub fn rich(self, ui: &Ui, text: impl Into<String>) -> RichText {
        let format = self.format(ui);
        RichText::new(text).font(format.font_id).color(format.color)
    }

    /// Shows wrapping text.
    pub fn label(self, ui: &mut Ui, text: impl Into<String>) -> Response {
        ui.add(Label::new(self.rich(ui, text)).wrap())
    }

    /// One line of `text`, cut with an ellipsis at `width`.
    pub fn line(self, ui: &Ui, text: &str, width: f32) -> Arc<Galley> {
        formatted_line(ui, text, self.format(ui), width)
    }

    /// All of `text` on one line.
    pub fn whole(self, ui: &Ui, text: &str) -> Arc<Galley> {
        self.line(ui, text, f32::INFINITY)
    }

    /// Paints as much of `text` as fits on a line in `rect`.
    pub fn write(self, ui: &Ui, text: &str, rect: Rect) {
        paint_line(ui, rect, rect.left(), self.line(ui, text, rect.width()));
    }
}
