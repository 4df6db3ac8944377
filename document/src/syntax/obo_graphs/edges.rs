//! The axioms that edges with a built-in predicate stand for.

use horned_owl::model as owl;

use super::kinds::NodeKinds;
use crate::model::vocabulary::{built_in_kind, is_reserved};
use crate::model::{
    ClassExpression, Component, Entity, EntityKind, Individual, Iri, ObjectPropertyExpression,
    short_name,
};

/// The predicates that are no ids: those of OBO Graphs, and those that its writers take from OBO.
pub(super) const KEYWORDS: [&str; 9] = [
    "is_a",
    "subClassOf",
    "subPropertyOf",
    "inverseOf",
    "inverse_of",
    "type",
    "instance_of",
    "disjoint_from",
    "equivalent_to",
];

/// Whether RDF or OWL gives the property a logical meaning.
pub(super) fn is_logical_property(property: &Iri) -> bool {
    is_reserved(property)
        && built_in_kind(property).is_none()
        && !matches!(short_name(property), "value" | "member")
}

pub(super) fn class(iri: Iri) -> ClassExpression {
    ClassExpression::Class(iri.into())
}

pub(super) fn role(iri: Iri) -> ObjectPropertyExpression {
    ObjectPropertyExpression::ObjectProperty(iri.into())
}

pub(super) fn individual(iri: Iri) -> Individual {
    Individual::Named(iri.into())
}

pub(super) fn some(property: Iri, filler: Iri) -> ClassExpression {
    let (ope, bce) = (role(property), Box::new(class(filler)));
    ClassExpression::ObjectSomeValuesFrom { ope, bce }
}

pub(super) fn subclass(sub: Iri, sup: ClassExpression) -> Component {
    let sub = class(sub);
    owl::SubClassOf { sub, sup }.into()
}

/// That the nodes are all the same, in the way that goes with their kind.
pub(super) fn equivalence(kinds: &NodeKinds, ids: Vec<Iri>) -> Component {
    let all = |kind| {
        ids.iter()
            .all(|it| kinds.is(kind, it) && !kinds.is(EntityKind::Class, it))
    };
    if all(EntityKind::ObjectProperty) {
        owl::EquivalentObjectProperties(ids.into_iter().map(role).collect()).into()
    } else if all(EntityKind::DataProperty) {
        owl::EquivalentDataProperties(ids.into_iter().map(Into::into).collect()).into()
    } else if all(EntityKind::Individual) {
        owl::SameIndividual(ids.into_iter().map(individual).collect()).into()
    } else {
        owl::EquivalentClasses(ids.into_iter().map(class).collect()).into()
    }
}

/// `None` if no axiom has that shape. The predicate is a keyword, or a local name of RDFS or OWL.
pub(super) fn built_in(
    kinds: &NodeKinds,
    (from, predicate, to): (Iri, &str, Iri),
) -> Option<Component> {
    use EntityKind::{AnnotationProperty, DataProperty, ObjectProperty};
    let is_class = kinds.is(EntityKind::Class, &from)
        && !matches!(predicate, "subPropertyOf" | "domain" | "range");
    let kind = kinds.of_property(&from).filter(|_| !is_class);
    let pair = [from.clone(), to.clone()];
    Some(match (predicate, kind) {
        ("is_a", None) | ("subClassOf", _) => subclass(from, class(to)),
        ("is_a" | "subPropertyOf", Some(AnnotationProperty)) => {
            let (sub, sup) = (from.into(), to.into());
            owl::SubAnnotationPropertyOf { sub, sup }.into()
        }
        ("is_a" | "subPropertyOf", Some(DataProperty)) => {
            let (sub, sup) = (from.into(), to.into());
            owl::SubDataPropertyOf { sub, sup }.into()
        }
        ("is_a" | "subPropertyOf", _) => {
            let (sub, sup) = (role(from).into(), role(to));
            owl::SubObjectPropertyOf { sub, sup }.into()
        }
        ("inverseOf" | "inverse_of", _) => crate::model::inverse_properties(role(from), role(to)),
        ("type", _) if is_reserved(&to) && built_in_kind(&to).is_none() => typing(from, &to)?,
        ("type" | "instance_of", _) => {
            let (ce, i) = (class(to), individual(from));
            owl::ClassAssertion { ce, i }.into()
        }
        ("domain", Some(AnnotationProperty)) => {
            let (ap, iri) = (from.into(), to);
            owl::AnnotationPropertyDomain { ap, iri }.into()
        }
        ("range", Some(AnnotationProperty)) => {
            let (ap, iri) = (from.into(), to);
            owl::AnnotationPropertyRange { ap, iri }.into()
        }
        ("domain", Some(DataProperty)) => {
            let (dp, ce) = (from.into(), class(to));
            owl::DataPropertyDomain { dp, ce }.into()
        }
        ("range", Some(DataProperty)) => {
            let (dp, dr) = (from.into(), owl::DataRange::Datatype(to.into()));
            owl::DataPropertyRange { dp, dr }.into()
        }
        ("domain", _) => {
            let (ope, ce) = (role(from), class(to));
            owl::ObjectPropertyDomain { ope, ce }.into()
        }
        ("range", _) => {
            let (ope, ce) = (role(from), class(to));
            owl::ObjectPropertyRange { ope, ce }.into()
        }
        ("equivalentClass", _) => owl::EquivalentClasses(pair.map(class).into()).into(),
        ("equivalent_to", _) | ("equivalentProperty", Some(DataProperty)) => {
            equivalence(kinds, pair.into())
        }
        ("equivalentProperty", None | Some(ObjectProperty)) => {
            owl::EquivalentObjectProperties(pair.map(role).into()).into()
        }
        ("disjointWith" | "disjoint_from", None) => {
            owl::DisjointClasses(pair.map(class).into()).into()
        }
        ("propertyDisjointWith" | "disjoint_from", Some(ObjectProperty)) => {
            owl::DisjointObjectProperties(pair.map(role).into()).into()
        }
        ("sameAs", _) => owl::SameIndividual(pair.map(individual).into()).into(),
        ("differentFrom", _) => owl::DifferentIndividuals(pair.map(individual).into()).into(),
        _ => return None,
    })
}

/// What it says to be an instance of one of OWL's own classes.
fn typing(subject: Iri, class: &str) -> Option<Component> {
    let declaration = |kind| Entity::new(kind, subject.clone()).declaration();
    let property = role(subject.clone());
    Some(match short_name(class) {
        "Class" => declaration(EntityKind::Class),
        "NamedIndividual" => declaration(EntityKind::Individual),
        "ObjectProperty" => declaration(EntityKind::ObjectProperty),
        "TransitiveProperty" => owl::TransitiveObjectProperty(property).into(),
        "SymmetricProperty" => owl::SymmetricObjectProperty(property).into(),
        _ => return None,
    })
}
