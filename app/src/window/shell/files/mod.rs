//! Opening, saving and closing, each on a worker, and the questions that keep edits from being lost.

mod borrowing;
mod house;
mod imports;
mod leaving;
mod path_box;
mod picker;
mod recovery;
mod saving;

use std::path::PathBuf;
use std::process::Stdio;

use egui::{Id, Ui};
use otus_document::journal::Recovery;
use otus_workspace::Task;
use otus_workspace::files::journal::Recorder;
use otus_workspace::files::watcher::Watcher;
use otus_workspace::tasks::spawn_thread;
use otus_workspace::words::sentence;

use super::dialogs::{self, Dialogs};
use super::{App, Setup};
use crate::window::context::{
    Action, Command, Commands, Destination, FileCommand, Purpose, Question, ViewContext,
};
use crate::window::widgets::{self, Icon, Pen, palette};
use leaving::Loading;
use picker::{Pick, Picker};
use saving::Saver;

/// A file that is read sooner than this opens without a flash of the dialog.
const UNNOTICED: std::time::Duration = std::time::Duration::from_millis(200);

/// What follows background work, on the window's thread.
type Finish = Box<dyn FnOnce(&mut App) + Send>;

pub struct Files {
    picker: Picker,
    loading: Option<Loading>,
    saver: Saver,
    watcher: Watcher,
    background: Vec<Option<Task<Finish>>>,
    recorder: Recorder,
    journal_folder: Option<PathBuf>,
    /// The edits of crashed runs that have yet to be decided on; the last is on offer.
    recoveries: Vec<Recovery>,
    /// The address that terms were last borrowed from.
    last_lender: String,
    program: Option<PathBuf>,
}

impl Files {
    pub fn new(setup: &Setup) -> Self {
        Self {
            picker: Picker::new(setup.system_dialogs),
            loading: None,
            saver: Saver::default(),
            watcher: Watcher::default(),
            background: Vec::new(),
            recorder: Recorder::new(setup.journal_folder.clone()),
            journal_folder: setup.journal_folder.clone(),
            recoveries: Vec::new(),
            last_lender: String::new(),
            program: setup.program.clone(),
        }
    }

    /// Whether the window waits for a file to be chosen or read.
    pub fn covers_window(&self) -> bool {
        self.loading.is_some() || self.picker.is_waiting()
    }

    pub fn is_saving(&self) -> bool {
        self.saver.is_busy()
    }

    /// Covers the window while a file is read, so that no edit is made to what is about to go.
    pub fn show_progress(&mut self, ui: &Ui, commands: &Commands, dialogs: &mut Dialogs) {
        self.picker.show(ui, commands, dialogs);
        let Some(loading) = &self.loading else { return };
        if loading.since.elapsed() < UNNOTICED {
            return dialogs::unseen_cover(ui, UNNOTICED);
        }
        let cancelled = dialogs::modal(ui, Id::unique("loading"), 360.0, |ui| {
            ui.horizontal(|ui| {
                ui.add(egui::Spinner::new().color(palette(ui).accent));
                Pen::BODY
                    .bold()
                    .label(ui, format!("Opening {}…", loading.name));
            });
            dialogs::buttons(ui, |ui| widgets::button(ui, "Cancel").clicked())
        });
        if cancelled || widgets::take_key(ui, egui::Key::Escape) {
            self.loading = None;
        }
    }

    /// Says across the window that another program has changed a file.
    pub fn show_warning(&self, ui: &mut Ui, cx: &ViewContext) {
        let Some(path) = self.watcher.changed() else {
            return;
        };
        let colours = palette(ui);
        let frame = egui::Frame::new()
            .fill(colours.inferred)
            .inner_margin(egui::Margin::symmetric(14, 5));
        egui::Panel::top("changed on disk")
            .frame(frame)
            .show(ui, |ui| {
                ui.horizontal_wrapped(|ui| {
                    let name = path.file_name().unwrap_or_default().display();
                    widgets::icon(ui, Icon::Warning, colours.inferred_text);
                    Pen::BODY.label(ui, format!("Another program has changed {name}."));
                    let reapply = "Reload and reapply my edits";
                    if cx.project().is_modified() && widgets::action(ui, reapply, reapply).clicked()
                    {
                        cx.send(FileCommand::Leave(Destination::Reapplied));
                    }
                    if widgets::action(ui, "Reload", "Reload").clicked() {
                        cx.send(Action::Reload);
                    }
                    if widgets::action(ui, "Keep what is open", "Keep what is open").clicked() {
                        cx.send(FileCommand::IgnoreChange);
                    }
                });
            });
    }
}

