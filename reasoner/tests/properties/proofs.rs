//! Laconic justifications, proofs and the textbook's tableau against a search of small models.

use std::sync::Arc;

use horned_owl::model::{ArcStr, Component};
use otus_reasoner::Axiom;
use otus_reasoner::explain::{Argument, Ending, Event, Rule, Step, laconic, prove, run_tableau};

use crate::case::{Fault, Verdict, axiom, control, entails, for_many_cases, same};
use crate::justifications::entailments;
use crate::structure::Structure;

type Claim = Component<ArcStr>;

/// Whether one of `options` holds in every model of `premises` with up to three elements.
fn one_follows<'a>(premises: impl Iterator<Item = &'a Claim> + Clone, options: &[&Claim]) -> bool {
    (1..=3).all(|size| {
        let mut structure = Structure::new(size);
        let mut bits: Vec<_> = premises.clone().map(|it| structure.satisfies(it)).collect();
        bits.extend(options.iter().map(|it| !structure.satisfies(it)));
        let all = structure.circuit.all(bits);
        !structure.circuit.can_hold(all)
    })
}

fn check_step(step: &Step) -> Verdict {
    let premises = || {
        step.given
            .iter()
            .chain(step.axioms.iter().map(|it| &it.component))
    };
    let is_sound = match step.rule {
        Rule::Suppose | Rule::Deny | Rule::Case | Rule::Existential => true,
        _ if step.concluded.is_empty() => one_follows(premises(), &[]),
        _ => step
            .concluded
            .iter()
            .all(|it| one_follows(premises(), &[it])),
    };
    same(&format!("{step:?}"), is_sound, true)
}

fn check_argument(argument: &Argument, mut known: Vec<Claim>) -> Verdict {
    for step in &argument.steps {
        let unknown = step.given.iter().find(|it| !known.contains(it));
        same("a premise that was not concluded before", unknown, None)?;
        check_step(step)?;
        known.extend(step.concluded.iter().cloned());
    }
    let Some(first) = argument.cases.first() else {
        let last = argument.steps.last().unwrap();
        let is_closed = last.concluded.is_empty() || last.rule == Rule::Goal;
        return same("the branch is closed", is_closed, true);
    };
    let options: Vec<_> = argument
        .cases
        .iter()
        .map(|it| &it.steps[0].concluded[0])
        .collect();
    let are_all = one_follows(first.steps[0].given.iter(), &options);
    same("the cases are all there are", are_all, true)?;
    argument
        .cases
        .iter()
        .try_for_each(|it| check_argument(it, known.clone()))
}

fn has_only_a_leap(goal: &str) -> bool {
    let kinds = [
        "DLSafe",
        "HasKey",
        "SubData",
        "EquivalentData",
        "DisjointData",
    ];
    kinds.iter().any(|it| goal.starts_with(it))
}

#[test]
fn the_needed_parts_follow_from_their_axioms_and_every_step_of_a_proof_is_sound() {
    for_many_cases(100, |case| {
        let mut reasoner = case.reasoner();
        for text in entailments(case, &mut reasoner)? {
            let goals = [axiom(&text).component.clone()];
            let Some(justification) = reasoner.justifications(&goals).next(&control())? else {
                continue;
            };
            let parts = laconic(&justification, &goals, &control())?;
            for part in &parts {
                let stated = || std::iter::once(&part.axiom.component);
                let stronger = part.needed.iter().find(|it| !one_follows(stated(), &[it]));
                same("a part that does not follow", stronger, None)?;
            }
            let needed = parts.iter().flat_map(|it| &it.needed);
            same("the parts suffice", one_follows(needed, &[&goals[0]]), true)?;
            for argument in prove(&parts, &goals[0], &control())?.parts {
                match argument.steps.first().map(|it| it.rule) {
                    Some(Rule::Leap) if has_only_a_leap(&text) => {}
                    Some(Rule::Leap) => {
                        return Err(Fault::Undecided(format!(
                            "no proof of {text} from {parts:?}"
                        )));
                    }
                    _ => check_argument(&argument, Vec::new())?,
                }
            }
        }
        Ok(())
    });
}

#[test]
fn the_textbook_makes_sound_moves_and_ends_as_the_reasoner_does() {
    for_many_cases(60, |case| {
        let mut case = case.clone();
        case.axioms.truncate(4);
        let axioms: Vec<Arc<Axiom>> = case.parsed();
        for goal in case.goals.iter().take(2) {
            let run = run_tableau(&axioms, &axiom(goal).component, &control())?;
            for event in run.moves.iter().take(30).map(|it| &it.event) {
                if let Event::Step(step) = event {
                    check_step(step)?;
                }
            }
            let follows = entails(&mut axioms.iter().cloned().collect(), goal)?;
            match run.ending {
                Ending::Closed => same(goal, follows, true)?,
                Ending::Open => same(goal, follows, false)?,
                Ending::Uncovered(_) if !has_only_a_leap(goal) => {
                    return Err(Fault::Undecided(format!("{goal} is not covered")));
                }
                _ => {}
            }
        }
        Ok(())
    });
}
