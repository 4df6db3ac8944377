//! A record of unsaved edits, from which they can be had back after a crash.
//!
//! A journal holds how each ontology differs from its file. It is replaced whole and atomically,
//! so at every instant it is a state that the project was in. Applying it twice does no harm, so
//! a crash between a save and the next record loses nothing either.
//!
//! Its owner holds a lock, which the system drops when the process dies: a journal that can be
//! locked is one to recover.

mod format;
#[cfg(test)]
mod tests;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use crate::diff::Difference;
use crate::imports::{rename_anonymous, restore_anonymous};
use crate::model::{Axiom, Prefixes, has_anonymous};
use crate::project::{Edit, Ontology, OntologyId, Project, Snapshot};
use crate::source::{ReadError, is_same_file};
use format::{Entry, Part};

const EXTENSION: &str = "journal";

/// A project's unsaved edits at one moment. Taking it costs only as much as was edited.
#[derive(Clone, Debug)]
pub struct Unsaved {
    entry: Entry,
    /// One for each part.
    snapshots: Vec<Snapshot>,
}

impl Project {
    /// What a [`Journal`] is to record.
    pub fn unsaved(&self) -> Unsaved {
        let part = |ontology: &Ontology| {
            let (added, removed) = ontology.unsaved_changes();
            let restore = |axioms: Vec<_>| {
                axioms
                    .iter()
                    .map(|axiom| restore_anonymous(axiom, ontology.id().0))
                    .collect()
            };
            Part {
                file: ontology.path().map(Path::to_owned),
                prefixes: ontology.unsaved_prefixes().cloned(),
                added: restore(added),
                removed: restore(removed),
                anonymous: None,
            }
        };
        let root = self.root();
        let mut changed: Vec<_> = self.modified().collect();
        if root.path().is_none() && !changed.is_empty() && !root.is_modified() {
            changed.insert(0, root);
        }
        let parts = changed.iter().map(|ontology| part(ontology)).collect();
        Unsaved {
            entry: Entry {
                title: root.title().to_owned(),
                root: root.path().map(Path::to_owned),
                parts,
            },
            snapshots: changed.iter().map(|ontology| ontology.snapshot()).collect(),
        }
    }
}

impl Unsaved {
    fn complete(mut self) -> Entry {
        let has_anonymous = |axiom: &Arc<Axiom>| has_anonymous(axiom);
        for (part, snapshot) in self.entry.parts.iter_mut().zip(&self.snapshots) {
            if part.file.is_none() {
                (part.added, part.removed) = (snapshot.axioms(), Vec::new());
                part.prefixes = Some(snapshot.prefixes().clone());
            } else if part.added.iter().chain(&part.removed).any(has_anonymous) {
                // Reading the file again may call its anonymous individuals something else.
                part.added.retain(|axiom| !has_anonymous(axiom));
                part.removed.retain(|axiom| !has_anonymous(axiom));
                part.anonymous = Some(
                    snapshot
                        .axioms()
                        .into_iter()
                        .filter(has_anonymous)
                        .collect(),
                );
            }
        }
        self.entry
    }
}

/// The journal of one open project. Dropping it leaves what it holds to be recovered.
#[derive(Debug)]
pub struct Journal {
    path: PathBuf,
    /// A file beside it, since the journal itself is replaced at each record.
    lock: File,
}

impl Journal {
    /// Starts an empty journal in `folder`, which is made if need be.
    pub fn create(folder: &Path) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        let lock = tempfile::Builder::new()
            .prefix("")
            .suffix(".lock")
            .rand_bytes(12)
            .tempfile_in(folder)?;
        lock.as_file().lock()?;
        let (lock, path) = lock.keep()?;
        if !path.exists() {
            // Another program tidied the lock away in the instant before it was taken.
            return Self::create(folder);
        }
        Ok(Self {
            path: path.with_extension(EXTENSION),
            lock,
        })
    }

    /// Replaces what the journal holds, and returns once that is on the disk.
    pub fn record(&mut self, unsaved: Unsaved) -> io::Result<()> {
        if unsaved.entry.parts.is_empty() {
            return self.clear();
        }
        let draft = self.path.with_extension("new");
        let mut options = File::options();
        // The ontology may be readable to its owner alone.
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        let mut file = options
            .write(true)
            .create(true)
            .truncate(true)
            .open(&draft)?;
        file.write_all(unsaved.complete().write().as_bytes())?;
        file.sync_all()?;
        fs::rename(draft, &self.path)
    }

    /// Forgets what the journal holds, as when the user gives the edits up.
    pub fn clear(&mut self) -> io::Result<()> {
        match fs::remove_file(&self.path) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
            _ => Ok(()),
        }
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        if !self.path.exists() {
            // What cannot be tidied now is tidied by the next look for journals.
            let _ = ["new", "lock"]
                .map(|extension| fs::remove_file(self.path.with_extension(extension)));
        }
        let _ = self.lock.unlock();
    }
}

