//! The parts of an axiom that can stand as a subject or as an item.

use horned_owl::model::{self as owl, ArcStr};

use super::Sink;
use crate::manchester::grammar::frame::Head;
use crate::manchester::symbol::Symbol;
use crate::model::vocabulary::{owl::THING, rdfs::LITERAL};
use crate::model::{
    Annotation, AnnotationSubject, ClassExpression, DataRange, Entity, EntityKind, Individual, Iri,
    Literal, ObjectPropertyExpression, PropertyExpression,
};

#[derive(Clone, Copy)]
pub(crate) enum Term<'a> {
    Class(&'a ClassExpression),
    Classes(&'a [ClassExpression]),
    ObjectProperty(&'a ObjectPropertyExpression),
    ObjectProperties(&'a [ObjectPropertyExpression]),
    Chain(&'a [ObjectPropertyExpression]),
    DataProperties(&'a [owl::DataProperty<ArcStr>]),
    Key(&'a [PropertyExpression]),
    Individual(&'a Individual),
    Individuals(&'a [Individual]),
    DataRange(&'a DataRange),
    Literal(&'a Literal),
    Entity(EntityKind, &'a Iri),
    Iri(&'a Iri),
    Annotated(&'a AnnotationSubject),
    Annotation(&'a Annotation),
    Characteristic(Symbol),
    ObjectFact {
        is_negative: bool,
        property: &'a ObjectPropertyExpression,
        value: &'a Individual,
    },
    DataFact {
        is_negative: bool,
        property: &'a Iri,
        value: &'a Literal,
    },
    Rule(&'a owl::Rule<ArcStr>),
    OntologyId([Option<&'a Iri>; 2]),
}

impl<'a> Term<'a> {
    /// The property, quantifier, number and filler or value of a restriction other than `Self`.
    pub(crate) fn restriction(
        expression: &'a ClassExpression,
    ) -> Option<(Self, Symbol, u32, Self)> {
        use {ClassExpression as E, Symbol as S};
        let object =
            |ope, quantifier, n, filler| (Self::ObjectProperty(ope), quantifier, n, filler);
        let data = |dp, quantifier, n, filler| {
            (
                Self::Entity(EntityKind::DataProperty, dp),
                quantifier,
                n,
                filler,
            )
        };
        Some(match expression {
            E::ObjectSomeValuesFrom { ope, bce } => object(ope, S::Some, 0, Self::Class(bce)),
            E::ObjectAllValuesFrom { ope, bce } => object(ope, S::Only, 0, Self::Class(bce)),
            E::ObjectHasValue { ope, i } => object(ope, S::Value, 0, Self::Individual(i)),
            E::ObjectMinCardinality { n, ope, bce } => object(ope, S::Min, *n, Self::Class(bce)),
            E::ObjectMaxCardinality { n, ope, bce } => object(ope, S::Max, *n, Self::Class(bce)),
            E::ObjectExactCardinality { n, ope, bce } => {
                object(ope, S::Exactly, *n, Self::Class(bce))
            }
            E::DataSomeValuesFrom { dp, dr } => data(&dp.0, S::Some, 0, Self::DataRange(dr)),
            E::DataAllValuesFrom { dp, dr } => data(&dp.0, S::Only, 0, Self::DataRange(dr)),
            E::DataHasValue { dp, l } => data(&dp.0, S::Value, 0, Self::Literal(l)),
            E::DataMinCardinality { n, dp, dr } => data(&dp.0, S::Min, *n, Self::DataRange(dr)),
            E::DataMaxCardinality { n, dp, dr } => data(&dp.0, S::Max, *n, Self::DataRange(dr)),
            E::DataExactCardinality { n, dp, dr } => {
                data(&dp.0, S::Exactly, *n, Self::DataRange(dr))
            }
            _ => return None,
        })
    }

    /// Whether this is `owl:Thing` or `rdfs:Literal`, which a cardinality need not spell out.
    pub(crate) fn is_top(self) -> bool {
        matches!(self, Self::Class(ClassExpression::Class(it)) if it.is_as(THING))
            || matches!(self, Self::DataRange(DataRange::Datatype(it)) if it.is_as(LITERAL))
    }

    /// The members of a list or chain; any other term is its own only member.
    pub(crate) fn operands(self) -> Vec<Self> {
        match self {
            Self::Classes(all) => all.iter().map(Self::Class).collect(),
            Self::ObjectProperties(all) | Self::Chain(all) => {
                all.iter().map(Self::ObjectProperty).collect()
            }
            Self::DataProperties(all) => all
                .iter()
                .map(|it| Self::Entity(EntityKind::DataProperty, &it.0))
                .collect(),
            Self::Individuals(all) => all.iter().map(Self::Individual).collect(),
            _ => vec![self],
        }
    }

    pub(crate) fn lists(self, entity: &Entity) -> bool {
        self.operands()
            .into_iter()
            .any(|operand| operand.is(entity))
    }

    /// The frame that this subject heads. An annotated IRI does not say which frame that is.
    pub(crate) fn head(self) -> Option<Head> {
        Some(match self {
            Self::Class(it) => Head::Class(it.clone()),
            Self::ObjectProperty(it) => Head::ObjectProperty(it.clone()),
            Self::Individual(it) => Head::Individual(it.clone()),
            Self::Entity(kind, iri) => Head::named(kind, iri.clone()),
            Self::Annotated(AnnotationSubject::AnonymousIndividual(node)) => {
                Head::Individual(node.clone().into())
            }
            _ => return None,
        })
    }

    /// Whether this subject is `entity`.
    pub(crate) fn is(self, entity: &Entity) -> bool {
        match self {
            Self::Annotated(AnnotationSubject::IRI(iri)) => *iri == entity.iri,
            _ => self.head().and_then(|head| head.entity()).as_ref() == Some(entity),
        }
    }

    pub(super) fn without_negation(self) -> Option<Self> {
        let is_negative = false;
        match self {
            Self::ObjectFact {
                is_negative: true,
                property,
                value,
            } => Some(Self::ObjectFact {
                is_negative,
                property,
                value,
            }),
            Self::DataFact {
                is_negative: true,
                property,
                value,
            } => Some(Self::DataFact {
                is_negative,
                property,
                value,
            }),
            _ => None,
        }
    }

    pub(crate) fn write<S: Sink>(self, sink: &mut S) {
        if self.without_negation().is_some() {
            sink.symbol(Symbol::Not);
            sink.plain(" ");
        }
        match self {
            Self::Class(it) => sink.class_expression(it),
            Self::Classes(all) => sink.joined(all, Symbol::Comma, S::class_expression),
            Self::ObjectProperty(it) => sink.object_property(it),
            Self::ObjectProperties(all) => sink.joined(all, Symbol::Comma, S::object_property),
            Self::Chain(all) => sink.joined(all, Symbol::Chain, S::object_property),
            Self::DataProperties(all) => {
                sink.joined(all, Symbol::Comma, |sink, it| {
                    sink.name(EntityKind::DataProperty, it)
                });
            }
            Self::Key(all) => sink.joined(all, Symbol::Comma, S::key_property),
            Self::Individual(it) => sink.individual(it),
            Self::Individuals(all) => sink.joined(all, Symbol::Comma, S::individual),
            Self::DataRange(it) => sink.data_range(it),
            Self::Literal(it) => sink.literal(it),
            Self::Entity(kind, iri) => sink.name(kind, iri),
            // The OWL API reads nothing shorter as an annotation property's domain or range.
            Self::Iri(iri) if S::IS_DOCUMENT => sink.full_iri(iri),
            Self::Iri(iri) | Self::Annotated(AnnotationSubject::IRI(iri)) => sink.any_name(iri),
            Self::Annotated(AnnotationSubject::AnonymousIndividual(node)) => sink.anonymous(node),
            Self::Annotation(it) => sink.annotation(it),
            Self::Characteristic(it) => sink.symbol(it),
            Self::ObjectFact {
                property, value, ..
            } => {
                sink.object_property(property);
                sink.plain(" ");
                sink.individual(value);
            }
            Self::DataFact {
                property, value, ..
            } => {
                sink.name(EntityKind::DataProperty, property);
                sink.plain(" ");
                sink.literal(value);
            }
            Self::Rule(rule) => sink.rule(&rule.body, &rule.head),
            Self::OntologyId(iris) => {
                for (position, iri) in iris.into_iter().flatten().enumerate() {
                    sink.plain(if position > 0 { " " } else { "" });
                    sink.full_iri(iri);
                }
            }
        }
    }
}
