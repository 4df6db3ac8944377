//! Regular languages: their Boolean operations, and counting and listing their words by length.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::{Arc, LazyLock};

use super::automaton::{Dfa, StateId};
use super::pattern;
use crate::datatypes::set::{Algebra, total};
use crate::guard;

/// A regular language. The empty and the universal language are never held as automata.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::datatypes) enum Language {
    Constant(bool),
    Accepted(Arc<Dfa>),
}

impl From<Dfa> for Language {
    fn from(automaton: Dfa) -> Self {
        match automaton.as_constant() {
            Some(inside) => Language::Constant(inside),
            None => Language::Accepted(Arc::new(automaton)),
        }
    }
}

/// How many words of one length lead to each live state.
type Arrivals = BTreeMap<StateId, u64>;

impl Language {
    /// The strings that a pattern of XML Schema matches as a whole.
    pub(crate) fn of_pattern(text: &str) -> Result<Language, String> {
        let automaton = pattern::compile(text)
            .map_err(|cause| format!("the pattern \"{text}\" cannot be used: {cause}"))?;
        Ok(automaton.into())
    }

    pub(crate) fn contains(&self, text: &str) -> bool {
        match self {
            Language::Constant(inside) => *inside,
            Language::Accepted(automaton) => automaton.accepts(text),
        }
    }

    fn automaton(&self) -> Arc<Dfa> {
        static CONSTANTS: LazyLock<[Arc<Dfa>; 2]> = LazyLock::new(|| {
            guard::under(None, || [false, true].map(|it| Arc::new(Dfa::constant(it))))
        });
        match self {
            Language::Constant(inside) => CONSTANTS[usize::from(*inside)].clone(),
            Language::Accepted(automaton) => automaton.clone(),
        }
    }

    /// Counts the words of these `lengths`, up to `limit`. An end of `u64::MAX` means any length.
    pub(crate) fn count_up_to(&self, lengths: RangeInclusive<u64>, limit: u64) -> u64 {
        let automaton = self.automaton();
        if *lengths.end() == u64::MAX && automaton.is_infinite() {
            return limit;
        }
        let step = |arrivals: &Arrivals| {
            let mut next = Arrivals::new();
            for (&state, &words) in arrivals {
                for (characters, target) in automaton.live_moves(state) {
                    let width = u64::from(characters.end() - characters.start()) + 1;
                    let sum = next.entry(target).or_default();
                    *sum = sum.saturating_add(words.saturating_mul(width)).min(limit);
                }
            }
            next
        };
        let first = iterate(
            Arrivals::from([(StateId::START, 1)]),
            *lengths.start(),
            step,
        );
        let by_length = std::iter::successors(Some(first), |arrivals| Some(step(arrivals)));
        let counts = lengths
            .zip(by_length.take_while(|arrivals| !arrivals.is_empty()))
            .map(|(_, arrivals)| {
                let accepted = arrivals
                    .into_iter()
                    .filter(|&(state, _)| automaton.is_accepting(state));
                total(limit, accepted.map(|(_, words)| words))
            });
        total(limit, counts)
    }

    /// The words with lengths in a range, shortest first.
    pub(crate) fn words(
        &self,
        lengths: RangeInclusive<u64>,
    ) -> impl Iterator<Item = String> + use<> {
        let automaton = self.automaton();
        let longest = if automaton.is_infinite() {
            u64::MAX
        } else {
            automaton.states().count() as u64
        };
        let any = self.count_up_to(lengths.clone(), 1) > 0;
        let lengths = lengths.take_while(move |&length| any && length <= longest);
        lengths.flat_map(move |length| Spelling::new(automaton.clone(), length as usize))
    }
}

/// Applies `step` as often as `times` says, and skips whole cycles once a value has repeated.
fn iterate<T: Clone + PartialEq>(mut value: T, mut times: u64, step: impl Fn(&T) -> T) -> T {
    let (mut mark, mut since_mark, mut patience) = (value.clone(), 0u64, 1);
    while times > 0 {
        value = step(&value);
        (times, since_mark) = (times - 1, since_mark + 1);
        if value == mark {
            times %= since_mark;
        } else if since_mark == patience {
            (mark, since_mark, patience) = (value.clone(), 0, patience * 2);
        }
    }
    value
}

/// The words of one length in alphabetical order.
struct Spelling {
    automaton: Arc<Dfa>,
    /// For each number n, the states from which exactly n more characters can lead to acceptance.
    can_finish: Vec<Vec<bool>>,
    /// The current word, each character with the state that it leads to.
    word: Vec<(char, StateId)>,
    /// The least character to try after the current word, or `None` once all words are given.
    least: Option<u32>,
}

impl Spelling {
    fn new(automaton: Arc<Dfa>, length: usize) -> Self {
        let accepting: Vec<_> = automaton
            .states()
            .map(|s| automaton.is_accepting(s))
            .collect();
        let one_before = |later: &Vec<bool>| {
            let leads_on = |state| {
                automaton
                    .live_moves(state)
                    .any(|(_, next)| later[next.index()])
            };
            Some(automaton.states().map(leads_on).collect())
        };
        let can_finish: Vec<_> = std::iter::successors(Some(accepting), one_before)
            .take(length + 1)
            .collect();
        let least = can_finish[length][StateId::START.index()].then_some(0);
        Spelling {
            automaton,
            can_finish,
            word: Vec::new(),
            least,
        }
    }

    fn back_up(&mut self) {
        self.least = self.word.pop().map(|(c, _)| u32::from(c) + 1);
    }
}

impl Iterator for Spelling {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        loop {
            let least = self.least?;
            let Some(to_come) = self.can_finish.len().checked_sub(self.word.len() + 2) else {
                let word = self.word.iter().map(|&(c, _)| c).collect();
                self.back_up();
                return Some(word);
            };
            let state = self.word.last().map_or(StateId::START, |&(_, state)| state);
            let letter = self
                .automaton
                .live_moves(state)
                .find_map(|(characters, target)| {
                    let fits =
                        *characters.end() >= least && self.can_finish[to_come][target.index()];
                    Some((char::from_u32(least.max(*characters.start()))?, target)).filter(|_| fits)
                });
            match letter {
                Some(letter) => {
                    self.word.push(letter);
                    self.least = Some(0);
                }
                None => self.back_up(),
            }
        }
    }
}

impl Algebra for Language {
    fn constant(inside: bool) -> Self {
        Language::Constant(inside)
    }

    fn complement(&self) -> Self {
        match self {
            Language::Constant(inside) => Language::Constant(!inside),
            Language::Accepted(automaton) => automaton.complement().into(),
        }
    }

    fn intersection(&self, other: &Self) -> Self {
        match (self, other) {
            (Language::Constant(false), _) | (_, Language::Constant(true)) => self.clone(),
            (Language::Constant(true), _) | (_, Language::Constant(false)) => other.clone(),
            (Language::Accepted(a), Language::Accepted(b)) if a == b => self.clone(),
            (Language::Accepted(a), Language::Accepted(b)) => a.product(b).into(),
        }
    }
}
