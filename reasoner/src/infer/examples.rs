//! Finds a model of a case that can be shown, with as many of its successors in the graph as can be.

use super::{Engine, assumptions};
use crate::ids::AtomId;
use crate::program::CompiledCase;
use crate::tableau::{Setting, Snapshot, Tableau};
use crate::{Control, Stop};

/// The steps that the plain search gets, which borrows no successors.
const PLAIN_FUEL: usize = 400_000;
const MOST_BYSTANDERS: usize = 500;

impl Engine {
    /// A model of `case`, if it has one. `denial` is its atom that makes the goal false.
    pub(crate) fn snapshot(
        &mut self,
        case: &CompiledCase,
        denial: AtomId,
        control: &Control,
    ) -> Result<Option<Snapshot>, Stop> {
        if !self.is_consistent(control)? || !self.is_possible(case, control)? {
            return Ok(None);
        }
        let subjects: Vec<_> = case.iter().map(|it| it.0).collect();
        let (assumptions, individuals) = (assumptions(case), self.program().used_individuals());
        // Individuals that the case cannot reach are only for a whole model, which these are
        // too many for.
        let is_apart = !self.program().has_nominals && subjects.iter().all(Option::is_none);
        let individuals = if is_apart && individuals.len() > MOST_BYSTANDERS {
            &[][..]
        } else {
            &individuals
        };
        let plain = Setting {
            shortcuts: None,
            fuel: PLAIN_FUEL,
            ..self.setting(control)
        };
        let mut tableau = Tableau::default();
        if (individuals.is_empty() || tableau.populate(plain, individuals) == Ok(true))
            && tableau.solve(plain, &assumptions) == Ok(true)
        {
            return Ok(Some(tableau.snapshot(plain.program, &subjects, denial)));
        }
        self.with_individuals(control, |prover| {
            let (has_model, program) = (prover.is_possible(&assumptions)?, prover.setting.program);
            Ok(has_model.then(|| prover.tableau.snapshot(program, &subjects, denial)))
        })
    }
}
