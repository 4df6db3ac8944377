//! What is known in one branch. It is copied at each split.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::log::{Cited, Formula};
use super::terms::{Node, Term};
use crate::ids::{IdVec, RoleId};

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Fate {
    #[default]
    Alive,
    Merged(Node, Cited),
    /// It was made for a node that has been merged into another.
    Pruned,
}

#[derive(Clone, Default)]
pub(super) struct NodeState {
    pub(super) life: Fate,
    pub(super) parent: Option<Node>,
    pub(super) depth: usize,
    pub(super) label: IndexMap<Term, Cited, FxBuildHasher>,
    /// Each link is listed at both ends, with the role as seen from that end.
    pub(super) links: IndexMap<(RoleId, Node), Cited, FxBuildHasher>,
    pub(super) different: IndexMap<Node, Cited, FxBuildHasher>,
    /// The restrictions that successors have been made for.
    pub(super) expanded: Vec<Term>,
    pub(super) blocker: Option<Node>,
}

#[derive(Clone, Default)]
pub(super) struct ProofGraph {
    pub(super) nodes: IdVec<Node, NodeState>,
}

impl std::ops::Index<Node> for ProofGraph {
    type Output = NodeState;

    fn index(&self, node: Node) -> &NodeState {
        &self.nodes[node]
    }
}

impl ProofGraph {
    pub(super) fn is_alive(&self, node: Node) -> bool {
        self[node].life == Fate::Alive
    }

    pub(super) fn alive(&self) -> Vec<Node> {
        self.nodes.ids().filter(|&it| self.is_alive(it)).collect()
    }

    pub(super) fn label(&self, node: Node) -> Vec<(Term, Cited)> {
        self[node].label.iter().map(|it| (*it.0, *it.1)).collect()
    }

    /// The node that `node` has become, and the facts that it is the same.
    pub(super) fn survivor(&self, mut node: Node) -> (Node, Vec<Cited>) {
        let mut facts = Vec::new();
        while let Fate::Merged(into, same) = self[node].life {
            facts.push(same);
            node = into;
        }
        (node, facts)
    }

    /// The living nodes that `role` leads to, each with its link, which the top property has none of.
    pub(super) fn neighbours(&self, node: Node, role: RoleId) -> Vec<(Node, Vec<Cited>)> {
        if role.property() == RoleId::TOP.property() {
            return self.alive().iter().map(|&it| (it, Vec::new())).collect();
        }
        let links = self[node].links.iter();
        let links = links.filter(|(link, _)| link.0 == role && self.is_alive(link.1));
        links.map(|(link, &fact)| (link.1, vec![fact])).collect()
    }

    pub(super) fn link(&self, from: Node, role: RoleId, to: Node) -> Option<Vec<Cited>> {
        let is_top = role.property() == RoleId::TOP.property();
        let fact = self[from].links.get(&(role, to)).map(|&it| vec![it]);
        fact.or(is_top.then(Vec::new))
    }

    pub(super) fn has(&self, claim: Formula) -> bool {
        match claim {
            Formula::Has(x, term) => term == Term::TOP || self[x].label.contains_key(&term),
            Formula::Link(x, role, y) => self.link(x, role, y).is_some(),
            Formula::Same(x, y) => x == y,
            Formula::Different(x, y) => self[x].different.contains_key(&y),
        }
    }

    /// Files a claim. That two nodes are the same takes a merge instead.
    pub(super) fn insert(&mut self, claim: Formula, fact: Cited) {
        match claim {
            _ if self.has(claim) => {}
            Formula::Has(x, term) => _ = self.nodes[x].label.insert(term, fact),
            Formula::Link(x, role, y) => {
                self.nodes[x].links.insert((role, y), fact);
                self.nodes[y].links.insert((role.inverse(), x), fact);
            }
            Formula::Different(x, y) => {
                self.nodes[x].different.insert(y, fact);
                self.nodes[y].different.insert(x, fact);
            }
            Formula::Same(..) => {}
        }
    }

    /// Every claim about `node`.
    pub(super) fn claims(&self, node: Node) -> Vec<(Formula, Cited)> {
        let NodeState {
            label,
            links,
            different,
            ..
        } = &self[node];
        let label = label.iter().map(|it| (Formula::Has(node, *it.0), *it.1));
        let links = links
            .iter()
            .map(|(it, &fact)| (Formula::link(node, it.0, it.1), fact));
        let others = different
            .iter()
            .map(|it| (Formula::different(node, *it.0), *it.1));
        label.chain(links).chain(others).collect()
    }

    pub(super) fn add_child(&mut self, parent: Node) -> Node {
        self.nodes.push(NodeState {
            parent: Some(parent),
            depth: self[parent].depth + 1,
            ..NodeState::default()
        })
    }

    /// Ends `gone` and its descendants.
    pub(super) fn retire(&mut self, gone: Node, kept: Node, same: Cited) {
        self.nodes[gone].life = Fate::Merged(kept, same);
        for node in self.alive() {
            if self[node].parent.is_some_and(|it| !self.is_alive(it)) {
                self.nodes[node].life = Fate::Pruned;
            }
        }
    }
}
