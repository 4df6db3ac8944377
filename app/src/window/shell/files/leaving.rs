//! Leaving the open ontology for another, or for none. It stays until the other has been read.

use std::path::PathBuf;
use std::time::Instant;

use egui::ViewportCommand;
use otus_document::Project;
use otus_document::journal::Recovery;
use otus_document::model::short_name;
use otus_reasoner::Control;
use otus_workspace::edits::placeholder;
use otus_workspace::merge::{Reapplied, UnsavedEdits};
use otus_workspace::words::{counted, sentence};
use otus_workspace::{LiveSession, Task};

use super::borrowing::from_web;
use crate::window::context::{
    Command, Destination, FileCommand, Question, Selection, TextDrafts, drafts,
};
use crate::window::shell::panels::Panels;
use crate::window::shell::{App, Open};
use crate::window::widgets::focus;

/// A session and where its unsaved edits have come from, or why there is none.
type Loaded = Result<(LiveSession, Option<EarlierEdits>), String>;

enum EarlierEdits {
    Recovered(Recovery),
    Reapplied(Reapplied),
}

pub struct Loading {
    pub name: String,
    pub since: Instant,
    is_reload: bool,
    task: Option<Task<Loaded>>,
}

impl App {
    pub(in crate::window::shell) fn leave(&mut self, destination: Destination) {
        if self.files.is_saving() {
            return self
                .files
                .saver
                .afterwards(FileCommand::Leave(destination).into());
        }
        let drafts = self.open.iter().map(|open| &open.drafts);
        let typed: Vec<_> = drafts.flat_map(TextDrafts::at_stake).collect();
        if !typed.is_empty() {
            let go_on = vec![
                Command::GiveUpDrafts,
                FileCommand::Leave(destination).into(),
            ];
            return self
                .dialogs
                .interrupt(Box::new(drafts::question(typed, go_on)));
        }
        // The window's own close button works under a dialog too.
        if matches!(destination, Destination::Quit) {
            self.dialogs.close_all();
            self.files.picker.abandon();
        }
        let keeps_edits = matches!(destination, Destination::Reapplied);
        let Some(project) = self.project().filter(|it| it.is_modified() && !keeps_edits) else {
            return self.go(destination);
        };
        let titles = project
            .modified()
            .map(|ontology| ontology.title())
            .collect::<Vec<_>>()
            .join(", ");
        let go = || vec![FileCommand::Go(destination.clone()).into()];
        self.commands.send(match destination {
            Destination::Reload => Question::new(
                "Reload and lose your edits?",
                format!(
                    "Your edits to {titles} are not saved. To keep them, reapply them to the files as those are now."
                ),
            )
            .choice("Reload and lose them", go())
            .choice("Reapply them", vec![FileCommand::Go(Destination::Reapplied).into()])
            .cautious(),
            _ => Question::new(
                "Save your edits?",
                format!("Your edits to {titles} will be lost if you do not save them."),
            )
            .choice(
                "Save",
                vec![
                    FileCommand::Save {
                        then: vec![FileCommand::Leave(destination.clone()).into()],
                    }
                    .into(),
                ],
            )
            .choice("Don’t save", go()),
        });
    }

    pub(super) fn go(&mut self, destination: Destination) {
        match destination {
            Destination::New => self.load("a new ontology", false, || {
                Ok(Project::new(placeholder::IRI))
            }),
            Destination::Example(example) => {
                self.load(example.title, false, || {
                    Project::from_text(example.file_name, example.text)
                        .map_err(|error| error.to_string())
                });
            }
            Destination::File(path) => self.load_file(path, false),
            Destination::Web(address) => {
                let name = short_name(&address).to_owned();
                self.load(&name, false, move || from_web(&address).map(Project::from));
            }
            Destination::Reload => {
                let path = self
                    .project()
                    .and_then(|project| project.root().path())
                    .map(PathBuf::from);
                path.into_iter().for_each(|path| self.load_file(path, true));
            }
            Destination::Reapplied => {
                let Some(project) = self.project() else {
                    return;
                };
                let (title, edits) = (project.root().title().to_owned(), UnsavedEdits::of(project));
                self.start_loading(&title, true, || {
                    let outcome = edits.ok_or("it has no file")?.reapply();
                    let (project, reapplied) = outcome
                        .map_err(|cause| format!("{cause}\n\nYour edits are still open."))?;
                    Ok((project, Some(EarlierEdits::Reapplied(reapplied))))
                });
            }
            Destination::Recovered => {
                let Some(recovery) = self.files.recoveries.pop() else {
                    return;
                };
                let title = recovery.title().to_owned();
                self.start_loading(&title, false, || {
                    Ok((
                        recovery.restore().map_err(|error| error.to_string())?,
                        Some(EarlierEdits::Recovered(recovery)),
                    ))
                });
            }
            Destination::StartPage => self.replace_open(None, None),
            Destination::Quit => {
                self.replace_open(None, None);
                self.quitting = true;
                self.context.send_viewport_cmd(ViewportCommand::Close);
            }
        }
    }

