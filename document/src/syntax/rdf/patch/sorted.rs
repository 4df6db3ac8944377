//! Places new triples and statements in a file that the OWL API wrote, where the triples about an
//! entity, and then the nodes that annotate them, are in the order of their axioms.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Editor, respell};
use crate::model::{Axiom, Iri, Subject, subject_of};
use crate::syntax::habits::Habits;
use crate::syntax::order::ontology_id;
use crate::syntax::owl_api::{self, Division, NewStanza, SortKey, Stanza, Stanzas, arranged};
use crate::syntax::rdf::graph::TripleId;
use crate::syntax::rdf::layout::{Description, Entry};
use crate::syntax::rdf::mapping::Mapping;
use crate::syntax::rdf::statement::{Object, Property, Statement, Term};
use crate::syntax::rdf::terms::{
    ANNOTATED_SOURCE, IMP, NIL, ONTOLOGY, SOURCE_INDIVIDUAL, TYPE, VARIABLE, iri_of,
};
use crate::syntax::rdf::translate::translate;
use crate::syntax::{Change, ParsedText};
use crate::text::splice::{Splice, after_trailing_comment};

/// The axiom that each old and new part of the text states.
pub(super) struct Origins<'a> {
    triples: FxHashMap<TripleId, &'a Axiom>,
    properties: FxHashMap<(Term, Property), &'a Axiom>,
    nodes: FxHashMap<Vec<Property>, &'a Axiom>,
}

impl<'a> Origins<'a> {
    pub(super) fn new(mapping: &'a Mapping, change: &Change<'a>, habits: &Habits) -> Self {
        let stated = mapping.axioms.iter().zip(&mapping.trails);
        let stated =
            stated.filter_map(|((_, axiom), trail)| Some((*trail.plain.first()?, &**axiom)));
        let mut origins = Origins {
            triples: stated.collect(),
            properties: FxHashMap::default(),
            nodes: FxHashMap::default(),
        };
        let id = ontology_id(change.current);
        let ontology = id.iri.as_ref().map_or(NIL.into(), Object::from);
        for axiom in &change.added {
            let mut statements = Vec::new();
            translate(&arranged(axiom), &ontology, &mut statements);
            for mut statement in statements {
                respell(&mut statement.properties, habits);
                match statement.subject {
                    Some(subject) => (origins.properties).extend(
                        (statement.properties.into_iter())
                            .map(|it| ((subject.clone(), it), *axiom)),
                    ),
                    None => _ = origins.nodes.insert(statement.properties, axiom),
                }
            }
        }
        origins
    }

    pub(super) fn of_entry(&self, entry: &Entry) -> SortKey {
        let axiom = self.triples.get(&entry.own_triple());
        axiom.map(|it| SortKey::of(it)).unwrap_or_default()
    }

    pub(super) fn of_property(&self, subject: &Term, property: &Property) -> Option<SortKey> {
        let axiom = self.properties.get(&(subject.clone(), property.clone()));
        axiom.map(|it| SortKey::of(it))
    }

    /// A statement about an IRI has the key of its first property.
    fn of_statement(&self, statement: &Statement) -> SortKey {
        let key = match &statement.subject {
            Some(subject) => self.of_property(subject, &statement.properties[0]),
            None => (self.nodes.get(&statement.properties)).map(|it| SortKey::of(it)),
        };
        key.unwrap_or_default()
    }
}

/// The IRI in whose stanza a statement belongs.
fn topic(statement: &Statement) -> Option<&Iri> {
    match &statement.subject {
        Some(Term::IRI(iri)) => Some(iri),
        _ => (statement.value(ANNOTATED_SOURCE)).or(statement.value(SOURCE_INDIVIDUAL)),
    }
}

