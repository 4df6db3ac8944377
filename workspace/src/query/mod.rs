//! Questions about the ontology, and their answers as data.

pub mod entity;
pub mod expression;
pub mod graph;
pub mod sparql;
pub mod table;
