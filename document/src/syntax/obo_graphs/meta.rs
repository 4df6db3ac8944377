//! The `meta` objects, which hold the annotations of nodes, edges, axioms and the ontology.

use std::collections::BTreeSet;

use super::read::Reader;
use crate::model::vocabulary::{owl, rdfs, xsd};
use crate::model::{Annotation, AnnotationValue, Literal, MAX_DEPTH, iri};
use crate::syntax::iri::is_absolute;
use crate::syntax::json::{Json, Node, Value};
use crate::syntax::too_deep;
use crate::text::Fault;

pub(super) const IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";
const DEFINITION: &str = "http://purl.obolibrary.org/obo/IAO_0000115";
const XREF: &str = "http://www.geneontology.org/formats/oboInOwl#hasDbXref";
const SUBSET: &str = "http://www.geneontology.org/formats/oboInOwl#inSubset";
const SYNONYM_TYPE: &str = "http://www.geneontology.org/formats/oboInOwl#hasSynonymType";
const SYNONYMS: [&str; 4] = [
    "hasExactSynonym",
    "hasBroadSynonym",
    "hasNarrowSynonym",
    "hasRelatedSynonym",
];

fn synonym_scope(property: &str) -> Option<&str> {
    (property.strip_prefix(IN_OWL)).filter(|name| SYNONYMS.contains(name))
}

/// The value that a text stands for. The format does not tell an IRI from a string, so that is
/// decided by the property and by the text's look.
pub(super) fn value_of(property: &str, text: &str) -> AnnotationValue {
    let is_prose = matches!(property, rdfs::LABEL | rdfs::COMMENT | DEFINITION | XREF)
        || synonym_scope(property).is_some();
    let is_address = ["http://", "https://", "urn:"]
        .iter()
        .any(|it| text.starts_with(it));
    let is_name = matches!(property, SUBSET | SYNONYM_TYPE) && is_absolute(text);
    let is_legal = !text.contains(|it: char| it <= ' ' || "<>\"{}|\\^`".contains(it));
    let literal = text.to_owned();
    match text {
        "true" | "false" if property == owl::DEPRECATED => {
            let datatype_iri = iri(xsd::BOOLEAN);
            Literal::Datatype {
                literal,
                datatype_iri,
            }
            .into()
        }
        _ if !is_prose && is_legal && (is_address || is_name) => iri(text).into(),
        _ => Literal::Simple { literal }.into(),
    }
}

pub(super) fn text_of(value: &AnnotationValue) -> &str {
    match value {
        AnnotationValue::IRI(iri) => iri,
        AnnotationValue::Literal(literal) => literal.literal(),
        AnnotationValue::AnonymousIndividual(name) => name,
    }
}

impl Reader<'_> {
    pub(super) fn annotation(&mut self, property: &str, text: &str) -> Annotation {
        Annotation {
            ap: self.interner.iri(property).into(),
            av: value_of(property, text),
            ann: BTreeSet::new(),
        }
    }

    /// The annotations in the `meta` of `holder`. `depth` counts the annotations around it.
    pub(super) fn meta(
        &mut self,
        holder: &Node<'_>,
        depth: usize,
    ) -> Result<BTreeSet<Annotation>, Fault> {
        let mut all = BTreeSet::new();
        let Some(meta) = holder.get("meta").filter(|it| !it.is_null()) else {
            return Ok(all);
        };
        if depth == MAX_DEPTH {
            return Err(too_deep(meta.at));
        }
        for member in meta.members()? {
            for item in member.node.items() {
                let property = match &*member.key {
                    "definition" => DEFINITION,
                    "comments" => rdfs::COMMENT,
                    "subsets" => SUBSET,
                    "xrefs" => XREF,
                    "deprecated" if matches!(item.value, Value::Boolean(false)) => continue,
                    "deprecated" => owl::DEPRECATED,
                    "version" if holder.at == self.graph => continue,
                    "version" => owl::VERSION_INFO,
                    "synonyms" => {
                        let name = item.get("pred").map_or(Ok(SYNONYMS[3]), Node::text)?;
                        &match name.strip_prefix("oboInOwl:").unwrap_or(name) {
                            name if !name.contains(':') => [IN_OWL, name].concat(),
                            name => String::from(&*self.iri(name, item.at)?),
                        }
                    }
                    "basicPropertyValues" => &self.id(item.required("pred")?)?,
                    _ => {
                        self.pass_over(member);
                        break;
                    }
                };
                all.insert(self.property_value(property, item, depth)?);
            }
        }
        Ok(all)
    }

    /// Reads a bare value, or an object with a `val` and what annotates it.
    fn property_value(
        &mut self,
        property: &str,
        item: &Node<'_>,
        depth: usize,
    ) -> Result<Annotation, Fault> {
        // ROBOT leaves out an empty string.
        let value = if item.as_object().is_some() {
            item.get("val")
        } else {
            Some(item)
        };
        let text = match value.map(|it| (it, &it.value)) {
            None => String::new(),
            Some((it, Value::Number(_) | Value::Boolean(_))) => it.compact(),
            Some((it, _)) => it.text()?.to_owned(),
        };
        let mut annotation = self.annotation(property, &text);
        annotation.ann = self.meta(item, depth + 1)?;
        for member in item.as_object().unwrap_or_default() {
            for node in member.node.items() {
                let literal = || text.clone();
                match &*member.key {
                    "pred" | "val" | "meta" => {}
                    "xrefs" => _ = annotation.ann.insert(self.annotation(XREF, node.text()?)),
                    "lbl" => {
                        _ = annotation
                            .ann
                            .insert(self.annotation(rdfs::LABEL, node.text()?))
                    }
                    "synonymType" if node.text()?.is_empty() => {}
                    "synonymType" => {
                        annotation
                            .ann
                            .insert(self.annotation(SYNONYM_TYPE, node.text()?));
                    }
                    "lang" => {
                        let (literal, lang) = (literal(), node.text()?.to_owned());
                        annotation.av = Literal::Language { literal, lang }.into();
                    }
                    "valType" => {
                        let (literal, datatype_iri) = (literal(), self.id(node)?);
                        annotation.av = Literal::Datatype {
                            literal,
                            datatype_iri,
                        }
                        .into();
                    }
                    _ => self.pass_over(member),
                }
            }
        }
        Ok(annotation)
    }
}

