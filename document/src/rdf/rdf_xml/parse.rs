//! Reads RDF/XML into a graph.
//!
//! It takes what the OWL API takes: an `rdf:ID` may be any text and may be repeated, IRIs are not
//! validated, and `about`, `resource` and their like may lack the `rdf:` prefix.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::xml_literal;
use crate::rdf::graph::{Graph, MAX_NESTING, Suffix, TermId, too_nested};
use crate::rdf::layout::{Description, Entry, Form, Spelling};
use crate::rdf::terms::*;
use crate::source::{Fault, excerpt};
use crate::syntax::Input;
use crate::syntax::xml::{Attribute, Reader, Tag};

pub(in crate::rdf) fn parse<'a>(input: &Input<'a>, graph: &mut Graph<'a>) -> Result<(), Fault> {
    let (reader, root) = Reader::open(input.text, input.base)?;
    reader
        .namespaces()
        .for_each(|(prefix, namespace)| graph.prefixes.insert(prefix, namespace));
    graph.prefix_declarations.clone_from(&reader.root_prefixes);
    if let Some(layout) = &mut graph.layout {
        (layout.prefixes, layout.prologue_end) = (graph.prefixes.clone(), root.range.end);
    }
    let mut parser = Parser {
        text: input.text,
        reader,
        graph,
        names: FxHashMap::default(),
        scope: 0,
    };
    let not_rdf = || {
        Fault::new(
            root.range.start,
            format!(
                "this XML is neither RDF/XML nor OWL/XML: its root is `{}`",
                excerpt(root.name)
            ),
        )
    };
    match parser.name(root.name, root.range.start) {
        Ok(RDF) => {
            while let Some(tag) = parser.reader.child()? {
                parser.top_level(&tag)?;
            }
        }
        // One description may stand alone, but so that other XML is refused it must look like RDF.
        Ok(_)
            if parser
                .reader
                .namespaces()
                .any(|(_, namespace)| iri_of(RDF).strip_suffix("RDF") == Some(namespace)) =>
        {
            parser.top_level(&root)?
        }
        Err(fault) if root.name.ends_with(":RDF") => return Err(fault),
        _ => return Err(not_rdf()),
    }
    parser.reader.finish()
}

struct Parser<'a, 'g> {
    text: &'a str,
    reader: Reader<'a>,
    graph: &'g mut Graph<'a>,
    /// The qualified names met since the namespaces last changed, which was at `scope`.
    names: FxHashMap<&'a str, TermId>,
    scope: usize,
}

/// The attributes of an element, sorted out.
#[derive(Default)]
struct Attributes<'a> {
    /// From `rdf:about`, `rdf:resource` or `rdf:nodeID`.
    node: Option<TermId>,
    id: Option<TermId>,
    datatype: Option<TermId>,
    parse_type: Option<Cow<'a, str>>,
    properties: Vec<(TermId, TermId, Range<usize>)>,
}

