//! The terms that the mapping between OWL and RDF speaks of. Every graph starts with them, so each
//! has a constant id that patterns can match.

use std::sync::LazyLock;

use super::graph::TermId;
use crate::model::{Iri, iri};

macro_rules! terms {
    ($($namespace:literal: $($constant:ident $local:literal),*;)*) => {
        #[expect(non_camel_case_types, clippy::upper_case_acronyms, reason = "only numbers them")]
        enum Number { $($($constant,)*)* }
        $($(pub(super) const $constant: TermId = TermId(Number::$constant as u32);)*)*
        const TEXTS: &[&str] = &[$($(concat!($namespace, $local),)*)*];
    };
}

terms! {
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#":
        TYPE "type", FIRST "first", REST "rest", NIL "nil", LIST "List", PROPERTY "Property",
        STATEMENT "Statement", SUBJECT "subject", PREDICATE "predicate", OBJECT "object",
        XML_LITERAL "XMLLiteral", RDF "RDF", DESCRIPTION "Description", ABOUT "about", ID "ID",
        NODE_ID "nodeID", RESOURCE "resource", DATATYPE_ATTRIBUTE "datatype",
        PARSE_TYPE "parseType", LI "li";
    "http://www.w3.org/2000/01/rdf-schema#":
        SUB_CLASS_OF "subClassOf", SUB_PROPERTY_OF "subPropertyOf", DOMAIN "domain", RANGE "range",
        RDFS_CLASS "Class", DATATYPE "Datatype", LITERAL "Literal",
        RDFS_RESOURCE "Resource";
    "http://www.w3.org/2002/07/owl#":
        ONTOLOGY "Ontology", IMPORTS "imports", VERSION_IRI "versionIRI", CLASS "Class",
        OBJECT_PROPERTY "ObjectProperty", DATATYPE_PROPERTY "DatatypeProperty",
        ANNOTATION_PROPERTY "AnnotationProperty", ONTOLOGY_PROPERTY "OntologyProperty",
        NAMED_INDIVIDUAL "NamedIndividual", DATA_RANGE "DataRange", RESTRICTION "Restriction",
        THING "Thing", DEPRECATED "deprecated", DEPRECATED_CLASS "DeprecatedClass",
        DEPRECATED_PROPERTY "DeprecatedProperty", FUNCTIONAL_PROPERTY "FunctionalProperty",
        INVERSE_FUNCTIONAL_PROPERTY "InverseFunctionalProperty",
        REFLEXIVE_PROPERTY "ReflexiveProperty", IRREFLEXIVE_PROPERTY "IrreflexiveProperty",
        SYMMETRIC_PROPERTY "SymmetricProperty", ASYMMETRIC_PROPERTY "AsymmetricProperty",
        TRANSITIVE_PROPERTY "TransitiveProperty", EQUIVALENT_CLASS "equivalentClass",
        DISJOINT_WITH "disjointWith", DISJOINT_UNION_OF "disjointUnionOf", HAS_KEY "hasKey",
        EQUIVALENT_PROPERTY "equivalentProperty", PROPERTY_DISJOINT_WITH "propertyDisjointWith",
        INVERSE_OF "inverseOf", PROPERTY_CHAIN_AXIOM "propertyChainAxiom",
        PROPERTY_CHAIN "propertyChain", SAME_AS "sameAs", DIFFERENT_FROM "differentFrom",
        INTERSECTION_OF "intersectionOf", UNION_OF "unionOf", COMPLEMENT_OF "complementOf",
        ONE_OF "oneOf", DATATYPE_COMPLEMENT_OF "datatypeComplementOf", ON_DATATYPE "onDatatype",
        WITH_RESTRICTIONS "withRestrictions", ON_PROPERTY "onProperty",
        ON_PROPERTIES "onProperties", ON_CLASS "onClass", ON_DATA_RANGE "onDataRange",
        SOME_VALUES_FROM "someValuesFrom", ALL_VALUES_FROM "allValuesFrom", HAS_VALUE "hasValue",
        HAS_SELF "hasSelf", MIN_CARDINALITY "minCardinality", MAX_CARDINALITY "maxCardinality",
        CARDINALITY "cardinality", MIN_QUALIFIED_CARDINALITY "minQualifiedCardinality",
        MAX_QUALIFIED_CARDINALITY "maxQualifiedCardinality",
        QUALIFIED_CARDINALITY "qualifiedCardinality", AXIOM "Axiom", ANNOTATION "Annotation",
        ANNOTATED_SOURCE "annotatedSource", ANNOTATED_PROPERTY "annotatedProperty",
        ANNOTATED_TARGET "annotatedTarget", ALL_DISJOINT_CLASSES "AllDisjointClasses",
        ALL_DISJOINT_PROPERTIES "AllDisjointProperties", ALL_DIFFERENT "AllDifferent",
        MEMBERS "members", DISTINCT_MEMBERS "distinctMembers",
        NEGATIVE_PROPERTY_ASSERTION "NegativePropertyAssertion",
        SOURCE_INDIVIDUAL "sourceIndividual", ASSERTION_PROPERTY "assertionProperty",
        TARGET_INDIVIDUAL "targetIndividual", TARGET_VALUE "targetValue";
    "http://www.w3.org/2001/XMLSchema#":
        STRING "string", BOOLEAN "boolean", INTEGER "integer", DECIMAL "decimal", DOUBLE "double",
        NON_NEGATIVE_INTEGER "nonNegativeInteger";
    "http://www.w3.org/2003/11/swrl#":
        IMP "Imp", VARIABLE "Variable", BUILTIN_TYPE "Builtin", ATOM_LIST "AtomList",
        CLASS_ATOM "ClassAtom", DATA_RANGE_ATOM "DataRangeAtom",
        INDIVIDUAL_PROPERTY_ATOM "IndividualPropertyAtom",
        DATAVALUED_PROPERTY_ATOM "DatavaluedPropertyAtom",
        SAME_INDIVIDUAL_ATOM "SameIndividualAtom",
        DIFFERENT_INDIVIDUALS_ATOM "DifferentIndividualsAtom", BUILTIN_ATOM "BuiltinAtom",
        BODY "body", HEAD "head", CLASS_PREDICATE "classPredicate", RANGE_PREDICATE "dataRange",
        PROPERTY_PREDICATE "propertyPredicate", BUILTIN "builtin", ARGUMENT_1 "argument1",
        ARGUMENT_2 "argument2", ARGUMENTS "arguments";
    "http://swrl.stanford.edu/ontologies/3.3/swrla.owl#":
        IS_RULE_ENABLED "isRuleEnabled";
}

pub(super) const SWRL_NAMESPACE: &str = "http://www.w3.org/2003/11/swrl#";

/// Every term's IRI, in the order of their ids.
pub(super) static IRIS: LazyLock<Vec<Iri>> =
    LazyLock::new(|| TEXTS.iter().map(|text| iri(text)).collect());

/// The IRI of one of the terms above.
pub(super) fn iri_of(term: TermId) -> &'static Iri {
    &IRIS[term.index()]
}

/// Whether a term is one of those above.
pub(super) fn is_mapping_term(term: TermId) -> bool {
    (term.0 as usize) < TEXTS.len()
}

/// All the terms above.
pub(super) fn mapping_terms() -> impl Iterator<Item = TermId> {
    (0..TEXTS.len() as u32).map(TermId)
}
