//! The axiom that one triple states, and the axioms that a node stands for.

use std::collections::BTreeSet;

use horned_owl::model::{self as owl, SubObjectPropertyExpression};

use super::cursor::Failure::Malformed;
use super::cursor::{Cursor, Mapped};
use super::kinds::{Roles, declared_by};
use super::rules;
use crate::model::{
    Annotation, AnnotationValue, Component, Entity, EntityKind, Literal, inverse_properties,
};
use crate::rdf::graph::{TermId, Triple};
use crate::rdf::is_reserved;
use crate::rdf::terms::*;

/// Whether a property only ever serves to put expressions, lists, rules and the like together.
pub(super) fn is_structural(predicate: TermId) -> bool {
    matches!(
        predicate,
        FIRST
            | REST
            | ON_PROPERTY
            | ON_PROPERTIES
            | ON_CLASS
            | ON_DATA_RANGE
            | SOME_VALUES_FROM
            | ALL_VALUES_FROM
            | HAS_VALUE
            | HAS_SELF
            | MIN_CARDINALITY
            | MAX_CARDINALITY
            | CARDINALITY
            | MIN_QUALIFIED_CARDINALITY
            | MAX_QUALIFIED_CARDINALITY
            | QUALIFIED_CARDINALITY
            | INTERSECTION_OF
            | UNION_OF
            | COMPLEMENT_OF
            | ONE_OF
            | DATATYPE_COMPLEMENT_OF
            | ON_DATATYPE
            | WITH_RESTRICTIONS
            | PROPERTY_CHAIN
            | ANNOTATED_SOURCE
            | ANNOTATED_PROPERTY
            | ANNOTATED_TARGET
            | MEMBERS
            | DISTINCT_MEMBERS
            | SOURCE_INDIVIDUAL
            | ASSERTION_PROPERTY
            | TARGET_INDIVIDUAL
            | TARGET_VALUE
            | BODY
            | HEAD
            | CLASS_PREDICATE
            | RANGE_PREDICATE
            | PROPERTY_PREDICATE
            | BUILTIN
            | ARGUMENT_1
            | ARGUMENT_2
            | ARGUMENTS
            | VERSION_IRI
    )
}

/// The axiom that `triple` states, or `None` if by itself it states none.
pub(super) fn stated_by(it: &mut Cursor<'_>, triple: Triple) -> Mapped<Option<Component>> {
    let Triple {
        subject,
        predicate,
        object,
    } = triple;
    let pair = [subject, object];
    Ok(Some(match predicate {
        TYPE => return typing(it, subject, object),
        SUB_CLASS_OF => owl::SubClassOf {
            sub: it.class(subject)?,
            sup: it.class(object)?,
        }
        .into(),
        EQUIVALENT_CLASS if is_datatype_definition(it, pair) => {
            let [name, range] = if it.graph.is_blank(subject) {
                [object, subject]
            } else {
                pair
            };
            owl::DatatypeDefinition::new(it.entity(name, EntityKind::Datatype)?, it.range(range)?)
                .into()
        }
        EQUIVALENT_CLASS => owl::EquivalentClasses(it.each(&pair, Cursor::class)?).into(),
        DISJOINT_WITH => owl::DisjointClasses(it.each(&pair, Cursor::class)?).into(),
        DISJOINT_UNION_OF => owl::DisjointUnion(
            it.entity(subject, EntityKind::Class)?,
            at_least_one(it.list(object, Cursor::class)?)?,
        )
        .into(),
        HAS_KEY => {
            owl::HasKey::new(it.class(subject)?, it.list(object, Cursor::key_property)?).into()
        }
        SUB_PROPERTY_OF => sub_property(it, subject, object)?,
        PROPERTY_CHAIN_AXIOM => chain(it, object, subject)?,
        EQUIVALENT_PROPERTY => match it.common_kind(&pair) {
            Roles::OBJECT => owl::EquivalentObjectProperties(it.each(&pair, Cursor::role)?).into(),
            Roles::DATA => {
                owl::EquivalentDataProperties(it.each(&pair, Cursor::data_property)?).into()
            }
            _ => return of_unknown_kind(it, &pair),
        },
        PROPERTY_DISJOINT_WITH => return disjoint_properties(it, &pair),
        INVERSE_OF if it.graph.is_blank(subject) => return Ok(None),
        INVERSE_OF => inverse_properties(it.role(subject)?, it.role(object)?),
        DOMAIN => domain(it, subject, object)?,
        RANGE => range(it, subject, object)?,
        SAME_AS => owl::SameIndividual(it.each(&pair, Cursor::individual)?).into(),
        DIFFERENT_FROM => owl::DifferentIndividuals(it.each(&pair, Cursor::individual)?).into(),
        IMPORTS => owl::Import(
            it.graph
                .text(object)
                .map_or_else(|| it.iri(object), |text| Ok(crate::model::iri(text.trim())))?,
        )
        .into(),
        _ if is_structural(predicate) => return named_description(it, triple),
        _ => return assertion(it, triple),
    }))
}

