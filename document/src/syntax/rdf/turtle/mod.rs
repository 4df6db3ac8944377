//! Turtle, N-Triples, TriG and N-Quads: one reader, and changes in place.

mod graphs;
mod manner;
mod names;
mod objects;
mod parse;
mod quoting;
mod scanner;
mod write;

pub(super) use graphs::{trig, with_all_dots};
pub(super) use parse::parse;
pub(super) use write::{n_triples, prefix_declaration, turtle};

use super::graph::Graph;
use super::layout::{Entry, Form, Layout, Mention};
use super::patch::{Editor, Fate, Revision};
use super::statement::{Property, Statement, Term};
use super::triples::Labels;
use crate::model::{Iri, Prefixes, anonymous_in};
use crate::syntax::{Change, ParsedText, Syntax};
use crate::text::splice::{Splice, after_trailing_comment, indentation, line_start};
use graphs::GraphNames;
use manner::Manner;
use objects::Listed;
use write::Writer;

pub(super) struct TurtleEditor<'a> {
    text: &'a str,
    line_end: &'a str,
    location: Option<&'a str>,
    prefixes: &'a Prefixes,
    has_headings: bool,
    manner: Manner<'a>,
    graph: Option<&'a Graph<'a>>,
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
            manner: Manner::default(),
            graph: None,
            graph_names: GraphNames::default(),
        }
    }

    /// Makes new statements look like those of `graph`. A new line of N-Quads names the graph
    /// that has its subject there.
    pub(super) fn among(
        mut self,
        source: &'a ParsedText,
        graph: &'a Graph<'a>,
        layout: &Layout,
    ) -> Self {
        match self.labels {
            Some(_) => self.graph_names = GraphNames::new(self.text, graph),
            None => self.manner = Manner::of(source, graph, layout),
        }
        self.graph = Some(graph);
        self
    }

    /// What `write` adds to a line that starts with `margin`.
    fn written(&self, margin: &str, write: impl FnOnce(&mut Writer<'_>)) -> String {
        let mut writer = Writer::new(self.prefixes, self.location, self.labels.is_none());
        (writer.text, writer.line_end) = (margin.to_owned(), self.line_end);
        writer.manner = self.manner;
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
            None => write::blanked(self.line_before(first)),
        }
    }

    /// Whether a new property can join the list of objects that `group` is.
    fn can_join(&self, property: &Property, group: &[Entry], fates: &[Fate]) -> bool {
        let predicate = |graph: &'a Graph| graph.iri(graph.triple(group[0].own_triple()).predicate);
        self.graph.and_then(predicate) == Some(&property.0)
            && fates.iter().any(|it| *it != Fate::Erased)
            && self.can_relist(group)
    }

    /// Changes the objects of one predicate. Each of `joining` comes with the number of old ones
    /// before it. Returns where the punctuation after them stands, unless none is left.
    fn revise_objects(
        &self,
        (group, fates): (&[Entry], &[Fate]),
        joining: &[(usize, &Property)],
        splices: &mut Vec<Splice>,
    ) -> Option<usize> {
        let Some(last) = fates.iter().rposition(|it| *it != Fate::Erased) else {
            splices.extend(group.iter().map(|entry| {
                let (predicate, punctuation) = marks(entry);
                let start = predicate.unwrap_or(entry.range.start);
                Splice::remove_lines(self.text, start..punctuation + 1)
            }));
            return None;
        };
        if !joining.is_empty() || fates.contains(&Fate::Erased) && self.can_relist(group) {
            let old = group.iter().zip(fates).enumerate();
            let old = old.filter_map(|(position, (entry, fate))| match fate {
                Fate::Kept => Some((position, Listed::Old(entry))),
                Fate::Replaced((_, object)) => Some((position, Listed::New(object))),
                Fate::Erased => None,
            });
            let new = joining.iter().map(|(at, it)| (*at, Listed::New(&it.1)));
            let mut objects: Vec<_> = new.chain(old).collect();
            objects.sort_by_key(|(position, _)| *position);
            let objects: Vec<_> = objects.into_iter().map(|(_, it)| it).collect();
            splices.push(self.relist(group, &objects));
            return Some(marks(&group[group.len() - 1]).1);
        }
        for (entry, fate) in group.iter().zip(fates) {
            let range = entry.range.clone();
            splices.extend(match fate {
                Fate::Kept => None,
                Fate::Erased => Some(Splice::remove_lines(
                    self.text,
                    range.start..marks(entry).1 + 1,
                )),
                Fate::Replaced((_, object)) => {
                    let line = self.line_before(range.start);
                    Some(Splice::replace(
                        range,
                        self.written(line, |it| it.object(object)),
                    ))
                }
            });
        }
        Some(marks(&group[last]).1)
    }

    /// Puts new predicates after the mark at `punctuation`, and has `ending` follow the last.
    fn continue_after(
        &self,
        revision: &Revision<'_>,
        (punctuation, ending): (usize, &str),
        properties: &[Property],
        splices: &mut Vec<Splice>,
    ) {
        let mark = if properties.is_empty() { ending } else { ";" };
        splices.push(Splice::replace(punctuation..punctuation + 1, mark));
        let is_spaced = self.text[..punctuation].ends_with(char::is_whitespace);
        let is_one_list = |a: &Property, b: &Property| self.manner.lists_objects && a.0 == b.0;
        let mut groups = properties.chunk_by(is_one_list).peekable();
        while let Some(group) = groups.next() {
            let margin = self.predicate_margin(revision);
            let mark = if groups.peek().is_some() { ";" } else { ending };
            let line = self.written(&margin, |it| {
                it.properties(group, &margin);
                match is_spaced {
                    true => it.end_objects(group, &margin, mark),
                    false => it.text.push_str(mark),
                }
            });
            splices.push(Splice::insert(
                after_trailing_comment(self.text, punctuation + 1),
                [self.line_end, &margin, &line].concat(),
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
        let (fates, mut groups) = (&revision.fates, Vec::<std::ops::Range<usize>>::new());
        for group in entries.chunk_by(|_, next| marks(next).0.is_none()) {
            let start = groups.last().map_or(0, |it| it.end);
            groups.push(start..start + group.len());
        }
        // An addition joins the list that it follows or the next one, or else stands between them.
        let mut joining = vec![Vec::new(); groups.len()];
        let mut following = vec![Vec::new(); groups.len()];
        for (after, property) in &revision.additions {
            let own = groups.partition_point(|it| it.end <= *after);
            let remains = |number: &usize| {
                fates[groups[*number].clone()]
                    .iter()
                    .any(|it| *it != Fate::Erased)
            };
            let next = (own + 1..groups.len()).find(remains);
            let joined = [own].into_iter().chain(next).find(|number| {
                let group = groups[*number].clone();
                self.can_join(property, &entries[group.clone()], &fates[group])
            });
            match joined {
                Some(number) => {
                    let before = (after + 1).saturating_sub(groups[number].start);
                    joining[number].push((before, property));
                }
                None => following[own].push(property.clone()),
            }
        }
        for ((group, joining), following) in groups.into_iter().zip(joining).zip(following) {
            let is_last = last_remaining.is_some_and(|last| group.contains(&last));
            let ending = if is_last { terminator } else { ";" };
            let old = (&entries[group.clone()], &fates[group]);
            if let Some(punctuation) = self.revise_objects(old, &joining, splices) {
                self.continue_after(revision, (punctuation, ending), &following, splices);
            }
        }
    }

    fn heading(&self, iri: &Iri) -> String {
        write::heading(iri)
    }

    fn in_stanza(&mut self, statement: &Statement, is_first: bool) -> String {
        let text = match &statement.subject {
            None if !is_first => self.written("", |it| it.node_in_stanza(&statement.properties)),
            _ => self.statement(statement, ""),
        };
        self.line_end.repeat(if is_first { 1 } else { 2 }) + &text
    }

    fn statement(&mut self, statement: &Statement, indentation: &str) -> String {
        let Some(labels) = &mut self.labels else {
            return self.written(indentation, |it| it.statement(statement));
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
