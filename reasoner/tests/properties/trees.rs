//! Ontologies whose models are deep trees of similar nodes, so that one node often stands in for
//! another. The general generator seldom makes those.

use fastrand::Rng;
use otus_reasoner::Reasoner;

use crate::agreement::agree;
use crate::case::{Case, Verdict, axiom, control, for_many};
use crate::generator::{CLASSES, INDIVIDUALS};
use crate::inferences::listed_facts;

/// `%A` is a class, `%L` a class or its complement, `%R` a role, `%i` an individual, and `%X` one
/// of the restrictions.
const AXIOMS: [&str; 14] = [
    "SubClassOf(%A ObjectSomeValuesFrom(%R %A))",
    "SubClassOf(%A ObjectSomeValuesFrom(%R %A))",
    "SubClassOf(%A ObjectSomeValuesFrom(%R ObjectIntersectionOf(%A %X)))",
    "SubClassOf(%A ObjectUnionOf(%A %A))",
    "SubClassOf(%A ObjectUnionOf(%X %X))",
    "SubClassOf(%A %X)",
    "SubClassOf(%A %X)",
    "SubClassOf(%X %L)",
    "SubClassOf(ObjectIntersectionOf(%A %A) %L)",
    "EquivalentClasses(%A ObjectIntersectionOf(%L %X))",
    "SubObjectPropertyOf(:r %R)",
    "ClassAssertion(%A %i)",
    "ClassAssertion(%X %i)",
    "ObjectPropertyAssertion(%R %i %i)",
];
/// Each case uses the first few.
const RESTRICTIONS: [&str; 9] = [
    "ObjectSomeValuesFrom(%R %L)",
    "ObjectAllValuesFrom(%R %L)",
    "ObjectAllValuesFrom(%R ObjectAllValuesFrom(%R %L))",
    "ObjectMaxCardinality(1 %R %L)",
    "ObjectMaxCardinality(1 %R)",
    "ObjectMinCardinality(2 %R %A)",
    "ObjectHasValue(%R %i)",
    "ObjectMaxCardinality(2 %R %A)",
    "ObjectOneOf(%i)",
];
const ROLES: [&str; 4] = [":r", "ObjectInverseOf(:r)", ":s", "ObjectInverseOf(:s)"];

fn fill(template: &str, random: &mut Rng, restrictions: &[&str], roles: &[&str]) -> String {
    let mut parts = template.split('%');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let choices = match &part[..1] {
            "A" => &CLASSES[..],
            "L" => &["%A", "%A", "ObjectComplementOf(%A)"],
            "R" => roles,
            "i" => &INDIVIDUALS,
            _ => restrictions,
        };
        let chosen = choices[random.usize(..choices.len())];
        text += &fill(chosen, random, restrictions, roles);
        text += &part[1..];
    }
    text
}

fn case(seed: u64) -> Case {
    let mut random = Rng::with_seed(seed);
    let restrictions = &RESTRICTIONS[..random.usize(2..=RESTRICTIONS.len())];
    let roles = &ROLES[..random.usize(2..=ROLES.len())];
    let axioms = (0..random.usize(6..14)).map(|_| {
        let template = AXIOMS[random.usize(..AXIOMS.len())];
        fill(template, &mut random, restrictions, roles)
    });
    Case {
        seed,
        axioms: axioms.collect(),
        goals: Vec::new(),
    }
}

fn check(reasoner: &mut Reasoner, case: &Case) -> Verdict {
    let answers = |reasoner: &mut Reasoner| match reasoner.is_consistent(&control())? {
        true => listed_facts(reasoner),
        false => Ok(["inconsistent".to_owned()].into()),
    };
    let plain = answers(&mut case.load_into(Reasoner::plain()))?;
    agree(&answers(reasoner)?, &plain)
}

#[test]
fn stand_ins_change_nothing_before_or_after_edits() {
    for_many(case, 200, |case| {
        let mut reasoner = case.reasoner();
        check(&mut reasoner, case)?;
        let (mut rest, middle) = (case.clone(), case.axioms.len() / 2);
        if let Some(removed) = case.axioms.get(middle).map(|it| axiom(it)) {
            rest.axioms.remove(middle);
            reasoner.remove(&removed);
            check(&mut reasoner, &rest)?;
            reasoner.add(removed);
            check(&mut reasoner, case)?;
        }
        Ok(())
    });
}
