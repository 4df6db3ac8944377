//! A theory together with all that has been worked out from it, kept in step as it changes.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use horned_owl::model::{ArcStr, Component};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::classes::Classification;
use super::first_stage::FirstStage;
use super::prover::{Prover, Saturated, saturated};
use super::standing::Standing;
use crate::forest::Forest;
use crate::ids::AtomId;
use crate::program::{Changes, CompiledCase, Program, Theory};
use crate::saturation::{Invalidated, Saturation};
use crate::tableau::{Assumption, Footprints, ModelCache, SearchId, Setting, Shortcuts, Tableau};
use crate::{Control, Failure, Phase, Stop, parallel};

/// A second thread pays off from about this many searches.
const SEARCHES_PER_THREAD: usize = 16;
/// About what one search costs, in facts of a tableau that could be copied in the same time.
const FACTS_COPIED_PER_SEARCH: usize = 100;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Mode {
    #[default]
    Optimised,
    /// No saturation, and nothing reused between searches.
    Plain,
    /// Saturation by filler, and no search.
    FirstStage,
}

pub(crate) struct Engine {
    pub(crate) theory: Theory,
    pub(super) classification: Classification,
    mode: Mode,
    saturation: Saturation,
    /// There is one once contexts have multiplied, or a search has built an unusually large graph.
    pub(super) forest: OnceLock<Mutex<Forest>>,
    /// Atoms whose contexts should be saturated before the next search, so that it can use them.
    unsaturated: Vec<AtomId>,
    /// How many classes have been put among those.
    queued_classes: usize,
    models: ModelCache,
    footprints: Footprints,
    individuals: Standing,
}

/// For each atom asked about: none if it was not reached, else its consequences if it can hold.
pub(super) type Findings = Vec<Option<Option<Vec<AtomId>>>>;

impl Engine {
    pub(crate) fn new(theory: Theory, mode: Mode) -> Self {
        Self {
            theory,
            classification: Classification::default(),
            mode,
            saturation: match mode {
                Mode::FirstStage => Saturation::by_filler(),
                _ => Saturation::default(),
            },
            forest: OnceLock::new(),
            unsaturated: vec![AtomId::TOP],
            queued_classes: 0,
            models: ModelCache::default(),
            footprints: Footprints::default(),
            individuals: Standing::Unchecked,
        }
    }

    pub(crate) fn program(&self) -> &Program {
        self.theory.program()
    }

    pub(super) fn saturation(&self) -> &Saturation {
        &self.saturation
    }

    /// What answers in the engine's place, if it is one for the first stage.
    pub(super) fn first_stage<'a>(&'a mut self, control: &'a Control) -> Option<FirstStage<'a>> {
        (self.mode == Mode::FirstStage).then_some(FirstStage {
            engine: self,
            control,
        })
    }

    /// Forgets what the changes to the program since the last call may have outdated.
    pub(crate) fn catch_up(&mut self) {
        self.theory.settle();
        let mut changes = self.theory.compiler.program.take_changes();
        changes.triggers.sort_unstable();
        changes.triggers.dedup();
        self.saturation.make_room(self.theory.program());
        self.classification.outdated.extend(&changes.classes);
        let reaches_individuals = changes.individuals || changes.is_sweeping;
        if changes.triggers.is_empty() && !reaches_individuals {
            return;
        }
        let mut saturated = self.saturation.invalidate(&changes.triggers);
        if let Some(forest) = self.forest.get_mut() {
            let program = self.theory.program();
            forest.get_mut().revise(program, &changes, &saturated.atoms);
            forest.get_mut().retract(&self.saturation, &mut saturated);
        }
        self.forget(changes, saturated);
    }

