//! Parents and children, with the children in the order in which they are shown.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{NodeId, Registry};

/// How many of its latest changes a graph can tell.
const REMEMBERED: usize = 16;

/// One state of one graph.
#[derive(Clone, Copy, PartialEq)]
pub struct Stamp(u64);

impl Default for Stamp {
    fn default() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// A directed graph that may have cycles. A link made twice must be removed twice.
#[derive(Default)]
pub struct Links {
    parents: Vec<SmallVec<[NodeId; 2]>>,
    children: Vec<Vec<NodeId>>,
    /// The parents whose children are wrong or out of order until [`Links::tidy`].
    untidy: FxHashSet<NodeId>,
    stamp: Stamp,
    /// The stamps of earlier states, the oldest first, each with the parents whose children changed after it.
    changes: VecDeque<(Stamp, Vec<NodeId>)>,
}

impl Links {
    /// A node's parents, each as often as it was linked.
    pub fn parents(&self, node: NodeId) -> &[NodeId] {
        self.parents
            .get(node.index())
            .map_or(&[], |parents| parents)
    }

    pub fn children(&self, node: NodeId) -> &[NodeId] {
        self.children
            .get(node.index())
            .map_or(&[], |children| children)
    }

    pub fn has(&self, child: NodeId, parent: NodeId) -> bool {
        self.parents(child).contains(&parent)
    }

    pub fn link(&mut self, child: NodeId, parent: NodeId) {
        if self.parents.len() <= child.index() {
            self.parents.resize_with(child.index() + 1, SmallVec::new);
        }
        if self.children.len() <= parent.index() {
            self.children.resize_with(parent.index() + 1, Vec::new);
        }
        self.parents[child.index()].push(parent);
        self.children[parent.index()].push(child);
        self.untidy.insert(parent);
    }

    pub fn unlink(&mut self, child: NodeId, parent: NodeId) {
        if let Some(position) = self.parents(child).iter().position(|&it| it == parent) {
            self.parents[child.index()].remove(position);
            self.untidy.insert(parent);
        }
    }

    /// Makes the link exist exactly if `linked`. For links that are never made twice.
    pub fn set(&mut self, child: NodeId, parent: NodeId, linked: bool) {
        match (self.has(child, parent), linked) {
            (false, true) => self.link(child, parent),
            (true, false) => self.unlink(child, parent),
            _ => {}
        }
    }

    /// Notes that `node` must find a new place among its siblings.
    pub fn renamed(&mut self, node: NodeId) {
        self.untidy
            .extend(self.parents.get(node.index()).into_iter().flatten());
    }

    /// Brings the lists of children up to date.
    pub fn tidy(&mut self, registry: &Registry) {
        let untidy = Vec::from_iter(std::mem::take(&mut self.untidy));
        for &parent in &untidy {
            let children = &mut self.children[parent.index()];
            children.retain(|child| self.parents[child.index()].contains(&parent));
            // This sort takes linear time over a list that one edit has disturbed.
            children.sort_by(|&left, &right| registry.compare(left, right));
            children.dedup();
        }
        if !untidy.is_empty() {
            self.note_change(untidy);
        }
    }

    fn note_change(&mut self, parents: Vec<NodeId>) {
        self.changes
            .push_back((std::mem::take(&mut self.stamp), parents));
        self.changes
            .drain(..self.changes.len().saturating_sub(REMEMBERED));
    }

    /// Makes these links, which were built afresh, a later state of the `old` ones.
    pub(crate) fn succeed(&mut self, old: &Self) {
        let nodes = (0..self.children.len().max(old.children.len())).map(NodeId::at);
        let changed = nodes
            .filter(|&it| self.children(it) != old.children(it))
            .collect();
        (self.stamp, self.changes) = (old.stamp, old.changes.clone());
        self.note_change(changed);
    }

    pub(super) fn stamp(&self) -> Stamp {
        self.stamp
    }

    /// The parents whose children have changed since `stamp`, if that is one of the last few.
    pub(super) fn changed_since(&self, stamp: Stamp) -> Option<impl Iterator<Item = &NodeId>> {
        let stamps = self.changes.iter().map(|it| it.0);
        let first = stamps.chain([self.stamp]).position(|it| it == stamp)?;
        Some(self.changes.range(first..).flat_map(|it| &it.1))
    }

    /// Moves `node` before its siblings, until the next [`Links::tidy`] of them.
    pub fn put_first(&mut self, node: NodeId) {
        for parent in self.parents.get(node.index()).into_iter().flatten() {
            self.children[parent.index()].sort_by_key(|&child| child != node);
        }
    }

    /// The nodes above `node`, nearest first.
    pub fn ancestors(&self, node: NodeId) -> Vec<NodeId> {
        reach(node, |node| self.parents(node))
    }

    /// The nodes below `node`, nearest first.
    pub fn descendants(&self, node: NodeId) -> Vec<NodeId> {
        reach(node, |node| self.children(node))
    }

    /// A shortest way down from `root` to `node`, with both ends.
    pub fn path(&self, root: NodeId, node: NodeId) -> Option<Vec<NodeId>> {
        let mut seen = FxHashSet::from_iter([node]);
        // Each node met, with the position of the child that it was met from.
        let mut met = vec![(node, 0)];
        let mut next = 0;
        while met.get(next)?.0 != root {
            let parents = self.parents(met[next].0).iter();
            met.extend(parents.filter(|&&it| seen.insert(it)).map(|&it| (it, next)));
            next += 1;
        }
        let positions = std::iter::successors(Some(next), |&at| (at > 0).then(|| met[at].1));
        Some(positions.map(|at| met[at].0).collect())
    }
}

fn reach<'a>(start: NodeId, step: impl Fn(NodeId) -> &'a [NodeId]) -> Vec<NodeId> {
    let mut seen = FxHashSet::from_iter([start]);
    let mut found = vec![start];
    let mut next = 0;
    while let Some(&node) = found.get(next) {
        found.extend(step(node).iter().filter(|&&it| seen.insert(it)));
        next += 1;
    }
    found.split_off(1)
}
