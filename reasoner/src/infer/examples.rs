//! Finds a model of a case that can be shown, with as many of its successors in the graph as can be.

use super::{Engine, assumptions};
use crate::ids::AtomId;
use crate::program::CompiledCase;
use crate::tableau::{Setting, Snapshot, Tableau};
use crate::{Control, Stop};

/// The steps that the plain search gets, which leaves no successors to cached models.
const PLAIN_FUEL: usize = 400_000;
const MOST_UNRELATED_INDIVIDUALS: usize = 500;

/// A model of `case`, if it has one. `denial` is its atom that makes the goal false.
pub(crate) fn snapshot(
    engine: &mut Engine,
    case: &CompiledCase,
    denial: AtomId,
    control: &Control,
) -> Result<Option<Snapshot>, Stop> {
    if !engine.is_consistent(control)? || !engine.is_possible(case, control)? {
        return Ok(None);
    }
    let subjects: Vec<_> = case.iter().map(|it| it.0).collect();
    let (assumptions, individuals) = (assumptions(case), engine.program().used_individuals());
    // Individuals that the case cannot reach serve only to show a whole model. If there are too many
    // for that, they are left out.
    let is_apart = !engine.program().has_nominals && subjects.iter().all(Option::is_none);
    let individuals = if is_apart && individuals.len() > MOST_UNRELATED_INDIVIDUALS {
        &[][..]
    } else {
        &individuals
    };
    let plain = Setting {
        shortcuts: None,
        fuel: PLAIN_FUEL,
        ..engine.setting(control)
    };
    let mut tableau = Tableau::default();
    if (individuals.is_empty() || tableau.populate(plain, individuals) == Ok(true))
        && tableau.solve(plain, &assumptions) == Ok(true)
    {
        return Ok(Some(tableau.snapshot(plain.program, &subjects, denial)));
    }
    engine.with_individuals(control, |finder| {
        let (has_model, program) = (finder.is_possible(&assumptions)?, finder.setting.program);
        Ok(has_model.then(|| finder.tableau.snapshot(program, &subjects, denial)))
    })
}
