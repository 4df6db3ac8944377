//! The order of the lines in a stanza and in the header, and which may come only once.

use super::clause::Clause;
use crate::model::EntityKind;

/// The OWL API's orders of the tags in a term, a relation and the header. Unknown ones go where
/// `*` stands.
const TERM_ORDER: &str = "id is_anonymous name namespace alt_id def comment subset synonym xref builtin \
    instance_of is_a intersection_of union_of equivalent_to disjoint_from relationship property_value \
    is_obsolete replaced_by consider created_by creation_date *";
const RELATION_ORDER: &str = "id is_anonymous name namespace alt_id def comment subset synonym xref property_value \
    domain range builtin holds_over_chain is_anti_symmetric is_cyclic is_reflexive is_symmetric is_asymmetric \
    is_transitive is_functional is_inverse_functional is_a intersection_of union_of equivalent_to \
    disjoint_from inverse_of transitive_over equivalent_to_chain disjoint_over relationship is_obsolete \
    replaced_by consider created_by creation_date expand_assertion_to expand_expression_to is_metadata_tag \
    is_class_level *";
const HEADER_ORDER: &str = "format-version data-version date saved-by auto-generated-by subsetdef synonymtypedef \
    default-namespace namespace-id-rule idspace remark import ontology property_value * owl-axioms";

pub(super) fn tag_in(line: &str) -> &str {
    line.split(':').next().unwrap_or_default()
}

/// The place of a line's tag in a stanza of this kind, or else in the header.
pub(super) fn rank(line: &str, kind: Option<EntityKind>) -> usize {
    let order = match kind {
        None => HEADER_ORDER,
        Some(EntityKind::Class | EntityKind::Individual) => TERM_ORDER,
        Some(_) => RELATION_ORDER,
    };
    let position = |tag| order.split(' ').position(|known| known == tag);
    position(tag_in(line))
        .or_else(|| position("*"))
        .unwrap_or_default()
}

/// Orders the lines of one tag: by their first two values, where letter case only breaks a tie.
/// The genus of a definition comes before its differentiae.
pub(super) fn value_key(line: &str) -> (bool, Vec<(String, String)>) {
    let Ok(mut clause) = Clause::new(line, 0..line.len()) else {
        return Default::default();
    };
    let values = std::iter::from_fn(|| clause.word_or_quoted().ok()?).take(2);
    let values: Vec<_> = values.map(|it| (it.to_lowercase(), it.into())).collect();
    (
        tag_in(line) == "intersection_of" && values.len() > 1,
        values,
    )
}

/// Whether a stanza may have this line only once, or this kind of definition.
pub(super) fn is_single(line: &str) -> bool {
    let single = "name namespace def comment created_by creation_date domain range inverse_of intersection_of union_of";
    single.split(' ').any(|tag| tag == tag_in(line))
}
