//! One node of the completion graph.
//!
//! Every list is in the order of the facts that filled it, so undoing is cutting off.

use std::sync::Arc;

use super::NodeId;
use super::counting::Note;
use super::facts::FactId;
use super::label::Label;

use crate::datatypes::ValueSet;
use crate::ids::{AtomId, AxiomId, Id, IndividualId, RoleId};
use crate::program::{Program, Restriction};
use crate::saturation::ContextId;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Kind {
    /// An individual, the subject of a question, or a node made a root by nominal introduction.
    #[default]
    Root,
    /// Made for an existential restriction. It can be blocked, and may stand for many elements.
    Tree,
    Data,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Life {
    #[default]
    Alive,
    Merged(NodeId, FactId),
    Pruned,
}

/// Whether another tree node [stands in](super::covering) for this one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Cover {
    /// None has been looked for yet, or the last one no longer fits.
    #[default]
    Wanted,
    By(NodeId),
    /// The node makes its own choices and successors.
    None,
}

/// Each edge is listed at both ends, with the role as seen from that end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) role: RoleId,
    pub(super) to: NodeId,
    pub(super) fact: FactId,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Universal {
    pub(super) role: RoleId,
    pub(super) filler: AtomId,
    pub(super) fact: FactId,
    pub(super) source: AxiomId,
}

/// The part of a node that changes other than by gaining facts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct State {
    pub(super) kind: Kind,
    pub(super) life: Life,
    pub(super) cover: Cover,
    pub(super) lost_covers: u8,
    /// How many different elements, all alike, the node stands for. With several it is a *proxy*.
    pub(super) weight: u64,
    /// The disjunctions before this one are satisfied.
    pub(super) next_disjunction: u32,
    /// Those before this one are satisfied or [postponed](super::postponing).
    pub(super) next_urgent: u32,
    /// Each open disjunction before this one has a universal restriction that the neighbours met.
    pub(super) next_unmet: u32,
    /// The existential restrictions before this one are satisfied.
    pub(super) next_existential: u32,
    /// Whether one of those is satisfied by a cached model, which is not in the graph.
    pub(super) has_cached: bool,
    /// Whether such a model comes from a search or the forest, rather than from saturation.
    pub(super) has_reused: bool,
}

#[derive(Clone, Default)]
pub(super) struct Node {
    pub(super) state: State,
    pub(super) parent: Option<NodeId>,
    pub(super) individual: Option<IndividualId>,
    /// The existential restriction that the node was made for, and its fact.
    pub(super) origin: Option<(Restriction, FactId)>,
    /// The context of what its parent imposed on it when it was made.
    pub(super) context: Option<ContextId>,
    /// How many decisions there were when it was made.
    pub(super) born: u32,
    /// No tree node before this one is a child.
    pub(super) first_child: Option<NodeId>,
    /// The graph's time when its label, or an edge of a node that is no root, last changed.
    pub(super) changed: u64,
    pub(super) label: Label,
    /// Of the atoms that hold, whatever their order.
    pub(super) label_hash: u64,
    pub(super) edges: Vec<Edge>,
    pub(super) universals: Vec<Universal>,
    pub(super) existentials: Vec<(Restriction, FactId)>,
    pub(super) at_mosts: Vec<(Restriction, FactId)>,
    pub(super) disjunctions: Vec<(AtomId, FactId)>,
    /// Two nodes with a group in common are different.
    pub(super) groups: Vec<(FactId, FactId)>,
    /// The existential restrictions, by their facts, that must get a successor in the graph.
    pub(super) refused: Vec<(FactId, FactId)>,
    pub(super) notes: Vec<(Note, FactId)>,
    /// The values still open to a data node, narrower at each step.
    pub(super) values: Vec<(Arc<ValueSet>, FactId)>,
}

