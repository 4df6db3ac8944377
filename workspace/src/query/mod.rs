//! Questions about the ontology, and their answers as data.

pub mod annotations;
pub mod entity;
pub mod expression;
pub mod graph;
pub mod relation_tree;
pub mod sparql;
pub mod table;
