//! Justifications against trying every subset of the axioms.

use std::collections::BTreeSet;

use otus_reasoner::Reasoner;
use otus_reasoner::explain::{Change, Removal};

use crate::case::{Case, Verdict, axiom, control, declarations, entails, for_many_cases, same};
use crate::inferences::listed_facts;

const MOST_AXIOMS: usize = 8;

/// The minimal subsets that entail the goal, each as a mask of bits.
fn minimal_subsets(case: &Case, goal: &str) -> Verdict<BTreeSet<u32>> {
    let (axioms, declarations, goal) = (
        case.parsed(),
        declarations(),
        [axiom(goal).component.clone()],
    );
    let mut minimal = BTreeSet::new();
    for subset in 0..1u32 << axioms.len() {
        if minimal.iter().all(|known| known & !subset != 0) {
            let members = (0..axioms.len())
                .filter(|bit| subset >> bit & 1 == 1)
                .map(|bit| &axioms[bit]);
            let mut reasoner: Reasoner = members.chain(&declarations).cloned().collect();
            minimal.extend(reasoner.entails(&goal, &control())?.then_some(subset));
        }
    }
    Ok(minimal)
}

/// A few goals that follow, and not from nothing.
pub fn entailments(case: &Case, reasoner: &mut Reasoner) -> Verdict<Vec<String>> {
    let mut goals = vec!["SubClassOf(owl:Thing owl:Nothing)".to_owned()];
    if reasoner.is_consistent(&control())? {
        let trivial = listed_facts(
            &mut Case {
                axioms: Vec::new(),
                ..case.clone()
            }
            .reasoner(),
        )?;
        let candidates = &listed_facts(reasoner)? - &trivial;
        goals = fastrand::Rng::with_seed(case.seed).choose_multiple(candidates, 2);
        for goal in &case.goals {
            goals.extend((goals.len() < 3 && entails(reasoner, goal)?).then(|| goal.clone()));
        }
    }
    Ok(goals)
}

#[test]
fn the_justifications_are_the_minimal_subsets_that_entail() {
    for_many_cases(60, |case| {
        let mut case = case.clone();
        case.axioms.truncate(MOST_AXIOMS);
        let (axioms, mut reasoner) = (case.parsed(), case.reasoner());
        for goal in entailments(&case, &mut reasoner)? {
            let mut justifications = reasoner.justifications(&[axiom(&goal).component.clone()]);
            let mut found = Vec::new();
            while let Some(justification) = justifications.next(&control())? {
                let bits = (0..axioms.len()).filter(|&bit| justification.contains(&axioms[bit]));
                found.push(bits.map(|bit| 1u32 << bit).sum::<u32>());
            }
            found.sort_unstable();
            same(
                &goal,
                found,
                minimal_subsets(&case, &goal)?.into_iter().collect(),
            )?;
        }
        Ok(())
    });
}

fn repaired(case: &Case, changes: &[Change]) -> Reasoner {
    let mut reasoner = case.reasoner();
    for change in changes {
        reasoner.remove(&change.axiom);
        reasoner.extend(change.replacement.clone());
    }
    reasoner
}

#[test]
fn every_repair_works_and_the_removals_are_the_minimal_sets_that_hit_all_justifications() {
    for_many_cases(60, |case| {
        let mut case = case.clone();
        case.axioms.truncate(MOST_AXIOMS);
        case.axioms.sort();
        case.axioms.dedup();
        let (axioms, mut reasoner) = (case.parsed(), case.reasoner());
        let pinned = case.seed as usize % MOST_AXIOMS;
        let pins: Vec<_> = axioms
            .get(pinned)
            .map(|it| it.component.clone())
            .into_iter()
            .collect();
        for goal in entailments(&case, &mut reasoner)? {
            let mut repairs = reasoner.repairs(&[axiom(&goal).component.clone()], &pins);
            while repairs.find_next(&control())? {}
            let mut removals = Vec::new();
            for repair in repairs.ranked() {
                let changes = &repair.changes;
                let mut after = repaired(&case, changes);
                same(&goal, entails(&mut after, &goal)?, false)?;
                for lost in repair.lost.chunks(1) {
                    same(&goal, after.entails(lost, &control())?, false)?;
                }
                for gained in repair.gained.chunks(1) {
                    same(&goal, after.entails(gained, &control())?, true)?;
                    let is_new = !reasoner.entails(gained, &control())?;
                    same(&goal, is_new, reasoner.is_consistent(&control())?)?;
                }
                if changes.iter().all(|it| it.removal == Removal::Whole) {
                    let is_gone = |&bit: &usize| changes.iter().any(|it| it.axiom == axioms[bit]);
                    removals.push(
                        (0..axioms.len())
                            .filter(is_gone)
                            .map(|bit| 1u32 << bit)
                            .sum(),
                    );
                }
            }
            removals.sort_unstable();
            let (justifications, mut expected) = (minimal_subsets(&case, &goal)?, Vec::new());
            for subset in (0..1u32 << axioms.len()).filter(|it| it >> pinned & 1 == 0) {
                let is_minimal = expected.iter().all(|known| known & !subset != 0);
                let hits_all = justifications.iter().all(|it| it & subset != 0);
                expected.extend((is_minimal && hits_all).then_some(subset));
            }
            same(&goal, removals, expected)?;
        }
        Ok(())
    });
}
