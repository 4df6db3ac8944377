//! A copy of a finished graph, for making a counter-example of.

use std::sync::Arc;

use super::blocking::Status;
use super::facts::{Claim, FactId};
use super::node::Kind;
use super::{Subject, Tableau};
use crate::datatypes::ValueSet;
use crate::ids::{AtomId, Id, RoleId};
use crate::program::Program;

/// Nodes are named by their places. Those that were merged or pruned are there, but nothing leads
/// to them. Each atom and edge comes with whether it rests on neither a choice nor the denial.
pub(crate) struct Snapshot {
    pub(crate) nodes: Vec<SnapshotNode>,
    /// The nodes of the subjects that were asked about.
    pub(crate) subjects: Vec<usize>,
}

pub(crate) struct SnapshotNode {
    pub(crate) is_root: bool,
    /// None for a root.
    pub(crate) parent: Option<usize>,
    /// How many different elements it stands for.
    pub(crate) weight: u64,
    /// The node whose successors it has in place of its own.
    pub(crate) blocker: Option<usize>,
    /// Whether it has successors that are not in the graph.
    pub(crate) has_cached: bool,
    pub(crate) atoms: Vec<(AtomId, bool)>,
    pub(crate) edges: Vec<(RoleId, usize, bool)>,
    /// For a data node, the values that it can take.
    pub(crate) values: Option<Arc<ValueSet>>,
}

impl Tableau {
    /// The model that the last question had. `denial` is the assumption that makes its goal false.
    pub(crate) fn snapshot(
        &mut self,
        program: &Program,
        subjects: &[Subject],
        denial: AtomId,
    ) -> Snapshot {
        self.blocking.refresh(&mut self.graph, program);
        let (graph, assumed) = (&self.graph, self.trail.question.map(|it| it.assumed));
        let mut is_forced: Vec<bool> = Vec::new();
        for id in (0..self.size()).map(FactId::from_index) {
            let (fact, premises) = (graph.facts[id], graph.facts.premises(id));
            let is_denial = matches!(fact.claim, Claim::Has(_, it) if it == denial && it != AtomId::TOP)
                && assumed.is_some_and(|it| premises.contains(&it));
            let is_sure = !fact.is_chosen && premises.iter().all(|it| is_forced[it.index()]);
            is_forced.push(is_sure && !is_denial);
        }
        let anything = Arc::new(ValueSet::all());
        let nodes = graph.nodes_from(0).map(|id| {
            let node = &graph[id];
            let open = node.values.last().map_or(&anything, |it| &it.0);
            let edges = graph.edges(id);
            SnapshotNode {
                is_root: node.is_root() && node.is_alive(),
                parent: node.parent.filter(|_| !node.is_root()).map(Id::index),
                weight: node.state.weight,
                blocker: match self.blocking.status(id) {
                    Status::BlockedBy(it)
                        if !node.existentials.is_empty() && node.cover().is_none() =>
                    {
                        Some(it.index())
                    }
                    _ => None,
                },
                has_cached: node.state.has_cached || node.cover().is_some(),
                atoms: node
                    .atoms()
                    .map(|it| (it.0, is_forced[it.1.index()]))
                    .collect(),
                edges: edges
                    .map(|it| (it.role, it.to.index(), is_forced[it.fact.index()]))
                    .collect(),
                values: (node.state.kind == Kind::Data).then(|| open.clone()),
            }
        });
        let node_of = |subject: &Subject| match *subject {
            Some(individual) => graph.home(individual),
            None => Some(graph.survivor(self.trail.question?.subject?).0),
        };
        Snapshot {
            nodes: nodes.collect(),
            subjects: subjects.iter().filter_map(node_of).map(Id::index).collect(),
        }
    }
}
