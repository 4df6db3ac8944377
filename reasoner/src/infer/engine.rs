//! A theory together with all that has been worked out from it, kept in step as it changes.

use std::sync::OnceLock;

use horned_owl::model::{ArcStr, Component};
use parking_lot::Mutex;

use super::abox::Abox;
use super::classes::Classification;
use super::first_stage::FirstStage;
use super::models::{ModelFinder, saturated};
use crate::forest::{Finding, Forest};
use crate::ids::{AtomId, sorted};
use crate::program::{Changes, CompiledCase, Program, Theory};
use crate::saturation::{Invalidated, Saturation};
use crate::tableau::{Assumption, Footprints, ModelCache, SearchId, Setting, Shortcuts, Tableau};
use crate::{Control, Failure, Phase, Stop};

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
    /// Switched on once contexts have multiplied, or a search has built an unusually large graph.
    pub(super) forest: OnceLock<Mutex<Forest>>,
    /// Atoms whose contexts should be saturated before the next search, so that it can use them.
    unsaturated: Vec<AtomId>,
    /// How many classes have been put among those.
    queued_classes: usize,
    models: ModelCache,
    pub(super) footprints: Footprints,
    pub(super) individuals: Abox,
}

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
            individuals: Abox::Unchecked,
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
        changes.triggers = sorted(changes.triggers);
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
            Mode::Plain | Mode::FirstStage => Abox::Unchecked,
        };
        self.models.forget(&searches);
        let searched = searches.iter().map(|it| it.0);
        let subjects = saturated.atoms.iter().copied().chain(searched);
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
            Abox::Modelled(_) => self.model_individuals(control),
            _ => Ok(()),
        }
    }

    /// The first stage can only find an inconsistency. Otherwise it ends with [`Stop::FirstStage`],
    /// so that no search starts.
    pub(crate) fn is_consistent(&mut self, control: &Control) -> Result<bool, Stop> {
        if let Some(mut stage) = self.first_stage(control) {
            return stage
                .finds_inconsistency()?
                .then_some(false)
                .ok_or(Stop::FirstStage);
        }
        self.catch_up();
        self.update_forest(control)?;
        if !matches!(self.individuals, Abox::Modelled(_) | Abox::Inconsistent) {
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
            Abox::Outdated(tableau, revision) => (tableau, Some(revision)),
            _ => (Box::default(), None),
        };
        let has_model =
            self.with_tableau(&mut tableau, control, |ModelFinder { setting, tableau }| {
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
            true => Abox::Modelled(tableau),
            false => Abox::Inconsistent,
        };
        Ok(())
    }

    /// Whether the taxonomy is up to date.
    pub(crate) fn is_classified(&self) -> bool {
        self.is_known_consistent()
            && self.classification.outdated.is_empty()
            && !self.is_forest_behind()
    }

    pub(crate) fn is_known_consistent(&self) -> bool {
        matches!(self.individuals, Abox::Modelled(_))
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
        work: impl FnOnce(&mut ModelFinder) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let mut tableau = self.individuals.lend();
        let result = self.with_tableau(&mut tableau, control, work)?;
        self.individuals = Abox::Modelled(Box::new(tableau));
        Ok(result)
    }

    /// Runs `work` on a tableau for questions that name no individual.
    pub(super) fn with_any_tableau<T>(
        &mut self,
        control: &Control,
        work: impl FnOnce(&mut ModelFinder) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        if self.program().has_nominals {
            return self.with_individuals(control, work);
        }
        self.with_tableau(&mut Tableau::default(), control, work)
    }

    /// Runs `work` on `tableau`, and records its footprint even if it is stopped.
    pub(super) fn with_tableau<T>(
        &self,
        tableau: &mut Tableau,
        control: &Control,
        work: impl FnOnce(&mut ModelFinder) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let setting = self.setting(control);
        let result = work(&mut ModelFinder { setting, tableau });
        self.footprints.file(tableau, SearchId::SHARED);
        result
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
            return self.with_individuals(control, |finder| finder.is_possible(&assumptions));
        };
        self.saturate(&[atom], control)?;
        match saturated(self.setting(control), atom, |_| ()) {
            Finding::Impossible => Ok(false),
            Finding::Possible(()) => Ok(true),
            Finding::Unknown => match self.ask_forest(atom, |_| false, control)? {
                Finding::Impossible => Ok(false),
                Finding::Possible(_) => Ok(true),
                Finding::Unknown => {
                    self.with_any_tableau(control, |finder| finder.is_possible(&assumptions))
                }
            },
        }
    }
}

pub(crate) fn assumptions(case: &CompiledCase) -> Vec<Assumption> {
    case.iter()
        .map(|&(subject, atom)| Assumption::Has(subject, atom))
        .collect()
}
