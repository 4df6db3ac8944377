//! Writes Turtle, with values lined up under each other as Protégé has them, and N-Triples.

use super::manner::Manner;
use crate::model::{Iri, Literal, Prefixes};
use crate::syntax::Content;
use crate::syntax::iri::{blank_label, shorten, within};
use crate::syntax::order::one_line;
use crate::syntax::rdf::cut::cut;
use crate::syntax::rdf::document::{self, Printer};
use crate::syntax::rdf::statement::{Object, Property, Statement, Term};
use crate::syntax::rdf::terms::{BOOLEAN, CLASS, INTEGER, INTERSECTION_OF, TYPE, iri_of};
use crate::syntax::rdf::triples::{Labels, flatten, for_each_triple};
use crate::text::splice::{indentation, line_start};

/// Beyond this column, nested values stop moving to the right.
const WIDEST_MARGIN: usize = 160;

/// Turtle text in the making.
pub(super) struct Writer<'a> {
    pub text: String,
    pub prefixes: &'a Prefixes,
    /// See [`ParsedText::relied_on_location`](crate::syntax::ParsedText::relied_on_location).
    pub location: Option<&'a str>,
    pub line_end: &'a str,
    /// Whether to use Turtle's shorthands, which N-Triples lacks.
    pub is_terse: bool,
    pub manner: Manner<'a>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(prefixes: &'a Prefixes, location: Option<&'a str>, is_terse: bool) -> Self {
        Writer {
            text: String::new(),
            prefixes,
            location,
            line_end: "\n",
            is_terse,
            manner: Manner::default(),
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
            }) if self.is_terse
                && is_bare(literal, datatype_iri)
                && !(self.manner.types_booleans && datatype_iri == iri_of(BOOLEAN)) =>
            {
                self.text.push_str(literal)
            }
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
        blanked(&self.text[line_start(&self.text, self.text.len())..])
    }

    /// The indentation of the current line, and one more step.
    fn margins(&self) -> (String, String) {
        let outer = indentation(&self.text, self.text.len());
        let outer = &outer[..outer.len().min(WIDEST_MARGIN)];
        (outer.to_owned(), [outer, self.manner.step()].concat())
    }

    fn new_line(&mut self, margin: &str) {
        self.text.extend([self.line_end, margin]);
    }

    pub(super) fn object(&mut self, object: &Object) {
        match object {
            Object::Term(term) => self.term(term),
            Object::Node(properties) => self.node(properties),
            Object::List(items) => self.bracketed(["(", ")"], |it, margin| {
                for (index, item) in items.iter().enumerate() {
                    if index > 0 {
                        it.new_line(margin);
                    }
                    it.object(item);
                }
            }),
        }
    }

    fn node(&mut self, properties: &[Property]) {
        if properties.is_empty() {
            return self.text.push_str("[]");
        }
        self.bracketed(["[", "]"], |it, margin| {
            it.properties(properties, margin);
            if it.manner.nests_by_steps && it.manner.before_dot.is_some() {
                it.end_objects(properties, margin, ";");
            }
        });
    }

    /// `inside` is given the margin of its lines.
    fn bracketed(&mut self, [opening, closing]: [&str; 2], inside: impl FnOnce(&mut Self, &str)) {
        let (outer, inner);
        if self.manner.nests_by_steps {
            (outer, inner) = self.margins();
            self.text.push_str(opening);
            self.new_line(&inner);
        } else {
            outer = self.margin();
            self.text.extend([opening, " "]);
            inner = self.margin();
        }
        inside(self, &inner);
        self.text.extend([self.line_end, &outer, closing]);
    }

    fn predicate(&mut self, predicate: &Iri) {
        let is_short = self.manner.abbreviates_type || shorten(self.prefixes, predicate).is_none();
        if self.is_terse && predicate == iri_of(TYPE) && is_short {
            self.text.push('a');
        } else {
            self.iri(predicate);
        }
    }

    /// Each predicate but the first starts a line at `margin`.
    pub(super) fn properties(&mut self, properties: &[Property], margin: &str) {
        let mut groups: Vec<_> = properties.chunk_by(|a, b| a.0 == b.0).collect();
        // The OWL API gives the type of an intersection after its members.
        if let [[(_, class)], [(second, _)], ..] = &groups[..]
            && self.manner.is_owl_api
            && *class == CLASS.into()
            && second == iri_of(INTERSECTION_OF)
        {
            groups.swap(0, 1);
        }
        for (index, group) in groups.iter().enumerate() {
            if index > 0 {
                self.end_objects(groups[index - 1], margin, ";");
                self.new_line(margin);
            }
            self.predicate(&group[0].0);
            let objects_margin = if self.manner.stacks_objects && group.len() > 1 {
                let margin = [margin, self.manner.step()].concat();
                self.new_line(&margin);
                margin
            } else {
                self.text.push(' ');
                self.margin()
            };
            for (index, (_, object)) in group.iter().enumerate() {
                if index > 0 {
                    self.text.extend([" ,", self.line_end, &objects_margin]);
                }
                self.object(object);
            }
        }
    }

    /// Writes the punctuation after the last of `properties`.
    pub(super) fn end_objects(&mut self, properties: &[Property], margin: &str, mark: &str) {
        match properties {
            [.., (first, _), (second, _)] if self.manner.stacks_objects && first == second => {
                (self.text).extend([self.line_end, margin, self.manner.step(), mark]);
            }
            _ => self.text.extend([" ", mark]),
        }
    }

    /// A node that follows an entity's statement, which the OWL API indents by one more blank.
    pub(super) fn node_in_stanza(&mut self, properties: &[Property]) {
        self.text.push_str("[ ");
        self.properties(properties, "   ");
        self.text.extend([self.line_end, " ] ."]);
    }

    pub(super) fn statement(&mut self, statement: &Statement) {
        let Some(subject) = &statement.subject else {
            self.node(&statement.properties);
            return self.text.push_str(" .");
        };
        let stepped = self.margin() + self.manner.step();
        self.term(subject);
        match self.manner.indentation {
            Some(it) if it.is_subject_alone => self.new_line(&stepped),
            _ => self.text.push(' '),
        }
        let margin = (self.manner.indentation).map_or_else(|| self.margin(), |_| stepped);
        self.properties(&statement.properties, &margin);
        match self.manner.before_dot {
            Some(space) => {
                self.end_objects(&statement.properties, &margin, ";");
                self.text.extend([space, "."]);
            }
            None => self.end_objects(&statement.properties, &margin, "."),
        }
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
        self.text.push(' ');
        self.term(object);
        self.text.extend([" .", self.line_end]);
    }
}

/// The white space that is as wide as `line`.
pub(super) fn blanked(line: &str) -> String {
    let blank = |character| if character == '\t' { '\t' } else { ' ' };
    line.chars().take(WIDEST_MARGIN).map(blank).collect()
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
