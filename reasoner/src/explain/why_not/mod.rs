//! Shows a model in which a goal is false, and finds axioms that would make it follow.

mod candidates;
mod describe;
mod model;
mod suggest;
mod told;
mod unravel;
mod values;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Component, Diagram};
use crate::ids::AtomId;
use crate::infer::{self, Engine};
use crate::logic::{Case, Concept};
use crate::program::Theory;
use crate::tableau::Snapshot;
use crate::{Axiom, Control, Reason, Reasoner, Stop};
use model::Structure;
use suggest::Suggester;
pub use suggest::{Assumption, Remedy, Suggestion};
use told::Told;
use unravel::{Cycles, unravel};

/// How many of a finite model's nodes are tried for removal, to make the model smaller.
const MOST_SPARED: usize = 40;
/// How often a path may meet a node before it is closed into a cycle.
const MOST_LAPS: usize = 3;

/// A state of affairs that the ontology allows and in which the goal is false.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CounterExample {
    /// The things that the goal is about come first, and then the others by their distance from
    /// those. A fact is forced if it follows from the ontology and what the goal supposes.
    pub diagram: Diagram,
    /// How many elements are related, directly or not, to the things that the goal is about.
    pub near: usize,
    /// How much of a model the diagram is.
    pub extent: Extent,
}

/// How much of a model a [`CounterExample`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extent {
    /// All of a finite model, checked against every axiom: whatever it does not say is false.
    Whole,
    /// The beginning of an infinite model, which goes on where an element repeats another.
    Repeating,
    /// A part of a model that is too large to give, or whose data values were left open.
    Partial,
}

/// The answer to "why does this not follow?".
///
/// It has its own copy of the axioms, so it can move to another thread and is not affected by later
/// changes to the [`Reasoner`]. After a [`Stop`], a call with a new control goes on.
pub struct WhyNot {
    trial: Trial,
    /// Once it has been looked for, the counter-example as the search gave it.
    example: Option<Option<CounterExample>>,
    suggester: Option<Suggester>,
}

/// The ontology, to which axioms can be added on trial.
struct Trial {
    axioms: Vec<Arc<Axiom>>,
    goal: Component,
    /// It is never classified, so an added axiom costs only the work that the goal needs.
    reasoner: Reasoner,
    told: Option<Arc<Told>>,
}

impl Reasoner {
    /// Prepares to explain why `goal` does not follow.
    pub fn why_not(&self, goal: &Component) -> WhyNot {
        let axioms = self.all_axioms();
        let trial = Trial {
            reasoner: axioms.iter().cloned().collect(),
            axioms,
            goal: goal.clone(),
            told: None,
        };
        WhyNot {
            trial,
            example: None,
            suggester: None,
        }
    }
}

impl WhyNot {
    /// A counter-example, or `None` if the goal does follow.
    pub fn counter_example(&mut self, control: &Control) -> Result<Option<CounterExample>, Stop> {
        let mut example = self.example(control)?;
        if let Some(example) = &mut example {
            describe::add_denial(&mut example.diagram, &self.trial.goal);
            describe::confirm(example, &self.trial.goal, &mut self.trial.reasoner, control)?;
        }
        Ok(example)
    }

    /// One more set of axioms with which the goal follows, or `None` when no more are found. With
    /// them the ontology is still consistent, and no class but the goal's own becomes unsatisfiable.
    pub fn next_suggestion(&mut self, control: &Control) -> Result<Option<Suggestion>, Stop> {
        let suggester = match self.suggester.take() {
            Some(suggester) => suggester,
            None => {
                let example = self.example(control)?;
                Suggester::new(&mut self.trial, example)
            }
        };
        self.suggester
            .insert(suggester)
            .next(&mut self.trial, control)
    }

    fn example(&mut self, control: &Control) -> Result<Option<CounterExample>, Stop> {
        match &mut self.example {
            Some(known) => Ok(known.clone()),
            empty => Ok(empty.insert(self.trial.counter_example(control)?).clone()),
        }
    }
}

impl Trial {
    fn told(&mut self) -> Arc<Told> {
        self.told
            .get_or_insert_with(|| Told::of(&self.axioms).into())
            .clone()
    }

    /// Runs `question` with `added` in the ontology.
    fn with<T>(&mut self, added: &[Component], question: impl FnOnce(&mut Self) -> T) -> T {
        let count = self.axioms.len();
        self.axioms
            .extend(added.iter().map(|it| Arc::new(it.clone().into())));
        self.reasoner.extend(self.axioms[count..].iter().cloned());
        let answer = question(self);
        self.axioms
            .drain(count..)
            .for_each(|it| self.reasoner.remove(&it));
        answer
    }

