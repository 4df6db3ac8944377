//! The prover's state, the way that claims enter it, and the search through cases.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::Rule;
use super::choices::Choice;
use super::data::Comparisons;
use super::graph::{Graph, Life};
use super::laws::{self, Law, Style, Task};
use super::log::{Claim, Fact, InferenceId, Log};
use super::reckoner::Reckoner;
use super::terms::{Node, Root, Shape, Term, Terms};
use crate::control::Ticker;
use crate::explain::Component;
use crate::guard::deep;
use crate::ids::RoleId;
use crate::{Control, Stop};

/// The steps of work after which one attempt is given up.
const FUEL: usize = 1_500_000;
/// No reader follows cases that are nested deeper than this.
const MOST_NESTED_CASES: usize = 60;

/// Why a branch goes no further.
pub(super) enum Halt {
    /// It is closed by this inference: a clash, or the goal.
    Closed(InferenceId),
    /// No rule applies.
    Open,
    TooLong,
    Stopped(Stop),
}

impl From<Stop> for Halt {
    fn from(cause: Stop) -> Self {
        Self::Stopped(cause)
    }
}

/// A branch in which every case is closed.
pub(super) struct Refutation {
    /// The inferences that it needs.
    pub(super) uses: BTreeSet<InferenceId>,
    pub(super) end: End,
}

pub(super) enum End {
    Closed(InferenceId),
    /// Each with the inference that opens it.
    Cases(Vec<(InferenceId, Refutation)>),
}

pub(super) enum Happening {
    Inference(InferenceId),
    Blocked(Node, Node),
}

/// Something that the textbook's procedure did, and the state after it.
pub(super) struct Frame {
    pub(super) happening: Happening,
    pub(super) graph: Graph,
    pub(super) branch: Vec<(usize, usize)>,
}

pub(super) struct Prover<'a> {
    pub(super) style: Style,
    pub(super) terms: Terms,
    /// Each with the place of its axiom.
    pub(super) laws: Rc<[(Law, usize)]>,
    pub(super) comparisons: Comparisons,
    pub(super) reckoner: Reckoner,
    pub(super) log: Log,
    pub(super) graph: Graph,
    /// What is to be shown directly, rather than by denying it.
    pub(super) wanted: Option<(Node, Term)>,
    /// Nodes this far from a root get no successors.
    pub(super) depth: usize,
    /// Whether that has held a node back.
    pub(super) is_cut_short: bool,
    pub(super) frames: Vec<Frame>,
    /// How many claims have entered a graph.
    pub(super) news: usize,
    /// The number of each open case, and how many there are beside it.
    branch: Vec<(usize, usize)>,
    pub(super) ticker: Ticker<'a>,
}

impl<'a> Prover<'a> {
    /// `axioms` come with the places that they are to be cited by.
    pub(super) fn new<'b>(
        axioms: impl Iterator<Item = (usize, &'b Component)>,
        style: Style,
        control: &'a Control,
    ) -> Self {
        let (mut terms, mut all) = (Terms::default(), Vec::new());
        let mut reckoner = Reckoner::default();
        for (place, axiom) in axioms {
            reckoner.add(axiom, place);
            all.extend(
                laws::laws(&mut terms, axiom, style)
                    .into_iter()
                    .map(|it| (it, place)),
            );
        }
        Self {
            style,
            terms,
            laws: all.into(),
            comparisons: Comparisons::default(),
            reckoner,
            log: Log::default(),
            graph: Graph::default(),
            wanted: None,
            depth: usize::MAX,
            is_cut_short: false,
            frames: Vec::new(),
            news: 0,
            branch: Vec::new(),
            ticker: Ticker::new(control),
        }
    }

