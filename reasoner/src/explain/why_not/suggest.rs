//! Tries candidate axioms, singly and then together, for those with which the goal follows.

use std::collections::VecDeque;
use std::sync::Arc;

use super::candidates::{Candidate, candidates};
use super::{CounterExample, Trial};
use crate::explain::Component;
use crate::explain::expressions::{constant, inclusion, is_constant};
use crate::{Axiom, Control, Failure, Stop};

/// How many counter-examples one suggestion may have to rule out in turn.
const MOST_ROUNDS: usize = 4;

/// A kind of axiom that rules counter-examples out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Remedy {
    /// These individuals are different.
    Different,
    /// There are no values but the known ones.
    Closure,
    /// A class has no instances but those of its children.
    Covering,
    /// These classes are disjoint.
    Disjointness,
    /// A class's conditions are sufficient as well as necessary.
    Definition,
}

/// What OWL takes for granted, and a [`Remedy`] overrides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Assumption {
    /// What is not stated may still be so.
    OpenWorld,
    /// Two names may be of one thing.
    NoUniqueNames,
}

impl Remedy {
    /// The assumption that keeps the goal from following without it.
    pub fn assumption(self) -> Assumption {
        match self {
            Self::Different => Assumption::NoUniqueNames,
            _ => Assumption::OpenWorld,
        }
    }
}

/// Axioms with which the goal follows, and of which none can be spared.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Suggestion {
    /// The axioms to add, each with its kind.
    pub added: Vec<(Remedy, Component)>,
    /// Axioms that those make redundant, and that can go.
    pub replaced: Vec<Arc<Axiom>>,
}

pub(super) struct Suggester {
    /// Those not yet tried alone.
    waiting: VecDeque<Candidate>,
    /// Those that did not suffice alone.
    helpers: Vec<Candidate>,
    found: Vec<Candidate>,
    unsatisfiable: usize,
}

fn axioms(candidates: &[Candidate]) -> Vec<Component> {
    candidates.iter().map(|it| it.axiom.clone()).collect()
}

impl Trial {
    fn candidates(&mut self, against: Option<CounterExample>) -> Vec<Candidate> {
        against.map_or(Vec::new(), |it| candidates(&self.told(), &it, &self.goal))
    }

    fn follows_with(&mut self, added: &[Candidate], control: &Control) -> Result<bool, Stop> {
        let goal = [self.goal.clone()];
        self.with(&axioms(added), |it| it.reasoner.entails(&goal, control))
    }

    /// Whether the goal still has something to be about, so that it cannot follow for want of that.
    fn keeps_subject(&mut self, control: &Control) -> Result<bool, Stop> {
        let subject = match &self.goal {
            Component::SubClassOf(it) if !is_constant(&it.sup, false) => it.sub.clone(),
            _ => constant(true),
        };
        Ok(!self
            .reasoner
            .entails(&[inclusion(subject, constant(false))], control)?)
    }

    fn count_unsatisfiable(&mut self, control: &Control) -> Result<usize, Stop> {
        match self.reasoner.classes(control) {
            Ok(classes) => Ok(classes.members(classes.bottom()).len()),
            Err(Failure::Inconsistent) => Ok(usize::MAX),
            Err(Failure::Unfinished { cause, .. }) => Err(cause),
        }
    }
}

impl Suggester {
    pub(super) fn new(
        trial: &mut Trial,
        example: Option<CounterExample>,
        control: &Control,
    ) -> Result<Self, Stop> {
        Ok(Self {
            waiting: trial.candidates(example).into(),
            helpers: Vec::new(),
            found: Vec::new(),
            unsatisfiable: trial.count_unsatisfiable(control)?,
        })
    }

    pub(super) fn next(
        &mut self,
        trial: &mut Trial,
        control: &Control,
    ) -> Result<Option<Suggestion>, Stop> {
        while let Some(candidate) = self.waiting.front().cloned() {
            let alone = [candidate.clone()];
            let suffices = trial.follows_with(&alone, control)?;
            let is_good = suffices && self.is_harmless(trial, &alone, control)?;
            self.waiting.pop_front();
            if is_good {
                self.found.push(candidate);
                return Ok(Some(suggestion(&alone)));
            }
            self.helpers.extend((!suffices).then_some(candidate));
        }
        // Together they are only tried where none suffices alone.
        let together = match self.found.is_empty() {
            true => self.combine(trial, control)?,
            false => None,
        };
        self.helpers.clear();
        Ok(together.as_deref().map(suggestion))
    }

    /// Adds candidates that leave the goal a subject until the goal follows, with new ones against
    /// each new counter-example, and then takes out what can be spared.
    fn combine(
        &self,
        trial: &mut Trial,
        control: &Control,
    ) -> Result<Option<Vec<Candidate>>, Stop> {
        let (mut chosen, mut tried, mut offered) = (Vec::new(), Vec::new(), self.helpers.clone());
        for _ in 0..MOST_ROUNDS {
            offered.retain(|it| !tried.contains(it));
            if offered.is_empty() {
                break;
            }
            for candidate in offered {
                tried.push(candidate.clone());
                chosen.push(candidate);
                if !trial.with(&axioms(&chosen), |it| it.keeps_subject(control))? {
                    chosen.pop();
                } else if trial.follows_with(&chosen, control)? {
                    for place in (0..chosen.len()).rev() {
                        let spared = chosen.remove(place);
                        if !trial.follows_with(&chosen, control)? {
                            chosen.insert(place, spared);
                        }
                    }
                    return Ok(self.is_harmless(trial, &chosen, control)?.then_some(chosen));
                }
            }
            let example = trial.with(&axioms(&chosen), |it| it.counter_example(control))?;
            offered = trial.candidates(example);
        }
        Ok(None)
    }

    /// Whether the goal keeps its subject, and the classes their instances unless the goal is that
    /// one has none.
    fn is_harmless(
        &self,
        trial: &mut Trial,
        added: &[Candidate],
        control: &Control,
    ) -> Result<bool, Stop> {
        let may_break =
            matches!(&trial.goal, Component::SubClassOf(it) if is_constant(&it.sup, false));
        trial.with(&axioms(added), |trial| {
            Ok(trial.keeps_subject(control)?
                && (may_break || trial.count_unsatisfiable(control)? == self.unsatisfiable))
        })
    }
}

fn suggestion(candidates: &[Candidate]) -> Suggestion {
    Suggestion {
        added: candidates
            .iter()
            .map(|it| (it.remedy, it.axiom.clone()))
            .collect(),
        replaced: candidates
            .iter()
            .flat_map(|it| it.replaces.clone())
            .collect(),
    }
}
