//! Dialogs, for what cannot be done in place. One shows at a time; the others wait their turn.

pub mod address;
pub mod borrow;
pub mod curator;
mod form;
pub mod forms;
pub mod help;
pub mod house_rules;
pub mod preferences;
mod question;
mod settings;
pub mod terms;

use egui::{Id, Modal, Ui};

use super::context::ShellContext;
use crate::window::widgets::{self, Pen, focus, palette, theme};

pub use form::{Field, Form, Remarks};

/// Whether a dialog stays.
#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Flow {
    Stay,
    Close,
}

pub trait Dialog {
    fn title(&self) -> &str;

    /// Shows what is under the title. `first` is set until the dialog has been drawn once.
    fn show(&mut self, ui: &mut Ui, shell: &ShellContext, first: bool) -> Flow;

    fn width(&self) -> f32 {
        theme::DIALOG_WIDTH
    }
}

#[derive(Default)]
pub struct Dialogs {
    queue: std::collections::VecDeque<Box<dyn Dialog>>,
    /// How many have had their turn; each gets an id of its own, so that none inherits another's size.
    turns: u64,
    drawn: bool,
}

impl Dialogs {
    pub fn push(&mut self, dialog: impl Dialog + 'static) {
        if self
            .queue
            .iter()
            .all(|waiting| waiting.title() != dialog.title())
        {
            self.queue.push_back(Box::new(dialog));
        }
    }

    /// Shows `dialog` now. The one on show comes back afterwards.
    pub fn interrupt(&mut self, dialog: Box<dyn Dialog>) {
        self.queue
            .retain(|waiting| waiting.title() != dialog.title());
        self.queue.push_front(dialog);
        self.turn_over();
    }

    pub fn close_all(&mut self) {
        self.queue.clear();
        self.turn_over();
    }

    fn turn_over(&mut self) {
        (self.turns, self.drawn) = (self.turns + 1, false);
    }

    pub fn is_open(&self) -> bool {
        !self.queue.is_empty()
    }

    pub fn show(&mut self, ui: &Ui, shell: &ShellContext) {
        let Some(dialog) = self.queue.front_mut() else {
            return;
        };
        let flow = modal(
            ui,
            Id::unique(("dialog", self.turns)),
            dialog.width(),
            |ui| {
                Pen::LEAD.label(ui, dialog.title());
                ui.add_space(theme::GAP);
                let first = !self.drawn && !ui.is_sizing_pass();
                self.drawn |= first;
                dialog.show(ui, shell, first)
            },
        );
        if flow == Flow::Close || widgets::take_key(ui, egui::Key::Escape) {
            self.queue.pop_front();
            self.turn_over();
            focus::give_tree(ui.ctx());
            ui.ctx().request_repaint();
        }
    }
}

/// Shows `contents` in a card over the dimmed window.
pub fn modal<R>(ui: &Ui, id: Id, width: f32, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let width = width.min(ui.ctx().content_rect().width() - 80.0);
    let modal = Modal::new(id)
        .frame(theme::floating(ui).fill(palette(ui).panel).inner_margin(20))
        .backdrop_color(palette(ui).backdrop);
    modal
        .show(ui.ctx(), |ui| {
            ui.set_width(width);
            contents(ui)
        })
        .inner
}

/// Keeps clicks from the window without showing it, and has it drawn again after `wait`.
pub fn unseen_cover(ui: &Ui, wait: std::time::Duration) {
    Modal::new(Id::unique("unseen cover"))
        .backdrop_color(egui::Color32::TRANSPARENT)
        .frame(egui::Frame::NONE)
        .show(ui.ctx(), |ui| ui.ctx().request_repaint_after(wait));
}

/// The part of a dialog that scrolls if the window is low.
pub fn body(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let height = (ui.ctx().content_rect().height() - 190.0).max(80.0);
    ui.spacing_mut().scroll.floating_allocated_width = theme::PADDING;
    let area = egui::ScrollArea::vertical()
        .max_height(height)
        .min_scrolled_height(height);
    area.auto_shrink([false, true]).show(ui, contents);
}

/// The row of buttons at a dialog's foot, laid out from the right.
pub fn buttons<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    ui.add_space(theme::SECTION_GAP);
    ui.horizontal(|ui| {
        ui.set_height(theme::CONTROL);
        widgets::from_right(ui, contents)
    })
    .inner
}

/// A foot with one button, which closes the dialog.
pub fn close_button(ui: &mut Ui, first: bool) -> Flow {
    let button = buttons(ui, |ui| widgets::primary_button(ui, "Close"));
    if first {
        focus::give(&button.ctx, button.id);
    }
    if button.clicked() {
        Flow::Close
    } else {
        Flow::Stay
    }
}
