//! From a pattern to its deterministic automaton, by way of a nondeterministic one.

use std::collections::BTreeSet;
use std::rc::Rc;

use regex_syntax::hir::{Class, Hir, HirKind};

use super::automaton::Automaton;
use super::syntax::{Dialect, translate_pattern};

const MOST_STATES: usize = 20_000;
const TOO_LARGE: &str = "its automaton has more than 20,000 states";

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct NodeId(usize);

const ACCEPT: NodeId = NodeId(0);

enum Node {
    /// Reads a character in one of the sorted, inclusive ranges.
    Read(Rc<[(u32, u32)]>, NodeId),
    /// Goes on to any of these without reading.
    Fork(Vec<NodeId>),
}

struct Nodes(Vec<Node>);

pub(super) fn compile(pattern: &str) -> Result<Automaton, String> {
    let translated = translate_pattern(pattern, Dialect::Schema)?;
    let tree = regex_syntax::parse(&translated).map_err(|error| match error {
        regex_syntax::Error::Parse(error) => error.kind().to_string(),
        regex_syntax::Error::Translate(error) => error.kind().to_string(),
        other => other.to_string(),
    })?;
    let mut nodes = Nodes(vec![Node::Fork(Vec::new())]);
    let start = nodes.add_tree(&tree, ACCEPT).ok_or(TOO_LARGE)?;
    let automaton = Automaton::explore(
        nodes.closure(vec![start]),
        |set| set.first() == Some(&ACCEPT),
        |set| {
            let ranges = nodes.readers(set).flat_map(|(ranges, _)| ranges);
            ranges
                .flat_map(|&(first, last)| [first, last + 1])
                .collect()
        },
        |set, c| {
            let matching = nodes.readers(set).filter(|(ranges, _)| {
                let range = ranges.get(ranges.partition_point(|&(_, last)| last < c));
                range.is_some_and(|&(first, _)| first <= c)
            });
            nodes.closure(matching.map(|(_, next)| next).collect())
        },
        MOST_STATES,
    );
    Ok(automaton.ok_or(TOO_LARGE)?)
}

impl Nodes {
    fn add(&mut self, node: Node) -> Option<NodeId> {
        self.0.push(node);
        (self.0.len() <= 2 * MOST_STATES).then_some(NodeId(self.0.len() - 1))
    }

    /// The node from which reading what `tree` matches leads to `next`.
    fn add_tree(&mut self, tree: &Hir, next: NodeId) -> Option<NodeId> {
        match tree.kind() {
            // The translation escapes every anchor, so there is nothing to look at.
            HirKind::Empty | HirKind::Look(_) => Some(next),
            HirKind::Literal(bytes) => {
                let text = String::from_utf8_lossy(&bytes.0);
                let mut characters = text.chars().rev().map(u32::from);
                characters.try_fold(next, |next, c| self.add(Node::Read([(c, c)].into(), next)))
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
                self.add(Node::Read(ranges, next))
            }
            HirKind::Capture(group) => self.add_tree(&group.sub, next),
            HirKind::Concat(parts) => parts
                .iter()
                .try_rfold(next, |next, part| self.add_tree(part, next)),
            HirKind::Alternation(choices) => {
                let starts = choices.iter().map(|choice| self.add_tree(choice, next));
                let starts = starts.collect::<Option<_>>()?;
                self.add(Node::Fork(starts))
            }
            HirKind::Repetition(repetition) => {
                let body = &repetition.sub;
                let optional = match repetition.max {
                    Some(most) => (repetition.min..most).try_fold(next, |rest, _| {
                        let once_more = self.add_tree(body, rest)?;
                        self.add(Node::Fork(vec![once_more, next]))
                    })?,
                    None => {
                        let fork = self.add(Node::Fork(Vec::new()))?;
                        self.0[fork.0] = Node::Fork(vec![self.add_tree(body, fork)?, next]);
                        fork
                    }
                };
                (0..repetition.min).try_fold(optional, |rest, _| self.add_tree(body, rest))
            }
        }
    }

    /// The reading or accepting nodes that are reached without reading, sorted.
    fn closure(&self, mut pending: Vec<NodeId>) -> Vec<NodeId> {
        let mut seen = BTreeSet::new();
        while let Some(node) = pending.pop() {
            if let (true, Node::Fork(targets)) = (seen.insert(node), &self.0[node.0]) {
                pending.extend(targets);
            }
        }
        let matters = |node: &NodeId| *node == ACCEPT || matches!(self.0[node.0], Node::Read(..));
        seen.into_iter().filter(matters).collect()
    }

    fn readers(&self, set: &[NodeId]) -> impl Iterator<Item = (&[(u32, u32)], NodeId)> {
        set.iter().filter_map(|node| match &self.0[node.0] {
            Node::Read(ranges, next) => Some((&**ranges, *next)),
            Node::Fork(_) => None,
        })
    }
}
