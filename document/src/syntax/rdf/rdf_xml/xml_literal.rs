//! The value of a property with `rdf:parseType="Literal"`: its content in canonical XML, so that
//! two spellings of the same markup give the same literal.
//!
//! The reasoner also canonicalises XML, but a literal that stands alone. This one is cut out of a
//! document, and needs the namespaces and entities that the document's reader has in scope.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::syntax::rdf::graph::{MAX_NESTING, too_nested};
use crate::syntax::xml::{Reader, Tag};
use crate::text::Fault;

/// Reads the rest of the open element, of which `next` is the first piece.
pub(super) fn read<'a>(
    reader: &mut Reader<'a>,
    mut next: (Cow<'a, str>, Option<Tag<'a>>),
) -> Result<String, Fault> {
    let mut text = String::new();
    // The open elements, each with the number of namespaces that were declared outside it.
    let mut open = Vec::new();
    let mut declared = vec![("", String::new())];
    loop {
        let (content, tag) = next;
        text.push_str(&escape(&content).replace('>', "&gt;"));
        match tag {
            Some(tag) if open.len() == MAX_NESTING => return Err(too_nested(tag.range.start)),
            Some(tag) => {
                open.push((tag.name, declared.len()));
                push_start_tag(&mut text, reader, &tag, &mut declared);
            }
            None => {
                let Some((name, outer)) = open.pop() else {
                    return Ok(text);
                };
                declared.truncate(outer);
                text.extend(["</", name, ">"]);
            }
        }
        next = reader.content()?;
    }
}

fn push_start_tag<'a>(
    text: &mut String,
    reader: &Reader<'a>,
    tag: &Tag<'a>,
    declared: &mut Vec<(&'a str, String)>,
) {
    let prefix = |name: &'a str| name.split_once(':').map(|(prefix, _)| prefix);
    let mut attributes = BTreeMap::new();
    let used = reader
        .attributes
        .iter()
        .filter_map(|attribute| prefix(attribute.name));
    for prefix in used.chain([prefix(tag.name).unwrap_or_default()]) {
        let namespace = reader.namespace(prefix).unwrap_or_default();
        if declared
            .iter()
            .rfind(|(name, _)| *name == prefix)
            .is_none_or(|(_, known)| known != namespace)
        {
            declared.push((prefix, namespace.to_owned()));
            attributes.insert(
                (
                    0,
                    if prefix.is_empty() {
                        "xmlns".to_owned()
                    } else {
                        format!("xmlns:{prefix}")
                    },
                ),
                namespace,
            );
        }
    }
    attributes.extend(
        reader
            .attributes
            .iter()
            .map(|attribute| ((1, attribute.name.to_owned()), &*attribute.value)),
    );
    attributes.extend(
        reader
            .own_language()
            .map(|language| ((2, "xml:lang".to_owned()), language)),
    );
    text.extend(["<", tag.name]);
    for ((_, name), value) in attributes {
        text.extend([
            " ",
            &name,
            "=\"",
            &escape(value).replace('"', "&quot;"),
            "\"",
        ]);
    }
    text.push('>');
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('\r', "&#xD;")
}
