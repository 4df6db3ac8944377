//! The IRIs that the quality checks know.

use otus_document::model::vocabulary::{owl, rdfs};

use crate::vocabulary::*;
pub use crate::vocabulary::{
    DEFINITION, IS_INFERRED, OBO, OBSOLETE_CLASS, SUBSET_PROPERTY, SYNONYM_TYPE_PROPERTY,
};

/// The types of synonym that different terms may well share: abbreviations and acronyms.
pub const SHORT_FORMS: [&str; 2] = [ABBREVIATION, ACRONYM];

/// What an annotation property is to the checks.
#[derive(Clone, Copy, PartialEq)]
pub enum Field {
    Label,
    /// A definition or an elucidation.
    Definition,
    /// An exact synonym or an alternative term.
    ExactSynonym,
    OtherSynonym,
    SynonymType,
    Subset,
    CrossReference,
    Deprecated,
    ReplacedBy,
    Title,
    Description,
    Licence,
    Other,
}

impl Field {
    pub fn of(property: &str) -> Self {
        match property {
            rdfs::LABEL => Self::Label,
            DEFINITION | ELUCIDATION => Self::Definition,
            EXACT_SYNONYM | ALTERNATIVE_TERM => Self::ExactSynonym,
            BROAD_SYNONYM | NARROW_SYNONYM | RELATED_SYNONYM => Self::OtherSynonym,
            SYNONYM_TYPE => Self::SynonymType,
            IN_SUBSET => Self::Subset,
            CROSS_REFERENCE => Self::CrossReference,
            owl::DEPRECATED => Self::Deprecated,
            REPLACED_BY => Self::ReplacedBy,
            "http://purl.org/dc/terms/title" | "http://purl.org/dc/elements/1.1/title" => {
                Self::Title
            }
            "http://purl.org/dc/terms/description"
            | "http://purl.org/dc/elements/1.1/description" => Self::Description,
            "http://purl.org/dc/terms/license" => Self::Licence,
            _ => Self::Other,
        }
    }
}