    /// Starts afresh on `task`, either to show what is wanted or to refute its denial. The first
    /// inference is what the task supposes.
    pub(super) fn attempt(
        &mut self,
        task: &Task,
        denies: bool,
    ) -> Result<(Option<InferenceId>, Refutation), Halt> {
        self.ticker = Ticker::new(self.ticker.control()).with_fuel(FUEL);
        self.wanted = task.wanted.filter(|_| !denies);
        self.is_cut_short = false;
        self.branch.clear();
        self.graph = Graph::default();
        self.graph.nodes.grow(self.terms.roots.len());
        // That there is anything at all needs saying only where no individual is.
        let is_idle = matches!(task.supposed[..], [Claim::Has(_, Term::TOP)])
            && task.wanted.is_none()
            && self.terms.roots.len() > 1;
        let supposed = if is_idle { &[][..] } else { &task.supposed };
        for (node, root) in self.graph.nodes.ids().zip(&self.terms.roots) {
            let is_used = supposed.iter().any(|it| it.nodes().contains(&node));
            if matches!(root, Root::MadeUp(_)) && !is_used {
                self.graph.nodes[node].life = Life::Pruned;
            }
        }
        let first = (!supposed.is_empty()).then(|| {
            self.log
                .push(Rule::Suppose, supposed.to_vec(), &[], &[])
                .inference
        });
        let start = first.into_iter().try_for_each(|it| self.enter(it));
        let start = start.and_then(|()| match task.wanted.filter(|_| denies) {
            Some((x, term)) => self.derive(Rule::Deny, vec![Claim::Has(x, !term)], &[], &[]),
            None => Ok(()),
        });
        let start = start.and_then(|()| self.state_assertions());
        match self.refute(start) {
            Err(Halt::Stopped(cause)) if self.ticker.control().check().is_ok() => {
                Err(if cause == Stop::OutOfFuel {
                    Halt::TooLong
                } else {
                    Halt::Open
                })
            }
            other => Ok((first, other?)),
        }
    }

    fn state_assertions(&mut self) -> Result<(), Halt> {
        for (law, axiom) in self.laws.clone().iter() {
            if let Law::Claims(claims) = law {
                self.derive(Rule::Assertion, claims.clone(), &[], &[*axiom])?;
            }
        }
        Ok(())
    }

    /// Closes the branch that begins with `start`.
    fn refute(&mut self, start: Result<(), Halt>) -> Result<Refutation, Halt> {
        let Choice { premises, options } = match start.and_then(|()| self.saturate()) {
            Ok(choice) => choice,
            Err(Halt::Closed(last)) => {
                let (uses, end) = (self.log.ancestry(last), End::Closed(last));
                return Ok(Refutation { uses, end });
            }
            Err(other) => return Err(other),
        };
        if self.branch.len() == MOST_NESTED_CASES {
            return Err(Halt::TooLong);
        }
        let (before, mut uses, mut cases) = (self.graph.clone(), BTreeSet::new(), Vec::new());
        for (number, &option) in options.iter().enumerate() {
            self.ticker.tick(8 * before.nodes.len())?;
            self.graph = before.clone();
            self.branch.push((number + 1, options.len()));
            let case = self
                .log
                .push(Rule::Case, vec![option], &premises, &[])
                .inference;
            let start = self.enter(case);
            let refutation = deep(|| self.refute(start))?;
            self.branch.pop();
            // What closes this case without using it closes the others as well.
            if !refutation.uses.contains(&case) {
                return Ok(refutation);
            }
            uses.extend(&refutation.uses);
            cases.push((case, refutation));
        }
        let end = End::Cases(cases);
        Ok(Refutation { uses, end })
    }

    /// Applies rules until only a split into cases is left.
    fn saturate(&mut self) -> Result<Choice, Halt> {
        loop {
            let news = self.news;
            self.check_goal()?;
            self.propagate()?;
            if self.news == news && self.style == Style::Proof {
                self.add_successors()?;
            }
            if self.news > news {
                continue;
            }
            if let Some(choice) = self.choose()? {
                return Ok(choice);
            }
            if self.news == news && self.style == Style::Textbook {
                self.add_successors()?;
            }
            if self.news == news {
                return Err(Halt::Open);
            }
        }
    }

