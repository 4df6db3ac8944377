//! The annotations that each new term gets, such as who made it and when.
//!
//! A stamp is a line with a property and a value: `<an IRI>`, or a quoted text that may be followed
//! by `@language` or `^^datatype`. In either, a word in braces is filled in. The value `{parent}`
//! copies the parent's.

use otus_document::Names;
use otus_document::model::{Annotation, AnnotationValue, Iri, Literal, iri};

use super::Curator;
use crate::vocabulary::id_of;

const BLANKS: [&str; 5] = ["{name}", "{orcid}", "{now}", "{today}", "{id}"];
pub(super) const FROM_PARENT: &str = "{parent}";

/// One stamp, understood.
pub struct Stamp {
    pub property: Iri,
    /// With its blanks. `None` stands for the parent's value.
    value: Option<AnnotationValue>,
}

/// The IRI that `text` is, in full or with one of the project's prefixes.
pub fn expand(names: &Names, text: &str) -> Result<Iri, String> {
    let text = text.trim().trim_start_matches('<').trim_end_matches('>');
    let is_whole = text.contains("://") || text.starts_with("urn:");
    let whole = names
        .prefixes()
        .expand(text)
        .or(is_whole.then(|| text.to_owned()));
    let whole = whole.filter(|it| !it.contains(char::is_whitespace));
    whole
        .map(|it| iri(&it))
        .ok_or_else(|| format!("`{text}` is neither an IRI nor a name with a known prefix"))
}

/// `iri` as [`expand`] reads it.
pub fn abbreviate(names: &Names, iri: &str) -> String {
    names.prefixed(iri).unwrap_or_else(|| format!("<{iri}>"))
}

/// `value` as a stamp writes it.
pub(super) fn spell(names: &Names, value: &AnnotationValue) -> Option<String> {
    Some(match value {
        AnnotationValue::IRI(iri) => format!("<{iri}>"),
        AnnotationValue::Literal(Literal::Simple { literal }) => format!("\"{literal}\""),
        AnnotationValue::Literal(Literal::Language { literal, lang }) => {
            format!("\"{literal}\"@{lang}")
        }
        AnnotationValue::Literal(Literal::Datatype {
            literal,
            datatype_iri,
        }) => format!("\"{literal}\"^^{}", abbreviate(names, datatype_iri)),
        AnnotationValue::AnonymousIndividual(_) => return None,
    })
}

impl Stamp {
    /// Reads one line.
    pub fn parse(names: &Names, line: &str) -> Result<Self, String> {
        let fault = |cause: &str| format!("in the stamp `{line}`, {cause}");
        let (property, value) = line
            .trim()
            .split_once(char::is_whitespace)
            .ok_or_else(|| fault("a value must follow the property"))?;
        let (property, value) = (
            expand(names, property).map_err(|it| fault(&it))?,
            value.trim(),
        );
        if value == FROM_PARENT {
            return Ok(Self {
                property,
                value: None,
            });
        }
        if BLANKS
            .iter()
            .fold(value.to_owned(), |rest, it| rest.replace(it, ""))
            .contains('{')
        {
            return Err(fault(&format!(
                "only {} can be filled in",
                BLANKS.join(", ")
            )));
        }
        let quoted = value.strip_prefix('"').and_then(|it| it.rsplit_once('"'));
        let value = match quoted.map(|(text, rest)| (text.to_owned(), rest)) {
            Some((literal, "")) => Literal::Simple { literal }.into(),
            Some((literal, rest)) if let Some(lang) = rest.strip_prefix('@') => Literal::Language {
                literal,
                lang: lang.to_owned(),
            }
            .into(),
            Some((literal, rest)) if let Some(datatype) = rest.strip_prefix("^^") => {
                let datatype_iri = expand(names, datatype).map_err(|it| fault(&it))?;
                Literal::Datatype {
                    literal,
                    datatype_iri,
                }
                .into()
            }
            None if value == "<{orcid}>" => iri("{orcid}").into(),
            None if let Ok(link) = expand(names, value) => link.into(),
            _ => return Err(fault("the value must be <an IRI> or a \"text\"")),
        };
        Ok(Self {
            property,
            value: Some(value),
        })
    }

    /// Whether the parent's value is to be copied.
    pub fn is_inherited(&self) -> bool {
        self.value.is_none()
    }

    /// The value for the new `term`, unless it takes something that `curator` has not told.
    pub fn fill(&self, term: &Iri, curator: &Curator) -> Option<AnnotationValue> {
        let moment = oxsdatatypes::DateTime::now().to_string();
        let (now, id) = (
            format!("{}Z", moment.get(..19)?),
            id_of(term).unwrap_or_default(),
        );
        let fillings = [&curator.name, &curator.orcid, &now, &now[..10], &id];
        let fill = |text: &str| {
            let mut blanks = BLANKS
                .into_iter()
                .zip(fillings)
                .filter(|it| text.contains(it.0));
            blanks.try_fold(text.to_owned(), |text, (blank, filling)| {
                (!filling.is_empty()).then(|| text.replace(blank, filling))
            })
        };
        match self.value.as_ref()? {
            AnnotationValue::IRI(link) => Some(iri(&fill(link)?).into()),
            AnnotationValue::Literal(text) => Some(with_text(text, fill(text.literal())?).into()),
            AnnotationValue::AnonymousIndividual(_) => None,
        }
    }
}

/// `text` with the language or datatype of `model`.
pub(crate) fn with_text(model: &Literal, text: String) -> Literal {
    let mut copy = model.clone();
    let (Literal::Simple { literal }
    | Literal::Language { literal, .. }
    | Literal::Datatype { literal, .. }) = &mut copy;
    *literal = text;
    copy
}

/// The value of `annotation`, if it is a literal.
pub(crate) fn text_of(annotation: &Annotation) -> Option<&Literal> {
    match &annotation.av {
        AnnotationValue::Literal(literal) => Some(literal),
        _ => None,
    }
}
