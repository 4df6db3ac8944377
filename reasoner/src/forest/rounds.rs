//! Works in rounds until every tree that is needed has grown or failed.
//!
//! A round first visits the trees that are due. It then spreads what trees mind to their parents,
//! which is cheap, and so finds those that no longer fit a child and are due in the next round.

use fixedbitset::FixedBitSet;

use super::growth::{Crown, Growth};
use super::riders::RiderId;
use super::root::Setback;
use super::tree::{Status, TreeId};
use super::{Forest, Ground};
use crate::Stop;
use crate::control::Ticker;
use crate::ids::{Id, push_once, sorted};
use crate::program::Program;

/// It pays to look for unused trees before a round that would visit one tree in this many.
const SHARE_WORTH_A_SWEEP: usize = 16;

impl Forest {
    /// Ends early once the tree of the `question` has failed. That, or a stop, leaves the queues as
    /// they are, for the next call.
    pub(super) fn grow(&mut self, ground: Ground, question: Option<TreeId>) -> Result<(), Stop> {
        let mut ticker = Ticker::new(ground.control);
        // A question may have added clauses that wait for a rider, though they reach no tree yet.
        if self.atoms < ground.program.atom_count() {
            self.revise_riders(ground.program);
        }
        loop {
            while let Some(id) = self.trees.due.first() {
                if question.is_some_and(|it| self.trees[it].has_failed()) {
                    return Ok(());
                }
                if self.trees.attends(id) {
                    self.visit(ground, id, &mut ticker)?;
                }
                self.trees.due.pop();
            }
            while let Some(id) = self.trees.unsettled.pop() {
                if self.trees.attends(id) {
                    self.settle(ground.program, id);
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

    fn visit(&mut self, ground: Ground, id: TreeId, ticker: &mut Ticker) -> Result<(), Stop> {
        self.root.memory = std::mem::take(&mut self.trees[id].memory);
        let crown = self.attempt(ground, id, ticker);
        self.trees[id].memory = std::mem::take(&mut self.root.memory);
        match crown? {
            Some(crown) => self.publish(ground.program, id, crown),
            None => self.fail(id),
        }
        Ok(())
    }

    /// Tries until the root has all its children, or has a conflict that rests on no guess.
    fn attempt(
        &mut self,
        ground: Ground,
        id: TreeId,
        ticker: &mut Ticker,
    ) -> Result<Option<Crown>, Stop> {
        let order = self.trees[id].order.clone();
        loop {
            ticker.tick(16)?;
            let growth = Growth::new(ground, &mut self.trees, &mut self.traffic, &mut self.root);
            let culprits = match growth.attempt(&order) {
                Ok(crown) => return Ok(Some(crown)),
                Err(Setback::Stopped(cause)) => return Err(cause),
                Err(Setback::Retry) => continue,
                Err(Setback::Conflict(culprits)) => culprits,
                Err(Setback::Obstacle(culprits)) => {
                    self.root.memory.has_dodged = true;
                    culprits
                }
            };
            if !self.root.learn(ground.program, &culprits) {
                return Ok(None);
            }
        }
    }

    fn fail(&mut self, id: TreeId) {
        self.note_change(id);
        let tree = &mut self.trees.all[id];
        let status = match tree.memory.has_dodged {
            true => Status::Abandoned,
            false => Status::Impossible,
        };
        let memory = std::mem::take(&mut tree.memory);
        tree.fell(status);
        tree.memory = memory;
        tree.parents
            .iter()
            .for_each(|&it| self.trees.later.push(it));
    }

    fn publish(&mut self, program: &Program, id: TreeId, crown: Crown) {
        let former = sorted(self.trees[id].children());
        let children = crown.boughs.iter().flat_map(|it| &it.children);
        for &child in children.filter(|it| former.binary_search(it).is_err()) {
            push_once(&mut self.trees[child].parents, id);
        }
        let (tree, closure) = (&self.trees[id], &self.root.closure);
        let has_lost =
            !tree.label.iter().all(|&it| closure.has(it)) || tree.full_bounds != crown.full_bounds;
        if has_lost || tree.label.len() < closure.label.len() {
            self.note_change(id);
            let (tree, closure) = (&mut self.trees.all[id], &self.root.closure);
            tree.label = sorted(closure.label.iter().copied()).into();
            tree.full_bounds = crown.full_bounds;
            tree.has_bounds = !closure.at_mosts.is_empty();
            tree.read_label(program, &mut self.traffic);
            if has_lost {
                tree.parents
                    .iter()
                    .for_each(|&it| self.trees.later.push(it));
            }
        }
        self.trees[id].boughs = crown.boughs;
        self.trees.unsettled.push(id);
        for child in Vec::from_iter(self.trees[id].children()) {
            self.trees.wake(child);
        }
    }

    /// Has the tree mind what its children do, and finds out whether it still fits them.
    fn settle(&mut self, program: &Program, id: TreeId) {
        if !self.takes_returns(program, id) {
            self.trees.later.push(id);
        }
        let (tree, traffic) = (&self.trees.all[id], &mut self.traffic);
        let (mut minded, mut trips, mut fits) = (tree.minded.clone(), tree.trips, true);
        let mut beyond = FixedBitSet::with_capacity(traffic.riders.len());
        for bough in &tree.boughs {
            beyond.clear();
            let children = bough.children.iter().map(|&it| &self.trees.all[it]);
            children
                .clone()
                .for_each(|it| beyond.union_with(&it.minded));
            for below in sorted(children.clone().map(|it| it.trips)) {
                let passage = traffic.passage(bough.kind, below);
                trips = traffic.join(trips, traffic.trips(passage));
                let is_met = |(rider, echo): (RiderId, RiderId)| {
                    let mut alike = children.clone().filter(|it| it.trips == below);
                    tree.held.contains(echo.index())
                        || alike.all(|it| it.held.contains(rider.index()))
                };
                fits &= traffic.echoes(passage, &bough.riders).all(is_met);
            }
            fits &= !bough.riders.iter().any(|it| beyond.contains(it.index()));
            traffic.pull_back(bough.kind, &mut beyond, &mut minded);
        }
        traffic.complete(trips, &mut minded, &tree.held);
        if !fits {
            self.trees.later.push(id);
        }
        if tree.status == Status::Sprouted || trips != tree.trips || minded != tree.minded {
            tree.parents
                .iter()
                .for_each(|&it| self.trees.unsettled.push(it));
        }
        let tree = &mut self.trees[id];
        if tree.status == Status::Sprouted {
            tree.round = self.round;
        }
        (tree.minded, tree.trips, tree.status) = (minded, trips, Status::Grown);
    }

    /// Whether the label has all that the children pass up, of those that changed in this round.
    fn takes_returns(&mut self, program: &Program, id: TreeId) -> bool {
        let tree = &self.trees[id];
        let edges = tree.boughs.iter();
        let edges = edges.flat_map(|bough| bough.children.iter().map(|&it| (bough.kind, it)));
        let changed: Vec<_> = edges
            .filter(|it| self.trees[it.1].round == self.round)
            .collect();
        changed.into_iter().all(|(kind, child)| {
            self.trees[child].note_returns(program, kind, self.traffic.crossing(kind));
            let (tree, child) = (&self.trees[id], &self.trees[child]);
            !tree.has_bounds
                && child.full_bounds.is_empty()
                && child.returns(kind).iter().all(|&it| tree.has(it))
        })
    }
}
