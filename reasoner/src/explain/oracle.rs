//! Says whether a subset of the axioms entails the goals, and shrinks one that does.

use std::sync::Arc;

use horned_owl::model::{ArcStr, Component};

use super::definitions::unused_definitions;
use super::module::module;
use crate::ids::{AxiomId, Id, sorted};
use crate::infer::{Engine, Mode, assumptions};
use crate::logic::is_schema;
use crate::program::{CompiledCase, Theory};
use crate::tableau::{Setting, Tableau};
use crate::{Axiom, Control, Reasoner, Stop, guard, parallel};

/// The steps that the plain search gets to trace a clash. Without a trace, shrinking takes longer
/// but ends the same.
const TRACE_FUEL: usize = 20_000;
/// The steps that it gets for each axiom besides: at first, and once there is known to be a clash.
const QUICK_FUEL: usize = 40;
const PATIENT_FUEL: usize = 1000;
/// How many ever larger guesses are made at what a failure in the forest rests on.
const FOREST_DEPTHS: usize = 4;

/// The axioms among which justifications are to be found.
pub(super) enum Candidates {
    Relevant(Vec<Arc<Axiom>>),
    /// The whole ontology, which takes long to narrow down.
    All(Vec<Arc<Axiom>>),
    Unanswerable,
}

impl Candidates {
    pub(super) fn oracle(
        &self,
        goals: &[Component<ArcStr>],
        control: &Control,
    ) -> Result<Oracle, Stop> {
        let axioms = match self {
            Self::Relevant(axioms) => axioms.clone(),
            Self::All(axioms) => {
                Reasoner::from_iter(axioms.iter().cloned()).relevant_under(goals, control)?
            }
            Self::Unanswerable => return Err(Stop::Unanswerable),
        };
        let goals = goals.to_vec();
        Ok(Oracle { axioms, goals })
    }
}

/// Axioms are named by their places in `axioms`, and subsets are sorted.
pub(super) struct Oracle {
    pub(super) axioms: Vec<Arc<Axiom>>,
    pub(super) goals: Vec<Component<ArcStr>>,
}

impl Oracle {
    /// Whether `goals` follow from a few `axioms`.
    pub(super) fn follows(
        axioms: impl Iterator<Item = Component<ArcStr>>,
        goals: &[Component<ArcStr>],
        control: &Control,
    ) -> Result<bool, Stop> {
        let oracle = Self {
            axioms: axioms.map(|it| Arc::new(it.into())).collect(),
            goals: goals.to_vec(),
        };
        Ok(oracle.support(&oracle.without(&[]), control)?.is_some())
    }

    /// All the axioms but `removed`.
    pub(super) fn without(&self, removed: &[AxiomId]) -> Vec<AxiomId> {
        let all = (0..self.axioms.len()).map(AxiomId::from_index);
        all.filter(|it| !removed.contains(it)).collect()
    }

    pub(super) fn axioms_of(&self, subset: &[AxiomId]) -> Vec<Arc<Axiom>> {
        subset
            .iter()
            .map(|it| self.axioms[it.index()].clone())
            .collect()
    }

    fn component(&self, id: AxiomId) -> &Component<ArcStr> {
        &self.axioms[id.index()].component
    }

    /// A justification that has none of `removed`, if there is one. `known` are those found so far.
    pub(super) fn justification(
        &self,
        removed: &[AxiomId],
        known: &[Vec<AxiomId>],
        control: &Control,
    ) -> Result<Option<Vec<AxiomId>>, Stop> {
        let mut subset = self.without(removed);
        let axioms: Vec<_> = subset.iter().map(|&it| self.component(it)).collect();
        let mut is_unused = unused_definitions(&axioms, &self.goals).into_iter();
        subset.retain(|_| is_unused.next() == Some(false));
        let Some(mut support) = self.support(&subset, control)? else {
            return Ok(None);
        };
        // A support has every property axiom that might matter. Those that mattered before often do.
        let is_likely = |id: &AxiomId| {
            !is_schema(self.component(*id)) || known.iter().any(|it| it.contains(id))
        };
        let likely: Vec<_> = support.iter().copied().filter(is_likely).collect();
        if likely.len() < support.len() {
            support = self.support(&likely, control)?.unwrap_or(support);
        }
        self.shrink(support, control).map(Some)
    }

    /// As [`Self::justification`], but only where the first stage finds the goals to follow. The
    /// complete reasoner is asked about small subsets only, to make the result minimal.
    pub(super) fn first_stage_justification(
        &self,
        removed: &[AxiomId],
        control: &Control,
    ) -> Result<Option<Vec<AxiomId>>, Stop> {
        let support = |subset: &[AxiomId]| {
            parallel::without_pool_if(true, || {
                guard::guarded(control, || self.first_stage_support(subset, control))?
            })
        };
        let Some(found) = support(&self.without(removed))? else {
            return Ok(None);
        };
        self.shrink(shrink(found, support)?, control).map(Some)
    }

