//! What is wrong with an ontology.

pub mod roots;
