//! Edits: the only way in which a project changes.

use std::sync::Arc;

use super::OntologyId;
use crate::model::{Axiom, Prefixes, canonical};

/// One change to an ontology; to the active one where none is named.
#[derive(Clone, Debug, Eq, PartialEq)]
pub(super) enum Operation {
    Axiom {
        ontology: Option<OntologyId>,
        axiom: Arc<Axiom>,
        is_added: bool,
    },
    Prefixes {
        ontology: Option<OntologyId>,
        prefixes: Prefixes,
    },
}

impl Operation {
    fn ontology(&self) -> Option<OntologyId> {
        let (Self::Axiom { ontology, .. } | Self::Prefixes { ontology, .. }) = self;
        *ontology
    }
}

/// Changes that are made, and undone, as one. They take effect in order.
///
/// Adding what is there, or removing what is not, does nothing.
#[derive(Clone, Debug, Eq, PartialEq)]
#[must_use = "an edit does nothing until it is applied"]
pub struct Edit {
    pub(super) description: String,
    pub(super) changes: Vec<Operation>,
}

impl Edit {
    /// An edit that changes nothing yet. The description names it in the history: "Add Pizza".
    pub fn new(description: impl Into<String>) -> Self {
        Self {
            description: description.into(),
            changes: Vec::new(),
        }
    }

    /// What the history calls it.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// Whether it has no changes.
    pub fn is_empty(&self) -> bool {
        self.changes.is_empty()
    }

    /// Adds an axiom to the active ontology.
    pub fn add(&mut self, axiom: impl Into<Axiom>) -> &mut Self {
        self.push(None, axiom.into(), true)
    }

    /// Adds an axiom to an ontology.
    pub fn add_to(&mut self, ontology: OntologyId, axiom: impl Into<Axiom>) -> &mut Self {
        self.push(Some(ontology), axiom.into(), true)
    }

    /// Removes an axiom from the active ontology.
    pub fn remove(&mut self, axiom: &Axiom) -> &mut Self {
        self.push(None, axiom.clone(), false)
    }

    /// Removes an axiom from an ontology.
    pub fn remove_from(&mut self, ontology: OntologyId, axiom: &Axiom) -> &mut Self {
        self.push(Some(ontology), axiom.clone(), false)
    }

    /// Puts `new` in the place of `old` in an ontology.
    pub fn replace_in(
        &mut self,
        ontology: OntologyId,
        old: &Axiom,
        new: impl Into<Axiom>,
    ) -> &mut Self {
        self.remove_from(ontology, old).add_to(ontology, new)
    }

    pub(crate) fn set_prefixes_of(&mut self, ontology: OntologyId, prefixes: Prefixes) {
        let ontology = Some(ontology);
        self.changes
            .push(Operation::Prefixes { ontology, prefixes });
    }

    /// Replaces the active ontology's prefixes.
    pub fn set_prefixes(&mut self, prefixes: Prefixes) -> &mut Self {
        self.changes.push(Operation::Prefixes {
            ontology: None,
            prefixes,
        });
        self
    }

    /// Makes the changes of `other` after these.
    pub fn append(&mut self, other: Edit) -> &mut Self {
        self.changes.extend(other.changes);
        self
    }

    /// The ontologies that it changes by name, each once. Its other changes go to the active one.
    pub fn ontologies(&self) -> impl Iterator<Item = OntologyId> + use<> {
        let named = self.changes.iter().filter_map(Operation::ontology);
        named.collect::<std::collections::BTreeSet<_>>().into_iter()
    }

    /// The axioms that it adds.
    pub fn added(&self) -> impl Iterator<Item = &Arc<Axiom>> {
        self.axioms(true)
    }

    /// The axioms that it removes.
    pub fn removed(&self) -> impl Iterator<Item = &Arc<Axiom>> {
        self.axioms(false)
    }

    fn axioms(&self, added: bool) -> impl Iterator<Item = &Arc<Axiom>> {
        self.changes.iter().filter_map(move |change| match change {
            Operation::Axiom {
                axiom, is_added, ..
            } if *is_added == added => Some(axiom),
            _ => None,
        })
    }

    fn push(&mut self, ontology: Option<OntologyId>, axiom: Axiom, is_added: bool) -> &mut Self {
        self.changes.push(Operation::Axiom {
            ontology,
            axiom: Arc::new(canonical(axiom)),
            is_added,
        });
        self
    }
}

/// What an edit, an undo or a redo did to [`Project::axioms`](super::Project::axioms).
///
/// Those are a multiset, with an axiom once for each ontology that has it. What is removed was
/// there before the step, as the very same `Arc`, so the two lists can be applied in either order.
#[derive(Clone, Debug, Default, Eq, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// The project's revision after it.
    pub revision: u64,
    /// The axioms that came.
    pub added: Vec<Arc<Axiom>>,
    /// The axioms that went.
    pub removed: Vec<Arc<Axiom>>,
}
