//! Satisfies existential restrictions: by a neighbour, a borrowed successor, or a new node.
//!
//! A successor is *borrowed* when saturation or an earlier search has a model for it that fits the
//! node. It is never put in the graph, so whatever could change the fit reopens the restriction.

use super::blocking::Status;
use super::facts::{Basis, Claim, FactId};
use super::graph::Premises;
use super::node::{Kind, Node, Universal};
use super::{Halt, NodeId, Search, SearchId, Setting};
use crate::ids::{AtomId, AxiomId, RoleId};
use crate::program::{Meaning, Program, Restriction};
use crate::saturation::{ContextId, Key, Verdict, tidy_key};

/// What a node imposes on a successor, and the facts that make it so.
struct Demand {
    key: Key,
    premises: Premises,
    /// That of the key, once saturation has been asked.
    context: Option<ContextId>,
}

impl Demand {
    /// That of `existential`, which holds by `fact`, and of the `universals` beside it.
    fn new(
        program: &Program,
        existential: Restriction,
        fact: FactId,
        universals: &[Universal],
    ) -> Self {
        let Restriction { role, filler, .. } = existential;
        let mut key = Key::from_slice(&program.domains[role.inverse()]);
        let mut premises = Premises::from_slice(&[fact]);
        key.push(filler);
        if program.is_data(role) {
            key.push(AtomId::LITERAL);
        }
        for universal in universals {
            if program.roles.implies(role, universal.role) {
                key.push(universal.filler);
                premises.push(universal.fact);
            }
        }
        tidy_key(&mut key);
        Self {
            key,
            premises,
            context: None,
        }
    }
}

/// What holds of the successor that `node` has for one of its restrictions, even if it is borrowed.
pub(super) fn successor_label(
    setting: Setting,
    node: &Node,
    (existential, fact): (Restriction, FactId),
) -> Vec<AtomId> {
    let key = Demand::new(setting.program, existential, fact, &node.universals).key;
    let context = setting.shortcuts.and_then(|it| it.saturation.find(&key));
    context.map_or_else(|| key.to_vec(), |it| it.label.to_vec())
}

