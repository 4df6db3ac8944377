//! All the trees, found by their requests, with those that are due for a visit.
//!
//! As more becomes known, parents move on to trees with larger keys. A tree that no question leads
//! to any more falls asleep, and is brought up to date only if it is needed again.

use std::collections::VecDeque;
use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::tree::{Request, Tree, TreeId};
use crate::ids::IdVec;

/// Trees in line, each at most once.
#[derive(Default)]
pub(super) struct Queue {
    line: VecDeque<TreeId>,
    is_queued: IdVec<TreeId, bool>,
}

impl Queue {
    pub(super) fn len(&self) -> usize {
        self.line.len()
    }

    pub(super) fn push(&mut self, id: TreeId) {
        if !std::mem::replace(self.is_queued.slot(id), true) {
            self.line.push_back(id);
        }
    }

    pub(super) fn first(&self) -> Option<TreeId> {
        self.line.front().copied()
    }

    pub(super) fn pop(&mut self) -> Option<TreeId> {
        let id = self.line.pop_front()?;
        self.is_queued[id] = false;
        Some(id)
    }
}

#[derive(Default)]
pub(super) struct Trees {
    pub(super) all: IdVec<TreeId, Tree>,
    by_request: FxHashMap<Request, TreeId>,
    /// To be visited in this round.
    pub(super) due: Queue,
    /// To be visited in the next.
    pub(super) later: Queue,
    /// Those that may have more relevant messages than is noted, or may no longer fit their
    /// children.
    pub(super) unsettled: Queue,
}

impl Trees {
    /// A new tree sleeps until something needs it.
    pub(super) fn find_or_create(&mut self, request: &Request) -> TreeId {
        if let Some(&known) = self.by_request.get(request) {
            return known;
        }
        let id = self.all.push(Tree::new(request.clone()));
        self.by_request.insert(request.clone(), id);
        id
    }

    /// Wakes a tree and all below it, and queues those that have missed something.
    pub(super) fn wake(&mut self, id: TreeId) {
        let mut next = SmallVec::<[_; 8]>::from_slice(&[id]);
        while let Some(id) = next.pop() {
            let tree = &mut self.all[id];
            if std::mem::take(&mut tree.is_asleep) {
                next.extend(tree.children());
                if std::mem::take(&mut tree.has_missed) {
                    self.due.push(id);
                }
            }
        }
    }

    /// Whether the tree is to be worked on. If not, it notes that it has missed something.
    pub(super) fn is_active(&mut self, id: TreeId) -> bool {
        let tree = &mut self.all[id];
        tree.has_missed |= tree.is_asleep;
        !tree.is_asleep && !tree.has_failed()
    }

    pub(super) fn put_unused_to_sleep(&mut self) {
        let mut next = Vec::new();
        for id in self.all.ids() {
            let tree = &mut self.all[id];
            next.extend((tree.is_asked && !tree.is_asleep).then_some(id));
            tree.is_asleep = true;
        }
        next.into_iter().for_each(|it| self.wake(it));
    }
}

impl Index<TreeId> for Trees {
    type Output = Tree;

    fn index(&self, id: TreeId) -> &Tree {
        &self.all[id]
    }
}

impl IndexMut<TreeId> for Trees {
    fn index_mut(&mut self, id: TreeId) -> &mut Tree {
        &mut self.all[id]
    }
}
