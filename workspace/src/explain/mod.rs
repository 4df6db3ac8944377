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
use otus_reasoner::{Reason, Reasoner, Stop};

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

/// Why the reasoner stopped on some goals, down to what puts them outside OWL 2 DL if that is why.
pub struct StopCause(Stop, Option<Reason>);

impl StopCause {
    pub fn new(reasoner: &mut Reasoner, stop: Stop, goals: &[Component]) -> Self {
        let obstacle = (stop == Stop::Unanswerable).then(|| reasoner.obstacle(goals));
        Self(stop, obstacle.flatten())
    }

    /// With names as in [`Reason::to_string_with`].
    pub fn to_string_with(&self, name: impl FnOnce(&Iri) -> String) -> String {
        match self {
            Self(stop, Some(reason)) => format!("{stop}: {}", reason.to_string_with(name)),
            Self(stop, None) => stop.to_string(),
        }
    }
}

impl std::fmt::Display for StopCause {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.to_string_with(|iri| format!("<{iri}>")))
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
