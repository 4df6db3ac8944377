//! From horned-owl's axioms to a few kinds of statement over hash-consed concepts.

mod concept;
mod data;
mod expression;
mod goal;
mod rule;
mod signature;
mod translate;

pub(crate) use concept::{Concept, Concepts, Shape};
pub(crate) use data::DataRanges;
pub(crate) use goal::Case;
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
