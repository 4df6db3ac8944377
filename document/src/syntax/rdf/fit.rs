//! Recasts the axioms that RDF cannot spell as they are into equivalent ones that it can.

use std::sync::Arc;

use horned_owl::model as owl;
use rustc_hash::FxHashSet;

use crate::model::{AnnotationSubject, Axiom, Component, ObjectPropertyExpression, canonical};
use crate::syntax::order::ontology_id;

pub(super) fn fit(axioms: Vec<Arc<Axiom>>) -> Vec<Arc<Axiom>> {
    let ontology = ontology_id(&axioms).iri.map(AnnotationSubject::IRI);
    let mut fitted = Vec::with_capacity(axioms.len());
    for axiom in axioms {
        match recast(&axiom.component, ontology.as_ref()) {
            Some(components) => {
                let annotated = |component| {
                    Arc::new(canonical(Axiom {
                        component,
                        ann: axiom.ann.clone(),
                    }))
                };
                fitted.extend(components.into_iter().map(annotated));
            }
            None => fitted.push(axiom),
        }
    }
    // The triple of an axiom is there once, whether or not a node annotates it.
    let annotated: FxHashSet<Component> = fitted
        .iter()
        .filter_map(|axiom| without_annotations(axiom))
        .collect();
    fitted.retain(|axiom| !axiom.ann.is_empty() || !annotated.contains(&axiom.component));
    fitted
}

/// An annotated axiom's plain form, if that would be one triple.
fn without_annotations(axiom: &Axiom) -> Option<Component> {
    let is_annotated = match &axiom.component {
        Component::OntologyAnnotation(it) => !it.0.ann.is_empty(),
        component => !axiom.ann.is_empty() && super::translate::is_one_triple(component),
    };
    is_annotated.then(|| super::mapping::bare(&axiom.component).into_owned())
}

fn recast(component: &Component, ontology: Option<&AnnotationSubject>) -> Option<Vec<Component>> {
    fn pairs<T: Clone, Pair: Into<Component>>(
        all: &[T],
        pair: impl Fn(Vec<T>) -> Pair,
    ) -> Option<Vec<Component>> {
        (all.len() > 2).then(|| {
            all.windows(2)
                .map(|two| pair(two.to_vec()).into())
                .collect()
        })
    }
    match component {
        Component::EquivalentClasses(it) => pairs(&it.0, owl::EquivalentClasses),
        Component::EquivalentObjectProperties(it) => pairs(&it.0, owl::EquivalentObjectProperties),
        Component::EquivalentDataProperties(it) => pairs(&it.0, owl::EquivalentDataProperties),
        Component::SameIndividual(it) => pairs(&it.0, owl::SameIndividual),
        Component::ObjectPropertyAssertion(owl::ObjectPropertyAssertion {
            ope: ObjectPropertyExpression::InverseObjectProperty(named),
            from,
            to,
        }) => Some(vec![
            owl::ObjectPropertyAssertion::new(named.clone().into(), to.clone(), from.clone())
                .into(),
        ]),
        Component::AnnotationAssertion(it) if Some(&it.subject) == ontology => {
            Some(vec![owl::OntologyAnnotation(it.ann.clone()).into()])
        }
        _ => None,
    }
}
