//! The sections of an entity's description: which axioms each lists, and how a new one is typed.

mod properties;

use horned_owl::model as owl;
use otus_document::Kinds;
use otus_document::manchester::{Grammar, ParseError, Parser};
use otus_document::model::{
    Axiom, ClassExpression, Component as C, EntityKind, Individual, Iri, ObjectPropertyExpression,
};

use crate::explain::is_class;
use properties::{annotation_properties, data_properties, object_properties};

pub use properties::characteristics;

type Reading = Result<Vec<C>, ParseError>;

/// What sets a section apart from the plain ones, beyond its table entry.
#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Manner {
    /// Rows show what the axiom says about the entity.
    Items,
    /// The same, of which the reasoner finds so many that only the first few show unasked.
    Plentiful,
    /// Rows show the individual that the axiom is about.
    Instances,
    /// What is typed follows the entity's name in a one-line axiom, and starts with this.
    Facts(&'static str),
    /// Rows are whole axioms.
    Whole,
}

#[derive(Clone, Copy)]
pub struct Section {
    pub title: &'static str,
    /// What an empty editor shows.
    pub hint: &'static str,
    pub manner: Manner,
    pub grammar: Grammar,
    /// Whether an axiom belongs here for the entity with this IRI.
    pub holds: fn(&C, &Iri) -> bool,
    /// The axioms that a text says about that entity.
    pub read: fn(&Parser, &Iri, &str) -> Reading,
}

/// Any axiom, typed whole.
pub const ANY_AXIOM: Section = Section {
    title: "Axiom",
    hint: "An axiom, such as: A and r some B SubClassOf C",
    manner: Manner::Whole,
    grammar: Grammar::Axiom,
    holds: |_, _| true,
    read: |parser, _, text| one(parser.axiom(text)?.component),
};

/// The sections of a kind of entity, after its annotations.
pub fn sections(kind: EntityKind) -> Vec<Section> {
    match kind {
        EntityKind::Class => classes(),
        EntityKind::ObjectProperty => object_properties(),
        EntityKind::DataProperty => data_properties(),
        EntityKind::AnnotationProperty => annotation_properties(),
        EntityKind::Individual => individuals(),
        EntityKind::Datatype => vec![items(
            (
                "Definition",
                "A data range, such as: xsd:integer[>= 13, <= 19]",
                Grammar::DataRange,
            ),
            |axiom, own| matches!(axiom, C::DatatypeDefinition(it) if it.kind.0 == *own),
            |parser, own, text| {
                one(owl::DatatypeDefinition {
                    kind: named(own),
                    range: parser.data_range(text)?,
                })
            },
        )],
    }
}

type Heading = (&'static str, &'static str, Grammar);

fn items(
    (title, hint, grammar): Heading,
    holds: fn(&C, &Iri) -> bool,
    read: fn(&Parser, &Iri, &str) -> Reading,
) -> Section {
    Section {
        title,
        hint,
        manner: Manner::Items,
        grammar,
        holds,
        read,
    }
}

fn plentiful(section: Section) -> Section {
    Section {
        manner: Manner::Plentiful,
        ..section
    }
}

fn of_classes(title: &'static str) -> Heading {
    (
        title,
        "A class, or an expression such as: property some Class",
        Grammar::ClassExpressions,
    )
}

fn of_object_properties(title: &'static str) -> Heading {
    (title, "An object property", Grammar::ObjectProperties)
}

fn of_data_properties(title: &'static str) -> Heading {
    (
        title,
        "A data property",
        Grammar::Entities(EntityKind::DataProperty.into()),
    )
}

fn of_individuals(title: &'static str) -> Heading {
    (
        title,
        "An individual, or several with commas between them",
        Grammar::Individuals,
    )
}

fn named<T: From<Iri>>(iri: &Iri) -> T {
    iri.clone().into()
}

fn individual(iri: &Iri) -> Individual {
    Individual::Named(named(iri))
}

fn one(component: impl Into<C>) -> Reading {
    Ok(vec![component.into()])
}

/// One axiom for each of `parts`.
fn each<T, A: Into<C>>(parts: Vec<T>, axiom: impl Fn(T) -> A) -> Reading {
    Ok(parts.into_iter().map(|part| axiom(part).into()).collect())
}

fn with<T>(own: T, mut others: Vec<T>) -> Vec<T> {
    others.insert(0, own);
    others
}

fn names<T: From<Iri>>(
    parser: &Parser,
    text: &str,
    kinds: impl Into<Kinds>,
) -> Result<Vec<T>, ParseError> {
    Ok(parser
        .entities(text, kinds.into())?
        .into_iter()
        .map(|entity| entity.iri.into())
        .collect())
}

fn is_property(expression: &ObjectPropertyExpression, own: &Iri) -> bool {
    expression
        .as_property()
        .is_some_and(|property| property.0 == *own)
}

fn is_individual(individual: &Individual, own: &Iri) -> bool {
    matches!(individual, Individual::Named(named) if named.0 == *own)
}

