//! An ontology as RDF triples, with no text in between, and the way back from changed triples.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::draft::stated;
use super::{ReadError, Syntax, Triple, UnreadTriple, declare};
use crate::interrupt::checkpoint;
use crate::model::{Axiom, Component, Entity, EntityKind, Prefixes, for_each_entity};
use crate::syntax::order::ontology_id;
use crate::syntax::rdf::{self, read_triples};
use crate::syntax::{Content, Kept, with_deep_stack};
use crate::text::Fault;

/// Visits the triples of the ontology that consists of `axioms`, which must be canonical.
///
/// They include its header, and a declaration of each entity that it uses. A triple may come more
/// than once. Anonymous individuals keep their names; the labels of other blank nodes are unique
/// only within one call.
pub fn for_each_triple(axioms: &[Arc<Axiom>], mut visit: impl FnMut(Triple) + Send) {
    with_deep_stack(|| visit_triples(axioms, &mut visit));
}

fn visit_triples(axioms: &[Arc<Axiom>], mut visit: impl FnMut(Triple)) {
    let mut axioms = stated(axioms);
    let users = axioms.iter().map(|axiom| &**axiom);
    axioms.extend(declare::missing(users, &axioms, |_| true));
    let mut axioms = (Syntax::NTriples.dialect()).fit(axioms, &Kept::default(), &mut Vec::new());
    axioms.sort_unstable();
    axioms.dedup();
    let content = Content {
        prefixes: &Prefixes::new(),
        axioms: &axioms,
        unread: &[],
    };
    rdf::for_each_triple(&content, |subject, predicate, object| {
        checkpoint();
        visit(Triple {
            subject: subject.clone(),
            predicate: predicate.clone(),
            object: object.clone(),
        })
    });
}

/// What a change to an ontology's triples does to its axioms.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct GraphUpdate {
    /// The axioms that the ontology gains, sorted.
    pub added: Vec<Arc<Axiom>>,
    /// The axioms that it loses, in the order in which they were given.
    pub removed: Vec<Arc<Axiom>>,
    /// The triples that the change leaves outside any axiom. The line of each is its number among
    /// the triples that were given.
    pub unread: Vec<UnreadTriple>,
}

impl GraphUpdate {
    /// Compares `triples` with those that [`for_each_triple`] gives for `axioms`. `imported` is what
    /// the ontology's imports declare. It fails only if expressions pass the limits on a file.
    ///
    /// An axiom whose triples are all still there is left as it is, even if RDF has to spell it as
    /// other axioms, as it does an equivalence of three classes.
    pub fn new(
        axioms: &[Arc<Axiom>],
        triples: &[Triple],
        imported: &[Entity],
    ) -> Result<GraphUpdate, ReadError> {
        with_deep_stack(|| compare(axioms, triples, imported))
            .map_err(|fault| ReadError::whole(Path::new("the triples"), fault.cause()))
    }
}

fn compare(
    axioms: &[Arc<Axiom>],
    triples: &[Triple],
    imported: &[Entity],
) -> Result<GraphUpdate, Fault> {
    let (before, unread_before) = round_trip(axioms, imported)?;
    let (after, mut unread) = read_triples(triples, imported)?;
    let terms = |it: &UnreadTriple| (it.subject.clone(), it.predicate.clone(), it.object.clone());
    let unread_before: FxHashSet<_> = unread_before.iter().map(terms).collect();
    unread.retain(|it| !unread_before.contains(&terms(it)));

    let (before, after) = (Said::new(&before), Said::new(&after));
    let is_gone = |axiom: &Arc<Axiom>| match before.axioms.contains(axiom) {
        true => !after.axioms.contains(axiom),
        // RDF cannot tell a plain axiom from the triple of its annotated twin.
        false => {
            before.components.contains(&axiom.component)
                && !after.components.contains(&axiom.component)
        }
    };
    let new = after.axioms.difference(&before.axioms);
    let mut added: Vec<_> = new.map(|&axiom| axiom.clone()).collect();
    let mut removed = Vec::new();
    let id = Arc::new(Axiom::from(ontology_id(axioms)));
    for axiom in stated(axioms) {
        let parts = match before.axioms.contains(&axiom) {
            true => vec![axiom.clone()],
            false => read_back_as(&axiom, &id, &before, imported)?,
        };
        if parts.iter().any(is_gone) {
            added.extend(parts.into_iter().filter(|part| !is_gone(part)));
            removed.push(axiom);
        }
    }
    let present: FxHashSet<_> = axioms.iter().collect();
    added.retain(|axiom| !present.contains(axiom));
    added.sort_unstable();
    added.dedup();
    Ok(GraphUpdate {
        added,
        removed,
        unread,
    })
}

/// The axioms of a graph, with and without their annotations.
struct Said<'a> {
    axioms: FxHashSet<&'a Arc<Axiom>>,
    components: FxHashSet<&'a Component>,
}

impl<'a> Said<'a> {
    fn new(axioms: &'a [Arc<Axiom>]) -> Self {
        Said {
            axioms: axioms.iter().collect(),
            components: axioms.iter().map(|axiom| &axiom.component).collect(),
        }
    }
}

fn round_trip(
    axioms: &[Arc<Axiom>],
    imported: &[Entity],
) -> Result<(Vec<Arc<Axiom>>, Vec<UnreadTriple>), Fault> {
    let mut triples = Vec::new();
    visit_triples(axioms, |triple| triples.push(triple));
    read_triples(&triples, imported)
}

/// The axioms that the triples of `axiom` are read as, under the name `id` and the declarations
/// of the whole `graph`.
fn read_back_as(
    axiom: &Arc<Axiom>,
    id: &Arc<Axiom>,
    graph: &Said<'_>,
    imported: &[Entity],
) -> Result<Vec<Arc<Axiom>>, Fault> {
    let mut context = vec![axiom.clone(), id.clone()];
    for_each_entity(axiom, |_, iri| {
        let declarations = EntityKind::ALL.map(|kind| {
            let iri = iri.clone();
            Entity { kind, iri }.declaration()
        });
        let made = (declarations.into_iter()).filter(|it| graph.components.contains(it));
        context.extend(made.map(|it| Arc::new(it.into())));
    });
    let (mut parts, _) = round_trip(&context, imported)?;
    parts.retain(|part| part != id && Entity::declared_by(&part.component).is_none());
    Ok(parts)
}
