//! What the restrictions on one node's data properties say together. A proof compares values in a
//! single step: it asks the reasoner, and cites the fewest restrictions that give the answer.

use std::sync::Arc;

use horned_owl::model::{self as owl, Build};
use rustc_hash::FxHashMap;

use super::Rule;
use super::log::{Cited, Formula, Support};
use super::normalise::Normalised;

use super::state::{ProofState, Stuck};
use super::terms::{Node, Syntax, Term};
use crate::Stop;
use crate::explain::oracle::Oracle;
use crate::explain::{Component, Expression, Individual};
use crate::ids::Id;

/// For some restrictions and a conclusion: the restrictions and axioms that it follows from, if it
/// does.
#[derive(Default)]
pub(super) struct Comparisons(FxHashMap<(Vec<Term>, Term), Option<Needed<Term>>>);

/// Restrictions, or their facts, and the places of axioms.
type Needed<T> = (Vec<T>, Vec<usize>);

fn has_data(state: &ProofState, x: Node) -> bool {
    let mut label = state.graph[x].label.keys();
    label.any(|&it| state.terms.is_data(it))
}

/// Closes the branch if the node's values cannot be as its restrictions say.
pub(super) fn compare_data(state: &mut ProofState, x: Node) -> Result<(), Stuck> {
    if !has_data(state, x) {
        return Ok(());
    }
    match compare(state, x, Term::BOTTOM)? {
        Some((premises, axioms)) => Err(state.clash(Rule::Data, &premises, &axioms)),
        None => Ok(()),
    }
}

pub(super) fn known_of_data(
    state: &mut ProofState,
    x: Node,
    term: Term,
) -> Result<Option<Support>, Stop> {
    let needed = compare(state, x, term)?;
    Ok(needed.map(|it| {
        state
            .log
            .support(Rule::Data, Formula::Has(x, term), &it.0, &it.1)
    }))
}

/// Whether `term` asks for a value, and nothing is said of the node's values.
pub(super) fn lacks_data(state: &ProofState, x: Node, term: Term) -> bool {
    use Expression as E;
    let asks = matches!(
        state.terms[term],
        Syntax::Data(E::DataSomeValuesFrom { .. } | E::DataHasValue { .. })
    );
    asks && !has_data(state, x)
}

fn compare(state: &mut ProofState, x: Node, wanted: Term) -> Result<Option<Needed<Cited>>, Stop> {
    let label = state.graph[x].label.keys().copied();
    let given: Vec<_> = label.filter(|&it| state.terms.is_data(it)).collect();
    let key = (given, wanted);
    if !state.comparisons.0.contains_key(&key) {
        state.ticker.tick(300)?;
        let answer = ask(state, &key.0, wanted)?;
        state.comparisons.0.insert(key.clone(), answer);
    }
    Ok(state.comparisons.0[&key].as_ref().map(|(terms, axioms)| {
        let facts = terms.iter().map(|it| state.graph[x].label[it]);
        (facts.collect(), axioms.clone())
    }))
}

fn ask(state: &ProofState, given: &[Term], wanted: Term) -> Result<Option<Needed<Term>>, Stop> {
    let subject: Individual = Build::new_arc().named_individual("urn:otus:subject").into();
    let assertion = |term| -> Component {
        let ce = state.terms.expression(term, &|_| subject.clone());
        let i = subject.clone();
        owl::ClassAssertion { ce, i }.into()
    };
    let background = state
        .normalised
        .iter()
        .filter_map(|(normal, place)| match normal {
            Normalised::Data(axiom) => Some((axiom.clone(), *place)),
            _ => None,
        });
    let (background, places): (Vec<_>, Vec<_>) = background.unzip();
    let axioms = given.iter().map(|&it| assertion(it)).chain(background);
    let oracle = Oracle {
        axioms: axioms.map(|it| Arc::new(it.into())).collect(),
        goals: vec![assertion(wanted)],
    };
    let needed = oracle.justification(&[], &[], state.ticker.control())?;
    Ok(needed.map(|needed| {
        let (terms, axioms) =
            needed.split_at(needed.partition_point(|it| it.index() < given.len()));
        let terms = terms.iter().map(|it| given[it.index()]);
        let axioms = axioms.iter().map(|it| places[it.index() - given.len()]);
        (terms.collect(), axioms.collect())
    }))
}
