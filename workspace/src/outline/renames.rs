//! The entities that one step has given other IRIs, so that what the user has selected, opened or
//! asked about can go along.
//!
//! A step holds only axioms, and may be an undo, so this is told from the declarations that it swaps.

use std::collections::BTreeSet;

use otus_document::model::{
    Axiom, ClassExpression, Component, Entity, EntityKind, Iri, iri, map_iris,
};
use otus_document::{Names, Step};
use rustc_hash::FxHashMap;

use super::{NodeId, Registry};

#[derive(Default)]
pub struct Renames {
    /// The new IRI for each old one.
    iris: FxHashMap<Iri, Iri>,
    nodes: Vec<(NodeId, NodeId)>,
}

impl Renames {
    /// `names` have followed `step`, and `before` has not yet.
    pub fn of(step: &Step, names: &Names, before: &Registry) -> Self {
        let declared = |axiom: &std::sync::Arc<Axiom>| Entity::declared_by(&axiom.component);
        let was_there = |entity: &Entity| before.id(entity).is_some_and(|it| before[it].present);
        let gone = step.removed.iter().filter_map(declared);
        let gone: Vec<_> = gone.filter(|it| !names.contains(it)).collect();
        let new = step.added.iter().filter_map(declared);
        let new: Vec<_> = new.filter(|it| !was_there(it)).collect();
        let mut iris = FxHashMap::default();
        for kind in EntityKind::ALL {
            let [gone, new] = [&gone, &new].map(|all| {
                let of_kind = all.iter().filter(|it| it.kind == kind);
                of_kind.map(|it| &it.iri).collect::<BTreeSet<_>>()
            });
            let (Some(first_gone), Some(first_new)) = (gone.first(), new.first()) else {
                continue;
            };
            // Many change at once when the start that they share does, which keeps their order.
            let [old_start, new_start] = differing_starts(first_gone, first_new);
            let pair = |old: &&Iri| {
                let moved = iri(&[new_start, old.strip_prefix(old_start)?].concat());
                new.contains(&moved).then(|| (Iri::clone(old), moved))
            };
            let pairs: Vec<_> = gone.iter().filter_map(pair).collect();
            if pairs.len() == gone.len().min(new.len())
                && (pairs.len() > 1 || gone.len() == new.len())
            {
                iris.extend(pairs);
            }
        }
        let nodes = Vec::new();
        Self { iris, nodes }
    }

    pub fn is_empty(&self) -> bool {
        self.iris.is_empty()
    }

    /// Looks the entities up in a `registry` that has followed the step.
    pub(crate) fn number(&mut self, registry: &Registry) {
        for (old, new) in &self.iris {
            let pair = |kind| registry.find(kind, old).zip(registry.find(kind, new));
            self.nodes
                .extend(EntityKind::ALL.into_iter().filter_map(pair));
        }
    }

    /// Each renamed entity's old and new number, in no order.
    pub fn nodes(&self) -> &[(NodeId, NodeId)] {
        &self.nodes
    }

    pub fn apply_to_entity(&self, entity: &mut Entity) {
        if let Some(new) = self.iris.get(&entity.iri) {
            entity.iri = new.clone();
        }
    }

    pub fn apply_to_axiom(&self, axiom: &mut Component) {
        *axiom = map_iris(&axiom.clone().into(), |_, iri| self.iris.get(iri).cloned()).component;
    }

    pub fn apply_to_class(&self, class: &mut ClassExpression) {
        let (sub, sup) = (class.clone(), class.clone());
        let mut axiom = horned_owl::model::SubClassOf { sub, sup }.into();
        self.apply_to_axiom(&mut axiom);
        if let Component::SubClassOf(renamed) = axiom {
            *class = renamed.sub;
        }
    }
}

/// The two without the end that they have in common.
fn differing_starts<'a>(first: &'a str, second: &'a str) -> [&'a str; 2] {
    let ends = first.chars().rev().zip(second.chars().rev());
    let shared: usize = ends
        .take_while(|it| it.0 == it.1)
        .map(|it| it.0.len_utf8())
        .sum();
    [first, second].map(|it| &it[..it.len() - shared])
}
