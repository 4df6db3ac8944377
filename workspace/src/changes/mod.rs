//! How an ontology differs from an older version of itself: in its axioms, and in what follows
//! from them.

mod baseline;
mod comparison;
mod delta;
mod inferred;
mod kinds;
mod listing;
mod neutral;
mod tracker;

pub use baseline::{Baseline, OpenFiles};
pub use comparison::InferredChanges;
pub use delta::Delta;
pub use inferred::{Consequences, Findings};
pub(crate) use kinds::KnownKinds;
pub use listing::{AxiomChange, Direction, Listing, Standing, TermChanges, lines_of};
pub(crate) use neutral::{Neutral, has_anonymous};
pub use tracker::Tracker;
