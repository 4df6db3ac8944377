//! Random walks of edits, with questions between them that are stopped at any point, and under
//! allowances so small that saturation pauses and searches start over.

use std::collections::BTreeSet;
use std::sync::Arc;

use fastrand::Rng;
use otus_reasoner::{Axiom, Control, Depth, Failure, Hierarchy, Outcome, Reasoner, Stop};

use crate::case::{
    Case, Fault, Verdict, axiom, control, declarations, expression, for_many_cases, full, same,
};
use crate::removals::terminology;

type Facts = BTreeSet<String>;

/// Axioms by which successors lie on cycles, and send back what changes or ends their predecessors.
const ECHOES: [&str; 12] = [
    "SubClassOf(owl:Thing ObjectSomeValuesFrom(:s owl:Thing))",
    "SubClassOf(% ObjectSomeValuesFrom(:r ObjectIntersectionOf(% %)))",
    "SubClassOf(% ObjectAllValuesFrom(ObjectInverseOf(:r) ObjectComplementOf(%)))",
    "SubClassOf(% ObjectAllValuesFrom(ObjectInverseOf(:r) ObjectComplementOf(%)))",
    "SubClassOf(% ObjectSomeValuesFrom(:r ObjectIntersectionOf(% %)))",
    "SubClassOf(% ObjectSomeValuesFrom(:r %))",
    "SubClassOf(% ObjectSomeValuesFrom(:s %))",
    "SubClassOf(% ObjectAllValuesFrom(:r %))",
    "SubClassOf(% ObjectAllValuesFrom(ObjectInverseOf(:r) %))",
    "SubClassOf(ObjectSomeValuesFrom(:r %) %)",
    "SubClassOf(ObjectIntersectionOf(% %) %)",
    "DisjointClasses(% %)",
];

/// A rule, and a value that it can compute with only if some of the axioms are there.
const VAGUE: [&str; 5] = [
    "SubClassOf(:A DataSomeValuesFrom(:e xsd:integer))",
    "ClassAssertion(:A :a)",
    "DataPropertyAssertion(:e :a \"1\"^^xsd:integer)",
    "FunctionalDataProperty(:e)",
    "DLSafeRule(Body(DataPropertyAtom(:e Variable(:x) Variable(:v)) BuiltInAtom(swrlb:lessThan Variable(:v) \"2\"^^xsd:integer)) Head(ClassAtom(:C Variable(:x))))",
];

