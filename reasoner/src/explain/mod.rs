//! Finds justifications: the minimal sets of axioms from which a goal follows.

mod enumerate;
mod module;
mod oracle;

pub use enumerate::Justifications;
pub(crate) use module::module;
