//! Makes a downloaded document mean in its new folder what it meant at its address.
//!
//! Relative IRIs would otherwise resolve against the local copy. The address is written into the
//! document, rather than remembered beside it, so that other tools read the same names from it.

use std::sync::Arc;

use quick_xml::escape::escape;
use quick_xml::events::Event;

use crate::model::{Axiom, Component, iri};
use crate::source::{Draft, Source, Syntax};
use crate::syntax::iri::{is_absolute, resolve};

/// The `bytes` that were read as `source`, with `address` as their base if they need one.
pub(super) fn anchored(bytes: Vec<u8>, source: &Source, address: &str) -> Result<Vec<u8>, String> {
    if source
        .axioms()
        .iter()
        .any(|it| relative_import(it).is_some())
    {
        return with_absolute_imports(source, address);
    }
    if !depends_on_location(&bytes, source)? {
        return Ok(bytes);
    }
    let (text, line_end) = (source.text(), source.line_end());
    let address = address.replace(' ', "%20");
    let based = match source.syntax() {
        syntax if syntax.is_xml() => with_xml_base(text, &address),
        Syntax::JsonLd => Some(format!(
            "{{\"@context\": {{\"@base\": \"{address}\"}}, \"@graph\":{line_end}{text}{line_end}}}{line_end}"
        )),
        _ => Some(format!("@base <{address}> .{line_end}{text}")),
    };
    let holds = |bytes: &Vec<u8>| {
        Source::from_bytes(bytes.clone(), source.name()).is_ok_and(|based| {
            based.axioms().len() == source.axioms().len()
                && depends_on_location(bytes, &based) == Ok(false)
        })
    };
    based.map(String::into_bytes).filter(holds).ok_or_else(|| {
        "it has relative IRIs, which would name other things in a local copy".to_owned()
    })
}

fn depends_on_location(bytes: &[u8], source: &Source) -> Result<bool, String> {
    let elsewhere = std::path::Path::new("elsewhere").join(source.name());
    let moved = Source::from_bytes(bytes, elsewhere).map_err(|error| error.cause)?;
    // A reference such as `/a` resolves to the same `file:` IRI in both folders, so the comparison
    // misses it. It shows as a `file:` IRI that the text does not contain.
    let mut has_local_name = (source.unread().iter()).any(|it| it.to_string().contains("<file:"));
    for axiom in source.axioms() {
        crate::model::for_each_iri(axiom, |_, iri| has_local_name |= iri.starts_with("file:"));
    }
    Ok(moved.axioms() != source.axioms() || has_local_name && !source.text().contains("file:"))
}

/// Only the syntaxes that have no base leave an import relative.
fn relative_import(axiom: &Axiom) -> Option<&str> {
    match &axiom.component {
        Component::Import(import) if !is_absolute(&import.0) => Some(&import.0),
        _ => None,
    }
}

fn with_absolute_imports(source: &Source, address: &str) -> Result<Vec<u8>, String> {
    let resolved = |axiom: &Arc<Axiom>| match relative_import(axiom) {
        Some(import) => {
            let import = horned_owl::model::Import(iri(&resolve(address, import)));
            Arc::new(Component::from(import).into())
        }
        None => axiom.clone(),
    };
    let axioms: Vec<_> = source.axioms().iter().map(resolved).collect();
    let draft = Draft::new(source, source.syntax(), &axioms).map_err(|error| error.to_string())?;
    match draft.losses() {
        [] => Ok(draft.bytes().to_vec()),
        [loss, ..] => Err(loss.to_string()),
    }
}

/// `text` with an absolute `xml:base` on its root element, to be stored as UTF-8.
fn with_xml_base(text: &str, address: &str) -> Option<String> {
    let mut reader = quick_xml::Reader::from_str(text);
    let mut start = 0;
    loop {
        let before = reader.buffer_position() as usize;
        match reader.read_event().ok()? {
            // The declaration may name another encoding.
            Event::Decl(_) => start = reader.buffer_position() as usize,
            Event::Start(root) | Event::Empty(root) => {
                let (head, rest) =
                    text.split_at_checked(before + 1 + root.name().as_ref().len())?;
                let Some(own) = root.try_get_attribute("xml:base").ok()? else {
                    let head = head[start..].trim_start();
                    return Some(format!("{head} xml:base=\"{}\"{rest}", escape(address)));
                };
                let own = std::str::from_utf8(&own.value).ok()?;
                let name = rest.find("xml:base")?;
                let value = name + rest[name..].find(['"', '\''])? + 1;
                let (opening, closing) = (&rest[..value], rest.get(value + own.len()..)?);
                let base = resolve(&escape(address), own);
                return Some([head[start..].trim_start(), opening, &base, closing].concat());
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}
