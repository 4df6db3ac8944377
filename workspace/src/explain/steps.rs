//! A proof as lines of plain sentences.

use std::sync::Arc;

use otus_document::Names;
use otus_document::manchester::Text;
use otus_document::model::{Axiom, ClassExpression, Component, Individual};
use otus_reasoner::explain::{Argument, Proof, Rule, Step};

use super::crowds::CROWD;
use super::prose::Prose;
use super::{emptied_class, inconsistency, sums};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Step,
    /// A step that a reader can do without.
    Routine,
    /// Opens a case, whose lines follow one level deeper.
    Case,
    Contradiction,
    Conclusion,
}

pub struct Line {
    pub kind: Kind,
    /// How many cases it is within.
    pub depth: usize,
    pub text: Text,
    pub axioms: Vec<Arc<Axiom>>,
}

pub fn lines(proof: &Proof, goal: &Component, names: &Names) -> Vec<Line> {
    let mut teller = Teller {
        names,
        lines: Vec::new(),
    };
    proof
        .parts
        .iter()
        .for_each(|part| teller.argument(part, &[]));
    let mut prose = Prose::new(names);
    let (reaches_goal, has_cases) = (
        proof.parts.iter().any(reaches_goal),
        proof.parts.iter().any(|it| !it.cases.is_empty()),
    );
    prose.say(match (has_cases, reaches_goal) {
        (true, false) => "Every case ends in a contradiction, so ",
        (true, true) => "That holds in every possible case, so ",
        (false, _) => "Therefore ",
    });
    match emptied_class(goal) {
        _ if *goal == inconsistency() => _ = prose.say("the axioms cannot all be true"),
        Some(class) => prose.say("nothing ").predicate(class),
        None => match goal {
            Component::SubClassOf(it)
                if [&it.sub, &it.sup]
                    .iter()
                    .all(|it| matches!(it, ClassExpression::Class(_))) =>
            {
                prose.say("whatever ").predicate(&it.sub);
                prose.say(" ").predicate(&it.sup);
            }
            _ => prose.fact(goal),
        },
    }
    prose.say(".");
    teller.push(Kind::Conclusion, 0, prose, &[]);
    teller.lines
}

fn reaches_goal(argument: &Argument) -> bool {
    argument.steps.iter().any(|it| it.rule == Rule::Goal) || argument.cases.iter().any(reaches_goal)
}

struct Teller<'a> {
    names: &'a Names,
    lines: Vec<Line>,
}

impl Teller<'_> {
    fn push(&mut self, kind: Kind, depth: usize, prose: Prose, axioms: &[Arc<Axiom>]) {
        self.lines.push(Line {
            kind,
            depth,
            text: prose.text,
            axioms: axioms.to_vec(),
        });
    }

    /// `path` has the number of each case that the argument is within.
    fn argument(&mut self, argument: &Argument, path: &[String]) {
        let depth = path.len();
        let mut latest: &[Component] = &[];
        let steps = joined(&argument.steps);
        for step in &steps {
            let kind = match step.concluded.is_empty() {
                true => Kind::Contradiction,
                false if step.is_routine() => Kind::Routine,
                false => Kind::Step,
            };
            // What the line above has just said need not be said again.
            let is_fresh = (kind == Kind::Step || step.rule == Rule::Arithmetic)
                && !step.given.is_empty()
                && step.given == latest;
            if step.rule != Rule::Case {
                // The sentence of an assertion says all that its axiom does.
                let is_plain = |it: &Arc<Axiom>| step.concluded == [it.component.clone()];
                let mut axioms = step.axioms.clone();
                axioms.retain(|it| !is_plain(it));
                self.push(kind, depth, sentence(step, is_fresh, self.names), &axioms);
            }
            if kind != Kind::Routine || step.given == latest && step.concluded.len() == 1 {
                latest = &step.concluded;
            }
        }
        let openings: Vec<_> = argument
            .cases
            .iter()
            .filter_map(|it| it.steps.first())
            .collect();
        let mut prose = Prose::new(self.names);
        match openings[..] {
            [] => return,
            [yes, _] if yes.given.is_empty() => {
                prose.say("Either ").facts(&yes.concluded).say(", or not.")
            }
            [first, ..] => {
                if first.given == latest {
                    prose.say("That");
                } else {
                    contrast(&mut prose, &first.given).say(". That");
                }
                prose.say(&format!(" leaves {} cases.", openings.len()))
            }
        };
        self.push(Kind::Step, depth, prose, &[]);
        for (number, (case, opening)) in argument.cases.iter().zip(openings).enumerate() {
            let path = [path, &[(number + 1).to_string()]].concat();
            let mut prose = Prose::new(self.names);
            prose
                .say(&format!("Case {}: ", path.join(".")))
                .facts(&opening.concluded)
                .say(".");
            self.push(Kind::Case, depth, prose, &[]);
            self.argument(case, &path);
        }
    }
}

