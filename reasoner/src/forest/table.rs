//! Pairs of messages, looked up by the first.

use fixedbitset::FixedBitSet;

use super::messages::MessageId;
use crate::ids::{Id, sorted};

#[derive(Default)]
pub(super) struct PairTable {
    firsts: FixedBitSet,
    /// Where the seconds of each first message begin.
    starts: Vec<u32>,
    seconds: Vec<MessageId>,
}

impl PairTable {
    pub(super) fn of(pairs: impl IntoIterator<Item = (MessageId, MessageId)>) -> Self {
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

    pub(super) fn get(&self, first: MessageId) -> impl Iterator<Item = MessageId> {
        let seconds = match self.starts.get(first.index()..first.index() + 2) {
            Some(&[start, end]) => &self.seconds[start as usize..end as usize],
            _ => &[],
        };
        seconds.iter().copied()
    }

    pub(super) fn firsts(&self) -> impl Iterator<Item = MessageId> {
        self.firsts.ones().map(MessageId::from_index)
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = (MessageId, MessageId)> {
        self.firsts()
            .flat_map(|first| self.get(first).map(move |it| (first, it)))
    }

    /// The seconds of all of `firsts`.
    pub(super) fn image(&self, firsts: &FixedBitSet) -> impl Iterator<Item = usize> + use<'_> {
        let mut firsts = firsts.clone();
        firsts.intersect_with(&self.firsts);
        let firsts = firsts.into_ones().map(MessageId::from_index);
        firsts.flat_map(|it| self.get(it)).map(Id::index)
    }
}
