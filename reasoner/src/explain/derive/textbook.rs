//! The tableau procedure as it is taught, recorded move by move.

use std::sync::Arc;

use super::Step;
use super::graph::ProofGraph;
use super::normalise::{self, Normalised, Style};
use super::proof::Writer;
use super::propagate::unfolding;
use super::search::Attempt;
use super::state::{Action, ProofState, Stuck};
use crate::explain::expressions::inclusion;
use crate::explain::{Component, Diagram, Element, Fact, Individual};
use crate::guard::guarded;
use crate::rules::is_idle;
use crate::{Axiom, Control, Reasoner, Stop};

/// A search for a counter-example by the textbook's rules.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableauRun {
    /// Each axiom, with the inclusions in negation normal form that the rules take it as. An axiom
    /// that they take as it is has none.
    pub normal_forms: Vec<(Arc<Axiom>, Vec<Component>)>,
    /// At most a thousand.
    pub moves: Vec<Move>,
    /// What they come to.
    pub ending: Ending,
}

/// One move of a [`TableauRun`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Move {
    /// What happens.
    pub event: Event,
    /// For each choice that is open, the number of the alternative, from 1, and how many there are.
    /// After a clash, the search goes back to the latest choice that the clash rests on.
    pub branch: Vec<(usize, usize)>,
    /// The graph afterwards. What rests on no choice counts as forced.
    pub diagram: Diagram,
}

/// What happens in a [`Move`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A rule is applied, or a clash is found.
    Step(Step),
    /// The first node gets no successors, because the second, an ancestor, stands in for it.
    Blocked(Individual, Individual),
}

/// How a [`TableauRun`] ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// Every branch has a clash, so the goal follows.
    Closed,
    /// No rule applies to a branch without a clash, and the goal does not follow.
    Open,
    /// The run was given up for its length. The reasoner says whether the goal follows.
    TooLong(bool),
    /// The axioms or the goal need more than these rules. The reasoner says whether it follows.
    Uncovered(bool),
}

/// Looks for a model of a few `axioms` in which `goal` is false.
pub fn run_tableau(
    axioms: &[Arc<Axiom>],
    goal: &Component,
    control: &Control,
) -> Result<TableauRun, Stop> {
    guarded(control, || run(axioms, goal, control))?
}

fn run(axioms: &[Arc<Axiom>], goal: &Component, control: &Control) -> Result<TableauRun, Stop> {
    let mut reasoner: Reasoner = axioms.iter().cloned().collect();
    let follows = reasoner.entails(std::slice::from_ref(goal), control)?;
    let active = axioms.iter().enumerate().filter(|it| !is_idle(it.1));
    let components = active.map(|(place, it)| (place, &it.component));
    let mut state = ProofState::new(components, Style::Textbook, control);
    let tasks = normalise::tasks(&mut state.terms, goal);
    let attempt = |task| Attempt::new(&mut state, usize::MAX).run(task, true);
    let ending = match tasks.iter().flatten().map(attempt).find_map(Result::err) {
        None if tasks.is_some() && follows => Ending::Closed,
        Some(Stuck::Open) if !follows => Ending::Open,
        Some(Stuck::TooLong) => Ending::TooLong(follows),
        Some(Stuck::Stopped(cause)) => return Err(cause),
        _ => Ending::Uncovered(follows),
    };
    let mut inclusions = Vec::new();
    for (normal, place) in state.normalised.clone().iter() {
        if let Normalised::Inclusion(sub, sup) = *normal {
            inclusions.push((*place, unfolding(&mut state, sub, sup)));
        }
    }
    let writer = Writer::new(&state, axioms);
    let normal_forms = axioms.iter().enumerate().map(|(place, axiom)| {
        let side = |term| state.terms.expression(term, &|it| writer.name(it));
        let own = inclusions.iter().filter(|it| it.0 == place);
        let forms = own.map(|&(_, (sub, sup))| inclusion(side(sub), side(sup)));
        (axiom.clone(), forms.collect())
    });
    let moves = state.frames.iter().map(|frame| Move {
        event: match frame.action {
            Action::Inference(id) => Event::Step(writer.step(id, |_| true)),
            Action::Blocked(x, blocker) => Event::Blocked(writer.name(x), writer.name(blocker)),
        },
        branch: frame.branch.clone(),
        diagram: diagram(&state, &writer, &frame.graph),
    });
    Ok(TableauRun {
        normal_forms: normal_forms.collect(),
        moves: moves.collect(),
        ending,
    })
}

fn diagram(state: &ProofState, writer: &Writer, graph: &ProofGraph) -> Diagram {
    let (nodes, mut diagram) = (graph.alive(), Diagram::default());
    for &node in &nodes {
        let merged = graph.nodes.ids().filter(|&it| graph.survivor(it).0 == node);
        diagram.elements.push(Element {
            names: merged.map(|it| writer.name(it)).collect(),
            repeats: nodes.iter().position(|&it| Some(it) == graph[node].blocker),
            has_more: false,
        });
        let mut claims = graph.claims(node);
        claims.dedup();
        for (claim, fact) in claims {
            let [from, to] = claim.nodes();
            if from == node && graph.is_alive(to) {
                diagram.facts.push(Fact {
                    assertion: writer.assertion(claim),
                    is_forced: !state.log[fact.inference].is_chosen,
                    is_implied: false,
                });
            }
        }
    }
    diagram
}
