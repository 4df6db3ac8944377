//! The asserted trees of all six kinds of entity, kept up to date edit by edit.
//!
//! Every entity that the project has is reachable from the root of its kind, also when its only
//! parents lie on a cycle. An edit costs what it touches, not what the ontology holds.

mod layout;
mod links;
mod registry;
mod renames;
mod stated;

use std::sync::Arc;

use otus_document::Project;
use otus_document::model::{Axiom, Component, EntityKind, Place, for_each_iri, vocabulary};
use rustc_hash::{FxHashMap, FxHashSet};

pub use layout::{Expansion, TreeLayout};
pub use links::Links;
pub use registry::{Entry, NodeId, Registry, top_and_bottom};
pub use renames::Renames;
pub use stated::{parent_axiom, parent_kind, stated_parents};

pub struct Outline {
    pub registry: Registry,
    /// Each entity under its parents, or else under the root of its kind.
    pub tree: Links,
    /// Each individual under its types, and those under [`NodeId::BY_CLASS`].
    pub by_class: Links,
    /// How many equivalence axioms each defined class has.
    definitions: FxHashMap<NodeId, i32>,
    /// The entities put under the root because they lie on a cycle that nothing else leads to.
    adopted: Vec<NodeId>,
    counts: [usize; 6],
}

impl Outline {
    pub fn new(project: &Project) -> Self {
        let mut outline = Self {
            registry: Registry::new(),
            tree: Links::default(),
            by_class: Links::default(),
            definitions: FxHashMap::default(),
            adopted: Vec::new(),
            counts: [0; 6],
        };
        for entity in vocabulary::built_in_entities() {
            outline.registry.intern(entity.kind, &entity.iri);
        }
        for kind in EntityKind::ALL {
            for iri in project.names().entities(kind) {
                outline.registry.intern(kind, &iri);
            }
        }
        for axiom in project.axioms() {
            outline.count(&axiom.component, 1, &mut Vec::new());
        }
        outline.rename_all(project);
        outline
    }

    /// Follows one step of the project, and gives the entities that it touched, in order.
    pub fn update(
        &mut self,
        project: &Project,
        added: &[Arc<Axiom>],
        removed: &[Arc<Axiom>],
    ) -> Vec<NodeId> {
        let mut touched = Vec::new();
        for (axioms, sign) in [(added, 1), (removed, -1)] {
            for axiom in axioms {
                for_each_iri(axiom, |place, iri| match place {
                    Place::Entity(kind) => touched.push(self.registry.intern(kind, iri)),
                    _ => touched.extend(
                        EntityKind::ALL
                            .iter()
                            .filter_map(|&it| self.registry.find(it, iri)),
                    ),
                });
                self.count(&axiom.component, sign, &mut touched);
            }
        }
        touched.sort_unstable();
        touched.dedup();
        self.refresh(project, &touched);
        touched
    }

    /// Takes every name from the project again, and gives the entities.
    pub fn rename_all(&mut self, project: &Project) -> Vec<NodeId> {
        let entries = self.registry.entries().iter().enumerate();
        let named = entries.filter(|(_, entry)| !entry.entity.iri.is_empty());
        let all: Vec<_> = named.map(|(index, _)| NodeId::at(index)).collect();
        self.refresh(project, &all);
        all
    }

    /// How many entities of `kind` there are, besides OWL's own.
    pub fn count_of(&self, kind: EntityKind) -> usize {
        self.counts[kind as usize]
    }

    pub fn is_defined(&self, node: NodeId) -> bool {
        self.definitions.get(&node).is_some_and(|&count| count > 0)
    }

    fn count(&mut self, component: &Component, sign: i32, touched: &mut Vec<NodeId>) {
        stated_parents(component, |kind, child, parent| {
            let (links, parent_kind) = match kind {
                EntityKind::Individual => (&mut self.by_class, EntityKind::Class),
                _ => (&mut self.tree, kind),
            };
            let (child, parent) = (
                self.registry.intern(kind, child),
                self.registry.intern(parent_kind, parent),
            );
            // Links to and from a root are this module's to make.
            if child != parent && parent != NodeId::root(parent_kind) && child != NodeId::root(kind)
            {
                if sign > 0 {
                    links.link(child, parent)
                } else {
                    links.unlink(child, parent)
                }
                touched.push(child);
            }
        });
        for class in stated::defined_classes(component) {
            let class = self.registry.intern(EntityKind::Class, class);
            *self.definitions.entry(class).or_default() += sign;
        }
    }

    fn refresh(&mut self, project: &Project, touched: &[NodeId]) {
        for &node in touched {
            self.refresh_entry(project, node);
        }
        self.ground(touched);
        self.tree.tidy(&self.registry);
        self.by_class.tidy(&self.registry);
        for &node in touched.iter().chain([&NodeId::THING]) {
            let has_instances = !self.by_class.children(node).is_empty();
            self.by_class.set(node, NodeId::BY_CLASS, has_instances);
        }
        self.by_class.tidy(&self.registry);
    }