/// The unsaved edits of a program that is no longer running. No other program is offered them
/// while this is held; dropping it leaves them for another time.
#[derive(Debug)]
pub struct Recovery {
    journal: Journal,
    entry: Result<Entry, ReadError>,
    time: SystemTime,
}

impl Recovery {
    /// Those in `folder`, the newest first.
    pub fn all_in(folder: &Path) -> Vec<Self> {
        let paths = fs::read_dir(folder)
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path());
        let mut found: Vec<Self> = paths
            .filter(|path| path.extension().is_some_and(|it| it == "lock"))
            .filter_map(|path| Self::claim(&path))
            .collect();
        found.sort_by(|first, second| {
            (second.time, &second.journal.path).cmp(&(first.time, &first.journal.path))
        });
        found
    }

    fn claim(lock_path: &Path) -> Option<Self> {
        let lock = File::options().write(true).open(lock_path).ok()?;
        lock.try_lock().ok()?;
        let journal = Journal {
            path: lock_path.with_extension(EXTENSION),
            lock,
        };
        let time = fs::metadata(&journal.path)
            .and_then(|metadata| metadata.modified())
            .ok()?;
        let text = fs::read_to_string(&journal.path).map_err(|error| error.to_string());
        let entry = text
            .and_then(|text| Entry::read(&text))
            .map_err(|cause| ReadError::whole(&journal.path, cause));
        Some(Self {
            journal,
            entry,
            time,
        })
    }

    /// What the ontology was called.
    pub fn title(&self) -> &str {
        self.entry
            .as_ref()
            .map_or("an ontology", |entry| &entry.title)
    }

    /// The ontology's file, unless it was never saved.
    pub fn file(&self) -> Option<&Path> {
        self.entry.as_ref().ok()?.root.as_deref()
    }

    /// When the last edit was recorded.
    pub fn time(&self) -> SystemTime {
        self.time
    }

    /// Opens the ontology as its file is now, and makes the edits again, to be saved or undone.
    pub fn restore(&self) -> Result<Project, ReadError> {
        let entry = self.entry.as_ref().map_err(Clone::clone)?;
        let mut project = match &entry.root {
            Some(file) => Project::open(file)?,
            None => Project::blank(&entry.title, Prefixes::standard()),
        };
        for part in &entry.parts {
            let is_it = |path: Option<&Path>| match (path, &part.file) {
                (Some(path), Some(file)) => is_same_file(path, file),
                (path, file) => path.is_none() && file.is_none(),
            };
            let found = project
                .ontologies()
                .find(|ontology| is_it(ontology.path()))
                .map(|ontology| ontology.id());
            let id = found.ok_or_else(|| {
                let file = part.file.as_deref().unwrap_or(Path::new("")).display();
                ReadError::whole(
                    &self.journal.path,
                    format!("it has edits to {file}, which is missing or no longer imported"),
                )
            })?;
            project.set_active(id);
            project.apply(edit_for(&project, id, part));
            if !project.missing_imports().is_empty() {
                project.attach(project.import_search().run());
            }
        }
        project.set_active(OntologyId::ROOT);
        Ok(project)
    }

    /// Deletes the record: the user has given the edits up, or another journal has them now.
    pub fn discard(mut self) -> io::Result<()> {
        self.journal.clear()
    }
}

fn edit_for(project: &Project, id: OntologyId, part: &Part) -> Edit {
    let (mut removed, mut added) = (part.removed.clone(), part.added.clone());
    if let Some(wanted) = &part.anonymous {
        let present = project
            .ontology(id)
            .axioms()
            .filter(|axiom| has_anonymous(axiom));
        let present: Vec<_> = present.cloned().collect();
        if !Difference::between(&present, wanted).is_empty() {
            removed.extend(present);
            added.extend_from_slice(rename_anonymous(wanted, id.0).as_deref().unwrap_or(wanted));
        }
    }
    let mut edit = Edit::new("Recover unsaved edits");
    for axiom in removed {
        edit.remove(&axiom);
    }
    for axiom in added {
        edit.add(Arc::unwrap_or_clone(axiom));
    }
    if let Some(prefixes) = &part.prefixes {
        edit.set_prefixes(prefixes.clone());
    }
    edit
}