    fn counter_example(&mut self, control: &Control) -> Result<Option<CounterExample>, Stop> {
        let told = self.told();
        // Listing what is left out would compile the axioms without the control.
        self.reasoner.ask(control, |_| Ok::<_, Stop>(()))?;
        let left_out = self.reasoner.left_out().iter();
        let left_out = left_out.filter(|it| !matches!(it.reason, Reason::Unevaluated(_)));
        let left_out: FxHashSet<_> = left_out.map(|it| Arc::as_ptr(&it.axiom)).collect();
        let is_used = |it: &&Arc<Axiom>| !left_out.contains(&Arc::as_ptr(it));
        let axioms: Vec<_> = self.axioms.iter().filter(is_used).collect();
        let ask =
            |engine: &mut Engine| counter_example(engine, &axioms, &self.goal, &told, control);
        self.reasoner.ask(control, ask)
    }
}

fn counter_example(
    engine: &mut Engine,
    axioms: &[&Arc<Axiom>],
    goal: &Component,
    told: &Told,
    control: &Control,
) -> Result<Option<CounterExample>, Stop> {
    let goal = std::slice::from_ref(goal);
    for case in engine.theory.question(|it| it.cases(goal))? {
        // Part by part, so that what the goal supposes can be told from its denial.
        let parts = case
            .iter()
            .map(|&(subject, it)| Ok((subject, engine.theory.assumption(it)?)));
        let parts = parts.collect::<Result<Vec<_>, Stop>>()?;
        let is_only_mentioned = |place: usize| matches!(case[place], (Some(_), Concept::TOP));
        let last = (0..case.len()).rfind(|&it| !is_only_mentioned(it));
        let denial = last.map_or(AtomId::TOP, |it| parts[it].1);
        let Some(snapshot) = infer::snapshot(engine, &parts, denial, control)? else {
            continue;
        };
        let finite = finite_model(&snapshot, &mut engine.theory, axioms, &case, control)?;
        let is_finite = finite.is_some();
        let model =
            finite.unwrap_or_else(|| unravel(&snapshot, engine.program(), Cycles::Marked, &[]));
        let extent = match model.things.iter().any(|it| it.repeats.is_some()) {
            _ if is_finite => Extent::Whole,
            true if model.is_whole => Extent::Repeating,
            _ => Extent::Partial,
        };
        return Ok(Some(CounterExample {
            diagram: describe::diagram(&model, engine.program(), told, is_finite),
            near: model.near,
            extent,
        }));
    }
    Ok(None)
}

/// A model of `axioms` and `case` in which the snapshot's cycles are closed, if they can be, and
/// from which redundant successors are removed.
fn finite_model(
    snapshot: &Snapshot,
    theory: &mut Theory,
    axioms: &[&Arc<Axiom>],
    case: &Case,
    control: &Control,
) -> Result<Option<Structure>, Stop> {
    let is_whole = |laps| unravel(snapshot, theory.program(), Cycles::Closed(laps), &[]).is_whole;
    if !(1..=MOST_LAPS).any(is_whole) {
        return Ok(None);
    }
    let mut statements = Vec::new();
    for batch in axioms.chunks(512) {
        control.check()?;
        for axiom in batch {
            statements.extend(theory.question(|it| it.statements(&axiom.component))?);
        }
    }
    let (program, statements) = (theory.program(), &statements);
    let checked = |laps, spared: &[usize]| {
        let mut model = unravel(snapshot, program, Cycles::Closed(laps), spared);
        let is_model = model.is_whole && model.satisfies(program, statements, case, control)?;
        Ok::<_, Stop>(is_model.then_some(model))
    };
    for laps in 1..=MOST_LAPS {
        let Some(mut model) = checked(laps, &[])? else {
            continue;
        };
        let mut nodes: Vec<_> = model.things.iter().filter_map(|it| it.node).collect();
        nodes.dedup();
        nodes.truncate(MOST_SPARED);
        // What rests on the most choices goes first.
        let choices = |node: usize| snapshot.nodes[node].atoms.iter().filter(|it| !it.1).count();
        nodes.sort_by_key(|&it| std::cmp::Reverse((choices(it), it)));
        let mut spared = Vec::new();
        for node in nodes {
            spared.push(node);
            match checked(laps, &spared)? {
                Some(smaller) => model = smaller,
                None => _ = spared.pop(),
            }
        }
        return Ok(Some(model));
    }
    Ok(None)
}
