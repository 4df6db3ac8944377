//! Anywhere blocking: finds the tree nodes that need no successors, because an earlier node can
//! stand in for them.
//!
//! A node is blocked by any earlier, unblocked node with the same label and the same *blocking
//! signature*: the number restrictions that reach back to the parent, each with whether the parent
//! has its filler. That is all that pairwise blocking needs of the parents. The descendants of a
//! blocked node are indirectly blocked.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::NodeId;
use super::graph::Graph;
use super::node::{Kind, mix};
use crate::ids::{AtomId, Id, IdVec, RoleId};
use crate::program::Program;

/// Refreshing all statuses is amortised: each call of `is_blocked` pays for this many nodes.
const CREDIT: usize = 16;
/// How many ancestors are updated when there is too little credit for a refresh.
const NEAREST: usize = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Status {
    #[default]
    Open,
    BlockedBy(NodeId),
    /// Below a blocked node, or no longer alive.
    Unreachable,
}

#[derive(Clone, Default)]
pub(super) struct Blocking {
    /// Exact before the graph's first changed node.
    statuses: IdVec<NodeId, Status>,
    /// By the hash of label and signature. Entries may be stale, and are checked when used.
    blockers: FxHashMap<u64, NodeId>,
    /// The hash that each label had when the node's status was set.
    hashes: IdVec<NodeId, u64>,
    credit: usize,
}

#[derive(PartialEq, Eq)]
struct BlockingSignature {
    restrictions: SmallVec<[(u64, RoleId, AtomId, bool); 4]>,
    /// Where nominals can lead back to a root, its children stand in for each other only.
    root: Option<NodeId>,
}

impl BlockingSignature {
    fn of(graph: &Graph, program: &Program, id: NodeId, parent: NodeId) -> Self {
        let node = &graph[id];
        let back: SmallVec<[_; 4]> = graph.edges_between(id, parent).map(|it| it.role).collect();
        let reaching = node.restrictions().filter(|it| {
            back.iter()
                .any(|&role| program.roles.implies(role, it.role))
        });
        let restrictions =
            reaching.map(|it| (it.count, it.role, it.filler, graph[parent].has(it.filler)));
        let mut restrictions: SmallVec<_> = restrictions.collect();
        restrictions.sort_unstable();
        let root = (program.has_nominals && graph[parent].is_root()).then_some(parent);
        Self { restrictions, root }
    }

    fn hash(&self) -> u64 {
        let start = self.root.map_or(0, |it| mix(it.index() as u64));
        self.restrictions
            .iter()
            .fold(start, |hash, &(_, role, filler, has)| {
                mix(hash
                    ^ (role.index() as u64) << 33
                    ^ (filler.index() as u64) << 1
                    ^ u64::from(has))
            })
    }
}

impl Blocking {
    /// A guess where much has changed since the last refresh, so that asking stays cheap. A node
    /// that is wrongly taken for blocked is resumed once the rest of the graph is done.
    pub(super) fn is_blocked(&mut self, graph: &mut Graph, program: &Program, id: NodeId) -> bool {
        if graph[id].is_root() {
            return false;
        }
        self.credit += CREDIT;
        match self.credit.checked_sub(graph.len() - graph.changed_from) {
            Some(left) => {
                self.credit = left;
                self.refresh(graph, program);
            }
            None => self.update_path(graph, program, id),
        }
        !self.is_open(id)
    }

    /// Updates the node after those of its nearest ancestors that have changed: it is mostly a
    /// node's own successors that make it like an earlier one.
    fn update_path(&mut self, graph: &Graph, program: &Program, id: NodeId) {
        let ancestors = std::iter::successors(Some(id), |&it| graph[it].parent);
        let mut path: SmallVec<[_; NEAREST]> = ancestors
            .take_while(|&it| !graph[it].is_root())
            .take(NEAREST)
            .collect();
        let mut is_changed = false;
        while let Some(node) = path.pop() {
            is_changed |= node == id
                || self.hashes.get(node) != Some(&graph[node].label_hash)
                || !self.is_open(node);
            if is_changed {
                self.update(graph, program, node);
            }
        }
    }

    /// Takes a node that is about to be expanded for open, until it is next looked at.
    pub(super) fn assume_open(&mut self, id: NodeId) {
        *self.statuses.slot(id) = Status::Open;
    }

    pub(super) fn is_open(&self, id: NodeId) -> bool {
        self.status(id) == Status::Open
    }

    pub(super) fn status(&self, id: NodeId) -> Status {
        self.statuses.get(id).copied().unwrap_or_default()
    }

    /// Makes every status exact.
    pub(super) fn refresh(&mut self, graph: &mut Graph, program: &Program) {
        if self.blockers.len() > 4 * graph.len() + 4096 {
            self.blockers.clear();
            graph.changed_from = 0;
        }
        for id in graph.nodes_from(graph.changed_from) {
            self.update(graph, program, id);
        }
        graph.changed_from = graph.len();
    }

    fn update(&mut self, graph: &Graph, program: &Program, id: NodeId) {
        let node = &graph[id];
        *self.hashes.slot(id) = node.label_hash;
        *self.statuses.slot(id) = match (node.state.kind, node.parent) {
            _ if !node.is_alive() => Status::Unreachable,
            (Kind::Tree, Some(parent)) if graph[parent].is_root() || self.is_open(parent) => {
                match node.cover() {
                    Some(cover) => Status::BlockedBy(cover),
                    None => self.find_blocker(graph, program, id, parent),
                }
            }
            (Kind::Tree, _) => Status::Unreachable,
            _ => Status::Open,
        };
    }

    fn find_blocker(
        &mut self,
        graph: &Graph,
        program: &Program,
        id: NodeId,
        parent: NodeId,
    ) -> Status {
        let (node, signature) = (
            &graph[id],
            BlockingSignature::of(graph, program, id, parent),
        );
        let hash = node.label_hash ^ signature.hash();
        let stands_in = |other: NodeId| {
            let blocker = &graph[other];
            blocker.is_alive()
                && blocker.state.kind == Kind::Tree
                && blocker.cover().is_none()
                && self.is_open(other)
                && blocker.label_hash == node.label_hash
                && node.atoms().count() == blocker.atoms().count()
                && node.atoms().all(|(atom, _)| blocker.has(atom))
                && blocker
                    .parent
                    .is_some_and(|it| BlockingSignature::of(graph, program, other, it) == signature)
        };
        match self.blockers.get(&hash) {
            Some(&other) if other < id && stands_in(other) => Status::BlockedBy(other),
            _ => {
                self.blockers.insert(hash, id);
                Status::Open
            }
        }
    }
}
