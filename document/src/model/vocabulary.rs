//! The IRIs that OWL, RDF and XML Schema reserve.

use super::EntityKind;

/// Where the OBO Foundry's ontologies and their terms are.
pub(crate) const OBO: &str = "http://purl.obolibrary.org/obo/";

/// Where Protégé puts a variable that is given by its short name.
pub(crate) const VARIABLE_NAMESPACE: &str = "urn:swrl:var#";

macro_rules! namespace {
    ($module:ident = $namespace:literal: $($constant:ident $local:literal),* $(,)?) => {
        #[doc = concat!("Terms of `", $namespace, "`.")]
        pub mod $module {
            /// What every term here begins with.
            pub const NAMESPACE: &str = $namespace;
            $(
                #[doc = concat!("`", stringify!($module), ":", $local, "`")]
                pub const $constant: &str = concat!($namespace, $local);
            )*
        }
    };
}

namespace! { owl = "http://www.w3.org/2002/07/owl#":
    THING "Thing",
    NOTHING "Nothing",
    TOP_OBJECT_PROPERTY "topObjectProperty",
    BOTTOM_OBJECT_PROPERTY "bottomObjectProperty",
    TOP_DATA_PROPERTY "topDataProperty",
    BOTTOM_DATA_PROPERTY "bottomDataProperty",
    DEPRECATED "deprecated",
    VERSION_INFO "versionInfo",
    PRIOR_VERSION "priorVersion",
    BACKWARD_COMPATIBLE_WITH "backwardCompatibleWith",
    INCOMPATIBLE_WITH "incompatibleWith",
    REAL "real",
    RATIONAL "rational",
}

namespace! { rdf = "http://www.w3.org/1999/02/22-rdf-syntax-ns#":
    TYPE "type",
    PLAIN_LITERAL "PlainLiteral",
    LANG_STRING "langString",
    XML_LITERAL "XMLLiteral",
}

namespace! { rdfs = "http://www.w3.org/2000/01/rdf-schema#":
    LABEL "label",
    COMMENT "comment",
    SEE_ALSO "seeAlso",
    IS_DEFINED_BY "isDefinedBy",
    LITERAL "Literal",
}

namespace! { xsd = "http://www.w3.org/2001/XMLSchema#":
    STRING "string",
    BOOLEAN "boolean",
    DECIMAL "decimal",
    INTEGER "integer",
    FLOAT "float",
    DOUBLE "double",
    NON_NEGATIVE_INTEGER "nonNegativeInteger",
    ANY_URI "anyURI",
    DATE_TIME "dateTime",
}

namespace! { swrlb = "http://www.w3.org/2003/11/swrlb#": }

/// The local names of the XML Schema datatypes that ontologies use.
const XSD_DATATYPES: &str = "anyURI base64Binary boolean byte date dateTime dateTimeStamp \
    dayTimeDuration decimal double duration float gDay gMonth gMonthDay gYear gYearMonth \
    hexBinary int integer language long Name NCName negativeInteger NMTOKEN nonNegativeInteger \
    nonPositiveInteger normalizedString positiveInteger short string time token unsignedByte \
    unsignedInt unsignedLong unsignedShort yearMonthDuration";

const BUILT_IN: [(EntityKind, &str); 21] = [
    (EntityKind::Class, owl::THING),
    (EntityKind::Class, owl::NOTHING),
    (EntityKind::ObjectProperty, owl::TOP_OBJECT_PROPERTY),
    (EntityKind::ObjectProperty, owl::BOTTOM_OBJECT_PROPERTY),
    (EntityKind::DataProperty, owl::TOP_DATA_PROPERTY),
    (EntityKind::DataProperty, owl::BOTTOM_DATA_PROPERTY),
    (EntityKind::AnnotationProperty, rdfs::LABEL),
    (EntityKind::AnnotationProperty, rdfs::COMMENT),
    (EntityKind::AnnotationProperty, rdfs::SEE_ALSO),
    (EntityKind::AnnotationProperty, rdfs::IS_DEFINED_BY),
    (EntityKind::AnnotationProperty, owl::DEPRECATED),
    (EntityKind::AnnotationProperty, owl::VERSION_INFO),
    (EntityKind::AnnotationProperty, owl::PRIOR_VERSION),
    (
        EntityKind::AnnotationProperty,
        owl::BACKWARD_COMPATIBLE_WITH,
    ),
    (EntityKind::AnnotationProperty, owl::INCOMPATIBLE_WITH),
    (EntityKind::Datatype, rdfs::LITERAL),
    (EntityKind::Datatype, owl::REAL),
    (EntityKind::Datatype, owl::RATIONAL),
    (EntityKind::Datatype, rdf::PLAIN_LITERAL),
    (EntityKind::Datatype, rdf::LANG_STRING),
    (EntityKind::Datatype, rdf::XML_LITERAL),
];

/// The kind of the built-in entity that `iri` names. Every `xsd:` name counts as a datatype.
pub fn built_in_kind(iri: &str) -> Option<EntityKind> {
    if !iri.starts_with("http://www.w3.org/") {
        return None;
    }
    if iri.starts_with(xsd::NAMESPACE) {
        return Some(EntityKind::Datatype);
    }
    let entry = BUILT_IN.iter().find(|entry| entry.1 == iri);
    entry.map(|entry| entry.0)
}

/// The entities that every ontology may use without declaring them.
pub fn built_in_entities() -> impl Iterator<Item = super::Entity> {
    let datatypes = XSD_DATATYPES
        .split(' ')
        .map(|local| (EntityKind::Datatype, [xsd::NAMESPACE, local].concat()));
    let others = BUILT_IN.iter().map(|&(kind, iri)| (kind, iri.to_owned()));
    others
        .chain(datatypes)
        .map(|(kind, iri)| super::Entity::new(kind, super::iri(&iri)))
}

/// Whether an IRI belongs to the vocabularies that RDF and OWL keep for themselves.
pub(crate) fn is_reserved(iri: &str) -> bool {
    [
        owl::NAMESPACE,
        rdf::NAMESPACE,
        rdfs::NAMESPACE,
        xsd::NAMESPACE,
    ]
    .iter()
    .any(|namespace| iri.starts_with(namespace))
}
