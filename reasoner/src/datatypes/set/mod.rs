//! Sets of data values, closed under the Boolean operations.
//!
//! A set is a [`Region`], which datatypes and facets can describe, with finitely many values
//! flipped into or out of it. An enumeration has no region, so it costs no more than its values.

mod region;
mod scale;
mod steps;

use std::sync::Arc;

use smallvec::SmallVec;

use super::Value;
use super::datatype::Datatype;
use crate::guard::spend;
pub(super) use region::Region;
pub(super) use scale::{Scale, double_rank, float_rank};
pub(super) use steps::{Border, Interval, Steps};

/// Values one after another, perhaps without end.
type Values<'a> = Box<dyn Iterator<Item = Value> + 'a>;

/// The subsets of some universe.
pub(super) trait Algebra: Clone + PartialEq {
    /// Everything, or nothing.
    fn constant(inside: bool) -> Self;
    fn complement(&self) -> Self;
    fn intersection(&self, other: &Self) -> Self;

    fn union(&self, other: &Self) -> Self {
        self.complement()
            .intersection(&other.complement())
            .complement()
    }
}

impl Algebra for bool {
    fn constant(inside: bool) -> Self {
        inside
    }

    fn complement(&self) -> Self {
        !self
    }

    fn intersection(&self, other: &Self) -> Self {
        self & other
    }
}

/// Adds up lazily made counts until they reach `limit`.
pub(super) fn total(limit: u64, counts: impl IntoIterator<Item = u64>) -> u64 {
    let mut sum: u64 = 0;
    for count in counts {
        sum = sum.saturating_add(count);
        if sum >= limit {
            return limit;
        }
    }
    sum
}

/// A set of data values.
#[derive(Clone, Debug)]
pub(crate) struct ValueSet {
    region: Option<Arc<Region>>,
    /// Sorted. Each is in the set exactly if it is not in the region.
    flipped: SmallVec<[Value; 1]>,
}

impl From<Region> for ValueSet {
    fn from(region: Region) -> Self {
        let region = (region != Region::constant(false)).then(|| Arc::new(region));
        ValueSet {
            region,
            flipped: SmallVec::new(),
        }
    }
}

impl ValueSet {
    /// The whole data domain.
    pub(crate) fn all() -> ValueSet {
        Region::constant(true).into()
    }

    pub(crate) fn empty() -> ValueSet {
        ValueSet::of_values([])
    }

    pub(crate) fn of_values(values: impl IntoIterator<Item = Value>) -> ValueSet {
        let mut flipped: SmallVec<_> = values.into_iter().collect();
        flipped.sort_unstable();
        flipped.dedup();
        ValueSet {
            region: None,
            flipped,
        }
    }

    /// `None` for a datatype whose values are not known.
    pub(crate) fn of_datatype(iri: &str) -> Option<ValueSet> {
        Datatype::named(iri).map(|datatype| datatype.values.clone())
    }

    fn region_contains(&self, value: &Value) -> bool {
        self.region
            .as_ref()
            .is_some_and(|region| region.contains(value))
    }

    pub(crate) fn contains(&self, value: &Value) -> bool {
        self.region_contains(value) != self.flipped.binary_search(value).is_ok()
    }

    pub(crate) fn complement(&self) -> ValueSet {
        let region = self
            .region
            .as_deref()
            .map_or_else(|| Region::constant(true), Region::complement);
        ValueSet {
            flipped: self.flipped.clone(),
            ..region.into()
        }
    }

    pub(crate) fn intersection(&self, other: &ValueSet) -> ValueSet {
        let (listed, filter) = match (&self.region, &other.region) {
            (Some(a), Some(b)) => {
                let regions = ValueSet::from(a.intersection(b));
                return self.mend(other, regions, |a, b| a && b);
            }
            (None, None) if other.flipped.len() < self.flipped.len() => (other, self),
            (None, _) => (self, other),
            (_, None) => (other, self),
        };
        let kept = listed.flipped.iter().filter(|value| filter.contains(value));
        ValueSet {
            region: None,
            flipped: kept.cloned().collect(),
        }
    }

    pub(crate) fn union(&self, other: &ValueSet) -> ValueSet {
        let regions = match (&self.region, &other.region) {
            (Some(a), Some(b)) => a.union(b).into(),
            (a, b) => ValueSet {
                region: a.clone().or_else(|| b.clone()),
                ..ValueSet::empty()
            },
        };
        self.mend(other, regions, |a, b| a || b)
    }

    /// Finishes combining two sets, by flipping the single values that their combined `regions` get wrong.
    fn mend(&self, other: &Self, regions: Self, combine: fn(bool, bool) -> bool) -> Self {
        spend(8 * (self.flipped.len() + other.flipped.len()));
        let wrong = self.flipped.iter().chain(&other.flipped).filter(|value| {
            combine(self.contains(value), other.contains(value)) != regions.contains(value)
        });
        ValueSet {
            flipped: ValueSet::of_values(wrong.cloned()).flipped,
            ..regions
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.count_up_to(1) == 0
    }

    /// The value, if there is exactly one.
    pub(crate) fn single(&self) -> Option<Value> {
        (self.count_up_to(2) == 1).then(|| self.values_up_to(1).pop())?
    }

    /// The number of values, or `limit` if that is less.
    pub(crate) fn count_up_to(&self, limit: u64) -> u64 {
        let flipped = self.flipped.len() as u64;
        let Some(region) = &self.region else {
            return flipped.min(limit);
        };
        let removed = self
            .flipped
            .iter()
            .filter(|value| region.contains(value))
            .count() as u64;
        let enough = limit.saturating_add(removed);
        match region.count_up_to(enough) {
            count if count == enough => limit,
            count => (count - removed)
                .saturating_add(flipped - removed)
                .min(limit),
        }
    }

    /// Up to `limit` different values. Those that no literal names, such as the irrational
    /// numbers, are left out, as are binary values of over a megabyte; only infinite sets have any.
    pub(crate) fn values_up_to(&self, limit: usize) -> Vec<Value> {
        let added = self
            .flipped
            .iter()
            .filter(|value| !self.region_contains(value));
        let in_region = self.region.iter().flat_map(|region| region.values());
        let kept = in_region.filter(|value| self.flipped.binary_search(value).is_err());
        added.cloned().chain(kept).take(limit).collect()
    }
}
