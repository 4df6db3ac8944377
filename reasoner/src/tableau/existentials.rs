//! Satisfies existential restrictions: by a neighbour, by a [cached model](super::reuse), or by a
//! new successor.

use super::facts::FactId;
use super::node::{Cover, Kind};
use super::postponing::{awaits_successor, meets};
use super::propagation::propagate;
use super::reuse::{self, Demand};
use super::{Blocking, Branch, Halt, NodeId, Nogoods, Reuse, Rules, SearchId};
use crate::ids::AxiomId;
use crate::program::Restriction;

/// Works through the node's existential restrictions. Says whether it changed the graph.
pub(super) fn expand(
    branch: &mut Branch,
    id: NodeId,
    reuse: &mut Reuse,
    nogoods: &Nogoods,
    blocking: &mut Blocking,
    rules: &mut Rules,
) -> Result<bool, Halt> {
    let unsatisfied = next_unsatisfied(branch, id)?;
    if !branch.is_propagated() {
        return Ok(true);
    }
    let Some((existential, demand)) = unsatisfied else {
        return Ok(false);
    };
    if existential.adopt_neighbour(branch)? || existential.adopt_child(branch)? {
        return Ok(true);
    }
    // A data value that takes a choice goes in the graph, where it can be read.
    if let (Some(context), role) = (demand.context, existential.restriction.role)
        && !branch.program.is_data(role)
        && let tree = demand.consult_forest(branch, role)?
        && reuse::is_allowed(branch, existential)
        && !awaits_successor(branch, id, role)
        && reuse.satisfy(branch, existential, context, tree.as_ref())?
    {
        return Ok(true);
    }
    nogoods.check(branch, id)?;
    if blocking.is_blocked(branch.graph, branch.program, id) {
        // The blocker may belong to the model of the individuals.
        if branch.program.has_nominals {
            branch.recorder.used(SearchId::SHARED);
        }
        branch.agendas.suspended.push(id);
        return Ok(false);
    } else if !existential.extend_sole_neighbour(branch)? {
        let child = existential.add_successor(branch, existential.restriction.count)?;
        propagate(branch, rules)?;
        if branch.graph[child].is_alive() {
            reuse::copy_label(branch, child, &demand.key, &demand.premises)?;
            branch.graph[child].context = demand.context;
        }
    }
    Ok(true)
}

/// Passes over the restrictions that a neighbour or a complete context satisfies.
fn next_unsatisfied(
    branch: &mut Branch,
    id: NodeId,
) -> Result<Option<(Existential, Demand)>, Halt> {
    let (mut state, mut unsatisfied) = (branch.graph[id].state, None);
    while let node = &branch.graph[id]
        && let Some(&next) = node.existentials.get(state.next_existential as usize)
    {
        let existential = Existential::at(id, next);
        branch.ticker.tick(1 + node.edges.len() / 16)?;
        if !existential.is_witnessed(branch) {
            let universals = branch.shortcuts.map_or(&[][..], |_| &node.universals);
            let mut demand = Demand::new(branch.program, next, universals);
            if !demand.consult_saturation(branch, existential)? {
                unsatisfied = Some((existential, demand));
                break;
            }
            state.has_cached = true;
        }
        state.next_existential += 1;
    }
    branch.graph.change_state(id, |it| *it = state);
    Ok(unsatisfied)
}

/// An existential restriction in the label of a node.
#[derive(Clone, Copy)]
pub(super) struct Existential {
    pub(super) node: NodeId,
    pub(super) restriction: Restriction,
    pub(super) fact: FactId,
}

impl Existential {
    pub(super) fn at(node: NodeId, (restriction, fact): (Restriction, FactId)) -> Self {
        Self {
            node,
            restriction,
            fact,
        }
    }

    /// The neighbours that satisfy the restriction, or the part of it that falls to them.
    pub(super) fn witnesses(self, branch: &Branch) -> impl Iterator<Item = NodeId> {
        let (graph, roles, wanted) = (&*branch.graph, &branch.program.roles, self.restriction);
        let edges = graph[self.node].edges.iter();
        let edges = edges.filter(move |it| roles.implies(it.role, wanted.role));
        edges.map(|it| it.to).filter(move |&to| {
            graph[to].is_alive()
                && match wanted.count {
                    1 => graph[to].has(wanted.filler) && graph.is_dependable(self.node, to),
                    _ => graph[to].groups.iter().any(|it| it.0 == self.fact),
                }
        })
    }

