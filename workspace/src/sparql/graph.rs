//! A store as the engine sees it, with the changes that an update has made so far.

use std::collections::BTreeSet;
use std::convert::Infallible;
use std::sync::Arc;

use otus_document::interrupt::checkpoint;
use oxrdf::{BlankNode, GraphName, NamedOrBlankNode, Quad, Term, Triple};
use rustc_hash::FxHashMap;
use spareval::{DeleteInsertQuad, InternalQuad, QueryEvaluator, QueryableDataset};
use spargebra::{GraphUpdateOperation as Operation, Update};

use super::store::Store;
use super::terms::{Ids, Pattern, Set, TermId, abbreviated, rotated, span};
use crate::words::shortened;

pub struct Graph<'a> {
    pub store: &'a Store,
    /// Their ids follow the store's.
    new_terms: Set<Term>,
    /// The triples that have been deleted or inserted, of which the store no longer has the say.
    pub touched: Set<Ids>,
    /// Those of them that are there, rotated as in the store.
    inserted: [BTreeSet<Ids>; 3],
}

impl<'a> Graph<'a> {
    pub fn new(store: &'a Store) -> Self {
        Self {
            store,
            new_terms: Set::default(),
            touched: Set::default(),
            inserted: Default::default(),
        }
    }

    pub fn term(&self, id: TermId) -> &Term {
        let (index, stored) = (id.0 as usize, &self.store.terms);
        (stored.get_index(index)).unwrap_or_else(|| &self.new_terms[index - stored.len()])
    }

    pub fn is_blank(&self, id: TermId) -> bool {
        self.term(id).is_blank_node()
    }

    pub fn id(&self, term: &Term) -> Option<TermId> {
        let new = || Some(self.store.terms.len() + self.new_terms.get_index_of(term)?);
        let index = self.store.terms.get_index_of(term).or_else(new)?;
        Some(TermId(index as u32))
    }

    fn intern(&mut self, it: Triple) -> Ids {
        checkpoint();
        [it.subject.into(), it.predicate.into(), it.object].map(|term| {
            self.id(&term).unwrap_or_else(|| {
                TermId((self.store.terms.len() + self.new_terms.insert_full(term).0) as u32)
            })
        })
    }

    pub fn insert(&mut self, triple: Triple) {
        let triple = self.intern(triple);
        self.set(triple, true);
    }

    pub fn set(&mut self, triple: Ids, is_there: bool) {
        self.touched.insert(triple);
        for (turns, index) in self.inserted.iter_mut().enumerate() {
            match is_there {
                true => index.insert(rotated(triple, turns)),
                false => index.remove(&rotated(triple, turns)),
            };
        }
    }

    pub fn inserted(&self, pattern: Pattern) -> impl Iterator<Item = Ids> + use<'_> {
        let (turns, range) = span(pattern);
        (self.inserted[turns].range(range)).map(move |&it| rotated(it, 3 - turns))
    }

    pub fn matching(&self, pattern: Pattern) -> impl Iterator<Item = Ids> + use<'_> {
        let stored = self.store.matching(pattern);
        (stored.filter(|it| !self.touched.contains(it))).chain(self.inserted(pattern))
    }

    pub fn has(&self, triple: Ids) -> bool {
        self.matching(triple.map(Some)).next().is_some()
    }

    /// A triple for a message, with what is said of a blank node in place of its label.
    pub fn describe(&self, triple: Ids) -> String {
        let name = |id| match self.is_blank(id) {
            true => "[…]".to_owned(),
            false => shortened(&abbreviated(self.term(id), &self.store.prefixes), 100),
        };
        let terms = triple.map(|id| {
            if !self.is_blank(id) {
                return name(id);
            }
            let about = self.matching([Some(id), None, None]);
            let about = about.filter(|it| *it != triple).take(4);
            let about: Vec<_> = about.map(|it| name(it[1]) + " " + &name(it[2])).collect();
            format!("[{}]", about.join("; "))
        });
        terms.join(" ")
    }

    /// Each operation sees what those before it have done.
    pub fn perform(&mut self, update: &Update) -> Result<(), String> {
        const NO_GRAPHS: &str = "an update can only insert into and delete from the default graph";
        for operation in &update.operations {
            let mut changes = match operation {
                Operation::InsertData { data } => with_new_blank_nodes(data),
                Operation::DeleteData { data } => (data.iter().cloned())
                    .map(|it| {
                        let graph = graph_name(it.graph_name);
                        Quad::new(it.subject, it.predicate, Term::from(it.object), graph)
                    })
                    .map(DeleteInsertQuad::Delete)
                    .collect(),
                Operation::DeleteInsert {
                    delete,
                    insert,
                    using: None,
                    pattern,
                } => {
                    let (engine, base) = (QueryEvaluator::new(), update.base_iri.clone());
                    (engine.prepare_delete_insert(
                        delete.clone(),
                        insert.clone(),
                        base,
                        None,
                        pattern,
                    ))
                    .execute(&*self)
                    .and_then(Iterator::collect)
                    .map_err(|error| error.to_string())?
                }
                _ => return Err(NO_GRAPHS.to_owned()),
            };
            // What one solution inserts, no other may delete.
            changes.sort_by_key(|it| matches!(it, DeleteInsertQuad::Insert(_)));
            for change in changes {
                let (quad, is_there) = match change {
                    DeleteInsertQuad::Delete(quad) => (quad, false),
                    DeleteInsertQuad::Insert(quad) => (quad, true),
                };
                if !quad.graph_name.is_default_graph() {
                    return Err(NO_GRAPHS.to_owned());
                }
                let triple = self.intern(quad.into());
                self.set(triple, is_there);
            }
        }
        Ok(())
    }
}

