//! Finds the consequences of many atoms: by saturation, by the forest, or by searches in parallel.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use indexmap::IndexSet;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::Engine;
use super::abox::Abox;
use super::models::saturated;
use crate::forest::Finding;
use crate::ids::AtomId;
use crate::program::Program;
use crate::tableau::{SearchId, Tableau};
use crate::{Control, Phase, Stop, parallel};

/// A second thread pays off from about this many searches.
const SEARCHES_PER_THREAD: usize = 16;
/// About what one search costs, in facts of a tableau that could be copied in the same time.
const FACTS_COPIED_PER_SEARCH: usize = 100;

/// The consequences of an atom. They are unknown if the work was stopped before it.
pub(super) type Consequences = Finding<Vec<AtomId>>;

/// The `wanted` consequences of each of `atoms`.
pub(super) fn find(
    engine: &mut Engine,
    atoms: &[AtomId],
    wanted: impl Fn(&Program, AtomId) -> bool + Sync,
    control: &Control,
) -> Result<Vec<Consequences>, Stop> {
    engine.saturate(atoms, control)?;
    let setting = engine.setting(control);
    let is_wanted = |&it: &AtomId| wanted(setting.program, it);
    let keep = |label: &[AtomId]| label.iter().copied().filter(is_wanted).collect();
    let mut found = Vec::from_iter(atoms.iter().map(|&it| saturated(setting, it, keep)));
    let undecided = atoms.iter().zip(&found).filter(|it| it.1.is_unknown());
    let undecided: IndexSet<_> = undecided.map(|it| *it.0).collect();
    let (searched, work) = search(engine, &Vec::from_iter(undecided.clone()), &wanted, control);
    for (atom, found) in atoms.iter().zip(&mut found) {
        if let Some(place) = undecided.get_index_of(atom) {
            found.clone_from(&searched[place]);
        }
    }
    work.map(|()| found)
}

/// As [`find`], for different atoms that saturation has left undecided. It pays to list general
/// atoms before specific ones.
pub(super) fn search(
    engine: &mut Engine,
    atoms: &[AtomId],
    wanted: impl Fn(&Program, AtomId) -> bool + Sync,
    control: &Control,
) -> (Vec<Consequences>, Result<(), Stop>) {
    let found = vec![OnceLock::new(); atoms.len()];
    let batch = Batch {
        atoms,
        found: atoms.iter().copied().zip(&found).collect(),
        next: AtomicUsize::new(0),
        wanted,
        control,
    };
    let work = batch.run(engine);
    let found = found.into_iter().map(OnceLock::into_inner);
    let found = found.map(|it| it.unwrap_or(Finding::Unknown));
    (found.collect(), work)
}

/// What the threads share.
struct Batch<'a, W> {
    atoms: &'a [AtomId],
    found: FxHashMap<AtomId, &'a OnceLock<Consequences>>,
    /// The place of the first atom that no thread has taken.
    next: AtomicUsize,
    wanted: W,
    control: &'a Control,
}

impl<W: Fn(&Program, AtomId) -> bool + Sync> Batch<'_, W> {
    fn run(&self, engine: &mut Engine) -> Result<(), Stop> {
        self.control.begin_stage(Phase::Classes, self.atoms.len());
        if let Some((forest, inputs)) = engine.setting(self.control).forest() {
            forest.lock().prepare(inputs, self.atoms)?;
        }
        // The model of the individuals is copied for the threads only if the forest leaves them
        // work.
        let mut rest = self.atoms;
        while let [atom, later @ ..] = rest
            && self.ask_forest(engine, *atom)?
        {
            rest = later;
        }
        self.next.store(self.atoms.len() - rest.len(), Relaxed);
        let tableaux = Mutex::new(tableaux(engine, rest.len()));
        let threads = tableaux.lock().len();
        let runs = parallel::on_threads(threads, || {
            let mut tableau = tableaux.lock().pop().unwrap_or_default();
            while let Some(&atom) = self.atoms.get(self.next.fetch_add(1, Relaxed)) {
                if !self.ask_forest(engine, atom)? {
                    self.record(atom, self.search(engine, &mut tableau, atom)?);
                }
            }
            Ok(tableau)
        });
        let kept = runs.into_iter().collect::<Result<Vec<_>, Stop>>()?.pop();
        if let (Some(tableau), Abox::Lent) = (kept, &engine.individuals) {
            engine.individuals = Abox::Modelled(Box::new(tableau));
        }
        Ok(())
    }

    /// Says whether the forest had the answer.
    fn ask_forest(&self, engine: &Engine, atom: AtomId) -> Result<bool, Stop> {
        let wanted = |it| (self.wanted)(engine.program(), it);
        let found = engine.ask_forest(atom, wanted, self.control)?;
        Ok((!found.is_unknown())
            .then(|| self.record(atom, found))
            .is_some())
    }

    fn search(
        &self,
        engine: &Engine,
        tableau: &mut Tableau,
        atom: AtomId,
    ) -> Result<Consequences, Stop> {
        let wanted = |it| (self.wanted)(engine.program(), it);
        let earlier = |it| match self.found.get(&it)?.get()? {
            Finding::Possible(atoms) => Some(&atoms[..]),
            _ => None,
        };
        engine.with_tableau(tableau, self.control, |it| it.tableau.complete(it.setting))?;
        engine.footprints.file(tableau, SearchId(atom));
        engine.with_tableau(tableau, self.control, |finder| {
            let Some(label) = finder.tableau.assemble(finder.setting, atom, wanted) else {
                return finder.consequences(None, atom, wanted, earlier);
            };
            let label = label.iter().copied();
            Ok(Finding::Possible(label.filter(|&it| wanted(it)).collect()))
        })
    }

    fn record(&self, atom: AtomId, found: Consequences) {
        self.found[&atom].get_or_init(|| found);
        self.control.advance(1);
    }
}

/// One tableau for each thread that is worth its start-up on this many searches.
fn tableaux(engine: &mut Engine, searches: usize) -> Vec<Tableau> {
    let threads = parallel::threads(searches / SEARCHES_PER_THREAD);
    if searches == 0 || !engine.program().has_nominals {
        return vec![Tableau::default(); threads];
    }
    let tableau = engine.individuals.lend();
    let copies = searches * FACTS_COPIED_PER_SEARCH / tableau.size().max(1);
    vec![tableau; threads.min(1 + copies)]
}