    pub(super) fn is_witnessed(self, branch: &Branch) -> bool {
        self.witnesses(branch).next().is_some()
    }

    /// Makes a neighbour the witness if it has been recognised as an instance of the filler.
    /// Otherwise each node that is recognised as an instance of a defined class would get the
    /// successors in that definition a second time.
    fn adopt_neighbour(self, branch: &mut Branch) -> Result<bool, Halt> {
        let (program, graph, wanted) = (branch.program, &mut *branch.graph, self.restriction);
        let (1, Some(&detector)) = (wanted.count, program.detectors.get(&wanted.filler)) else {
            return Ok(false);
        };
        let recognised = graph.edges(self.node).find_map(|edge| {
            let is_fit = program.roles.implies(edge.role, wanted.role)
                && graph.is_dependable(self.node, edge.to);
            Some((edge.to, is_fit.then(|| graph[edge.to].fact(detector))??))
        });
        let Some((neighbour, fact)) = recognised else {
            return Ok(false);
        };
        graph.add(neighbour, wanted.filler, &[fact], AxiomId::DEFINITION)?;
        Ok(true)
    }

    /// Chooses that an expanded child is the witness, if the filler would add nothing new to it.
    /// Thus a child that violates `∀r.C` becomes the witness of the other disjunct, `∃r.¬C`.
    fn adopt_child(self, branch: &mut Branch) -> Result<bool, Halt> {
        let (program, graph, wanted) = (branch.program, &*branch.graph, self.restriction);
        if wanted.count > 1 || !graph.facts[self.fact].is_chosen {
            return Ok(false);
        }
        let fitting = graph.edges(self.node).find(|edge| {
            let child = &graph[edge.to];
            program.roles.implies(edge.role, wanted.role)
                && child.is_child_of(self.node)
                && child.state.weight == 1
                && child.state.cover != Cover::Wanted
                && child.label.get(wanted.filler).is_none()
                && meets(program, graph, edge.to, wanted.filler)
        });
        let Some(edge) = fitting else {
            return Ok(false);
        };
        branch.decide_atom(edge.to, wanted.filler, true)?;
        Ok(true)
    }

    /// ```text
    /// x : ∃r.C    x : ≤1 f    x ─s→ y    r, s ⊑ f
    /// ───────────────────────────────────────────
    ///                x ─r→ y : C
    /// ```
    fn extend_sole_neighbour(self, branch: &mut Branch) -> Result<bool, Halt> {
        let (roles, graph) = (&branch.program.roles, &mut *branch.graph);
        let (id, wanted) = (self.node, self.restriction);
        let sole = graph[id].at_mosts.iter().find_map(|&(bound, bound_fact)| {
            let applies = wanted.count == 1
                && bound.is_functional()
                && roles.implies(wanted.role, bound.role);
            let mut edges = applies.then(|| graph.edges(id))?;
            let edge = edges
                .find(|it| roles.implies(it.role, bound.role) && graph.is_dependable(id, it.to))?;
            Some((edge.to, [self.fact, bound_fact, edge.fact]))
        });
        let Some((to, premises)) = sole else {
            return Ok(false);
        };
        graph.add_edge(id, wanted.role, to, &premises, AxiomId::DEFINITION);
        graph.add(to, wanted.filler, &premises, AxiomId::DEFINITION)?;
        Ok(true)
    }

    /// ```text
    ///          x : ≥n r.C
    /// ───────────────────────────────────────
    /// x ─r→ y : C, and y stands for n elements
    /// ```
    pub(super) fn add_successor(self, branch: &mut Branch, weight: u64) -> Result<NodeId, Halt> {
        let (graph, wanted, fact) = (&mut *branch.graph, self.restriction, self.fact);
        let kind = match branch.program.is_data(wanted.role) {
            true => Kind::Data,
            false => Kind::Tree,
        };
        let child = graph.add_node(kind, Some(self.node), &[fact])?;
        graph[child].state.weight = weight;
        graph[child].origin = Some((wanted, fact));
        graph[child].born = branch.trail.level() as u32;
        graph.add_edge(self.node, wanted.role, child, &[fact], AxiomId::DEFINITION);
        if wanted.count > 1 {
            graph.join_group(child, fact, &[fact]);
        }
        graph.add(child, wanted.filler, &[fact], AxiomId::DEFINITION)?;
        Ok(child)
    }
}
