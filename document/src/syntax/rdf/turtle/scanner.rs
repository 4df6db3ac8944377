//! The words, IRIs, strings and numbers of Turtle.

use std::borrow::Cow;

use memchr::{memchr2, memchr3};

use crate::syntax::escape;
use crate::syntax::rdf::graph::TermId;
use crate::syntax::rdf::terms::{DECIMAL, DOUBLE, INTEGER};
use crate::syntax::remarks::Remarks;
use crate::text::Fault;

/// A place in a text.
pub(super) struct Scanner<'a> {
    pub text: &'a str,
    pub at: usize,
    pub remarks: Remarks,
    /// The first string or IRI that ran over a line end. If the text cannot be read to its end,
    /// then that one was left unclosed.
    pub suspect: Option<Fault>,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Scanner {
            text,
            at: 0,
            remarks: Remarks::default(),
            suspect: None,
        }
    }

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

    /// Passes `mark` if it comes next, and otherwise not even the spaces before it.
    pub(super) fn eat_mark(&mut self, mark: &str) -> bool {
        let before = self.at;
        self.skip_space();
        let is_next = self.rest().starts_with(mark);
        self.at = if is_next {
            self.at + mark.len()
        } else {
            before
        };
        is_next
    }

    /// A keyword, a prefixed name or a label, with its escapes. It does not end in a dot.
    pub(super) fn word(&mut self) -> &'a str {
        let rest = self.rest();
        let (mut length, mut end) = (0, 0);
        loop {
            match rest.as_bytes()[length..] {
                [b'.', ..] => length += 1,
                [b'\\', escaped, ..] if escaped.is_ascii_punctuation() || escaped == b'u' => {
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
            return Err(Fault::new(start, "a quoted triple cannot stand here"));
        }
        let mut length = memchr3(b'>', b'<', b'\n', inside.as_bytes())
            .ok_or_else(|| Fault::expected(self.text, self.text.len(), "`>`"))?;
        if inside.as_bytes()[length] != b'>' {
            let unclosed = Fault::new(start, "this IRI is unclosed: its `>` is missing");
            length = inside
                .find(['>', ' ', '\t'])
                .filter(|end| inside[*end..].starts_with('>'))
                .ok_or_else(|| unclosed.clone())?;
            self.suspect.get_or_insert(unclosed);
            self.remarks
                .warn(start, "this IRI holds a line end or a `<`, which is kept");
        }
        self.at += length + 2;
        let raw = &inside[..length];
        Ok(unescape(raw, escape::numeric).unwrap_or_else(|| self.as_written(raw, start)))
    }

    /// The OWL API decodes no escape at all in a text that has a wrong one, such as `C:\temp\data`.
    fn as_written(&mut self, raw: &'a str, start: usize) -> Cow<'a, str> {
        let message = "a backslash here starts no escape, so all the backslashes of this text are \
            read as they stand";
        self.remarks.warnings.push(Fault::new(start, message));
        raw.into()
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
                b'\n' if delimiter.len() == 1 => {
                    self.suspect.get_or_insert_with(|| unclosed("line"));
                    let message = "this string runs over a line end, which takes triple quotes";
                    self.remarks.warn(start, message);
                    end += 1;
                }
                // Quotes just before the closing three belong to the text.
                _ if bytes[end..].starts_with(delimiter)
                    && (delimiter.len() == 1 || bytes.get(end + 3) != Some(&quote)) =>
                {
                    break;
                }
                _ => end += 1,
            }
        }
        let raw = &self.text[start + delimiter.len()..end];
        self.at = end + delimiter.len();
        Ok(unescape(raw, escape::any).unwrap_or_else(|| self.as_written(raw, start)))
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

/// `raw` with each escape that `decode` knows replaced. `None` if there is any other backslash.
fn unescape(raw: &str, decode: fn(&str) -> Option<(char, usize)>) -> Option<Cow<'_, str>> {
    if memchr::memchr(b'\\', raw.as_bytes()).is_none() {
        return Some(raw.into());
    }
    let (mut text, mut rest) = (String::with_capacity(raw.len()), raw);
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (character, length) = decode(escape)?;
        text.push_str(plain);
        text.push(character);
        rest = &escape[length..];
    }
    Some((text + rest).into())
}

/// The local part of a prefixed name, without its escapes.
pub(super) fn local_name(raw: &str) -> Cow<'_, str> {
    let decode = |escape: &str| {
        escape::numeric(escape).or_else(|| escape.chars().next().map(|it| (it, it.len_utf8())))
    };
    unescape(raw, decode).unwrap_or(raw.into())
}
