//! Finding the property that a closure axiom is wanted for.

use otus_document::model::{
    ClassExpression, Component, Entity, ObjectPropertyExpression, subject_of,
};
use otus_document::refactor;

use super::{Outcome, announced};
use crate::window::command::Command;
use crate::window::dialogs::Question;
use crate::window::view::View;

/// The properties that `component` gives a class some value for.
fn existential_properties(component: &Component) -> Vec<&ObjectPropertyExpression> {
    fn collect<'a>(expression: &'a ClassExpression, found: &mut Vec<&'a ObjectPropertyExpression>) {
        match expression {
            ClassExpression::ObjectIntersectionOf(parts) => {
                parts.iter().for_each(|part| collect(part, found))
            }
            ClassExpression::ObjectSomeValuesFrom { ope, .. }
            | ClassExpression::ObjectHasValue { ope, .. } => found.push(ope),
            _ => {}
        }
    }
    let mut found = Vec::new();
    match component {
        Component::SubClassOf(it) => collect(&it.sup, &mut found),
        Component::EquivalentClasses(it) => it.0.iter().for_each(|part| collect(part, &mut found)),
        _ => {}
    }
    found
}

/// The command that closes the property of a row such as `A SubClassOf r some B`.
pub fn closure_of(view: &View, component: &Component) -> Option<Command> {
    let (class, property) = (
        subject_of(component).iri()?,
        *existential_properties(component).first()?,
    );
    announced(
        view,
        refactor::add_closure(&view.project, class, property),
        None,
    )
    .ok()
}

pub fn add_closure(view: &View, class: &Entity) -> Outcome {
    let own = view
        .mentions(class)
        .filter(|(_, axiom)| subject_of(&axiom.component).iri() == Some(&class.iri));
    let mut properties: Vec<_> = own
        .flat_map(|(_, axiom)| existential_properties(&axiom.component))
        .collect();
    properties.sort_unstable();
    properties.dedup();
    let close = |property| {
        announced(
            view,
            refactor::add_closure(&view.project, &class.iri, property),
            None,
        )
    };
    match properties[..] {
        [] => Err(format!(
            "{} has no restriction with “some” to close",
            view.name(class)
        )),
        [only] => close(only),
        _ => {
            let options = properties.into_iter().filter_map(|it| {
                Some((
                    view.manchester().object_property(it).into(),
                    close(it).ok()?,
                ))
            });
            Ok(Question::new(
                "Close which property?",
                "The class will have only the values for it that it is said to have some of.",
            )
            .options(options)
            .into())
        }
    }
}
