//! From a pattern to its deterministic automaton, by way of a nondeterministic one.

use std::cmp::Reverse;

use indexmap::IndexSet;
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use super::automaton::Dfa;
use super::syntax::{Dialect, fault_of, translate_pattern};
use crate::guard::{deep, spend};
use crate::ids::sorted;

const MOST_STATES: usize = 20_000;
const TOO_LARGE: &str = "its automaton has more than 20,000 states";

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct NodeId(usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct ClassId(usize);

const ACCEPT: NodeId = NodeId(0);

enum NfaNode {
    Read(ClassId, NodeId),
    /// Goes on to any of these without reading.
    Fork(Vec<NodeId>),
}

#[derive(Default)]
struct Nodes {
    nodes: Vec<NfaNode>,
    /// Maps a node in an optional round of a repetition to its copy in the last round, and any other
    /// to itself. Of two nodes with the same copy, the newer accepts all that the older does.
    counterparts: Vec<NodeId>,
    /// Sets of characters, as sorted and inclusive ranges.
    classes: IndexSet<Vec<(u32, u32)>, FxBuildHasher>,
}

/// A state of the deterministic automaton.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Subset {
    /// The nodes that read a character or accept, sorted.
    nodes: Vec<NodeId>,
    /// The classes of characters that those nodes read, sorted.
    classes: Vec<ClassId>,
}

pub(super) fn compile(pattern: &str) -> Result<Dfa, String> {
    let translated = translate_pattern(pattern, Dialect::Schema)?;
    let tree = regex_syntax::parse(&translated).map_err(fault_of)?;
    let mut nodes = Nodes::default();
    nodes.add(NfaNode::Fork(Vec::new()));
    let start = nodes.add_tree(&tree, ACCEPT).ok_or(TOO_LARGE)?;
    let automaton = Dfa::explore(
        nodes.closure(vec![start]),
        |set| set.nodes.first() == Some(&ACCEPT),
        |set| {
            let ranges = set.classes.iter().flat_map(|it| &nodes.classes[it.0]);
            ranges
                .flat_map(|&(first, last)| [first, last + 1])
                .collect()
        },
        |set, c| nodes.classes_with(set, c),
        |set, classes| {
            let readers = nodes.readers(&set.nodes);
            let matching = readers.filter(|it| classes.binary_search(&it.0).is_ok());
            nodes.closure(matching.map(|(_, next)| next).collect())
        },
        MOST_STATES,
    );
    Ok(automaton.ok_or(TOO_LARGE)?)
}

impl Nodes {
    fn add(&mut self, node: NfaNode) -> Option<NodeId> {
        let id = NodeId(self.nodes.len());
        self.nodes.push(node);
        self.counterparts.push(id);
        (id.0 < 2 * MOST_STATES).then_some(id)
    }

    fn add_reader(&mut self, ranges: Vec<(u32, u32)>, next: NodeId) -> Option<NodeId> {
        spend(ranges.len());
        let class = ClassId(self.classes.insert_full(ranges).0);
        self.add(NfaNode::Read(class, next))
    }

    /// Adds nodes that read a match of `tree` and then go on to `next`. Returns the first of them.
    fn add_tree(&mut self, tree: &Hir, next: NodeId) -> Option<NodeId> {
        deep(|| match tree.kind() {
            // The translation escapes every anchor, so no assertion can occur here.
            HirKind::Empty | HirKind::Look(_) => Some(next),
            HirKind::Literal(bytes) => {
                let text = String::from_utf8_lossy(&bytes.0);
                let mut characters = text.chars().rev().map(u32::from);
                characters.try_fold(next, |next, c| self.add_reader(vec![(c, c)], next))
            }
            HirKind::Class(class) => {
                let ranges = match class {
                    Class::Unicode(class) => class
                        .iter()
                        .map(|r| (r.start().into(), r.end().into()))
                        .collect(),
                    Class::Bytes(class) => class
                        .iter()
                        .map(|r| (r.start().into(), r.end().into()))
                        .collect(),
                };
                self.add_reader(ranges, next)
            }
            HirKind::Capture(group) => self.add_tree(&group.sub, next),
            HirKind::Concat(parts) => parts
                .iter()
                .try_rfold(next, |next, part| self.add_tree(part, next)),
            HirKind::Alternation(choices) => {
                let starts = choices.iter().map(|choice| self.add_tree(choice, next));
                let starts = starts.collect::<Option<_>>()?;
                self.add(NfaNode::Fork(starts))
            }
            HirKind::Repetition(repetition) => self.add_repetition(repetition, next),
        })
    }

    fn add_repetition(&mut self, repetition: &Repetition, next: NodeId) -> Option<NodeId> {
        let (body, first) = (&repetition.sub, self.nodes.len());
        let optional = match repetition.max {
            Some(most) => {
                let start = (repetition.min..most).try_fold(next, |rest, _| {
                    let once_more = self.add_tree(body, rest)?;
                    self.add(NfaNode::Fork(vec![once_more, next]))
                })?;
                if let rounds @ 2.. = (most - repetition.min) as usize {
                    let size = (self.nodes.len() - first) / rounds;
                    for (place, counterpart) in self.counterparts[first..].iter_mut().enumerate() {
                        *counterpart = NodeId(first + place % size);
                    }
                }
                start
            }
            None => {
                let fork = self.add(NfaNode::Fork(Vec::new()))?;
                self.nodes[fork.0] = NfaNode::Fork(vec![self.add_tree(body, fork)?, next]);
                fork
            }
        };
        (0..repetition.min).try_fold(optional, |rest, _| self.add_tree(body, rest))
    }

    /// The nodes reached without reading a character, less those that accept no more than another.
    fn closure(&self, mut pending: Vec<NodeId>) -> Subset {
        let (mut seen, mut nodes) = (FxHashSet::default(), Vec::new());
        while let Some(node) = pending.pop() {
            match &self.nodes[node.0] {
                _ if !seen.insert(node) => {}
                NfaNode::Fork(targets) if node != ACCEPT => pending.extend(targets),
                _ => nodes.push(node),
            }
        }
        spend(4 * seen.len());
        nodes.sort_unstable_by_key(|&it| (self.counterparts[it.0], Reverse(it)));
        nodes.dedup_by_key(|it| self.counterparts[it.0]);
        nodes.sort_unstable();
        let classes = sorted(self.readers(&nodes).map(|it| it.0));
        Subset { nodes, classes }
    }

    fn classes_with(&self, set: &Subset, c: u32) -> SmallVec<[ClassId; 4]> {
        spend(set.classes.len());
        let holding = set.classes.iter().filter(|class| {
            let ranges = &self.classes[class.0];
            let range = ranges.get(ranges.partition_point(|&(_, last)| last < c));
            range.is_some_and(|&(first, _)| first <= c)
        });
        holding.copied().collect()
    }

    fn readers(&self, set: &[NodeId]) -> impl Iterator<Item = (ClassId, NodeId)> {
        set.iter().filter_map(|node| match self.nodes[node.0] {
            NfaNode::Read(class, next) => Some((class, next)),
            NfaNode::Fork(_) => None,
        })
    }
}
