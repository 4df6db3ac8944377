//! Triples grouped as the RDF syntaxes write them: a subject with its properties, and blank nodes
//! nested where they are used.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::TermId;
use super::terms::{FIRST, NIL, REST, TYPE, iri_of};
use crate::model::{AnnotationValue, AnonymousIndividual, Iri};

/// An IRI, a labelled blank node or a literal.
pub(super) type Term = AnnotationValue;

pub(super) type Property = (Iri, Object);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Object {
    Term(Term),
    /// A blank node that nothing else refers to.
    Node(Vec<Property>),
    List(Vec<Object>),
}

#[derive(Clone, Debug)]
pub(super) struct Statement {
    /// `None` for a blank node that nothing refers to.
    pub subject: Option<Term>,
    pub properties: Vec<Property>,
}

pub(super) fn property(predicate: TermId, object: impl Into<Object>) -> Property {
    (iri_of(predicate).clone(), object.into())
}

impl From<TermId> for Object {
    fn from(term: TermId) -> Object {
        iri_of(term).into()
    }
}

impl From<&Iri> for Object {
    fn from(iri: &Iri) -> Object {
        Object::Term(iri.clone().into())
    }
}

impl Object {
    pub(super) fn iri(&self) -> Option<&Iri> {
        match self {
            Object::Term(Term::IRI(iri)) => Some(iri),
            _ => None,
        }
    }

    /// A list spelt out as `rdf:first` and `rdf:rest`, each cell of the type given.
    pub(super) fn cells(items: &[Object], class: Option<TermId>) -> Object {
        Object::cells_before(items, class, NIL.into())
    }

    /// The same for the start of a list, which goes on with `rest`.
    pub(super) fn cells_before(items: &[Object], class: Option<TermId>, rest: Object) -> Object {
        items.iter().rev().fold(rest, |rest, item| {
            let typing = class.map(|class| property(TYPE, class));
            Object::Node(
                typing
                    .into_iter()
                    .chain([property(FIRST, item.clone()), property(REST, rest)])
                    .collect(),
            )
        })
    }
}

impl Statement {
    /// The first value of one of the mapping's own properties, if that is an IRI.
    pub(super) fn value(&self, predicate: TermId) -> Option<&Iri> {
        self.properties
            .iter()
            .find(|(found, _)| found == iri_of(predicate))?
            .1
            .iri()
    }
}

/// Joins the statements about each subject, without repeats. Those come first, in the order of
/// their subjects, and the ones without a subject keep their order.
pub(super) fn merge(statements: Vec<Statement>) -> Vec<Statement> {
    let mut named = BTreeMap::<Term, Vec<Property>>::new();
    let mut unnamed = Vec::new();
    for statement in statements {
        match statement.subject {
            Some(subject) => named
                .entry(subject)
                .or_default()
                .extend(statement.properties),
            None => unnamed.push(statement),
        }
    }
    let named = named.into_iter().map(|(subject, all)| {
        let mut seen = FxHashSet::default();
        let is_first: Vec<_> = all.iter().map(|property| seen.insert(property)).collect();
        let properties = all
            .into_iter()
            .zip(is_first)
            .filter(|(_, is_first)| *is_first)
            .map(|(property, _)| property);
        Statement {
            subject: Some(subject),
            properties: properties.collect(),
        }
    });
    named.chain(unnamed).collect()
}

/// Groups loose triples. A blank node is nested, and so loses its label, if at most one of them
/// refers to it and `keeps_label` does not claim it.
pub(super) fn assemble(
    triples: &[(Term, Iri, Term)],
    keeps_label: impl Fn(&AnonymousIndividual) -> bool,
) -> Vec<Statement> {
    let mut assembly = Assembly {
        about: FxHashMap::default(),
        uses: FxHashMap::default(),
        not_lists: FxHashSet::default(),
        keeps_label: &keeps_label,
    };
    for (subject, predicate, object) in triples {
        assembly
            .about
            .entry(subject)
            .or_default()
            .push((predicate, object));
        *assembly.uses.entry(object).or_default() += 1;
    }
    let mut statements = Vec::new();
    // What is left for the second round is circles of blank nodes, each cut at one label.
    for is_cutting in [false, true] {
        for (subject, ..) in triples {
            let is_nested = assembly.may_nest(subject) && assembly.uses.contains_key(subject);
            if assembly.about.contains_key(subject) && (is_cutting || !is_nested) {
                let label = (is_nested || !assembly.may_nest(subject)).then(|| subject.clone());
                assembly.uses.insert(subject, usize::MAX);
                statements.push(Statement {
                    subject: label,
                    properties: assembly.properties(subject, 0),
                });
            }
        }
    }
    statements
}

struct Assembly<'a> {
    about: FxHashMap<&'a Term, Vec<(&'a Iri, &'a Term)>>,
    uses: FxHashMap<&'a Term, usize>,
    /// The cells that lead to no `rdf:nil`, so that a long broken list is followed only once.
    not_lists: FxHashSet<&'a Term>,
    keeps_label: &'a dyn Fn(&AnonymousIndividual) -> bool,
}

impl<'a> Assembly<'a> {
    fn may_nest(&self, term: &Term) -> bool {
        matches!(term, Term::AnonymousIndividual(name) if !(self.keeps_label)(name))
            && self.uses.get(term).is_none_or(|uses| *uses == 1)
    }

    fn properties(&mut self, subject: &Term, depth: usize) -> Vec<Property> {
        let about = self.about.remove(subject).unwrap_or_default();
        about
            .into_iter()
            .map(|(predicate, object)| (predicate.clone(), self.object(object, depth + 1)))
            .collect()
    }

    fn object(&mut self, term: &'a Term, depth: usize) -> Object {
        const DEEPEST: usize = 100;
        if depth > DEEPEST || !self.may_nest(term) {
            return Object::Term(term.clone());
        }
        let Some(cells) = self.cells(term) else {
            return Object::Node(self.properties(term, depth));
        };
        cells
            .iter()
            .for_each(|(cell, _)| _ = self.about.remove(cell));
        Object::List(
            cells
                .into_iter()
                .map(|(_, item)| self.object(item, depth + 1))
                .collect(),
        )
    }

    /// The cells and items of the list at `head`, if it is a plain one. No cell is used twice, so
    /// it cannot be circular.
    fn cells(&mut self, head: &'a Term) -> Option<Vec<(&'a Term, &'a Term)>> {
        let (mut cells, mut cell) = (Vec::new(), head);
        while !matches!(cell, Term::IRI(iri) if iri == iri_of(NIL)) {
            let Some((item, rest)) = self.first_and_rest(cell) else {
                self.not_lists.extend(cells.iter().map(|(cell, _)| cell));
                return None;
            };
            cells.push((cell, item));
            cell = rest;
        }
        Some(cells)
    }

    fn first_and_rest(&self, cell: &'a Term) -> Option<(&'a Term, &'a Term)> {
        let is_cell = self.may_nest(cell) && !self.not_lists.contains(cell);
        let about = self.about.get(cell).filter(|it| is_cell && it.len() == 2)?;
        let value = |predicate| {
            let found = about.iter().find(|(found, _)| *found == iri_of(predicate));
            found.map(|(_, value)| *value)
        };
        value(FIRST).zip(value(REST))
    }
}
