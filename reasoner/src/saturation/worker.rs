//! One thread's share of saturation.
//!
//! A visit rebuilds a context from its label and from what its successors export, and tells the
//! predecessors if its own exports grew. New successors go on the stack above the context, so that
//! outside cycles each context is visited once before its successors and once after. A visit that
//! reads only finished contexts finishes its own; those on or above a cycle stay drafts to the end.

use std::collections::VecDeque;
use std::sync::atomic::Ordering::Relaxed;

use super::closure::Closure;
use super::relays::Relays;
use super::store::Store;
use super::successors::{self, Successor};
use super::{Context, ContextId, Keying, Saturation, verdict};
use crate::Stop;
use crate::control::Ticker;
use crate::ids::{AtomId, RoleId};
use crate::program::Program;

/// What is too costly for a worker to make afresh for a few contexts.
#[derive(Default)]
pub(super) struct Scratch(Closure);

pub(super) struct Worker<'a> {
    program: &'a Program,
    store: &'a Store,
    /// Whether there are drafts that an earlier run did not finish.
    is_resuming: bool,
    /// Whether to stop once the contexts multiply.
    pub(super) may_give_up: bool,
    ticker: Ticker<'a>,
    stack: Vec<ContextId>,
    /// The contexts that have read a draft which has grown since. They wait their turn, so that one
    /// visit takes in the growth of many successors. The stack goes first.
    woken: VecDeque<ContextId>,
    relays: Relays,
    /// The contexts that this thread activated.
    started: Vec<ContextId>,
    closure: &'a mut Closure,
    successors: Vec<Successor>,
    /// The contexts that earlier visits have read, sorted.
    earlier: Vec<ContextId>,
    /// The contexts that this visit has read.
    targets: Vec<(ContextId, RoleId)>,
    /// Whether counting may change successors that have been read already.
    is_counting: bool,
    has_read_draft: bool,
}

impl<'a> Worker<'a> {
    pub(super) fn new(
        program: &'a Program,
        saturation: &'a Saturation,
        ticker: Ticker<'a>,
        scratch: &'a mut Scratch,
    ) -> Self {
        scratch.0.keying = saturation.keying;
        Self {
            program,
            store: &saturation.store,
            is_resuming: saturation.has_leftovers.load(Relaxed),
            may_give_up: false,
            ticker,
            stack: Vec::new(),
            woken: VecDeque::new(),
            relays: Relays::default(),
            started: Vec::new(),
            closure: &mut scratch.0,
            successors: Vec::new(),
            earlier: Vec::new(),
            targets: Vec::new(),
            is_counting: false,
            has_read_draft: false,
        }
    }

    pub(super) fn into_started(self) -> Vec<ContextId> {
        self.started
    }

    pub(super) fn saturate(&mut self, key: &[AtomId]) -> Result<(), Stop> {
        let root = self.store.find_or_create(key);
        if self.store.activate(root) {
            self.started.push(root);
            self.stack.push(root);
        }
        while let Some(id) = self.stack.pop().or_else(|| self.woken.pop_front()) {
            // A notice can cross the visit that finishes a context.
            if self.store.finished(id).is_some() {
                continue;
            }
            self.store.begin_visit(id);
            let old = self.started.len();
            self.derive(id);
            let is_waiting = self.started.len() > old;
            self.publish(id, is_waiting);
            if self.store.end_visit(id, is_waiting) {
                match is_waiting {
                    true => self.stack.push(id),
                    false => self.woken.push_back(id),
                }
            }
            self.stack.extend(&self.started[old..]);
            self.ticker.tick(1 + self.closure.label.len() / 64)?;
            if is_waiting && self.may_give_up && self.store.has_multiplied() {
                return Err(Stop::OutOfFuel);
            }
        }
        Ok(())
    }

