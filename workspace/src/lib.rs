//! An open ontology and all that an editor knows of it: the core under Otus's window and its
//! command line.
//!
//! **This API is not yet promised.** Any of it may change in any release. `otus-document` and
//! `otus-reasoner` are the libraries that keep theirs.
//!
//! A [`Session`] holds the ontology, and is the only place where it changes. A
//! [`BatchSession`] adds a reasoner on the caller's thread. A
//! [`LiveSession`] adds trees and reasoners that follow each edit on threads of
//! their own, and wake the caller when they have news. Everything here gives outcomes, and leaves it
//! to the front end to show them or to ask the user.
//!
//! ```
//! use otus_document::Project;
//! use otus_workspace::{BatchSession, Mutation, Session, edits};
//!
//! let text = "Ontology(SubClassOf(<urn:x#Cat> <urn:x#Pet>) SubClassOf(<urn:x#Pet> <urn:x#Animal>))";
//! let mut session = Session::from(Project::from_text("pets.ofn", text)?);
//! let axiom = session.with_parser(|it| it.axiom("Cat SubClassOf not Animal"))?;
//! session.mutate(Mutation::Apply(edits::add(&session, vec![axiom.component])));
//!
//! let mut batch = BatchSession::new(session, otus_reasoner::Control::new());
//! assert_eq!(batch.faults(), [otus_workspace::explain::emptiness(otus_document::model::iri("urn:x#Cat"))]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![expect(
    missing_docs,
    reason = "items are public only so that `otus` can reach them"
)]

pub mod batch;
pub mod changes;
pub mod classification;
pub mod conventions;
pub mod edits;
pub mod explain;
pub mod extract;
pub mod files;
pub mod git;
pub mod inspection;
pub mod live;
pub mod memo;
pub mod merge;
pub mod outline;
pub mod problems;
pub mod query;
pub mod reasoning;
pub mod revision;
pub mod search;
pub mod session;
mod sparql;
pub mod tasks;
pub mod vocabulary;
pub mod words;

pub use batch::BatchSession;
pub use live::{Aftermath, LastStep, LiveSession};
pub use memo::{Derived, Memo};
pub use outline::{NodeId, Renames};
pub use revision::{Basis, Revision};
pub use session::{Mutation, Session, Settings};
pub use tasks::{Task, Workers};
