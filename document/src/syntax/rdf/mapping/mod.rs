//! From a graph to axioms: the reverse of the W3C's "Mapping to RDF Graphs", made as forgiving as
//! the OWL API. Every triple ends up either as part of some axiom, or unread; the [`audit`] decides
//! which of the unread ones leave reasoning incomplete.

mod annotations;
mod audit;
mod axioms;
mod cursor;
mod expressions;
mod inference;
mod kinds;
mod properties;
mod rules;
mod vocabulary;

use std::collections::BTreeSet;
use std::hash::BuildHasher;
use std::sync::Arc;

use horned_owl::model as owl;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::graph::{Graph, Subjects, TermId, Triple, TripleId};
use super::terms::*;
use crate::model::{Annotation, Axiom, Component, Entity, EntityKind, canonical};
use crate::syntax::structure::FACETS;
use crate::syntax::too_deep;
use crate::text::Fault;
pub(super) use annotations::is_annotating;
use annotations::{AnnotationNodes, reified_triple};
use audit::{Audit, TripleUse};
use cursor::{Cursor, Failure, Mapped};
pub(super) use inference::is_named_like_variable;
use kinds::Roles;
use vocabulary::{is_axiom_type, states_axiom};

/// What a graph says.
#[derive(Default)]
pub(super) struct Mapping {
    /// Each axiom with the triple that states it or that types its node.
    pub axioms: Vec<(TripleId, Arc<Axiom>)>,
    /// The triples that each of `axioms` was read from; kept only for a graph with a layout.
    pub trails: Vec<Trail>,
    pub unread: Vec<(TripleId, Option<&'static str>)>,
    /// Sorted.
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
    let kinds = inference::kinds(graph, &subjects, imported);
    let mut mapper = Mapper {
        cursor: Cursor::new(graph, &subjects, &kinds),
        mapping: Mapping::default(),
        usage: TripleUse {
            is_used: vec![false; graph.triples.len()],
            faults: FxHashMap::default(),
            silent: Vec::new(),
        },
        annotation_nodes: AnnotationNodes::default(),
        reified: FxHashMap::default(),
        is_reified_term: vec![false; graph.node_count()],
    };
    let typings = || graph.numbered().filter(|(_, it)| it.predicate == TYPE);

    mapper.header()?;
    for (id, triple) in typings().filter(|(_, triple)| triple.object == ANNOTATION) {
        mapper.attempt(id, |it| {
            (it.annotation_nodes.note(&mut it.cursor, triple.subject)).map(|()| None)
        })?;
    }
    for (id, triple) in typings().filter(|(_, triple)| is_axiom_type(triple.object)) {
        mapper.node(id, triple)?;
    }
    let facets: Vec<_> = FACETS
        .iter()
        .filter_map(|facet| graph.find_named(facet.as_ref()))
        .collect();
    // The other triples about a node that stands for an axiom are its parts and annotations.
    let stands_alone = |triple: &Triple| {
        !kinds.is(triple.subject, Roles::AXIOM)
            || states_axiom(triple.predicate)
                && !(triple.predicate == TYPE && is_about_form(triple.object))
    };
    let mut facet_triples = Vec::new();
    for (id, triple) in graph.numbered().filter(|(_, triple)| stands_alone(triple)) {
        if facets.contains(&triple.predicate) {
            facet_triples.push((id, triple));
        } else {
            mapper.triple(id, triple)?;
        }
    }

    if mapper.usage.is_used.contains(&false) {
        let has_open_list = mapper.cursor.has_open_list;
        let audit = Audit::new(graph, &subjects, &kinds, &mapper.usage, has_open_list);
        // A facet that is no part of an expression is an annotation, like any unknown property.
        for (id, triple) in facet_triples {
            if !mapper.usage.is_used[id.index()] && !audit.is_logic(triple.subject) {
                mapper.triple(id, triple)?;
            }
        }
        audit.find_faults(&mut mapper.usage, &facets);
    }
    Ok(mapper.finish())
}

/// Whether this type only says that the node stands for an axiom or a statement.
fn is_about_form(class: TermId) -> bool {
    is_axiom_type(class) || class == STATEMENT
}

struct Mapper<'a> {
    cursor: Cursor<'a>,
    mapping: Mapping,
    usage: TripleUse,
    annotation_nodes: AnnotationNodes,
    /// The axioms read from `owl:Axiom` nodes, as places in the mapping, by the hash of their bare
    /// component.
    reified: FxHashMap<u64, SmallVec<[u32; 2]>>,
    /// The sources of those nodes: only a triple about one, or about a blank node, can repeat them.
    is_reified_term: Vec<bool>,
}

