//! Records the *footprint* of each search, which is all that it has seen, so that
//! an edit outdates only the searches that it reaches.
//!
//! A new clause cannot spoil a model in which its trigger never occurs, and a removed one cannot
//! have taken part in a proof in which its trigger never occurred. A search has seen the atoms that
//! it derived, the contexts that it read, and all that was seen by the searches whose
//! results it used.

use parking_lot::Mutex;
use rustc_hash::FxHashSet;

use super::Tableau;
use crate::ids::{AtomId, IdVec, Marks, push_once};
use crate::saturation::ContextId;

/// Names a search by the atom whose consequences it looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct SearchId(pub(crate) AtomId);

impl SearchId {
    /// Stands for all work on the individuals, and on questions that are asked once.
    pub(crate) const SHARED: Self = Self(AtomId::NAMED);
}

impl Default for SearchId {
    fn default() -> Self {
        Self::SHARED
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Seen {
    Atom(AtomId),
    Context(ContextId),
    Search(SearchId),
}

/// What the search that a tableau is doing has seen.
#[derive(Clone, Default)]
pub(super) struct Recorder {
    pub(super) search: SearchId,
    seen: Vec<Seen>,
    /// The atoms that have been seen, or are in the label of a context that has.
    covered: Marks<AtomId>,
    used: FxHashSet<SearchId>,
}

impl Recorder {
    pub(super) fn make_room(&mut self, atoms: usize) {
        self.covered.grow(atoms);
    }

    pub(super) fn saw_atom(&mut self, atom: AtomId) {
        if self.covered.insert(atom) {
            self.seen.push(Seen::Atom(atom));
        }
    }

    /// `label` holds the atoms that the search copies from the context, which need no record of
    /// their own.
    pub(super) fn saw_context(&mut self, context: ContextId, label: &[AtomId]) {
        self.seen.push(Seen::Context(context));
        self.covered.extend(label);
    }

    pub(super) fn used(&mut self, search: SearchId) {
        if search != self.search && self.used.insert(search) {
            self.seen.push(Seen::Search(search));
        }
    }
}

impl Tableau {
    /// Notes that the current search relies on what `search` found.
    pub(crate) fn rely_on(&mut self, search: SearchId) {
        self.recorder.used(search);
    }

    /// Notes that the current search relies on the label of `context`.
    pub(crate) fn rely_on_context(&mut self, context: ContextId) {
        self.recorder.saw_context(context, &[]);
    }
}

/// The searches that have seen each thing. A search stays listed after it is outdated, which at
/// worst outdates it again.
#[derive(Default)]
pub(crate) struct Footprints(Mutex<Viewers>);

#[derive(Default)]
struct Viewers {
    /// These are indexed in the other lists only when an edit comes, since there may be none.
    recent: Vec<(SearchId, Box<[Seen]>)>,
    by_atom: IdVec<AtomId, Vec<SearchId>>,
    by_context: IdVec<ContextId, Vec<SearchId>>,
    by_search: IdVec<AtomId, Vec<SearchId>>,
}

impl Viewers {
    fn viewers(&mut self, seen: Seen) -> &mut Vec<SearchId> {
        match seen {
            Seen::Atom(atom) => self.by_atom.slot(atom),
            Seen::Context(context) => self.by_context.slot(context),
            Seen::Search(search) => self.by_search.slot(search.0),
        }
    }

    fn insert(&mut self, search: SearchId, all: &[Seen]) {
        for &seen in all {
            push_once(self.viewers(seen), search);
        }
    }
}

impl Footprints {
    /// Stores the tableau's footprint, and starts a new one for the search `next`.
    pub(crate) fn file(&self, tableau: &mut Tableau, next: SearchId) {
        let recorder = &mut tableau.recorder;
        let search = std::mem::replace(&mut recorder.search, next);
        match (search, &recorder.seen[..]) {
            (_, []) => {}
            // Any number of questions may come before the next edit, so these are indexed at once.
            (SearchId::SHARED, seen) => self.0.lock().insert(SearchId::SHARED, seen),
            (search, seen) => {
                let seen = seen.into();
                self.0.lock().recent.push((search, seen));
            }
        }
        recorder.seen.clear();
        recorder.used.clear();
        recorder.covered.reset(0);
    }

    /// Whether the shared work has read one of `contexts`.
    pub(crate) fn are_shared(&mut self, contexts: &[ContextId]) -> bool {
        let by_context = &self.0.get_mut().by_context;
        let mut viewers = contexts.iter().filter_map(|&it| by_context.get(it));
        viewers.any(|it| it.contains(&SearchId::SHARED))
    }

    /// The searches that a change to the clauses of `triggers`, which reached `contexts`, may outdate.
    pub(crate) fn invalidate(
        &mut self,
        triggers: &[AtomId],
        contexts: &[ContextId],
        individuals_changed: bool,
    ) -> FxHashSet<SearchId> {
        let index = self.0.get_mut();
        for (search, seen) in std::mem::take(&mut index.recent) {
            index.insert(search, &seen);
        }
        let mut outdated = FxHashSet::from_iter(individuals_changed.then_some(SearchId::SHARED));
        let mut next: Vec<_> = outdated.iter().copied().map(Seen::Search).collect();
        next.extend(triggers.iter().copied().map(Seen::Atom));
        next.extend(contexts.iter().copied().map(Seen::Context));
        while let Some(seen) = next.pop() {
            let viewers = index.viewers(seen).drain(..);
            next.extend(viewers.filter(|&it| outdated.insert(it)).map(Seen::Search));
        }
        outdated
    }
}
