//! What the logical lines of a `[Typedef]` say about its relation.

use horned_owl::model::{self as owl, SubObjectPropertyExpression};

use super::clause::Clause;
use super::read::{Reader, annotation, plain};
use super::vocabulary::REVERSIBLE_CHAIN;
use crate::model::{Component, Entity, ObjectPropertyExpression};
use crate::text::Fault;

impl Reader {
    /// Returns whether the line is a logical one.
    pub(super) fn relation_line(
        &mut self,
        subject: &Entity,
        clause: &mut Clause<'_>,
    ) -> Result<bool, Fault> {
        let (mut ahead, ope) = (clause.clone(), ObjectPropertyExpression::from(&subject.iri));
        let is_true = clause.clone().word().is_some_and(|word| word == "true");
        let mut next = || ahead.id().map(|id| self.iri(&id));
        let chain = |links: Vec<ObjectPropertyExpression>, sup| {
            owl::SubObjectPropertyOf {
                sub: SubObjectPropertyExpression::ObjectPropertyChain(links),
                sup,
            }
            .into()
        };
        let component: Component = match clause.tag {
            "is_a" => owl::SubObjectPropertyOf {
                sub: ope.into(),
                sup: next()?.into(),
            }
            .into(),
            "equivalent_to" => owl::EquivalentObjectProperties(vec![ope, next()?.into()]).into(),
            "disjoint_from" => owl::DisjointObjectProperties(vec![ope, next()?.into()]).into(),
            "inverse_of" => {
                owl::InverseObjectProperties(subject.iri.clone().into(), next()?.into()).into()
            }
            "domain" => owl::ObjectPropertyDomain {
                ope,
                ce: next()?.into(),
            }
            .into(),
            "range" => owl::ObjectPropertyRange {
                ope,
                ce: next()?.into(),
            }
            .into(),
            "transitive_over" => chain(vec![ope.clone(), next()?.into()], ope),
            "holds_over_chain" | "equivalent_to_chain" => {
                chain(vec![next()?.into(), next()?.into()], ope)
            }
            _ if !is_true => return Ok(false),
            tag => {
                next()?;
                match tag {
                    "is_transitive" => owl::TransitiveObjectProperty(ope).into(),
                    "is_reflexive" => owl::ReflexiveObjectProperty(ope).into(),
                    "is_symmetric" => owl::SymmetricObjectProperty(ope).into(),
                    "is_asymmetric" => owl::AsymmetricObjectProperty(ope).into(),
                    "is_functional" => owl::FunctionalObjectProperty(ope).into(),
                    "is_inverse_functional" => owl::InverseFunctionalObjectProperty(ope).into(),
                    _ => return Ok(false),
                }
            }
        };
        let mut annotations = self.annotations(ahead.end()?);
        if clause.tag == "equivalent_to_chain" {
            annotations.insert(annotation(
                self.intern(REVERSIBLE_CHAIN).into(),
                plain("true"),
            ));
        }
        self.state(clause.line.start, component, annotations);
        Ok(true)
    }
}
