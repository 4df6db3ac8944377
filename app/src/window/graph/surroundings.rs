//! Which entities a graph shows, and what joins them.
//!
//! The centre and each expanded entity show their neighbours, a page at a time. The centre's
//! ancestors are always there.

use horned_owl::model as owl;
use indexmap::IndexSet;
use otus_document::model::{
    ClassExpression, Component, Entity, EntityKind, Individual, Iri, ObjectPropertyExpression,
};
use rustc_hash::FxHashMap;

use crate::window::outline::{Links, NodeId};
use crate::window::reasoning::Inferred;
use crate::window::view::View;

/// How many neighbours an entity shows at first, and how many more each time it is asked to.
pub const PAGE: usize = 14;
/// The layout takes a frame's time at about this size.
pub const MOST_NODES: usize = 250;
const MOST_EDGES: usize = 3 * MOST_NODES;
const MOST_ANCESTORS: usize = 30;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Entity(Entity),
    /// A filler, domain or range that has no name.
    Expression(String),
    /// Stands for this many further neighbours of an entity.
    More(Entity, usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Bond {
    Parent,
    Type,
    Equivalence,
    Restriction,
    Link,
    More,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Edge {
    pub from: Node,
    pub to: Node,
    pub bond: Bond,
    pub label: String,
    pub is_inferred: bool,
}

impl Edge {
    fn new(from: Node, to: Node, bond: Bond, label: impl Into<String>) -> Self {
        Self {
            from,
            to,
            bond,
            label: label.into(),
            is_inferred: false,
        }
    }

    fn other_end(&self, node: &Node) -> &Node {
        if self.from == *node {
            &self.to
        } else {
            &self.from
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Options {
    pub inferred: bool,
    pub restrictions: bool,
    pub individuals: bool,
}

pub struct Graph {
    pub nodes: IndexSet<Node>,
    /// Whether each node has neighbours that are not shown.
    pub has_more: Vec<bool>,
    /// The hierarchy first.
    pub edges: Vec<Edge>,
}

pub struct Surroundings<'a> {
    pub view: &'a View<'a>,
    pub options: Options,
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
        for node in &nodes {
            let Node::Entity(entity) = node else {
                has_more.push(false);
                continue;
            };
            edges.extend(
                self.upward(entity)
                    .into_iter()
                    .filter(|edge| nodes.contains(&edge.to)),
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

    fn inferred(&self) -> Option<&Inferred> {
        self.view
            .reasoning
            .inferred()
            .filter(|_| self.options.inferred)
    }

    /// The links in which entities of `kind` are children: those shown, and those asserted.
    fn links(&self, kind: EntityKind) -> (&Links, &Links) {
        let outline = &self.view.outline;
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
        let [from, to] = [child, parent].map(|node| self.view.outline.catalog.entity(node));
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
        let Some(node) = self.view.outline.catalog.id(entity) else {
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
        let id = self.view.outline.catalog.id(entity);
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
            .view
            .mentions(entity)
            .flat_map(|(_, axiom)| self.edges_of(&axiom.component));
        let equivalents = self
            .inferred()
            .zip(id)
            .into_iter()
            .flat_map(|(inferred, id)| inferred.equivalents(id));
        let equivalences = equivalents.map(|other| {
            let mut pair = [&entity.iri, &self.view.outline.catalog.entity(other).iri];
            pair.sort();
            crate::window::reasoning::equivalence_axiom(
                &Entity::new(entity.kind, pair[0].clone()),
                pair[1],
            )
        });
        let found = equivalences
            .flatten()
            .chain(self.inferred_links.iter().cloned());
        let news = found.filter(|component| self.view.project.axioms_stating(component).is_empty());
        let inferred = news
            .flat_map(|component| self.edges_of(&component))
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

    /// The edges that an axiom states, those of the hierarchy apart.
    fn edges_of(&self, axiom: &Component) -> Vec<Edge> {
        let property = |role: &ObjectPropertyExpression| {
            role.as_property()
                .map(|it| named(EntityKind::ObjectProperty, &it.0))
        };
        let data =
            |property: &owl::DataProperty<_>| Some(named(EntityKind::DataProperty, &property.0));
        let one = |from: Option<Node>, to: Option<Node>, bond, label: &str| -> Vec<Edge> {
            from.zip(to)
                .map(|(from, to)| Edge::new(from, to, bond, label))
                .into_iter()
                .collect()
        };
        let equal = |members: Vec<Node>, label| -> Vec<Edge> {
            members
                .iter()
                .skip(1)
                .map(|other| Edge::new(members[0].clone(), other.clone(), Bond::Equivalence, label))
                .collect()
        };
        let link = |from, to, role| {
            one(
                individual(from),
                individual(to),
                Bond::Link,
                &self.role_name(role),
            )
        };
        match axiom {
            Component::SubClassOf(it) => self.restrictions(&it.sub, &it.sup),
            Component::EquivalentClasses(it) => {
                let names = || {
                    it.0.iter()
                        .filter(|class| matches!(class, ClassExpression::Class(_)))
                };
                let definitions = names().flat_map(|class| {
                    it.0.iter()
                        .flat_map(|other| self.restrictions(class, other))
                });
                definitions
                    .chain(equal(
                        names().map(|class| self.class(class)).collect(),
                        "equivalent",
                    ))
                    .collect()
            }
            Component::EquivalentObjectProperties(it) => {
                equal(it.0.iter().filter_map(property).collect(), "equivalent")
            }
            Component::EquivalentDataProperties(it) => {
                equal(it.0.iter().filter_map(data).collect(), "equivalent")
            }
            Component::InverseObjectProperties(it) => equal(
                [&it.0, &it.1]
                    .map(|it| named(EntityKind::ObjectProperty, &it.0))
                    .into(),
                "inverse",
            ),
            Component::SameIndividual(it) => {
                equal(it.0.iter().filter_map(individual).collect(), "same")
            }
            Component::ObjectPropertyAssertion(it) if self.options.individuals => {
                link(&it.from, &it.to, &it.ope)
            }
            _ if !self.options.restrictions => Vec::new(),
            Component::ObjectPropertyDomain(it) => one(
                property(&it.ope),
                Some(self.class(&it.ce)),
                Bond::Restriction,
                "domain",
            ),
            Component::ObjectPropertyRange(it) => one(
                property(&it.ope),
                Some(self.class(&it.ce)),
                Bond::Restriction,
                "range",
            ),
            Component::DataPropertyDomain(it) => one(
                data(&it.dp),
                Some(self.class(&it.ce)),
                Bond::Restriction,
                "domain",
            ),
            Component::DataPropertyRange(it) => {
                let range = Node::Expression(self.view.renderer().data_range(&it.dr).into());
                one(data(&it.dp), Some(range), Bond::Restriction, "range")
            }
            _ => Vec::new(),
        }
    }

    /// The restrictions on object properties that `parent` puts on a named class.
    fn restrictions(&self, class: &ClassExpression, parent: &ClassExpression) -> Vec<Edge> {
        use owl::ClassExpression::*;
        let (role, word, to) = match parent {
            _ if !self.options.restrictions || !matches!(class, Class(_)) => return Vec::new(),
            ObjectIntersectionOf(parts) => {
                return parts
                    .iter()
                    .flat_map(|part| self.restrictions(class, part))
                    .collect();
            }
            ObjectSomeValuesFrom { ope, bce } => (ope, "some".to_owned(), self.class(bce)),
            ObjectAllValuesFrom { ope, bce } => (ope, "only".to_owned(), self.class(bce)),
            ObjectMinCardinality { n, ope, bce } => (ope, format!("min {n}"), self.class(bce)),
            ObjectMaxCardinality { n, ope, bce } => (ope, format!("max {n}"), self.class(bce)),
            ObjectExactCardinality { n, ope, bce } => {
                (ope, format!("exactly {n}"), self.class(bce))
            }
            ObjectHasSelf(ope) => (ope, "Self".to_owned(), self.class(class)),
            ObjectHasValue { ope, i } if let Some(value) = individual(i) => {
                (ope, "value".to_owned(), value)
            }
            _ => return Vec::new(),
        };
        vec![Edge::new(
            self.class(class),
            to,
            Bond::Restriction,
            format!("{} {word}", self.role_name(role)),
        )]
    }

    fn class(&self, expression: &ClassExpression) -> Node {
        match expression {
            ClassExpression::Class(class) => named(EntityKind::Class, &class.0),
            _ => Node::Expression(self.view.renderer().class_expression(expression).into()),
        }
    }

    fn role_name(&self, role: &ObjectPropertyExpression) -> String {
        let names = self.view.project.names();
        match role {
            ObjectPropertyExpression::ObjectProperty(it) => names.display(&it.0).into_owned(),
            ObjectPropertyExpression::InverseObjectProperty(it) => {
                format!("inverse {}", names.display(&it.0))
            }
        }
    }
}

fn named(kind: EntityKind, iri: &Iri) -> Node {
    Node::Entity(Entity::new(kind, iri.clone()))
}

fn individual(individual: &Individual) -> Option<Node> {
    match individual {
        Individual::Named(it) => Some(named(EntityKind::Individual, &it.0)),
        Individual::Anonymous(_) => None,
    }
}
