//! What each node is. An edge means one thing between classes and another between individuals.

use rustc_hash::FxHashSet;

use crate::model::{Entity, EntityKind, Iri};

#[derive(Default)]
pub(super) struct NodeKinds(FxHashSet<Entity>);

/// What an edge along an object property says.
#[derive(PartialEq)]
pub(super) enum Relation {
    /// Every instance of the subject is related to some instance of the object.
    Existential,
    /// One individual is related to another.
    Assertion,
    /// One end is a class and the other an individual.
    Unclear,
}

impl NodeKinds {
    pub(super) fn insert(&mut self, kind: EntityKind, iri: &Iri) {
        self.0.insert(Entity::new(kind, iri.clone()));
    }

    pub(super) fn is(&self, kind: EntityKind, iri: &Iri) -> bool {
        self.0.contains(&Entity::new(kind, iri.clone()))
    }

    /// The kind of a property, if that is known.
    pub(super) fn of_property(&self, iri: &Iri) -> Option<EntityKind> {
        let kinds = [
            EntityKind::ObjectProperty,
            EntityKind::DataProperty,
            EntityKind::AnnotationProperty,
        ];
        kinds.into_iter().find(|kind| self.is(*kind, iri))
    }

    /// `None` if nothing is known of either end.
    pub(super) fn relation(&self, ends: [&Iri; 2]) -> Option<Relation> {
        let [classes, individuals] = [EntityKind::Class, EntityKind::Individual]
            .map(|kind| ends.map(|it| self.is(kind, it)));
        let is_possible =
            |own: [bool; 2], other: [bool; 2]| (0..2).all(|end| own[end] || !other[end]);
        match (
            is_possible(classes, individuals),
            is_possible(individuals, classes),
        ) {
            _ if classes == [false; 2] && individuals == [false; 2] => None,
            (true, _) => Some(Relation::Existential),
            (false, true) => Some(Relation::Assertion),
            (false, false) => Some(Relation::Unclear),
        }
    }
}
