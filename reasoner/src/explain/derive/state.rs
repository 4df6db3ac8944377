//! What every rule of a proof works on, and the way that claims enter the graph.

use std::rc::Rc;

use super::Rule;
use super::data::Comparisons;
use super::graph::ProofGraph;
use super::log::{Cited, Formula, InferenceId, Log};
use super::normalise::{Normalised, Style, normalise};
use super::sums::SumFinder;
use super::terms::{Node, Syntax, Term, Terms};
use crate::control::Ticker;
use crate::explain::Component;
use crate::ids::RoleId;
use crate::{Control, Stop};

const MOST_MOVES: usize = 1000;

/// Why a branch goes no further.
pub(super) enum Stuck {
    /// It is closed by this inference: a clash, or the goal.
    Closed(InferenceId),
    /// No rule applies.
    Open,
    TooLong,
    Stopped(Stop),
}

impl From<Stop> for Stuck {
    fn from(cause: Stop) -> Self {
        Self::Stopped(cause)
    }
}

pub(super) enum Action {
    Inference(InferenceId),
    Blocked(Node, Node),
}

/// Something that the textbook's procedure did, and the state after it.
pub(super) struct Frame {
    pub(super) action: Action,
    pub(super) graph: ProofGraph,
    pub(super) branch: Vec<(usize, usize)>,
}

pub(super) struct ProofState<'a> {
    pub(super) style: Style,
    pub(super) terms: Terms,
    /// Each with the place of the axiom that it comes from.
    pub(super) normalised: Rc<[(Normalised, usize)]>,
    pub(super) comparisons: Comparisons,
    pub(super) sums: SumFinder,
    pub(super) log: Log,
    pub(super) graph: ProofGraph,
    /// How many claims have entered a graph.
    pub(super) additions: usize,
    /// The number of each open case, and how many there are beside it.
    pub(super) branch: Vec<(usize, usize)>,
    pub(super) frames: Vec<Frame>,
    pub(super) ticker: Ticker<'a>,
}

impl<'a> ProofState<'a> {
    /// `axioms` come with the places that they are to be cited by.
    pub(super) fn new<'b>(
        axioms: impl Iterator<Item = (usize, &'b Component)>,
        style: Style,
        control: &'a Control,
    ) -> Self {
        let (mut terms, mut all, mut sums) = (Terms::default(), Vec::new(), SumFinder::default());
        for (place, axiom) in axioms {
            sums.add(axiom, place);
            let normalised = normalise(&mut terms, axiom, style);
            all.extend(normalised.into_iter().map(|it| (it, place)));
        }
        Self {
            style,
            terms,
            normalised: all.into(),
            comparisons: Comparisons::default(),
            sums,
            log: Log::default(),
            graph: ProofGraph::default(),
            additions: 0,
            branch: Vec::new(),
            frames: Vec::new(),
            ticker: Ticker::new(control),
        }
    }

    /// Draws those of `claims` that are new.
    pub(super) fn derive(
        &mut self,
        rule: Rule,
        mut claims: Vec<Formula>,
        premises: &[Cited],
        axioms: &[usize],
    ) -> Result<(), Stuck> {
        self.ticker.tick(claims.len())?;
        let graph = &self.graph;
        claims.retain(|claim| {
            let claim = claim.map(|it| graph.survivor(it).0);
            claim.nodes().iter().all(|&it| graph.is_alive(it)) && !graph.has(claim)
        });
        match claims[..] {
            [] => Ok(()),
            [Formula::Has(_, Term::BOTTOM)]
                if self.style == Style::Proof && !premises.is_empty() =>
            {
                Err(self.clash(rule, premises, axioms))
            }
            _ => {
                let inference = self.log.push(rule, claims, premises, axioms).inference;
                self.enter(inference)
            }
        }
    }

    pub(super) fn clash(&mut self, rule: Rule, premises: &[Cited], axioms: &[usize]) -> Stuck {
        let inference = self.log.push(rule, Vec::new(), premises, axioms).inference;
        match self.record(Action::Inference(inference)) {
            Ok(()) => Stuck::Closed(inference),
            Err(halt) => halt,
        }
    }

    pub(super) fn record(&mut self, action: Action) -> Result<(), Stuck> {
        if self.style == Style::Proof {
            return Ok(());
        }
        if self.frames.len() == MOST_MOVES {
            return Err(Stuck::TooLong);
        }
        self.frames.push(Frame {
            action,
            graph: self.graph.clone(),
            branch: self.branch.clone(),
        });
        Ok(())
    }

    /// Puts the claims of an inference in the graph, and looks for direct contradictions.
    pub(super) fn enter(&mut self, inference: InferenceId) -> Result<(), Stuck> {
        let mut entered = Vec::new();
        for place in 0..self.log[inference].claims.len() {
            self.place(Cited { inference, place }, &mut entered);
        }
        self.record(Action::Inference(inference))?;
        for fact in entered {
            let opposite = match self.log.claim(fact) {
                Formula::Has(_, Term::BOTTOM) | Formula::Link(_, RoleId::BOTTOM, _) => Some(fact),
                Formula::Different(x, y) => (x == y).then_some(fact),
                Formula::Same(x, y) => self.graph[x].different.get(&y).copied(),
                Formula::Has(x, term) => {
                    let is_literal = |it: Term| matches!(self.terms[it], Syntax::Not(_));
                    let counts =
                        self.style == Style::Proof || is_literal(term) || is_literal(!term);
                    self.graph[x].label.get(&!term).copied().filter(|_| counts)
                }
                Formula::Link(..) => None,
            };
            if let Some(opposite) = opposite {
                return Err(self.clash(Rule::Opposites, &[fact, opposite], &[]));
            }
        }
        Ok(())
    }

    /// Files a fact under the living nodes that it is about, and merges those that it equates.
    fn place(&mut self, mut fact: Cited, entered: &mut Vec<Cited>) {
        let (mut premises, stated) = (vec![fact], self.log.claim(fact));
        let claim = stated.map(|node| {
            let (survivor, same) = self.graph.survivor(node);
            premises.extend(same);
            survivor
        });
        if claim.nodes().iter().any(|&it| !self.graph.is_alive(it)) || self.graph.has(claim) {
            return;
        }
        if claim != stated {
            fact = self
                .log
                .push(Rule::Restatement, vec![claim], &premises, &[]);
        }
        self.additions += 1;
        entered.push(fact);
        match claim {
            Formula::Same(x, y) if !self.graph.has(Formula::different(x, y)) => {
                let (kept, gone) = (x.min(y), x.max(y));
                self.graph.retire(gone, kept, fact);
                for (_, fact) in self.graph.claims(gone) {
                    self.place(fact, entered);
                }
            }
            _ => self.graph.insert(claim, fact),
        }
    }
}
