//! Keeps what an edit puts into an XML file within the encoding that the file declares.
//!
//! The decoder reads a label as browsers do, taking US-ASCII and ISO-8859-1 for Windows-1252 and
//! so on, while XML parsers take it at its word. So new text uses only what both agree on, and
//! character references for the rest. The old text keeps its bytes.

use std::fmt::Write;
use std::ops::Range;

use super::encoding::declared_label;
use super::{Encoding, Source};
use crate::text::splice::{self, Splice};

/// The text of `source` after the splices, and the encoding to store it in. Where a character has
/// to stand in a name, which cannot hold a reference, the file turns to UTF-8.
pub(super) fn spliced(source: &Source, splices: Vec<Splice>) -> (String, Encoding) {
    let (text, new) = splice::apply_noting(source.text(), splices);
    let encoding = source.encoding();
    if !source.syntax().is_xml() {
        return (text, encoding);
    }
    let label = declared_label(&text).map(|range| text[range].to_ascii_lowercase());
    let is_held =
        |character: char| character.is_ascii() || holds(encoding, label.as_deref(), character);
    let lacking: Vec<(usize, char)> = new
        .into_iter()
        .flat_map(|range| {
            let characters = text[range.clone()].char_indices();
            characters.map(move |(at, character)| (range.start + at, character))
        })
        .filter(|(_, character)| !is_held(*character))
        .collect();
    if lacking.is_empty() {
        return (text, encoding);
    }
    match with_references(&text, &lacking) {
        Some(text) => (text, encoding),
        None => {
            let relabelled = declared_label(&text).map(|range| Splice::replace(range, "UTF-8"));
            (
                splice::apply(&text, relabelled.into_iter().collect()),
                Encoding::default(),
            )
        }
    }
}

/// Whether every reader gets a character beyond ASCII back from a file that is stored in
/// `encoding` and declares `label`.
fn holds(encoding: Encoding, label: Option<&str>, character: char) -> bool {
    let Some(byte) = encoding.single_byte(character) else {
        return match encoding.name() {
            "UTF-16LE" | "UTF-16BE" => true,
            "UTF-8" => matches!(label, None | Some("utf-8" | "utf8")),
            // The tables of the East Asian encodings differ from one vendor to the next.
            _ => false,
        };
    };
    match label {
        None | Some("utf-8" | "utf8" | "us-ascii" | "ascii" | "ansi_x3.4-1968") => false,
        // The ISO encodings have control characters where those of Windows have more signs.
        Some(label) => byte >= 0xA0 || label.contains("125") && !character.is_control(),
    }
}

/// `text` with a reference for each of the characters, unless one stands where none can.
fn with_references(text: &str, characters: &[(usize, char)]) -> Option<String> {
    let mut places = Places { text, at: 0 }.peekable();
    let (mut result, mut copied) = (String::with_capacity(text.len()), 0);
    for &(at, character) in characters {
        while places.next_if(|place| place.end <= at).is_some() {}
        places.peek().filter(|place| place.contains(&at))?;
        write!(result, "{}&#{};", &text[copied..at], u32::from(character)).ok()?;
        copied = at + character.len_utf8();
    }
    Some(result + &text[copied..])
}

/// Where a reference may stand: in content, and in the quoted values of attributes and entities.
/// In a comment it is not resolved, but does no harm either.
struct Places<'a> {
    text: &'a str,
    at: usize,
}

impl Places<'_> {
    /// Goes past the next `end`, and gives the range up to it.
    fn up_to(&mut self, end: &str) -> Option<Range<usize>> {
        let range = self.at..self.at + self.text[self.at..].find(end)?;
        self.at = range.end + end.len();
        Some(range)
    }
}

impl Iterator for Places<'_> {
    type Item = Range<usize>;

    /// Between two calls the scan stands inside a tag or at the start of one.
    fn next(&mut self) -> Option<Range<usize>> {
        self.at += self.text[self.at..].find(['<', '>', '"', '\''])?;
        let rest = &self.text[self.at..];
        let opening = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")]
            .into_iter()
            .find(|(opening, _)| rest.starts_with(opening));
        self.at += 1;
        match (opening, &rest[..1]) {
            (Some((opening, closing)), _) => {
                let inside = self.up_to(closing)?;
                self.at -= 1;
                Some(
                    inside.start..if opening == "<!--" {
                        inside.end
                    } else {
                        inside.start
                    },
                )
            }
            (_, "<") => Some(self.at..self.at),
            (_, ">") => {
                let content = self.up_to("<")?;
                self.at = content.end;
                Some(content)
            }
            (_, quote) => self.up_to(quote),
        }
    }
}
