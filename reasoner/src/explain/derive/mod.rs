//! A small tableau that people can follow, for a justification or a few other axioms.
//!
//! It works on the axioms' own expressions, makes up no helpers, and logs each inference with its
//! premises. Every inference is sound. It need not be complete, since the reasoner has the verdict.
//!
//! It has two styles. For a *proof* it recognises the left side of an axiom where a reader would,
//! and splits into cases only when it must. For the *textbook* it keeps to the rules as taught.

mod choices;
mod data;
mod graph;
mod log;
mod normalise;
mod proof;
mod propagate;
mod recognise;
mod rules;
mod search;
mod state;
mod successors;
mod sums;
mod tally;
mod terms;
mod textbook;

use std::sync::Arc;

use super::Component;
use crate::Axiom;
pub use proof::{Argument, Proof, prove};
pub use tally::{Amount, Tally};
pub use textbook::{Ending, Event, Move, TableauRun, run_tableau};

/// The kind of a [`Step`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// Takes the things that the goal speaks of.
    Suppose,
    /// Supposes that the goal is false.
    Deny,
    /// Opens one of the cases that the given facts leave.
    Case,
    /// An axiom states the fact.
    Assertion,
    /// Applies an axiom about classes, a domain or a range.
    Inclusion,
    /// Applies an axiom about properties.
    Property,
    /// Applies a SWRL rule or a key.
    RuleOrKey,
    /// Takes an intersection apart.
    Intersection,
    /// Names the things that `some` or `min` calls for.
    Existential,
    /// Carries `only` over to a related thing.
    Universal,
    /// Carries `only` itself along a transitive property.
    Transitive,
    /// All other cases are ruled out.
    Elimination,
    /// Counts related things.
    Counting,
    /// Says the same of a thing by another name, or reads `value`, `Self` or `{a}` as a fact.
    Restatement,
    /// Compares data values and ranges.
    Data,
    /// The given facts are opposites.
    Opposites,
    /// The given facts make the goal true.
    Goal,
    /// The reasoner has found that the axioms entail the goal, but no short argument was found.
    Leap,
    /// Adds up numbers of things. Without a [`Tally`], only fractions of things would fit them.
    Arithmetic,
}

/// One inference.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Its kind.
    pub rule: Rule,
    /// The assertions, concluded earlier, that it draws on.
    pub given: Vec<Component>,
    /// The assertions that it comes to. With none, it has come to a contradiction.
    pub concluded: Vec<Component>,
    /// The axioms that it uses.
    pub axioms: Vec<Arc<Axiom>>,
    /// The sum behind a step of [`Rule::Arithmetic`].
    pub tally: Option<Tally>,
}

impl Step {
    /// Whether it only restates what is known, by the same names, so that a reader can do without it.
    pub fn is_routine(&self) -> bool {
        let is_sameness = |it: &Component| matches!(it, Component::SameIndividual(_));
        let renames = self.given.len() > 1 && self.given.iter().any(is_sameness);
        matches!(self.rule, Rule::Intersection | Rule::Restatement)
            && !self.concluded.is_empty()
            && !renames
    }
}
