//! Realisation: the direct types of all individuals, from as few models as will do.

use std::sync::Arc;

use super::classes::{class_atom, class_of, classify, item};
use super::individuals::named;
use super::models::ModelFinder;
use super::{Engine, Taxonomy};
use crate::ids::{IndividualId, Marks};
use crate::outcome::{finished, so_far};
use crate::program::Program;
use crate::tableau::{Assumption, Model};
use crate::{Control, GroupId, Outcome, Phase, Stop, Types, parallel};

const GRAIN: usize = 2048;
/// Avoiding all possibilities at once is worth another try if it has settled this many.
const LEAST_GAIN: usize = 4;

/// What is known, and what is still possible, of one individual's classes.
struct Typing {
    individual: IndividualId,
    known: Vec<GroupId>,
    possible: Vec<GroupId>,
}

pub(crate) fn realise(engine: &mut Engine, control: &Control) -> Outcome<Arc<Types>> {
    let classes = so_far(classify(engine, control)).map_err(|failure| {
        failure.map(|classes| Arc::new(Types::new(classes, Vec::new(), Vec::new())))
    })?;
    if let Some(mut stage) = engine.first_stage(control) {
        return stage.types();
    }
    let taxonomy = std::mem::take(&mut engine.classification.taxonomy);
    let mut typings = Vec::new();
    let work = engine.with_individuals(control, |finder| {
        settle_types(finder, &taxonomy, &mut typings)
    });
    let direct = parallel::map(&typings, GRAIN, |covered: &mut Marks<GroupId>, typing| {
        taxonomy.lowest(typing.known.iter().copied().chain([GroupId::TOP]), covered)
    });
    engine.classification.taxonomy = taxonomy;
    let names = named(engine.program())
        .take(direct.len())
        .map(|it| it.1.clone());
    finished(Arc::new(Types::new(classes, names.collect(), direct)), work)
}

impl Typing {
    /// Takes for known what is certain in `model`, which must rest on no assumption.
    fn confirm(&mut self, model: Model, program: &Program) {
        let individual = Some(self.individual);
        let is_certain =
            |it: &mut _| model.holds(program, individual, class_atom(program, *it)) == Some(true);
        self.known.extend(self.possible.extract_if(.., is_certain));
    }

    /// Drops the possibilities that `model` refutes.
    fn narrow(&mut self, model: Model, program: &Program) {
        let individual = Some(self.individual);
        let holds = |it| model.holds(program, individual, class_atom(program, it));
        self.possible.retain(|&it| holds(it).is_some());
    }

    /// Drops the possibilities that are above a known class.
    fn drop_implied(&mut self, taxonomy: &Taxonomy) {
        self.possible.retain(|group| {
            let mut known = self.known.iter().map(|&it| taxonomy.subsumers[it].listed());
            !known.any(|subsumers| subsumers.binary_search(group).is_ok())
        });
    }
}

/// One model gives every individual's known and possible classes. Each later model refutes possible
/// classes of all individuals at once. Two ways of getting one alternate: denying all that is still
/// possible, which settles the most, and denying one class, which is sure to settle that one.
fn settle_types(
    finder: &mut ModelFinder,
    taxonomy: &Taxonomy,
    typings: &mut Vec<Typing>,
) -> Result<(), Stop> {
    let (setting, program) = (finder.setting, finder.setting.program);
    finder.tableau.complete(setting)?;
    let model = finder.tableau.model();
    let individuals: Vec<_> = named(program).map(|it| it.0).collect();
    *typings = parallel::map(&individuals, GRAIN, |(): &mut (), &individual| {
        let (mut known, mut possible) = (Vec::new(), Vec::new());
        for (atom, is_certain) in model.atoms(program, Some(individual)) {
            let group = class_of(program, atom).map(item);
            match is_certain {
                true => known.extend(group),
                false => possible.extend(group),
            }
        }
        // The most specific is tried first.
        possible.sort_by_key(|&it| taxonomy.subsumers[it].listed().len());
        Typing {
            individual,
            known,
            possible,
        }
    });
    let mut open: Vec<_> = typings
        .iter_mut()
        .filter(|it| !it.possible.is_empty())
        .collect();
    setting.control.begin_stage(Phase::Individuals, open.len());
    let narrow = |open: &mut Vec<&mut Typing>, model: Model| {
        let before = open.len();
        open.retain_mut(|typing| {
            typing.narrow(model, program);
            typing.drop_implied(taxonomy);
            !typing.possible.is_empty()
        });
        setting.control.advance(before - open.len());
    };
    let possibilities =
        |open: &[&mut Typing]| open.iter().map(|it| it.possible.len()).sum::<usize>();
    let mut is_avoiding = setting.shortcuts.is_some();
    while !open.is_empty() {
        if is_avoiding {
            let possible_types = open.iter().flat_map(|typing| {
                let possible = typing.possible.iter();
                possible.map(|&it| (typing.individual, class_atom(program, it)))
            });
            let before = possibilities(&open);
            finder.tableau.avoid(setting, possible_types)?;
            let model = finder.tableau.model();
            open.iter_mut().for_each(|it| it.confirm(model, program));
            narrow(&mut open, model);
            is_avoiding = before - possibilities(&open) >= LEAST_GAIN;
        }
        if prove_until_refuted(finder, taxonomy, &mut open)? {
            narrow(&mut open, finder.tableau.model());
        }
    }
    Ok(())
}

/// Denies one possibility after another, until that gives a model. Says whether it did.
fn prove_until_refuted(
    finder: &mut ModelFinder,
    taxonomy: &Taxonomy,
    open: &mut Vec<&mut Typing>,
) -> Result<bool, Stop> {
    let setting = finder.setting;
    while let Some(typing) = open.last_mut() {
        typing.drop_implied(taxonomy);
        let Some(group) = typing.possible.pop() else {
            open.pop();
            setting.control.advance(1);
            continue;
        };
        let (individual, atom) = (typing.individual, class_atom(setting.program, group));
        let denial = Assumption::Lacks(Some(individual), atom);
        if finder.tableau.solve(setting, &[denial])? {
            return Ok(true);
        }
        typing.known.push(group);
        finder.tableau.learn(setting, individual, atom)?;
    }
    Ok(false)
}
