//! The open files as a commit has them.
//!
//! A commit is kept only as its difference from the files as they were read. So it takes little
//! memory, and comparing it with the ontology after an edit costs only as much as differs.

use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use otus_document::model::{Axiom, Prefixes};
use otus_document::source::{Source, Stamp};
use otus_document::{Closure, Edit, Ontology, OntologyId, Project};

use super::listing::{AxiomChange, Listing};
use super::{Delta, KnownKinds};
use crate::git::{ObjectId, Repository};
use crate::session::Session;

/// An ontology and its imports at one moment, for another thread. Taking this costs only as much as
/// was edited.
#[derive(Clone)]
pub struct OpenFiles {
    pub(super) closure: Closure,
    files: Vec<OpenFile>,
    pub(super) prefixes: Prefixes,
}

#[derive(Clone)]
struct OpenFile {
    id: OntologyId,
    source: Arc<Source>,
    /// Where it was read from or last saved, and the state of the file then.
    disk: Option<(PathBuf, Stamp)>,
    since_read: LateDelta,
    unsaved: LateDelta,
}

/// Sorting the axioms of a large edit takes a while, which is left to the thread that uses them.
type LateDelta = Arc<LazyLock<Delta, Box<dyn FnOnce() -> Delta + Send>>>;

fn late(changes: impl Into<Delta> + Send + 'static) -> LateDelta {
    Arc::new(LazyLock::new(Box::new(|| changes.into())))
}

impl OpenFile {
    fn of(ontology: &Ontology) -> Self {
        Self {
            id: ontology.id(),
            source: ontology.source().clone(),
            disk: (ontology.path().map(PathBuf::from)).zip(ontology.stamp().cloned()),
            since_read: late(ontology.changes_since_read()),
            unsaved: late(ontology.unsaved_changes()),
        }
    }

    /// The axioms as they were read. Unlike the source's, their anonymous individuals have the names
    /// that the project knows them by.
    fn as_read<'a>(&self, closure: &'a Closure) -> impl Iterator<Item = &'a Arc<Axiom>> + use<'a> {
        let earlier = (closure.sources()).take_while(|it| !Arc::ptr_eq(it, &self.source));
        (closure
            .axioms()
            .skip(earlier.map(|it| it.axioms().len()).sum()))
        .take(self.source.axioms().len())
    }
}

impl OpenFiles {
    pub fn of(session: &Session) -> Self {
        Self {
            closure: session.closure().clone(),
            files: session.project().ontologies().map(OpenFile::of).collect(),
            prefixes: session.names().prefixes().clone(),
        }
    }

    /// All the axioms, with the edits.
    pub(super) fn axioms(&self) -> impl Iterator<Item = &Arc<Axiom>> {
        (self.files.iter()).flat_map(|it| it.since_read.applied_to(it.as_read(&self.closure)))
    }
}

/// One file in a commit.
#[derive(Clone)]
struct Committed {
    source: Arc<Source>,
    path: Option<PathBuf>,
    /// `None` if the commit lacks the file, which is then taken to have been as it was read.
    blob: Option<ObjectId>,
    /// From the commit's axioms to those that were read.
    delta: Arc<Delta>,
}

impl Committed {
    fn is_of(&self, file: &OpenFile) -> bool {
        Arc::ptr_eq(&self.source, &file.source)
            && self.path.as_ref() == file.disk.as_ref().map(|it| &it.0)
    }
}

/// What a commit has of some open files.
#[derive(Clone)]
pub struct Baseline {
    repository: Repository,
    commit: ObjectId,
    files: Vec<Committed>,
}

impl Baseline {
    /// Reads `revision`. What is the same as in an `earlier` baseline is not read again.
    pub fn read(
        repository: &Repository,
        revision: &str,
        open: &OpenFiles,
        earlier: Option<&Self>,
    ) -> Result<Self, String> {
        let mut baseline = Self {
            repository: repository.clone(),
            commit: repository.commit(revision)?,
            files: Vec::new(),
        };
        for file in &open.files {
            let committed = baseline.committed(file, &open.closure, earlier);
            let committed = committed.map_err(|cause| format!("in {revision}, {cause}"))?;
            if file.id == OntologyId::ROOT && committed.blob.is_none() {
                let path = committed.path.unwrap_or_default();
                let name = path.file_name().unwrap_or_default().display();
                return Err(format!("{revision} has no file {name} to compare with"));
            }
            baseline.files.push(committed);
        }
        Ok(baseline)
    }

