//! The order of the lines in a stanza and in the header, and which may come only once.

/// The order of the tags in a stanza, and then in the header. Unknown ones go where `*` stands.
const STANZA_ORDER: &str = "id is_anonymous name namespace alt_id def comment subset synonym xref property_value \
    domain range builtin holds_over_chain is_anti_symmetric is_cyclic is_reflexive is_symmetric is_asymmetric \
    is_transitive is_functional is_inverse_functional instance_of is_a intersection_of union_of equivalent_to \
    disjoint_from inverse_of transitive_over equivalent_to_chain disjoint_over relationship created_by \
    creation_date is_obsolete replaced_by consider expand_assertion_to expand_expression_to is_metadata_tag \
    is_class_level *";
const HEADER_ORDER: &str = "format-version data-version date saved-by auto-generated-by subsetdef synonymtypedef \
    default-namespace namespace-id-rule idspace remark import ontology property_value * owl-axioms";

pub(super) fn tag_in(line: &str) -> &str {
    line.split(':').next().unwrap_or_default()
}

pub(super) fn rank(line: &str, is_header: bool) -> usize {
    let order = if is_header {
        HEADER_ORDER
    } else {
        STANZA_ORDER
    };
    let position = |tag| order.split(' ').position(|known| known == tag);
    position(tag_in(line))
        .or_else(|| position("*"))
        .unwrap_or_default()
}

/// Whether a stanza may have this line only once, or this kind of definition.
pub(super) fn is_single(line: &str) -> bool {
    let single = "name namespace def comment created_by creation_date domain range inverse_of intersection_of union_of";
    single.split(' ').any(|tag| tag == tag_in(line))
}
