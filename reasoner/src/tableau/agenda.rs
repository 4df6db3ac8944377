//! The nodes that wait for a rule to be applied, in stacks that backtracking can restore.

use super::NodeId;
use crate::ids::IdVec;

#[derive(Clone, Default)]
pub(super) struct Agendas {
    /// Nodes whose at-most restrictions may be exceeded.
    pub(super) bounded: Agenda,
    /// Nodes that may have open disjunctions or existential restrictions.
    pub(super) pending: Agenda,
    /// Nodes that may have disjunctions which wait for all pending work.
    pub(super) postponed: Agenda,
    /// The pending node that is being worked on.
    pub(super) focus: Option<NodeId>,
    /// Nodes that were covered, or were blocked when they needed a successor.
    pub(super) suspended: Vec<NodeId>,
}

#[derive(Clone, Copy)]
pub(super) struct AgendaMark([usize; 4], Option<NodeId>);

impl Agendas {
    pub(super) fn mark(&self) -> AgendaMark {
        let [bounded, pending, postponed] =
            [&self.bounded, &self.pending, &self.postponed].map(|it| it.history.len());
        let lengths = [bounded, pending, postponed, self.suspended.len()];
        AgendaMark(lengths, self.focus)
    }

    pub(super) fn rewind(&mut self, mark: AgendaMark) {
        let AgendaMark([bounded, pending, postponed, suspended], focus) = mark;
        self.bounded.rewind(bounded);
        self.pending.rewind(pending);
        self.postponed.rewind(postponed);
        self.suspended.truncate(suspended);
        self.focus = focus;
    }

    /// Lets the nodes that become pending from now on go before the others.
    pub(super) fn put_off_pending(&mut self) {
        if let Some(node) = self.focus.take() {
            self.pending.push(node);
        }
        self.pending.put_off_waiting();
    }
}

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

    fn rewind(&mut self, mark: usize) {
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
