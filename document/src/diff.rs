//! Differences between ontologies, and other lists of axioms, grouped by what they are about.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::model::{Axiom, Iri, Subject, subject_of};
use crate::names::Names;
use crate::source::Mismatch;

/// What a group of axioms is about.
#[derive(Clone, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub enum Topic {
    /// The ontology's name, imports and annotations.
    Ontology,
    /// Whatever this IRI names.
    Named(Iri),
    /// Nothing named: general class axioms, rules and anonymous individuals.
    General,
}

/// Groups items by the subject of their axioms: the ontology first, then entities by name.
/// With [`Project::axioms_mentioning`](crate::Project::axioms_mentioning), it is an entity's usage.
pub fn by_topic<T>(
    items: impl IntoIterator<Item = T>,
    axiom_of: impl Fn(&T) -> &Axiom,
    names: &Names,
) -> Vec<(Topic, Vec<T>)> {
    let mut groups = BTreeMap::<Topic, Vec<T>>::new();
    for item in items {
        let topic = match subject_of(&axiom_of(&item).component) {
            Subject::Ontology => Topic::Ontology,
            subject => subject.iri().cloned().map_or(Topic::General, Topic::Named),
        };
        groups.entry(topic).or_default().push(item);
    }
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_cached_key(|(topic, _)| match topic {
        Topic::Ontology => (0, String::new()),
        Topic::Named(iri) => (1, names.plain(iri).to_lowercase()),
        Topic::General => (2, String::new()),
    });
    groups
}

/// The axioms that only one of two ontologies has, each sorted.
#[derive(Clone, Debug, Default, Eq, PartialEq)]
#[non_exhaustive]
pub struct Difference {
    /// Only in the first.
    pub removed: Vec<Arc<Axiom>>,
    /// Only in the second.
    pub added: Vec<Arc<Axiom>>,
}

impl Difference {
    /// Compares canonical axioms. What anonymous individuals are called makes no difference.
    pub fn between(first: &[Arc<Axiom>], second: &[Arc<Axiom>]) -> Self {
        let Mismatch {
            missing: mut removed,
            extra: mut added,
        } = Mismatch::new(first, second);
        for axioms in [&mut removed, &mut added] {
            axioms.sort_unstable();
            axioms.dedup();
        }
        Self { removed, added }
    }

    /// Whether the two are the same.
    pub fn is_empty(&self) -> bool {
        self.removed.is_empty() && self.added.is_empty()
    }
}