fn at_least_one<T>(members: Vec<T>) -> Mapped<Vec<T>> {
    if members.is_empty() {
        Err(Malformed("its list is empty"))
    } else {
        Ok(members)
    }
}

fn is_datatype_definition(it: &Cursor<'_>, pair: [TermId; 2]) -> bool {
    let kinds = pair.map(|term| it.kinds.is_data_range(term));
    kinds.contains(&Some(true)) && kinds[0] != Some(false)
}

/// Leaves a triple about properties unread. An import may yet say what they are.
fn of_unknown_kind(it: &mut Cursor<'_>, properties: &[TermId]) -> Mapped<Option<Component>> {
    for property in properties
        .iter()
        .filter(|property| it.graph.iri(**property).is_some())
    {
        it.annotation_property(*property)?;
    }
    Ok(None)
}

/// OWL 1 lets a named class be described just as a blank node is.
fn named_description(
    it: &mut Cursor<'_>,
    Triple {
        subject,
        predicate,
        object,
    }: Triple,
) -> Mapped<Option<Component>> {
    // Facets on a named datatype are in no version of OWL, and other tools do not read them.
    if it.graph.is_blank(subject) || predicate == ON_DATATYPE {
        return Ok(None);
    }
    if it.kinds.is_data_range(subject) == Some(true) {
        let Some(range) = it.range_constructor(subject, predicate, object)? else {
            return Ok(None);
        };
        return Ok(Some(
            owl::DatatypeDefinition::new(it.entity(subject, EntityKind::Datatype)?, range).into(),
        ));
    }
    let Some(description) = it.constructor(subject, predicate, object)? else {
        return Ok(None);
    };
    it.take_types(subject, &[RESTRICTION])?;
    Ok(Some(
        owl::EquivalentClasses(vec![it.class(subject)?, description]).into(),
    ))
}

fn typing(it: &mut Cursor<'_>, subject: TermId, class: TermId) -> Mapped<Option<Component>> {
    let declaration = |it: &Cursor<'_>, kind| {
        it.graph.iri(subject).map(|iri| {
            Entity {
                kind,
                iri: iri.clone(),
            }
            .declaration()
        })
    };
    if let Some(kind) = declared_by(class) {
        return Ok(declaration(it, kind));
    }
    Ok(Some(match class {
        PROPERTY if it.graph.iri(subject).is_some_and(|iri| !is_reserved(iri)) => {
            let kind = match it.common_kind(&[subject]) {
                Roles::OBJECT => EntityKind::ObjectProperty,
                Roles::DATA => EntityKind::DataProperty,
                _ => EntityKind::AnnotationProperty,
            };
            Entity {
                kind,
                iri: it.entity(subject, kind)?,
            }
            .declaration()
        }
        FUNCTIONAL_PROPERTY => match it.common_kind(&[subject]) {
            Roles::OBJECT => owl::FunctionalObjectProperty(it.role(subject)?).into(),
            Roles::DATA => owl::FunctionalDataProperty(it.data_property(subject)?).into(),
            _ => return of_unknown_kind(it, &[subject]),
        },
        INVERSE_FUNCTIONAL_PROPERTY => {
            owl::InverseFunctionalObjectProperty(it.role(subject)?).into()
        }
        REFLEXIVE_PROPERTY => owl::ReflexiveObjectProperty(it.role(subject)?).into(),
        IRREFLEXIVE_PROPERTY => owl::IrreflexiveObjectProperty(it.role(subject)?).into(),
        SYMMETRIC_PROPERTY => owl::SymmetricObjectProperty(it.role(subject)?).into(),
        ASYMMETRIC_PROPERTY => owl::AsymmetricObjectProperty(it.role(subject)?).into(),
        TRANSITIVE_PROPERTY => owl::TransitiveObjectProperty(it.role(subject)?).into(),
        DEPRECATED_CLASS | DEPRECATED_PROPERTY => {
            let yes = Literal::Datatype {
                literal: "true".into(),
                datatype_iri: it.iri(BOOLEAN)?,
            };
            annotation(it, subject, DEPRECATED, yes.into())?
        }
        PROPERTY | ONTOLOGY | RESTRICTION | LIST | ATOM_LIST | VARIABLE | BUILTIN_TYPE => {
            return Ok(None);
        }
        _ if rules::is_atom_type(class) => return Ok(None),
        _ => owl::ClassAssertion {
            ce: it.class(class)?,
            i: it.individual(subject)?,
        }
        .into(),
    }))
}

