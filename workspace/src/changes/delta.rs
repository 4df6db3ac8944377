//! The way from one set of axioms to another.

use std::collections::BTreeSet;
use std::sync::Arc;

use otus_document::model::Axiom;
use otus_document::{Edit, OntologyId};

use super::Neutral;

/// Axioms that have come and axioms that have gone. None has done both.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Delta {
    pub added: BTreeSet<Arc<Axiom>>,
    pub removed: BTreeSet<Arc<Axiom>>,
}

impl From<(Vec<Arc<Axiom>>, Vec<Arc<Axiom>>)> for Delta {
    fn from((added, removed): (Vec<Arc<Axiom>>, Vec<Arc<Axiom>>)) -> Self {
        Self {
            added: added.into_iter().collect(),
            removed: removed.into_iter().collect(),
        }
    }
}

impl Delta {
    /// What anonymous individuals are called makes no difference. They are named to suit `newer`.
    pub fn between(older: &[Arc<Axiom>], newer: &[Arc<Axiom>]) -> Self {
        let newer = Neutral::of(newer);
        Self::of_neutral(&Neutral::of(older), &newer).restored(&newer)
    }

    pub(crate) fn of_neutral(older: &Neutral, newer: &Neutral) -> Self {
        Self {
            added: newer.axioms.difference(&older.axioms).cloned().collect(),
            removed: older.axioms.difference(&newer.axioms).cloned().collect(),
        }
    }

    /// This neutral delta with the names that `version` has for its anonymous individuals.
    pub(crate) fn restored(&self, version: &Neutral) -> Self {
        Self {
            added: self.added.iter().map(|it| version.restore(it)).collect(),
            removed: self.removed.iter().map(|it| version.restore(it)).collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.added.is_empty() && self.removed.is_empty()
    }

    /// The removed axioms, then the added ones.
    pub fn axioms(&self) -> impl Iterator<Item = &Arc<Axiom>> + Clone {
        self.removed.iter().chain(&self.added)
    }

    /// The way back.
    pub(crate) fn reversed(&self) -> Self {
        Self {
            added: self.removed.clone(),
            removed: self.added.clone(),
        }
    }

    /// This way, and on from its end by `next`.
    pub(crate) fn then(&self, next: &Self) -> Self {
        Self {
            added: &(&self.added - &next.removed) | &(&next.added - &self.removed),
            removed: &(&self.removed - &next.added) | &(&next.removed - &self.added),
        }
    }

    /// The part of it that passes `test`.
    pub(crate) fn filtered(&self, mut test: impl FnMut(&Arc<Axiom>) -> bool) -> Self {
        Self {
            added: self.added.iter().filter(|it| test(it)).cloned().collect(),
            removed: self.removed.iter().filter(|it| test(it)).cloned().collect(),
        }
    }

    /// Where it leads from `axioms`.
    pub(crate) fn applied_to<'a>(
        &'a self,
        axioms: impl IntoIterator<Item = &'a Arc<Axiom>>,
    ) -> impl Iterator<Item = &'a Arc<Axiom>> {
        let kept = axioms.into_iter().filter(|it| !self.removed.contains(*it));
        kept.chain(&self.added)
    }

    /// Has `edit` make these changes in `ontology`.
    pub(crate) fn make(&self, ontology: OntologyId, edit: &mut Edit) {
        for axiom in &self.removed {
            edit.remove_from(ontology, axiom);
        }
        for axiom in &self.added {
            edit.add_to(ontology, Axiom::clone(axiom));
        }
    }
}
