//! Which entities a graph shows, and what joins them.
//!
//! The centre and each expanded entity show their neighbours, a page at a time. The centre's
//! ancestors are always there.

pub mod edges;
pub mod links;

use indexmap::IndexSet;
use otus_document::model::{Component, Entity, EntityKind};
use rustc_hash::FxHashMap;

use super::entity::is_respelt_value;
use crate::classification::equivalence_axiom;
use crate::live::LiveSession;
use crate::outline::{Links, NodeId};
use crate::reasoning::Inferred;
use edges::{Bond, Edge, Filter, Node, Reader};

/// How many neighbours an entity shows at first, and how many more each time it is asked to.
pub const PAGE: usize = 14;
/// The layout takes a frame's time at about this size.
pub const MOST_NODES: usize = 250;
const MOST_EDGES: usize = 3 * MOST_NODES;
const MOST_ANCESTORS: usize = 30;

pub struct Graph {
    pub nodes: IndexSet<Node>,
    /// Whether each node has neighbours that are not shown.
    pub has_more: Vec<bool>,
    /// The hierarchy first.
    pub edges: Vec<Edge>,
}

impl Graph {
    /// The places of the nodes that the edge at this place leads from and to.
    pub fn ends(&self, edge: usize) -> [usize; 2] {
        let edge = &self.edges[edge];
        [&edge.from, &edge.to].map(|node| self.nodes.get_index_of(node).unwrap_or(0))
    }
}

pub struct Surroundings<'a> {
    pub session: &'a LiveSession,
    pub options: Filter,
    /// Property assertions that the reasoner has found.
    pub inferred_links: &'a [Component],
}

