//! One form for each axiom, however it was written.
//!
//! Operands whose order has no meaning are sorted. Repeats are dropped where that keeps the meaning
//! (not in disjointness, where `A, A` says that `A` is empty), but a lone operand is written twice,
//! because most syntaxes need two. If that operand already contains such a pair, it replaces its
//! intersection or union instead, or each level of nesting would double the size. The atoms of a
//! rule keep their order.

use std::collections::BTreeSet;

use super::vocabulary::{rdf, xsd};
use super::{
    Annotation, AnnotationValue, Axiom, ClassExpression, Component, DataRange, Literal, Visit,
    VisitMut,
};

/// The canonical form of `axiom`. Cheap if it is in that form already.
pub fn canonical(axiom: impl Into<Axiom>) -> Axiom {
    let mut axiom = axiom.into();
    match &mut axiom.component {
        // An assertion's annotations belong on the axiom, though the model has room for both.
        Component::AnnotationAssertion(it) => axiom.ann.append(&mut it.ann.ann),
        Component::OntologyAnnotation(it) => it.0.ann.append(&mut axiom.ann),
        _ => {}
    }
    Canonical.axiom(&mut axiom);
    match &mut axiom.component {
        Component::EquivalentClasses(it) => set_of_two_or_more(&mut it.0),
        Component::EquivalentObjectProperties(it) => set_of_two_or_more(&mut it.0),
        Component::EquivalentDataProperties(it) => set_of_two_or_more(&mut it.0),
        Component::SameIndividual(it) => set_of_two_or_more(&mut it.0),
        Component::DisjointClasses(it) => it.0.sort_unstable(),
        Component::DisjointUnion(it) => it.1.sort_unstable(),
        Component::DisjointObjectProperties(it) => it.0.sort_unstable(),
        Component::DisjointDataProperties(it) => it.0.sort_unstable(),
        Component::DifferentIndividuals(it) => it.0.sort_unstable(),
        Component::HasKey(it) => set(&mut it.vpe),
        Component::InverseObjectProperties(it) if it.0 > it.1 => {
            std::mem::swap(&mut it.0, &mut it.1);
        }
        _ => {}
    }
    axiom
}

struct Canonical;

impl VisitMut for Canonical {
    fn on_literal(&mut self, literal: &mut Literal) {
        if is_canonical(literal) {
            return;
        }
        let (text, language) = match literal {
            Literal::Simple { .. } => return,
            Literal::Language { literal, lang } => (std::mem::take(literal), lang.clone()),
            Literal::Datatype {
                literal,
                datatype_iri,
            } => {
                let mut text = std::mem::take(literal);
                match text
                    .rfind('@')
                    .filter(|_| datatype_iri.is_as(rdf::PLAIN_LITERAL))
                {
                    Some(at) => {
                        let language = text[at + 1..].to_owned();
                        text.truncate(at);
                        (text, language)
                    }
                    None => (text, String::new()),
                }
            }
        };
        *literal = if language.is_empty() {
            Literal::Simple { literal: text }
        } else {
            Literal::Language {
                literal: text,
                lang: language.to_ascii_lowercase(),
            }
        };
    }

    fn on_class_expression(&mut self, expression: &mut ClassExpression) {
        match expression {
            ClassExpression::ObjectIntersectionOf(all) | ClassExpression::ObjectUnionOf(all) => {
                if let Some(only) = operands(all, Doubled::class_expression) {
                    *expression = only;
                }
            }
            ClassExpression::ObjectOneOf(all) => set(all),
            _ => {}
        }
    }

    fn on_data_range(&mut self, range: &mut DataRange) {
        match range {
            DataRange::DataIntersectionOf(all) | DataRange::DataUnionOf(all) => {
                if let Some(only) = operands(all, Doubled::data_range) {
                    *range = only;
                }
            }
            DataRange::DataOneOf(all) => set(all),
            DataRange::DatatypeRestriction(_, facets) => set(facets),
            _ => {}
        }
    }

    fn annotations(&mut self, annotations: &mut BTreeSet<Annotation>) {
        // Changing a set means rebuilding it, so that is skipped if it is canonical already.
        if !are_canonical(annotations) {
            for mut annotation in std::mem::take(annotations) {
                self.annotation(&mut annotation);
                annotations.insert(annotation);
            }
        }
    }
}

/// Makes a set of two or more, or else takes out the lone operand that must not be doubled.
fn operands<T: Clone + Ord>(all: &mut Vec<T>, walk: impl Fn(&mut Doubled, &T)) -> Option<T> {
    set(all);
    if let [only] = all.as_slice() {
        let mut doubled = Doubled(false);
        walk(&mut doubled, only);
        if doubled.0 {
            return all.pop();
        }
        all.push(only.clone());
    }
    None
}

/// Whether a doubled operand has been met.
struct Doubled(bool);

impl Visit for Doubled {
    fn on_class_expression(&mut self, expression: &ClassExpression) {
        use horned_owl::model::ClassExpression::{ObjectIntersectionOf, ObjectUnionOf};
        if let ObjectIntersectionOf(all) | ObjectUnionOf(all) = expression {
            self.0 |= matches!(&all[..], [first, second] if first == second);
        }
    }

    fn on_data_range(&mut self, range: &DataRange) {
        if let DataRange::DataIntersectionOf(all) | DataRange::DataUnionOf(all) = range {
            self.0 |= matches!(&all[..], [first, second] if first == second);
        }
    }
}

fn is_canonical(literal: &Literal) -> bool {
    match literal {
        Literal::Simple { .. } => true,
        Literal::Language { lang, .. } => {
            !lang.is_empty() && !lang.bytes().any(|byte| byte.is_ascii_uppercase())
        }
        Literal::Datatype { datatype_iri, .. } => {
            !matches!(&**datatype_iri, xsd::STRING | rdf::PLAIN_LITERAL)
        }
    }
}

fn are_canonical(annotations: &BTreeSet<Annotation>) -> bool {
    annotations.iter().all(|annotation| {
        !matches!(&annotation.av, AnnotationValue::Literal(literal) if !is_canonical(literal))
            && are_canonical(&annotation.ann)
    })
}

fn set<T: Ord>(operands: &mut Vec<T>) {
    operands.sort_unstable();
    operands.dedup();
}

fn set_of_two_or_more<T: Clone + Ord>(operands: &mut Vec<T>) {
    set(operands);
    if let [only] = operands.as_slice() {
        operands.push(only.clone());
    }
}
