//! Restates each kind of OWL axiom as one of a few kinds of statement.

use horned_owl::model::{ArcStr, Component, Individual, SubObjectPropertyExpression};

use super::{Concept, Mention, Rule, Shape, Vocabulary};
use crate::Reason;
use crate::guard::spend;
use crate::ids::{IndividualId, RoleId};

#[derive(Clone, Debug)]
pub(crate) enum Statement {
    Subsumption(Concept, Concept),
    /// No two of the concepts overlap.
    Disjoint(Vec<Concept>),
    Link(IndividualId, RoleId, IndividualId),
    Same(IndividualId, IndividualId),
    Rule(Box<Rule<Concept>>),
    /// A chain of one or more roles implies a role.
    Inclusion(Vec<RoleId>, RoleId),
    DisjointRoles(RoleId, RoleId),
}

/// Whether the axiom shapes how all others are compiled, so that changing it means starting over.
pub(crate) fn is_schema(axiom: &Component<ArcStr>) -> bool {
    use Component as C;
    matches!(
        axiom,
        C::SubObjectPropertyOf(_)
            | C::EquivalentObjectProperties(_)
            | C::DisjointObjectProperties(_)
            | C::InverseObjectProperties(_)
            | C::SymmetricObjectProperty(_)
            | C::AsymmetricObjectProperty(_)
            | C::TransitiveObjectProperty(_)
            | C::SubDataPropertyOf(_)
            | C::EquivalentDataProperties(_)
            | C::DisjointDataProperties(_)
            | C::DatatypeDefinition(_)
    )
}

/// What the latest axiom was translated to.
#[derive(Default)]
pub(crate) struct Workings {
    pub(crate) statements: Vec<Statement>,
    pub(crate) mentions: Vec<Mention>,
    /// The roles that stand where OWL 2 DL needs a simple one.
    pub(crate) counted: Vec<RoleId>,
}

pub(crate) struct Translator<'a> {
    pub(crate) vocabulary: &'a mut Vocabulary,
    pub(super) statements: &'a mut Vec<Statement>,
    pub(super) mentions: &'a mut Vec<Mention>,
    pub(super) counted: &'a mut Vec<RoleId>,
}

impl<'a> Translator<'a> {
    pub(crate) fn new(vocabulary: &'a mut Vocabulary, workings: &'a mut Workings) -> Self {
        Self {
            vocabulary,
            statements: &mut workings.statements,
            mentions: &mut workings.mentions,
            counted: &mut workings.counted,
        }
    }

    pub(crate) fn axiom(&mut self, axiom: &Component<ArcStr>) -> Result<(), Reason> {
        self.statements.clear();
        self.mentions.clear();
        self.counted.clear();
        use Component as C;
        match axiom {
            C::DeclareClass(it) => _ = self.class(&it.0),
            C::DeclareObjectProperty(it) => _ = self.object_property(&it.0),
            C::DeclareDataProperty(it) => _ = self.data_role(&it.0),
            C::DeclareNamedIndividual(it) => _ = self.named_individual(&it.0),
            C::SubClassOf(it) => {
                let (sub, sup) = (self.concept(&it.sub)?, self.concept(&it.sup)?);
                self.subsume(sub, sup);
            }
            C::EquivalentClasses(it) => {
                let mut operands = self.all_concepts(&it.0)?;
                self.equate_all(&mut operands);
            }
            C::DisjointClasses(it) => {
                let operands = self.all_concepts(&it.0)?;
                self.statements.push(Statement::Disjoint(operands));
            }
            C::DisjointUnion(it) => {
                let (whole, parts) = (self.class(&it.0), self.all_concepts(&it.1)?);
                let union = self.concepts().or(parts.iter().copied());
                self.equate(whole, union);
                self.statements.push(Statement::Disjoint(parts));
            }
            C::HasKey(key) => self.key(key)?,
            C::Rule(rule) => self.rule(rule)?,
            _ => {
                self.object_property_axiom(axiom)?;
                self.data_axiom(axiom)?;
                self.assertion(axiom)?;
            }
        }
        Ok(())
    }

