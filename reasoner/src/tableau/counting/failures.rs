//! Notices where choices keep failing, so that counting is done before them instead.
//!
//! What is counted after some choices rests on them, and each way of making them would be counted
//! again. Going back costs those choices, so it is done ever more rarely, and the search still ends.

use rustc_hash::FxHashMap;

use crate::ids::RoleId;
use crate::tableau::node::Node;
use crate::tableau::{Branch, NodeId};

/// The failures after which the search first goes back.
const PATIENCE: usize = 8;

/// A node whose numbers are no larger than this, and not many, may do as well with merges.
const SMALL: u64 = 8;
/// How often arithmetic is used on such nodes before the first restart, beyond once for each node.
const SMALL_PROBLEMS: usize = 64;

/// The failures of the current search.
#[derive(Clone, Default)]
pub(in crate::tableau) struct Failures {
    /// At the bounds of a node, or with none, in lists of individuals.
    counts: FxHashMap<Option<NodeId>, usize>,
    /// The nodes for whose bounds over a role the search has gone back.
    retreats: Vec<(NodeId, RoleId)>,
    /// How often the neighbours of a node with few of them have been counted.
    small_problems: usize,
    largest_matching: usize,
    /// The size of the graph at the latest matching, if that had more things than any before.
    growing_from: Option<usize>,
}

impl Failures {
    /// Things get their nodes one after another, so a matching that has grown may soon have to again.
    pub(super) fn note_matching(&mut self, count: usize, nodes: usize) {
        if count > self.largest_matching {
            (self.largest_matching, self.growing_from) = (count, Some(nodes));
            self.counts.remove(&None);
        }
    }

    /// Notes that the search has gone back to count at the node. Gives all such nodes, the latest
    /// first.
    pub(super) fn note_retreat(&mut self, id: NodeId, role: RoleId) -> Vec<(NodeId, RoleId)> {
        self.retreats.retain(|it| *it != (id, role));
        self.retreats.push((id, role));
        self.retreats.iter().rev().copied().collect()
    }

    /// Counts a failure, and says whether it is time to go back.
    pub(super) fn is_time_to_retreat(&mut self, branch: &Branch, at: Option<NodeId>) -> bool {
        let nodes = branch.graph.len();
        if at.is_none() && self.growing_from.take_if(|it| *it < nodes).is_some() {
            return true;
        }
        let count = self.counts.entry(at).or_default();
        *count += 1;
        *count >= branch.ticker.control().interval(PATIENCE) && count.is_power_of_two()
    }

    /// Whether the node is to be left to merges, for good or for now.
    ///
    /// Where a search is long for other reasons, it counts the same few neighbours again and again,
    /// and merges cost less. They also lead to other models, so every other attempt keeps to them.
    pub(super) fn prefers_merges(&self, branch: &Branch, id: NodeId) -> bool {
        let (node, attempt) = (&branch.graph[id], branch.trail.restarts);
        let allowed = (SMALL_PROBLEMS + branch.graph.len()) << attempt.min(16);
        let is_spent = attempt % 2 == 1 || self.small_problems > allowed;
        node.is_left_to_merges() || is_spent && is_small(node) && node.notes.is_empty()
    }

    pub(super) fn note_problem(&mut self, node: &Node) {
        self.small_problems += usize::from(is_small(node));
    }
}

fn is_small(node: &Node) -> bool {
    let counts = node.restrictions().map(|it| it.count);
    counts.clone().all(|it| it <= SMALL) && counts.count() as u64 <= 2 * SMALL
}
