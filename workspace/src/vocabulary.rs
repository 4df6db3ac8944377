//! The terms of the OBO Foundry, Dublin Core and SKOS that curated ontologies annotate with.

use otus_document::model::short_name;

macro_rules! terms {
    ($namespace:literal: $($name:ident $local:literal),*) => {
        $(pub const $name: &str = concat!($namespace, $local);)*
    };
}

terms!("http://purl.obolibrary.org/obo/": OBO "", DEFINITION "IAO_0000115", PREFERRED_TERM "IAO_0000111",
    EDITOR_NOTE "IAO_0000116", TERM_EDITOR "IAO_0000117", ALTERNATIVE_TERM "IAO_0000118",
    REPLACED_BY "IAO_0100001", OBSOLESCENCE_REASON "IAO_0000231", TERMS_MERGED "IAO_0000227",
    CURATION_STATUS "IAO_0000114", DEFINITION_SOURCE "IAO_0000119",
    ELUCIDATION "IAO_0000600", ABBREVIATION "OMO_0003000", ACRONYM "OMO_0003012",
    ID_DIGITS "IAO_0000596", ALLOCATED_TO "IAO_0000597", IDS_FOR "IAO_0000598", ID_PREFIX "IAO_0000599");
terms!("http://www.geneontology.org/formats/oboInOwl#": ID "id", NAMESPACE "hasOBONamespace",
    CROSS_REFERENCE "hasDbXref", ALTERNATIVE_ID "hasAlternativeId", EXACT_SYNONYM "hasExactSynonym",
    RELATED_SYNONYM "hasRelatedSynonym", BROAD_SYNONYM "hasBroadSynonym", NARROW_SYNONYM "hasNarrowSynonym",
    CREATED_BY "created_by", CREATION_DATE "creation_date", OBSOLETE_CLASS "ObsoleteClass",
    OBSOLETE_PROPERTY "ObsoleteProperty", SUBSET_PROPERTY "SubsetProperty", IN_SUBSET "inSubset",
    SYNONYM_TYPE_PROPERTY "SynonymTypeProperty", SYNONYM_TYPE "hasSynonymType", IS_INFERRED "is_inferred");
terms!("http://purl.org/dc/terms/": CONTRIBUTOR "contributor", CREATOR "creator", DATE "date", CREATED "created");
terms!("http://purl.org/dc/elements/1.1/": OLD_CONTRIBUTOR "contributor", OLD_CREATOR "creator", OLD_DATE "date");
terms!("http://www.w3.org/2004/02/skos/core#": PREFERRED_LABEL "prefLabel", ALTERNATIVE_LABEL "altLabel",
    SKOS_DEFINITION "definition", IN_SCHEME "inScheme");
terms!("https://orcid.org/": ORCID "");

/// The properties that give other names of a term.
pub const SYNONYMS: [&str; 6] = [
    EXACT_SYNONYM,
    ALTERNATIVE_LABEL,
    ALTERNATIVE_TERM,
    RELATED_SYNONYM,
    BROAD_SYNONYM,
    NARROW_SYNONYM,
];
/// The properties that say who made a term.
pub const MAKERS: [&str; 6] = [
    CONTRIBUTOR,
    CREATOR,
    OLD_CONTRIBUTOR,
    OLD_CREATOR,
    CREATED_BY,
    TERM_EDITOR,
];
/// The properties that say when a term was made.
pub const DATES: [&str; 4] = [DATE, CREATED, OLD_DATE, CREATION_DATE];

/// The identifier of a numbered term, such as `CL:0000604`.
pub fn id_of(iri: &str) -> Option<String> {
    const LEAST_DIGITS: usize = 4;
    let (space, number) = short_name(iri).rsplit_once('_')?;
    let is_number = number.len() >= LEAST_DIGITS && number.bytes().all(|it| it.is_ascii_digit());
    (is_number && space.starts_with(char::is_alphabetic)).then(|| format!("{space}:{number}"))
}
