//! Single triples, for the syntaxes that cannot nest them and for callers that need no text.

use std::sync::Arc;

use super::document::{Printer, print};
use super::graph::{Graph, Suffix, TermId};
use super::statement::{Object, Statement, Term};
use super::terms::{FIRST, NIL, REST, iri_of};
use super::{UnreadTriple, mapping};
use crate::model::{AnnotationValue, Axiom, Entity, Iri, Literal, anonymous_in};
use crate::syntax::Content;
use crate::syntax::iri::blank_label;
use crate::text::{Fault, Position};

/// An RDF triple. A blank node is an anonymous individual, whatever it stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Triple {
    /// An IRI or a blank node.
    pub subject: AnnotationValue,
    /// The property.
    pub predicate: Iri,
    /// An IRI, a blank node or a literal.
    pub object: AnnotationValue,
}

/// Labels for the blank nodes that N-Triples cannot nest.
pub(super) struct Labels {
    prefix: String,
    count: usize,
}

impl Labels {
    /// `is_taken` says whether some label that is in use starts with the text given.
    pub(super) fn new(is_taken: impl Fn(&str) -> bool) -> Labels {
        let mut prefixes = (1_usize..).map(|series| format!("b{series}n"));
        Labels {
            prefix: prefixes
                .find(|prefix| !is_taken(prefix))
                .unwrap_or_default(),
            count: 0,
        }
    }

    fn next(&mut self) -> Term {
        self.count += 1;
        blank(&format!("{}{}", self.prefix, self.count))
    }
}

/// Visits the triples of a statement, with a label for each of its nested nodes.
pub(super) fn flatten(
    statement: &Statement,
    labels: &mut Labels,
    visit: &mut impl FnMut(&Term, &Iri, &Term),
) {
    let subject = statement.subject.clone().unwrap_or_else(|| labels.next());
    for (predicate, object) in &statement.properties {
        flatten_property(&subject, predicate, object, labels, visit);
    }
}

fn flatten_property(
    subject: &Term,
    predicate: &Iri,
    object: &Object,
    labels: &mut Labels,
    visit: &mut impl FnMut(&Term, &Iri, &Term),
) {
    let cell = |is_end: bool, labels: &mut Labels| match is_end {
        true => iri_of(NIL).clone().into(),
        false => labels.next(),
    };
    match object {
        Object::Term(term) => visit(subject, predicate, term),
        Object::Node(properties) => {
            let node = labels.next();
            visit(subject, predicate, &node);
            for (predicate, object) in properties {
                flatten_property(&node, predicate, object, labels, visit);
            }
        }
        Object::List(items) => {
            let mut node = cell(items.is_empty(), labels);
            visit(subject, predicate, &node);
            for (index, item) in items.iter().enumerate() {
                let rest = cell(index + 1 == items.len(), labels);
                flatten_property(&node, iri_of(FIRST), item, labels, visit);
                visit(&node, iri_of(REST), &rest);
                node = rest;
            }
        }
    }
}

/// Visits the triples of a whole file, in order.
pub(crate) fn for_each_triple(content: &Content<'_>, visit: impl FnMut(&Term, &Iri, &Term)) {
    struct Flat<F>(Labels, F);
    impl<F: FnMut(&Term, &Iri, &Term)> Printer for Flat<F> {
        fn statement(&mut self, statement: &Statement) {
            flatten(statement, &mut self.0, &mut self.1);
        }
    }
    let axioms = content.axioms.iter();
    let mut names: Vec<_> = axioms.flat_map(|axiom| anonymous_in(axiom)).collect();
    for term in (content.unread.iter()).flat_map(|triple| [&triple.subject, &triple.object]) {
        if let Term::AnonymousIndividual(name) = term {
            names.push(name.clone());
        }
    }
    let labels = Labels::new(|prefix| names.iter().any(|name| name.starts_with(prefix)));
    print(content, &mut Flat(labels, visit));
}

/// The triples of a whole file, with labels that every syntax allows.
pub(super) fn labelled(content: &Content<'_>) -> Vec<(Term, Iri, Term)> {
    let allowed = |term: &Term| match term {
        Term::AnonymousIndividual(name) => blank(&blank_label(name)),
        _ => term.clone(),
    };
    let mut triples = Vec::new();
    for_each_triple(content, |subject, predicate, object| {
        triples.push((allowed(subject), predicate.clone(), allowed(object)))
    });
    triples
}

fn blank(label: &str) -> Term {
    horned_owl::model::AnonymousIndividual(label.into()).into()
}

/// The axioms that `triples` map to, and the triples that map to none. The line of an unread
/// triple is its number among `triples`.
pub(crate) fn read_triples(
    triples: &[Triple],
    imported: &[Entity],
) -> Result<(Vec<Arc<Axiom>>, Vec<UnreadTriple>), Fault> {
    let mut graph = Graph::new(None);
    let (mut places, mut unread) = (Vec::new(), Vec::new());
    for (place, triple) in triples.iter().enumerate() {
        if let Term::Literal(_) = triple.subject {
            unread.push((place, None));
            continue;
        }
        let subject = add_term(&mut graph, &triple.subject);
        let predicate = graph.named(&triple.predicate);
        let object = add_term(&mut graph, &triple.object);
        graph.add(subject, predicate, object);
        places.push(place);
    }
    let mapping = mapping::map(&graph, imported)?;
    unread.extend((mapping.unread.iter()).map(|(id, fault)| (places[id.index()], *fault)));
    let unread = unread.into_iter().map(|(place, fault)| UnreadTriple {
        subject: triples[place].subject.clone(),
        predicate: triples[place].predicate.clone(),
        object: triples[place].object.clone(),
        position: Position {
            line: place + 1,
            column: 1,
        },
        fault,
    });
    let axioms = mapping.axioms.into_iter().map(|(_, axiom)| axiom);
    Ok((axioms.collect(), unread.collect()))
}

fn add_term<'a>(graph: &mut Graph<'a>, term: &'a Term) -> TermId {
    match term {
        Term::IRI(iri) => graph.named(iri),
        Term::AnonymousIndividual(name) => graph.labelled(name),
        Term::Literal(literal) => {
            let suffix = match literal {
                Literal::Simple { .. } => Suffix::None,
                Literal::Language { lang, .. } => graph.language(lang),
                Literal::Datatype { datatype_iri, .. } => {
                    Suffix::Datatype(graph.named(datatype_iri))
                }
            };
            graph.add_literal(literal.literal().into(), suffix)
        }
    }
}
