//! Saving, one ontology at a time, while editing goes on.
//!
//! A save that would lose an axiom, or another program's change, comes back as a question, whose
//! answer is the same job with consent.

use std::path::PathBuf;

use otus_document::source::{SaveError, Syntax};
use otus_document::{Ontology, OntologyId, Saved};
use otus_workspace::edits::placeholder;
use otus_workspace::files::catalog::Entries;
use otus_workspace::files::saving::{Consent, Tolerance, plan, write};
use otus_workspace::words::sentence;
use otus_workspace::{Mutation, Task};

use crate::window::context::{
    Command, Destination, FileCommand, Purpose, Question, SaveJob, TextDrafts,
};
use crate::window::shell::App;

/// The first try at saving `ontology` to `path`.
pub fn job(ontology: OntologyId, path: PathBuf, then: Vec<Command>) -> SaveJob {
    SaveJob {
        ontology,
        path,
        consent: Consent::default(),
        new_iri: None,
        then,
    }
}

impl SaveJob {
    fn file_name(&self) -> String {
        self.path
            .file_name()
            .unwrap_or_default()
            .display()
            .to_string()
    }

    /// What to say once it has worked, and has `listed` some imports in the catalog.
    fn notice(&self, syntax: Syntax, listed: usize) -> String {
        let mut notice = format!("Saved {} as {syntax}.", self.file_name());
        if let Some(iri) = &self.new_iri {
            notice += &format!(" Its IRI is now {iri}.");
        }
        if listed > 0 {
            notice += " The catalog now says where the imports are.";
        }
        notice
    }

    /// Saves the same ontology to a file that the user picks.
    fn elsewhere(&self) -> Vec<Command> {
        vec![FileCommand::Pick(Purpose::Save(self.ontology, Vec::new())).into()]
    }

    fn again(self) -> Vec<Command> {
        vec![FileCommand::Write(Box::new(self)).into()]
    }

    /// Asks what is to be done about `error`.
    fn refused(mut self, error: SaveError) -> Question {
        match error {
            SaveError::Lossy { syntax, losses } => {
                self.consent.to_lose = Tolerance::Anything;
                let text = "Nothing has been saved. This would be lost or changed in the file:";
                Question::new(format!("{syntax} cannot hold everything"), text)
                    .details(losses.iter().map(ToString::to_string))
                    .choice("Save in another syntax…", self.elsewhere())
                    .choice("Save anyway", self.again())
            }
            SaveError::ChangedOnDisk { .. } => {
                self.consent.to_overwrite = true;
                let text = "Nothing has been saved. Saving over the file would lose those changes. \
                    To have both, reapply your edits to the file as it is now, and then save.";
                Question::new(
                    format!("Another program has changed {}", self.file_name()),
                    text,
                )
                .choice(
                    "Reapply my edits",
                    vec![FileCommand::Leave(Destination::Reapplied).into()],
                )
                .choice("Save as…", self.elsewhere())
                .choice("Overwrite", self.again())
            }
            other => self.failed(&other.to_string()),
        }
    }

    fn failed(&self, cause: &str) -> Question {
        let text = format!("{cause}\n\nThe file is as it was, and your edits are still open.");
        Question::new(format!("Could not save {}", self.file_name()), text)
            .choice("Save as…", self.elsewhere())
    }
}

/// A save, with the number of imports that were then listed in the catalog.
type Written = Result<(Saved, std::io::Result<usize>), SaveError>;

#[derive(Default)]
pub struct Saver {
    job: Option<SaveJob>,
    task: Option<Task<Written>>,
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

/// The command that saves `ontology` to its file, or else to one that the user picks.
fn saving(ontology: &Ontology, then: Vec<Command>) -> Command {
    match ontology.path() {
        Some(path) => FileCommand::Write(Box::new(job(ontology.id(), path.to_owned(), then))),
        None => FileCommand::Pick(Purpose::Save(ontology.id(), then)),
    }
    .into()
}

impl App {
    /// The notice of a save, with a word on any text that it has left out.
    fn saved(&self, notice: &str) -> Command {
        let drafts = self.open.as_ref().map(|open| &open.drafts);
        let typed = drafts.map_or(Vec::new(), TextDrafts::at_stake).join("; ");
        Command::Notify(match typed.is_empty() {
            true => notice.to_owned(),
            false => {
                format!("{notice} This is typed but not accepted, and so not in the file. {typed}")
            }
        })
    }

    pub(in crate::window::shell) fn save(&mut self, mut then: Vec<Command>) {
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
        let titles: Vec<_> = unsaved.iter().map(|it| it.title()).collect();
        match titles.len() {
            0 => self
                .commands
                .send(self.saved("There are no edits to save.")),
            1 => {}
            _ => then.insert(0, self.saved(&format!("Saved {}.", titles.join(", ")))),
        }
        let chain = unsaved
            .into_iter()
            .rev()
            .fold(then, |then, ontology| vec![saving(ontology, then)]);
        self.commands.send_all(chain);
    }

    pub(super) fn write(&mut self, mut job: SaveJob) {
        if self.files.is_saving() {
            return self
                .files
                .saver
                .afterwards(FileCommand::Write(Box::new(job)).into());
        }
        let syntax = match self.session().map(|it| plan(it, job.ontology, &job.path)) {
            Some(Ok(syntax)) => syntax,
            Some(Err(cause)) => return self.commands.send(job.failed(&cause)),
            None => return,
        };
        let naming = self
            .project()
            .and_then(|it| placeholder::name_after(it, &job.path));
        if let Some((edit, iri)) = naming {
            self.mutate(Mutation::Apply(edit));
            job.new_iri = Some(iri);
        }
        let Some(project) = self.project() else {
            return;
        };
        let ontology = project.ontology(job.ontology);
        let (snapshot, entries) = (
            project.snapshot(job.ontology),
            Entries::after_saving(project, ontology, &job.path),
        );
        let (path, consent) = (job.path.clone(), job.consent);
        // Our own writing is no other program's.
        self.files.watcher = Default::default();
        self.files.saver.task = Some(
            self.workers
                .spawn(move || Ok((write(&snapshot, &path, syntax, consent)?.0, entries.write()))),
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

        match outcome {
            Ok(Ok((saved, listed))) => {
                open.session.mark_saved(saved);
                let project = open.session.project();
                if let Some(path) = project.root().path() {
                    self.preferences.note_recent(path);
                }
                match listed {
                    Ok(count) => {
                        let syntax = project.ontology(job.ontology).syntax();
                        self.commands.send(self.saved(&job.notice(syntax, count)));
                        self.commands.send_all(job.then);
                    }
                    Err(cause) => {
                        let text = format!(
                            "{cause}\n\nImports may be missing when you open the ontology again."
                        );
                        self.dialogs.push(Question::new(
                            "Saved, but the catalog could not be written",
                            text,
                        ));
                    }
                }
            }
            Ok(Err(error)) => self.commands.send(job.refused(error)),
            Err(cause) => self.commands.send(job.failed(&sentence(&cause))),
        }
        self.commands
            .send_all(std::mem::take(&mut self.files.saver.waiting));
        self.record(None);
        self.watch();
    }
}
