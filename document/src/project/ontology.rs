//! One ontology of a project: the file it came from, and what it says now.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::store::Store;
use crate::imports::Member;
use crate::model::{Axiom, Component, Iri, Prefixes, short_name};
use crate::source::{Source, Stamp, Syntax};

/// Names an ontology for as long as its project is open.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct OntologyId(pub(crate) usize);

impl OntologyId {
    /// The ontology that was opened, as opposed to its imports.
    pub const ROOT: Self = Self(0);
}

/// The open ontology or one of its imports.
#[derive(Debug)]
pub struct Ontology {
    pub(super) id: OntologyId,
    pub(super) source: Arc<Source>,
    /// False for a new ontology, whose source is only a seed with no text worth keeping.
    pub(super) keeps_text: bool,
    pub(super) path: Option<PathBuf>,
    pub(super) syntax: Syntax,
    pub(super) stamp: Option<Stamp>,
    pub(super) prefixes: Prefixes,
    pub(super) saved_prefixes: Prefixes,
    pub(super) store: Store,
    /// False once nothing imports it any more; an undo may bring it back.
    pub(super) is_in_closure: bool,
}

impl Ontology {
    pub(super) fn new(id: OntologyId, member: &Member) -> Self {
        let source = member.source.clone();
        Self {
            id,
            keeps_text: true,
            path: source.stamp().map(|_| {
                std::path::absolute(source.name()).unwrap_or_else(|_| source.name().to_owned())
            }),
            syntax: source.syntax(),
            stamp: source.stamp().cloned(),
            prefixes: source.prefixes().clone(),
            saved_prefixes: source.prefixes().clone(),
            store: Store::new(member.axioms()),
            is_in_closure: false,
            source,
        }
    }

    /// Its id in the project.
    pub fn id(&self) -> OntologyId {
        self.id
    }

    /// The file as it was read, with the reader's warnings and unread triples.
    pub fn source(&self) -> &Arc<Source> {
        &self.source
    }

    /// Where it was read from or last saved; `None` if it has no file yet.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The state in which that file was then.
    pub fn stamp(&self) -> Option<&Stamp> {
        self.stamp.as_ref()
    }

    /// The syntax that it was read or last saved in.
    pub fn syntax(&self) -> Syntax {
        self.syntax
    }

    /// Its prefixes.
    pub fn prefixes(&self) -> &Prefixes {
        &self.prefixes
    }

    /// Its ontology IRI.
    pub fn iri(&self) -> Option<&Iri> {
        self.identity().0
    }

    /// Its version IRI.
    pub fn version_iri(&self) -> Option<&Iri> {
        self.identity().1
    }

    fn identity(&self) -> (Option<&Iri>, Option<&Iri>) {
        let id = self.header().find_map(|axiom| match &axiom.component {
            Component::OntologyID(id) => Some((id.iri.as_ref(), id.viri.as_ref())),
            _ => None,
        });
        id.unwrap_or_default()
    }

    /// A short name to show: that of its file, or else the last part of its IRI.
    pub fn title(&self) -> &str {
        let file = self
            .path()
            .or(Some(self.source.name()))
            .and_then(|path| path.file_name()?.to_str());
        file.or(self.iri().map(|iri| short_name(iri)))
            .unwrap_or("untitled")
    }

    /// The IRIs that it imports.
    pub fn imports(&self) -> impl Iterator<Item = &Iri> {
        self.header().filter_map(|axiom| match &axiom.component {
            Component::Import(import) => Some(&import.0),
            _ => None,
        })
    }

    /// All its axioms, each once: the file's in its order, then those added since.
    pub fn axioms(&self) -> impl Iterator<Item = &Arc<Axiom>> + Clone {
        self.store.all()
    }

    /// How many those are.
    pub fn axiom_count(&self) -> usize {
        self.store.len()
    }

    /// Its id, imports and annotations.
    pub fn header(&self) -> impl Iterator<Item = &Arc<Axiom>> {
        self.store.header()
    }

    /// The axioms with no named subject: general class axioms, rules, and what is said of
    /// anonymous individuals.
    pub fn general_axioms(&self) -> impl Iterator<Item = &Arc<Axiom>> {
        self.store.general()
    }

    /// The axioms in which `iri` stands anywhere, their annotations included.
    pub fn axioms_mentioning(&self, iri: &str) -> impl Iterator<Item = &Arc<Axiom>> + use<'_> {
        self.store.mentioning(iri)
    }

    /// Whether it has this canonical axiom, with exactly these annotations.
    pub fn contains(&self, axiom: &Axiom) -> bool {
        self.store.get(axiom).is_some()
    }

    /// Whether it differs from how it was read or last saved.
    pub fn is_modified(&self) -> bool {
        !self.store.since_saved().is_empty() || self.unsaved_prefixes().is_some()
    }

    /// Its prefixes, if they have changed since it was read or last saved.
    pub(crate) fn unsaved_prefixes(&self) -> Option<&Prefixes> {
        (self.prefixes != self.saved_prefixes).then_some(&self.prefixes)
    }

    /// The axioms added, and those removed, since its [`source`](Self::source) was read.
    pub fn changes_since_read(&self) -> (Vec<Arc<Axiom>>, Vec<Arc<Axiom>>) {
        self.store.split(self.store.since_read())
    }

    /// The axioms added, and those removed, since it was read or last saved.
    pub fn unsaved_changes(&self) -> (Vec<Arc<Axiom>>, Vec<Arc<Axiom>>) {
        self.store.split(self.store.since_saved())
    }
}