impl Surroundings<'_> {
    /// `expanded` says how many neighbours each of those entities shows.
    pub fn graph(&self, centre: &Entity, expanded: &FxHashMap<Entity, usize>) -> Graph {
        let mut nodes = IndexSet::from([Node::Entity(centre.clone())]);
        let mut edges = IndexSet::new();
        let mut next = 0;
        while let Some(Node::Entity(entity)) = nodes
            .get_index(next)
            .filter(|_| nodes.len() < MOST_ANCESTORS)
        {
            let parents: Vec<_> = self
                .upward(entity)
                .into_iter()
                .map(|edge| edge.to)
                .collect();
            nodes.extend(parents);
            next += 1;
        }
        let ancestors = nodes.len();
        let mut next = 0;
        while let Some(node) = nodes.get_index(next).cloned() {
            next += 1;
            let Node::Entity(entity) = &node else {
                continue;
            };
            let Some(page) = expanded
                .get(entity)
                .copied()
                .or((entity == centre).then_some(PAGE))
            else {
                continue;
            };
            let mut around: Vec<Edge> = self.around(entity).collect();
            around.sort_by_key(|edge| (edge.from != node, edge.bond));
            let unseen = around
                .iter()
                .map(|edge| edge.other_end(&node))
                .filter(|&other| !nodes.contains(other));
            let unseen: IndexSet<&Node> = unseen.collect();
            let room = MOST_NODES.saturating_sub(nodes.len());
            // One neighbour takes no more room than the box that would stand for it.
            let shown = room.min(if unseen.len() == page + 1 {
                page + 1
            } else {
                page
            });
            nodes.extend(unseen.iter().take(shown).map(|&other| other.clone()));
            if unseen.len() > shown && room > 0 {
                let more = Node::More(entity.clone(), unseen.len() - shown);
                nodes.insert(more.clone());
                edges.insert(Edge::new(node.clone(), more, Bond::More, ""));
            }
            edges.extend(
                around
                    .into_iter()
                    .filter(|edge| nodes.contains(edge.other_end(&node))),
            );
        }
        let mut has_more = Vec::new();
        for (index, node) in nodes.iter().enumerate() {
            let Node::Entity(entity) = node else {
                has_more.push(false);
                continue;
            };
            // Lines between mere neighbours, or from one up to the root, would cross the graph.
            let is_telling = |to: &Node| match nodes.get_full(to) {
                Some(_) if index < ancestors => true,
                Some((place, Node::Entity(it))) => place < ancestors && !it.is_built_in(),
                _ => false,
            };
            edges.extend(
                self.upward(entity)
                    .into_iter()
                    .filter(|edge| is_telling(&edge.to)),
            );
            has_more.push(
                self.around(entity)
                    .any(|edge| !nodes.contains(edge.other_end(node))),
            );
        }
        let mut edges: Vec<Edge> = edges.into_iter().collect();
        edges.sort_by_key(|edge| edge.bond);
        edges.truncate(MOST_EDGES);
        Graph {
            nodes,
            has_more,
            edges,
        }
    }

    fn reader(&self) -> Reader<'_> {
        Reader {
            session: self.session,
            options: self.options,
        }
    }

    fn inferred(&self) -> Option<&Inferred> {
        self.session
            .reasoning()
            .inferred()
            .filter(|_| self.options.inferred)
    }

    /// The links in which entities of `kind` are children: those shown, and those asserted.
    fn links(&self, kind: EntityKind) -> (&Links, &Links) {
        let outline = self.session.outline();
        match kind {
            EntityKind::Individual => (
                self.inferred().map_or(&outline.by_class, |it| &it.by_class),
                &outline.by_class,
            ),
            EntityKind::AnnotationProperty | EntityKind::Datatype => (&outline.tree, &outline.tree),
            _ => (
                self.inferred().map_or(&outline.tree, |it| &it.tree),
                &outline.tree,
            ),
        }
    }

    /// `None` where one end is only a root that the trees need.
    fn edge_up(&self, child: NodeId, parent: NodeId) -> Option<Edge> {
        let [from, to] = [child, parent].map(|node| self.session.outline().registry.entity(node));
        let bond = if from.kind == EntityKind::Individual {
            Bond::Type
        } else {
            Bond::Parent
        };
        let is_inferred =
            !self.links(from.kind).1.has(child, parent) && parent != NodeId::root(to.kind);
        let edge = Edge::new(
            Node::Entity(from.clone()),
            Node::Entity(to.clone()),
            bond,
            "",
        );
        (!to.iri.is_empty()).then_some(Edge {
            is_inferred,
            ..edge
        })
    }

    fn upward(&self, entity: &Entity) -> Vec<Edge> {
        let Some(node) = self.session.outline().registry.id(entity) else {
            return Vec::new();
        };
        self.links(entity.kind)
            .0
            .parents(node)
            .iter()
            .filter_map(|&parent| self.edge_up(node, parent))
            .collect()
    }

    /// Every edge that has `entity` at one end.
    fn around<'s>(&'s self, entity: &'s Entity) -> impl Iterator<Item = Edge> + 's {
        let id = self.session.outline().registry.id(entity);
        let with_instances = entity.kind == EntityKind::Class && self.options.individuals;
        let kinds = [
            (entity.kind != EntityKind::Individual).then_some(entity.kind),
            with_instances.then_some(EntityKind::Individual),
        ];
        let downward = kinds
            .into_iter()
            .flatten()
            .zip(id.into_iter().cycle())
            .flat_map(move |(kind, id)| {
                self.links(kind)
                    .0
                    .children(id)
                    .iter()
                    .filter_map(move |&child| self.edge_up(child, id))
            });
        let stated = self
            .session
            .mentions(entity)
            .flat_map(|(_, axiom)| self.reader().edges_of(&axiom.component));
        let equivalents = self
            .inferred()
            .zip(id)
            .into_iter()
            .flat_map(|(inferred, id)| inferred.equivalents(id));
        let equivalences = equivalents.map(|other| {
            let mut pair = [
                &entity.iri,
                &self.session.outline().registry.entity(other).iri,
            ];
            pair.sort();
            equivalence_axiom(&Entity::new(entity.kind, pair[0].clone()), pair[1])
        });
        let found = equivalences
            .flatten()
            .chain(self.inferred_links.iter().cloned());
        let news = found.filter(|component| {
            self.session.project().axioms_stating(component).is_empty()
                && !is_respelt_value(self.session, entity, component)
        });
        let inferred = news
            .flat_map(|component| self.reader().edges_of(&component))
            .map(|edge| Edge {
                is_inferred: true,
                ..edge
            });
        let node = Node::Entity(entity.clone());
        let touching = stated
            .chain(inferred)
            .filter(move |edge| edge.from == node || edge.to == node);
        self.upward(entity)
            .into_iter()
            .chain(downward)
            .chain(touching)
    }
}
