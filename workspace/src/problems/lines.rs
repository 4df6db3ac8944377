//! The lines of a file on disk, looked up by what stands on them.
//!
//! A session keeps each file's text as it was first read. Once it has been saved, its lines are known
//! only by reading it again. That reading is as large as the ontology, so only a table is kept of it.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
use std::sync::Arc;

use otus_document::model::{AnnotationValue, Axiom, Iri, is_logical, subject_of};
use otus_document::source::Source;
use otus_document::{Closure, OntologyId};
use rustc_hash::FxHashMap;

use super::problem::is_as_read;
use super::{Place, Problem};
use crate::revision::Revision;
use crate::session::Session;

/// Stands for `value` in a table. Two values among millions have the same by a chance of one in
/// millions.
pub(super) fn fingerprint(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// What can be looked up.
#[derive(Hash)]
pub(super) enum Landmark<'a> {
    Axiom(&'a Axiom),
    /// The first logical axiom about an entity, or else the first of any kind.
    Entity(&'a Iri),
    /// One of the reader's [`remarks`], with the number of those before it that read the same.
    Remark(u64, usize),
}

pub(crate) struct Lines {
    pub(super) ontology: OntologyId,
    /// The session's last save when the file was read.
    saves: Revision,
    table: FxHashMap<u64, usize>,
}

impl Lines {
    /// Those of the root of `closure`.
    pub(super) fn new(ontology: OntologyId, closure: &Closure, saves: Revision) -> Self {
        let (source, mut table) = (closure.root(), FxHashMap::default());
        let places = closure.locate(source.axioms().iter().map(|it| (it, "")));
        let located = source.axioms().iter().zip(places);
        let mut firsts = FxHashMap::default();
        for (axiom, line) in located.filter_map(|(axiom, it)| Some((axiom, it?.1.line))) {
            table
                .entry(fingerprint(Landmark::Axiom(axiom)))
                .or_insert(line);
            if let Some(subject) = subject_of(&axiom.component).iri() {
                let rank = (!is_logical(&axiom.component), line);
                let first = firsts.entry(subject).or_insert(rank);
                *first = rank.min(*first);
            }
        }
        let firsts = firsts.into_iter();
        table.extend(firsts.map(|(iri, (_, line))| (fingerprint(Landmark::Entity(iri)), line)));
        for (text, repeats, line) in remarks(source) {
            table.extend(line.map(|it| (fingerprint(Landmark::Remark(text, repeats)), it)));
        }
        Self {
            ontology,
            saves,
            table,
        }
    }

    /// The work of reading again each file that the session has saved, for any thread.
    pub(crate) fn of_saved(session: &Session) -> impl FnOnce() -> Vec<Arc<Self>> + use<> {
        let saved = session.project().ontologies().filter(|it| !is_as_read(it));
        let paths = saved.filter_map(|it| Some((it.id(), it.path()?.to_owned())));
        let (paths, saves): (Vec<(_, PathBuf)>, _) = (paths.collect(), session.last_save());
        move || {
            // The imports decide how some triples are read.
            let read = |(id, path)| Some(Self::new(id, &Closure::open(path).ok()?, saves).into());
            paths.into_iter().filter_map(read).collect()
        }
    }

    /// That of its first axiom, or if it has none, of its first entity.
    pub(super) fn place_of(&self, problem: &Problem) -> Option<Place> {
        let axiom = problem.axioms.first().map(|it| Landmark::Axiom(it));
        self.place(axiom.or(problem.entities.first().map(Landmark::Entity))?)
    }

    pub(super) fn place(&self, landmark: Landmark) -> Option<Place> {
        Some(Place {
            ontology: self.ontology,
            line: Some(*self.table.get(&fingerprint(landmark))?),
            saves: self.saves,
        })
    }
}

/// The unread triples of `source` and then its warnings: the fingerprint of each, the number of those before
/// it that read the same, and its line.
pub(super) fn remarks(source: &Source) -> impl Iterator<Item = (u64, usize, Option<usize>)> {
    let triples = source.unread().iter().map(|it| {
        // The labels of blank nodes need not be the same in the next reading.
        let ends = [&it.subject, &it.object].map(|end| match end {
            AnnotationValue::AnonymousIndividual(_) => None,
            named => Some(named),
        });
        (fingerprint((&it.predicate, ends)), Some(it.position))
    });
    let warnings = (source.warnings().iter()).map(|it| (fingerprint(&it.message), it.position));
    let mut counts = FxHashMap::default();
    triples.chain(warnings).map(move |(text, position)| {
        let count = counts.entry(text).or_insert(0);
        *count += 1;
        (text, *count - 1, position.map(|it| it.line))
    })
}
