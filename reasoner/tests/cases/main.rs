//! Small ontologies, one axiom a line, each put to the reasoner with and without optimisations.

mod classes;
mod counting;
mod data;
mod explanations;
mod inferences;
mod limits;
mod properties;
mod rules;
mod support;