    fn committed(
        &self,
        file: &OpenFile,
        closure: &Closure,
        earlier: Option<&Self>,
    ) -> Result<Committed, String> {
        let path = file.disk.as_ref().map(|it| it.0.clone());
        let blob = path
            .as_ref()
            .map(|it| self.repository.blob(&self.commit, it));
        let blob = blob.transpose()?.flatten();
        let known = earlier.and_then(|it| it.of(file));
        let delta = match (known.filter(|it| it.blob == blob), &blob) {
            (Some(known), _) => known.delta.clone(),
            (None, Some(blob)) => Arc::new(delta(self.repository.content(blob)?, file, closure)?),
            (None, None) => Arc::default(),
        };
        Ok(Committed {
            source: file.source.clone(),
            path,
            blob,
            delta,
        })
    }

    fn of(&self, file: &OpenFile) -> Option<&Committed> {
        self.files.iter().find(|it| it.is_of(file))
    }

    /// Whether it has been read for all of these files.
    pub(super) fn covers(&self, open: &OpenFiles) -> bool {
        open.files.iter().all(|it| self.of(it).is_some())
    }

    pub(super) fn commit(&self) -> &ObjectId {
        &self.commit
    }

    /// How the files differ from the commit now.
    pub(super) fn changes(&self, open: &OpenFiles) -> Vec<AxiomChange> {
        let of_file = |file: &OpenFile| {
            let delta = self.of(file)?.delta.then(&file.since_read);
            Some(AxiomChange::all(&delta, file.id))
        };
        open.files.iter().filter_map(of_file).flatten().collect()
    }

    /// The same, by term.
    pub fn listing(&self, open: &OpenFiles) -> Listing {
        Listing::new(self.changes(open), open.axioms(), open.prefixes.clone())
    }

    /// The ontology as the commit has it, with what it imported then.
    pub fn older_version(&self, open: &OpenFiles) -> Result<Session, String> {
        let mut project = Project::from(open.closure.clone());
        let mut done = Vec::new();
        loop {
            let Some(next) = project.ontologies().find(|it| !done.contains(&it.id())) else {
                return Ok(project.into());
            };
            let file = OpenFile::of(next);
            let mut known = self.files.iter();
            let delta = match known.find(|it| Arc::ptr_eq(&it.source, &file.source)) {
                Some(known) => known.delta.clone(),
                None => self.committed(&file, project.closure(), None)?.delta,
            };
            let mut edit = Edit::new("Go back to the commit");
            delta.reversed().make(file.id, &mut edit);
            let missing = project.missing_imports();
            project.apply(edit);
            if project.missing_imports() != missing {
                project.attach(project.import_search().run());
            }
            done.push(file.id);
        }
    }
}

/// From the axioms in `bytes` to those of `file` as it was read.
fn delta(bytes: Vec<u8>, file: &OpenFile, closure: &Closure) -> Result<Delta, String> {
    if is_saved_as(file, &bytes) {
        return Ok(file.unsaved.then(&file.since_read.reversed()));
    }
    let read = |bytes| Source::from_bytes(bytes, file.source.name()).map_err(|it| it.to_string());
    let mut older = read(bytes)?;
    // Git may have changed the line ends as it checked the file out, also within literals.
    if (older.line_end(), file.source.line_end()) == ("\n", "\r\n") {
        let text = older.text().replace("\r\n", "\n").replace('\n', "\r\n");
        older = read(older.bytes_for(text).map_err(|it| it.to_string())?)?;
    }
    if closure.sources().nth(1).is_some() {
        let others = closure
            .sources()
            .filter(|it| !Arc::ptr_eq(it, &file.source));
        older = KnownKinds::of(others.map(|it| &**it)).applied_to(older);
    }
    let newer = Vec::from_iter(file.as_read(closure).cloned());
    Ok(Delta::between(older.axioms(), &newer))
}

/// Whether `bytes` are those that `file` was read from or last saved as, but for line ends.
fn is_saved_as(file: &OpenFile, bytes: &[u8]) -> bool {
    let Some((path, mut stamp)) = file.disk.clone() else {
        return false;
    };
    let is_kept = |byte: &&u8| **byte != b'\r';
    let is_same =
        |own: Vec<u8>| own == bytes || own.iter().filter(is_kept).eq(bytes.iter().filter(is_kept));
    std::fs::read(&path).is_ok_and(is_same) && stamp.is_current(&path)
}
