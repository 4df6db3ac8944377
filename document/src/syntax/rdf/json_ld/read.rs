//! From the nodes and values of a JSON-LD document to triples.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::context::{Context, Definition, Expander, is_keyword, text_or_null};
use super::dropped::Dropped;
use super::literal;
use crate::model::vocabulary::is_reserved;
use crate::syntax::Input;
use crate::syntax::iri::is_absolute;
use crate::syntax::json::{self, Member, Node, Value};
use crate::syntax::rdf::ParseNotes;
use crate::syntax::rdf::graph::{Graph, TermId};
use crate::syntax::rdf::terms::TYPE;
use crate::text::{Fault, excerpt};

pub(in crate::syntax::rdf) fn parse(
    input: &Input<'_>,
    graph: &mut Graph<'_>,
) -> Result<ParseNotes, Fault> {
    let root = json::parse(input.text)?;
    let mut reader = Reader {
        graph,
        expander: Expander::new(input.text, input.base),
        blanks: FxHashMap::default(),
        dropped: Dropped::default(),
        root: root.at,
        has_keyword: false,
    };
    let initial = Rc::new(reader.expander.initial());
    reader.graph_of(&root, &initial, root.as_object().is_none())?;
    reader.check_is_rdf(&root)?;
    let end = reader.graph.chunks.last().map_or(0, |it| it.range.end);
    reader.graph.end_chunk(end..input.text.len());
    Ok(ParseNotes {
        remarks: reader.expander.remarks,
        dropped: reader.dropped.unread(input.text),
        ..ParseNotes::default()
    })
}

pub(super) struct Reader<'j, 'g, 'a> {
    pub graph: &'g mut Graph<'a>,
    pub expander: Expander<'j>,
    blanks: FxHashMap<String, TermId>,
    pub dropped: Dropped,
    /// Where the outermost value starts.
    root: usize,
    pub has_keyword: bool,
}

/// Where a value stands: in a context, and under a term or a plain IRI.
#[derive(Clone, Copy)]
pub(super) struct Place<'p, 'j> {
    pub context: &'p Rc<Context<'j>>,
    pub term: Option<&'p Definition<'j>>,
    /// Whether it is the value of a key in a container.
    pub is_in_map: bool,
    /// The node that such a key names.
    pub id: Option<TermId>,
}

impl<'p, 'j> Place<'p, 'j> {
    pub(super) fn new(context: &'p Rc<Context<'j>>, term: Option<&'p Definition<'j>>) -> Self {
        Place {
            context,
            term,
            is_in_map: false,
            id: None,
        }
    }
}

/// A member of an object, with the IRI or keyword that its key stands for.
pub(super) type Entry<'j> = (Option<String>, &'j Member<'j>);

pub(super) fn find<'j>(entries: &[Entry<'j>], keyword: &str) -> Option<&'j Node<'j>> {
    let entry = entries.iter().find(|it| it.0.as_deref() == Some(keyword))?;
    Some(&entry.1.node)
}

impl<'j> Reader<'j, '_, '_> {
    /// Any JSON is a JSON-LD document, mostly an empty one. It must not open as an empty ontology.
    fn check_is_rdf(&self, root: &Node<'_>) -> Result<(), Fault> {
        let graph = &*self.graph;
        let has_context = (root.items().iter()).any(|it| it.get("@context").is_some());
        // A type alone, as in `{"@type": "Error"}`, is common in other JSON.
        let is_telling = |it: &crate::syntax::rdf::graph::Triple| {
            it.predicate != TYPE || graph.iri(it.object).is_some_and(|it| is_reserved(it))
        };
        let says_something = match has_context {
            true => !graph.triples.is_empty(),
            false => graph.triples.iter().any(is_telling),
        };
        let is_empty_graph = root.get("@graph").is_some() && !self.dropped.any;
        let first_key = (root.items().iter())
            .flat_map(|it| it.as_object().unwrap_or_default())
            .find(|it| !is_keyword(&it.key));
        let cause = match first_key {
            _ if is_empty_graph || says_something && (self.has_keyword || !self.dropped.any) => {
                return Ok(());
            }
            None if has_context && !self.has_keyword => {
                "this is a JSON-LD context alone, not an ontology".to_owned()
            }
            _ if has_context && self.dropped.any => {
                "this JSON-LD states nothing: its context maps none of its keys to an IRI"
                    .to_owned()
            }
            Some(member) => format!(
                "this is JSON but not JSON-LD or another ontology syntax: it starts with the key `{}`",
                excerpt(&member.key)
            ),
            None => "this JSON states nothing, and so is no ontology".to_owned(),
        };
        Err(Fault::new(root.at, cause))
    }

    /// Reads nodes that are the value of no property. With `is_top_level`, each is a block.
    fn graph_of(
        &mut self,
        nodes: &'j Node<'j>,
        context: &Rc<Context<'j>>,
        is_top_level: bool,
    ) -> Result<(), Fault> {
        for node in nodes.items() {
            let mut values = Vec::new();
            self.values(node, Place::new(context, None), &mut values)?;
            if values.iter().any(|it| it.is_literal()) {
                let (what, why) = ("a value outside any node", "it has no property");
                self.expander.remarks.pass_over(node.at, what, why);
            }
            if is_top_level {
                self.graph.end_chunk(node.at..node.at + 1);
            }
        }
        Ok(())
    }

