//! Puts a justification's axioms in an order that reads as an argument.

use std::sync::Arc;

use otus_document::model::{Axiom, Component, Iri, for_each_entity, subject_of};

/// Each axiom with its depth: first those about the goal's subject, and under each axiom those
/// about the entities that it brings in.
pub fn as_argument(goal: &Component, axioms: &[Arc<Axiom>]) -> Vec<(Arc<Axiom>, usize)> {
    let mut rest = axioms.to_vec();
    let mut ordered = Vec::new();
    if let Some(subject) = subject_of(goal).iri() {
        follow(subject, 0, &mut rest, &mut ordered);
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
        let subject = subject_of(&axiom.component).iri().cloned();
        place(axiom, subject.as_ref(), 0, &mut rest, &mut ordered);
        subject.inspect(|subject| follow(subject, 0, &mut rest, &mut ordered));
    }
    ordered
}

fn names(axiom: &Axiom) -> Vec<Iri> {
    let mut names = Vec::new();
    for_each_entity(axiom, |_, iri| names.push(iri.clone()));
    names
}

fn follow(
    subject: &Iri,
    depth: usize,
    rest: &mut Vec<Arc<Axiom>>,
    ordered: &mut Vec<(Arc<Axiom>, usize)>,
) {
    while let Some(next) = rest
        .iter()
        .position(|axiom| subject_of(&axiom.component).iri() == Some(subject))
    {
        place(rest.remove(next), Some(subject), depth, rest, ordered);
    }
}

fn place(
    axiom: Arc<Axiom>,
    subject: Option<&Iri>,
    depth: usize,
    rest: &mut Vec<Arc<Axiom>>,
    ordered: &mut Vec<(Arc<Axiom>, usize)>,
) {
    let names = names(&axiom);
    ordered.push((axiom, depth));
    for name in names.iter().filter(|&name| Some(name) != subject) {
        follow(name, depth + 1, rest, ordered);
    }
}
