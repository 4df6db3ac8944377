//! Manchester syntax as people type and read it, with labels for names.
//!
//! [`Renderer`] turns axioms and expressions into styled [`Text`]; [`Parser`] turns text back,
//! says what is wrong with it, and completes and highlights it while it is unfinished. Whatever
//! is rendered in Manchester notation parses back to the same canonical structure.
//!
//! ```
//! use otus_document::manchester::{Parser, Renderer};
//! use otus_document::{Names, model::Prefixes};
//!
//! let names = Names::new([], Prefixes::new());
//! let parser = Parser::new(&names).with_new_names_in("http://example.org/#");
//! let axiom = parser.axiom("Duo SubClassOf member exactly 2 and Ensemble")?;
//! let text = Renderer::new(&names).axiom(&axiom.component);
//! assert_eq!(text.as_str(), "Duo SubClassOf Ensemble and (member exactly 2)");
//! # Ok::<(), otus_document::manchester::ParseError>(())
//! ```

mod assist;
mod error;
pub(crate) mod grammar;
pub(crate) mod lexer;
mod notation;
mod parser;
pub(crate) mod print;
mod renderer;
mod scope;
pub(crate) mod symbol;
#[cfg(test)]
pub(crate) mod tests;
mod text;
mod undouble;

pub use assist::Completion;
pub use error::{Expected, ParseError, UnknownName};
pub use notation::Notation;
pub use parser::{Grammar, Parser};
pub use renderer::Renderer;
pub use text::{Span, Style, Text};
