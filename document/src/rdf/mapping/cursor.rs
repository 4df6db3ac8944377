//! Walks a graph for one axiom at a time, and keeps the trail of the triples that it used.

use std::collections::BTreeSet;

use horned_owl::model as owl;

use super::kinds::{Kinds, Roles};
use crate::model::{Entity, EntityKind, Individual, Iri, Literal};
use crate::rdf::graph::{Graph, Subjects, TermId, Triple, TripleId};
use crate::rdf::terms::*;
use crate::syntax::MAX_DEPTH;

/// Why some triples give no axiom.
#[derive(Clone, Copy, Debug)]
pub(super) enum Failure {
    /// They were meant as one. The rest of the file can still be read.
    Malformed(&'static str),
    TooDeep,
    TooLarge,
}

pub(super) type Mapped<T> = Result<T, Failure>;

pub(super) struct Cursor<'a> {
    pub graph: &'a Graph<'a>,
    pub kinds: &'a Kinds,
    subjects: &'a Subjects,
    pub trail: Vec<TripleId>,
    pub guesses: BTreeSet<Entity>,
    /// For each node, the kinds that it is among the guesses with, to spare the search.
    guessed: Vec<u8>,
    /// The nodes that are being read, outermost first.
    path: Vec<TermId>,
    /// How many more triples may be looked at. Blank nodes that are shared are read once for each
    /// use, so a small file could otherwise stand for an expression of any size.
    steps: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(graph: &'a Graph<'a>, subjects: &'a Subjects, kinds: &'a Kinds) -> Self {
        let steps = graph
            .triples
            .len()
            .saturating_mul(200)
            .saturating_add(5_000_000);
        Cursor {
            graph,
            kinds,
            subjects,
            trail: Vec::new(),
            guesses: BTreeSet::new(),
            guessed: vec![0; graph.node_count()],
            path: Vec::new(),
            steps,
        }
    }

    /// The triples about `node`. It is for the caller to put those that it uses on the trail.
    pub(super) fn about(
        &mut self,
        node: TermId,
    ) -> Mapped<impl Iterator<Item = (TripleId, Triple)> + use<'a>> {
        let (graph, ids) = (self.graph, self.subjects.about(node));
        self.steps = self
            .steps
            .checked_sub(ids.len() + 1)
            .ok_or(Failure::TooLarge)?;
        Ok(ids.iter().map(move |id| (*id, graph.triple(*id))))
    }

    /// The value of a property that has at most one.
    pub(super) fn take(&mut self, node: TermId, predicate: TermId) -> Mapped<Option<TermId>> {
        let mut value = None;
        for (id, triple) in self
            .about(node)?
            .filter(|(_, triple)| triple.predicate == predicate)
        {
            if !self
                .graph
                .is_same(*value.get_or_insert(triple.object), triple.object)
            {
                return Err(Failure::Malformed(
                    "one of its parts is given twice, with different values",
                ));
            }
            self.trail.push(id);
        }
        Ok(value)
    }

    pub(super) fn require(&mut self, node: TermId, predicate: TermId) -> Mapped<TermId> {
        self.take(node, predicate)?
            .ok_or(Failure::Malformed("one of its parts is missing"))
    }

    /// Uses up the triples that give `node` one of these types.
    pub(super) fn take_types(&mut self, node: TermId, types: &[TermId]) -> Mapped<()> {
        let typing = self
            .about(node)?
            .filter(|(_, triple)| triple.predicate == TYPE && types.contains(&triple.object));
        self.trail.extend(typing.map(|(id, _)| id));
        Ok(())
    }

    /// Reads `node` as a part of the nodes that are being read.
    pub(super) fn descend<T>(
        &mut self,
        node: TermId,
        read: impl FnOnce(&mut Self) -> Mapped<T>,
    ) -> Mapped<T> {
        self.enter(node)?;
        let value = read(self);
        self.leave();
        value
    }

    pub(super) fn enter(&mut self, node: TermId) -> Mapped<()> {
        if self.path.contains(&node) {
            return Err(Failure::Malformed(
                "the expression is circular: it is a part of itself",
            ));
        }
        if self.path.len() + 1 >= MAX_DEPTH {
            return Err(Failure::TooDeep);
        }
        self.path.push(node);
        Ok(())
    }

    pub(super) fn leave(&mut self) {
        self.path.pop();
    }

    pub(super) fn members(&mut self, head: TermId) -> Mapped<Vec<TermId>> {
        let (mut members, mut cell, mut landmark) = (Vec::new(), head, head);
        while cell != NIL {
            let broken = Failure::Malformed("a list in it is broken");
            members.push(self.take(cell, FIRST)?.ok_or(broken)?);
            self.take_types(cell, &[LIST, ATOM_LIST])?;
            // Old tools leave the end of a list unsaid.
            cell = self.take(cell, REST)?.unwrap_or(NIL);
            // So does a misspelt `rdf:nil`.
            if self.graph.iri(cell).is_some() && self.subjects.about(cell).is_empty() {
                break;
            }
            if cell == landmark {
                return Err(Failure::Malformed("a list in it is circular"));
            }
            if members.len().is_power_of_two() {
                landmark = cell;
            }
        }
        Ok(members)
    }

    pub(super) fn each<T>(
        &mut self,
        terms: &[TermId],
        read: impl Fn(&mut Self, TermId) -> Mapped<T>,
    ) -> Mapped<Vec<T>> {
        let mut values = Vec::with_capacity(terms.len());
        for term in terms {
            values.push(read(self, *term)?);
        }
        Ok(values)
    }

    pub(super) fn list<T>(
        &mut self,
        head: TermId,
        read: impl Fn(&mut Self, TermId) -> Mapped<T>,
    ) -> Mapped<Vec<T>> {
        let members = self.members(head)?;
        self.each(&members, read)
    }

    pub(super) fn iri(&self, term: TermId) -> Mapped<Iri> {
        self.graph.iri(term).cloned().ok_or(Failure::Malformed(
            "a blank node or a literal stands where a name must",
        ))
    }

    /// A name whose kind decides what its triples mean.
    pub(super) fn entity<T: From<Iri>>(&mut self, term: TermId, kind: EntityKind) -> Mapped<T> {
        let iri = self.iri(term)?;
        let bit = 1 << kind as u8;
        if !self.kinds.is(term, Roles::DECLARED) && self.guessed[term.index()] & bit == 0 {
            self.guessed[term.index()] |= bit;
            self.guesses.insert(Entity {
                kind,
                iri: iri.clone(),
            });
        }
        Ok(iri.into())
    }

    pub(super) fn data_property(&mut self, term: TermId) -> Mapped<owl::DataProperty<owl::ArcStr>> {
        self.entity(term, EntityKind::DataProperty)
    }

    pub(super) fn annotation_property(
        &mut self,
        term: TermId,
    ) -> Mapped<owl::AnnotationProperty<owl::ArcStr>> {
        self.entity(term, EntityKind::AnnotationProperty)
    }

    pub(super) fn individual(&mut self, term: TermId) -> Mapped<Individual> {
        if self.graph.is_blank(term) {
            Ok(self.graph.anonymous(term).into())
        } else {
            self.iri(term).map(Individual::from)
        }
    }

    pub(super) fn literal(&mut self, term: TermId) -> Mapped<Literal> {
        self.graph
            .literal(term)
            .ok_or(Failure::Malformed("a name stands where a literal must"))
    }
}
