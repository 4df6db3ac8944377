//! The editor's window.
//!
//! There is one way through. A view reads the `Session` and sends a
//! `Command`; [`App`] carries that out, applying an edit to the project; the step that
//! the edit made goes to the trees and to the reasoner's thread; and results come back stamped with
//! the revision that they answer. The UI thread never reads an ontology, saves, reasons or waits.

mod action;
mod app;
mod axioms;
mod chrome;
mod command;
mod dialogs;
mod drafts;
mod editor;
mod edits;
mod entity;
mod explain;
mod files;
mod graph;
mod inspection;
mod launch;
mod look;
mod memo;
mod ontology;
mod outline;
mod perform;
mod placeholder;
mod preferences;
mod problems;
mod query;
mod reasoning;
mod refactor;
mod renames;
mod rules;
mod search;
mod selection;
mod session;
mod side;
mod start;
mod stream;
mod styled;
mod tabs;
mod task;
mod text_export;
mod tree;
mod view;

pub use app::{App, Setup};
pub use launch::run;