    /// What the axiom says.
    pub(crate) fn statements(
        &mut self,
        axiom: &Component<ArcStr>,
    ) -> Result<Vec<Statement>, Reason> {
        self.axiom(axiom).map(|()| std::mem::take(self.statements))
    }

    fn object_property_axiom(&mut self, axiom: &Component<ArcStr>) -> Result<(), Reason> {
        use Component as C;
        match axiom {
            C::SubObjectPropertyOf(it) => {
                let chain = match &it.sub {
                    SubObjectPropertyExpression::ObjectPropertyChain(chain) => self.roles(chain),
                    SubObjectPropertyExpression::ObjectPropertyExpression(it) => {
                        vec![self.role(it)]
                    }
                };
                let role = self.role(&it.sup);
                self.include(chain, role);
            }
            C::EquivalentObjectProperties(it) => {
                let roles = self.roles(&it.0);
                self.equate_roles(&roles);
            }
            C::DisjointObjectProperties(it) => {
                let roles = self.roles(&it.0);
                self.separate_roles(&roles);
            }
            C::InverseObjectProperties(it) => {
                let (first, second) = (self.object_property(&it.0), self.object_property(&it.1));
                self.equate_roles(&[first, inverse(second)]);
            }
            C::SymmetricObjectProperty(it) => {
                let role = self.role(&it.0);
                self.include(vec![inverse(role)], role);
            }
            C::AsymmetricObjectProperty(it) => {
                let role = self.role(&it.0);
                self.separate_roles(&[role, inverse(role)]);
            }
            C::TransitiveObjectProperty(it) => {
                let role = self.role(&it.0);
                self.include(vec![role, role], role);
            }
            C::ObjectPropertyDomain(it) => {
                let (role, domain) = (self.role(&it.ope), self.concept(&it.ce)?);
                self.domain(role, domain);
            }
            C::ObjectPropertyRange(it) => {
                let (role, range) = (self.role(&it.ope), self.concept(&it.ce)?);
                self.domain(inverse(role), range);
            }
            C::FunctionalObjectProperty(it) => {
                let role = self.role(&it.0);
                self.functional(role)?;
            }
            C::InverseFunctionalObjectProperty(it) => {
                let role = self.role(&it.0);
                self.functional(inverse(role))?;
            }
            C::ReflexiveObjectProperty(it) => {
                let role = self.role(&it.0);
                let has_loop = self.has_loop(role);
                self.subsume(Concept::TOP, has_loop);
            }
            C::IrreflexiveObjectProperty(it) => {
                let role = self.role(&it.0);
                self.counted.push(role);
                let has_loop = self.has_loop(role);
                self.subsume(has_loop, Concept::BOTTOM);
            }
            _ => {}
        }
        Ok(())
    }

    fn data_axiom(&mut self, axiom: &Component<ArcStr>) -> Result<(), Reason> {
        use Component as C;
        match axiom {
            C::SubDataPropertyOf(it) => {
                let (sub, sup) = (self.data_role(&it.sub), self.data_role(&it.sup));
                if sup != RoleId::TOP_DATA {
                    self.include(vec![not_top(sub)?], sup);
                }
            }
            C::EquivalentDataProperties(it) => {
                let roles = self.data_roles(&it.0)?;
                self.equate_roles(&roles);
            }
            C::DisjointDataProperties(it) => {
                let roles = self.data_roles(&it.0)?;
                self.separate_roles(&roles);
            }
            C::DataPropertyDomain(it) => {
                let (role, domain) = (self.data_role(&it.dp), self.concept(&it.ce)?);
                let has_value = self.at_least(1, role, Concept::TOP)?;
                self.subsume(has_value, domain);
            }
            C::DataPropertyRange(it) => {
                let (role, range) = (self.data_role(&it.dp), self.range(&it.dr)?);
                let has_stray_value = self.at_least(1, role, !range)?;
                self.subsume(has_stray_value, Concept::BOTTOM);
            }
            C::FunctionalDataProperty(it) => {
                let role = self.data_role(&it.0);
                self.functional(role)?;
            }
            // The definition was registered earlier. Translating its range finds any error in it.
            C::DatatypeDefinition(it) => _ = self.range(&it.range)?,
            _ => {}
        }
        Ok(())
    }

