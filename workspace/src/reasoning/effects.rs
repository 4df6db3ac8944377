//! What an edit caused: the difference between two runs, less what the edit itself said.

use otus_document::model::{ClassExpression, Component, EntityKind, canonical};
use rustc_hash::{FxHashMap, FxHashSet};

use super::results::Inferred;
use crate::classification::equivalence_axiom;
use crate::outline::{NodeId, Registry, parent_axiom, parent_kind, stated_parents};

/// What edits have said themselves, and so is not their effect.
#[derive(Default)]
pub struct Stated {
    /// The (child, parent) links that they have stated or withdrawn. An equivalence is two links.
    links: FxHashSet<(NodeId, NodeId)>,
    /// The classes that they have stated to be equivalent outright, each with those others.
    equated: FxHashMap<NodeId, Vec<NodeId>>,
    /// The entities that they have given new IRIs, about which everything would seem to be news.
    pub renamed: FxHashSet<NodeId>,
}

impl Stated {
    pub fn note(&mut self, component: &Component, registry: &Registry) {
        stated_parents(component, |kind, child, parent| {
            let parent = parent_kind(kind).and_then(|kind| registry.find(kind, parent));
            self.links.extend(registry.find(kind, child).zip(parent));
        });
        let Component::EquivalentClasses(operands) = component else {
            return;
        };
        let named = operands.0.iter().filter_map(|operand| match operand {
            ClassExpression::Class(class) => registry.find(EntityKind::Class, &class.0),
            _ => None,
        });
        for pair in Vec::from_iter(named).windows(2) {
            for (one, other) in [(pair[0], pair[1]), (pair[1], pair[0])] {
                self.links.insert((one, other));
                self.equated.entry(one).or_default().push(other);
            }
        }
    }
}

#[derive(Default)]
pub struct Effects {
    /// Pairs of named classes that have become equivalent, which is nearly always a mistake.
    pub equated: Vec<[NodeId; 2]>,
    /// Direct parents, types and equivalent properties that did not follow before.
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
        let mut gained = links_only_in(new, old, stated, registry);
        gained.retain(|it| !matches!(it, Component::EquivalentClasses(_)));
        Self {
            equated: newly_equivalent(old, new, stated, registry),
            gained,
            lost: links_only_in(old, new, stated, registry),
            broken: only_in(new, old),
            mended: only_in(old, new),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.equated.is_empty()
            && self.gained.is_empty()
            && self.lost.is_empty()
            && self.broken.is_empty()
            && self.mended.is_empty()
    }
}

/// A group of equivalent classes falls into parts whose members were equivalent before, or have been
/// stated to be. Gives a class of its first part with one of each other part.
fn newly_equivalent(
    old: &Inferred,
    new: &Inferred,
    stated: &Stated,
    registry: &Registry,
) -> Vec<[NodeId; 2]> {
    let (mut pairs, mut seen) = (Vec::new(), FxHashSet::default());
    let classes = registry
        .present()
        .filter(|it| it.1.entity.kind == EntityKind::Class);
    for (first, _) in classes.filter(|it| new.equivalents(it.0).next().is_some()) {
        if seen.contains(&first) || stated.renamed.contains(&first) {
            continue;
        }
        for member in [first].into_iter().chain(new.equivalents(first)) {
            if seen.contains(&member)
                || stated.renamed.contains(&member)
                || !registry[member].present
            {
                continue;
            }
            pairs.extend((member != first).then_some([first, member]));
            let mut part = vec![member];
            while let Some(node) = part.pop() {
                let outright = stated.equated.get(&node).into_iter().flatten().copied();
                if seen.insert(node) {
                    let same = old.equivalents(node).chain(outright);
                    part.extend(
                        same.filter(|it| !seen.contains(it) && new.are_equivalent(first, *it)),
                    );
                }
            }
        }
    }
    pairs
}

/// The axiom that says what a pair of [`Effects::equated`] stands for.
pub fn equivalence(registry: &Registry, pair: [NodeId; 2]) -> Component {
    let classes = pair.map(|it| registry.entity(it).iri.clone().into());
    canonical(horned_owl::model::EquivalentClasses(classes.into())).component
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
