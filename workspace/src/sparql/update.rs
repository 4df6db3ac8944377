//! Makes one edit of the triples that an update has deleted and inserted.

use std::sync::Arc;

use otus_document::model::{Axiom, Component, Entity, EntityKind, for_each_entity};
use otus_document::{Edit, OntologyId};
use rustc_hash::FxHashSet;

use super::graph::Graph;
use super::store::Member;
use super::terms::{Ids, PROPERTY, SOURCE, Set, TARGET, TYPE, abbreviated, node};
use super::translation::{Translator, declared_entity};
use crate::session::Session;
use crate::words::{counted, grouped};

/// What an update would do to the session that its store was gathered from.
#[derive(Default)]
pub struct Preview {
    pub removed: Vec<(OntologyId, Arc<Axiom>)>,
    pub added: Vec<(OntologyId, Arc<Axiom>)>,
    /// Where it does more or less than its text asks for.
    pub notes: Vec<String>,
}

impl Preview {
    pub(super) fn of(mut graph: Graph) -> Result<Self, String> {
        let store = graph.store;
        let unannotated = delete_annotations_of_deleted(&mut graph);
        let graph = &graph;
        let (inserted, deleted): (Vec<Ids>, Vec<Ids>) =
            graph.touched.iter().partition(|it| graph.has(**it));
        let (restated, inserted): (Vec<Ids>, Vec<Ids>) =
            inserted.iter().partition(|it| store.is_asserted(it));
        let (inferred, absent): (Vec<Ids>, Vec<Ids>) = (deleted.iter())
            .filter(|it| !store.is_asserted(it))
            .partition(|it| store.matching(it.map(Some)).next().is_some());

        let (mut preview, mut orphans, mut staying) =
            (Self::default(), Set::default(), Set::default());
        for member in &store.members {
            let own = deleted.iter().copied().filter(|it| member.states(it));
            let new = inserted_into(graph, member, &inserted);
            let mut done = Translator::new(graph, member, own.collect(), new).translate()?;
            // An ontology without a name may have an axiom that says so, which no triple stands for.
            let is_id = |it: &&Arc<Axiom>| matches!(it.component, Component::OntologyID(_));
            if done.added.iter().any(|it| is_id(&it)) && !done.removed.iter().any(|it| is_id(&it)) {
                done.removed
                    .extend(member.axioms.iter().filter(is_id).cloned());
            }
            (preview.removed).extend(done.removed.into_iter().map(|it| (member.id, it)));
            (preview.added).extend(done.added.into_iter().map(|it| (member.id, it)));
            orphans.extend(done.orphans);
            staying.extend(done.staying);
        }
        preview.declare(graph, &restated);

        let notes = [
            (
                "not deleted, since only asserted triples can be, and this is inferred",
                inferred,
            ),
            ("not deleted, since the ontology does not have it", absent),
            (
                "still seen by queries, since other axioms use or imply it",
                Vec::from_iter(staying),
            ),
            ("deleted together with its annotations", unannotated),
            (
                "also deleted, since it belongs to no axiom any more",
                Vec::from_iter(orphans),
            ),
        ];
        for (fate, triples) in notes {
            let first = triples.first().map(|it| graph.describe(*it));
            preview
                .notes
                .extend(first.map(|first| match triples.len() - 1 {
                    0 => format!("{fate}: {first}"),
                    more => format!("{fate}: {first} (and {} more)", grouped(more)),
                }));
        }
        preview.note_guessed_properties(graph);
        Ok(preview)
    }

    /// Every entity in use has the triple of a declaration. Inserting that makes the axiom.
    fn declare(&mut self, graph: &Graph, restated: &[Ids]) {
        let entities = restated.iter().filter_map(|it| declared_entity(graph, *it));
        let mut wanted: Set<_> = entities.collect();
        if !wanted.is_empty() {
            let axioms = graph.store.members.iter().flat_map(|it| &it.axioms);
            let declared = declared_by(axioms.chain(self.added.iter().map(|it| &it.1)));
            wanted.retain(|it| !declared.contains(it));
        }
        let axioms = wanted.iter().map(|it| Arc::new(it.declaration().into()));
        self.added.extend(axioms.map(|it| (graph.store.active, it)));
    }

