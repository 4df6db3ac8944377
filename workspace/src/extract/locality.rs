//! Syntactic locality. An axiom is local if it is plainly true once every class and property
//! outside the signature is taken to be empty, or else to hold of everything. A module can do
//! without the local axioms.

use horned_owl::model::SubObjectPropertyExpression;
use otus_document::model::vocabulary::{owl, rdfs};
use otus_document::model::{
    ClassExpression, Component, DataRange, Entity, EntityKind, Iri, ObjectPropertyExpression,
};

use super::Signature;

/// How much a class, a property or a data range is known to hold.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extent {
    Empty,
    Full,
    Unknown,
}

use Extent::{Empty, Full, Unknown};

impl Extent {
    pub(super) fn complement(self) -> Self {
        match self {
            Empty => Full,
            Full => Empty,
            Unknown => Unknown,
        }
    }

    fn intersection(all: impl Iterator<Item = Self>) -> Self {
        all.fold(Full, |first, second| match (first, second) {
            (Empty, _) | (_, Empty) => Empty,
            (Full, Full) => Full,
            _ => Unknown,
        })
    }

    fn union(all: impl Iterator<Item = Self>) -> Self {
        Self::intersection(all.map(Self::complement)).complement()
    }

    fn is_within(self, other: Self) -> bool {
        self == Empty || other == Full
    }

    /// Of a minimum cardinality. A full filler is taken to have enough members.
    fn at_least(count: u32, property: Self, filler: Self) -> Self {
        match count {
            0 => Full,
            _ => Self::intersection([property, filler].into_iter()),
        }
    }

    fn at_most(count: u32, property: Self, filler: Self) -> Self {
        Self::at_least(count.saturating_add(1), property, filler).complement()
    }

    fn exactly(count: u32, property: Self, filler: Self) -> Self {
        let bounds = [Self::at_least, Self::at_most].map(|bound| bound(count, property, filler));
        Self::intersection(bounds.into_iter())
    }
}

fn are_equal(mut all: impl Iterator<Item = Extent>) -> bool {
    let first = all.next().unwrap_or(Empty);
    first != Unknown && all.all(|it| it == first)
}

fn are_disjoint(all: impl Iterator<Item = Extent>) -> bool {
    all.filter(|it| *it != Empty).nth(1).is_none()
}

pub(super) struct Locality<'a> {
    pub signature: &'a Signature,
    /// What the entities outside the signature are taken to hold.
    pub outside: Extent,
}

