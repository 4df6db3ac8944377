//! Remembers the labels that no node can have.
//!
//! When a disjunct fails for reasons that all lie in its own node's label, the same would happen on
//! any node with those atoms. Without this, each subtree would find that out again.

use super::facts::{Basis, Claim, Cut, FactId};
use super::graph::Premises;
use super::node::Node;
use super::{Branch, Halt, NodeId, SearchId};
use crate::ids::{AtomId, AxiomId, IdVec};

/// A failure with more reasons than this is unlikely to come up again.
pub(super) const SIZE_LIMIT: usize = 24;
/// For each atom. Beyond it, the oldest nogood makes room.
const COUNT_LIMIT: usize = 128;

#[derive(Clone)]
struct Nogood {
    /// The other atoms, each with whether it holds or is ruled out.
    others: Vec<(AtomId, bool)>,
    /// Filled only while tracing.
    axioms: Vec<AxiomId>,
    found_by: SearchId,
}

/// By the disjunct that failed.
#[derive(Clone, Default)]
pub(super) struct Nogoods(IdVec<AtomId, Vec<Nogood>>);

impl Nogoods {
    /// A nogood that rules out `atom` at the node, and the facts that make it apply.
    fn against(&self, node: &Node, atom: AtomId) -> Option<(&Nogood, Premises)> {
        self.0.get(atom)?.iter().rev().find_map(|nogood| {
            let facts = nogood.others.iter().map(|&(other, holds)| {
                let entry = node.label.get(other)?;
                (entry.holds == holds).then_some(entry.fact)
            });
            Some((nogood, facts.collect::<Option<_>>()?))
        })
    }

    /// Takes note that choosing `atom` at the node failed because of `cut`.
    pub(super) fn learn(&mut self, branch: &Branch, id: NodeId, atom: AtomId, cut: &Cut) {
        let local = |&fact: &FactId| match branch.graph.facts[fact].claim {
            Claim::Has(node, other) if node == id => Some((other, true)),
            Claim::Lacks(node, other) if node == id => Some((other, false)),
            _ => None,
        };
        let others = cut.premises.iter().map(local).collect::<Option<Vec<_>>>();
        let Some(others) = others.filter(|it| it.len() <= SIZE_LIMIT) else {
            return;
        };
        let known = self.0.slot(atom);
        if known.len() == COUNT_LIMIT {
            known.remove(0);
        }
        known.push(Nogood {
            others,
            axioms: cut.axioms.clone(),
            found_by: branch.recorder.search,
        });
    }

    /// Rules out `atom` at the node if a nogood says so, which is a clash if the atom holds there.
    pub(super) fn apply(
        &self,
        branch: &mut Branch,
        id: NodeId,
        atom: AtomId,
    ) -> Result<bool, Halt> {
        let Some((nogood, premises)) = self.against(&branch.graph[id], atom) else {
            return Ok(false);
        };
        branch.recorder.used(nogood.found_by);
        let fact = branch.graph.facts.next_id();
        branch.graph.facts.note_lemma(fact, nogood.axioms.clone());
        branch.graph.forbid(id, atom, &premises)?;
        branch.graph.facts.mark_basis(fact, Basis::Refutation);
        Ok(true)
    }

    /// Clashes if the node's label has become a nogood, before successors are spent on it.
    pub(super) fn check(&self, branch: &mut Branch, id: NodeId) -> Result<(), Halt> {
        let node = &branch.graph[id];
        if self.0.len() == 0 {
            return Ok(());
        }
        let mut atoms = node.atoms().map(|it| it.0);
        let refuted = atoms.find(|&it| self.against(node, it).is_some());
        drop(atoms);
        refuted.map_or(Ok(()), |atom| self.apply(branch, id, atom).map(drop))
    }
}
