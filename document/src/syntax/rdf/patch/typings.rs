//! The `rdf:type` triples that a change has to add. The reader infers the kind of an undeclared
//! name from its uses, so changing those could otherwise change what the other triples mean.

use rustc_hash::FxHashSet;

use crate::model::{
    Axiom, Component, Entity, EntityKind, Iri, Place, for_each_entity, for_each_iri,
};
use crate::syntax::Change;
use crate::syntax::rdf::graph::Graph;
use crate::syntax::rdf::mapping::{Mapping, is_named_like_variable};
use crate::syntax::rdf::statement::{Statement, property};
use crate::syntax::rdf::terms::*;
use crate::syntax::rdf::translate::translate;

/// The types to add. The text may have some of them already.
pub(super) fn typings(graph: &Graph<'_>, mapping: &Mapping, change: &Change<'_>) -> Vec<Statement> {
    let mut statements = Vec::new();
    for entity in properties(graph, mapping, change)
        .into_iter()
        .chain(redeclared(mapping, change))
    {
        translate(&entity.declaration().into(), &NIL.into(), &mut statements);
    }
    statements.extend(arguments(change));
    statements
}

/// The properties typed only as `rdf:Property` whose inferred kind the change could alter.
fn properties(graph: &Graph<'_>, mapping: &Mapping, change: &Change<'_>) -> Vec<Entity> {
    let mut open: Vec<_> = (mapping.axioms.iter())
        .filter(|(id, axiom)| graph.triple(*id).object == PROPERTY && !change.removes(axiom))
        .filter_map(|(_, axiom)| Entity::declared_by(&axiom.component))
        .collect();
    if open.is_empty() {
        return open;
    }
    let is_about_annotations = |axiom: &&Axiom| {
        matches!(
            axiom.component,
            Component::SubAnnotationPropertyOf(_)
                | Component::AnnotationPropertyDomain(_)
                | Component::AnnotationPropertyRange(_)
        )
    };
    let removed = entities(change.removed.iter().copied());
    let added = entities(change.added.iter().copied());
    let with_axioms = entities(change.axioms().filter(is_about_annotations));
    open.retain(|entity| match entity.kind {
        EntityKind::AnnotationProperty => {
            with_axioms.contains(entity) && (removed.contains(entity) || added.contains(entity))
        }
        _ => removed.contains(entity),
    });
    open
}

/// The undeclared properties that are still in use, and that the change declares as another kind.
fn redeclared(mapping: &Mapping, change: &Change<'_>) -> Vec<Entity> {
    let mut redeclared = Vec::new();
    for new in change
        .added
        .iter()
        .filter_map(|it| Entity::declared_by(&it.component))
    {
        let logical = [EntityKind::ObjectProperty, EntityKind::DataProperty];
        if new.kind == EntityKind::AnnotationProperty || logical.contains(&new.kind) {
            let rivals = logical.into_iter().filter(|kind| *kind != new.kind);
            let rivals = rivals.map(|kind| Entity::new(kind, new.iri.clone()));
            redeclared.extend(rivals.filter(|it| mapping.guesses.binary_search(it).is_ok()));
        }
    }
    if !redeclared.is_empty() {
        let used = entities(change.axioms());
        redeclared.retain(|entity| used.contains(entity));
    }
    redeclared
}

fn entities<'a>(axioms: impl Iterator<Item = &'a Axiom>) -> FxHashSet<Entity> {
    let mut found = FxHashSet::default();
    for axiom in axioms {
        for_each_entity(axiom, |kind, iri| {
            _ = found.insert(Entity::new(kind, iri.clone()))
        });
    }
    found
}

/// Types for the variables of rules, and for the individuals that could be taken for variables.
fn arguments(change: &Change<'_>) -> Vec<Statement> {
    let is_rule = |axiom: &&Axiom| matches!(axiom.component, Component::Rule(_));
    let (mut variables, mut individuals) = (Vec::new(), Vec::new());
    for rule in change.axioms().filter(is_rule) {
        for_each_iri(rule, |place, iri| match place {
            Place::Variable => variables.push(iri.clone()),
            Place::Entity(EntityKind::Individual) => individuals.push(iri.clone()),
            _ => {}
        });
    }
    individuals.retain(|iri| variables.is_empty() || is_named_like_variable(iri));
    let changed = || change.added.iter().chain(&change.removed).copied();
    let rules = |axioms: &mut dyn Iterator<Item = &Axiom>| -> FxHashSet<Component> {
        axioms
            .filter(is_rule)
            .map(|it| it.component.clone())
            .collect()
    };
    if rules(&mut change.added.iter().copied()) == rules(&mut change.removed.iter().copied()) {
        variables.clear();
        let touched = entities(changed().filter(|axiom| !is_rule(axiom)));
        individuals
            .retain(|iri| touched.contains(&Entity::new(EntityKind::Individual, iri.clone())));
    }
    if !individuals.is_empty() {
        let described = entities(change.axioms().filter(|axiom| !is_rule(axiom)));
        individuals
            .retain(|iri| !described.contains(&Entity::new(EntityKind::Individual, iri.clone())));
    }
    let typed = |iri: Iri, class| Statement {
        subject: Some(iri.into()),
        properties: vec![property(TYPE, class)],
    };
    let individuals = individuals
        .into_iter()
        .map(|iri| typed(iri, NAMED_INDIVIDUAL));
    (variables.into_iter().map(|iri| typed(iri, VARIABLE)))
        .chain(individuals)
        .collect()
}
