//! The moves of the textbook's tableau in DL notation, and the axioms to run it on.

use std::sync::Arc;

use otus_document::Names;
use otus_document::manchester::{Notation, Renderer, Text};
use otus_document::model::{Axiom, Component, EntityKind, ObjectPropertyExpression, is_logical};
use otus_reasoner::explain::{
    Ending, Event, Justifications, Move, Rule, TableauRun, laconic, run_tableau,
};
use otus_reasoner::{Control, Reasoner, Stop};

use super::prose::{Prose, as_type};

/// On more axioms than this, nobody could follow the procedure.
pub const MOST_AXIOMS: usize = 30;

type Axioms = Vec<Arc<Axiom>>;

/// A goal for the tableau, with what it needs of the ontology besides the reasoner.
#[derive(Clone)]
pub struct Exercise {
    goal: Component,
    /// The justification to use, if one was picked.
    picked: Option<Axioms>,
    /// If the goal is the ontology's inconsistency, the logical axioms, which all bear on that.
    logical: Option<Result<Axioms, usize>>,
}

/// An [`Exercise`] that no longer needs the reasoner.
pub struct Prepared {
    goal: Component,
    basis: Result<Grounds, Stop>,
}

/// The axioms to run the tableau on.
enum Grounds {
    Picked(Axioms),
    /// The goal follows, and the first of these is used.
    Justifications(Justifications),
    /// It does not: all that bear on it, or their number if they are too many.
    Relevant(Result<Axioms, usize>),
}

/// The `axioms` if the tableau is shown for so many, or else their number.
fn few<'a>(mut axioms: impl Iterator<Item = &'a Arc<Axiom>>) -> Result<Axioms, usize> {
    let first: Axioms = axioms.by_ref().take(MOST_AXIOMS).cloned().collect();
    match axioms.count() {
        0 => Ok(first),
        more => Err(MOST_AXIOMS + more),
    }
}

impl Exercise {
    /// `ontology` is read only for a test of consistency.
    pub fn new<'a>(
        goal: Component,
        picked: Option<Axioms>,
        ontology: impl Iterator<Item = &'a Arc<Axiom>>,
    ) -> Self {
        let logical = (picked.is_none() && goal == super::inconsistency())
            .then(|| few(ontology.filter(|it| is_logical(&it.component))));
        Self {
            goal,
            picked,
            logical,
        }
    }

    pub fn prepare(self, reasoner: &mut Reasoner, control: &Control) -> Prepared {
        Prepared {
            goal: self.goal.clone(),
            basis: self.basis(reasoner, control),
        }
    }

    fn basis(self, reasoner: &mut Reasoner, control: &Control) -> Result<Grounds, Stop> {
        let goals = [self.goal];
        Ok(match (self.picked, self.logical) {
            (Some(picked), _) => Grounds::Picked(picked),
            _ if reasoner.entails(&goals, control)? => {
                Grounds::Justifications(reasoner.justifications(&goals))
            }
            (None, Some(logical)) => Grounds::Relevant(logical.map(|mut axioms| {
                let left_out = reasoner.left_out();
                axioms.retain(|it| left_out.iter().all(|left| left.axiom != *it));
                axioms
            })),
            (None, None) => Grounds::Relevant(few(reasoner.relevant_axioms(&goals)?.iter())),
        })
    }
}

impl Prepared {
    /// Runs the tableau on the needed parts of a justification, or where the goal has none, on all the
    /// axioms that bear on it. Gives their number instead, if they are too many.
    pub fn run(&mut self, control: &Control) -> Result<Result<TableauRun, usize>, Stop> {
        let goal = &self.goal;
        let axioms = match self.basis.as_mut().map_err(|cause| *cause)? {
            Grounds::Picked(axioms) => needed_parts(axioms, goal, control)?,
            Grounds::Justifications(all) => {
                needed_parts(&all.next(control)?.unwrap_or_default(), goal, control)?
            }
            Grounds::Relevant(axioms) => axioms.clone(),
        };
        match axioms {
            Ok(axioms) => run_tableau(&axioms, goal, control).map(Ok),
            Err(count) => Ok(Err(count)),
        }
    }
}

/// The parts of a `justification` that `goal` needs, or their number if they are too many.
fn needed_parts(
    justification: &[Arc<Axiom>],
    goal: &Component,
    control: &Control,
) -> Result<Result<Axioms, usize>, Stop> {
    if justification.len() > MOST_AXIOMS {
        return Ok(Err(justification.len()));
    }
    let parts = laconic(justification, std::slice::from_ref(goal), control)?;
    let needed = parts.into_iter().flat_map(|it| it.needed);
    let needed: Axioms = needed.map(|it| Arc::new(it.into())).collect();
    Ok(few(needed.iter()))
}

pub fn renderer(names: &Names) -> Renderer<'_> {
    Renderer::new(names).with_notation(Notation::DescriptionLogic)
}