impl App {
    pub(super) fn execute_file(&mut self, command: FileCommand) {
        match command {
            FileCommand::Leave(destination) => self.leave(destination),
            FileCommand::Go(destination) => self.go(destination),
            FileCommand::Save { then } => self.save(then),
            FileCommand::Write(job) => self.write(*job),
            FileCommand::Pick(purpose) => self.pick(purpose),
            FileCommand::Picked(Purpose::Open, path) => self.leave(Destination::File(path)),
            FileCommand::Picked(Purpose::Save(ontology, then), path) => {
                self.write(saving::job(ontology, path, then))
            }
            FileCommand::Picked(Purpose::Import(iri), file) => self.point_import_at(iri, file),
            FileCommand::Picked(Purpose::Export(export), path) => {
                if let Some(write) = self.session().map(|session| export.to(path, session)) {
                    self.in_background("Could not export", write, |app, done| {
                        app.commands.send(Command::Notify(done))
                    });
                }
            }
            FileCommand::PointImport(iri) => self.point_import(iri),
            FileCommand::FetchImport(iri) => self.fetch_import(iri),
            FileCommand::Picked(Purpose::Borrow, path) => {
                self.borrow_from(path.display().to_string())
            }
            FileCommand::BorrowFrom(address) => self.borrow_from(address),
            FileCommand::Borrow(loan) => self.borrow(loan),
            FileCommand::KeepRules(rules) => self.keep_rules(rules),
            FileCommand::AllotRange(then) => self.allot_range(then),
            FileCommand::DiscardRecovery => self.discard_recovery(),
            FileCommand::IgnoreChange => self.files.watcher.ignore(),
        }
    }

    pub(super) fn pick(&mut self, purpose: Purpose) {
        let known = self
            .project()
            .and_then(|project| project.active().path())
            .or(self.preferences.recent.first().map(|path| &**path));
        let folder = known
            .and_then(|path| path.parent())
            .map(PathBuf::from)
            .or_else(|| std::env::current_dir().ok());
        if let Some(pick) = Pick::new(purpose, self.session()) {
            self.files.picker.ask(
                pick,
                folder.unwrap_or_default(),
                &self.workers,
                &mut self.dialogs,
            );
        }
    }

    /// Starts another Otus. As a process of its own, it outlives this one and shares no crash.
    pub(super) fn open_window(&mut self) {
        let program = self.files.program.clone();
        let start = move || {
            let program = program.ok_or("The file of this program is not known.")?;
            let started = std::process::Command::new(&program)
                .stdin(Stdio::null())
                .spawn();
            let mut child = started.map_err(|error| format!("{}: {error}", program.display()))?;
            // A process that has ended stays in the system's table until it is waited for.
            spawn_thread("window", move || drop(child.wait()));
            Ok(())
        };
        self.in_background("Could not open a window", start, |_, ()| {});
    }

    /// Does `work` on a worker. Its error is shown under `failure`; its value goes to `then`.
    fn in_background<T: Send + 'static>(
        &mut self,
        failure: &'static str,
        work: impl FnOnce() -> Result<T, String> + Send + 'static,
        then: impl FnOnce(&mut Self, T) + Send + 'static,
    ) {
        let task = self.workers.spawn(move || -> Finish {
            match work() {
                Ok(value) => Box::new(|app| then(app, value)),
                Err(cause) => Box::new(move |app| app.dialogs.push(Question::new(failure, cause))),
            }
        });
        self.files.background.push(Some(task));
    }

    pub(super) fn hear_from_files(&mut self) {
        self.files.picker.poll(&self.commands, &mut self.dialogs);
        self.hear_from_loading();
        self.hear_from_saving();
        self.hear_from_journal();
        self.files.watcher.poll();
        let outcomes = Vec::from_iter(self.files.background.iter_mut().filter_map(Task::finish));
        self.files.background.retain(Option::is_some);
        for outcome in outcomes {
            match outcome {
                Ok(finish) => finish(self),
                Err(cause) => self
                    .dialogs
                    .push(Question::new("That did not work", sentence(&cause))),
            }
        }
    }

    /// Watches the project's files as they were last read or saved.
    fn watch(&mut self) {
        self.files.watcher = self
            .project()
            .map(|project| Watcher::of(project, &self.workers))
            .unwrap_or_default();
    }
}
