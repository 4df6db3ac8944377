//! The string built-ins, after XPath's functions. A language tag is ignored, and results have none.

use std::cell::RefCell;

use regex::{Regex, RegexBuilder};
use rustc_hash::FxHashMap;

use super::Kind::{Choice, Function, Test};
use super::{Entry, MANY};
use crate::datatypes::{Dialect, Number, Value, translate_pattern};

const MOST_KEPT_PATTERNS: usize = 64;

pub(super) static BUILTINS: &[Entry] = &[
    (
        "stringEqualIgnoreCase",
        2..=2,
        Test(|a| Some(lower(&a[0])? == lower(&a[1])?)),
    ),
    (
        "contains",
        2..=2,
        Test(|a| Some(text(&a[0])?.contains(text(&a[1])?))),
    ),
    (
        "containsIgnoreCase",
        2..=2,
        Test(|a| Some(lower(&a[0])?.contains(&lower(&a[1])?))),
    ),
    (
        "startsWith",
        2..=2,
        Test(|a| Some(text(&a[0])?.starts_with(text(&a[1])?))),
    ),
    (
        "endsWith",
        2..=2,
        Test(|a| Some(text(&a[0])?.ends_with(text(&a[1])?))),
    ),
    (
        "matches",
        2..=3,
        Test(|a| Some(regex(&a[1], a.get(2))?.is_match(text(&a[0])?))),
    ),
    (
        "stringConcat",
        2..=MANY,
        Function(|a| string(a.iter().map(spelling).collect::<String>())),
    ),
    (
        "stringLength",
        2..=2,
        Function(|a| Some(Number::from(text(&a[0])?.chars().count()).into())),
    ),
    ("substring", 3..=4, Function(substring)),
    ("substringBefore", 3..=3, Function(|a| string(split(a)?.0))),
    ("substringAfter", 3..=3, Function(|a| string(split(a)?.1))),
    ("normalizeSpace", 2..=2, Function(normalize_space)),
    (
        "upperCase",
        2..=2,
        Function(|a| string(text(&a[0])?.to_uppercase())),
    ),
    ("lowerCase", 2..=2, Function(|a| string(lower(&a[0])?))),
    ("translate", 4..=4, Function(translate)),
    ("replace", 4..=5, Function(replace)),
    ("tokenize", 3..=4, Choice(tokenize)),
];

pub(super) fn text(value: &Value) -> Option<&str> {
    match value {
        Value::String(text) | Value::Uri(text) => Some(text),
        Value::Tagged(pair) => Some(&pair.0),
        _ => None,
    }
}

fn lower(value: &Value) -> Option<String> {
    text(value).map(str::to_lowercase)
}

/// Anything can be concatenated, as its canonical literal.
fn spelling(value: &Value) -> String {
    value.to_literal().literal().clone()
}

pub(super) fn string(text: impl AsRef<str>) -> Option<Value> {
    Some(Value::String(text.as_ref().into()))
}

fn split(arguments: &[Value]) -> Option<(&str, &str)> {
    Some(
        text(&arguments[0])?
            .split_once(text(&arguments[1])?)
            .unwrap_or_default(),
    )
}

/// The first character has the position 1.
fn substring(arguments: &[Value]) -> Option<Value> {
    let rounded = |value: &Value| value.to_f64().map(|number| (number + 0.5).floor());
    let first = rounded(&arguments[1])?;
    let end = arguments
        .get(2)
        .map_or(Some(f64::INFINITY), |length| Some(first + rounded(length)?))?;
    let characters = text(&arguments[0])?.chars().zip(1u32..);
    let inside = characters.filter(|&(_, position)| (first..end).contains(&position.into()));
    string(inside.map(|(c, _)| c).collect::<String>())
}

fn normalize_space(arguments: &[Value]) -> Option<Value> {
    string(
        text(&arguments[0])?
            .split_ascii_whitespace()
            .collect::<Vec<_>>()
            .join(" "),
    )
}

fn translate(arguments: &[Value]) -> Option<Value> {
    let (from, to) = (text(&arguments[1])?, text(&arguments[2])?);
    let image = |c| {
        from.chars()
            .position(|old| old == c)
            .map_or(Some(c), |at| to.chars().nth(at))
    };
    string(
        text(&arguments[0])?
            .chars()
            .filter_map(image)
            .collect::<String>(),
    )
}

fn replace(arguments: &[Value]) -> Option<Value> {
    let regex = separator(&arguments[1], arguments.get(3))?;
    // XPath writes a group as $1 and a dollar as \$, where the crate has ${1} and $$.
    let mut template = String::new();
    let mut characters = text(&arguments[2])?.chars();
    while let Some(c) = characters.next() {
        match c {
            '$' => template += &format!("${{{}}}", characters.next()?.to_digit(10)?),
            '\\' => match characters.next()? {
                '$' => template += "$$",
                escaped => template.push(escaped),
            },
            _ => template.push(c),
        }
    }
    string(regex.replace_all(text(&arguments[0])?, template))
}

fn tokenize(arguments: &[Value]) -> Option<Vec<Value>> {
    let input = text(&arguments[0]).filter(|input| !input.is_empty())?;
    separator(&arguments[1], arguments.get(2))?
        .split(input)
        .map(string)
        .collect()
}

/// XPath neither splits nor replaces at a pattern that matches the empty string.
fn separator(pattern: &Value, flags: Option<&Value>) -> Option<Regex> {
    regex(pattern, flags).filter(|regex| !regex.is_match(""))
}

fn regex(pattern: &Value, flags: Option<&Value>) -> Option<Regex> {
    thread_local! {
        // A rule tries one pattern on many strings.
        static COMPILED: RefCell<FxHashMap<(String, String), Option<Regex>>> = RefCell::default();
    }
    let key = (
        text(pattern)?.to_owned(),
        flags.map_or(Some(""), text)?.to_owned(),
    );
    COMPILED.with_borrow_mut(|compiled| {
        if compiled.len() > MOST_KEPT_PATTERNS {
            compiled.clear();
        }
        compiled
            .entry(key)
            .or_insert_with_key(|(pattern, flags)| compile(pattern, flags))
            .clone()
    })
}

fn compile(pattern: &str, flags: &str) -> Option<Regex> {
    RegexBuilder::new(&translate_pattern(pattern, Dialect::XPath).ok()?)
        .case_insensitive(flags.contains('i'))
        .dot_matches_new_line(flags.contains('s'))
        .multi_line(flags.contains('m'))
        .ignore_whitespace(flags.contains('x'))
        .build()
        .ok()
}
