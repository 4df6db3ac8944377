//! From a graph to axioms: the reverse of the W3C's "Mapping to RDF Graphs", made as forgiving as
//! the OWL API. Every triple ends up either on the trail of some axiom, or unread.

mod axioms;
mod cursor;
mod expressions;
mod kinds;
mod rules;

use std::collections::BTreeSet;
use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use horned_owl::model as owl;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::graph::{Graph, Subjects, TermId, Triple, TripleId};
use super::terms::*;
use crate::model::{Annotation, Axiom, Component, Entity, canonical};
use crate::source::Fault;
use crate::syntax::structure::FACETS;
use crate::syntax::too_deep;
use cursor::{Cursor, Failure, Mapped};
use kinds::{Kinds, Roles};

/// What a graph says.
#[derive(Default)]
pub(super) struct Mapping {
    /// Each axiom with the triple that states it or that types its node.
    pub axioms: Vec<(TripleId, Arc<Axiom>)>,
    /// The triples that each of `axioms` was read from; kept only for a graph with a layout.
    pub trails: Vec<Trail>,
    pub unread: Vec<(TripleId, Option<&'static str>)>,
    pub guesses: Vec<Entity>,
    /// The ontology's node, and the triples that say that it is one.
    pub header: Option<(TermId, Vec<TripleId>)>,
}

/// The triples that one axiom was read from.
#[derive(Default)]
pub(super) struct Trail {
    /// Those of the node that annotates it or stands for it.
    pub node: Vec<TripleId>,
    /// The triple that states it, then those of its expressions.
    pub plain: Vec<TripleId>,
}

pub(super) fn map(graph: &Graph<'_>, imported: &[Entity]) -> Result<Mapping, Fault> {
    let subjects = Subjects::new(graph);
    let kinds = Kinds::new(graph, &subjects, imported);
    let mut mapper = Mapper {
        cursor: Cursor::new(graph, &subjects, &kinds),
        mapping: Mapping::default(),
        is_used: vec![false; graph.triples.len()],
        faults: FxHashMap::default(),
        annotation_nodes: FxHashMap::default(),
        reified: HashTable::new(),
        is_reified_term: vec![false; graph.node_count()],
    };
    let triples = || {
        graph
            .triples
            .iter()
            .enumerate()
            .map(|(index, triple)| (TripleId::new(index), *triple))
    };
    let stands_for_axiom = |triple: &Triple| kinds.is(triple.subject, Roles::AXIOM);

    mapper.header()?;
    for (id, triple) in
        triples().filter(|(_, triple)| (triple.predicate, triple.object) == (TYPE, ANNOTATION))
    {
        mapper.attempt(id, |it| {
            it.note_annotation_node(triple.subject).map(|()| None)
        })?;
    }
    for (id, triple) in
        triples().filter(|(_, triple)| triple.predicate == TYPE && stands_for_axiom(triple))
    {
        mapper.node(id, triple)?;
    }
    let facets: Vec<_> = FACETS
        .iter()
        .filter_map(|facet| graph.find_named(facet.as_ref()))
        .collect();
    let mut facet_triples = Vec::new();
    for (id, triple) in triples().filter(|(_, triple)| !stands_for_axiom(triple)) {
        if facets.contains(&triple.predicate) {
            facet_triples.push((id, triple));
        } else {
            mapper.triple(id, triple)?;
        }
    }
    // A facet that no data range has used is an annotation, like any unknown property.
    facet_triples.retain(|(id, _)| !mapper.is_used[id.index()]);
    facet_triples
        .into_iter()
        .try_for_each(|(id, triple)| mapper.triple(id, triple))?;

    let Mapper {
        cursor,
        mut mapping,
        is_used,
        faults,
        ..
    } = mapper;
    mapping.unread = triples()
        .filter(|(id, _)| !is_used[id.index()])
        .map(|(id, _)| (id, faults.get(&id).copied()))
        .collect();
    mapping.guesses = cursor.guesses.into_iter().collect();
    Ok(mapping)
}

struct Mapper<'a> {
    cursor: Cursor<'a>,
    mapping: Mapping,
    is_used: Vec<bool>,
    faults: FxHashMap<TripleId, &'static str>,
    /// The `owl:Annotation` nodes, by the node whose annotation each annotates.
    annotation_nodes: FxHashMap<TermId, Vec<TermId>>,
    /// The axioms read from `owl:Axiom` nodes, as places in the mapping, by their bare component.
    reified: HashTable<(u64, usize)>,
    /// The sources of those nodes: only a triple about one, or about a blank node, can repeat them.
    is_reified_term: Vec<bool>,
}

