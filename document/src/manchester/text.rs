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
    /// Whether it plays no role, and should be shown faintly.
    pub is_dimmed: bool,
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
                is_dimmed: false,
            }),
        }
    }

    /// Dims operands, given from left to right, with their brackets and what joins them to the rest.
    pub(super) fn dim(&mut self, operands: Vec<Range<usize>>) {
        const JOINTS: [&str; 6] = [" and ", " or ", ", ", " ⊓ ", " ⊔ ", " ⊎ "];
        let mut runs: Vec<Range<usize>> = Vec::new();
        for Range { mut start, mut end } in operands {
            if self.string[..start].ends_with('(') && self.string[end..].starts_with(')') {
                (start, end) = (start - 1, end + 1);
            }
            let is_joined = |last: &mut Range<usize>| {
                last.end >= start || JOINTS.contains(&&self.string[last.end..start])
            };
            let start = runs
                .pop_if(is_joined)
                .map_or(start, |it| it.start.min(start));
            runs.push(start..end);
        }
        for mut run in runs {
            let before = JOINTS
                .iter()
                .find(|it| self.string[..run.start].ends_with(**it));
            let after = JOINTS
                .iter()
                .find(|it| self.string[run.end..].starts_with(**it));
            match (before, after) {
                (Some(joint), _) => run.start -= joint.len(),
                (_, Some(joint)) => run.end += joint.len(),
                _ => {}
            }
            let pieces = std::mem::take(&mut self.spans)
                .into_iter()
                .flat_map(|span| {
                    let cuts = [0, run.start, run.end, usize::MAX];
                    let cuts = cuts.map(|it| it.clamp(span.range.start, span.range.end));
                    (0..3).map(move |place| Span {
                        range: cuts[place]..cuts[place + 1],
                        style: span.style.clone(),
                        is_dimmed: span.is_dimmed || place == 1,
                    })
                });
            self.spans = pieces.filter(|it| !it.range.is_empty()).collect();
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
