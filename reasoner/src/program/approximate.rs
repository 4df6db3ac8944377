//! The extra clauses with which the first stage finds all that an OWL 2 EL reasoner would.
//!
//! Such a reasoner treats an expression that it cannot take apart, such as `not B` or `r only C`,
//! as if it were a name: what has been said to be `not B` fits a definition that asks for `not B`.
//! Here the name of such an expression is the atom that makes it hold, so the clauses stay sound.

use super::absorb::Compiler;
use crate::guard::deep;
use crate::ids::{AtomId, AxiomId, RoleId};
use crate::logic::{Concept, Shape, Statement};

/// Which side of an inclusion an expression stands on.
#[derive(Clone, Copy, PartialEq)]
enum Polarity {
    Condition,
    Conclusion,
}

impl Compiler {
    /// Compiles a statement for the first stage. Gives it back if the usual clauses are needed too.
    pub(super) fn approximate(
        &mut self,
        statement: Statement,
        source: AxiomId,
    ) -> Option<Statement> {
        match statement {
            Statement::Subsumption(sub, sup) => {
                let condition = self.named(sub, Polarity::Condition);
                let conclusion = self.named(sup, Polarity::Conclusion);
                self.subsume(condition, conclusion, source);
                (condition != sub).then_some(statement)
            }
            Statement::Disjoint(ref concepts) => {
                let named = |&it| self.named(it, Polarity::Condition);
                let conditions: Vec<_> = concepts.iter().map(named).collect();
                self.separate(&conditions, source);
                (conditions != *concepts).then_some(statement)
            }
            // Saturation knows no edges between individuals, only successors.
            Statement::Link(from, role, to) if role != RoleId::TOP => {
                let concepts = self.concepts();
                let (subject, link) = (concepts.nominal(from), concepts.has_value(role, to));
                let object = concepts.nominal(to);
                let is_object = concepts.some(role.inverse(), Concept::TOP);
                self.subsume(subject, link, source);
                self.subsume(object, is_object, source);
                None
            }
            Statement::Same(first, second) => {
                let [first, second] = [first, second].map(|it| self.concepts().nominal(it));
                self.subsume(second, first, source);
                Some(statement)
            }
            _ => Some(statement),
        }
    }

    /// The atom from which the first stage derives what follows from `concept`.
    pub(crate) fn premise(&mut self, concept: Concept) -> AtomId {
        let conclusion = self.named(concept, Polarity::Conclusion);
        self.consequent(conclusion)
    }

    /// An atom that the first stage derives only where `concept` holds.
    pub(crate) fn evidence(&mut self, concept: Concept) -> AtomId {
        let condition = self.named(concept, Polarity::Condition);
        self.trigger(condition)
    }

    /// `concept` with a name for each part that is beyond OWL 2 EL. Either way the result implies it.
    fn named(&mut self, concept: Concept, side: Polarity) -> Concept {
        deep(
            || match (self.shape(concept).clone(), concept.is_negated()) {
                (Shape::Top, _) | (Shape::Class(_) | Shape::Nominal(_) | Shape::Loop(_), false) => {
                    concept
                }
                (Shape::Fresh(_) | Shape::Helper(_), false) => concept,
                (Shape::And(operands), false) => {
                    let operands: Vec<_> =
                        operands.iter().map(|&it| self.named(it, side)).collect();
                    self.concepts().and(operands)
                }
                (Shape::And(operands), true) if side == Polarity::Condition => {
                    let mut cases: Vec<_> =
                        operands.iter().map(|&it| self.named(!it, side)).collect();
                    cases.push(self.name(concept));
                    self.concepts().or(cases)
                }
                (Shape::AtLeast(1, _, Concept::TOP), false) => concept,
                (Shape::AtLeast(1, role, filler), false) if !self.program.is_data(role) => {
                    let filler = self.named(filler, side);
                    self.concepts().some(role, filler)
                }
                _ => self.name(concept),
            },
        )
    }

    fn name(&mut self, concept: Concept) -> Concept {
        let atom = self.consequent(concept);
        self.concepts().intern(Shape::Helper(atom))
    }
}
