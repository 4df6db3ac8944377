//! The complete search: builds a model of the program, or shows that there is none.
//!
//! Every choice is between a claim and its opposite. When a choice leads to a clash, the search
//! jumps back to just before it and adds the opposite, with the older facts that the clash used as
//! its premises. A tableau outlives a question: assumptions are one more decision on top of a model
//! of the individuals, and are taken back afterwards.

mod agenda;
mod assembly;
mod blocking;
mod census;
mod choices;
mod computing;
mod concluding;
mod counting;
mod covering;
mod data;
mod differences;
mod disjunctions;
mod existentials;
mod facts;
mod footprint;
mod graph;
mod holders;
mod label;
mod lessons;
mod matching;
mod merging;
mod model;
mod needs;
mod node;
mod nogoods;
mod occasions;
mod pile;
mod plans;
mod postponing;
mod propagation;
mod reuse;
mod revision;
mod rules;
mod scope;
mod seating;
mod setbacks;
mod sketch;
mod survey;
mod suspicions;
mod witnesses;

use std::ops::Range;
use std::sync::OnceLock;

use parking_lot::Mutex;

use self::agenda::Agenda;
use self::blocking::Blocking;
use self::choices::{Decision, Experience};
use self::covering::Covering;
use self::facts::{FactId, Facts};
use self::footprint::Recorder;
pub(crate) use self::footprint::{Footprints, SearchId};
use self::graph::Graph;
pub(crate) use self::model::{Datum, Model};
use self::nogoods::Nogoods;
use self::reuse::Reliance;
pub(crate) use self::revision::Revision;
use self::rules::RuleState;
use self::seating::Seating;
use self::setbacks::Setbacks;
pub(crate) use self::sketch::{Sketch, SketchNode};
use self::suspicions::Suspicions;
pub(crate) use self::witnesses::Witnesses;
use crate::control::Ticker;
use crate::forest::{Forest, Ground};
use crate::ids::{AtomId, AxiomId, Id, IndividualId, Marks, ids};
use crate::program::Program;
use crate::saturation::Saturation;
use crate::{Control, Stop};

ids! {
    pub(super) NodeId;
}

enum Halt {
    /// The latest fact is a clash.
    Clash,
    Stopped(Stop),
}

impl From<Stop> for Halt {
    fn from(cause: Stop) -> Self {
        Self::Stopped(cause)
    }
}

/// An individual, or with none, the one element that a question makes up.
pub(crate) type Subject = Option<IndividualId>;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Assumption {
    Has(Subject, AtomId),
    Lacks(Subject, AtomId),
}

/// What a search reads. Without shortcuts it is the plain calculus.
#[derive(Clone, Copy)]
pub(crate) struct Setting<'a> {
    pub(crate) program: &'a Program,
    pub(crate) shortcuts: Option<Shortcuts<'a>>,
    pub(crate) control: &'a Control,
    /// The steps that one call may take before it gives up with [`Stop::Timeout`].
    pub(crate) fuel: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Shortcuts<'a> {
    pub(crate) saturation: &'a Saturation,
    pub(crate) witnesses: &'a Witnesses,
    pub(crate) forest: &'a OnceLock<Mutex<Forest>>,
}

impl<'a> Setting<'a> {
    /// The forest, if there is one, and what it reads.
    pub(crate) fn forest(self) -> Option<(&'a Mutex<Forest>, Ground<'a>)> {
        let shortcuts = self.shortcuts?;
        let ground = Ground {
            program: self.program,
            saturation: shortcuts.saturation,
            control: self.control,
        };
        Some((shortcuts.forest.get()?, ground))
    }
}

/// A tableau that a [`Stop`] has interrupted must be thrown away.
#[derive(Clone, Default)]
pub(crate) struct Tableau {
    graph: Graph,
    /// The first fact whose consequences have not been drawn.
    next_fact: FactId,
    decisions: Vec<Decision>,
    /// Nodes whose at-most restrictions may be exceeded.
    crowded: Agenda,
    /// Nodes that may have open disjunctions or existential restrictions.
    pending: Agenda,
    /// Nodes that may have disjunctions which wait for all pending work.
    postponed: Agenda,
    /// The pending node that is being worked on.
    focus: Option<NodeId>,
    /// Nodes that were covered, or were blocked when they needed a successor.
    suspended: Vec<NodeId>,
    reliances: Vec<Reliance>,
    blocking: Blocking,
    covering: Covering,
    rules: RuleState,
    experience: Experience,
    setbacks: Setbacks,
    seating: Seating,
    nogoods: Nogoods,
    suspicions: Suspicions,
    recorder: Recorder,
    /// Room for [`Self::assemble`] to work in.
    marks: Marks<AtomId>,
    question: Option<Question>,
    /// The facts that gave the question's made-up element a saturated label. Drawing from these
    /// alone what saturation draws would add nothing.
    saturated: Range<FactId>,
}

