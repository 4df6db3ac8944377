//! Gathers the restrictions and the neighbours of a node that must be counted together.

use super::plans::Trait;
use crate::ids::{RoleId, sorted};
use crate::program::Restriction;
use crate::tableau::existentials::Existential;
use crate::tableau::facts::FactId;
use crate::tableau::node::Kind;
use crate::tableau::{Branch, NodeId};

pub(super) struct Scope {
    pub(super) owner: NodeId,
    /// The kind of node that its new neighbours get.
    pub(super) kind: Kind,
    pub(super) existentials: Vec<(Restriction, FactId)>,
    pub(super) bounds: Vec<(Restriction, FactId)>,
    /// The counted neighbours that are there whatever the restrictions say: roots and the parent.
    pub(super) fixed: Vec<NodeId>,
    /// The children that were made for the restrictions, if others can take their place.
    pub(super) children: Option<Vec<NodeId>>,
}

impl Scope {
    /// All that shares neighbours with the `wanted` restrictions of `owner`, or with its bounds over
    /// the role `bounded`.
    pub(super) fn new(
        branch: &Branch,
        owner: NodeId,
        wanted: &[Restriction],
        bounded: Option<RoleId>,
    ) -> Self {
        let (program, graph) = (branch.program, &*branch.graph);
        let (roles, node) = (&program.roles, &graph[owner]);
        let is_made = |id: NodeId| graph[id].is_child_of(owner) && graph[id].origin.is_some();
        let is_open = |&(existential, fact): &(Restriction, FactId)| {
            existential.count > 1
                || Existential::at(owner, (existential, fact))
                    .witnesses(branch)
                    .all(is_made)
        };
        let mut open: Vec<_> = node.existentials.iter().copied().filter(is_open).collect();
        let fixed_edges = graph
            .edges(owner)
            .filter(|it| !is_made(it.to) && graph.is_dependable(owner, it.to));
        let fixed_roles = sorted(fixed_edges.clone().map(|it| it.role));

        let mut other_bounds = node.at_mosts.clone();
        let mut bounds: Vec<_> = other_bounds
            .extract_if(.., |it| Some(it.0.role) == bounded)
            .collect();
        let mut existentials: Vec<_> = open.extract_if(.., |it| wanted.contains(&it.0)).collect();
        let is_counted = |bounds: &[(Restriction, FactId)], role| {
            bounds.iter().any(|it| roles.implies(role, it.0.role))
        };
        loop {
            existentials.extend(open.extract_if(.., |it| is_counted(&bounds, it.0.role)));
            let used = fixed_roles
                .iter()
                .copied()
                .filter(|&it| is_counted(&bounds, it));
            let used: Vec<_> = used
                .chain(existentials.iter().map(|it| it.0.role))
                .collect();
            let before = bounds.len();
            bounds.extend(other_bounds.extract_if(.., |it| {
                used.iter().any(|&role| roles.implies(role, it.0.role))
            }));
            if bounds.len() == before {
                break;
            }
        }
        let fixed = fixed_edges.filter(|it| is_counted(&bounds, it.role));
        let is_inside = |fact: FactId| existentials.iter().any(|it| it.1 == fact);
        let children = graph.edges(owner).filter(|edge| {
            let child = &graph[edge.to];
            is_made(edge.to)
                && (is_counted(&bounds, edge.role)
                    || child.groups.iter().any(|it| is_inside(it.0))
                    || existentials
                        .iter()
                        .any(|it| child.origin.is_some_and(|own| own.0 == it.0)))
        });
        let (fixed, children) = (
            sorted(fixed.map(|it| it.to)),
            sorted(children.map(|it| it.to)),
        );

        let role = bounded.or(wanted.first().map(|it| it.role));
        let is_data = role.is_some_and(|it| program.is_data(it));
        // The children cannot be replaced if one also serves a restriction outside the scope, which
        // would then seem satisfied by too few, or if a rule may have put its value on one.
        let mut groups = children.iter().flat_map(|&it| &graph[it].groups);
        let is_tied = groups
            .any(|group| !is_inside(group.0) && node.existentials.iter().any(|it| it.1 == group.0))
            || is_data && node.is_root() && !program.rules.is_empty() && node.individual.is_some();
        Self {
            owner,
            kind: if is_data { Kind::Data } else { Kind::Tree },
            existentials,
            bounds,
            fixed,
            children: (!is_tied).then_some(children),
        }
    }

    pub(super) fn traits(&self) -> Vec<Trait> {
        let serving = self.existentials.iter().map(|it| Trait::Serves(it.0, it.1));
        serving
            .chain(self.bounds.iter().map(|it| Trait::Evades(it.0, it.1)))
            .collect()
    }
}