fn chain(it: &mut Cursor<'_>, list: TermId, implied: TermId) -> Mapped<Component> {
    let sub = SubObjectPropertyExpression::ObjectPropertyChain(at_least_one(
        it.list(list, Cursor::role)?,
    )?);
    Ok(owl::SubObjectPropertyOf {
        sub,
        sup: it.role(implied)?,
    }
    .into())
}

fn sub_property(it: &mut Cursor<'_>, sub: TermId, sup: TermId) -> Mapped<Component> {
    // Drafts of OWL 2 put a chain in the place of the sub-property, in two ways.
    if it.graph.is_blank(sub) {
        if let Some(list) = it.take(sub, PROPERTY_CHAIN)? {
            return chain(it, list, sup);
        }
        if it.take(sub, FIRST)?.is_some() {
            return chain(it, sub, sup);
        }
    }
    let kind = Some(it.common_kind(&[sub, sup])).filter(|kind| kind.has(Roles::PROPERTY));
    Ok(match kind.unwrap_or_else(|| it.common_kind(&[sup])) {
        Roles::OBJECT => owl::SubObjectPropertyOf {
            sub: it.role(sub)?.into(),
            sup: it.role(sup)?,
        }
        .into(),
        Roles::DATA => owl::SubDataPropertyOf {
            sub: it.data_property(sub)?,
            sup: it.data_property(sup)?,
        }
        .into(),
        _ => owl::SubAnnotationPropertyOf {
            sub: it.annotation_property(sub)?,
            sup: it.annotation_property(sup)?,
        }
        .into(),
    })
}

fn disjoint_properties(it: &mut Cursor<'_>, properties: &[TermId]) -> Mapped<Option<Component>> {
    let is_data = properties
        .iter()
        .any(|property| it.kinds.leads_to_data(*property, None));
    Ok(Some(match is_data {
        true => owl::DisjointDataProperties(it.each(properties, Cursor::data_property)?).into(),
        false => owl::DisjointObjectProperties(it.each(properties, Cursor::role)?).into(),
    }))
}

fn domain(it: &mut Cursor<'_>, property: TermId, class: TermId) -> Mapped<Component> {
    Ok(match it.common_kind(&[property]) {
        Roles::DATA => {
            owl::DataPropertyDomain::new(it.data_property(property)?, it.class(class)?).into()
        }
        kind if kind == Roles::OBJECT || it.graph.is_blank(class) => {
            owl::ObjectPropertyDomain::new(it.role(property)?, it.class(class)?).into()
        }
        _ => owl::AnnotationPropertyDomain::new(it.annotation_property(property)?, it.iri(class)?)
            .into(),
    })
}

