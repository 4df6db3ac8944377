//! The triples that queries see, indexed, with the ontology that each comes from.

use std::ops::Range;
use std::sync::Arc;

use otus_document::OntologyId;
use otus_document::interrupt::checkpoint;
use otus_document::model::{AnnotationValue, AnonymousIndividual, Axiom, Prefixes, anonymous_in};
use otus_document::source::for_each_triple;
use oxrdf::{BlankNode, Term, Triple};
use rustc_hash::FxHashMap;

use super::sharing::share_annotated_expressions;
use super::terms::{self, Ids, Pattern, Set, TermId, rotated, span, within};
use crate::session::Session;

/// What a store needs of a session, for any thread.
pub struct Ontologies {
    axioms: Vec<(OntologyId, Vec<Arc<Axiom>>)>,
    active: OntologyId,
    prefixes: Prefixes,
}

impl Ontologies {
    pub fn of(session: &Session) -> Self {
        // A snapshot would not do: it renames the anonymous individuals of an import for its file.
        let all = session.project().ontologies();
        let axioms = all.map(|it| (it.id(), it.axioms().cloned().collect()));
        Self {
            axioms: axioms.collect(),
            active: session.active(),
            prefixes: session.names().prefixes().clone(),
        }
    }

    /// The opened ontology without its imports.
    pub(crate) fn alone(axioms: Vec<Arc<Axiom>>) -> Self {
        Self {
            axioms: vec![(OntologyId::ROOT, axioms)],
            active: OntologyId::ROOT,
            prefixes: Prefixes::new(),
        }
    }
}

/// Triples that are not indexed yet.
pub struct Triples {
    terms: Set<Term>,
    all: Vec<Ids>,
}

impl Default for Triples {
    fn default() -> Self {
        Self {
            terms: terms::first_terms(),
            all: Vec::new(),
        }
    }
}

impl Triples {
    pub(super) fn add(&mut self, it: Triple) {
        let terms = [it.subject.into(), it.predicate.into(), it.object];
        let triple = terms.map(|term| self.intern(term));
        self.all.push(triple);
    }

    fn intern(&mut self, term: Term) -> TermId {
        TermId(self.terms.insert_full(term).0 as u32)
    }

    /// Adds an ontology's triples. No two ontologies share a blank node.
    fn add_ontology(&mut self, id: OntologyId, axioms: Vec<Arc<Axiom>>) -> Member {
        let (mut triples, mut blanks) = (Vec::new(), FxHashMap::default());
        let first_term = TermId(self.terms.len() as u32);
        for_each_triple(&axioms, |it| {
            let terms = [it.subject, it.predicate.into(), it.object];
            triples.push(terms.map(|term| match term {
                AnnotationValue::IRI(iri) => self.intern(terms::node(&iri).into()),
                AnnotationValue::Literal(it) => self.intern(terms::to_rdf(it).into()),
                AnnotationValue::AnonymousIndividual(name) => {
                    *blanks.entry(name).or_insert_with(|| {
                        let label = format!("node{}", self.terms.len());
                        self.intern(BlankNode::new_unchecked(label).into())
                    })
                }
            }));
        });
        let names = axioms.iter().flat_map(|it| anonymous_in(it));
        let individuals: FxHashMap<_, _> = names
            .filter_map(|name| Some((*blanks.get(&name)?, name)))
            .collect();
        triples.sort_unstable();
        triples.dedup();
        share_annotated_expressions(&mut triples, &|id| {
            self.terms[id.0 as usize].is_blank_node() && !individuals.contains_key(&id)
        });
        self.all.extend(&triples);
        Member {
            id,
            axioms,
            triples,
            new_terms: first_term..TermId(self.terms.len() as u32),
            individuals,
        }
    }
}

/// One ontology of a store.
pub(super) struct Member {
    pub id: OntologyId,
    pub axioms: Vec<Arc<Axiom>>,
    /// Sorted.
    pub triples: Vec<Ids>,
    /// The terms that it was the first to use, among which are all its blank nodes.
    pub new_terms: Range<TermId>,
    /// The blank nodes that are anonymous individuals, and not parts of axioms.
    pub individuals: FxHashMap<TermId, AnonymousIndividual>,
}

impl Member {
    pub fn states(&self, triple: &Ids) -> bool {
        self.triples.binary_search(triple).is_ok()
    }
}

pub struct Store {
    pub(super) terms: Set<Term>,
    /// The triples rotated by 0, 1 and 2 places, and sorted.
    indexes: [Vec<Ids>; 3],
    pub(super) members: Vec<Member>,
    pub(super) active: OntologyId,
    pub(super) prefixes: Prefixes,
}

impl Store {
    /// Indexes the triples of the ontologies, together with any `inferred` ones.
    pub fn gather(ontologies: Ontologies, inferred: Triples) -> Self {
        let mut triples = inferred;
        let members = (ontologies.axioms.into_iter())
            .map(|(id, axioms)| triples.add_ontology(id, axioms))
            .collect();
        let indexes = std::array::from_fn(|turns| {
            let all = triples.all.iter().inspect(|_| checkpoint());
            let mut index: Vec<_> = all.map(|&it| rotated(it, turns)).collect();
            index.sort_unstable();
            index.dedup();
            index
        });
        Self {
            terms: triples.terms,
            indexes,
            members,
            active: ontologies.active,
            prefixes: ontologies.prefixes,
        }
    }

    pub(super) fn matching(&self, pattern: Pattern) -> impl Iterator<Item = Ids> + use<'_> {
        let (turns, range) = span(pattern);
        let found = within(&self.indexes[turns], range).iter();
        found.map(move |&it| rotated(it, 3 - turns))
    }

    pub(super) fn is_asserted(&self, triple: &Ids) -> bool {
        self.members.iter().any(|it| it.states(triple))
    }
}
