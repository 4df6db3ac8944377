//! An OWL 2 DL reasoner over [horned-owl](horned_owl)'s model: SROIQ(D), keys and DL-safe rules.
//!
//! Give a [`Reasoner`] axioms, ask it questions, change the axioms and ask again. Every question
//! takes a [`Control`], through which it can be limited, watched and cancelled. An answer is yes,
//! no or unfinished; an axiom that cannot be used is [named](Reasoner::left_out), never dropped
//! silently. The reasoner reads and writes no documents.
//!
//! ```
//! use std::sync::Arc;
//! use horned_owl::model::{Build, SubClassOf};
//! use otus_reasoner::{Control, Reasoner};
//!
//! let build = Build::new_arc();
//! let subclass = |sub: &str, sup: &str| SubClassOf {
//!     sub: build.class(sub).into(),
//!     sup: build.class(sup).into(),
//! };
//! let mut reasoner = Reasoner::new();
//! reasoner.add(Arc::new(subclass("urn:Viola", "urn:Fiddle").into()));
//! reasoner.add(Arc::new(subclass("urn:Fiddle", "urn:Instrument").into()));
//!
//! let (control, goal) = (Control::new(), [subclass("urn:Viola", "urn:Instrument").into()]);
//! assert!(reasoner.entails(&goal, &control)?);
//! let why = reasoner.justifications(&goal).next(&control)?;
//! assert_eq!(why.map(|axioms| axioms.len()), Some(2));
//! # Ok::<(), otus_reasoner::Stop>(())
//! ```

#![warn(unreachable_pub)]

mod arithmetic;
mod axioms;
mod builtins;
mod control;
mod datatypes;
pub mod explain;
mod forest;
mod guard;
mod hierarchy;
mod ids;
mod infer;
mod left_out;
mod logic;
mod memory;
mod outcome;
mod parallel;
pub mod profile;
mod program;
mod progress;
mod questions;
mod reasoner;
mod roles;
pub mod rules;
mod saturation;
mod tableau;

use horned_owl::model::{AnnotatedComponent, ArcStr, IRI};

pub use control::Control;
pub use hierarchy::{GroupId, Hierarchy, Types};
/// The version of horned-owl whose model the axioms are in.
pub use horned_owl;
pub use infer::Depth;
pub use left_out::{LeftOut, Reason};
pub use outcome::{Failure, Outcome, Stop};
pub use progress::Phase;
pub use questions::Characteristic;
pub use reasoner::Reasoner;

/// An axiom with its annotations.
pub type Axiom = AnnotatedComponent<ArcStr>;
/// The name of an entity.
pub type Iri = IRI<ArcStr>;
