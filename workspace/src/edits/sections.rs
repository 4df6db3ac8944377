//! The sections of an entity's description: which axioms each lists, and how a new one is typed.

use horned_owl::model::{self as owl, SubObjectPropertyExpression as Sub};
use otus_document::Kinds;
use otus_document::manchester::{Grammar, ParseError, Parser};
use otus_document::model::{
    Axiom, ClassExpression, Component as C, Entity, EntityKind, Individual, Iri,
    ObjectPropertyExpression,
};
use otus_reasoner::Characteristic;

use crate::explain::is_class;
use crate::session::Session;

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

/// Whether an axiom belongs in a section for the entity with this IRI.
type Holds = fn(&C, &Iri) -> bool;
/// What is typed in a section: its grammar, and what an empty editor shows.
type Typing = (Grammar, &'static str);

#[derive(Clone, Copy)]
pub struct Section {
    pub title: &'static str,
    /// What an empty editor shows.
    pub hint: &'static str,
    pub manner: Manner,
    pub grammar: Grammar,
    pub holds: Holds,
    /// The Manchester text that goes before what is typed, with `_` for the entity.
    opening: &'static str,
}

impl Section {
    /// Rows of whole axioms.
    pub const fn whole(title: &'static str, (grammar, hint): Typing, holds: Holds) -> Self {
        Self {
            title,
            hint,
            manner: Manner::Whole,
            grammar,
            holds,
            opening: "",
        }
    }

    fn in_manner(self, manner: Manner) -> Self {
        Self { manner, ..self }
    }

    /// The axioms that `text` says about `entity`.
    pub fn read(
        &self,
        session: &Session,
        entity: &Entity,
        text: &str,
    ) -> Result<Vec<C>, ParseError> {
        let own = session.manchester().entity(entity);
        let opening = self.opening.replace('_', own.as_str());
        let parser = Parser::new(session.names());
        let axioms = match (self.manner, self.grammar) {
            (_, Grammar::Rule) => vec![parser.rule(text)?],
            (_, Grammar::Axiom) => vec![session.with_parser(|it| it.axiom(text))?],
            (Manner::Instances, _) => {
                let typed = |i| {
                    owl::ClassAssertion {
                        ce: named(&entity.iri),
                        i,
                    }
                    .into()
                };
                parser.individuals(text)?.into_iter().map(typed).collect()
            }
            _ => {
                let mut frame = parser.frames(&format!("{opening} {text}"))?;
                frame.retain(|it| Entity::declared_by(&it.component).is_none());
                frame
            }
        };
        Ok(axioms.into_iter().map(|it| it.component).collect())
    }
}

fn items(title: &'static str, opening: &'static str, typing: Typing, holds: Holds) -> Section {
    Section {
        opening,
        ..Section::whole(title, typing, holds)
    }
    .in_manner(Manner::Items)
}

const AXIOM: Typing = (
    Grammar::Axiom,
    "An axiom, such as: A and r some B SubClassOf C",
);
const CLASSES: Typing = (
    Grammar::ClassExpressions,
    "A class, or an expression such as: property some Class",
);
const INDIVIDUALS: Typing = (
    Grammar::Individuals,
    "An individual, or several with commas between them",
);

/// Any axiom, typed whole.
pub const ANY_AXIOM: Section = Section::whole("Axiom", AXIOM, |_, _| true);

/// The sections of a kind of entity, after its annotations.
pub fn sections(kind: EntityKind) -> Vec<Section> {
    match kind {
        EntityKind::Class => classes(),
        EntityKind::ObjectProperty => object_properties(),
        EntityKind::DataProperty => data_properties(),
        EntityKind::AnnotationProperty => annotation_properties(),
        EntityKind::Individual => individuals(),
        EntityKind::Datatype => vec![items(
            "Definition",
            "Datatype: _ EquivalentTo:",
            (
                Grammar::DataRange,
                "A data range, such as: xsd:integer[>= 13, <= 19]",
            ),
            |axiom, own| matches!(axiom, C::DatatypeDefinition(it) if it.kind.0 == *own),
        )],
    }
}

fn named<T: From<Iri>>(iri: &Iri) -> T {
    iri.clone().into()
}

fn is_property(expression: &ObjectPropertyExpression, own: &Iri) -> bool {
    expression.as_property().is_some_and(|it| it.0 == *own)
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
    let parts = (
        Grammar::ClassExpressions,
        "Two classes or more, with commas between them",
    );
    let keys = (
        Grammar::Properties,
        "The properties that tell instances apart, with commas between them",
    );
    vec![
        items(
            "Equivalent to",
            "EquivalentClasses: _,",
            CLASSES,
            |axiom, own| matches!(axiom, C::EquivalentClasses(it) if it.0.contains(&named(own))),
        ),
        items(
            "Subclass of",
            "Class: _ SubClassOf:",
            CLASSES,
            |axiom, own| matches!(axiom, C::SubClassOf(it) if is_class(&it.sub, own)),
        ),
        items(
            "Instances",
            "",
            INDIVIDUALS,
            |axiom, own| matches!(axiom, C::ClassAssertion(it) if is_class(&it.ce, own)),
        )
        .in_manner(Manner::Instances),
        items(
            "Disjoint with",
            "DisjointClasses: _,",
            CLASSES,
            |axiom, own| matches!(axiom, C::DisjointClasses(it) if it.0.contains(&named(own))),
        )
        .in_manner(Manner::Plentiful),
        Section::whole("General class axioms", AXIOM, |axiom, own| {
            general_subjects(axiom).is_some_and(|all| all.iter().any(|it| mentions(it, own)))
        }),
        items(
            "Disjoint union of",
            "Class: _ DisjointUnionOf:",
            parts,
            |axiom, own| matches!(axiom, C::DisjointUnion(it) if it.0.0 == *own),
        ),
        items(
            "Keys",
            "Class: _ HasKey:",
            keys,
            |axiom, own| matches!(axiom, C::HasKey(it) if is_class(&it.ce, own)),
        ),
    ]
}

fn individuals() -> Vec<Section> {
    const OBJECT: &str = "An object property, then an individual";
    const DATA: &str = "A data property, then a value such as 42 or \"text\"";
    let facts = |title, hint, start, holds| {
        Section::whole(title, (Grammar::Axiom, hint), holds).in_manner(Manner::Facts(start))
    };
    vec![
        items(
            "Types",
            "Individual: _ Types:",
            CLASSES,
            |axiom, own| matches!(axiom, C::ClassAssertion(it) if is_individual(&it.i, own)),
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
            "Same as",
            "SameIndividual: _,",
            INDIVIDUALS,
            |axiom, own| matches!(axiom, C::SameIndividual(it) if it.0.contains(&named(own))),
        ),
        items(
            "Different from",
            "DifferentIndividuals: _,",
            INDIVIDUALS,
            |axiom, own| matches!(axiom, C::DifferentIndividuals(it) if it.0.contains(&named(own))),
        )
        .in_manner(Manner::Plentiful),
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

fn object_properties() -> Vec<Section> {
    let others = (Grammar::ObjectProperties, "An object property");
    let names = (
        Grammar::Entities(EntityKind::ObjectProperty.into()),
        others.1,
    );
    let chain = (
        Grammar::PropertyChain,
        "A chain, such as: hasParent o hasBrother",
    );
    vec![
        items("Equivalent to", "EquivalentProperties: _,", others, |axiom, own| matches!(axiom, C::EquivalentObjectProperties(it) if it.0.contains(&named(own)))),
        items("Subproperty of", "ObjectProperty: _ SubPropertyOf:", others, |axiom, own| matches!(axiom, C::SubObjectPropertyOf(it) if it.sub == Sub::ObjectPropertyExpression(named(own)))),
        items("Inverse of", "ObjectProperty: _ InverseOf:", names, |axiom, own| matches!(axiom, C::InverseObjectProperties(it) if it.0.0 == *own || it.1.0 == *own)),
        items("Domains", "ObjectProperty: _ Domain:", CLASSES, |axiom, own| matches!(axiom, C::ObjectPropertyDomain(it) if is_property(&it.ope, own))),
        items("Ranges", "ObjectProperty: _ Range:", CLASSES, |axiom, own| matches!(axiom, C::ObjectPropertyRange(it) if is_property(&it.ope, own))),
        items("Disjoint with", "DisjointProperties: _,", others, |axiom, own| matches!(axiom, C::DisjointObjectProperties(it) if it.0.contains(&named(own)))).in_manner(Manner::Plentiful),
        items("Implied by chains", "ObjectProperty: _ SubPropertyChain:", chain, |axiom, own| matches!(axiom, C::SubObjectPropertyOf(owl::SubObjectPropertyOf { sub: Sub::ObjectPropertyChain(_), sup }) if is_property(sup, own))).in_manner(Manner::Plentiful),
    ]
}

fn data_properties() -> Vec<Section> {
    let others = (
        Grammar::Entities(EntityKind::DataProperty.into()),
        "A data property",
    );
    let range = (
        Grammar::DataRange,
        "A datatype, or a range such as: xsd:integer[>= 0]",
    );
    vec![
        items("Equivalent to", "EquivalentProperties: _,", others, |axiom, own| matches!(axiom, C::EquivalentDataProperties(it) if it.0.contains(&named(own)))),
        items("Subproperty of", "DataProperty: _ SubPropertyOf:", others, |axiom, own| matches!(axiom, C::SubDataPropertyOf(it) if it.sub.0 == *own)),
        items("Domains", "DataProperty: _ Domain:", CLASSES, |axiom, own| matches!(axiom, C::DataPropertyDomain(it) if it.dp.0 == *own)),
        items("Ranges", "DataProperty: _ Range:", range, |axiom, own| matches!(axiom, C::DataPropertyRange(it) if it.dp.0 == *own)),
        items("Disjoint with", "DisjointProperties: _,", others, |axiom, own| matches!(axiom, C::DisjointDataProperties(it) if it.0.contains(&named(own)))).in_manner(Manner::Plentiful),
    ]
}

fn annotation_properties() -> Vec<Section> {
    let others = (
        Grammar::Entities(EntityKind::AnnotationProperty.into()),
        "An annotation property",
    );
    let names = (Grammar::Entities(Kinds::ALL), "A name, or <an IRI>");
    vec![
        items(
            "Subproperty of",
            "AnnotationProperty: _ SubPropertyOf:",
            others,
            |axiom, own| matches!(axiom, C::SubAnnotationPropertyOf(it) if it.sub.0 == *own),
        ),
        items(
            "Domains",
            "AnnotationProperty: _ Domain:",
            names,
            |axiom, own| matches!(axiom, C::AnnotationPropertyDomain(it) if it.ap.0 == *own),
        ),
        items(
            "Ranges",
            "AnnotationProperty: _ Range:",
            names,
            |axiom, own| matches!(axiom, C::AnnotationPropertyRange(it) if it.ap.0 == *own),
        ),
    ]
}

/// The characteristics that a property can have, each with the axiom that says so.
pub fn characteristics(property: &Entity) -> Vec<(&'static str, C)> {
    let own = &property.iri;
    match property.kind {
        EntityKind::DataProperty => {
            vec![("Functional", owl::FunctionalDataProperty(named(own)).into())]
        }
        EntityKind::ObjectProperty => {
            let all = CHARACTERISTICS.into_iter();
            all.map(|(it, name)| (name, characteristic(it, named(own))))
                .collect()
        }
        _ => Vec::new(),
    }
}

const CHARACTERISTICS: [(Characteristic, &str); 7] = [
    (Characteristic::Functional, "Functional"),
    (Characteristic::InverseFunctional, "Inverse functional"),
    (Characteristic::Transitive, "Transitive"),
    (Characteristic::Symmetric, "Symmetric"),
    (Characteristic::Asymmetric, "Asymmetric"),
    (Characteristic::Reflexive, "Reflexive"),
    (Characteristic::Irreflexive, "Irreflexive"),
];

pub(crate) fn characteristic(
    characteristic: Characteristic,
    property: ObjectPropertyExpression,
) -> C {
    match characteristic {
        Characteristic::Functional => owl::FunctionalObjectProperty(property).into(),
        Characteristic::InverseFunctional => owl::InverseFunctionalObjectProperty(property).into(),
        Characteristic::Transitive => owl::TransitiveObjectProperty(property).into(),
        Characteristic::Symmetric => owl::SymmetricObjectProperty(property).into(),
        Characteristic::Asymmetric => owl::AsymmetricObjectProperty(property).into(),
        Characteristic::Reflexive => owl::ReflexiveObjectProperty(property).into(),
        Characteristic::Irreflexive => owl::IrreflexiveObjectProperty(property).into(),
    }
}
