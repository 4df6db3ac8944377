//! Files the trees of a finished model, and uses them so as not to build the same successors again.

use std::sync::Arc;

use super::blocking::Status;
use super::facts::{Claim, FactId};
use super::node::Kind;
use super::witnesses::{Anchor, Witness};
use super::{Halt, NodeId, Search, SearchId, Setting};
use crate::forest::Finding;
use crate::ids::{AtomId, AxiomId, Id, RoleId};
use crate::program::Restriction;
use crate::saturation::ContextId;

/// A tree with more anchors than this costs more to check than to build.
const ANCHOR_LIMIT: usize = 64;

/// The anchors of a tree, or nothing if it is tied to its model in a way that cannot be checked.
type Anchors = Option<Vec<Arc<Anchor>>>;

/// The use of a witness with anchors, which must still hold when the model is finished.
#[derive(Clone)]
pub(super) struct Reliance {
    node: NodeId,
    existential: FactId,
    anchors: Arc<[Arc<Anchor>]>,
}

impl Search<'_> {
    /// The forest's tree for a successor with `key`, which `premises` call for. Clashes if the forest
    /// shows that there can be none.
    pub(super) fn consult_forest(
        &mut self,
        role: RoleId,
        key: &[AtomId],
        premises: &[FactId],
    ) -> Result<Option<Witness>, Halt> {
        let setting = Setting {
            program: self.program,
            shortcuts: self.shortcuts,
            control: self.ticker.control(),
            fuel: usize::MAX,
        };
        let Some((forest, ground)) = setting.forest() else {
            return Ok(None);
        };
        match forest.lock().successor(ground, role, key)? {
            Finding::Impossible => Err(self.state.graph.clash(premises, AxiomId::DEFINITION)),
            Finding::Possible(needs) => Ok(Some(Witness {
                role,
                needs,
                anchors: Vec::new(),
                found_by: self.state.recorder.search,
            })),
            Finding::Unknown => Ok(None),
        }
    }

    /// Satisfies the restriction with `tree`, or one from an earlier model. Where the tree needs something
    /// that does not hold yet, using it is a choice.
    pub(super) fn reuse_witness(
        &mut self,
        id: NodeId,
        existential: Restriction,
        fact: FactId,
        context: ContextId,
        tree: Option<&Witness>,
    ) -> Result<bool, Halt> {
        let graph = &self.state.graph;
        let known = tree.or_else(|| self.shortcuts?.witnesses.get(existential.role, context));
        let is_refused = graph[id].refused.iter().any(|it| it.0 == fact);
        let Some(witness) = known.filter(|it| !is_refused && self.anchors_hold(&it.anchors)) else {
            return Ok(false);
        };
        let anchored = witness
            .anchors
            .iter()
            .filter_map(|it| Some((graph.home(it.individual)?, &it.needs)));
        let needs = anchored.chain([(id, &witness.needs)]);
        let needs = needs.flat_map(|(node, needs)| needs.iter().map(move |&atom| (node, atom)));
        let missing: Vec<_> = needs
            .filter(|&(node, atom)| !graph[node].has(atom))
            .collect();
        self.state.recorder.used(witness.found_by);
        if !missing.is_empty() {
            let choice = self.decide(Claim::Reuses(id, fact));
            for (node, atom) in missing {
                self.state
                    .graph
                    .add(node, atom, &[choice], AxiomId::DEFINITION)?;
            }
        }
        if !witness.anchors.is_empty() {
            self.state.recorder.used(SearchId::SHARED);
            self.state.reliances.push(Reliance {
                node: id,
                existential: fact,
                anchors: witness.anchors[..].into(),
            });
        }
        Ok(true)
    }

    fn anchors_hold(&self, anchors: &[Arc<Anchor>]) -> bool {
        let (roles, graph) = (&self.program.roles, &self.state.graph);
        anchors.iter().all(|anchor| {
            graph.home(anchor.individual).is_some_and(|home| {
                let mut imposed = graph[home]
                    .universals
                    .iter()
                    .filter(|it| roles.implies(anchor.role, it.role));
                imposed.all(|it| anchor.accepts.contains(&it.filler))
                    && !graph[home]
                        .at_mosts
                        .iter()
                        .any(|it| roles.implies(anchor.role, it.0.role))
            })
        })
    }

    /// Reopens the restrictions whose borrowed trees no longer fit the individuals.
    pub(super) fn drop_broken_reliances(&mut self) -> bool {
        let mut any = false;
        for index in 0..self.state.reliances.len() {
            let Reliance {
                node,
                existential,
                ref anchors,
            } = self.state.reliances[index];
            let holder = &self.state.graph[node];
            if holder.is_alive()
                && holder.refused.iter().all(|it| it.0 != existential)
                && !self.anchors_hold(anchors)
            {
                self.refuse(node, existential);
                self.state
                    .graph
                    .change_state(node, |it| it.next_existential = 0);
                self.state.pending.push(node);
                any = true;
            }
        }
        any
    }

    /// Files the trees of the finished model whose nodes are from `start` on.
    pub(super) fn remember_witnesses(&mut self, start: usize) {
        let Some(shortcuts) = self.shortcuts else {
            return;
        };
        let state = &mut *self.state;
        if state
            .graph
            .nodes_from(start)
            .all(|it| state.graph[it].context.is_none())
        {
            return;
        }
        state.blocking.refresh(&mut state.graph, self.program);
        let anchors = self.anchors_from(start);
        let graph = &self.state.graph;
        let witness = |id: NodeId, anchors: Anchors| {
            let node = &graph[id];
            let (context, role) = (node.context?, node.origin?.0.role);
            let is_wanted = !node.is_root()
                && node.is_alive()
                && node.cover().is_none()
                && self.state.blocking.status(id) != Status::Unreachable
                && shortcuts.witnesses.get(role, context).is_none();
            let anchors = anchors.filter(|_| is_wanted)?;
            let mut needs = self.needs(id, node.parent?, role.inverse())?;
            let exported = &shortcuts.saturation.get(context)?.exports.universals;
            let given = exported
                .iter()
                .filter(|it| self.program.roles.implies(role.inverse(), it.0));
            let mut given: Vec<_> = given.map(|it| it.1).collect();
            given.sort_unstable();
            needs.retain(|it| given.binary_search(it).is_err());
            needs.shrink_to_fit();
            let found_by = self.state.recorder.search;
            Some((
                context,
                Witness {
                    role,
                    needs,
                    anchors,
                    found_by,
                },
            ))
        };
        for (id, anchors) in graph.nodes_from(start).zip(anchors) {
            if let Some((context, witness)) = witness(id, anchors) {
                shortcuts.witnesses.add(context, witness);
            }
        }
    }

    /// What the node relies on of `neighbour`, if a plain edge of `role` to any node that has that
    /// would serve as well.
    fn needs(&self, id: NodeId, neighbour: NodeId, role: RoleId) -> Option<Vec<AtomId>> {
        let (roles, graph) = (&self.program.roles, &self.state.graph);
        let node = &graph[id];
        let imposed = node
            .universals
            .iter()
            .filter(|it| roles.implies(role, it.role));
        let mut needs: Vec<_> = imposed.map(|it| it.filler).collect();
        for &(existential, fact) in &node.existentials {
            let witnesses = || self.witnesses(id, existential, fact);
            let has_own = existential.count == 1 && witnesses().any(|it| graph[it].is_child_of(id));
            if !has_own && witnesses().any(|it| it == neighbour) {
                (existential.count == 1 && roles.implies(role, existential.role)).then_some(())?;
                needs.push(existential.filler);
            }
        }
        // Another neighbour may be counted where this one was not.
        let mut bounds = node
            .at_mosts
            .iter()
            .filter(|it| roles.implies(role, it.0.role));
        bounds
            .all(|it| graph[neighbour].has(it.0.filler))
            .then_some(needs)
    }

    /// The anchors of the tree below each node from `start` on.
    fn anchors_from(&self, start: usize) -> Vec<Anchors> {
        let graph = &self.state.graph;
        let mut all: Vec<Anchors> = vec![Some(Vec::new()); graph.len() - start];
        if !self.program.has_nominals {
            return all;
        }
        let is_tree = |&id: &NodeId| graph[id].is_alive() && graph[id].state.kind == Kind::Tree;
        // Pairs of a node and one whose tree is part of its own, children before parents.
        let mut parts = Vec::new();
        for id in graph.nodes_from(start).rev().filter(is_tree) {
            match self.state.blocking.status(id) {
                Status::Open => all[id.index() - start] = self.own_anchors(id),
                Status::BlockedBy(blocker) if blocker.index() >= start => parts.push((id, blocker)),
                Status::BlockedBy(_) => all[id.index() - start] = None,
                Status::Unreachable => continue,
            }
            let parent = graph[id]
                .parent
                .filter(|it| it.index() >= start && is_tree(it));
            parts.extend(parent.map(|it| (it, id)));
        }
        for reliance in self
            .state
            .reliances
            .iter()
            .filter(|it| it.node.index() >= start)
        {
            unite(
                &mut all[reliance.node.index() - start],
                Some(&reliance.anchors),
            );
        }
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for &(whole, part) in &parts {
                if let Ok([whole, part]) =
                    all.get_disjoint_mut([whole.index() - start, part.index() - start])
                {
                    has_grown |= unite(whole, part.as_deref());
                }
            }
        }
        all
    }

    fn own_anchors(&self, id: NodeId) -> Anchors {
        let (program, graph) = (self.program, &self.state.graph);
        let to_roots = graph
            .edges(id)
            .filter(|it| graph[it.to].is_root() && graph[id].parent != Some(it.to));
        let anchors = to_roots.map(|edge| {
            let (root, role) = (&graph[edge.to], edge.role.inverse());
            let mut needs = self.needs(id, edge.to, edge.role)?;
            needs.extend(&program.domains[role]);
            let imposed = root
                .universals
                .iter()
                .filter(|it| program.roles.implies(role, it.role));
            let anchor = Anchor {
                individual: root
                    .individual
                    .filter(|_| !program.roles.has_exclusions(role))?,
                role,
                needs,
                accepts: imposed.map(|it| it.filler).collect(),
            };
            Some(Arc::new(anchor))
        });
        anchors.collect()
    }
}

/// Adds `part` to `whole`, and says whether that changed it.
fn unite(whole: &mut Anchors, part: Option<&[Arc<Anchor>]>) -> bool {
    let Some(anchors) = whole else { return false };
    let before = anchors.len();
    for anchor in part.into_iter().flatten() {
        if !anchors.contains(anchor) {
            anchors.push(anchor.clone());
        }
    }
    if part.is_none() || anchors.len() > ANCHOR_LIMIT {
        *whole = None;
        return true;
    }
    anchors.len() > before
}
