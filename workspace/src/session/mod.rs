//! An open ontology with its imports.
//!
//! Invariant: the ontology changes only here, and each change advances the revision.

mod gaps;
mod lookups;

use std::cell::OnceCell;
use std::sync::Arc;

use otus_document::imports::MissingImport;
use otus_document::manchester::Notation;
use otus_document::model::Axiom;
use otus_document::refactor::IriPolicy;
use otus_document::source::Source;
use otus_document::{
    Closure, Edit, FoundImports, NameStyle, Names, Ontology, OntologyId, Project, Saved, Snapshot,
    Step,
};

use crate::conventions::{Curator, HouseFiles, HouseRules};
use crate::revision::Revision;

pub(crate) use gaps::quotation;
pub use lookups::axioms_in;

/// An ontology with fewer axioms is still finding its habits, so they are inferred anew after each edit.
const SETTLED_SIZE: usize = 1000;

/// The user's choices that the workspace goes by.
#[derive(Clone)]
pub struct Settings {
    pub name_style: NameStyle,
    /// Language tags in lower case, the most wanted first.
    pub languages: Vec<String>,
    pub notation: Notation,
    /// How new entities are named.
    pub iri_policy: IriPolicy,
    pub curator: Curator,
    /// Whether the reasoner of a live session runs after every edit.
    pub reasons_after_edits: bool,
    /// The bytes that the whole process may hold while it reasons.
    pub memory_limit: Option<u64>,
}

impl Default for Settings {
    /// The names are those that a project starts with.
    fn default() -> Self {
        Self {
            name_style: NameStyle::Label,
            languages: vec!["en".to_owned()],
            notation: Notation::Manchester,
            iri_policy: IriPolicy::default(),
            curator: Curator::default(),
            reasons_after_edits: true,
            memory_limit: None,
        }
    }
}

/// A change to the axioms.
pub enum Mutation {
    Apply(Edit),
    Undo,
    Redo,
    /// Takes in imports that were missing.
    Attach(Box<FoundImports>),
}

pub struct Session {
    /// Reasoning needs only the files as they were read. Indexing them for editing takes about as
    /// long as reading did, so `names` and `project` are made when they are first wanted.
    read: Closure,
    names: OnceCell<Names>,
    project: OnceCell<Project>,
    settings: Settings,
    revision: Revision,
    last_save: Revision,
    broken_triples: OnceCell<usize>,
    /// Those of the active ontology.
    house_files: OnceCell<HouseFiles>,
    house_rules: OnceCell<HouseRules>,
}

impl From<Closure> for Session {
    fn from(read: Closure) -> Self {
        Self {
            read,
            names: OnceCell::new(),
            project: OnceCell::new(),
            settings: Settings::default(),
            revision: Revision::default(),
            last_save: Revision::default(),
            broken_triples: OnceCell::new(),
            house_files: OnceCell::new(),
            house_rules: OnceCell::new(),
        }
    }
}

impl From<Project> for Session {
    fn from(project: Project) -> Self {
        let read = Self::from(project.closure().clone());
        Self {
            project: project.into(),
            ..read
        }
    }
}

impl Session {
    pub fn project(&self) -> &Project {
        self.project.get_or_init(|| self.read.clone().into())
    }

    /// The files as they were read, without the edits.
    pub fn closure(&self) -> &Closure {
        self.project.get().map_or(&self.read, Project::closure)
    }

    pub fn names(&self) -> &Names {
        let unindexed = || self.names.get_or_init(|| self.read.names());
        self.project.get().map_or_else(unindexed, Project::names)
    }

    /// Those of the ontology and its imports, as they are now.
    pub fn axioms(&self) -> impl Iterator<Item = &Arc<Axiom>> + Clone {
        let (project, read) = self.either();
        project
            .flat_map(Project::axioms)
            .chain(read.flat_map(Closure::axioms))
    }

    /// The text of the ontology and of each import, as it was first read.
    pub fn sources(&self) -> impl Iterator<Item = &Arc<Source>> {
        let (project, read) = self.either();
        let edited = project.flat_map(Project::ontologies).map(Ontology::source);
        edited.chain(read.flat_map(Closure::sources))
    }

    pub fn missing_imports(&self) -> Vec<MissingImport> {
        let read = || self.read.missing().to_vec();
        self.project
            .get()
            .map_or_else(read, Project::missing_imports)
    }

    /// The project if it has been made, and else the files.
    fn either(
        &self,
    ) -> (
        std::option::IntoIter<&Project>,
        std::option::IntoIter<&Closure>,
    ) {
        let project = self.project.get();
        (
            project.into_iter(),
            project.is_none().then_some(&self.read).into_iter(),
        )
    }

    /// Copies of the ontologies as they are now, for another thread.
    pub fn snapshots(&self) -> Vec<Snapshot> {
        self.project()
            .ontologies()
            .map(Ontology::snapshot)
            .collect()
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// What the files beside the active ontology say of how it is edited.
    pub fn house_files(&self) -> &HouseFiles {
        self.house_files
            .get_or_init(|| HouseFiles::read(self.project()))
    }

    /// The conventions of the active ontology.
    pub fn house_rules(&self) -> &HouseRules {
        self.house_rules
            .get_or_init(|| self.house_files().rules(self.project()))
    }

    /// Goes by these files, which have just been written.
    pub fn set_house_files(&mut self, files: HouseFiles) {
        (self.house_files, self.house_rules) = (files.into(), OnceCell::new());
        self.revision.advance();
    }

    /// Changes whenever an axiom, a file or the way of showing them does.
    pub fn revision(&self) -> Revision {
        self.revision
    }

    /// Changes whenever a file is saved.
    pub(crate) fn last_save(&self) -> Revision {
        self.last_save
    }

    /// Gives the axioms that came and went, or `None` if nothing changed.
    pub fn mutate(&mut self, mutation: Mutation) -> Option<Step> {
        self.change(|project| match mutation {
            Mutation::Apply(edit) => project.apply(edit),
            Mutation::Undo => project.undo(),
            Mutation::Redo => project.redo(),
            Mutation::Attach(found) => project.attach(*found),
        })
    }

    /// Makes new axioms go to this ontology.
    pub fn activate(&mut self, ontology: OntologyId) {
        self.change(|project| {
            project.set_active(ontology);
            Some(())
        });
        (self.house_files, self.house_rules) = Default::default();
    }

    pub fn mark_saved(&mut self, saved: Saved) {
        self.last_save.advance();
        let path = self
            .project()
            .active()
            .path()
            .map(std::path::Path::to_owned);
        self.change(|project| {
            project.mark_saved(saved);
            Some(())
        });
        if path.as_deref() != self.project().active().path() {
            (self.house_files, self.house_rules) = Default::default();
        }
    }

    /// Says whether entities now go by other names.
    pub fn configure(&mut self, settings: Settings) -> bool {
        let old = std::mem::replace(&mut self.settings, settings.clone());
        let renames =
            (old.name_style, &old.languages) != (settings.name_style, &settings.languages);
        self.change(|project| {
            Some(renames.then(|| project.set_name_style(settings.name_style, &settings.languages)))
        });
        renames
    }

    /// `change` gives `None` if it has changed nothing.
    fn change<T>(&mut self, change: impl FnOnce(&mut Project) -> Option<T>) -> Option<T> {
        self.project();
        let outcome = change(self.project.get_mut()?)?;
        self.revision.advance();
        self.broken_triples.take();
        if self.project().active().axiom_count() < SETTLED_SIZE {
            self.house_rules.take();
        }
        Some(outcome)
    }
}
