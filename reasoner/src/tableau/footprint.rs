//! Records what each search has seen, so that an edit outdates only the searches that it reaches.
//!
//! A new clause cannot spoil a model in which its trigger never occurs, and a removed one cannot
//! have taken part in a proof in which its trigger never occurred. A search has seen the atoms that
//! it derived, the contexts that it borrowed from, and all that was seen by the searches whose
//! results it used.

use parking_lot::Mutex;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Tableau;
use crate::ids::{AtomId, Marks};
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

#[derive(Clone, Default)]
struct Footprint {
    atoms: Vec<AtomId>,
    contexts: Vec<ContextId>,
    searches: Vec<SearchId>,
    /// Its size when the lists were last sorted and free of repeats.
    tidy_size: usize,
}

impl Footprint {
    fn size(&self) -> usize {
        self.atoms.len() + self.contexts.len() + self.searches.len()
    }

    fn tidy(&mut self) {
        fn sort<T: Ord>(items: &mut Vec<T>) {
            items.sort_unstable();
            items.dedup();
        }
        if self.size() > self.tidy_size {
            sort(&mut self.atoms);
            sort(&mut self.contexts);
            sort(&mut self.searches);
            self.tidy_size = self.size();
        }
    }
}

/// The footprint of the search that a tableau is doing.
#[derive(Clone, Default)]
pub(super) struct Recorder {
    pub(super) search: SearchId,
    footprint: Footprint,
    /// The atoms that are in the footprint, or in the label of a context that is.
    covered: Marks<AtomId>,
}

impl Recorder {
    pub(super) fn make_room(&mut self, atoms: usize) {
        self.covered.grow(atoms);
    }

    pub(super) fn saw_atom(&mut self, atom: AtomId) {
        if self.covered.insert(atom) {
            self.footprint.atoms.push(atom);
        }
    }

    /// `label` is as much of the context's label as the search will go on to see.
    pub(super) fn saw_context(&mut self, context: ContextId, label: &[AtomId]) {
        self.footprint.contexts.push(context);
        label.iter().for_each(|&atom| _ = self.covered.insert(atom));
    }

    pub(super) fn used(&mut self, search: SearchId) {
        if search != self.search && self.footprint.searches.last() != Some(&search) {
            self.footprint.searches.push(search);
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

#[derive(Default)]
pub(crate) struct Footprints(Mutex<FxHashMap<SearchId, Footprint>>);

impl Footprints {
    /// Files what the tableau has seen, and has it record what comes next as `next`.
    pub(crate) fn file(&self, tableau: &mut Tableau, next: SearchId) {
        let recorder = &mut tableau.recorder;
        let (search, new) = (
            std::mem::replace(&mut recorder.search, next),
            &mut recorder.footprint,
        );
        recorder.covered.reset(0);
        if new.size() == 0 {
            return;
        }
        let mut all = self.0.lock();
        let filed = all.entry(search).or_default();
        filed.atoms.append(&mut new.atoms);
        filed.contexts.append(&mut new.contexts);
        filed.searches.append(&mut new.searches);
        if filed.size() > 2 * filed.tidy_size + 4096 {
            filed.tidy();
        }
    }

    /// Forgets, and returns, the searches that a change to the clauses of `triggers` may outdate.
    pub(crate) fn invalidate(
        &mut self,
        triggers: &[AtomId],
        is_outdated: impl Fn(ContextId) -> bool,
        individuals_changed: bool,
    ) -> FxHashSet<SearchId> {
        let all = self.0.get_mut();
        let mut outdated = FxHashSet::from_iter(individuals_changed.then_some(SearchId::SHARED));
        for (&search, footprint) in all.iter_mut() {
            footprint.tidy();
            let (few, many) = match triggers.len() < footprint.atoms.len() {
                true => (triggers, &footprint.atoms[..]),
                false => (&footprint.atoms[..], triggers),
            };
            if few.iter().any(|it| many.binary_search(it).is_ok())
                || footprint.contexts.iter().any(|&it| is_outdated(it))
            {
                outdated.insert(search);
            }
        }
        let mut known = 0;
        while std::mem::replace(&mut known, outdated.len()) < outdated.len() {
            all.retain(|&search, footprint| {
                if footprint.searches.iter().any(|it| outdated.contains(it)) {
                    outdated.insert(search);
                }
                !outdated.contains(&search)
            });
        }
        outdated
    }
}
