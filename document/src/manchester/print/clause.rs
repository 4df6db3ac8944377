//! An axiom as Manchester syntax sees it: a subject, a keyword and an item. One-line axioms and
//! frames are two layouts of the same clauses.

use horned_owl::model::{self as owl, ArcStr, SubObjectPropertyExpression};

use super::Sink;
use crate::manchester::grammar::frame::{FRAME_HEADINGS, Head};
use crate::manchester::symbol::Symbol;
use crate::model::vocabulary::{owl::THING, rdfs::LITERAL};
use crate::model::{
    Annotation, AnnotationSubject, ClassExpression, Component, DataRange, Entity, EntityKind,
    Individual, Iri, Literal, ObjectPropertyExpression, PropertyExpression,
};

/// A part of an axiom that can stand as a subject or an item.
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

#[derive(Clone, Copy)]
pub(crate) enum Clause<'a> {
    Declaration(EntityKind, &'a Iri),
    /// An item in a section of the subject's frame.
    About {
        subject: Term<'a>,
        section: Symbol,
        item: Term<'a>,
    },
    /// What belongs to no frame: `Heading: item`.
    Loose(Symbol, Term<'a>),
}

impl<'a> Clause<'a> {
    pub(crate) fn of(component: &'a Component) -> Self {
        use {Component as C, EntityKind as Kind, Symbol as S, Term as T};
        let about = |subject, section, item| Self::About {
            subject,
            section,
            item,
        };
        let has = |property, it| {
            about(
                T::ObjectProperty(property),
                S::Characteristics,
                T::Characteristic(it),
            )
        };
        let object = |property: &'a owl::ObjectProperty<ArcStr>| {
            T::Entity(Kind::ObjectProperty, &property.0)
        };
        let data =
            |property: &'a owl::DataProperty<ArcStr>| T::Entity(Kind::DataProperty, &property.0);
        let annotation =
            |it: &'a owl::AnnotationProperty<ArcStr>| T::Entity(Kind::AnnotationProperty, &it.0);
        let object_fact = |is_negative, from, property, value| {
            about(
                T::Individual(from),
                S::Facts,
                T::ObjectFact {
                    is_negative,
                    property,
                    value,
                },
            )
        };
        let data_fact = |is_negative, from, property, value| {
            about(
                T::Individual(from),
                S::Facts,
                T::DataFact {
                    is_negative,
                    property,
                    value,
                },
            )
        };
        let equivalent = |plural| [S::EquivalentTo, plural];
        let disjoint = |plural| [S::DisjointWith, plural];
        match component {
            C::OntologyID(it) => Self::Loose(
                S::Ontology,
                T::OntologyId([it.iri.as_ref(), it.viri.as_ref()]),
            ),
            C::DocIRI(it) => Self::Loose(S::Ontology, T::OntologyId([Some(&it.0), None])),
            C::Import(it) => Self::Loose(S::Import, T::OntologyId([Some(&it.0), None])),
            C::OntologyAnnotation(it) => Self::Loose(S::Annotations, T::Annotation(&it.0)),
            C::DeclareClass(it) => Self::Declaration(Kind::Class, &it.0.0),
            C::DeclareObjectProperty(it) => Self::Declaration(Kind::ObjectProperty, &it.0.0),
            C::DeclareAnnotationProperty(it) => {
                Self::Declaration(Kind::AnnotationProperty, &it.0.0)
            }
            C::DeclareDataProperty(it) => Self::Declaration(Kind::DataProperty, &it.0.0),
            C::DeclareNamedIndividual(it) => Self::Declaration(Kind::Individual, &it.0.0),
            C::DeclareDatatype(it) => Self::Declaration(Kind::Datatype, &it.0.0),
            C::SubClassOf(it) => about(T::Class(&it.sub), S::SubClassOf, T::Class(&it.sup)),
            C::EquivalentClasses(it) => Self::among(
                &it.0,
                equivalent(S::EquivalentClasses),
                T::Class,
                T::Classes,
            ),
            C::DisjointClasses(it) => {
                Self::among(&it.0, disjoint(S::DisjointClasses), T::Class, T::Classes)
            }
            C::DisjointUnion(it) => about(
                T::Entity(Kind::Class, &it.0.0),
                S::DisjointUnionOf,
                T::Classes(&it.1),
            ),
            C::HasKey(it) => about(T::Class(&it.ce), S::HasKey, T::Key(&it.vpe)),
            C::SubObjectPropertyOf(it) => match &it.sub {
                SubObjectPropertyExpression::ObjectPropertyChain(chain) => about(
                    T::ObjectProperty(&it.sup),
                    S::SubPropertyChain,
                    T::Chain(chain),
                ),
                SubObjectPropertyExpression::ObjectPropertyExpression(sub) => about(
                    T::ObjectProperty(sub),
                    S::SubPropertyOf,
                    T::ObjectProperty(&it.sup),
                ),
            },
            C::EquivalentObjectProperties(it) => Self::among(
                &it.0,
                equivalent(S::EquivalentProperties),
                T::ObjectProperty,
                T::ObjectProperties,
            ),
            C::DisjointObjectProperties(it) => Self::among(
                &it.0,
                disjoint(S::DisjointProperties),
                T::ObjectProperty,
                T::ObjectProperties,
            ),
            C::InverseObjectProperties(it) => about(object(&it.0), S::InverseOf, object(&it.1)),
            C::ObjectPropertyDomain(it) => {
                about(T::ObjectProperty(&it.ope), S::Domain, T::Class(&it.ce))
            }
            C::ObjectPropertyRange(it) => {
                about(T::ObjectProperty(&it.ope), S::Range, T::Class(&it.ce))
            }
            C::FunctionalObjectProperty(it) => has(&it.0, S::Functional),
            C::InverseFunctionalObjectProperty(it) => has(&it.0, S::InverseFunctional),
            C::ReflexiveObjectProperty(it) => has(&it.0, S::Reflexive),
            C::IrreflexiveObjectProperty(it) => has(&it.0, S::Irreflexive),
            C::SymmetricObjectProperty(it) => has(&it.0, S::Symmetric),
            C::AsymmetricObjectProperty(it) => has(&it.0, S::Asymmetric),
            C::TransitiveObjectProperty(it) => has(&it.0, S::Transitive),
            C::SubDataPropertyOf(it) => about(data(&it.sub), S::SubPropertyOf, data(&it.sup)),
            C::EquivalentDataProperties(it) => Self::among(
                &it.0,
                equivalent(S::EquivalentProperties),
                data,
                T::DataProperties,
            ),
            C::DisjointDataProperties(it) => Self::among(
                &it.0,
                disjoint(S::DisjointProperties),
                data,
                T::DataProperties,
            ),
            C::DataPropertyDomain(it) => about(data(&it.dp), S::Domain, T::Class(&it.ce)),
            C::DataPropertyRange(it) => about(data(&it.dp), S::Range, T::DataRange(&it.dr)),
            C::FunctionalDataProperty(it) => about(
                data(&it.0),
                S::Characteristics,
                T::Characteristic(S::Functional),
            ),
            C::DatatypeDefinition(it) => about(
                T::Entity(Kind::Datatype, &it.kind.0),
                S::EquivalentTo,
                T::DataRange(&it.range),
            ),
            C::SameIndividual(it) => Self::among(
                &it.0,
                [S::SameAs, S::SameIndividual],
                T::Individual,
                T::Individuals,
            ),
            C::DifferentIndividuals(it) => Self::among(
                &it.0,
                [S::DifferentFrom, S::DifferentIndividuals],
                T::Individual,
                T::Individuals,
            ),
            C::ClassAssertion(it) => about(T::Individual(&it.i), S::Types, T::Class(&it.ce)),
            C::ObjectPropertyAssertion(it) => object_fact(false, &it.from, &it.ope, &it.to),
            C::NegativeObjectPropertyAssertion(it) => object_fact(true, &it.from, &it.ope, &it.to),
            C::DataPropertyAssertion(it) => data_fact(false, &it.from, &it.dp.0, &it.to),
            C::NegativeDataPropertyAssertion(it) => data_fact(true, &it.from, &it.dp.0, &it.to),
            C::AnnotationAssertion(it) => about(
                T::Annotated(&it.subject),
                S::Annotations,
                T::Annotation(&it.ann),
            ),
            C::SubAnnotationPropertyOf(it) => {
                about(annotation(&it.sub), S::SubPropertyOf, annotation(&it.sup))
            }
            C::AnnotationPropertyDomain(it) => {
                about(annotation(&it.ap), S::Domain, T::Iri(&it.iri))
            }
            C::AnnotationPropertyRange(it) => about(annotation(&it.ap), S::Range, T::Iri(&it.iri)),
            C::Rule(it) => Self::Loose(S::Rule, T::Rule(it)),
        }
    }

    /// Two operands make a subject and an item; any other number stand in a list.
    fn among<T>(
        operands: &'a [T],
        [section, heading]: [Symbol; 2],
        one: impl Fn(&'a T) -> Term<'a>,
        all: impl Fn(&'a [T]) -> Term<'a>,
    ) -> Self {
        match operands {
            [first, second] => Self::About {
                subject: one(first),
                section,
                item: one(second),
            },
            _ => Self::Loose(heading, all(operands)),
        }
    }

    /// The section and item of the clause in `entity`'s frame, if it can stand there. A clause
    /// that reads the same from either end can stand in two frames.
    pub(crate) fn said_of(self, entity: &Entity) -> Option<(Symbol, Term<'a>)> {
        use Symbol as S;
        let Self::About {
            subject,
            section,
            item,
        } = self
        else {
            return None;
        };
        let is_mutual = matches!(
            section,
            S::EquivalentTo | S::DisjointWith | S::InverseOf | S::SameAs | S::DifferentFrom
        );
        match subject.is(entity) {
            true => Some((section, item)),
            false => (is_mutual && item.is(entity)).then_some((section, subject)),
        }
    }

    /// Writes the clause as a one-line axiom.
    pub(crate) fn write_line(self, sink: &mut impl Sink) {
        let (subject, section, item) = match self {
            Self::Declaration(kind, iri) => {
                return Self::Loose(frame_heading(kind), Term::Entity(kind, iri)).write_line(sink);
            }
            Self::Loose(Symbol::Rule, rule) => return rule.write(sink),
            Self::Loose(heading, item)
            | Self::About {
                item: Term::Characteristic(heading),
                subject: item,
                ..
            } => {
                sink.heading(heading);
                sink.plain(" ");
                return item.write(sink);
            }
            Self::About {
                subject,
                section,
                item,
            } => (subject, section, item),
        };
        if let Some(positive) = item.without_negation() {
            sink.symbol(Symbol::Not);
            sink.plain(" (");
            Self::About {
                subject,
                section,
                item: positive,
            }
            .write_line(sink);
            return sink.plain(")");
        }
        let (first, keyword, second) = match section {
            Symbol::SubPropertyChain => (item, Some(Symbol::SubPropertyOf), subject),
            Symbol::Types => (subject, Some(Symbol::Type), item),
            Symbol::Facts | Symbol::Annotations => (subject, None, item),
            _ => (subject, Some(section), item),
        };
        first.write(sink);
        match keyword {
            Some(keyword) => sink.infix(keyword),
            None => sink.plain(" "),
        }
        second.write(sink);
    }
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

    fn without_negation(self) -> Option<Self> {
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

pub(crate) fn frame_heading(kind: EntityKind) -> Symbol {
    FRAME_HEADINGS[kind as usize].0
}
