//! The window of Otus. The binary and its tests use this; it is no interface for other programs.

#[cfg(feature = "window")]
#[doc(hidden)]
pub mod window;
