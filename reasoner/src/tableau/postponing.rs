//! Leaves the disjunctions that say something of the successors until those are finished.
//!
//! A definition by `only` or `not` gives every node a disjunction with a universal restriction. Chosen
//! blindly, that is a demand on the successors that nothing called for, which makes them need
//! successors in turn. Chosen last, it can be read off them: it is taken only where they meet it.

use super::disjunctions::{Choice, open_disjunctions};
use super::graph::Graph;
use super::node::{Kind, Node};
use super::{Branch, Halt, NodeId, Statistics};
use crate::ids::{AtomId, RoleId};
use crate::program::{Effect, Meaning, Program};

/// How many clauses ahead a guess about an atom looks.
const LOOKAHEAD: usize = 3;
/// How many of an atom's clauses or disjuncts a guess about its cost looks at.
const BREADTH: usize = 8;

/// The universal restrictions over object roles that `atom` stands for, if it stands for nothing else.
fn universals(program: &Program, atom: AtomId) -> Option<impl Iterator<Item = (RoleId, AtomId)>> {
    let universals = program.clauses[atom].iter().map(|it| match it.effect {
        Effect::All(role, filler) if !program.is_data(role) => Some((role, filler)),
        _ => None,
    });
    let is_universal = matches!(program.meanings[atom], Meaning::Helper)
        && !program.clauses[atom].is_empty()
        && universals.clone().all(|it| it.is_some());
    is_universal.then(|| universals.flatten())
}

fn offers_universal(program: &Program, mut open: impl Iterator<Item = AtomId>) -> bool {
    open.any(|it| universals(program, it).is_some())
}

/// Whether the node has an atom that `atom` is disjoint with.
fn is_excluded(program: &Program, node: &Node, atom: AtomId) -> bool {
    program.clauses_with(atom).any(|it| match it.effect {
        Effect::With { partner, head } => head == AtomId::BOTTOM && node.has(partner),
        _ => false,
    })
}

/// Whether `atom` would bring the node nothing new. This only guides choices, and may be wrong.
fn is_met(program: &Program, node: &Node, atom: AtomId, depth: usize) -> bool {
    let follows = |atom| depth > 0 && is_met(program, node, atom, depth - 1);
    node.has(atom)
        || node.recognition(program, atom).is_some()
        || match &program.meanings[atom] {
            Meaning::Or(disjuncts) => disjuncts.iter().any(|&it| follows(it)),
            Meaning::Helper if atom != AtomId::BOTTOM => {
                program.clauses_with(atom).all(|it| match it.effect {
                    Effect::Implies(head) => follows(head),
                    Effect::With { partner, head } => !node.has(partner) || follows(head),
                    Effect::All(..) | Effect::Link(..) => true,
                })
            }
            _ => false,
        }
}

/// Whether a few clauses lead from `atom` to an existential restriction that is new to the node.
pub(super) fn calls_for_successor(program: &Program, node: &Node, atom: AtomId) -> bool {
    leads_to_successor(program, node, atom, LOOKAHEAD)
}

fn leads_to_successor(program: &Program, node: &Node, atom: AtomId, depth: usize) -> bool {
    let leads = |atom| depth > 0 && leads_to_successor(program, node, atom, depth - 1);
    !node.has(atom)
        && match &program.meanings[atom] {
            Meaning::AtLeast(_) => node.recognition(program, atom).is_none(),
            Meaning::Or(disjuncts) => disjuncts.iter().take(BREADTH).all(|&it| leads(it)),
            _ => program
                .clauses_with(atom)
                .take(BREADTH)
                .any(|it| match it.effect {
                    Effect::Implies(head) => leads(head),
                    Effect::With { partner, head } => node.has(partner) && leads(head),
                    Effect::All(..) | Effect::Link(..) => false,
                }),
        }
}

/// Whether a few clauses lead from `atom` to a universal restriction that asks something new of an
/// individual next to the node. Like a successor, that brings more choices. It can also equate
/// individuals, and each question that tells them apart then has their whole model built again.
pub(super) fn constrains_individual(branch: &Branch, id: NodeId, atom: AtomId) -> bool {
    leads_to_individual(branch, id, atom, LOOKAHEAD)
}

