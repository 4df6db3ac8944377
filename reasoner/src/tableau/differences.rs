//! Tells whether two nodes are known to be different things, and picks many that all are.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::facts::{Cut, FactId};
use super::graph::Graph;
use super::{Branch, NodeId, Recorder};
use crate::Stop;

use crate::ids::{AtomId, AxiomId};
use crate::program::{Effect, Program};

/// An atom of a node's label, and an atom that no element can have beside it.
#[derive(Clone, Copy)]
struct Exclusion {
    own: AtomId,
    fact: FactId,
    excluded: AtomId,
    source: AxiomId,
}

/// Why two nodes differ.
pub(super) struct Difference {
    pub(super) facts: SmallVec<[FactId; 4]>,
    exclusion: Option<Exclusion>,
}

impl Difference {
    /// Adds the difference to the reasons for a conclusion.
    pub(super) fn cite(&self, recorder: &mut Recorder, reasons: &mut Cut) {
        reasons.premises.extend(&self.facts);
        if let Some(exclusion) = self.exclusion {
            recorder.saw_atom(exclusion.own);
            recorder.saw_atom(exclusion.excluded);
            reasons.axioms.push(exclusion.source);
        }
    }
}

/// Valid while the labels of the nodes that it was asked about stay as they are.
pub(super) struct Differences {
    /// Whether labels, values and parents are compared, or only what the search has set apart.
    reads_labels: bool,
    /// Facts that rest on a later decision than this are passed over.
    horizon: u32,
    exclusions: FxHashMap<NodeId, Vec<Exclusion>>,
}

/// Nodes that all differ from each other, by their places among those that were offered.
#[derive(Default)]
pub(super) struct Clique {
    pub(super) members: Vec<usize>,
    /// A member, and the first node that was left out because it may be that member.
    pub(super) alike: Option<(usize, usize)>,
}

impl Differences {
    pub(super) fn new(reads_labels: bool) -> Self {
        Self {
            reads_labels,
            horizon: u32::MAX,
            exclusions: FxHashMap::default(),
        }
    }

    pub(super) fn up_to(horizon: u32) -> Self {
        Self {
            horizon,
            ..Self::new(true)
        }
    }

    pub(super) fn between(
        &mut self,
        graph: &Graph,
        program: &Program,
        pair: [NodeId; 2],
    ) -> Option<Difference> {
        let pair = [pair[0].min(pair[1]), pair[0].max(pair[1])];
        self.of_labels(graph, program, pair)
            .or_else(|| self.of_parents(graph, program, pair))
    }

    fn of_labels(
        &mut self,
        graph: &Graph,
        program: &Program,
        [first, second]: [NodeId; 2],
    ) -> Option<Difference> {
        let horizon = self.horizon;
        let seen = move |facts: SmallVec<[FactId; 4]>, exclusion| {
            let is_seen = facts.iter().all(|&it| graph.facts[it].level <= horizon);
            is_seen.then_some(Difference { facts, exclusion })
        };
        let (one, other) = (&graph[first], &graph[second]);
        if first == second {
            return None;
        }
        let apart = one
            .difference(other)
            .and_then(|it| seen(SmallVec::from_slice(&it), None));
        if apart.is_some() || !self.reads_labels {
            return apart;
        }
        if let Some((own, others)) = one.values.last().zip(other.values.last()) {
            let facts = one.values.iter().chain(&other.values).map(|it| it.1);
            let are_disjoint = own.0.intersection(&others.0).is_empty();
            return are_disjoint.then(|| seen(facts.collect(), None))?;
        }
        [(first, other), (second, one)]
            .into_iter()
            .find_map(|(id, other)| {
                let own = self
                    .exclusions
                    .entry(id)
                    .or_insert_with(|| exclusions(graph, program, id));
                own.iter()
                    .find_map(|&it| seen(smallvec![it.fact, other.fact(it.excluded)?], Some(it)))
            })
    }

