//! What TriG adds to Turtle, and N-Quads to N-Triples: graphs, which are read as their union.
//!
//! An edit leaves the graphs as they are. In TriG a new statement goes beside related ones, and so
//! into their graph; in N-Quads it is given the name of their graph.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::parse::{Parser, notation_3};
use super::{marks, turtle};
use crate::model::Iri;
use crate::syntax::rdf::graph::Graph;
use crate::syntax::rdf::layout::Layout;
use crate::syntax::rdf::statement::{Statement, Term};
use crate::syntax::rdf::terms::ANNOTATED_SOURCE;
use crate::syntax::{Content, ParsedText};
use crate::text::Fault;
use crate::text::splice::{self, Splice};

impl Parser<'_, '_> {
    /// Reads a graph that starts with `{` or `GRAPH`, if one comes next.
    pub(super) fn marked_graph(&mut self) -> Result<bool, Fault> {
        let start = self.scanner.at;
        match self.scanner.rest().as_bytes() {
            [b'{', ..] => self.default_graph()?,
            [b'G' | b'g', ..] if self.scanner.word().eq_ignore_ascii_case("graph") => {
                self.scanner.skip_space();
                let start = self.scanner.at;
                self.resource("the name of a graph")?;
                self.named_graph(start..self.scanner.at)?;
            }
            _ => {
                self.scanner.at = start;
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn default_graph(&mut self) -> Result<(), Fault> {
        let start = self.scanner.at;
        self.graph_body()?;
        // In N3 the same braces make a formula, which asserts nothing and is followed by a property.
        let after = self.scanner.text[self.scanner.at..].trim_start_matches([' ', '\t']);
        let property = after.split_whitespace().next().unwrap_or_default();
        if property.starts_with("log:") || property.contains("/swap/log#") {
            return Err(notation_3(start, "a formula"));
        }
        Ok(())
    }

    /// Reads the graph whose name stands at `name`.
    pub(super) fn named_graph(&mut self, name: Range<usize>) -> Result<(), Fault> {
        let scanner = &mut self.scanner;
        (scanner.remarks).named_graph(name.start, &scanner.text[name]);
        self.graph_body()
    }

    fn graph_body(&mut self) -> Result<(), Fault> {
        self.has_graph_blocks = true;
        self.scanner.expect(b'{', "`{`")?;
        while !self.scanner.eat(b'}') {
            if self.scanner.rest().is_empty() {
                return Err(self.scanner.expected("`}`"));
            }
            self.statement(true)?;
        }
        Ok(())
    }
}

/// The source with a dot after each statement, if any lacks it, as the last of a graph may. Nothing
/// could be put after such a statement.
pub(in crate::syntax::rdf) fn with_all_dots(
    source: &ParsedText,
    layout: &Layout,
) -> Option<ParsedText> {
    let text = source.text();
    let dots: Vec<_> = (layout.descriptions.iter())
        .filter(|description| !text[description.range.clone()].ends_with('.'))
        .map(|description| Splice::insert(description.range.end, " ."))
        .collect();
    (!dots.is_empty()).then(|| source.with_text(splice::apply(text, dots)))?
}

/// A whole file of TriG: Turtle, in the braces of the default graph.
pub(in crate::syntax::rdf) fn trig(content: &Content<'_>) -> String {
    let text = turtle(content);
    let lines = text.split_inclusive('\n');
    let directives = lines.take_while(|line| line.starts_with("@prefix"));
    let (prologue, body) = text.split_at(directives.map(str::len).sum());
    format!("{prologue}\n{{{}\n}}\n", body.trim_end())
}

/// The name of the graph that has each subject in N-Quads, as written. The default graph's is
/// empty.
#[derive(Default)]
pub(super) struct GraphNames<'a> {
    /// By a subject with one of its properties, and by the subject alone.
    by_topic: FxHashMap<(&'a Iri, Option<&'a Iri>), &'a str>,
    last: &'a str,
}

impl<'a> GraphNames<'a> {
    pub(super) fn new(text: &'a str, graph: &'a Graph<'_>) -> Self {
        let descriptions = graph.layout.iter().flat_map(|it| &it.descriptions);
        let quads = descriptions.flat_map(|it| &it.entries).map(|entry| {
            let name = text[entry.range.end..marks(entry).1].trim();
            let name = if name.starts_with(['<', '_']) {
                name
            } else {
                ""
            };
            (graph.triple(entry.own_triple()), name)
        });
        let mut graph_names = GraphNames::default();
        if quads.clone().all(|(_, name)| name.is_empty()) {
            return graph_names;
        }
        for (triple, name) in quads {
            graph_names.last = name;
            if let Some(subject) = graph.iri(triple.subject) {
                for predicate in [None, graph.iri(triple.predicate)] {
                    graph_names
                        .by_topic
                        .entry((subject, predicate))
                        .or_insert(name);
                }
            }
        }
        graph_names
    }

    /// The `lines` of N-Triples that say `statement`, each with the name of the graph for it.
    pub(super) fn name_graph(&self, lines: &str, statement: &Statement) -> String {
        let topic = match &statement.subject {
            Some(Term::IRI(iri)) => Some(iri),
            _ => statement.value(ANNOTATED_SOURCE),
        };
        let predicate = statement.properties.first().map(|(predicate, _)| predicate);
        let home = [predicate, None]
            .into_iter()
            .find_map(|predicate| self.by_topic.get(&(topic?, predicate)).copied());
        let name = home.unwrap_or(self.last);
        let named = |line: &str| match line.rsplit_once(" .") {
            Some((triple, line_end)) if !name.is_empty() => format!("{triple} {name} .{line_end}"),
            _ => line.to_owned(),
        };
        lines.split_inclusive(['\n', '\r']).map(named).collect()
    }
}
