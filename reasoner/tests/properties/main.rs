//! Seeded property tests over small ontologies with every kind of axiom.
//!
//! `OTUS_SEEDS=0..50000 cargo test -p otus-reasoner --test properties` tries more of them. A failure
//! is shrunk to the axioms that it needs, and printed in functional syntax.

mod agreement;
mod anatomy;
mod case;
mod circuit;
mod counter_examples;
mod counting;
mod first_stage;
mod generator;
mod inferences;
mod interruptions;
mod justifications;
mod models;
mod proofs;
mod removals;
mod rules;
mod semantics;
mod structure;
mod trees;
