//! An OWL 2 DL reasoner.

mod builtins;
mod datatypes;