/// A label in an update never means a blank node that is there already.
fn with_new_blank_nodes(data: &[spargebra::term::Quad]) -> Vec<DeleteInsertQuad> {
    let mut new: FxHashMap<BlankNode, BlankNode> = FxHashMap::default();
    let mut renew = |node: &mut BlankNode| *node = new.entry(node.clone()).or_default().clone();
    let insertions = data.iter().cloned().map(|it| {
        let mut quad = Quad::new(
            it.subject,
            it.predicate,
            it.object,
            graph_name(it.graph_name),
        );
        if let NamedOrBlankNode::BlankNode(node) = &mut quad.subject {
            renew(node);
        }
        if let Term::BlankNode(node) = &mut quad.object {
            renew(node);
        }
        DeleteInsertQuad::Insert(quad)
    });
    insertions.collect()
}

fn graph_name(name: spargebra::term::GraphName) -> GraphName {
    match name {
        spargebra::term::GraphName::NamedNode(name) => name.into(),
        spargebra::term::GraphName::DefaultGraph => GraphName::DefaultGraph,
    }
}

/// A term as the engine handles it. One that the graph has is always `Stored`.
#[derive(PartialEq, Eq, Hash)]
pub enum TermKey {
    Stored(TermId),
    Other(Arc<Term>),
}

/// The engine joins, sorts and counts without looking at the store or at any limit, but it copies
/// terms for every row. So this is where a query can be stopped.
impl Clone for TermKey {
    fn clone(&self) -> Self {
        checkpoint();
        match self {
            Self::Stored(id) => Self::Stored(*id),
            Self::Other(term) => Self::Other(term.clone()),
        }
    }
}

impl<'a> QueryableDataset<'a> for &'a Graph<'a> {
    type InternalTerm = TermKey;
    type Error = Infallible;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&TermKey>,
        predicate: Option<&TermKey>,
        object: Option<&TermKey>,
        graph: Option<Option<&TermKey>>,
    ) -> impl Iterator<Item = Result<InternalQuad<TermKey>, Infallible>> + use<'a> {
        // There is only the default graph.
        let mut can_match = graph == Some(None);
        let pattern = [subject, predicate, object].map(|key| match key? {
            TermKey::Stored(id) => Some(*id),
            TermKey::Other(_) => {
                can_match = false;
                None
            }
        });
        self.matching(pattern)
            .take_while(move |_| can_match)
            .map(|triple| {
                checkpoint();
                let [subject, predicate, object] = triple.map(TermKey::Stored);
                Ok(InternalQuad {
                    subject,
                    predicate,
                    object,
                    graph_name: None,
                })
            })
    }

    fn internalize_term(&self, term: Term) -> Result<TermKey, Infallible> {
        checkpoint();
        let id = self.id(&term);
        Ok(id.map_or_else(|| TermKey::Other(Arc::new(term)), TermKey::Stored))
    }

    fn externalize_term(&self, key: TermKey) -> Result<Term, Infallible> {
        Ok(match key {
            TermKey::Stored(id) => self.term(id).clone(),
            TermKey::Other(term) => Arc::unwrap_or_clone(term),
        })
    }
}
