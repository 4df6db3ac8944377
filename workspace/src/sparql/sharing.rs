//! Makes the `owl:Axiom` node of an annotated axiom point at the very expressions of its triple.
//!
//! In a saved file the node has copies of them. A query could not get from the triple to those,
//! and an update that changed one of the two would split the axiom.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet};

use super::terms::{Ids, PROPERTY, SOURCE, TARGET, TermId, span, within};

/// `triples` are sorted, and stay so. `is_part` tells the blank nodes that are no individuals.
pub fn share_annotated_expressions(triples: &mut Vec<Ids>, is_part: &dyn Fn(TermId) -> bool) {
    let tree = Trees { triples, is_part };
    let has_expression = |triple: &Ids| is_part(triple[0]) || is_part(triple[2]);
    let annotated: Vec<(TermId, Ids)> = (triples.iter())
        .filter(|it| it[1] == PROPERTY)
        .filter_map(|&[node, _, predicate]| {
            let copy = [
                tree.value(node, SOURCE)?,
                predicate,
                tree.value(node, TARGET)?,
            ];
            has_expression(&copy).then_some((node, copy))
        })
        .collect();
    let predicates: FxHashSet<_> = annotated.iter().map(|it| it.1[1]).collect();
    let originals: FxHashMap<_, _> = (triples.iter())
        .filter(|it| predicates.contains(&it[1]) && has_expression(it))
        .map(|&it| (tree.shapes(it), it))
        .collect();
    let (mut copies, mut replacements) = (FxHashSet::default(), FxHashMap::default());
    for (node, copy) in annotated {
        let original = *originals.get(&tree.shapes(copy)).unwrap_or(&copy);
        for (link, at) in [(SOURCE, 0), (TARGET, 2)] {
            if copy[at] != original[at] {
                replacements.insert([node, link, copy[at]], [node, link, original[at]]);
                tree.collect_nodes(copy[at], &mut copies);
            }
        }
    }
    triples.retain_mut(|triple| {
        *triple = *replacements.get(triple).unwrap_or(triple);
        !copies.contains(&triple[0])
    });
}

/// The expressions and lists among some triples.
struct Trees<'a> {
    triples: &'a [Ids],
    is_part: &'a dyn Fn(TermId) -> bool,
}

impl Trees<'_> {
    fn about(&self, node: TermId) -> &[Ids] {
        within(self.triples, span([Some(node), None, None]).1)
    }

    fn value(&self, node: TermId, predicate: TermId) -> Option<TermId> {
        let found = self.about(node).iter().find(|it| it[1] == predicate);
        found.map(|it| it[2])
    }

    /// The same for two triples that differ only in the labels of their expressions.
    fn shapes(&self, triple: Ids) -> [u64; 3] {
        triple.map(|term| {
            let mut hasher = DefaultHasher::new();
            self.describe(term, triple, &mut hasher);
            hasher.finish()
        })
    }

    /// The triple that an expression is the subject of is `no_part` of that expression.
    fn describe(&self, term: TermId, no_part: Ids, hasher: &mut DefaultHasher) {
        if !(self.is_part)(term) {
            return Some(term).hash(hasher);
        }
        for &[_, predicate, object] in self.about(term).iter().filter(|it| **it != no_part) {
            predicate.hash(hasher);
            self.describe(object, no_part, hasher);
        }
        None::<TermId>.hash(hasher);
    }

    fn collect_nodes(&self, term: TermId, nodes: &mut FxHashSet<TermId>) {
        if (self.is_part)(term) && nodes.insert(term) {
            (self.about(term).iter()).for_each(|it| self.collect_nodes(it[2], nodes));
        }
    }
}
