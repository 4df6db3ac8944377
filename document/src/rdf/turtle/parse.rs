//! Reads Turtle, and so N-Triples, into a graph.
//!
//! It takes what the OWL API takes: IRIs are not validated, and the standard prefixes need no
//! declaration.

use std::borrow::Cow;

use memchr::{memchr2, memchr3};
use rustc_hash::FxHashMap;

use crate::model::Prefixes;
use crate::rdf::graph::{Graph, MAX_NESTING, Suffix, TermId, too_nested};
use crate::rdf::layout::{Description, Entry, Form, Spelling};
use crate::rdf::terms::*;
use crate::source::{Fault, excerpt};
use crate::syntax::Input;
use crate::syntax::iri::resolve;

pub(in crate::rdf) fn parse<'a>(input: &Input<'a>, graph: &mut Graph<'a>) -> Result<(), Fault> {
    let mut parser = Parser {
        text: input.text,
        at: 0,
        graph,
        base: input.base.to_owned(),
        has_no_base: true,
        namespaces: FxHashMap::default(),
        names: FxHashMap::default(),
        depth: 0,
    };
    while parser.skip_space().is_some() {
        if !parser.directive()? {
            parser.statement()?;
        }
    }
    Ok(())
}

struct Parser<'a, 'g> {
    text: &'a str,
    at: usize,
    graph: &'g mut Graph<'a>,
    base: String,
    has_no_base: bool,
    namespaces: FxHashMap<&'a str, String>,
    /// The prefixed names met since the last directive.
    names: FxHashMap<&'a str, TermId>,
    depth: usize,
}

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b':' | b'.' | b'%' | 0x80..)
}

