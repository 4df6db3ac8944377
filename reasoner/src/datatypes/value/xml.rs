//! Reads an `rdf:XMLLiteral`, whose value is its canonical form.

use std::error::Error;
use std::str::from_utf8;

use otus_base::CanonicalXml;
use quick_xml::NsReader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::{QName, ResolveResult};

type Fallible<T> = Result<T, Box<dyn Error>>;

pub(super) fn canonical(fragment: &str) -> Fallible<String> {
    let fragment = fragment.replace("\r\n", "\n").replace('\r', "\n");
    let mut reader = NsReader::from_str(&fragment);
    reader.config_mut().expand_empty_elements = true;
    let mut output = CanonicalXml::default();
    loop {
        match reader.read_event()? {
            Event::Start(tag) => start_tag(&reader, &tag, &mut output)?,
            Event::End(_) => _ = output.end(),
            Event::Text(text) => output.text(&text.unescape()?),
            Event::CData(text) => output.text(from_utf8(&text)?),
            Event::Comment(text) => output.verbatim(&format!("<!--{}-->", from_utf8(&text)?)),
            Event::PI(text) => output.verbatim(&format!("<?{}?>", from_utf8(&text)?)),
            Event::Eof if output.depth() == 0 => return Ok(output.finish()),
            Event::Eof => return Err("an element is not closed".into()),
            _ => return Err("a fragment cannot hold a declaration".into()),
        }
    }
}

fn start_tag(
    reader: &NsReader<&[u8]>,
    tag: &BytesStart<'_>,
    output: &mut CanonicalXml,
) -> Fallible<()> {
    let checked = |name: QName<'_>| match reader.resolve_element(name).0 {
        ResolveResult::Unknown(prefix) => {
            Err(format!("{}: is not declared", from_utf8(&prefix)?).into())
        }
        _ => Fallible::Ok(from_utf8(name.as_ref())?.to_owned()),
    };
    let mut attributes = Vec::new();
    for attribute in tag.attributes() {
        let attribute = attribute?;
        if attribute.key.as_namespace_binding().is_none() {
            let value = from_utf8(&attribute.value)?.replace(['\t', '\n'], " ");
            attributes.push((checked(attribute.key)?, unescape(&value)?.into_owned()));
        }
    }
    let namespace = |prefix: &str| {
        let name = format!("{prefix}:x");
        match reader
            .resolve_element(QName(name.trim_start_matches(':').as_bytes()))
            .0
        {
            ResolveResult::Bound(it) => String::from_utf8_lossy(it.into_inner()).into_owned(),
            _ => String::new(),
        }
    };
    let attributes = attributes.iter().map(|it| (&*it.0, &*it.1));
    output.start(&checked(tag.name())?, attributes, namespace);
    Ok(())
}