impl<'a> Parser<'a, '_> {
    fn name(&mut self, name: &'a str, offset: usize) -> Result<TermId, Fault> {
        if self.scope != self.reader.scope_changes {
            (self.names, self.scope) = (FxHashMap::default(), self.reader.scope_changes);
        }
        if let Some(term) = self.names.get(name) {
            return Ok(*term);
        }
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let namespace = self.reader.namespace(prefix).ok_or_else(|| {
            let declaration = if prefix.is_empty() {
                "xmlns".to_owned()
            } else {
                format!("xmlns:{}", excerpt(prefix))
            };
            Fault::new(
                offset,
                format!(
                    "`{}` has no namespace; declare `{declaration}` on the root element",
                    excerpt(name)
                ),
            )
        })?;
        let term = self.graph.resolved(
            &[namespace, local].concat(),
            self.reader.base(),
            self.reader.has_no_base(),
            offset,
        );
        self.names.insert(name, term);
        Ok(term)
    }

    /// Records the name in an element's tags, once its end has been read.
    fn mention_element(&mut self, term: TermId, tag: &Tag<'_>) {
        if self.graph.layout.is_some() {
            let closing = (!tag.is_empty).then(|| self.reader.last_tag_start() + "</".len());
            for start in [tag.range.start + 1].into_iter().chain(closing) {
                self.graph
                    .mention(term, start..start + tag.name.len(), Spelling::Name);
            }
        }
    }

    fn reference(&mut self, reference: &str, range: Range<usize>, spelling: Spelling) -> TermId {
        let term = self.graph.resolved(
            reference,
            self.reader.base(),
            self.reader.has_no_base(),
            range.start,
        );
        self.graph.mention(term, range, spelling);
        term
    }

    fn plain_literal(&mut self, text: Cow<'a, str>, language: Option<&str>) -> TermId {
        let suffix = language.map_or(Suffix::None, |tag| self.graph.language(tag));
        self.graph.add_literal(text, suffix)
    }

    fn attributes(&mut self) -> Result<Attributes<'a>, Fault> {
        let mut sorted = Attributes::default();
        let mut attributes = std::mem::take(&mut self.reader.attributes);
        for Attribute {
            name,
            value,
            range,
            value_range,
        } in attributes.drain(..)
        {
            let term = match name {
                "about" => ABOUT,
                "resource" => RESOURCE,
                "ID" => ID,
                "parseType" => PARSE_TYPE,
                "type" => TYPE,
                _ => self.name(name, range.start)?,
            };
            match term {
                ABOUT | RESOURCE | NODE_ID if sorted.node.is_some() => {
                    return Err(Fault::new(
                        range.start,
                        format!("`{}` names the element's node a second time", excerpt(name)),
                    ));
                }
                ABOUT | RESOURCE => {
                    sorted.node = Some(self.reference(&value, value_range, Spelling::Value))
                }
                NODE_ID => sorted.node = Some(self.graph.labelled(&value)),
                ID => sorted.id = Some(self.reference(&format!("#{value}"), range, Spelling::Id)),
                DATATYPE_ATTRIBUTE => {
                    sorted.datatype = Some(self.reference(&value, value_range, Spelling::Value))
                }
                PARSE_TYPE => sorted.parse_type = Some(value),
                TYPE => sorted.properties.push((
                    TYPE,
                    self.reference(&value, value_range, Spelling::Value),
                    range,
                )),
                _ => {
                    self.graph
                        .mention(term, range.start..range.start + name.len(), Spelling::Name);
                    let language = self.reader.language().cloned();
                    sorted.properties.push((
                        term,
                        self.plain_literal(value, language.as_deref()),
                        range,
                    ));
                }
            }
        }
        self.reader.attributes = attributes;
        Ok(sorted)
    }

    fn top_level(&mut self, tag: &Tag<'a>) -> Result<(), Fault> {
        self.node(tag, true)?;
        self.graph.end_chunk(tag.range.start..self.reader.offset());
        Ok(())
    }

    fn node(&mut self, tag: &Tag<'a>, is_top_level: bool) -> Result<TermId, Fault> {
        let class = self.name(tag.name, tag.range.start)?;
        let attributes = self.attributes()?;
        let subject = attributes
            .node
            .or(attributes.id)
            .unwrap_or_else(|| self.graph.blank());
        let is_recorded =
            self.graph.layout.is_some() && (is_top_level || !self.graph.is_unlabelled(subject));
        let (first, has_language) = (self.graph.next_triple(), self.reader.language().is_some());
        let mut entries = is_recorded.then(Vec::new);

        let typed = (class != DESCRIPTION).then_some((
            TYPE,
            class,
            tag.range.start + 1..tag.range.start + 1 + tag.name.len(),
        ));
        let typed = typed
            .into_iter()
            .map(|property| (Form::ElementName, property));
        for (form, (predicate, object, range)) in typed.chain(
            attributes
                .properties
                .into_iter()
                .map(|it| (Form::Attribute, it)),
        ) {
            let first = self.graph.next_triple();
            self.graph.add(subject, predicate, object);
            entries.iter_mut().for_each(|entries| {
                entries.push(Entry {
                    form,
                    range: range.clone(),
                    triples: first..self.graph.next_triple(),
                })
            });
        }
        self.properties(subject, entries.as_mut())?;
        self.mention_element(class, tag);

        let (range, triples) = (
            tag.range.start..self.reader.offset(),
            first..self.graph.next_triple(),
        );
        if let (Some(layout), Some(entries)) = (&mut self.graph.layout, entries) {
            layout.descriptions.push(Description {
                subject,
                range,
                is_top_level,
                triples,
                entries,
                opening_end: tag.range.end,
                has_language,
            });
        }
        Ok(subject)
    }

    fn properties(
        &mut self,
        subject: TermId,
        mut entries: Option<&mut Vec<Entry>>,
    ) -> Result<(), Fault> {
        if self.reader.depth() > MAX_NESTING {
            return Err(too_nested(self.reader.offset()));
        }
        let mut members = 0_usize;
        while let Some(tag) = self.reader.child()? {
            let first = self.graph.next_triple();
            let mut predicate = self.name(tag.name, tag.range.start)?;
            if predicate == LI {
                members += 1;
                predicate = self
                    .graph
                    .named(&iri_of(LI).replace("#li", &format!("#_{members}")));
            }
            let attributes = self.attributes()?;
            let statement = attributes.id;
            let object = self.object(attributes)?;
            if let Some(statement) = statement {
                for (part, value) in [
                    (TYPE, STATEMENT),
                    (SUBJECT, subject),
                    (PREDICATE, predicate),
                    (OBJECT, object),
                ] {
                    self.graph.add(statement, part, value);
                }
            }
            self.graph.add(subject, predicate, object);
            self.mention_element(predicate, &tag);
            if let Some(entries) = &mut entries {
                entries.push(Entry {
                    form: Form::Element,
                    range: tag.range.start..self.reader.offset(),
                    triples: first..self.graph.next_triple(),
                });
            }
        }
        Ok(())
    }

    /// Reads the rest of a property element.
    fn object(&mut self, attributes: Attributes<'a>) -> Result<TermId, Fault> {
        match attributes.parse_type.as_deref() {
            Some("Collection") => {
                let mut items = SmallVec::<[TermId; 4]>::new();
                while let Some(tag) = self.reader.child()? {
                    items.push(self.node(&tag, false)?);
                }
                Ok(self.graph.add_list(&items))
            }
            Some("Resource") => {
                let node = self.graph.blank();
                self.properties(node, None).map(|()| node)
            }
            Some(_) => {
                let first = self.reader.content()?;
                let text = xml_literal::read(&mut self.reader, first)?;
                Ok(self
                    .graph
                    .add_literal(text.into(), Suffix::Datatype(XML_LITERAL)))
            }
            None if attributes.node.is_some()
                || attributes.datatype.is_none() && !attributes.properties.is_empty() =>
            {
                let node = attributes.node.unwrap_or_else(|| self.graph.blank());
                attributes
                    .properties
                    .iter()
                    .for_each(|(predicate, object, _)| self.graph.add(node, *predicate, *object));
                self.reader.end().map(|()| node)
            }
            None => self.content(attributes.datatype),
        }
    }

    fn content(&mut self, datatype: Option<TermId>) -> Result<TermId, Fault> {
        let (start, language) = (self.reader.offset(), self.reader.language().cloned());
        match (self.reader.content()?, datatype) {
            ((text, None), Some(datatype)) => {
                Ok(self.graph.add_literal(text, Suffix::Datatype(datatype)))
            }
            ((text, None), None) => Ok(self.plain_literal(text, language.as_deref())),
            // Markup that was meant as a literal, with the datatype said in place of the parse type.
            (first, Some(datatype)) => {
                let text = xml_literal::read(&mut self.reader, first)?;
                Ok(self
                    .graph
                    .add_literal(text.into(), Suffix::Datatype(datatype)))
            }
            ((text, Some(_)), _) if !text.trim_ascii().is_empty() => Err(Fault::expected(
                self.text,
                start,
                "text or one element, not both (for markup, add rdf:parseType=\"Literal\")",
            )),
            ((_, Some(tag)), _) => {
                let node = self.node(&tag, false)?;
                self.reader.end().map(|()| node)
            }
        }
    }
}
