//! Picks the next disjunction to choose in, and the disjunct to try first.

use super::node::{hash_of, mix};
use super::postponing::{calls_for_successor, can_wait, constrains_individual};
use super::{Branch, NodeId};
use crate::ids::{AtomId, IdVec};
use crate::program::Meaning;

/// The place of a disjunction among those of its node, and one of its disjuncts.
pub(super) type Choice = (u32, AtomId);

/// The node's disjunctions from the place `start` on that are not satisfied, each as its place and
/// the disjuncts that are open.
pub(super) fn open_disjunctions<'a>(
    branch: &'a Branch,
    id: NodeId,
    start: u32,
) -> impl Iterator<Item = (u32, impl Iterator<Item = AtomId> + Clone + use<'a>)> + use<'a> {
    let (program, node) = (branch.program, &branch.graph[id]);
    let rest = (start..).zip(&node.disjunctions[start as usize..]);
    rest.filter_map(move |(place, it)| {
        let disjuncts = program.disjuncts(it.0).iter().copied();
        let is_open = !disjuncts.clone().any(|it| node.has(it));
        is_open.then(|| (place, disjuncts.filter(|&it| node.label.get(it).is_none())))
    })
}

/// How often each disjunct has been tried, and how often it has failed.
#[derive(Clone, Default)]
pub(super) struct Statistics(IdVec<AtomId, (u32, u32)>);

impl Statistics {
    pub(super) fn note_try(&mut self, atom: AtomId) {
        let tries = &mut self.0.slot(atom).0;
        *tries = tries.saturating_add(1);
    }

    pub(super) fn note_failure(&mut self, atom: AtomId) {
        let failures = &mut self.0.slot(atom).1;
        *failures = failures.saturating_add(1);
    }

    /// The disjunct's rate of failure. It is coarse, so that the compiled order of the disjuncts
    /// stands until there is evidence against it. Every second restart adds noise.
    fn risk(&self, atom: AtomId, restarts: u64) -> u64 {
        let (tries, failures) = self.0.get(atom).copied().unwrap_or_default();
        let risk = 3 * u64::from(failures) / (u64::from(tries) + 4);
        match restarts == 0 || restarts % 2 == 1 {
            true => risk,
            false => risk + (mix(hash_of(atom) ^ restarts) >> 62),
        }
    }

    /// A disjunct that the node has been recognised as, or else one that keeps the model small, or
    /// else the one that has failed the least.
    pub(super) fn best_disjunct(
        &self,
        branch: &Branch,
        id: NodeId,
        open: impl Iterator<Item = AtomId>,
    ) -> Option<AtomId> {
        let (program, node) = (branch.program, &branch.graph[id]);
        let restarts = branch.trail.restarts;
        // A class in the label of a question's subject costs another search, and a successor does not.
        let is_subject = node.is_root() && node.individual.is_none();
        open.min_by_key(|&it| {
            let is_new = node.recognition(program, it).is_none();
            let grows = match program.meanings[it] {
                Meaning::AtLeast(_) => !is_subject,
                _ => {
                    calls_for_successor(program, node, it)
                        || node.individual.is_some() && constrains_individual(branch, id, it)
                }
            };
            // After the other restarts, failures count for more than the size of the model.
            let is_avoided = grows && restarts.is_multiple_of(2);
            (is_new, is_avoided, self.risk(it, restarts), grows)
        })
    }

    /// A choice in the node's first open disjunction that cannot be postponed, if it has one.
    pub(super) fn next_choice(&self, branch: &mut Branch, id: NodeId) -> Option<Choice> {
        let node = &branch.graph[id];
        let (state, end) = (node.state, node.disjunctions.len() as u32);
        let mut has_postponed = state.next_disjunction < state.next_urgent;
        let mut first_open = has_postponed.then_some(state.next_disjunction);
        let urgent = open_disjunctions(branch, id, state.next_urgent).find(|(place, open)| {
            let waits = can_wait(branch, id, open.clone());
            has_postponed |= waits;
            first_open.get_or_insert(*place);
            !waits
        });
        let choice =
            urgent.and_then(|(place, open)| Some((place, self.best_disjunct(branch, id, open)?)));
        branch.graph.change_state(id, |it| {
            it.next_disjunction = first_open.unwrap_or(end);
            it.next_urgent = choice.map_or(end, |it| it.0);
        });
        if has_postponed {
            branch.agendas.postponed.push(id);
        }
        choice
    }
}
