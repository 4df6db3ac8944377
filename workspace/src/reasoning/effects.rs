//! What an edit caused: the difference between two runs, less what the edit itself said.

use otus_document::model::{ClassExpression, Component, EntityKind};
use rustc_hash::FxHashSet;

use super::results::Inferred;
use crate::classification::equivalence_axiom;
use crate::outline::{NodeId, Registry, parent_axiom, parent_kind, stated_parents};

/// What edits have said themselves, and so is not their effect.
#[derive(Default)]
pub struct Stated {
    /// The (child, parent) links that they have stated or withdrawn. An equivalence is two links.
    links: FxHashSet<(NodeId, NodeId)>,
    /// The entities that they have given new IRIs, about which everything would seem to be news.
    pub renamed: FxHashSet<NodeId>,
}

impl Stated {
    pub fn note(&mut self, component: &Component, registry: &Registry) {
        stated_parents(component, |kind, child, parent| {
            let parent = parent_kind(kind).and_then(|kind| registry.find(kind, parent));
            self.links.extend(registry.find(kind, child).zip(parent));
        });
        if let Component::EquivalentClasses(operands) = component
            && let [ClassExpression::Class(left), ClassExpression::Class(right)] = &operands.0[..]
            && let Some(left) = registry.find(EntityKind::Class, &left.0)
            && let Some(right) = registry.find(EntityKind::Class, &right.0)
        {
            self.links.extend([(left, right), (right, left)]);
        }
    }
}

#[derive(Default)]
pub struct Effects {
    /// Direct parents, types and equivalents that did not follow before.
    pub gained: Vec<Component>,
    /// Those that no longer follow.
    pub lost: Vec<Component>,
    /// The classes that have become unsatisfiable.
    pub broken: Vec<NodeId>,
    /// The classes that no longer are.
    pub mended: Vec<NodeId>,
}

impl Effects {
    pub(super) fn between(
        old: &Inferred,
        new: &Inferred,
        stated: &Stated,
        registry: &Registry,
    ) -> Self {
        let only_in = |one: &Inferred, other: &Inferred| {
            let classes = one.unsatisfiable_classes.iter().copied();
            classes
                .filter(|class| !stated.renamed.contains(class))
                .filter(|&class| registry[class].present && !other.is_unsatisfiable(class))
                .collect()
        };
        Self {
            gained: links_only_in(new, old, stated, registry),
            lost: links_only_in(old, new, stated, registry),
            broken: only_in(new, old),
            mended: only_in(old, new),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.gained.is_empty()
            && self.lost.is_empty()
            && self.broken.is_empty()
            && self.mended.is_empty()
    }
}

/// The direct links of `one` that do not follow in `other`, as axioms.
fn links_only_in(
    one: &Inferred,
    other: &Inferred,
    stated: &Stated,
    registry: &Registry,
) -> Vec<Component> {
    let mut axioms = Vec::new();
    for (node, entry) in registry.present() {
        if one.is_unsatisfiable(node) || other.is_unsatisfiable(node) {
            continue;
        }
        let is_news = |child: NodeId, parent: NodeId| {
            registry[parent].present
                && !stated.links.contains(&(child, parent))
                && !stated.renamed.contains(&child)
                && !stated.renamed.contains(&parent)
                && !follows(other, registry, child, parent)
        };
        let entity = &entry.entity;
        let parents = one
            .parents(node, entity.kind)
            .iter()
            .filter(|&&parent| is_news(node, parent));
        axioms.extend(
            parents.filter_map(|&parent| parent_axiom(entity, &registry.entity(parent).iri)),
        );
        let equivalents = one.equivalents(node).take(1).filter(|&first| first < node);
        let equivalents = equivalents.filter(|&first| is_news(node, first) || is_news(first, node));
        axioms.extend(
            equivalents.filter_map(|first| equivalence_axiom(entity, &registry.entity(first).iri)),
        );
    }
    axioms
}

fn follows(inferred: &Inferred, registry: &Registry, child: NodeId, parent: NodeId) -> bool {
    let direct = inferred.parents(child, registry.entity(child).kind);
    parent == NodeId::root(registry.entity(parent).kind)
        || direct.contains(&parent)
        || inferred.equivalents(child).any(|it| it == parent)
        || direct
            .iter()
            .any(|&it| inferred.tree.ancestors(it).contains(&parent))
}
