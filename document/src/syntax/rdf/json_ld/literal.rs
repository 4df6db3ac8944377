//! The literals that JSON's strings, numbers and truth values stand for.

use crate::model::vocabulary::xsd;
use crate::syntax::json::{Node, Value};
use crate::syntax::rdf::graph::{Graph, Suffix, TermId};
use crate::syntax::rdf::terms::{BOOLEAN, DECIMAL, DOUBLE, INTEGER};
use crate::text::Fault;

const JSON: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#JSON";

/// `datatype` is an IRI or `@json`. It wins over the language, which only a string can have.
pub(super) fn add(
    graph: &mut Graph<'_>,
    node: &Node<'_>,
    datatype: Option<&str>,
    language: Option<&str>,
) -> Result<TermId, Fault> {
    if datatype == Some("@json") {
        let suffix = Suffix::Datatype(graph.named(JSON));
        return Ok(graph.add_literal(node.compact().into(), suffix));
    }
    let is_string = datatype == Some(xsd::STRING);
    let datatype = datatype.map(|iri| graph.named(iri));
    let (text, datatype) = match &node.value {
        Value::Text(text) => (text.to_string(), datatype),
        Value::Boolean(truth) => (truth.to_string(), datatype.or(Some(BOOLEAN))),
        Value::Number(text) => {
            let (text, natural) = number(text, datatype);
            (text, datatype.or(Some(natural)))
        }
        _ => return Err(node.expected("a string, a number or a truth value")),
    };
    let suffix = match (datatype, language) {
        (Some(datatype), _) if !is_string => Suffix::Datatype(datatype),
        (None, Some(tag)) => graph.language(tag),
        _ => Suffix::None,
    };
    Ok(graph.add_literal(text.into(), suffix))
}

/// A number's canonical text, and its datatype if none is given.
fn number(text: &str, datatype: Option<TermId>) -> (String, TermId) {
    let value: f64 = text.parse().unwrap_or_default();
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let has_exponent = text.contains(['e', 'E']);
    if datatype != Some(DOUBLE) && value.abs() < 1e21 {
        // A double would round a long integer.
        if !has_exponent && fraction.bytes().all(|digit| digit == b'0') {
            return (whole.to_owned(), INTEGER);
        }
        if has_exponent && value.fract() == 0.0 {
            return (value.to_string(), INTEGER);
        }
    }
    // The specification writes an exponent here too, which no decimal may have.
    if datatype == Some(DECIMAL) && !has_exponent {
        return (text.to_owned(), DECIMAL);
    }
    let text = match format!("{value:E}") {
        text if value.is_infinite() => text.to_uppercase(),
        text if text.contains('.') => text,
        text => text.replace('E', ".0E"),
    };
    (text, DOUBLE)
}
