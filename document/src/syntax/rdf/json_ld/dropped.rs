//! Keys that stand for no IRI, which JSON-LD drops with all that is under them.

use crate::model::{AnnotationValue, Literal, iri, short_name};
use crate::syntax::json::{Member, Node, Value};
use crate::syntax::rdf::UnreadTriple;
use crate::syntax::remarks::Remarks;
use crate::text::{Locator, excerpt};

/// The properties of RDFS, OWL and SWRL that state or build logical axioms.
const LOGICAL: &str = "subClassOf subPropertyOf domain range imports equivalentClass disjointWith \
    disjointUnionOf hasKey equivalentProperty propertyDisjointWith inverseOf propertyChainAxiom \
    sameAs differentFrom intersectionOf unionOf complementOf oneOf datatypeComplementOf onDatatype \
    withRestrictions onProperty onClass onDataRange someValuesFrom allValuesFrom hasValue hasSelf \
    minCardinality maxCardinality cardinality minQualifiedCardinality maxQualifiedCardinality \
    qualifiedCardinality members distinctMembers sourceIndividual assertionProperty \
    targetIndividual targetValue classPredicate propertyPredicate type @type";

#[derive(Default)]
pub(super) struct Dropped {
    pub any: bool,
    /// The first use of each key that held something logical: its offset, subject, name and value.
    logical: Vec<(usize, AnnotationValue, String, String)>,
    keys: rustc_hash::FxHashSet<String>,
}

impl Dropped {
    pub(super) fn note(
        &mut self,
        member: &Member<'_>,
        subject: impl FnOnce() -> AnnotationValue,
        remarks: &mut Remarks,
    ) {
        self.any = true;
        let key = excerpt(&member.key);
        let why = "the context maps it to no IRI";
        remarks.pass_over(member.at, &format!("the key `{key}`"), why);
        if !self.keys.contains(&key) && (is_logical_key(&member.key) || holds_logic(&member.node)) {
            // Without a colon the key cannot be taken for an IRI, and so is never written.
            let (name, value) = (key.replace(':', "%3A"), excerpt(&member.node.compact()));
            self.logical.push((member.at, subject(), name, value));
            self.keys.insert(key);
        }
    }

    /// What makes results incomplete.
    pub(super) fn unread(mut self, text: &str) -> Vec<UnreadTriple> {
        self.logical.sort_by_key(|(offset, ..)| *offset);
        let mut locator = Locator::new(text);
        let triples = self.logical.into_iter();
        triples
            .map(|(offset, subject, key, literal)| UnreadTriple {
                subject,
                predicate: iri(&key),
                object: Literal::Simple { literal }.into(),
                position: locator.position(offset),
                fault: Some("JSON-LD drops a key that the context maps to no IRI"),
            })
            .collect()
    }
}

fn is_logical_key(key: &str) -> bool {
    let name = short_name(key);
    LOGICAL.split(' ').any(|it| it.eq_ignore_ascii_case(name))
}

fn holds_logic(node: &Node<'_>) -> bool {
    match &node.value {
        Value::Array(items) => items.iter().any(holds_logic),
        // Beside `@value`, `@type` is only a datatype.
        Value::Object(members) if node.get("@value").is_none() => {
            (members.iter()).any(|it| is_logical_key(&it.key) || holds_logic(&it.node))
        }
        _ => false,
    }
}
