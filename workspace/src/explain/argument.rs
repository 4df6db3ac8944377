//! Puts a justification's axioms in an order that reads as an argument.

use std::sync::Arc;

use otus_document::model::{Axiom, Component, Iri, for_each_entity, subject_of};

/// Each axiom with its depth: first those about the goal's subject, and under each axiom those
/// about the entities that it brings in.
pub fn as_argument(goal: &Component, axioms: &[Arc<Axiom>]) -> Vec<(Arc<Axiom>, usize)> {
    let mut rest = axioms.to_vec();
    let mut ordered = Vec::new();
    if let Some(subject) = subject_of(goal).iri() {
        follow(vec![(subject.clone(), 0)], &mut rest, &mut ordered);
    }
    while !rest.is_empty() {
        // A new strand starts from a subject that no other axiom leads to, if there is one.
        let is_start = |axiom: &Arc<Axiom>| {
            let subject = subject_of(&axiom.component).iri();
            let leads_there = |other: &Arc<Axiom>| {
                subject_of(&other.component).iri() != subject
                    && subject.is_some_and(|it| names(other).contains(it))
            };
            !rest.iter().any(leads_there)
        };
        let is_fact = |axiom: &Arc<Axiom>| {
            matches!(
                axiom.component,
                Component::ClassAssertion(_) | Component::ObjectPropertyAssertion(_)
            )
        };
        let start = (0..rest.len())
            .min_by_key(|&at| (!is_fact(&rest[at]), !is_start(&rest[at])))
            .unwrap_or(0);
        let axiom = rest.remove(start);
        ordered.push((axiom.clone(), 0));
        follow(sequel(&axiom, 0), &mut rest, &mut ordered);
    }
    ordered
}

fn names(axiom: &Axiom) -> Vec<Iri> {
    let mut names = Vec::new();
    for_each_entity(axiom, |_, iri| names.push(iri.clone()));
    names
}

/// Moves from `rest` the axioms about each `pending` name, the last name first, and after each axiom
/// those about the names that it brings in. A chain of axioms can be too long to recurse over.
fn follow(
    mut pending: Vec<(Iri, usize)>,
    rest: &mut Vec<Arc<Axiom>>,
    ordered: &mut Vec<(Arc<Axiom>, usize)>,
) {
    while let Some((subject, depth)) = pending.pop() {
        let is_about = |axiom: &Arc<Axiom>| subject_of(&axiom.component).iri() == Some(&subject);
        if let Some(next) = rest.iter().position(is_about) {
            let axiom = rest.remove(next);
            pending.extend(sequel(&axiom, depth));
            ordered.push((axiom, depth));
        }
    }
}

/// The names to follow after an axiom at `depth`, the first last: its others, then its subject again.
fn sequel(axiom: &Axiom, depth: usize) -> Vec<(Iri, usize)> {
    let subject = subject_of(&axiom.component).iri();
    let others = names(axiom)
        .into_iter()
        .rev()
        .filter(|it| Some(it) != subject);
    let own = subject.map(|it| (it.clone(), depth));
    own.into_iter()
        .chain(others.map(|it| (it, depth + 1)))
        .collect()
}
