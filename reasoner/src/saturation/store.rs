//! The contexts, found by key, with the state that lets several threads share the work on them.
//!
//! A context is queued on at most one thread, and visited by at most one thread, at a time. It is
//! a draft under a lock until it is finished, and from then on is read without one: taking even a
//! read lock on a popular context would have the cores fight over its memory.

use std::hash::BuildHasher;
use std::sync::OnceLock;
use std::sync::atomic::{
    AtomicU8, AtomicUsize,
    Ordering::{Relaxed, SeqCst},
};

use parking_lot::RwLock;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Context, ContextId, Key};
use crate::ids::{AtomId, Id, IdVec};

const SHARDS: usize = 32;
/// A filler and a range make no long key, nor does one universal restriction beside them.
const LONG_KEY: usize = 4;
const FEW_LONG_KEYS: usize = 500;

#[derive(Clone, Copy)]
#[repr(u8)]
enum VisitState {
    /// Left alone until something needs it.
    Asleep,
    Idle,
    Queued,
    Running,
    /// A successor has changed since the visit began.
    Overtaken,
}

/// A context that may still grow. Its label is sound.
#[derive(Default)]
pub(super) struct DraftContext {
    pub(super) context: Context,
    /// The contexts that have read it. Some may since have moved on to a larger key.
    pub(super) readers: Vec<ContextId>,
}

pub(super) struct Slot {
    pub(super) key: Key,
    /// Set while `draft` is locked, or when no thread is at work.
    pub(super) finished: OnceLock<Context>,
    pub(super) draft: RwLock<Option<Box<DraftContext>>>,
    state: AtomicU8,
}

#[derive(Default)]
pub(super) struct Store {
    slots: boxcar::Vec<Slot>,
    by_atom: IdVec<AtomId, OnceLock<ContextId>>,
    by_key: [RwLock<FxHashMap<Key, ContextId>>; SHARDS],
    long_keys: AtomicUsize,
}

impl Store {
    pub(super) fn len(&self) -> usize {
        self.slots.count()
    }

    /// Whether so many of the contexts have long keys that there seems to be one for each path.
    pub(super) fn has_multiplied(&self) -> bool {
        let long_keys = self.long_keys.load(Relaxed);
        long_keys > FEW_LONG_KEYS && 2 * (long_keys - FEW_LONG_KEYS) > self.len()
    }

    pub(super) fn make_room(&mut self, atoms: usize) {
        self.by_atom.grow(atoms);
    }

    pub(super) fn slot(&self, id: ContextId) -> &Slot {
        &self.slots[id.index()]
    }

    pub(super) fn finished(&self, id: ContextId) -> Option<&Context> {
        self.slot(id).finished.get()
    }

    /// Forgets all that is known of the context. Says whether it was finished.
    pub(super) fn reset(&mut self, id: ContextId) -> bool {
        self.put_to_sleep(id);
        let slot = self.slots.get_mut(id.index());
        let slot = slot.expect("ids come from this store");
        *slot.draft.get_mut() = None;
        slot.finished.take().is_some()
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
            if key.len() >= LONG_KEY {
                self.long_keys.fetch_add(1, Relaxed);
            }
            ContextId::from_index(self.slots.push(Slot {
                key: Key::from_slice(key),
                finished: OnceLock::new(),
                draft: RwLock::new(None),
                state: AtomicU8::new(VisitState::Asleep as u8),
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

    fn change(&self, id: ContextId, from: VisitState, to: VisitState) -> bool {
        let state = &self.slots[id.index()].state;
        state.load(SeqCst) == from as u8
            && state
                .compare_exchange(from as u8, to as u8, SeqCst, SeqCst)
                .is_ok()
    }

    fn set(&self, id: ContextId, to: VisitState) {
        self.slots[id.index()].state.store(to as u8, SeqCst);
    }

    pub(super) fn put_to_sleep(&self, id: ContextId) {
        self.set(id, VisitState::Asleep);
    }

    /// Whether the context was asleep, in which case the caller must queue it.
    pub(super) fn activate(&self, id: ContextId) -> bool {
        self.change(id, VisitState::Asleep, VisitState::Queued)
    }

    /// Tells a context that a successor changed. Says whether the caller must queue it.
    pub(super) fn notify(&self, id: ContextId) -> bool {
        // The second try catches a visit that ends between the first two.
        self.change(id, VisitState::Idle, VisitState::Queued)
            || !self.change(id, VisitState::Running, VisitState::Overtaken)
                && self.change(id, VisitState::Idle, VisitState::Queued)
    }

    pub(super) fn begin_visit(&self, id: ContextId) {
        self.set(id, VisitState::Running);
    }

    /// Says whether the caller must queue the context again.
    pub(super) fn end_visit(&self, id: ContextId, is_waiting: bool) -> bool {
        let again = is_waiting || !self.change(id, VisitState::Running, VisitState::Idle);
        if again {
            self.set(id, VisitState::Queued);
        }
        again
    }
}
