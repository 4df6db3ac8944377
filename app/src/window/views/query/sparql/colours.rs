//! Colours for SPARQL, word by word, however unfinished the query is.

use egui::TextFormat;
use egui::text::LayoutJob;

use crate::window::widgets::theme::{self, Palette};

const KEYWORDS: &str = "a as asc ask base bind by desc distinct exists filter group having in limit minus not \
    offset optional order prefix reduced select union values where";

pub fn highlight(text: &str, colours: &Palette) -> LayoutJob {
    let mut job = LayoutJob {
        keep_trailing_whitespace: true,
        ..LayoutJob::default()
    };
    let mut rest = text;
    loop {
        let (word, after) = rest.split_at(word_length(rest));
        let is_keyword = KEYWORDS
            .split(' ')
            .any(|keyword| keyword.eq_ignore_ascii_case(word));
        let colour = match word.chars().next() {
            Some('#') => colours.weak,
            Some('?' | '$') => colours.quantifier,
            Some('"' | '\'' | '0'..='9') => colours.literal,
            _ if is_keyword => colours.keyword,
            _ => colours.text,
        };
        let font = if is_keyword {
            theme::bold(theme::BODY)
        } else {
            theme::regular(theme::BODY)
        };
        job.append(word, 0.0, TextFormat::simple(font, colour));
        rest = after;
        if rest.is_empty() {
            return job;
        }
    }
}

/// The length of the comment, string, IRI, name or single character that `text` starts with.
fn word_length(text: &str) -> usize {
    let Some(first) = text.chars().next() else {
        return 0;
    };
    let tail = &text[first.len_utf8()..];
    let in_name = |c: char| c.is_alphanumeric() || "_:-".contains(c);
    let mut is_escaped = false;
    let closes =
        |c: char| !std::mem::replace(&mut is_escaped, c == '\\') && c == first || c == '\n';
    let more = match first {
        '#' => tail.find('\n'),
        '"' | '\'' => tail.find(closes).map(|at| at + 1),
        '<' => Some(
            tail.find(['>', ' ', '\n'])
                .filter(|&at| tail[at..].starts_with('>'))
                .map_or(0, |at| at + 1),
        ),
        _ if in_name(first) || matches!(first, '?' | '$') => tail.find(|c| !in_name(c)),
        _ => Some(0),
    };
    first.len_utf8() + more.unwrap_or(tail.len())
}
