//! Making choices, taking them back, and putting questions on top of them.

use super::facts::{Basis, Claim, FactId};
use super::graph::Mark;
use super::node::{Kind, hash_of, mix};
use super::rules::RuleMark;
use super::{Assumption, Halt, NodeId, Question, Search, SearchId, Subject};
use crate::Stop;
use crate::ids::{AtomId, AxiomId, IdVec, IndividualId};

/// The state of the tableau just before a decision. Every fact had been processed by then.
#[derive(Clone, Copy)]
pub(super) struct Decision {
    graph: Mark,
    crowded: usize,
    pending: usize,
    postponed: usize,
    focus: Option<NodeId>,
    suspended: usize,
    reliances: usize,
    rules: RuleMark,
}

/// The nodes, and the backjumps, that the first attempt at a search may take.
const FIRST_ALLOWANCE: usize = 4_000;

/// What guides the choice of a disjunct.
#[derive(Clone, Default)]
pub(super) struct Experience {
    /// How often each disjunct has been tried, and has failed.
    record: IdVec<AtomId, (u32, u32)>,
    /// How often the current search has started over.
    pub(super) shuffle: u64,
}

impl Experience {
    pub(super) fn note_try(&mut self, atom: AtomId) {
        let tries = &mut self.record.slot(atom).0;
        *tries = tries.saturating_add(1);
    }

    /// Whether this attempt goes by the record before all else, as every other one does.
    pub(super) fn is_wary(&self) -> bool {
        self.shuffle % 2 == 1
    }

    /// Coarse, so that the compiled order of the disjuncts stands until there is cause to leave it.
    pub(super) fn risk(&self, atom: AtomId) -> u64 {
        let (tries, failures) = self.record.get(atom).copied().unwrap_or_default();
        let risk = 3 * u64::from(failures) / (u64::from(tries) + 4);
        // Every other attempt keeps to the record, which the failed ones have improved.
        match self.shuffle {
            0 => risk,
            odd if odd % 2 == 1 => risk,
            even => risk + (mix(hash_of(atom) ^ even) >> 62),
        }
    }
}

