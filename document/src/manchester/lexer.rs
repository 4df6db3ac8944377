//! Cuts Manchester text into tokens. It never fails: what is unfinished becomes a token too.

use std::borrow::Cow;
use std::ops::Range;

use super::symbol::Symbol;

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub(crate) enum TokenKind {
    /// A name, a number, or a keyword without a colon: only its place can tell which.
    Word,
    /// A keyword with its colon.
    Heading,
    /// `'a name'`
    Quoted,
    /// `<an IRI>`
    Iri,
    /// `"text"`, with its language tag if it has one.
    String,
    Punctuation,
    /// A quoted name, IRI or string that is not closed.
    Unclosed,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub symbol: Option<Symbol>,
    pub start: usize,
    pub end: usize,
}

impl Token {
    pub(crate) fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

const ENDS_WORD: [bool; 256] = {
    let (mut table, bytes) = ([false; 256], b" \t\r\n()[]{},^<>\"");
    let mut at = 0;
    while at < bytes.len() {
        table[bytes[at] as usize] = true;
        at += 1;
    }
    table
};

/// Whether a word ends where `rest` starts. A no-break space is a blank: it looks like one, and
/// text that is pasted from a web page or a slide has them.
pub(crate) fn ends_word(rest: &[u8]) -> bool {
    match rest {
        [] | [0xC2, 0xA0, ..] => true,
        [byte, ..] => ENDS_WORD[usize::from(*byte)],
    }
}

/// Every token of `text` but its end.
pub(crate) fn tokens(text: &str) -> impl Iterator<Item = Token> {
    tokens_by(text, token_at)
}

/// The same for the text of a file.
pub(crate) fn document_tokens(text: &str) -> impl Iterator<Item = Token> {
    tokens_by(text, document_token_at)
}

fn tokens_by(text: &str, next: impl Fn(&str, usize) -> Token) -> impl Iterator<Item = Token> {
    std::iter::successors(Some(next(text, 0)), move |last| Some(next(text, last.end)))
        .take_while(|token| token.kind != TokenKind::End)
}

/// As [`token_at`], with rules of the OWL API that would clash with labels in typed text: `*` also
/// starts a comment, `#` does so even within a word, and blanks may stand before a language tag and
/// within `->`, `<=` and `>=`.
pub(crate) fn document_token_at(text: &str, from: usize) -> Token {
    let bytes = text.as_bytes();
    let mut token = token_at(text, from);
    while bytes.get(token.start) == Some(&b'*') {
        token = token_at(text, token.start + line_length(&bytes[token.start..]));
    }
    let (spelled, rest) = (&bytes[token.range()], &bytes[token.end..]);
    let followed_by = |byte: u8| {
        let blanks = rest.iter().take_while(|it| **it == b' ').count();
        (rest.get(blanks) == Some(&byte)).then_some(token.end + blanks + 1)
    };
    let joined = |byte, symbol| {
        followed_by(byte).map(|end| Token {
            kind: TokenKind::Punctuation,
            symbol: Some(symbol),
            end,
            ..token
        })
    };
    let changed = match (token.kind, spelled) {
        (_, b"-") => joined(b'>', Symbol::Arrow),
        (_, b"<") => joined(b'=', Symbol::AtMost),
        (_, b">") => joined(b'=', Symbol::AtLeast),
        (TokenKind::Word, _) => (spelled.iter().position(|byte| *byte == b'#'))
            .map(|length| token_at(&text[..token.start + length], token.start)),
        (TokenKind::String, [.., b'"']) => followed_by(b'@').map(|at| Token {
            end: at + tag_length(&bytes[at..]),
            ..token
        }),
        _ => None,
    };
    changed.unwrap_or(token)
}

/// The first token at or after `from`, past blanks and `#` comments.
pub(crate) fn token_at(text: &str, from: usize) -> Token {
    let bytes = text.as_bytes();
    let mut start = from;
    loop {
        match bytes[start..] {
            [b' ' | b'\t' | b'\r' | b'\n', ..] => start += 1,
            [0xC2, 0xA0, ..] => start += 2,
            [b'#', ..] => start += line_length(&bytes[start..]),
            _ => break,
        }
    }
    let rest = &bytes[start..];
    let (kind, length) = match rest {
        [] => (TokenKind::End, 0),
        [b'"', ..] => string(rest),
        [b'\'', ..] => quoted(rest),
        [b'<' | b'>', b'=', ..] | [b'^', b'^', ..] | [b'-', b'>', ..] => {
            (TokenKind::Punctuation, 2)
        }
        [b'<', 0xC2, 0xA0, ..] | [b'<', b' ' | b'"' | b'+' | b'-' | b'0'..=b'9', ..] | [b'<'] => {
            (TokenKind::Punctuation, 1)
        }
        [b'<', ..] => match memchr::memchr3(b'>', b'\n', b'\r', rest) {
            Some(at) if rest[at] == b'>' => (TokenKind::Iri, at + 1),
            _ => (TokenKind::Unclosed, line_length(rest)),
        },
        [first, ..] if ends_word(rest) || *first == b'?' => (TokenKind::Punctuation, 1),
        _ => (
            TokenKind::Word,
            (1..rest.len())
                .find(|&at| ends_word(&rest[at..]))
                .unwrap_or(rest.len()),
        ),
    };
    let end = start + length;
    let spelled = &text[start..end];
    let (kind, symbol) = match (kind, spelled.strip_suffix(':')) {
        (TokenKind::Punctuation, _) => (kind, Symbol::exactly(spelled)),
        (TokenKind::Word, None) => (kind, Symbol::of_word(spelled)),
        (TokenKind::Word, Some(word)) => match Symbol::of_word(word).filter(|it| it.is_heading()) {
            Some(heading) => (TokenKind::Heading, Some(heading)),
            None => (kind, None),
        },
        _ => (kind, None),
    };
    Token {
        kind,
        symbol,
        start,
        end,
    }
}

fn line_length(bytes: &[u8]) -> usize {
    memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len())
}

