//! Tells classes from data ranges.

use rustc_hash::FxHashMap;

use super::Survey;
use crate::model::EntityKind;
use crate::syntax::rdf::graph::TermId;
use crate::syntax::rdf::mapping::kinds::{NodeKinds, Roles, declared_by};
use crate::syntax::rdf::terms::*;

/// Goes from the surest evidence to the least: how a node is built, what it is built from, its
/// type if it is blank, and where it is used.
pub(super) fn infer(survey: &mut Survey<'_>, kinds: &mut NodeKinds) {
    let graph = survey.graph;
    let (mut operands, mut equivalents) = (Vec::new(), Vec::new());
    let (mut typed, mut used_as_class) = (Vec::new(), Vec::new());
    for triple in &graph.triples {
        let (subject, object) = (triple.subject, triple.object);
        let mut note_class = |term| {
            if !kinds.is(term, Roles::RANGE) {
                used_as_class.push(term);
            }
        };
        match triple.predicate {
            ON_DATATYPE | DATATYPE_COMPLEMENT_OF => {
                assume(kinds, subject, Roles::DATATYPE);
                assume(kinds, object, Roles::DATATYPE);
            }
            ON_DATA_RANGE | RANGE_PREDICATE => _ = assume(kinds, object, Roles::DATATYPE),
            ON_PROPERTY => _ = assume(kinds, subject, Roles::CLASS),
            ONE_OF => match survey.value(object, FIRST).map(TermId::is_literal) {
                Some(true) => _ = assume(kinds, subject, Roles::DATATYPE),
                Some(false) => _ = assume(kinds, subject, Roles::CLASS),
                None => {}
            },
            UNION_OF | INTERSECTION_OF if !kinds.is(subject, Roles::RANGE) => {
                operands.extend(survey.members(object).into_iter().map(|it| (it, subject)));
            }
            COMPLEMENT_OF => operands.push((object, subject)),
            EQUIVALENT_CLASS | UNION_OF | INTERSECTION_OF => {
                let others = match triple.predicate {
                    EQUIVALENT_CLASS => vec![object],
                    _ => survey.members(object),
                };
                equivalents.extend(others.into_iter().map(|other| (subject, other)));
            }
            SUB_CLASS_OF | DISJOINT_WITH => [subject, object].into_iter().for_each(note_class),
            DOMAIN if !kinds.is(subject, Roles::ANNOTATION) => note_class(object),
            HAS_KEY | DISJOINT_UNION_OF => note_class(subject),
            CLASS_PREDICATE => note_class(object),
            TYPE if !is_mapping_term(object) => note_class(object),
            TYPE if graph.is_blank(subject) => match declared_by(object) {
                Some(EntityKind::Class) => typed.push((subject, Roles::CLASS)),
                Some(EntityKind::Datatype) => typed.push((subject, Roles::DATATYPE)),
                _ => {}
            },
            _ => {}
        }
    }
    spread(kinds, operands.iter().copied());
    let both_ways = || {
        let pairs = operands.iter().chain(&equivalents);
        pairs.flat_map(|&(first, second)| [(first, second), (second, first)])
    };
    typed
        .into_iter()
        .for_each(|(node, roles)| _ = assume(kinds, node, roles));
    spread(kinds, both_ways());
    used_as_class
        .into_iter()
        .for_each(|term| _ = assume(kinds, term, Roles::CLASS));
    spread(kinds, both_ways());
}

/// Makes `term` a class or a data range unless it is one of these already; says whether it did.
fn assume(kinds: &mut NodeKinds, term: TermId, roles: Roles) -> bool {
    let is_open = !term.is_literal() && !kinds.is(term, Roles::RANGE);
    if is_open {
        kinds.add(term, roles);
    }
    is_open
}

/// Passes kinds from the first of each pair to the second, if that has none. Classes go first,
/// since a union of a class and a datatype is at best a class.
fn spread(kinds: &mut NodeKinds, pairs: impl Iterator<Item = (TermId, TermId)>) {
    let (mut takers, mut givers) = (FxHashMap::<TermId, Vec<TermId>>::default(), Vec::new());
    for (giver, taker) in pairs.filter(|(_, taker)| !kinds.is(*taker, Roles::RANGE)) {
        takers.entry(giver).or_default().push(taker);
        givers.push(giver);
    }
    for roles in [Roles::CLASS, Roles::DATATYPE] {
        let mut agenda = givers.clone();
        // A name that is both a class and a datatype tells nothing about the names beside it.
        agenda.retain(|giver| kinds.of(*giver) & Roles::RANGE == roles);
        while let Some(giver) = agenda.pop() {
            let takers = takers.remove(&giver).into_iter().flatten();
            agenda.extend(takers.filter(|taker| assume(kinds, *taker, roles)));
        }
    }
}
