//! The limits that the OWL API's parser puts on a line. It refuses a whole file for one bad line,
//! so a value that breaks them is written as a `property_value` or into `owl-axioms`.

use crate::model::EntityKind;

/// Whether the OWL API takes the IRI for one, when it stands for an id.
pub(super) fn is_id(iri: &str) -> bool {
    let starts = |scheme: &&str| iri.starts_with(scheme);
    ["http://", "https://", "ftp://", "urn:"].iter().any(starts) && !iri.contains(' ')
}

/// Whether a qualifier of this name annotates, rather than changes what its line says.
pub(super) fn is_annotating(qualifier: &str) -> bool {
    const LOGICAL: &str =
        "gci_relation gci_filler cardinality minCardinality maxCardinality all_some all_only";
    !is_among(qualifier, LOGICAL)
}

/// Whether `tag: value` annotates the subject of a stanza of this kind, or else the ontology.
pub(super) fn annotates(tag: &str, value: &str, kind: Option<EntityKind>) -> bool {
    const LOGICAL: &str = "id is_a intersection_of union_of equivalent_to disjoint_from \
        relationship property_value synonym inverse_of transitive_over holds_over_chain \
        equivalent_to_chain disjoint_over domain range shorthand";
    const OF_RELATIONS: &str = "is_anti_symmetric is_cyclic is_reflexive is_symmetric \
        is_asymmetric is_transitive is_functional is_inverse_functional is_metadata_tag \
        is_class_level expand_assertion_to expand_expression_to";
    let is_blank = |character: char| character <= ' ';
    let is_quoted = kind.is_some() && is_among(tag, "def EXACT BROAD NARROW RELATED");
    match (tag, kind) {
        _ if is_quoted => true,
        _ if value.is_empty() || value.trim_matches(is_blank) != value => false,
        ("date", None) => is_date(value),
        ("alt_id", _) => !value.contains(is_blank),
        ("disjoint_over", Some(EntityKind::ObjectProperty)) => true,
        (_, Some(EntityKind::Class)) if is_among(tag, OF_RELATIONS) => false,
        _ => !is_among(tag, LOGICAL),
    }
}

/// The characters to escape in the value of a tag that has no quotes around it.
pub(super) fn special(tag: &str) -> &'static str {
    match tag {
        "namespace" | "creation_date" | "disjoint_over" => " !{}",
        "name" => "\"!{}",
        _ => "!{}",
    }
}

/// Whether this is `day:month:year hour:minute`.
fn is_date(text: &str) -> bool {
    let limits = [
        (2, 1..=31),
        (2, 1..=12),
        (4, 1..=9999),
        (2, 0..=23),
        (2, 0..=59),
    ];
    let fields: Vec<_> = text.split([':', ' ']).collect();
    text.find(' ') == Some("dd:mm:yyyy".len())
        && text.rfind(' ') == text.find(' ')
        && fields.len() == limits.len()
        && fields.iter().zip(limits).all(|(field, (digits, range))| {
            let is_number = field.len() == digits && field.bytes().all(|it| it.is_ascii_digit());
            is_number
                && field
                    .parse()
                    .is_ok_and(|number: u16| range.contains(&number))
        })
}

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|it| it == word)
}
