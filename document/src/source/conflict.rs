//! Finds the markers that Git leaves in a file whose merge is unfinished.
//!
//! A literal may quote such markers, and a comment may draw a line with the same characters. So
//! they count only if the reader complains about them, or if it skipped a complete set of them.

use memchr::memmem;

use super::{ReadError, Source, Syntax};
use crate::model::{AnnotationValue, has_literal};
use crate::text::splice::is_line_end;
use crate::text::{Fault, Locator, excerpt};

const OPENING: &str = "<<<<<<<";
const ANCESTOR: &str = "|||||||";
const MIDDLE: &str = "=======";
const CLOSING: &str = ">>>>>>>";

struct Marker<'a> {
    kind: &'static str,
    offset: usize,
    line: usize,
    text: &'a str,
}

/// The error for the first conflict in `text`. `outcome` is the result of reading the text.
pub(super) fn find(text: &str, outcome: &Result<Source, ReadError>) -> Option<Fault> {
    // Most files read without warnings, and then one search for the middle marker rules it out.
    let is_calm = |it: &Source| it.syntax() != Syntax::Obo && it.warnings().is_empty();
    if outcome.as_ref().is_ok_and(is_calm)
        && memmem::find(text.as_bytes(), MIDDLE.as_bytes()).is_none()
    {
        return None;
    }
    let markers = markers(text);
    let mut rest = &markers[..];
    while let [first, others @ ..] = rest {
        let closing = (others.iter().take(3))
            .position(|it| it.kind == CLOSING)
            .filter(|at| first.kind == OPENING && *at > 0);
        let (set, after) = rest.split_at(closing.map_or(1, |at| at + 2));
        rest = after;
        let is_on_marker = |line: usize| set.iter().any(|it| it.line == line);
        let is_conflict = match outcome {
            Ok(source) => {
                let mut warned = source.warnings().iter().filter_map(|it| it.position);
                let is_suspect = set.len() > 1
                    || source.syntax() == Syntax::Obo
                    || warned.any(|it| is_on_marker(it.line));
                is_suspect && !is_quoted(source, first.text)
            }
            Err(error) => match error.position {
                Some(stop) if set.len() == 1 && first.kind != OPENING => is_on_marker(stop.line),
                Some(stop) => set.iter().any(|it| stop.line <= it.line),
                None => first.kind == OPENING,
            },
        };
        if is_conflict {
            let cause = format!(
                "this is a Git conflict marker, `{}`; finish the merge first",
                excerpt(first.text)
            );
            return Some(Fault::new(first.offset, cause));
        }
    }
    None
}

fn markers(text: &str) -> Vec<Marker<'_>> {
    /// Checking one marker costs a pass over the axioms, so only so many are checked.
    const MOST: usize = 200;
    let mut markers = Vec::new();
    for kind in [OPENING, ANCESTOR, MIDDLE, CLOSING] {
        let starts = memmem::find_iter(text.as_bytes(), kind)
            .filter(|offset| *offset == 0 || text[..*offset].ends_with(is_line_end));
        let found = starts.filter_map(|offset| {
            let line = text[offset..].split(is_line_end).next()?.trim_end();
            let label = line.trim_start_matches(&kind[..1]);
            let is_marker = label.is_empty() || kind != MIDDLE && label.starts_with(' ');
            is_marker.then_some(Marker {
                kind,
                offset,
                line: 0,
                text: line,
            })
        });
        markers.extend(found.take(MOST));
    }
    markers.sort_by_key(|it| it.offset);
    let mut locator = Locator::new(text);
    for marker in &mut markers {
        marker.line = locator.position(marker.offset).line;
    }
    markers
}

/// Whether some literal has `marker` as one of its lines.
fn is_quoted(source: &Source, marker: &str) -> bool {
    let quotes =
        |text: &str| text.contains(marker) && text.lines().any(|it| it.trim_end() == marker);
    let mut objects = source.unread().iter().map(|triple| &triple.object);
    (source.axioms().iter()).any(|axiom| has_literal(axiom, quotes))
        || objects.any(|it| matches!(it, AnnotationValue::Literal(it) if quotes(it.literal())))
}
