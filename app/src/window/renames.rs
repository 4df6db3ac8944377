//! The entities that one step has given other IRIs, so that what the user has selected, opened or
//! asked about can go along.
//!
//! A step holds only axioms, and may be an undo, so this is told from the declarations that it swaps.

use otus_document::model::{
    Axiom, ClassExpression, Component, Entity, EntityKind, Iri, map_iris, short_name,
};
use otus_document::{Names, Step};
use rustc_hash::FxHashMap;

use super::outline::{Catalog, NodeId};

#[derive(Default)]
pub struct Renames {
    /// The new IRI for each old one.
    iris: FxHashMap<Iri, Iri>,
}

impl Renames {
    /// `names` have followed `step`, and `before` has not yet.
    pub fn of(step: &Step, names: &Names, before: &Catalog) -> Self {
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
                of_kind.map(|it| &it.iri).collect::<Vec<_>>()
            });
            if let ([old], [new]) = (&gone[..], &new[..]) {
                iris.insert(Iri::clone(old), Iri::clone(new));
                continue;
            }
            // Many change at once when their namespace does.
            let new: FxHashMap<_, _> = new.into_iter().map(|it| (short_name(it), it)).collect();
            let pair = |old: &Iri| Some((old.clone(), Iri::clone(new.get(short_name(old))?)));
            iris.extend(gone.into_iter().filter_map(pair));
        }
        Self { iris }
    }

    pub fn is_empty(&self) -> bool {
        self.iris.is_empty()
    }

    /// Each renamed entity's old and new number, in no order.
    pub fn nodes(&self, catalog: &Catalog) -> impl Iterator<Item = (NodeId, NodeId)> {
        self.iris.iter().flat_map(move |(old, new)| {
            let pair = move |kind| catalog.find(kind, old).zip(catalog.find(kind, new));
            EntityKind::ALL.into_iter().filter_map(pair)
        })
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
