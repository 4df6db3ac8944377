//! Notices where choices keep failing, so that counting is done before them instead.
//!
//! What is counted after some choices rests on them, and each way of making them would be counted
//! again. Going back costs those choices, so it is done ever more rarely, and the search still ends.

use rustc_hash::FxHashMap;

use super::facts::FactId;
use super::node::Node;
use super::{NodeId, Search};
use crate::ids::RoleId;

/// The failures after which the search first goes back.
const PATIENCE: usize = 8;

/// A node whose numbers are no larger than this, and not many, may do as well with merges.
const SMALL: u64 = 8;
/// The censuses of such nodes that the first attempt at a search may take, beside one a node.
const SMALL_CENSUSES: usize = 64;

/// The failures of the current search.
#[derive(Clone, Default)]
pub(super) struct Setbacks {
    /// At the bounds of a node, or with none, in lists of individuals.
    counts: FxHashMap<Option<NodeId>, usize>,
    /// The nodes for whose bounds over a role the search has gone back.
    pub(super) crowded: Vec<(NodeId, RoleId)>,
    /// How often the neighbours of a node with few of them have been counted.
    small_censuses: usize,
    most_seated: usize,
    /// The size of the graph at the latest matching, if that had more things than any before.
    growing_from: Option<usize>,
}

impl Setbacks {
    /// Things get their nodes one after another, so a matching that has grown may soon have to again.
    pub(super) fn note_seated(&mut self, count: usize, nodes: usize) {
        if count > self.most_seated {
            (self.most_seated, self.growing_from) = (count, Some(nodes));
            self.counts.remove(&None);
        }
    }
}

impl Search<'_> {
    /// Counts a failure, and says whether it is time to go back.
    pub(super) fn has_lost_patience(&mut self, at: Option<NodeId>) -> bool {
        let (setbacks, nodes) = (&mut self.state.setbacks, self.state.graph.len());
        if at.is_none() && setbacks.growing_from.take_if(|it| *it < nodes).is_some() {
            return true;
        }
        let count = setbacks.counts.entry(at).or_default();
        *count += 1;
        *count >= self.ticker.control().interval(PATIENCE) && count.is_power_of_two()
    }

    /// Whether the node is to be left to merges, for good or for now.
    ///
    /// Where a search is long for other reasons, it counts the same few neighbours again and again,
    /// and merges cost less. They also lead to other models, so every other attempt keeps to them.
    pub(super) fn prefers_merges(&self, id: NodeId) -> bool {
        let (state, node) = (&*self.state, &self.state.graph[id]);
        let attempt = state.experience.shuffle;
        let allowed = (SMALL_CENSUSES + state.graph.len()) << attempt.min(16);
        let is_spent = attempt % 2 == 1 || state.setbacks.small_censuses > allowed;
        node.is_left_to_merges() || is_spent && is_small(node) && node.notes.is_empty()
    }

    pub(super) fn note_census(&mut self, id: NodeId) {
        self.state.setbacks.small_censuses += usize::from(is_small(&self.state.graph[id]));
    }

    /// The last decision that must stay for the question and the `facts` to stand.
    pub(super) fn horizon(&self, facts: impl IntoIterator<Item = FactId>) -> u32 {
        let levels = facts.into_iter().map(|it| self.state.graph.facts[it].level);
        levels.fold(
            self.state.question.map_or(0, |it| it.level as u32),
            u32::max,
        )
    }
}

fn is_small(node: &Node) -> bool {
    let counts = node
        .existentials
        .iter()
        .chain(&node.at_mosts)
        .map(|it| it.0.count);
    counts.clone().all(|it| it <= SMALL) && counts.count() as u64 <= 2 * SMALL
}
