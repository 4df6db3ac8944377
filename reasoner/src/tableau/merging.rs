//! Merges two nodes, and splits a proxy: a node that stands for several elements which are alike.

use super::counting::repeat_part;
use super::differences::Differences;
use super::existentials::Existential;
use super::facts::{Claim, Cut, FactId};
use super::graph::Graph;
use super::node::{Kind, Life};
use super::{Branch, Halt, NodeId};
use crate::ids::{AtomId, AxiomId};

impl Graph {
    /// Whether the fact holds of all the elements that the node stands for. It does unless it rests
    /// on a choice made since the node was, which may have been about one of them.
    pub(super) fn holds_throughout(&self, id: NodeId, fact: FactId) -> bool {
        self[id].state.weight == 1 || self.facts[fact].level <= self[id].born
    }

    /// Prunes the descendants of the nodes.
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

pub(super) fn merge(
    branch: &mut Branch,
    first: NodeId,
    second: NodeId,
    premises: &[FactId],
    source: AxiomId,
) -> Result<(), Halt> {
    if first == second {
        return Ok(());
    }
    let facts = &mut branch.graph.facts;
    let same = facts.derive(Claim::Same(first, second), premises, source);
    carry_out_merge(branch, first, second, same)
}

/// Chooses that the two nodes are the same.
pub(super) fn try_merge(branch: &mut Branch, first: NodeId, second: NodeId) -> Result<(), Halt> {
    let same = branch.decide(Claim::Same(first, second));
    carry_out_merge(branch, first, second, same)
}

/// The descendants of the merged node are pruned. The surviving node makes those that it needs.
fn carry_out_merge(
    branch: &mut Branch,
    first: NodeId,
    second: NodeId,
    same: FactId,
) -> Result<(), Halt> {
    check_individuals(branch, [first, second], same)?;
    let graph = &mut *branch.graph;
    if let Some([one, other]) = graph[first].difference(&graph[second]) {
        return Err(graph.clash(&[same, one, other], AxiomId::DEFINITION));
    }
    split_proxy(branch, first)?;
    split_proxy(branch, second)?;
    let graph = &mut *branch.graph;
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
    copy_facts(branch, gone, kept, same)
}

/// Clashes if a choice equates two individuals that differ whatever else is chosen. Merging them
/// might first clash with other choices, and the search would then retry those in vain.
fn check_individuals(branch: &mut Branch, pair: [NodeId; 2], same: FactId) -> Result<(), Halt> {
    let graph = &*branch.graph;
    let are_individuals = pair.iter().all(|&it| graph[it].individual.is_some());
    if are_individuals
        && graph.facts[same].is_chosen
        && branch.uses_arithmetic()
        && let Some(difference) =
            Differences::up_to(branch.horizon([])).between(graph, branch.program, pair)
    {
        let mut reasons = Cut::default();
        reasons.premises.push(same);
        difference.cite(branch.recorder, &mut reasons);
        return Err(branch.clash_on(reasons));
    }
    Ok(())
}

fn copy_facts(branch: &mut Branch, gone: NodeId, kept: NodeId, same: FactId) -> Result<(), Halt> {
    let graph = &mut *branch.graph;
    branch
        .ticker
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
pub(super) fn split_proxy(branch: &mut Branch, id: NodeId) -> Result<(), Halt> {
    let node = &branch.graph[id];
    if let (weight @ 2.., Some(parent), Some(origin @ (_, fact))) =
        (node.state.weight, node.parent, node.origin)
    {
        branch.graph.change_state(id, |it| it.weight = 1);
        match branch.graph.facts[fact].claim {
            Claim::Supposed => repeat_part(branch, parent, fact, weight - 1)?,
            _ => _ = Existential::at(parent, origin).add_successor(branch, weight - 1)?,
        }
    }
    Ok(())
}
