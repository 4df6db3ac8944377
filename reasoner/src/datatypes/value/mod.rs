//! Data values. Two are equal exactly when OWL 2 holds them to be the same value.

mod duration;
mod lexical;
mod moment;
mod number;
mod xml;

use std::cmp::Ordering;
use std::sync::Arc;

pub(crate) use duration::Duration;
pub(crate) use lexical::LiteralError;
pub(crate) use moment::{Calendar, Fields, Moment};
pub(crate) use number::Number;

/// A data value. Its `Ord` is only a stable order; see [`Value::compare`] for magnitudes.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Value {
    Number(Number),
    /// Held as bits, so that the two zeros differ and NaN equals itself. Made by [`Value::float`].
    Float(u32),
    /// Held as bits, like a float. Made by [`Value::double`].
    Double(u64),
    Boolean(bool),
    String(Arc<str>),
    /// A string and its language tag in lower case.
    Tagged(Arc<(String, String)>),
    Uri(Arc<str>),
    Hex(Arc<[u8]>),
    Base64(Arc<[u8]>),
    /// Canonical XML.
    Xml(Arc<str>),
    Moment(Arc<Moment>),
    Duration(Arc<Duration>),
    /// A list, which occurs only as an argument of a built-in.
    List(Arc<[Value]>),
}

impl Value {
    pub(crate) fn float(number: f32) -> Value {
        Value::Float(if number.is_nan() { f32::NAN } else { number }.to_bits())
    }

    pub(crate) fn double(number: f64) -> Value {
        Value::Double(if number.is_nan() { f64::NAN } else { number }.to_bits())
    }

    /// About how many bytes the value takes. A rule can double that with each firing.
    pub(crate) fn size(&self) -> usize {
        match self {
            Value::Number(number) => number.size(),
            Value::Float(_) | Value::Double(_) | Value::Boolean(_) => 8,
            Value::String(text) | Value::Uri(text) | Value::Xml(text) => text.len(),
            Value::Tagged(pair) => pair.0.len() + pair.1.len(),
            Value::Hex(bytes) | Value::Base64(bytes) => bytes.len(),
            Value::Moment(moment) => moment.local.size(),
            Value::Duration(duration) => duration.seconds.size(),
            Value::List(members) => members.iter().map(|it| 8 + it.size()).sum(),
        }
    }

    /// The nearest double, for any kind of number.
    pub(crate) fn to_f64(&self) -> Option<f64> {
        match self {
            Value::Number(number) => Some(number.to_f64()),
            Value::Float(bits) => Some(f32::from_bits(*bits).into()),
            Value::Double(bits) => Some(f64::from_bits(*bits)),
            _ => None,
        }
    }

    /// Compares as XPath does: numbers across their types, and moments across time zones.
    pub(crate) fn compare(&self, other: &Value) -> Option<Ordering> {
        use Value::*;
        match (self, other) {
            (Number(a), Number(b)) => Some(a.cmp(b)),
            (Number(_) | Float(_), Number(_) | Float(_)) => {
                (self.to_f64()? as f32).partial_cmp(&(other.to_f64()? as f32))
            }
            (Double(_), _) | (_, Double(_)) => self.to_f64()?.partial_cmp(&other.to_f64()?),
            (Boolean(a), Boolean(b)) => Some(a.cmp(b)),
            (String(a) | Uri(a), String(b) | Uri(b)) => Some(a.cmp(b)),
            (Tagged(a), Tagged(b)) if a.1 == b.1 => Some(a.0.cmp(&b.0)),
            (Moment(a), Moment(b)) => a.compare(b),
            (Duration(a), Duration(b)) => a.compare(b),
            _ => (self == other).then_some(Ordering::Equal),
        }
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        Value::Number(number)
    }
}

impl From<Moment> for Value {
    fn from(moment: Moment) -> Self {
        Value::Moment(Arc::new(moment))
    }
}

impl From<Duration> for Value {
    fn from(duration: Duration) -> Self {
        Value::Duration(Arc::new(duration))
    }
}
