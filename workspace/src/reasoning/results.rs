//! What a run of the reasoner found, laid out on its thread in the form that the views draw from.

use std::sync::Arc;
use std::time::Duration;

use otus_document::model::{EntityKind, Iri};
use otus_reasoner::{GroupId, Hierarchy, LeftOut};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Effects;
use crate::classification::Classification;
use crate::outline::{Links, NodeId, Registry, top_and_bottom};
use crate::revision::Revision;

/// Of more equivalent entities than this, only the first few show their children, since each of
/// many children under each of many parents would fill the memory.
const MOST_EQUIVALENT_PARENTS: usize = 8;

/// How much of what follows some results have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// What the first stage of reasoning has found. More may follow.
    FirstStage,
    /// The complete hierarchies, while the individuals are still being placed.
    Hierarchies,
    Complete,
}

pub struct Results {
    pub extent: Extent,
    /// The revision of the axioms that these answer.
    pub(super) revision: Revision,
    pub elapsed: Duration,
    /// `None` if the ontology is inconsistent.
    pub inferred: Option<Arc<Inferred>>,
    /// How these differ from the last consistent results.
    pub effects: Option<Arc<Effects>>,
    /// The axioms that the reasoner could not use. If there are any, inferences may be missing.
    pub left_out: Arc<[LeftOut]>,
}

impl Results {
    /// Takes in what `other` results for the same revision have beyond these. Of the first stage's
    /// and the early ones of the complete run, one has the individuals and the other the better trees.
    pub(super) fn join(&mut self, other: &Self) {
        let (first, early) = match (self.extent, other.extent) {
            (Extent::FirstStage, Extent::Hierarchies) => (&*self, other),
            (Extent::Hierarchies, Extent::FirstStage) => (other, &*self),
            _ => return,
        };
        if let Some((first, early)) = first.inferred.as_ref().zip(early.inferred.as_ref()) {
            let by_class = first.by_class.clone();
            let joined = Inferred {
                by_class,
                ..Inferred::clone(early)
            };
            (self.inferred, self.extent) = (Some(Arc::new(joined)), Extent::Hierarchies);
        }
    }
}

/// The inferred trees.
#[derive(Clone, Default)]
pub struct Inferred {
    /// Classes and properties under their direct parents; the unsatisfiable under the bottom one.
    pub tree: Arc<Links>,
    /// Individuals under their direct types, and those under [`NodeId::BY_CLASS`].
    pub by_class: Arc<Links>,
    /// In the order of their names, without `owl:Nothing`.
    pub unsatisfiable_classes: Vec<NodeId>,
    /// The same, for a thread that has no registry.
    pub(crate) unsatisfiable_iris: Arc<[Iri]>,
    /// What these were made from, once the individuals are placed.
    pub classification: Option<Classification>,
    /// With the properties that can relate nothing, and the bottom entities.
    empty: FxHashSet<NodeId>,
    groups: FxHashMap<NodeId, Arc<[NodeId]>>,
}

impl Inferred {
    pub(super) fn new(
        registry: &Registry,
        hierarchies: [(EntityKind, &Hierarchy); 3],
        previous: Option<&Self>,
    ) -> Self {
        let mut inferred = Self::default();
        let mut tree = Links::default();
        for (kind, hierarchy) in hierarchies {
            inferred.add(&mut tree, registry, kind, hierarchy);
        }
        tree.tidy(registry);
        for &bottom in inferred
            .empty
            .iter()
            .filter(|&&node| registry.entity(node).is_built_in())
        {
            tree.put_first(bottom);
            if registry.entity(bottom).kind == EntityKind::Class {
                inferred.unsatisfiable_classes = tree.children(bottom).to_vec();
            }
        }
        previous.inspect(|it| tree.succeed(&it.tree));
        let iri = |&node: &NodeId| registry.entity(node).iri.clone();
        Self {
            tree: Arc::new(tree),
            unsatisfiable_iris: inferred.unsatisfiable_classes.iter().map(iri).collect(),
            ..inferred
        }
    }

