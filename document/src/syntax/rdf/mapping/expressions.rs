//! Class expressions, data ranges and property expressions, from the blank nodes that describe them.
//!
//! A node is known by its properties; its type may be missing or doubled, as in OWL 1.

use horned_owl::model as owl;

use super::cursor::Failure::Malformed;
use super::cursor::{Cursor, Failure, Mapped};
use super::kinds::Roles;
use crate::model::vocabulary::xsd;
use crate::model::{
    ClassExpression, DataRange, EntityKind, ObjectPropertyExpression, PropertyExpression, invert,
};
use crate::syntax::rdf::graph::TermId;
use crate::syntax::rdf::terms::*;
use crate::syntax::structure::facet_named;

const UNKNOWN_FACET: Failure = Malformed("a datatype restriction in it has an unknown facet");

impl Cursor<'_> {
    pub(super) fn role(&mut self, term: TermId) -> Mapped<ObjectPropertyExpression> {
        if !self.graph.is_blank(term) {
            return self.entity(term, EntityKind::ObjectProperty);
        }
        self.take_types(term, &[OBJECT_PROPERTY])?;
        let inverted = self.require(term, INVERSE_OF)?;
        self.descend(term, |it| it.role(inverted)).map(invert)
    }

    pub(super) fn key_property(&mut self, term: TermId) -> Mapped<PropertyExpression> {
        Ok(if self.leads_to_data(term, None)? {
            self.data_property(term)?.into()
        } else {
            self.role(term)?.into()
        })
    }

    pub(super) fn class(&mut self, term: TermId) -> Mapped<ClassExpression> {
        if !self.graph.is_blank(term) {
            return self.entity(term, EntityKind::Class);
        }
        self.descend(term, |it| it.described_class(term))
    }

    /// The class that the triples about `node` describe. OWL 1 lets one node have several
    /// descriptions, such as a least and a greatest cardinality; then all of them hold.
    pub(super) fn described_class(&mut self, node: TermId) -> Mapped<ClassExpression> {
        let mut parts = smallvec::SmallVec::<[ClassExpression; 1]>::new();
        for (id, triple) in self.about(node)? {
            if triple.predicate == TYPE && matches!(triple.object, CLASS | RESTRICTION | RDFS_CLASS)
            {
                self.trail.push(id);
            } else if let Some(part) = self.constructor(node, triple.predicate, triple.object)? {
                self.trail.push(id);
                parts.push(part);
            }
        }
        parts.sort_unstable();
        parts.dedup();
        match parts.len() {
            0 | 1 => parts
                .pop()
                .ok_or(Malformed("a blank node in it describes no class")),
            _ => Ok(ClassExpression::ObjectIntersectionOf(parts.into_vec())),
        }
    }

    /// The class that one property of `node` builds, if it builds any.
    pub(super) fn constructor(
        &mut self,
        node: TermId,
        predicate: TermId,
        object: TermId,
    ) -> Mapped<Option<ClassExpression>> {
        use ClassExpression as E;
        let nothing = || crate::model::iri(crate::model::vocabulary::owl::NOTHING).into();
        Ok(Some(match predicate {
            INTERSECTION_OF if object == NIL => self.class(THING)?,
            UNION_OF | ONE_OF if object == NIL => nothing(),
            INTERSECTION_OF => E::ObjectIntersectionOf(self.list(object, Self::class)?),
            UNION_OF => E::ObjectUnionOf(self.list(object, Self::class)?),
            ONE_OF => E::ObjectOneOf(self.list(object, Self::individual)?),
            COMPLEMENT_OF => E::ObjectComplementOf(Box::new(self.class(object)?)),
            SOME_VALUES_FROM | ALL_VALUES_FROM | HAS_VALUE | HAS_SELF => {
                let property = self.restricted(node)?;
                self.restriction(property, predicate, object)?
            }
            MIN_CARDINALITY | MAX_CARDINALITY | CARDINALITY => {
                self.cardinality(node, predicate, object)?
            }
            MIN_QUALIFIED_CARDINALITY => self.cardinality(node, MIN_CARDINALITY, object)?,
            MAX_QUALIFIED_CARDINALITY => self.cardinality(node, MAX_CARDINALITY, object)?,
            QUALIFIED_CARDINALITY => self.cardinality(node, CARDINALITY, object)?,
            _ => return Ok(None),
        }))
    }

    fn restricted(&mut self, node: TermId) -> Mapped<TermId> {
        if let Some(property) = self.take(node, ON_PROPERTY)? {
            return Ok(property);
        }
        let list = self
            .take(node, ON_PROPERTIES)?
            .ok_or(Malformed("a restriction in it names no property"))?;
        match self.members(list)?[..] {
            [property] => Ok(property),
            _ => Err(Malformed(
                "OWL 2 has no data range for several properties at once",
            )),
        }
    }

    fn restriction(
        &mut self,
        property: TermId,
        predicate: TermId,
        object: TermId,
    ) -> Mapped<ClassExpression> {
        use ClassExpression as E;
        let is_data = matches!(predicate, SOME_VALUES_FROM | ALL_VALUES_FROM)
            && self.leads_to_data(property, Some(object))?;
        Ok(match (predicate, is_data) {
            (HAS_SELF, _) if matches!(self.graph.text(object), Some("false" | "0")) => {
                return Err(Malformed("owl:hasSelf can only be true"));
            }
            (HAS_SELF, _) => E::ObjectHasSelf(self.role(property)?),
            (HAS_VALUE, _) if object.is_literal() => E::DataHasValue {
                dp: self.data_property(property)?,
                l: self.literal(object)?,
            },
            (HAS_VALUE, _) => E::ObjectHasValue {
                ope: self.role(property)?,
                i: self.individual(object)?,
            },
            (SOME_VALUES_FROM, true) => E::DataSomeValuesFrom {
                dp: self.data_property(property)?,
                dr: self.range(object)?,
            },
            (SOME_VALUES_FROM, false) => E::ObjectSomeValuesFrom {
                ope: self.role(property)?,
                bce: Box::new(self.class(object)?),
            },
            (_, true) => E::DataAllValuesFrom {
                dp: self.data_property(property)?,
                dr: self.range(object)?,
            },
            (_, false) => E::ObjectAllValuesFrom {
                ope: self.role(property)?,
                bce: Box::new(self.class(object)?),
            },
        })
    }

    fn cardinality(
        &mut self,
        node: TermId,
        bound: TermId,
        count: TermId,
    ) -> Mapped<ClassExpression> {
        use ClassExpression as E;
        let n = self
            .graph
            .text(count)
            .and_then(|text| text.trim().parse().ok());
        let n = n.ok_or(Malformed(
            "a cardinality in it is no whole number up to 4294967295",
        ))?;
        let property = self.restricted(node)?;
        let (class, range) = (self.take(node, ON_CLASS)?, self.take(node, ON_DATA_RANGE)?);
        if range.is_some() || self.leads_to_data(property, class)? {
            let (dp, dr) = (
                self.data_property(property)?,
                self.range(range.or(class).unwrap_or(LITERAL))?,
            );
            return Ok(match bound {
                MIN_CARDINALITY => E::DataMinCardinality { n, dp, dr },
                MAX_CARDINALITY => E::DataMaxCardinality { n, dp, dr },
                _ => E::DataExactCardinality { n, dp, dr },
            });
        }
        let (ope, bce) = (
            self.role(property)?,
            Box::new(self.class(class.unwrap_or(THING))?),
        );
        Ok(match bound {
            MIN_CARDINALITY => E::ObjectMinCardinality { n, ope, bce },
            MAX_CARDINALITY => E::ObjectMaxCardinality { n, ope, bce },
            _ => E::ObjectExactCardinality { n, ope, bce },
        })
    }

    pub(super) fn range(&mut self, term: TermId) -> Mapped<DataRange> {
        if !self.graph.is_blank(term) {
            return self
                .entity(term, EntityKind::Datatype)
                .map(DataRange::Datatype);
        }
        self.take_types(term, &[DATATYPE, DATA_RANGE, RDFS_CLASS, CLASS])?;
        self.descend(term, |it| {
            for (_, triple) in it.about(term)? {
                if let Some(range) = it.range_constructor(term, triple.predicate, triple.object)? {
                    it.require(term, triple.predicate)?;
                    return Ok(range);
                }
            }
            Err(Malformed("a blank node in it describes no data range"))
        })
    }

    /// The data range that one property of `node` builds, if it builds any.
    pub(super) fn range_constructor(
        &mut self,
        node: TermId,
        predicate: TermId,
        object: TermId,
    ) -> Mapped<Option<DataRange>> {
        Ok(Some(match predicate {
            INTERSECTION_OF if object == NIL => self.range(LITERAL)?,
            UNION_OF | ONE_OF if object == NIL => {
                DataRange::DataComplementOf(Box::new(self.range(LITERAL)?))
            }
            INTERSECTION_OF => DataRange::DataIntersectionOf(self.list(object, Self::range)?),
            UNION_OF => DataRange::DataUnionOf(self.list(object, Self::range)?),
            ONE_OF => DataRange::DataOneOf(self.list(object, Self::literal)?),
            DATATYPE_COMPLEMENT_OF | COMPLEMENT_OF => {
                DataRange::DataComplementOf(Box::new(self.range(object)?))
            }
            ON_DATATYPE => {
                let datatype = self.entity(object, EntityKind::Datatype)?;
                let mut facets = self.facets(node)?;
                if let Some(list) = self.take(node, WITH_RESTRICTIONS)? {
                    for member in self.members(list)? {
                        let found = Some(self.facets(member)?).filter(|found| !found.is_empty());
                        facets.extend(found.ok_or(UNKNOWN_FACET)?);
                    }
                }
                if facets.is_empty() {
                    DataRange::Datatype(datatype)
                } else {
                    DataRange::DatatypeRestriction(datatype, facets)
                }
            }
            _ => return Ok(None),
        }))
    }

    fn facets(&mut self, node: TermId) -> Mapped<Vec<owl::FacetRestriction<owl::ArcStr>>> {
        let mut facets = Vec::new();
        for (id, triple) in self.about(node)? {
            let name = self.iri(triple.predicate)?;
            if let Some(f) = facet_named(&name) {
                facets.push(owl::FacetRestriction {
                    f,
                    l: self.literal(triple.object)?,
                });
                self.trail.push(id);
            } else if name.starts_with(xsd::NAMESPACE) {
                return Err(UNKNOWN_FACET);
            }
        }
        Ok(facets)
    }

    /// Whether a property with this filler or range is a data property.
    pub(super) fn leads_to_data(&self, property: TermId, filler: Option<TermId>) -> Mapped<bool> {
        let by_filler = filler.and_then(|filler| self.kinds.is_data_range(filler));
        match (by_filler, self.kinds.of(property) & Roles::LOGICAL) {
            (Some(true), Roles::OBJECT) => Err(Malformed(
                "the values of an object property cannot be in a datatype",
            )),
            (Some(false), Roles::DATA) => Err(Malformed(
                "the values of a data property cannot be in a class",
            )),
            (Some(is_data), _) => Ok(is_data),
            (None, _) => match self.kinds.senses(property) {
                Roles::LOGICAL => Err(Malformed(
                    "it does not say which is meant of an object and a data property of one name",
                )),
                senses => Ok(senses == Roles::DATA),
            },
        }
    }

    /// Whether a triple that would suit object and data properties alike is about data properties.
    /// If it is about both, it is read for object properties and `is_for_both_kinds` is set.
    pub(super) fn are_data(&mut self, properties: &[TermId]) -> bool {
        let mut senses = properties.iter().map(|it| match self.kinds.of(*it) {
            // Where use has overruled a declaration, other files still go by the declaration.
            roles if roles.has(Roles::INFERRED) => roles & Roles::LOGICAL,
            _ => self.kinds.senses(*it),
        });
        let shared = senses.clone().fold(Roles::LOGICAL, |all, it| all & it);
        self.is_for_both_kinds = shared == Roles::LOGICAL;
        match shared {
            // The properties disagree. The first decides, and reading the others reports the fault.
            Roles::NONE => senses.find(|it| *it != Roles::NONE) == Some(Roles::DATA),
            _ => shared == Roles::DATA,
        }
    }
}
