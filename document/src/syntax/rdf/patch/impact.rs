//! Works out what a change does to the triples of a text. A triple is dead if only removed axioms
//! use it. The entry that holds a dead triple is erased, and any live triples that were inside that
//! entry are written again along with the new ones.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{reannotate, typings};
use crate::model::{AnonymousIndividual, Axiom, Iri, Literal, Subject, anonymous_in, subject_of};
use crate::syntax::Change;
use crate::syntax::order::ontology_id;
use crate::syntax::owl_api::arranged;
use crate::syntax::rdf::graph::{Graph, Subjects, TermId, Triple, TripleId};
use crate::syntax::rdf::layout::{Layout, ids};
use crate::syntax::rdf::mapping::Mapping;
use crate::syntax::rdf::statement::{Object, Property, Statement, Term, assemble, merge};
use crate::syntax::rdf::terms::{NIL, STRING};
use crate::syntax::rdf::{document, terms, translate};

pub(super) struct Impact {
    /// For each triple, whether its text goes.
    pub is_erased: Vec<bool>,
    /// For each description, whether it lies inside an erased entry of another.
    pub is_inside_erased: Vec<bool>,
    pub statements: Vec<Statement>,
    /// The nodes whose annotations change, each with those that it gains.
    pub reannotated: Vec<(TermId, Vec<Property>)>,
    /// For each description, whether it can only go or stay as a whole.
    pub is_whole: Vec<bool>,
}

pub(super) fn assess(
    graph: &Graph<'_>,
    layout: &Layout,
    mapping: &Mapping,
    change: &Change<'_>,
) -> Impact {
    let (mut is_dead, mut statements, mut body) = dead_and_header(graph, mapping, change);
    let reannotated = reannotate::nodes(graph, layout, mapping, change, &mut body, &mut is_dead);
    let nodes = reannotate::triples(graph, mapping, &mut body, &mut is_dead);
    let body: Vec<_> = body.into_iter().map(arranged).collect();
    let body: Vec<_> = body.iter().collect();
    statements.extend(document::statements(&body).into_iter().chain(nodes));
    statements.extend(typings::typings(graph, mapping, change));
    reuse_triples(graph, &mut statements, &mut is_dead);

    // A blank node that a new axiom refers to needs a label, so its text is written again.
    let needed: FxHashSet<AnonymousIndividual> = change
        .added
        .iter()
        .flat_map(|axiom| anonymous_in(axiom))
        .collect();
    let needs_label = |term| {
        !needed.is_empty() && graph.is_unlabelled(term) && needed.contains(&graph.anonymous(term))
    };
    let is_touched = graph.triples.iter().zip(&is_dead).map(|(triple, is_dead)| {
        *is_dead || needs_label(triple.subject) || needs_label(triple.object)
    });
    let touched =
        (is_touched.enumerate()).filter_map(|(index, is)| is.then_some(TripleId::new(index)));
    // An unlabelled node is erased whole, since a part that moved could not refer to the rest.
    let in_place: FxHashSet<_> = reannotated.iter().map(|(node, _)| *node).collect();
    let is_whole: Vec<_> = (layout.descriptions.iter())
        .map(|it| graph.is_unlabelled(it.subject) && !in_place.contains(&it.subject))
        .collect();
    let (is_erased, is_inside_erased) = erase(graph, layout, &is_whole, touched.collect());

    let survivors = survivors(graph, &is_erased, &is_dead);
    let mut rewritten = assemble(&survivors, |name| {
        needed.contains(name) || graph.find_labelled(name).is_some()
    });
    rewritten.extend(statements);
    rewritten.retain(|statement| !statement.properties.is_empty());
    Impact {
        is_erased,
        is_inside_erased,
        statements: merge(rewritten),
        reannotated,
        is_whole,
    }
}

