//! RDF/JSON: an object of subjects, each an object of properties, each an array of values. It is
//! always written afresh.

use std::collections::BTreeMap;

use super::graph::{Graph, Suffix, TermId};
use super::statement::Term;
use super::{ParseNotes, triples};
use crate::model::Literal;
use crate::syntax::iri::is_absolute;
use crate::syntax::json::{self, Json, Node};
use crate::syntax::remarks::Remarks;
use crate::syntax::{Content, Input};
use crate::text::{Fault, excerpt};

pub(super) fn parse(input: &Input<'_>, graph: &mut Graph<'_>) -> Result<ParseNotes, Fault> {
    let (root, mut notes) = (json::parse(input.text)?, ParseNotes::default());
    for description in root.members()? {
        let subject = match description.key.strip_prefix("_:") {
            Some(label) => graph.labelled(label),
            None => named(graph, &description.key, description.at)?,
        };
        for property in description.node.members()? {
            let predicate = named(graph, &property.key, property.at)?;
            for value in property.node.items() {
                let object = object(graph, value, &mut notes.remarks)?;
                graph.add(subject, predicate, object);
            }
        }
        graph.end_chunk(description.at..description.node.at);
    }
    Ok(notes)
}

fn named(graph: &mut Graph<'_>, iri: &str, offset: usize) -> Result<TermId, Fault> {
    if !is_absolute(iri) {
        let cause = format!("`{}` is no full IRI, which RDF/JSON needs", excerpt(iri));
        return Err(Fault::new(offset, cause));
    }
    Ok(graph.named(iri))
}

fn object(graph: &mut Graph<'_>, node: &Node<'_>, remarks: &mut Remarks) -> Result<TermId, Fault> {
    for member in node.members()? {
        match &*member.key {
            "type" | "value" | "lang" | "datatype" => {}
            // The OWL API's extension for quads.
            "graphs" => (member.node.items().iter())
                .filter_map(Node::as_text)
                .for_each(|name| remarks.named_graph(member.at, name)),
            key => {
                let what = format!("the key `{}`", excerpt(key));
                remarks.pass_over(member.at, &what, "RDF/JSON does not have it");
            }
        }
    }
    let (kind, value) = (node.required("type")?, node.required("value")?);
    let text = value.text()?;
    match kind.text()? {
        "uri" => named(graph, text, value.at),
        "bnode" => Ok(graph.labelled(text.strip_prefix("_:").unwrap_or(text))),
        "literal" => {
            let suffix = match (node.get("lang"), node.get("datatype")) {
                (Some(language), _) => graph.language(language.text()?),
                (None, Some(it)) => Suffix::Datatype(named(graph, it.text()?, it.at)?),
                (None, None) => Suffix::None,
            };
            Ok(graph.add_literal(text.to_owned().into(), suffix))
        }
        other => {
            let cause = format!(
                "expected `uri`, `bnode` or `literal`, found `{}`",
                excerpt(other)
            );
            Err(Fault::new(kind.at, cause))
        }
    }
}

pub(super) fn document(content: &Content<'_>) -> String {
    let mut subjects = BTreeMap::<String, BTreeMap<String, Vec<Json>>>::new();
    for (subject, predicate, object) in triples::labelled(content) {
        let properties = subjects.entry(spelling(&subject)).or_default();
        let values = properties.entry(predicate.to_string()).or_default();
        values.push(value(&object));
    }
    let descriptions = subjects.into_iter().map(|(subject, properties)| {
        let properties = properties.into_iter();
        let members = properties.map(|(predicate, values)| (predicate, Json::Array(values)));
        (subject, Json::Object(members.collect()))
    });
    let mut text = String::new();
    Json::Object(descriptions.collect()).write(&mut text, 0);
    text + "\n"
}

fn spelling(term: &Term) -> String {
    match term {
        Term::IRI(iri) => iri.to_string(),
        Term::AnonymousIndividual(label) => format!("_:{}", label.0),
        Term::Literal(literal) => literal.literal().clone(),
    }
}

fn value(term: &Term) -> Json {
    let (kind, suffix) = match term {
        Term::IRI(_) => ("uri", None),
        Term::AnonymousIndividual(_) => ("bnode", None),
        Term::Literal(Literal::Simple { .. }) => ("literal", None),
        Term::Literal(Literal::Language { lang, .. }) => ("literal", Some(("lang", lang.clone()))),
        Term::Literal(Literal::Datatype { datatype_iri, .. }) => {
            ("literal", Some(("datatype", datatype_iri.to_string())))
        }
    };
    let members = [("type", kind.to_owned()), ("value", spelling(term))];
    let members = members.into_iter().chain(suffix);
    Json::Object(
        members
            .map(|(key, text)| (key.to_owned(), Json::Text(text)))
            .collect(),
    )
}
