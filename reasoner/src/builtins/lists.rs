//! The built-ins on lists. Members are compared as `swrlb:equal` compares them.

use super::Behaviour::{Choice, Composition, Function, Test};
use super::comparisons::{are_all_equal, are_equal, truth_of_any};
use super::{Found, Listing, MANY, defined, overflow};
use crate::datatypes::{Number, Value};
use crate::guard::spend;

/// The datatype of a literal that stands for a list, and the built-in that makes one.
pub(crate) const LIST: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#List";
/// How deep lists can lie within lists.
pub(crate) const DEEPEST_LIST: usize = 64;
/// In bytes.
const LARGEST_LIST: usize = 1 << 24;

/// Holds of a list and its members.
pub(super) static CONSTRUCTOR: Listing = (
    "a list",
    1..=MANY,
    Composition(|a| list(a.to_vec()), |a| Ok(members(a)?.to_vec())),
);

#[rustfmt::skip]
pub(super) static BUILTINS: &[Listing] = &[
    ("listConcat", 1..=MANY, Function(concatenation)),
    ("listIntersection", 3..=3, Function(|a| filtered(a, true))),
    ("listSubtraction", 3..=3, Function(|a| filtered(a, false))),
    ("member", 2..=2, Choice(|a| Ok(members(&a[0])?.to_vec()))),
    ("length", 2..=2, Function(|a| Ok(Number::from(members(&a[0])?.len()).into()))),
    ("first", 2..=2, Function(|a| defined(members(&a[0])?.first().cloned()))),
    ("rest", 2..=2, Function(|a| list(defined(members(&a[0])?.get(1..))?.to_vec()))),
    ("sublist", 2..=2, Test(has_sublist)),
    ("empty", 1..=1, Function(|_| list(Vec::new()))),
];

fn members(value: &Value) -> Found<&[Value]> {
    defined(match value {
        Value::List(members) => Some(members),
        _ => None,
    })
}

fn depth(value: &Value) -> usize {
    members(value).map_or(0, |all| 1 + all.iter().map(depth).max().unwrap_or(0))
}

fn list(members: Vec<Value>) -> Found<Value> {
    let list = Value::List(members.into());
    let fits = list.size() <= LARGEST_LIST && depth(&list) <= DEEPEST_LIST;
    fits.then_some(list).ok_or_else(overflow)
}

fn concatenation(lists: &[Value]) -> Found<Value> {
    let all = lists.iter().map(members).collect::<Found<Vec<_>>>()?;
    let fits = lists.iter().map(Value::size).sum::<usize>() <= LARGEST_LIST;
    list(fits.then(|| all.concat()).ok_or_else(overflow)?)
}

/// The members of the first list that are in the second, or those that are not.
fn filtered(lists: &[Value], are_in_second: bool) -> Found<Value> {
    let (mut kept, second) = (Vec::new(), members(&lists[1])?);
    for member in members(&lists[0])? {
        spend(second.len());
        if truth_of_any(second.iter().map(|it| are_equal(member, it)))? == are_in_second {
            kept.push(member.clone());
        }
    }
    list(kept)
}

/// Whether the second list is an unbroken run within the first.
fn has_sublist(lists: &[Value]) -> Found<bool> {
    let (whole, part) = (members(&lists[0])?, members(&lists[1])?);
    let is_part = |run: &[Value]| {
        spend(run.len());
        are_all_equal(run, part)
    };
    Ok(part.is_empty() || truth_of_any(whole.windows(part.len()).map(is_part))?)
}