impl Locality<'_> {
    /// As in the OWL API, a rule is never local. Keys, the definitions of datatypes and what is
    /// said of equality always are.
    pub(super) fn is_local(&self, axiom: &Component) -> bool {
        use Component as C;
        let class = |it| self.class(it);
        let object = |it| self.object(it);
        let data = |it: &horned_owl::model::DataProperty<_>| self.data(&it.0);
        match axiom {
            C::SubClassOf(it) => class(&it.sub).is_within(class(&it.sup)),
            C::EquivalentClasses(it) => are_equal(it.0.iter().map(class)),
            C::DisjointClasses(it) => are_disjoint(it.0.iter().map(class)),
            C::DisjointUnion(it) => {
                let whole = self.named(EntityKind::Class, &it.0.0);
                let parts = it.1.iter().map(class);
                are_disjoint(parts.clone()) && are_equal([whole, Extent::union(parts)].into_iter())
            }
            C::SubObjectPropertyOf(it) => match &it.sub {
                SubObjectPropertyExpression::ObjectPropertyChain(chain) => {
                    Extent::intersection(chain.iter().map(object)).is_within(object(&it.sup))
                }
                SubObjectPropertyExpression::ObjectPropertyExpression(sub) => {
                    object(sub).is_within(object(&it.sup))
                }
            },
            C::EquivalentObjectProperties(it) => are_equal(it.0.iter().map(object)),
            C::DisjointObjectProperties(it) => are_disjoint(it.0.iter().map(object)),
            C::InverseObjectProperties(it) => {
                let both = [&it.0.0, &it.1.0].into_iter();
                are_equal(both.map(|it| self.named(EntityKind::ObjectProperty, it)))
            }
            C::ObjectPropertyDomain(it) => object(&it.ope).is_within(class(&it.ce)),
            C::ObjectPropertyRange(it) => object(&it.ope).is_within(class(&it.ce)),
            C::FunctionalObjectProperty(it) => object(&it.0) == Empty,
            C::InverseFunctionalObjectProperty(it) => object(&it.0) == Empty,
            C::IrreflexiveObjectProperty(it) => object(&it.0) == Empty,
            C::AsymmetricObjectProperty(it) => object(&it.0) == Empty,
            C::ReflexiveObjectProperty(it) => object(&it.0) == Full,
            C::SymmetricObjectProperty(it) => object(&it.0) != Unknown,
            C::TransitiveObjectProperty(it) => object(&it.0) != Unknown,
            C::SubDataPropertyOf(it) => data(&it.sub).is_within(data(&it.sup)),
            C::EquivalentDataProperties(it) => are_equal(it.0.iter().map(data)),
            C::DisjointDataProperties(it) => are_disjoint(it.0.iter().map(data)),
            C::DataPropertyDomain(it) => data(&it.dp).is_within(class(&it.ce)),
            C::DataPropertyRange(it) => data(&it.dp) == Empty || is_every_value(&it.dr),
            C::FunctionalDataProperty(it) => data(&it.0) == Empty,
            C::ClassAssertion(it) => class(&it.ce) == Full,
            C::ObjectPropertyAssertion(it) => object(&it.ope) == Full,
            C::NegativeObjectPropertyAssertion(it) => object(&it.ope) == Empty,
            C::DataPropertyAssertion(it) => data(&it.dp) == Full,
            C::NegativeDataPropertyAssertion(it) => data(&it.dp) == Empty,
            C::Rule(_) => false,
            _ => true,
        }
    }

    fn named(&self, kind: EntityKind, iri: &Iri) -> Extent {
        match &**iri {
            owl::THING => Full,
            owl::NOTHING => Empty,
            _ if self.signature.contains(kind, iri) => Unknown,
            _ => self.outside,
        }
    }

    fn object(&self, expression: &ObjectPropertyExpression) -> Extent {
        let (ObjectPropertyExpression::ObjectProperty(property)
        | ObjectPropertyExpression::InverseObjectProperty(property)) = expression;
        self.named(EntityKind::ObjectProperty, &property.0)
    }

    fn data(&self, property: &Iri) -> Extent {
        self.named(EntityKind::DataProperty, property)
    }

    fn class(&self, expression: &ClassExpression) -> Extent {
        use ClassExpression as E;
        let class = |it| self.class(it);
        match expression {
            E::Class(it) => self.named(EntityKind::Class, &it.0),
            E::ObjectIntersectionOf(all) => Extent::intersection(all.iter().map(class)),
            E::ObjectUnionOf(all) => Extent::union(all.iter().map(class)),
            E::ObjectComplementOf(it) => class(it).complement(),
            E::ObjectOneOf(all) if all.is_empty() => Empty,
            E::ObjectOneOf(_) => Unknown,
            E::ObjectSomeValuesFrom { ope, bce } => {
                Extent::at_least(1, self.object(ope), class(bce))
            }
            E::ObjectAllValuesFrom { ope, bce } => {
                Extent::at_most(0, self.object(ope), class(bce).complement())
            }
            E::ObjectHasValue { ope, .. } | E::ObjectHasSelf(ope) => self.object(ope),
            E::ObjectMinCardinality { n, ope, bce } => {
                Extent::at_least(*n, self.object(ope), class(bce))
            }
            E::ObjectMaxCardinality { n, ope, bce } => {
                Extent::at_most(*n, self.object(ope), class(bce))
            }
            E::ObjectExactCardinality { n, ope, bce } => {
                Extent::exactly(*n, self.object(ope), class(bce))
            }
            E::DataSomeValuesFrom { dp, dr } => {
                Extent::at_least(1, self.data(&dp.0), enough(dr, 1))
            }
            E::DataAllValuesFrom { dr, .. } if is_every_value(dr) => Full,
            E::DataAllValuesFrom { dp, .. } => self.data(&dp.0).complement(),
            E::DataHasValue { dp, .. } => self.data(&dp.0),
            E::DataMinCardinality { n, dp, dr } => {
                Extent::at_least(*n, self.data(&dp.0), enough(dr, *n))
            }
            E::DataMaxCardinality { n, dp, dr } => {
                Extent::at_most(*n, self.data(&dp.0), enough(dr, *n))
            }
            E::DataExactCardinality { n, dp, dr } => {
                Extent::exactly(*n, self.data(&dp.0), enough(dr, n.saturating_add(1)))
            }
        }
    }
}

fn is_every_value(range: &DataRange) -> bool {
    matches!(range, DataRange::Datatype(it) if &*it.0 == rdfs::LITERAL)
}

/// As a filler, a built-in datatype that has more values than `count` is as good as a full one.
fn enough(range: &DataRange, count: u32) -> Extent {
    const FINITE: &str = "boolean byte short int long unsignedByte unsignedShort unsignedInt \
        unsignedLong float double";
    let DataRange::Datatype(datatype) = range else {
        return Unknown;
    };
    let local = otus_document::model::short_name(&datatype.0);
    let is_built_in = Entity::new(EntityKind::Datatype, datatype.0.clone()).is_built_in();
    match is_built_in && (count <= 1 || FINITE.split(' ').all(|it| it != local)) {
        true => Full,
        false => Unknown,
    }
}
