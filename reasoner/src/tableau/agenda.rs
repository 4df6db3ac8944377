//! A stack of nodes that wait for attention, which can be taken back to an earlier state.

use super::NodeId;
use crate::ids::IdVec;

#[derive(Clone, Default)]
pub(super) struct Agenda {
    stack: Vec<NodeId>,
    /// Where each node was last put. The stack itself says whether it is still there.
    places: IdVec<NodeId, usize>,
    /// A node that waits below this place is pushed again, to come up before the older work.
    floor: usize,
    /// A popped node, or nothing for a push.
    history: Vec<Option<NodeId>>,
}

impl Agenda {
    pub(super) fn push(&mut self, node: NodeId) {
        let place = self.places.slot(node);
        if *place < self.floor || self.stack.get(*place) != Some(&node) {
            *place = self.stack.len();
            self.stack.push(node);
            self.history.push(None);
        }
    }

    pub(super) fn peek(&self) -> Option<NodeId> {
        self.stack.last().copied()
    }

    pub(super) fn pop(&mut self) -> Option<NodeId> {
        let node = self.stack.pop()?;
        self.history.push(Some(node));
        self.floor = self.floor.min(self.stack.len());
        Some(node)
    }

    /// Lets whatever is pushed from now on go before what waits already.
    pub(super) fn put_off_waiting(&mut self) {
        self.floor = self.stack.len();
    }

    pub(super) fn mark(&self) -> usize {
        self.history.len()
    }

    pub(super) fn rewind(&mut self, mark: usize) {
        for step in self.history.drain(mark..).rev() {
            match step {
                Some(node) => {
                    self.places[node] = self.stack.len();
                    self.stack.push(node);
                }
                None => _ = self.stack.pop(),
            }
        }
        self.floor = self.floor.min(self.stack.len());
    }
}
