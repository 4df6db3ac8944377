//! What must not change the answers: optimisations, order, names, and the edits that came before.

use std::collections::BTreeSet;
use std::sync::Arc;

use fastrand::Rng;
use otus_reasoner::{Iri, Reasoner};

use crate::case::{Case, Verdict, axiom, control, declarations, entails, for_many_cases, same};
use crate::generator::{CLASSES, DATA_PROPERTIES, INDIVIDUALS, ROLES};
use crate::inferences::listed_facts;

/// All that the reasoner lists, and the numbers of the goals that follow.
fn answers(reasoner: &mut Reasoner, goals: &[String]) -> Verdict<BTreeSet<String>> {
    if !reasoner.is_consistent(&control())? {
        return Ok(["inconsistent".to_owned()].into());
    }
    let mut answers = listed_facts(reasoner)?;
    for (number, goal) in goals.iter().enumerate() {
        answers.extend(entails(reasoner, goal)?.then(|| format!("goal {number}")));
    }
    Ok(answers)
}

pub fn agree(found: &BTreeSet<String>, expected: &BTreeSet<String>) -> Verdict {
    same(
        "the answers that differ",
        found - expected,
        expected - found,
    )
}

#[test]
fn optimisations_change_nothing() {
    for_many_cases(200, |case| {
        let plain = answers(&mut case.load_into(Reasoner::plain()), &case.goals)?;
        agree(&answers(&mut case.reasoner(), &case.goals)?, &plain)
    });
}

#[test]
fn order_and_names_change_nothing() {
    for_many_cases(200, |case| {
        let mut random = Rng::with_seed(case.seed);
        let kinds = [&CLASSES[..], &INDIVIDUALS, &ROLES, &DATA_PROPERTIES];
        let mut new_names = kinds.map(<[_]>::to_vec);
        new_names.iter_mut().for_each(|names| random.shuffle(names));
        let (old_names, new_names) = (kinds.concat(), new_names.concat());
        let rename = |text: &String| -> String {
            let words = text.split_inclusive([' ', '(']).flat_map(|piece| {
                let (word, rest) = piece.split_at(piece.find([' ', ')']).unwrap_or(piece.len()));
                [
                    old_names
                        .iter()
                        .position(|old| *old == word)
                        .map_or(word, |at| new_names[at]),
                    rest,
                ]
            });
            words.collect()
        };
        let mut renamed = Case {
            seed: case.seed,
            axioms: case.axioms.iter().map(rename).collect(),
            goals: case.goals.iter().map(rename).collect(),
        };
        random.shuffle(&mut renamed.axioms);
        let expected = answers(&mut case.reasoner(), &case.goals)?
            .iter()
            .map(rename)
            .collect();
        agree(
            &answers(&mut renamed.reasoner(), &renamed.goals)?,
            &expected,
        )
    });
}

#[test]
fn after_edits_the_answers_are_those_of_a_fresh_reasoner() {
    for_many_cases(60, |case| {
        let mut random = Rng::with_seed(case.seed);
        let mut current = case.clone();
        current.axioms.retain(|_| random.bool());
        let mut reasoner = current.reasoner();
        let mut history = format!("from {:?}", current.axioms);
        for _ in 0..case.axioms.len() * 2 {
            let text = random.choice(&case.axioms).unwrap();
            match current.axioms.iter().position(|it| it == text) {
                // Now and then an axiom is there twice, as when two imports state it.
                Some(place) if random.u32(..8) > 0 => {
                    history += &format!("\n  remove {text}");
                    reasoner.remove(&axiom(&current.axioms.remove(place)));
                }
                _ => {
                    history += &format!("\n  add {text}");
                    reasoner.add(axiom(text));
                    current.axioms.push(text.clone());
                }
            }
            if random.u32(..4) > 0 {
                history += ", ask";
                let goals = &case.goals[..random.usize(..=case.goals.len().min(2))];
                let (found, fresh) = (
                    answers(&mut reasoner, goals)?,
                    answers(&mut current.reasoner(), goals)?,
                );
                same(&history, &found - &fresh, &fresh - &found)?;
            }
        }
        Ok(())
    });
}

/// Each individual with each of its direct types.
fn types(reasoner: &mut Reasoner) -> Verdict<Option<BTreeSet<(Iri, Iri)>>> {
    if !reasoner.is_consistent(&control())? {
        return Ok(None);
    }
    let (types, mut pairs) = (reasoner.types(&control())?, BTreeSet::new());
    for individual in types.individuals() {
        for &group in types.direct_types(individual) {
            let classes = types.classes().members(group).iter();
            pairs.extend(classes.map(|class| (individual.clone(), class.clone())));
        }
    }
    Ok(Some(pairs))
}

/// Few questions and many assertions, so that one model of the individuals lives through many edits.
#[test]
fn after_edits_the_types_are_those_of_a_fresh_reasoner() {
    for_many_cases(100, |case| {
        let mut random = Rng::with_seed(case.seed);
        let individuals = [&INDIVIDUALS[..], &[":d", ":f"]].concat();
        let mut pick = |names: &[&'static str]| names[random.usize(..names.len())];
        let mut pool = case.axioms.clone();
        for _ in 0..5 {
            let [one, from, to] = [(); 3].map(|()| pick(&individuals));
            pool.push(format!("ClassAssertion({} {one})", pick(&CLASSES)));
            pool.push(format!(
                "ObjectPropertyAssertion({} {from} {to})",
                pick(&ROLES)
            ));
        }
        let axioms: Vec<_> = pool.iter().map(|text| axiom(text)).collect();
        let mut current = declarations();
        let mut reasoner: Reasoner = current.iter().cloned().collect();
        let (mut history, mut next) = (String::new(), 0);
        for _ in 0..pool.len() * 4 {
            let edited = &axioms[next];
            if let Some(place) = current.iter().position(|it| Arc::ptr_eq(it, edited)) {
                history += &format!("\n  remove {}", pool[next]);
                reasoner.remove(&current.remove(place));
            } else {
                history += &format!("\n  add {}", pool[next]);
                reasoner.add(edited.clone());
                current.push(edited.clone());
            }
            if random.u32(..4) > 0 {
                history += ", ask";
                let found = types(&mut reasoner)?;
                same(
                    &history,
                    &found,
                    &types(&mut current.iter().cloned().collect())?,
                )?;
                // An inconsistent ontology has no model to keep, so the edit is taken back.
                if found.is_none() && random.u32(..4) > 0 {
                    continue;
                }
            }
            next = random.usize(..pool.len());
        }
        Ok(())
    });
}
