//! Text with the meaning of each part, for a view to colour and link.

use std::fmt;
use std::ops::Range;

use crate::model::Entity;

/// What a piece of text is.
#[derive(Clone, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum Style {
    /// Blanks, punctuation, and IRIs or names that belong to no entity.
    Plain,
    /// The name of this entity.
    Entity(Entity),
    /// A keyword that makes an axiom, such as `SubClassOf`.
    Keyword,
    /// `some`, `only`, `min` and their like, and facets.
    Quantifier,
    /// `and`, `or`, `not` and their like.
    Connective,
    /// A string, number or truth value.
    Literal,
    /// A variable of a rule or formula.
    Variable,
}

/// A run of text in one style.
#[derive(Clone, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub struct Span {
    /// Where it stands, in bytes.
    pub range: Range<usize>,
    /// What it is.
    pub style: Style,
}

/// A string and its spans, which cover it from end to end.
#[derive(Clone, Debug, Default, Eq, PartialEq)]
pub struct Text {
    string: String,
    spans: Vec<Span>,
}

impl Text {
    /// The text alone.
    pub fn as_str(&self) -> &str {
        &self.string
    }

    /// The spans, in order.
    pub fn spans(&self) -> &[Span] {
        &self.spans
    }

    /// Each piece of the text with its style.
    pub fn pieces(&self) -> impl Iterator<Item = (&str, &Style)> {
        self.spans
            .iter()
            .map(|span| (&self.string[span.range.clone()], &span.style))
    }

    /// Adds a piece at the end.
    pub fn push(&mut self, piece: &str, style: Style) {
        let start = self.string.len();
        self.string.push_str(piece);
        let end = self.string.len();
        match self.spans.last_mut() {
            _ if piece.is_empty() => {}
            Some(last) if last.style == style && !matches!(style, Style::Entity(_)) => {
                last.range.end = end
            }
            _ => self.spans.push(Span {
                range: start..end,
                style,
            }),
        }
    }

    /// Adds another text at the end.
    pub fn append(&mut self, other: &Text) {
        other
            .pieces()
            .for_each(|(piece, style)| self.push(piece, style.clone()));
    }
}

impl fmt::Display for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.string)
    }
}

impl From<Text> for String {
    fn from(text: Text) -> Self {
        text.string
    }
}
