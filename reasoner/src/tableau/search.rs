//! The main loop, which applies the rules in order of priority, and backjumping.
//!
//! Every choice is between a claim and its opposite. When a choice leads to a clash, the search
//! jumps back to just before it and adds the opposite (semantic branching). The premises of that
//! new fact are the older facts that the clash used.

use parking_lot::Mutex;

use super::blocking::Status;
use super::branch::Question;
use super::disjunctions::Choice;
use super::facts::{Basis, Claim, FactId};
use super::node::Kind;
use super::{Assignment, Blocking, Covering, Denials, Failures, Nogoods, Reuse, Rules, Statistics};
use super::{Assumption, Branch, Halt, NodeId, Subject};
use super::{counting, data, existentials, postponing, propagation, reuse};
use crate::Stop;
use crate::ids::AxiomId;

/// The nodes, and the backjumps, that a search may take before its first restart.
const FIRST_ALLOWANCE: usize = 4_000;

/// A tableau at work. A rule gets only the branch and the parts that it uses. Counting gets the whole
/// search where it backtracks in mid-step, since that rewinds every part.
pub(super) struct Search<'a> {
    pub(super) branch: Branch<'a>,
    pub(super) blocking: &'a mut Blocking,
    pub(super) covering: &'a mut Covering,
    pub(super) reuse: &'a mut Reuse,
    pub(super) rules: &'a mut Rules,
    pub(super) statistics: &'a mut Statistics,
    pub(super) nogoods: &'a mut Nogoods,
    pub(super) denials: &'a mut Denials,
    pub(super) failures: Failures,
    pub(super) assignment: Assignment,
}

