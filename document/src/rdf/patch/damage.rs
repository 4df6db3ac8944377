//! What a change does to the triples of a text: which must go, which entries that erases, and what
//! then has to be written, be it new or merely caught in an erased entry.

use rustc_hash::FxHashSet;

use crate::model::{AnonymousIndividual, Axiom, Literal, Subject, subject_of};
use crate::rdf::graph::{Graph, Subjects, TermId, TripleId};
use crate::rdf::layout::{Layout, ids};
use crate::rdf::mapping::Mapping;
use crate::rdf::statement::{Object, Property, Statement, Term, assemble, merge};
use crate::rdf::terms::{NIL, STRING};
use crate::rdf::{document, terms, translate};
use crate::source::{Change, anonymous_in};
use crate::syntax::outline::ontology_id;

pub(super) struct Damage {
    /// For each triple, whether its text goes.
    pub is_erased: Vec<bool>,
    /// For each description, whether it lies inside an erased entry of another.
    pub is_buried: Vec<bool>,
    pub statements: Vec<Statement>,
}

pub(super) fn assess(
    graph: &Graph<'_>,
    layout: &Layout,
    mapping: &Mapping,
    change: &Change<'_>,
) -> Damage {
    let (mut is_dead, mut statements) = dead_and_new(graph, mapping, change);
    reuse_triples(graph, &mut statements, &mut is_dead);

    // A blank node that a new axiom speaks of needs a label, so its text is written again.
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
    let (is_erased, is_buried) = erase(graph, layout, is_touched.collect());

    let survivors = graph
        .triples
        .iter()
        .enumerate()
        .filter(|(index, _)| is_erased[*index] && !is_dead[*index]);
    let survivors: Vec<_> = survivors
        .filter_map(|(_, it)| {
            Some((
                graph.value(it.subject),
                graph.iri(it.predicate)?.clone(),
                graph.value(it.object),
            ))
        })
        .collect();
    let mut rewritten = assemble(&survivors, |name| {
        needed.contains(name) || graph.find_labelled(name).is_some()
    });
    rewritten.extend(statements);
    rewritten.retain(|statement| !statement.properties.is_empty());
    Damage {
        is_erased,
        is_buried,
        statements: merge(rewritten),
    }
}

/// The triples that only removed axioms rest on, and the statements of the added axioms.
fn dead_and_new(
    graph: &Graph<'_>,
    mapping: &Mapping,
    change: &Change<'_>,
) -> (Vec<bool>, Vec<Statement>) {
    let is_header = |axiom: &Axiom| subject_of(&axiom.component) == Subject::Ontology;
    let id = ontology_id(change.current);
    let keeps_name = id.iri.is_some()
        && id.iri.as_ref()
            == mapping
                .header
                .as_ref()
                .and_then(|(node, _)| graph.iri(*node));
    let rewrites_header = !keeps_name
        && change
            .added
            .iter()
            .chain(&change.removed)
            .any(|axiom| is_header(axiom));
    let goes = |axiom: &Axiom| change.removes(axiom) || rewrites_header && is_header(axiom);

    let mut is_dead = vec![false; graph.triples.len()];
    let (going, staying): (Vec<_>, Vec<_>) = mapping
        .axioms
        .iter()
        .zip(&mapping.trails)
        .partition(|((_, axiom), _)| goes(axiom));
    going
        .iter()
        .flat_map(|(_, trail)| *trail)
        .for_each(|id| is_dead[id.index()] = true);
    staying
        .iter()
        .flat_map(|(_, trail)| *trail)
        .for_each(|id| is_dead[id.index()] = false);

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
        let mut axioms: Vec<_> = change
            .current
            .iter()
            .map(|axiom| &**axiom)
            .filter(|axiom| is_header(axiom))
            .collect();
        axioms.sort_unstable();
        statements = translate::header(&id, axioms);
    } else {
        let ontology = id.iri.as_ref().map_or(NIL.into(), Object::from);
        header
            .iter()
            .for_each(|axiom| translate::translate(axiom, &ontology, &mut statements));
    }
    statements.extend(document::statements(&body));
    (is_dead, statements)
}

/// Drops the new triples that the text has already, and keeps those alive.
fn reuse_triples(graph: &Graph<'_>, statements: &mut [Statement], is_dead: &mut [bool]) {
    let subjects = Subjects::new(graph);
    for statement in statements {
        let Some(subject) = statement
            .subject
            .as_ref()
            .and_then(|subject| graph.find(subject))
        else {
            continue;
        };
        statement.properties.retain(|property| {
            let found = subjects
                .about(subject)
                .iter()
                .find(|id| says(graph, **id, property));
            found.into_iter().for_each(|id| is_dead[id.index()] = false);
            found.is_none()
        });
    }
}

fn says(graph: &Graph<'_>, id: TripleId, (predicate, object): &Property) -> bool {
    let triple = graph.triple(id);
    let value = |term: TermId| match graph.value(term) {
        Term::Literal(Literal::Datatype {
            literal,
            datatype_iri,
        }) if datatype_iri == *terms::iri_of(STRING) => Literal::Simple { literal }.into(),
        value => value,
    };
    graph.iri(triple.predicate) == Some(predicate)
        && matches!(object, Object::Term(term) if *term == value(triple.object))
}

/// Erases the innermost entry around each touched triple. A description of an unlabelled node goes
/// whole, since nothing could refer to the part that stayed.
fn erase(graph: &Graph<'_>, layout: &Layout, mut is_touched: Vec<bool>) -> (Vec<bool>, Vec<bool>) {
    let mut erased = Vec::new();
    for description in &layout.descriptions {
        let whole = graph
            .is_unlabelled(description.subject)
            .then_some(&description.triples);
        let entries = description
            .entries
            .iter()
            .map(|entry| &entry.triples)
            .filter(|_| whole.is_none());
        for triples in entries.chain(whole) {
            if ids(triples).fold(false, |any, id| {
                any | std::mem::take(&mut is_touched[id.index()])
            }) {
                erased.push((description.range.clone(), triples));
            }
        }
    }
    // Outer descriptions come later, so they overwrite the inner ones here.
    let mut eraser = vec![None; graph.triples.len()];
    for (range, triples) in &erased {
        ids(triples).for_each(|id| eraser[id.index()] = Some(range.start));
    }
    let is_buried = layout.descriptions.iter().map(|description| {
        let first = ids(&description.triples).next();
        first.is_none_or(|id| {
            eraser[id.index()].is_some_and(|start| start < description.range.start)
        })
    });
    (
        eraser.iter().map(Option::is_some).collect(),
        is_buried.collect(),
    )
}
