//! The sections of an entity's description: which axioms each lists, and how a new one is typed.

use horned_owl::model::{self as owl, SubObjectPropertyExpression as Sub};
use otus_document::Kinds;
use otus_document::manchester::{Grammar, ParseError, Parser};
use otus_document::model::{
    Axiom, ClassExpression, Component as C, EntityKind, Individual, Iri, ObjectPropertyExpression,
};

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

fn is_class(expression: &ClassExpression, own: &Iri) -> bool {
    matches!(expression, ClassExpression::Class(class) if class.0 == *own)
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

fn mentions(expression: &ClassExpression, own: &Iri) -> bool {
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

fn object_properties() -> Vec<Section> {
    vec![
        items(
            of_object_properties("Equivalent to"),
            |axiom, own| matches!(axiom, C::EquivalentObjectProperties(it) if it.0.iter().any(|it| is_property(it, own))),
            |parser, own, text| {
                one(owl::EquivalentObjectProperties(with(
                    named(own),
                    parser.object_properties(text)?,
                )))
            },
        ),
        items(
            of_object_properties("Subproperty of"),
            |axiom, own| matches!(axiom, C::SubObjectPropertyOf(owl::SubObjectPropertyOf { sub: Sub::ObjectPropertyExpression(it), .. }) if is_property(it, own)),
            |parser, own, text| {
                let sub = || Sub::ObjectPropertyExpression(named(own));
                each(parser.object_properties(text)?, |sup| {
                    owl::SubObjectPropertyOf { sub: sub(), sup }
                })
            },
        ),
        items(
            (
                "Inverse of",
                "An object property",
                Grammar::Entities(EntityKind::ObjectProperty.into()),
            ),
            |axiom, own| matches!(axiom, C::InverseObjectProperties(it) if it.0.0 == *own || it.1.0 == *own),
            |parser, own, text| {
                each(names(parser, text, EntityKind::ObjectProperty)?, |it| {
                    owl::InverseObjectProperties(named(own), it)
                })
            },
        ),
        items(
            of_classes("Domains"),
            |axiom, own| matches!(axiom, C::ObjectPropertyDomain(it) if is_property(&it.ope, own)),
            |parser, own, text| {
                each(parser.class_expressions(text)?, |ce| {
                    owl::ObjectPropertyDomain {
                        ope: named(own),
                        ce,
                    }
                })
            },
        ),
        items(
            of_classes("Ranges"),
            |axiom, own| matches!(axiom, C::ObjectPropertyRange(it) if is_property(&it.ope, own)),
            |parser, own, text| {
                each(parser.class_expressions(text)?, |ce| {
                    owl::ObjectPropertyRange {
                        ope: named(own),
                        ce,
                    }
                })
            },
        ),
        items(
            of_object_properties("Disjoint with"),
            |axiom, own| matches!(axiom, C::DisjointObjectProperties(it) if it.0.iter().any(|it| is_property(it, own))),
            |parser, own, text| {
                one(owl::DisjointObjectProperties(with(
                    named(own),
                    parser.object_properties(text)?,
                )))
            },
        ),
        items(
            (
                "Implied by chains",
                "A chain, such as: hasParent o hasBrother",
                Grammar::PropertyChain,
            ),
            |axiom, own| matches!(axiom, C::SubObjectPropertyOf(owl::SubObjectPropertyOf { sub: Sub::ObjectPropertyChain(_), sup }) if is_property(sup, own)),
            |parser, own, text| {
                let sub = match <[_; 1]>::try_from(parser.property_chain(text)?) {
                    Ok([single]) => Sub::ObjectPropertyExpression(single),
                    Err(chain) => Sub::ObjectPropertyChain(chain),
                };
                one(owl::SubObjectPropertyOf {
                    sub,
                    sup: named(own),
                })
            },
        ),
    ]
}

fn data_properties() -> Vec<Section> {
    const KIND: EntityKind = EntityKind::DataProperty;
    vec![
        items(
            of_data_properties("Equivalent to"),
            |axiom, own| matches!(axiom, C::EquivalentDataProperties(it) if it.0.iter().any(|it| it.0 == *own)),
            |parser, own, text| {
                one(owl::EquivalentDataProperties(with(
                    named(own),
                    names(parser, text, KIND)?,
                )))
            },
        ),
        items(
            of_data_properties("Subproperty of"),
            |axiom, own| matches!(axiom, C::SubDataPropertyOf(it) if it.sub.0 == *own),
            |parser, own, text| {
                each(names(parser, text, KIND)?, |sup| owl::SubDataPropertyOf {
                    sub: named(own),
                    sup,
                })
            },
        ),
        items(
            of_classes("Domains"),
            |axiom, own| matches!(axiom, C::DataPropertyDomain(it) if it.dp.0 == *own),
            |parser, own, text| {
                each(parser.class_expressions(text)?, |ce| {
                    owl::DataPropertyDomain { dp: named(own), ce }
                })
            },
        ),
        items(
            (
                "Ranges",
                "A datatype, or a range such as: xsd:integer[>= 0]",
                Grammar::DataRange,
            ),
            |axiom, own| matches!(axiom, C::DataPropertyRange(it) if it.dp.0 == *own),
            |parser, own, text| {
                one(owl::DataPropertyRange {
                    dp: named(own),
                    dr: parser.data_range(text)?,
                })
            },
        ),
        items(
            of_data_properties("Disjoint with"),
            |axiom, own| matches!(axiom, C::DisjointDataProperties(it) if it.0.iter().any(|it| it.0 == *own)),
            |parser, own, text| {
                one(owl::DisjointDataProperties(with(
                    named(own),
                    names(parser, text, KIND)?,
                )))
            },
        ),
    ]
}

fn annotation_properties() -> Vec<Section> {
    const KIND: EntityKind = EntityKind::AnnotationProperty;
    let of_names = |title| (title, "A name, or <an IRI>", Grammar::Entities(Kinds::ALL));
    vec![
        items(
            (
                "Subproperty of",
                "An annotation property",
                Grammar::Entities(KIND.into()),
            ),
            |axiom, own| matches!(axiom, C::SubAnnotationPropertyOf(it) if it.sub.0 == *own),
            |parser, own, text| {
                each(names(parser, text, KIND)?, |sup| {
                    owl::SubAnnotationPropertyOf {
                        sub: named(own),
                        sup,
                    }
                })
            },
        ),
        items(
            of_names("Domains"),
            |axiom, own| matches!(axiom, C::AnnotationPropertyDomain(it) if it.ap.0 == *own),
            |parser, own, text| {
                each(names(parser, text, Kinds::ALL)?, |iri| {
                    owl::AnnotationPropertyDomain {
                        ap: named(own),
                        iri,
                    }
                })
            },
        ),
        items(
            of_names("Ranges"),
            |axiom, own| matches!(axiom, C::AnnotationPropertyRange(it) if it.ap.0 == *own),
            |parser, own, text| {
                each(names(parser, text, Kinds::ALL)?, |iri| {
                    owl::AnnotationPropertyRange {
                        ap: named(own),
                        iri,
                    }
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

/// The characteristics that a property of `kind` can have, each with the axiom that says so.
pub fn characteristics(kind: EntityKind, own: &Iri) -> Vec<(&'static str, C)> {
    match kind {
        EntityKind::DataProperty => {
            vec![("Functional", owl::FunctionalDataProperty(named(own)).into())]
        }
        EntityKind::ObjectProperty => vec![
            (
                "Functional",
                owl::FunctionalObjectProperty(named(own)).into(),
            ),
            (
                "Inverse functional",
                owl::InverseFunctionalObjectProperty(named(own)).into(),
            ),
            (
                "Transitive",
                owl::TransitiveObjectProperty(named(own)).into(),
            ),
            ("Symmetric", owl::SymmetricObjectProperty(named(own)).into()),
            (
                "Asymmetric",
                owl::AsymmetricObjectProperty(named(own)).into(),
            ),
            ("Reflexive", owl::ReflexiveObjectProperty(named(own)).into()),
            (
                "Irreflexive",
                owl::IrreflexiveObjectProperty(named(own)).into(),
            ),
        ],
        _ => Vec::new(),
    }
}
