//! Enforces at-most restrictions, by merging neighbours or finding that too many are different.
//! Where the numbers are not small, it calls for a [census](super::census) first.

use super::differences::Differences;
use super::facts::{Cut, FactId};
use super::node::Kind;
use super::{Halt, NodeId, Search};
use crate::ids::AxiomId;
use crate::program::Restriction;

/// Up to this number, trying every merge costs less than arithmetic.
pub(super) const FEW: u64 = 2;

/// A neighbour that an at-most restriction counts.
#[derive(Clone, Copy)]
pub(super) struct Counted {
    pub(super) node: NodeId,
    /// The edge, and the atom that is counted.
    pub(super) facts: [FactId; 2],
    pub(super) weight: u64,
}

impl Search<'_> {
    /// Takes one step towards meeting the node's at-most restrictions, if they are not all met.
    pub(super) fn enforce_bounds(&mut self, id: NodeId) -> Result<bool, Halt> {
        if !self.state.graph[id].is_alive() {
            return Ok(false);
        }
        for index in 0..self.state.graph[id].at_mosts.len() {
            let (bound, fact) = self.state.graph[id].at_mosts[index];
            self.ticker.tick(1 + self.state.graph[id].edges.len() / 4)?;
            let counted = self.counted(id, bound);
            let is_exceeded = counted.iter().map(|it| it.weight).sum::<u64>() > bound.count;
            if let Some(stranger) = self.stranger(id, &counted) {
                self.name_stranger(stranger, &counted, (bound.count == 1).then_some(fact))?;
                if is_exceeded && bound.count > FEW {
                    self.replace_child(id, stranger.node, &counted)?;
                }
            } else if !is_exceeded {
                continue;
            } else {
                let step = self.lessen(id, (bound, fact), &counted);
                self.watch_bounds(id, bound.role, step)?;
            }
            return Ok(true);
        }
        Ok(false)
    }

    /// Takes one step towards meeting a bound that is exceeded.
    fn lessen(
        &mut self,
        id: NodeId,
        (bound, fact): (Restriction, FactId),
        counted: &[Counted],
    ) -> Result<(), Halt> {
        match self.count_neighbours(id, (bound, fact), counted)? {
            true => Ok(()),
            false => self.thin_out(counted, (bound.count, fact)),
        }
    }

    fn counted(&self, id: NodeId, bound: Restriction) -> Vec<Counted> {
        let graph = &self.state.graph;
        let edges = graph
            .edges(id)
            .filter(|it| self.program.roles.implies(it.role, bound.role));
        let counted = edges.filter_map(|edge| {
            let node = &graph[edge.to];
            // Seen from below, a node that stands for many is the one parent.
            let weight = if node.is_child_of(id) {
                node.state.weight
            } else {
                1
            };
            let facts = [edge.fact, node.fact(bound.filler)?];
            Some(Counted {
                node: edge.to,
                facts,
                weight,
            })
        });
        let mut counted: Vec<_> = counted.collect();
        counted.sort_by_key(|it| it.node);
        counted.dedup_by_key(|it| it.node);
        counted
    }

    /// ```text
    /// x : ≤1 r.C    x ─r→ y : C    x ─r→ z : C
    /// ────────────────────────────────────────
    ///                  y = z
    /// ```
    fn merge_sole_neighbour(&mut self, counted: &[Counted], bound: FactId) -> Result<(), Halt> {
        match counted {
            [first, second, ..] => {
                let premises = [&[bound], &first.facts[..], &second.facts[..]].concat();
                self.merge(first.node, second.node, &premises, AxiomId::DEFINITION)
            }
            _ => self.single_out(counted[0].node),
        }
    }

    /// A counted neighbour of a root that is neither a root nor its child. Unravelling would copy
    /// such a node without end, and every copy would count.
    fn stranger(&self, id: NodeId, counted: &[Counted]) -> Option<Counted> {
        let graph = &self.state.graph;
        let is_stranger =
            |it: &Counted| !graph[it.node].is_root() && !graph[it.node].is_child_of(id);
        graph[id]
            .is_root()
            .then(|| counted.iter().copied().find(is_stranger))?
    }

    /// Nominal introduction: the stranger is one of the counted roots, or else becomes a root.
    fn name_stranger(
        &mut self,
        stranger: Counted,
        counted: &[Counted],
        at_most_one: Option<FactId>,
    ) -> Result<(), Halt> {
        let graph = &self.state.graph;
        if let Some((bound, &root)) =
            at_most_one.zip(counted.iter().find(|it| graph[it.node].is_root()))
        {
            return self.merge_sole_neighbour(&[stranger, root], bound);
        }
        let stranger = stranger.node;
        if graph[stranger].state.weight > 1 {
            return self.single_out(stranger);
        }
        let mut differences =
            Differences::new(self.uses_arithmetic() && counted.len() as u64 > FEW);
        let may_be_it = |&it: &NodeId| {
            graph[it].is_root()
                && differences
                    .between(graph, self.program, [it, stranger])
                    .is_none()
        };
        if let Some(root) = counted.iter().map(|it| it.node).find(may_be_it) {
            return self.try_merge(stranger, root);
        }
        let graph = &mut self.state.graph;
        graph.change_state(stranger, |it| it.kind = Kind::Root);
        // Its parent is now a stranger to it, and no longer a witness for it.
        graph.change_state(stranger, |it| it.next_existential = 0);
        self.state.crowded.push(stranger);
        self.state.pending.push(stranger);
        Ok(())
    }

    /// Lets a stranger that has just become a root be one of the many that a child stands for.
    /// Strangers come one at a time, and comparing all the neighbours for each would take long.
    fn replace_child(
        &mut self,
        id: NodeId,
        stranger: NodeId,
        counted: &[Counted],
    ) -> Result<(), Halt> {
        let graph = &self.state.graph;
        let is_settled = self.state.next_fact == graph.facts.next_id();
        let mut children = counted
            .iter()
            .filter(|it| it.weight > 1 && graph[it.node].is_child_of(id));
        match children.find(|it| graph[it.node].difference(&graph[stranger]).is_none()) {
            Some(child) if is_settled && graph[stranger].is_root() => {
                self.try_merge(stranger, child.node)
            }
            _ => Ok(()),
        }
    }

    /// Finds more neighbours than the bound allows that differ from each other, or else tries a merge.
    pub(super) fn thin_out(
        &mut self,
        counted: &[Counted],
        bound: (u64, FactId),
    ) -> Result<(), Halt> {
        if bound.0 == 1 {
            return self.merge_sole_neighbour(counted, bound.1);
        }
        match self.compare(counted, bound)? {
            (first, Some(second)) => self.try_merge(first, second),
            (many, None) => self.single_out(many),
        }
    }

    /// Clashes if more than `allowed` of the neighbours differ from each other. Otherwise gives two
    /// that may be the same, or one that stands for many of which not all need be counted.
    pub(super) fn compare(
        &mut self,
        counted: &[Counted],
        (allowed, bound): (u64, FactId),
    ) -> Result<(NodeId, Option<NodeId>), Halt> {
        let mut differences = Differences::new(self.uses_arithmetic() && allowed > FEW);
        let nodes: Vec<_> = counted.iter().map(|it| (it.node, it.weight)).collect();
        let known = (&self.state.graph, self.program);
        let clique = differences.clique(known, &nodes, 0, &mut self.ticker)?;
        let (mut members, mut cited) = (Vec::<(Counted, bool)>::new(), Vec::new());
        for candidate in clique.members.iter().map(|&it| counted[it]) {
            let holds =
                |node, facts: &[FactId]| facts.iter().all(|&it| self.holds_throughout(node, it));
            let mut is_uniform = holds(candidate.node, &candidate.facts);
            for (member, is_member_uniform) in &mut members {
                let pair = [member.node, candidate.node];
                let difference = differences.between(&self.state.graph, self.program, pair);
                let difference = difference.expect("the members of a clique differ");
                is_uniform &= holds(candidate.node, &difference.facts);
                *is_member_uniform &= holds(member.node, &difference.facts);
                cited.push(difference);
            }
            members.push((candidate, is_uniform));
            let sure = members
                .iter()
                .map(|(it, is_uniform)| if *is_uniform { it.weight } else { 1 });
            if sure.sum::<u64>() > allowed {
                let mut grounds = Cut::default();
                grounds.premises.push(bound);
                grounds
                    .premises
                    .extend(members.iter().flat_map(|it| it.0.facts));
                cited.iter().for_each(|it| self.cite(it, &mut grounds));
                return Err(self.clash_on(grounds));
            }
        }
        let mixed = members
            .iter()
            .find(|(it, is_uniform)| it.weight > 1 && !is_uniform);
        Ok(match (clique.alike, mixed) {
            (Some((first, second)), _) => (counted[first].node, Some(counted[second].node)),
            (None, Some((many, _))) => (many.node, None),
            (None, None) => {
                unreachable!("all neighbours differ, so their weights exceed the bound")
            }
        })
    }
}
