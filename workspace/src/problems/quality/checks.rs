//! The list of ROBOT's checks. Their codes and default levels are ROBOT's.

use super::subject::{Examined, Faults};
use super::triples::{CLASS_REFERENCE, PROPERTY_REFERENCE};
use super::{annotations as notes, structure};
use crate::problems::Severity::{self, Error, Info, Warning};

pub struct QualityCheck {
    pub code: &'static str,
    /// Its level where the project has no profile. With `None`, only a profile can ask for it.
    pub severity: Option<Severity>,
    pub heading: &'static str,
    pub(super) find: fn(&Examined, &mut Faults),
}

const fn check(
    code: &'static str,
    severity: Severity,
    find: fn(&Examined, &mut Faults),
    heading: &'static str,
) -> QualityCheck {
    QualityCheck {
        code,
        severity: Some(severity),
        heading,
        find,
    }
}

/// In the order in which the problems of one level are listed.
#[rustfmt::skip]
pub static QUALITY_CHECKS: &[QualityCheck] = &[
    check("missing_label", Error, notes::missing_label, "No label"),
    check("duplicate_label", Error, notes::duplicate_label, "Same label as another term"),
    check("multiple_labels", Error, notes::multiple_labels, "More than one label"),
    check("label_whitespace", Error, notes::label_whitespace, "Space around a label"),
    check("label_formatting", Error, notes::label_formatting, "Tab or line break in a label"),
    check("missing_definition", Warning, notes::missing_definition, "No definition"),
    check("duplicate_definition", Error, notes::duplicate_definition, "Same definition as another term"),
    check("multiple_definitions", Error, notes::multiple_definitions, "More than one definition"),
    check("lowercase_definition", Info, notes::lowercase_definition, "Definition without a capital"),
    check("duplicate_exact_synonym", Warning, notes::duplicate_exact_synonym, "Same exact synonym as another term"),
    check("duplicate_label_synonym", Warning, notes::duplicate_label_synonym, "Label that is also an exact synonym"),
    check("duplicate_scoped_synonym", Warning, notes::duplicate_scoped_synonym, "Synonym with two scopes"),
    check("annotation_whitespace", Warning, notes::annotation_whitespace, "Space around an annotation"),
    check("invalid_xref", Warning, notes::invalid_xref, "Cross-reference that is no prefixed ID"),
    check(CLASS_REFERENCE, Error, structure::deprecated_reference, "Obsolete class in an axiom"),
    check(PROPERTY_REFERENCE, Error, structure::deprecated_reference, "Obsolete property in an axiom"),
    check("deprecated_boolean_datatype", Error, notes::deprecated_boolean_datatype, "Deprecation that is no boolean"),
    check("missing_obsolete_label", Warning, notes::missing_obsolete_label, "Obsolete term whose label does not say so"),
    check("misused_obsolete_label", Error, notes::misused_obsolete_label, "Labelled obsolete, but not deprecated"),
    check("misused_replaced_by", Error, notes::misused_replaced_by, "Replaced, but not deprecated"),
    check("missing_superclass", Info, structure::missing_superclass, "No superclass"),
    QualityCheck { severity: None, ..check("multiple_asserted_superclasses", Warning, structure::multiple_asserted_superclasses, "More than one named superclass") },
    check("equivalent_pair", Warning, structure::equivalent_pair, "Equivalent to a named class"),
    check("equivalent_class_axiom_no_genus", Warning, structure::no_genus, "Logical definition without a genus"),
    check("multiple_equivalent_classes", Warning, structure::multiple_equivalents, "More than one equivalent class"),
    check("multiple_equivalent_class_definitions", Error, structure::multiple_logical_definitions, "More than one logical definition"),
    check("missing_subset_declaration", Warning, structure::undeclared_subset, "Subset that is not declared"),
    check("missing_synonymtype_declaration", Warning, structure::undeclared_synonym_type, "Synonym type that is not declared"),
    check("invalid_entity_uri", Warning, structure::invalid_iri, "IRI in a wrong OBO namespace"),
    check("illegal_use_of_built_in_vocabulary", Error, structure::redefined_type, "Statement about rdf:type"),
    check("missing_ontology_title", Error, notes::missing_title, "No title"),
    check("missing_ontology_description", Error, notes::missing_description, "No description"),
    check("missing_ontology_license", Error, notes::missing_licence, "No licence"),
];
