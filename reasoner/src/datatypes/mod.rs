//! Data values, sets of them, and the question whether enough different ones exist.
//!
//! Everything here is by value and exact: `"2"^^xsd:int` is `"2.0"^^xsd:decimal`, and a set knows
//! how many values it has. The data domain has infinitely many values that are in no known
//! datatype, so the complement of any union of datatypes is infinite.
//!
//! `oxsdatatypes` does not serve here. OWL's numbers are unbounded, while its integers have 64 bits
//! (too few even for `xsd:unsignedLong`) and its decimals 18 places. It has no `owl:rational`, and
//! it accepts spellings such as `inf` and `nan`, which XML Schema does not have.

mod assignment;
mod datatype;
mod facets;
mod set;
#[cfg(test)]
pub(crate) mod tests;
mod text;
mod value;

pub(crate) use assignment::assignable;
pub(crate) use set::ValueSet;
pub(crate) use text::syntax::{Dialect, Flags, fault_of, translate_pattern};
pub(crate) use value::{Calendar, Duration, Fields, LiteralError, Moment, Number, Value};