/// A component as the triple that an `owl:Axiom` node points at states it.
pub(super) fn bare(component: &Component) -> std::borrow::Cow<'_, Component> {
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
    fn finish(self) -> Mapping {
        let (mut cursor, is_used, faults) = (self.cursor, self.usage.is_used, self.usage.faults);
        // A fault may come from a wrong guess about any name, so all count as guesses for imports
        // to fix.
        for term in cursor.graph.nodes().filter(|_| !faults.is_empty()) {
            for kind in EntityKind::ALL {
                if kind != EntityKind::Individual && cursor.kinds.is(term, Roles::of(kind)) {
                    cursor.guess(term, kind);
                }
            }
        }
        let unread = cursor
            .graph
            .numbered()
            .filter(|(id, _)| !is_used[id.index()]);
        Mapping {
            unread: unread
                .map(|(id, _)| (id, faults.get(&id).copied()))
                .collect(),
            guesses: cursor.guesses.into_iter().collect(),
            ..self.mapping
        }
    }

    /// Runs `read` for the triple `id`. A malformed axiom is noted; only a limit fails the whole
    /// file.
    fn attempt(
        &mut self,
        id: TripleId,
        read: impl FnOnce(&mut Self) -> Mapped<Option<Axiom>>,
    ) -> Result<Option<Axiom>, Fault> {
        self.cursor.trail.clear();
        self.cursor.trail.push(id);
        self.cursor.is_for_both_kinds = false;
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
                self.usage.faults.insert(id, fault);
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
            .for_each(|id| self.usage.is_used[id.index()] = true);
    }

    fn keep(&mut self, id: TripleId, axiom: Axiom) {
        if std::mem::take(&mut self.cursor.is_for_both_kinds)
            && let Some(component) = properties::for_data_properties(&axiom.component)
        {
            let ann = axiom.ann.clone();
            self.keep(id, canonical(Axiom { component, ann }));
        }
        self.use_trail();
        self.mapping.axioms.push((id, Arc::new(axiom)));
        if self.cursor.graph.layout.is_some() {
            let (triple, trail) = (self.cursor.graph.triple(id), self.cursor.trail.clone());
            let is_node = triple.predicate == TYPE && is_axiom_type(triple.object);
            let (node, plain) = match is_node {
                true => (trail, Vec::new()),
                false => (Vec::new(), trail),
            };
            self.mapping.trails.push(Trail { node, plain });
        }
    }

    /// Of several nodes that are said to be ontologies, ours is the first that no other points at.
    fn header(&mut self) -> Result<(), Fault> {
        let (graph, kinds) = (self.cursor.graph, self.cursor.kinds);
        let about_ontologies =
            (graph.numbered()).filter(|(_, it)| kinds.is(it.subject, Roles::ONTOLOGY));
        let (mut candidates, mut pointed_at) = (Vec::new(), FxHashSet::default());
        for (id, triple) in about_ontologies {
            let is_typing = (triple.predicate, triple.object) == (TYPE, ONTOLOGY);
            self.usage.is_used[id.index()] |= is_typing;
            let is_candidate = is_typing || triple.predicate == IMPORTS;
            candidates.extend(is_candidate.then_some((!is_typing, id, triple.subject)));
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

    /// Reads the axiom that a node stands for, from the triple that gives the node a type.
    fn node(&mut self, id: TripleId, typing: Triple) -> Result<(), Fault> {
        let (node, class) = (typing.subject, typing.object);
        if self.usage.is_used[id.index()] {
            return Ok(());
        }
        let mut source = None;
        let axiom = self.attempt(id, |it| {
            let component = match class {
                AXIOM | ANNOTATION => {
                    let Some(triple) = reified_triple(&mut it.cursor, node)? else {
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
                        ann: it.annotation_nodes.read(&mut it.cursor, node)?,
                    })
                })
                .transpose()
        })?;
        let is_kept = axiom.is_some();
        if let Some(axiom) = axiom {
            self.keep_node(id, axiom, source);
        }
        if class == IMP && rules::asserts_nothing(&mut self.cursor, node) {
            self.usage.faults.remove(&id);
            self.usage.silent.push(node);
        } else if !is_kept && !matches!(class, AXIOM | ANNOTATION) {
            self.usage.silent.push(node);
        }
        Ok(())
    }

    /// `source` is the subject of the triple that the node points at, if it points at one.
    fn keep_node(&mut self, id: TripleId, mut axiom: Axiom, source: Option<TermId>) {
        if matches!(axiom.component, Component::Import(_)) {
            axiom.ann.clear();
        }
        let hash = source.map(|source| {
            self.is_reified_term[source.index()] = true;
            FxBuildHasher.hash_one(bare(&axiom.component))
        });
        self.keep(id, axiom);
        if let Some(hash) = hash {
            let place = self.mapping.axioms.len() as u32 - 1;
            self.reified.entry(hash).or_default().push(place);
        }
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
            for place in self.reified.get(&hash).into_iter().flatten() {
                let place = *place as usize;
                if *bare(&self.mapping.axioms[place].1.component) == axiom.component {
                    is_repeat = true;
                    match self.mapping.trails.get_mut(place) {
                        Some(trail) => trail.plain.extend(&self.cursor.trail),
                        None => break,
                    }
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
