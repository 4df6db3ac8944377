//! The axioms of one ontology, indexed by the IRIs in them.
//!
//! An axiom keeps its slot for ever: removing it only marks the slot. So no index ever shrinks,
//! an edit costs the same in an ontology of any size, and undoing it restores the order too.

use std::collections::BTreeSet;
use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::{HashMap, HashTable};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::model::{Axiom, Iri, Subject, for_each_iri, subject_of};

use crate::names::HEADROOM;

#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub(super) struct SlotId(u32);

/// Which of the file's axioms are gone, and which others have come.
pub(super) type ChangedSlots = BTreeSet<SlotId>;

#[derive(Debug, Default)]
pub(super) struct Store {
    /// Those of the file come first, in its order.
    axioms: Vec<Arc<Axiom>>,
    is_present: Vec<bool>,
    /// With each slot, part of its axiom's hash, so that growing does not hash the axioms again.
    slots: HashTable<(SlotId, u32)>,
    mentions: HashMap<Iri, SmallVec<[SlotId; 4]>, FxBuildHasher>,
    /// For each stem of numbered IRIs, such as `…/GO_`, the highest number that has been used.
    highest_numbers: HashMap<Box<str>, u64, FxBuildHasher>,
    header: Vec<SlotId>,
    general: Vec<SlotId>,
    count: usize,
    /// The slots that differ from the file as it was read.
    since_read: ChangedSlots,
    /// The slots that differ from the file as it was last saved.
    since_saved: ChangedSlots,
}

impl Store {
    pub(super) fn new(axioms: &[Arc<Axiom>]) -> Self {
        let mut store = Self {
            slots: HashTable::with_capacity(axioms.len() + HEADROOM),
            ..Self::default()
        };
        store.axioms.reserve(axioms.len() + HEADROOM);
        for axiom in axioms {
            store.slot_for(axiom);
        }
        store.mentions.reserve(HEADROOM);
        store.is_present.fill(true);
        store.count = store.axioms.len();
        store
    }

    /// Adds or removes an axiom. If that changes anything, returns the axiom as it is held here.
    pub(super) fn set(&mut self, axiom: &Arc<Axiom>, is_present: bool) -> Option<Arc<Axiom>> {
        let slot = if is_present {
            self.slot_for(axiom)
        } else {
            self.find(axiom, hash(axiom))?
        };
        if std::mem::replace(&mut self.is_present[slot.0 as usize], is_present) == is_present {
            return None;
        }
        self.count = if is_present {
            self.count + 1
        } else {
            self.count - 1
        };
        for difference in [&mut self.since_read, &mut self.since_saved] {
            if !difference.remove(&slot) {
                difference.insert(slot);
            }
        }
        Some(self.axioms[slot.0 as usize].clone())
    }

    pub(super) fn get(&self, axiom: &Axiom) -> Option<&Arc<Axiom>> {
        self.present(self.find(axiom, hash(axiom))?)
    }

    pub(super) fn len(&self) -> usize {
        self.count
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Arc<Axiom>> + Clone {
        self.axioms
            .iter()
            .zip(&self.is_present)
            .filter_map(|(axiom, is_present)| is_present.then_some(axiom))
    }

    pub(super) fn mentioning(&self, iri: &str) -> impl Iterator<Item = &Arc<Axiom>> + use<'_> {
        self.among(self.mentions.get(iri).map_or(&[], |slots| slots.as_slice()))
    }

    pub(super) fn header(&self) -> impl Iterator<Item = &Arc<Axiom>> {
        self.among(&self.header)
    }

    pub(super) fn general(&self) -> impl Iterator<Item = &Arc<Axiom>> {
        self.among(&self.general)
    }

    /// Every IRI that an axiom here has or once had.
    pub(super) fn iris(&self) -> impl Iterator<Item = &Iri> {
        self.mentions.keys()
    }

    /// The highest number that has followed `start` to make one of those IRIs.
    pub(super) fn highest_number(&self, start: &str) -> Option<u64> {
        match start.ends_with(|it: char| it.is_ascii_digit()) {
            true => self
                .iris()
                .filter_map(|iri| iri.strip_prefix(start)?.parse().ok())
                .max(),
            false => self.highest_numbers.get(start).copied(),
        }
    }

    pub(super) fn since_read(&self) -> &ChangedSlots {
        &self.since_read
    }

    pub(super) fn since_saved(&self) -> &ChangedSlots {
        &self.since_saved
    }

    /// The axioms of a difference that are present, and those that are not.
    pub(super) fn split(&self, difference: &ChangedSlots) -> (Vec<Arc<Axiom>>, Vec<Arc<Axiom>>) {
        let (mut added, mut removed) = (Vec::new(), Vec::new());
        for slot in difference {
            let list = if self.is_present[slot.0 as usize] {
                &mut added
            } else {
                &mut removed
            };
            list.push(self.axioms[slot.0 as usize].clone());
        }
        (added, removed)
    }

    /// Notes that the file now differs by `saved` from how it was read.
    pub(super) fn mark_saved(&mut self, saved: &ChangedSlots) {
        self.since_saved = &self.since_read ^ saved;
    }

    fn present(&self, slot: SlotId) -> Option<&Arc<Axiom>> {
        self.is_present[slot.0 as usize].then(|| &self.axioms[slot.0 as usize])
    }

    fn among<'a>(&'a self, slots: &'a [SlotId]) -> impl Iterator<Item = &'a Arc<Axiom>> {
        slots.iter().filter_map(|slot| self.present(*slot))
    }

    fn find(&self, axiom: &Axiom, hash: u32) -> Option<SlotId> {
        let is_same =
            |entry: &(SlotId, u32)| entry.1 == hash && *self.axioms[entry.0.0 as usize] == *axiom;
        self.slots.find(spread(hash), is_same).map(|entry| entry.0)
    }

    fn slot_for(&mut self, axiom: &Arc<Axiom>) -> SlotId {
        let hash = hash(axiom);
        if let Some(slot) = self.find(axiom, hash) {
            return slot;
        }
        let slot = SlotId(self.axioms.len() as u32);
        self.axioms.push(axiom.clone());
        self.is_present.push(false);
        self.slots
            .insert_unique(spread(hash), (slot, hash), |entry| spread(entry.1));
        for_each_iri(axiom, |_, iri| match self.mentions.get_mut(iri) {
            Some(slots) if slots.last() == Some(&slot) => {}
            Some(slots) => slots.push(slot),
            None => {
                self.mentions.insert(iri.clone(), smallvec::smallvec![slot]);
                let stem = iri.trim_end_matches(|it: char| it.is_ascii_digit());
                if let Ok(number) = iri[stem.len()..].parse::<u64>() {
                    let highest = self.highest_numbers.entry_ref(stem).or_default();
                    *highest = number.max(*highest);
                }
            }
        });
        match subject_of(&axiom.component) {
            Subject::Ontology => self.header.push(slot),
            Subject::General | Subject::Anonymous(_) => self.general.push(slot),
            Subject::Entity(..) | Subject::Iri(_) => {}
        }
        slot
    }
}

fn hash(axiom: &Axiom) -> u32 {
    FxBuildHasher.hash_one(axiom) as u32
}

/// Repeats the hash in both halves, since the table uses both its lowest and its highest bits.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
