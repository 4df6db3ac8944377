//! Pairs of riders, looked up by the first.

use fixedbitset::FixedBitSet;

use super::riders::RiderId;
use crate::ids::{Id, sorted};

#[derive(Default)]
pub(super) struct Table {
    firsts: FixedBitSet,
    /// Where the seconds of each first rider begin.
    starts: Vec<u32>,
    seconds: Vec<RiderId>,
}

impl Table {
    pub(super) fn of(pairs: impl IntoIterator<Item = (RiderId, RiderId)>) -> Self {
        let mut table = Self::default();
        for (first, second) in sorted(pairs) {
            table
                .starts
                .resize(first.index() + 1, table.seconds.len() as u32);
            table.firsts.grow_and_insert(first.index());
            table.seconds.push(second);
        }
        table.starts.push(table.seconds.len() as u32);
        table
    }

    pub(super) fn get(&self, first: RiderId) -> impl Iterator<Item = RiderId> {
        let seconds = match self.starts.get(first.index()..first.index() + 2) {
            Some(&[start, end]) => &self.seconds[start as usize..end as usize],
            _ => &[],
        };
        seconds.iter().copied()
    }

    pub(super) fn firsts(&self) -> impl Iterator<Item = RiderId> {
        self.firsts.ones().map(RiderId::from_index)
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = (RiderId, RiderId)> {
        self.firsts()
            .flat_map(|first| self.get(first).map(move |it| (first, it)))
    }

    /// The seconds of all of `firsts`.
    pub(super) fn image(&self, firsts: &FixedBitSet) -> impl Iterator<Item = usize> + use<'_> {
        let mut firsts = firsts.clone();
        firsts.intersect_with(&self.firsts);
        let firsts = firsts.into_ones().map(RiderId::from_index);
        firsts.flat_map(|it| self.get(it)).map(Id::index)
    }
}
