//! Enforces at-most restrictions, by merging neighbours or by finding that too many differ.
//! Where the numbers are not small, it tries the [algebraic method](algebra) first.

mod algebra;
mod all_different;
mod decomposition;
mod failures;
mod lists;
mod plans;
mod scope;
mod strategy;

pub(super) use self::all_different::Assignment;
pub(super) use self::failures::Failures;
pub(super) use self::plans::{Note, repeat_part, withdraw_plan};
pub(super) use self::strategy::count_listed;
use super::differences::Differences;
use super::facts::{Cut, FactId};
use super::merging::{merge, split_proxy, try_merge};
use super::node::Kind;
use super::{Branch, Graph, Halt, NodeId, Search};
use crate::ids::AxiomId;
use crate::program::Restriction;

/// Up to this number, trying every merge costs less than arithmetic.
const FEW: u64 = 2;

/// A neighbour that an at-most restriction counts.
#[derive(Clone, Copy)]
struct Counted {
    node: NodeId,
    /// The edge, and the atom that is counted.
    facts: [FactId; 2],
    weight: u64,
}

/// Takes one step towards meeting the node's at-most restrictions, if they are not all met.
pub(super) fn enforce_bounds(search: &mut Search, id: NodeId) -> Result<bool, Halt> {
    let branch = &mut search.branch;
    if !branch.graph[id].is_alive() {
        return Ok(false);
    }
    for index in 0..branch.graph[id].at_mosts.len() {
        branch.ticker.tick(1 + branch.graph[id].edges.len() / 4)?;
        let at_most = AtMost::new(branch, id, branch.graph[id].at_mosts[index]);
        let bound = at_most.bound;
        let is_exceeded = at_most.counted.iter().map(|it| it.weight).sum::<u64>() > bound.count;
        if let Some(blockable) = at_most.blockable_predecessor(branch.graph) {
            at_most.introduce_nominal(branch, blockable)?;
            if is_exceeded && bound.count > FEW {
                at_most.replace_child(branch, blockable.node)?;
            }
        } else if !is_exceeded {
            continue;
        } else {
            let step = strategy::reduce(search, &at_most);
            strategy::watch_bounds(search, id, bound.role, step)?;
        }
        return Ok(true);
    }
    Ok(false)
}

/// An at-most restriction in the label of a node, with the neighbours that it counts.
struct AtMost {
    node: NodeId,
    bound: Restriction,
    fact: FactId,
    counted: Vec<Counted>,
}

