//! The classes as a tree by an object property such as *part of*: `C` stands under `D` if
//! `C SubClassOf property some D`.
//!
//! The tree is made on a worker. To infer it, a reasoner of its own classifies the ontology with a
//! helper class for `property some D` for each class `D`.

use std::sync::Arc;

use horned_owl::model as owl;
use otus_document::Snapshot;
use otus_document::model::{Axiom, ClassExpression, Component, EntityKind, Iri, iri};
use otus_reasoner::{Control, Failure, GroupId, Hierarchy, Reasoner, Stop};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::live::LiveSession;
use crate::outline::{Links, NodeId, Registry, stated_parents};
use crate::revision::Revision;
use crate::tasks::{News, Task};

const HELPER: &str = "urn:otus:related-to:";

/// What a tree's edges are.
#[derive(Clone, PartialEq)]
pub struct TreeRelation {
    pub property: Iri,
    /// Whether classes also stand under their superclasses.
    pub with_subclasses: bool,
}

/// A tree with `owl:Thing` for its root.
#[derive(Default)]
pub struct RelationTree {
    pub links: Links,
    /// For a child and its parent, what relates them. `None` stands for being a subclass.
    edges: FxHashMap<(NodeId, NodeId), Vec<Option<NodeId>>>,
    /// Whether the reasoner may not have found every edge.
    pub is_partial: bool,
}

impl RelationTree {
    /// What relates `child` to `parent`, in words.
    pub fn describe(&self, session: &LiveSession, child: NodeId, parent: NodeId) -> String {
        let name = |it: &Option<NodeId>| {
            it.map_or("is a".into(), |it| {
                session.name(session.outline().registry.entity(it))
            })
        };
        let edges = self.edges.get(&(child, parent)).into_iter().flatten();
        Vec::from_iter(edges.map(name)).join(", ")
    }

    fn add(&mut self, child: NodeId, parent: NodeId, property: Option<NodeId>) {
        if child != parent && parent != NodeId::THING && child != NodeId::THING {
            let properties = self.edges.entry((child, parent)).or_default();
            if !properties.contains(&property) {
                properties.push(property);
                self.links.set(child, parent, true);
            }
        }
    }

    /// Puts under the root what has no parent, and one class of each cycle that nothing leads to.
    fn finish(mut self, registry: &Registry, with_all: bool) -> Self {
        let classes = registry
            .present()
            .filter(|it| it.1.entity.kind == EntityKind::Class && !it.1.entity.is_built_in());
        let is_shown = |it: &NodeId| with_all || !self.links.children(*it).is_empty();
        let mut tops = Vec::from_iter(classes.map(|it| it.0).filter(is_shown));
        tops.sort_by_key(|&it| {
            (
                !self.links.parents(it).is_empty(),
                self.links.children(it).is_empty(),
            )
        });
        let mut reached = FxHashSet::default();
        for top in tops {
            if reached.contains(&top) {
                continue;
            }
            if self.is_topmost(top) {
                self.links.link(top, NodeId::THING);
                let mut pending = vec![top];
                while let Some(node) = pending.pop() {
                    if reached.insert(node) {
                        pending.extend(self.links.children(node));
                    }
                }
            }
        }
        self.links.tidy(registry);
        self
    }

    /// Whether all that is above `class` is below it too.
    fn is_topmost(&self, class: NodeId) -> bool {
        let above = self.links.ancestors(class);
        above.iter().all(|&it| self.links.path(class, it).is_some())
    }
}

/// The tree for the relation that was last asked for. The old one stays on show until there is a new one.
#[derive(Default)]
pub struct RelationTrees {
    /// With whether it is to be inferred.
    asked: Option<(TreeRelation, bool)>,
    /// That of the axioms which the tree is made from.
    started: Option<Revision>,
    task: Option<Task<RelationTree>>,
    pub tree: RelationTree,
    /// Why the last one could not be made.
    pub fault: Option<String>,
    revision: Revision,
}

