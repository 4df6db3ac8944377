//! Deterministic automata over ranges of characters.
//!
//! Every state is reachable, and its moves cover the characters of XML once, in order.

use std::hash::Hash;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::CHARACTERS;
use crate::guard::spend;
use crate::ids::sorted;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::datatypes) struct StateId(usize);

impl StateId {
    pub(crate) const START: StateId = StateId(0);

    pub(crate) fn index(self) -> usize {
        self.0
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct DfaState {
    accepting: bool,
    moves: Vec<(RangeInclusive<u32>, StateId)>,
}

#[derive(Debug, PartialEq, Eq)]
pub(in crate::datatypes) struct Dfa {
    states: Vec<DfaState>,
    /// Whether each state leads to an accepting one.
    live: Vec<bool>,
    is_infinite: bool,
}

impl Dfa {
    fn new(states: Vec<DfaState>) -> Dfa {
        let mut sources = vec![Vec::new(); states.len()];
        for (source, state) in states.iter().enumerate() {
            spend(state.moves.len());
            state
                .moves
                .iter()
                .for_each(|(_, target)| sources[target.0].push(source));
        }
        let mut live: Vec<_> = states.iter().map(|state| state.accepting).collect();
        let mut pending: Vec<_> = (0..states.len()).filter(|&state| live[state]).collect();
        while let Some(state) = pending.pop() {
            pending.extend(
                sources[state]
                    .iter()
                    .filter(|&&s| !std::mem::replace(&mut live[s], true)),
            );
        }

        // Live states without a live move are removed in turn. Those that remain lead to a cycle.
        let live_moves = |state: &DfaState| state.moves.iter().filter(|(_, to)| live[to.0]).count();
        let mut left: Vec<_> = states.iter().map(live_moves).collect();
        pending.extend((0..states.len()).filter(|&state| live[state] && left[state] == 0));
        while let Some(state) = pending.pop() {
            for &source in &sources[state] {
                left[source] -= 1;
                pending.extend((left[source] == 0).then_some(source));
            }
        }
        Dfa {
            is_infinite: left[0] > 0,
            states,
            live,
        }
    }

    /// Builds the automaton whose states are the keys that `start` leads to, unless there are more
    /// than `most_states`. Characters with one `letter` lead to the same key, and the letter may
    /// change only at the characters in `breaks`.
    pub(crate) fn explore<K: Clone + Eq + Hash, L: Eq + Hash>(
        start: K,
        accepting: impl Fn(&K) -> bool,
        breaks: impl Fn(&K) -> Vec<u32>,
        letter: impl Fn(&K, u32) -> L,
        next: impl Fn(&K, &L) -> K,
        most_states: usize,
    ) -> Option<Dfa> {
        let mut ids = FxHashMap::from_iter([(start.clone(), StateId::START)]);
        let mut keys = vec![start];
        let mut states = Vec::new();
        while let Some(key) = keys.get(states.len()).cloned() {
            let mut breaks = breaks(&key);
            breaks.extend(
                CHARACTERS
                    .iter()
                    .flat_map(|range| [*range.start(), range.end() + 1]),
            );
            let breaks = sorted(breaks);
            spend(8 * breaks.len());
            let mut targets = FxHashMap::default();
            let mut moves: Vec<(RangeInclusive<u32>, StateId)> = Vec::new();
            for &[first, end] in breaks.array_windows() {
                if !CHARACTERS.iter().any(|range| range.contains(&first)) {
                    continue;
                }
                let target = *targets
                    .entry(letter(&key, first))
                    .or_insert_with_key(|letter| {
                        *ids.entry(next(&key, letter)).or_insert_with_key(|key| {
                            keys.push(key.clone());
                            StateId(keys.len() - 1)
                        })
                    });
                let joined = moves.pop_if(|(last, to)| *to == target && last.end() + 1 == first);
                moves.push((
                    joined.map_or(first, |(last, _)| *last.start())..=end - 1,
                    target,
                ));
            }
            states.push(DfaState {
                accepting: accepting(&key),
                moves,
            });
            if keys.len() > most_states {
                return None;
            }
        }
        Some(Dfa::new(states))
    }

    pub(crate) fn constant(accepting: bool) -> Dfa {
        let moves = CHARACTERS
            .map(|characters| (characters, StateId::START))
            .into();
        Dfa::new(vec![DfaState { accepting, moves }])
    }

    /// Gives true if it accepts every word, false if it accepts none, and otherwise `None`.
    pub(crate) fn as_constant(&self) -> Option<bool> {
        let first = self.states[0].accepting;
        self.states
            .iter()
            .all(|state| state.accepting == first)
            .then_some(first)
    }

    pub(crate) fn complement(&self) -> Dfa {
        let mut states = self.states.clone();
        states.iter_mut().for_each(|state| state.accepting ^= true);
        Dfa::new(states)
    }

    /// Accepts what both accept.
    pub(crate) fn product(&self, other: &Dfa) -> Dfa {
        let accepting = |pair: &Option<_>| {
            pair.is_some_and(|(a, b)| self.is_accepting(a) && other.is_accepting(b))
        };
        let breaks = |pair: &Option<(StateId, StateId)>| {
            let states = pair
                .iter()
                .flat_map(|(a, b)| [&self.states[a.0], &other.states[b.0]]);
            states
                .flat_map(|state| &state.moves)
                .map(|(range, _)| *range.start())
                .collect()
        };
        let next =
            |pair: &Option<_>, c| pair.and_then(|(a, b)| self.next(a, c).zip(other.next(b, c)));
        Dfa::explore(
            Some((StateId::START, StateId::START)),
            accepting,
            breaks,
            next,
            |_, &pair| pair,
            usize::MAX,
        )
        .expect("there is no limit on the states")
    }

    /// The state after reading `character`, or `None` if no word can be accepted from there.
    fn next(&self, state: StateId, character: u32) -> Option<StateId> {
        let moves = &self.states[state.0].moves;
        let (_, target) =
            moves.get(moves.partition_point(|(range, _)| *range.end() < character))?;
        self.live[target.0].then_some(*target)
    }

    pub(crate) fn accepts(&self, text: &str) -> bool {
        let end = text
            .chars()
            .try_fold(StateId::START, |state, c| self.next(state, c.into()));
        end.is_some_and(|state| self.is_accepting(state))
    }

    pub(crate) fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId)
    }

    pub(crate) fn is_accepting(&self, state: StateId) -> bool {
        self.states[state.0].accepting
    }

    pub(crate) fn is_infinite(&self) -> bool {
        self.is_infinite
    }

    /// The moves after which a word can still be accepted.
    pub(crate) fn live_moves(
        &self,
        state: StateId,
    ) -> impl Iterator<Item = (RangeInclusive<u32>, StateId)> {
        spend(4 + self.states[state.0].moves.len());
        self.states[state.0]
            .moves
            .iter()
            .filter(|(_, target)| self.live[target.0])
            .cloned()
    }
}
