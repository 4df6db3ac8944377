//! The command line and the window of Otus. The binary and its tests use this; it is no interface
//! for other programs.

#[doc(hidden)]
pub mod cli;
mod explaining;
mod inferred;
#[cfg(feature = "window")]
#[doc(hidden)]
pub mod window;
mod words;