/// The expressions that a general class axiom is about: one that is about no named class.
pub fn general_subjects(axiom: &C) -> Option<&[ClassExpression]> {
    let subjects = match axiom {
        C::SubClassOf(it) => std::slice::from_ref(&it.sub),
        C::HasKey(it) => std::slice::from_ref(&it.ce),
        C::EquivalentClasses(owl::EquivalentClasses(all))
        | C::DisjointClasses(owl::DisjointClasses(all)) => all,
        _ => return None,
    };
    subjects
        .iter()
        .all(|it| !matches!(it, ClassExpression::Class(_)))
        .then_some(subjects)
}

/// Whether the IRI `own` stands in `expression`.
pub fn mentions(expression: &ClassExpression, own: &Iri) -> bool {
    let mut found = false;
    let axiom = Axiom::from(C::from(owl::EquivalentClasses(vec![expression.clone()])));
    otus_document::model::for_each_entity(&axiom, |_, iri| found |= iri == own);
    found
}

fn classes() -> Vec<Section> {
    vec![
        items(
            of_classes("Equivalent to"),
            |axiom, own| matches!(axiom, C::EquivalentClasses(it) if it.0.iter().any(|it| is_class(it, own))),
            |parser, own, text| {
                one(owl::EquivalentClasses(with(
                    named(own),
                    parser.class_expressions(text)?,
                )))
            },
        ),
        items(
            of_classes("Subclass of"),
            |axiom, own| matches!(axiom, C::SubClassOf(it) if is_class(&it.sub, own)),
            |parser, own, text| {
                each(parser.class_expressions(text)?, |sup| owl::SubClassOf {
                    sub: named(own),
                    sup,
                })
            },
        ),
        Section {
            manner: Manner::Instances,
            ..items(
                of_individuals("Instances"),
                |axiom, own| matches!(axiom, C::ClassAssertion(it) if is_class(&it.ce, own)),
                |parser, own, text| {
                    each(parser.individuals(text)?, |i| owl::ClassAssertion {
                        ce: named(own),
                        i,
                    })
                },
            )
        },
        plentiful(items(
            of_classes("Disjoint with"),
            |axiom, own| matches!(axiom, C::DisjointClasses(it) if it.0.iter().any(|it| is_class(it, own))),
            |parser, own, text| {
                one(owl::DisjointClasses(with(
                    named(own),
                    parser.class_expressions(text)?,
                )))
            },
        )),
        Section {
            title: "General class axioms",
            holds: |axiom, own| {
                general_subjects(axiom).is_some_and(|all| all.iter().any(|it| mentions(it, own)))
            },
            ..ANY_AXIOM
        },
        items(
            (
                "Disjoint union of",
                "Two classes or more, with commas between them",
                Grammar::ClassExpressions,
            ),
            |axiom, own| matches!(axiom, C::DisjointUnion(it) if it.0.0 == *own),
            |parser, own, text| {
                one(owl::DisjointUnion(
                    named(own),
                    parser.class_expressions(text)?,
                ))
            },
        ),
        items(
            (
                "Keys",
                "The properties that tell instances apart, with commas between them",
                Grammar::Properties,
            ),
            |axiom, own| matches!(axiom, C::HasKey(it) if is_class(&it.ce, own)),
            |parser, own, text| {
                one(owl::HasKey {
                    ce: named(own),
                    vpe: parser.properties(text)?,
                })
            },
        ),
    ]
}

fn individuals() -> Vec<Section> {
    const OBJECT: &str = "An object property, then an individual";
    const DATA: &str = "A data property, then a value such as 42 or \"text\"";
    let facts = |title, hint, start, holds| Section {
        title,
        hint,
        manner: Manner::Facts(start),
        holds,
        ..ANY_AXIOM
    };
    vec![
        items(
            of_classes("Types"),
            |axiom, own| matches!(axiom, C::ClassAssertion(it) if is_individual(&it.i, own)),
            |parser, own, text| {
                each(parser.class_expressions(text)?, |ce| owl::ClassAssertion {
                    ce,
                    i: individual(own),
                })
            },
        ),
        facts(
            "Object property assertions",
            OBJECT,
            "",
            |axiom, own| matches!(axiom, C::ObjectPropertyAssertion(it) if is_individual(&it.from, own)),
        ),
        facts(
            "Data property assertions",
            DATA,
            "",
            |axiom, own| matches!(axiom, C::DataPropertyAssertion(it) if is_individual(&it.from, own)),
        ),
        items(
            of_individuals("Same as"),
            |axiom, own| matches!(axiom, C::SameIndividual(it) if it.0.iter().any(|it| is_individual(it, own))),
            |parser, own, text| {
                one(owl::SameIndividual(with(
                    individual(own),
                    parser.individuals(text)?,
                )))
            },
        ),
        plentiful(items(
            of_individuals("Different from"),
            |axiom, own| matches!(axiom, C::DifferentIndividuals(it) if it.0.iter().any(|it| is_individual(it, own))),
            |parser, own, text| {
                one(owl::DifferentIndividuals(with(
                    individual(own),
                    parser.individuals(text)?,
                )))
            },
        )),
        facts(
            "Negative object property assertions",
            OBJECT,
            "not ",
            |axiom, own| matches!(axiom, C::NegativeObjectPropertyAssertion(it) if is_individual(&it.from, own)),
        ),
        facts(
            "Negative data property assertions",
            DATA,
            "not ",
            |axiom, own| matches!(axiom, C::NegativeDataPropertyAssertion(it) if is_individual(&it.from, own)),
        ),
    ]
}
