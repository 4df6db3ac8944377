//! Cuts a text into words, strings and comments, and brings back the comments that a merge has dropped.

use otus_document::source::Syntax;
use rustc_hash::FxHashSet;

/// How a syntax writes its comments.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lexis {
    Xml,
    Obo,
    /// From `#` to the end of the line. JSON has none, and has no `#` outside its strings either.
    Hash,
}

impl Lexis {
    pub(super) fn of(syntax: Syntax) -> Self {
        match syntax {
            Syntax::RdfXml | Syntax::OwlXml | Syntax::TriX => Self::Xml,
            Syntax::Obo => Self::Obo,
            _ => Self::Hash,
        }
    }

    /// Pieces that together are `text`, and that are worth merging only as wholes.
    pub(super) fn pieces(self, mut text: &str) -> Vec<&str> {
        let mut pieces = Vec::new();
        while !text.is_empty() {
            let (piece, rest) = text.split_at(self.first_piece(text));
            pieces.push(piece);
            text = rest;
        }
        pieces
    }

    /// The length of the piece that `text` starts with.
    fn first_piece(self, text: &str) -> usize {
        let until = |is_end: fn(char) -> bool| text.find(is_end).unwrap_or(text.len());
        let line = || until(|it| it == '\n' || it == '\r');
        let between = |open: &str, close: &str| {
            let inside = text.strip_prefix(open)?;
            Some(
                inside
                    .find(close)
                    .map_or(text.len(), |it| open.len() + it + close.len()),
            )
        };
        let length = match self {
            _ if text.starts_with(char::is_whitespace) => until(|it| !it.is_whitespace()),
            Self::Obo => line(),
            Self::Xml => between("<!--", "-->")
                .or_else(|| between("<![CDATA[", "]]>"))
                .or_else(|| between("<", ">"))
                .unwrap_or_else(|| until(|it| it == '<')),
            Self::Hash if text.starts_with('#') => line(),
            Self::Hash if text.starts_with('<') => {
                let end = until(|it| it == '>' || it.is_whitespace());
                end + usize::from(text[end..].starts_with('>'))
            }
            Self::Hash => (["\"\"\"", "'''", "\"", "'"].iter())
                .find_map(|quote| quoted(text, quote))
                .or(text.starts_with("\\#").then_some(2))
                .unwrap_or_else(|| until(|it| it.is_whitespace() || "#<\"\\()[]{},;".contains(it))),
        };
        text.ceil_char_boundary(length.max(1))
    }

    /// The comments that a person has written in `text`, each with its place. Those that tools make
    /// from the axioms, such as the heading above a term, come and go with the axioms.
    fn comments(self, text: &str) -> Vec<(usize, &str)> {
        let is_written = |piece: &str| {
            let words = match self {
                Self::Xml => (piece.strip_prefix("<!--")).and_then(|it| it.strip_suffix("-->")),
                Self::Obo => piece.strip_prefix('!'),
                Self::Hash => piece.strip_prefix('#'),
            };
            words.is_some_and(|it| !is_heading(it.trim_start_matches('#').trim()))
        };
        let mut end = 0;
        let placed = self.pieces(text).into_iter().map(|piece| {
            end += piece.len();
            (end - piece.len(), piece.trim_end())
        });
        placed.filter(|it| is_written(it.1)).collect()
    }

    /// `merged` with the comments that it lacks of those that one of the `sides` has added to `base`,
    /// or that both have kept;
    /// `None` if there are none. If `is_placed`, each goes above the line that it stood on or above,
    /// where that can be found. The others go to the end.
    pub(super) fn with_lost_comments(
        self,
        merged: &str,
        [base, sides @ ..]: [&str; 3],
        line_end: &str,
        is_placed: bool,
    ) -> Option<String> {
        let set = |text| FxHashSet::from_iter(self.comments(text).into_iter().map(|it| it.1));
        let kept_by_both = &set(sides[0]) & &set(sides[1]);
        let mut known = &set(merged) | &(&set(base) - &kept_by_both);
        let mut lost = Vec::new();
        for side in sides {
            for (at, comment) in self.comments(side) {
                if known.insert(comment) {
                    let place = is_placed.then(|| place_in(merged, side, at, comment));
                    lost.push((place.flatten().unwrap_or(merged.len()), comment));
                }
            }
        }
        lost.sort_by_key(|it| it.0);
        let (mut text, mut done) = (String::new(), 0);
        for (place, comment) in &lost {
            text += &merged[done..*place];
            if !text.is_empty() && !text.ends_with(['\n', '\r']) {
                text += line_end;
            }
            let below = &merged[*place..];
            text += &below[..below.len() - below.trim_start_matches([' ', '\t']).len()];
            text.extend([*comment, line_end]);
            done = *place;
        }
        (!lost.is_empty()).then(|| text + &merged[done..])
    }
}

/// The length of the string that `text` starts with, if it starts with `quote`.
fn quoted(text: &str, quote: &str) -> Option<usize> {
    let mut rest = text.strip_prefix(quote)?;
    while !rest.is_empty() && !rest.starts_with(quote) {
        rest = &rest[rest.ceil_char_boundary(1 + usize::from(rest.starts_with('\\')))..];
    }
    Some((text.len() - rest.len() + quote.len()).min(text.len()))
}

/// Whether a comment's `words` are those that the OWL API writes above an entity.
fn is_heading(words: &str) -> bool {
    let titles = ["Class", "Property", "Individual", "Datatype"];
    let is_titled = |(title, rest): (&str, &str)| {
        titles.iter().any(|it| title.ends_with(it)) && rest.contains(" (") && rest.ends_with(')')
    };
    words.split_once(": ").is_some_and(is_titled)
        || words.contains(':') && !words.contains(char::is_whitespace)
}

/// The start of the line of `merged` that goes with the `comment` which is `at` some place in `side`.
fn place_in(merged: &str, side: &str, at: usize, comment: &str) -> Option<usize> {
    const MOST_LINES: usize = 8;
    let start_of_line = |text: &str, at| text[..at].rfind(['\n', '\r']).map_or(0, |it| it + 1);
    let below = side[at + comment.len()..].lines().take(MOST_LINES);
    let lines = [&side[start_of_line(side, at)..at]]
        .into_iter()
        .chain(below);
    let lines = lines.map(|it| it.trim().trim_end_matches([' ', '.', ';', ',']));
    lines.filter(|it| !it.is_empty()).find_map(|line| {
        let found = merged
            .find(line)
            .filter(|&it| merged.rfind(line) == Some(it))?;
        Some(start_of_line(merged, found))
    })
}
