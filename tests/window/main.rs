//! The window, driven by keys and clicks as a user would, with the real reasoner on its thread.

mod borrowing;
mod changes;
mod curating;
mod driver;
mod editing;
mod entities;
mod explaining;
mod files;
mod graph;
mod hard_use;
mod imports;
mod inferred;
mod intent;
mod layout;
mod menus;
mod ontology;
mod preferences;
mod quality;
mod query;
mod random;
mod reasoning;
mod refactor;
mod rules;
mod search;
mod tree;
