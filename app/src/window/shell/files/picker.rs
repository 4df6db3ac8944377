//! Asking for a file: with the system's dialog, or where there is none, with a box in the window.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use egui::{Id, Key, Ui};
use otus_document::source::Syntax;
use otus_workspace::files::export::Export;
use otus_workspace::files::outputs::file_name_for;
use otus_workspace::words::name_parts;
use otus_workspace::{LiveSession, Task, Workers};

use super::path_box::PathBox;
use crate::window::context::{Command, Commands, FileCommand, Purpose, Question};
use crate::window::shell::dialogs::{self, Dialogs};
use crate::window::widgets::{self, Pen};

/// rfd answers alike when the user cancels and when it finds no dialog to show; but nobody
/// cancels as fast as this.
const FASTEST_CANCEL: Duration = Duration::from_millis(500);

/// A request for a path.
pub struct Pick {
    pub title: String,
    /// The name to offer, if the file is to be written; `None` if it is to be read.
    pub save_as: Option<String>,
    /// Whether the file is an ontology, whose extension then names its syntax.
    pub ontology: bool,
    purpose: Purpose,
}

impl Pick {
    /// `None` if the purpose needs an ontology, and none is open.
    pub fn new(purpose: Purpose, session: Option<&LiveSession>) -> Option<Self> {
        let (title, save_as) = match &purpose {
            Purpose::Open => ("Open an ontology".to_owned(), None),
            Purpose::Borrow => ("The ontology to borrow from".to_owned(), None),
            Purpose::Import(iri) => (format!("The file for {iri}"), None),
            Purpose::Save(ontology, _) => {
                let ontology = session?.project().ontology(*ontology);
                (
                    format!("Save {} as", ontology.title()),
                    Some(file_name_for(ontology)),
                )
            }
            Purpose::Export(export) => {
                let (title, name) = export.offer(session?);
                (title.to_owned(), Some(name))
            }
        };
        let ontology =
            !matches!(&purpose, Purpose::Export(it) if !matches!(it, Export::Inferences(_)));
        Some(Self {
            title,
            save_as,
            ontology,
            purpose,
        })
    }

    /// What follows from the choice of `path`. A name that was typed without an extension gets that
    /// of the offered one. Replacing a file is asked about, unless the user `has_agreed` for that file.
    pub(super) fn answer(self, path: PathBuf, has_agreed: bool) -> Command {
        let picked = |path| FileCommand::Picked(self.purpose, path).into();
        let Some(offered) = &self.save_as else {
            return picked(path);
        };
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let whole = match name_parts(&name) {
            [stem, "", packing] => {
                let stem = stem.trim_end_matches('.');
                path.with_file_name([stem, name_parts(offered)[1], packing].concat())
            }
            _ => path.clone(),
        };
        if !whole.exists() || has_agreed && whole == path {
            return picked(whole);
        }
        Question::new(
            "Replace the file?",
            format!("{} exists already.", whole.display()),
        )
        .choice("Replace", vec![picked(whole)])
        .cautious()
        .into()
    }
}

enum DialogEnding {
    Chosen(PathBuf),
    Cancelled,
    NoDialog,
}

pub struct Picker {
    has_system_dialog: bool,
    asked: Option<(Pick, PathBuf, Instant)>,
    task: Option<Task<DialogEnding>>,
}

impl Picker {
    pub fn new(has_system_dialog: bool) -> Self {
        Self {
            has_system_dialog,
            asked: None,
            task: None,
        }
    }

    /// Starts asking, in `folder`.
    pub fn ask(&mut self, pick: Pick, folder: PathBuf, workers: &Workers, dialogs: &mut Dialogs) {
        if !self.has_system_dialog {
            return dialogs.push(PathBox::new(pick, &folder));
        }
        if self.task.is_none() {
            let mut dialog = rfd::FileDialog::new()
                .set_title(&pick.title)
                .set_directory(&folder);
            let saving = pick.save_as.is_some();
            if let Some(name) = &pick.save_as {
                dialog = dialog.set_file_name(name);
            }
            if pick.ontology && saving {
                let add = |dialog: rfd::FileDialog, syntax: &Syntax| {
                    dialog.add_filter(syntax.to_string(), syntax.extensions())
                };
                dialog = Syntax::ALL
                    .iter()
                    .fold(dialog.add_filter("All files", &["*"]), add);
            }
            self.task = Some(workers.spawn(move || {
                let opened = Instant::now();
                match if saving {
                    dialog.save_file()
                } else {
                    dialog.pick_file()
                } {
                    Some(path) => DialogEnding::Chosen(path),
                    None if opened.elapsed() < FASTEST_CANCEL => DialogEnding::NoDialog,
                    None => DialogEnding::Cancelled,
                }
            }));
            self.asked = Some((pick, folder, Instant::now()));
        }
    }

    pub fn is_waiting(&self) -> bool {
        self.asked.is_some()
    }

    /// Stops waiting for the system's dialog, which cannot be closed from here.
    pub fn abandon(&mut self) {
        (self.asked, self.task) = (None, None);
    }

    /// Covers the window while the system's dialog is open, so that its answer is about the ontology
    /// that asked. A desktop can also take the request and never show a dialog.
    pub fn show(&mut self, ui: &Ui, commands: &Commands, dialogs: &mut Dialogs) {
        let Some((pick, _, since)) = &self.asked else {
            return;
        };
        if since.elapsed() < FASTEST_CANCEL {
            return dialogs::unseen_cover(ui, FASTEST_CANCEL);
        }
        let answer = dialogs::modal(ui, Id::unique("system dialog"), 400.0, |ui| {
            Pen::LEAD.label(ui, &pick.title);
            widgets::hint(ui, "Choose the file in your system’s dialog.");
            dialogs::buttons(ui, |ui| {
                let typed = widgets::button(ui, "Type a path instead").clicked();
                let cancelled =
                    widgets::button(ui, "Cancel").clicked() || widgets::take_key(ui, Key::Escape);
                typed
                    .then_some(DialogEnding::NoDialog)
                    .or(cancelled.then_some(DialogEnding::Cancelled))
            })
        });
        if let Some(answer) = answer {
            self.follow(answer, commands, dialogs);
        }
    }

    /// Goes on from the system dialog's answer, once there is one.
    pub fn poll(&mut self, commands: &Commands, dialogs: &mut Dialogs) {
        if let Some(answer) = Task::finish(&mut self.task) {
            self.follow(answer.unwrap_or(DialogEnding::NoDialog), commands, dialogs);
        }
    }

    fn follow(&mut self, answer: DialogEnding, commands: &Commands, dialogs: &mut Dialogs) {
        self.task = None;
        let Some((pick, folder, _)) = self.asked.take() else {
            return;
        };
        match answer {
            DialogEnding::Chosen(path) => commands.send(pick.answer(path, true)),
            DialogEnding::Cancelled => {}
            DialogEnding::NoDialog => {
                self.has_system_dialog = false;
                dialogs.push(PathBox::new(pick, &folder));
            }
        }
    }
}