    pub(super) fn values(
        &mut self,
        node: &'j Node<'j>,
        place: Place<'_, 'j>,
        values: &mut Vec<TermId>,
    ) -> Result<(), Fault> {
        match &node.value {
            Value::Null => Ok(()),
            Value::Array(items) => (items.iter()).try_for_each(|it| self.values(it, place, values)),
            Value::Object(members) => self.object(node, members, place, values),
            _ => self.scalar(node, place).map(|value| values.extend(value)),
        }
    }

    pub(super) fn list(
        &mut self,
        node: &'j Node<'j>,
        place: Place<'_, 'j>,
    ) -> Result<TermId, Fault> {
        let mut items = Vec::new();
        for item in node.items() {
            match item.value {
                Value::Array(_) => items.push(self.list(item, place)?),
                _ => self.values(item, place, &mut items)?,
            }
        }
        Ok(self.graph.add_list(&items))
    }

    /// `context` with the one that `term` brings along.
    pub(super) fn scoped(
        &mut self,
        context: &Rc<Context<'j>>,
        term: Option<&Definition<'j>>,
        propagates: bool,
    ) -> Result<Rc<Context<'j>>, Fault> {
        match term.and_then(|it| it.scoped) {
            Some(local) => self.expander.extend(context, local, propagates),
            None => Ok(context.clone()),
        }
    }

    pub(super) fn scalar(
        &mut self,
        node: &Node<'_>,
        place: Place<'_, 'j>,
    ) -> Result<Option<TermId>, Fault> {
        let context = self.scoped(place.context, place.term, true)?;
        let is_typed_map = place.term.is_some_and(|it| it.holds("@type"));
        let coercion =
            (place.term.and_then(|it| it.coercion.as_deref())).or(is_typed_map.then_some("@id"));
        if let (Some(text), Some(keyword @ ("@id" | "@vocab"))) = (node.as_text(), coercion) {
            return self.resource(&context, text, keyword == "@vocab", node.at);
        }
        let datatype = coercion.filter(|it| !is_keyword(it));
        let language = (place.term.and_then(|it| it.language)).unwrap_or(context.language);
        self.literal(node, datatype, language).map(Some)
    }

    pub(super) fn literal(
        &mut self,
        node: &Node<'_>,
        datatype: Option<&str>,
        language: Option<&str>,
    ) -> Result<TermId, Fault> {
        let inherited = datatype.or(language).map_or(0, str::len);
        self.expander.allowance.spend(inherited, node.at)?;
        literal::add(self.graph, node, datatype, language)
    }

    /// The node that `text` names, as an `@id` or, with `is_vocabulary`, as a `@type`.
    pub(super) fn resource(
        &mut self,
        context: &Context<'j>,
        text: &str,
        is_vocabulary: bool,
        offset: usize,
    ) -> Result<Option<TermId>, Fault> {
        let expanded = self.expander.expand(context, text, is_vocabulary, offset)?;
        let Some(iri) = expanded.filter(|it| !is_keyword(it)) else {
            let what = format!("the name `{}`", excerpt(text));
            (self.expander.remarks).pass_over(offset, &what, "it stands for no IRI");
            return Ok(None);
        };
        if iri.starts_with("_:") {
            let node = self.blanks.entry(iri.into_owned());
            return Ok(Some(*node.or_insert_with(|| self.graph.blank())));
        }
        let Some(base) = context.base.as_ref().filter(|_| !is_absolute(&iri)) else {
            if !is_absolute(&iri) {
                let message = "this IRI is relative and has no base; it is kept as it stands, \
                    though other readers of JSON-LD drop it";
                self.expander.remarks.warn(offset, message);
            } else if iri.contains(' ') {
                let message = "this IRI holds a space; it is kept, though other readers of \
                    JSON-LD drop it";
                self.expander.remarks.warn(offset, message);
            }
            return Ok(Some(self.graph.named(&iri)));
        };
        self.expander.allowance.spend(base.len(), offset)?;
        let is_located = !context.has_own_base;
        Ok(Some(self.graph.resolved(&iri, base, is_located, offset)))
    }

    pub(super) fn entries(
        &mut self,
        context: &Context<'j>,
        members: &'j [Member<'j>],
    ) -> Result<Vec<Entry<'j>>, Fault> {
        let entry = |member: &'j Member<'j>| {
            let expanded = self
                .expander
                .expand(context, &member.key, true, member.at)?;
            Ok((expanded.map(String::from), member))
        };
        members.iter().map(entry).collect()
    }

    /// The context in which the types of an object are read.
    fn enter(
        &mut self,
        node: &'j Node<'j>,
        place: Place<'_, 'j>,
    ) -> Result<Rc<Context<'j>>, Fault> {
        let mut context = place.context;
        if let Some(previous) = context.previous.as_ref().filter(|_| !place.is_in_map) {
            let entries = self.entries(context, node.members()?)?;
            let is_reference = entries.len() == 1 && find(&entries, "@id").is_some();
            if !is_reference && find(&entries, "@value").is_none() {
                context = previous;
            }
        }
        let context = self.scoped(context, place.term, true)?;
        let Some(local) = node.get("@context") else {
            return Ok(context);
        };
        let context = self.expander.extend(&context, local, true)?;
        if node.at == self.root {
            self.graph.prefixes = context.prefixes().into_iter().take(10_000).collect();
        }
        Ok(context)
    }

    fn object(
        &mut self,
        node: &'j Node<'j>,
        members: &'j [Member<'j>],
        place: Place<'_, 'j>,
        values: &mut Vec<TermId>,
    ) -> Result<(), Fault> {
        let for_types = self.enter(node, place)?;
        let mut entries = self.entries(&for_types, members)?;
        let mut context = for_types.clone();
        let types = find(&entries, "@type").map_or(&[][..], Node::items);
        let mut names: Vec<_> = types.iter().filter_map(Node::as_text).collect();
        names.sort_unstable();
        for name in names {
            context = self.scoped(&context, for_types.term(name), false)?;
        }
        if !Rc::ptr_eq(&context, &for_types) {
            entries = self.entries(&context, members)?;
        }

        let inside = Place::new(&context, place.term);
        let own: &[_] = if let Some(value) = find(&entries, "@value") {
            values.extend(self.value_object(value, &entries, &for_types)?);
            &["@value", "@type", "@language"]
        } else if let Some(items) = find(&entries, "@list") {
            values.push(self.list(items, inside)?);
            &["@list"]
        } else if let Some(items) = find(&entries, "@set") {
            self.values(items, inside, values)?;
            &["@set"]
        } else {
            let id = match find(&entries, "@id") {
                Some(id) => self.resource(&context, id.text()?, false, id.at)?,
                None => place.id,
            };
            let subject = id.unwrap_or_else(|| self.graph.blank());
            values.push(subject);
            return self.describe(subject, node, entries, [&context, &for_types]);
        };
        for (keyword, member) in entries {
            if !keyword.is_some_and(|it| own.contains(&&*it) || it == "@context") {
                let what = format!("the key `{}`", excerpt(&member.key));
                let why = format!("it stands beside `{}`", own[0]);
                self.expander.remarks.pass_over(member.at, &what, &why);
            }
        }
        Ok(())
    }

    fn value_object(
        &mut self,
        value: &Node<'_>,
        entries: &[Entry<'j>],
        context: &Context<'j>,
    ) -> Result<Option<TermId>, Fault> {
        let datatype = match find(entries, "@type") {
            Some(name) => self.expander.expand(context, name.text()?, true, name.at)?,
            None => None,
        };
        if value.is_null() && datatype.as_deref() != Some("@json") {
            return Ok(None);
        }
        let datatype = match datatype {
            Some(iri) if !is_keyword(&iri) && !is_absolute(&iri) => {
                let term = self.resource(context, &iri, false, value.at)?;
                term.and_then(|it| self.graph.iri(it))
                    .map(|it| it.to_string().into())
            }
            other => other,
        };
        let language = find(entries, "@language").map(text_or_null).transpose()?;
        self.literal(value, datatype.as_deref(), language.flatten())
            .map(Some)
    }

    /// Reads what the entries of `node` say about `subject`.
    fn describe(
        &mut self,
        subject: TermId,
        node: &'j Node<'j>,
        entries: Vec<Entry<'j>>,
        [context, for_types]: [&Rc<Context<'j>>; 2],
    ) -> Result<(), Fault> {
        let id = find(&entries, "@id").and_then(Node::as_text);
        for (expanded, member) in entries {
            let value = &member.node;
            match expanded.as_deref() {
                Some("@context") => continue,
                Some("@id") => {}
                Some("@type") => {
                    for name in value.items() {
                        if let Some(class) =
                            self.resource(for_types, name.text()?, true, name.at)?
                        {
                            self.graph.add(subject, TYPE, class);
                        }
                    }
                }
                Some("@graph") => {
                    let is_root = node.at == self.root;
                    if id.is_some() || !is_root {
                        (self.expander.remarks).named_graph(member.at, id.unwrap_or("[]"));
                    }
                    self.graph_of(value, context, is_root)?;
                }
                Some("@included") => self.graph_of(value, context, false)?,
                Some("@index") => self.pass_over_index(member.at),
                Some("@nest") => {
                    let context = self.scoped(context, context.term(&member.key), true)?;
                    for nested in value.items() {
                        let entries = self.entries(&context, nested.members()?)?;
                        self.describe(subject, nested, entries, [&context, for_types])?;
                    }
                }
                Some("@reverse") => {
                    for entry in self.entries(context, value.members()?)? {
                        self.property(subject, entry, context, true)?;
                    }
                }
                _ => {
                    self.property(subject, (expanded, member), context, false)?;
                    continue;
                }
            }
            self.has_keyword = true;
        }
        Ok(())
    }
}
