//! The IRIs that the quality checks know.

use otus_document::model::vocabulary::{owl, rdfs};

macro_rules! obo {
    ($name:literal) => {
        concat!("http://purl.obolibrary.org/obo/", $name)
    };
}

macro_rules! obo_in_owl {
    ($name:literal) => {
        concat!("http://www.geneontology.org/formats/oboInOwl#", $name)
    };
}

pub const OBO: &str = obo!("");
pub const DEFINITION: &str = obo!("IAO_0000115");
pub const OBSOLETE_CLASS: &str = obo_in_owl!("ObsoleteClass");
pub const SUBSET_PROPERTY: &str = obo_in_owl!("SubsetProperty");
pub const SYNONYM_TYPE_PROPERTY: &str = obo_in_owl!("SynonymTypeProperty");
pub const IS_INFERRED: &str = obo_in_owl!("is_inferred");
/// The types of synonym that different terms may well share: abbreviations and acronyms.
pub const SHORT_FORMS: [&str; 2] = [obo!("OMO_0003000"), obo!("OMO_0003012")];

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
            DEFINITION | obo!("IAO_0000600") => Self::Definition,
            obo_in_owl!("hasExactSynonym") | obo!("IAO_0000118") => Self::ExactSynonym,
            obo_in_owl!("hasBroadSynonym")
            | obo_in_owl!("hasNarrowSynonym")
            | obo_in_owl!("hasRelatedSynonym") => Self::OtherSynonym,
            obo_in_owl!("hasSynonymType") => Self::SynonymType,
            obo_in_owl!("inSubset") => Self::Subset,
            obo_in_owl!("hasDbXref") => Self::CrossReference,
            owl::DEPRECATED => Self::Deprecated,
            obo!("IAO_0100001") => Self::ReplacedBy,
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
