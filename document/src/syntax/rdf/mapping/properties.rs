//! The axioms about properties, whose triples look the same for several kinds of property.

use horned_owl::model::{self as owl, SubObjectPropertyExpression};

use super::cursor::{Cursor, Mapped, at_least_one};
use super::kinds::Roles;
use crate::model::{Component, ObjectPropertyExpression};
use crate::syntax::rdf::graph::TermId;
use crate::syntax::rdf::terms::*;

pub(super) fn chain(it: &mut Cursor<'_>, list: TermId, implied: TermId) -> Mapped<Component> {
    let sub = SubObjectPropertyExpression::ObjectPropertyChain(at_least_one(
        it.list(list, Cursor::role)?,
    )?);
    Ok(owl::SubObjectPropertyOf {
        sub,
        sup: it.role(implied)?,
    }
    .into())
}

pub(super) fn sub_property(it: &mut Cursor<'_>, sub: TermId, sup: TermId) -> Mapped<Component> {
    // Drafts of OWL 2 put a chain in the place of the sub-property, in two ways.
    if it.graph.is_blank(sub) {
        if let Some(list) = it.take(sub, PROPERTY_CHAIN)? {
            return chain(it, list, sup);
        }
        if it.take(sub, FIRST)?.is_some() {
            return chain(it, sub, sup);
        }
    }
    let shared = it.kinds.of(sub) & it.kinds.of(sup);
    Ok(
        if it.kinds.is(sup, Roles::ANNOTATION) && !shared.has(Roles::LOGICAL) {
            owl::SubAnnotationPropertyOf {
                sub: it.annotation_property(sub)?,
                sup: it.annotation_property(sup)?,
            }
            .into()
        } else if it.are_data(&[sup, sub]) {
            owl::SubDataPropertyOf {
                sub: it.data_property(sub)?,
                sup: it.data_property(sup)?,
            }
            .into()
        } else {
            owl::SubObjectPropertyOf {
                sub: it.role(sub)?.into(),
                sup: it.role(sup)?,
            }
            .into()
        },
    )
}

pub(super) fn disjoint_properties(it: &mut Cursor<'_>, properties: &[TermId]) -> Mapped<Component> {
    Ok(match it.are_data(properties) {
        true => owl::DisjointDataProperties(it.each(properties, Cursor::data_property)?).into(),
        false => owl::DisjointObjectProperties(it.each(properties, Cursor::role)?).into(),
    })
}

pub(super) fn domain(it: &mut Cursor<'_>, property: TermId, class: TermId) -> Mapped<Component> {
    let is_annotation = it.kinds.of(property) & Roles::PROPERTY == Roles::ANNOTATION;
    Ok(if is_annotation && !it.graph.is_blank(class) {
        owl::AnnotationPropertyDomain::new(it.annotation_property(property)?, it.iri(class)?).into()
    } else if it.are_data(&[property]) {
        owl::DataPropertyDomain::new(it.data_property(property)?, it.class(class)?).into()
    } else {
        owl::ObjectPropertyDomain::new(it.role(property)?, it.class(class)?).into()
    })
}

pub(super) fn range(it: &mut Cursor<'_>, property: TermId, range: TermId) -> Mapped<Component> {
    let (roles, is_data) = (
        it.kinds.of(property),
        it.leads_to_data(property, Some(range)),
    );
    let is_annotation =
        roles.has(Roles::ANNOTATION) && (!roles.has(Roles::LOGICAL) || is_data.is_err());
    Ok(if is_annotation && !it.graph.is_blank(range) {
        owl::AnnotationPropertyRange::new(it.annotation_property(property)?, it.iri(range)?).into()
    } else if is_data? {
        owl::DataPropertyRange::new(it.data_property(property)?, it.range(range)?).into()
    } else {
        owl::ObjectPropertyRange::new(it.role(property)?, it.class(range)?).into()
    })
}

/// The axiom about data properties that goes with one [for both kinds](Cursor::is_for_both_kinds).
pub(super) fn for_data_properties(component: &Component) -> Option<Component> {
    use owl::Component as C;
    let data =
        |role: &ObjectPropertyExpression| Some(owl::DataProperty(role.as_property()?.0.clone()));
    let all = |roles: &[ObjectPropertyExpression]| roles.iter().map(data).collect::<Option<_>>();
    Some(match component {
        C::DeclareObjectProperty(it) => owl::DeclareDataProperty(it.0.0.clone().into()).into(),
        C::ObjectPropertyDomain(it) => {
            owl::DataPropertyDomain::new(data(&it.ope)?, it.ce.clone()).into()
        }
        C::FunctionalObjectProperty(it) => owl::FunctionalDataProperty(data(&it.0)?).into(),
        C::EquivalentObjectProperties(it) => owl::EquivalentDataProperties(all(&it.0)?).into(),
        C::DisjointObjectProperties(it) => owl::DisjointDataProperties(all(&it.0)?).into(),
        C::SubObjectPropertyOf(owl::SubObjectPropertyOf {
            sub: SubObjectPropertyExpression::ObjectPropertyExpression(sub),
            sup,
        }) => owl::SubDataPropertyOf {
            sub: data(sub)?,
            sup: data(sup)?,
        }
        .into(),
        _ => return None,
    })
}
