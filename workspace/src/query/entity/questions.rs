//! The questions about one entity that are put to the reasoner, on its thread.

use horned_owl::model as owl;
use otus_document::model::vocabulary::{self, built_in_kind};
use otus_document::model::{
    ClassExpression, Component, Entity, EntityKind, Individual, Iri, ObjectPropertyExpression,
};
use otus_reasoner::{Characteristic, Control, Depth, Failure, Outcome, Reasoner, Stop};

use super::candidates::Candidates;

#[derive(Default)]
pub struct Entailments {
    /// Where there are two operands, the entity is the first.
    pub axioms: Vec<Component>,
    pub stop: Option<Stop>,
}

impl Entailments {
    /// Adds an axiom for each thing that is known of `outcome`.
    fn take<T, A: Into<Component>>(
        &mut self,
        outcome: Outcome<Vec<T>>,
        axiom: impl Fn(T) -> Option<A>,
    ) {
        let known = match outcome {
            Ok(all) => all,
            Err(Failure::Inconsistent) => Vec::new(),
            Err(Failure::Unfinished { cause, known }) => {
                self.stop = Some(cause);
                known
            }
        };
        self.axioms
            .extend(known.into_iter().filter_map(axiom).map(Into::into));
    }
}

/// What the reasoner can list in full about `entity`.
pub fn ask(reasoner: &mut Reasoner, entity: &Entity, control: &Control) -> Entailments {
    let mut answer = Entailments::default();
    let own = &entity.iri;
    // That something is an owl:Thing, or no owl:Nothing, goes without saying.
    let class = |iri: Iri| built_in_kind(&iri).is_none().then(|| iri.into());
    let individual = |iri: &Iri| Individual::Named(iri.clone().into());
    let ope = || ObjectPropertyExpression::from(own);
    let dp = || own.clone().into();
    match entity.kind {
        EntityKind::Class => {
            let disjoint = reasoner.disjoint_classes(&own.clone().into(), Depth::Direct, control);
            answer.take(disjoint, |it| {
                Some(owl::DisjointClasses(vec![own.clone().into(), class(it)?]))
            });
        }
        EntityKind::ObjectProperty => {
            answer.take(
                reasoner.object_property_domains(own, Depth::Direct, control),
                |it| {
                    Some(owl::ObjectPropertyDomain {
                        ope: ope(),
                        ce: class(it)?,
                    })
                },
            );
            answer.take(
                reasoner.object_property_ranges(own, Depth::Direct, control),
                |it| {
                    Some(owl::ObjectPropertyRange {
                        ope: ope(),
                        ce: class(it)?,
                    })
                },
            );
            answer.take(reasoner.inverses(own, control), |it| {
                (it != *own).then(|| owl::InverseObjectProperties(own.clone().into(), it.into()))
            });
            answer.take(
                reasoner.object_property_characteristics(own, control),
                |it| Some(characteristic(it, ope())),
            );
        }
        EntityKind::DataProperty => {
            answer.take(
                reasoner.data_property_domains(own, Depth::Direct, control),
                |it| {
                    Some(owl::DataPropertyDomain {
                        dp: dp(),
                        ce: class(it)?,
                    })
                },
            );
            answer.take(reasoner.data_property_characteristics(own, control), |_| {
                Some(owl::FunctionalDataProperty(dp()))
            });
        }
        EntityKind::Individual => {
            answer.take(
                reasoner.object_property_values(own, control),
                |(property, value)| {
                    Some(owl::ObjectPropertyAssertion {
                        ope: property.into(),
                        from: individual(own),
                        to: individual(&value),
                    })
                },
            );
            answer.take(
                reasoner.data_property_values(own, control),
                |(property, to)| {
                    Some(owl::DataPropertyAssertion {
                        dp: property.into(),
                        from: individual(own),
                        to,
                    })
                },
            );
            answer.take(reasoner.same_individuals(own, control), |it| {
                Some(owl::SameIndividual(vec![individual(own), individual(&it)]))
            });
            answer.take(reasoner.different_individuals(own, control), |it| {
                Some(owl::DifferentIndividuals(vec![
                    individual(own),
                    individual(&it),
                ]))
            });
        }
        EntityKind::AnnotationProperty | EntityKind::Datatype => {}
    }
    answer
}

fn characteristic(characteristic: Characteristic, property: ObjectPropertyExpression) -> Component {
    match characteristic {
        Characteristic::Functional => owl::FunctionalObjectProperty(property).into(),
        Characteristic::InverseFunctional => owl::InverseFunctionalObjectProperty(property).into(),
        Characteristic::Transitive => owl::TransitiveObjectProperty(property).into(),
        Characteristic::Symmetric => owl::SymmetricObjectProperty(property).into(),
        Characteristic::Asymmetric => owl::AsymmetricObjectProperty(property).into(),
        Characteristic::Reflexive => owl::ReflexiveObjectProperty(property).into(),
        Characteristic::Irreflexive => owl::IrreflexiveObjectProperty(property).into(),
    }
}

/// Those of the `candidates` that follow.
pub fn confirm(reasoner: &mut Reasoner, candidates: Candidates, control: &Control) -> Entailments {
    let mut answer = Entailments::default();
    for axiom in candidates.axioms {
        match reasoner.entails(std::slice::from_ref(&axiom), control) {
            Ok(true) => answer.axioms.push(axiom),
            // A guess that is outside OWL 2 DL is not worth a row.
            Ok(false) | Err(Stop::Unanswerable) => {}
            Err(cause) => answer.stop = Some(cause),
        }
    }
    for sub in candidates.subjects {
        let above = match reasoner.equivalent_classes(&sub, control) {
            Ok(equal) if equal.is_empty() => reasoner.superclasses(&sub, Depth::Direct, control),
            Ok(mut equal) if equal.iter().any(|it| **it == *vocabulary::owl::NOTHING) => {
                equal.retain(|it| **it == *vocabulary::owl::NOTHING);
                Ok(equal)
            }
            other => other,
        };
        answer.take(above, |class| {
            let is_thing = *class == *vocabulary::owl::THING;
            let sup = ClassExpression::from(class);
            let is_operand =
                matches!(&sub, ClassExpression::ObjectIntersectionOf(all) if all.contains(&sup));
            (!is_thing && !is_operand).then(|| owl::SubClassOf {
                sub: sub.clone(),
                sup,
            })
        });
    }
    answer
}
