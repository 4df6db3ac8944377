//! Finds the place for a new top-level statement.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Editor;
use crate::model::Iri;
use crate::syntax::rdf::graph::{Graph, TermId};
use crate::syntax::rdf::layout::{Description, Layout, ids};
use crate::syntax::rdf::statement::{Statement, Term};
use crate::syntax::rdf::terms::{ANNOTATED_SOURCE, ONTOLOGY, TYPE, iri_of};
use crate::text::splice::{Splice, after_trailing_comment, indentation, is_line_end};

/// What a statement is about, which for an `owl:Axiom` node is its source, and its type.
type Key<'a> = (Option<&'a Iri>, Option<&'a Iri>);

#[derive(Default)]
pub(super) struct Anchors<'a> {
    text: &'a str,
    /// The type of each statement, by where it starts.
    types: FxHashMap<usize, &'a Iri>,
    prologue_end: usize,
    last: Option<&'a Description>,
    last_about: FxHashMap<&'a Iri, &'a Description>,
    /// For each type, the entities that have it, in the order of the text.
    by_type: FxHashMap<&'a Iri, Vec<Option<&'a Iri>>>,
    last_of_type: FxHashMap<&'a Iri, &'a Description>,
    /// The statements that are removed. A new one with the same key takes the place of one.
    vacant: FxHashMap<(Option<Iri>, Option<Iri>), VecDeque<&'a Description>>,
    /// Where the statements about each new entity go.
    newcomers: FxHashMap<Iri, &'a Description>,
}

fn key_of<'a>(graph: &'a Graph<'_>, description: &Description) -> Key<'a> {
    let value = |predicate: TermId| {
        let mut triples = ids(&description.triples).map(|id| graph.triple(id));
        graph.iri(
            triples
                .find(|triple| {
                    (triple.subject, triple.predicate) == (description.subject, predicate)
                })?
                .object,
        )
    };
    (
        graph
            .iri(description.subject)
            .or_else(|| value(ANNOTATED_SOURCE)),
        value(TYPE),
    )
}

impl<'a> Anchors<'a> {
    pub(super) fn new(
        text: &'a str,
        graph: &'a Graph<'_>,
        layout: &'a Layout,
        mut emptied: Vec<&'a Description>,
    ) -> Self {
        let mut anchors = Anchors {
            text,
            prologue_end: layout.prologue_end,
            ..Anchors::default()
        };
        for description in layout
            .descriptions
            .iter()
            .filter(|description| description.is_top_level)
        {
            let (topic, class) = key_of(graph, description);
            anchors.last = Some(description);
            anchors
                .last_about
                .extend(topic.map(|topic| (topic, description)));
            if let Some(class) = class {
                anchors.last_of_type.insert(class, description);
                anchors.types.insert(description.range.start, class);
                anchors
                    .by_type
                    .entry(class)
                    .or_default()
                    .extend(graph.iri(description.subject).map(Some));
            }
        }
        emptied.sort_by_key(|description| description.range.start);
        for description in emptied {
            let (topic, class) = key_of(graph, description);
            anchors
                .vacant
                .entry((topic.cloned(), class.cloned()))
                .or_default()
                .push_back(description);
        }
        anchors
    }

    pub(super) fn place(&mut self, statement: &Statement, editor: &mut impl Editor) -> Splice {
        let topic = match &statement.subject {
            Some(Term::IRI(iri)) => Some(iri),
            _ => statement.value(ANNOTATED_SOURCE),
        };
        let class = statement.value(TYPE);
        if let Some(vacant) = self
            .vacant
            .get_mut(&(topic.cloned(), class.cloned()))
            .and_then(VecDeque::pop_front)
        {
            return Splice::replace(
                vacant.range.clone(),
                editor.statement(statement, indentation(self.text, vacant.range.start)),
            );
        }
        let anchor = self.anchor((topic, class));
        self.newcomers.extend(topic.cloned().zip(anchor));
        let indentation = anchor
            .or(self.last)
            .map_or(editor.usual_indentation(), |anchor| {
                indentation(self.text, anchor.range.start)
            });
        let at = after_trailing_comment(
            self.text,
            anchor.map_or(self.prologue_end, |anchor| anchor.range.end),
        );
        let mut separator = editor.separator(statement, indentation);
        if let Some(model) = anchor {
            let start = model.range.start;
            let has_same_type = class.is_some() && self.types.get(&start).copied() == class;
            editor.imitate(model, has_same_type);
            // The blank lines of some files are indented.
            let space = &self.text[self.text[..start].trim_ascii_end().len()..start];
            let line_ends = |text: &str| text.matches(is_line_end).count();
            if separator.trim().is_empty() && line_ends(space) == line_ends(&separator) {
                separator = space.to_owned();
            }
        }
        let text = separator + &editor.statement(statement, indentation);
        // With nothing before it, the statement needs its separator after it.
        Splice::insert(
            at,
            if at == 0 {
                text.trim_start().to_owned()
                    + &editor.separator(
                        &Statement {
                            subject: None,
                            properties: Vec::new(),
                        },
                        "",
                    )
            } else {
                text
            },
        )
    }

    /// The statement to follow; `None` for the top of the file.
    fn anchor(&self, (topic, class): Key<'_>) -> Option<&'a Description> {
        if let Some(relative) =
            topic.and_then(|topic| self.last_about.get(topic).or(self.newcomers.get(topic)))
        {
            return Some(relative);
        }
        if class == Some(iri_of(ONTOLOGY)) {
            return None;
        }
        let neighbour = || {
            // In a sorted file this keeps the order, so two people's additions seldom collide.
            let entities = self.by_type.get(class?)?;
            let before = entities.partition_point(|entity| *entity <= topic);
            self.last_about
                .get((*entities.get(before.saturating_sub(1))?)?)
        };
        neighbour()
            .or_else(|| self.last_of_type.get(class?))
            .copied()
            .or(self.last)
    }

    pub(super) fn vacancies(&self) -> impl Iterator<Item = &'a Description> {
        self.vacant.values().flatten().copied()
    }
}
