//! Changes the text of an RDF file in place, triple by triple.
//!
//! The text is read again with its [`Layout`]. A triple is removed when no remaining axiom uses it.
//! A new one replaces a removed one with the same subject and property, or else joins its subject's
//! description, or else starts a statement after those of the same subject or type. In a file that the
//! OWL API wrote, each goes where that would put it.

mod anchors;
mod impact;
mod precedence;
mod reannotate;
mod sorted;
mod typings;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::graph::{Graph, TermId};
use super::layout::{Description, Form, Layout};
use super::mapping::Mapping;
use super::statement::{Object, Property, Statement, Term};
use super::terms::{BODY, TYPE, iri_of};
use crate::model::Iri;
use crate::syntax::habits::Habits;
use crate::syntax::{Change, ParsedText, owl_api};
use crate::text::splice::{Splice, is_line_end};
use anchors::Anchors;
use precedence::Precedence;
use sorted::Origins;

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

    /// The comment that opens an entity's stanza in a file that the OWL API wrote.
    fn heading(&self, iri: &Iri) -> String;

    /// A statement in such a stanza, with what parts it from the heading or the statement before.
    fn in_stanza(&mut self, statement: &Statement, is_first: bool) -> String;

    /// Declares what the text lacks to name the predicates of the statements.
    fn declare(&mut self, _statements: &[Statement], _splices: &mut Vec<Splice>) {}

    /// Takes the statement that the next one will follow as its model.
    fn imitate(&mut self, _model: &Description, _has_same_type: bool) {}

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
    let mut impact = impact::assess(graph, layout, mapping, change);
    let (habits, mut splices) = (Habits::of(source, change), Vec::new());
    let order = match owl_api::wrote(source) {
        true => PropertyOrder::OfAxioms(Origins::new(mapping, change, &habits)),
        false => PropertyOrder::OfNeighbours(Precedence::of(graph, layout)),
    };
    for statement in &mut impact.statements {
        respell(&mut statement.properties, &habits);
        order.arrange(statement);
    }
    editor.declare(&impact.statements, &mut splices);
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
            plan.accommodate(subject, &mut statement, &order);
        }
        statements.push(statement);
    }
    statements.retain(|statement| !statement.properties.is_empty());
    for revision in plan.revisions.values() {
        if revision.description.is_top_level
            && revision.fates.iter().all(|fate| *fate == Fate::Erased)
        {
            emptied.push(revision.description);
        } else {
            editor.revise(revision, &mut splices);
        }
    }

    if let PropertyOrder::OfAxioms(origins) = &order {
        let pending = (&mut statements, &mut emptied);
        splices.extend(sorted::place((source, change), origins, pending, editor));
    }
    let mut anchors = Anchors::new(source.text(), graph, layout, emptied);
    for statement in &statements {
        splices.push(anchors.place(statement, editor));
    }
    splices.extend(
        anchors
            .vacancies()
            .map(|description| remove_statement(source.text(), description)),
    );
    splices
}

/// Spells the literals as the file does, but for those of a rule, which may stand for other things.
fn respell(properties: &mut [Property], habits: &Habits) {
    fn within(object: &mut Object, habits: &Habits) {
        match object {
            Object::Term(Term::Literal(literal)) => habits.respell(literal),
            Object::Term(_) => {}
            Object::Node(properties) => respell(properties, habits),
            Object::List(items) => items.iter_mut().for_each(|it| within(it, habits)),
        }
    }
    if properties.iter().all(|it| it.0 != *iri_of(BODY)) {
        (properties.iter_mut()).for_each(|(_, object)| within(object, habits));
    }
}

/// What decides the order of the properties in a statement.
enum PropertyOrder<'a> {
    OfAxioms(Origins<'a>),
    OfNeighbours(Precedence<'a>),
}

impl PropertyOrder<'_> {
    fn arrange(&self, statement: &mut Statement) {
        let Some(subject @ Term::IRI(_)) = &statement.subject else {
            return;
        };
        match self {
            Self::OfAxioms(origins) => (statement.properties).sort_by_cached_key(|property| {
                let key = origins.of_property(subject, property);
                (key.is_none() && property.0 != *iri_of(TYPE), key)
            }),
            Self::OfNeighbours(precedence) => precedence.arrange(&mut statement.properties),
        }
    }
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
    fn accommodate(&mut self, subject: TermId, statement: &mut Statement, order: &PropertyOrder) {
        let (name, properties) = (statement.subject.as_ref(), &mut statement.properties);
        let key = |property: &Property| match order {
            PropertyOrder::OfAxioms(origins) => origins.of_property(name?, property),
            PropertyOrder::OfNeighbours(_) => None,
        };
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
            if key(property).is_some() {
                return true;
            }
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
        let first: Vec<_> = hosts.iter().filter(|it| it.0 == hosts[0].0).collect();
        let entries = &self.layout.descriptions[hosts[0].0].entries;
        for property in properties.drain(..) {
            let later = match order {
                PropertyOrder::OfAxioms(origins) => key(&property)
                    .map(|key| first.partition_point(|it| origins.of_entry(&entries[it.1]) <= key)),
                _ if last_with.contains_key(&Some(property.0.clone())) => None,
                PropertyOrder::OfNeighbours(precedence) => first.iter().position(|entry| {
                    let other = self.predicate(**entry);
                    other.is_some_and(|other| precedence.puts_before(&property.0, other))
                }),
            };
            let (place, index) = *(later.map(|later| first[later.saturating_sub(1)]))
                .or(last_with.get(&Some(property.0.clone())))
                .unwrap_or(end_of_first);
            self.revision(place).additions.push((index, property));
        }
    }
}
