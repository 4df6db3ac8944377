//! A start tag: its attributes, and what they bring into scope.

use memchr::memchr2;

use super::{Attribute, Open, Reader, Tag};
use crate::syntax::iri;
use crate::syntax::xml::entities::Context;
use crate::text::{Fault, excerpt};

/// More attributes on an element, or namespaces in scope, than any ontology has.
const MAX_NAMES: usize = 10_000;

impl<'a> Reader<'a> {
    pub(super) fn start_tag(&mut self) -> Result<Tag<'a>, Fault> {
        let start = self.at;
        let (namespaces, bases, languages) = (
            self.namespaces.len(),
            self.bases.len(),
            self.languages.len(),
        );
        self.expect(b'<', "an element")?;
        let name = self.name("an element's name")?;
        self.attributes.clear();
        self.skip_space();
        while !matches!(self.peek(), Some(b'>' | b'/')) {
            self.read_attribute()?;
            self.skip_space();
        }
        if !self.entities.defaults.is_empty() {
            self.add_defaults(name, start)?;
        }
        // Each name may expand by a namespace, the base and the language, which counts towards the
        // limit.
        let language = self.languages.last().map_or(0, |it| it.len());
        let inherited = self.longest_namespace + self.base().len() + language;
        (self.allowance).spend(inherited.saturating_mul(self.attributes.len() + 1), start)?;
        let is_empty = self.peek() == Some(b'/');
        self.at += usize::from(is_empty);
        self.expect(b'>', "`>`")?;
        let tag = Tag {
            name,
            range: start..self.at,
            is_empty,
        };
        self.open.push(Open {
            tag: tag.clone(),
            namespaces,
            bases,
            languages,
        });
        Ok(tag)
    }

    fn read_attribute(&mut self) -> Result<(), Fault> {
        let start = self.at;
        let name = self.name("an attribute or `>`")?;
        self.expect(b'=', "`=`")?;
        self.skip_space();
        let Some(quote @ (b'"' | b'\'')) = self.peek() else {
            return Err(self.expected("a value in quotes"));
        };
        self.at += 1;
        let rest = self.rest();
        let length =
            memchr2(quote, b'<', rest.as_bytes()).filter(|end| rest.as_bytes()[*end] == quote);
        let length = length.ok_or_else(|| {
            Fault::new(
                start,
                format!("the value of `{}` is unclosed", excerpt(name)),
            )
        })?;
        let value = self
            .entities
            .unescape(&rest[..length], self.at, Context::Attribute)?;
        let value_range = self.at..self.at + length;
        self.at += length + 1;
        self.add_attribute(Attribute {
            name,
            value,
            range: start..self.at,
            value_range,
        })
    }

    /// Adds the attributes that the document type gives an element, and that its tag at `start` lacks.
    fn add_defaults(&mut self, element: &str, start: usize) -> Result<(), Fault> {
        let tag = &self.text[start..self.at];
        for (name, raw) in self
            .entities
            .defaults
            .get(element)
            .cloned()
            .unwrap_or_default()
        {
            self.allowance
                .spend(name.len() + raw.len() + tag.len(), start)?;
            let is_given = tag.match_indices(name).any(|(at, _)| {
                tag[..at].ends_with(char::is_whitespace)
                    && tag[at + name.len()..].trim_start().starts_with('=')
            });
            if !is_given {
                let value = self.entities.unescape(raw, start, Context::Attribute)?;
                self.add_attribute(Attribute {
                    name,
                    value,
                    range: self.at..self.at,
                    value_range: self.at..self.at,
                })?;
            }
        }
        Ok(())
    }

    fn add_attribute(&mut self, attribute: Attribute<'a>) -> Result<(), Fault> {
        let start = attribute.range.start;
        if self.attributes.len().max(self.namespaces.len()) > MAX_NAMES {
            return Err(Fault::new(
                start,
                format!("there are more attributes or namespaces than the limit of {MAX_NAMES}"),
            ));
        }
        match attribute.name.strip_prefix("xml") {
            Some(":lang") => self.languages.push(attribute.value),
            Some(":base") => {
                self.allowance.spend(self.base().len(), start)?;
                self.bases.push(iri::resolve(self.base(), &attribute.value));
            }
            Some(rest) if rest == "ns" || rest.starts_with("ns:") => {
                let prefix = rest.get(3..).unwrap_or_default();
                self.root_prefixes.extend(
                    (self.open.is_empty() && start < self.at)
                        .then(|| (prefix.to_owned(), start..self.at)),
                );
                self.longest_namespace = self.longest_namespace.max(attribute.value.len());
                self.namespaces.push((prefix, attribute.value));
                self.scope_changes += 1;
            }
            Some(rest) if rest.starts_with(':') => {}
            _ => self.attributes.push(attribute),
        }
        Ok(())
    }
}
