//! The contexts, found by key, with the state that lets several threads share the work on them.
//!
//! A context is on at most one thread's stack, and visited by at most one thread, at a time.

use std::hash::BuildHasher;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU8, Ordering::SeqCst};

use parking_lot::RwLock;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Context, ContextId, Key};
use crate::ids::{AtomId, Id, IdVec};

const SHARDS: usize = 32;

#[derive(Clone, Copy)]
#[repr(u8)]
enum State {
    /// Left alone until something needs it.
    Asleep,
    Idle,
    Queued,
    Running,
    /// A successor has changed since the visit began.
    Overtaken,
}

struct Slot {
    state: AtomicU8,
    context: RwLock<Context>,
}

#[derive(Default)]
pub(super) struct Store {
    slots: boxcar::Vec<Slot>,
    by_atom: IdVec<AtomId, OnceLock<ContextId>>,
    by_key: [RwLock<FxHashMap<Key, ContextId>>; SHARDS],
}

impl Store {
    pub(super) fn len(&self) -> usize {
        self.slots.count()
    }

    pub(super) fn make_room(&mut self, atoms: usize) {
        self.by_atom.grow(atoms);
    }

    pub(super) fn context(&self, id: ContextId) -> &RwLock<Context> {
        &self.slots[id.index()].context
    }

    pub(super) fn context_mut(&mut self, id: ContextId) -> &mut Context {
        let slot = self.slots.get_mut(id.index());
        slot.expect("ids come from this store").context.get_mut()
    }

    fn shard(&self, key: &[AtomId]) -> &RwLock<FxHashMap<Key, ContextId>> {
        &self.by_key[(FxBuildHasher.hash_one(key) >> 32) as usize % SHARDS]
    }

    pub(super) fn find(&self, key: &[AtomId]) -> Option<ContextId> {
        match *key {
            [atom] => self.by_atom.get(atom)?.get().copied(),
            _ => self.shard(key).read().get(key).copied(),
        }
    }

    pub(super) fn find_or_create(&self, key: &[AtomId]) -> ContextId {
        let create = || {
            ContextId::from_index(self.slots.push_with(|index| Slot {
                state: AtomicU8::new(State::Asleep as u8),
                context: RwLock::new(Context {
                    id: ContextId::from_index(index),
                    key: Key::from_slice(key),
                    ..Context::default()
                }),
            }))
        };
        match *key {
            [atom] => *self.by_atom[atom].get_or_init(create),
            _ => self.find(key).unwrap_or_else(|| {
                *self
                    .shard(key)
                    .write()
                    .entry(key.into())
                    .or_insert_with(create)
            }),
        }
    }

    fn change(&self, id: ContextId, from: State, to: State) -> bool {
        let state = &self.slots[id.index()].state;
        state.load(SeqCst) == from as u8
            && state
                .compare_exchange(from as u8, to as u8, SeqCst, SeqCst)
                .is_ok()
    }

    fn set(&self, id: ContextId, to: State) {
        self.slots[id.index()].state.store(to as u8, SeqCst);
    }

    pub(super) fn put_to_sleep(&self, id: ContextId) {
        self.set(id, State::Asleep);
    }

    /// Whether the context was asleep, in which case the caller must queue it.
    pub(super) fn rouse(&self, id: ContextId) -> bool {
        self.change(id, State::Asleep, State::Queued)
    }

    /// Tells a context that a successor changed. Says whether the caller must queue it.
    pub(super) fn notify(&self, id: ContextId) -> bool {
        // The second try catches a visit that ends between the first two.
        self.change(id, State::Idle, State::Queued)
            || !self.change(id, State::Running, State::Overtaken)
                && self.change(id, State::Idle, State::Queued)
    }

    pub(super) fn begin_visit(&self, id: ContextId) {
        self.set(id, State::Running);
    }

    /// Says whether the caller must queue the context again.
    pub(super) fn end_visit(&self, id: ContextId, is_waiting: bool) -> bool {
        let again = is_waiting || !self.change(id, State::Running, State::Idle);
        if again {
            self.set(id, State::Queued);
        }
        again
    }
}
