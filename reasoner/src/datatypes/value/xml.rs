//! Exclusive canonical XML, so that two spellings of one fragment are one `rdf:XMLLiteral`.
//!
//! `otus-document` canonicalises the markup within RDF/XML as it reads. That cannot replace this:
//! the crates are independent, and literals from any other syntax arrive as they were written.

use std::collections::BTreeMap;
use std::error::Error;
use std::str::from_utf8;

use quick_xml::NsReader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::{QName, ResolveResult};

type Fallible<T> = Result<T, Box<dyn Error>>;

/// The namespaces that one element declares, by prefix.
type Declarations = BTreeMap<String, String>;

pub(super) fn canonical(fragment: &str) -> Fallible<String> {
    let fragment = fragment.replace("\r\n", "\n").replace('\r', "\n");
    let mut reader = NsReader::from_str(&fragment);
    reader.config_mut().expand_empty_elements = true;
    let mut output = String::new();
    let mut open = Vec::new();
    loop {
        match reader.read_event()? {
            Event::Start(tag) => output += &start_tag(&reader, &tag, &mut open)?,
            Event::End(tag) => {
                open.pop();
                output += &format!("</{}>", from_utf8(tag.name().as_ref())?);
            }
            Event::Text(text) => output += &escaped(&text.unescape()?, "&<>\r"),
            Event::CData(text) => output += &escaped(from_utf8(&text)?, "&<>\r"),
            Event::Comment(text) => output += &format!("<!--{}-->", from_utf8(&text)?),
            Event::PI(text) => output += &format!("<?{}?>", from_utf8(&text)?),
            Event::Eof if open.is_empty() => return Ok(output),
            Event::Eof => return Err("an element is not closed".into()),
            _ => return Err("a fragment cannot hold a declaration".into()),
        }
    }
}

fn start_tag(
    reader: &NsReader<&[u8]>,
    tag: &BytesStart<'_>,
    open: &mut Vec<Declarations>,
) -> Fallible<String> {
    let mut declared = Declarations::new();
    let mut namespace_of = |name: QName<'_>| -> Fallible<String> {
        let prefix = from_utf8(name.prefix().map_or(&[], |prefix| prefix.into_inner()))?;
        let namespace = match reader.resolve_element(name).0 {
            ResolveResult::Bound(namespace) => from_utf8(namespace.into_inner())?,
            ResolveResult::Unbound => "",
            ResolveResult::Unknown(_) => return Err(format!("{prefix}: is not declared").into()),
        };
        let inherited = open.iter().rev().find_map(|outer| outer.get(prefix));
        if prefix != "xml" && inherited.map_or("", String::as_str) != namespace {
            declared.insert(prefix.to_owned(), namespace.to_owned());
        }
        Ok(namespace.to_owned())
    };
    namespace_of(tag.name())?;
    let mut attributes = BTreeMap::new();
    for attribute in tag.attributes() {
        let attribute = attribute?;
        let name = attribute.key;
        if name.as_namespace_binding().is_none() {
            let namespace = name.prefix().map(|_| namespace_of(name)).transpose()?;
            let value = from_utf8(&attribute.value)?.replace(['\t', '\n'], " ");
            let value = escaped(&unescape(&value)?, "&<\"\t\n\r");
            let text = format!(" {}=\"{value}\"", from_utf8(name.as_ref())?);
            attributes.insert((namespace, name.local_name().into_inner()), text);
        }
    }
    let mut text = format!("<{}", from_utf8(tag.name().as_ref())?);
    for (prefix, namespace) in &declared {
        let colon = if prefix.is_empty() { "" } else { ":" };
        text += &format!(" xmlns{colon}{prefix}=\"{namespace}\"");
    }
    text.extend(attributes.into_values());
    open.push(declared);
    Ok(text + ">")
}

fn escaped(text: &str, special: &str) -> String {
    let mut output = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            _ if !special.contains(c) => output.push(c),
            '&' => output += "&amp;",
            '<' => output += "&lt;",
            '>' => output += "&gt;",
            '"' => output += "&quot;",
            _ => output += &format!("&#x{:X};", u32::from(c)),
        }
    }
    output
}