    fn derive(&mut self, id: ContextId) {
        let program = self.program;
        let slot = self.store.slot(id);
        let draft = slot.draft.read();
        let known = draft.as_ref().map(|it| &it.context);
        self.closure
            .start(program, &slot.key, known.map_or(&[], |it| &it.label));
        self.earlier.clear();
        self.earlier
            .extend(known.into_iter().flat_map(Context::sources));
        self.earlier.sort_unstable();
        drop(draft);
        // The label rests on all that was read, and an edit is traced through finished contexts
        // only. So a former successor has to be finished too, though nothing else may need it.
        if self.is_resuming {
            let earlier = self.earlier.iter();
            self.started
                .extend(earlier.filter(|&&it| self.store.activate(it)));
        }
        self.successors.clear();
        self.targets.clear();
        (self.is_counting, self.has_read_draft) = (false, false);
        let (mut existentials, mut universals) = (0, 0);
        loop {
            self.closure.close(program);
            if self.closure.has(AtomId::BOTTOM) {
                return;
            }
            let is_imposed_on = |successor: &Successor| {
                let mut new = self.closure.universals[universals..].iter();
                new.any(|it| successor.is_over(program, it.0))
            };
            self.is_counting |= !self.closure.at_mosts.is_empty();
            let mut first = self.successors.len();
            if self.is_counting || self.successors.iter().any(is_imposed_on) {
                first = 0;
            }
            let new = self.closure.existentials[existentials..].iter();
            self.successors.extend(new.map(|&it| Successor::new(it)));
            successors::merge_functional(program, self.closure, &mut self.successors);
            existentials = self.closure.existentials.len();
            universals = self.closure.universals.len();

            let (atoms, mut gained_role) = (self.closure.label.len(), false);
            for index in first..self.successors.len() {
                gained_role |= self.link(id, index, universals);
            }
            if self.closure.label.len() == atoms && !gained_role {
                return;
            }
        }
    }

    /// Reads one successor's context. Says whether the successor gained a role.
    fn link(&mut self, id: ContextId, index: usize, universals: usize) -> bool {
        let successor = &mut self.successors[index];
        let imposed = match self.closure.keying {
            Keying::Exact => &self.closure.universals[..universals],
            Keying::ByFiller => &[],
        };
        let key = successor.key(self.program, imposed);
        let target = self.store.find_or_create(&key);
        let slot = self.store.slot(target);
        let mut guard = None;
        if slot.finished.get().is_none() {
            if self.store.activate(target) {
                self.started.push(target);
            }
            guard = Some(slot.draft.write());
        }
        let context = match (slot.finished.get(), &mut guard) {
            (Some(context), _) => context,
            (None, guard) => {
                let draft = guard
                    .as_mut()
                    .expect("it is locked")
                    .get_or_insert_default();
                if self.earlier.binary_search(&target).is_err() && draft.readers.last() != Some(&id)
                {
                    draft.readers.push(id);
                }
                self.has_read_draft = true;
                &draft.context
            }
        };
        self.targets.push((target, successor.first_role()));
        self.is_counting |= !context.exports.full().is_empty();
        let (program, exports) = (self.program, &context.exports);
        for &role in successor.roles() {
            self.relays
                .pass_up(program, (target, role), &exports.universals, self.closure);
        }
        successor.receive(program, exports, self.closure)
    }

    /// A context that waits for new successors keeps its exports back: it is visited again anyway.
    fn publish(&mut self, id: ContextId, is_waiting: bool) {
        let (program, store, closure) = (self.program, self.store, &*self.closure);
        self.targets.sort_unstable();
        self.targets.dedup();
        let is_target = |id: &ContextId| self.targets.binary_search_by_key(id, |it| it.0).is_ok();
        self.earlier.retain(|it| !is_target(it));
        let mut context = Context {
            id,
            label: closure.label[..].into(),
            successors: self.targets[..].into(),
            former_successors: self.earlier[..].into(),
            has_coupled_successors: successors::are_coupled(program, closure, &self.successors),
            has_bounds: !closure.at_mosts.is_empty(),
            has_loops: !closure.loops.is_empty(),
            ..Context::default()
        };
        if !is_waiting {
            let is_imposed_on = |successor: &Successor| {
                (closure.universals.iter()).any(|it| successor.is_over(program, it.0))
            };
            context.exports = successors::exports(program, closure, &self.successors);
            context.is_plain = !closure.needs_search
                && !closure.has_open_disjunction(program)
                && successors::fit(program, closure, &self.successors)
                && (closure.keying == Keying::Exact || !self.successors.iter().any(is_imposed_on));
        }
        let is_final = !is_waiting
            && !self.has_read_draft
            && self.earlier.iter().all(|&it| store.finished(it).is_some());
        let slot = store.slot(id);
        let mut guard = slot.draft.write();
        if is_final {
            context.verdict = verdict::own(store, &context);
            slot.finished.get_or_init(|| context);
            let readers = guard.take().into_iter().flat_map(|it| it.readers);
            return self.stack.extend(readers.filter(|&it| store.notify(it)));
        }
        let draft = guard.get_or_insert_default();
        if is_waiting {
            context.exports = std::mem::take(&mut draft.context.exports);
        } else if draft.context.exports.differs_from(&context.exports) {
            let woken = draft.readers.iter().filter(|&&it| store.notify(it));
            self.woken.extend(woken);
        }
        draft.context = context;
    }
}
