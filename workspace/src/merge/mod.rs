//! Brings together two sets of changes to one ontology: those of two branches, or the unsaved edits
//! and what another program has done to the file.
//!
//! Invariant: each change of either side is in the result, or else in a [`Conflict`].

mod comments;
mod conflict;
mod files;
mod hunks;
mod reapply;
mod slots;
mod terms;
mod three_way;

pub use conflict::{Conflict, Disagreement};
pub use files::{MergedFile, Remainder, merge_files};
pub use reapply::{Reapplied, UnsavedEdits};
