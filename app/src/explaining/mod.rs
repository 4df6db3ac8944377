//! Explanations in words, for the window and the command line alike.

pub mod argument;
pub mod counter_example;
pub mod prose;
pub mod repairs;
pub mod report;
pub mod steps;
pub mod tableau;

use horned_owl::model as owl;
use otus_document::model::{ClassExpression, Component, Iri, iri, vocabulary};

/// Whether `expression` is the class named `iri`.
pub fn is_class(expression: &ClassExpression, iri: &str) -> bool {
    matches!(expression, ClassExpression::Class(class) if &*class.0 == iri)
}

/// That `class` can have no instance.
pub fn emptiness(class: Iri) -> Component {
    let (sub, sup) = (class.into(), iri(vocabulary::owl::NOTHING).into());
    owl::SubClassOf { sub, sup }.into()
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
