//! Works in rounds until every tree that is needed has grown or failed.
//!
//! A round first visits the trees that are due. It then passes the sets of relevant messages up
//! from children to parents, which is cheap. A parent that no longer fits a child is due in the
//! next round.

use fixedbitset::FixedBitSet;

use super::expansion::{Expansion, Subtrees};
use super::messages::MessageId;
use super::root::AttemptFailure;
use super::tree::{Growth, TreeId};
use super::{Forest, ForestInputs};
use crate::Stop;
use crate::control::Ticker;
use crate::ids::{Id, push_once, sorted};
use crate::program::Program;

/// It pays to look for unused trees before a round that would visit one tree in this many.
const SHARE_WORTH_A_SWEEP: usize = 16;

impl Forest {
    /// Ends early once the tree of the `question` has failed. That, or a stop, leaves the queues as
    /// they are, for the next call.
    pub(super) fn grow(
        &mut self,
        inputs: ForestInputs,
        question: Option<TreeId>,
    ) -> Result<(), Stop> {
        let mut ticker = Ticker::new(inputs.control);
        // A question may have added clauses with a message for a premise, though no tree triggers
        // them yet.
        if self.atoms < inputs.program.atom_count() {
            self.revise_messages(inputs.program);
        }
        loop {
            while let Some(id) = self.trees.due.first() {
                if question.is_some_and(|it| self.trees[it].has_failed()) {
                    return Ok(());
                }
                if self.trees.is_active(id) {
                    self.visit(inputs, id, &mut ticker)?;
                }
                self.trees.due.pop();
            }
            while let Some(id) = self.trees.unsettled.pop() {
                if self.trees.is_active(id) {
                    self.settle(inputs.program, id);
                }
                ticker.tick(2)?;
            }
            self.round += 1;
            std::mem::swap(&mut self.trees.due, &mut self.trees.later);
            match self.trees.due.len() {
                0 => return Ok(()),
                due if due * SHARE_WORTH_A_SWEEP > self.trees.all.len() => {
                    self.trees.put_unused_to_sleep();
                }
                _ => {}
            }
        }
    }

    fn visit(&mut self, inputs: ForestInputs, id: TreeId, ticker: &mut Ticker) -> Result<(), Stop> {
        self.root.learned = std::mem::take(&mut self.trees[id].learned);
        let subtrees = self.attempt(inputs, id, ticker);
        self.trees[id].learned = std::mem::take(&mut self.root.learned);
        match subtrees? {
            Some(subtrees) => self.publish(inputs.program, id, subtrees),
            None => self.fail(id),
        }
        Ok(())
    }

    /// Tries until the root has all its children, or has a conflict that rests on no choice.
    fn attempt(
        &mut self,
        inputs: ForestInputs,
        id: TreeId,
        ticker: &mut Ticker,
    ) -> Result<Option<Subtrees>, Stop> {
        let request = self.trees[id].request.clone();
        loop {
            ticker.tick(16)?;
            let expansion =
                Expansion::new(inputs, &mut self.trees, &mut self.transfers, &mut self.root);
            let culprits = match expansion.attempt(&request) {
                Ok(subtrees) => return Ok(Some(subtrees)),
                Err(AttemptFailure::Stopped(cause)) => return Err(cause),
                Err(AttemptFailure::Retry) => continue,
                Err(AttemptFailure::Conflict(culprits)) => culprits,
                Err(AttemptFailure::Unsupported(culprits)) => {
                    self.root.learned.is_incomplete = true;
                    culprits
                }
            };
            if !self.root.learn(inputs.program, &culprits) {
                return Ok(None);
            }
        }
    }

    fn fail(&mut self, id: TreeId) {
        self.note_change(id);
        let tree = &mut self.trees.all[id];
        let status = match tree.learned.is_incomplete {
            true => Growth::Abandoned,
            false => Growth::Impossible,
        };
        let learned = std::mem::take(&mut tree.learned);
        tree.reset(status);
        tree.learned = learned;
        tree.parents
            .iter()
            .for_each(|&it| self.trees.later.push(it));
    }

