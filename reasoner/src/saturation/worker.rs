//! One thread's share of saturation.
//!
//! A visit rebuilds a context from its label and from what its successors export, and tells the
//! predecessors if its own exports grew. New successors go on the stack above the context, so that
//! outside cycles each context is visited once before its successors and once after.

use super::ContextId;
use super::closure::Closure;
use super::store::Store;
use super::successors::{self, Successor};
use crate::control::Ticker;
use crate::ids::{AtomId, RoleId};
use crate::program::Program;
use crate::{Control, Stop};

/// What is too costly for a worker to make afresh for a few contexts.
#[derive(Default)]
pub(super) struct Scratch(Closure);

pub(super) struct Worker<'a> {
    program: &'a Program,
    store: &'a Store,
    ticker: Ticker<'a>,
    stack: Vec<ContextId>,
    /// The contexts that this thread roused.
    started: Vec<ContextId>,
    closure: &'a mut Closure,
    successors: Vec<Successor>,
    /// The contexts that the visited one was a predecessor of when the visit began.
    registered: Vec<ContextId>,
    /// The contexts that this visit has read.
    targets: Vec<(ContextId, RoleId)>,
    is_entangled: bool,
}

impl<'a> Worker<'a> {
    pub(super) fn new(
        program: &'a Program,
        store: &'a Store,
        control: &'a Control,
        scratch: &'a mut Scratch,
    ) -> Self {
        Self {
            program,
            store,
            ticker: Ticker::new(control),
            stack: Vec::new(),
            started: Vec::new(),
            closure: &mut scratch.0,
            successors: Vec::new(),
            registered: Vec::new(),
            targets: Vec::new(),
            is_entangled: false,
        }
    }

    pub(super) fn into_started(self) -> Vec<ContextId> {
        self.started
    }

    pub(super) fn saturate(&mut self, key: &[AtomId]) -> Result<(), Stop> {
        let root = self.store.find_or_create(key);
        if self.store.rouse(root) {
            self.started.push(root);
            self.stack.push(root);
        }
        while let Some(id) = self.stack.pop() {
            self.store.begin_visit(id);
            let old = self.started.len();
            self.derive(id);
            let is_waiting = self.started.len() > old;
            self.publish(id, is_waiting);
            if self.store.end_visit(id, is_waiting) {
                self.stack.push(id);
            }
            self.stack.extend(&self.started[old..]);
            self.ticker.tick(1 + self.closure.label.len() / 64)?;
        }
        Ok(())
    }

    fn derive(&mut self, id: ContextId) {
        let program = self.program;
        let context = self.store.context(id).read();
        self.closure.start(program, &context.key, &context.label);
        self.registered.clear();
        self.registered
            .extend(context.successors.iter().map(|it| it.0));
        drop(context);
        self.successors.clear();
        self.targets.clear();
        self.is_entangled = false;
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
            self.is_entangled |= !self.closure.at_mosts.is_empty();
            let mut first = self.successors.len();
            if self.is_entangled || self.successors.iter().any(is_imposed_on) {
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
        let key = successor.key(self.program, &self.closure.universals[..universals]);
        let target = self.store.find_or_create(&key);
        if self.store.rouse(target) {
            self.started.push(target);
        }
        let lock = self.store.context(target);
        self.targets.push((target, successor.first_role()));
        if let Err(place) = self.registered.binary_search(&target) {
            self.registered.insert(place, target);
            lock.write().predecessors.push(id);
        }
        let exports = &lock.read().exports;
        self.is_entangled |= !exports.full().is_empty();
        successor.receive(self.program, exports, self.closure)
    }

    /// A context that waits for new successors keeps its exports back: it is visited again anyway.
    fn publish(&mut self, id: ContextId, is_waiting: bool) {
        let (program, closure) = (self.program, &*self.closure);
        self.targets.sort_unstable();
        self.targets.dedup();
        let exports =
            (!is_waiting).then(|| successors::exports(program, closure, &self.successors));
        let mut context = self.store.context(id).write();
        if context.label.len() < closure.label.len() {
            context.label = closure.label[..].into();
        }
        if *context.successors != self.targets {
            context.successors = self.targets[..].into();
        }
        let Some(exports) = exports else { return };
        context.is_entangled = self.is_entangled;
        context.is_plain = !closure.needs_search
            && !closure.has_open_disjunction(program)
            && successors::fit(program, closure, &self.successors);
        if context.exports.differs_from(&exports) {
            context.exports = exports;
            let woken = context
                .predecessors
                .iter()
                .filter(|&&it| self.store.notify(it));
            self.stack.extend(woken);
        }
    }
}
