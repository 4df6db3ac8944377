//! A graph's nodes and edges, and those that each axiom states.

use horned_owl::model as owl;
use otus_document::model::{
    ClassExpression, Component, DataRange, Entity, EntityKind, Individual, Iri, Literal,
    ObjectPropertyExpression,
};

use crate::live::LiveSession;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Entity(Entity),
    /// A data value, or a filler, type, domain or range that has no name.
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
    /// By a data property.
    Value,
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
    pub fn new(from: Node, to: Node, bond: Bond, label: impl Into<String>) -> Self {
        Self {
            from,
            to,
            bond,
            label: label.into(),
            is_inferred: false,
        }
    }

    pub fn other_end(&self, node: &Node) -> &Node {
        if self.from == *node {
            &self.to
        } else {
            &self.from
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Filter {
    pub inferred: bool,
    pub restrictions: bool,
    pub individuals: bool,
}

impl Default for Filter {
    fn default() -> Self {
        Self {
            inferred: false,
            restrictions: true,
            individuals: true,
        }
    }
}

/// Reads axioms as edges.
pub struct Reader<'a> {
    pub session: &'a LiveSession,
    pub options: Filter,
}

impl Reader<'_> {
    /// The edges that an axiom states, those of the hierarchy apart.
    pub fn edges_of(&self, axiom: &Component) -> Vec<Edge> {
        let property = |role: &ObjectPropertyExpression| {
            role.as_property()
                .map(|it| named(EntityKind::ObjectProperty, &it.0))
        };
        let data =
            |property: &owl::DataProperty<_>| Some(named(EntityKind::DataProperty, &property.0));
        let one = |from: Option<Node>, to: Option<Node>, bond, label: &str| {
            let edge = |(from, to)| Edge::new(from, to, bond, label);
            Vec::from_iter(from.zip(to).map(edge))
        };
        let equal = |members: Vec<Node>, label| -> Vec<Edge> {
            let edge =
                |it: &Node| Edge::new(members[0].clone(), it.clone(), Bond::Equivalence, label);
            members.iter().skip(1).map(edge).collect()
        };
        let bound =
            |from, class, label| one(from, Some(self.class(class)), Bond::Restriction, label);
        match axiom {
            Component::SubClassOf(it) => self.restrictions(&it.sub, &it.sup),
            Component::EquivalentClasses(it) => {
                let is_named = |it: &&ClassExpression| matches!(it, ClassExpression::Class(_));
                let names = || it.0.iter().filter(is_named);
                let pairs = names().flat_map(|class| it.0.iter().map(move |other| (class, other)));
                let definitions = pairs.flat_map(|(class, other)| self.restrictions(class, other));
                let equals = equal(names().map(|it| self.class(it)).collect(), "equivalent");
                definitions.chain(equals).collect()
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
                let label = self.role_name(&it.ope);
                one(individual(&it.from), individual(&it.to), Bond::Link, &label)
            }
            Component::DataPropertyAssertion(it) if self.options.individuals => one(
                individual(&it.from),
                Some(self.value(&it.to)),
                Bond::Value,
                &self.session.names().display(&it.dp.0),
            ),
            _ if !self.options.restrictions => Vec::new(),
            Component::ClassAssertion(it)
                if self.options.individuals && !matches!(it.ce, ClassExpression::Class(_)) =>
            {
                one(individual(&it.i), Some(self.class(&it.ce)), Bond::Type, "")
            }
            Component::ObjectPropertyDomain(it) => bound(property(&it.ope), &it.ce, "domain"),
            Component::ObjectPropertyRange(it) => bound(property(&it.ope), &it.ce, "range"),
            Component::DataPropertyDomain(it) => bound(data(&it.dp), &it.ce, "domain"),
            Component::DataPropertyRange(it) => {
                let range = Some(self.range(&it.dr));
                one(data(&it.dp), range, Bond::Restriction, "range")
            }
            _ => Vec::new(),
        }
    }

    /// The restrictions that `parent` puts on a named class.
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
            _ => return self.data_restriction(class, parent).into_iter().collect(),
        };
        let label = format!("{} {word}", self.role_name(role));
        vec![Edge::new(self.class(class), to, Bond::Restriction, label)]
    }

    fn data_restriction(&self, class: &ClassExpression, parent: &ClassExpression) -> Option<Edge> {
        use owl::ClassExpression::*;
        let (property, word, to) = match parent {
            DataSomeValuesFrom { dp, dr } => (dp, "some".to_owned(), self.range(dr)),
            DataAllValuesFrom { dp, dr } => (dp, "only".to_owned(), self.range(dr)),
            DataMinCardinality { n, dp, dr } => (dp, format!("min {n}"), self.range(dr)),
            DataMaxCardinality { n, dp, dr } => (dp, format!("max {n}"), self.range(dr)),
            DataExactCardinality { n, dp, dr } => (dp, format!("exactly {n}"), self.range(dr)),
            DataHasValue { dp, l } => (dp, "value".to_owned(), self.value(l)),
            _ => return None,
        };
        let label = format!("{} {word}", self.session.names().display(&property.0));
        Some(Edge::new(self.class(class), to, Bond::Value, label))
    }

    fn range(&self, range: &DataRange) -> Node {
        Node::Expression(self.session.renderer().data_range(range).into())
    }

    fn value(&self, value: &Literal) -> Node {
        Node::Expression(self.session.renderer().literal(value).into())
    }

    fn class(&self, expression: &ClassExpression) -> Node {
        match expression {
            ClassExpression::Class(class) => named(EntityKind::Class, &class.0),
            _ => Node::Expression(self.session.renderer().class_expression(expression).into()),
        }
    }

    fn role_name(&self, role: &ObjectPropertyExpression) -> String {
        let names = self.session.names();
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
