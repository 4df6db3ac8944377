//! What functional syntax and OWL/XML share: both spell out OWL 2's structural specification,
//! construct by construct and one axiom to a block, so one grammar reads and writes both.

mod parse;
mod place;
mod sorted;
mod walk;

use horned_owl::model::{AnonymousIndividual, ArcStr, Literal};
use horned_owl::vocab::Facet;

pub(crate) use parse::Parser;
pub(crate) use place::{Grouping, Placement};
pub(crate) use sorted::{insert_sorted, is_removed, removals};
pub(crate) use walk::{Part, Sink, depth, qualifying_class, qualifying_range, walk_axiom};

use crate::model::{EntityKind, Iri};
use crate::text::Fault;

/// A word of the shared grammar.
#[derive(Debug)]
pub(crate) enum Token<'a> {
    /// The start of the named construct. A bare parenthesis has an empty name.
    Open(&'a str),
    Close,
    /// An IRI, with its kind where the syntax states it.
    Name(Iri, Option<EntityKind>),
    Anonymous(AnonymousIndividual<ArcStr>),
    Literal(Literal<ArcStr>),
    Number(u32),
    End,
}

/// Cuts a text into tokens.
pub(crate) trait Lexer<'a> {
    fn next(&mut self) -> Result<Token<'a>, Fault>;

    /// Where the last token stands.
    fn span(&self) -> std::ops::Range<usize>;
}

pub(crate) const FACETS: [Facet; 11] = {
    use Facet::*;
    [
        Length,
        MinLength,
        MaxLength,
        Pattern,
        MinInclusive,
        MinExclusive,
        MaxInclusive,
        MaxExclusive,
        TotalDigits,
        FractionDigits,
        LangRange,
    ]
};

/// The facet with this IRI.
pub(crate) fn facet_named(iri: &str) -> Option<Facet> {
    FACETS.into_iter().find(|facet| facet.as_ref() == iri)
}

/// Whether this is one of the datatypes that OWL 2 takes from XML Schema.
pub(crate) fn is_in_datatype_map(datatype: &str) -> bool {
    const NAMES: &str = "string normalizedString token language Name NCName NMTOKEN decimal \
        integer nonNegativeInteger nonPositiveInteger positiveInteger negativeInteger long int \
        short byte unsignedLong unsignedInt unsignedShort unsignedByte double float boolean \
        hexBinary base64Binary anyURI dateTime dateTimeStamp";
    is_of_xml_schema(datatype, NAMES)
}

/// Whether this is one of the datatypes of XML Schema that the OWL API knows undeclared.
pub(crate) fn is_known_datatype(datatype: &str) -> bool {
    const OTHERS: &str = "anyType anySimpleType QName NOTATION ID IDREF IDREFS ENTITY ENTITIES \
        duration time date gYearMonth gYear gMonthDay gDay gMonth";
    is_in_datatype_map(datatype) || is_of_xml_schema(datatype, OTHERS)
}

fn is_of_xml_schema(datatype: &str, names: &str) -> bool {
    let local = datatype.strip_prefix(crate::model::vocabulary::xsd::NAMESPACE);
    local.is_some_and(|local| names.split(' ').any(|name| name == local))
}

const KEYWORDS: [(EntityKind, &str); 6] = [
    (EntityKind::Class, "Class"),
    (EntityKind::ObjectProperty, "ObjectProperty"),
    (EntityKind::DataProperty, "DataProperty"),
    (EntityKind::AnnotationProperty, "AnnotationProperty"),
    (EntityKind::Individual, "NamedIndividual"),
    (EntityKind::Datatype, "Datatype"),
];

pub(crate) fn keyword_of(kind: EntityKind) -> &'static str {
    KEYWORDS
        .iter()
        .find(|entry| entry.0 == kind)
        .map_or("", |entry| entry.1)
}

pub(crate) fn kind_named(keyword: &str) -> Option<EntityKind> {
    KEYWORDS
        .iter()
        .find(|entry| entry.1 == keyword)
        .map(|entry| entry.0)
}
