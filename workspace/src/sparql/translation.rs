//! What the changes to one ontology's triples do to its axioms.
//!
//! Invariant: a triple that is inserted ends up in an axiom, and no part of an axiom is left
//! behind as something else. Otherwise the update is refused.

use std::sync::Arc;

use horned_owl::model as owl;
use otus_document::model::{AnnotationValue, Axiom, Component, Entity, anonymous_in, iri};
use otus_document::source::{GraphUpdate, Triple, for_each_triple};
use oxrdf::Term;
use rustc_hash::FxHashSet;

use super::excerpt::Excerpt;
use super::graph::Graph;
use super::store::Member;
use super::terms::{Ids, Set, TYPE, TermId, declared_kind, to_owl};

#[derive(Default)]
pub struct Translation {
    pub added: Vec<Arc<Axiom>>,
    pub removed: Vec<Arc<Axiom>>,
    /// The triples that were not deleted, but belong to no axiom any more.
    pub orphans: Vec<Ids>,
    /// The deleted triples that the remaining axioms give all the same.
    pub staying: Vec<Ids>,
}

pub struct Translator<'a> {
    graph: &'a Graph<'a>,
    member: &'a Member,
    deleted: Set<Ids>,
    inserted: Set<Ids>,
    /// The start of the labels of blank nodes, which no anonymous individual's name has.
    stem: String,
}

impl<'a> Translator<'a> {
    pub fn new(
        graph: &'a Graph,
        member: &'a Member,
        deleted: Set<Ids>,
        inserted: Set<Ids>,
    ) -> Self {
        let names = || (graph.store.members.iter()).flat_map(|it| it.individuals.values());
        let mut stems = (1..).map(|series| format!("u{series}n"));
        let stem = stems.find(|stem| names().all(|name| !name.starts_with(stem)));
        Self {
            graph,
            member,
            deleted,
            inserted,
            stem: stem.unwrap_or_default(),
        }
    }

    pub fn translate(&self) -> Result<Translation, String> {
        if self.deleted.is_empty() && self.inserted.is_empty() {
            return Ok(Translation::default());
        }
        let changed = self.deleted.iter().chain(&self.inserted).copied();
        match self.within(&Excerpt::around(self.graph, self.member, changed))? {
            Some(translation) => Ok(translation),
            None => self.within(&Excerpt::whole(self.member))?.ok_or_else(|| {
                "the ontology cannot be updated, since its triples are read as other axioms".into()
            }),
        }
    }

    /// `None` if the excerpt's triples are not those of its axioms.
    fn within(&self, excerpt: &Excerpt) -> Result<Option<Translation>, String> {
        let (before, known) = (&excerpt.triples, self.known_entities(&excerpt.triples));
        let read = |triples: &[Ids]| {
            let terms: Vec<_> = triples.iter().map(|it| self.triple(*it)).collect();
            let update = GraphUpdate::new(&excerpt.axioms, &terms, &known);
            let update = update.map_err(|error| error.to_string())?;
            let unread = update.unread.iter();
            let unread = unread.map(|it| (triples[it.position.line - 1], it.fault));
            Ok::<_, String>((unread.collect::<Vec<_>>(), update))
        };
        let (unread_before, unchanged) = read(before)?;
        if !unchanged.added.is_empty() || !unchanged.removed.is_empty() {
            return Ok(None);
        }
        let unread_before: Set<_> = unread_before.into_iter().map(|it| it.0).collect();
        if let Some(triple) = unread_before.intersection(&self.deleted).next() {
            let triple = self.graph.describe(*triple);
            return Err(format!(
                "the axiom of this triple is not valid in RDF, so SPARQL cannot change it: {triple}"
            ));
        }
        let kept = before.iter().filter(|it| !self.deleted.contains(*it));
        let after: Vec<_> = kept.chain(&self.inserted).copied().collect();
        let (mut unread, update) = read(&after)?;
        unread.retain(|it| !unread_before.contains(&it.0));
        let inserted = || unread.iter().find(|it| self.inserted.contains(&it.0));
        if let Some(&(triple, fault)) = unread.iter().find(|it| it.1.is_some()).or_else(inserted) {
            return Err(self.no_axiom(triple, fault));
        }
        self.check_individuals(&after, &update.added)?;

        let given = given_by(&excerpt.axioms, &update);
        let is_given = |triple: &Ids| given.contains(&self.triple(*triple));
        let is_named = |triple: &&Ids| !triple.iter().any(|it| self.graph.is_blank(*it));
        for &triple @ [subject, predicate, object] in self.inserted.iter().filter(is_named) {
            let is_kept = is_given(&triple) || is_given(&[object, predicate, subject]);
            if !is_kept && !self.is_other_spelling(triple) {
                return Err(self.no_axiom(triple, None));
            }
        }
        Ok(Some(Translation {
            added: update.added,
            removed: update.removed,
            orphans: unread.into_iter().map(|it| it.0).collect(),
            staying: self.deleted.iter().copied().filter(is_given).collect(),
        }))
    }

