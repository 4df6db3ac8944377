//! JSON-LD 1.1, which is always written afresh.
//!
//! The reader goes from the tree of JSON straight to triples, with the meaning that the W3C's
//! algorithms for expansion and conversion to RDF give it. It is our own because those algorithms
//! silently drop what a context does not cover, and we have to report it.

mod context;
mod dropped;
mod literal;
mod properties;
mod read;
mod write;

pub(super) use read::parse;
pub(super) use write::document;
