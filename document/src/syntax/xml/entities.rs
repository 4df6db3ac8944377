//! The entities that a document type declares, and the references to them.
//!
//! Nothing outside the file is ever read, and all expansion together stays within a budget.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::text::{Fault, excerpt};

/// How deep entities may refer to entities.
pub(super) const MAX_NESTING: usize = 32;
/// Expansion may yield this many bytes, and [`BYTES_PER_BYTE`] more for each byte of the file.
const FREE_BYTES: usize = 16 << 20;
const BYTES_PER_BYTE: usize = 20;

enum Definition<'a> {
    Internal(&'a str),
    External,
}

/// Where a value stands, which decides what becomes of its white space.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Context {
    Attribute,
    Text,
}

pub(super) struct Entities<'a> {
    definitions: FxHashMap<&'a str, Definition<'a>>,
    expansions: FxHashMap<&'a str, Rc<str>>,
    /// The parameter entities that have not been used yet. Using one again would declare nothing new.
    parameters: FxHashMap<&'a str, &'a str>,
    /// By element: the attributes that have a default, with its raw value.
    pub defaults: FxHashMap<&'a str, Vec<(&'a str, &'a str)>>,
    budget: usize,
}

impl<'a> Entities<'a> {
    /// The names and values of those that refer to nothing and hold no markup or white space.
    pub(super) fn plain(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let is_special = |it: char| it.is_whitespace() || "&<%".contains(it);
        (self.definitions.iter()).filter_map(move |(name, definition)| match definition {
            Definition::Internal(value) if !value.contains(is_special) => Some((*name, *value)),
            _ => None,
        })
    }

    pub(super) fn new(text: &str) -> Self {
        let budget = FREE_BYTES.saturating_add(text.len().saturating_mul(BYTES_PER_BYTE));
        Entities {
            definitions: FxHashMap::default(),
            expansions: FxHashMap::default(),
            parameters: FxHashMap::default(),
            defaults: FxHashMap::default(),
            budget,
        }
    }

    /// Reads the `<!DOCTYPE` at `start`, and gives the offset after it.
    pub(super) fn read_document_type(
        &mut self,
        text: &'a str,
        start: usize,
    ) -> Result<usize, Fault> {
        let unclosed = || Fault::new(start, "this DOCTYPE is unclosed at the end of the file");
        let (mut rest, mut depth) = (&text[start..], 0);
        loop {
            rest = &rest[rest.find(['<', '>', '"', '\'', '%']).ok_or_else(unclosed)?..];
            let skip_past = |end: &str| {
                rest[1..]
                    .split_once(end)
                    .map(|(_, after)| after)
                    .ok_or_else(unclosed)
            };
            rest = match rest.as_bytes()[0] {
                b'<' if rest.starts_with("<!--") => skip_past("-->")?,
                b'<' if rest.starts_with("<?") => skip_past("?>")?,
                b'%' => {
                    let name = rest[1..].split([';', '%', ' ']).next().unwrap_or_default();
                    let declarations = self.parameters.remove(name).unwrap_or_default();
                    for (at, _) in declarations.match_indices("<!") {
                        self.declaration(&declarations[at..]);
                    }
                    &rest[1..]
                }
                b'<' => {
                    self.declaration(rest);
                    depth += 1;
                    &rest[1..]
                }
                b'>' if depth == 1 => return Ok(text.len() - rest.len() + 1),
                b'>' => {
                    depth -= 1;
                    &rest[1..]
                }
                _ => skip_past(&rest[..1])?,
            };
        }
    }

    /// Takes note of the declaration that `text` starts with.
    fn declaration(&mut self, text: &'a str) {
        if let Some(entity) = text.strip_prefix("<!ENTITY") {
            self.declare(entity);
        } else if let Some(list) = text.strip_prefix("<!ATTLIST") {
            self.declare_defaults(list);
        }
    }

    /// Reads `element name TYPE "default" …>`. An attribute without a default has `#IMPLIED` or
    /// `#REQUIRED` in its place.
    fn declare_defaults(&mut self, mut rest: &'a str) {
        let mut element = None;
        while let Some(end) = rest.find(['"', '\'', '>', '<']) {
            let (quote, mut before) = (&rest[end..=end], rest[..end].trim_start());
            let Some((value, after)) = (matches!(quote, "\"" | "'"))
                .then(|| rest[end + 1..].split_once(quote))
                .flatten()
            else {
                return;
            };
            if element.is_none() {
                element = before.split_whitespace().next();
                before = &before[element.map_or(0, str::len)..];
            }
            for keyword in ["#IMPLIED", "#REQUIRED"] {
                before = before.rsplit(keyword).next().unwrap_or_default();
            }
            if let Some((element, name)) = element.zip(before.split_whitespace().next()) {
                self.defaults
                    .entry(element)
                    .or_default()
                    .push((name, value));
            }
            rest = after;
        }
    }

    fn declare(&mut self, declaration: &'a str) {
        let parameter = declaration.trim_start().strip_prefix('%');
        let declaration = parameter.unwrap_or(declaration).trim_start();
        let Some(end) = declaration.find([' ', '\t', '\r', '\n', '"', '\'', '>']) else {
            return;
        };
        let (name, rest) = (&declaration[..end], declaration[end..].trim_start());
        let definition = match rest.chars().next() {
            Some(quote @ ('"' | '\'')) => {
                Definition::Internal(rest[1..].split(quote).next().unwrap_or_default())
            }
            _ => Definition::External,
        };
        // The first declaration of a name is the one that holds.
        match (parameter, definition) {
            (None, definition) => _ = self.definitions.entry(name).or_insert(definition),
            (Some(_), Definition::Internal(raw)) => _ = self.parameters.entry(name).or_insert(raw),
            (Some(_), Definition::External) => {}
        }
    }

