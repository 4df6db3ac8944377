//! Counting by arithmetic against the plain search, which tries merges, and against sums.

use std::time::Duration;

use fastrand::Rng;
use otus_reasoner::{Control, Reasoner};

use crate::case::{Case, Verdict, axiom, control, entails, for_many, same};

const EMPTINESS: [&str; 2] = [
    "SubClassOf(owl:Thing owl:Nothing)",
    "SubClassOf(:E owl:Nothing)",
];

fn goals(case: &Case) -> impl Iterator<Item = &str> {
    EMPTINESS
        .into_iter()
        .chain(case.goals.iter().map(String::as_str))
}

#[test]
fn arithmetic_gives_the_answers_that_merges_give() {
    let (compared, asked) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    for_many(Case::counting, 150, |case| {
        let (mut reasoner, mut plain) = (case.reasoner(), case.load_into(Reasoner::plain()));
        for goal in goals(case) {
            let found = entails(&mut reasoner, goal)?;
            // Merges take very long on a few, which is why there is arithmetic.
            let patience = Control::new().with_timeout(Duration::from_millis(300));
            asked.set(asked.get() + 1);
            if let Ok(expected) = plain.entails(&[axiom(goal).component.clone()], &patience) {
                compared.set(compared.get() + 1);
                same(goal, found, expected)?;
            }
        }
        Ok(())
    });
    assert!(
        2 * compared.get() > asked.get(),
        "{compared:?} of {asked:?}"
    );
}

#[test]
fn a_justification_by_counting_entails_its_goal_and_needs_every_axiom() {
    for_many(Case::counting, 60, |case| {
        let mut reasoner = case.reasoner();
        for text in goals(case) {
            let goal = [axiom(text).component.clone()];
            let justification = reasoner.justifications(&goal).next(&control())?;
            same(text, justification.is_some(), entails(&mut reasoner, text)?)?;
            let Some(all) = justification else { continue };
            for spared in 0..=all.len() {
                let rest = all.iter().enumerate().filter(|it| it.0 != spared);
                let mut rest: Reasoner = rest.map(|it| it.1.clone()).collect();
                rest.extend(crate::case::declarations());
                same(text, entails(&mut rest, text)?, spared == all.len())?;
            }
        }
        Ok(())
    });
}

#[test]
fn after_edits_the_counts_are_those_of_a_fresh_reasoner() {
    for_many(Case::counting, 40, |case| {
        let (mut reasoner, mut current) = (case.reasoner(), case.clone());
        let compare = |reasoner: &mut Reasoner, current: &Case| -> Verdict {
            let mut fresh = current.reasoner();
            goals(case)
                .try_for_each(|it| same(it, entails(reasoner, it)?, entails(&mut fresh, it)?))
        };
        compare(&mut reasoner, &current)?;
        for _ in 0..case.axioms.len().min(5) {
            let text = current.axioms.remove(0);
            reasoner.remove(&axiom(&text));
            compare(&mut reasoner, &current)?;
            reasoner.add(axiom(&text));
            current.axioms.push(text);
            compare(&mut reasoner, &current)?;
        }
        Ok(())
    });
}

/// The cells of the Venn diagram of three classes that a mask of bits picks.
fn cells(mask: u8) -> String {
    let cell = |cell: u8| {
        let side = |(bit, class): (u8, &str)| match cell >> bit & 1 {
            1 => class.to_owned(),
            _ => format!("ObjectComplementOf({class})"),
        };
        let sides: Vec<_> = (0..).zip([":A", ":B", ":C"]).map(side).collect();
        format!("ObjectIntersectionOf({})", sides.join(" "))
    };
    let picked: Vec<_> = (0..8).filter(|it| mask >> it & 1 == 1).map(cell).collect();
    format!("ObjectUnionOf(owl:Nothing {})", picked.join(" "))
}

/// Thousands of things in each cell, true counts of some unions of cells, and a goal that holds of
/// two unions without a common cell: the count of both together is their sum.
fn census(seed: u64) -> Case {
    let mut random = Rng::with_seed(seed);
    let sizes = [(); 8].map(|()| random.u32(1..100_000));
    let count = |mask: u8| {
        (0..8)
            .filter(|it| mask >> it & 1 == 1)
            .map(|it| sizes[it])
            .sum::<u32>()
    };
    let exactly = |mask| {
        format!(
            "SubClassOf(:E ObjectExactCardinality({} :r {}))",
            count(mask),
            cells(mask)
        )
    };
    let (first, second) = (random.u8(..) & 0xfc | 1, random.u8(..) | 2);
    let mut masks = vec![first, second & !first];
    masks.extend((0..random.usize(..4)).map(|_| random.u8(1..)));
    Case {
        seed,
        axioms: masks.into_iter().map(exactly).collect(),
        goals: vec![exactly(first | second)],
    }
}

#[test]
fn large_counts_add_up_and_true_ones_have_a_model() {
    for_many(census, 40, |case| {
        let mut reasoner = case.reasoner();
        same(
            "the counts are impossible",
            entails(&mut reasoner, EMPTINESS[1])?,
            false,
        )?;
        // A case that has been shrunk may have lost what the sum is made of.
        let whole = census(case.seed);
        same(
            "the sum follows",
            entails(&mut whole.reasoner(), &whole.goals[0])?,
            true,
        )
    });
}
