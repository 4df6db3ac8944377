//! Reads Turtle 1.2 into a graph, and with it N-Triples, TriG, N-Quads and the plain part of N3.
//!
//! It takes what the OWL API takes: IRIs are not validated, the well-known prefixes need no
//! declaration, and a few slips get a warning.

use super::names::Directives;
use super::scanner::{Scanner, is_name_byte};
use crate::syntax::Input;
use crate::syntax::rdf::ParseNotes;
use crate::syntax::rdf::graph::{Graph, MAX_NESTING, Suffix, TermId, Triple, too_nested};
use crate::syntax::rdf::layout::{Description, Entry, Form};
use crate::syntax::rdf::terms::*;
use crate::text::Fault;

/// `has_quads` allows the name of a graph after an object. In Turtle that is a forgotten comma.
pub(in crate::syntax::rdf) fn parse<'a>(
    input: &Input<'a>,
    has_quads: bool,
    graph: &mut Graph<'a>,
) -> Result<ParseNotes, Fault> {
    let mut parser = Parser {
        scanner: Scanner::new(input.text),
        graph,
        names: Directives::new(input),
        has_quads,
        has_graph_blocks: false,
        blocks: Vec::new(),
        depth: 0,
        last_end: 0,
    };
    if let Err(fault) = parser.document() {
        let fault = parser.scanner.suspect.unwrap_or(fault);
        return Err(beyond_turtle(input.text, fault.offset()).unwrap_or(fault));
    }
    parser.settle_blocks(input.imported);
    Ok(ParseNotes {
        remarks: parser.scanner.remarks,
        has_graph_blocks: parser.has_graph_blocks,
        ..ParseNotes::default()
    })
}

/// The complaint about the construct of N3 at `offset`, if there is one.
fn beyond_turtle(text: &str, offset: usize) -> Option<Fault> {
    let rest = text.get(offset..)?.trim_start();
    let starts = |marks: &[&str]| marks.iter().any(|mark| rest.starts_with(mark));
    let is_variable = rest
        .strip_prefix('?')
        .is_some_and(|name| name.starts_with(char::is_alphabetic));
    let construct = match () {
        () if starts(&["=>", "<= ", "<={"]) => "a rule",
        () if is_variable || starts(&["@forAll", "@forSome"]) => "a variable",
        () if starts(&["@keywords"]) => "a declaration of keywords",
        () => return None,
    };
    Some(notation_3(offset, construct))
}

pub(super) fn notation_3(offset: usize, construct: &str) -> Fault {
    let cause = format!("this is {construct} of Notation3 (N3), of which only Turtle is supported");
    Fault::new(offset, cause)
}

pub(super) struct Parser<'a, 'g> {
    pub scanner: Scanner<'a>,
    pub graph: &'g mut Graph<'a>,
    pub names: Directives<'a>,
    has_quads: bool,
    pub has_graph_blocks: bool,
    /// For each annotation block without a reifier, the first of the four triples that give its
    /// node a subject, a predicate, an object and a type.
    pub blocks: Vec<usize>,
    depth: usize,
    /// Where the last subject, object or semicolon ended.
    last_end: usize,
}