impl Search<'_> {
    /// Works through the node's existential restrictions. Says whether it changed the graph.
    pub(super) fn satisfy_existentials(&mut self, id: NodeId) -> Result<bool, Halt> {
        let mut state = self.state.graph[id].state;
        let mut unsatisfied = None;
        while let Some(&(existential, fact)) = self.state.graph[id]
            .existentials
            .get(state.next_existential as usize)
        {
            self.ticker
                .tick(1 + self.state.graph[id].edges.len() / 16)?;
            if !self.is_witnessed(id, existential, fact) {
                let universals = match self.shortcuts {
                    Some(_) => &self.state.graph[id].universals[..],
                    None => &[],
                };
                let mut demand = Demand::new(self.program, existential, fact, universals);
                if !self.borrow_from_saturation(id, existential, &mut demand)? {
                    unsatisfied = Some((existential, fact, demand));
                    break;
                }
                state.has_borrowed = true;
            }
            state.next_existential += 1;
        }
        self.state.graph.change_state(id, |it| *it = state);
        if self.state.next_fact < self.state.graph.facts.next_id() {
            return Ok(true);
        }
        let Some((existential, fact, demand)) = unsatisfied else {
            return Ok(false);
        };
        if self.adopt_neighbour(id, existential)? || self.adopt_child(id, existential, fact)? {
            return Ok(true);
        }
        // A data value that takes a choice goes in the graph, where it can be read.
        if let Some(context) = demand.context
            && !self.program.is_data(existential.role)
            && let tree = self.consult_forest(existential.role, &demand.key, &demand.premises)?
            && self.may_borrow(id, existential)
            && !self.awaits_successor(id, existential.role)
            && self.reuse_witness(id, existential, fact, context, tree.as_ref())?
        {
            self.state.graph.change_state(id, |it| {
                (it.has_borrowed, it.has_reused) = (true, true);
                it.next_existential += 1;
            });
            return Ok(true);
        }
        self.check_nogoods(id)?;
        if self
            .state
            .blocking
            .is_blocked(&mut self.state.graph, self.program, id)
        {
            // The blocker may belong to the model of the individuals.
            if self.program.has_nominals {
                self.state.recorder.used(SearchId::SHARED);
            }
            self.state.suspended.push(id);
            return Ok(false);
        } else if !self.extend_sole_neighbour(id, existential, fact)? {
            let child = self.add_successor(id, existential, fact, existential.count)?;
            self.propagate()?;
            if self.state.graph[child].is_alive() {
                self.seed(child, &demand.key, &demand.premises)?;
                self.state.graph[child].context = demand.context;
            }
        }
        Ok(true)
    }

    /// Whether `neighbour` can stand as a witness for `id` for good. Others may be blocked or go.
    pub(super) fn is_dependable(&self, id: NodeId, neighbour: NodeId) -> bool {
        let graph = &self.state.graph;
        !graph[id].is_root() || graph[neighbour].is_root() || graph[neighbour].is_child_of(id)
    }

    /// The neighbours that satisfy the restriction, or the part of it that falls to them.
    pub(super) fn witnesses(
        &self,
        id: NodeId,
        existential: Restriction,
        fact: FactId,
    ) -> impl Iterator<Item = NodeId> {
        let graph = &self.state.graph;
        let edges = graph[id]
            .edges
            .iter()
            .filter(move |it| self.program.roles.implies(it.role, existential.role));
        edges.map(|it| it.to).filter(move |&to| {
            graph[to].is_alive()
                && match existential.count {
                    1 => graph[to].has(existential.filler) && self.is_dependable(id, to),
                    _ => graph[to].groups.iter().any(|it| it.0 == fact),
                }
        })
    }

    fn is_witnessed(&self, id: NodeId, existential: Restriction, fact: FactId) -> bool {
        self.witnesses(id, existential, fact).next().is_some()
    }

    /// Whether nothing at the node needs to see the successor: no bound could be exceeded however
    /// the restrictions are satisfied, and no rule, disjointness or question looks at it as a
    /// data value.
    fn may_borrow(&self, id: NodeId, existential: Restriction) -> bool {
        let (program, graph) = (self.program, &self.state.graph);
        let role = existential.role;
        let is_watched = || {
            let (filler, data) = (
                &program.meanings[existential.filler],
                &program.vocabulary.data,
            );
            matches!(*filler, Meaning::Inside(it) if data.is_fresh(it))
                || existential.count > 1
                || program.roles.has_exclusions(role)
                || program.rules.reads(&program.roles, role)
        };
        let has_room = |bound: Restriction| {
            let is_below = |role: RoleId| program.roles.implies(role, bound.role);
            let edges = graph.edges(id).filter(|it| is_below(it.role));
            let present: u64 = edges.map(|it| graph[it.to].state.weight).sum();
            let wanted = graph[id].existentials.iter();
            let wanted =
                wanted.filter(|&&(it, fact)| is_below(it.role) && !self.is_witnessed(id, it, fact));
            present + wanted.map(|it| it.0.count).sum::<u64>() <= bound.count
        };
        let mut bounds = graph[id].at_mosts.iter().map(|it| it.0);
        self.shortcuts.is_some()
            && !(program.is_data(role) && is_watched())
            && bounds.all(|bound| !program.roles.implies(role, bound.role) || has_room(bound))
    }

    /// Adds what saturation knows that the successor implies of the node. Says whether saturation
    /// also has a model of the successor that fits.
    fn borrow_from_saturation(
        &mut self,
        id: NodeId,
        existential: Restriction,
        demand: &mut Demand,
    ) -> Result<bool, Halt> {
        let (program, Some(shortcuts)) = (self.program, self.shortcuts) else {
            return Ok(false);
        };
        if let [AtomId::LITERAL, atom] = demand.key[..]
            && matches!(program.meanings[atom], Meaning::Values(_))
            && program.clauses[atom].is_empty()
        {
            self.state.recorder.saw_atom(atom);
            return Ok(self.may_borrow(id, existential));
        }
        let context = shortcuts
            .saturation
            .demand(program, &demand.key, self.ticker.control())?;
        self.state.recorder.saw_context(context.id, &[]);
        demand.context = Some(context.id);
        let graph = &mut self.state.graph;
        if context.verdict == Verdict::Unsatisfiable {
            return Err(graph.clash(&demand.premises, AxiomId::DEFINITION));
        }
        let start = graph.facts.next_id();
        let leads_back = |role: RoleId| program.roles.implies(existential.role.inverse(), role);
        let is_saturated = |it| self.state.saturated.contains(it);
        if !(shortcuts.saturation.is_exact() && demand.premises.iter().all(is_saturated)) {
            for &(_, filler) in context
                .exports
                .universals
                .iter()
                .filter(|it| leads_back(it.0))
            {
                graph.add(id, filler, &demand.premises, AxiomId::DEFINITION)?;
            }
        }
        graph.facts.mark_basis(start, Basis::Context);
        Ok(context.verdict == Verdict::Complete
            && !context.exports.full().iter().any(|it| leads_back(it.role))
            && self.may_borrow(id, existential))
    }

    /// Gives the node all that saturation derived from `key`. Says whether it has the key.
    pub(super) fn seed(
        &mut self,
        id: NodeId,
        key: &[AtomId],
        premises: &[FactId],
    ) -> Result<bool, Halt> {
        let Some(context) = self.shortcuts.and_then(|it| it.saturation.find(key)) else {
            return Ok(false);
        };
        self.state.recorder.saw_context(context.id, &context.label);
        let graph = &mut self.state.graph;
        let start = graph.facts.next_id();
        let mut atoms = context.label.iter().filter(|&&it| it != AtomId::LITERAL);
        atoms.try_for_each(|&atom| graph.add(id, atom, premises, AxiomId::DEFINITION))?;
        graph.facts.mark_basis(start, Basis::Context);
        Ok(true)
    }

    /// A neighbour that has been recognised as an instance of the filler can be the witness.
    /// Otherwise each node that a definition is recognised on would grow the definition's successors
    /// all over again.
    fn adopt_neighbour(&mut self, id: NodeId, existential: Restriction) -> Result<bool, Halt> {
        let (program, graph) = (self.program, &self.state.graph);
        let Some(&detector) = program
            .detectors
            .get(&existential.filler)
            .filter(|_| existential.count == 1)
        else {
            return Ok(false);
        };
        let recognised = graph.edges(id).find_map(|edge| {
            let is_fit = program.roles.implies(edge.role, existential.role)
                && self.is_dependable(id, edge.to);
            Some((edge.to, is_fit.then(|| graph[edge.to].fact(detector))??))
        });
        let Some((neighbour, fact)) = recognised else {
            return Ok(false);
        };
        self.state
            .graph
            .add(neighbour, existential.filler, &[fact], AxiomId::DEFINITION)?;
        Ok(true)
    }

    /// Where a functional role would merge a new successor with a neighbour at once, extends that
    /// neighbour instead.
    fn extend_sole_neighbour(
        &mut self,
        id: NodeId,
        existential: Restriction,
        fact: FactId,
    ) -> Result<bool, Halt> {
        let (roles, graph) = (&self.program.roles, &self.state.graph);
        let sole = graph[id].at_mosts.iter().find_map(|&(bound, bound_fact)| {
            let applies = existential.count == 1
                && bound.is_functional()
                && roles.implies(existential.role, bound.role);
            let mut edges = applies.then(|| graph.edges(id))?;
            let edge = edges
                .find(|it| roles.implies(it.role, bound.role) && self.is_dependable(id, it.to))?;
            Some((edge.to, [fact, bound_fact, edge.fact]))
        });
        let Some((to, premises)) = sole else {
            return Ok(false);
        };
        let graph = &mut self.state.graph;
        graph.add_edge(id, existential.role, to, &premises, AxiomId::DEFINITION);
        graph.add(to, existential.filler, &premises, AxiomId::DEFINITION)?;
        Ok(true)
    }

    /// ```text
    ///          x : ≥n r.C
    /// ───────────────────────────────────────
    /// x ─r→ y : C, and y stands for n elements
    /// ```
    pub(super) fn add_successor(
        &mut self,
        id: NodeId,
        existential: Restriction,
        fact: FactId,
        weight: u64,
    ) -> Result<NodeId, Halt> {
        let graph = &mut self.state.graph;
        let kind = if self.program.is_data(existential.role) {
            Kind::Data
        } else {
            Kind::Tree
        };
        let child = graph.add_node(kind, Some(id), &[fact])?;
        graph[child].state.weight = weight;
        graph[child].origin = Some((existential, fact));
        graph[child].born = self.state.decisions.len() as u32;
        graph.add_edge(id, existential.role, child, &[fact], AxiomId::DEFINITION);
        if existential.count > 1 {
            graph.join_group(child, fact, &[fact]);
        }
        graph.add(child, existential.filler, &[fact], AxiomId::DEFINITION)?;
        Ok(child)
    }

    /// Looks again at the node's borrowed successors, if one may be over `role`.
    pub(super) fn reopen_below(&mut self, id: NodeId, role: RoleId) {
        let node = &self.state.graph[id];
        if !node.state.has_borrowed {
            return;
        }
        let mut settled = node.existentials[..node.state.next_existential as usize].iter();
        if let Some(first) = settled.position(|it| self.program.roles.implies(it.0.role, role)) {
            self.state
                .graph
                .change_state(id, |it| it.next_existential = first as u32);
            self.state.pending.push(id);
        }
    }

    /// Rules out an earlier model as the witness for the existential restriction of a fact.
    pub(super) fn refuse(&mut self, id: NodeId, existential: FactId) {
        let graph = &mut self.state.graph;
        let fact = graph
            .facts
            .derive(Claim::Refuses(id, existential), &[], AxiomId::DEFINITION);
        graph[id].refused.push((existential, fact));
    }

    /// Puts the suspended nodes that are no longer blocked or covered back on the agenda.
    pub(super) fn resume_unblocked(&mut self) -> bool {
        let state = &mut *self.state;
        if state.suspended.is_empty() {
            return false;
        }
        state.blocking.refresh(&mut state.graph, self.program);
        for index in 0..state.suspended.len() {
            let id = self.state.suspended[index];
            if self.state.blocking.status(id) != Status::Unreachable {
                self.check_cover(id);
            }
            let state = &mut *self.state;
            let node = &state.graph[id];
            let has_work = (node.state.next_existential as usize) < node.existentials.len();
            if state.blocking.is_open(id) && node.is_alive() && has_work {
                state.pending.push(id);
            }
        }
        self.state.pending.peek().is_some()
    }
}
