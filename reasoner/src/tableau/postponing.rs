//! Leaves the disjunctions that say something of the successors until those are finished.
//!
//! A definition by `only` or `not` gives every node a disjunction with a universal restriction. Chosen
//! blindly, that is a demand on the successors that nothing called for, which makes them need
//! successors in turn. Chosen last, it can be read off them: it is taken only where they meet it.

use super::facts::FactId;
use super::graph::Graph;
use super::node::{Cover, Kind, Node};
use super::{Halt, NodeId, Search};
use crate::ids::{AtomId, RoleId};
use crate::program::{Effect, Meaning, Program, Restriction};

/// How many clauses ahead a guess about an atom looks.
const LOOKAHEAD: usize = 3;
/// How many of an atom's clauses or disjuncts [`calls_for_successor`] looks at.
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

/// As [`is_met`], for the node or the one that covers it.
fn meets(program: &Program, graph: &Graph, id: NodeId, atom: AtomId) -> bool {
    is_met(
        program,
        &graph[graph[id].cover().unwrap_or(id)],
        atom,
        LOOKAHEAD,
    )
}

impl Search<'_> {
    /// Whether a choice among the `open` disjuncts at the node had better wait for its successors.
    pub(super) fn can_wait(&self, id: NodeId, open: impl Iterator<Item = AtomId> + Clone) -> bool {
        let (program, node) = (self.program, &self.state.graph[id]);
        let grows = |it| calls_for_successor(program, node, it);
        // The disjunct that calls for no successor may deny the other, which a successor can make true.
        let is_uneven = || open.clone().any(grows) && !open.clone().all(grows);
        self.shortcuts.is_some()
            && node.state.kind != Kind::Data
            && (offers_universal(program, open.clone()) || is_uneven())
            && open
                .clone()
                .filter(|&it| !is_excluded(program, node, it))
                .nth(1)
                .is_some()
    }

    /// Whether a choice at the node waits to see its successors over `role`. The tree of an earlier
    /// model would hide them.
    pub(super) fn awaits_successor(&self, id: NodeId, role: RoleId) -> bool {
        let start = self.state.graph[id].state.next_disjunction;
        let open = self.open_disjunctions(id, start).flat_map(|it| it.1);
        let mut offered = open.filter_map(|it| universals(self.program, it)).flatten();
        offered.any(|it| self.program.roles.implies(role, it.0))
    }

    /// Chooses in one of the disjunctions that have waited. A universal that the neighbours meet comes
    /// last, since any other choice may call for a successor that would have to meet it too.
    pub(super) fn choose_postponed(&mut self, id: NodeId) -> Result<bool, Halt> {
        let (program, node) = (self.program, &self.state.graph[id]);
        let (state, end) = (node.state, node.disjunctions.len() as u32);
        let start = state.next_disjunction.max(state.next_unmet);
        self.ticker.tick((end - start) as usize / 4)?;
        let unmet = self.open_disjunctions(id, start).find(|(_, open)| {
            offers_universal(program, open.clone())
                && !open.clone().any(|it| self.neighbours_meet(id, it))
        });
        let other = || {
            self.open_disjunctions(id, start)
                .find(|it| !offers_universal(program, it.1.clone()))
        };
        let (early, first) = (
            unmet.or_else(other),
            self.open_disjunctions(id, state.next_disjunction).next(),
        );
        let next_disjunction = first.as_ref().map_or(end, |it| it.0);
        let next_unmet = if early.is_some() { start } else { end };
        let choice = early.or(first).and_then(|(place, open)| {
            let others = open.clone().filter(|&it| universals(program, it).is_none());
            let met = open.clone().find(|&it| self.neighbours_meet(id, it));
            let atom = met
                .or_else(|| self.best_disjunct(id, others))
                .or_else(|| self.best_disjunct(id, open));
            Some((place, atom?))
        });
        self.state.graph.change_state(id, |it| {
            (it.next_disjunction, it.next_unmet) = (next_disjunction, next_unmet);
        });
        self.try_disjunct(id, choice)
    }

    /// Whether `atom` is a universal restriction that the node's neighbours meet.
    fn neighbours_meet(&self, id: NodeId, atom: AtomId) -> bool {
        let (program, graph) = (self.program, &self.state.graph);
        let is_met = |(role, filler)| {
            let mut edges = graph
                .edges(id)
                .filter(|it| program.roles.implies(it.role, role));
            edges.all(|edge| meets(program, graph, edge.to, filler))
        };
        universals(program, atom).is_some_and(|mut it| it.all(is_met))
    }

    /// Chooses that a child which has been worked on is the witness of a restriction, if it has as good
    /// as got the filler. The child that fails a universal is thus the witness of its opposite.
    pub(super) fn adopt_child(
        &mut self,
        id: NodeId,
        existential: Restriction,
        fact: FactId,
    ) -> Result<bool, Halt> {
        let (program, graph) = (self.program, &self.state.graph);
        let Restriction {
            count,
            role,
            filler,
        } = existential;
        if count > 1 || !graph.facts[fact].is_chosen {
            return Ok(false);
        }
        let fitting = graph.edges(id).find(|edge| {
            let child = &graph[edge.to];
            program.roles.implies(edge.role, role)
                && child.is_child_of(id)
                && child.state.weight == 1
                && child.state.cover != Cover::Wanted
                && child.label.get(filler).is_none()
                && meets(program, graph, edge.to, filler)
        });
        let Some(edge) = fitting else {
            return Ok(false);
        };
        self.decide_atom(edge.to, filler, true).map(|()| true)
    }
}