    fn publish(&mut self, program: &Program, id: TreeId, subtrees: Subtrees) {
        let former = sorted(self.trees[id].children());
        let children = subtrees.groups.iter().flat_map(|it| &it.children);
        for &child in children.filter(|it| former.binary_search(it).is_err()) {
            push_once(&mut self.trees[child].parents, id);
        }
        let (tree, closure) = (&self.trees[id], &self.root.closure);
        let has_lost = !tree.label.iter().all(|&it| closure.has(it))
            || tree.full_bounds != subtrees.full_bounds;
        if has_lost || tree.label.len() < closure.label.len() {
            self.note_change(id);
            let (tree, closure) = (&mut self.trees.all[id], &self.root.closure);
            tree.label = sorted(closure.label.iter().copied()).into();
            tree.full_bounds = subtrees.full_bounds;
            tree.has_bounds = !closure.at_mosts.is_empty();
            tree.read_label(program, &mut self.transfers);
            if has_lost {
                tree.parents
                    .iter()
                    .for_each(|&it| self.trees.later.push(it));
            }
        }
        self.trees[id].groups = subtrees.groups;
        self.trees.unsettled.push(id);
        for child in Vec::from_iter(self.trees[id].children()) {
            self.trees.wake(child);
        }
    }

    /// Updates the tree's relevant messages from those of its children, and checks that it still
    /// fits them.
    fn settle(&mut self, program: &Program, id: TreeId) {
        if !self.takes_returns(program, id) {
            self.trees.later.push(id);
        }
        let (tree, transfers) = (&self.trees.all[id], &mut self.transfers);
        let (mut relevant, mut summary, mut fits) = (tree.relevant.clone(), tree.summary, true);
        let mut beyond = FixedBitSet::with_capacity(transfers.messages.len());
        for group in &tree.groups {
            beyond.clear();
            let children = group.children.iter().map(|&it| &self.trees.all[it]);
            children
                .clone()
                .for_each(|it| beyond.union_with(&it.relevant));
            for below in sorted(children.clone().map(|it| it.summary)) {
                let round_trip = transfers.round_trip(group.kind, below);
                summary = transfers.join(summary, transfers.summary(round_trip));
                let is_met = |(message, reply): (MessageId, MessageId)| {
                    let mut alike = children.clone().filter(|it| it.summary == below);
                    tree.held.contains(reply.index())
                        || alike.all(|it| it.held.contains(message.index()))
                };
                fits &= transfers.replies(round_trip, &group.messages).all(is_met);
            }
            fits &= !group.messages.iter().any(|it| beyond.contains(it.index()));
            transfers.pull_back(group.kind, &mut beyond, &mut relevant);
        }
        transfers.complete(summary, &mut relevant, &tree.held);
        if !fits {
            self.trees.later.push(id);
        }
        if tree.status == Growth::Labelled || summary != tree.summary || relevant != tree.relevant {
            tree.parents
                .iter()
                .for_each(|&it| self.trees.unsettled.push(it));
        }
        let tree = &mut self.trees[id];
        if tree.status == Growth::Labelled {
            tree.round = self.round;
        }
        (tree.relevant, tree.summary, tree.status) = (relevant, summary, Growth::Expanded);
    }

    /// Whether the label has all that the children pass up, of those that changed in this round.
    fn takes_returns(&mut self, program: &Program, id: TreeId) -> bool {
        let tree = &self.trees[id];
        let edges = tree.groups.iter();
        let edges = edges.flat_map(|group| group.children.iter().map(|&it| (group.kind, it)));
        let changed: Vec<_> = edges
            .filter(|it| self.trees[it.1].round == self.round)
            .collect();
        changed.into_iter().all(|(kind, child)| {
            self.trees[child].note_returns(program, kind, self.transfers.transfer(kind));
            let (tree, child) = (&self.trees[id], &self.trees[child]);
            !tree.has_bounds
                && child.full_bounds.is_empty()
                && child.returns(kind).iter().all(|&it| tree.has(it))
        })
    }
}
