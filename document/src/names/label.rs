//! The annotations that give an entity a label.

use crate::model::vocabulary::rdfs;
use crate::model::{AnnotationSubject, AnnotationValue, Axiom, Component, Iri, Literal};

/// The properties that give labels, the preferred one first.
pub(crate) const LABEL_PROPERTIES: [&str; 2] =
    [rdfs::LABEL, "http://www.w3.org/2004/02/skos/core#prefLabel"];

pub(super) struct Label<'a> {
    pub property_rank: usize,
    pub language: &'a str,
    pub text: &'a str,
}

impl<'a> Label<'a> {
    pub(super) fn of(axiom: &'a Axiom) -> Option<Self> {
        let (_, property, literal) = literal_annotation(axiom)?;
        let property_rank = LABEL_PROPERTIES.iter().position(|it| *it == property)?;
        let language = match literal {
            Literal::Language { lang, .. } => lang.as_str(),
            _ => "",
        };
        let text = literal.literal().trim();
        (!text.is_empty()).then_some(Self {
            property_rank,
            language,
            text,
        })
    }
}

pub(super) fn literal_annotation(axiom: &Axiom) -> Option<(&Iri, &str, &Literal)> {
    let Component::AnnotationAssertion(assertion) = &axiom.component else {
        return None;
    };
    match (&assertion.subject, &assertion.ann.av) {
        (AnnotationSubject::IRI(iri), AnnotationValue::Literal(literal)) => {
            Some((iri, &assertion.ann.ap.0, literal))
        }
        _ => None,
    }
}