impl AtMost {
    fn new(branch: &Branch, id: NodeId, (bound, fact): (Restriction, FactId)) -> Self {
        let graph = &*branch.graph;
        let edges = graph
            .edges(id)
            .filter(|it| branch.program.roles.implies(it.role, bound.role));
        let counted = edges.filter_map(|edge| {
            let node = &graph[edge.to];
            // Each child of a proxy has just one of its elements for a parent.
            let weight = match node.is_child_of(id) {
                true => node.state.weight,
                false => 1,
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
        Self {
            node: id,
            bound,
            fact,
            counted,
        }
    }

    /// ```text
    /// x : ≤1 r.C    x ─r→ y : C    x ─r→ z : C
    /// ────────────────────────────────────────
    ///                  y = z
    /// ```
    fn merge_sole_neighbour(&self, branch: &mut Branch, counted: &[Counted]) -> Result<(), Halt> {
        match counted {
            [first, second, ..] => {
                let premises = [&[self.fact], &first.facts[..], &second.facts[..]].concat();
                let (first, second) = (first.node, second.node);
                merge(branch, first, second, &premises, AxiomId::DEFINITION)
            }
            _ => split_proxy(branch, counted[0].node),
        }
    }

    /// A counted neighbour of a root that is neither a root nor its child. Unravelling would copy
    /// such a node without end, and every copy would count.
    fn blockable_predecessor(&self, graph: &Graph) -> Option<Counted> {
        let (id, counted) = (self.node, &self.counted);
        let is_blockable =
            |it: &Counted| !graph[it.node].is_root() && !graph[it.node].is_child_of(id);
        graph[id]
            .is_root()
            .then(|| counted.iter().copied().find(is_blockable))?
    }

    /// The nominal introduction rule: the blockable node is one of the counted roots, or else
    /// becomes a root itself.
    fn introduce_nominal(&self, branch: &mut Branch, blockable: Counted) -> Result<(), Halt> {
        let (graph, counted) = (&*branch.graph, &self.counted);
        if let (1, Some(&root)) = (
            self.bound.count,
            counted.iter().find(|it| graph[it.node].is_root()),
        ) {
            return self.merge_sole_neighbour(branch, &[blockable, root]);
        }
        let blockable = blockable.node;
        if graph[blockable].state.weight > 1 {
            return split_proxy(branch, blockable);
        }
        let mut differences =
            Differences::new(branch.uses_arithmetic() && counted.len() as u64 > FEW);
        let may_be_it = |&it: &NodeId| {
            graph[it].is_root()
                && differences
                    .between(graph, branch.program, [it, blockable])
                    .is_none()
        };
        if let Some(root) = counted.iter().map(|it| it.node).find(may_be_it) {
            return try_merge(branch, blockable, root);
        }
        let graph = &mut *branch.graph;
        graph.change_state(blockable, |it| it.kind = Kind::Root);
        // Its parent is now a blockable predecessor of a root, and so can no longer be its witness.
        graph.change_state(blockable, |it| it.next_existential = 0);
        branch.agendas.bounded.push(blockable);
        branch.agendas.pending.push(blockable);
        Ok(())
    }

    /// Tries to merge a new root with one of the elements that a proxy child stands for. New roots
    /// come one at a time, and comparing all the neighbours for each would take long.
    fn replace_child(&self, branch: &mut Branch, blockable: NodeId) -> Result<(), Halt> {
        let (graph, id, counted) = (&*branch.graph, self.node, &self.counted);
        let mut children = counted
            .iter()
            .filter(|it| it.weight > 1 && graph[it.node].is_child_of(id));
        match children.find(|it| graph[it.node].difference(&graph[blockable]).is_none()) {
            Some(child) if branch.is_propagated() && graph[blockable].is_root() => {
                try_merge(branch, blockable, child.node)
            }
            _ => Ok(()),
        }
    }

    /// Finds more neighbours than the bound allows that differ from each other, or else tries a merge.
    fn merge_some(&self, branch: &mut Branch, counted: &[Counted]) -> Result<(), Halt> {
        if self.bound.count == 1 {
            return self.merge_sole_neighbour(branch, counted);
        }
        match self.compare(branch, counted)? {
            (first, Some(second)) => try_merge(branch, first, second),
            (many, None) => split_proxy(branch, many),
        }
    }

    /// Clashes if too many of the neighbours differ from each other. Otherwise gives two
    /// that may be the same, or a proxy whose elements need not all be counted.
    fn compare(
        &self,
        branch: &mut Branch,
        counted: &[Counted],
    ) -> Result<(NodeId, Option<NodeId>), Halt> {
        let allowed = self.bound.count;
        let mut differences = Differences::new(branch.uses_arithmetic() && allowed > FEW);
        let nodes: Vec<_> = counted.iter().map(|it| (it.node, it.weight)).collect();

        let clique = differences.clique(branch, &nodes, 0)?;
        let (mut members, mut cited) = (Vec::<(Counted, bool)>::new(), Vec::new());
        for candidate in clique.members.iter().map(|&it| counted[it]) {
            let holds = |node, facts: &[FactId]| {
                facts
                    .iter()
                    .all(|&it| branch.graph.holds_throughout(node, it))
            };
            let mut is_uniform = holds(candidate.node, &candidate.facts);
            for (member, is_member_uniform) in &mut members {
                let pair = [member.node, candidate.node];
                let difference = differences.between(branch.graph, branch.program, pair);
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
                let mut reasons = Cut::default();
                reasons.premises.push(self.fact);
                reasons
                    .premises
                    .extend(members.iter().flat_map(|it| it.0.facts));
                cited
                    .iter()
                    .for_each(|it| it.cite(branch.recorder, &mut reasons));
                return Err(branch.clash_on(reasons));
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
