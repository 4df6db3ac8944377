//! The atoms that hold of a node or are ruled out, in the order in which they came.

use hashbrown::HashTable;

use super::facts::FactId;
use crate::ids::{AtomId, Id};

/// A label up to this long is searched from end to end, and has no table.
const SHORT: usize = 12;

#[derive(Clone, Copy, Debug)]
pub(super) struct LabelEntry {
    pub(super) fact: FactId,
    /// If not, the atom is ruled out.
    pub(super) holds: bool,
}

/// Takes half the memory of an `IndexMap`, and labels are most of a large model.
#[derive(Clone, Default)]
pub(super) struct Label {
    entries: Vec<(AtomId, LabelEntry)>,
    /// Places in `entries`: all of them, or none.
    places: HashTable<u32>,
}

fn hash(atom: AtomId) -> u64 {
    let product = (atom.index() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ product >> 32
}

impl Label {
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn entries(&self) -> &[(AtomId, LabelEntry)] {
        &self.entries
    }

    #[inline]
    pub(super) fn get(&self, atom: AtomId) -> Option<LabelEntry> {
        if self.places.is_empty() {
            return self.entries.iter().find(|it| it.0 == atom).map(|it| it.1);
        }
        let is_it = |&place: &u32| self.entries[place as usize].0 == atom;
        let place = *self.places.find(hash(atom), is_it)?;
        Some(self.entries[place as usize].1)
    }

    /// The atom must not be there yet.
    #[inline]
    pub(super) fn push(&mut self, atom: AtomId, entry: LabelEntry) {
        self.entries.push((atom, entry));
        if self.entries.len() > SHORT || !self.places.is_empty() {
            self.complete_places();
        }
    }

    #[inline]
    fn complete_places(&mut self) {
        let hash_at = |&place: &u32| hash(self.entries[place as usize].0);
        self.places
            .reserve(self.entries.len() - self.places.len(), hash_at);
        for place in self.places.len() as u32..self.entries.len() as u32 {
            self.places.insert_unique(hash_at(&place), place, hash_at);
        }
    }

    /// Takes out the latest atom, if `fact` brought it.
    pub(super) fn pop(&mut self, fact: FactId) -> Option<(AtomId, LabelEntry)> {
        let last = self.entries.pop_if(|it| it.1.fact == fact)?;
        let is_it = |&place: &u32| place as usize == self.entries.len();
        if let Ok(place) = self.places.find_entry(hash(last.0), is_it) {
            place.remove();
        }
        Some(last)
    }

    pub(super) fn retain(&mut self, keep: impl Fn(FactId) -> bool) {
        self.entries.retain(|it| keep(it.1.fact));
        self.places.clear();
        if self.entries.len() > SHORT {
            self.complete_places();
        }
    }

    pub(super) fn clear(&mut self) {
        self.entries.clear();
        self.places.clear();
    }
}
