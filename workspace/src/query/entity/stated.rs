//! What is asserted about an entity, in the form in which an inference would state it.

use horned_owl::model as owl;
use otus_document::model::{Component, Entity, Individual, canonical, is_logical, subject_of};
use rustc_hash::FxHashSet;

use crate::session::Session;

/// The logical axioms about `entity` as an inference would state them, so that none is shown twice.
pub fn said(session: &Session, entity: &Entity) -> FxHashSet<Component> {
    let mut said = FxHashSet::default();
    for (_, axiom) in session
        .mentions(entity)
        .filter(|(_, axiom)| is_logical(&axiom.component))
    {
        said.extend(
            pairs_with(&axiom.component, entity)
                .into_iter()
                .map(|it| canonical(it).component),
        );
        let is_about_others = matches!(
            &axiom.component,
            Component::SubClassOf(_)
                | Component::ObjectPropertyAssertion(_)
                | Component::DataPropertyAssertion(_)
        ) && subject_of(&axiom.component)
            .iri()
            .is_some_and(|it| *it != entity.iri);
        if !is_about_others {
            said.insert(axiom.component.clone());
        }
    }
    said
}

/// The axioms of two operands, one of them `entity`, that a longer list says.
fn pairs_with(component: &Component, entity: &Entity) -> Vec<Component> {
    fn pairs<T: Clone + PartialEq, A: Into<Component>>(
        own: T,
        all: &[T],
        axiom: impl Fn(Vec<T>) -> A,
    ) -> Vec<Component> {
        let all = if all.contains(&own) { all } else { &[] };
        all.iter()
            .map(|other| axiom(vec![own.clone(), other.clone()]).into())
            .collect()
    }
    let own = entity.iri.clone();
    match component {
        Component::EquivalentClasses(it) => pairs(own.into(), &it.0, owl::EquivalentClasses),
        Component::DisjointClasses(it) => pairs(own.into(), &it.0, owl::DisjointClasses),
        Component::EquivalentObjectProperties(it) => {
            pairs(own.into(), &it.0, owl::EquivalentObjectProperties)
        }
        Component::EquivalentDataProperties(it) => {
            pairs(own.into(), &it.0, owl::EquivalentDataProperties)
        }
        Component::DisjointObjectProperties(it) => {
            pairs(own.into(), &it.0, owl::DisjointObjectProperties)
        }
        Component::DisjointDataProperties(it) => {
            pairs(own.into(), &it.0, owl::DisjointDataProperties)
        }
        Component::SameIndividual(it) => {
            pairs(Individual::Named(own.into()), &it.0, owl::SameIndividual)
        }
        Component::DifferentIndividuals(it) => pairs(
            Individual::Named(own.into()),
            &it.0,
            owl::DifferentIndividuals,
        ),
        _ => Vec::new(),
    }
}