impl Search<'_> {
    /// Applies rules until none applies or there is a clash. Says whether it got to the end before
    /// the graph had `node_limit` nodes. A graph that outgrows a limit switches the forest on.
    fn run(&mut self, node_limit: usize) -> Result<bool, Halt> {
        loop {
            self.propagate()?;
            let branch = &mut self.branch;
            if branch.graph.len() > node_limit {
                if let Some(shortcuts) = branch.shortcuts.filter(|_| node_limit > 0) {
                    shortcuts.forest.get_or_init(Mutex::default);
                }
                return Ok(false);
            }
            branch.ticker.tick(4)?;
            if let Some(node) = branch.agendas.bounded.peek() {
                if !counting::enforce_bounds(self, node)? {
                    self.branch.agendas.bounded.pop();
                }
            } else if self.rules.decide_equality(branch)? {
                continue;
            } else if !self.denials.hastens_postponed(branch)
                && let Some(node) = branch
                    .agendas
                    .focus
                    .or_else(|| branch.agendas.pending.pop())
            {
                branch.agendas.focus = Some(node);
                if !self.visit(node)? {
                    self.branch.agendas.focus = None;
                }
            } else if let Some(node) = branch.agendas.postponed.peek() {
                // Ahead of its turn, the node may still have denials or other work of its own.
                if branch.agendas.pending.peek().is_some() && self.visit(node)? {
                    continue;
                }
                let branch = &mut self.branch;
                match postponing::next_choice(branch, self.statistics, node)? {
                    Some(choice) => self.try_disjunct(node, choice)?,
                    None => _ = branch.agendas.postponed.pop(),
                }
            } else if !self.resume_unblocked() && !self.reuse.reopen_invalid(&mut self.branch) {
                return Ok(true);
            }
        }
    }

    /// Draws all the consequences that need neither a choice nor a successor.
    pub(super) fn propagate(&mut self) -> Result<(), Halt> {
        propagation::propagate(&mut self.branch, self.rules)
    }

    /// Takes one step at `node`. Says whether there was one to take.
    pub(super) fn visit(&mut self, node: NodeId) -> Result<bool, Halt> {
        let branch = &mut self.branch;
        if !branch.graph[node].is_alive() {
            return Ok(false);
        } else if self.covering.seek(branch, self.blocking, node)? {
            return Ok(true);
        } else if branch.graph[node].cover().is_some() {
            return Ok(false);
        } else if self.denials.deny_next(branch, node)? {
            return Ok(true);
        } else if let Some(choice) = self.statistics.next_choice(branch, node) {
            return self.try_disjunct(node, choice).map(|()| true);
        }
        let (reuse, rules) = (&mut *self.reuse, &mut *self.rules);
        Ok(data::check(branch, rules, node)?
            || existentials::expand(branch, node, reuse, self.nogoods, self.blocking, rules)?)
    }

    /// Chooses a disjunct, unless a nogood rules it out or counting settles the matter instead.
    fn try_disjunct(&mut self, id: NodeId, (place, atom): Choice) -> Result<(), Halt> {
        let disjunction = self.branch.graph[id].disjunctions[place as usize];
        let advice = self.assignment.advice(self.branch.graph, id, disjunction.0);
        let atom = advice.unwrap_or(atom);
        if self.nogoods.apply(&mut self.branch, id, atom)?
            || counting::count_listed(self, id, disjunction, atom)?
        {
            return Ok(());
        }
        self.statistics.note_try(atom);
        self.branch.decide_atom(id, atom, true)
    }

    /// Puts the suspended nodes that are no longer blocked or covered back on the agenda.
    fn resume_unblocked(&mut self) -> bool {
        let branch = &mut self.branch;
        if branch.agendas.suspended.is_empty() {
            return false;
        }
        self.blocking.refresh(branch.graph, branch.program);
        for index in 0..branch.agendas.suspended.len() {
            let id = branch.agendas.suspended[index];
            if self.blocking.status(id) != Status::Unreachable {
                self.covering.check(branch, self.blocking, id);
            }
            let node = &branch.graph[id];
            let has_work = (node.state.next_existential as usize) < node.existentials.len();
            if self.blocking.is_open(id) && node.is_alive() && has_work {
                branch.agendas.pending.push(id);
            }
        }
        branch.agendas.pending.peek().is_some()
    }

    /// Takes back the decision of `level` and all later ones.
    pub(super) fn backtrack(&mut self, level: usize) {
        self.branch.rewind(level);
        self.denials.rewind(level);
        self.reuse.rewind(level);
        self.rules.rewind(level, self.branch.trail.next_fact);
    }

    pub(super) fn retract_question(&mut self) {
        if let Some(question) = self.branch.trail.question.take() {
            self.backtrack(question.level);
        }
    }

    /// Takes back every choice and assumption.
    pub(super) fn undo_all(&mut self) {
        self.retract_question();
        if self.branch.trail.level() > 0 {
            self.backtrack(1);
        }
    }

    /// Takes back the choice of `level`, the latest that the clash rests on, and adds its opposite.
    fn backjump(&mut self, level: usize) -> Result<(), Halt> {
        let (facts, mark) = (&self.branch.graph.facts, self.branch.trail.before(level));
        let (decision, claim) = (mark.facts, facts[mark.facts].claim);
        if let Claim::Counts(node) = claim {
            counting::withdraw_plan(self, node, level, decision);
            return Ok(());
        }
        let cut = facts.cut(facts.last_id(), decision);
        self.branch.ticker.tick(cut.premises.len())?;
        let lemmas = self.branch.graph.lemmas_beyond(mark);
        self.backtrack(level);
        if let Claim::Has(node, atom) = claim {
            self.nogoods.learn(&self.branch, node, atom, &cut);
            self.statistics.note_failure(atom);
        }
        let (graph, premises, source) =
            (&mut *self.branch.graph, &cut.premises, AxiomId::DEFINITION);
        graph.facts.note_lemma(decision, cut.axioms);
        match claim {
            Claim::Has(node, atom) => graph.forbid(node, atom, premises)?,
            Claim::Lacks(node, atom) => graph.add(node, atom, premises, source)?,
            Claim::Same(first, second) => graph.separate(first, second, premises, source)?,
            Claim::Is(node, it) => _ = graph.facts.derive(Claim::IsNot(node, it), premises, source),
            Claim::Reuses(node, existential) => reuse::refuse(graph, node, existential),
            _ => unreachable!("no other claim is ever chosen"),
        }
        graph.facts.mark_basis(decision, Basis::Refutation);
        lemmas.into_iter().try_for_each(|it| graph.restore(it))
    }

    /// Takes back the choices above `floor`, and keeps the lemmas that rest on none of them.
    fn restart(&mut self, floor: usize) -> Result<(), Halt> {
        if self.branch.trail.level() <= floor {
            return Ok(());
        }
        let mark = self.branch.trail.before(floor + 1);
        let lemmas = self.branch.graph.lemmas_beyond(mark);
        self.backtrack(floor + 1);
        self.branch.trail.restarts += 1;
        let graph = &mut *self.branch.graph;
        lemmas.into_iter().try_for_each(|it| graph.restore(it))
    }

    /// Searches until there is a model, or a clash that rests on no choice above `floor`.
    ///
    /// An early choice can doom a search to a huge model or a huge refutation, where another order
    /// has a small one. So an attempt that outlasts its allowance restarts with the disjuncts
    /// shuffled and twice the allowance, which at worst doubles the time.
    fn search_above(&mut self, floor: usize, mut step: Result<(), Halt>) -> Result<bool, Stop> {
        let (nodes, control) = (self.branch.graph.len(), self.branch.ticker.control());
        let (mut allowance, mut backjumps) = (control.interval(FIRST_ALLOWANCE + 4 * nodes), 0);
        // A search with denials models the same individuals again, so it counts as a restart: what
        // failed in the first model guides its choices from the start.
        self.branch.trail.restarts = u64::from(!self.denials.is_empty());
        (self.failures, self.assignment) = Default::default();
        loop {
            let node_limit = match backjumps > allowance {
                true => 0,
                false => nodes + allowance,
            };
            match step.and_then(|()| self.run(node_limit)) {
                Ok(true) => {
                    self.rules.report_doubts(&self.branch);
                    return Ok(true);
                }
                Ok(false) => {
                    (allowance, backjumps) = (2 * allowance, 0);
                    step = self.restart(floor);
                }
                Err(Halt::Stopped(cause)) => return Err(cause),
                Err(Halt::Clash) => {
                    let facts = &self.branch.graph.facts;
                    let level = facts[facts.last_id()].level as usize;
                    if level <= floor {
                        return Ok(false);
                    }
                    backjumps += 1;
                    step = match self.denials.note_clash(&self.branch, level) {
                        Some(earlier) => {
                            self.backtrack(earlier);
                            Ok(())
                        }
                        None => self.backjump(level),
                    };
                }
            }
        }
    }

    pub(super) fn complete(&mut self) -> Result<bool, Stop> {
        self.retract_question();
        let known = self.branch.graph.len();
        let is_complete = self.search_above(0, Ok(()))?;
        if is_complete {
            self.reuse
                .cache_models(&mut self.branch, self.blocking, known);
        }
        Ok(is_complete)
    }

    pub(super) fn solve(&mut self, assumptions: &[Assumption]) -> Result<bool, Stop> {
        self.retract_question();
        let mut has_retreated = false;
        loop {
            let assumed = self.branch.decide(Claim::Assumed);
            let level = self.branch.trail.level();
            let start = assume(&mut self.branch, assumptions, assumed);
            if self.search_above(level, start)? {
                let known = self.branch.trail.before(level).nodes;
                self.reuse
                    .cache_models(&mut self.branch, self.blocking, known);
                return Ok(true);
            }
            let facts = &self.branch.graph.facts;
            let clash = facts.last_id();
            if !facts[clash].is_chosen {
                return Ok(false);
            }
            // The assumptions clash with earlier choices, so they are made again before those.
            let culprit = facts.level_below(clash, level as u32, assumed) as usize;
            self.backtrack(if has_retreated { 1 } else { culprit.max(1) });
            has_retreated = true;
        }
    }
}

