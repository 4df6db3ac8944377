//! Tags, attributes and text, with the namespaces, base and language in scope.

mod start_tag;

use std::borrow::Cow;
use std::ops::Range;

use memchr::memchr;

use super::entities::{Context, Entities, push_normalised};
use crate::syntax::remarks::Allowance;
use crate::text::{Fault, Position, excerpt};

/// A start tag.
#[derive(Clone, Debug)]
pub(crate) struct Tag<'a> {
    /// As written, with any prefix.
    pub name: &'a str,
    pub range: Range<usize>,
    /// Whether it closes itself.
    pub is_empty: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Attribute<'a> {
    pub name: &'a str,
    pub value: Cow<'a, str>,
    /// From the name to the closing quote.
    pub range: Range<usize>,
    /// Between the quotes.
    pub value_range: Range<usize>,
}

/// An open element, and how much was in scope outside it.
struct Open<'a> {
    tag: Tag<'a>,
    namespaces: usize,
    bases: usize,
    languages: usize,
}

pub(crate) struct Reader<'a> {
    text: &'a str,
    at: usize,
    entities: Entities<'a>,
    allowance: Allowance,
    longest_namespace: usize,
    open: Vec<Open<'a>>,
    namespaces: Vec<(&'a str, Cow<'a, str>)>,
    bases: Vec<String>,
    languages: Vec<Cow<'a, str>>,
    /// Those of the last start tag, but for `xmlns` and `xml:` ones.
    pub attributes: Vec<Attribute<'a>>,
    /// Where the root element declares each of its prefixes.
    pub root_prefixes: Vec<(String, Range<usize>)>,
    /// Goes up whenever the namespaces in scope change.
    pub scope_changes: usize,
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\n' | b'\t' | b'\r')
}

/// For each byte, whether it may be part of a name.
const IN_NAME: [bool; 256] = {
    let mut table = [true; 256];
    let mut byte = 0_u8;
    while byte < 128 {
        table[byte as usize] =
            byte.is_ascii_alphanumeric() || matches!(byte, b':' | b'_' | b'-' | b'.');
        byte += 1;
    }
    table
};

impl<'a> Reader<'a> {
    /// Reads up to the root element's start tag. `base` is the document's own IRI.
    pub(crate) fn open(text: &'a str, base: &str) -> Result<(Self, Tag<'a>), Fault> {
        let mut reader = Reader {
            text,
            at: 0,
            entities: Entities::new(text),
            allowance: Allowance::new(text),
            longest_namespace: 0,
            open: Vec::new(),
            namespaces: vec![("xml", super::NAMESPACE.into())],
            bases: vec![base.to_owned()],
            languages: Vec::new(),
            attributes: Vec::new(),
            root_prefixes: Vec::new(),
            scope_changes: 0,
        };
        reader.skip_space_and_comments()?;
        if reader.rest().starts_with("<!DOCTYPE") {
            reader.at = reader.entities.read_document_type(text, reader.at)?;
            reader.skip_space_and_comments()?;
        }
        let root = reader.start_tag()?;
        Ok((reader, root))
    }

    /// Checks that only comments follow the root element.
    pub(crate) fn finish(&mut self) -> Result<(), Fault> {
        self.skip_space_and_comments()?;
        if self.rest().is_empty() {
            Ok(())
        } else {
            Err(self.expected("nothing after the end of the root element"))
        }
    }

    /// The offset after the last tag that was read.
    pub(crate) fn offset(&self) -> usize {
        self.at
    }

    /// The offset at which the last tag that was read starts.
    pub(crate) fn last_tag_start(&self) -> usize {
        self.text.as_bytes()[..self.at]
            .iter()
            .rposition(|byte| *byte == b'<')
            .unwrap_or_default()
    }

    /// How many elements are open.
    pub(crate) fn depth(&self) -> usize {
        self.open.len()
    }

    /// The entities that could stand for the start of an IRI, with their values, in no order.
    pub(crate) fn plain_entities(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.entities.plain()
    }

    pub(crate) fn base(&self) -> &str {
        self.bases.last().map_or("", String::as_str)
    }

    /// Whether the base is still the file's own location.
    pub(crate) fn has_no_base(&self) -> bool {
        self.bases.len() == 1
    }

