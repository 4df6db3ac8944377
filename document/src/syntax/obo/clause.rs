//! The lines of an OBO file, `tag: value {qualifiers} ! comment`, and the parts of a value.

use std::borrow::Cow;
use std::ops::Range;

use crate::text::Fault;

/// The lines within `range` that are neither blank nor comments, without their indentation.
pub(super) fn lines(text: &str, range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let ends = memchr::memchr2_iter(b'\n', b'\r', &text.as_bytes()[range.clone()])
        .map(move |at| range.start + at);
    let mut next = range.start;
    ends.chain([range.end]).filter_map(move |end| {
        let line = text[std::mem::replace(&mut next, end + 1)..end].trim_ascii_start();
        let start = end - line.len();
        (!line.is_empty() && !line.starts_with('!'))
            .then(|| start..start + line.trim_ascii_end().len())
    })
}

pub(super) type Qualifiers<'a> = Vec<(Cow<'a, str>, Cow<'a, str>)>;

/// One line, read from left to right.
#[derive(Clone)]
pub(super) struct Clause<'a> {
    pub tag: &'a str,
    pub line: Range<usize>,
    rest: &'a str,
}

impl<'a> Clause<'a> {
    pub(super) fn new(text: &'a str, line: Range<usize>) -> Result<Self, Fault> {
        let whole = &text[line.clone()];
        match whole.bytes().position(|byte| byte == b':') {
            Some(colon) => Ok(Self {
                tag: current_tag(whole[..colon].trim_ascii_end()),
                line,
                rest: whole[colon + 1..].trim_ascii_start(),
            }),
            None => Err(Fault::expected(
                text,
                line.start,
                "`tag: value` or a stanza such as `[Term]`",
            )),
        }
    }

    /// Where the unread part starts.
    pub(super) fn offset(&self) -> usize {
        self.line.end - self.rest.len()
    }

    pub(super) fn expected<T>(&self, wanted: &str) -> Result<T, Fault> {
        Err(match self.rest {
            "" => Fault::new(
                self.offset(),
                format!("expected {wanted}, but the line ends here"),
            ),
            rest => Fault::new(
                self.offset(),
                format!("expected {wanted}, found `{}`", crate::text::excerpt(rest)),
            ),
        })
    }

    pub(super) fn starts_with(&self, character: char) -> bool {
        self.rest.starts_with(character)
    }

    fn eat(&mut self, character: char) -> bool {
        self.rest
            .strip_prefix(character)
            .map(|rest| self.rest = rest.trim_ascii_start())
            .is_some()
    }

    /// The offset of the first byte from `from` on that is not escaped and `stops`.
    fn find(&self, from: usize, stops: impl Fn(u8) -> bool) -> usize {
        let (bytes, mut at) = (self.rest.as_bytes(), from);
        while at < bytes.len() && !stops(bytes[at]) {
            at += if bytes[at] == b'\\' { 2 } else { 1 };
        }
        at.min(bytes.len())
    }

