//! Finds the subtrees of a finished model that can be cached, and what each needs of its
//! surroundings.

use std::sync::Arc;

use super::NominalDependency;
use super::cache::{CachedModel, NominalLink};
use crate::ids::{AtomId, Id, RoleId, sorted};
use crate::saturation::ContextId;
use crate::tableau::blocking::{Blocking, Status};
use crate::tableau::existentials::Existential;
use crate::tableau::node::Kind;
use crate::tableau::{Branch, NodeId, Shortcuts};

/// A tree with more links than this costs more to check than to build.
const LINK_LIMIT: usize = 64;

/// The links of a tree, or nothing if it is tied to its model in a way that cannot be checked.
type NominalLinks = Option<Vec<Arc<NominalLink>>>;

/// A finished model, whose blocking statuses are exact.
pub(super) struct Extraction<'a> {
    pub(super) branch: &'a Branch<'a>,
    pub(super) shortcuts: Shortcuts<'a>,
    pub(super) blocking: &'a Blocking,
    pub(super) dependencies: &'a [NominalDependency],
}

impl Extraction<'_> {
    /// Caches the subtrees of the nodes from `start` on.
    pub(super) fn run(&self, start: usize) {
        let nodes = self.branch.graph.nodes_from(start);
        for (id, links) in nodes.zip(self.links_from(start)) {
            if let Some((context, model)) = self.model_of(id, links) {
                self.shortcuts.models.add(context, model);
            }
        }
    }

    fn model_of(&self, id: NodeId, links: NominalLinks) -> Option<(ContextId, CachedModel)> {
        let (roles, node) = (&self.branch.program.roles, &self.branch.graph[id]);
        let (context, role) = (node.context?, node.origin?.0.role);
        let is_wanted = !node.is_root()
            && node.is_alive()
            && node.cover().is_none()
            && self.blocking.status(id) != Status::Unreachable
            && self.shortcuts.models.get(role, context).is_none();
        let links = links.filter(|_| is_wanted)?;
        let mut needs = self.needs(id, node.parent?, role.inverse())?;
        let saturated = self.shortcuts.saturation.get(context)?;
        let exported = saturated.exports.universals.iter();
        let given = exported.filter(|it| roles.implies(role.inverse(), it.0));
        let given = sorted(given.map(|it| it.1));
        needs.retain(|it| given.binary_search(it).is_err());
        needs.shrink_to_fit();
        let found_by = self.branch.recorder.search;
        Some((
            context,
            CachedModel {
                role,
                needs,
                links,
                found_by,
            },
        ))
    }

    /// The atoms that the node needs `neighbour` to have, if any other node with those atoms could
    /// take its place at the end of an edge of `role`.
    fn needs(&self, id: NodeId, neighbour: NodeId, role: RoleId) -> Option<Vec<AtomId>> {
        let (roles, graph) = (&self.branch.program.roles, &*self.branch.graph);
        let node = &graph[id];
        let mut needs: Vec<_> = node.imposed(self.branch.program, &[role]).collect();
        for &(existential, fact) in &node.existentials {
            let witnesses = || Existential::at(id, (existential, fact)).witnesses(self.branch);
            let has_own = existential.count == 1 && witnesses().any(|it| graph[it].is_child_of(id));
            if !has_own && witnesses().any(|it| it == neighbour) {
                (existential.count == 1 && roles.implies(role, existential.role)).then_some(())?;
                needs.push(existential.filler);
            }
        }
        // Another neighbour may be counted where this one was not.
        let bounds = node.at_mosts.iter();
        let mut bounds = bounds.filter(|it| roles.implies(role, it.0.role));
        bounds
            .all(|it| graph[neighbour].has(it.0.filler))
            .then_some(needs)
    }

    /// The links of the tree below each node from `start` on.
    fn links_from(&self, start: usize) -> Vec<NominalLinks> {
        let graph = &*self.branch.graph;
        let mut all: Vec<NominalLinks> = vec![Some(Vec::new()); graph.len() - start];
        if !self.branch.program.has_nominals {
            return all;
        }
        let is_tree = |&id: &NodeId| graph[id].is_alive() && graph[id].state.kind == Kind::Tree;
        // Pairs of a node and one whose tree is part of its own, children before parents.
        let mut parts = Vec::new();
        for id in graph.nodes_from(start).rev().filter(is_tree) {
            match self.blocking.status(id) {
                Status::Open => all[id.index() - start] = self.own_links(id),
                Status::BlockedBy(blocker) if blocker.index() >= start => parts.push((id, blocker)),
                Status::BlockedBy(_) => all[id.index() - start] = None,
                Status::Unreachable => continue,
            }
            let parent = graph[id]
                .parent
                .filter(|it| it.index() >= start && is_tree(it));
            parts.extend(parent.map(|it| (it, id)));
        }
        for dependency in self
            .dependencies
            .iter()
            .filter(|it| it.node.index() >= start)
        {
            unite(
                &mut all[dependency.node.index() - start],
                Some(&dependency.links),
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

    fn own_links(&self, id: NodeId) -> NominalLinks {
        let (program, graph) = (self.branch.program, &*self.branch.graph);
        let to_roots = graph
            .edges(id)
            .filter(|it| graph[it.to].is_root() && graph[id].parent != Some(it.to));
        let links = to_roots.map(|edge| {
            let (root, role) = (&graph[edge.to], edge.role.inverse());
            let mut needs = self.needs(id, edge.to, edge.role)?;
            needs.extend(&program.domains[role]);

            let link = NominalLink {
                individual: root
                    .individual
                    .filter(|_| !program.roles.has_exclusions(role))?,
                role,
                needs,
                accepts: root.imposed(program, &[role]).collect(),
            };
            Some(Arc::new(link))
        });
        links.collect()
    }
}

/// Adds `part` to `whole`, and says whether that changed it.
fn unite(whole: &mut NominalLinks, part: Option<&[Arc<NominalLink>]>) -> bool {
    let Some(links) = whole else { return false };
    let before = links.len();
    for link in part.into_iter().flatten() {
        if !links.contains(link) {
            links.push(link.clone());
        }
    }
    if part.is_none() || links.len() > LINK_LIMIT {
        *whole = None;
        return true;
    }
    links.len() > before
}