    /// Outdates the searches and the classes that have seen any of the changes or of the contexts.
    pub(super) fn forget(&mut self, changes: Changes, saturated: Invalidated) {
        let reaches_individuals = changes.individuals || changes.is_sweeping;
        let has_stale_contexts = self.footprints.are_shared(&saturated.contexts);
        let searches =
            self.footprints
                .invalidate(&changes.triggers, &saturated.contexts, reaches_individuals);
        let is_reached = searches.contains(&SearchId::SHARED);
        self.individuals = match self.mode {
            Mode::Optimised => {
                std::mem::take(&mut self.individuals).after(changes, is_reached, has_stale_contexts)
            }
            Mode::Plain | Mode::FirstStage => Standing::Unchecked,
        };
        self.models.forget(&searches);
        let subjects = saturated
            .atoms
            .iter()
            .copied()
            .chain(searches.iter().map(|it| it.0));
        self.classification.outdate(self.theory.program(), subjects);
        self.unsaturated.extend(saturated.atoms);
    }

    pub(super) fn setting<'a>(&'a self, control: &'a Control) -> Setting<'a> {
        let shortcuts = Shortcuts {
            saturation: &self.saturation,
            models: &self.models,
            forest: &self.forest,
        };
        Setting {
            program: self.program(),
            shortcuts: (self.mode != Mode::Plain).then_some(shortcuts),
            control,
            fuel: usize::MAX,
        }
    }

    /// Has the next saturation take in every class.
    pub(super) fn queue_classes(&mut self) {
        let atoms = self.theory.program().class_atoms.as_slice();
        self.unsaturated.extend(&atoms[self.queued_classes..]);
        self.queued_classes = atoms.len();
    }

    /// Saturates the contexts of `atoms`, and any that are due.
    pub(super) fn saturate(&mut self, atoms: &[AtomId], control: &Control) -> Result<(), Stop> {
        self.unsaturated.extend(atoms);
        while self.mode != Mode::Plain && !self.unsaturated.is_empty() {
            let program = self.theory.program();
            match self
                .saturation
                .saturate(program, &self.unsaturated, control)
            {
                Ok(()) => break,
                Err(_) => control.check()?,
            }
            self.turn_to_forest(control)?;
        }
        self.unsaturated.clear();
        Ok(())
    }

    /// Gives up exact contexts, and with them all that rests on them.
    fn turn_to_forest(&mut self, control: &Control) -> Result<(), Stop> {
        let program = self.theory.program();
        self.forest = Mutex::default().into();
        self.saturation = Saturation::by_filler();
        self.saturation.make_room(program);
        (self.models, self.footprints) = Default::default();
        let classes = &program.class_atoms.as_slice()[..self.queued_classes];
        self.unsaturated.extend(classes);
        self.classification
            .outdate(program, classes.iter().copied());
        match std::mem::take(&mut self.individuals) {
            Standing::Modelled(_) => self.model_individuals(control),
            _ => Ok(()),
        }
    }

    /// The first stage never says yes, which keeps every search from starting.
    pub(crate) fn is_consistent(&mut self, control: &Control) -> Result<bool, Stop> {
        if let Some(mut stage) = self.first_stage(control) {
            return stage
                .finds_inconsistency()?
                .then_some(false)
                .ok_or(Stop::FirstStage);
        }
        self.catch_up();
        self.tend_forest(control)?;
        if !matches!(
            self.individuals,
            Standing::Modelled(_) | Standing::Inconsistent
        ) {
            self.model_individuals(control)?;
        }
        Ok(self.is_known_consistent())
    }

    fn model_individuals(&mut self, control: &Control) -> Result<(), Stop> {
        let individuals = self.program().used_individuals();
        if !individuals.is_empty() {
            self.queue_classes();
        }
        self.saturate(&[], control)?;
        control.begin_stage(Phase::Consistency, 0);
        let (mut tableau, revision) = match std::mem::take(&mut self.individuals) {
            Standing::Outdated(tableau, revision) => (tableau, Some(revision)),
            _ => (Box::default(), None),
        };
        let has_model = self.prove(&mut tableau, control, |Prover { setting, tableau }| {
            let revised = revision.map(|it| tableau.revise(*setting, &it, &individuals));
            let is_clash_free = match revised.transpose()?.flatten() {
                Some(verdict) => verdict,
                None => {
                    **tableau = Tableau::default();
                    tableau.populate(*setting, &individuals)?
                }
            };
            Ok(is_clash_free && tableau.complete(*setting)?)
        });
        self.individuals = match has_model? {
            true => Standing::Modelled(tableau),
            false => Standing::Inconsistent,
        };
        Ok(())
    }

