//! Lists all justifications with a hitting-set tree.
//!
//! Any other justification lacks some axiom of a known one. So each node of the tree has a
//! justification, and one child for each of its axioms: that child does without the axiom, and
//! never without the ones before it, which keeps the subtrees apart.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Component;
use super::module::module;
use super::oracle::{Candidates, Oracle};
use crate::ids::AxiomId;
use crate::infer::{Engine, Mode};
use crate::{Axiom, Control, Reasoner, Stop};

#[derive(Default)]
struct Subtree {
    without: Vec<AxiomId>,
    kept: Vec<AxiomId>,
}

/// The justifications of some goals, found one at a time.
///
/// It holds the axioms that it needs, so it can move to another thread and is not affected by later
/// changes to the [`Reasoner`].
pub struct Justifications {
    candidates: Candidates,
    goals: Vec<Component>,
    /// Made of the candidates and the goals at the first call.
    oracle: Option<Oracle>,
    /// Whether to look only for those that the first stage of reasoning can find.
    is_first_stage: bool,
    found: Vec<Vec<AxiomId>>,
    /// Sets of axioms without which the goals do not follow.
    cuts: Vec<Vec<AxiomId>>,
    branches: VecDeque<Subtree>,
}

impl Reasoner {
    /// The minimal sets of axioms from which all of `goals` follow. With the goal
    /// `owl:Thing SubClassOf owl:Nothing`, those are the reasons for an inconsistency.
    pub fn justifications(&mut self, goals: &[Component]) -> Justifications {
        Justifications {
            candidates: self.candidates(goals),
            goals: goals.to_vec(),
            oracle: None,
            is_first_stage: self.axioms.mode == Mode::FirstStage,
            found: Vec::new(),
            cuts: Vec::new(),
            branches: VecDeque::from([Subtree::default()]),
        }
    }

    /// The axioms that could take part in proving `goals`; one of each that differ in annotations.
    /// The others can be left aside, whether the goals follow or not.
    pub fn relevant_axioms(&mut self, goals: &[Component]) -> Result<Vec<Arc<Axiom>>, Stop> {
        let ids = self.axioms.ask_unless_stopped(|it| relevant(it, goals))?;
        Ok(self.distinct(ids))
    }

    pub(super) fn relevant_under(
        &mut self,
        goals: &[Component],
        control: &Control,
    ) -> Result<Vec<Arc<Axiom>>, Stop> {
        let ids = self.ask(control, |it| relevant(it, goals))?;
        Ok(self.distinct(ids))
    }

    /// The relevant axioms if they are quick to find. If not, that is left until there is a control.
    pub(super) fn candidates(&mut self, goals: &[Component]) -> Candidates {
        match self.axioms.ask_briefly(|it| relevant(it, goals)) {
            Ok(ids) => Candidates::Relevant(self.distinct(ids)),
            Err(Stop::Unanswerable) => Candidates::Unanswerable,
            Err(_) => Candidates::All(self.all_axioms()),
        }
    }

    fn distinct(&self, ids: Vec<AxiomId>) -> Vec<Arc<Axiom>> {
        let mut seen = FxHashSet::default();
        let axioms = ids.into_iter().filter_map(|id| self.axioms.get(id));
        axioms
            .filter(|it| seen.insert(&it.component))
            .cloned()
            .collect()
    }
}

fn relevant(engine: &mut Engine, goals: &[Component]) -> Result<Vec<AxiomId>, Stop> {
    let is_consistent = engine.is_known_consistent();
    let cases = engine.theory.cases(goals)?;
    Ok(module(&engine.theory, &cases, is_consistent))
}

impl Justifications {
    /// The next justification, or `None` when all have been given. Goals that do not follow have
    /// none; goals that always hold have one, without axioms.
    ///
    /// After a [`Stop`], a call with a new control goes on from where this one was.
    pub fn next(&mut self, control: &Control) -> Result<Option<Vec<Arc<Axiom>>>, Stop> {
        while let Some(branch) = self.branches.front() {
            control.check()?;
            let oracle = match &mut self.oracle {
                Some(oracle) => oracle,
                empty => empty.insert(self.candidates.oracle(&self.goals, control)?),
            };
            let is_left = |id: &AxiomId| !branch.without.contains(id);
            let known = self.found.iter().filter(|it| it.iter().all(is_left));
            let open =
                |it: &&Vec<AxiomId>| it.iter().filter(|it| !branch.kept.contains(it)).count();
            if let Some(known) = known.min_by_key(open).cloned() {
                self.expand(known);
                continue;
            }
            if self.cuts.iter().any(|cut| !cut.iter().any(is_left)) {
                self.branches.pop_front();
                continue;
            }
            let justification = match self.is_first_stage {
                true => oracle.first_stage_justification(&branch.without, control)?,
                false => oracle.justification(&branch.without, &self.found, control)?,
            };
            let Some(justification) = justification else {
                self.cuts
                    .extend(self.branches.pop_front().map(|it| it.without));
                continue;
            };
            let axioms = oracle.axioms_of(&justification);
            self.found.push(justification.clone());
            self.expand(justification);
            return Ok(Some(axioms));
        }
        (!self.is_first_stage)
            .then_some(None)
            .ok_or(Stop::FirstStage)
    }

    /// Replaces the first branch by its children.
    fn expand(&mut self, mut justification: Vec<AxiomId>) {
        let Some(Subtree { without, mut kept }) = self.branches.pop_front() else {
            return;
        };
        justification.retain(|it| !kept.contains(it));
        // The axioms that most justifications share close their branches soonest.
        justification
            .sort_by_cached_key(|axiom| self.found.iter().filter(|it| !it.contains(axiom)).count());
        for axiom in justification {
            let without = [&without[..], &[axiom]].concat();
            self.branches.push_back(Subtree {
                without,
                kept: kept.clone(),
            });
            kept.push(axiom);
        }
    }
}
