//! OWL 2 ontologies as files.

pub mod model;