#[derive(Clone, Copy)]
struct Question {
    /// The level of its assumptions.
    level: usize,
    assumed: FactId,
    subject: Option<NodeId>,
}

/// A tableau at work.
struct Search<'a> {
    program: &'a Program,
    shortcuts: Option<Shortcuts<'a>>,
    ticker: Ticker<'a>,
    state: &'a mut Tableau,
}

impl Tableau {
    /// A tableau that can say which axioms a failed question used.
    pub(crate) fn tracing() -> Self {
        let mut tableau = Self::default();
        tableau.graph.facts = Facts::tracing();
        tableau
    }

    /// The number of facts.
    pub(crate) fn size(&self) -> usize {
        self.graph.facts.next_id().index()
    }

    fn search<'a>(&'a mut self, setting: Setting<'a>) -> Search<'a> {
        self.recorder.make_room(setting.program.atom_count());
        Search {
            program: setting.program,
            shortcuts: setting.shortcuts,
            ticker: Ticker::new(setting.control).with_fuel(setting.fuel),
            state: self,
        }
    }

    /// Lets the nodes that become pending from now on go before the others.
    fn put_off_pending(&mut self) {
        if let Some(node) = self.focus.take() {
            self.pending.push(node);
        }
        self.pending.put_off_waiting();
    }

    /// Puts into a new tableau a node for each of `individuals`, or for one element if there are
    /// none, and what follows of them without a choice. Says whether that is free of clashes.
    pub(crate) fn populate(
        &mut self,
        setting: Setting,
        individuals: &[IndividualId],
    ) -> Result<bool, Stop> {
        match self.search(setting).populate(individuals) {
            Ok(()) => Ok(true),
            Err(Halt::Clash) => Ok(false),
            Err(Halt::Stopped(cause)) => Err(cause),
        }
    }

    /// Makes a model of the nodes that are there, for later questions to build on.
    pub(crate) fn complete(&mut self, setting: Setting) -> Result<bool, Stop> {
        self.search(setting).complete()
    }

    /// Whether there is a model in which the assumptions hold. If so, it can be read until the next
    /// call.
    pub(crate) fn solve(
        &mut self,
        setting: Setting,
        assumptions: &[Assumption],
    ) -> Result<bool, Stop> {
        self.search(setting).solve(assumptions)
    }

    /// Notes that `atom` follows of the individual, unless that would mean undoing choices.
    pub(crate) fn learn(
        &mut self,
        setting: Setting,
        individual: IndividualId,
        atom: AtomId,
    ) -> Result<(), Stop> {
        match self.search(setting).learn(individual, atom) {
            Err(Halt::Stopped(cause)) => Err(cause),
            Err(Halt::Clash) => {
                unreachable!("what follows from a consistent ontology cannot clash")
            }
            Ok(()) => Ok(()),
        }
    }

    /// Drops what other searches have taught the tableau, since an edit has outdated some of them.
    pub(crate) fn forget_nogoods(&mut self) {
        self.nogoods = Nogoods::default();
    }

    /// The axioms whose clauses led to the last failure of a tracing tableau.
    pub(crate) fn culprits(&self) -> Vec<AxiomId> {
        let facts = &self.graph.facts;
        facts.cut(facts.last_id(), FactId::default()).axioms
    }
}

impl Search<'_> {
    /// Applies rules until none applies or there is a clash.
    /// Says whether it got to the end before the graph had `node_limit` nodes. A graph that
    /// outgrows a limit calls for the forest.
    fn run(&mut self, node_limit: usize) -> Result<bool, Halt> {
        loop {
            self.propagate()?;
            if self.state.graph.len() > node_limit {
                if let Some(shortcuts) = self.shortcuts.filter(|_| node_limit > 0) {
                    shortcuts.forest.get_or_init(Mutex::default);
                }
                return Ok(false);
            }
            self.ticker.tick(4)?;
            if let Some(node) = self.state.crowded.peek() {
                if !self.enforce_bounds(node)? {
                    self.state.crowded.pop();
                }
            } else if self.settle_open_difference()? {
                continue;
            } else if let Some(node) = self.state.focus.or_else(|| self.state.pending.pop()) {
                self.state.focus = Some(node);
                if !self.visit(node)? {
                    self.state.focus = None;
                }
            } else if let Some(node) = self.state.postponed.peek() {
                if !(self.state.graph[node].is_alive() && self.choose_postponed(node)?) {
                    self.state.postponed.pop();
                }
            } else if !self.resume_unblocked() && !self.drop_broken_reliances() {
                return Ok(true);
            }
        }
    }

    /// Takes one step at `node`, if there is one to take.
    fn visit(&mut self, node: NodeId) -> Result<bool, Halt> {
        if !self.state.graph[node].is_alive() {
            return Ok(false);
        }
        Ok(self.seek_cover(node)?
            || self.state.graph[node].cover().is_none()
                && (self.deny_suspicion(node)?
                    || self.choose_disjunct(node)?
                    || self.check_data(node)?
                    || self.satisfy_existentials(node)?))
    }
}
