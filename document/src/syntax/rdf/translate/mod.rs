//! From axioms to statements, by the W3C's "Mapping to RDF Graphs".
//!
//! An `owl:Axiom` node gets its own copy of an expression, as in the files of older versions of
//! Protégé, so that no generated label ever shows up in a diff.

mod objects;

use std::collections::BTreeSet;

use horned_owl::model::{self as named, SubObjectPropertyExpression};

use super::graph::TermId;
use super::statement::{Object, Property, Statement, Term, property};
use super::terms::*;
use crate::model::*;
use crate::syntax::owl_api::in_order;
use objects::{Translate, atoms, list};

/// Adds the statements of a [fitted](super::fit) axiom. `ontology` is the subject of the header's.
pub(super) fn translate(axiom: &Axiom, ontology: &Object, statements: &mut Vec<Statement>) {
    let mut annotations = &axiom.ann;
    if let Component::OntologyAnnotation(it) = &axiom.component {
        annotations = &it.0.ann;
    }
    match form(&axiom.component, ontology) {
        Form::Triple(subject, (predicate, object)) => {
            let class = if matches!(axiom.component, Component::OntologyAnnotation(_)) {
                ANNOTATION
            } else {
                AXIOM
            };
            let pointer = (!annotations.is_empty())
                .then(|| pointer(class, subject.clone(), &predicate, object.clone()));
            statements.push(statement(subject, vec![(predicate, object)]));
            pointer
                .into_iter()
                .for_each(|pointer| annotate(pointer, annotations, statements));
        }
        Form::Node(properties) => annotate(properties, annotations, statements),
        Form::None => {}
    }
    match &axiom.component {
        Component::OntologyID(id) => statements.extend(
            id.viri
                .iter()
                .map(|version| statement(ontology.clone(), vec![property(VERSION_IRI, version)])),
        ),
        Component::Rule(_) => for_each_iri(axiom, |place, iri| {
            statements.extend(
                (place == Place::Variable)
                    .then(|| statement(iri.into(), vec![property(TYPE, VARIABLE)])),
            );
        }),
        _ => {}
    }
}

fn statement(subject: Object, properties: Vec<Property>) -> Statement {
    match subject {
        Object::Term(term) => Statement {
            subject: Some(term),
            properties,
        },
        Object::Node(own) => Statement {
            subject: None,
            properties: [own, properties].concat(),
        },
        Object::List(items) => statement(Object::cells(&items, None), properties),
    }
}

fn pointer(class: TermId, source: Object, predicate: &Iri, target: Object) -> Vec<Property> {
    vec![
        property(TYPE, class),
        property(ANNOTATED_SOURCE, source),
        property(ANNOTATED_PROPERTY, predicate),
        property(ANNOTATED_TARGET, target),
    ]
}

/// Adds a node with its annotations. An annotated annotation has to point back at the node, which
/// then needs a label; that is made from the content, so it is the same in every save.
fn annotate(
    mut properties: Vec<Property>,
    annotations: &BTreeSet<Annotation>,
    statements: &mut Vec<Statement>,
) {
    use std::hash::BuildHasher;
    properties.extend(
        in_order(annotations)
            .into_iter()
            .map(|it| (it.ap.0.clone(), Object::Term(it.av.clone()))),
    );
    let nested: Vec<_> = annotations.iter().filter(|it| !it.ann.is_empty()).collect();
    let label = || {
        format!(
            "annotated{:016x}",
            rustc_hash::FxBuildHasher.hash_one((&properties, annotations))
        )
    };
    let subject = (!nested.is_empty())
        .then(|| Term::from(horned_owl::model::AnonymousIndividual(label().into())));
    statements.push(Statement {
        subject: subject.clone(),
        properties,
    });
    for (source, it) in subject.iter().cycle().zip(nested) {
        annotate(
            pointer(
                ANNOTATION,
                Object::Term(source.clone()),
                &it.ap.0,
                Object::Term(it.av.clone()),
            ),
            &it.ann,
            statements,
        );
    }
}

enum Form {
    Triple(Object, Property),
    Node(Vec<Property>),
    None,
}

fn triple(subject: &impl Translate, predicate: TermId, object: &impl Translate) -> Form {
    Form::Triple(subject.object(), property(predicate, object.object()))
}

