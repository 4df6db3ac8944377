//! Walks a graph for one axiom at a time, and records the triples that the axiom uses.

use std::collections::BTreeSet;

use horned_owl::model as owl;

use super::kinds::{NodeKinds, Roles};
use crate::model::vocabulary::is_reserved;
use crate::model::{Entity, EntityKind, Individual, Iri, Literal, MAX_DEPTH, short_name};
use crate::syntax::rdf::graph::{Graph, Subjects, TermId, Triple, TripleId};
use crate::syntax::rdf::terms::*;

/// Why some triples give no axiom.
#[derive(Clone, Copy, Debug)]
pub(super) enum Failure {
    /// They were meant as one. The rest of the file can still be read.
    Malformed(&'static str),
    TooDeep,
    TooLarge,
}

/// How much of a text costs as much memory as one part of an expression.
const BYTES_A_STEP: usize = 64;

pub(super) type Mapped<T> = Result<T, Failure>;

pub(super) struct Cursor<'a> {
    pub graph: &'a Graph<'a>,
    pub kinds: &'a NodeKinds,
    subjects: &'a Subjects,
    pub trail: Vec<TripleId>,
    pub guesses: BTreeSet<Entity>,
    /// Whether the axiom just read for object properties also holds for the same data properties.
    pub is_for_both_kinds: bool,
    /// Whether some list was taken to end where it does not say so.
    pub has_open_list: bool,
    /// For each node, a bit for each kind that it has in `guesses`, which saves a lookup there.
    guessed: Vec<u8>,
    /// The nodes that are being read, outermost first.
    path: Vec<TermId>,
    /// How many more triples may be looked at. Blank nodes that are shared are read once for each
    /// use, so a small file could otherwise stand for an expression of any size.
    steps: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(graph: &'a Graph<'a>, subjects: &'a Subjects, kinds: &'a NodeKinds) -> Self {
        let steps = graph
            .triples
            .len()
            .saturating_add(graph.chunks.last().map_or(0, |it| it.range.end) / BYTES_A_STEP / 50)
            .saturating_mul(200)
            .saturating_add(5_000_000);
        Cursor {
            graph,
            kinds,
            subjects,
            trail: Vec::new(),
            guesses: BTreeSet::new(),
            is_for_both_kinds: false,
            has_open_list: false,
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
        self.spend(ids.len() + 1)?;
        Ok(ids.iter().map(move |id| (*id, graph.triple(*id))))
    }

    fn spend(&mut self, steps: usize) -> Mapped<()> {
        self.steps = self.steps.checked_sub(steps).ok_or(Failure::TooLarge)?;
        Ok(())
    }

    /// Counts a copy of a literal's or a name's text against the limit on steps.
    pub(super) fn spend_on(&mut self, text: &str) -> Mapped<()> {
        self.spend(text.len() / BYTES_A_STEP)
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
        self.path.pop();
        value
    }

    fn enter(&mut self, node: TermId) -> Mapped<()> {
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

    pub(super) fn members(&mut self, head: TermId) -> Mapped<Vec<TermId>> {
        let (mut members, mut cell, mut landmark) = (Vec::new(), head, head);
        while cell != NIL {
            let (first, rest) = (self.take(cell, FIRST)?, self.take(cell, REST)?);
            let untyped = self.trail.len();
            self.take_types(cell, &[LIST, ATOM_LIST])?;
            match first {
                Some(first) => members.push(first),
                // Protégé 3 writes an empty list as a cell that has nothing but its type.
                None if rest.is_none() && self.trail.len() > untyped => break,
                None => return Err(Failure::Malformed("a list in it is broken")),
            }
            // Old tools leave the end of a list unsaid, and people misspell it.
            self.has_open_list |= rest.is_none();
            cell = rest.filter(|it| !self.is_misspelt_nil(*it)).unwrap_or(NIL);
            if cell == landmark {
                return Err(Failure::Malformed("a list in it is circular"));
            }
            if members.len().is_power_of_two() {
                landmark = cell;
            }
        }
        Ok(members)
    }

    fn is_misspelt_nil(&self, term: TermId) -> bool {
        let is_like = |iri: &Iri| is_reserved(iri) || short_name(iri).eq_ignore_ascii_case("nil");
        self.graph.iri(term).is_some_and(is_like) && self.subjects.about(term).is_empty()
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
        let fault = match term.is_literal() {
            true => "a literal stands where a name must",
            false => "a blank node stands where a name must",
        };
        (self.graph.iri(term).cloned()).ok_or(Failure::Malformed(fault))
    }

    /// A name whose kind decides what its triples mean.
    pub(super) fn entity<T: From<Iri>>(&mut self, term: TermId, kind: EntityKind) -> Mapped<T> {
        let iri = self.iri(term)?;
        if let Some(fault) = self.kinds.misuse(term, kind) {
            return Err(Failure::Malformed(fault));
        }
        self.guess(term, kind);
        Ok(iri.into())
    }

    /// Notes what a name was taken for, unless the file says what it is.
    pub(super) fn guess(&mut self, term: TermId, kind: EntityKind) {
        let (roles, bit) = (self.kinds.of(term), 1 << kind as u8);
        if (!roles.has(Roles::DECLARED) || roles.has(Roles::INFERRED))
            && let Some(iri) = self.graph.iri(term)
            && self.guessed[term.index()] & bit == 0
        {
            self.guessed[term.index()] |= bit;
            self.guesses.insert(Entity::new(kind, iri.clone()));
        }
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
        let fault = match self.graph.is_blank(term) {
            true => "a blank node stands where a literal must",
            false => "a name stands where a literal must",
        };
        let literal = self.graph.literal(term).ok_or(Failure::Malformed(fault))?;
        self.spend_on(literal.literal())?;
        Ok(literal)
    }
}

pub(super) fn at_least_one<T>(members: Vec<T>) -> Mapped<Vec<T>> {
    if members.is_empty() {
        Err(Failure::Malformed("its list is empty"))
    } else {
        Ok(members)
    }
}