    /// Counts `bytes` of text that the file does not spell out against the budget.
    pub(super) fn spend(&mut self, bytes: usize) -> Result<(), String> {
        let too_much = || {
            format!(
                "entities expand to more than the limit of {} MB plus {BYTES_PER_BYTE} times the file's size",
                FREE_BYTES >> 20
            )
        };
        self.budget = self.budget.checked_sub(bytes).ok_or_else(too_much)?;
        Ok(())
    }

    /// What an entity is defined as, if that is within the file.
    pub(super) fn raw(&self, name: &str) -> Option<&'a str> {
        match self.definitions.get(name)? {
            Definition::Internal(raw) => Some(raw),
            Definition::External => None,
        }
    }

    /// The value that `raw`, found at `offset`, stands for.
    pub(super) fn unescape(
        &mut self,
        raw: &'a str,
        offset: usize,
        context: Context,
    ) -> Result<Cow<'a, str>, Fault> {
        let is_plain = match context {
            Context::Text => memchr::memchr2(b'&', b'\r', raw.as_bytes()).is_none(),
            // Without an early exit the loop is vectorised.
            Context::Attribute => !raw
                .bytes()
                .fold(false, |found, byte| found | (byte == b'&') | (byte < b' ')),
        };
        if is_plain {
            return Ok(Cow::Borrowed(raw));
        }
        self.expand(raw, context, 0)
            .map(Cow::Owned)
            .map_err(|(at, cause)| Fault::new(offset + at, cause))
    }

    fn expand(
        &mut self,
        raw: &str,
        context: Context,
        nesting: usize,
    ) -> Result<String, (usize, String)> {
        let mut value = String::with_capacity(raw.len());
        let mut rest = raw;
        while let Some((plain, reference)) = rest.split_once('&') {
            push_normalised(&mut value, plain, context);
            let at = raw.len() - reference.len() - 1;
            let end = reference
                .find(|c: char| c == ';' || c == '&' || c.is_whitespace())
                .filter(|end| reference[*end..].starts_with(';'));
            let end = end.ok_or_else(|| {
                (
                    at,
                    "this `&` starts no entity reference; write `&amp;` for an ampersand"
                        .to_owned(),
                )
            })?;
            self.push_reference(&mut value, &reference[..end], nesting)
                .map_err(|cause| (at, cause))?;
            rest = &reference[end + 1..];
        }
        push_normalised(&mut value, rest, context);
        Ok(value)
    }

    fn push_reference(
        &mut self,
        value: &mut String,
        name: &str,
        nesting: usize,
    ) -> Result<(), String> {
        let character = match name {
            "amp" => '&',
            "lt" => '<',
            "gt" => '>',
            "quot" => '"',
            "apos" => '\'',
            _ if name.starts_with('#') => {
                let code = name
                    .strip_prefix("#x")
                    .map_or_else(|| name[1..].parse(), |hex| u32::from_str_radix(hex, 16));
                code.ok()
                    .and_then(char::from_u32)
                    .ok_or_else(|| format!("`&{};` is no character", excerpt(name)))?
            }
            _ => {
                let expansion = self.expansion(name, nesting)?;
                self.spend(expansion.len())?;
                value.push_str(&expansion);
                return Ok(());
            }
        };
        value.push(character);
        Ok(())
    }

    fn expansion(&mut self, name: &str, nesting: usize) -> Result<Rc<str>, String> {
        if let Some(known) = self.expansions.get(name) {
            return Ok(known.clone());
        }
        let refuse = |why: &str| Err(format!("the entity `&{};` {why}", excerpt(name)));
        let (name, raw) = match self.definitions.get_key_value(name) {
            None => return refuse("is not declared"),
            Some((_, Definition::External)) => {
                return refuse("is external, and external entities are never read");
            }
            Some((_, Definition::Internal(raw))) if raw.contains('<') => {
                return refuse("holds markup; only text is supported");
            }
            Some(_) if nesting == MAX_NESTING => {
                return refuse(&format!(
                    "refers to itself, or nests more than {MAX_NESTING} deep"
                ));
            }
            Some((name, Definition::Internal(raw))) => (*name, *raw),
        };
        // XML reads the character references of a value twice, so `&#38;#38;` is one ampersand.
        let raw = raw.replace("&#38;#", "&#").replace("&#38;amp;", "&amp;");
        let expansion: Rc<str> = self
            .expand(&raw, Context::Text, nesting + 1)
            .map_err(|(_, cause)| cause)?
            .into();
        self.expansions.insert(name, expansion.clone());
        Ok(expansion)
    }
}

pub(super) fn push_normalised(value: &mut String, raw: &str, context: Context) {
    match context {
        Context::Text if raw.contains('\r') => {
            value.push_str(&raw.replace("\r\n", "\n").replace('\r', "\n"))
        }
        Context::Attribute if raw.contains(['\t', '\r', '\n']) => {
            value.push_str(&raw.replace("\r\n", " ").replace(['\t', '\r', '\n'], " "))
        }
        _ => value.push_str(raw),
    }
}