fn assertion(subject: Object, predicate: &Iri, object: Object) -> Form {
    Form::Triple(subject, (predicate.clone(), object))
}

/// An axiom over operands of equal standing: one triple for a pair, else a node of type `class`.
fn operands<T: Translate>(all: &[T], predicate: TermId, class: Option<TermId>) -> Form {
    match (all, class) {
        ([first, second], _)
            if first.object().iri().is_none() && second.object().iri().is_some() =>
        {
            triple(second, predicate, first)
        }
        ([first, second], _) => triple(first, predicate, second),
        (_, Some(ALL_DIFFERENT)) => Form::Node(vec![
            property(TYPE, ALL_DIFFERENT),
            property(DISTINCT_MEMBERS, list(all)),
        ]),
        (_, Some(class)) => Form::Node(vec![property(TYPE, class), property(MEMBERS, list(all))]),
        (_, None) => Form::None,
    }
}

fn negative(source: &Individual, predicate: Object, target: Property) -> Form {
    let source = property(SOURCE_INDIVIDUAL, source.object());
    Form::Node(vec![
        property(TYPE, NEGATIVE_PROPERTY_ASSERTION),
        source,
        property(ASSERTION_PROPERTY, predicate),
        target,
    ])
}

fn form(component: &Component, ontology: &Object) -> Form {
    use Component as C;
    match component {
        C::DocIRI(_) => Form::None,
        C::OntologyID(_) => Form::Triple(ontology.clone(), property(TYPE, ONTOLOGY)),
        C::Import(it) => Form::Triple(ontology.clone(), property(IMPORTS, &it.0)),
        C::OntologyAnnotation(it) => {
            assertion(ontology.clone(), &it.0.ap.0, Object::Term(it.0.av.clone()))
        }
        C::DeclareClass(it) => triple(&it.0, TYPE, &CLASS),
        C::DeclareObjectProperty(it) => triple(&it.0, TYPE, &OBJECT_PROPERTY),
        C::DeclareAnnotationProperty(it) => triple(&it.0, TYPE, &ANNOTATION_PROPERTY),
        C::DeclareDataProperty(it) => triple(&it.0, TYPE, &DATATYPE_PROPERTY),
        C::DeclareNamedIndividual(it) => triple(&it.0.0, TYPE, &NAMED_INDIVIDUAL),
        C::DeclareDatatype(it) => triple(&it.0, TYPE, &DATATYPE),
        C::SubClassOf(it) => triple(&it.sub, SUB_CLASS_OF, &it.sup),
        C::EquivalentClasses(it) => operands(&it.0, EQUIVALENT_CLASS, None),
        C::DisjointClasses(it) => operands(&it.0, DISJOINT_WITH, Some(ALL_DISJOINT_CLASSES)),
        C::DisjointUnion(it) => triple(&it.0, DISJOINT_UNION_OF, &it.1),
        C::SubObjectPropertyOf(it) => match &it.sub {
            SubObjectPropertyExpression::ObjectPropertyChain(chain) => {
                triple(&it.sup, PROPERTY_CHAIN_AXIOM, chain)
            }
            SubObjectPropertyExpression::ObjectPropertyExpression(sub) => {
                triple(sub, SUB_PROPERTY_OF, &it.sup)
            }
        },
        C::EquivalentObjectProperties(it) => operands(&it.0, EQUIVALENT_PROPERTY, None),
        C::DisjointObjectProperties(it) => {
            operands(&it.0, PROPERTY_DISJOINT_WITH, Some(ALL_DISJOINT_PROPERTIES))
        }
        C::InverseObjectProperties(it) => triple(&it.0, INVERSE_OF, &it.1),
        C::ObjectPropertyDomain(it) => triple(&it.ope, DOMAIN, &it.ce),
        C::ObjectPropertyRange(it) => triple(&it.ope, RANGE, &it.ce),
        C::FunctionalObjectProperty(it) => triple(&it.0, TYPE, &FUNCTIONAL_PROPERTY),
        C::InverseFunctionalObjectProperty(it) => triple(&it.0, TYPE, &INVERSE_FUNCTIONAL_PROPERTY),
        C::ReflexiveObjectProperty(it) => triple(&it.0, TYPE, &REFLEXIVE_PROPERTY),
        C::IrreflexiveObjectProperty(it) => triple(&it.0, TYPE, &IRREFLEXIVE_PROPERTY),
        C::SymmetricObjectProperty(it) => triple(&it.0, TYPE, &SYMMETRIC_PROPERTY),
        C::AsymmetricObjectProperty(it) => triple(&it.0, TYPE, &ASYMMETRIC_PROPERTY),
        C::TransitiveObjectProperty(it) => triple(&it.0, TYPE, &TRANSITIVE_PROPERTY),
        C::SubDataPropertyOf(it) => triple(&it.sub, SUB_PROPERTY_OF, &it.sup),
        C::EquivalentDataProperties(it) => operands(&it.0, EQUIVALENT_PROPERTY, None),
        C::DisjointDataProperties(it) => {
            operands(&it.0, PROPERTY_DISJOINT_WITH, Some(ALL_DISJOINT_PROPERTIES))
        }
        C::DataPropertyDomain(it) => triple(&it.dp, DOMAIN, &it.ce),
        C::DataPropertyRange(it) => triple(&it.dp, RANGE, &it.dr),
        C::FunctionalDataProperty(it) => triple(&it.0, TYPE, &FUNCTIONAL_PROPERTY),
        C::DatatypeDefinition(it) => triple(&it.kind, EQUIVALENT_CLASS, &it.range),
        C::HasKey(it) => triple(&it.ce, HAS_KEY, &it.vpe),
        C::SameIndividual(it) => operands(&it.0, SAME_AS, None),
        C::DifferentIndividuals(it) => operands(&it.0, DIFFERENT_FROM, Some(ALL_DIFFERENT)),
        C::ClassAssertion(it) => triple(&it.i, TYPE, &it.ce),
        C::ObjectPropertyAssertion(it) => it.ope.as_property().map_or(Form::None, |named| {
            assertion(it.from.object(), named, it.to.object())
        }),
        C::DataPropertyAssertion(it) => assertion(it.from.object(), &it.dp, it.to.object()),
        C::NegativeObjectPropertyAssertion(it) => negative(
            &it.from,
            it.ope.object(),
            property(TARGET_INDIVIDUAL, it.to.object()),
        ),
        C::NegativeDataPropertyAssertion(it) => negative(
            &it.from,
            it.dp.object(),
            property(TARGET_VALUE, it.to.object()),
        ),
        C::AnnotationAssertion(it) => assertion(
            it.subject.object(),
            &it.ann.ap,
            Object::Term(it.ann.av.clone()),
        ),
        C::SubAnnotationPropertyOf(it) => triple(&it.sub, SUB_PROPERTY_OF, &it.sup),
        C::AnnotationPropertyDomain(it) => triple(&it.ap, DOMAIN, &it.iri),
        C::AnnotationPropertyRange(it) => triple(&it.ap, RANGE, &it.iri),
        C::Rule(it) => Form::Node(vec![
            property(TYPE, IMP),
            property(BODY, atoms(&it.body)),
            property(HEAD, atoms(&it.head)),
        ]),
    }
}

/// The statements that name the ontology, with its imports and annotations.
pub(super) fn header<'a>(
    id: &named::OntologyID<named::ArcStr>,
    axioms: impl IntoIterator<Item = &'a Axiom>,
) -> Vec<Statement> {
    let label = Term::from(named::AnonymousIndividual("this-ontology".into()));
    let ontology = Object::Term(id.iri.clone().map_or_else(|| label.clone(), Term::from));
    let mut statements = Vec::new();
    translate(&id.clone().into(), &ontology, &mut statements);
    axioms
        .into_iter()
        .for_each(|axiom| translate(axiom, &ontology, &mut statements));
    let mut statements = super::statement::merge(statements);
    // The label is needed only for an annotated annotation to point at.
    if let [only] = &mut statements[..] {
        only.subject.take_if(|subject| *subject == label);
    }
    statements
}

/// Whether the axiom is written as a triple, and not as a node of its own.
pub(super) fn is_one_triple(component: &Component) -> bool {
    matches!(form(component, &NIL.into()), Form::Triple(..))
}