/// `x : C`, `r(x, y)`, `x = y` or `x ≠ y`.
fn formula(prose: &mut Prose, names: &Names, fact: &Component) {
    match (fact, as_type(fact)) {
        (Component::ObjectPropertyAssertion(it), _) => {
            if let ObjectPropertyExpression::ObjectProperty(property) = &it.ope {
                prose.entity(EntityKind::ObjectProperty, property);
            }
            prose
                .say("(")
                .list(&[&it.from, &it.to], ", ", |prose, it| prose.individual(it))
                .say(")");
        }
        (Component::SameIndividual(it), _) => _ = prose.list(&it.0, " = ", Prose::individual),
        (Component::DifferentIndividuals(it), _) => _ = prose.list(&it.0, " ≠ ", Prose::individual),
        (_, Some((subject, class))) => {
            prose.individual(subject);
            prose
                .say(" : ")
                .quote(&renderer(names).class_expression(&class));
        }
        _ => _ = prose.quote(&renderer(names).axiom(fact)),
    }
}

pub fn formulas(names: &Names, facts: &[Component]) -> Text {
    let mut prose = Prose::new(names);
    prose.list(facts, ", ", |prose, fact| formula(prose, names, fact));
    prose.text
}

/// The name of a move, with the alternative that it takes if it is a choice.
pub fn title(played: &Move) -> String {
    let Event::Step(step) = &played.event else {
        return "Blocking".to_owned();
    };
    let is_merge = matches!(step.concluded[..], [Component::SameIndividual(_)]);
    let name = match step.rule {
        _ if step.concluded.is_empty() => "Clash",
        Rule::Suppose => "Start",
        Rule::Deny => "Deny the goal",
        Rule::Assertion => "Assertion",
        Rule::Case if is_merge => "≤-rule",
        Rule::Case if step.given.is_empty() => "Choose-rule",
        Rule::Case | Rule::Elimination => "⊔-rule",
        Rule::Counting => "≤-rule",
        Rule::Inclusion => "⊑-rule",
        Rule::Intersection => "⊓-rule",
        Rule::Existential
            if step
                .concluded
                .iter()
                .any(|it| matches!(it, Component::DifferentIndividuals(_))) =>
        {
            "≥-rule"
        }
        Rule::Existential => "∃-rule",
        Rule::Universal => "∀-rule",
        Rule::Transitive => "∀+-rule",
        Rule::Property => "Role inclusion",
        Rule::RuleOrKey => "Rule or key",
        Rule::Data => "Data values",
        _ if is_merge => "Nominal rule",
        _ => "Rewrite",
    };
    match played.branch.last().filter(|_| step.rule == Rule::Case) {
        Some((1, count)) => format!("{name}: choice 1 of {count}"),
        Some((number, count)) => format!("Backtrack. {name}: choice {number} of {count}"),
        None => name.to_owned(),
    }
}

/// What a move does.
pub fn description(names: &Names, played: &Move) -> Text {
    let mut prose = Prose::new(names);
    match &played.event {
        Event::Step(step) => {
            let [given, concluded] = [&step.given, &step.concluded].map(|it| formulas(names, it));
            match (step.given.is_empty(), step.concluded.is_empty()) {
                (_, true) if step.given.len() > 1 => {
                    prose.quote(&given).say(" cannot hold together")
                }
                (_, true) => prose.quote(&given).say(" cannot hold"),
                (true, _) => prose.say("Add ").quote(&concluded),
                _ => prose
                    .say("From ")
                    .quote(&given)
                    .say(" add ")
                    .quote(&concluded),
            };
            prose.say(if step.axioms.is_empty() { "" } else { ", by " });
            let axiom = |prose: &mut Prose, it: &Arc<Axiom>| {
                _ = prose.quote(&renderer(names).axiom(&it.component))
            };
            prose.list(&step.axioms, " and ", axiom);
        }
        Event::Blocked(node, blocker) => {
            prose.individual(node);
            prose
                .say(" needs no successors: its ancestor ")
                .individual(blocker);
            prose.say(" has all of its label, and can stand in for it");
        }
        _ => {}
    }
    prose.text
}

/// `has_gap` if the reasoner lacks some axioms.
pub fn ending(ending: Ending, goal: &Component, has_gap: bool) -> String {
    let verdict = |follows| match (*goal == super::inconsistency(), follows) {
        (true, true) => "the axioms are inconsistent",
        (true, false) if has_gap => "the axioms that could be used are consistent",
        (true, false) => "the axioms are consistent",
        (false, true) => "the goal follows",
        (false, false) if has_gap => "the goal does not follow from the axioms that could be used",
        (false, false) => "the goal does not follow",
    };
    match ending {
        Ending::Closed => format!("Every branch has a clash, so {}.", verdict(true)),
        Ending::Open => format!(
            "No rule applies and there is no clash. The graph describes a model, so {}.",
            verdict(false)
        ),
        Ending::TooLong(follows) => format!(
            "The procedure would go on for long. The reasoner finds that {}.",
            verdict(follows)
        ),
        Ending::Uncovered(follows) => format!(
            "This takes more than the textbook's rules. The reasoner finds that {}.",
            verdict(follows)
        ),
        _ => String::new(),
    }
}
