//! Puts questions to saturation and the search, and keeps what they have found.

mod classes;
mod engine;
mod examples;
mod expressions;
mod first_stage;
mod forestry;
mod individuals;
mod properties;
mod prover;
mod standing;
mod suspects;
mod taxonomy;

pub(crate) use engine::{Engine, Mode, assumptions};
pub use expressions::Depth;
pub(crate) use expressions::Direction;
pub(crate) use taxonomy::Taxonomy;
