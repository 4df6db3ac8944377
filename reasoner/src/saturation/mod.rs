//! Derives, for all classes at once and in parallel, what follows without any choice.
//!
//! A *context* stands for every element that has the atoms of its key, and its label holds what
//! all such elements have. Successors are contexts too, keyed by everything that their predecessor
//! imposes on them, so contexts are shared and cycles cost nothing.
//!
//! Each context ends unsatisfiable, *complete* (unravelled, it is a model, so its label is all that
//! follows) or *insufficient* (it meets a choice, an individual or counting, here or further on).

mod closure;
mod index;
mod relays;
mod store;
mod successors;
mod verdict;
mod worker;

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use parking_lot::Mutex;
use smallvec::SmallVec;

pub(crate) use self::closure::Closure;
use self::index::LabelIndex;
use self::store::Store;
use self::worker::{Scratch, Worker};
use crate::control::Ticker;
use crate::ids::{AtomId, Id, IdVec, RoleId, ids, push_once};
use crate::program::{Program, Restriction};
use crate::{Control, Phase, Stop, parallel};

ids! {
    pub(crate) ContextId;
}

/// Sorted atoms without `TOP`. That of a data value includes `LITERAL`.
pub(crate) type Key = SmallVec<[AtomId; 4]>;

/// How many starting points a thread takes at a time.
const BATCH: usize = 64;
/// Cycles are finished only when all threads are at rest, and hold up all that leads to them. So
/// the starting points are taken in ever larger waves, of which the early ones meet most cycles.
const FIRST_WAVE: usize = 1024;
/// A thread that takes more steps on a wave than these, and than these for each atom, may never end.
const USUAL_STEPS: usize = 20_000;
const USUAL_STEPS_PER_ATOM: usize = 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Verdict {
    Unsatisfiable,
    Complete,
    #[default]
    Insufficient,
}

/// What a context's predecessors need to know of it.
#[derive(Default)]
pub(crate) struct Exports {
    is_unsatisfiable: bool,
    pub(crate) universals: Box<[(RoleId, AtomId)]>,
    counting: Option<Box<Counting>>,
}

#[derive(Default, PartialEq, Eq)]
struct Counting {
    /// The atoms of the label that some at-most restriction counts.
    counted: Vec<AtomId>,
    /// The at-most restrictions that one more neighbour would exceed.
    full: Vec<Restriction>,
    /// The existential restrictions under a functional role, each with that role.
    functional: Vec<(RoleId, Restriction)>,
}

impl Exports {
    /// The at-most restrictions that leave no room for a predecessor.
    pub(crate) fn full(&self) -> &[Restriction] {
        self.counting.as_ref().map_or(&[], |it| &it.full)
    }

    /// Labels only grow, so the same number of universals means the same universals.
    fn differs_from(&self, newer: &Self) -> bool {
        self.is_unsatisfiable != newer.is_unsatisfiable
            || self.universals.len() != newer.universals.len()
            || self.counting != newer.counting
    }
}

#[derive(Default)]
pub(crate) struct Context {
    pub(crate) id: ContextId,
    pub(crate) label: Box<[AtomId]>,
    pub(crate) exports: Exports,
    pub(crate) verdict: Verdict,
    pub(crate) has_loops: bool,
    /// Whether the label has an at-most restriction.
    pub(crate) has_bounds: bool,
    /// Whether nothing in the context itself, or between it and a successor, needs the search.
    is_plain: bool,
    /// Whether counting bears on its successors, so that they cannot be taken one by one.
    has_coupled_successors: bool,
    /// Sorted, each with a role that leads to it.
    pub(crate) successors: Box<[(ContextId, RoleId)]>,
    /// Those that it read before their keys grew, or before it turned out unsatisfiable.
    former_successors: Box<[ContextId]>,
}

impl Context {
    /// The contexts that its label depends on.
    fn sources(&self) -> impl Iterator<Item = ContextId> {
        let successors = self.successors.iter().map(|it| it.0);
        successors.chain(self.former_successors.iter().copied())
    }
}

/// What the key of a successor holds.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Keying {
    /// All that its predecessor imposes on it.
    #[default]
    Exact,
    /// Its filler and its role's range, and nothing is counted. Contexts stay few and labels sound,
    /// but one that imposes something on a successor is insufficient.
    ByFiller,
}

#[derive(Default)]
pub(crate) struct Saturation {
    store: Store,
    keying: Keying,
    /// Brought up to date when a change comes.
    index: LabelIndex,
    /// Likewise. May include contexts that no longer read the one that they are listed under.
    readers: IdVec<ContextId, Vec<ContextId>>,
    /// Whether a stopped run has left drafts behind.
    has_leftovers: AtomicBool,
    /// Verdicts can be given only while no thread is saturating, so the searches that ask for
    /// further contexts take turns.
    on_demand: Mutex<OnDemand>,
}

