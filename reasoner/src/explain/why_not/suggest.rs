//! Tries candidate axioms, singly and then together, for those with which the goal follows.

use std::collections::VecDeque;
use std::sync::Arc;

use super::candidates::{Candidate, candidates};
use super::{CounterExample, Trial};
use crate::explain::Component;
use crate::explain::expressions::{constant, inclusion, is_constant};
use crate::{Axiom, Control, Failure, Reasoner, Stop};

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
    /// Made when the first candidates turn out to suffice.
    classified: Option<ClassifiedCopy>,
}

/// A copy of the ontology that is kept classified, to see which classes an addition would break.
struct ClassifiedCopy {
    reasoner: Reasoner,
    /// How many classes are unsatisfiable without any.
    unsatisfiable: usize,
}

fn count_unsatisfiable(reasoner: &mut Reasoner, control: &Control) -> Result<usize, Stop> {
    match reasoner.classes(control) {
        Ok(classes) => Ok(classes.members(classes.bottom()).len()),
        Err(Failure::Inconsistent) => Ok(usize::MAX),
        Err(Failure::Unfinished { cause, .. }) => Err(cause),
    }
}

impl ClassifiedCopy {
    fn new(axioms: &[Arc<Axiom>], control: &Control) -> Result<Self, Stop> {
        let mut reasoner = axioms.iter().cloned().collect();
        Ok(Self {
            unsatisfiable: count_unsatisfiable(&mut reasoner, control)?,
            reasoner,
        })
    }

    fn breaks_no_class(&mut self, added: &[Candidate], control: &Control) -> Result<bool, Stop> {
        let added: Vec<Arc<Axiom>> = added
            .iter()
            .map(|it| Arc::new(it.axiom.clone().into()))
            .collect();
        self.reasoner.extend(added.iter().cloned());
        let count = count_unsatisfiable(&mut self.reasoner, control);
        added.iter().for_each(|it| self.reasoner.remove(it));
        Ok(count? == self.unsatisfiable)
    }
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

    /// Adds candidates from `offered` to `chosen` until the goal follows, and says whether it does.
    /// One that makes the goal's subject unsatisfiable is skipped. They are tried in runs: all at
    /// first, since often not even that suffices.
    fn add_until_it_follows(
        &mut self,
        chosen: &mut Vec<Candidate>,
        mut offered: &[Candidate],
        control: &Control,
    ) -> Result<bool, Stop> {
        let mut length = offered.len();
        while !offered.is_empty() {
            let (run, rest) = offered.split_at(length.min(offered.len()));
            let more = [&chosen[..], run].concat();
            // The goal also follows, vacuously, if its subject has become unsatisfiable.
            if !self.follows_with(&more, control)? {
                (*chosen, offered, length) = (more, rest, 2 * run.len());
            } else if run.len() > 1 {
                length = run.len() / 2;
            } else if self.with(&axioms(&more), |it| it.keeps_subject(control))? {
                *chosen = more;
                return Ok(true);
            } else {
                offered = rest;
            }
        }
        Ok(false)
    }

    /// Takes out of `chosen` all that the goal follows without, the latest first.
    fn spare(&mut self, chosen: &mut Vec<Candidate>, control: &Control) -> Result<(), Stop> {
        let (mut end, mut length) = (chosen.len(), 1);
        while end > 0 {
            let start = end.saturating_sub(length);
            let rest = [&chosen[..start], &chosen[end..]].concat();
            if self.follows_with(&rest, control)? {
                (*chosen, end, length) = (rest, start, 2 * length);
            } else if end - start > 1 {
                length = (end - start) / 2;
            } else {
                (end, length) = (start, 1);
            }
        }
        Ok(())
    }

    /// Whether the goal's subject is still satisfiable, so that the goal does not follow vacuously.
    fn keeps_subject(&mut self, control: &Control) -> Result<bool, Stop> {
        let subject = match &self.goal {
            Component::SubClassOf(it) if !is_constant(&it.sup, false) => it.sub.clone(),
            _ => constant(true),
        };
        Ok(!self
            .reasoner
            .entails(&[inclusion(subject, constant(false))], control)?)
    }
}

impl Suggester {
    pub(super) fn new(trial: &mut Trial, example: Option<CounterExample>) -> Self {
        Self {
            waiting: trial.candidates(example).into(),
            helpers: Vec::new(),
            found: Vec::new(),
            classified: None,
        }
    }

    /// Where the goal does not follow with a whole run of candidates, it follows with none of them.
    /// So the run doubles as long as that is so, and halves when it is not.
    pub(super) fn next(
        &mut self,
        trial: &mut Trial,
        control: &Control,
    ) -> Result<Option<Suggestion>, Stop> {
        let mut length = 1;
        while !self.waiting.is_empty() {
            let run: Vec<_> = self.waiting.iter().take(length).cloned().collect();
            if !trial.follows_with(&run, control)? {
                self.helpers.extend(self.waiting.drain(..run.len()));
                length *= 2;
            } else if run.len() > 1 {
                length = run.len() / 2;
            } else if self.is_harmless(trial, &run, control)? {
                self.found.extend(self.waiting.pop_front());
                return Ok(Some(suggestion(&run)));
            } else {
                self.waiting.pop_front();
            }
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
        &mut self,
        trial: &mut Trial,
        control: &Control,
    ) -> Result<Option<Vec<Candidate>>, Stop> {
        let (mut chosen, mut tried, mut offered) = (Vec::new(), Vec::new(), self.helpers.clone());
        for _ in 0..MOST_ROUNDS {
            offered.retain(|it| !tried.contains(it));
            if offered.is_empty() {
                break;
            }
            tried.extend(offered.iter().cloned());
            if trial.add_until_it_follows(&mut chosen, &offered, control)? {
                trial.spare(&mut chosen, control)?;
                return Ok(self.is_harmless(trial, &chosen, control)?.then_some(chosen));
            }
            let example = trial.with(&axioms(&chosen), |it| it.counter_example(control))?;
            offered = trial.candidates(example);
        }
        Ok(None)
    }

    /// Whether the goal's subject stays satisfiable, and so do all classes that were. The classes
    /// are not checked if the goal is itself that something is unsatisfiable.
    fn is_harmless(
        &mut self,
        trial: &mut Trial,
        added: &[Candidate],
        control: &Control,
    ) -> Result<bool, Stop> {
        if !trial.with(&axioms(added), |it| it.keeps_subject(control))? {
            return Ok(false);
        }
        if matches!(&trial.goal, Component::SubClassOf(it) if is_constant(&it.sup, false)) {
            return Ok(true);
        }
        let classified = match &mut self.classified {
            Some(classified) => classified,
            empty => empty.insert(ClassifiedCopy::new(&trial.axioms, control)?),
        };
        classified.breaks_no_class(added, control)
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
