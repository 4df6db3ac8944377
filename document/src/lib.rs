//! OWL 2 ontologies as files.

pub mod model;
mod rdf;
pub mod source;
mod syntax;
