//! Decides when to count, rather than to try merges and individuals one at a time.

use super::counting::{Counted, FEW};
use super::facts::{Basis, Claim, FactId};
use super::node::{Kind, Node};
use super::plans::listed;
use super::scope::Scope;
use super::{Halt, NodeId, Search};
use crate::ids::{AtomId, Id, RoleId};
use crate::program::{Meaning, Restriction};

impl Search<'_> {
    /// The plain search only merges, which makes it a check on the arithmetic.
    pub(super) fn uses_arithmetic(&self) -> bool {
        self.shortcuts.is_some() || self.state.graph.facts.is_tracing()
    }

    /// Takes a step by arithmetic towards meeting a bound that is exceeded, if that is worth it.
    pub(super) fn count_neighbours(
        &mut self,
        id: NodeId,
        (bound, fact): (Restriction, FactId),
        counted: &[Counted],
    ) -> Result<bool, Halt> {
        let (graph, node) = (&self.state.graph, &self.state.graph[id]);
        let has_plan = node.plans().next().is_some();
        let is_chosen = counted
            .iter()
            .flat_map(|it| it.facts)
            .any(|it| graph.facts[it].is_chosen);
        let rivals = node.at_mosts.iter().filter(|it| it.0.role == bound.role);
        let is_large = bound.count > FEW
            || counted.iter().any(|it| it.weight > FEW)
            || counted.len() as u64 > 2 * FEW && bound.count > 1
            || is_chosen && rivals.count() as u64 > 2 * FEW;
        if !self.uses_arithmetic() || !is_large && (!has_plan || bound.count == 1) {
            return Ok(false);
        }
        let fixed = counted
            .iter()
            .copied()
            .filter(|it| !graph[it.node].is_child_of(id));
        let fixed: Vec<_> = fixed.collect();
        if fixed.len() as u64 > bound.count {
            self.thin_out(&fixed, (bound.count, fact))?;
        } else if self.prefers_merges(id) {
            return self.drop_plans(id).map(|()| false);
        } else if !self.visit(id)? {
            // The node has made its choices and its successors, so all is known that is to be met.
            if !is_chosen && !has_plan {
                self.compare(counted, (bound.count, fact))?;
            }
            self.take_census(Scope::new(self, id, &[], Some(bound.role)), &[])?;
        }
        Ok(true)
    }

    /// Passes on how a step at the node's bounds over `role` has ended. If what its neighbours have
    /// chosen keeps failing there, takes those choices back and counts before them instead.
    pub(super) fn watch_bounds(
        &mut self,
        id: NodeId,
        role: RoleId,
        step: Result<(), Halt>,
    ) -> Result<(), Halt> {
        let node = &self.state.graph[id];
        let is_watched = matches!(step, Err(Halt::Clash))
            && self.uses_arithmetic()
            && node.is_root()
            && node.edges.len() as u64 > 2 * FEW
            && !self.prefers_merges(id);
        if !is_watched || !self.has_lost_patience(Some(id)) {
            return step;
        }
        let (graph, roles) = (&self.state.graph, &self.program.roles);
        let bounds = graph[id].at_mosts.iter().filter(|it| it.0.role == role);
        let horizon = self.horizon(bounds.map(|it| it.1));
        let named = graph
            .edges(id)
            .filter(|it| graph[it.to].is_root() && roles.implies(it.role, role));
        let labels = named.flat_map(|it| graph[it.to].label.entries());
        let levels = labels.map(|it| graph.facts[it.1.fact].level);
        let failed = graph.facts[graph.facts.last_id()].level;
        let Some(first) = levels.filter(|&it| horizon < it && it < failed).min() else {
            return step;
        };
        self.undo_level(first as usize);
        self.state.setbacks.crowded.retain(|it| *it != (id, role));
        self.state.setbacks.crowded.push((id, role));
        // Going back may have undone the plans of others, whose choices would fail again too.
        for (other, role) in self.state.setbacks.crowded.clone().into_iter().rev() {
            self.propagate()?;
            let graph = &self.state.graph;
            let is_due = |node: &Node| {
                node.is_alive()
                    && node.is_root()
                    && node.at_mosts.iter().any(|it| it.0.role == role)
                    && (other == id || node.notes.is_empty())
            };
            if other.index() < graph.len() && is_due(&graph[other]) {
                self.take_census(Scope::new(self, other, &[], Some(role)), &[])?;
            }
        }
        Ok(())
    }

    /// Takes a step by counting instead of choosing the nominal `choice` from `list`, if there are
    /// so many like it that they might try every order of the individuals.
    pub(super) fn count_listed(
        &mut self,
        id: NodeId,
        (list, fact): (AtomId, FactId),
        choice: AtomId,
    ) -> Result<bool, Halt> {
        if !matches!(self.program.meanings[choice], Meaning::Nominal(_)) || !self.uses_arithmetic()
        {
            return Ok(false);
        }
        let graph = &self.state.graph;
        let last = graph.facts[graph.facts.last_id()];
        let has_just_failed = last.basis == Basis::Refutation
            && matches!(last.claim, Claim::Lacks(it, _) if it == id);
        Ok(self.count_siblings(id, list)?
            || has_just_failed && self.has_lost_patience(None) && self.seat_guests(id, fact)?)
    }

    fn count_siblings(&mut self, id: NodeId, list: AtomId) -> Result<bool, Halt> {
        let (program, node) = (self.program, &self.state.graph[id]);
        let (Kind::Tree, Some(parent), Some((origin, _))) =
            (node.state.kind, node.parent, node.origin)
        else {
            return Ok(false);
        };
        if self.widen_plan(parent, id, list) {
            return Ok(true);
        }
        let (graph, node) = (&self.state.graph, &self.state.graph[id]);
        let is_long = |list: &AtomId| listed(program, list).count() as u64 > 2 * FEW;
        let is_many = node.state.weight > FEW;
        if !is_many && (!is_long(&list) || graph[parent].plans().next().is_some())
            || self.prefers_merges(parent)
        {
            return Ok(false);
        }
        let siblings = graph.edges(parent).map(|it| &graph[it.to]);
        let siblings = siblings
            .filter(|it| it.is_child_of(parent) && it.disjunctions.iter().any(|it| is_long(&it.0)));
        let mut wanted: Vec<_> = siblings.filter_map(|it| Some(it.origin?.0)).collect();
        if !is_many && wanted.iter().map(|it| it.count).sum::<u64>() <= 2 * FEW {
            return Ok(false);
        }
        wanted.push(origin);
        if !self.visit(parent)? {
            self.take_census(Scope::new(self, parent, &wanted, None), &[list])?;
        }
        Ok(true)
    }
}
