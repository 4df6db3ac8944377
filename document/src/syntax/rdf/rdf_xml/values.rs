//! Reads what is inside a property element: a literal, a node, a list or markup.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::parse::{Attributes, Parser};
use super::xml_literal;
use crate::syntax::rdf::graph::{Suffix, TermId};
use crate::syntax::rdf::terms::XML_LITERAL;
use crate::syntax::xml::Tag;
use crate::text::{Fault, excerpt};

impl<'a> Parser<'a, '_> {
    /// Reads the rest of a property element. `head` is the subject and the property.
    pub(super) fn object(
        &mut self,
        head: (TermId, TermId),
        attributes: Attributes<'a>,
    ) -> Result<TermId, Fault> {
        match attributes.parse_type.as_deref() {
            Some("Collection" | "daml:collection") => {
                let mut items = SmallVec::<[TermId; 4]>::new();
                while let Some(tag) = self.child(true)? {
                    items.push(self.node(&tag, false)?);
                }
                Ok(self.graph.add_list(&items))
            }
            Some("Resource") => {
                let node = self.graph.blank();
                self.properties(node, true, None).map(|()| node)
            }
            Some(_) => {
                let first = self.reader.content()?;
                self.markup(first, XML_LITERAL)
            }
            None => match attributes.node {
                Some(node) => self
                    .reader
                    .end()
                    .map(|()| self.described(node, &attributes)),
                None => self.content(head, &attributes),
            },
        }
    }

    fn described(&mut self, node: TermId, attributes: &Attributes<'_>) -> TermId {
        for (predicate, object, _) in &attributes.properties {
            self.graph.add(node, *predicate, *object);
        }
        node
    }

    fn markup(
        &mut self,
        first: (Cow<'a, str>, Option<Tag<'a>>),
        datatype: TermId,
    ) -> Result<TermId, Fault> {
        let text = xml_literal::read(&mut self.reader, first)?;
        Ok((self.graph).add_literal(text.into(), Suffix::Datatype(datatype)))
    }

    fn content(
        &mut self,
        head: (TermId, TermId),
        attributes: &Attributes<'_>,
    ) -> Result<TermId, Fault> {
        let (start, language) = (self.reader.offset(), self.reader.language().cloned());
        let (text, child) = self.reader.content()?;
        if !attributes.properties.is_empty() {
            if attributes.datatype.is_none() && child.is_none() && text.trim_ascii().is_empty() {
                let node = self.graph.blank();
                return Ok(self.described(node, attributes));
            }
            for (_, _, range) in &attributes.properties {
                let name = self.text[range.clone()]
                    .split('=')
                    .next()
                    .unwrap_or_default();
                let what = format!("the attribute `{}`", excerpt(name.trim()));
                let why = "its property has a value of its own";
                self.remarks.pass_over(range.start, &what, why);
            }
        }
        match (child, attributes.datatype) {
            (None, Some(datatype)) => Ok(self.graph.add_literal(text, Suffix::Datatype(datatype))),
            (None, None) => Ok(self.plain_literal(text, language.as_deref())),
            // Markup that was meant as a literal, with the datatype said in place of the parse type.
            (child, Some(datatype)) => self.markup((text, child), datatype),
            (Some(tag), None) => {
                let mut is_rdf = || {
                    let class = self.name(tag.name, tag.range.start);
                    class.is_ok_and(|class| self.is_plainly_node(class))
                };
                if !text.trim_ascii().is_empty() {
                    if !is_rdf() {
                        let wanted = "text or one element, not both (for markup, add rdf:parseType=\"Literal\")";
                        return Err(Fault::expected(self.text, start, wanted));
                    }
                    self.pass_over_text(&text, start);
                }
                self.nodes(head, &tag)
            }
        }
    }

    /// Reads the node that starts with `tag`, and any that follow it in the same property element.
    /// All but the last, which is returned, are made values of the property here.
    fn nodes(&mut self, head: (TermId, TermId), tag: &Tag<'a>) -> Result<TermId, Fault> {
        let mut node = self.node(tag, false)?;
        while let Some(tag) = self.child(!self.graph.is_unlabelled(node))? {
            let message = "this is a second node in one property element; each is read as a value";
            self.remarks.warn(tag.range.start, message);
            self.graph.add(head.0, head.1, node);
            node = self.node(&tag, false)?;
        }
        Ok(node)
    }
}