    fn refresh_entry(&mut self, project: &Project, node: NodeId) {
        let entry = &mut self.registry[node];
        let kind = entry.entity.kind;
        let root = NodeId::root(kind);
        let is_bottom =
            top_and_bottom(kind).is_some_and(|(_, bottom)| *bottom == *entry.entity.iri);
        let present = match is_bottom {
            true => project
                .axioms_mentioning(&entry.entity.iri)
                .next()
                .is_some(),
            false => project.names().contains(&entry.entity),
        };
        if present != entry.present && !entry.entity.is_built_in() {
            let count = &mut self.counts[kind as usize];
            *count = if present { *count + 1 } else { *count - 1 };
        }
        entry.present = present;
        let key = match entry.entity.is_built_in() {
            true => project.names().display(&entry.entity.iri).to_lowercase(),
            false => project.names().plain(&entry.entity.iri).to_lowercase(),
        };
        let is_deprecated = project.names().is_deprecated(&entry.entity.iri);
        if *entry.key != key || entry.is_deprecated != is_deprecated {
            (entry.key, entry.is_deprecated) = (key.into(), is_deprecated);
            self.tree.renamed(node);
            self.by_class.renamed(node);
        }
        let listed = entry.present && node != root;
        let is_orphan = |links: &Links, root| links.parents(node).iter().all(|&it| it == root);
        self.tree
            .set(node, root, listed && is_orphan(&self.tree, root));
        if kind == EntityKind::Individual {
            let untyped = listed && is_orphan(&self.by_class, NodeId::THING);
            self.by_class.set(node, NodeId::THING, untyped);
        }
    }

    /// Puts one entity of each cycle that the root does not lead to under the root.
    fn ground(&mut self, touched: &[NodeId]) {
        let adopted = std::mem::take(&mut self.adopted);
        for &node in &adopted {
            let root = NodeId::root(self.registry.entity(node).kind);
            if self.tree.parents(node).iter().any(|&it| it != root) {
                self.tree.set(node, root, false);
            }
        }
        for &node in adopted.iter().chain(touched) {
            let root = NodeId::root(self.registry.entity(node).kind);
            if let Some(on_cycle) = self.cycle_above(node)
                && self.tree.path(root, node).is_none()
            {
                self.tree.link(on_cycle, root);
                self.adopted.push(on_cycle);
            }
        }
    }

    /// Where going up from `node` by first parents starts to repeat, if it does.
    fn cycle_above(&self, node: NodeId) -> Option<NodeId> {
        /// Real trees are shallower, so most walks end without remembering their steps.
        const USUAL_DEPTH: usize = 32;
        let upwards =
            std::iter::successors(Some(node), |&it| self.tree.parents(it).first().copied());
        let mut seen = FxHashSet::default();
        upwards.skip(USUAL_DEPTH).find(|&it| !seen.insert(it))
    }
}

#[cfg(test)]
mod tests {
    use otus_document::Edit;
    use otus_document::model::{Entity, iri};

    use super::*;

    #[test]
    fn every_class_stays_in_the_tree_through_random_edits_with_cycles() {
        let (mut layout, mut expansion) = (TreeLayout::new(NodeId::THING), Expansion::default());
        expansion.set(NodeId::THING, true);
        let mut project = Project::new("urn:test");
        let mut outline = Outline::new(&project);
        let mut state = 1_u32;
        let mut class = || {
            state = state.wrapping_mul(1664525).wrapping_add(1013904223);
            Entity::new(
                EntityKind::Class,
                iri(&format!("urn:test#C{}", (state >> 16) % 7)),
            )
        };
        for _ in 0..3000 {
            let link = Axiom::from(parent_axiom(&class(), &class().iri).unwrap());
            let mut edit = Edit::new("");
            if project.root().contains(&link) || project.root().axiom_count() > 9 {
                edit.remove(&link)
            } else {
                edit.add(link)
            };
            let Some(step) = project.apply(edit) else {
                continue;
            };
            outline.update(&project, &step.added, &step.removed);
            let shown = outline.tree.descendants(NodeId::THING).into_iter();
            let mut shown: Vec<_> = shown
                .map(|node| outline.registry.entity(node).iri.clone())
                .collect();
            shown.sort();
            let mut classes = project.names().entities(EntityKind::Class);
            classes.retain(|class| class.starts_with("urn:"));
            assert_eq!(shown, classes);

            let (tree, nodes) = (&outline.tree, outline.registry.entries().len());
            if let Some(node) = outline.registry.id(&class()) {
                expansion.set(node, class() < class() || !expansion.contains(node));
            }
            let mut fresh = TreeLayout::new(NodeId::THING);
            layout.follow(tree, &mut expansion, nodes);
            fresh.follow(tree, &mut expansion, nodes);
            assert_eq!(layout.paths(tree, 0..1000), fresh.paths(tree, 0..1000));
            assert_eq!(layout.rows(), fresh.rows());
        }
    }
}
