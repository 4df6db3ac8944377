//! Colours for SPARQL, word by word, however unfinished the query is.

use egui::TextFormat;
use egui::text::LayoutJob;
use otus_workspace::query::sparql::text::{is_among, words};

use crate::window::widgets::theme::{self, Palette};

const KEYWORDS: &str = "a as asc ask base bind by construct data delete desc describe distinct exists \
    filter group having in insert limit minus not offset optional order prefix reduced select union values where";

pub fn highlight(text: &str, colours: &Palette) -> LayoutJob {
    let mut job = LayoutJob {
        keep_trailing_whitespace: true,
        ..LayoutJob::default()
    };
    // An empty text needs a section too, for the height of its line.
    for word in words(text).chain(text.is_empty().then_some("")) {
        let is_keyword = is_among(word, KEYWORDS);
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
    }
    job
}
