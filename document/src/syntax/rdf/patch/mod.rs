//! Changes the text of an RDF file in place, triple by triple.
//!
//! The text is read again with its [`Layout`]. A triple is removed when no remaining axiom uses it.
//! A new one replaces a removed one with the same subject and property, or else joins its subject's
//! description, or else starts a statement after those of the same subject or type.

mod anchors;
mod impact;
mod reannotate;
mod typings;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::graph::{Graph, TermId};
use super::layout::{Description, Form, Layout};
use super::mapping::Mapping;
use super::statement::{Property, Statement};
use crate::model::Iri;
use crate::syntax::{Change, ParsedText};
use crate::text::splice::{Splice, is_line_end};
use anchors::Anchors;

/// What becomes of an entry.
#[derive(Clone, PartialEq)]
pub(super) enum Fate {
    Kept,
    Erased,
    Replaced(Property),
}

/// The changes to one description. Unless it is nested, at least one entry remains.
pub(super) struct Revision<'a> {
    pub description: &'a Description,
    pub fates: Vec<Fate>,
    /// Each with the remaining entry that it follows.
    pub additions: Vec<(usize, Property)>,
}

/// The part of patching that depends on the syntax. All text has the file's line ends.
pub(super) trait Editor {
    /// Whether a description can be given more properties.
    fn groups_properties(&self) -> bool {
        true
    }

    fn revise(&self, revision: &Revision<'_>, splices: &mut Vec<Splice>);

    /// A top-level statement whose first line is indented already.
    fn statement(&mut self, statement: &Statement, indentation: &str) -> String;

    /// What goes between the statement before and a new one.
    fn separator(&self, statement: &Statement, indentation: &str) -> String;

    /// The indentation of the first statement of a file.
    fn usual_indentation(&self) -> &'static str {
        ""
    }
}

pub(super) fn patch(
    source: &ParsedText,
    graph: &Graph<'_>,
    layout: &Layout,
    mapping: &Mapping,
    change: &Change<'_>,
    editor: &mut impl Editor,
) -> Vec<Splice> {
    let impact = impact::assess(graph, layout, mapping, change);
    let mut plan = Plan {
        graph,
        layout,
        revisions: BTreeMap::new(),
        by_subject: FxHashMap::default(),
    };
    let mut emptied = Vec::new();
    for (place, description) in layout
        .descriptions
        .iter()
        .enumerate()
        .filter(|(place, _)| !impact.is_inside_erased[*place])
    {
        let is_erased = |id: super::graph::TripleId| impact.is_erased[id.index()];
        if impact.is_whole[place] {
            emptied.extend(is_erased(description.triples.start).then_some(description));
            continue;
        }
        plan.by_subject
            .entry(description.subject)
            .or_default()
            .push(place);
        for (index, _) in description
            .entries
            .iter()
            .enumerate()
            .filter(|(_, entry)| is_erased(entry.own_triple()))
        {
            plan.revision(place).fates[index] = Fate::Erased;
        }
    }

    let subject_of = |statement: &Statement| graph.find(statement.subject.as_ref()?);
    let annotations = impact.reannotated.into_iter().map(|(node, properties)| {
        let subject = Some(graph.value(node));
        (
            Some(node),
            Statement {
                subject,
                properties,
            },
        )
    });
    let mut statements = Vec::new();
    for (subject, mut statement) in (impact.statements.into_iter())
        .map(|statement| (subject_of(&statement), statement))
        .chain(annotations)
    {
        if let Some(subject) = subject.filter(|_| editor.groups_properties()) {
            plan.accommodate(subject, &mut statement.properties);
        }
        statements.push(statement);
    }
    let mut splices = Vec::new();
    for revision in plan.revisions.values() {
        if revision.description.is_top_level
            && revision.fates.iter().all(|fate| *fate == Fate::Erased)
        {
            emptied.push(revision.description);
        } else {
            editor.revise(revision, &mut splices);
        }
    }

    let mut anchors = Anchors::new(source.text(), graph, layout, emptied);
    for statement in statements
        .iter()
        .filter(|statement| !statement.properties.is_empty())
    {
        splices.push(anchors.place(statement, editor));
    }
    splices.extend(
        anchors
            .vacancies()
            .map(|description| remove_statement(source.text(), description)),
    );
    splices
}

/// Removes a statement, with the blank lines before it.
fn remove_statement(text: &str, description: &Description) -> Splice {
    let mut splice = Splice::remove_lines(text, description.range.clone());
    if text[splice.range.start..].starts_with(is_line_end) {
        splice.range.start = text[..splice.range.start].trim_ascii_end().len();
    }
    splice
}

struct Plan<'a> {
    graph: &'a Graph<'a>,
    layout: &'a Layout,
    /// By the places of their descriptions in the layout.
    revisions: BTreeMap<usize, Revision<'a>>,
    by_subject: FxHashMap<TermId, Vec<usize>>,
}

impl<'a> Plan<'a> {
    fn revision(&mut self, place: usize) -> &mut Revision<'a> {
        let description = &self.layout.descriptions[place];
        let unchanged = || Revision {
            description,
            fates: vec![Fate::Kept; description.entries.len()],
            additions: Vec::new(),
        };
        self.revisions.entry(place).or_insert_with(unchanged)
    }

    /// The entries about a subject, as places in the layout and in their description.
    fn entries(&self, subject: TermId) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        let places = self.by_subject.get(&subject).into_iter().flatten();
        places.flat_map(|place| {
            (0..self.layout.descriptions[*place].entries.len()).map(|index| (*place, index))
        })
    }

    fn is_erased(&self, (place, index): (usize, usize)) -> bool {
        self.revisions
            .get(&place)
            .is_some_and(|revision| revision.fates[index] == Fate::Erased)
    }

    /// The entry's predicate, if the entry is a line of its own.
    fn predicate(&self, (place, index): (usize, usize)) -> Option<&'a Iri> {
        let entry = &self.layout.descriptions[place].entries[index];
        let predicate = self.graph.triple(entry.own_triple()).predicate;
        (self.graph.iri(predicate))
            .filter(|_| matches!(entry.form, Form::Element | Form::Object { .. }))
    }

    /// Moves as many of the properties as can be into descriptions of their subject.
    fn accommodate(&mut self, subject: TermId, properties: &mut Vec<Property>) {
        let mut vacant = FxHashMap::<Option<Iri>, Vec<_>>::default();
        for entry in self
            .entries(subject)
            .rev()
            .filter(|entry| self.is_erased(*entry))
        {
            vacant
                .entry(self.predicate(entry).cloned())
                .or_default()
                .push(entry);
        }
        properties.retain(|property| {
            let entry = vacant.get_mut(&Some(property.0.clone())).and_then(Vec::pop);
            entry.into_iter().for_each(|(place, index)| {
                self.revision(place).fates[index] = Fate::Replaced(property.clone())
            });
            entry.is_none()
        });
        let is_host = |entry: &(usize, usize)| {
            self.layout.descriptions[entry.0].is_top_level && !self.is_erased(*entry)
        };
        let hosts: Vec<_> = self.entries(subject).filter(is_host).collect();
        let Some(end_of_first) = hosts.iter().rfind(|(place, _)| *place == hosts[0].0) else {
            return;
        };
        let last_with: FxHashMap<_, _> = hosts
            .iter()
            .map(|it| (self.predicate(*it).cloned(), *it))
            .collect();
        for property in properties.drain(..) {
            let (place, index) = *last_with
                .get(&Some(property.0.clone()))
                .unwrap_or(end_of_first);
            self.revision(place).additions.push((index, property));
        }
    }
}