#[derive(Default)]
struct OnDemand {
    scratch: Scratch,
    /// The contexts activated since the index was last brought up to date.
    unindexed: Vec<ContextId>,
}

#[derive(Default)]
pub(crate) struct Invalidated {
    pub(crate) contexts: Vec<ContextId>,
    /// The atoms whose own context is among them.
    pub(crate) atoms: Vec<AtomId>,
}

impl Invalidated {
    pub(crate) fn add(&mut self, context: ContextId, key: &[AtomId]) {
        self.contexts.push(context);
        match *key {
            [] => self.atoms.push(AtomId::TOP),
            [atom] => self.atoms.push(atom),
            _ => {}
        }
    }
}

pub(crate) fn tidy_key(key: &mut Key) {
    key.retain(|atom| *atom != AtomId::TOP);
    key.sort_unstable();
    key.dedup();
}

impl Saturation {
    /// A saturation that takes polynomial time, as in OWL 2 EL, at the price of completeness.
    pub(crate) fn by_filler() -> Self {
        Self {
            keying: Keying::ByFiller,
            ..Self::default()
        }
    }

    /// Whether successors are keyed by all that is imposed on them, so that each label has every
    /// atom that its successors pass back up.
    pub(crate) fn is_exact(&self) -> bool {
        self.keying == Keying::Exact
    }

    /// The labels of all the saturated contexts.
    pub(crate) fn labels(&self) -> impl Iterator<Item = &[AtomId]> {
        let ids = (0..self.store.len()).map(ContextId::from_index);
        ids.filter_map(|it| Some(&*self.store.finished(it)?.label))
    }

    /// The context with this key, if it is saturated.
    pub(crate) fn find(&self, key: &[AtomId]) -> Option<&Context> {
        self.store.finished(self.store.find(key)?)
    }

    /// The id of the context with this key, whether it is saturated or not.
    pub(crate) fn id_of(&self, key: &[AtomId]) -> ContextId {
        self.store.find_or_create(key)
    }

    /// The context of everything that has `atom`, if it is saturated.
    pub(crate) fn of_atom(&self, atom: AtomId) -> Option<&Context> {
        self.find(key_of(&atom))
    }

    /// The context with this id, if it is saturated.
    pub(crate) fn get(&self, id: ContextId) -> Option<&Context> {
        self.store.finished(id)
    }

    /// Reads what is known to follow from `atom`, even if saturation was stopped.
    pub(crate) fn lower_bound<T>(&self, atom: AtomId, read: impl FnOnce(&[AtomId]) -> T) -> T {
        let Some(slot) = self.store.find(key_of(&atom)).map(|it| self.store.slot(it)) else {
            return read(&[]);
        };
        match slot.finished.get() {
            Some(context) => read(&context.label),
            None => read(
                slot.draft
                    .read()
                    .as_ref()
                    .map_or(&[], |it| &it.context.label),
            ),
        }
    }

    /// If the context is insufficient only because some of its successors are, those successors.
    /// A model for each, that asks nothing new of the context, then makes one for the context.
    pub(crate) fn insufficient_successors(
        &self,
        context: &Context,
    ) -> Option<impl Iterator<Item = (ContextId, RoleId)>> {
        let is_insufficient = |it: &(ContextId, RoleId)| {
            self.get(it.0)
                .is_none_or(|it| it.verdict != Verdict::Complete)
        };
        let is_sound = context.verdict == Verdict::Insufficient
            && context.is_plain
            && !context.has_coupled_successors;
        is_sound.then(|| context.successors.iter().copied().filter(is_insufficient))
    }

    /// Must follow any growth of the program.
    pub(crate) fn make_room(&mut self, program: &Program) {
        self.store.make_room(program.atom_count());
    }

    /// The context with this key, saturated now if it has not been.
    pub(crate) fn demand(
        &self,
        program: &Program,
        key: &[AtomId],
        control: &Control,
    ) -> Result<&Context, Stop> {
        let id = self.store.find_or_create(key);
        if self.store.finished(id).is_none() {
            let on_demand = &mut *self.on_demand.lock();
            // If the work has been stopped, the thread before this one may have left its run half
            // done.
            control.stopped().map_or(Ok(()), Err)?;
            let mut worker =
                Worker::new(program, self, Ticker::new(control), &mut on_demand.scratch);
            let result = worker.saturate(key);
            let started = worker.into_started();
            self.conclude(&started, result, &mut on_demand.unindexed)?;
        }
        Ok(self
            .store
            .finished(id)
            .expect("a run finishes all that it starts"))
    }

