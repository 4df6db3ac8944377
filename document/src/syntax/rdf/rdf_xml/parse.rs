//! Reads RDF/XML into a graph.
//!
//! It takes what the OWL API takes: an `rdf:ID` may be any text and may be repeated, IRIs are not
//! validated, and `about`, `resource` and their like may lack the `rdf:` prefix. Stray text and
//! attributes, and a property with several values, get a warning.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::model::vocabulary::is_reserved;
use crate::syntax::Input;
use crate::syntax::rdf::ParseNotes;
use crate::syntax::rdf::graph::{Graph, MAX_NESTING, Suffix, TermId, too_nested};
use crate::syntax::rdf::layout::{Description, Entry, Form, Spelling};
use crate::syntax::rdf::terms::*;
use crate::syntax::remarks::Remarks;
use crate::syntax::xml::{Attribute, Reader, Tag};
use crate::text::{Fault, excerpt};

pub(in crate::syntax::rdf) fn parse<'a>(
    input: &Input<'a>,
    graph: &mut Graph<'a>,
) -> Result<ParseNotes, Fault> {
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
        remarks: Remarks::default(),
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
            while let Some(tag) = parser.child(true)? {
                parser.top_level(&tag)?;
            }
        }
        // One description may stand alone, but so that other XML is refused it must look like RDF.
        Ok(class) if parser.is_plainly_node(class) => parser.top_level(&root)?,
        Err(fault) if root.name.ends_with(":RDF") => return Err(fault),
        _ => return Err(not_rdf()),
    }
    parser.reader.finish()?;
    Ok(ParseNotes {
        remarks: parser.remarks,
        ..ParseNotes::default()
    })
}

pub(super) struct Parser<'a, 'g> {
    pub text: &'a str,
    pub reader: Reader<'a>,
    pub graph: &'g mut Graph<'a>,
    /// The qualified names met since the namespaces last changed, which was at `scope`.
    names: FxHashMap<&'a str, TermId>,
    scope: usize,
    pub remarks: Remarks,
}

/// The attributes of an element, sorted out.
#[derive(Default)]
pub(super) struct Attributes<'a> {
    /// From `rdf:about`, `rdf:resource` or `rdf:nodeID`.
    pub node: Option<TermId>,
    /// Which of them it is from.
    naming: Option<TermId>,
    id: Option<TermId>,
    pub datatype: Option<TermId>,
    pub parse_type: Option<Cow<'a, str>>,
    pub properties: Vec<(TermId, TermId, Range<usize>)>,
}

