//! Writes Turtle, with values lined up under each other as Protégé has them, and N-Triples.

use crate::model::{Iri, Literal, Prefixes};
use crate::syntax::Content;
use crate::syntax::iri::{blank_label, shorten, within};
use crate::syntax::order::one_line;
use crate::syntax::rdf::cut::cut;
use crate::syntax::rdf::document::{self, Printer};
use crate::syntax::rdf::statement::{Object, Property, Statement, Term};
use crate::syntax::rdf::terms::{BOOLEAN, INTEGER, TYPE, iri_of};
use crate::syntax::rdf::triples::{Labels, flatten, for_each_triple};

/// Beyond this column, nested values stop moving to the right.
const WIDEST_MARGIN: usize = 160;

/// The indentation of a file that indents its predicates by a fixed step.
#[derive(Clone, Copy)]
pub(super) struct Indentation<'a> {
    indent: &'a str,
    /// Whether even the first predicate starts a line.
    is_subject_alone: bool,
}

impl<'a> Indentation<'a> {
    /// That of the statements at the end of `text`, unless they line their predicates up.
    pub(super) fn of(text: &'a str) -> Option<Self> {
        const SAMPLED_LINES: usize = 400;
        let lines: Vec<_> = text.lines().rev().take(SAMPLED_LINES).collect();
        let mut starts = lines.windows(2).filter_map(|pair| {
            let (second, first) = (pair[0], pair[1].trim_end());
            let indent = &second[..second.len() - second.trim_start().len()];
            let is_subject_alone = !first.contains([' ', '\t']);
            let is_start = first.starts_with(|it: char| it.is_alphabetic() || "<:".contains(it))
                && (is_subject_alone || first.ends_with(';'));
            let is_lined_up = first.find(' ').is_some_and(|it| it + 1 == indent.len());
            (is_start && !indent.is_empty()).then_some((!is_lined_up).then_some(Self {
                indent,
                is_subject_alone,
            }))
        });
        starts.next().flatten()
    }
}

/// Turtle text in the making.
pub(super) struct Writer<'a> {
    pub text: String,
    pub prefixes: &'a Prefixes,
    /// See [`ParsedText::relied_on_location`](crate::syntax::ParsedText::relied_on_location).
    pub location: Option<&'a str>,
    pub line_end: &'a str,
    /// Whether to use Turtle's shorthands, which N-Triples lacks.
    pub is_terse: bool,
}

impl<'a> Writer<'a> {
    pub(super) fn new(prefixes: &'a Prefixes, location: Option<&'a str>, is_terse: bool) -> Self {
        Writer {
            text: String::new(),
            prefixes,
            location,
            line_end: "\n",
            is_terse,
        }
    }

    pub(super) fn iri(&mut self, iri: &str) {
        if let Some((prefix, local)) = shorten(self.prefixes, iri) {
            return self.text.extend([prefix, ":", local]);
        }
        self.text.push('<');
        for character in within(self.location, iri).chars() {
            match character {
                '\0'..=' ' | '<' | '>' | '"' | '{' | '}' | '|' | '^' | '`' | '\\' => {
                    self.text += &format!("\\u{:04X}", character as u32)
                }
                _ => self.text.push(character),
            }
        }
        self.text.push('>');
    }

    pub(super) fn term(&mut self, term: &Term) {
        match term {
            Term::IRI(iri) => self.iri(iri),
            Term::AnonymousIndividual(name) => self.text.extend(["_:", &blank_label(name)]),
            Term::Literal(Literal::Datatype {
                literal,
                datatype_iri,
            }) if self.is_terse && is_bare(literal, datatype_iri) => self.text.push_str(literal),
            Term::Literal(literal) => self.literal(literal),
        }
    }

    fn literal(&mut self, literal: &Literal) {
        // A tool that changes a file's line ends must not change its literals.
        let is_long = self.is_terse && self.line_end == "\n" && literal.literal().contains('\n');
        let quotes = if is_long { "\"\"\"" } else { "\"" };
        self.text.push_str(quotes);
        for character in literal.literal().chars() {
            match character {
                '"' | '\\' => self.text.extend(['\\', character]),
                '\n' if !is_long => self.text.push_str("\\n"),
                '\r' => self.text.push_str("\\r"),
                '\0'..' ' if !matches!(character, '\n' | '\t') => {
                    self.text += &format!("\\u{:04X}", character as u32)
                }
                _ => self.text.push(character),
            }
        }
        self.text.push_str(quotes);
        match literal {
            Literal::Simple { .. } => {}
            Literal::Language { lang, .. } => self.text.extend(["@", lang]),
            Literal::Datatype { datatype_iri, .. } => {
                self.text.push_str("^^");
                self.iri(datatype_iri);
            }
        }
    }

    /// The white space that reaches the current column.
    fn margin(&self) -> String {
        let line = &self.text[crate::text::splice::line_start(&self.text, self.text.len())..];
        line.chars()
            .take(WIDEST_MARGIN)
            .map(|character| if character == '\t' { '\t' } else { ' ' })
            .collect()
    }

