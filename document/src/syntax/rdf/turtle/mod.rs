//! Turtle, N-Triples, TriG and N-Quads: one reader, and changes in place.

mod graphs;
mod names;
mod parse;
mod quoting;
mod scanner;
mod write;

pub(super) use graphs::{trig, with_all_dots};
pub(super) use parse::parse;
pub(super) use write::{n_triples, prefix_declaration, turtle};

use std::cell::OnceCell;

use super::graph::Graph;
use super::layout::{Entry, Form, Mention};
use super::patch::{Editor, Fate, Revision};
use super::statement::{Statement, Term};
use super::triples::Labels;
use crate::model::{Iri, Prefixes, anonymous_in};
use crate::syntax::{Change, ParsedText, Syntax};
use crate::text::splice::{Splice, after_trailing_comment, indentation, line_start};
use graphs::GraphNames;
use write::{Indentation, Writer};

pub(super) struct TurtleEditor<'a> {
    text: &'a str,
    line_end: &'a str,
    location: Option<&'a str>,
    prefixes: &'a Prefixes,
    has_headings: bool,
    layout: OnceCell<Option<Indentation<'a>>>,
    /// Present for N-Triples and N-Quads.
    labels: Option<Labels>,
    graph_names: GraphNames<'a>,
}

/// Where an entry's predicate starts, unless it follows a comma, and where its punctuation stands.
fn marks(entry: &Entry) -> (Option<usize>, usize) {
    match entry.form {
        Form::Object {
            predicate,
            punctuation,
        } => (predicate, punctuation),
        _ => (None, entry.range.end),
    }
}

impl<'a> TurtleEditor<'a> {
    pub(super) fn new(
        source: &'a ParsedText,
        prefixes: &'a Prefixes,
        change: Option<&Change<'_>>,
    ) -> Self {
        let text = source.text();
        let labels = change
            .filter(|_| matches!(source.syntax, Syntax::NTriples | Syntax::NQuads))
            .map(|change| {
                let names: Vec<_> = change
                    .added
                    .iter()
                    .flat_map(|axiom| anonymous_in(axiom))
                    .collect();
                Labels::new(|prefix| {
                    text.contains(&format!("_:{prefix}"))
                        || names.iter().any(|name| name.starts_with(prefix))
                })
            });
        TurtleEditor {
            text,
            line_end: source.line_end(),
            location: source.relied_on_location(),
            prefixes,
            has_headings: text.contains("\n###  http"),
            labels,
            layout: OnceCell::new(),
            graph_names: GraphNames::default(),
        }
    }

    /// Makes new lines of N-Quads name the graph that has their subject in `graph`.
    pub(super) fn among(mut self, graph: &'a Graph<'_>) -> Self {
        if self.labels.is_some() {
            self.graph_names = GraphNames::new(self.text, graph);
        }
        self
    }

