//! Works through a node's disjunctions: draws what is forced, and picks a disjunct to try.

use super::facts::FactId;
use super::graph::Premises;
use super::postponing::calls_for_successor;
use super::{Halt, NodeId, Search};
use crate::ids::{AtomId, AxiomId};
use crate::program::Meaning;

impl Search<'_> {
    /// ```text
    /// x : A₁ ⊔ … ⊔ Aₙ    x : ¬A₁ … x : ¬Aₙ₋₁
    /// ──────────────────────────────────────
    ///                x : Aₙ
    /// ```
    pub(super) fn propagate_unit(
        &mut self,
        id: NodeId,
        disjunction: AtomId,
        fact: FactId,
    ) -> Result<(), Halt> {
        let node = &self.state.graph[id];
        let (mut open, mut premises) = (None, Premises::from_slice(&[fact]));
        for &disjunct in self.disjuncts(disjunction) {
            match node.label.get(disjunct) {
                Some(entry) if !entry.holds => premises.push(entry.fact),
                None if open.is_none() => open = Some(disjunct),
                _ => return Ok(()),
            }
        }
        let last = open.unwrap_or(AtomId::BOTTOM);
        self.state
            .graph
            .add(id, last, &premises, AxiomId::DEFINITION)
    }

    pub(super) fn disjuncts(&self, disjunction: AtomId) -> &[AtomId] {
        match &self.program.meanings[disjunction] {
            Meaning::Or(disjuncts) => disjuncts,
            _ => &[],
        }
    }

    /// The node's disjunctions from the place `start` on that are not satisfied, each as its place and
    /// the disjuncts that are open.
    pub(super) fn open_disjunctions(
        &self,
        id: NodeId,
        start: u32,
    ) -> impl Iterator<Item = (u32, impl Iterator<Item = AtomId> + Clone)> {
        let node = &self.state.graph[id];
        let rest = (start..).zip(&node.disjunctions[start as usize..]);
        rest.filter_map(move |(place, it)| {
            let disjuncts = self.disjuncts(it.0).iter().copied();
            let is_open = !disjuncts.clone().any(|it| node.has(it));
            is_open.then(|| (place, disjuncts.filter(|&it| node.label.get(it).is_none())))
        })
    }

    /// A disjunct that the node has been recognised as, or else one that keeps the model small, or
    /// else the one that has failed the least.
    pub(super) fn best_disjunct(
        &self,
        id: NodeId,
        open: impl Iterator<Item = AtomId>,
    ) -> Option<AtomId> {
        let (program, node) = (self.program, &self.state.graph[id]);
        let experience = &self.state.experience;
        // A class in the label of a question's subject costs another search, and a successor does not.
        let is_subject = node.is_root() && node.individual.is_none();
        open.min_by_key(|&it| {
            let is_new = node.recognition(program, it).is_none();
            let grows = match program.meanings[it] {
                Meaning::AtLeast(_) => !is_subject,
                _ => calls_for_successor(program, node, it),
            };
            (
                is_new,
                grows && !experience.is_wary(),
                experience.risk(it),
                grows,
            )
        })
    }

    /// Chooses a disjunct of the node's first open disjunction that cannot wait, if it has one.
    pub(super) fn choose_disjunct(&mut self, id: NodeId) -> Result<bool, Halt> {
        let node = &self.state.graph[id];
        let (state, end) = (node.state, node.disjunctions.len() as u32);
        let mut has_postponed = state.next_disjunction < state.next_urgent;
        let mut first_open = has_postponed.then_some(state.next_disjunction);
        let urgent = self
            .open_disjunctions(id, state.next_urgent)
            .find(|(place, open)| {
                let waits = self.can_wait(id, open.clone());
                has_postponed |= waits;
                first_open.get_or_insert(*place);
                !waits
            });
        let choice = urgent.and_then(|(place, open)| Some((place, self.best_disjunct(id, open)?)));
        self.state.graph.change_state(id, |it| {
            it.next_disjunction = first_open.unwrap_or(end);
            it.next_urgent = choice.map_or(end, |it| it.0);
        });
        if has_postponed {
            self.state.postponed.push(id);
        }
        self.try_disjunct(id, choice)
    }

    /// Takes a step towards a `choice` of a disjunction's place and one of its disjuncts, if there is one.
    pub(super) fn try_disjunct(
        &mut self,
        id: NodeId,
        choice: Option<(u32, AtomId)>,
    ) -> Result<bool, Halt> {
        let Some((place, atom)) = choice else {
            return Ok(false);
        };
        let disjunction = self.state.graph[id].disjunctions[place as usize];
        let advice = self
            .state
            .seating
            .advice(&self.state.graph, id, disjunction.0);
        let atom = advice.unwrap_or(atom);
        if !(self.apply_nogoods(id, atom)? || self.count_listed(id, disjunction, atom)?) {
            self.state.experience.note_try(atom);
            self.decide_atom(id, atom, true)?;
        }
        Ok(true)
    }
}
