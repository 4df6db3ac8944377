//! Saving one ontology, on any thread, while editing goes on.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::store::ChangedSlots;
use super::{Ontology, OntologyId, Project};
use crate::imports::restore_anonymous;
use crate::model::{Axiom, Entity, Prefixes};
use crate::source::{Draft, Imported, SaveError, Source, Stamp, Syntax, is_same_file};
use crate::syntax::label_in;

/// An ontology as it was at one moment. Taking it costs only as much as was edited.
#[derive(Clone, Debug)]
pub struct Snapshot {
    id: OntologyId,
    source: Arc<Source>,
    keeps_text: bool,
    file: Option<(PathBuf, Stamp)>,
    prefixes: Prefixes,
    added: Vec<Arc<Axiom>>,
    removed: Vec<Arc<Axiom>>,
    difference: ChangedSlots,
    /// The ontologies that it imports, as far as they are known, and whether those are all.
    imports: (Vec<Snapshot>, bool),
}

/// Proof of a save, for [`Project::mark_saved`].
#[derive(Clone, Debug)]
#[must_use = "the project counts as modified until it is told of the save"]
pub struct Saved {
    id: OntologyId,
    path: PathBuf,
    syntax: Syntax,
    stamp: Stamp,
    prefixes: Prefixes,
    difference: ChangedSlots,
}

impl Ontology {
    /// What it says now, to save.
    pub fn snapshot(&self) -> Snapshot {
        let difference = self.store.since_read().clone();
        let (added, removed) = self.store.split(&difference);
        Snapshot {
            id: self.id,
            source: self.source.clone(),
            keeps_text: self.keeps_text,
            file: self.path.clone().zip(self.stamp.clone()),
            prefixes: self.prefixes.clone(),
            added,
            removed,
            difference,
            imports: (Vec::new(), false),
        }
    }
}

impl Snapshot {
    /// The ontology's axioms.
    pub fn axioms(&self) -> Vec<Arc<Axiom>> {
        let restore = |axiom| restore_anonymous(axiom, self.id.0);
        let removed: FxHashSet<Arc<Axiom>> = self.removed.iter().map(restore).collect();
        let kept = self
            .source
            .axioms()
            .iter()
            .filter(|axiom| !removed.contains(*axiom));
        kept.cloned()
            .chain(self.added.iter().map(restore))
            .collect()
    }

    pub(crate) fn prefixes(&self) -> &Prefixes {
        &self.prefixes
    }

    fn imported(&self) -> Imported {
        let (imports, is_complete) = &self.imports;
        let mut axioms: Vec<_> = imports.iter().flat_map(Snapshot::axioms).collect();
        axioms.retain(|it| label_in(it).is_some() || Entity::declared_by(&it.component).is_some());
        let is_complete = *is_complete;
        Imported {
            axioms,
            is_complete,
        }
    }

    /// The checked text of the file in `syntax`. See its losses before saving it.
    pub fn draft(&self, syntax: Syntax) -> Result<Draft, SaveError> {
        match self.keeps_text {
            true => {
                let (axioms, imported) = (self.axioms(), self.imported());
                Draft::with_imports(&self.source, syntax, &self.prefixes, &axioms, &imported)
            }
            false => Draft::fresh(syntax, &self.prefixes, &self.axioms()),
        }
    }

    /// Saves a draft of this snapshot. If `path` is the ontology's own file and another program
    /// has changed it, this fails with [`SaveError::ChangedOnDisk`].
    pub fn save(&self, draft: &Draft, path: &Path) -> Result<Saved, SaveError> {
        let is_own = |own: &Path| own == path || is_same_file(own, path);
        let expected = self.file.as_ref().filter(|file| is_own(&file.0));
        self.write(draft, path, expected.map(|file| &file.1))
    }

    /// Saves a draft of this snapshot over whatever is at `path`.
    pub fn overwrite(&self, draft: &Draft, path: &Path) -> Result<Saved, SaveError> {
        self.write(draft, path, None)
    }

    fn write(
        &self,
        draft: &Draft,
        path: &Path,
        expected: Option<&Stamp>,
    ) -> Result<Saved, SaveError> {
        Ok(Saved {
            stamp: draft.save(path, expected)?,
            id: self.id,
            path: std::path::absolute(path).unwrap_or_else(|_| path.to_owned()),
            syntax: draft.syntax(),
            prefixes: self.prefixes.clone(),
            difference: self.difference.clone(),
        })
    }
}

impl Project {
    /// As [`Ontology::snapshot`]. That of the root also knows its imports, so that a draft can
    /// show their labels in comments and declare what they do not, as Protégé would.
    pub fn snapshot(&self, id: OntologyId) -> Snapshot {
        let mut snapshot = self.ontology(id).snapshot();
        if id == OntologyId::ROOT {
            let others = self.ontologies().filter(|it| it.id != id);
            let is_complete = self.missing_imports().is_empty();
            snapshot.imports = (others.map(Ontology::snapshot).collect(), is_complete);
        }
        snapshot
    }

    /// Takes note of a save. Edits made since its snapshot still count as unsaved.
    pub fn mark_saved(&mut self, saved: Saved) {
        let ontology = &mut self.ontologies[saved.id.0];
        ontology.store.mark_saved(&saved.difference);
        ontology.saved_prefixes = saved.prefixes;
        ontology.path = Some(saved.path);
        ontology.syntax = saved.syntax;
        ontology.stamp = Some(saved.stamp);
    }
}
