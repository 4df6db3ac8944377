//! The built-ins of SWRL: comparisons, arithmetic, Booleans, strings, dates, URIs and lists.
//!
//! A built-in is a relation between values. It is false of values that it is not defined on, such as
//! those of the wrong type. Where its truth cannot be worked out it is not false, but in [`Doubt`].
//! Most are functions whose first argument is the result of the others.

mod arithmetic;
mod comparisons;
mod dates;
mod lists;
mod patterns;
mod strings;
#[cfg(test)]
mod tests;
mod uris;

use std::ops::RangeInclusive;

use crate::datatypes::Value;
use crate::guard::spend;
use comparisons::are_equal;
pub(crate) use comparisons::{Likeness, truth_of_any};
pub(crate) use lists::{DEEPEST_LIST, LIST};

const NAMESPACE: &str = "http://www.w3.org/2003/11/swrlb#";
const MANY: usize = usize::MAX;
/// In bytes. A rule that squares or doubles its own result would otherwise fill the memory.
const LARGEST_RESULT: usize = 1 << 16;

/// Why a built-in could not be evaluated, as a clause.
pub(crate) type Doubt = String;

/// Why a built-in has no result.
#[derive(Clone)]
enum Miss {
    /// It is not defined on the arguments, and so is false.
    Undefined,
    Doubt(Doubt),
}

type Found<T> = Result<T, Miss>;

fn defined<T>(result: Option<T>) -> Found<T> {
    result.ok_or(Miss::Undefined)
}

fn overflow() -> Miss {
    Miss::Doubt("its result is too large".to_owned())
}

/// Checks the size of a result. One that is no larger than an input cannot grow without end.
fn check_size(size: usize, inputs: &[Value]) -> Found<()> {
    let fits = size <= LARGEST_RESULT || inputs.iter().any(|it| size <= it.size());
    fits.then_some(()).ok_or_else(overflow)
}

type Function = fn(&[Value]) -> Found<Value>;
type Parts = fn(&Value) -> Found<Vec<Value>>;

#[derive(Clone, Copy, Debug)]
enum Behaviour {
    /// Holds or not of arguments that are all known.
    Test(fn(&[Value]) -> Found<bool>),
    /// Either argument follows from the other.
    Equality,
    /// The first argument follows from the others.
    Function(Function),
    /// The first argument is any of several that follow from the others.
    Choice(fn(&[Value]) -> Found<Vec<Value>>),
    /// The first argument is made of the others, and can be taken apart into them.
    Composition(Function, Parts),
}