    fn add(
        &mut self,
        tree: &mut Links,
        registry: &Registry,
        kind: EntityKind,
        hierarchy: &Hierarchy,
    ) {
        let root = NodeId::root(kind);
        let bottom = top_and_bottom(kind).and_then(|(_, bottom)| registry.find(kind, bottom));
        let nodes = |group| members(registry, kind, hierarchy, group);
        for group in hierarchy.groups() {
            let members: Vec<NodeId> = nodes(group).collect();
            if let Some(bottom) = bottom.filter(|_| group == hierarchy.bottom()) {
                members
                    .iter()
                    .filter(|&&it| it != bottom)
                    .for_each(|&it| tree.link(it, bottom));
                tree.set(bottom, root, members.len() > 1);
                self.empty.extend(members);
                continue;
            }
            if group == hierarchy.top() {
                members
                    .iter()
                    .filter(|&&it| it != root)
                    .for_each(|&it| tree.link(it, root));
            }
            for &parent in hierarchy.parents(group) {
                for parent in representatives(registry, kind, hierarchy, parent) {
                    members.iter().for_each(|&member| tree.link(member, parent));
                }
            }
            if members.len() > 1 {
                let members = Arc::<[NodeId]>::from(members);
                self.groups
                    .extend(members.iter().map(|&member| (member, members.clone())));
            }
        }
    }

    pub(super) fn place_individuals(
        &mut self,
        registry: &Registry,
        classification: Classification,
    ) {
        let Classification { classes, types, .. } = &classification;
        let mut links = Links::default();
        for individual in types.individuals() {
            let Some(node) = registry.find(EntityKind::Individual, individual) else {
                continue;
            };
            for &group in types.direct_types(individual) {
                for class in representatives(registry, EntityKind::Class, classes, group) {
                    links.link(node, class);
                    links.set(class, NodeId::BY_CLASS, true);
                }
            }
        }
        links.tidy(registry);
        self.by_class = Arc::new(links);
        self.classification = Some(classification);
    }

    /// Whether `node` is a class without instances or a property that relates nothing.
    pub fn is_unsatisfiable(&self, node: NodeId) -> bool {
        self.empty.contains(&node)
    }

    /// The other entities that mean the same as a satisfiable `node`.
    pub fn equivalents(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let group = self.groups.get(&node).map_or(&[][..], |group| group);
        group.iter().copied().filter(move |&member| member != node)
    }

    /// Whether two entities are in one group of equivalent ones.
    pub(super) fn are_equivalent(&self, one: NodeId, other: NodeId) -> bool {
        let groups = self.groups.get(&one).zip(self.groups.get(&other));
        groups.is_some_and(|(one, other)| Arc::ptr_eq(one, other))
    }

    /// The direct parents of a class or property, or the direct types of an individual.
    pub fn parents(&self, node: NodeId, kind: EntityKind) -> &[NodeId] {
        match kind {
            EntityKind::Individual => self.by_class.parents(node),
            _ => self.tree.parents(node),
        }
    }
}

fn members(
    registry: &Registry,
    kind: EntityKind,
    hierarchy: &Hierarchy,
    group: GroupId,
) -> impl Iterator<Item = NodeId> {
    hierarchy
        .members(group)
        .iter()
        .filter_map(move |iri| registry.find(kind, iri))
}

/// The members of `group` that show its children.
fn representatives(
    registry: &Registry,
    kind: EntityKind,
    hierarchy: &Hierarchy,
    group: GroupId,
) -> impl Iterator<Item = NodeId> {
    let is_top = group == hierarchy.top();
    let members = members(registry, kind, hierarchy, group);
    members
        .filter(move |&it| !is_top || it == NodeId::root(kind))
        .take(MOST_EQUIVALENT_PARENTS)
}