/// The members of a JSON object, without those that would be empty.
#[derive(Default)]
pub(super) struct Members(pub Vec<(String, Json)>);

impl Members {
    #[must_use]
    pub(super) fn with(mut self, key: &str, value: Json) -> Self {
        let is_empty = match &value {
            Json::Array(items) => items.is_empty(),
            Json::Object(members) => members.is_empty(),
            other => matches!(other, Json::Null),
        };
        self.0.extend((!is_empty).then(|| (key.to_owned(), value)));
        self
    }

    #[must_use]
    pub(super) fn text(self, key: &str, text: &str) -> Self {
        self.with(key, Json::Text(text.to_owned()))
    }

    #[must_use]
    pub(super) fn texts<'a>(self, key: &str, texts: impl IntoIterator<Item = &'a str>) -> Self {
        let texts = texts.into_iter().map(|it| Json::Text(it.to_owned()));
        self.with(key, Json::Array(texts.collect()))
    }

    /// With the `meta` of an edge, an axiom or another annotation.
    #[must_use]
    pub(super) fn annotated<'a>(
        self,
        annotations: impl IntoIterator<Item = &'a Annotation>,
    ) -> Self {
        self.with("meta", written(annotations, false).into())
    }
}

impl From<Members> for Json {
    fn from(members: Members) -> Json {
        Json::Object(members.0)
    }
}

/// A `meta` object. Only a node's has a definition, comments and synonyms.
///
/// Comments, subsets and deprecation have no room for annotations of their own. A node lists such a
/// one in its usual place and again among the basic values, and the reader keeps only the latter.
pub(super) fn written<'a>(
    annotations: impl IntoIterator<Item = &'a Annotation>,
    is_node: bool,
) -> Members {
    let (mut definition, mut deprecated) = (Json::Null, Json::Null);
    let (mut comments, mut subsets) = (BTreeSet::new(), BTreeSet::new());
    let (mut synonyms, mut xrefs, mut basic) = (Vec::new(), Vec::new(), Vec::new());
    for annotation in annotations {
        let (property, text) = (&*annotation.ap.0, text_of(&annotation.av));
        let value = |members: Members| members.text("val", text);
        let is_bare = annotation.ann.is_empty();
        match property {
            DEFINITION if is_node && matches!(definition, Json::Null) => {
                definition = cited(value(Members::default()), annotation.ann.iter().collect());
            }
            XREF => xrefs.push(value(Members::default()).annotated(&annotation.ann).into()),
            _ if let Some(scope) = synonym_scope(property).filter(|_| is_node) => {
                let mut inner: Vec<_> = annotation.ann.iter().collect();
                let kind = (inner.iter())
                    .position(|it| is_plain(it, SYNONYM_TYPE) && !text_of(&it.av).is_empty());
                let kind = kind.map(|at| text_of(&inner.remove(at).av).to_owned());
                let members =
                    Members::default().with("synonymType", kind.map_or(Json::Null, Json::Text));
                synonyms.push(cited(value(members.text("pred", scope)), inner));
            }
            _ => {
                let mut is_listed = is_node || is_bare;
                match property {
                    rdfs::COMMENT if is_node => _ = comments.insert(text),
                    SUBSET if is_listed => _ = subsets.insert(text),
                    owl::DEPRECATED if is_listed && text == "true" => deprecated = Json::True,
                    _ => is_listed = false,
                }
                if !is_listed || !is_bare {
                    let members = value(Members::default().text("pred", property));
                    basic.push(members.annotated(&annotation.ann).into());
                }
            }
        }
    }
    Members::default()
        .with("definition", definition)
        .texts("comments", comments)
        .texts("subsets", subsets)
        .with("synonyms", Json::Array(synonyms))
        .with("xrefs", Json::Array(xrefs))
        .with("basicPropertyValues", Json::Array(basic))
        .with("deprecated", deprecated)
}

fn is_plain(annotation: &Annotation, property: &str) -> bool {
    annotation.ap.is_as(property) && annotation.ann.is_empty()
}

/// A definition or a synonym, with the cross-references and other annotations that it has.
fn cited(members: Members, annotations: Vec<&Annotation>) -> Json {
    let (xrefs, others): (Vec<_>, Vec<_>) =
        annotations.into_iter().partition(|it| is_plain(it, XREF));
    let members = members.texts("xrefs", xrefs.into_iter().map(|it| text_of(&it.av)));
    members.annotated(others).into()
}
