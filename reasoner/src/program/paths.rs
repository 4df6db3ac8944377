//! Universal restrictions over non-simple roles, as clauses between the states of an automaton.
//!
//! ```text
//! x : q    q ─s→ q'    x ─s→ y         x : q    q is final
//! ────────────────────────────         ───────────────────
//!            y : q'                        x : filler
//! ```

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Effect;
use super::absorb::Compiler;
use crate::guard::spend;
use crate::ids::{AtomId, AxiomId, IndividualId, RoleId};
use crate::logic::Concept;
use crate::roles::{Automata, Automaton};

type FirstSteps = Vec<(RoleId, AtomId)>;

#[derive(Default)]
pub(super) struct Paths {
    automata: Automata,
    first_steps: FxHashMap<(RoleId, AtomId), FirstSteps>,
    has_hub: bool,
}

/// Whether the atom that the paths end in has other uses.
#[derive(Clone, Copy, PartialEq, Eq)]
enum PathEnd {
    Shared,
    /// It says no more than that such a path ends here, so it can serve as the final state.
    Own,
}

impl Compiler {
    /// Where `body` holds, everything that `role` leads to has `filler`.
    pub(super) fn universal(
        &mut self,
        body: AtomId,
        role: RoleId,
        filler: AtomId,
        source: AxiomId,
    ) {
        if self.program.roles.is_simple(role) {
            return self.add(body, Effect::All(role, filler), source);
        }
        let steps = match self.paths.first_steps.get(&(role, filler)) {
            Some(known) => known.clone(),
            None => {
                let steps = self.states(role, filler, PathEnd::Shared);
                self.paths.first_steps.insert((role, filler), steps.clone());
                steps
            }
        };
        spend(steps.len());
        for (step, state) in steps {
            self.add(body, Effect::All(step, state), source);
        }
    }

    /// Derives `atom` wherever `role` leads to `filler`.
    pub(super) fn detect_path(&mut self, role: RoleId, filler: AtomId, atom: AtomId) {
        let back = role.inverse();
        if self.program.roles.is_simple(role) {
            return self.add(filler, Effect::All(back, atom), AxiomId::DEFINITION);
        }
        for (step, state) in self.states(back, atom, PathEnd::Own) {
            self.add(filler, Effect::All(step, state), AxiomId::DEFINITION);
        }
    }

    /// Derives `atom` wherever `role` leads anywhere.
    pub(super) fn detect_any_path(&mut self, role: RoleId, atom: AtomId) {
        let automaton = self.automaton(role);
        let mut first_steps = automaton.states[0].transitions.iter();
        if first_steps.all(|&(step, _)| self.program.roles.implies(step, role)) {
            return self.program.add_domain(role, atom);
        }
        for (step, state) in self.states(role.inverse(), atom, PathEnd::Own) {
            self.program.add_domain(step.inverse(), state);
        }
    }

    /// Makes atoms for the states on the way to `filler`. Returns the initial state's transitions.
    fn states(&mut self, role: RoleId, filler: AtomId, end: PathEnd) -> FirstSteps {
        let automaton = self.automaton(role);
        spend(8 * automaton.states.len());
        let finals = automaton.states.iter().filter(|it| it.is_final).count();
        let mut transitions = automaton.states.iter().flat_map(|it| &it.transitions);
        let returns_to_start = transitions.any(|&(_, to)| to == 0);
        let mut atoms = Vec::with_capacity(automaton.states.len());
        for (index, state) in automaton.states.iter().enumerate() {
            let is_filler = state.transitions.is_empty() || end == PathEnd::Own && finals == 1;
            atoms.push(match index {
                0 if !returns_to_start => AtomId::BOTTOM,
                _ if state.is_final && is_filler => filler,
                _ => self.helper(),
            });
        }
        let states = automaton.states.iter().zip(&atoms);
        for (state, &atom) in states.skip(usize::from(!returns_to_start)) {
            if state.is_final && atom != filler {
                self.add(atom, Effect::Implies(filler), AxiomId::DEFINITION);
            }
            for &(step, to) in &state.transitions {
                self.add(atom, Effect::All(step, atoms[to]), AxiomId::DEFINITION);
            }
        }
        let first = automaton.states[0].transitions.iter();
        first.map(|&(step, to)| (step, atoms[to])).collect()
    }

    fn automaton(&mut self, role: RoleId) -> Arc<Automaton> {
        let automaton = self.paths.automata.of(&self.program.roles, role);
        let roles = &self.program.roles;
        let is_universal =
            |it| roles.implies(RoleId::TOP, it) || roles.implies(RoleId::TOP.inverse(), it);
        let mut transitions = automaton.states.iter().flat_map(|it| &it.transitions);
        if !self.paths.has_hub && transitions.any(|&(step, _)| is_universal(step)) {
            self.paths.has_hub = true;
            let spoke = self.concepts().has_value(RoleId::HUB, IndividualId::HUB);
            self.subsume(Concept::TOP, spoke, AxiomId::DEFINITION);
        }
        automaton
    }
}