    pub(crate) fn is_known_consistent(&self) -> bool {
        matches!(self.individuals, Standing::Modelled(_))
    }

    pub(super) fn require_consistency<T: Default>(
        &mut self,
        control: &Control,
    ) -> Result<(), Failure<T>> {
        self.is_consistent(control)?
            .then_some(())
            .ok_or(Failure::Inconsistent)
    }

    /// Runs `work` on the tableau of the individuals, which must have been found consistent.
    pub(super) fn with_individuals<T>(
        &mut self,
        control: &Control,
        work: impl FnOnce(&mut Prover) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let mut tableau = self.lend_individuals();
        let result = self.prove(&mut tableau, control, work)?;
        self.individuals = Standing::Modelled(Box::new(tableau));
        Ok(result)
    }

    fn lend_individuals(&mut self) -> Tableau {
        match std::mem::replace(&mut self.individuals, Standing::Lent) {
            Standing::Modelled(tableau) => *tableau,
            _ => unreachable!("consistency is checked first"),
        }
    }

    /// Runs `work` on a tableau for questions that name no individual.
    pub(super) fn with_prover<T>(
        &mut self,
        control: &Control,
        work: impl FnOnce(&mut Prover) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        if self.program().has_nominals {
            return self.with_individuals(control, work);
        }
        self.prove(&mut Tableau::default(), control, work)
    }

    /// Runs `work` on `tableau`, and files what it saw even if it is stopped.
    fn prove<T>(
        &self,
        tableau: &mut Tableau,
        control: &Control,
        work: impl FnOnce(&mut Prover) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let setting = self.setting(control);
        let result = work(&mut Prover { setting, tableau });
        self.footprints.file(tableau, SearchId::SHARED);
        result
    }

    /// Searches for the `wanted` consequences of each of `atoms`, in parallel. It pays to list
    /// general atoms before specific ones.
    pub(super) fn search_consequences(
        &mut self,
        atoms: &[AtomId],
        wanted: impl Fn(&Program, AtomId) -> bool + Sync,
        control: &Control,
    ) -> (Findings, Result<(), Stop>) {
        let findings: Vec<OnceLock<Option<Vec<AtomId>>>> = vec![OnceLock::new(); atoms.len()];
        let places: FxHashMap<_, _> = atoms.iter().copied().zip(&findings).collect();
        control.begin_stage(Phase::Classes, atoms.len());
        if let Some((forest, ground)) = self.setting(control).forest()
            && let Err(cause) = forest.lock().prepare(ground, atoms)
        {
            return (vec![None; atoms.len()], Err(cause));
        }
        let tableaux = Mutex::new(self.tableaux(atoms.len()));
        let threads = tableaux.lock().len();
        let earlier = |known| places.get(&known)?.get()?.as_deref();
        let (wanted, next) = (|atom| wanted(self.program(), atom), AtomicUsize::new(0));
        let runs = parallel::on_threads(threads, || {
            let mut tableau = tableaux.lock().pop().unwrap_or_default();
            while let Some(&atom) = atoms.get(next.fetch_add(1, Relaxed)) {
                if let Some(found) = self.ask_forest(atom, wanted, control)? {
                    places[&atom].get_or_init(|| found);
                    control.advance(1);
                    continue;
                }
                self.prove(&mut tableau, control, |it| it.tableau.complete(it.setting))?;
                self.footprints.file(&mut tableau, SearchId(atom));
                let found = self.prove(&mut tableau, control, |it| {
                    match it.tableau.assemble(it.setting, atom, wanted) {
                        Some(label) => Ok(Some(
                            label.iter().copied().filter(|&it| wanted(it)).collect(),
                        )),
                        None => it.consequences(None, atom, wanted, earlier),
                    }
                })?;
                places[&atom].get_or_init(|| found);
                control.advance(1);
            }
            Ok(tableau)
        });
        let kept = runs
            .into_iter()
            .collect::<Result<Vec<_>, Stop>>()
            .map(|mut it| it.pop());
        let work = kept.map(|kept| {
            if let Some(tableau) = kept.filter(|_| matches!(self.individuals, Standing::Lent)) {
                self.individuals = Standing::Modelled(Box::new(tableau));
            }
        });
        (
            findings.into_iter().map(OnceLock::into_inner).collect(),
            work,
        )
    }