/// Places the statements that belong under a banner, and takes them out of `statements`. The
/// `emptied` descriptions that go with their whole stanza are taken out too.
pub(super) fn place(
    (source, change): (&ParsedText, &Change<'_>),
    origins: &Origins<'_>,
    (statements, emptied): (&mut Vec<Statement>, &mut Vec<&Description>),
    editor: &mut impl Editor,
) -> Vec<Splice> {
    let (stanzas, blocks) = (Stanzas::of(source), source.blocks());
    let empty: FxHashSet<usize> = emptied.iter().map(|it| it.range.start).collect();
    let is_gone = |stanza: &Stanza<'_>| {
        let mut blocks = blocks[stanza.blocks.clone()].iter();
        blocks.len() > 0 && blocks.all(|it| empty.contains(&it.range().start))
    };
    let gone = stanzas.all().filter(|it| is_gone(it));
    let gone: FxHashSet<usize> = gone.map(|it| it.heading.start).collect();

    let ontology = ontology_id(change.current).iri;
    let described: FxHashSet<&Iri> = (change.axioms())
        .filter(|_| !statements.is_empty())
        .filter_map(|axiom| match subject_of(&axiom.component) {
            Subject::Entity(_, iri) => Some(iri),
            _ => None,
        })
        .collect();
    let is_header = |it: &Statement| {
        it.value(TYPE) == Some(iri_of(ONTOLOGY))
            || topic(it).is_some_and(|it| Some(it) == ontology.as_ref() && !described.contains(it))
    };
    let mut body: Vec<_> = statements.extract_if(.., |it| !is_header(it)).collect();
    body.sort_by_cached_key(|it| (it.subject.is_none(), origins.of_statement(it)));
    let kinds = owl_api::kinds(body.iter().filter_map(topic), change.axioms());

    let (mut splices, mut new) = (Vec::new(), Vec::new());
    let mut new_entities = BTreeMap::<_, Vec<_>>::new();
    for statement in &body {
        let key = origins.of_statement(statement);
        let mut homes = topic(statement)
            .into_iter()
            .flat_map(|it| stanzas.about(it));
        let home = homes.find(|(_, it)| !it.blocks.is_empty() && !gone.contains(&it.heading.start));
        if let Some((_, stanza)) = home {
            let [first, nodes @ ..] = &blocks[stanza.blocks.clone()] else {
                continue;
            };
            let before = nodes.iter().rfind(|block| {
                (source.axioms()[block.axioms()].first()).is_none_or(|it| SortKey::of(it) <= key)
            });
            let at = after_trailing_comment(source.text(), before.unwrap_or(first).range().end);
            splices.push(Splice::insert(at, editor.in_stanza(statement, false)));
            continue;
        }
        let entity = topic(statement).and_then(|iri| Some((*kinds.get(iri)?, iri)));
        if let Some(entity) = entity {
            new_entities.entry(entity).or_default().push(statement);
            continue;
        }
        let class = statement.value(TYPE);
        let division = match topic(statement) {
            _ if [IMP, VARIABLE].iter().any(|it| class == Some(iri_of(*it))) => Division::Rules,
            Some(_) => Division::Annotations,
            None => Division::General,
        };
        let indentation = editor.usual_indentation();
        let text = [indentation, &editor.statement(statement, indentation)].concat();
        new.push(NewStanza {
            division,
            key,
            text,
        });
    }
    for ((kind, iri), statements) in new_entities {
        let mut text = editor.heading(iri);
        for (position, statement) in statements.into_iter().enumerate() {
            text += &editor.in_stanza(statement, position == 0);
        }
        new.push(NewStanza {
            division: Division::Entities(kind),
            key: SortKey::of_iri(iri),
            text,
        });
    }

    let whole = stanzas.splices(&gone, new);
    let mut removed: Vec<_> = whole.iter().map(|it| it.range.clone()).collect();
    removed.retain(|it| !it.is_empty());
    removed.sort_by_key(|it| it.start);
    emptied.retain(|description| {
        let before = removed.partition_point(|it| it.start <= description.range.start);
        (removed[..before].last()).is_none_or(|it| it.end < description.range.end)
    });
    splices.extend(whole);
    splices
}