impl<'a> Parser<'a, '_> {
    fn document(&mut self) -> Result<(), Fault> {
        while self.scanner.skip_space().is_some() {
            if !self.names.directive(&mut self.scanner, self.graph)? && !self.marked_graph()? {
                self.statement(false)?;
            }
        }
        Ok(())
    }

    /// Reads a statement, or outside a graph perhaps a graph that starts with its name.
    pub(super) fn statement(&mut self, is_in_graph: bool) -> Result<(), Fault> {
        let (start, first) = (self.scanner.at, self.graph.next_triple());
        let (mut entries, is_recorded) = (Vec::new(), self.graph.layout.is_some());
        let mut subject = if self.scanner.rest().starts_with('[') {
            self.nested("[", |it| it.bracketed(is_recorded.then_some(&mut entries)))?
        } else {
            self.resource("a subject: an IRI, a prefixed name or a blank node")?
        };
        let is_simple = first == self.graph.next_triple();
        self.last_end = self.scanner.at;
        match self.scanner.skip_space() {
            Some(b'{') if is_simple && !is_in_graph => {
                return self.named_graph(start..self.last_end);
            }
            Some(b'.' | b'}') if !is_simple || self.graph.is_unlabelled(subject) => {}
            Some(b'.') => {
                let message = "this statement has only a subject, and says nothing";
                self.scanner.remarks.warn(start, message);
            }
            _ => {
                // The entries of a description are one list, inside the brackets or after them.
                entries.clear();
                self.properties(subject, is_recorded.then_some(&mut entries))?;
            }
        }
        let range = start..self.statement_end(is_in_graph)?;
        self.graph.end_chunk(range.clone());
        if !is_simple && !self.graph.is_unlabelled(subject) {
            // A named reifier has triples outside the entries. The description gets a blank
            // subject, so that a patch writes it again as a whole.
            subject = self.graph.blank();
        }
        let triples = first..self.graph.next_triple();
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

    fn statement_end(&mut self, is_in_graph: bool) -> Result<usize, Fault> {
        match self.scanner.skip_space() {
            Some(b'}') if is_in_graph => Ok(self.last_end),
            // Without a line end either, the last word may have been cut short.
            None if !is_in_graph
                && self.scanner.text.ends_with('\n')
                && !self.scanner.text[..self.last_end].ends_with(';') =>
            {
                let message = "the last statement lacks its `.`; the file may be truncated";
                self.scanner.remarks.warn(self.last_end, message);
                Ok(self.last_end)
            }
            _ => (self.scanner.expect(b'.', "`.`, `;` or `,`")).map(|()| self.scanner.at),
        }
    }

    pub(super) fn properties(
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
                let end = self.after_object(Triple {
                    subject,
                    predicate,
                    object,
                })?;
                self.graph.add(subject, predicate, object);
                if let Some(entries) = &mut entries {
                    self.scanner.skip_space();
                    let form = Form::Object {
                        predicate: predicate_start.take(),
                        punctuation: self.scanner.at,
                    };
                    entries.push(Entry {
                        form,
                        range: start..end,
                        triples: first..self.graph.next_triple(),
                    });
                }
                if !self.scanner.eat(b',') {
                    break;
                }
            }
            if self.scanner.skip_space() != Some(b';') {
                return Ok(());
            }
            while self.scanner.eat(b';') {
                self.last_end = self.scanner.at;
            }
            if matches!(self.scanner.skip_space(), Some(b'.' | b']' | b'}' | b'|')) {
                return Ok(());
            }
        }
    }

    /// Reads a triple's annotations or the name of its graph, and gives the end of its object with
    /// the annotations.
    fn after_object(&mut self, triple: Triple) -> Result<usize, Fault> {
        let end = self.scanner.at;
        self.last_end = end;
        match self.scanner.skip_space() {
            Some(b'~' | b'{') => {
                self.scanner.at = end;
                self.annotations(triple)?;
                self.last_end = self.scanner.at;
                return Ok(self.last_end);
            }
            Some(b'<' | b'_') if self.has_quads && self.depth == 0 => {
                let start = self.scanner.at;
                self.node("the name of a graph")?;
                self.last_end = self.scanner.at;
                let name = &self.scanner.text[start..self.last_end];
                self.scanner.remarks.named_graph(start, name);
            }
            _ => {}
        }
        Ok(end)
    }

    pub(super) fn predicate(&mut self) -> Result<TermId, Fault> {
        let keyword = match self.scanner.rest().as_bytes() {
            [b'a', next, ..] if !is_name_byte(*next) => TYPE,
            [b'=', next, ..] if *next != b'>' => SAME_AS,
            _ => return self.named("a property"),
        };
        self.scanner.at += 1;
        Ok(keyword)
    }

    pub(super) fn object(&mut self) -> Result<TermId, Fault> {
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

    pub(super) fn resource(&mut self, wanted: &str) -> Result<TermId, Fault> {
        match self.scanner.rest().as_bytes() {
            [b'[', ..] => self.nested("[", |it| it.bracketed(None)),
            [b'(', ..] => self.nested("(", Self::list),
            [b'<', b'<', b'(', ..] => self.nested("<<(", Self::triple_term),
            [b'<', b'<', ..] => self.nested("<<", Self::reified_triple),
            [b'{', ..] => Err(notation_3(self.scanner.at, "a formula")),
            _ => self.node(wanted),
        }
    }

    /// An IRI or a labelled blank node.
    pub(super) fn node(&mut self, wanted: &str) -> Result<TermId, Fault> {
        if !self.scanner.rest().starts_with("_:") {
            return self.named(wanted);
        }
        self.scanner.at += 2;
        let label = self.scanner.word();
        Ok(self.graph.labelled(label))
    }

    fn named(&mut self, wanted: &str) -> Result<TermId, Fault> {
        self.names.read(&mut self.scanner, self.graph, wanted)
    }

    /// Passes `opening`, and reads what it opens.
    pub(super) fn nested<T>(
        &mut self,
        opening: &str,
        read: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(too_nested(self.scanner.at));
        }
        self.scanner.at += opening.len();
        let inside = read(self)?;
        self.depth -= 1;
        Ok(inside)
    }

    fn bracketed(&mut self, entries: Option<&mut Vec<Entry>>) -> Result<TermId, Fault> {
        let node = self.graph.blank();
        if self.scanner.eat(b']') {
            return Ok(node);
        }
        self.properties(node, entries)?;
        let before = self.scanner.at;
        if self.scanner.eat(b']') {
            return Ok(node);
        }
        // The OWL API allows a dot before the bracket.
        if self.scanner.eat(b'.') && self.scanner.eat(b']') {
            return Ok(node);
        }
        Err(Fault::expected(
            self.scanner.text,
            before,
            "`]`, `;` or `,`",
        ))
    }

    fn list(&mut self) -> Result<TermId, Fault> {
        let mut items = Vec::new();
        while !self.scanner.eat(b')') {
            items.push(self.object()?);
        }
        Ok(self.graph.add_list(&items))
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