fn leads_to_individual(branch: &Branch, id: NodeId, atom: AtomId, depth: usize) -> bool {
    let (program, graph) = (branch.program, &*branch.graph);
    let leads = |atom| depth > 0 && leads_to_individual(branch, id, atom, depth - 1);
    let mut clauses = program.clauses_with(atom).take(BREADTH);
    !graph[id].has(atom)
        && clauses.any(|it| match it.effect {
            Effect::Implies(head) => leads(head),
            Effect::With { partner, head } => graph[id].has(partner) && leads(head),
            Effect::All(role, filler) => graph.edges(id).any(|edge| {
                program.roles.implies(edge.role, role)
                    && graph[edge.to].individual.is_some()
                    && !meets(program, graph, edge.to, filler)
            }),
            Effect::Link(..) => false,
        })
}

/// As [`is_met`], for the node or the one that covers it.
pub(super) fn meets(program: &Program, graph: &Graph, id: NodeId, atom: AtomId) -> bool {
    let node = &graph[graph[id].cover().unwrap_or(id)];
    is_met(program, node, atom, LOOKAHEAD)
}

/// Whether a choice among the `open` disjuncts at the node had better wait for its successors.
pub(super) fn can_wait(
    branch: &Branch,
    id: NodeId,
    open: impl Iterator<Item = AtomId> + Clone,
) -> bool {
    let (program, node) = (branch.program, &branch.graph[id]);
    let grows = |it| calls_for_successor(program, node, it);
    let is_possible = |&it: &AtomId| !is_excluded(program, node, it);
    // If only some disjuncts call for a successor, the others may be negations of them, and a
    // successor that is made anyway can settle which holds.
    let is_uneven = || open.clone().any(grows) && !open.clone().all(grows);
    branch.shortcuts.is_some()
        && node.state.kind != Kind::Data
        && (offers_universal(program, open.clone()) || is_uneven())
        && open.clone().filter(is_possible).nth(1).is_some()
}

/// Whether a choice at the node waits to see its successors over `role`. A cached model
/// would hide them.
pub(super) fn awaits_successor(branch: &Branch, id: NodeId, role: RoleId) -> bool {
    let start = branch.graph[id].state.next_disjunction;
    let open = open_disjunctions(branch, id, start).flat_map(|it| it.1);
    let mut offered = open
        .filter_map(|it| universals(branch.program, it))
        .flatten();
    offered.any(|it| branch.program.roles.implies(role, it.0))
}

/// A choice in one of the postponed disjunctions. A universal that the neighbours meet comes
/// last, since any other choice may call for a successor that would have to meet it too.
pub(super) fn next_choice(
    branch: &mut Branch,
    statistics: &Statistics,
    id: NodeId,
) -> Result<Option<Choice>, Halt> {
    if !branch.graph[id].is_alive() {
        return Ok(None);
    }
    let (program, node) = (branch.program, &branch.graph[id]);
    let (state, end) = (node.state, node.disjunctions.len() as u32);
    let start = state.next_disjunction.max(state.next_unmet);
    branch.ticker.tick((end - start) as usize / 4)?;
    let unmet = open_disjunctions(branch, id, start).find(|(_, open)| {
        offers_universal(program, open.clone())
            && !open.clone().any(|it| neighbours_meet(branch, id, it))
    });
    let other =
        || open_disjunctions(branch, id, start).find(|it| !offers_universal(program, it.1.clone()));
    let (early, first) = (
        unmet.or_else(other),
        open_disjunctions(branch, id, state.next_disjunction).next(),
    );
    let next_disjunction = first.as_ref().map_or(end, |it| it.0);
    let next_unmet = if early.is_some() { start } else { end };
    let choice = early.or(first).and_then(|(place, open)| {
        let others = open.clone().filter(|&it| universals(program, it).is_none());
        let met = open.clone().find(|&it| neighbours_meet(branch, id, it));
        let atom = met
            .or_else(|| statistics.best_disjunct(branch, id, others))
            .or_else(|| statistics.best_disjunct(branch, id, open));
        Some((place, atom?))
    });
    branch.graph.change_state(id, |it| {
        (it.next_disjunction, it.next_unmet) = (next_disjunction, next_unmet);
    });
    Ok(choice)
}

/// Whether `atom` is a universal restriction that the node's neighbours meet.
fn neighbours_meet(branch: &Branch, id: NodeId, atom: AtomId) -> bool {
    let (program, graph) = (branch.program, &*branch.graph);
    let is_met = |(role, filler)| {
        let mut edges = graph
            .edges(id)
            .filter(|it| program.roles.implies(it.role, role));
        edges.all(|edge| meets(program, graph, edge.to, filler))
    };
    universals(program, atom).is_some_and(|mut it| it.all(is_met))
}
