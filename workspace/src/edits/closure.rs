//! Finding the property that a closure axiom is wanted for.

use otus_document::model::{
    ClassExpression, Component, Entity, ObjectPropertyExpression, subject_of,
};
use otus_document::{Edit, refactor};

use crate::session::Session;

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

/// The edit that closes the property of an axiom such as `A SubClassOf r some B`.
pub fn closing(session: &Session, component: &Component) -> Option<Edit> {
    let (class, property) = (
        subject_of(component).iri()?,
        *existential_properties(component).first()?,
    );
    refactor::add_closure(session.project(), class, property).ok()
}

/// The properties that `class` is said to have some value for.
pub fn closable<'a>(session: &'a Session, class: &'a Entity) -> Vec<&'a ObjectPropertyExpression> {
    let own = session
        .mentions(class)
        .filter(|(_, axiom)| subject_of(&axiom.component).iri() == Some(&class.iri));
    let mut properties: Vec<_> = own
        .flat_map(|(_, axiom)| existential_properties(&axiom.component))
        .collect();
    properties.sort_unstable();
    properties.dedup();
    properties
}
