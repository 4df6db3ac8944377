//! Modules: the part of an ontology that some terms need. They are those of ROBOT's `extract`
//! with its defaults.

mod ancestors;
pub mod borrowing;
pub mod lender;
mod locality;
pub mod terms;

use std::sync::Arc;

use otus_document::model::{
    Axiom, Component, Entity, EntityKind, Individual, Iri, for_each_entity, is_logical, subject_of,
};
use rustc_hash::FxHashMap;

use locality::{Extent, Locality};

/// What a module holds besides its terms.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Method {
    /// Whatever bears on the terms and on all that is above them.
    Bottom,
    /// Whatever bears on the terms and on all that is below them.
    Top,
    /// Only what bears on the relations among the terms.
    Star,
    /// The named ancestors and the links between them, and no other logic.
    Mireot,
}

/// A set of entities, which can be asked without making an [`Entity`].
#[derive(Clone, Default)]
struct Signature(FxHashMap<Iri, u8>);

impl Signature {
    fn of(entities: &[Entity]) -> Self {
        let mut signature = Self::default();
        (entities.iter()).for_each(|it| _ = signature.insert(it.kind, &it.iri));
        signature
    }

    /// Returns whether the entity is new.
    fn insert(&mut self, kind: EntityKind, iri: &Iri) -> bool {
        let is_new = !self.contains(kind, iri);
        if is_new {
            *self.0.entry(iri.clone()).or_default() |= 1 << kind as u8;
        }
        is_new
    }

    fn contains(&self, kind: EntityKind, iri: &Iri) -> bool {
        (self.0.get(iri)).is_some_and(|kinds| kinds & (1 << kind as u8) != 0)
    }

    /// Whether the axiom declares or annotates one of the entities.
    fn is_described_by(&self, axiom: &Axiom) -> bool {
        match &axiom.component {
            Component::AnnotationAssertion(_) => {
                (subject_of(&axiom.component).iri()).is_some_and(|it| self.0.contains_key(it))
            }
            other => Entity::declared_by(other).is_some_and(|it| self.contains(it.kind, &it.iri)),
        }
    }
}

/// The module of `axioms` for `terms`, sorted. It has no header.
pub fn module<'a>(
    axioms: impl Iterator<Item = &'a Arc<Axiom>> + Clone,
    terms: &[Entity],
    method: Method,
) -> Vec<Arc<Axiom>> {
    let mut module = match method {
        Method::Mireot => ancestors::module(axioms, terms),
        _ => by_locality(axioms, terms, method),
    };
    let declared = terms.iter().filter(|it| !it.is_built_in());
    module.extend(declared.map(|it| Arc::new(it.declaration().into())));
    module.sort_unstable();
    module.dedup();
    module
}

fn by_locality<'a>(
    axioms: impl Iterator<Item = &'a Arc<Axiom>> + Clone,
    terms: &[Entity],
    method: Method,
) -> Vec<Arc<Axiom>> {
    let logical: Vec<_> = (axioms.clone().filter(|it| is_logical(&it.component))).collect();
    let mut outside = match method {
        Method::Top => Extent::Full,
        _ => Extent::Empty,
    };
    let (mut module, mut signature) = non_local(&logical, terms, outside);
    // The two kinds of module are taken of each other in turn, until one leaves nothing out.
    let mut before = usize::MAX;
    while method == Method::Star && module.len() < before {
        (before, outside) = (module.len(), outside.complement());
        (module, signature) = non_local(&module, terms, outside);
    }
    let is_included = |individual: &Individual| matches!(individual, Individual::Named(it) if signature.contains(EntityKind::Individual, &it.0));
    let others = axioms.filter(|axiom| match &axiom.component {
        Component::SameIndividual(it) => it.0.iter().any(is_included),
        Component::DifferentIndividuals(it) => it.0.iter().any(is_included),
        _ => signature.is_described_by(axiom),
    });
    module.into_iter().chain(others).cloned().collect()
}

/// The axioms that are not local, where each brings its entities into the signature; and that.
fn non_local<'a>(
    axioms: &[&'a Arc<Axiom>],
    terms: &[Entity],
    outside: Extent,
) -> (Vec<&'a Arc<Axiom>>, Signature) {
    let mut users = FxHashMap::<Iri, Vec<usize>>::default();
    for (position, axiom) in axioms.iter().enumerate() {
        for_each_entity(axiom, |_, iri| match users.get_mut(iri) {
            Some(positions) => positions.push(position),
            None => _ = users.insert(iri.clone(), vec![position]),
        });
    }
    let (mut signature, mut module) = (Signature::of(terms), Vec::new());
    let mut is_taken = vec![false; axioms.len()];
    let mut due: Vec<usize> = (0..axioms.len()).collect();
    while let Some(position) = due.pop() {
        let locality = Locality {
            signature: &signature,
            outside,
        };
        if is_taken[position] || locality.is_local(&axioms[position].component) {
            continue;
        }
        is_taken[position] = true;
        module.push(axioms[position]);
        for_each_entity(axioms[position], |kind, iri| {
            if signature.insert(kind, iri) {
                due.extend(users.get(iri).into_iter().flatten());
            }
        });
    }
    (module, signature)
}
