//! An axiom as Manchester syntax sees it: a subject, a keyword and an item. One-line axioms and
//! frames are two layouts of the same clauses.

use horned_owl::model::{self as owl, ArcStr, SubObjectPropertyExpression};

use super::{Sink, Term};
use crate::manchester::grammar::frame::FRAME_HEADINGS;
use crate::manchester::symbol::Symbol;
use crate::model::{Component, Entity, EntityKind, Iri};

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

pub(crate) fn frame_heading(kind: EntityKind) -> Symbol {
    FRAME_HEADINGS[kind as usize].0
}
