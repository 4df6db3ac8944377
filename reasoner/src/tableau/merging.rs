//! Makes two nodes one, and one node that stands for many elements two.

use super::differences::Differences;
use super::facts::{Claim, Cut, FactId};
use super::graph::Graph;
use super::node::{Kind, Life};
use super::{Halt, NodeId, Search};
use crate::ids::{AtomId, AxiomId};

impl Graph {
    /// Ends the descendants of the nodes.
    pub(super) fn prune_below(&mut self, mut parents: Vec<NodeId>) {
        while let Some(parent) = parents.pop() {
            let children = self
                .edges(parent)
                .filter(|it| self[it.to].is_child_of(parent));
            let children: Vec<_> = children.map(|it| it.to).collect();
            for child in children {
                self.change_state(child, |it| it.life = Life::Pruned);
                parents.push(child);
            }
        }
    }
}

impl Search<'_> {
    pub(super) fn merge(
        &mut self,
        first: NodeId,
        second: NodeId,
        premises: &[FactId],
        source: AxiomId,
    ) -> Result<(), Halt> {
        if first == second {
            return Ok(());
        }
        let same = self
            .state
            .graph
            .facts
            .derive(Claim::Same(first, second), premises, source);
        self.carry_out_merge(first, second, same)
    }

    /// Chooses that the two nodes are the same.
    pub(super) fn try_merge(&mut self, first: NodeId, second: NodeId) -> Result<(), Halt> {
        let same = self.decide(Claim::Same(first, second));
        self.carry_out_merge(first, second, same)
    }

    /// The node that goes gives up its descendants: the other makes its own, where it needs them.
    fn carry_out_merge(&mut self, first: NodeId, second: NodeId, same: FactId) -> Result<(), Halt> {
        self.check_individuals([first, second], same)?;
        let graph = &mut self.state.graph;
        if let Some([one, other]) = graph[first].difference(&graph[second]) {
            return Err(graph.clash(&[same, one, other], AxiomId::DEFINITION));
        }
        self.single_out(first)?;
        self.single_out(second)?;
        let graph = &mut self.state.graph;
        // Older nodes stay, so an ancestor never goes into its descendant. Of two individuals, the
        // one with more edges stays, which is less to copy.
        let rank = |id: NodeId| {
            let node = &graph[id];
            let edges = node.individual.map(|_| node.edges.len());
            (
                node.is_root(),
                node.has(AtomId::NAMED) && edges.is_some(),
                edges,
                std::cmp::Reverse(id),
            )
        };
        let (gone, kept) = if rank(first) < rank(second) {
            (first, second)
        } else {
            (second, first)
        };
        graph.change_state(gone, |it| it.life = Life::Merged(kept, same));
        graph.prune_below(vec![gone]);
        self.copy_facts(gone, kept, same)
    }

    /// Clashes if a choice makes two individuals the same that differ whatever is chosen. The merge
    /// might first run into what has been chosen for them, and blame that.
    fn check_individuals(&mut self, pair: [NodeId; 2], same: FactId) -> Result<(), Halt> {
        let graph = &self.state.graph;
        let are_individuals = pair.iter().all(|&it| graph[it].individual.is_some());
        if are_individuals
            && graph.facts[same].is_chosen
            && self.uses_arithmetic()
            && let Some(difference) =
                Differences::up_to(self.horizon([])).between(graph, self.program, pair)
        {
            let mut grounds = Cut::default();
            grounds.premises.push(same);
            self.cite(&difference, &mut grounds);
            return Err(self.clash_on(grounds));
        }
        Ok(())
    }

    fn copy_facts(&mut self, gone: NodeId, kept: NodeId, same: FactId) -> Result<(), Halt> {
        let graph = &mut self.state.graph;
        self.ticker
            .tick(graph[gone].label.len() + graph[gone].edges.len())?;
        for index in 0..graph[gone].label.len() {
            let (atom, entry) = graph[gone].label.entries()[index];
            match entry.holds {
                true => graph.add(kept, atom, &[entry.fact, same], AxiomId::DEFINITION)?,
                false => graph.forbid(kept, atom, &[entry.fact, same])?,
            }
        }
        for index in 0..graph[gone].edges.len() {
            let edge = graph[gone].edges[index];
            let to = if edge.to == gone { kept } else { edge.to };
            if graph[to].is_alive() {
                graph.add_edge(kept, edge.role, to, &[edge.fact, same], AxiomId::DEFINITION);
            }
        }
        for index in 0..graph[gone].groups.len() {
            let (group, fact) = graph[gone].groups[index];
            graph.join_group(kept, group, &[fact, same]);
        }
        if graph[gone].state.kind == Kind::Data {
            for index in 0..graph[gone].values.len() {
                let fact = graph[gone].values[index].1;
                let copy = match graph.facts[fact].claim {
                    Claim::Is(_, value) => Claim::Is(kept, value),
                    Claim::IsNot(_, value) => Claim::IsNot(kept, value),
                    _ => continue,
                };
                graph.facts.derive(copy, &[fact, same], AxiomId::DEFINITION);
            }
        }
        Ok(())
    }

    /// Leaves the node standing for one element, and makes a new sibling for the others.
    pub(super) fn single_out(&mut self, id: NodeId) -> Result<(), Halt> {
        let node = &self.state.graph[id];
        if let (weight @ 2.., Some(parent), Some((existential, fact))) =
            (node.state.weight, node.parent, node.origin)
        {
            self.state.graph.change_state(id, |it| it.weight = 1);
            match self.state.graph.facts[fact].claim {
                Claim::Supposed => self.repeat_part(parent, fact, weight - 1)?,
                _ => _ = self.add_successor(parent, existential, fact, weight - 1)?,
            }
        }
        Ok(())
    }

    /// Whether the fact holds of all the elements that the node stands for. It does unless it rests
    /// on a choice made since the node was, which may have been about one of them.
    pub(super) fn holds_throughout(&self, id: NodeId, fact: FactId) -> bool {
        let graph = &self.state.graph;
        graph[id].state.weight == 1 || graph.facts[fact].level <= graph[id].born
    }
}
