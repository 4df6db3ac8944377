//! Changes to a text, and where on a line to make them so that its layout survives.
//!
//! A new line is inserted with the line end *before* it and a line is removed with the line end
//! before it, so that insertions and removals at one place combine in any order.

use std::ops::Range;

/// Replaces a range of the text. `text` is taken as it is: it brings its own line ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Splice {
    pub range: Range<usize>,
    pub text: String,
}

impl Splice {
    pub(crate) fn replace(range: Range<usize>, text: impl Into<String>) -> Splice {
        Splice {
            range,
            text: text.into(),
        }
    }

    pub(crate) fn insert(at: usize, text: impl Into<String>) -> Splice {
        Splice::replace(at..at, text)
    }

    /// Removes `range`, and its lines too if nothing else stands on them.
    pub(crate) fn remove_lines(text: &str, range: Range<usize>) -> Splice {
        let before = text[..range.start].trim_end_matches(is_blank);
        let after = text[range.end..].trim_start_matches(is_blank);
        if !after.is_empty() && !after.starts_with(is_line_end) {
            return Splice::replace(range.start..text.len() - after.len(), "");
        }
        let before = before
            .strip_suffix("\r\n")
            .or(before.strip_suffix(is_line_end))
            .unwrap_or(before);
        Splice::replace(before.len()..text.len() - after.len(), "")
    }
}

/// The text after the splices. Insertions at one place keep their order, and come before a
/// replacement that starts there; overlapping ranges remove their union.
pub(crate) fn apply(text: &str, splices: Vec<Splice>) -> String {
    apply_noting(text, splices).0
}

/// As [`apply`], and where in the result the text of each splice stands.
pub(crate) fn apply_noting(text: &str, mut splices: Vec<Splice>) -> (String, Vec<Range<usize>>) {
    splices.sort_by_key(|splice| (splice.range.start, !splice.range.is_empty()));
    let mut result = String::with_capacity(
        text.len()
            + splices
                .iter()
                .map(|splice| splice.text.len())
                .sum::<usize>(),
    );
    let (mut copied, mut new) = (0, Vec::with_capacity(splices.len()));
    for splice in splices {
        result.push_str(&text[copied..splice.range.start.max(copied)]);
        new.push(result.len()..result.len() + splice.text.len());
        result.push_str(&splice.text);
        copied = copied.max(splice.range.end);
    }
    (result + &text[copied..], new)
}

fn is_blank(character: char) -> bool {
    character == ' ' || character == '\t'
}

pub(crate) fn is_line_end(character: char) -> bool {
    character == '\n' || character == '\r'
}

/// The offset at which the line that holds `at` starts.
pub(crate) fn line_start(text: &str, at: usize) -> usize {
    memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[..at]).map_or(0, |found| found + 1)
}

/// The spaces and tabs that open the line that holds `at`.
pub(crate) fn indentation(text: &str, at: usize) -> &str {
    let line = &text[line_start(text, at)..at];
    &line[..line.len() - line.trim_start_matches(is_blank).len()]
}

/// Where a new line goes before something that starts at `at`: at the end of the line above.
pub(crate) fn before_line(text: &str, at: usize) -> usize {
    let before = text[..at].trim_end_matches(is_blank);
    let above = (before.strip_suffix("\r\n")).or(before.strip_suffix(is_line_end));
    above.map_or(at, str::len)
}

/// Where a new line goes after something that ends at `at`: behind a comment that trails it.
pub(crate) fn after_trailing_comment(text: &str, at: usize) -> usize {
    let rest = text[at..].trim_start_matches(is_blank);
    if !rest.starts_with(['#', '\n', '\r']) && !rest.starts_with("<!--") {
        return at;
    }
    let line = rest.split(is_line_end).next().unwrap_or_default();
    let length = if line.starts_with("<!--") {
        line.find("-->").map(|end| end + 3)
    } else {
        Some(line.len())
    };
    length.map_or(at, |length| text.len() - rest.len() + length)
}