    /// Gives a verdict to the context of each of `atoms`, and to all that those lead to. Exact
    /// saturation gives up with [`Stop::OutOfFuel`] if its contexts multiply, or it takes unusually
    /// long.
    pub(crate) fn saturate(
        &mut self,
        program: &Program,
        atoms: &[AtomId],
        control: &Control,
    ) -> Result<(), Stop> {
        self.make_room(program);
        control.begin_stage(Phase::Saturating, atoms.len());
        let (mut rest, mut size) = (atoms, FIRST_WAVE);
        while !rest.is_empty() {
            let wave;
            (wave, rest) = rest.split_at(size.min(rest.len()));
            self.saturate_wave(program, wave, control)?;
            size *= 3;
        }
        Ok(())
    }

    fn saturate_wave(
        &self,
        program: &Program,
        atoms: &[AtomId],
        control: &Control,
    ) -> Result<(), Stop> {
        let next = AtomicUsize::new(0);
        let fuel = match self.keying {
            Keying::Exact => {
                control.interval(USUAL_STEPS + USUAL_STEPS_PER_ATOM * program.atom_count())
            }
            Keying::ByFiller => usize::MAX,
        };
        let work = |scratch: &mut Scratch| {
            let ticker = Ticker::new(control).with_fuel(fuel);
            let mut worker = Worker::new(program, self, ticker, scratch);
            worker.may_give_up = self.is_exact();
            let mut batches =
                std::iter::from_fn(|| atoms.chunks(BATCH).nth(next.fetch_add(1, Relaxed)));
            let result = batches.try_for_each(|batch| {
                batch
                    .iter()
                    .try_for_each(|it| worker.saturate(key_of(it)))?;
                control.advance(batch.len());
                Ok(())
            });
            (worker.into_started(), result)
        };
        let on_demand = &mut *self.on_demand.lock();
        let runs = match atoms.len() / BATCH {
            0 | 1 => vec![work(&mut on_demand.scratch)],
            batches => parallel::on_threads(batches, || work(&mut Scratch::default())),
        };
        let result = runs.iter().try_for_each(|(_, result)| *result);
        let started: Vec<_> = runs.into_iter().flat_map(|(started, _)| started).collect();
        self.conclude(&started, result, &mut on_demand.unindexed)
    }

    fn conclude(
        &self,
        started: &[ContextId],
        result: Result<(), Stop>,
        unindexed: &mut Vec<ContextId>,
    ) -> Result<(), Stop> {
        match result {
            Ok(()) => verdict::finish_drafts(&self.store, started),
            Err(_) => {
                self.has_leftovers.store(true, Relaxed);
                let drafts = started
                    .iter()
                    .filter(|&&it| self.store.finished(it).is_none());
                drafts.for_each(|&id| self.store.put_to_sleep(id));
            }
        }
        unindexed.extend(started);
        result
    }

    /// Forgets the contexts that have one of `triggers`, and all that lead to those.
    pub(crate) fn invalidate(&mut self, triggers: &[AtomId]) -> Invalidated {
        if triggers.is_empty() || self.store.len() == 0 {
            return Invalidated::default();
        }
        self.update_index();
        let store = &mut self.store;
        let mut reached = Vec::new();
        for &trigger in triggers {
            let has_trigger = |&it: &ContextId| {
                store
                    .finished(it)
                    .is_some_and(|it| it.label.contains(&trigger))
            };
            reached.extend(self.index.candidates(trigger).filter(has_trigger));
        }
        let mut invalidated = Invalidated::default();
        while let Some(id) = reached.pop() {
            if !store.reset(id) {
                continue;
            }
            invalidated.add(id, &store.slot(id).key);
            reached.append(self.readers.slot(id));
        }
        invalidated
    }

    /// Also drops the drafts that a stopped run has left, which nothing finished depends on.
    fn update_index(&mut self) {
        *self.has_leftovers.get_mut() = false;
        for id in self.on_demand.get_mut().unindexed.drain(..) {
            let Some(context) = self.store.finished(id) else {
                self.store.reset(id);
                continue;
            };
            self.index.insert(id, &context.label);
            for source in context.sources() {
                push_once(self.readers.slot(source), id);
            }
        }
    }
}

fn key_of(atom: &AtomId) -> &[AtomId] {
    match *atom {
        AtomId::TOP => &[],
        _ => std::slice::from_ref(atom),
    }
}
