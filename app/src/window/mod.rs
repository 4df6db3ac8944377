//! The editor's window. Its folders import one way: `shell`, `views`, `widgets`, `context`.
//!
//! There is one way through. A view reads the session and sends a `Command`; [`App`] carries that
//! out, applying an edit to the session; and the reasoner's results come back with the revision that
//! they answer. The window's thread never reads an ontology, saves, reasons or waits.

mod context;
mod shell;
mod views;
mod widgets;

pub use shell::{App, Setup, run};