impl RelationTrees {
    /// Starts on a new tree if one is due, and takes in one that has come.
    pub fn follow(&mut self, session: &LiveSession, relation: &TreeRelation, inferred: bool) {
        let asked = Some((relation.clone(), inferred));
        if self.asked != asked {
            session.workers().discard(std::mem::take(&mut self.tree));
            (self.asked, self.started, self.task) = (asked, None, None);
        }
        let is_due = !inferred || self.started.is_none() || session.reasoning().is_current();
        if is_due && self.started.replace(session.revision()) != Some(session.revision()) {
            (self.task, self.fault) = (Some(start(session, relation, inferred)), None);
        }
        match self.task.as_ref().map_or(News::Nothing, Task::poll) {
            News::Nothing => {}
            News::Value(tree) => {
                session
                    .workers()
                    .discard(std::mem::replace(&mut self.tree, tree));
                self.revision.advance();
                session.workers().wake();
            }
            News::Failed(cause) => (self.task, self.fault) = (None, Some(cause)),
            News::Ended => self.task = None,
        }
    }

    /// Whether a newer tree is on its way.
    pub fn is_working(&self) -> bool {
        self.task.is_some()
    }

    /// Changes with the tree.
    pub fn revision(&self) -> Revision {
        self.revision
    }
}

fn start(session: &LiveSession, relation: &TreeRelation, inferred: bool) -> Task<RelationTree> {
    let (outline, relation) = (session.outline(), relation.clone());
    let property = outline
        .registry
        .find(EntityKind::ObjectProperty, &relation.property);
    let properties = Vec::from_iter(
        property
            .into_iter()
            .flat_map(|it| [vec![it], outline.tree.descendants(it)].concat()),
    );
    let (registry, snapshots) = (outline.registry.clone(), session.snapshots());
    let control = session.reasoning().limited(Control::new());
    let (task, reporter) = session.workers().channel(control);
    reporter.run_apart(move |reporter| {
        let mut axioms = Vec::from_iter(snapshots.iter().flat_map(Snapshot::axioms));
        let send =
            |tree: RelationTree| reporter.send(tree.finish(&registry, relation.with_subclasses));
        if !inferred {
            return send(asserted(
                &axioms,
                &registry,
                &properties,
                relation.with_subclasses,
            ));
        }
        axioms.extend(helpers(&registry, &relation.property));
        for mut reasoner in [Reasoner::first_stage(), Reasoner::default()] {
            reasoner.extend(axioms.iter().cloned());
            let (classes, stop) = match reasoner.classes(reporter.control()) {
                Ok(classes) => (classes, None),
                Err(Failure::Unfinished {
                    cause: Stop::FirstStage,
                    known,
                }) => (known, Some(Stop::FirstStage)),
                Err(_) => return,
            };
            let tree = Reading {
                classes: &classes,
                registry: &registry,
            }
            .tree(property, relation.with_subclasses);
            send(RelationTree {
                is_partial: stop.is_some(),
                ..tree
            });
            if stop.is_none() {
                return;
            }
        }
    });
    task
}

fn asserted(
    axioms: &[Arc<Axiom>],
    registry: &Registry,
    properties: &[NodeId],
    with_subclasses: bool,
) -> RelationTree {
    let mut tree = RelationTree::default();
    let class = |iri: &Iri| registry.find(EntityKind::Class, iri);
    for axiom in axioms {
        stated_parents(&axiom.component, |kind, child, parent| {
            if let (true, EntityKind::Class, Some(child), Some(parent)) =
                (with_subclasses, kind, class(child), class(parent))
            {
                tree.add(child, parent, None);
            }
        });
        let (subjects, mut pending) = match &axiom.component {
            Component::SubClassOf(it) => (std::slice::from_ref(&it.sub), vec![&it.sup]),
            Component::EquivalentClasses(it) => (&it.0[..], it.0.iter().collect()),
            _ => continue,
        };
        let named = |it: &ClassExpression| {
            if let ClassExpression::Class(it) = it {
                class(&it.0)
            } else {
                None
            }
        };
        while let Some(expression) = pending.pop() {
            match expression {
                ClassExpression::ObjectIntersectionOf(parts) => pending.extend(parts),
                ClassExpression::ObjectSomeValuesFrom { ope, bce } => {
                    let property = ope
                        .as_property()
                        .and_then(|it| registry.find(EntityKind::ObjectProperty, &it.0));
                    if let Some(parent) = named(bce)
                        && property.is_some_and(|it| properties.contains(&it))
                    {
                        subjects
                            .iter()
                            .filter_map(named)
                            .for_each(|child| tree.add(child, parent, property));
                    }
                }
                _ => {}
            }
        }
    }
    tree
}

