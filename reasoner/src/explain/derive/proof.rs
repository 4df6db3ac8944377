//! Finds the shortest of a few refutations, and lays it out as an argument.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::log::{Cited, Formula, InferenceId};
use super::normalise::{self, Style, Task};
use super::search::{Attempt, BranchEnd, Refutation};
use super::state::{ProofState, Stuck};
use super::terms::{Node, Root, Terms};
use super::{Rule, Step};
use crate::explain::diagram::letters;
use crate::explain::{Component, Expression, Individual, Laconic, expressions};
use crate::guard::{deep, guarded};
use crate::{Axiom, Control, Stop};

/// How far from the individuals successive attempts look.
const DEPTHS: [usize; 7] = [0, 1, 2, 3, 5, 8, 16];
/// Nobody reads a proof of more steps than this.
const MOST_STEPS: usize = 3000;

/// Why a goal follows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// One for each thing that the goal says, such as the two directions of an equivalence.
    pub parts: Vec<Argument>,
}

/// Steps that end in a contradiction, in the goal, or in a split into cases.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Argument {
    /// Each follows from those before it, here and in the arguments that this is a case of.
    pub steps: Vec<Step>,
    /// The cases that are left after the steps. Each begins with a step of [`Rule::Case`].
    pub cases: Vec<Argument>,
}

/// A proof of `goal` from its [laconic](crate::explain::laconic) `justification`.
///
/// Where none is found that a person could read, or the goal is a rule, a key or an axiom about
/// data properties, the proof is a single [`Rule::Leap`].
pub fn prove(
    justification: &[Laconic],
    goal: &Component,
    control: &Control,
) -> Result<Proof, Stop> {
    guarded(control, || find_proof(justification, goal, control))?
}

fn find_proof(
    justification: &[Laconic],
    goal: &Component,
    control: &Control,
) -> Result<Proof, Stop> {
    let axioms: Vec<_> = justification.iter().map(|it| it.axiom.clone()).collect();
    let needed = justification.iter().enumerate();
    let needed = needed.flat_map(|(place, it)| it.needed.iter().map(move |it| (place, it)));
    let mut state = ProofState::new(needed, Style::Proof, control);
    let mut parts = Vec::new();
    for task in normalise::tasks(&mut state.terms, goal).unwrap_or_default() {
        let mut arguments = Vec::new();
        for denies in std::iter::once(false).chain(task.wanted.map(|_| true)) {
            arguments.extend(argue(&mut state, &task, denies, &axioms)?);
        }
        parts.push(arguments.into_iter().min_by_key(effort));
    }
    let parts: Option<Vec<_>> = parts.into_iter().collect();
    let leap = || Argument {
        steps: vec![Step {
            rule: Rule::Leap,
            given: Vec::new(),
            concluded: vec![goal.clone()],
            axioms,
            tally: None,
        }],
        cases: Vec::new(),
    };
    let parts = parts
        .filter(|it| !it.is_empty())
        .unwrap_or_else(|| vec![leap()]);
    Ok(Proof { parts })
}

/// About how much reading an argument takes.
fn effort(argument: &Argument) -> usize {
    fn size(expression: &Expression) -> usize {
        1 + expressions::parts(expression)
            .iter()
            .map(|it| deep(|| size(it)))
            .sum::<usize>()
    }
    let steps = argument.steps.iter().filter(|it| !it.is_routine());
    let steps = steps.map(|step| {
        let claims = step.concluded.iter().flat_map(expressions::operands);
        let denial = if step.rule == Rule::Deny { 3 } else { 0 };
        3 + denial + claims.map(size).sum::<usize>()
    });
    steps.chain(argument.cases.iter().map(effort)).sum()
}

fn argue(
    state: &mut ProofState,
    task: &Task,
    denies: bool,
    axioms: &[Arc<Axiom>],
) -> Result<Option<Argument>, Stop> {
    let mut best: Option<Argument> = None;
    for depth in DEPTHS {
        let mut attempt = Attempt::new(state, depth);
        let result = attempt.run(task, denies);
        let is_cut_short = attempt.expansion.is_cut_short;
        // Looking one level deeper than it takes may spare some cases.
        let is_last = best.is_some();
        match result {
            Ok((first, refutation)) if refutation.uses.len() <= MOST_STEPS => {
                let found = Writer::new(state, axioms).write(first, &refutation);
                best = best.into_iter().chain([found]).min_by_key(effort);
            }
            Err(Stuck::Open) => {}
            Err(Stuck::Stopped(cause)) => return Err(cause),
            _ => break,
        }
        if is_last || !is_cut_short || best.as_ref().is_some_and(|it| it.cases.is_empty()) {
            break;
        }
    }
    Ok(best)
}

