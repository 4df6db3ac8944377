//! For each non-simple role, a small automaton for the paths that imply it.
//!
//! A transition is labelled with a role, and follows every edge whose role implies that one.

use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::RoleBox;
use crate::guard::{deep, spend};
use crate::ids::{RoleId, sorted};

/// State 0 is the initial one, and is never final.
#[derive(Clone, Debug, Default)]
pub(crate) struct Automaton {
    pub(crate) states: Vec<PathState>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct PathState {
    pub(crate) is_final: bool,
    pub(crate) transitions: Vec<(RoleId, usize)>,
}

/// The automata built so far.
#[derive(Default)]
pub(crate) struct Automata(FxHashMap<RoleId, Arc<Automaton>>);

impl Automata {
    /// The automaton of `role`, built from those of its parts. Regularity ends that recursion.
    pub(crate) fn of(&mut self, roles: &RoleBox, role: RoleId) -> Arc<Automaton> {
        if let Some(known) = self.0.get(&role) {
            return known.clone();
        }
        let automaton = Arc::new(deep(|| self.build(roles, role)));
        self.0.insert(role, automaton.clone());
        automaton
    }

    fn build(&mut self, roles: &RoleBox, role: RoleId) -> Automaton {
        let mut nfa = EpsilonNfa::default();
        let (start, end) = (nfa.add_state(), nfa.add_state());
        nfa.states[end].is_final = true;
        nfa.states[start].transitions.push((role, end));
        spend(roles.subs(role).len());
        let is_own = |other: RoleId| roles.implies(other, role) && roles.implies(role, other);
        let equivalents = roles.subs(role).iter().filter(|&&it| is_own(it));
        for inclusion in equivalents.flat_map(|&it| &roles.roles[it].inclusions) {
            let (from, path, to) = match inclusion.chain[..] {
                [sub] if is_own(sub) || roles.is_simple(sub) => continue,
                [first, last] if is_own(first) && is_own(last) => (end, &[][..], start),
                [first, ref rest @ ..] if is_own(first) => (end, rest, end),
                [ref rest @ .., last] if is_own(last) => (start, rest, start),
                ref all => (start, all, end),
            };
            let last = path.iter().fold(from, |state, &step| {
                nfa.append(state, &self.of(roles, step))
            });
            nfa.jumps[last].push(to);
        }
        let plain = nfa.without_jumps().merged(roles);
        match plain.determinised(roles).map(|it| it.merged(roles)) {
            Some(deterministic) if deterministic.states.len() <= plain.states.len() => {
                deterministic
            }
            _ => plain,
        }
    }
}

/// An automaton that may also jump between states without following an edge.
#[derive(Default)]
struct EpsilonNfa {
    states: Vec<PathState>,
    jumps: Vec<Vec<usize>>,
}

impl EpsilonNfa {
    fn add_state(&mut self) -> usize {
        self.states.push(PathState::default());
        self.jumps.push(Vec::new());
        self.states.len() - 1
    }

    /// Adds a copy of `part` that starts at the state `from`, and returns the state where it ends.
    fn append(&mut self, from: usize, part: &Automaton) -> usize {
        let end = self.add_state();
        spend(8 * part.states.len());
        let offset = self.states.len();
        self.jumps[from].push(offset);
        for state in &part.states {
            let copy = self.add_state();
            let shifted = state.transitions.iter().map(|&(it, to)| (it, to + offset));
            self.states[copy].transitions.extend(shifted);
            if state.is_final {
                self.jumps[copy].push(end);
            }
        }
        end
    }

    fn without_jumps(&self) -> Automaton {
        let mut reached = IndexSet::<usize, FxBuildHasher>::from_iter([0]);
        let mut states = Vec::new();
        while let Some(&origin) = reached.get_index(states.len()) {
            let mut state = PathState::default();
            let mut closure = IndexSet::<usize, FxBuildHasher>::from_iter([origin]);
            let mut done = 0;
            while let Some(&member) = closure.get_index(done) {
                spend(4 + self.states[member].transitions.len());
                done += 1;
                closure.extend(&self.jumps[member]);
                state.is_final |= self.states[member].is_final;
                for &(role, to) in &self.states[member].transitions {
                    state.transitions.push((role, reached.insert_full(to).0));
                }
            }
            states.push(state);
        }
        Automaton { states }
    }
}

impl Automaton {
    /// The subset construction, given up where it grows far beyond the automaton that it is for.
    fn determinised(&self, roles: &RoleBox) -> Option<Self> {
        let mut subsets = IndexSet::<Vec<usize>, FxBuildHasher>::from_iter([vec![0]]);
        let mut states = Vec::new();
        while let Some(subset) = subsets.get_index(states.len()) {
            let members = subset.iter().map(|&it| &self.states[it]);
            spend(8 * subset.len());
            let is_final = members.clone().any(|it| it.is_final);
            let mut targets = BTreeMap::<RoleId, Vec<usize>>::new();
            for &(role, to) in members.flat_map(|it| &it.transitions) {
                targets.entry(role).or_default().push(to);
            }
            let transitions = targets.keys().map(|&role| {
                spend(roles.supers(role).len());
                let wider = roles.supers(role).iter().filter_map(|it| targets.get(it));
                let target = sorted(wider.flatten().copied());
                (role, subsets.insert_full(target).0)
            });
            let transitions = transitions.collect();
            states.push(PathState {
                is_final,
                transitions,
            });
            if subsets.len() > 8 * self.states.len() + 32 {
                return None;
            }
        }
        Some(Self { states })
    }

    /// Joins the states that behave alike, by refining a partition until it is stable.
    fn merged(&self, roles: &RoleBox) -> Self {
        let (mut block_of, mut count) = (vec![0; self.states.len()], 0);
        loop {
            let mut blocks = IndexSet::<(usize, PathState), FxBuildHasher>::default();
            let refined =
                self.states.iter().zip(&block_of).map(|(state, &block)| {
                    blocks.insert_full((block, state.over(&block_of, roles))).0
                });
            block_of = refined.collect();
            if blocks.len() == count {
                let states = blocks.into_iter().map(|(_, state)| state).collect();
                return Self { states };
            }
            count = blocks.len();
        }
    }
}

impl PathState {
    /// This state with each target replaced by its block, less the transitions that a wider role covers.
    fn over(&self, block_of: &[usize], roles: &RoleBox) -> Self {
        spend(8 + 4 * self.transitions.len());
        let all = self.transitions.iter();
        let all = sorted(all.map(|&(role, to)| (role, block_of[to])));
        let is_covered = |&(role, to): &(RoleId, usize)| {
            spend(roles.supers(role).len());
            roles.supers(role).iter().any(|&wider| {
                all.binary_search(&(wider, to)).is_ok()
                    && (wider < role || !roles.implies(wider, role))
            })
        };
        Self {
            is_final: self.is_final,
            transitions: all.iter().copied().filter(|it| !is_covered(it)).collect(),
        }
    }
}
