//! Class expressions in negation normal form, each interned beside its negation.

use horned_owl::model as owl;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::Iri;
use crate::explain::expressions::{self, constant, is_constant};
use crate::explain::{Expression, Individual, Property};
use crate::guard::deep;
use crate::ids::{Id, PropertyId, RoleId, ids};

ids! {
    pub(super) Term;
    /// A node of the graph. The first ones are those of [`Terms::roots`].
    pub(super) Node;
}

impl Term {
    pub(super) const TOP: Self = Self(0);
    pub(super) const BOTTOM: Self = Self(1);
}

impl std::ops::Not for Term {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Syntax {
    Top,
    Bottom,
    Class(Iri),
    One(Node),
    Loop(RoleId),
    /// A restriction on a data property, which is never taken apart.
    Data(Expression),
    /// Of one of the four above.
    Not(Term),
    And(Vec<Term>),
    Or(Vec<Term>),
    /// The count is at least one, as it is in `AtMost`.
    AtLeast(u64, RoleId, Term),
    AtMost(u64, RoleId, Term),
    All(RoleId, Term),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Root {
    Individual(Individual),
    /// A thing that the goal speaks of, by its place.
    MadeUp(usize),
}

pub(super) struct Terms {
    shapes: IndexSet<Syntax, FxBuildHasher>,
    /// Object and data properties alike.
    properties: IndexSet<Iri, FxBuildHasher>,
    pub(super) roots: IndexSet<Root, FxBuildHasher>,
}

impl Default for Terms {
    fn default() -> Self {
        // In the order of the constants of `RoleId`.
        let built_in = ["top", "bottom"].map(|name| {
            expressions::iri(&format!(
                "http://www.w3.org/2002/07/owl#{name}ObjectProperty"
            ))
        });
        Self {
            shapes: IndexSet::from_iter([Syntax::Top, Syntax::Bottom]),
            properties: IndexSet::from_iter(built_in),
            roots: IndexSet::default(),
        }
    }
}

impl std::ops::Index<Term> for Terms {
    type Output = Syntax;

    fn index(&self, term: Term) -> &Syntax {
        &self.shapes[term.index()]
    }
}

impl Terms {
    pub(super) fn intern(&mut self, shape: Syntax) -> Term {
        if let Some(known) = self.shapes.get_index_of(&shape) {
            return Term::from_index(known);
        }
        let term = Term::from_index(self.shapes.len());
        let negated = |all: &[Term]| all.iter().map(|&it| !it).collect();
        let negation = match shape {
            Syntax::And(ref all) => Syntax::Or(negated(all)),
            Syntax::Or(ref all) => Syntax::And(negated(all)),
            Syntax::AtLeast(1, role, filler) => Syntax::All(role, !filler),
            Syntax::AtLeast(count, role, filler) => Syntax::AtMost(count - 1, role, filler),
            Syntax::AtMost(count, role, filler) => Syntax::AtLeast(count + 1, role, filler),
            Syntax::All(role, filler) => Syntax::AtLeast(1, role, !filler),
            _ => Syntax::Not(term),
        };
        self.shapes.extend([shape, negation]);
        term
    }

    pub(super) fn named_role(&mut self, iri: &Iri) -> RoleId {
        PropertyId::from_index(self.properties.insert_full(iri.clone()).0).role()
    }

    pub(super) fn role(&mut self, property: &Property) -> RoleId {
        match property {
            Property::ObjectProperty(it) => self.named_role(it),
            Property::InverseObjectProperty(it) => self.named_role(it).inverse(),
        }
    }

    pub(super) fn iri(&self, role: RoleId) -> &Iri {
        &self.properties[role.property().index()]
    }

    pub(super) fn property(&self, role: RoleId) -> Property {
        match role.is_inverse() {
            true => Property::InverseObjectProperty(self.iri(role).into()),
            false => self.iri(role).into(),
        }
    }

    pub(super) fn root(&mut self, root: Root) -> Node {
        Node::from_index(self.roots.insert_full(root).0)
    }

    pub(super) fn individual(&mut self, individual: &Individual) -> Node {
        self.root(Root::Individual(individual.clone()))
    }

    pub(super) fn and(&mut self, operands: impl IntoIterator<Item = Term>) -> Term {
        let mut all = IndexSet::<_, FxBuildHasher>::default();
        operands
            .into_iter()
            .for_each(|it| all.extend(self.conjuncts(it)));
        match all.len() {
            _ if all.contains(&Term::BOTTOM) => Term::BOTTOM,
            0 => Term::TOP,
            1 => all[0],
            _ => self.intern(Syntax::And(all.into_iter().collect())),
        }
    }

    pub(super) fn or(&mut self, operands: impl IntoIterator<Item = Term>) -> Term {
        !self.and(operands.into_iter().map(|it| !it))
    }

    pub(super) fn conjuncts(&self, term: Term) -> Vec<Term> {
        match &self[term] {
            Syntax::And(all) => all.clone(),
            Syntax::Top => Vec::new(),
            _ => vec![term],
        }
    }

    pub(super) fn at_least(&mut self, count: u64, role: RoleId, filler: Term) -> Term {
        match count {
            0 => Term::TOP,
            _ => self.intern(Syntax::AtLeast(count, role, filler)),
        }
    }

    pub(super) fn has_value(&mut self, role: RoleId, node: Node) -> Term {
        let one = self.intern(Syntax::One(node));
        self.at_least(1, role, one)
    }

