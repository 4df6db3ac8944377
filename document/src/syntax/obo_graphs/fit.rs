//! Sets aside the axioms that a graph has no place for, and strips the others to what it can hold.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::kinds::{NodeKinds, Relation};
use super::meta::{text_of, value_of};
use super::write::{Shape, shape};
use crate::model::{Annotation, AnnotationValue, Axiom, Component, EntityKind, Literal, iri};
use crate::syntax::Loss;
use crate::syntax::obo::{ID, conventional_id};

pub(super) fn fit(axioms: Vec<Arc<Axiom>>, losses: &mut Vec<Loss>) -> Vec<Arc<Axiom>> {
    let kinds = kinds(&axioms);
    let (mut fitted, mut has_ids) = (Vec::with_capacity(axioms.len()), false);
    for axiom in axioms {
        let obstacle = match shape(&axiom.component) {
            None => Some("OBO Graphs has no place for this axiom"),
            Some(Shape::Annotation(subject, it))
                if it.ap.is_as(ID)
                    && axiom.ann.is_empty()
                    && conventional_id(subject).as_deref() == Some(text_of(&it.av)) =>
            {
                has_ids = true;
                continue;
            }
            Some(shape) => misreading(&shape, &kinds),
        };
        match obstacle.map_or_else(|| stripped(&axiom), |reason| Some((None, reason))) {
            None => fitted.push(axiom),
            Some((rest, reason)) => {
                losses.push(Loss::new(axiom, reason));
                fitted.extend(rest.map(Arc::new));
            }
        }
    }
    losses.extend(has_ids.then(|| Loss {
        axiom: None,
        reason: "each `oboInOwl:id` that only repeats its term's IRI is left out".to_owned(),
    }));
    // An annotation is there once, whether or not it has annotations of its own.
    let is_assertion = |it: &Axiom| matches!(it.component, Component::AnnotationAssertion(_));
    let annotated: FxHashSet<Component> = (fitted.iter())
        .filter(|it| is_assertion(it) && !it.ann.is_empty())
        .map(|it| it.component.clone())
        .collect();
    fitted.retain(|it| !it.ann.is_empty() || !annotated.contains(&it.component));
    fitted
}

/// The kinds that the reader will find.
fn kinds(axioms: &[Arc<Axiom>]) -> NodeKinds {
    let mut kinds = NodeKinds::default();
    for axiom in axioms {
        match shape(&axiom.component) {
            Some(Shape::Declaration(entity)) => kinds.insert(entity.kind, &entity.iri),
            Some(Shape::Edge(kind, [_, predicate, object], subject)) => {
                kinds.insert(kind, subject);
                if matches!(predicate, "is_a" | "type") {
                    kinds.insert(EntityKind::Class, &iri(object));
                }
            }
            _ => {}
        }
    }
    kinds
}

/// Why an edge would be read back as another axiom, which happens only with punned names.
fn misreading(shape: &Shape<'_>, kinds: &NodeKinds) -> Option<&'static str> {
    let Shape::Edge(kind, [_, predicate, object], subject) = shape else {
        return None;
    };
    let is_clear = match *predicate {
        "is_a" | "type" | "inverseOf" => true,
        "subPropertyOf" => kinds.of_property(subject) == Some(*kind),
        _ => {
            let meant = match kind {
                EntityKind::Class => Relation::Existential,
                _ => Relation::Assertion,
            };
            kinds.relation([subject, &iri(object)]) == Some(meant)
        }
    };
    (!is_clear).then_some("OBO Graphs cannot say in which sense an edge uses a punned name")
}

/// What is left of an axiom whose annotations cannot be written as they are, and why.
fn stripped(axiom: &Axiom) -> Option<(Option<Axiom>, &'static str)> {
    let (mut rest, mut reason) = (axiom.clone(), None);
    let is_kept = match &mut rest.component {
        Component::AnnotationAssertion(it) => strip(&mut it.ann, &mut reason),
        Component::OntologyAnnotation(it) => strip(&mut it.0, &mut reason),
        other => {
            if !axiom.ann.is_empty() && matches!(shape(other), Some(Shape::Declaration(_))) {
                reason = Some("OBO Graphs cannot annotate a declaration, which is written bare");
                rest.ann.clear();
            }
            true
        }
    };
    strip_all(&mut rest.ann, &mut reason);
    Some((is_kept.then_some(rest), reason?))
}

fn strip_all(annotations: &mut BTreeSet<Annotation>, reason: &mut Option<&'static str>) {
    for mut annotation in std::mem::take(annotations) {
        if strip(&mut annotation, reason) {
            annotations.insert(annotation);
        }
    }
}

/// Gives an annotation the value that its text is read back as. Returns whether it has any.
fn strip(annotation: &mut Annotation, reason: &mut Option<&'static str>) -> bool {
    let read_back = value_of(&annotation.ap, text_of(&annotation.av));
    *reason = Some(match &annotation.av {
        AnnotationValue::AnonymousIndividual(_) => {
            *reason = Some("OBO Graphs has no anonymous individuals");
            return false;
        }
        value if *value == read_back => None,
        AnnotationValue::Literal(Literal::Language { .. }) => {
            Some("OBO Graphs has no language tags, so only the text is written")
        }
        AnnotationValue::Literal(Literal::Datatype { .. }) => {
            Some("OBO Graphs has no datatypes, so only the text is written")
        }
        AnnotationValue::Literal(_) => {
            Some("OBO Graphs cannot tell this string from another value")
        }
        AnnotationValue::IRI(_) => Some("OBO Graphs cannot tell this IRI from a string"),
    })
    .flatten()
    .or(*reason);
    annotation.av = read_back;
    strip_all(&mut annotation.ann, reason);
    true
}
