//! Asks where an ontology is. Unlike a form, it needs none to be open.

use egui::Ui;

use super::{Dialog, Flow};
use crate::window::context::{Destination, FileCommand, Purpose};
use crate::window::shell::context::ShellContext;
use crate::window::widgets::{self, Pen, focus};

const FIELD: &str = "Address";

pub fn is_on_web(address: &str) -> bool {
    let scheme = address.split_once("://").map(|it| it.0.to_lowercase());
    matches!(scheme.as_deref(), Some("http" | "https"))
}

pub struct AddressDialog {
    /// Whether terms are to be borrowed from the ontology, which may then be a file too.
    is_for_borrowing: bool,
    text: String,
    is_refused: bool,
}

impl AddressDialog {
    pub fn to_open() -> Self {
        Self {
            is_for_borrowing: false,
            text: String::new(),
            is_refused: false,
        }
    }

    /// `last` is the address that was last borrowed from.
    pub fn to_borrow(last: &str) -> Self {
        Self {
            is_for_borrowing: true,
            text: last.to_owned(),
            is_refused: false,
        }
    }

    fn command(&self) -> Option<FileCommand> {
        let address = self.text.trim().to_owned();
        match self.is_for_borrowing {
            true => (!address.is_empty()).then_some(FileCommand::BorrowFrom(address)),
            false => is_on_web(&address).then(|| FileCommand::Leave(Destination::Web(address))),
        }
    }
}

impl Dialog for AddressDialog {
    fn title(&self) -> &str {
        match self.is_for_borrowing {
            true => "Borrow terms",
            false => "Open from URL",
        }
    }

    fn show(&mut self, ui: &mut Ui, shell: &ShellContext, first: bool) -> Flow {
        let (advice, verb, refusal) = match self.is_for_borrowing {
            true => (
                "Give the URL or the file of the ontology that has them.",
                "Read",
                "Type an address, or choose a file.",
            ),
            false => (
                "The ontology is downloaded and opened. Save it to keep a copy.",
                "Open",
                "The address must start with http:// or https://.",
            ),
        };
        Pen::BODY.label(ui, advice);
        widgets::heading(ui, FIELD, None);
        if first {
            let all = 0..self.text.chars().count();
            focus::give_field(ui.ctx(), widgets::field_id(FIELD), all);
        }
        let field = widgets::field(ui, &mut self.text, FIELD, "https://…");
        let mut is_submitted = widgets::entered(ui, &field);
        self.is_refused &= !field.changed();
        if self.is_refused {
            widgets::error(ui, refusal);
        }
        let mut flow = Flow::Stay;
        super::buttons(ui, |ui| {
            is_submitted |= widgets::primary_button(ui, verb).clicked();
            if widgets::button(ui, "Cancel").clicked() {
                flow = Flow::Close;
            }
            if self.is_for_borrowing && widgets::button(ui, "Choose a file…").clicked() {
                shell.send(FileCommand::Pick(Purpose::Borrow));
                flow = Flow::Close;
            }
        });
        if is_submitted {
            if let Some(command) = self.command() {
                shell.send(command);
                return Flow::Close;
            }
            self.is_refused = true;
            focus::give(&field.ctx, field.id);
        }
        flow
    }
}
