//! Finds the variables of rules that lack their `swrl:Variable` type, or have it only in an import.
//!
//! Only a name that the file uses for nothing but an argument can be one. An imported individual
//! can be such a name too, so there must also be some sign that it is a variable.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Survey;
use crate::model::short_name;
use crate::syntax::rdf::graph::TermId;
use crate::syntax::rdf::mapping::kinds::{NodeKinds, Roles};
use crate::syntax::rdf::terms::*;

#[derive(Default)]
struct Argument {
    count: usize,
    /// Whether it stands where only a variable or a literal can.
    is_data: bool,
}

pub(super) fn infer(survey: &mut Survey<'_>, kinds: &mut NodeKinds) {
    let graph = survey.graph;
    let (mut arguments, mut has_typed) = (FxHashMap::<TermId, Argument>::default(), false);
    for triple in &graph.triples {
        let has_type = |class| survey.values(triple.subject, TYPE).any(|it| it == class);
        let (is_data, mut terms) = match triple.predicate {
            ARGUMENT_1 => (has_type(DATA_RANGE_ATOM), vec![triple.object]),
            ARGUMENT_2 => (has_type(DATAVALUED_PROPERTY_ATOM), vec![triple.object]),
            ARGUMENTS => (false, survey.members(triple.object)),
            _ => continue,
        };
        while let Some(term) = terms.pop() {
            if kinds.is(term, Roles::VARIABLE) {
                has_typed = true;
            } else if graph.is_blank(term) && !survey.is_walked[term.index()] {
                terms.extend(survey.members(term));
            } else if graph.iri(term).is_some()
                && !is_mapping_term(term)
                && kinds.of(term) == Roles::NONE
            {
                let argument = arguments.entry(term).or_default();
                argument.count += 1;
                argument.is_data |= is_data;
            }
        }
    }
    if arguments.is_empty() {
        return;
    }
    let mut described = FxHashSet::default();
    for triple in &graph.triples {
        let is_argument = matches!(triple.predicate, ARGUMENT_1 | ARGUMENT_2)
            || triple.predicate == FIRST && survey.is_walked[triple.subject.index()];
        let terms = [triple.subject, triple.predicate].into_iter();
        let terms = terms.chain((!is_argument).then_some(triple.object));
        described.extend(terms.filter(|term| arguments.contains_key(term)));
    }
    for (term, argument) in arguments {
        let iri = graph.iri(term).map_or("", |iri| iri);
        let is_variable = argument.is_data
            || is_named_like_variable(iri)
            // Rules hardly ever lack variables, so weaker signs count if none is typed.
            || !has_typed && (argument.count > 1 || stem(iri).len() == 1);
        if is_variable && !described.contains(&term) {
            kinds.add(term, Roles::VARIABLE | Roles::INFERRED);
        }
    }
}

/// Whether the name marks a variable even in a file that gives other variables their type.
pub(in crate::syntax::rdf) fn is_named_like_variable(iri: &str) -> bool {
    iri.starts_with("urn:swrl") || matches!(stem(iri), "x" | "y" | "z")
}

fn stem(iri: &str) -> &str {
    short_name(iri).trim_end_matches(|it: char| it.is_ascii_digit())
}
