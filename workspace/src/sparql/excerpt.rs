//! The part of an ontology around some changed triples. Reading only that as axioms keeps a small
//! update quick. The part is a guess: its user checks that its triples are those of its axioms.

use std::sync::Arc;

use otus_document::interrupt::checkpoint;
use otus_document::model::{Axiom, Component, anonymous_in, for_each_iri};
use oxrdf::Term;
use rustc_hash::FxHashSet;

use super::graph::Graph;
use super::store::Member;
use super::terms::{Ids, ONTOLOGY, SOURCE, Set, TYPE, TermId};

pub struct Excerpt {
    pub axioms: Vec<Arc<Axiom>>,
    /// As they were before the update.
    pub triples: Vec<Ids>,
}

impl Excerpt {
    pub fn whole(member: &Member) -> Self {
        Self {
            axioms: member.axioms.clone(),
            triples: member.triples.clone(),
        }
    }

    /// The header, and all that mentions an entity or a blank node that the `changed` triples are about.
    pub fn around(graph: &Graph, member: &Member, changed: impl Iterator<Item = Ids>) -> Self {
        let (mut topics, mut seen) = (Set::default(), FxHashSet::default());
        let is_named = |id: &TermId| graph.term(*id).is_named_node();
        for [subject, _, object] in changed {
            let blanks = [subject, object]
                .into_iter()
                .filter(|it| graph.is_blank(*it));
            let linked = linked_to(graph, blanks.clone(), &mut seen);
            let subjects = linked
                .iter()
                .map(|it| it[if it[1] == SOURCE { 2 } else { 0 }]);
            let mut names: Vec<_> = subjects.filter(is_named).collect();
            if names.is_empty() {
                // A general axiom is found by the entities in it, which are what has a type.
                let is_typed = |id: &TermId| {
                    let mut types = graph.store.matching([Some(*id), Some(TYPE), None]);
                    is_named(id) && types.next().is_some()
                };
                names.extend(linked.iter().map(|it| it[2]).filter(is_typed));
            }
            topics.extend(blanks.chain(names).chain([subject]));
        }
        let headers = graph.store.matching([None, Some(TYPE), Some(ONTOLOGY)]);
        topics.extend(headers.filter(|it| member.states(it)).map(|it| it[0]));

        seen.clear();
        let mut triples = linked_to(graph, topics.iter().copied(), &mut seen);
        triples.retain(|it| member.states(it));
        let iris: FxHashSet<&str> = (topics.iter())
            .filter_map(|it| match graph.term(*it) {
                Term::NamedNode(node) => Some(node.as_str()),
                _ => None,
            })
            .collect();
        let individuals: FxHashSet<_> = (seen.iter())
            .filter_map(|it| member.individuals.get(it))
            .collect();
        let is_concerned = |axiom: &&Arc<Axiom>| {
            checkpoint();
            let mut is_concerned = matches!(
                axiom.component,
                Component::OntologyID(_) | Component::Import(_) | Component::OntologyAnnotation(_)
            );
            for_each_iri(axiom, |_, iri| is_concerned |= iris.contains(&**iri));
            is_concerned
                || !individuals.is_empty()
                    && (anonymous_in(axiom).iter()).any(|it| individuals.contains(it))
        };
        Self {
            axioms: member.axioms.iter().filter(is_concerned).cloned().collect(),
            triples,
        }
    }
}

/// The old and new triples in which one of the `terms` stands, and those linked to them by blank
/// nodes. It passes over terms that it has `seen`.
fn linked_to(
    graph: &Graph,
    terms: impl Iterator<Item = TermId>,
    seen: &mut FxHashSet<TermId>,
) -> Vec<Ids> {
    let mut agenda: Vec<_> = terms.filter(|it| seen.insert(*it)).collect();
    let mut found = Vec::new();
    while let Some(term) = agenda.pop() {
        for place in 0..3 {
            let pattern = std::array::from_fn(|at| (at == place).then_some(term));
            for triple in graph.store.matching(pattern).chain(graph.inserted(pattern)) {
                checkpoint();
                agenda.extend(
                    triple
                        .iter()
                        .filter(|it| graph.is_blank(**it) && seen.insert(**it)),
                );
                found.push(triple);
            }
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}
