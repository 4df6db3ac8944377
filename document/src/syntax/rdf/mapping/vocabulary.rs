//! Which terms of OWL, RDFS and SWRL have a logical meaning, and in what way.

use crate::model::short_name;
use crate::syntax::rdf::graph::TermId;
use crate::syntax::rdf::terms::*;

/// The fault of a triple that takes `rdf:type`, `owl:sameAs` or the like for a property.
pub(super) const NO_PROPERTY: &str = "a term that states axioms is used as a property";

/// Whether a triple with this predicate is an axiom by itself.
pub(super) fn states_axiom(predicate: TermId) -> bool {
    matches!(
        predicate,
        TYPE | SUB_CLASS_OF
            | EQUIVALENT_CLASS
            | DISJOINT_WITH
            | DISJOINT_UNION_OF
            | HAS_KEY
            | SUB_PROPERTY_OF
            | PROPERTY_CHAIN_AXIOM
            | EQUIVALENT_PROPERTY
            | PROPERTY_DISJOINT_WITH
            | INVERSE_OF
            | DOMAIN
            | RANGE
            | SAME_AS
            | DIFFERENT_FROM
            | IMPORTS
    )
}

/// What a predicate that is no axiom by itself helps to put together.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Whole {
    Expression,
    Atom,
    /// An axiom that a node stands for.
    Axiom,
    List,
    /// A pointer at an annotated triple, or the ontology's name. Neither asserts anything.
    Reference,
}

pub(super) fn part_of(predicate: TermId) -> Option<Whole> {
    Some(match predicate {
        ON_PROPERTY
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
        | PROPERTY_CHAIN => Whole::Expression,
        CLASS_PREDICATE | RANGE_PREDICATE | PROPERTY_PREDICATE | BUILTIN | ARGUMENT_1
        | ARGUMENT_2 | ARGUMENTS => Whole::Atom,
        MEMBERS | DISTINCT_MEMBERS | SOURCE_INDIVIDUAL | ASSERTION_PROPERTY | TARGET_INDIVIDUAL
        | TARGET_VALUE | BODY | HEAD => Whole::Axiom,
        FIRST | REST => Whole::List,
        ANNOTATED_SOURCE | ANNOTATED_PROPERTY | ANNOTATED_TARGET | VERSION_IRI => Whole::Reference,
        _ => return None,
    })
}

pub(super) fn is_characteristic(class: TermId) -> bool {
    matches!(
        class,
        FUNCTIONAL_PROPERTY
            | INVERSE_FUNCTIONAL_PROPERTY
            | REFLEXIVE_PROPERTY
            | IRREFLEXIVE_PROPERTY
            | SYMMETRIC_PROPERTY
            | ASYMMETRIC_PROPERTY
            | TRANSITIVE_PROPERTY
    )
}

/// Whether a node of this type stands for an axiom or an annotation.
pub(super) fn is_axiom_type(class: TermId) -> bool {
    matches!(
        class,
        AXIOM
            | ANNOTATION
            | IMP
            | NEGATIVE_PROPERTY_ASSERTION
            | ALL_DIFFERENT
            | ALL_DISJOINT_CLASSES
            | ALL_DISJOINT_PROPERTIES
    )
}

pub(super) fn is_atom_type(class: TermId) -> bool {
    matches!(
        class,
        CLASS_ATOM
            | DATA_RANGE_ATOM
            | INDIVIDUAL_PROPERTY_ATOM
            | DATAVALUED_PROPERTY_ATOM
            | SAME_INDIVIDUAL_ATOM
            | DIFFERENT_INDIVIDUALS_ATOM
            | BUILTIN_ATOM
    )
}

pub(super) fn is_logical_predicate(term: TermId) -> bool {
    states_axiom(term) || matches!(part_of(term), Some(Whole::Expression | Whole::Axiom))
}

pub(super) fn is_logical_type(term: TermId) -> bool {
    is_characteristic(term) || is_axiom_type(term) && !matches!(term, AXIOM | ANNOTATION)
}

/// What some terms were called in DAML+OIL or in drafts of OWL, or are in its other syntaxes.
const OTHER_NAMES: [(TermId, &str); 11] = [
    (EQUIVALENT_CLASS, "sameClassAs equivalentTo"),
    (
        EQUIVALENT_PROPERTY,
        "samePropertyAs equivalentObjectProperty equivalentDataProperty",
    ),
    (SAME_AS, "sameIndividualAs sameIndividual"),
    (
        DIFFERENT_FROM,
        "differentIndividualFrom differentIndividuals",
    ),
    (SUB_PROPERTY_OF, "subObjectPropertyOf subDataPropertyOf"),
    (
        PROPERTY_DISJOINT_WITH,
        "disjointObjectProperties disjointDataProperties",
    ),
    (DOMAIN, "objectPropertyDomain dataPropertyDomain"),
    (RANGE, "objectPropertyRange dataPropertyRange"),
    (
        FUNCTIONAL_PROPERTY,
        "FunctionalObjectProperty FunctionalDataProperty",
    ),
    (ASYMMETRIC_PROPERTY, "AntisymmetricProperty"),
    (
        NEGATIVE_PROPERTY_ASSERTION,
        "NegativeObjectPropertyAssertion NegativeDataPropertyAssertion",
    ),
];

/// Whether an IRI that is none of the mapping's terms was meant as one of those that are `sought`:
/// it has the wrong one of the standard namespaces, `https`, a slip in its name, or another name.
pub(super) fn resembles(iri: &str, sought: fn(TermId) -> bool) -> bool {
    const NAMESPACES: [&str; 4] = [
        "2002/07/owl#",
        "2000/01/rdf-schema#",
        "1999/02/22-rdf-syntax-ns#",
        "2003/11/swrl#",
    ];
    let name = (iri.strip_prefix("http://www.w3.org/"))
        .or_else(|| iri.strip_prefix("https://www.w3.org/"))
        .and_then(|path| NAMESPACES.iter().find_map(|it| path.strip_prefix(it)));
    // `rdfs:member` is a term of its own, and `rdf:_1` and its like can be very many.
    let is_suspect = |name: &&str| *name != "member" && !name.starts_with('_') && name.len() < 40;
    let Some(name) = name.filter(is_suspect).map(str::to_ascii_lowercase) else {
        return false;
    };
    let is_near = |known: &str| {
        strsim::osa_distance(&name, &known.to_ascii_lowercase()) <= (known.len() / 5).min(2)
    };
    let names = mapping_terms().map(|term| (term, short_name(iri_of(term))));
    (names.chain(OTHER_NAMES)).any(|(term, names)| sought(term) && names.split(' ').any(is_near))
}