/// The steps, with each long run of assertions that only repeat their axioms made one.
fn joined(steps: &[Step]) -> Vec<Step> {
    let is_told = |step: &Step| {
        step.rule == Rule::Assertion
            && step
                .axioms
                .iter()
                .all(|it| step.concluded == [it.component.clone()])
    };
    let mut all = Vec::new();
    for run in steps.chunk_by(|one, next| is_told(one) && is_told(next)) {
        if run.len() < CROWD {
            all.extend_from_slice(run);
        } else {
            let mut step = run[0].clone();
            step.concluded = run.iter().flat_map(|it| it.concluded.clone()).collect();
            step.axioms.clear();
            all.push(step);
        }
    }
    all
}

/// The first fact against the others.
fn contrast<'p, 'a>(prose: &'p mut Prose<'a>, facts: &[Component]) -> &'p mut Prose<'a> {
    let (first, rest) = facts.split_at(facts.len().min(1));
    prose
        .facts(first)
        .say(if rest.is_empty() { "" } else { ", but " })
        .facts(rest)
}

/// With `is_fresh`, what the step draws on has just been said.
fn sentence<'a>(step: &Step, is_fresh: bool, names: &'a Names) -> Prose<'a> {
    let (mut prose, given, concluded) = (Prose::new(names), &step.given[..], &step.concluded[..]);
    let wording = |facts| Prose::new(names).facts(facts).text.to_string();
    let is_repeat = step.rule == Rule::Goal && wording(given) == wording(concluded);
    match (step.rule, given, concluded) {
        (Rule::Leap, ..) => prose.say(
            "The reasoner has found that this follows from the axioms, but no step-by-step \
             argument for it",
        ),
        (Rule::Suppose, ..) => prose.say("Suppose that ").facts(concluded),
        (Rule::Deny, ..) => prose
            .say("Suppose, to see where it leads, that ")
            .facts(concluded),
        (Rule::Assertion, ..) => prose.say("We are told that ").facts(concluded),
        (Rule::Goal, ..) if is_fresh && is_repeat => prose.say("That is what was to be shown"),
        (Rule::Existential, ..) => {
            let new = newcomers(step);
            prose
                .facts(if is_fresh { &[] } else { given })
                .say(if is_fresh { "" } else { ". " });
            prose.say(if new.len() > 1 {
                "Call them "
            } else {
                "Call that one "
            });
            prose
                .list(&new, " and ", |prose, it| prose.individual(it))
                .say(": ")
                .facts(concluded)
        }
        (Rule::Arithmetic, ..) => {
            sums::sentence(&mut prose, step, is_fresh);
            &mut prose
        }
        (Rule::Data, _, []) => prose
            .facts(given)
            .say(". No values fit all that: a contradiction"),
        (_, [], []) => prose.say("This axiom allows nothing at all: a contradiction"),
        (.., []) if !step.axioms.is_empty() => prose
            .facts(given)
            .say(", which this axiom rules out: a contradiction"),
        (_, [_], []) => prose.facts(given).say(": a contradiction"),
        (.., []) => contrast(&mut prose, given).say(": a contradiction"),
        (_, [], _) => prose.say("We know that ").facts(concluded),
        _ if is_fresh => prose.say("So ").facts(concluded),
        (Rule::Goal, ..) if is_repeat => prose.facts(concluded),
        (Rule::Elimination | Rule::Counting, ..)
            if step.rule == Rule::Elimination || is_merge(step) =>
        {
            contrast(&mut prose, given).say(", so ").facts(concluded)
        }
        _ => prose.facts(given).say(", so ").facts(concluded),
    };
    let is_shown = step.rule == Rule::Goal && !(is_fresh && is_repeat);
    prose.say(if is_shown {
        ", as was to be shown."
    } else {
        "."
    });
    prose
}

fn is_merge(step: &Step) -> bool {
    matches!(step.concluded[..], [Component::SameIndividual(_)])
}

/// The things that a step of [`Rule::Existential`] names.
fn newcomers(step: &Step) -> Vec<&Individual> {
    let subject = match &step.given[..] {
        [Component::ClassAssertion(it)] => Some(&it.i),
        _ => None,
    };
    let ends = step.concluded.iter().filter_map(|fact| match fact {
        Component::ObjectPropertyAssertion(it) => Some([&it.from, &it.to]),
        _ => None,
    });
    ends.flatten().filter(|&it| Some(it) != subject).collect()
}