    fn first_stage_support(
        &self,
        subset: &[AxiomId],
        control: &Control,
    ) -> Result<Option<Vec<AxiomId>>, Stop> {
        let theory = self.compile(subset, Mode::FirstStage, control)?;
        Engine::new(theory, Mode::FirstStage).first_stage_support(&self.goals, control)
    }

    fn compile(&self, subset: &[AxiomId], mode: Mode, control: &Control) -> Result<Theory, Stop> {
        let axioms = subset.iter().map(|&id| (id, self.component(id)));
        let (schema, others): (Vec<_>, Vec<_>) = axioms.partition(|it| is_schema(it.1));
        let mut theory = Theory::new(&schema);
        theory.is_approximate = mode == Mode::FirstStage;
        for batch in others.chunks(512) {
            control.check()?;
            batch.iter().for_each(|&(id, axiom)| theory.add(id, axiom));
        }
        Ok(theory)
    }

    /// A part of `subset` from which the goals follow, if they follow from it at all.
    fn support(&self, subset: &[AxiomId], control: &Control) -> Result<Option<Vec<AxiomId>>, Stop> {
        guard::guarded(control, || self.find_support(subset, control))?
    }

    fn find_support(
        &self,
        subset: &[AxiomId],
        control: &Control,
    ) -> Result<Option<Vec<AxiomId>>, Stop> {
        let mut theory = self.compile(subset, Mode::Optimised, control)?;
        let cases = theory.cases(&self.goals)?;
        let reached = module(&theory, &cases, false);
        let traced = |theory: &Theory, fuel| {
            let (program, shortcuts) = (theory.program(), None);
            let setting = Setting {
                program,
                shortcuts,
                control,
                fuel,
            };
            trace(setting, &cases)
        };
        // The plain search is quick to find most clashes, but slow to finish a large model.
        let mut found = traced(&theory, TRACE_FUEL + QUICK_FUEL * reached.len());
        if found.is_err() {
            let mut engine = Engine::new(theory, Mode::Optimised);
            if !engine.entails(&self.goals, control)? {
                return Ok(None);
            }
            for likely in (0..FOREST_DEPTHS).map_while(|it| engine.forest_support(it)) {
                if 2 * likely.len() < reached.len()
                    && let Some(support) = self.find_support(&likely, control)?
                {
                    return Ok(Some(support));
                }
            }
            found = traced(&engine.theory, TRACE_FUEL + PATIENT_FUEL * reached.len());
        }
        match found {
            Ok(None) => Ok(None),
            Ok(Some(culprits)) => {
                // Property axioms are compiled into the others, so a trace does not show them.
                let schema = reached
                    .into_iter()
                    .filter(|&it| is_schema(self.component(it)));
                Ok(Some(sorted(schema.chain(culprits))))
            }
            Err(_) => control.check().map(|()| Some(reached)),
        }
    }

    /// A justification within `support`, which must entail the goals.
    fn shrink(&self, support: Vec<AxiomId>, control: &Control) -> Result<Vec<AxiomId>, Stop> {
        shrink(support, |subset| self.support(subset, control))
    }
}

/// A part of `support` that has no smaller one within it. `support_within` gives a part of a subset
/// from which the goals follow, if they do.
///
/// Tries to do without a run of axioms at a time. The run halves when that fails, down to a
/// single axiom that is then known to be needed, and doubles when it works.
fn shrink(
    mut support: Vec<AxiomId>,
    support_within: impl Fn(&[AxiomId]) -> Result<Option<Vec<AxiomId>>, Stop>,
) -> Result<Vec<AxiomId>, Stop> {
    let (mut needed, mut run) = (0, (support.len() / 16).max(1));
    while needed < support.len() {
        run = run.min(support.len() - needed);
        let rest = [&support[..needed], &support[needed + run..]].concat();
        match support_within(&rest)? {
            Some(smaller) => (support, run) = (smaller, 2 * run),
            None if run == 1 => needed += 1,
            None => run /= 2,
        }
    }
    Ok(support)
}

/// The axioms that make all the cases impossible, or none if one is possible.
fn trace(setting: Setting, cases: &[CompiledCase]) -> Result<Option<Vec<AxiomId>>, Stop> {
    let mut tableau = Tableau::tracing();
    if !tableau.populate(setting, &setting.program.used_individuals())? {
        return Ok(Some(tableau.culprits()));
    }
    let mut culprits = Vec::new();
    for case in cases {
        if tableau.solve(setting, &assumptions(case))? {
            return Ok(None);
        }
        culprits.extend(tableau.culprits());
    }
    Ok(Some(culprits))
}