    fn take(&mut self, length: usize) -> Cow<'a, str> {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_ascii_start();
        match unescape(taken) {
            Cow::Borrowed(text) => text.trim_ascii_end().into(),
            Cow::Owned(text) => text.trim_ascii_end().to_owned().into(),
        }
    }

    /// A word, if one comes next.
    pub(super) fn word(&mut self) -> Option<Cow<'a, str>> {
        let length = self.find(0, |byte| matches!(byte, b' ' | b'\t' | b'!' | b'{'));
        (length > 0 && !self.starts_with('[')).then(|| self.take(length))
    }

    pub(super) fn id(&mut self) -> Result<Cow<'a, str>, Fault> {
        self.word().map_or_else(|| self.expected("an id"), Ok)
    }

    /// Text up to the qualifiers or the comment, or up to a quotation if `ends_at_quote`. A brace
    /// that opens no qualifiers, as in the names of chemicals, is part of the text.
    pub(super) fn text(&mut self, ends_at_quote: bool) -> Cow<'a, str> {
        let stops = |byte| byte == b'!' || byte == b'{' || (ends_at_quote && byte == b'"');
        let mut length = self.find(0, stops);
        while self.rest[length..].starts_with('{')
            && (Self {
                rest: &self.rest[length..],
                ..self.clone()
            })
            .end()
            .is_err()
        {
            length = self.find(length + 1, stops);
        }
        self.take(length)
    }

    /// Everything that is left.
    pub(super) fn remainder(&mut self) -> Cow<'a, str> {
        self.take(self.rest.len())
    }

    /// A word or a quotation, if one comes next.
    pub(super) fn word_or_quoted(&mut self) -> Result<Option<Cow<'a, str>>, Fault> {
        match self.starts_with('"') {
            true => self.quoted().map(Some),
            false => Ok(self.word()),
        }
    }

    pub(super) fn quoted(&mut self) -> Result<Cow<'a, str>, Fault> {
        if !self.starts_with('"') {
            return self.expected("a text in double quotes");
        }
        let end = self.find(1, |byte| byte == b'"');
        if end == self.rest.len() {
            return Err(Fault::new(
                self.offset(),
                "this quotation is not closed before the end of the line",
            ));
        }
        let text = unescape(&self.rest[1..end]);
        self.rest = self.rest[end + 1..].trim_ascii_start();
        Ok(text)
    }

    /// The ids in `[A:1, B:2 "description"]`, if such a list comes next. Qualifiers within it
    /// count as the line's own.
    pub(super) fn xrefs(
        &mut self,
        qualifiers: &mut Qualifiers<'a>,
    ) -> Result<Vec<Cow<'a, str>>, Fault> {
        let mut ids = Vec::new();
        if !self.eat('[') {
            return Ok(ids);
        }
        while !self.eat(']') {
            let stops = |byte| matches!(byte, b',' | b']' | b'"' | b'{');
            let mut length = self.find(0, stops);
            // A comma parts two xrefs only before a blank, since DOIs and URLs have commas too.
            while matches!(self.rest.as_bytes()[length..], [b',', next, ..] if !b" ]".contains(&next))
            {
                length = self.find(length + 1, stops);
            }
            let id = self.take(length);
            ids.extend(Some(id).filter(|id| !id.is_empty()));
            if self.starts_with('"') {
                self.quoted()?;
            }
            qualifiers.extend(self.qualifiers()?);
            if !self.eat(',') && !self.starts_with(']') {
                return self.expected("`,` or `]`");
            }
        }
        Ok(ids)
    }

    fn qualifiers(&mut self) -> Result<Qualifiers<'a>, Fault> {
        let mut qualifiers = Vec::new();
        if !self.eat('{') {
            return Ok(qualifiers);
        }
        while !self.eat('}') {
            let key = self.take(self.find(0, |byte| matches!(byte, b'=' | b'}' | b'{')));
            if key.is_empty() || !self.eat('=') {
                return self.expected("a qualifier such as `key=\"value\"`");
            }
            let value = match self.starts_with('"') {
                true => self.quoted()?,
                false => self.take(self.find(0, |byte| matches!(byte, b',' | b'}' | b'{'))),
            };
            qualifiers.push((key, value));
            if !self.eat(',') && !self.starts_with('}') {
                return self.expected("`,` or `}`");
            }
        }
        Ok(qualifiers)
    }

    /// The qualifiers, after which only a comment may be left.
    pub(super) fn end(&mut self) -> Result<Qualifiers<'a>, Fault> {
        let mut qualifiers = self.qualifiers()?;
        // The OWL API takes a second pair of braces too.
        qualifiers.append(&mut self.qualifiers()?);
        if self.rest.is_empty() || self.starts_with('!') {
            Ok(qualifiers)
        } else {
            self.expected("the end of the line")
        }
    }
}

/// The tag of today for one that older versions of the format had.
fn current_tag(tag: &str) -> &str {
    match tag {
        "instance_level_is_transitive" => "is_transitive",
        "inverse_of_on_instance_level" => "inverse_of",
        "is_metadata" => "is_metadata_tag",
        "xref_analog" | "xref_unknown" | "xref_unk" => "xref",
        _ => tag,
    }
}

fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        plain.push(
            match (character == '\\').then(|| characters.next()).flatten() {
                Some('n') => '\n',
                Some('r') => '\r',
                Some('t') => '\t',
                Some('W') => ' ',
                escaped => escaped.unwrap_or(character),
            },
        );
    }
    plain.into()
}

/// `text` with line ends, backslashes and each of `special` escaped.
pub(super) fn escape(text: &str, special: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\n' => escaped.push_str("\\n"),
            '\r' => escaped.push_str("\\r"),
            '\t' => escaped.push_str("\\t"),
            _ if character == '\\' || special.contains(character) => {
                escaped.extend(['\\', character])
            }
            _ => escaped.push(character),
        }
    }
    escaped
}
