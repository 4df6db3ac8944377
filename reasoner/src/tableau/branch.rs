//! What every rule works on: the completion graph of the current branch, and the decisions that
//! led to it. A decision's *level* is its number, counting from 1.

use std::ops::Range;

use super::agenda::{AgendaMark, Agendas};
use super::facts::{Claim, Cut, FactId};
use super::footprint::Recorder;
use super::graph::{Graph, Mark};
use super::node::Kind;
use super::{Halt, NodeId, SearchId, Shortcuts};
use crate::control::Ticker;
use crate::ids::{AtomId, AxiomId, IndividualId};
use crate::program::Program;

#[derive(Clone, Default)]
pub(super) struct Trail {
    /// The state just before each decision. Every fact had been processed by then.
    decisions: Vec<(Mark, AgendaMark)>,
    /// The first fact whose consequences have not been drawn.
    pub(super) next_fact: FactId,
    pub(super) question: Option<Question>,
    /// The facts that copied a saturated label to the question's made-up element. Saturation has
    /// applied the clauses among these already, so propagation skips them.
    pub(super) saturated: Range<FactId>,
    /// How often the current search has restarted.
    pub(super) restarts: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Question {
    /// The level and the fact of the decision that its assumptions rest on.
    pub(super) level: usize,
    pub(super) assumed: FactId,
    /// The node of its made-up element.
    pub(super) subject: Option<NodeId>,
}

impl Trail {
    pub(super) fn level(&self) -> usize {
        self.decisions.len()
    }

    /// The state of the graph just before the decision of `level`.
    pub(super) fn before(&self, level: usize) -> Mark {
        self.decisions[level - 1].0
    }
}

pub(super) struct Branch<'a> {
    pub(super) program: &'a Program,
    pub(super) shortcuts: Option<Shortcuts<'a>>,
    pub(super) ticker: Ticker<'a>,
    pub(super) graph: &'a mut Graph,
    pub(super) trail: &'a mut Trail,
    pub(super) agendas: &'a mut Agendas,
    pub(super) recorder: &'a mut Recorder,
}

impl Branch<'_> {
    /// Whether the consequences of every fact have been drawn.
    pub(super) fn is_propagated(&self) -> bool {
        self.trail.next_fact >= self.graph.facts.next_id()
    }

    /// The plain search only merges, which makes it a check on the arithmetic.
    pub(super) fn uses_arithmetic(&self) -> bool {
        self.shortcuts.is_some() || self.graph.facts.is_tracing()
    }

    fn open_level(&mut self) {
        debug_assert!(self.is_propagated());
        let marks = (self.graph.mark(), self.agendas.mark());
        self.trail.decisions.push(marks);
        // The nodes that a choice reaches come first, so that it fails before much is built on it.
        self.agendas.pending.put_off_waiting();
    }

    /// Logs `claim` as a decision. The caller changes the graph to match.
    pub(super) fn decide(&mut self, claim: Claim) -> FactId {
        self.open_level();
        let fact = self.graph.facts.derive(claim, &[], AxiomId::DEFINITION);
        self.graph.facts.mark_decision(self.trail.level());
        fact
    }

    /// Chooses whether `atom`, which must be open at the node, holds there.
    pub(super) fn decide_atom(
        &mut self,
        id: NodeId,
        atom: AtomId,
        holds: bool,
    ) -> Result<(), Halt> {
        self.open_level();
        match holds {
            true => self.graph.add(id, atom, &[], AxiomId::DEFINITION)?,
            false => self.graph.forbid(id, atom, &[])?,
        }
        self.graph.facts.mark_decision(self.trail.level());
        Ok(())
    }

    /// The branch's share of [`Search::backtrack`](super::Search::backtrack).
    pub(super) fn rewind(&mut self, level: usize) {
        let (graph, agendas) = self.trail.decisions[level - 1];
        self.trail.decisions.truncate(level - 1);
        self.graph.rewind(graph);
        self.agendas.rewind(agendas);
        self.trail.next_fact = graph.facts;
        self.trail.saturated.end = self.trail.saturated.end.min(graph.facts);
    }

    /// The latest decision that the question or one of `facts` rests on.
    pub(super) fn horizon(&self, facts: impl IntoIterator<Item = FactId>) -> u32 {
        let question = self.trail.question.map_or(0, |it| it.level as u32);
        let levels = facts.into_iter().map(|it| self.graph.facts[it].level);
        levels.fold(question, u32::max)
    }

    pub(super) fn clash_on(&mut self, mut reasons: Cut) -> Halt {
        reasons.tidy();
        let facts = &mut self.graph.facts;
        facts.note_lemma(facts.next_id(), reasons.axioms);
        self.graph.clash(&reasons.premises, AxiomId::DEFINITION)
    }

    /// The living node of an individual, and the fact that it is that individual.
    pub(super) fn individual(
        &mut self,
        individual: IndividualId,
    ) -> Result<(NodeId, FactId), Halt> {
        self.recorder.used(SearchId::SHARED);
        let (graph, nominal) = (&mut *self.graph, self.program.nominals[individual]);
        let node = match graph.home(individual) {
            Some(node) => node,
            None => {
                let node = graph.add_node(Kind::Root, None, &[])?;
                graph.set_home(individual, node);
                graph.add(node, nominal, &[], AxiomId::DEFINITION)?;
                if self.program.vocabulary.signature.is_named(individual) {
                    graph.add(node, AtomId::NAMED, &[], AxiomId::DEFINITION)?;
                }
                node
            }
        };
        let identity = graph[node].fact(nominal).expect("merging keeps labels");
        Ok((node, identity))
    }
}