    pub(super) fn one_of(&mut self, nodes: &[Node]) -> Term {
        let ones: Vec<_> = nodes
            .iter()
            .map(|&it| self.intern(Syntax::One(it)))
            .collect();
        self.or(ones)
    }

    /// The members of the term, if it is a list of several individuals.
    pub(super) fn members(&self, term: Term) -> Option<Vec<Node>> {
        let Syntax::Or(all) = &self[term] else {
            return None;
        };
        let member = |&it: &Term| match self[it] {
            Syntax::One(node) => Some(node),
            _ => None,
        };
        all.iter().map(member).collect()
    }

    pub(super) fn all(&self) -> impl Iterator<Item = Term> + use<> {
        (0..self.shapes.len()).map(Term::from_index)
    }

    /// The individual that a node is, unless it is made up.
    pub(super) fn name(&self, node: Node) -> Option<&Individual> {
        match self.roots.get_index(node.index())? {
            Root::Individual(individual) => Some(individual),
            Root::MadeUp(_) => None,
        }
    }

    pub(super) fn has_inverses(&self) -> bool {
        let mut shapes = self.shapes.iter();
        shapes.any(|it| matches!(it, Syntax::AtLeast(_, role, _) if role.is_inverse()))
    }

    /// Whether the term is a restriction on a data property, or the negation of one.
    pub(super) fn is_data(&self, term: Term) -> bool {
        [term, !term]
            .iter()
            .any(|&it| matches!(self[it], Syntax::Data(_)))
    }

    pub(super) fn each(&mut self, all: &[Expression]) -> Vec<Term> {
        all.iter().map(|it| deep(|| self.term(it))).collect()
    }

    pub(super) fn term(&mut self, expression: &Expression) -> Term {
        use Expression as E;
        let parts = self.each(expressions::parts(expression));
        let mut at_least = |count: u64, property, filler| {
            let role = self.role(property);
            self.at_least(count, role, filler)
        };
        match expression {
            E::ObjectSomeValuesFrom { ope, .. } => at_least(1, ope, parts[0]),
            E::ObjectAllValuesFrom { ope, .. } => !at_least(1, ope, !parts[0]),
            E::ObjectMinCardinality { n, ope, .. } => at_least((*n).into(), ope, parts[0]),
            E::ObjectMaxCardinality { n, ope, .. } => !at_least(u64::from(*n) + 1, ope, parts[0]),
            E::ObjectExactCardinality { n, ope, .. } => {
                let bounds = [0, 1].map(|more| at_least(u64::from(*n) + more, ope, parts[0]));
                self.and([bounds[0], !bounds[1]])
            }
            _ if is_constant(expression, true) => Term::TOP,
            _ if is_constant(expression, false) => Term::BOTTOM,
            E::Class(class) => self.intern(Syntax::Class(class.0.clone())),
            E::ObjectIntersectionOf(_) => self.and(parts),
            E::ObjectUnionOf(_) => self.or(parts),
            E::ObjectComplementOf(_) => !parts[0],
            E::ObjectOneOf(all) => {
                let nodes: Vec<_> = all.iter().map(|it| self.individual(it)).collect();
                self.one_of(&nodes)
            }
            E::ObjectHasValue { ope, i } => {
                let (role, node) = (self.role(ope), self.individual(i));
                self.has_value(role, node)
            }
            E::ObjectHasSelf(property) => {
                let role = self.role(property).property().role();
                self.intern(Syntax::Loop(role))
            }
            _ => self.intern(Syntax::Data(expression.clone())),
        }
    }

    /// The term in OWL, with nodes called what `name` says.
    pub(super) fn expression(&self, term: Term, name: &dyn Fn(Node) -> Individual) -> Expression {
        use Expression as E;
        let part = |term| deep(|| self.expression(term, name));
        let each = |all: &[Term]| all.iter().copied().map(part).collect();
        let inner = |term| Box::new(part(term));
        let one = |&term: &Term| match self[term] {
            Syntax::One(node) => Some(name(node)),
            _ => None,
        };
        let number = |count: u64| count.try_into().unwrap_or(u32::MAX);
        match self[term] {
            Syntax::Top | Syntax::Bottom => constant(term == Term::TOP),
            Syntax::Class(ref iri) => owl::Class(iri.clone()).into(),
            Syntax::One(node) => E::ObjectOneOf(vec![name(node)]),
            Syntax::Loop(role) => E::ObjectHasSelf(self.property(role)),
            Syntax::Data(ref restriction) => restriction.clone(),
            Syntax::Not(term) => E::ObjectComplementOf(inner(term)),
            Syntax::And(ref all) => E::ObjectIntersectionOf(each(all)),
            Syntax::Or(ref all) => match all.iter().map(one).collect() {
                Some(individuals) => E::ObjectOneOf(individuals),
                None => E::ObjectUnionOf(each(all)),
            },
            Syntax::AtLeast(count, role, filler) => {
                let (n, ope, bce) = (number(count), self.property(role), inner(filler));
                match (n, one(&filler)) {
                    (1, Some(i)) => E::ObjectHasValue { ope, i },
                    (1, None) => E::ObjectSomeValuesFrom { ope, bce },
                    _ => E::ObjectMinCardinality { n, ope, bce },
                }
            }
            Syntax::AtMost(count, role, filler) => {
                let (n, ope, bce) = (number(count), self.property(role), inner(filler));
                E::ObjectMaxCardinality { n, ope, bce }
            }
            Syntax::All(role, filler) => {
                let (ope, bce) = (self.property(role), inner(filler));
                E::ObjectAllValuesFrom { ope, bce }
            }
        }
    }
}
