//! From horned-owl's axioms to a few kinds of statement over hash-consed concepts.

mod concept;
mod data;
mod definitions;
mod expression;
mod flatten;
mod goal;
mod prescan;
mod rule;
mod signature;
mod translate;

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

pub(crate) use concept::{Concept, Concepts, Shape};
pub(crate) use data::DataRanges;
pub(crate) use flatten::flatten;
pub(crate) use goal::Case;
pub(crate) use prescan::{Prescanner, Replay};
pub(crate) use rule::{Rule, RuleAtom, Term, Variable, data_subject};
pub(crate) use signature::{Mention, Signature};
pub(crate) use translate::{Statement, Translator, Workings, is_schema};

/// The names and expressions met so far. It only grows, so ids stay valid across edits.
#[derive(Default)]
pub(crate) struct Vocabulary {
    pub(crate) signature: Signature,
    pub(crate) concepts: Concepts,
    pub(crate) data: DataRanges,
}

/// A hash that is kept in a table beside an id, so that what the id names is seldom read.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct ShortHash(u32);

impl ShortHash {
    fn of(value: &impl Hash) -> Self {
        let hash = FxBuildHasher.hash_one(value);
        Self((hash ^ hash >> 32) as u32)
    }

    /// Spreads the hash over 64 bits, since a table uses both its highest and its lowest bits.
    fn widened(self) -> u64 {
        u64::from(self.0) << 32 | u64::from(self.0)
    }
}
