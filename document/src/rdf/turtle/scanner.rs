//! The words, IRIs, strings and numbers of Turtle.

use std::borrow::Cow;

use memchr::{memchr2, memchr3};

use crate::rdf::graph::TermId;
use crate::rdf::terms::{DECIMAL, DOUBLE, INTEGER};
use crate::source::Fault;

/// A place in a text.
pub(super) struct Scanner<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Scanner<'a> {
    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub(super) fn expected(&self, wanted: &str) -> Fault {
        Fault::expected(self.text, self.at, wanted)
    }

    /// Passes spaces and comments, and gives the byte after them.
    pub(super) fn skip_space(&mut self) -> Option<u8> {
        let bytes = self.text.as_bytes();
        loop {
            match *bytes.get(self.at)? {
                b' ' | b'\t' | b'\r' | b'\n' => self.at += 1,
                b'#' => {
                    self.at +=
                        memchr2(b'\n', b'\r', &bytes[self.at..]).unwrap_or(bytes.len() - self.at)
                }
                byte => return Some(byte),
            }
        }
    }

    pub(super) fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.skip_space() == Some(byte);
        self.at += usize::from(is_next);
        is_next
    }

    pub(super) fn expect(&mut self, byte: u8, wanted: &str) -> Result<(), Fault> {
        if self.eat(byte) {
            Ok(())
        } else {
            Err(self.expected(wanted))
        }
    }

    /// A keyword, a prefixed name or a label, with its escapes. It does not end in a dot.
    pub(super) fn word(&mut self) -> &'a str {
        let rest = self.rest();
        let (mut length, mut end) = (0, 0);
        loop {
            match rest.as_bytes()[length..] {
                [b'.', ..] => length += 1,
                [b'\\', escaped, ..] if escaped.is_ascii_punctuation() => {
                    (length, end) = (length + 2, length + 2)
                }
                [byte, ..] if is_name_byte(byte) => (length, end) = (length + 1, length + 1),
                _ => break,
            }
        }
        self.at += end;
        &rest[..end]
    }

    pub(super) fn letters(&mut self) -> &'a str {
        let rest = self.rest();
        let length = rest
            .bytes()
            .take_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_'))
            .count();
        self.at += length;
        &rest[..length]
    }

    /// What stands between `<` and `>`.
    pub(super) fn reference(&mut self) -> Result<Cow<'a, str>, Fault> {
        let (start, inside) = (self.at, &self.rest()[1..]);
        if inside.starts_with('<') {
            return Err(self.expected("an IRI (quoted triples are no part of OWL)"));
        }
        let length = memchr3(b'>', b'<', b'\n', inside.as_bytes())
            .ok_or_else(|| Fault::expected(self.text, self.text.len(), "`>`"))?;
        if inside.as_bytes()[length] != b'>' {
            return Err(Fault::new(
                start,
                "this IRI is unclosed: its `>` is missing",
            ));
        }
        self.at += length + 2;
        unescape(&inside[..length], start + 1)
    }

    pub(super) fn string(&mut self, quote: u8) -> Result<Cow<'a, str>, Fault> {
        let (start, bytes) = (self.at, self.text.as_bytes());
        let triple = [quote; 3];
        let delimiter = if bytes[start..].starts_with(&triple) {
            &triple[..]
        } else {
            &triple[..1]
        };
        let unclosed = |end| {
            Fault::new(
                start,
                format!("this string is unclosed at the end of the {end}"),
            )
        };
        let mut end = start + delimiter.len();
        loop {
            end += bytes
                .get(end..)
                .and_then(|rest| memchr3(quote, b'\\', b'\n', rest))
                .ok_or_else(|| unclosed("file"))?;
            match bytes[end] {
                b'\\' => end += 2,
                b'\n' if delimiter.len() == 1 => return Err(unclosed("line")),
                // Quotes just before the closing three belong to the text.
                _ if bytes[end..].starts_with(delimiter)
                    && (delimiter.len() == 1 || bytes.get(end + 3) != Some(&quote)) =>
                {
                    break;
                }
                _ => end += 1,
            }
        }
        let text = unescape(
            &self.text[start + delimiter.len()..end],
            start + delimiter.len(),
        )?;
        self.at = end + delimiter.len();
        Ok(text)
    }

    /// A number's text and datatype.
    pub(super) fn number(&mut self) -> Result<(&'a str, TermId), Fault> {
        let rest = self.rest();
        let bytes = rest.as_bytes();
        let sign = |at: usize| at + usize::from(matches!(bytes.get(at), Some(b'+' | b'-')));
        let digits = |at: usize| {
            at + bytes[at..]
                .iter()
                .take_while(|byte| byte.is_ascii_digit())
                .count()
        };
        let exponent = |at: usize| {
            let first = matches!(bytes.get(at), Some(b'e' | b'E')).then(|| sign(at + 1))?;
            Some(digits(first)).filter(|end| *end > first)
        };
        let (mut end, mut datatype) = (digits(sign(0)), INTEGER);
        if bytes.get(end) == Some(&b'.')
            && (digits(end + 1) > end + 1 || exponent(end + 1).is_some())
        {
            (end, datatype) = (digits(end + 1), DECIMAL);
        }
        if end == sign(0) {
            return Err(self.expected("a number"));
        }
        if let Some(after) = exponent(end) {
            (end, datatype) = (after, DOUBLE);
        }
        self.at += end;
        Ok((&rest[..end], datatype))
    }
}

pub(super) fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b':' | b'.' | b'%' | 0x80..)
}

fn unescape(raw: &str, offset: usize) -> Result<Cow<'_, str>, Fault> {
    if memchr::memchr(b'\\', raw.as_bytes()).is_none() {
        return Ok(raw.into());
    }
    let (mut text, mut rest) = (String::with_capacity(raw.len()), raw);
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        let code = |from: usize, digits: usize| {
            u32::from_str_radix(escape.get(from..from + digits)?, 16).ok()
        };
        let unescaped = match escape.as_bytes().first() {
            Some(b'u') => code(1, 4).and_then(|first| match char::from_u32(first) {
                Some(character) => Some((character, 5)),
                // Java writes a character beyond U+FFFF as its two UTF-16 halves.
                None => {
                    let second = code(7, 4).filter(|_| escape.get(5..7) == Some("\\u"))?;
                    Some((
                        char::decode_utf16([first as u16, second as u16])
                            .next()?
                            .ok()?,
                        11,
                    ))
                }
            }),
            Some(b'U') => code(1, 8)
                .and_then(char::from_u32)
                .map(|character| (character, 9)),
            Some(letter) => b"tbnrf\"'\\"
                .iter()
                .position(|known| known == letter)
                .map(|at| (char::from(b"\t\x08\n\r\x0C\"'\\"[at]), 1)),
            None => None,
        };
        let wrong = || {
            Fault::new(
                offset + raw.len() - escape.len() - 1,
                "this is no valid escape; write `\\\\` for a backslash",
            )
        };
        let (character, length) = unescaped.ok_or_else(wrong)?;
        text.push(character);
        rest = &escape[length..];
    }
    Ok((text + rest).into())
}
