//! Finds the data nodes of individuals by their values, for the joins of rules and keys.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::matching::Image;
use crate::builtins::Likeness;
use crate::tableau::NodeId;

type Set<T> = IndexSet<T, FxBuildHasher>;

/// The data nodes that have had each value. Entries may be stale, and are checked when used.
#[derive(Clone, Default)]
pub(super) struct ValueIndex {
    holders: FxHashMap<Image, Set<NodeId>>,
    none: Set<NodeId>,
    /// The values among those that built-ins may be given.
    alike: FxHashMap<Likeness, Set<Image>>,
    /// Likewise, what is no plain value.
    vague: Set<Image>,
}

impl ValueIndex {
    pub(super) fn holders(&self, value: &Image) -> &Set<NodeId> {
        self.holders.get(value).unwrap_or(&self.none)
    }

    pub(super) fn insert(&mut self, value: Image, holder: NodeId) {
        self.holders.entry(value).or_default().insert(holder);
    }

    /// Notes that a rule with built-ins reads the value.
    pub(super) fn offer(&mut self, bound: &Image) {
        let set = match bound {
            Image::Value(value) => self.alike.entry(Likeness::of(value)).or_default(),
            _ => &mut self.vague,
        };
        set.insert(bound.clone());
    }

    /// What has been offered, and may be equal to one of `results`.
    pub(super) fn comparable<'a>(&self, results: impl Iterator<Item = &'a Image>) -> Set<&Image> {
        let mut found = Set::default();
        for (place, result) in results.enumerate() {
            if place == 0 {
                found.extend(&self.vague);
            }
            if let Image::Value(value) = result {
                let keys = Likeness::of(value).around();
                found.extend(keys.iter().filter_map(|it| self.alike.get(it)).flatten());
            } else {
                let mut values: Vec<_> = self.alike.values().flatten().collect();
                values.sort_unstable();
                found.extend(values);
            }
        }
        found
    }
}