impl<'a> Parser<'a, '_> {
    pub(super) fn name(&mut self, name: &'a str, offset: usize) -> Result<TermId, Fault> {
        if self.scope != self.reader.scope_changes {
            (self.names, self.scope) = (FxHashMap::default(), self.reader.scope_changes);
        }
        if let Some(term) = self.names.get(name) {
            return Ok(*term);
        }
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let namespace = match self.reader.namespace(prefix) {
            Some(namespace) => namespace,
            None if prefix.is_empty() => {
                let message = format!(
                    "`{}` has no namespace, and is read as a relative IRI",
                    excerpt(name)
                );
                self.remarks.warn(offset, &message);
                ""
            }
            None => {
                let cause = format!(
                    "`{}` has no namespace; declare `xmlns:{}` on the root element",
                    excerpt(name),
                    excerpt(prefix)
                );
                return Err(Fault::new(offset, cause));
            }
        };
        let term = self.graph.resolved(
            &[namespace, local].concat(),
            self.reader.base(),
            self.reader.has_no_base(),
            offset,
        );
        self.names.insert(name, term);
        Ok(term)
    }

    /// Whether the element that has just begun is RDF beyond doubt, rather than other markup.
    pub(super) fn is_plainly_node(&self, class: TermId) -> bool {
        let is_naming = |it: &Attribute<'_>| {
            let name = it.name.split_once(':');
            name.is_some_and(|(prefix, local)| {
                matches!(local, "about" | "ID" | "nodeID")
                    && self.reader.namespace(prefix).is_some_and(is_reserved)
            })
        };
        self.reader.attributes.iter().any(is_naming)
            || (self.graph.iri(class))
                .is_some_and(|it| is_reserved(it) && !it.contains("XMLSchema"))
    }

    /// The next child of an element that should hold no text. With `is_lenient`, it may.
    pub(super) fn child(&mut self, is_lenient: bool) -> Result<Option<Tag<'a>>, Fault> {
        if !self.reader.is_at_text()? {
            return self.reader.child();
        }
        let start = self.reader.offset();
        let (text, child) = self.reader.content()?;
        if !text.trim().is_empty() {
            if !is_lenient {
                return Err(Fault::expected(self.text, start, "an element"));
            }
            self.pass_over_text(&text, start);
        }
        Ok(child)
    }

    pub(super) fn pass_over_text(&mut self, text: &str, offset: usize) {
        let what = format!("the text `{}`", excerpt(text.trim()));
        (self.remarks).pass_over(offset, &what, "it is the value of no property");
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

    pub(super) fn plain_literal(&mut self, text: Cow<'a, str>, language: Option<&str>) -> TermId {
        let suffix = language.map_or(Suffix::None, |tag| self.graph.language(tag));
        self.graph.add_literal(text, suffix)
    }

    fn attributes(&mut self, is_property: bool) -> Result<Attributes<'a>, Fault> {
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
                // The OWL API looks for `rdf:resource` on a property, and for `rdf:about` on a node.
                ABOUT | RESOURCE | NODE_ID if sorted.node.is_some() => {
                    let wanted = if is_property { RESOURCE } else { ABOUT };
                    let terms = [sorted.naming, Some(term)];
                    let complaint =
                        format!("`{}` names the element's node a second time", excerpt(name));
                    if !terms.contains(&Some(RESOURCE)) || !terms.contains(&Some(wanted)) {
                        return Err(Fault::new(range.start, complaint));
                    }
                    let winner = if is_property { "resource" } else { "about" };
                    let message = format!("{complaint}; only `rdf:{winner}` is read");
                    self.remarks.warn(range.start, &message);
                    if term == wanted {
                        sorted.node = Some(self.reference(&value, value_range, Spelling::Value));
                    }
                }
                ABOUT | RESOURCE => {
                    sorted.node = Some(self.reference(&value, value_range, Spelling::Value));
                    sorted.naming = Some(term);
                }
                NODE_ID => {
                    (sorted.node, sorted.naming) = (Some(self.graph.labelled(&value)), Some(term))
                }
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

    pub(super) fn node(&mut self, tag: &Tag<'a>, is_top_level: bool) -> Result<TermId, Fault> {
        let class = self.name(tag.name, tag.range.start)?;
        let is_rdf = self.reader.depth() <= 2 || self.is_plainly_node(class);
        let attributes = self.attributes(false)?;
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
        self.properties(subject, is_rdf, entries.as_mut())?;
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

    pub(super) fn properties(
        &mut self,
        subject: TermId,
        allows_text: bool,
        mut entries: Option<&mut Vec<Entry>>,
    ) -> Result<(), Fault> {
        if self.reader.depth() > MAX_NESTING {
            return Err(too_nested(self.reader.offset()));
        }
        let mut members = 0_usize;
        while let Some(tag) = self.child(allows_text)? {
            let first = self.graph.next_triple();
            let mut predicate = self.name(tag.name, tag.range.start)?;
            if predicate == LI {
                members += 1;
                predicate = self
                    .graph
                    .named(&iri_of(LI).replace("#li", &format!("#_{members}")));
            }
            let attributes = self.attributes(true)?;
            let statement = attributes.id;
            let object = self.object((subject, predicate), attributes)?;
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
}