    pub(crate) fn language(&self) -> Option<&Cow<'a, str>> {
        self.languages
            .last()
            .filter(|language| !language.is_empty())
    }

    /// The language that the open element itself names.
    pub(crate) fn own_language(&self) -> Option<&str> {
        self.languages
            .get(self.open.last()?.languages)
            .map(|language| &**language)
    }

    /// The prefixes in scope, outermost first.
    pub(crate) fn namespaces(&self) -> impl DoubleEndedIterator<Item = (&'a str, &str)> {
        self.namespaces
            .iter()
            .map(|(prefix, namespace)| (*prefix, &**namespace))
    }

    pub(crate) fn namespace(&self, prefix: &str) -> Option<&str> {
        self.namespaces()
            .rfind(|(name, _)| *name == prefix)
            .map(|(_, namespace)| namespace)
    }

    pub(crate) fn attribute(&self, name: &str) -> Option<&Attribute<'a>> {
        self.attributes
            .iter()
            .find(|attribute| attribute.name == name)
    }

    /// The next child of the open element, which may hold no text; `None` once it has ended.
    pub(crate) fn child(&mut self) -> Result<Option<Tag<'a>>, Fault> {
        if !self.is_in_empty_element() {
            self.skip_space_and_comments()?;
        }
        self.tag()
    }

    /// Whether text comes before the next child or the end of the open element.
    pub(crate) fn is_at_text(&mut self) -> Result<bool, Fault> {
        if self.is_in_empty_element() {
            return Ok(false);
        }
        self.skip_space_and_comments()?;
        Ok(self.peek().is_some_and(|byte| byte != b'<') || self.rest().starts_with("<![CDATA["))
    }

    /// The text up to the next child or the end of the open element, and then as [`Self::child`].
    pub(crate) fn content(&mut self) -> Result<(Cow<'a, str>, Option<Tag<'a>>), Fault> {
        let mut content = Cow::Borrowed("");
        while !self.is_in_empty_element() {
            let rest = self.rest();
            let length = memchr(b'<', rest.as_bytes()).unwrap_or(rest.len());
            let piece = self
                .entities
                .unescape(&rest[..length], self.at, Context::Text)?;
            if content.is_empty() {
                content = piece;
            } else {
                content.to_mut().push_str(&piece);
            }
            self.at += length;
            if self.rest().starts_with("<![CDATA[") {
                let data = self.enclosed("<![CDATA[", "]]>")?;
                push_normalised(content.to_mut(), data, Context::Text);
            } else if !self.skip_comment()? {
                break;
            }
        }
        Ok((content, self.tag()?))
    }

    /// The text of the open element, which may hold no child.
    pub(crate) fn text_only(&mut self) -> Result<Cow<'a, str>, Fault> {
        match self.content()? {
            (content, None) => Ok(content),
            (_, Some(child)) => Err(Fault::expected(self.text, child.range.start, "text only")),
        }
    }

    /// The end of the open element, which may hold nothing more.
    pub(crate) fn end(&mut self) -> Result<(), Fault> {
        let name = self.open.last().map_or("", |open| open.tag.name);
        match self.child()? {
            None => Ok(()),
            Some(child) => Err(Fault::expected(
                self.text,
                child.range.start,
                &format!("`</{}>`", excerpt(name)),
            )),
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    fn expected(&self, wanted: &str) -> Fault {
        Fault::expected(self.text, self.at, wanted)
    }

    fn is_in_empty_element(&self) -> bool {
        self.open.last().is_some_and(|open| open.tag.is_empty)
    }

    fn skip_space(&mut self) {
        while self.peek().is_some_and(is_space) {
            self.at += 1;
        }
    }

    fn skip_space_and_comments(&mut self) -> Result<(), Fault> {
        self.skip_space();
        while self.skip_comment()? {
            self.skip_space();
        }
        Ok(())
    }

    /// Passes one comment or processing instruction, if there is one.
    fn skip_comment(&mut self) -> Result<bool, Fault> {
        match self.text.as_bytes()[self.at..] {
            [b'<', b'!', b'-', b'-', ..] => self.enclosed("<!--", "-->").map(|_| true),
            [b'<', b'?', ..] => self.enclosed("<?", "?>").map(|_| true),
            _ => Ok(false),
        }
    }

    fn enclosed(&mut self, opening: &str, closing: &str) -> Result<&'a str, Fault> {
        let inside = &self.rest()[opening.len()..];
        let end = memchr::memchr_iter(b'>', inside.as_bytes())
            .map(|at| at + 1)
            .find(|end| inside[..*end].ends_with(closing));
        let end = end.ok_or_else(|| {
            Fault::new(
                self.at,
                format!("this `{opening}` is unclosed at the end of the file"),
            )
        })?;
        self.at += opening.len() + end;
        Ok(&inside[..end - closing.len()])
    }

    fn name(&mut self, wanted: &str) -> Result<&'a str, Fault> {
        let rest = self.rest();
        let length = rest
            .bytes()
            .position(|byte| !IN_NAME[usize::from(byte)])
            .unwrap_or(rest.len());
        if length == 0 {
            return Err(self.expected(wanted));
        }
        self.at += length;
        Ok(&rest[..length])
    }

    fn expect(&mut self, byte: u8, wanted: &str) -> Result<(), Fault> {
        self.skip_space();
        if self.peek() != Some(byte) {
            return Err(self.expected(wanted));
        }
        self.at += 1;
        Ok(())
    }

    fn tag(&mut self) -> Result<Option<Tag<'a>>, Fault> {
        let is_end = self.is_in_empty_element()
            || self.at == self.text.len()
            || self.rest().starts_with("</");
        if !is_end {
            return self.start_tag().map(Some);
        }
        let Some(open) = self.open.pop() else {
            return Err(self.expected("an element"));
        };
        if !open.tag.is_empty {
            self.end_tag(&open.tag)?;
        }
        self.scope_changes += usize::from(self.namespaces.len() != open.namespaces);
        self.namespaces.truncate(open.namespaces);
        self.bases.truncate(open.bases);
        self.languages.truncate(open.languages);
        Ok(None)
    }

    fn end_tag(&mut self, start: &Tag<'a>) -> Result<(), Fault> {
        let after = self
            .rest()
            .strip_prefix("</")
            .and_then(|rest| rest.strip_prefix(start.name));
        if let Some(after) = after.and_then(|after| after.trim_ascii_start().strip_prefix('>')) {
            self.at = self.text.len() - after.len();
            return Ok(());
        }
        let line = Position::of(self.text, start.range.start).line;
        let at = if self.rest().contains('>') {
            self.at
        } else {
            self.text.len()
        };
        Err(Fault::expected(
            self.text,
            at,
            &format!(
                "`</{}>` to end the element of line {line}",
                excerpt(start.name)
            ),
        ))
    }
}
