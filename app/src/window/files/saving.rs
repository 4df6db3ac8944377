//! Saving, one ontology at a time, while editing goes on.
//!
//! A save that would lose an axiom, or another program's change, comes back as a question, whose
//! answer is the same job with leave to do so.

use std::path::{Path, PathBuf};

use otus_document::source::{SaveError, Syntax};
use otus_document::{Ontology, OntologyId, Saved, Snapshot};

use super::{FileCommand, Pick};
use crate::window::app::App;
use crate::window::command::Command;
use crate::window::dialogs::Question;
use crate::window::look::widgets;
use crate::window::task::Task;

/// What the user has agreed to.
#[derive(Clone, Copy, Default)]
struct Leave {
    to_lose: bool,
    to_overwrite: bool,
}

pub struct Job {
    ontology: OntologyId,
    path: PathBuf,
    syntax: Syntax,
    leave: Leave,
    /// What follows if it works.
    then: Vec<Command>,
}

#[derive(Default)]
pub struct Saver {
    job: Option<Job>,
    task: Option<Task<Result<Saved, SaveError>>>,
    waiting: Vec<Command>,
}

impl Saver {
    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// Puts `command` off until the save in progress has ended, however it ends.
    pub fn afterwards(&mut self, command: Command) {
        self.waiting.push(command);
    }
}

/// The command that saves `ontology` to its file, or to one that the user picks.
fn saving(ontology: &Ontology, pick: bool, then: Vec<Command>) -> Command {
    let (id, syntax) = (ontology.id(), ontology.syntax());
    let job = move |path, syntax| {
        FileCommand::Write(Box::new(Job {
            ontology: id,
            path,
            syntax,
            leave: Leave::default(),
            then,
        }))
        .into()
    };
    if let Some(path) = ontology.path().filter(|_| !pick) {
        return job(path.to_owned(), syntax);
    }
    let title = Path::new(ontology.title());
    let name = if title.extension().is_some() {
        title.to_owned()
    } else {
        title.with_extension(syntax.extensions()[0])
    };
    let save_as = Some(name.display().to_string());
    let then = Box::new(move |path: PathBuf| {
        // Files in every syntax are called .owl, so the same extension means the same syntax.
        let named = Syntax::from_path(&path).filter(|_| path.extension() != name.extension());
        job(path, named.unwrap_or(syntax))
    });
    FileCommand::Pick(Pick {
        title: format!("Save {} as", ontology.title()),
        save_as,
        ontology: true,
        then,
    })
    .into()
}

fn write(
    snapshot: &Snapshot,
    path: &Path,
    syntax: Syntax,
    leave: Leave,
) -> Result<Saved, SaveError> {
    let draft = snapshot.draft(syntax)?;
    let draft = if leave.to_lose {
        draft.accept_losses()
    } else {
        draft
    };
    if leave.to_overwrite {
        snapshot.overwrite(&draft, path)
    } else {
        snapshot.save(&draft, path)
    }
}

impl App {
    pub(super) fn save(&mut self, then: Vec<Command>) {
        if self.files.is_saving() {
            return self
                .files
                .saver
                .afterwards(FileCommand::Save { then }.into());
        }
        let Some(project) = self.project() else {
            return;
        };
        let root = project.root();
        let fileless = Some(root)
            .filter(|root| !root.is_modified() && root.path().is_none_or(|path| !path.exists()));
        let unsaved: Vec<_> = fileless.into_iter().chain(project.modified()).collect();
        if unsaved.is_empty() {
            self.commands
                .send(Command::Notify("Everything is saved already.".to_owned()));
        }
        let chain = unsaved
            .into_iter()
            .rev()
            .fold(then, |then, ontology| vec![saving(ontology, false, then)]);
        self.commands.send_all(chain);
    }

    pub(super) fn save_as(&mut self) {
        self.project().inspect(|project| {
            self.commands
                .send(saving(project.active(), true, Vec::new()))
        });
    }

    pub(super) fn write(&mut self, job: Job) {
        if self.files.is_saving() {
            return self
                .files
                .saver
                .afterwards(FileCommand::Write(Box::new(job)).into());
        }
        let Some(snapshot) = self
            .project()
            .map(|project| project.ontology(job.ontology).snapshot())
        else {
            return;
        };
        let (path, syntax, leave) = (job.path.clone(), job.syntax, job.leave);
        // Our own writing is no other program's.
        self.files.watcher = Default::default();
        self.files.saver.task = Some(
            self.workers
                .spawn(move || write(&snapshot, &path, syntax, leave)),
        );
        self.files.saver.job = Some(job);
    }

    pub(super) fn hear_from_saving(&mut self) {
        let Some(outcome) = Task::finish(&mut self.files.saver.task) else {
            return;
        };
        let (Some(job), Some(open)) = (self.files.saver.job.take(), &mut self.open) else {
            return;
        };
        let name = job
            .path
            .file_name()
            .unwrap_or_default()
            .display()
            .to_string();
        let project = &mut open.session.project;
        let elsewhere = || vec![saving(project.ontology(job.ontology), true, Vec::new())];
        let (syntax, leave) = (job.syntax, job.leave);
        let again =
            |job: Job, leave| vec![FileCommand::Write(Box::new(Job { leave, ..job })).into()];
        let failed = |cause: String| {
            let text = format!("{cause}\n\nThe file is as it was, and your edits are still open.");
            Question::new(format!("Could not save {name}"), text)
                .choice("Save as…", elsewhere())
                .into()
        };
        let next: Vec<Command> = match outcome {
            Ok(Ok(saved)) => {
                project.mark_saved(saved);
                open.session.stamp += 1;
                project
                    .root()
                    .path()
                    .inspect(|path| self.preferences.note_recent(path));
                [Command::Notify(format!("Saved {name} as {syntax}."))]
                    .into_iter()
                    .chain(job.then)
                    .collect()
            }
            Ok(Err(SaveError::Lossy { losses, .. })) => {
                let other = elsewhere();
                let question = Question::new(
                    format!("{syntax} cannot hold everything"),
                    "Nothing has been saved. This would be lost or changed in the file:",
                );
                let question = question
                    .details(losses.iter().map(ToString::to_string))
                    .choice("Save in another syntax…", other);
                vec![
                    question
                        .choice(
                            "Save anyway",
                            again(
                                job,
                                Leave {
                                    to_lose: true,
                                    ..leave
                                },
                            ),
                        )
                        .into(),
                ]
            }
            Ok(Err(SaveError::ChangedOnDisk { .. })) => {
                let other = elsewhere();
                let question = Question::new(
                    format!("Another program has changed {name}"),
                    "Nothing has been saved. Saving over the file would lose those changes.",
                );
                vec![
                    question
                        .choice("Save as…", other)
                        .choice(
                            "Overwrite",
                            again(
                                job,
                                Leave {
                                    to_overwrite: true,
                                    ..leave
                                },
                            ),
                        )
                        .into(),
                ]
            }
            Ok(Err(error)) => vec![failed(error.to_string())],
            Err(cause) => vec![failed(widgets::sentence(&cause))],
        };
        self.commands.send_all(next);
        self.commands
            .send_all(std::mem::take(&mut self.files.saver.waiting));
        self.record(None);
        self.watch();
    }
}
