//! What is wrong with a text, and what could have stood there.

use std::fmt;
use std::ops::Range;

use super::symbol::Symbol;
use crate::model::EntityKind;
use crate::names::Kinds;

/// What may come at a place in a text.
#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
pub struct Expected {
    symbols: u128,
    /// Those of the symbols that take a colon here.
    headings: u128,
    pub(crate) kinds: Kinds,
    pub(crate) literal: bool,
    pub(crate) number: bool,
    pub(crate) iri: bool,
    pub(crate) built_in: bool,
}

impl Expected {
    pub(crate) fn add(&mut self, symbol: Symbol) {
        self.symbols |= 1 << symbol as u8;
    }

    pub(crate) fn add_heading(&mut self, symbol: Symbol) {
        self.add(symbol);
        self.headings |= 1 << symbol as u8;
    }

    pub(crate) fn merge(&mut self, other: Self) {
        self.symbols |= other.symbols;
        self.headings |= other.headings;
        self.kinds = self.kinds | other.kinds;
        self.literal |= other.literal;
        self.number |= other.number;
        self.iri |= other.iri;
        self.built_in |= other.built_in;
    }

    /// The kinds of entity whose names may come.
    pub fn kinds(&self) -> Kinds {
        self.kinds
    }

    /// The keywords and punctuation that may come, as they are written.
    pub fn keywords(&self) -> impl Iterator<Item = String> {
        let has = |set: u128, symbol: Symbol| set & (1 << symbol as u8) != 0;
        let expected = Symbol::ALL
            .iter()
            .filter(move |symbol| has(self.symbols, **symbol));
        expected.map(move |symbol| {
            [
                symbol.text(),
                if has(self.headings, *symbol) { ":" } else { "" },
            ]
            .concat()
        })
    }

    /// Whether nothing more may come.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

impl fmt::Display for Expected {
    /// Such as ``a class, `not` or `(` ``.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_KEYWORDS: usize = 10;
        let mut choices: Vec<String> = match self.kinds {
            Kinds::ALL => vec!["a name".to_owned()],
            kinds => kinds.iter().rev().map(with_article).collect(),
        };
        let others = [
            (self.number, "a whole number"),
            (self.literal, "a literal"),
            (self.iri, "an IRI"),
            (self.built_in, "a built-in"),
        ];
        choices.extend(others.iter().filter(|it| it.0).map(|it| it.1.to_owned()));
        let mut keywords = self.keywords().map(|keyword| format!("`{keyword}`"));
        choices.extend(keywords.by_ref().take(MOST_KEYWORDS));
        choices.extend(keywords.next().map(|_| "another keyword".to_owned()));
        match choices.as_slice() {
            [] => formatter.write_str("nothing more"),
            choices => formatter.write_str(&one_of(choices)),
        }
    }
}

pub(crate) fn with_article(kind: EntityKind) -> String {
    let article = if kind.noun().starts_with(['a', 'i', 'o']) {
        "an"
    } else {
        "a"
    };
    format!("{article} {kind}")
}

/// `a, b or c`
pub(crate) fn one_of(choices: &[String]) -> String {
    match choices {
        [most @ .., last] if !most.is_empty() => format!("{} or {last}", most.join(", ")),
        _ => choices.concat(),
    }
}

/// A name that no entity has, which an editor can offer to create.
#[derive(Clone, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub struct UnknownName {
    /// The name, without quotes.
    pub name: String,
    /// The kinds of entity that would fit where it stands.
    pub kinds: Kinds,
}

/// The first fault in a text.
#[derive(Clone, Debug, Eq, PartialEq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct ParseError {
    /// The bytes at fault; empty, at the end, where the text stops too early.
    pub range: Range<usize>,
    /// What is wrong and what was expected, as one sentence without a full stop.
    pub message: String,
    /// Set where the fault is a name that nothing has.
    pub unknown: Option<UnknownName>,
}

impl ParseError {
    pub(crate) fn new(range: Range<usize>, message: impl Into<String>) -> Self {
        Self {
            range,
            message: message.into(),
            unknown: None,
        }
    }
}
