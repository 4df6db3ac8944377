//! Puts questions to saturation and the search, and keeps what they have found.

mod abox;
mod classes;
mod consequences;
mod engine;
mod examples;
mod expressions;
mod first_stage;
mod forest_queries;
mod individuals;
mod models;
mod properties;
mod realisation;
mod root_candidates;
mod taxonomy;

pub(crate) use classes::classify;
pub(crate) use engine::{Engine, Mode, assumptions};
pub(crate) use examples::snapshot;
pub use expressions::Depth;
pub(crate) use expressions::{ConceptQuery, Direction};
pub(crate) use individuals::IndividualQuery;
pub(crate) use properties::{data_properties, inverses, object_properties};
pub(crate) use realisation::realise;
pub(crate) use root_candidates::root_candidates;
use taxonomy::Taxonomy;
