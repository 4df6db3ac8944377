//! Explanations in words.

pub mod argument;
pub mod counter_example;
mod crowds;
pub mod prose;
pub mod repairs;
pub mod report;
pub mod steps;
mod sums;
pub mod tableau;

use horned_owl::model as owl;
use otus_document::model::{ClassExpression, Component, Entity, Iri, iri, vocabulary};
use otus_reasoner::{Reasoner, Stop};

use crate::outline::{parent_axiom, top_and_bottom};

/// Whether `expression` is the class named `iri`.
pub fn is_class(expression: &ClassExpression, iri: &str) -> bool {
    matches!(expression, ClassExpression::Class(class) if &*class.0 == iri)
}

/// That `class` can have no instance.
pub fn emptiness(class: Iri) -> Component {
    unsatisfiability(class.into())
}

/// That nothing fits the description `sub`.
pub fn unsatisfiability(sub: ClassExpression) -> Component {
    let sup = iri(vocabulary::owl::NOTHING).into();
    owl::SubClassOf { sub, sup }.into()
}

/// Why the reasoner stopped on `goals`, down to what puts them outside OWL 2 DL if that is why.
pub fn cause_of_stop(reasoner: &mut Reasoner, stop: Stop, goals: &[Component]) -> String {
    match (stop == Stop::Unanswerable).then(|| reasoner.obstacle(goals)) {
        Some(Some(reason)) => format!("{stop}: {reason}"),
        _ => stop.to_string(),
    }
}

/// What an inconsistent ontology entails.
pub fn inconsistency() -> Component {
    emptiness(iri(vocabulary::owl::THING))
}

/// The class that `goal` says can have no instance, if that is what it says.
pub fn emptied_class(goal: &Component) -> Option<&ClassExpression> {
    let is_nothing = |it: &ClassExpression| is_class(it, vocabulary::owl::NOTHING);
    match goal {
        Component::SubClassOf(it) if is_nothing(&it.sup) => Some(&it.sub),
        Component::EquivalentClasses(it) => match &it.0[..] {
            [class, nothing] | [nothing, class] if is_nothing(nothing) => Some(class),
            _ => None,
        },
        _ => None,
    }
}

/// That a class can have no instance, or a property no pair.
pub fn impossibility(entity: &Entity) -> Component {
    let bottom = top_and_bottom(entity.kind).map(|(_, bottom)| iri(bottom));
    bottom
        .and_then(|bottom| parent_axiom(entity, &bottom))
        .unwrap_or_else(inconsistency)
}