/// A component as the triple that an `owl:Axiom` node points at states it.
fn bare(component: &Component) -> std::borrow::Cow<'_, Component> {
    match component {
        Component::OntologyAnnotation(it) => std::borrow::Cow::Owned(
            owl::OntologyAnnotation(Annotation {
                ann: BTreeSet::new(),
                ..it.0.clone()
            })
            .into(),
        ),
        _ => std::borrow::Cow::Borrowed(component),
    }
}

impl Mapper<'_> {
    /// Runs `read` with a trail that starts at `id`. Only a limit is an error of the whole file.
    fn attempt(
        &mut self,
        id: TripleId,
        read: impl FnOnce(&mut Self) -> Mapped<Option<Axiom>>,
    ) -> Result<Option<Axiom>, Fault> {
        self.cursor.trail.clear();
        self.cursor.trail.push(id);
        let graph = self.cursor.graph;
        let offset = || {
            graph
                .chunks
                .get(graph.chunk_of(id))
                .map_or(0, |chunk| chunk.range.start)
        };
        match read(self) {
            Ok(axiom) => Ok(axiom.map(canonical)),
            Err(Failure::Malformed(fault)) => {
                self.faults.insert(id, fault);
                Ok(None)
            }
            Err(Failure::TooDeep) => Err(too_deep(offset())),
            Err(Failure::TooLarge) => Err(Fault::new(
                offset(),
                "blank nodes are shared so often that the expressions pass the limit of 200 times the file's size",
            )),
        }
    }

    fn use_trail(&mut self) {
        self.cursor
            .trail
            .iter()
            .for_each(|id| self.is_used[id.index()] = true);
    }

    fn keep(&mut self, id: TripleId, axiom: Axiom) {
        self.use_trail();
        self.mapping.axioms.push((id, Arc::new(axiom)));
        if self.cursor.graph.layout.is_some() {
            let (graph, trail) = (self.cursor.graph, self.cursor.trail.clone());
            let is_node = self.cursor.kinds.is(graph.triple(id).subject, Roles::AXIOM);
            self.mapping.trails.push(if is_node {
                Trail {
                    node: trail,
                    plain: Vec::new(),
                }
            } else {
                Trail {
                    node: Vec::new(),
                    plain: trail,
                }
            });
        }
    }

    /// Of several nodes that are said to be ontologies, ours is the first that no other points at.
    fn header(&mut self) -> Result<(), Fault> {
        let (graph, kinds) = (self.cursor.graph, self.cursor.kinds);
        let about_ontologies = graph
            .triples
            .iter()
            .enumerate()
            .filter(|(_, triple)| kinds.is(triple.subject, Roles::ONTOLOGY));
        let (mut candidates, mut pointed_at) = (Vec::new(), FxHashSet::default());
        for (index, triple) in about_ontologies {
            let is_typing = (triple.predicate, triple.object) == (TYPE, ONTOLOGY);
            self.is_used[index] |= is_typing;
            candidates.extend((is_typing || triple.predicate == IMPORTS).then_some((
                !is_typing,
                TripleId::new(index),
                triple.subject,
            )));
            pointed_at.extend((triple.object != triple.subject).then_some(triple.object));
        }
        let Some((_, id, node)) = candidates
            .into_iter()
            .min_by_key(|(is_untyped, id, node)| (pointed_at.contains(node), *is_untyped, *id))
        else {
            return Ok(());
        };
        let mut typing = Vec::new();
        let name = self.attempt(id, |it| {
            it.cursor.trail.clear();
            it.cursor.take_types(node, &[ONTOLOGY])?;
            typing.clone_from(&it.cursor.trail);
            let version = it.cursor.about(node)?.find(|(_, triple)| {
                triple.predicate == VERSION_IRI && graph.iri(triple.object).is_some()
            });
            it.cursor.trail.extend(version.map(|(id, _)| id));
            let viri = version.and_then(|(_, triple)| graph.iri(triple.object).cloned());
            Ok(graph.iri(node).map(|iri| {
                owl::OntologyID {
                    iri: Some(iri.clone()),
                    viri,
                }
                .into()
            }))
        })?;
        name.into_iter().for_each(|name| self.keep(id, name));
        self.mapping.header = Some((node, typing));
        Ok(())
    }

    fn note_annotation_node(&mut self, node: TermId) -> Mapped<()> {
        let Some(source) = self.cursor.take(node, ANNOTATED_SOURCE)? else {
            return Ok(());
        };
        self.annotation_nodes.entry(source).or_default().push(node);
        Ok(())
    }

    /// Reads the axiom that a node stands for, from the triple that gives the node a type.
    fn node(
        &mut self,
        id: TripleId,
        Triple {
            subject: node,
            object: class,
            ..
        }: Triple,
    ) -> Result<(), Fault> {
        if self.is_used[id.index()] {
            return Ok(());
        }
        let mut source = None;
        let axiom = self.attempt(id, |it| {
            let component = match class {
                AXIOM | ANNOTATION => {
                    let Some(triple) = it.reified_triple(node)? else {
                        return Ok(None);
                    };
                    // Any other annotation node is read with the node that it annotates.
                    if it.cursor.kinds.is(triple.subject, Roles::AXIOM) {
                        return Ok(None);
                    }
                    source = Some(triple.subject);
                    axioms::stated_by(&mut it.cursor, triple)?
                }
                _ => axioms::stood_for(&mut it.cursor, node, class)?,
            };
            it.cursor.take_types(node, &[class])?;
            component
                .map(|component| {
                    Ok(Axiom {
                        component,
                        ann: it.annotations(node)?,
                    })
                })
                .transpose()
        })?;
        let Some(mut axiom) = axiom else {
            return Ok(());
        };
        if matches!(axiom.component, Component::Import(_)) {
            axiom.ann.clear();
        }
        if let Some(source) = source {
            self.is_reified_term[source.index()] = true;
            let hash = FxBuildHasher.hash_one(bare(&axiom.component));
            self.reified
                .insert_unique(hash, (hash, self.mapping.axioms.len()), |(hash, _)| *hash);
        }
        self.keep(id, axiom);
        Ok(())
    }

    /// The triple that a node points at, in the words of OWL 2 or of its drafts.
    fn reified_triple(&mut self, node: TermId) -> Mapped<Option<Triple>> {
        let mut part = |current, older| {
            self.cursor
                .take(node, current)?
                .map_or_else(|| self.cursor.take(node, older), |term| Ok(Some(term)))
        };
        Ok(
            match (
                part(ANNOTATED_SOURCE, SUBJECT)?,
                part(ANNOTATED_PROPERTY, PREDICATE)?,
                part(ANNOTATED_TARGET, OBJECT)?,
            ) {
                (Some(subject), Some(predicate), Some(object)) if !subject.is_literal() => {
                    Some(Triple {
                        subject,
                        predicate,
                        object,
                    })
                }
                _ => None,
            },
        )
    }

    /// The annotations on a node that stands for an axiom or an annotation, with their own.
    fn annotations(&mut self, node: TermId) -> Mapped<BTreeSet<Annotation>> {
        // Taking the nodes out means that each is read once, even if they form a circle.
        let inner_nodes = if self.annotation_nodes.is_empty() {
            None
        } else {
            self.annotation_nodes.remove(&node)
        };
        let mut annotations = BTreeSet::new();
        let annotation = |cursor: &mut Cursor<'_>, triple: Triple, ann| {
            Ok(Annotation {
                ap: cursor.annotation_property(triple.predicate)?,
                av: cursor.graph.value(triple.object),
                ann,
            })
        };
        for (id, triple) in self.cursor.about(node)? {
            if !axioms::is_structural(triple.predicate)
                && !matches!(triple.predicate, TYPE | SUBJECT | PREDICATE | OBJECT)
            {
                annotations.insert(annotation(&mut self.cursor, triple, BTreeSet::new())?);
                self.cursor.trail.push(id);
            }
        }
        for inner in inner_nodes.into_iter().flatten() {
            let Some(triple) = self.reified_triple(inner)? else {
                continue;
            };
            self.cursor.take_types(inner, &[ANNOTATION])?;
            annotations.remove(&annotation(&mut self.cursor, triple, BTreeSet::new())?);
            self.cursor.enter(inner)?;
            let nested = self.annotations(inner);
            self.cursor.leave();
            annotations.insert(annotation(&mut self.cursor, triple, nested?)?);
        }
        Ok(annotations)
    }

    fn triple(&mut self, id: TripleId, triple: Triple) -> Result<(), Fault> {
        let Some(axiom) = self.attempt(id, |it| {
            Ok(axioms::stated_by(&mut it.cursor, triple)?.map(Axiom::from))
        })?
        else {
            return Ok(());
        };
        let mut is_repeat = false;
        if self.is_reified_term[triple.subject.index()]
            || self.cursor.graph.is_blank(triple.subject)
        {
            let hash = FxBuildHasher.hash_one(&axiom.component);
            for (_, place) in self
                .reified
                .iter_hash(hash)
                .filter(|(known, _)| *known == hash)
            {
                if *bare(&self.mapping.axioms[*place].1.component) == axiom.component {
                    is_repeat = true;
                    self.mapping
                        .trails
                        .get_mut(*place)
                        .into_iter()
                        .for_each(|trail| trail.plain.extend(&self.cursor.trail));
                }
            }
        }
        if is_repeat {
            self.use_trail()
        } else {
            self.keep(id, axiom)
        }
        Ok(())
    }
}