impl Search<'_> {
    fn open_level(&mut self) {
        let state = &mut *self.state;
        debug_assert_eq!(state.next_fact, state.graph.facts.next_id());
        state.decisions.push(Decision {
            graph: state.graph.mark(),
            crowded: state.crowded.mark(),
            pending: state.pending.mark(),
            postponed: state.postponed.mark(),
            focus: state.focus,
            suspended: state.suspended.len(),
            reliances: state.reliances.len(),
            rules: state.rules.mark(),
        });
        // The nodes that a choice reaches are seen to first, so that it fails before much is built on it.
        state.pending.put_off_waiting();
    }

    /// Logs `claim` as a decision. The caller makes it so.
    pub(super) fn decide(&mut self, claim: Claim) -> FactId {
        self.open_level();
        let facts = &mut self.state.graph.facts;
        let fact = facts.derive(claim, &[], AxiomId::DEFINITION);
        facts.mark_decision(self.state.decisions.len());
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
        let graph = &mut self.state.graph;
        match holds {
            true => graph.add(id, atom, &[], AxiomId::DEFINITION)?,
            false => graph.forbid(id, atom, &[])?,
        }
        graph.facts.mark_decision(self.state.decisions.len());
        Ok(())
    }

    /// Takes back the decision of `level` and all later ones.
    pub(super) fn undo_level(&mut self, level: usize) {
        let state = &mut *self.state;
        let decision = state.decisions[level - 1];
        state.decisions.truncate(level - 1);
        state.graph.rewind(decision.graph);
        state.next_fact = decision.graph.facts;
        state.saturated.end = state.saturated.end.min(state.next_fact);
        state.crowded.rewind(decision.crowded);
        state.pending.rewind(decision.pending);
        state.postponed.rewind(decision.postponed);
        state.suspicions.forget_from(level);
        state.focus = decision.focus;
        state.suspended.truncate(decision.suspended);
        state.reliances.truncate(decision.reliances);
        state.rules.rewind(decision.rules, decision.graph.facts);
    }

    /// Takes back the latest choice that the clash rests on, and adds its opposite.
    fn backjump(&mut self, level: usize) -> Result<(), Halt> {
        let facts = &self.state.graph.facts;
        let mark = self.state.decisions[level - 1].graph;
        let decision = mark.facts;
        if let Claim::Counts(node) = facts[decision].claim {
            self.withdraw_plan(node, level, decision);
            return Ok(());
        }
        let (claim, cut) = (facts[decision].claim, facts.cut(facts.last_id(), decision));
        self.ticker.tick(cut.premises.len())?;
        let lessons = self.state.graph.lessons_beyond(mark);
        self.undo_level(level);
        if let Claim::Has(node, atom) = claim {
            self.learn_nogood(node, atom, &cut);
        }
        let (graph, premises) = (&mut self.state.graph, &cut.premises);
        graph.facts.note_lesson(decision, cut.axioms);
        match claim {
            Claim::Has(node, atom) => {
                let failures = &mut self.state.experience.record.slot(atom).1;
                *failures = failures.saturating_add(1);
                graph.forbid(node, atom, premises)?;
            }
            Claim::Lacks(node, atom) => graph.add(node, atom, premises, AxiomId::DEFINITION)?,
            Claim::Same(first, second) => {
                graph.separate(first, second, premises, AxiomId::DEFINITION)?
            }
            Claim::Is(node, value) => {
                graph
                    .facts
                    .derive(Claim::IsNot(node, value), premises, AxiomId::DEFINITION);
            }
            Claim::Reuses(node, existential) => self.refuse(node, existential),
            _ => unreachable!("no other claim is ever chosen"),
        }
        let graph = &mut self.state.graph;
        graph.facts.mark_basis(decision, Basis::Refutation);
        lessons.into_iter().try_for_each(|it| graph.restore(it))
    }

    /// Takes back the choices above `floor`, but for the lessons that rest on none of them.
    fn start_over(&mut self, floor: usize) -> Result<(), Halt> {
        let Some(first) = self.state.decisions.get(floor) else {
            return Ok(());
        };
        let lessons = self.state.graph.lessons_beyond(first.graph);
        self.undo_level(floor + 1);
        self.state.experience.shuffle += 1;
        let graph = &mut self.state.graph;
        lessons.into_iter().try_for_each(|it| graph.restore(it))
    }

    /// Searches until there is a model, or a clash that rests on no choice above `floor`.
    ///
    /// An early choice can doom a search to a huge model or a huge refutation, where another order
    /// has a small one. So an attempt that outlasts its allowance starts over with the disjuncts
    /// shuffled and twice the allowance, which at worst doubles the time.
    fn search_above(&mut self, floor: usize, start: Result<(), Halt>) -> Result<bool, Stop> {
        let nodes = self.state.graph.len();
        let mut allowance = self.ticker.control().interval(FIRST_ALLOWANCE + 4 * nodes);
        let mut backjumps = 0;
        self.state.experience.shuffle = 0;
        (self.state.setbacks, self.state.seating) = Default::default();
        let mut step = start;
        loop {
            let node_limit = if backjumps > allowance {
                0
            } else {
                nodes + allowance
            };
            match step.and_then(|()| self.run(node_limit)) {
                Ok(true) => {
                    self.report_doubts();
                    return Ok(true);
                }
                Ok(false) => {
                    (allowance, backjumps) = (2 * allowance, 0);
                    step = self.start_over(floor);
                }
                Err(Halt::Stopped(cause)) => return Err(cause),
                Err(Halt::Clash) => {
                    let facts = &self.state.graph.facts;
                    let level = facts[facts.last_id()].level as usize;
                    if level <= floor {
                        return Ok(false);
                    }
                    backjumps += 1;
                    step = match self.give_up_denial(level) {
                        true => Ok(()),
                        false => self.backjump(level),
                    };
                }
            }
        }
    }

    pub(super) fn populate(&mut self, individuals: &[IndividualId]) -> Result<(), Halt> {
        if individuals.is_empty() {
            self.state.graph.add_node(Kind::Root, None, &[])?;
        }
        for &individual in individuals {
            self.ticker.tick(1)?;
            self.individual(individual)?;
        }
        self.propagate()
    }

    fn retract_question(&mut self) {
        if let Some(question) = self.state.question.take() {
            self.undo_level(question.level);
        }
    }

    /// Takes back every choice and assumption.
    pub(super) fn undo_all(&mut self) {
        self.retract_question();
        if !self.state.decisions.is_empty() {
            self.undo_level(1);
        }
    }

    pub(super) fn complete(&mut self) -> Result<bool, Stop> {
        self.retract_question();
        let known = self.state.graph.len();
        let is_complete = self.search_above(0, Ok(()))?;
        if is_complete {
            self.remember_witnesses(known);
        }
        Ok(is_complete)
    }

    pub(super) fn learn(&mut self, individual: IndividualId, atom: AtomId) -> Result<(), Halt> {
        self.retract_question();
        if self.state.decisions.is_empty() {
            let (node, _) = self.individual(individual)?;
            let graph = &mut self.state.graph;
            let fact = graph.facts.next_id();
            graph.add(node, atom, &[], AxiomId::DEFINITION)?;
            graph.facts.mark_basis(fact, Basis::Refutation);
            self.propagate()?;
        }
        Ok(())
    }

    pub(super) fn solve(&mut self, assumptions: &[Assumption]) -> Result<bool, Stop> {
        self.retract_question();
        let mut has_retreated = false;
        loop {
            let assumed = self.decide(Claim::Assumed);
            let level = self.state.decisions.len();
            let start = self.assume(assumptions, assumed, level);
            if self.search_above(level, start)? {
                self.remember_witnesses(self.state.decisions[level - 1].graph.nodes);
                return Ok(true);
            }
            let facts = &self.state.graph.facts;
            let clash = facts.last_id();
            if !facts[clash].is_chosen {
                return Ok(false);
            }
            // The assumptions clash with choices made before them, so they go in below those.
            let culprit = facts.level_below(clash, level as u32, assumed) as usize;
            self.undo_level(if has_retreated { 1 } else { culprit.max(1) });
            has_retreated = true;
        }
    }

    fn assume(
        &mut self,
        assumptions: &[Assumption],
        assumed: FactId,
        level: usize,
    ) -> Result<(), Halt> {
        let state = &mut *self.state;
        state.question = Some(Question {
            level,
            assumed,
            subject: None,
        });
        state.put_off_pending();
        for &assumption in assumptions {
            let (Assumption::Has(subject, _) | Assumption::Lacks(subject, _)) = assumption;
            let (node, identity) = self.subject(subject, assumed)?;
            let premises = [assumed, identity];
            self.state.pending.push(node);
            match assumption {
                Assumption::Has(_, atom) => {
                    let graph = &mut self.state.graph;
                    let (start, is_blank) = (graph.facts.next_id(), graph[node].label.len() == 1);
                    graph.add(node, atom, &premises, AxiomId::DEFINITION)?;
                    if self.seed(node, &[atom], &premises)? && is_blank {
                        self.state.saturated = start..self.state.graph.facts.next_id();
                    }
                }
                Assumption::Lacks(_, atom) => self.state.graph.forbid(node, atom, &premises)?,
            }
        }
        Ok(())
    }

    /// The node of a subject, and the fact that makes it so.
    fn subject(&mut self, subject: Subject, assumed: FactId) -> Result<(NodeId, FactId), Halt> {
        if let Some(individual) = subject {
            return self.individual(individual);
        }
        let state = &mut *self.state;
        let question = state.question.as_mut().expect("a question is being put");
        let node = match question.subject {
            Some(node) => node,
            None => *question
                .subject
                .insert(state.graph.add_node(Kind::Root, None, &[assumed])?),
        };
        Ok((node, assumed))
    }

    /// The living node of an individual, and the fact that it is that individual.
    pub(super) fn individual(
        &mut self,
        individual: IndividualId,
    ) -> Result<(NodeId, FactId), Halt> {
        self.state.recorder.used(SearchId::SHARED);
        let (graph, nominal) = (&mut self.state.graph, self.program.nominals[individual]);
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
        Ok((
            node,
            graph[node].fact(nominal).expect("merging keeps labels"),
        ))
    }
}