    /// What `write` adds to a line that starts with `margin`.
    fn written(&self, margin: &str, write: impl FnOnce(&mut Writer<'_>)) -> String {
        let mut writer = Writer::new(self.prefixes, self.location, self.labels.is_none());
        (writer.text, writer.line_end) = (margin.to_owned(), self.line_end);
        write(&mut writer);
        writer.text.split_off(margin.len())
    }

    /// The line up to `at`, or as much of it as can matter for lining things up.
    fn line_before(&self, at: usize) -> &str {
        let line = &self.text[line_start(self.text, at)..at];
        &line[..line.floor_char_boundary(200)]
    }

    pub(super) fn respell(&self, mention: &Mention, new: &Iri) -> Splice {
        let is_full = self.text[mention.range.clone()].starts_with('<');
        let none = Prefixes::new();
        let prefixes = if is_full { &none } else { self.prefixes };
        let mut writer = Writer::new(prefixes, self.location, true);
        writer.iri(new);
        Splice::replace(mention.range.clone(), writer.text)
    }

    /// The indentation of a new predicate: like the others, or else under the first.
    fn predicate_margin(&self, revision: &Revision<'_>) -> String {
        let mut starts = revision
            .description
            .entries
            .iter()
            .filter_map(|entry| marks(entry).0);
        let first = starts
            .clone()
            .next()
            .unwrap_or(revision.description.range.start);
        match starts.find(|start| self.line_before(*start).trim().is_empty()) {
            Some(start) => indentation(self.text, start).to_owned(),
            None => self
                .line_before(first)
                .chars()
                .map(|character| if character == '\t' { '\t' } else { ' ' })
                .collect(),
        }
    }

    /// Changes the objects of one predicate, of which `last` is the last to remain. `ending` is
    /// the punctuation that must follow them.
    fn revise_group(
        &self,
        revision: &Revision<'_>,
        group: std::ops::Range<usize>,
        ending: &str,
        splices: &mut Vec<Splice>,
    ) {
        let (entries, fates) = (&revision.description.entries, &revision.fates);
        let Some(last) = group.clone().rfind(|index| fates[*index] != Fate::Erased) else {
            return splices.extend(entries[group].iter().map(|entry| {
                let (predicate, punctuation) = marks(entry);
                Splice::remove_lines(
                    self.text,
                    predicate.unwrap_or(entry.range.start)..punctuation + 1,
                )
            }));
        };
        for (entry, fate) in entries[group.clone()].iter().zip(&fates[group.clone()]) {
            match fate {
                Fate::Kept => {}
                Fate::Erased => splices.push(Splice::remove_lines(
                    self.text,
                    entry.range.start..marks(entry).1 + 1,
                )),
                Fate::Replaced((_, object)) => {
                    splices.push(Splice::replace(
                        entry.range.clone(),
                        self.written(self.line_before(entry.range.start), |it| it.object(object)),
                    ));
                }
            }
        }

        let additions: Vec<_> = revision
            .additions
            .iter()
            .filter(|(after, _)| group.contains(after))
            .collect();
        let punctuation = marks(&entries[last]).1;
        splices.push(Splice::replace(
            punctuation..punctuation + 1,
            if additions.is_empty() { ending } else { ";" },
        ));
        let space = if punctuation > entries[last].range.end {
            " "
        } else {
            ""
        };
        for (count, (_, (predicate, object))) in additions.iter().enumerate() {
            let margin = self.predicate_margin(revision);
            let property = self.written(&margin, |it| {
                it.predicate(predicate);
                it.object(object);
            });
            let ending = if count + 1 == additions.len() {
                ending
            } else {
                ";"
            };
            splices.push(Splice::insert(
                after_trailing_comment(self.text, punctuation + 1),
                [self.line_end, &margin, &property, space, ending].concat(),
            ));
        }
    }
}

impl Editor for TurtleEditor<'_> {
    fn groups_properties(&self) -> bool {
        self.labels.is_none()
    }

    fn revise(&self, revision: &Revision<'_>, splices: &mut Vec<Splice>) {
        let entries = &revision.description.entries;
        // A statement may end in `; .`, and then its last entry is followed by the semicolon.
        let terminator = entries
            .last()
            .map_or(".", |entry| &self.text[marks(entry).1..][..1]);
        let last_remaining = revision
            .fates
            .iter()
            .rposition(|fate| *fate != Fate::Erased);
        let mut start = 0;
        for group in entries.chunk_by(|_, next| marks(next).0.is_none()) {
            let range = start..start + group.len();
            start = range.end;
            let is_last = last_remaining.is_some_and(|last| range.contains(&last));
            self.revise_group(
                revision,
                range,
                if is_last { terminator } else { ";" },
                splices,
            );
        }
    }

    fn statement(&mut self, statement: &Statement, indentation: &str) -> String {
        let Some(labels) = &mut self.labels else {
            let layout = self.layout.get_or_init(|| Indentation::of(self.text));
            return self.written(indentation, |it| it.statement_in(statement, *layout));
        };
        let none = Prefixes::new();
        let mut writer = Writer::new(&none, self.location, false);
        writer.line_end = self.line_end;
        writer.triples(statement, labels);
        self.graph_names
            .name_graph(writer.text.trim_end(), statement)
    }

    fn separator(&self, statement: &Statement, indentation: &str) -> String {
        match &statement.subject {
            _ if self.labels.is_some() => self.line_end.to_owned(),
            Some(Term::IRI(iri)) if self.has_headings => [
                &self.line_end.repeat(3),
                &write::heading(iri),
                self.line_end,
                indentation,
            ]
            .concat(),
            _ => [self.line_end, self.line_end, indentation].concat(),
        }
    }
}