fn helpers<'a>(registry: &'a Registry, property: &'a Iri) -> impl Iterator<Item = Arc<Axiom>> {
    let classes = registry
        .present()
        .filter(|it| it.1.entity.kind == EntityKind::Class && !it.1.entity.is_built_in());
    classes.map(|(node, entry)| {
        let (ope, bce) = (property.into(), Box::new(entry.entity.iri.clone().into()));
        let operands = vec![
            iri(&format!("{HELPER}{}", node.index())).into(),
            ClassExpression::ObjectSomeValuesFrom { ope, bce },
        ];
        Arc::new(Component::from(owl::EquivalentClasses(operands)).into())
    })
}

/// Reads the edges off a hierarchy that has the helper classes in it.
struct Reading<'a> {
    classes: &'a Hierarchy,
    registry: &'a Registry,
}

impl Reading<'_> {
    fn named(&self, group: GroupId) -> impl Iterator<Item = NodeId> {
        self.classes
            .members(group)
            .iter()
            .filter_map(|it| self.registry.find(EntityKind::Class, it))
    }

    /// The classes whose helpers are in `group`.
    fn fillers(&self, group: GroupId) -> impl Iterator<Item = NodeId> {
        self.classes
            .members(group)
            .iter()
            .filter_map(|it| Some(NodeId::at(it.strip_prefix(HELPER)?.parse().ok()?)))
    }

    /// The same without those above another. All that are above a property's range have equivalent helpers.
    fn lowest_fillers(&self, group: GroupId) -> Vec<NodeId> {
        let group_of = |filler: NodeId| self.classes.group_of(&self.registry.entity(filler).iri);
        let mut fillers = Vec::from_iter(self.fillers(group));
        if fillers.len() > 1 {
            let higher = fillers
                .iter()
                .filter_map(|&it| group_of(it))
                .flat_map(|it| self.classes.ancestors(it));
            let higher = FxHashSet::from_iter(higher);
            fillers.retain(|&it| group_of(it).is_some_and(|it| !higher.contains(&it)));
        }
        fillers
    }

    /// The groups nearest above `group` that are `wanted`, without one that is above another.
    fn nearest(&self, group: GroupId, wanted: impl Fn(GroupId) -> bool) -> Vec<GroupId> {
        let (mut found, mut seen, mut pending) = (
            Vec::new(),
            FxHashSet::default(),
            self.classes.parents(group).to_vec(),
        );
        while let Some(next) = pending.pop() {
            match seen.insert(next) {
                true if wanted(next) => found.push(next),
                true => pending.extend(self.classes.parents(next)),
                false => {}
            }
        }
        if found.len() > 1 {
            let higher =
                FxHashSet::from_iter(found.iter().flat_map(|&it| self.classes.ancestors(it)));
            found.retain(|it| !higher.contains(it));
        }
        found
    }

    fn tree(&self, property: Option<NodeId>, with_subclasses: bool) -> RelationTree {
        let mut tree = RelationTree::default();
        let mut lowest = FxHashMap::default();
        let is_named = |group| self.named(group).next().is_some();
        for group in self
            .classes
            .groups()
            .filter(|&it| it != self.classes.bottom() && is_named(it))
        {
            // By a reflexive property each class is related to itself, which makes no edge.
            let is_related = |it| {
                self.fillers(it)
                    .any(|filler| self.named(group).all(|it| it != filler))
            };
            // Beside the subclasses, what a class inherits is shown at its ancestor alone.
            let mut related = self.nearest(group, |it| {
                is_related(it) || with_subclasses && is_named(it)
            });
            related.retain(|&it| !(with_subclasses && is_named(it)));
            if is_related(group) {
                related.retain(|_| with_subclasses);
                related.push(group);
            }
            let related = related.into_iter().flat_map(|it| {
                lowest
                    .entry(it)
                    .or_insert_with(|| self.lowest_fillers(it))
                    .clone()
            });
            let related = Vec::from_iter(related);
            let above = if with_subclasses {
                self.nearest(group, is_named)
            } else {
                Vec::new()
            };
            for child in self.named(group) {
                related
                    .iter()
                    .for_each(|&parent| tree.add(child, parent, property));
                above
                    .iter()
                    .flat_map(|&it| self.named(it))
                    .for_each(|parent| tree.add(child, parent, None));
            }
        }
        tree
    }
}
