//! The string built-ins, after XPath's functions. A language tag is ignored, and results have none.

use std::fmt::{Display, UpperExp};

use rustc_hash::FxHashMap;

use super::Behaviour::{Choice, Function, Test};
use super::{Found, Listing, MANY, Miss, check_size, defined, patterns};
use crate::datatypes::{Number, Value};

#[rustfmt::skip]
pub(super) static BUILTINS: &[Listing] = &[
    ("stringEqualIgnoreCase", 2..=2, Test(|a| Ok(folded(&a[0])? == folded(&a[1])?))),
    ("contains", 2..=2, Test(|a| Ok(text(&a[0])?.contains(text(&a[1])?)))),
    ("containsIgnoreCase", 2..=2, Test(|a| Ok(folded(&a[0])?.contains(&folded(&a[1])?)))),
    ("startsWith", 2..=2, Test(|a| Ok(text(&a[0])?.starts_with(text(&a[1])?)))),
    ("endsWith", 2..=2, Test(|a| Ok(text(&a[0])?.ends_with(text(&a[1])?)))),
    ("matches", 2..=3, Test(patterns::matches)),
    ("stringConcat", 1..=MANY, Function(concatenation)),
    ("stringLength", 2..=2, Function(|a| Ok(Number::from(text(&a[0])?.chars().count()).into()))),
    ("substring", 3..=4, Function(substring)),
    ("substringBefore", 3..=3, Function(|a| string(split(a)?.0))),
    ("substringAfter", 3..=3, Function(|a| string(split(a)?.1))),
    ("normalizeSpace", 2..=2, Function(normalize_space)),
    ("upperCase", 2..=2, Function(|a| string(text(&a[0])?.to_uppercase()))),
    ("lowerCase", 2..=2, Function(|a| string(text(&a[0])?.to_lowercase()))),
    ("translate", 4..=4, Function(translate)),
    ("replace", 4..=5, Function(patterns::replace)),
    ("tokenize", 3..=4, Choice(patterns::tokenize)),
];

pub(super) fn text(value: &Value) -> Found<&str> {
    match value {
        Value::String(text) | Value::Uri(text) => Ok(text),
        Value::Tagged(pair) => Ok(&pair.0),
        _ => Err(Miss::Undefined),
    }
}

/// By way of the upper case, which has one sigma and no sharp s.
fn folded(value: &Value) -> Found<String> {
    let upper = text(value)?.chars().flat_map(char::to_uppercase);
    Ok(upper.flat_map(char::to_lowercase).collect())
}

/// A value as XPath casts it to a string.
pub(super) fn spelling(value: &Value) -> Found<String> {
    match *value {
        Value::Float(bits) => Ok(floating_spelling(f32::from_bits(bits))),
        Value::Double(bits) => Ok(floating_spelling(f64::from_bits(bits))),
        Value::List(_) => Err(Miss::Undefined),
        _ => Ok(value.to_literal().literal().clone()),
    }
}

/// Like a decimal from a millionth up to a million, and with an exponent beyond.
fn floating_spelling(number: impl Display + UpperExp) -> String {
    let scientific = format!("{number:E}");
    match scientific.split_once('E') {
        None => scientific.replace("inf", "INF"),
        Some((_, exponent)) if matches!(exponent.parse(), Ok(-6..6)) => number.to_string(),
        Some((digits, _)) if digits.contains('.') => scientific,
        Some((digit, exponent)) => format!("{digit}.0E{exponent}"),
    }
}

fn concatenation(arguments: &[Value]) -> Found<Value> {
    let mut whole = String::new();
    for argument in arguments {
        whole += &spelling(argument)?;
        check_size(whole.len(), arguments)?;
    }
    string(whole)
}

pub(super) fn string(text: impl AsRef<str>) -> Found<Value> {
    Ok(Value::String(text.as_ref().into()))
}

fn split(arguments: &[Value]) -> Found<(&str, &str)> {
    let (whole, separator) = (text(&arguments[0])?, text(&arguments[1])?);
    Ok(whole.split_once(separator).unwrap_or_default())
}

/// The first character has the position 1.
fn substring(arguments: &[Value]) -> Found<Value> {
    let rounded = |value: &Value| defined(value.to_f64()).map(|number| (number + 0.5).floor());
    let first = rounded(&arguments[1])?;
    let end = match arguments.get(2) {
        Some(length) => first + rounded(length)?,
        None => f64::INFINITY,
    };
    let characters = text(&arguments[0])?.chars().zip(1u32..);
    let inside = characters.filter(|&(_, position)| (first..end).contains(&position.into()));
    string(inside.map(|(c, _)| c).collect::<String>())
}

fn normalize_space(arguments: &[Value]) -> Found<Value> {
    let words = text(&arguments[0])?.split([' ', '\t', '\n', '\r']);
    string(Vec::from_iter(words.filter(|it| !it.is_empty())).join(" "))
}

fn translate(arguments: &[Value]) -> Found<Value> {
    let (mut images, mut to) = (FxHashMap::default(), text(&arguments[2])?.chars());
    for from in text(&arguments[1])?.chars() {
        images.entry(from).or_insert(to.next());
    }
    let image = |c| images.get(&c).copied().unwrap_or(Some(c));
    string(String::from_iter(
        text(&arguments[0])?.chars().filter_map(image),
    ))
}