    /// ```text
    /// y : ≤1 r    y ─r→ x    y′ ─r→ x′    x ≠ x′
    /// ──────────────────────────────────────────
    ///                   y ≠ y′
    /// ```
    fn of_parents(
        &mut self,
        graph: &Graph,
        program: &Program,
        pair: [NodeId; 2],
    ) -> Option<Difference> {
        let parents = [graph[pair[0]].parent?, graph[pair[1]].parent?];
        if !self.reads_labels || parents[0] == parents[1] {
            return None;
        }
        let is_seen = |fact: FactId| graph.facts[fact].level <= self.horizon;
        let bounds = graph[pair[0]].at_mosts.iter();
        let mut bounds = bounds.filter(|it| it.0.count == 1 && is_seen(it.1));
        let facts = bounds.find_map(|&(bound, fact)| {
            let [one, other] = [0, 1].map(|side| {
                let mut edges = graph.edges_between(pair[side], parents[side]);
                let edge = edges.find(|it| program.roles.implies(it.role, bound.role))?;
                Some([edge.fact, graph[parents[side]].fact(bound.filler)?])
            });
            Some([&[fact][..], &one?, &other?].concat())
                .filter(|it| it.iter().copied().all(is_seen))
        })?;
        let mut difference = self.of_labels(graph, program, parents)?;
        difference.facts.extend(facts);
        Some(difference)
    }

    /// Adds the differences between all of `nodes` to the reasons for a conclusion.
    pub(super) fn cite_clique(&mut self, branch: &mut Branch, nodes: &[NodeId], reasons: &mut Cut) {
        for (place, &node) in nodes.iter().enumerate() {
            reasons
                .premises
                .extend(branch.graph[node].fact(AtomId::TOP));
            for &earlier in &nodes[..place] {
                let difference = self.between(branch.graph, branch.program, [earlier, node]);
                let difference = difference.expect("the members of a clique differ");
                difference.cite(branch.recorder, reasons);
            }
        }
    }

    /// A large clique among nodes with the given weights, found greedily. It has as many of the
    /// first `preferred` as it can.
    pub(super) fn clique(
        &mut self,
        branch: &mut Branch,
        nodes: &[(NodeId, u64)],
        preferred: usize,
    ) -> Result<Clique, Stop> {
        let (graph, program, ticker) = (&*branch.graph, branch.program, &mut branch.ticker);
        let mut differs: Vec<Vec<bool>> = Vec::new();
        // Nodes that differ from many go first. A member that differs from none would exclude all
        // others.
        let mut rivals = vec![0; nodes.len()];
        for (place, &(node, weight)) in nodes.iter().enumerate() {
            ticker.tick(place / 4)?;
            let earlier = nodes[..place].iter();
            differs.push(
                earlier
                    .map(|it| self.between(graph, program, [it.0, node]).is_some())
                    .collect(),
            );
            for other in (0..place).filter(|&it| differs[place][it]) {
                rivals[other] += weight;
                rivals[place] += nodes[other].1;
            }
        }
        let mut order: Vec<_> = (0..nodes.len()).collect();
        let degree = |it: usize| rivals[it].max(nodes[it].1);
        order.sort_by_key(|&it| (it >= preferred, std::cmp::Reverse(degree(it))));
        let mut clique = Clique::default();
        for candidate in order {
            let members = clique.members.iter().copied();
            let alike = members.filter(|&it| !differs[it.max(candidate)][it.min(candidate)]);
            // A proxy is the best to merge with, since little is fixed about each of its elements.
            match alike.min_by_key(|&it| nodes[it].1 == 1) {
                Some(member) => _ = clique.alike.get_or_insert((member, candidate)),
                None => clique.members.push(candidate),
            }
        }
        Ok(clique)
    }
}

/// The atoms that the label excludes by clauses indexed under its own atoms. The caller tries both
/// nodes, and so finds the clauses that are indexed under the other premise.
fn exclusions(graph: &Graph, program: &Program, id: NodeId) -> Vec<Exclusion> {
    let of_atom = |(own, fact): (AtomId, FactId)| {
        let clauses = program.clauses[own].iter();
        clauses.filter_map(move |clause| match clause.effect {
            Effect::With { partner, head } if head == AtomId::BOTTOM => Some(Exclusion {
                own,
                fact,
                excluded: partner,
                source: clause.source,
            }),
            _ => None,
        })
    };
    graph[id].atoms().flat_map(of_atom).collect()
}
