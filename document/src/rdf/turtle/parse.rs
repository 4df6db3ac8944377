//! Reads Turtle, and so N-Triples, into a graph.
//!
//! It takes what the OWL API takes: IRIs are not validated, and the standard prefixes need no
//! declaration.

use rustc_hash::FxHashMap;

use super::scanner::{Scanner, is_name_byte};
use crate::model::Prefixes;
use crate::rdf::graph::{Graph, MAX_NESTING, Suffix, TermId, too_nested};
use crate::rdf::layout::{Description, Entry, Form, Spelling};
use crate::rdf::terms::*;
use crate::source::{Fault, excerpt};
use crate::syntax::Input;
use crate::syntax::iri::resolve;

pub(in crate::rdf) fn parse<'a>(input: &Input<'a>, graph: &mut Graph<'a>) -> Result<(), Fault> {
    let mut parser = Parser {
        scanner: Scanner {
            text: input.text,
            at: 0,
        },
        graph,
        base: input.base.to_owned(),
        has_no_base: true,
        namespaces: FxHashMap::default(),
        names: FxHashMap::default(),
        depth: 0,
    };
    while parser.scanner.skip_space().is_some() {
        if !parser.directive()? {
            parser.statement()?;
        }
    }
    Ok(())
}

struct Parser<'a, 'g> {
    scanner: Scanner<'a>,
    graph: &'g mut Graph<'a>,
    base: String,
    has_no_base: bool,
    namespaces: FxHashMap<&'a str, String>,
    /// The prefixed names met since the last directive.
    names: FxHashMap<&'a str, TermId>,
    depth: usize,
}

