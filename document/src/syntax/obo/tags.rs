//! Proposes lines for an annotation.

use std::collections::BTreeSet;

use super::clause::escape;
use super::lines::{Speller, iri_of, quoted, text_of};
use super::portable;
use super::vocabulary::{self as obo, SCOPES, tag_of};
use crate::model::vocabulary::{rdfs, xsd};
use crate::model::{Annotation, AnnotationValue, Entity, EntityKind, Literal};
use crate::syntax::structure::is_in_datatype_map;

/// What ends an xref.
const IN_XREFS: &str = ",]\"{!";

/// The OWL API escapes each colon after the one that ends the prefix.
fn xref(id: &str) -> String {
    let escaped = escape(id, IN_XREFS);
    match escaped.split_once(':') {
        Some((prefix, local)) => format!("{prefix}:{}", local.replace(':', "\\:")),
        None => escaped,
    }
}

impl Speller<'_> {
    /// By its own tag if it has one, and by `property_value`.
    pub(super) fn annotation(
        &self,
        annotation: &Annotation,
        on_it: &BTreeSet<Annotation>,
        subject: Option<&Entity>,
    ) -> Vec<Vec<String>> {
        let is_header = subject.is_none();
        let (value, extras) = match &annotation.av {
            AnnotationValue::IRI(iri) => (self.id(iri), Vec::new()),
            AnnotationValue::Literal(Literal::Language { literal, lang }) => {
                (literal.clone(), vec![(obo::LANGUAGE, lang.clone())])
            }
            AnnotationValue::Literal(Literal::Datatype { datatype_iri, .. })
                if !is_in_datatype_map(datatype_iri) =>
            {
                return Vec::new();
            }
            AnnotationValue::Literal(literal) => (literal.literal().clone(), Vec::new()),
            AnnotationValue::AnonymousIndividual(_) => return Vec::new(),
        };
        let with = |property: &'static str| on_it.iter().filter(move |it| it.ap.is_as(property));
        let without = |properties: &[&str]| {
            self.qualifiers(
                &extras,
                on_it.iter().filter(|it| !properties.contains(&&*it.ap.0)),
            )
        };
        let xrefs = || {
            let mut ids: Vec<_> = with(obo::XREF)
                .map(|it| xref(text_of(&it.av).unwrap_or_default()))
                .collect();
            ids.sort_by_cached_key(|id| (id.replace('\\', "").to_lowercase(), id.clone()));
            format!("[{}]", ids.join(", "))
        };
        let tagged = tag_of(&annotation.ap)
            .filter(|tag| portable::annotates(tag, &value, subject.map(|it| it.kind)))
            .filter(|tag| match (*tag, subject) {
                ("date", None) => extras.is_empty() && on_it.is_empty(),
                // An xref here would be read as the id of a relation that has a plain name.
                ("xref", Some(it)) if it.kind != EntityKind::Class => {
                    self.shorthands.contains_key(&*it.iri) || self.id(&it.iri).contains(':')
                }
                _ => true,
            })
            .map(|tag| match tag {
                "comment" if is_header => {
                    format!("remark: {}{}", escape(&value, "!{}"), without(&[]))
                }
                "name" if is_header => String::new(),
                "def" | "expand_assertion_to" | "expand_expression_to" => {
                    format!(
                        "{tag}: {} {}{}",
                        quoted(&value),
                        xrefs(),
                        without(&[obo::XREF])
                    )
                }
                scope if SCOPES.contains(&scope) => {
                    let kinds = with(obo::SYNONYM_TYPE)
                        .filter_map(|it| Some(format!(" {}", self.id(iri_of(&it.av)?))));
                    let kind: String = kinds.collect();
                    format!(
                        "synonym: {} {scope}{kind} {}{}",
                        quoted(&value),
                        xrefs(),
                        without(&[obo::XREF, obo::SYNONYM_TYPE])
                    )
                }
                "xref" => {
                    let description: String = with(rdfs::LABEL)
                        .filter_map(|it| Some(format!(" {}", quoted(text_of(&it.av)?))))
                        .collect();
                    format!(
                        "xref: {}{description}{}",
                        xref(&value),
                        without(&[rdfs::LABEL])
                    )
                }
                _ if iri_of(&annotation.av).is_some() => format!("{tag}: {value}{}", without(&[])),
                _ => {
                    let special = if is_header {
                        "!{}"
                    } else {
                        portable::special(tag)
                    };
                    format!("{tag}: {}{}", escape(&value, special), without(&[]))
                }
            });
        let datatype = |iri: &str| iri.replacen(xsd::NAMESPACE, "xsd:", 1);
        let general = match &annotation.av {
            AnnotationValue::Literal(Literal::Datatype { datatype_iri, .. }) => {
                format!("{} {}", quoted(&value), datatype(datatype_iri))
            }
            AnnotationValue::Literal(_) => format!("{} {}", quoted(&value), datatype(xsd::STRING)),
            _ => value,
        };
        let general = format!(
            "property_value: {} {general}{}",
            self.id(&annotation.ap),
            without(&[])
        );
        tagged
            .into_iter()
            .chain([general])
            .map(|line| vec![line])
            .collect()
    }
}
