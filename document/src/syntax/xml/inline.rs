//! Expands the XML entities that hold markup, since the reader can only work on a single text.

use super::entities::{Entities, MAX_NESTING};
use crate::text::Fault;

/// A document with such entities written out.
pub(crate) struct Inlined {
    pub text: String,
    /// For each reference: where its expansion starts and ends, and where it started and ended itself.
    references: Vec<[usize; 4]>,
}

impl Inlined {
    /// `None` if the document uses no such entity.
    pub(crate) fn new(original: &str) -> Result<Option<Inlined>, Fault> {
        let mut entities = Entities::new(original);
        let Some(start) = original.find("<!DOCTYPE") else {
            return Ok(None);
        };
        let body = entities.read_document_type(original, start)?;
        let mut inlined = Inlined {
            text: original[..body].to_owned(),
            references: Vec::new(),
        };
        inlined.push(&original[body..], body, 0, &mut entities)?;
        Ok((!inlined.references.is_empty()).then_some(inlined))
    }

    /// Appends `raw`, which stands at `offset` or, with some `nesting`, is referred to there.
    fn push(
        &mut self,
        raw: &str,
        offset: usize,
        nesting: usize,
        entities: &mut Entities<'_>,
    ) -> Result<(), Fault> {
        let (mut copied, mut at) = (0, 0);
        while let Some(found) = raw[at..].find(['&', '<']) {
            at += found;
            let rest = &raw[at..];
            let verbatim = [("<!--", "-->"), ("<![CDATA[", "]]>")];
            if let Some((_, end)) = verbatim.iter().find(|it| rest.starts_with(it.0)) {
                at += rest.find(end).unwrap_or(rest.len());
                continue;
            }
            let name = rest[1..].split([';', '&', '<']).next().unwrap_or_default();
            let is_reference = rest.starts_with('&') && rest[1 + name.len()..].starts_with(';');
            let is_markup = |value: &&str| is_reference && value.contains('<');
            let Some(value) = entities.raw(name).filter(is_markup) else {
                at += 1;
                continue;
            };
            let place = if nesting == 0 { offset + at } else { offset };
            if nesting == MAX_NESTING {
                let cause =
                    format!("an entity refers to itself, or nests more than {MAX_NESTING} deep");
                return Err(Fault::new(place, cause));
            }
            (entities.spend(value.len())).map_err(|cause| Fault::new(place, cause))?;
            self.text.push_str(&raw[copied..at]);
            let start = self.text.len();
            self.push(value, place, nesting + 1, entities)?;
            at += name.len() + 2;
            copied = at;
            if nesting == 0 {
                self.references
                    .push([start, self.text.len(), place, offset + at]);
            }
        }
        self.text.push_str(&raw[copied..]);
        Ok(())
    }

    /// The offset in the original document for one in this text.
    pub(crate) fn original(&self, offset: usize) -> usize {
        let begun = self.references.partition_point(|it| it[0] <= offset);
        match self.references[..begun].last() {
            None => offset,
            Some([_, end, start, _]) if offset < *end => *start,
            Some([_, end, _, after]) => after + (offset - end),
        }
    }

    /// The same complaint, at its place in the original document.
    pub(crate) fn relocate(&self, fault: &Fault) -> Fault {
        Fault::new(self.original(fault.offset()), fault.cause())
    }
}
