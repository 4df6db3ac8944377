//! The search through cases, which tries to close every branch.

use std::collections::BTreeSet;

use super::Rule;
use super::choices::{Split, choose};
use super::graph::{Fate, ProofGraph};
use super::log::{Formula, InferenceId};
use super::normalise::{Normalised, Style, Task};
use super::propagate::propagate;
use super::state::{ProofState, Stuck};
use super::successors::DepthLimit;
use super::terms::{Node, Root, Term};
use crate::Stop;
use crate::control::Ticker;
use crate::guard::deep;

/// The steps of work after which one attempt is given up.
const FUEL: usize = 1_500_000;
/// No reader follows cases that are nested deeper than this.
const MOST_NESTED_CASES: usize = 60;

/// A branch in which every case is closed.
pub(super) struct Refutation {
    /// The inferences that it needs.
    pub(super) uses: BTreeSet<InferenceId>,
    pub(super) end: BranchEnd,
}

pub(super) enum BranchEnd {
    Closed(InferenceId),
    /// Each with the inference that opens it.
    Cases(Vec<(InferenceId, Refutation)>),
}

/// One attempt at one task.
pub(super) struct Attempt<'s, 'a> {
    state: &'s mut ProofState<'a>,
    /// What is to be shown directly, rather than by denying it.
    wanted: Option<(Node, Term)>,
    pub(super) expansion: DepthLimit,
}

impl<'s, 'a> Attempt<'s, 'a> {
    /// Nodes that are `depth` edges from a root get no successors.
    pub(super) fn new(state: &'s mut ProofState<'a>, depth: usize) -> Self {
        let (wanted, is_cut_short) = (None, false);
        let expansion = DepthLimit {
            depth,
            is_cut_short,
        };
        Self {
            state,
            wanted,
            expansion,
        }
    }

    /// Starts afresh on `task`, either to show what is wanted or to refute its denial. The first
    /// inference is what the task supposes.
    pub(super) fn run(
        &mut self,
        task: &Task,
        denies: bool,
    ) -> Result<(Option<InferenceId>, Refutation), Stuck> {
        let state = &mut *self.state;
        state.ticker = Ticker::new(state.ticker.control()).with_fuel(FUEL);
        self.wanted = task.wanted.filter(|_| !denies);
        state.branch.clear();
        state.graph = ProofGraph::default();
        state.graph.nodes.grow(state.terms.roots.len());
        // "Take any thing" is a needless first step where the axioms name individuals.
        let is_idle = matches!(task.supposed[..], [Formula::Has(_, Term::TOP)])
            && task.wanted.is_none()
            && state.terms.roots.len() > 1;
        let supposed = if is_idle { &[][..] } else { &task.supposed };
        for (node, root) in state.graph.nodes.ids().zip(&state.terms.roots) {
            let is_used = supposed.iter().any(|it| it.nodes().contains(&node));
            if matches!(root, Root::MadeUp(_)) && !is_used {
                state.graph.nodes[node].life = Fate::Pruned;
            }
        }
        let mut suppose = || state.log.push(Rule::Suppose, supposed.to_vec(), &[], &[]);
        let first = (!supposed.is_empty()).then(|| suppose().inference);
        let start = first.into_iter().try_for_each(|it| state.enter(it));
        let start = start.and_then(|()| match task.wanted.filter(|_| denies) {
            Some((x, term)) => state.derive(Rule::Deny, vec![Formula::Has(x, !term)], &[], &[]),
            None => Ok(()),
        });
        let start = start.and_then(|()| add_assertions(state));
        let control = state.ticker.control();
        match self.refute(start) {
            Err(Stuck::Stopped(Stop::OutOfFuel)) if control.check().is_ok() => Err(Stuck::TooLong),
            Err(Stuck::Stopped(_)) if control.check().is_ok() => Err(Stuck::Open),
            other => Ok((first, other?)),
        }
    }

    /// Closes the branch that begins with `start`.
    fn refute(&mut self, start: Result<(), Stuck>) -> Result<Refutation, Stuck> {
        let Split { premises, options } = match start.and_then(|()| self.saturate()) {
            Ok(choice) => choice,
            Err(Stuck::Closed(last)) => {
                let (uses, end) = (self.state.log.ancestry(last), BranchEnd::Closed(last));
                return Ok(Refutation { uses, end });
            }
            Err(other) => return Err(other),
        };
        if self.state.branch.len() == MOST_NESTED_CASES {
            return Err(Stuck::TooLong);
        }
        let (before, mut uses, mut cases) = (self.state.graph.clone(), BTreeSet::new(), Vec::new());
        for (number, &option) in options.iter().enumerate() {
            self.state.ticker.tick(8 * before.nodes.len())?;
            self.state.graph = before.clone();
            self.state.branch.push((number + 1, options.len()));
            let log = &mut self.state.log;
            let case = log.push(Rule::Case, vec![option], &premises, &[]).inference;
            let start = self.state.enter(case);
            let refutation = deep(|| self.refute(start))?;
            self.state.branch.pop();
            // What closes this case without using it closes the others as well.
            if !refutation.uses.contains(&case) {
                return Ok(refutation);
            }
            uses.extend(&refutation.uses);
            cases.push((case, refutation));
        }
        let end = BranchEnd::Cases(cases);
        Ok(Refutation { uses, end })
    }

    /// Applies rules until only a split into cases is left.
    fn saturate(&mut self) -> Result<Split, Stuck> {
        loop {
            let additions = self.state.additions;
            self.check_goal()?;
            propagate(self.state)?;
            if self.state.additions == additions && self.state.style == Style::Proof {
                self.expansion.add_successors(self.state)?;
            }
            if self.state.additions > additions {
                continue;
            }
            if let Some(choice) = choose(self.state, self.wanted)? {
                return Ok(choice);
            }
            if self.state.additions == additions && self.state.style == Style::Textbook {
                self.expansion.add_successors(self.state)?;
            }
            if self.state.additions == additions {
                return Err(Stuck::Open);
            }
        }
    }

    fn check_goal(&mut self) -> Result<(), Stuck> {
        let Some((subject, term)) = self.wanted else {
            return Ok(());
        };
        let (x, same) = self.state.graph.survivor(subject);
        let Some(support) = self.state.known(x, term)? else {
            return Ok(());
        };
        let (claims, premises) = (vec![Formula::Has(subject, term)], [same, support].concat());
        let goal = self.state.log.push(Rule::Goal, claims, &premises, &[]);
        Err(Stuck::Closed(goal.inference))
    }
}

fn add_assertions(state: &mut ProofState) -> Result<(), Stuck> {
    for (normal, axiom) in state.normalised.clone().iter() {
        if let Normalised::Claims(claims) = normal {
            state.derive(Rule::Assertion, claims.clone(), &[], &[*axiom])?;
        }
    }
    Ok(())
}
