//! Gathers facts that say the same of many individuals, so that one clause can tell them all.

use std::collections::{BTreeSet, HashSet};

use otus_document::model::{ClassExpression, Component, Individual, ObjectPropertyExpression};

/// Fewer individuals than this get a clause each.
pub const CROWD: usize = 4;

pub enum Clause<'a> {
    Fact(&'a Component),
    AllDifferent(Vec<&'a Individual>),
    AllIn(Vec<&'a Individual>, &'a ClassExpression),
    /// One individual has a property to each of many.
    Links(
        &'a Individual,
        &'a ObjectPropertyExpression,
        Vec<&'a Individual>,
    ),
}

pub fn clauses(facts: &[Component]) -> Vec<Clause<'_>> {
    let (mut rest, mut clauses) = (Vec::from_iter(facts), Vec::new());
    while let Some(&first) = rest.first() {
        let alike = Vec::from_iter(rest.iter().copied().filter(|it| are_alike(first, it)));
        match gather(&alike) {
            Some(clause) => {
                rest.retain(|it| !are_alike(first, it));
                clauses.push(clause);
            }
            None => clauses.push(Clause::Fact(rest.remove(0))),
        }
    }
    clauses
}

fn are_alike(one: &Component, other: &Component) -> bool {
    use Component as C;
    match (one, other) {
        (C::DifferentIndividuals(_), C::DifferentIndividuals(it)) => it.0.len() == 2,
        (C::ClassAssertion(one), C::ClassAssertion(other)) => one.ce == other.ce,
        (C::ObjectPropertyAssertion(one), C::ObjectPropertyAssertion(other)) => {
            (&one.from, &one.ope) == (&other.from, &other.ope)
        }
        _ => false,
    }
}

fn gather<'a>(alike: &[&'a Component]) -> Option<Clause<'a>> {
    let varying = |fact: &&'a Component| match fact {
        Component::DifferentIndividuals(it) => &it.0[..],
        Component::ClassAssertion(it) => std::slice::from_ref(&it.i),
        Component::ObjectPropertyAssertion(it) => std::slice::from_ref(&it.to),
        _ => &[],
    };
    let mut seen = HashSet::new();
    let all = Vec::from_iter(alike.iter().flat_map(varying).filter(|&it| seen.insert(it)));
    match alike.first().filter(|_| all.len() >= CROWD)? {
        Component::ClassAssertion(it) => Some(Clause::AllIn(all, &it.ce)),
        Component::ObjectPropertyAssertion(it) => Some(Clause::Links(&it.from, &it.ope, all)),
        _ => {
            let pairs = alike.iter().map(|it| BTreeSet::from_iter(varying(it)));
            let pairs: BTreeSet<_> = pairs.filter(|it| it.len() == 2).collect();
            (2 * pairs.len() == all.len() * (all.len() - 1)).then_some(Clause::AllDifferent(all))
        }
    }
}
