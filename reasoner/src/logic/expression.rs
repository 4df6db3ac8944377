//! Translates the parts of axioms: names, property expressions and class expressions.

use horned_owl::model::{
    ArcStr, ClassExpression, DataProperty, DataRange, Individual, Literal, ObjectPropertyExpression,
};

use super::translate::{inverse, not_top};
use super::{Concept, Concepts, Mention, Shape, Translator};
use crate::guard::deep;
use crate::ids::{IndividualId, RoleId};
use crate::{Iri, Reason};

type Expression = ClassExpression<ArcStr>;

impl Translator<'_> {
    pub(crate) fn concepts(&mut self) -> &mut Concepts {
        &mut self.vocabulary.concepts
    }

    pub(crate) fn class(&mut self, iri: &Iri) -> Concept {
        let class = self.vocabulary.signature.class(iri);
        self.mentions.push(Mention::Class(class));
        self.concepts().class(class)
    }

    pub(super) fn object_property(&mut self, iri: &Iri) -> RoleId {
        let property = self.vocabulary.signature.object_property(iri);
        self.mentions.push(Mention::Property(property));
        property.role()
    }

    pub(crate) fn role(&mut self, expression: &ObjectPropertyExpression<ArcStr>) -> RoleId {
        match expression {
            ObjectPropertyExpression::ObjectProperty(it) => self.object_property(it),
            ObjectPropertyExpression::InverseObjectProperty(it) => {
                inverse(self.object_property(it))
            }
        }
    }

    pub(super) fn roles(&mut self, all: &[ObjectPropertyExpression<ArcStr>]) -> Vec<RoleId> {
        all.iter().map(|it| self.role(it)).collect()
    }

    pub(crate) fn data_role(&mut self, iri: &Iri) -> RoleId {
        let property = self.vocabulary.signature.data_property(iri);
        self.mentions.push(Mention::Property(property));
        property.role()
    }

    pub(super) fn data_roles(
        &mut self,
        all: &[DataProperty<ArcStr>],
    ) -> Result<Vec<RoleId>, Reason> {
        all.iter().map(|it| not_top(self.data_role(it))).collect()
    }

    pub(crate) fn named_individual(&mut self, iri: &Iri) -> IndividualId {
        let individual = self.vocabulary.signature.named_individual(iri);
        self.mentions.push(Mention::Individual(individual));
        individual
    }

    pub(super) fn individual(&mut self, individual: &Individual<ArcStr>) -> IndividualId {
        match individual {
            Individual::Named(it) => self.named_individual(it),
            Individual::Anonymous(it) => {
                let individual = self.vocabulary.signature.anonymous_individual(&it.0);
                self.mentions.push(Mention::Individual(individual));
                individual
            }
        }
    }

    pub(super) fn nominal(&mut self, individual: &Individual<ArcStr>) -> Concept {
        let individual = self.individual(individual);
        self.concepts().nominal(individual)
    }

    pub(super) fn range(&mut self, range: &DataRange<ArcStr>) -> Result<Concept, Reason> {
        let vocabulary = &mut *self.vocabulary;
        vocabulary.data.concept(&mut vocabulary.concepts, range)
    }

    pub(crate) fn has_literal(
        &mut self,
        property: &Iri,
        literal: &Literal<ArcStr>,
    ) -> Result<Concept, Reason> {
        let role = self.data_role(property);
        let vocabulary = &mut *self.vocabulary;
        let value = vocabulary.data.literal(&mut vocabulary.concepts, literal)?;
        self.at_least(1, role, value)
    }

    pub(super) fn has_loop(&mut self, role: RoleId) -> Concept {
        match role {
            RoleId::TOP => Concept::TOP,
            _ => self.concepts().intern(Shape::Loop(role.property().role())),
        }
    }

    pub(crate) fn at_least(
        &mut self,
        count: u64,
        role: RoleId,
        filler: Concept,
    ) -> Result<Concept, Reason> {
        if role == RoleId::TOP_DATA {
            // The top data property links everything to every value, so only the range's size matters.
            let values = self
                .vocabulary
                .data
                .values(&self.vocabulary.concepts, filler);
            let enough = values.ok_or(Reason::TopDataProperty)?.count_up_to(count) >= count;
            return Ok(if enough {
                Concept::TOP
            } else {
                Concept::BOTTOM
            });
        }
        if count > 1 {
            self.counted.push(role);
        }
        Ok(self.concepts().at_least(count, role, filler))
    }

    pub(super) fn all_concepts(&mut self, all: &[Expression]) -> Result<Vec<Concept>, Reason> {
        all.iter().map(|it| self.concept(it)).collect()
    }

    pub(crate) fn concept(&mut self, expression: &Expression) -> Result<Concept, Reason> {
        deep(|| self.constructor(expression))
    }

    fn constructor(&mut self, expression: &Expression) -> Result<Concept, Reason> {
        use ClassExpression as E;
        Ok(match expression {
            E::Class(class) => self.class(class),
            E::ObjectIntersectionOf(operands) => {
                let operands = self.all_concepts(operands)?;
                self.concepts().and(operands)
            }
            E::ObjectUnionOf(operands) => {
                let operands = self.all_concepts(operands)?;
                self.concepts().or(operands)
            }
            E::ObjectComplementOf(operand) => !self.concept(operand)?,
            E::ObjectOneOf(individuals) => {
                let nominals: Vec<_> = individuals.iter().map(|it| self.nominal(it)).collect();
                self.concepts().or(nominals)
            }
            E::ObjectHasSelf(role) => {
                let role = self.role(role);
                self.counted.push(role);
                self.has_loop(role)
            }
            E::ObjectHasValue { ope, i } => {
                let (role, individual) = (self.role(ope), self.individual(i));
                self.concepts().has_value(role, individual)
            }
            E::DataHasValue { dp, l } => self.has_literal(dp, l)?,
            E::ObjectSomeValuesFrom { ope, bce }
            | E::ObjectAllValuesFrom { ope, bce }
            | E::ObjectMinCardinality { ope, bce, .. }
            | E::ObjectMaxCardinality { ope, bce, .. }
            | E::ObjectExactCardinality { ope, bce, .. } => {
                let (role, filler) = (self.role(ope), self.concept(bce)?);
                self.restriction(expression, role, filler)?
            }
            E::DataSomeValuesFrom { dp, dr }
            | E::DataAllValuesFrom { dp, dr }
            | E::DataMinCardinality { dp, dr, .. }
            | E::DataMaxCardinality { dp, dr, .. }
            | E::DataExactCardinality { dp, dr, .. } => {
                let (role, filler) = (self.data_role(dp), self.range(dr)?);
                self.restriction(expression, role, filler)?
            }
        })
    }

    /// The quantifier of `expression`, over a role and a filler that are already translated.
    fn restriction(
        &mut self,
        expression: &Expression,
        role: RoleId,
        filler: Concept,
    ) -> Result<Concept, Reason> {
        use ClassExpression as E;
        Ok(match *expression {
            E::ObjectAllValuesFrom { .. } | E::DataAllValuesFrom { .. } => {
                !self.at_least(1, role, !filler)?
            }
            E::ObjectMinCardinality { n, .. } | E::DataMinCardinality { n, .. } => {
                self.at_least(n.into(), role, filler)?
            }
            E::ObjectMaxCardinality { n, .. } | E::DataMaxCardinality { n, .. } => {
                !self.at_least(u64::from(n) + 1, role, filler)?
            }
            E::ObjectExactCardinality { n, .. } | E::DataExactCardinality { n, .. } => {
                let enough = self.at_least(n.into(), role, filler)?;
                let too_many = self.at_least(u64::from(n) + 1, role, filler)?;
                self.concepts().and([enough, !too_many])
            }
            _ => self.at_least(1, role, filler)?,
        })
    }
}
