//! Logical axioms in the notations of textbooks. They are for reading; only Manchester is parsed.

pub(super) mod description_logic;
pub(super) mod first_order;

use super::grammar::frame::Head;
use super::print::{Term, clause::Clause};
use super::symbol::Symbol;
use crate::model::{Component, EntityKind, is_logical};

/// How axioms and expressions are written.
#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
#[non_exhaustive]
pub enum Notation {
    /// `A SubClassOf r some B`
    #[default]
    Manchester,
    /// `A ⊑ ∃r.B`
    DescriptionLogic,
    /// `∀x (A(x) → ∃y (r(x, y) ∧ B(y)))`
    FirstOrder,
}

/// A logical axiom as a keyword and its operands, with a list and a pair treated alike.
pub(super) fn statement(component: &Component) -> Option<(Symbol, Vec<Term<'_>>)> {
    let (keyword, operands) = match Clause::of(component) {
        _ if !is_logical(component) => return None,
        Clause::About {
            subject,
            item: Term::Characteristic(keyword),
            ..
        } => (keyword, vec![subject]),
        Clause::About {
            subject,
            section,
            item,
        } => (section, [vec![subject], item.operands()].concat()),
        Clause::Loose(heading, item) => (heading, item.operands()),
        Clause::Declaration(..) => return None,
    };
    let keyword = match keyword {
        Symbol::EquivalentClasses | Symbol::EquivalentProperties => Symbol::EquivalentTo,
        Symbol::DisjointClasses | Symbol::DisjointProperties => Symbol::DisjointWith,
        Symbol::SameIndividual => Symbol::SameAs,
        Symbol::DifferentIndividuals => Symbol::DifferentFrom,
        other => other,
    };
    (!operands.is_empty()).then_some((keyword, operands))
}

fn is_property(term: Term<'_>) -> bool {
    matches!(
        term.head().as_ref().map(Head::kind),
        Some(EntityKind::ObjectProperty | EntityKind::DataProperty)
    )
}
