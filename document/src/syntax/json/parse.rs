//! Reads JSON text into a tree that borrows its strings.

use std::borrow::Cow;

use memchr::memchr3;

use super::{Member, Node, Value};
use crate::interrupt::checkpoint;
use crate::model::MAX_DEPTH;
use crate::syntax::escape;
use crate::text::Fault;

/// An expression takes up to three levels of JSON for each of its own.
const MAX_NESTING: usize = 4 * MAX_DEPTH;

pub(crate) fn parse(text: &str) -> Result<Node<'_>, Fault> {
    let mut parser = Parser { text, at: 0 };
    let root = parser.node(0)?;
    match parser.skip_space() {
        None => Ok(root),
        Some(b'{') => Err(Fault::new(
            parser.at,
            "a second JSON document starts here, as in JSON Lines, which is not supported",
        )),
        Some(_) => Err(parser.expected("nothing after the end of the JSON")),
    }
}

/// The keys of the outermost object, each with the text from its value on, as far as they can be
/// made out. This builds no tree.
pub(crate) fn first_keys(text: &str) -> impl Iterator<Item = (Cow<'_, str>, &str)> {
    let mut parser = Parser { text, at: 0 };
    let mut depth = 0_usize;
    std::iter::from_fn(move || {
        loop {
            match parser.skip_space()? {
                b'"' => {
                    let key = parser.string().ok()?;
                    if depth == 1 && parser.eat(b':') {
                        return Some((key, text[parser.at..].trim_start()));
                    }
                    continue;
                }
                b'{' | b'[' => depth += 1,
                b'}' | b']' if depth <= 1 => return None,
                b'}' | b']' => depth -= 1,
                _ => {}
            }
            parser.at += 1;
        }
    })
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Parser<'a> {
    fn expected(&self, wanted: &str) -> Fault {
        Fault::expected(self.text, self.at, wanted)
    }

    /// Passes white space, and gives the byte after it.
    fn skip_space(&mut self) -> Option<u8> {
        let rest = self.text.as_bytes()[self.at..].trim_ascii_start();
        self.at = self.text.len() - rest.len();
        rest.first().copied()
    }

    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.skip_space() == Some(byte);
        self.at += usize::from(is_next);
        is_next
    }

    fn node(&mut self, depth: usize) -> Result<Node<'a>, Fault> {
        checkpoint();
        let (first, at) = (self.skip_space(), self.at);
        let value = match first {
            Some(b'[' | b'{') if depth == MAX_NESTING => {
                let cause =
                    format!("the JSON is nested more than {MAX_NESTING} deep, which is the limit");
                return Err(Fault::new(at, cause));
            }
            Some(b'[') => Value::Array(self.sequence(b']', |it| it.node(depth + 1))?),
            Some(b'{') => Value::Object(self.sequence(b'}', |it| it.member(depth + 1))?),
            Some(b'"') => Value::Text(self.string()?),
            _ => self.word()?,
        };
        Ok(Node { at, value })
    }

    fn sequence<T>(
        &mut self,
        closing: u8,
        read: impl Fn(&mut Self) -> Result<T, Fault>,
    ) -> Result<Box<[T]>, Fault> {
        self.at += 1;
        let mut items = Vec::new();
        while !self.eat(closing) {
            if !items.is_empty() && !self.eat(b',') {
                return Err(self.expected(&format!("`,` or `{}`", char::from(closing))));
            }
            items.push(read(self)?);
        }
        Ok(items.into())
    }

    fn member(&mut self, depth: usize) -> Result<Member<'a>, Fault> {
        if self.skip_space() != Some(b'"') {
            return Err(self.expected("a key in double quotes"));
        }
        let (at, key) = (self.at, self.string()?);
        if !self.eat(b':') {
            return Err(self.expected("`:`"));
        }
        let node = self.node(depth)?;
        Ok(Member { key, at, node })
    }

    fn word(&mut self) -> Result<Value<'a>, Fault> {
        let rest = &self.text[self.at..];
        let is_end = |it: char| !it.is_ascii_alphanumeric() && !matches!(it, '+' | '-' | '.');
        let word = &rest[..rest.find(is_end).unwrap_or(rest.len())];
        let digits = word.strip_prefix('-').unwrap_or(word);
        let value = match word {
            "null" => Value::Null,
            "true" | "false" => Value::Boolean(word == "true"),
            _ if digits.starts_with(|it: char| it.is_ascii_digit())
                && word.parse::<f64>().is_ok() =>
            {
                Value::Number(word)
            }
            _ => return Err(self.expected("a JSON value")),
        };
        self.at += word.len();
        Ok(value)
    }

    fn string(&mut self) -> Result<Cow<'a, str>, Fault> {
        let (start, mut unescaped) = (self.at, String::new());
        let unclosed = |end| {
            let cause = format!("this string is unclosed at the end of the {end}");
            Fault::new(start, cause)
        };
        let mut rest = &self.text[start + 1..];
        loop {
            let length =
                memchr3(b'"', b'\\', b'\n', rest.as_bytes()).ok_or_else(|| unclosed("file"))?;
            let (plain, after) = (&rest[..length], &rest[length + 1..]);
            match rest.as_bytes()[length] {
                b'\n' => return Err(unclosed("line")),
                b'"' => {
                    self.at = self.text.len() - after.len();
                    return Ok(match unescaped.is_empty() {
                        true => plain.into(),
                        false => (unescaped + plain).into(),
                    });
                }
                _ => {
                    let solidus = after.starts_with('/').then_some(('/', 1));
                    let (character, length) =
                        solidus.or_else(|| escape::any(after)).ok_or_else(|| {
                            Fault::new(
                                self.text.len() - after.len() - 1,
                                "this is no valid escape; write `\\\\` for a backslash",
                            )
                        })?;
                    unescaped.push_str(plain);
                    unescaped.push(character);
                    rest = &after[length..];
                }
            }
        }
    }
}