    /// One tableau for each thread that is worth its start-up on this many searches.
    fn tableaux(&mut self, searches: usize) -> Vec<Tableau> {
        let threads = parallel::threads(searches / SEARCHES_PER_THREAD);
        if searches == 0 || !self.program().has_nominals {
            return vec![Tableau::default(); threads];
        }
        let tableau = self.lend_individuals();
        let copies = searches * FACTS_COPIED_PER_SEARCH / tableau.size().max(1);
        vec![tableau; threads.min(1 + copies)]
    }

    /// The `wanted` consequences of each of `atoms`, or none for an atom that cannot hold.
    pub(super) fn consequences(
        &mut self,
        atoms: &[AtomId],
        wanted: impl Fn(&Program, AtomId) -> bool + Sync,
        control: &Control,
    ) -> Result<Vec<Option<Vec<AtomId>>>, Stop> {
        self.saturate(atoms, control)?;
        let (setting, mut undecided) = (self.setting(control), Vec::new());
        let keep = |label: &[AtomId]| {
            label
                .iter()
                .copied()
                .filter(|&it| wanted(setting.program, it))
                .collect()
        };
        let mut found = FxHashMap::default();
        for &atom in atoms {
            match saturated(setting, atom, keep) {
                Saturated::Unsatisfiable => _ = found.insert(atom, None),
                Saturated::Complete(label) => _ = found.insert(atom, Some(label)),
                Saturated::Undecided => undecided.push(atom),
            }
        }
        let (findings, result) = self.search_consequences(&undecided, &wanted, control);
        result?;
        found.extend(undecided.into_iter().zip(findings.into_iter().flatten()));
        Ok(atoms
            .iter()
            .map(|atom| found.get(atom).cloned().flatten())
            .collect())
    }

    pub(crate) fn entails(
        &mut self,
        goals: &[Component<ArcStr>],
        control: &Control,
    ) -> Result<bool, Stop> {
        if let Some(mut stage) = self.first_stage(control) {
            return stage.proves(goals)?.then_some(true).ok_or(Stop::FirstStage);
        }
        let cases = self.theory.cases(goals);
        if !self.is_consistent(control)? {
            return Ok(true);
        }
        for case in cases? {
            if self.is_possible(&case, control)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the case has a model. The ontology must have been found consistent.
    pub(super) fn is_possible(
        &mut self,
        case: &CompiledCase,
        control: &Control,
    ) -> Result<bool, Stop> {
        let assumptions = assumptions(case);
        let [(None, atom)] = case[..] else {
            self.saturate(&[], control)?;
            return self.with_individuals(control, |prover| prover.is_possible(&assumptions));
        };
        self.saturate(&[atom], control)?;
        match saturated(self.setting(control), atom, |_| ()) {
            Saturated::Unsatisfiable => Ok(false),
            Saturated::Complete(()) => Ok(true),
            Saturated::Undecided => match self.ask_forest(atom, |_| false, control)? {
                Some(found) => Ok(found.is_some()),
                None => self.with_prover(control, |prover| prover.is_possible(&assumptions)),
            },
        }
    }
}

pub(crate) fn assumptions(case: &CompiledCase) -> Vec<Assumption> {
    case.iter()
        .map(|&(subject, atom)| Assumption::Has(subject, atom))
        .collect()
}