/// Adds the assumptions as consequences of the latest decision, `assumed`.
fn assume(branch: &mut Branch, assumptions: &[Assumption], assumed: FactId) -> Result<(), Halt> {
    branch.trail.question = Some(Question {
        level: branch.trail.level(),
        assumed,
        subject: None,
    });
    branch.agendas.put_off_pending();
    for &assumption in assumptions {
        let (Assumption::Has(subject, _) | Assumption::Lacks(subject, _)) = assumption;
        let (node, identity) = node_of(branch, subject)?;
        let (graph, premises) = (&mut *branch.graph, [assumed, identity]);
        branch.agendas.pending.push(node);
        match assumption {
            Assumption::Has(_, atom) => {
                let (start, is_blank) = (graph.facts.next_id(), graph[node].label.len() == 1);
                graph.add(node, atom, &premises, AxiomId::DEFINITION)?;
                if reuse::copy_label(branch, node, &[atom], &premises)? && is_blank {
                    branch.trail.saturated = start..branch.graph.facts.next_id();
                }
            }
            Assumption::Lacks(_, atom) => graph.forbid(node, atom, &premises)?,
        }
    }
    Ok(())
}

/// The node of a subject of the current question, and the fact that makes it so.
fn node_of(branch: &mut Branch, subject: Subject) -> Result<(NodeId, FactId), Halt> {
    if let Some(individual) = subject {
        return branch.individual(individual);
    }
    let question = branch.trail.question.as_mut().expect("one is being put");
    let node = match question.subject {
        Some(node) => node,
        None => branch
            .graph
            .add_node(Kind::Root, None, &[question.assumed])?,
    };
    Ok((*question.subject.insert(node), question.assumed))
}
