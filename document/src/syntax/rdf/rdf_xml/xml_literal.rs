//! The value of a property with `rdf:parseType="Literal"`: its content in canonical XML, with the
//! namespaces and entities that the document has in scope.

use std::borrow::Cow;

use otus_base::CanonicalXml;

use crate::syntax::rdf::graph::{MAX_NESTING, too_nested};
use crate::syntax::xml::{Reader, Tag};
use crate::text::Fault;

/// Reads the rest of the open element, of which `next` is the first piece.
pub(super) fn read<'a>(
    reader: &mut Reader<'a>,
    mut next: (Cow<'a, str>, Option<Tag<'a>>),
) -> Result<String, Fault> {
    let mut output = CanonicalXml::default();
    loop {
        output.text(&next.0);
        match next.1 {
            Some(tag) if output.depth() == MAX_NESTING => return Err(too_nested(tag.range.start)),
            Some(tag) => {
                let attributes = reader.attributes.iter().map(|it| (it.name, &*it.value));
                let language = reader.own_language().map(|it| ("xml:lang", it));
                let namespace =
                    |prefix: &str| reader.namespace(prefix).unwrap_or_default().to_owned();
                output.start(tag.name, attributes.chain(language), namespace);
            }
            None if output.end() => {}
            None => return Ok(output.finish()),
        }
        next = reader.content()?;
    }
}