    pub(super) fn object(&mut self, object: &Object) {
        match object {
            Object::Term(term) => self.term(term),
            Object::Node(properties) if properties.is_empty() => self.text.push_str("[]"),
            Object::Node(properties) => self.bracketed(["[ ", "]"], |it| it.properties(properties)),
            Object::List(items) => self.bracketed(["( ", ")"], |it| {
                let margin = it.margin();
                for (index, item) in items.iter().enumerate() {
                    if index > 0 {
                        it.text.extend([it.line_end, &margin]);
                    }
                    it.object(item);
                }
            }),
        }
    }

    fn bracketed(&mut self, [opening, closing]: [&str; 2], inside: impl FnOnce(&mut Self)) {
        let margin = self.margin();
        self.text.push_str(opening);
        inside(self);
        self.text.extend([self.line_end, &margin, closing]);
    }

    pub(super) fn predicate(&mut self, predicate: &Iri) {
        if self.is_terse && predicate == iri_of(TYPE) && shorten(self.prefixes, predicate).is_none()
        {
            self.text.push('a');
        } else {
            self.iri(predicate);
        }
        self.text.push(' ');
    }

    fn properties(&mut self, properties: &[Property]) {
        let margin = self.margin();
        for (index, group) in properties
            .chunk_by(|first, second| first.0 == second.0)
            .enumerate()
        {
            if index > 0 {
                self.text.extend([" ;", self.line_end, &margin]);
            }
            self.predicate(&group[0].0);
            let margin = self.margin();
            for (index, (_, object)) in group.iter().enumerate() {
                if index > 0 {
                    self.text.extend([" ,", self.line_end, &margin]);
                }
                self.object(object);
            }
        }
    }

    pub(super) fn statement_in(&mut self, statement: &Statement, layout: Option<Indentation>) {
        let Some((subject, layout)) = statement.subject.as_ref().zip(layout) else {
            return self.statement(statement);
        };
        let margin = self.margin() + layout.indent;
        self.term(subject);
        for (index, group) in statement.properties.chunk_by(|a, b| a.0 == b.0).enumerate() {
            match index {
                0 if !layout.is_subject_alone => self.text.push(' '),
                0 => self.text.extend([self.line_end, &margin]),
                _ => self.text.extend([" ;", self.line_end, &margin]),
            }
            self.properties(group);
        }
        self.text.push_str(" .");
    }

    pub(super) fn statement(&mut self, statement: &Statement) {
        match &statement.subject {
            Some(subject) => {
                self.term(subject);
                self.text.push(' ');
                self.properties(&statement.properties);
            }
            None => self.bracketed(["[ ", "]"], |it| it.properties(&statement.properties)),
        }
        self.text.push_str(" .");
    }

    /// A statement as N-Triples, each line followed by a line end.
    pub(super) fn triples(&mut self, statement: &Statement, labels: &mut Labels) {
        flatten(statement, labels, &mut |subject, predicate, object| {
            self.triple(subject, predicate, object)
        });
    }

    fn triple(&mut self, subject: &Term, predicate: &Iri, object: &Term) {
        self.term(subject);
        self.text.push(' ');
        self.predicate(predicate);
        self.term(object);
        self.text.extend([" .", self.line_end]);
    }
}

fn is_bare(text: &str, datatype: &Iri) -> bool {
    datatype == iri_of(BOOLEAN) && matches!(text, "true" | "false")
        || datatype == iri_of(INTEGER)
            && text
                .parse::<i64>()
                .is_ok_and(|number| number.to_string() == text)
}

pub(super) fn heading(iri: &Iri) -> String {
    format!("###  {}", one_line(iri))
}

impl Printer for Writer<'_> {
    fn section(&mut self, title: &str) {
        let ruler = "#".repeat(65);
        self.text += &format!("\n{ruler}\n#    {title}\n{ruler}\n");
    }

    fn heading(&mut self, iri: &Iri) {
        self.text.extend(["\n", &heading(iri)]);
    }

    fn statement(&mut self, statement: &Statement) {
        for piece in cut(statement, |_| false).iter() {
            self.text.push('\n');
            Writer::statement(self, piece);
            self.text.push_str("\n\n");
        }
    }
}

pub(in crate::syntax::rdf) fn prefix_declaration(name: &str, namespace: &str) -> String {
    let none = Prefixes::new();
    let mut writer = Writer::new(&none, None, true);
    writer.iri(namespace);
    format!("@prefix {name}: {} .", writer.text)
}

pub(in crate::syntax::rdf) fn turtle(content: &Content<'_>) -> String {
    let mut writer = Writer::new(content.prefixes, None, true);
    for (name, namespace) in content.declarable_prefixes() {
        writer
            .text
            .extend([&prefix_declaration(name, namespace), "\n"]);
    }
    document::print(content, &mut writer);
    writer.text.pop();
    writer.text
}

pub(in crate::syntax::rdf) fn n_triples(content: &Content<'_>) -> String {
    let none = Prefixes::new();
    let mut writer = Writer::new(&none, None, false);
    for_each_triple(content, |subject, predicate, object| {
        writer.triple(subject, predicate, object)
    });
    writer.text
}