impl<'a> Parser<'a, '_> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn expected(&self, wanted: &str) -> Fault {
        Fault::expected(self.text, self.at, wanted)
    }

    /// Passes spaces and comments, and gives the byte after them.
    fn skip_space(&mut self) -> Option<u8> {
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

    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.skip_space() == Some(byte);
        self.at += usize::from(is_next);
        is_next
    }

    fn expect(&mut self, byte: u8, wanted: &str) -> Result<(), Fault> {
        if self.eat(byte) {
            Ok(())
        } else {
            Err(self.expected(wanted))
        }
    }

    /// A keyword, a prefixed name or a label, with its escapes. It does not end in a dot.
    fn word(&mut self) -> &'a str {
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

    fn directive(&mut self) -> Result<bool, Fault> {
        let start = self.at;
        if !self.rest().starts_with(['@', 'p', 'P', 'b', 'B']) {
            return Ok(false);
        }
        let has_dot = self.eat(b'@');
        let keyword = if has_dot { self.letters() } else { self.word() };
        let mut declared = None;
        if keyword.eq_ignore_ascii_case("prefix") {
            self.skip_space();
            let wrong = self.expected("a prefix name and a colon");
            let name = self.word().strip_suffix(':').ok_or(wrong)?;
            let namespace = self.directive_iri()?;
            self.declare(name, namespace);
            declared = Some(name.to_owned());
        } else if keyword.eq_ignore_ascii_case("base") {
            (self.base, self.has_no_base) = (self.directive_iri()?, false);
        } else {
            self.at = start;
            return if has_dot {
                Err(self.expected("`@prefix` or `@base`"))
            } else {
                Ok(false)
            };
        }
        let end = self.at;
        if !self.eat(b'.') {
            if has_dot {
                return Err(self.expected("`.`"));
            }
            self.at = end;
        }
        self.graph
            .prefix_declarations
            .extend(declared.map(|name| (name, start..self.at)));
        if let Some(layout) = self
            .graph
            .layout
            .as_mut()
            .filter(|layout| layout.descriptions.is_empty())
        {
            layout.prologue_end = self.at;
        }
        Ok(true)
    }

    fn letters(&mut self) -> &'a str {
        let rest = self.rest();
        let length = rest
            .bytes()
            .take_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_'))
            .count();
        self.at += length;
        &rest[..length]
    }

    fn directive_iri(&mut self) -> Result<String, Fault> {
        if self.skip_space() != Some(b'<') {
            return Err(self.expected("an IRI in `<` and `>`"));
        }
        let reference = self.reference()?;
        Ok(resolve(&self.base, &reference))
    }

    fn declare(&mut self, name: &'a str, namespace: String) {
        self.graph.prefixes.insert(name, &namespace);
        if let Some(layout) = &mut self.graph.layout {
            if layout.descriptions.is_empty() {
                layout.prefixes.insert(name, &namespace);
            } else if layout.prefixes.get(name) != Some(&namespace) {
                layout.prefixes.remove(name);
            }
        }
        if self.namespaces.get(name) != Some(&namespace) {
            self.names = FxHashMap::default();
            self.namespaces.insert(name, namespace);
        }
    }

    fn statement(&mut self) -> Result<(), Fault> {
        let (start, first) = (self.at, self.graph.next_triple());
        let is_bracketed = self.rest().starts_with('[');
        let subject = self.resource("a subject: an IRI, a prefixed name or a blank node")?;
        let mut entries = Vec::new();
        if !is_bracketed || self.skip_space() != Some(b'.') {
            self.properties(subject, self.graph.layout.is_some().then_some(&mut entries))?;
        }
        self.expect(b'.', "`.`, `;` or `,`")?;
        let (range, triples) = (start..self.at, first..self.graph.next_triple());
        self.graph.end_chunk(range.clone());
        if let Some(layout) = &mut self.graph.layout {
            layout.descriptions.push(Description {
                subject,
                range,
                is_top_level: true,
                triples,
                entries,
                opening_end: start,
                has_language: false,
            });
        }
        Ok(())
    }

    fn properties(
        &mut self,
        subject: TermId,
        mut entries: Option<&mut Vec<Entry>>,
    ) -> Result<(), Fault> {
        loop {
            self.skip_space();
            let mut predicate_start = Some(self.at);
            let predicate = self.predicate()?;
            loop {
                self.skip_space();
                let (start, first) = (self.at, self.graph.next_triple());
                let object = self.object()?;
                self.graph.add(subject, predicate, object);
                if let Some(entries) = &mut entries {
                    let range = start..self.at;
                    self.skip_space();
                    let form = Form::Object {
                        predicate: predicate_start.take(),
                        punctuation: self.at,
                    };
                    entries.push(Entry {
                        form,
                        range,
                        triples: first..self.graph.next_triple(),
                    });
                }
                if !self.eat(b',') {
                    break;
                }
            }
            if !self.eat(b';') {
                return Ok(());
            }
            while self.eat(b';') {}
            if matches!(self.skip_space(), Some(b'.' | b']')) {
                return Ok(());
            }
        }
    }

    fn predicate(&mut self) -> Result<TermId, Fault> {
        if matches!(self.rest().as_bytes(), [b'a', next, ..] if !is_name_byte(*next)) {
            self.at += 1;
            return Ok(TYPE);
        }
        self.named("a property")
    }

    fn object(&mut self) -> Result<TermId, Fault> {
        const WANTED: &str = "a value: an IRI, a prefixed name, a blank node, a list or a literal";
        match self.rest().as_bytes() {
            [quote @ (b'"' | b'\''), ..] => self.literal(*quote),
            [b'0'..=b'9' | b'+' | b'-', ..] | [b'.', b'0'..=b'9', ..] => self.number(),
            [b't' | b'f', ..] => {
                let start = self.at;
                if let word @ ("true" | "false") = self.word() {
                    return Ok(self
                        .graph
                        .add_literal(word.into(), Suffix::Datatype(BOOLEAN)));
                }
                self.at = start;
                self.named(WANTED)
            }
            _ => self.resource(WANTED),
        }
    }

    fn resource(&mut self, wanted: &str) -> Result<TermId, Fault> {
        match self.rest().as_bytes() {
            [opening @ (b'[' | b'('), ..] => {
                self.depth += 1;
                if self.depth > MAX_NESTING {
                    return Err(too_nested(self.at));
                }
                self.at += 1;
                let node = if *opening == b'[' {
                    self.bracketed()?
                } else {
                    self.list()?
                };
                self.depth -= 1;
                Ok(node)
            }
            [b'_', b':', ..] => {
                self.at += 2;
                let label = self.word();
                Ok(self.graph.labelled(label))
            }
            _ => self.named(wanted),
        }
    }

    fn bracketed(&mut self) -> Result<TermId, Fault> {
        let node = self.graph.blank();
        if !self.eat(b']') {
            self.properties(node, None)?;
            self.expect(b']', "`]`, `;` or `,`")?;
        }
        Ok(node)
    }

    fn list(&mut self) -> Result<TermId, Fault> {
        let mut items = Vec::new();
        while !self.eat(b')') {
            items.push(self.object()?);
        }
        Ok(self.graph.add_list(&items))
    }

    fn named(&mut self, wanted: &str) -> Result<TermId, Fault> {
        let start = self.at;
        let term = if self.rest().starts_with('<') {
            let reference = self.reference()?;
            self.graph
                .resolved(&reference, &self.base, self.has_no_base, start)
        } else {
            let word = self.word();
            match self.names.get(word) {
                Some(term) => *term,
                None => self.expand(word, start, wanted)?,
            }
        };
        self.graph.mention(term, start..self.at, Spelling::Value);
        Ok(term)
    }

    fn expand(&mut self, word: &'a str, start: usize, wanted: &str) -> Result<TermId, Fault> {
        let place = if self.rest().is_empty() {
            self.at
        } else {
            start
        };
        let (name, local) = word
            .split_once(':')
            .ok_or_else(|| Fault::expected(self.text, place, wanted))?;
        let namespace = self
            .namespaces
            .get(name)
            .cloned()
            .or_else(|| Prefixes::standard().get(name).map(str::to_owned));
        let mut iri = namespace.ok_or_else(|| {
            Fault::new(
                start,
                format!(
                    "the prefix `{0}:` is not declared; add `@prefix {0}: <…> .` at the top",
                    excerpt(name)
                ),
            )
        })?;
        iri.extend(local.split('\\'));
        let term = self.graph.named(&iri);
        self.names.insert(word, term);
        Ok(term)
    }

    /// What stands between `<` and `>`.
    fn reference(&mut self) -> Result<Cow<'a, str>, Fault> {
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

    fn literal(&mut self, quote: u8) -> Result<TermId, Fault> {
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
        let suffix = self.suffix()?;
        Ok(self.graph.add_literal(text, suffix))
    }

    fn suffix(&mut self) -> Result<Suffix, Fault> {
        let end = self.at;
        if self.eat(b'@') {
            let tag = self.letters();
            return Ok(self.graph.language(tag));
        }
        if !self.rest().starts_with("^^") {
            self.at = end;
            return Ok(Suffix::None);
        }
        self.at += 2;
        self.skip_space();
        self.named("a datatype").map(Suffix::Datatype)
    }

    fn number(&mut self) -> Result<TermId, Fault> {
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
        Ok(self
            .graph
            .add_literal(rest[..end].into(), Suffix::Datatype(datatype)))
    }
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
