//! Draws the consequences of each fact that need neither a choice nor a new node.

use super::facts::{Claim, FactId};
use super::node::{Edge, Kind, Universal};
use super::{Halt, NodeId, Search};
use crate::ids::{AtomId, AxiomId, Id, RoleId};
use crate::program::{Effect, Meaning, Restriction};

const DEFINITION: AxiomId = AxiomId::DEFINITION;

impl Search<'_> {
    pub(super) fn propagate(&mut self) -> Result<(), Halt> {
        loop {
            while self.state.next_fact < self.state.graph.facts.next_id() {
                self.ticker.tick(1)?;
                let fact = self.state.next_fact;
                self.state.next_fact = FactId::from_index(fact.index() + 1);
                self.process(fact)?;
            }
            if !self.fire_rules()? {
                return Ok(());
            }
        }
    }

    /// A fact about a node that has since been merged is passed over: its copy comes later.
    pub(super) fn process(&mut self, fact: FactId) -> Result<(), Halt> {
        let graph = &self.state.graph;
        let is_alive = |node: NodeId| graph[node].is_alive();
        match graph.facts[fact].claim {
            Claim::Has(node, atom) if is_alive(node) => self.process_atom(node, atom, fact),
            Claim::Lacks(node, atom) if is_alive(node) => self.process_denial(node, atom),
            Claim::Edge(from, role, to) if is_alive(from) && is_alive(to) => {
                self.process_edge(from, Edge { role, to, fact })
            }
            Claim::Is(node, _) | Claim::IsNot(node, _) if is_alive(node) => {
                self.process_value(node, fact)
            }
            Claim::Member(node, _) | Claim::Different(node, _)
                if graph[node].state.kind == Kind::Data =>
            {
                self.state.pending.push(node);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn process_denial(&mut self, node: NodeId, atom: AtomId) -> Result<(), Halt> {
        let first_open = self.state.graph[node].state.next_disjunction as usize;
        for index in first_open..self.state.graph[node].disjunctions.len() {
            let (disjunction, fact) = self.state.graph[node].disjunctions[index];
            if self.disjuncts(disjunction).contains(&atom) {
                self.propagate_unit(node, disjunction, fact)?;
            }
        }
        Ok(())
    }

    fn process_atom(&mut self, id: NodeId, atom: AtomId, fact: FactId) -> Result<(), Halt> {
        let program = self.program;
        self.state.recorder.saw_atom(atom);
        if atom == AtomId::TOP && self.state.graph[id].state.kind == Kind::Data {
            return Ok(());
        }
        if let Meaning::Nominal(individual) = program.meanings[atom] {
            let (home, identity) = self.individual(individual)?;
            self.merge(id, home, &[fact, identity], DEFINITION)?;
            if !self.state.graph[id].is_alive() {
                return Ok(());
            }
        }
        self.fire_clauses(id, atom, fact)?;
        if program.is_counted[atom] {
            let state = &mut *self.state;
            let bounded = state
                .graph
                .edges(id)
                .filter(|it| !state.graph[it.to].at_mosts.is_empty());
            bounded.for_each(|edge| state.crowded.push(edge.to));
        }
        match program.meanings[atom] {
            Meaning::Helper | Meaning::Class(_) | Meaning::Nominal(_) => {}
            Meaning::AtLeast(existential) => self.process_existential(id, existential, fact)?,
            Meaning::AtMost(bound) => {
                self.state.graph[id].at_mosts.push((bound, fact));
                self.state.crowded.push(id);
                self.reopen_below(id, bound.role);
            }
            Meaning::Or(_) => {
                self.state.graph[id].disjunctions.push((atom, fact));
                self.state.pending.push(id);
                self.propagate_unit(id, atom, fact)?;
            }
            Meaning::Loop(role) => self.state.graph.add_edge(id, role, id, &[fact], DEFINITION),
            Meaning::Values(set) => self.narrow(id, &program.vocabulary.data.sets[set], fact)?,
            Meaning::Inside(_) | Meaning::Outside(_) => self.state.pending.push(id),
            Meaning::Reached(role, origin) => {
                if self.state.graph[id].individual.is_some() {
                    let (from, identity) = self.individual(origin)?;
                    self.state
                        .graph
                        .add_edge(from, role, id, &[fact, identity], DEFINITION);
                }
            }
        }
        Ok(())
    }

    fn fire_clauses(&mut self, id: NodeId, atom: AtomId, fact: FactId) -> Result<(), Halt> {
        let program = self.program;
        let is_saturated = self.state.saturated.contains(&fact);
        for clause in &program.clauses[atom] {
            let source = clause.source;
            match clause.effect {
                Effect::Implies(_) | Effect::With { .. } if is_saturated => {}
                Effect::Implies(head) => self.state.graph.add(id, head, &[fact], source)?,
                Effect::With { partner, head } => self.conjoin(id, fact, partner, head, source)?,
                Effect::All(role, filler) => {
                    let universal = Universal {
                        role,
                        filler,
                        fact,
                        source,
                    };
                    self.process_universal(id, universal)?;
                }
                Effect::Link(role, individual) => {
                    let (to, identity) = self.individual(individual)?;
                    self.state
                        .graph
                        .add_edge(id, role, to, &[fact, identity], source);
                }
            }
        }
        if is_saturated {
            return Ok(());
        }
        // The clauses that hang on the other premise: by this atom's list or by the node's label,
        // whichever is shorter to go through.
        let (partners, label_size) = (&program.partners[atom], self.state.graph[id].label.len());
        if partners.len() <= 2 * label_size {
            for clause in partners {
                if let Effect::With { partner, head } = clause.effect {
                    self.conjoin(id, fact, partner, head, clause.source)?;
                }
            }
            return Ok(());
        }
        for index in 0..label_size {
            let (other, entry) = self.state.graph[id].label.entries()[index];
            if entry.fact > fact {
                break;
            }
            for clause in &program.clauses[other] {
                if let Effect::With { partner, head } = clause.effect
                    && partner == atom
                {
                    self.conjoin(id, fact, other, head, clause.source)?;
                }
            }
        }
        Ok(())
    }

    /// ```text
    /// x : A    x : B    A ⊓ B ⊑ C
    /// ───────────────────────────
    ///            x : C
    /// ```
    #[inline]
    fn conjoin(
        &mut self,
        id: NodeId,
        fact: FactId,
        partner: AtomId,
        head: AtomId,
        source: AxiomId,
    ) -> Result<(), Halt> {
        let Some(other) = self.state.graph[id].fact(partner) else {
            return Ok(());
        };
        // The clause may hang on the partner, whose own turn never comes if there is a clash first.
        self.state.recorder.saw_atom(partner);
        self.state.graph.add(id, head, &[fact, other], source)
    }

    fn process_universal(&mut self, id: NodeId, universal: Universal) -> Result<(), Halt> {
        self.state.graph[id].universals.push(universal);
        self.reopen_below(id, universal.role);
        let edges = self.state.graph[id].edges.len();
        self.ticker.tick(edges / 16)?;
        for index in 0..edges {
            self.carry(universal, self.state.graph[id].edges[index])?;
        }
        Ok(())
    }

    /// ```text
    /// x : ∀r.C    x ─s→ y    s ⊑ r
    /// ────────────────────────────
    ///            y : C
    /// ```
    #[inline]
    fn carry(&mut self, universal: Universal, edge: Edge) -> Result<(), Halt> {
        let graph = &mut self.state.graph;
        if self.program.roles.implies(edge.role, universal.role) && graph[edge.to].is_alive() {
            graph.add(
                edge.to,
                universal.filler,
                &[universal.fact, edge.fact],
                universal.source,
            )?;
        }
        Ok(())
    }

    fn process_existential(
        &mut self,
        id: NodeId,
        existential: Restriction,
        fact: FactId,
    ) -> Result<(), Halt> {
        let Restriction {
            count,
            role,
            filler,
        } = existential;
        self.state.graph[id].existentials.push((existential, fact));
        self.state.pending.push(id);
        self.add_all(id, &self.program.domains[role], fact)?;
        self.note_neighbour(id, role);
        if let (1, &Meaning::Nominal(individual)) = (count, &self.program.meanings[filler]) {
            let (to, identity) = self.individual(individual)?;
            self.state
                .graph
                .add_edge(id, role, to, &[fact, identity], DEFINITION);
        }
        Ok(())
    }

    fn process_edge(&mut self, from: NodeId, edge: Edge) -> Result<(), Halt> {
        let program = self.program;
        let back = Edge {
            role: edge.role.inverse(),
            to: from,
            fact: edge.fact,
        };
        for (near, edge) in [(from, edge), (edge.to, back)] {
            self.add_all(near, &program.domains[edge.role], edge.fact)?;
            for index in 0..self.state.graph[near].universals.len() {
                self.carry(self.state.graph[near].universals[index], edge)?;
            }
            if self.note_neighbour(near, edge.role) {
                self.state.crowded.push(near);
            }
        }
        if from == edge.to {
            self.add_all(from, &program.loops[edge.role], edge.fact)?;
        }
        if program.is_data(edge.role) {
            self.state.pending.push(if edge.role.is_inverse() {
                from
            } else {
                edge.to
            });
        }
        if !program.roles.has_exclusions(edge.role) {
            return Ok(());
        }
        let graph = &mut self.state.graph;
        let mut parallel = graph.edges_between(from, edge.to);
        let rival = parallel.find(|it| program.roles.are_disjoint(edge.role, it.role));
        drop(parallel);
        rival.map_or(Ok(()), |it| {
            Err(graph.clash(&[edge.fact, it.fact], DEFINITION))
        })
    }

    /// Notes that the node has, or will have, one more neighbour over `role`. Says whether an
    /// at-most restriction may count that neighbour.
    fn note_neighbour(&mut self, id: NodeId, role: RoleId) -> bool {
        let mut is_bounded = false;
        for index in 0..self.state.graph[id].at_mosts.len() {
            let bounded = self.state.graph[id].at_mosts[index].0.role;
            if self.program.roles.implies(role, bounded) {
                is_bounded = true;
                self.reopen_below(id, bounded);
            }
        }
        is_bounded
    }

    fn add_all(&mut self, id: NodeId, atoms: &[AtomId], premise: FactId) -> Result<(), Halt> {
        let graph = &mut self.state.graph;
        atoms
            .iter()
            .try_for_each(|&atom| graph.add(id, atom, &[premise], DEFINITION))
    }
}