impl<'a> Parser<'a, '_> {
    fn directive(&mut self) -> Result<bool, Fault> {
        let start = self.scanner.at;
        if !self.scanner.rest().starts_with(['@', 'p', 'P', 'b', 'B']) {
            return Ok(false);
        }
        let has_dot = self.scanner.eat(b'@');
        let keyword = if has_dot {
            self.scanner.letters()
        } else {
            self.scanner.word()
        };
        let mut declared = None;
        if keyword.eq_ignore_ascii_case("prefix") {
            self.scanner.skip_space();
            let wrong = self.scanner.expected("a prefix name and a colon");
            let name = self.scanner.word().strip_suffix(':').ok_or(wrong)?;
            let namespace = self.directive_iri()?;
            self.declare(name, namespace);
            declared = Some(name.to_owned());
        } else if keyword.eq_ignore_ascii_case("base") {
            (self.base, self.has_no_base) = (self.directive_iri()?, false);
        } else {
            self.scanner.at = start;
            return if has_dot {
                Err(self.scanner.expected("`@prefix` or `@base`"))
            } else {
                Ok(false)
            };
        }
        let end = self.scanner.at;
        if !self.scanner.eat(b'.') {
            if has_dot {
                return Err(self.scanner.expected("`.`"));
            }
            self.scanner.at = end;
        }
        self.graph
            .prefix_declarations
            .extend(declared.map(|name| (name, start..self.scanner.at)));
        if let Some(layout) = self
            .graph
            .layout
            .as_mut()
            .filter(|layout| layout.descriptions.is_empty())
        {
            layout.prologue_end = self.scanner.at;
        }
        Ok(true)
    }

    fn directive_iri(&mut self) -> Result<String, Fault> {
        if self.scanner.skip_space() != Some(b'<') {
            return Err(self.scanner.expected("an IRI in `<` and `>`"));
        }
        let reference = self.scanner.reference()?;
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
        let (start, first) = (self.scanner.at, self.graph.next_triple());
        let is_bracketed = self.scanner.rest().starts_with('[');
        let subject = self.resource("a subject: an IRI, a prefixed name or a blank node")?;
        let mut entries = Vec::new();
        if !is_bracketed || self.scanner.skip_space() != Some(b'.') {
            self.properties(subject, self.graph.layout.is_some().then_some(&mut entries))?;
        }
        self.scanner.expect(b'.', "`.`, `;` or `,`")?;
        let (range, triples) = (start..self.scanner.at, first..self.graph.next_triple());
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
            self.scanner.skip_space();
            let mut predicate_start = Some(self.scanner.at);
            let predicate = self.predicate()?;
            loop {
                self.scanner.skip_space();
                let (start, first) = (self.scanner.at, self.graph.next_triple());
                let object = self.object()?;
                self.graph.add(subject, predicate, object);
                if let Some(entries) = &mut entries {
                    let range = start..self.scanner.at;
                    self.scanner.skip_space();
                    let form = Form::Object {
                        predicate: predicate_start.take(),
                        punctuation: self.scanner.at,
                    };
                    entries.push(Entry {
                        form,
                        range,
                        triples: first..self.graph.next_triple(),
                    });
                }
                if !self.scanner.eat(b',') {
                    break;
                }
            }
            if !self.scanner.eat(b';') {
                return Ok(());
            }
            while self.scanner.eat(b';') {}
            if matches!(self.scanner.skip_space(), Some(b'.' | b']')) {
                return Ok(());
            }
        }
    }

    fn predicate(&mut self) -> Result<TermId, Fault> {
        if matches!(self.scanner.rest().as_bytes(), [b'a', next, ..] if !is_name_byte(*next)) {
            self.scanner.at += 1;
            return Ok(TYPE);
        }
        self.named("a property")
    }

    fn object(&mut self) -> Result<TermId, Fault> {
        const WANTED: &str = "a value: an IRI, a prefixed name, a blank node, a list or a literal";
        match self.scanner.rest().as_bytes() {
            [quote @ (b'"' | b'\''), ..] => {
                let text = self.scanner.string(*quote)?;
                let suffix = self.suffix()?;
                Ok(self.graph.add_literal(text, suffix))
            }
            [b'0'..=b'9' | b'+' | b'-', ..] | [b'.', b'0'..=b'9', ..] => {
                let (text, datatype) = self.scanner.number()?;
                Ok(self
                    .graph
                    .add_literal(text.into(), Suffix::Datatype(datatype)))
            }
            [b't' | b'f', ..] => {
                let start = self.scanner.at;
                if let word @ ("true" | "false") = self.scanner.word() {
                    return Ok(self
                        .graph
                        .add_literal(word.into(), Suffix::Datatype(BOOLEAN)));
                }
                self.scanner.at = start;
                self.named(WANTED)
            }
            _ => self.resource(WANTED),
        }
    }

    fn resource(&mut self, wanted: &str) -> Result<TermId, Fault> {
        match self.scanner.rest().as_bytes() {
            [opening @ (b'[' | b'('), ..] => {
                self.depth += 1;
                if self.depth > MAX_NESTING {
                    return Err(too_nested(self.scanner.at));
                }
                self.scanner.at += 1;
                let node = if *opening == b'[' {
                    self.bracketed()?
                } else {
                    self.list()?
                };
                self.depth -= 1;
                Ok(node)
            }
            [b'_', b':', ..] => {
                self.scanner.at += 2;
                let label = self.scanner.word();
                Ok(self.graph.labelled(label))
            }
            _ => self.named(wanted),
        }
    }

    fn bracketed(&mut self) -> Result<TermId, Fault> {
        let node = self.graph.blank();
        if !self.scanner.eat(b']') {
            self.properties(node, None)?;
            self.scanner.expect(b']', "`]`, `;` or `,`")?;
        }
        Ok(node)
    }

    fn list(&mut self) -> Result<TermId, Fault> {
        let mut items = Vec::new();
        while !self.scanner.eat(b')') {
            items.push(self.object()?);
        }
        Ok(self.graph.add_list(&items))
    }

    fn named(&mut self, wanted: &str) -> Result<TermId, Fault> {
        let start = self.scanner.at;
        let term = if self.scanner.rest().starts_with('<') {
            let reference = self.scanner.reference()?;
            self.graph
                .resolved(&reference, &self.base, self.has_no_base, start)
        } else {
            let word = self.scanner.word();
            match self.names.get(word) {
                Some(term) => *term,
                None => self.expand(word, start, wanted)?,
            }
        };
        self.graph
            .mention(term, start..self.scanner.at, Spelling::Value);
        Ok(term)
    }

    fn expand(&mut self, word: &'a str, start: usize, wanted: &str) -> Result<TermId, Fault> {
        Fault::check_word(word, start)?;
        let place = if self.scanner.rest().is_empty() {
            self.scanner.at
        } else {
            start
        };
        let (name, local) = word
            .split_once(':')
            .ok_or_else(|| Fault::expected(self.scanner.text, place, wanted))?;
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

    fn suffix(&mut self) -> Result<Suffix, Fault> {
        let end = self.scanner.at;
        if self.scanner.eat(b'@') {
            let tag = self.scanner.letters();
            return Ok(self.graph.language(tag));
        }
        if !self.scanner.rest().starts_with("^^") {
            self.scanner.at = end;
            return Ok(Suffix::None);
        }
        self.scanner.at += 2;
        self.scanner.skip_space();
        self.named("a datatype").map(Suffix::Datatype)
    }
}
