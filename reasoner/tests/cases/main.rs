//! Small ontologies, one axiom a line, each put to the reasoner with and without optimisations.

mod arithmetic;
mod builtins;
mod classes;
mod counting;
mod data;
mod depth;
mod explanations;
mod first_stage;
mod inferences;
mod interruptions;
mod inverses;
mod large_models;
mod limits;
mod obstacles;
mod properties;
mod rules;
mod support;
mod swrltab;