    fn load_file(&mut self, path: PathBuf, is_reload: bool) {
        let name = path
            .file_name()
            .unwrap_or(path.as_os_str())
            .to_string_lossy()
            .into_owned();
        self.load(&name, is_reload, move || {
            Project::open(path).map_err(|error| error.to_string())
        });
    }

    fn load(
        &mut self,
        name: &str,
        is_reload: bool,
        read: impl FnOnce() -> Result<Project, String> + Send + 'static,
    ) {
        self.start_loading(name, is_reload, || Ok((read()?, None)));
    }

    fn start_loading(
        &mut self,
        name: &str,
        is_reload: bool,
        read: impl FnOnce() -> Result<(Project, Option<EarlierEdits>), String> + Send + 'static,
    ) {
        let (settings, workers) = (self.preferences.settings(), self.workers.clone());
        // The memory limit among the preferences is for reasoning: a file must open whatever it is.
        let task = self.workers.spawn_limited(Control::new(), move || {
            read().map(|(project, edits)| {
                (LiveSession::new(project.into(), settings, workers), edits)
            })
        });
        self.files.loading = Some(Loading {
            name: name.to_owned(),
            since: Instant::now(),
            is_reload,
            task: Some(task),
        });
    }

    pub(super) fn hear_from_loading(&mut self) {
        let Some(outcome) = self
            .files
            .loading
            .as_mut()
            .and_then(|loading| Task::finish(&mut loading.task))
        else {
            return;
        };
        let Some(loading) = self.files.loading.take() else {
            return;
        };
        let (mut session, edits) = match outcome.map_err(|cause| sentence(&cause)).flatten() {
            Ok(loaded) => loaded,
            Err(cause) => {
                return self.commands.send(Question::new(
                    format!("Could not open {}", loading.name),
                    cause,
                ));
            }
        };
        session
            .project()
            .root()
            .path()
            .inspect(|path| self.preferences.note_recent(path));
        if self.preferences.as_i_edit {
            session.classify();
        }
        self.commands.send_all(
            remarks(session.project())
                .map(Command::Notify)
                .into_iter()
                .collect(),
        );
        if let Some(selected) = self
            .open
            .as_ref()
            .filter(|_| loading.is_reload)
            .and_then(|open| open.selection.main())
        {
            self.commands.send(Command::Select(selected.clone()));
        }
        let recovery = match edits {
            Some(EarlierEdits::Recovered(recovery)) => Some(recovery),
            Some(EarlierEdits::Reapplied(reapplied)) => {
                self.commands.send(account(reapplied));
                None
            }
            None => None,
        };
        self.replace_open(
            Some(Open {
                session,
                selection: Selection::new(),
                drafts: TextDrafts::default(),
                panels: Panels::new(&self.preferences.layout),
            }),
            recovery,
        );
        if !self.dialogs.is_open() {
            focus::give_tree(&self.context);
        }
    }

    fn replace_open(&mut self, open: Option<Open>, recovery: Option<Recovery>) {
        if let Some(Open { mut session, .. }) = std::mem::replace(&mut self.open, open) {
            session.cancel();
            self.workers.discard(session);
        }
        self.record(recovery);
        self.watch();
    }
}

/// Says how the reapplying of edits went, and offers the other side of any clashes.
fn account(reapplied: Reapplied) -> Command {
    if reapplied.conflicts.is_empty() {
        let text = "Reloaded, with your edits reapplied. They are not saved yet.";
        return match reapplied.renumbered.is_empty() {
            true => Command::Notify(text.to_owned()),
            false => Question::new("An ID was taken meanwhile", text)
                .details(reapplied.renumbered.into_iter())
                .into(),
        };
    }
    let title = match reapplied.conflicts.len() {
        1 => "Your edits clash with the file in one place".to_owned(),
        count => format!("Your edits clash with the file in {count} places"),
    };
    let text = "All your edits are reapplied, and none is saved yet. Where they clash, your side \
        stands; Undo gives the file’s side, and Redo yours again.";
    let (lines, files_side) = (
        [reapplied.renumbered, reapplied.conflicts.concat()].concat(),
        Command::GoToStep(reapplied.peaceful_steps),
    );
    Question::new(title, text)
        .details(lines.into_iter())
        .choice("Take the file’s side", vec![files_side])
        .dismissal("Keep mine")
        .cautious()
        .into()
}

/// What the user should know about a project that has just been read.
fn remarks(project: &Project) -> Option<String> {
    let sources = || project.ontologies().map(|ontology| ontology.source());
    let counts = [
        (project.missing_imports().len(), "missing import"),
        (
            sources().map(|source| source.unread().len()).sum(),
            "unread triple",
        ),
        (
            sources().map(|source| source.warnings().len()).sum(),
            "warning",
        ),
    ];
    let parts: Vec<_> = counts
        .into_iter()
        .filter(|part| part.0 > 0)
        .map(|(count, noun)| counted(count, noun))
        .collect();
    (!parts.is_empty()).then(|| format!("Opened with {}. See the Problems tab.", parts.join(", ")))
}
