//! Justifications against trying every subset of the axioms.

use std::collections::BTreeSet;

use otus_reasoner::Reasoner;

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

#[test]
fn the_justifications_are_the_minimal_subsets_that_entail() {
    for_many_cases(60, |case| {
        let mut case = case.clone();
        case.axioms.truncate(MOST_AXIOMS);
        let (axioms, mut reasoner) = (case.parsed(), case.reasoner());
        let mut goals = vec!["SubClassOf(owl:Thing owl:Nothing)".to_owned()];
        if reasoner.is_consistent(&control())? {
            let trivial = listed_facts(
                &mut Case {
                    axioms: Vec::new(),
                    ..case.clone()
                }
                .reasoner(),
            )?;
            let candidates = &listed_facts(&mut reasoner)? - &trivial;
            goals = fastrand::Rng::with_seed(case.seed).choose_multiple(candidates, 2);
            for goal in &case.goals {
                goals.extend(
                    (goals.len() < 3 && entails(&mut reasoner, goal)?).then(|| goal.clone()),
                );
            }
        }
        for goal in goals {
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
