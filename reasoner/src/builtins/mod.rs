//! The built-ins of SWRL: comparisons, arithmetic, Booleans, strings, dates and durations.
//!
//! A built-in is a relation between values. It is false, never an error, of values that it is not
//! defined on. Most are functions whose first argument is the result of the others.

mod arithmetic;
mod dates;
mod strings;
#[cfg(test)]
mod tests;

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::ops::RangeInclusive;

use crate::datatypes::Value;

const NAMESPACE: &str = "http://www.w3.org/2003/11/swrlb#";
const MANY: usize = usize::MAX;

type Function = fn(&[Value]) -> Option<Value>;

#[derive(Clone, Copy, Debug)]
enum Kind {
    /// Holds or not of arguments that are all known.
    Test(fn(&[Value]) -> Option<bool>),
    /// Either argument follows from the other.
    Equality,
    /// The first argument follows from the others.
    Function(Function),
    /// The first argument is any of several that follow from the others.
    Choice(fn(&[Value]) -> Option<Vec<Value>>),
    /// The first argument is made of the others, and can be taken apart into them.
    Composition(Function, fn(&Value) -> Option<Vec<Value>>),
}

/// A built-in's local name, its numbers of arguments and its meaning.
type Entry = (&'static str, RangeInclusive<usize>, Kind);

static COMPARISONS: &[Entry] = &[
    ("equal", 2..=2, Kind::Equality),
    (
        "notEqual",
        2..=2,
        Kind::Test(|a| Some(!are_equal(&a[0], &a[1]))),
    ),
    ("lessThan", 2..=2, Kind::Test(|a| is_ordered(a, &[Less]))),
    (
        "lessThanOrEqual",
        2..=2,
        Kind::Test(|a| is_ordered(a, &[Less, Equal])),
    ),
    (
        "greaterThan",
        2..=2,
        Kind::Test(|a| is_ordered(a, &[Greater])),
    ),
    (
        "greaterThanOrEqual",
        2..=2,
        Kind::Test(|a| is_ordered(a, &[Greater, Equal])),
    ),
    (
        "booleanNot",
        2..=2,
        Kind::Composition(|a| negation(&a[0]), |a| Some(vec![negation(a)?])),
    ),
];

fn are_equal(a: &Value, b: &Value) -> bool {
    a.compare(b) == Some(Equal)
}

fn is_ordered(pair: &[Value], wanted: &[Ordering]) -> Option<bool> {
    Some(wanted.contains(&pair[0].compare(&pair[1])?))
}

fn negation(value: &Value) -> Option<Value> {
    match value {
        Value::Boolean(truth) => Some(Value::Boolean(!truth)),
        _ => None,
    }
}

/// One of the supported built-ins.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Builtin(&'static Entry);

impl Builtin {
    pub(crate) fn named(iri: &str) -> Option<Builtin> {
        let name = iri.strip_prefix(NAMESPACE)?;
        let tables = [
            COMPARISONS,
            arithmetic::BUILTINS,
            strings::BUILTINS,
            dates::BUILTINS,
        ];
        tables
            .into_iter()
            .flatten()
            .find(|entry| entry.0 == name)
            .map(Builtin)
    }

    /// Whether it takes this many arguments, and the bound ones are enough to find the rest.
    pub(crate) fn can_run(self, bound: &[bool]) -> bool {
        let (_, arity, kind) = self.0;
        let has_inputs = || !bound[1..].contains(&false);
        arity.contains(&bound.len())
            && match kind {
                Kind::Test(_) => bound[0] && has_inputs(),
                Kind::Function(_) | Kind::Choice(_) => has_inputs(),
                Kind::Equality | Kind::Composition(..) => bound[0] || has_inputs(),
            }
    }

    /// Every way to fill in the missing arguments so that the built-in holds. The given ones are
    /// kept as they are. Where one variable is missing twice, the caller must compare the two.
    pub(crate) fn run(self, arguments: &[Option<Value>]) -> Vec<Vec<Value>> {
        let bound: Vec<bool> = arguments.iter().map(Option::is_some).collect();
        let candidates = self
            .can_run(&bound)
            .then(|| self.candidates(arguments))
            .flatten();
        let fitted = candidates.into_iter().flatten().filter_map(|candidate| {
            let pairs = arguments.iter().zip(candidate);
            let fit = |(given, found): (&Option<Value>, Value)| match given {
                Some(given) => (*given == found || are_equal(given, &found)).then(|| given.clone()),
                None => Some(found),
            };
            pairs.map(fit).collect()
        });
        let mut tuples: Vec<Vec<Value>> = fitted.collect();
        tuples.sort();
        tuples.dedup();
        tuples
    }

    /// Tuples that satisfy the built-in and include all that agree with the given arguments.
    fn candidates(self, arguments: &[Option<Value>]) -> Option<Vec<Vec<Value>>> {
        let known: Vec<Value> = arguments.iter().flatten().cloned().collect();
        let inputs = &known[usize::from(arguments[0].is_some())..];
        let joined = |first: &Value, rest: &[Value]| [std::slice::from_ref(first), rest].concat();
        Some(match self.0.2 {
            Kind::Test(holds) => holds(&known)?.then_some(vec![known])?,
            Kind::Equality => {
                are_equal(&known[0], known.last()?).then(|| vec![vec![known[0].clone(); 2]])?
            }
            Kind::Composition(_, split) if inputs.len() + 1 < arguments.len() => {
                vec![joined(&known[0], &split(&known[0])?)]
            }
            Kind::Composition(_, split)
                if let Some(parts) = arguments[0].as_ref().and_then(split)
                    && parts
                        .iter()
                        .zip(inputs)
                        .all(|(part, input)| are_equal(part, input)) =>
            {
                vec![known]
            }
            Kind::Function(function) | Kind::Composition(function, _) => {
                vec![joined(&function(inputs)?, inputs)]
            }
            Kind::Choice(results) => results(inputs)?.iter().map(|r| joined(r, inputs)).collect(),
        })
    }
}
