//! Times and messages as the window words them.

pub use crate::words::{article, counted, grouped};

/// A library's message as a sentence: with a capital, a full stop, and quotes for its backticks.
pub fn sentence(text: &str) -> String {
    let mut quotes = ['“', '”'].into_iter().cycle();
    let text: String = text
        .chars()
        .filter_map(|it| if it == '`' { quotes.next() } else { Some(it) })
        .collect();
    let mut characters = text.chars();
    let first = characters.next().into_iter().flat_map(char::to_uppercase);
    first
        .chain(characters)
        .chain((!text.ends_with(['.', '?'])).then_some('.'))
        .collect()
}

/// "3 ms" or "2.4 s".
pub fn duration(time: std::time::Duration) -> String {
    match time.as_millis() {
        millis @ ..1000 => format!("{} ms", millis.max(1)),
        _ => format!("{:.1} s", time.as_secs_f32()),
    }
}

/// `text` on one line, cut with an ellipsis after `most` characters.
pub fn shortened(text: &str, most: usize) -> String {
    let mut characters = text
        .chars()
        .map(|it| if it.is_control() { ' ' } else { it });
    let mut kept: String = characters.by_ref().take(most).collect();
    kept.extend(characters.next().map(|_| '…'));
    kept
}
