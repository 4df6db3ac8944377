//! The completion graph: nodes, the facts about them, and the way back to any earlier state.

use smallvec::SmallVec;

use super::facts::{Claim, FactId, Facts};
use super::label::LabelEntry;
use super::node::{Edge, Kind, Life, Node, State, hash_of};
use super::{Halt, NodeId};
use crate::ids::{AtomId, AxiomId, Id, IdVec, IndividualId, RoleId};

pub(super) type Premises = SmallVec<[FactId; 8]>;

#[derive(Clone, Default)]
pub(super) struct Graph {
    pub(super) facts: Facts,
    /// Those from `len` on are spares.
    nodes: IdVec<NodeId, Node>,
    len: usize,
    /// The node made for each individual, which may since have been merged.
    homes: IdVec<IndividualId, Option<NodeId>>,
    old_states: Vec<(NodeId, State)>,
    /// Nothing that blocking looks at has changed before this node.
    pub(super) changed_from: usize,
    /// Counts the changes to nodes, including those that take others back.
    pub(super) time: u64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    pub(super) facts: FactId,
    pub(super) nodes: usize,
    states: usize,
}

impl std::ops::Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }
}

impl std::ops::IndexMut<NodeId> for Graph {
    fn index_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id]
    }
}

impl Graph {
    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn nodes_from(
        &self,
        start: usize,
    ) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        (start..self.len).map(NodeId::from_index)
    }

    /// Adds a node that exists because of `premises`.
    pub(super) fn add_node(
        &mut self,
        kind: Kind,
        parent: Option<NodeId>,
        premises: &[FactId],
    ) -> Result<NodeId, Halt> {
        let id = NodeId::from_index(self.len);
        self.len += 1;
        let node = self.nodes.slot(id);
        node.parent = parent;
        node.state = State {
            kind,
            weight: 1,
            ..State::default()
        };
        if let (Kind::Tree, Some(parent)) = (kind, parent) {
            let first = self.nodes[parent].first_child.get_or_insert(id);
            *first = id.min(*first);
        }
        self.add(id, AtomId::TOP, premises, AxiomId::DEFINITION)?;
        Ok(id)
    }

    pub(super) fn set_home(&mut self, individual: IndividualId, node: NodeId) {
        self.nodes[node].individual = Some(individual);
        *self.homes.slot(individual) = Some(node);
    }

    /// The living node of an individual.
    pub(super) fn home(&self, individual: IndividualId) -> Option<NodeId> {
        Some(self.survivor((*self.homes.get(individual)?)?).0)
    }

    /// The living nodes of individuals.
    pub(super) fn individuals(&self) -> impl Iterator<Item = NodeId> {
        let homes = self.homes.as_slice().iter().flatten().copied();
        homes.filter(|&it| self[it].is_alive())
    }

    /// The node that `id` has ended up in, and whether it took a choice to get there.
    pub(super) fn survivor(&self, mut id: NodeId) -> (NodeId, bool) {
        let mut is_chosen = false;
        while let Life::Merged(into, fact) = self[id].state.life {
            is_chosen |= self.facts[fact].is_chosen;
            id = into;
        }
        (id, is_chosen)
    }

    /// Whether `neighbour` can be a lasting witness for `id`. A root cannot rely on a tree node that
    /// is not its own child, since that may be blocked or pruned.
    pub(super) fn is_dependable(&self, id: NodeId, neighbour: NodeId) -> bool {
        !self[id].is_root() || self[neighbour].is_root() || self[neighbour].is_child_of(id)
    }

    /// The edges of `id` to living nodes.
    pub(super) fn edges(&self, id: NodeId) -> impl Iterator<Item = Edge> + Clone {
        let edges = self[id].edges.iter().copied();
        edges.filter(|edge| self[edge.to].is_alive())
    }

    /// The edges from `from` to `to`, found through the shorter list.
    pub(super) fn edges_between(
        &self,
        from: NodeId,
        to: NodeId,
    ) -> impl Iterator<Item = Edge> + Clone {
        let backwards = self[to].edges.len() < self[from].edges.len();
        let (near, far) = if backwards { (to, from) } else { (from, to) };
        let edges = self[near].edges.iter().filter(move |edge| edge.to == far);
        edges.map(move |edge| Edge {
            role: if backwards {
                edge.role.inverse()
            } else {
                edge.role
            },
            to,
            fact: edge.fact,
        })
    }

    pub(super) fn change_state(&mut self, id: NodeId, change: impl FnOnce(&mut State)) {
        let old = self[id].state;
        change(&mut self[id].state);
        if self[id].state != old {
            self.old_states.push((id, old));
            self.note_state_change(id, old);
        }
    }

    fn note_state_change(&mut self, id: NodeId, other: State) {
        let state = self[id].state;
        if (state.kind, state.life, state.cover) != (other.kind, other.life, other.cover) {
            self.changed_from = self.changed_from.min(id.index());
        }
    }

    fn note_change(&mut self, id: NodeId) {
        let node = &mut self.nodes[id];
        self.time += 1;
        node.changed = self.time;
        let affected = match node.state.kind {
            Kind::Tree => Some(id),
            _ => node.first_child,
        };
        if let Some(affected) = affected {
            self.changed_from = self.changed_from.min(affected.index());
        }
    }

    pub(super) fn clash(&mut self, premises: &[FactId], source: AxiomId) -> Halt {
        self.facts.derive(Claim::Clash, premises, source);
        Halt::Clash
    }

    /// Makes `atom` hold of the node.
    #[inline]
    pub(super) fn add(
        &mut self,
        id: NodeId,
        atom: AtomId,
        premises: &[FactId],
        source: AxiomId,
    ) -> Result<(), Halt> {
        if atom == AtomId::BOTTOM {
            return Err(self.clash(premises, source));
        }
        self.set(id, atom, true, premises, source)
    }

    /// Rules out `atom` at the node.
    pub(super) fn forbid(
        &mut self,
        id: NodeId,
        atom: AtomId,
        premises: &[FactId],
    ) -> Result<(), Halt> {
        self.set(id, atom, false, premises, AxiomId::DEFINITION)
    }

    #[inline]
    fn set(
        &mut self,
        id: NodeId,
        atom: AtomId,
        holds: bool,
        premises: &[FactId],
        source: AxiomId,
    ) -> Result<(), Halt> {
        let node = &mut self.nodes[id];
        match node.label.get(atom) {
            Some(known) if known.holds == holds => {}
            Some(opposite) => {
                let premises = [premises, &[opposite.fact]].concat();
                return Err(self.clash(&premises, source));
            }
            None => {
                let claim = if holds {
                    Claim::Has(id, atom)
                } else {
                    Claim::Lacks(id, atom)
                };
                let fact = self.facts.derive(claim, premises, source);
                node.label.push(atom, LabelEntry { fact, holds });
                if holds {
                    node.label_hash = node.label_hash.wrapping_add(hash_of(atom));
                    self.note_change(id);
                }
            }
        }
        Ok(())
    }

    pub(super) fn add_edge(
        &mut self,
        from: NodeId,
        role: RoleId,
        to: NodeId,
        premises: &[FactId],
        source: AxiomId,
    ) {
        if self.edges_between(from, to).any(|edge| edge.role == role) {
            return;
        }
        let fact = self
            .facts
            .derive(Claim::Edge(from, role, to), premises, source);
        for (near, role, to) in [(from, role, to), (to, role.inverse(), from)] {
            self[near].edges.push(Edge { role, to, fact });
            if !self[near].is_root() {
                self.note_change(near);
            }
        }
    }

    pub(super) fn join_group(&mut self, id: NodeId, group: FactId, premises: &[FactId]) {
        let fact = self
            .facts
            .derive(Claim::Member(id, group), premises, AxiomId::DEFINITION);
        self[id].groups.push((group, fact));
    }

    pub(super) fn separate(
        &mut self,
        first: NodeId,
        second: NodeId,
        premises: &[FactId],
        source: AxiomId,
    ) -> Result<(), Halt> {
        if first == second {
            return Err(self.clash(premises, source));
        }
        if self[first].difference(&self[second]).is_none() {
            let fact = self
                .facts
                .derive(Claim::Different(first, second), premises, source);
            self[first].groups.push((fact, fact));
            self[second].groups.push((fact, fact));
        }
        Ok(())
    }

    pub(super) fn mark(&self) -> Mark {
        Mark {
            facts: self.facts.next_id(),
            nodes: self.len,
            states: self.old_states.len(),
        }
    }

    pub(super) fn rewind(&mut self, mark: Mark) {
        while self.old_states.len() > mark.states {
            let Some((id, state)) = self.old_states.pop() else {
                break;
            };
            let newer = std::mem::replace(&mut self[id].state, state);
            self.note_state_change(id, newer);
        }
        while self.facts.next_id() > mark.facts {
            let id = self.facts.last_id();
            let Some(fact) = self.facts.pop() else { break };
            let is_between = matches!(fact.claim, Claim::Edge(..) | Claim::Different(..));
            for node in fact.claim.nodes().filter(|it| it.index() < mark.nodes) {
                self[node].forget(id);
                if !is_between || !self[node].is_root() {
                    self.note_change(node);
                }
            }
        }
        for id in self.nodes_from(mark.nodes) {
            if let Some(individual) = self[id].individual {
                self.homes[individual] = None;
            }
            self[id].clear();
        }
        self.len = mark.nodes;
        self.changed_from = self.changed_from.min(self.len);
    }
}
