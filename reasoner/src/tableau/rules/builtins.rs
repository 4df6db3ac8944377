//! Evaluates the built-ins of a rule under a match, and reports those that cannot be evaluated.
//!
//! Such a built-in is neither true nor false. The match goes on as a *doubtful* one, which concludes
//! nothing. If it still stands when the model is finished, that model may break the rule, so an
//! answer read off it is not certain.

use super::matching::{Image, Match, Matcher, fixed_value};
use crate::builtins::{Builtin, Doubt};
use crate::datatypes::Value;
use crate::ids::{AtomId, AxiomId};
use crate::logic::{RuleAtom, Term, Variable};
use crate::program::Program;
use crate::tableau::{Graph, NodeId};

const NOT_FIXED: &str = "the ontology says that an argument has a value, but not which";

/// A match whose conclusion would be drawn if a built-in were true.
#[derive(Clone)]
pub(super) struct Doubtful {
    source: AxiomId,
    cause: Doubt,
    /// The data nodes without a value that it reads. Once one has a value, a new match replaces it.
    open: Vec<NodeId>,
    /// The head, if that has only classes.
    conclusion: Option<Vec<(NodeId, AtomId)>>,
}

impl Doubtful {
    pub(super) fn new(
        found: &Match,
        head: &[RuleAtom<AtomId>],
        source: AxiomId,
        cause: Doubt,
    ) -> Self {
        let classes = head.iter().map(|atom| match *atom {
            RuleAtom::Class(class, x) => Some((found.node(x)?, class)),
            _ => None,
        });
        Self {
            source,
            cause,
            open: found.open_values().collect(),
            conclusion: classes.collect::<Option<_>>().filter(|_| !head.is_empty()),
        }
    }

    /// Reports the match if it still stands in the finished `graph`, and its head does not hold
    /// anyway.
    pub(super) fn report(&self, program: &Program, graph: &Graph) {
        let is_open =
            |&id: &NodeId| graph[id].is_alive() && fixed_value(program, graph, id).is_none();
        let holds = |&(id, class): &(NodeId, AtomId)| graph[graph.survivor(id).0].has(class);
        let conclusion = self.conclusion.as_ref();
        if self.open.iter().all(is_open) && !conclusion.is_some_and(|it| it.iter().all(holds)) {
            program.rules.doubt(self.source, &self.cause);
        }
    }
}

/// Why a variable cannot be computed with, unless it has a plain value.
pub(super) fn vagueness(program: &Program, bound: &Image) -> Option<Doubt> {
    let literal = match *bound {
        Image::Value(_) => return None,
        Image::Constant(opaque) => program.vocabulary.data.opaque_literal(opaque),
        _ => None,
    };
    Some(match literal {
        Some(horned_owl::model::Literal::Datatype {
            literal,
            datatype_iri,
        }) => format!("\"{literal:.200}\" has the unknown datatype <{datatype_iri}>"),
        _ => NOT_FIXED.to_owned(),
    })
}

/// The extensions of `partial` under which the built-in holds.
pub(super) fn evaluate(
    program: &Program,
    builtin: Builtin,
    terms: &[Term],
    partial: &Match,
) -> Result<Vec<Match>, Doubt> {
    let failed = |cause| format!("{} could not be evaluated: {cause}", builtin.name());
    let variables = || terms.iter().filter_map(Term::variable);
    let mut given = variables().filter_map(|it| partial.get(it));
    if let Some((vague, cause)) = given.find_map(|it| Some((it, vagueness(program, it)?))) {
        // Whatever a literal of an unknown datatype stands for, it is itself.
        let same = partial.with(variables().map(|it| (it, vague.clone())), &[]);
        let is_constant = matches!(vague, Image::Constant(_)) && variables().count() == 2;
        return match (builtin.of_one_value(), same) {
            (Some(holds), Some(same)) if is_constant => Ok(Vec::from_iter(holds.then_some(same))),
            _ => Err(failed(cause)),
        };
    }
    let arguments: Vec<_> = terms.iter().map(|it| partial.value(it)).collect();
    let bind = |tuple: Vec<Value>| {
        let pairs = terms.iter().zip(tuple);
        let results = pairs.filter_map(|(term, it)| Some((term.variable()?, Image::Value(it))));
        partial.with(results, &[])
    };
    let tuples = builtin.run(&arguments).map_err(failed)?;
    Ok(tuples.into_iter().filter_map(bind).collect())
}

impl Matcher<'_> {
    /// `is_held` tells the variables that a data property atom of the body has for its value.
    pub(super) fn compute(
        &self,
        builtin: Builtin,
        terms: &[Term],
        partial: &Match,
        is_held: &dyn Fn(Variable) -> bool,
        into: &mut Vec<Match>,
    ) {
        let mut next = vec![partial.clone()];
        while let Some(partial) = next.pop() {
            let variables = terms.iter().filter_map(Term::variable);
            let mut free = variables.filter(|&it| partial.get(it).is_none());
            let found = match evaluate(self.program, builtin, terms, &partial) {
                Ok(found) => found,
                Err(cause) => {
                    let unknown = partial.with(free.map(|it| (it, Image::Unknown)), &[]);
                    into.extend(unknown.map(|it| it.doubting(cause)));
                    continue;
                }
            };
            let Some(held) = free.find(|&it| is_held(it)) else {
                into.extend(found);
                continue;
            };
            // The property may have the result as another value that is equal to it, as 2.0E0 is to
            // 2. So the result only says which of the values that things have are worth testing.
            let results = found.iter().filter_map(|it| it.get(held));
            let candidates = self.index.comparable(results).into_iter().rev();
            next.extend(candidates.filter_map(|it| partial.with([(held, it.clone())], &[])));
        }
    }
}