fn string(bytes: &[u8]) -> (TokenKind, usize) {
    let Some(mut length) = closing(bytes, |_| true) else {
        return (TokenKind::Unclosed, bytes.len());
    };
    if bytes.get(length) == Some(&b'@') {
        length += 1 + tag_length(&bytes[length + 1..]);
    }
    (TokenKind::String, length)
}

fn tag_length(bytes: &[u8]) -> usize {
    let is_in_tag = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_');
    bytes.iter().take_while(is_in_tag).count()
}

/// An apostrophe inside a word does not close the name, so `'chef's cup'` needs no escape.
fn quoted(bytes: &[u8]) -> (TokenKind, usize) {
    match closing(bytes, ends_word) {
        Some(length) => (TokenKind::Quoted, length),
        None => (TokenKind::Unclosed, line_length(bytes)),
    }
}

/// The length up to and with the unescaped quote that closes the one that `bytes` start with.
fn closing(bytes: &[u8], may_follow: impl Fn(&[u8]) -> bool) -> Option<usize> {
    let mut at = 1;
    loop {
        at += memchr::memchr2(bytes[0], b'\\', bytes.get(at..)?)? + 1;
        if bytes[at - 1] == b'\\' {
            at += 1;
        } else if may_follow(&bytes[at..]) {
            return Some(at);
        }
    }
}

/// Undoes the escapes of quotes and backslashes. Any other backslash stands for itself.
pub(crate) fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        let escaped =
            characters.next_if(|next| character == '\\' && matches!(next, '\\' | '"' | '\''));
        plain.push(escaped.unwrap_or(character));
    }
    plain.into()
}

/// The datatype and the lexical form of a number or truth value written without quotes.
pub(crate) fn bare_literal(word: &str) -> Option<(&'static str, &str)> {
    use crate::model::vocabulary::xsd;
    fn unsigned(text: &str) -> &str {
        text.strip_prefix(['+', '-']).unwrap_or(text)
    }
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    if matches!(word, "true" | "false") {
        return Some((xsd::BOOLEAN, word));
    }
    let lexical = word.strip_suffix(['f', 'F']).unwrap_or(word);
    let (mantissa, exponent) = match unsigned(lexical).split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, Some(unsigned(exponent))),
        None => (unsigned(lexical), None),
    };
    let is_decimal = mantissa.split_once('.').is_some_and(|(whole, fraction)| {
        (whole.is_empty() || is_digits(whole)) && is_digits(fraction)
    });
    if !(is_decimal || is_digits(mantissa)) || !exponent.is_none_or(is_digits) {
        return None;
    }
    let datatype = match (lexical.len() < word.len(), exponent, is_decimal) {
        (true, ..) => xsd::FLOAT,
        (false, Some(_), _) => xsd::DOUBLE,
        (false, None, true) => xsd::DECIMAL,
        (false, None, false) => xsd::INTEGER,
    };
    Some((datatype, lexical))
}
