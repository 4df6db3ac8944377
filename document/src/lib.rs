//! OWL 2 ontologies as files: read with their imports, edited with undo, and saved so that only
//! what was edited changes.
//!
//! ```
//! use otus_document::manchester::Parser;
//! use otus_document::{Edit, Project};
//!
//! let text = "Prefix: : <http://example.org/#>\n\n# Drinks.\nClass: Tea\n\nClass: Drink\n";
//! let mut project = Project::from_text("menu.omn", text)?;
//!
//! let mut edit = Edit::new("Make tea a drink");
//! edit.add(Parser::new(project.names()).axiom("Tea SubClassOf Drink")?);
//! project.apply(edit);
//!
//! let draft = project.root().snapshot().draft(project.root().syntax())?;
//! let expected = text.replace("Tea\n", "Tea\n\n    SubClassOf:\n        Drink\n");
//! assert_eq!(draft.bytes(), expected.as_bytes());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(unreachable_pub)]

pub mod diff;
pub mod imports;
pub mod interrupt;
pub mod journal;
pub mod manchester;
pub mod model;
mod names;
mod project;
pub mod refactor;
pub mod source;
mod syntax;
mod text;

/// The version of horned-owl whose model the axioms are in.
pub use horned_owl;
pub use imports::Closure;
pub use names::{Kinds, NameStyle, Names};
pub use project::{
    Edit, FoundImports, ImportSearch, Ontology, OntologyId, Project, Saved, Snapshot, Step,
};