    fn note_guessed_properties(&mut self, graph: &Graph) {
        let declared = declared_by(self.added.iter().map(|it| &it.1));
        let mut properties = Set::default();
        for (_, axiom) in &self.added {
            for_each_entity(axiom, |kind, iri| {
                let is_property = kind == EntityKind::AnnotationProperty;
                properties.extend(is_property.then(|| Entity::new(kind, iri.clone())));
            });
        }
        for property in properties {
            let term = node(&property.iri).into();
            let mut types = (graph.id(&term).into_iter())
                .flat_map(|it| graph.store.matching([Some(it), Some(TYPE), None]));
            if !property.is_built_in() && !declared.contains(&property) && types.next().is_none() {
                let name = abbreviated(&term, &graph.store.prefixes);
                self.notes.push(format!(
                    "taken for an annotation property, since nothing declares it: {name}"
                ));
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.added.is_empty() && self.removed.is_empty()
    }

    /// Such as "2 axioms to add and 1 to remove".
    pub fn summary(&self) -> String {
        let (added, removed) = (counted(self.added.len(), "axiom"), self.removed.len());
        format!("{added} to add and {} to remove", grouped(removed))
    }

    pub fn edit(&self) -> Edit {
        let mut edit = Edit::new("Update by SPARQL");
        for (ontology, axiom) in &self.removed {
            edit.remove_from(*ontology, axiom);
        }
        for (ontology, axiom) in &self.added {
            edit.add_to(*ontology, Axiom::clone(axiom));
        }
        edit
    }

    /// Whether the session is as the edit would leave it.
    pub fn is_made_in(&self, session: &Session) -> bool {
        let has = |it: &(_, Arc<Axiom>)| session.project().ontology(it.0).contains(&it.1);
        self.added.iter().all(has) && !self.removed.iter().any(has)
    }
}

fn declared_by<'a>(axioms: impl Iterator<Item = &'a Arc<Axiom>>) -> FxHashSet<Entity> {
    let entities = axioms.filter_map(|it| Entity::declared_by(&it.component));
    entities.collect()
}

/// The node that annotates a triple states it too, so it must go with it. Gives the deleted triples
/// that had such a node.
fn delete_annotations_of_deleted(graph: &mut Graph) -> Vec<Ids> {
    let (mut annotated, mut next) = (Set::default(), 0);
    // What is deleted here is looked at in its turn, for annotations on annotations.
    while let Some(&triple @ [subject, predicate, object]) = graph.touched.get_index(next) {
        next += 1;
        if graph.has(triple) || !graph.store.is_asserted(&triple) {
            continue;
        }
        let nodes = graph.matching([None, Some(SOURCE), Some(subject)]);
        let parts: Vec<_> = (nodes.map(|it| it[0]))
            .filter(|&it| graph.has([it, PROPERTY, predicate]) && graph.has([it, TARGET, object]))
            .flat_map(|it| graph.matching([Some(it), None, None]))
            .collect();
        for part in parts {
            annotated.insert(triple);
            graph.set(part, false);
        }
    }
    Vec::from_iter(annotated)
}

/// A triple about a blank node goes to the ontology that has the node, and any other to the active
/// one. With a triple comes all that describes its object, if that is a blank node from elsewhere.
fn inserted_into(graph: &Graph, member: &Member, inserted: &[Ids]) -> Set<Ids> {
    let owner = |term| {
        let mut members = graph.store.members.iter().filter(|_| graph.is_blank(term));
        members
            .find(|it| it.new_terms.contains(&term))
            .map(|it| it.id)
    };
    let is_own = |triple: &Ids| owner(triple[0]).unwrap_or(graph.store.active) == member.id;
    let (mut own, mut next): (Set<_>, _) = (inserted.iter().copied().filter(is_own).collect(), 0);
    while let Some(&[_, _, object]) = own.get_index(next) {
        next += 1;
        if owner(object).is_some_and(|it| it != member.id) {
            own.extend(graph.matching([Some(object), None, None]));
        }
    }
    own
}
