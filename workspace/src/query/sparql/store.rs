//! Triples, indexed for the SPARQL engine.

use std::convert::Infallible;
use std::sync::Arc;

use indexmap::IndexSet;
use otus_document::interrupt::checkpoint;
use oxrdf::{Term, Triple};
use rustc_hash::FxBuildHasher;
use spareval::{InternalQuad, QueryableDataset};

/// A term as the engine handles it. One that the store has is always `Stored`.
#[derive(PartialEq, Eq, Hash)]
pub enum Key {
    Stored(TermId),
    Other(Arc<Term>),
}

/// The engine joins, sorts and counts without looking at the store or at any limit, but it copies
/// terms for every row. So this is where a query can be stopped.
impl Clone for Key {
    fn clone(&self) -> Self {
        checkpoint();
        match self {
            Self::Stored(id) => Self::Stored(*id),
            Self::Other(term) => Self::Other(term.clone()),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TermId(u32);

#[derive(Default)]
pub struct Builder {
    terms: IndexSet<Term, FxBuildHasher>,
    triples: Vec<[TermId; 3]>,
}

impl Builder {
    pub fn add(&mut self, triple: Triple) {
        checkpoint();
        let terms = [
            triple.subject.into(),
            triple.predicate.into(),
            triple.object,
        ];
        self.triples
            .push(terms.map(|term| TermId(self.terms.insert_full(term).0 as u32)));
    }

    pub fn finish(self) -> Store {
        let indexes = std::array::from_fn(|turns| {
            let mut index = self.triples.clone();
            index
                .iter_mut()
                .for_each(|triple| triple.rotate_left(turns));
            index.sort_unstable();
            index.dedup();
            index
        });
        Store {
            terms: self.terms,
            indexes,
        }
    }
}

pub struct Store {
    terms: IndexSet<Term, FxBuildHasher>,
    /// The triples rotated by 0, 1 and 2 places, and sorted. Whichever parts of a pattern are
    /// known, one rotation has them first.
    indexes: [Vec<[TermId; 3]>; 3],
}

impl Store {
    fn matching(
        &self,
        pattern: [Option<TermId>; 3],
    ) -> impl Iterator<Item = [TermId; 3]> + use<'_> {
        let known_after = |turns: usize| -> Vec<TermId> {
            (0..3).map_while(|at| pattern[(at + turns) % 3]).collect()
        };
        let turns = (0..3)
            .rev()
            .max_by_key(|&turns| known_after(turns).len())
            .unwrap_or(0);
        let (index, known) = (&self.indexes[turns], known_after(turns));
        let start = index.partition_point(|triple| triple[..known.len()] < known[..]);
        let found = index[start..]
            .iter()
            .take_while(move |triple| triple.starts_with(&known));
        found.map(move |triple| std::array::from_fn(|at| triple[(at + 3 - turns) % 3]))
    }
}

impl<'a> QueryableDataset<'a> for &'a Store {
    type InternalTerm = Key;
    type Error = Infallible;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Key>,
        predicate: Option<&Key>,
        object: Option<&Key>,
        graph: Option<Option<&Key>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Key>, Infallible>> + use<'a> {
        // There is only the default graph.
        let mut can_match = graph == Some(None);
        let pattern = [subject, predicate, object].map(|key| match key? {
            Key::Stored(id) => Some(*id),
            Key::Other(_) => {
                can_match = false;
                None
            }
        });
        self.matching(pattern)
            .take_while(move |_| can_match)
            .map(|triple| {
                checkpoint();
                let [subject, predicate, object] = triple.map(Key::Stored);
                Ok(InternalQuad {
                    subject,
                    predicate,
                    object,
                    graph_name: None,
                })
            })
    }

    fn internalize_term(&self, term: Term) -> Result<Key, Infallible> {
        checkpoint();
        let index = self.terms.get_index_of(&term);
        Ok(index.map_or_else(
            || Key::Other(Arc::new(term)),
            |index| Key::Stored(TermId(index as u32)),
        ))
    }

    fn externalize_term(&self, key: Key) -> Result<Term, Infallible> {
        Ok(match key {
            Key::Stored(id) => self.terms[id.0 as usize].clone(),
            Key::Other(term) => Arc::unwrap_or_clone(term),
        })
    }
}