/// Turns inferences into steps, naming nodes as they come up.
pub(super) struct Writer<'a> {
    state: &'a ProofState<'a>,
    axioms: &'a [Arc<Axiom>],
    names: RefCell<FxHashMap<Node, Individual>>,
    /// The facts that are premises of what is written.
    needed: FxHashSet<Cited>,
}

/// What a reader has been shown at some point of an argument.
#[derive(Clone, Default)]
struct Shown {
    inferences: FxHashSet<InferenceId>,
    claims: FxHashSet<Formula>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(state: &'a ProofState<'a>, axioms: &'a [Arc<Axiom>]) -> Self {
        Self {
            state,
            axioms,
            names: RefCell::default(),
            needed: FxHashSet::default(),
        }
    }

    pub(super) fn name(&self, node: Node) -> Individual {
        let terms: &Terms = &self.state.terms;
        if let Some(individual) = terms.name(node) {
            return individual.clone();
        }
        let mut names = self.names.borrow_mut();
        let count = names.len();
        let taken = terms.roots.iter().filter_map(|root| match root {
            Root::Individual(individual) => Some(individual.clone()),
            Root::MadeUp(_) => None,
        });
        let next = || {
            letters(taken.collect())
                .nth(count)
                .expect("letters never run out")
        };
        names.entry(node).or_insert_with(next).clone()
    }

    pub(super) fn assertion(&self, claim: Formula) -> Component {
        claim.assertion(&self.state.terms, &|it| self.name(it))
    }

    /// An inference with only the claims that pass `is_shown`, by their places.
    pub(super) fn step(&self, id: InferenceId, is_shown: impl Fn(usize) -> bool) -> Step {
        let (log, inference) = (&self.state.log, &self.state.log[id]);
        let claims = inference.claims.iter().enumerate();
        let claims = claims.filter(|it| is_shown(it.0));
        let (given, axioms) = (inference.premises.iter(), inference.axioms.iter());
        Step {
            rule: inference.rule,
            tally: inference.tally.as_deref().cloned(),
            given: given.map(|&it| self.assertion(log.claim(it))).collect(),
            concluded: claims.map(|it| self.assertion(*it.1)).collect(),
            axioms: axioms.map(|&it| self.axioms[it].clone()).collect(),
        }
    }

    fn write(mut self, first: Option<InferenceId>, refutation: &Refutation) -> Argument {
        let log = &self.state.log;
        self.needed
            .extend(refutation.uses.iter().flat_map(|&it| &log[it].premises));
        let uses = refutation.uses.iter().copied();
        let denial = uses.filter(|&it| log[it].rule == Rule::Deny);
        let opening = first.into_iter().chain(denial);
        self.argument(opening, refutation, Shown::default())
    }

    fn argument(
        &self,
        opening: impl IntoIterator<Item = InferenceId>,
        refutation: &Refutation,
        mut shown: Shown,
    ) -> Argument {
        let mut argument = Argument::default();
        let mut tell = |id, shown: &mut Shown| self.tell(id, shown, &mut argument.steps);
        opening.into_iter().for_each(|it| tell(it, &mut shown));
        let cases = match &refutation.end {
            BranchEnd::Cases(cases) => cases,
            &BranchEnd::Closed(last) => {
                tell(last, &mut shown);
                return argument;
            }
        };
        // An inference that several cases use is written before the split, and any other within its
        // case.
        let (first, mut seen) = (cases[0].0, BTreeSet::new());
        let premises = self.state.log[first].premises.iter().map(|it| it.inference);
        let older = cases.iter().flat_map(|it| it.1.uses.range(..first));
        let shared: BTreeSet<_> = older.copied().filter(|&it| !seen.insert(it)).collect();
        premises.chain(shared).for_each(|it| tell(it, &mut shown));
        let case = |(id, rest): &(_, _)| self.argument([*id], rest, shown.clone());
        argument.cases = cases.iter().map(case).collect();
        argument
    }

    /// Writes an inference after what it rests on, unless the reader knows it.
    fn tell(&self, id: InferenceId, shown: &mut Shown, steps: &mut Vec<Step>) {
        let (log, inference) = (&self.state.log, &self.state.log[id]);
        if !shown.inferences.insert(id) {
            return;
        }
        for &premise in &inference.premises {
            if !shown.claims.contains(&log.claim(premise)) {
                deep(|| self.tell(premise.inference, shown, steps));
            }
        }
        let is_whole = !matches!(inference.rule, Rule::Intersection | Rule::Assertion);
        let is_shown = |place| {
            is_whole
                || self.needed.contains(&Cited {
                    inference: id,
                    place,
                })
        };
        let claims = inference.claims.iter().enumerate();
        shown
            .claims
            .extend(claims.filter(|it| is_shown(it.0)).map(|it| *it.1));
        steps.push(self.step(id, is_shown));
    }
}