fn range(it: &mut Cursor<'_>, property: TermId, range: TermId) -> Mapped<Component> {
    Ok(
        if it.common_kind(&[property]) == Roles::ANNOTATION && !it.graph.is_blank(range) {
            owl::AnnotationPropertyRange::new(it.annotation_property(property)?, it.iri(range)?)
                .into()
        } else if it.kinds.leads_to_data(property, Some(range)) {
            owl::DataPropertyRange::new(it.data_property(property)?, it.range(range)?).into()
        } else {
            owl::ObjectPropertyRange::new(it.role(property)?, it.class(range)?).into()
        },
    )
}

fn assertion(
    it: &mut Cursor<'_>,
    Triple {
        subject,
        predicate,
        object,
    }: Triple,
) -> Mapped<Option<Component>> {
    let roles = it.kinds.of(predicate);
    let is_annotation = roles.has(Roles::ANNOTATION);
    Ok(Some(
        if !is_annotation && roles.has(Roles::DATA) && object.is_literal() {
            owl::DataPropertyAssertion::new(
                it.data_property(predicate)?,
                it.individual(subject)?,
                it.literal(object)?,
            )
            .into()
        } else if !is_annotation && roles.has(Roles::OBJECT) && !object.is_literal() {
            owl::ObjectPropertyAssertion::new(
                it.role(predicate)?,
                it.individual(subject)?,
                it.individual(object)?,
            )
            .into()
        } else if !is_annotation
            && !object.is_literal()
            && it.graph.iri(predicate).is_some_and(|iri| is_reserved(iri))
        {
            // OWL gives properties such as `rdf:_1` no meaning.
            return Ok(None);
        } else {
            annotation(it, subject, predicate, it.graph.value(object))?
        },
    ))
}

fn annotation(
    it: &mut Cursor<'_>,
    subject: TermId,
    property: TermId,
    av: AnnotationValue,
) -> Mapped<Component> {
    let ann = Annotation {
        ap: it.annotation_property(property)?,
        av,
        ann: BTreeSet::new(),
    };
    if it.kinds.is(subject, Roles::ONTOLOGY) {
        return Ok(owl::OntologyAnnotation(ann).into());
    }
    let subject = if it.graph.is_blank(subject) {
        it.graph.anonymous(subject).into()
    } else {
        it.iri(subject)?.into()
    };
    Ok(owl::AnnotationAssertion { subject, ann }.into())
}

/// The axiom that `node` stands for by having the type `class`, without its annotations.
pub(super) fn stood_for(
    it: &mut Cursor<'_>,
    node: TermId,
    class: TermId,
) -> Mapped<Option<Component>> {
    let members = |it: &mut Cursor<'_>| {
        let list = it
            .take(node, DISTINCT_MEMBERS)?
            .map_or_else(|| it.require(node, MEMBERS), Ok)?;
        it.members(list)
    };
    Ok(Some(match class {
        IMP => rules::rule(it, node)?,
        ALL_DIFFERENT | ALL_DISJOINT_CLASSES | ALL_DISJOINT_PROPERTIES => {
            match (class, members(it)?) {
                (_, members) if members.is_empty() => return Ok(None),
                (ALL_DIFFERENT, members) => {
                    owl::DifferentIndividuals(it.each(&members, Cursor::individual)?).into()
                }
                (ALL_DISJOINT_CLASSES, members) => {
                    owl::DisjointClasses(it.each(&members, Cursor::class)?).into()
                }
                (_, members) => return disjoint_properties(it, &members),
            }
        }
        NEGATIVE_PROPERTY_ASSERTION => {
            let (source, property) = (
                it.require(node, SOURCE_INDIVIDUAL)?,
                it.require(node, ASSERTION_PROPERTY)?,
            );
            let target = it
                .take(node, TARGET_VALUE)?
                .map_or_else(|| it.require(node, TARGET_INDIVIDUAL), Ok)?;
            if target.is_literal() {
                owl::NegativeDataPropertyAssertion::new(
                    it.data_property(property)?,
                    it.individual(source)?,
                    it.literal(target)?,
                )
                .into()
            } else {
                owl::NegativeObjectPropertyAssertion::new(
                    it.role(property)?,
                    it.individual(source)?,
                    it.individual(target)?,
                )
                .into()
            }
        }
        _ => return Ok(None),
    }))
}