/// Returns which triples are dead, the new statements of the header, and the other added axioms.
fn dead_and_header<'a>(
    graph: &Graph<'_>,
    mapping: &Mapping,
    change: &Change<'a>,
) -> (Vec<bool>, Vec<Statement>, Vec<&'a Axiom>) {
    let is_header = |axiom: &Axiom| subject_of(&axiom.component) == Subject::Ontology;
    let id = ontology_id(change.current);
    let old_name = (mapping.header.as_ref()).and_then(|(node, _)| graph.iri(*node));
    let keeps_name = id.iri.is_some() && id.iri.as_ref() == old_name;
    let mut changed = change.added.iter().chain(&change.removed);
    let rewrites_header = !keeps_name && changed.any(|axiom| is_header(axiom));
    let goes = |axiom: &Axiom| change.removes(axiom) || rewrites_header && is_header(axiom);

    let mut is_dead = vec![false; graph.triples.len()];
    for dies in [true, false] {
        let trails = mapping
            .axioms
            .iter()
            .zip(&mapping.trails)
            .filter(|((_, axiom), _)| goes(axiom) == dies);
        trails
            .flat_map(|(_, trail)| trail.node.iter().chain(&trail.plain))
            .for_each(|id| is_dead[id.index()] = dies);
    }

    let (header, body): (Vec<_>, Vec<_>) = change
        .added
        .iter()
        .copied()
        .partition(|axiom| is_header(axiom));
    let mut statements = Vec::new();
    if rewrites_header {
        mapping
            .header
            .iter()
            .flat_map(|(_, typing)| typing)
            .for_each(|id| is_dead[id.index()] = true);
        let mut axioms: Vec<_> = change.axioms().filter(|axiom| is_header(axiom)).collect();
        axioms.sort_unstable();
        statements = translate::header(&id, axioms);
    } else {
        let ontology = id.iri.as_ref().map_or(NIL.into(), Object::from);
        header
            .iter()
            .for_each(|axiom| translate::translate(axiom, &ontology, &mut statements));
    }
    (is_dead, statements, body)
}

/// The live triples in erased text, except those that the text also has elsewhere.
fn survivors(graph: &Graph<'_>, is_erased: &[bool], is_dead: &[bool]) -> Vec<(Term, Iri, Term)> {
    let living = |erased| {
        graph
            .triples
            .iter()
            .enumerate()
            .filter(move |(index, _)| is_erased[*index] == erased && !is_dead[*index])
            .map(|(_, triple)| triple)
    };
    let mut lost: FxHashSet<_> = living(true).collect();
    if !lost.is_empty() {
        living(false).for_each(|triple| _ = lost.remove(triple));
    }
    let terms = |it: &Triple| {
        Some((
            graph.value(it.subject),
            graph.iri(it.predicate)?.clone(),
            graph.value(it.object),
        ))
    };
    living(true)
        .filter(|triple| lost.remove(triple))
        .filter_map(terms)
        .collect()
}

/// Drops the new triples that the text has already, and keeps those alive.
fn reuse_triples(graph: &Graph<'_>, statements: &mut [Statement], is_dead: &mut [bool]) {
    let (subjects, mut said) = (Subjects::new(graph), FxHashMap::default());
    for statement in statements {
        let Some(subject) = statement
            .subject
            .as_ref()
            .and_then(|subject| graph.find(subject))
        else {
            continue;
        };
        let said = said.entry(subject).or_insert_with(|| {
            let ids = subjects.about(subject).iter().rev();
            let said = ids.filter_map(|id| Some((property_of(graph, *id)?, *id)));
            said.collect::<FxHashMap<_, _>>()
        });
        statement.properties.retain(|property| {
            let found = said.get(property);
            found.into_iter().for_each(|id| is_dead[id.index()] = false);
            found.is_none()
        });
    }
}

fn property_of(graph: &Graph<'_>, id: TripleId) -> Option<Property> {
    let triple = graph.triple(id);
    let value = match graph.value(triple.object) {
        Term::Literal(Literal::Datatype {
            literal,
            datatype_iri,
        }) if datatype_iri == *terms::iri_of(STRING) => Literal::Simple { literal }.into(),
        value => value,
    };
    Some((graph.iri(triple.predicate)?.clone(), Object::Term(value)))
}

/// Erases the innermost entry around each touched triple, or the description if it goes whole.
fn erase(
    graph: &Graph<'_>,
    layout: &Layout,
    is_whole: &[bool],
    mut touched: BTreeSet<TripleId>,
) -> (Vec<bool>, Vec<bool>) {
    let mut erased = Vec::new();
    for (description, is_whole) in layout.descriptions.iter().zip(is_whole) {
        let whole = is_whole.then_some(&description.triples);
        let entries = description
            .entries
            .iter()
            .map(|entry| &entry.triples)
            .filter(|_| whole.is_none());
        for triples in entries.chain(whole) {
            let inside: Vec<_> = touched.range(triples.clone()).copied().collect();
            inside.iter().for_each(|id| _ = touched.remove(id));
            if !inside.is_empty() {
                erased.push((description.range.clone(), triples));
            }
        }
    }
    // Outer descriptions come later, so they overwrite the inner ones here.
    let mut eraser = vec![None; graph.triples.len()];
    for (range, triples) in &erased {
        ids(triples).for_each(|id| eraser[id.index()] = Some(range.start));
    }
    let is_inside_erased = layout.descriptions.iter().map(|description| {
        let first = ids(&description.triples).next();
        first.is_none_or(|id| {
            eraser[id.index()].is_some_and(|start| start < description.range.start)
        })
    });
    (
        eraser.iter().map(Option::is_some).collect(),
        is_inside_erased.collect(),
    )
}
