//! The questions about one entity that are put to the reasoner, on its thread.

use horned_owl::model as owl;
use otus_document::model::vocabulary::{self, built_in_kind};
use otus_document::model::{
    ClassExpression, Component, Entity, EntityKind, Individual, Iri, ObjectPropertyExpression,
};
use otus_reasoner::{Control, Depth, Failure, Outcome, Reasoner, Stop};

use super::candidates::Candidates;
use crate::edits::sections::characteristic;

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
            let domains = reasoner.object_property_domains(own, Depth::Direct, control);
            answer.take(domains, |it| {
                class(it).map(|ce| owl::ObjectPropertyDomain { ope: ope(), ce })
            });
            let ranges = reasoner.object_property_ranges(own, Depth::Direct, control);
            answer.take(ranges, |it| {
                class(it).map(|ce| owl::ObjectPropertyRange { ope: ope(), ce })
            });
            answer.take(reasoner.inverses(own, control), |it| {
                (it != *own).then(|| owl::InverseObjectProperties(own.clone().into(), it.into()))
            });
            let found = reasoner.object_property_characteristics(own, control);
            answer.take(found, |it| Some(characteristic(it, ope())));
        }
        EntityKind::DataProperty => {
            let domains = reasoner.data_property_domains(own, Depth::Direct, control);
            answer.take(domains, |it| {
                class(it).map(|ce| owl::DataPropertyDomain { dp: dp(), ce })
            });
            answer.take(reasoner.data_property_characteristics(own, control), |_| {
                Some(owl::FunctionalDataProperty(dp()))
            });
        }
        EntityKind::Individual => {
            let from = || individual(own);
            let links = reasoner.object_property_values(own, control);
            answer.take(links, |(property, value)| {
                let (ope, from, to) = (property.into(), from(), individual(&value));
                Some(owl::ObjectPropertyAssertion { ope, from, to })
            });
            answer.take(reasoner.data_property_values(own, control), |(dp, to)| {
                let (dp, from) = (dp.into(), from());
                Some(owl::DataPropertyAssertion { dp, from, to })
            });
            answer.take(reasoner.same_individuals(own, control), |it| {
                Some(owl::SameIndividual(vec![from(), individual(&it)]))
            });
            answer.take(reasoner.different_individuals(own, control), |it| {
                Some(owl::DifferentIndividuals(vec![from(), individual(&it)]))
            });
        }
        EntityKind::AnnotationProperty | EntityKind::Datatype => {}
    }
    answer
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
