//! Searches another ontology, and collects the terms that are to be borrowed from it.

use std::sync::Arc;

use egui::{EventFilter, Key, Modifiers, Role, TextEdit, Ui};
use otus_workspace::Task;
use otus_workspace::extract::Method;
use otus_workspace::extract::borrowing::Loan;
use otus_workspace::extract::lender::{Lender, LentTerm};
use otus_workspace::words::{counted, sentence, shortened};

use super::{Dialog, Flow};
use crate::window::context::{FileCommand, Question};
use crate::window::shell::context::ShellContext;
use crate::window::widgets::{self, Icon, Item, Pen, focus, palette, theme};

const FIELD: &str = "Find a term";
const ROWS_IN_VIEW: f32 = 8.0;
/// The height of all but the list, with the window's margins.
const OTHER_HEIGHT: f32 = 330.0;
const METHODS: [(Method, &str); 3] = [
    (Method::Bottom, "Ancestors and logic"),
    (Method::Mireot, "Ancestors only"),
    (Method::Star, "Least logic"),
];

pub struct BorrowDialog {
    title: String,
    reading: Option<Task<Result<Lender, String>>>,
    lender: Option<Arc<Lender>>,
    text: String,
    found: Vec<LentTerm>,
    highlighted: Option<usize>,
    picked: Vec<LentTerm>,
    method: Method,
}

impl BorrowDialog {
    pub fn new(name: &str, reading: Task<Result<Lender, String>>) -> Self {
        Self {
            title: format!("Borrow terms from {name}"),
            reading: Some(reading),
            lender: None,
            text: String::new(),
            found: Vec::new(),
            highlighted: None,
            picked: Vec::new(),
            method: Method::Bottom,
        }
    }

    fn toggle(&mut self, row: usize) {
        let Some(term) = self.found.get(row) else {
            return;
        };
        match self.picked.iter().position(|it| it.entity == term.entity) {
            Some(position) => _ = self.picked.remove(position),
            None => self.picked.push(term.clone()),
        }
    }

    /// The search field and its list.
    fn search(&mut self, ui: &mut Ui, lender: &Lender) {
        let id = widgets::field_id(FIELD);
        let has_focus = ui.memory(|it| it.has_focus(id) || it.had_focus_last_frame(id));
        let moved =
            has_focus && widgets::move_highlight(ui, &mut self.highlighted, self.found.len());
        let entered = has_focus && widgets::take_key(ui, Key::Enter);
        let keys = EventFilter {
            horizontal_arrows: true,
            vertical_arrows: true,
            ..EventFilter::default()
        };
        let edit = TextEdit::singleline(&mut self.text);
        let edit = widgets::styled(ui, edit, id, "A label, a synonym or an ID").event_filter(keys);
        if ui.add(edit).accessible_name(FIELD).changed() {
            self.found = lender.search(&self.text).into_iter().cloned().collect();
            self.highlighted = Some(0);
        }
        let mut chosen = self.highlighted.filter(|_| entered);
        let room = (ui.ctx().content_rect().height() - OTHER_HEIGHT).max(2.0 * theme::ROW);
        let height = room.min(ROWS_IN_VIEW * (theme::ROW + 2.0));
        let list = egui::ScrollArea::vertical().id_salt(&self.text);
        let list = list.max_height(height).min_scrolled_height(height);
        list.auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for (row, term) in self.found.iter().enumerate() {
                let is_picked = self.picked.iter().any(|it| it.entity == term.entity);
                let state = if term.is_deprecated {
                    "deprecated "
                } else {
                    ""
                };
                let item = Item {
                    icon: is_picked.then_some(Icon::Check),
                    text: &term.label,
                    note: &format!("{state}{} {}", term.entity.kind, term.id),
                    highlighted: self.highlighted == Some(row),
                };
                let item = item.show(ui, Role::ListBoxOption);
                if moved && self.highlighted == Some(row) {
                    item.scroll_to_me(None);
                }
                chosen = chosen.or(item.clicked().then_some(row));
            }
            if self.found.is_empty() && !self.text.trim().is_empty() {
                widgets::hint(ui, "Nothing matches.");
            }
        });
        if let Some(row) = chosen {
            self.toggle(row);
            // The next search then takes the place of this one.
            focus::give_field(ui.ctx(), id, 0..self.text.chars().count());
        }
    }

    fn summary(&self, ui: &mut Ui, lender: &Lender) {
        if let count @ 1.. = lender.missing_imports() {
            let lack = counted(count, "missing import");
            widgets::error(
                ui,
                format!("It has {lack}, so some terms and axioms are lacking."),
            );
        }
        let labels: Vec<_> = self.picked.iter().rev().map(|it| &*it.label).collect();
        match labels.is_empty() {
            true => widgets::hint(
                ui,
                "Enter or a click picks a term. Ctrl+Enter borrows them.",
            ),
            false => {
                let text = format!("Picked: {}", shortened(&labels.join(", "), 70));
                Pen::BODY.label(ui, text)
            }
        };
    }
}

impl Dialog for BorrowDialog {
    fn title(&self) -> &str {
        &self.title
    }

    fn width(&self) -> f32 {
        600.0
    }

    fn show(&mut self, ui: &mut Ui, shell: &ShellContext, mut first: bool) -> Flow {
        match Task::finish(&mut self.reading).map(Result::flatten) {
            Some(Ok(lender)) => (self.lender, first) = (Some(Arc::new(lender)), true),
            Some(Err(cause)) => {
                shell.send(Question::new(
                    "Could not read the ontology",
                    sentence(&cause),
                ));
                return Flow::Close;
            }
            None => {}
        }
        let Some(lender) = self.lender.clone() else {
            ui.horizontal(|ui| {
                ui.add(egui::Spinner::new().color(palette(ui).accent));
                widgets::hint(ui, "Reading…");
            });
            return match super::buttons(ui, |ui| widgets::button(ui, "Cancel").clicked()) {
                true => Flow::Close,
                false => Flow::Stay,
            };
        };
        if first {
            focus::give_field(ui.ctx(), widgets::field_id(FIELD), 0..0);
        }
        let mut is_submitted = widgets::take_chord(ui, Modifiers::COMMAND, Key::Enter);
        self.search(ui, &lender);
        self.summary(ui, &lender);
        widgets::heading(ui, "Bring with them", None);
        ui.horizontal(|ui| widgets::choice(ui, &mut self.method, &METHODS));
        let is_cancelled = super::buttons(ui, |ui| {
            let button = |ui: &mut Ui| widgets::primary_button(ui, "Borrow").clicked();
            is_submitted |= ui.add_enabled_ui(!self.picked.is_empty(), button).inner;
            widgets::button(ui, "Cancel").clicked()
        });
        if is_submitted && !self.picked.is_empty() {
            shell.send(FileCommand::Borrow(Loan {
                lender,
                terms: self.picked.iter().map(|it| it.entity.clone()).collect(),
                method: self.method,
            }));
            return Flow::Close;
        }
        if is_cancelled {
            Flow::Close
        } else {
            Flow::Stay
        }
    }
}

impl Drop for BorrowDialog {
    /// A large ontology takes many frames to free.
    fn drop(&mut self) {
        let lender = self.lender.take();
        otus_workspace::tasks::spawn_thread("discard", move || drop(lender));
    }
}
