//! Comparisons by value, as in XPath, and the negation of a Boolean.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::Behaviour::{Composition, Equality, Test};
use super::{Found, Listing, Miss, defined};
use crate::datatypes::{Calendar, Moment, Value};

#[rustfmt::skip]
pub(super) static BUILTINS: &[Listing] = &[
    ("equal", 2..=2, Equality),
    ("notEqual", 2..=2, Test(|a| Ok(!are_equal(&a[0], &a[1])?))),
    ("lessThan", 2..=2, Test(|a| is_ordered(a, &[Less]))),
    ("lessThanOrEqual", 2..=2, Test(|a| is_ordered(a, &[Less, Equal]))),
    ("greaterThan", 2..=2, Test(|a| is_ordered(a, &[Greater]))),
    ("greaterThanOrEqual", 2..=2, Test(|a| is_ordered(a, &[Greater, Equal]))),
    ("booleanNot", 2..=2, Composition(|a| negation(&a[0]), |a| Ok(vec![negation(a)?]))),
];

/// XPath would lend the one without a zone that of the machine.
pub(super) fn missing_zone(a: &Moment, b: &Moment) -> Miss {
    let (with, without) = if a.offset.is_some() { (a, b) } else { (b, a) };
    Miss::Doubt(format!("{with} has a time zone and {without} has none"))
}

fn order(a: &Value, b: &Value) -> Found<Option<Ordering>> {
    match (a, b, a.compare(b)) {
        (Value::Moment(a), Value::Moment(b), None) if a.calendar == b.calendar => {
            Err(missing_zone(a, b))
        }
        // 400 years always last 146,097 days, but they are two durations.
        (Value::Duration(a), Value::Duration(b), Some(Equal)) if a != b => Ok(None),
        (.., order) => Ok(order),
    }
}

pub(super) fn are_equal(a: &Value, b: &Value) -> Found<bool> {
    match (a, b) {
        (Value::List(a), Value::List(b)) => are_all_equal(a, b),
        _ => Ok(order(a, b)? == Some(Equal)),
    }
}

pub(super) fn are_all_equal(a: &[Value], b: &[Value]) -> Found<bool> {
    let differences = a.iter().zip(b).map(|(a, b)| Ok(!are_equal(a, b)?));
    Ok(a.len() == b.len() && !truth_of_any(differences)?)
}

/// One that is true settles it, even if others are in doubt.
pub(crate) fn truth_of_any<E>(truths: impl Iterator<Item = Result<bool, E>>) -> Result<bool, E> {
    let mut verdict = Ok(false);
    for truth in truths {
        match truth {
            Ok(true) => return truth,
            Err(_) if verdict.is_ok() => verdict = truth,
            _ => {}
        }
    }
    verdict
}

fn is_ordered(pair: &[Value], wanted: &[Ordering]) -> Found<bool> {
    Ok(order(&pair[0], &pair[1])?.is_some_and(|it| wanted.contains(&it)))
}

fn negation(value: &Value) -> Found<Value> {
    defined(match value {
        Value::Boolean(truth) => Some(Value::Boolean(!truth)),
        _ => None,
    })
}

/// A key under which to file a value, so that those which may compare as equal to it can be found.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Likeness {
    /// The bits of the nearest float.
    Number(u32),
    /// The number of the day.
    Moment(Calendar, i64),
    Other(Value),
}

impl Likeness {
    pub(crate) fn of(value: &Value) -> Self {
        match (value, value.to_f64()) {
            // Adding zero makes the two zeros one.
            (_, Some(number)) => Self::Number((number as f32 + 0.0).to_bits()),
            (Value::Moment(moment), _) => {
                let day = moment.instant().split(Moment::DAY).0;
                Self::Moment(moment.calendar, day.to_i64().unwrap_or_default())
            }
            (Value::Uri(text), _) => Self::Other(Value::String(text.clone())),
            _ => Self::Other(value.clone()),
        }
    }

    /// The keys of all values that may be equal to one with this key.
    pub(crate) fn around(self) -> Vec<Self> {
        match self {
            Self::Moment(calendar, day) => (day - 1..=day + 1)
                .map(|day| Self::Moment(calendar, day))
                .collect(),
            _ => vec![self],
        }
    }
}