pub(super) fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (value ^ value >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

pub(super) fn hash_of(atom: AtomId) -> u64 {
    mix(atom.index() as u64)
}

impl Node {
    pub(super) fn is_alive(&self) -> bool {
        self.state.life == Life::Alive
    }

    pub(super) fn is_root(&self) -> bool {
        self.state.kind == Kind::Root
    }

    pub(super) fn cover(&self) -> Option<NodeId> {
        match self.state.cover {
            Cover::By(cover) => Some(cover),
            _ => None,
        }
    }

    /// Whether the node hangs below `parent`, and goes when that goes.
    pub(super) fn is_child_of(&self, parent: NodeId) -> bool {
        self.parent == Some(parent) && !self.is_root()
    }

    /// The fact that `atom` holds here.
    pub(super) fn fact(&self, atom: AtomId) -> Option<FactId> {
        let entry = self.label.get(atom)?;
        entry.holds.then_some(entry.fact)
    }

    pub(super) fn has(&self, atom: AtomId) -> bool {
        self.fact(atom).is_some()
    }

    /// The fact that the node is an instance of the concept that `atom` would impose on it.
    pub(super) fn recognition(&self, program: &Program, atom: AtomId) -> Option<FactId> {
        self.fact(*program.detectors.get(&atom)?)
    }

    pub(super) fn atoms(&self) -> impl Iterator<Item = (AtomId, FactId)> {
        let holding = self.label.entries().iter().filter(|(_, entry)| entry.holds);
        holding.map(|&(atom, entry)| (atom, entry.fact))
    }

    /// What the node's universal restrictions impose on a neighbour over an edge with `roles`.
    pub(super) fn imposed(
        &self,
        program: &Program,
        roles: &[RoleId],
    ) -> impl Iterator<Item = AtomId> {
        let applies =
            |it: &&Universal| roles.iter().any(|&own| program.roles.implies(own, it.role));
        self.universals.iter().filter(applies).map(|it| it.filler)
    }

    /// Its at-least and at-most restrictions.
    pub(super) fn restrictions(&self) -> impl Iterator<Item = Restriction> + Clone {
        let all = self.existentials.iter().chain(&self.at_mosts);
        all.map(|it| it.0)
    }

    /// The facts that make the two nodes different.
    pub(super) fn difference(&self, other: &Self) -> Option<[FactId; 2]> {
        self.groups.iter().find_map(|&(group, own)| {
            let shared = other.groups.iter().find(|it| it.0 == group)?;
            Some([own, shared.1])
        })
    }

    /// Takes back what the fact `id`, the latest, brought to the node.
    pub(super) fn forget(&mut self, id: FactId) {
        if let Some((atom, entry)) = self.label.pop(id)
            && entry.holds
        {
            self.label_hash = self.label_hash.wrapping_sub(hash_of(atom));
        }
        while self.edges.pop_if(|it| it.fact == id).is_some() {}
        while self.universals.pop_if(|it| it.fact == id).is_some() {}
        self.existentials.pop_if(|it| it.1 == id);
        self.at_mosts.pop_if(|it| it.1 == id);
        self.disjunctions.pop_if(|it| it.1 == id);
        self.groups.pop_if(|it| it.1 == id);
        self.refused.pop_if(|it| it.1 == id);
        self.notes.pop_if(|it| it.1 == id);
        self.values.pop_if(|it| it.1 == id);
    }

    /// Keeps the facts that pass, and lists them in `remaining`. All that processing them brought
    /// to the node is dropped.
    pub(super) fn reduce_to(&mut self, keep: impl Fn(FactId) -> bool, remaining: &mut Vec<FactId>) {
        self.label.retain(&keep);
        let hashes = self.atoms().map(|it| hash_of(it.0));
        self.label_hash = hashes.fold(0, u64::wrapping_add);
        self.edges.retain(|it| keep(it.fact));
        self.groups.retain(|it| keep(it.1));
        self.refused.retain(|it| keep(it.1));
        self.notes.retain(|it| keep(it.1));
        remaining.extend(self.label.entries().iter().map(|it| it.1.fact));
        remaining.extend(self.edges.iter().map(|it| it.fact));
        remaining.extend(self.values.drain(..).map(|it| it.1).filter(|&it| keep(it)));
        self.universals.clear();
        self.existentials.clear();
        self.at_mosts.clear();
        self.disjunctions.clear();
    }

    /// Empties the node, keeping its buffers for the next one.
    pub(super) fn clear(&mut self) {
        self.individual = None;
        self.origin = None;
        self.context = None;
        self.first_child = None;
        self.label.clear();
        self.label_hash = 0;
        self.edges.clear();
        self.universals.clear();
        self.existentials.clear();
        self.at_mosts.clear();
        self.disjunctions.clear();
        self.groups.clear();
        self.refused.clear();
        self.notes.clear();
        self.values.clear();
    }
}