    fn no_axiom(&self, triple: Ids, fault: Option<&str>) -> String {
        let fault = fault.map(|it| format!(" ({it})")).unwrap_or_default();
        let triple = self.graph.describe(triple);
        format!("the update would leave a triple that is part of no axiom{fault}: {triple}")
    }

    /// Whether it states an axiom that is written otherwise, as `rdfs:Class` does.
    fn is_other_spelling(&self, triple: Ids) -> bool {
        let is_axiom = |it: &Arc<Axiom>| !matches!(it.component, Component::OntologyID(_));
        GraphUpdate::new(&[], &[self.triple(triple)], &[])
            .is_ok_and(|it| it.added.iter().any(is_axiom))
    }

    /// Refuses to make an individual of an expression, or of a blank node of another ontology.
    fn check_individuals(&self, triples: &[Ids], added: &[Arc<Axiom>]) -> Result<(), String> {
        let names = added.iter().flat_map(|it| anonymous_in(it));
        let numbers = names.filter_map(|it| it.strip_prefix(&self.stem)?.parse().ok());
        let mut old = numbers.filter(|it: &u32| (*it as usize) < self.graph.store.terms.len());
        let found = old.find_map(|id| triples.iter().find(|it| it.contains(&TermId(id))));
        found.map_or(Ok(()), |triple| {
            let triple = self.graph.describe(*triple);
            Err(format!("the update would make an individual of a blank node that is part of an axiom, or of another ontology: {triple}"))
        })
    }

    /// The kinds that the names among the triples have in any of the ontologies. With these,
    /// deleting a declaration does not change how the entity's other triples are read, unless
    /// the update declares it as something else.
    fn known_entities(&self, before: &[Ids]) -> Vec<Entity> {
        let terms: Set<_> = before.iter().chain(&self.inserted).flatten().collect();
        let types = |term| [Some(term), Some(TYPE), None];
        let is_replaced = |triple: &Ids| {
            let mut new = self.graph.inserted(types(triple[0]));
            !self.graph.has(*triple) && new.any(|it| declared_kind(it).is_some())
        };
        let typings = (terms.into_iter()).flat_map(|it| self.graph.store.matching(types(*it)));
        (typings.filter(|it| !is_replaced(it)))
            .filter_map(|it| declared_entity(self.graph, it))
            .collect()
    }

    fn triple(&self, [subject, predicate, object]: Ids) -> Triple {
        let value = |id: TermId| match self.graph.term(id) {
            Term::NamedNode(node) => AnnotationValue::IRI(iri(node.as_str())),
            Term::Literal(literal) => to_owl(literal).into(),
            Term::BlankNode(_) => (self.member.individuals.get(&id).cloned())
                .unwrap_or_else(|| {
                    owl::AnonymousIndividual(format!("{}{}", self.stem, id.0).into())
                })
                .into(),
        };
        Triple {
            subject: value(subject),
            predicate: match value(predicate) {
                AnnotationValue::IRI(iri) => iri,
                _ => iri(""),
            },
            object: value(object),
        }
    }
}

/// The triples that `axioms` give after the `update`.
fn given_by(axioms: &[Arc<Axiom>], update: &GraphUpdate) -> FxHashSet<Triple> {
    let removed: FxHashSet<_> = update.removed.iter().collect();
    let kept = axioms.iter().filter(|it| !removed.contains(it));
    let axioms: Vec<_> = kept.chain(&update.added).cloned().collect();
    let mut triples = FxHashSet::default();
    for_each_triple(&axioms, |it| _ = triples.insert(it));
    triples
}

pub fn declared_entity(graph: &Graph, triple: Ids) -> Option<Entity> {
    match graph.term(triple[0]) {
        Term::NamedNode(node) => Some(Entity::new(declared_kind(triple)?, iri(node.as_str()))),
        _ => None,
    }
}
