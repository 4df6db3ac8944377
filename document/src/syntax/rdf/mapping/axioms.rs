//! The axiom that one triple states, and the axioms that a node stands for.

use std::collections::BTreeSet;

use horned_owl::model as owl;

use super::cursor::Failure::Malformed;
use super::cursor::{Cursor, Mapped, at_least_one};
use super::kinds::{Roles, declared_by};
use super::properties::{chain, disjoint_properties, domain, range, sub_property};
use super::vocabulary::{is_atom_type, part_of};
use super::{audit, rules};
use crate::model::vocabulary::is_reserved;
use crate::model::{
    Annotation, AnnotationValue, Component, Entity, EntityKind, Literal, inverse_properties,
};
use crate::syntax::rdf::graph::{TermId, Triple};
use crate::syntax::rdf::terms::*;

/// The axiom that `triple` states, or `None` if by itself it states none.
pub(super) fn stated_by(it: &mut Cursor<'_>, triple: Triple) -> Mapped<Option<Component>> {
    let component = read(it, triple)?;
    match (component.as_ref()).and_then(|found| audit::objection(it.kinds, triple, found)) {
        Some(fault) => Err(Malformed(fault)),
        None => Ok(component),
    }
}

fn read(it: &mut Cursor<'_>, triple: Triple) -> Mapped<Option<Component>> {
    let Triple {
        subject,
        predicate,
        object,
    } = triple;
    let pair = [subject, object];
    Ok(Some(match predicate {
        TYPE => return typing(it, subject, object),
        // Every datatype is below these two, so that says nothing.
        SUB_CLASS_OF | DISJOINT_WITH
            if it.kinds.is_data_range(subject) == Some(true)
                && !matches!(object, LITERAL | RDFS_RESOURCE) =>
        {
            return Err(Malformed("a datatype stands where a class must"));
        }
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
        EQUIVALENT_PROPERTY if it.are_data(&pair) => {
            owl::EquivalentDataProperties(it.each(&pair, Cursor::data_property)?).into()
        }
        EQUIVALENT_PROPERTY => {
            owl::EquivalentObjectProperties(it.each(&pair, Cursor::role)?).into()
        }
        PROPERTY_DISJOINT_WITH => disjoint_properties(it, &pair)?,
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
        _ if part_of(predicate).is_some() => return named_description(it, triple),
        _ => return assertion(it, triple),
    }))
}

fn is_datatype_definition(it: &Cursor<'_>, pair: [TermId; 2]) -> bool {
    let kinds = pair.map(|term| it.kinds.is_data_range(term));
    kinds.contains(&Some(true)) && kinds[0] != Some(false)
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
            it.is_for_both_kinds = it.kinds.senses(subject) == Roles::LOGICAL;
            let kind = match it.kinds.senses(subject) {
                Roles::OBJECT | Roles::LOGICAL => EntityKind::ObjectProperty,
                Roles::DATA => EntityKind::DataProperty,
                _ => EntityKind::AnnotationProperty,
            };
            Entity {
                kind,
                iri: it.entity(subject, kind)?,
            }
            .declaration()
        }
        FUNCTIONAL_PROPERTY if it.are_data(&[subject]) => {
            owl::FunctionalDataProperty(it.data_property(subject)?).into()
        }
        FUNCTIONAL_PROPERTY => owl::FunctionalObjectProperty(it.role(subject)?).into(),
        INVERSE_FUNCTIONAL_PROPERTY if it.kinds.senses(subject).has(Roles::DATA) => {
            return Err(Malformed(
                "a data property cannot be inverse functional; a key can say that",
            ));
        }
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
        _ if is_atom_type(class) => return Ok(None),
        _ => owl::ClassAssertion {
            ce: it.class(class)?,
            i: it.individual(subject)?,
        }
        .into(),
    }))
}

fn assertion(it: &mut Cursor<'_>, triple: Triple) -> Mapped<Option<Component>> {
    let Triple {
        subject,
        predicate,
        object,
    } = triple;
    let roles = it.kinds.of(predicate);
    // If the property is an annotation property too, the subject decides which is meant.
    let annotates = || {
        roles.has(Roles::ANNOTATION)
            && (roles.has(Roles::BUILT_IN)
                || it.kinds.is_schema(subject)
                    && (object.is_literal() || it.kinds.is(subject, Roles::ONTOLOGY)))
    };
    let is_logical = roles.has(Roles::for_value(object)) && !annotates();
    Ok(Some(if is_logical && object.is_literal() {
        owl::DataPropertyAssertion::new(
            it.data_property(predicate)?,
            it.individual(subject)?,
            it.literal(object)?,
        )
        .into()
    } else if is_logical {
        owl::ObjectPropertyAssertion::new(
            it.role(predicate)?,
            it.individual(subject)?,
            it.individual(object)?,
        )
        .into()
    } else if !roles.has(Roles::PROPERTY)
        && !object.is_literal()
        && it.graph.iri(predicate).is_some_and(|iri| is_reserved(iri))
    {
        // OWL gives properties such as `rdf:_1` no meaning.
        return Ok(None);
    } else {
        annotation(it, subject, predicate, it.graph.value(object))?
    }))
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
                (_, members) => disjoint_properties(it, &members)?,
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
