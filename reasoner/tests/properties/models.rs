//! The reasoner against a search of all small models.

use std::sync::Arc;

use otus_reasoner::Axiom;

use crate::case::{Case, Fault, Verdict, axiom, control, entails, for_many_cases, same};
use crate::structure::Structure;

const INCONSISTENCY: &str = "SubClassOf(owl:Thing owl:Nothing)";

/// The models of some axioms, size by size.
struct Models {
    axioms: Vec<Arc<Axiom>>,
    structures: Vec<Structure>,
}

impl Models {
    fn of(case: &Case) -> Models {
        Models {
            axioms: case.parsed(),
            structures: Vec::new(),
        }
    }

    fn refute(&mut self, goal: &str, most_elements: usize) -> bool {
        let goal = axiom(goal);
        (1..=most_elements).any(|size| {
            if self.structures.len() < size {
                let mut structure = Structure::new(size);
                for axiom in &self.axioms {
                    let holds = structure.satisfies(&axiom.component);
                    structure.circuit.require(holds);
                }
                self.structures.push(structure);
            }
            let structure = &mut self.structures[size - 1];
            let holds = structure.satisfies(&goal.component);
            structure.circuit.can_hold(!holds)
        })
    }
}

/// Whether each goal follows, the inconsistency first.
fn answers(case: &Case) -> Verdict<Vec<(&str, bool)>> {
    let mut reasoner = case.reasoner();
    let left_out = reasoner.left_out().iter().map(|it| it.reason.to_string());
    same("left out", left_out.collect(), Vec::<String>::new())?;
    let mut answers = vec![(INCONSISTENCY, !reasoner.is_consistent(&control())?)];
    for goal in &case.goals {
        answers.push((goal, entails(&mut reasoner, goal)?));
    }
    Ok(answers)
}

#[test]
fn in_a_domain_of_three_the_reasoner_agrees_with_the_models() {
    for_many_cases(300, |case| {
        let mut case = case.clone();
        case.axioms
            .push("SubClassOf(owl:Thing ObjectOneOf(:a :b :c))".to_owned());
        let mut models = Models::of(&case);
        let mut answers = answers(&case)?.into_iter();
        answers.try_for_each(|(goal, follows)| same(goal, follows, !models.refute(goal, 3)))
    });
}

/// A few ontologies have only large or infinite counter-examples; those stay undecided.
#[test]
fn what_follows_has_no_small_counter_example_and_the_rest_has_one() {
    for_many_cases(300, |case| {
        let mut models = Models::of(case);
        for (goal, follows) in answers(case)? {
            if follows {
                same(
                    &format!("a counter-example to {goal}"),
                    models.refute(goal, 4),
                    false,
                )?;
            } else if !models.refute(goal, 7) {
                return Err(Fault::Undecided(format!(
                    "no small counter-example to {goal}"
                )));
            }
        }
        Ok(())
    });
}

#[test]
fn the_search_finds_models_of_the_right_size() {
    let axioms = [
        "ClassAssertion(ObjectMinCardinality(2 :r ObjectComplementOf(:A)) :a)",
        "ClassAssertion(:A :a)",
    ];
    let mut models = Models::of(&Case {
        seed: 0,
        axioms: axioms.map(String::from).into(),
        goals: Vec::new(),
    });
    assert!(!models.refute(INCONSISTENCY, 2) && models.refute(INCONSISTENCY, 3));
    assert!(!models.refute("ClassAssertion(ObjectSomeValuesFrom(:r owl:Thing) :a)", 4));
}