    fn assertion(&mut self, axiom: &Component<ArcStr>) -> Result<(), Reason> {
        use Component as C;
        match axiom {
            C::ClassAssertion(it) => {
                let concept = self.concept(&it.ce)?;
                self.assert(&it.i, concept);
            }
            C::ObjectPropertyAssertion(it) => {
                let (from, to) = (self.individual(&it.from), self.individual(&it.to));
                let role = self.role(&it.ope);
                self.statements.push(Statement::Link(from, role, to));
            }
            C::NegativeObjectPropertyAssertion(it) => {
                let (role, to) = (self.role(&it.ope), self.individual(&it.to));
                let linked = self.concepts().has_value(role, to);
                self.assert(&it.from, !linked);
            }
            C::DataPropertyAssertion(it) => {
                let has_value = self.has_literal(&it.dp, &it.to)?;
                self.assert(&it.from, has_value);
            }
            C::NegativeDataPropertyAssertion(it) => {
                let has_value = self.has_literal(&it.dp, &it.to)?;
                self.assert(&it.from, !has_value);
            }
            C::SameIndividual(it) => {
                for pair in it.0.windows(2) {
                    let (first, second) = (self.individual(&pair[0]), self.individual(&pair[1]));
                    self.statements.push(Statement::Same(first, second));
                }
            }
            C::DifferentIndividuals(it) => {
                let nominals = it.0.iter().map(|it| self.nominal(it)).collect();
                self.statements.push(Statement::Disjoint(nominals));
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn subsume(&mut self, sub: Concept, sup: Concept) {
        self.statements.push(Statement::Subsumption(sub, sup));
    }

    fn equate(&mut self, first: Concept, second: Concept) {
        self.subsume(first, second);
        self.subsume(second, first);
    }

    pub(super) fn equate_all(&mut self, operands: &mut [Concept]) {
        // All operands are equated with the first. A class name there is best for absorption.
        let concepts = &self.vocabulary.concepts;
        operands.sort_by_key(|&it| !matches!(concepts.shape(it), Shape::Class(_)));
        for &other in operands.iter().skip(1) {
            self.equate(operands[0], other);
        }
    }

    fn assert(&mut self, individual: &Individual<ArcStr>, concept: Concept) {
        let nominal = self.nominal(individual);
        self.subsume(nominal, concept);
    }

    fn domain(&mut self, role: RoleId, domain: Concept) {
        let has_neighbour = self.concepts().some(role, Concept::TOP);
        self.subsume(has_neighbour, domain);
    }

    fn functional(&mut self, role: RoleId) -> Result<(), Reason> {
        let has_two = self.at_least(2, role, Concept::TOP)?;
        self.subsume(has_two, Concept::BOTTOM);
        Ok(())
    }

    fn include(&mut self, chain: Vec<RoleId>, role: RoleId) {
        if role != RoleId::TOP && !chain.is_empty() && chain != [role] {
            self.statements.push(Statement::Inclusion(chain, role));
        }
    }

    fn equate_roles(&mut self, roles: &[RoleId]) {
        for pair in roles.windows(2) {
            self.include(vec![pair[0]], pair[1]);
            self.include(vec![pair[1]], pair[0]);
        }
    }

    fn separate_roles(&mut self, roles: &[RoleId]) {
        self.counted.extend(roles);
        for (index, &first) in roles.iter().enumerate() {
            spend(4 * index);
            let pairs = roles[..index].iter();
            let pairs = pairs.map(|&second| Statement::DisjointRoles(first, second));
            self.statements.extend(pairs);
        }
    }
}

pub(super) fn not_top(role: RoleId) -> Result<RoleId, Reason> {
    match role {
        RoleId::TOP_DATA => Err(Reason::TopDataProperty),
        _ => Ok(role),
    }
}

/// The top property is its own inverse, and keeps one id.
pub(super) fn inverse(role: RoleId) -> RoleId {
    match role {
        RoleId::TOP => role,
        _ => role.inverse(),
    }
}
