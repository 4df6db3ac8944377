//! Things and the facts about them, for drawing: a counter-example, or a state of the tableau.

use horned_owl::model::Build;

use super::{Component, Individual};

/// Some things, and what is so of them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagram {
    /// The things.
    pub elements: Vec<Element>,
    /// Assertions about them. Each element goes by its first name.
    pub facts: Vec<Fact>,
}

/// One thing in a [`Diagram`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Element {
    /// The individuals that it is; at least one.
    pub names: Vec<Individual>,
    /// The place of an earlier element that this one goes on like, without end.
    pub repeats: Option<usize>,
    /// Whether it is related to things that are not in the diagram.
    pub has_more: bool,
}

/// An assertion in a [`Diagram`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fact {
    /// A class or property assertion, or that individuals are the same or different.
    pub assertion: Component,
    /// Whether it has to be so. Otherwise it rests on a choice.
    pub is_forced: bool,
    /// Whether it goes without saying, given the other facts and the hierarchies.
    pub is_implied: bool,
}

impl Fact {
    /// A fact that is neither forced nor implied by the others.
    pub(super) fn chosen(assertion: impl Into<Component>) -> Self {
        Self {
            assertion: assertion.into(),
            is_forced: false,
            is_implied: false,
        }
    }
}

/// Names for things that have none: `x`, `y`, `z`, `u`, `v`, `w`, `x2`, …, but for those `taken`.
pub(super) fn letters(taken: Vec<Individual>) -> impl Iterator<Item = Individual> {
    let names = (0..).map(|number: usize| {
        let letter = ["x", "y", "z", "u", "v", "w"][number % 6];
        match number / 6 {
            0 => letter.to_owned(),
            round => format!("{letter}{}", round + 1),
        }
    });
    let names = names.map(|it| Build::new_arc().anon(it).into());
    names.filter(move |it| !taken.contains(it))
}