/// A built-in's local name, its numbers of arguments and its meaning.
type Listing = (&'static str, RangeInclusive<usize>, Behaviour);

/// One of the supported built-ins.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Builtin(&'static Listing);

impl Builtin {
    pub(crate) fn named(iri: &str) -> Option<Builtin> {
        if iri == LIST {
            return Some(Builtin(&lists::CONSTRUCTOR));
        }
        let name = iri.strip_prefix(NAMESPACE)?;
        let tables = [
            comparisons::BUILTINS,
            arithmetic::BUILTINS,
            strings::BUILTINS,
            dates::BUILTINS,
            uris::BUILTINS,
            lists::BUILTINS,
        ];
        tables
            .into_iter()
            .flatten()
            .find(|entry| entry.0 == name)
            .map(Builtin)
    }

    /// What to call it in a message.
    pub(crate) fn name(self) -> String {
        match std::ptr::eq(self.0, &lists::CONSTRUCTOR) {
            true => self.0.0.to_owned(),
            false => format!("swrlb:{}", self.0.0),
        }
    }

    pub(crate) fn takes(self, arguments: usize) -> bool {
        self.0.1.contains(&arguments)
    }

    /// Whether it holds of one value twice, where it says just whether two values are equal.
    pub(crate) fn of_one_value(self) -> Option<bool> {
        match self.0.0 {
            "equal" => Some(true),
            "notEqual" => Some(false),
            _ => None,
        }
    }

    /// Whether it takes this many arguments, and the bound ones are enough to find the rest.
    pub(crate) fn can_run(self, bound: &[bool]) -> bool {
        let has_inputs = || !bound[1..].contains(&false);
        self.takes(bound.len())
            && match self.0.2 {
                Behaviour::Test(_) => bound[0] && has_inputs(),
                Behaviour::Function(_) | Behaviour::Choice(_) => has_inputs(),
                Behaviour::Equality | Behaviour::Composition(..) => bound[0] || has_inputs(),
            }
    }

    /// Every way to fill in the missing arguments so that the built-in holds. The given ones are
    /// kept as they are. Where one variable is missing twice, the caller must compare the two.
    pub(crate) fn run(self, arguments: &[Option<Value>]) -> Result<Vec<Vec<Value>>, Doubt> {
        let bound: Vec<bool> = arguments.iter().map(Option::is_some).collect();
        let sizes = arguments.iter().flatten().map(Value::size);
        spend(sizes.sum::<usize>() / 8);
        match defined(self.can_run(&bound).then_some(())).and_then(|()| self.tuples(arguments)) {
            Ok(tuples) => Ok(tuples),
            Err(Miss::Undefined) => Ok(Vec::new()),
            Err(Miss::Doubt(cause)) => Err(cause),
        }
    }

    fn tuples(self, arguments: &[Option<Value>]) -> Found<Vec<Vec<Value>>> {
        let known: Vec<Value> = arguments.iter().flatten().cloned().collect();
        let inputs = &known[usize::from(arguments[0].is_some())..];
        let mut results = match (self.0.2, &arguments[0]) {
            (Behaviour::Test(holds), _) => {
                return Ok(Vec::from_iter(holds(&known)?.then_some(known)));
            }
            (Behaviour::Equality, _) => {
                let pair = vec![known[0].clone(), known[known.len() - 1].clone()];
                return Ok(Vec::from_iter(
                    are_equal(&pair[0], &pair[1])?.then_some(pair),
                ));
            }
            (Behaviour::Composition(join, split), Some(whole)) => {
                let parts = parts(whole, &arguments[1..], join, split)?;
                return Ok(vec![joined(whole, &parts)]);
            }
            (Behaviour::Function(function) | Behaviour::Composition(function, _), _) => {
                vec![function(inputs)?]
            }
            (Behaviour::Choice(results), _) => results(inputs)?,
        };
        if let Some(given) = &arguments[0] {
            let holds = truth_of_any(results.iter().map(|it| is_result(given, it)))?;
            return Ok(Vec::from_iter(holds.then_some(known)));
        }
        results.sort();
        results.dedup();
        let tuple = |result: &Value| {
            if !matches!(result, Value::List(_)) {
                check_size(result.size(), inputs)?;
            }
            Ok(joined(result, inputs))
        };
        results.iter().map(tuple).collect()
    }
}

fn joined(first: &Value, rest: &[Value]) -> Vec<Value> {
    [std::slice::from_ref(first), rest].concat()
}

/// Whether a `given` argument stands for what was `found`. That may be NaN, which equals nothing.
fn is_result(given: &Value, found: &Value) -> Found<bool> {
    Ok(given == found || are_equal(given, found)?)
}

/// The parts of `whole`, if the `given` ones are among them or spell the same whole in another way.
fn parts(
    whole: &Value,
    given: &[Option<Value>],
    join: Function,
    split: Parts,
) -> Found<Vec<Value>> {
    let own = split(whole)?;
    // Only a time zone can be left off.
    let is_short = matches!(whole, Value::Moment(_)) && given.len() + 1 == own.len();
    defined((given.len() == own.len() || is_short).then_some(()))?;
    let pairs = given.iter().zip(&own);
    let parts = pairs.map(|(given, own)| given.as_ref().unwrap_or(own).clone());
    let parts: Vec<_> = parts.collect();
    let mut pairs = parts.iter().zip(&own);
    let agree = pairs.all(|(part, own)| matches!(is_result(part, own), Ok(true)))
        || matches!(are_equal(&join(&parts)?, whole), Ok(true));
    defined(agree.then_some(parts))
}