    fn check_goal(&mut self) -> Result<(), Halt> {
        let Some((subject, term)) = self.wanted else {
            return Ok(());
        };
        let (x, same) = self.graph.survivor(subject);
        let Some(support) = self.known(x, term)? else {
            return Ok(());
        };
        let (claims, premises) = (vec![Claim::Has(subject, term)], [same, support].concat());
        Err(Halt::Closed(
            self.log.push(Rule::Goal, claims, &premises, &[]).inference,
        ))
    }

    /// Draws those of `claims` that are news.
    pub(super) fn derive(
        &mut self,
        rule: Rule,
        mut claims: Vec<Claim>,
        premises: &[Fact],
        axioms: &[usize],
    ) -> Result<(), Halt> {
        self.ticker.tick(claims.len())?;
        let graph = &self.graph;
        claims.retain(|claim| {
            let claim = claim.map(|it| graph.survivor(it).0);
            claim.nodes().iter().all(|&it| graph.is_alive(it)) && !graph.has(claim)
        });
        match claims[..] {
            [] => Ok(()),
            [Claim::Has(_, Term::BOTTOM)] if self.style == Style::Proof && !premises.is_empty() => {
                Err(self.clash(rule, premises, axioms))
            }
            _ => {
                let inference = self.log.push(rule, claims, premises, axioms).inference;
                self.enter(inference)
            }
        }
    }

    pub(super) fn clash(&mut self, rule: Rule, premises: &[Fact], axioms: &[usize]) -> Halt {
        let inference = self.log.push(rule, Vec::new(), premises, axioms).inference;
        match self.record(Happening::Inference(inference)) {
            Ok(()) => Halt::Closed(inference),
            Err(halt) => halt,
        }
    }

    pub(super) fn record(&mut self, happening: Happening) -> Result<(), Halt> {
        if self.style == Style::Proof {
            return Ok(());
        }
        if self.frames.len() == super::textbook::MOST_MOVES {
            return Err(Halt::TooLong);
        }
        self.frames.push(Frame {
            happening,
            graph: self.graph.clone(),
            branch: self.branch.clone(),
        });
        Ok(())
    }

    /// Puts the claims of an inference in the graph, and looks for the clashes that leap to the eye.
    pub(super) fn enter(&mut self, inference: InferenceId) -> Result<(), Halt> {
        let mut entered = Vec::new();
        for place in 0..self.log[inference].claims.len() {
            self.place(Fact { inference, place }, &mut entered);
        }
        self.record(Happening::Inference(inference))?;
        for fact in entered {
            let opposite = match self.log.claim(fact) {
                Claim::Has(_, Term::BOTTOM) | Claim::Link(_, RoleId::BOTTOM, _) => Some(fact),
                Claim::Different(x, y) => (x == y).then_some(fact),
                Claim::Same(x, y) => self.graph[x].different.get(&y).copied(),
                Claim::Has(x, term) => {
                    let is_literal = |it: Term| matches!(self.terms[it], Shape::Not(_));
                    let counts =
                        self.style == Style::Proof || is_literal(term) || is_literal(!term);
                    self.graph[x].label.get(&!term).copied().filter(|_| counts)
                }
                Claim::Link(..) => None,
            };
            if let Some(opposite) = opposite {
                return Err(self.clash(Rule::Opposites, &[fact, opposite], &[]));
            }
        }
        Ok(())
    }

    /// Files a fact under the living nodes that it is about, and merges those that it equates.
    fn place(&mut self, mut fact: Fact, entered: &mut Vec<Fact>) {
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
        self.news += 1;
        entered.push(fact);
        match claim {
            Claim::Same(x, y) if !self.graph.has(Claim::different(x, y)) => {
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