#[derive(Clone, Debug)]
enum Question {
    Classes,
    Types,
    Properties,
    Entails(String),
    Subclasses(&'static str),
    Instances(&'static str),
    Values,
}

pub fn inclusions(hierarchy: &Hierarchy) -> Facts {
    let mut facts = Facts::new();
    for group in hierarchy.groups() {
        let above = match group == hierarchy.bottom() {
            true => hierarchy.groups().collect(),
            false => hierarchy.ancestors(group),
        };
        for above in above.into_iter().chain([group]) {
            for sub in hierarchy.members(group) {
                facts.extend(
                    hierarchy
                        .members(above)
                        .iter()
                        .map(|it| format!("{sub} < {it}")),
                );
            }
        }
    }
    facts
}

fn listed<T>(outcome: Outcome<T>, list: impl Fn(T) -> Facts) -> Outcome<Facts> {
    outcome.map(&list).map_err(|it| it.map(list))
}

fn each<T: std::fmt::Debug>(items: Vec<T>) -> Facts {
    items.iter().map(|it| format!("{it:?}")).collect()
}

impl Question {
    fn random(random: &mut Rng, goals: &[String]) -> Self {
        let expressions = [
            "ObjectSomeValuesFrom(:r :A)",
            "ObjectUnionOf(:B ObjectAllValuesFrom(:s :C))",
        ];
        let expression = random.choice(expressions).unwrap();
        match (random.u32(..12), random.choice(goals)) {
            (0..2, _) => Self::Types,
            (2, _) => Self::Properties,
            (3, _) => Self::Subclasses(expression),
            (4, _) => Self::Instances(expression),
            (5, _) => Self::Values,
            (6..8, Some(goal)) => Self::Entails(goal.clone()),
            _ => Self::Classes,
        }
    }

    fn ask(&self, reasoner: &mut Reasoner, control: &Control) -> Outcome<Facts> {
        match self {
            Self::Classes => listed(reasoner.classes(control), |it| inclusions(&it)),
            Self::Properties => listed(reasoner.object_properties(control), |it| inclusions(&it)),
            Self::Types => listed(reasoner.types(control), |types| {
                let (classes, mut facts) = (types.classes(), Facts::new());
                for individual in types.individuals() {
                    for &group in types.direct_types(individual) {
                        let groups = classes.ancestors(group).into_iter().chain([group]);
                        let all = groups.flat_map(|it| classes.members(it));
                        facts.extend(all.map(|it| format!("{individual} in {it}")));
                    }
                }
                facts
            }),
            Self::Entails(goal) => {
                let follows =
                    reasoner.entails(std::slice::from_ref(&axiom(goal).component), control)?;
                Ok(each(vec![follows]))
            }
            Self::Subclasses(it) => listed(
                reasoner.subclasses(&expression(it), Depth::All, control),
                each,
            ),
            Self::Instances(it) => listed(
                reasoner.instances(&expression(it), Depth::All, control),
                each,
            ),
            Self::Values => {
                let individual = horned_owl::model::Build::new_arc().iri(full(":a"));
                listed(reasoner.object_property_values(&individual, control), each)
            }
        }
    }
}

/// A control under which all may happen early, and what it is to stop with, if with anything.
fn stressed(random: &mut Rng, history: &mut String) -> (Control, Option<Stop>) {
    let allowance = random.usize(1..=32) >> random.u32(..3);
    let cause = random
        .choice([Stop::Cancelled, Stop::Timeout, Stop::Memory])
        .unwrap();
    let most = 2 << random.u32(..7);
    let checks = random.bool().then(|| random.usize(..most));
    *history += &format!(" (allowance {allowance}, checks {checks:?})");
    let control = control().with_stress(allowance, checks.unwrap_or(usize::MAX), cause);
    (control, checks.map(|_| cause))
}

/// The answer must be that of a fresh reasoner, or if it was stopped, a part of that.
fn ask_both(
    reasoner: &mut Reasoner,
    axioms: &[Arc<Axiom>],
    question: &Question,
    random: &mut Rng,
    history: &mut String,
) -> Verdict {
    *history += &format!("\n  ask {question:?}");
    let (stressed, planned) = stressed(random, history);
    let found = question.ask(reasoner, &stressed);
    let mut fresh: Reasoner = axioms.iter().cloned().collect();
    let expected = question.ask(&mut fresh, &control());
    // An earlier question may have raised a doubt that this one does not, but never the reverse.
    let [is_qualified, must_be] = [reasoner, &mut fresh].map(|it| !it.left_out().is_empty());
    match (found, expected) {
        (_, Err(Failure::Unfinished { cause, .. })) => Err(cause.into()),
        (Err(Failure::Unfinished { cause, .. }), _) if Some(cause) != planned => Err(cause.into()),
        (Err(Failure::Unfinished { .. }), Err(Failure::Inconsistent)) => Ok(()),
        (Err(Failure::Unfinished { known, .. }), Ok(all)) => {
            same(history, &known - &all, Facts::new())
        }
        (Ok(_), Ok(_)) if must_be && !is_qualified => {
            Err(Fault::Wrong(format!("{history}: a doubt was lost")))
        }
        (Ok(found), Ok(all)) => same(history, &found - &all, &all - &found),
        (found, expected) => same(history, found, expected),
    }
}

fn walk(case: &Case, texts: &[String], random: &mut Rng) -> Verdict {
    let pool: Vec<_> = texts.iter().map(|it| axiom(it)).collect();
    let (mut current, mut history) = (declarations(), String::new());
    for (axiom, text) in pool.iter().zip(texts).filter(|_| random.u32(..5) > 0) {
        history += &format!("\n  with {text}");
        current.push(axiom.clone());
    }
    let mut reasoner: Reasoner = current.iter().cloned().collect();
    for _ in 0..pool.len() * 2 {
        for _ in 0..random.u32(..3) {
            let question = Question::random(random, &case.goals);
            ask_both(&mut reasoner, &current, &question, random, &mut history)?;
        }
        let edited = random.usize(..pool.len());
        match current.iter().position(|it| Arc::ptr_eq(it, &pool[edited])) {
            Some(place) => {
                history += &format!("\n  remove {}", texts[edited]);
                reasoner.remove(&current.remove(place));
            }
            None => {
                history += &format!("\n  add {}", texts[edited]);
                current.push(pool[edited].clone());
                reasoner.add(pool[edited].clone());
            }
        }
    }
    Ok(())
}

#[test]
fn stops_and_pauses_leave_no_trace_on_any_kind_of_axiom() {
    for_many_cases(150, |case| {
        walk(case, &case.axioms, &mut Rng::with_seed(case.seed))
    });
}

#[test]
fn stops_and_pauses_leave_no_trace_on_terminologies() {
    for_many_cases(100, |case| {
        let mut random = Rng::with_seed(case.seed);
        walk(case, &terminology(&mut random), &mut random)
    });
}

#[test]
fn stops_and_pauses_leave_no_trace_where_successors_answer_back() {
    for_many_cases(600, |case| {
        let mut random = Rng::with_seed(case.seed);
        let mut echo = |_| {
            let pieces = random.choice(ECHOES).unwrap().split('%').map(str::to_owned);
            let text = pieces.reduce(|text, piece| format!("{text}:C{}{piece}", random.u32(..4)));
            text.unwrap()
        };
        let texts: Vec<_> = (0..9).map(&mut echo).collect();
        walk(case, &texts, &mut random)
    });
}

#[test]
fn stops_and_edits_lose_no_doubt() {
    for_many_cases(100, |case| {
        let texts = VAGUE.map(str::to_owned);
        walk(case, &texts, &mut Rng::with_seed(case.seed))
    });
}
