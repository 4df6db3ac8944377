//! The complete search: builds a model of the program, or shows that there is none.
//!
//! [`search`] has the main loop and backjumping. It hands a [`Branch`] to each of these parts:
//!
//! | Part | Its state | Job |
//! |---|---|---|
//! | [`propagation`], [`merging`], [`data`] | | The deterministic rules |
//! | [`disjunctions`], [`postponing`] | [`Statistics`], [`Nogoods`] | Which disjunct to try, and when |
//! | [`existentials`] | | Successors |
//! | [`blocking`], [`covering`] | [`Blocking`], [`Covering`] | Nodes that another node stands in for |
//! | [`reuse`] | [`Reuse`] | Cached models in place of successors |
//! | [`counting`] | [`Failures`], [`Assignment`] | At-most restrictions and lists of individuals |
//! | [`rules`] | [`Rules`] | SWRL rules and keys |
//! | [`denials`] | [`Denials`] | Refuting the possible types of many individuals with one model |
//!
//! A tableau outlives a question. The question's assumptions are one more decision on top of a
//! model of the individuals, and are taken back afterwards.

mod agenda;
mod blocking;
mod branch;
mod counting;
mod covering;
mod data;
mod denials;
mod differences;
mod disjunctions;
mod existentials;
mod facts;
mod footprint;
mod graph;
mod label;
mod lemmas;
mod merging;
mod model;
mod node;
mod nogoods;
mod postponing;
mod propagation;
mod reuse;
mod revision;
mod rules;
mod search;
mod segmented;
mod snapshot;

use std::sync::OnceLock;

use parking_lot::Mutex;

use self::agenda::Agendas;
use self::blocking::Blocking;
use self::branch::{Branch, Trail};
use self::counting::{Assignment, Failures};
use self::covering::Covering;
use self::denials::Denials;
use self::disjunctions::Statistics;
use self::facts::{Basis, FactId, Facts};
use self::footprint::Recorder;
pub(crate) use self::footprint::{Footprints, SearchId};
use self::graph::Graph;
pub(crate) use self::model::{Datum, Model};
use self::node::Kind;
use self::nogoods::Nogoods;
pub(crate) use self::reuse::ModelCache;
use self::reuse::Reuse;
pub(crate) use self::revision::Revision;
use self::rules::Rules;
use self::search::Search;
pub(crate) use self::snapshot::{Snapshot, SnapshotNode};
use crate::control::Ticker;
use crate::forest::{Forest, ForestInputs};
use crate::ids::{AtomId, AxiomId, Id, IndividualId, Marks, ids};
use crate::program::Program;
use crate::saturation::Saturation;
use crate::{Control, Stop};

ids! {
    pub(super) NodeId;
}

/// Why no further rule is applied.
pub(super) enum Halt {
    /// The latest fact is a clash.
    Clash,
    Stopped(Stop),
}

impl From<Stop> for Halt {
    fn from(cause: Stop) -> Self {
        Self::Stopped(cause)
    }
}

/// Whether a step has ended without a clash.
fn is_clash_free(step: Result<(), Halt>) -> Result<bool, Stop> {
    match step {
        Ok(()) => Ok(true),
        Err(Halt::Clash) => Ok(false),
        Err(Halt::Stopped(cause)) => Err(cause),
    }
}

/// An individual, or else the one element that a question makes up.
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
    /// The steps that one call may take before it gives up with [`Stop::OutOfFuel`].
    pub(crate) fuel: usize,
}

/// What all searches share, so that none repeats the work of another.
#[derive(Clone, Copy)]
pub(crate) struct Shortcuts<'a> {
    pub(crate) saturation: &'a Saturation,
    pub(crate) models: &'a ModelCache,
    pub(crate) forest: &'a OnceLock<Mutex<Forest>>,
}

impl<'a> Shortcuts<'a> {
    /// The forest, if there is one, and what it reads.
    pub(crate) fn forest(
        self,
        program: &'a Program,
        control: &'a Control,
    ) -> Option<(&'a Mutex<Forest>, ForestInputs<'a>)> {
        let inputs = ForestInputs {
            program,
            saturation: self.saturation,
            control,
        };
        Some((self.forest.get()?, inputs))
    }
}

impl<'a> Setting<'a> {
    pub(crate) fn forest(self) -> Option<(&'a Mutex<Forest>, ForestInputs<'a>)> {
        self.shortcuts?.forest(self.program, self.control)
    }
}

/// A tableau that a [`Stop`] has interrupted must be thrown away.
#[derive(Clone, Default)]
pub(crate) struct Tableau {
    graph: Graph,
    trail: Trail,
    agendas: Agendas,
    recorder: Recorder,
    blocking: Blocking,
    covering: Covering,
    reuse: Reuse,
    rules: Rules,
    statistics: Statistics,
    nogoods: Nogoods,
    denials: Denials,
    /// Scratch space for [`Self::assemble`].
    marks: Marks<AtomId>,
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
            branch: Branch {
                program: setting.program,
                shortcuts: setting.shortcuts,
                ticker: Ticker::new(setting.control).with_fuel(setting.fuel),
                graph: &mut self.graph,
                trail: &mut self.trail,
                agendas: &mut self.agendas,
                recorder: &mut self.recorder,
            },
            blocking: &mut self.blocking,
            covering: &mut self.covering,
            reuse: &mut self.reuse,
            rules: &mut self.rules,
            statistics: &mut self.statistics,
            nogoods: &mut self.nogoods,
            denials: &mut self.denials,
            failures: Failures::default(),
            assignment: Assignment::default(),
        }
    }

    /// Puts into a new tableau a node for each of `individuals`, or for one element if there are
    /// none, and what follows of them without a choice. Says whether that is free of clashes.
    pub(crate) fn populate(
        &mut self,
        setting: Setting,
        individuals: &[IndividualId],
    ) -> Result<bool, Stop> {
        let mut search = self.search(setting);
        let mut populate = || {
            if individuals.is_empty() {
                search.branch.graph.add_node(Kind::Root, None, &[])?;
            }
            for &individual in individuals {
                search.branch.ticker.tick(1)?;
                search.branch.individual(individual)?;
            }
            search.propagate()
        };
        is_clash_free(populate())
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
        let mut search = self.search(setting);
        search.retract_question();
        if search.branch.trail.level() > 0 {
            return Ok(());
        }
        let step = search.branch.individual(individual).and_then(|(node, _)| {
            let graph = &mut *search.branch.graph;
            let fact = graph.facts.next_id();
            graph.add(node, atom, &[], AxiomId::DEFINITION)?;
            graph.facts.mark_basis(fact, Basis::Refutation);
            search.propagate()
        });
        assert!(is_clash_free(step)?, "a consequence cannot clash");
        Ok(())
    }

    /// Drops the learned nogoods, since an edit may have taken away the reasons for some.
    pub(crate) fn forget_nogoods(&mut self) {
        self.nogoods = Nogoods::default();
    }

    /// The axioms whose clauses led to the last failure of a tracing tableau.
    pub(crate) fn culprits(&self) -> Vec<AxiomId> {
        let facts = &self.graph.facts;
        facts.cut(facts.last_id(), FactId::default()).axioms
    }
}
