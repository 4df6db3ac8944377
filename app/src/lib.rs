//! The inside of the `otus` program, built as a library so that its tests and its benchmark can
//! drive the window.
//!
//! **This is not an API.** Nothing here is meant for other programs, and any of it may change in any
//! release. They can use `otus-document` for files and edits, and `otus-reasoner` for reasoning.

mod cli;

#[cfg(feature = "window")]
mod window;

#[cfg(feature = "window")]
#[doc(hidden)]
pub use window::{App, Setup};

/// Does what the process's arguments ask for.
#[doc(hidden)]
pub fn run() -> std::process::ExitCode {
    cli::run().into()
}
