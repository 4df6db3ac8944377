//! Changes the annotations of an axiom that the text states already, and leaves the rest of it alone.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Annotation, Axiom, canonical, has_anonymous};
use crate::syntax::Change;
use crate::syntax::rdf::graph::{Graph, TermId, TripleId};
use crate::syntax::rdf::layout::Layout;
use crate::syntax::rdf::mapping::{Mapping, is_annotating};
use crate::syntax::rdf::statement::{Object, Property, Statement};
use crate::syntax::rdf::terms::{ANNOTATION, AXIOM, NIL};
use crate::syntax::rdf::translate;

/// Finds the `added` axioms that differ only in annotations from a removed one that is written as a
/// node, such as a rule, and takes them out. Returns each such node with the annotations it gains.
pub(super) fn nodes(
    graph: &Graph<'_>,
    layout: &Layout,
    mapping: &Mapping,
    change: &Change<'_>,
    added: &mut Vec<&Axiom>,
    is_dead: &mut [bool],
) -> Vec<(TermId, Vec<Property>)> {
    // Only through its entries can a node without a label be changed in place.
    let with_entries: FxHashSet<_> = (layout.descriptions.iter())
        .filter(|it| graph.is_unlabelled(it.subject))
        .filter(|it| {
            (it.entries.first()).is_some_and(|first| first.triples.start == it.triples.start)
        })
        .map(|it| it.subject)
        .collect();
    let is_plain =
        |axiom: &Axiom| !has_anonymous(axiom) && axiom.ann.iter().all(|it| it.ann.is_empty());
    let mut replaced = FxHashMap::default();
    for ((id, axiom), trail) in mapping.axioms.iter().zip(&mapping.trails) {
        let typing = graph.triple(*id);
        if !trail.node.is_empty()
            && !matches!(typing.object, AXIOM | ANNOTATION)
            && change.removes(axiom)
            && is_plain(axiom)
            && (!graph.is_unlabelled(typing.subject) || with_entries.contains(&typing.subject))
        {
            replaced.insert(&axiom.component, (typing.subject, axiom, &trail.node));
        }
    }
    let mut nodes = Vec::new();
    added.retain(|axiom| {
        let found = is_plain(axiom).then(|| replaced.remove(&axiom.component));
        let Some((node, old, trail)) = found.flatten() else {
            return true;
        };
        for id in trail {
            let triple = graph.triple(*id);
            let stays = triple.subject != node
                || !is_annotating(triple.predicate)
                || is_among(graph, *id, axiom);
            is_dead[id.index()] &= !stays;
        }
        let gained = axiom.ann.difference(&old.ann);
        let gained = gained.map(|it| (it.ap.0.clone(), Object::Term(it.av.clone())));
        nodes.push((node, gained.collect()));
        false
    });
    nodes
}

/// Whether the triple says one of the axiom's annotations.
fn is_among(graph: &Graph<'_>, id: TripleId, axiom: &Axiom) -> bool {
    let triple = graph.triple(id);
    graph.iri(triple.predicate).is_some_and(|predicate| {
        let mut said = Axiom::from(horned_owl::model::OntologyID::default());
        said.ann.insert(Annotation {
            ap: predicate.clone().into(),
            av: graph.value(triple.object),
            ann: Default::default(),
        });
        canonical(said).ann.is_subset(&axiom.ann)
    })
}

/// Takes out of `added` the axioms that the text states already, with other annotations or none.
/// Their triples are kept alive, and only the nodes that annotate them are returned.
pub(super) fn triples(
    graph: &Graph<'_>,
    mapping: &Mapping,
    added: &mut Vec<&Axiom>,
    is_dead: &mut [bool],
) -> Vec<Statement> {
    let mut stated: FxHashMap<_, &[TripleId]> = added
        .iter()
        .copied()
        .map(|axiom| (&axiom.component, &[][..]))
        .collect();
    for ((_, axiom), trail) in mapping.axioms.iter().zip(&mapping.trails) {
        if let Some(known) = stated.get_mut(&axiom.component) {
            *known = &trail.plain;
        }
    }
    let mut nodes = Vec::new();
    added.retain(|axiom| {
        let trail = stated.get(&axiom.component).copied().unwrap_or_default();
        let Some(triple) = trail.first().map(|id| graph.triple(*id)) else {
            return true;
        };
        let mut statements = Vec::new();
        translate::translate(axiom, &NIL.into(), &mut statements);
        // An `owl:Axiom` node must match its triple, which the text may have the other way round.
        let is_same = statements.first().is_some_and(|main| {
            let is_same_subject = main
                .subject
                .as_ref()
                .map_or(graph.is_blank(triple.subject), |subject| {
                    *subject == graph.value(triple.subject)
                });
            is_same_subject
                && main.properties.last().map(|(predicate, _)| predicate)
                    == graph.iri(triple.predicate)
        });
        if is_same {
            trail.iter().for_each(|id| is_dead[id.index()] = false);
            nodes.extend(statements.drain(1..));
        }
        !is_same
    });
    nodes
}
