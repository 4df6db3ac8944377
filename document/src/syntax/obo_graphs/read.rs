//! Reads the graphs of a document: first what kind each node is, then what is said about them.

use std::collections::BTreeSet;
use std::sync::Arc;

use horned_owl::model as owl;
use rustc_hash::FxHashSet;

use super::edges::is_logical_property;
use super::kinds::NodeKinds;
use super::meta::{IN_OWL, text_of};
use crate::model::vocabulary::{self, OBO, rdfs};
use crate::model::{
    Annotation, Axiom, Component, Entity, EntityKind, Interner, Iri, Literal, Prefixes, short_name,
};
use crate::syntax::functional::Functional;
use crate::syntax::json::{self, Member, Node};
use crate::syntax::remarks::{Allowance, Remarks};
use crate::syntax::{Dialect, Input, Reading, UnreadTriple};
use crate::text::{Fault, Locator, excerpt};

pub(super) fn document(input: &Input<'_>) -> Result<Reading, Fault> {
    let root = json::parse(input.text)?;
    // The older BBOP graphs are a single graph without the list around it.
    let graphs = root.get("graphs").unwrap_or(&root).items();
    if !graphs.iter().any(is_graph) {
        let cause = "this JSON has `graphs`, but none with the nodes or edges of OBO Graphs";
        return Err(Fault::new(root.at, cause));
    }
    let mut reader = Reader {
        input: *input,
        root: &root,
        graph: graphs[0].at,
        namespace: format!("{OBO}TEMP#"),
        interner: Interner::new(),
        kinds: NodeKinds::default(),
        untyped: FxHashSet::default(),
        annotating: FxHashSet::default(),
        allowance: Allowance::new(input.text),
        remarks: Remarks::default(),
        unread: Vec::new(),
        reading: Reading::default(),
    };
    if root.get("graphs").is_some() {
        reader.expect_keys(&root, &["graphs", "@context"])?;
    }
    reader.annotating = graphs.iter().flat_map(annotation_properties).collect();
    reader.header(&graphs[0])?;
    reader.reading.end_block(reader.graph..reader.graph + 1);
    graphs.iter().try_for_each(|graph| reader.survey(graph))?;
    for graph in graphs {
        if graph.at != reader.graph {
            let name = graph.get("id").and_then(Node::as_text).unwrap_or("[]");
            reader.remarks.named_graph(graph.at, name);
        }
        reader.graph(graph)?;
    }
    Ok(reader.finish())
}

fn is_graph(graph: &Node<'_>) -> bool {
    let has_id = graph
        .get("id")
        .and_then(Node::as_text)
        .is_some_and(|id| id.contains(':'));
    let is_list =
        |it: &Member<'_>| matches!(&*it.key, "nodes" | "edges") || it.key.ends_with("Axioms");
    has_id
        || graph
            .as_object()
            .is_some_and(|members| members.iter().any(is_list))
}

pub(super) struct Reader<'a> {
    input: Input<'a>,
    root: &'a Node<'a>,
    /// Where the first graph starts, which stands for the ontology.
    pub graph: usize,
    /// For the ids that have no prefix.
    namespace: String,
    pub interner: Interner,
    pub kinds: NodeKinds,
    /// The nodes that lack a type in a graph whose other nodes have one.
    pub untyped: FxHashSet<Iri>,
    /// The ids that are used in annotations. Older files do not say what kind a property is.
    annotating: FxHashSet<&'a str>,
    allowance: Allowance,
    remarks: Remarks,
    /// What makes results incomplete: its offset, subject, name, text and fault.
    unread: Vec<(usize, Iri, String, String, &'static str)>,
    pub reading: Reading,
}

impl Reader<'_> {
    fn finish(mut self) -> Reading {
        let end = self.input.text.len();
        self.reading.end_block(end..end);
        self.unread.sort_by_key(|it| it.0);
        let mut locator = Locator::new(self.input.text);
        for (offset, subject, name, literal, fault) in self.unread {
            let what = format!("the `{name}` of <{subject}>");
            self.remarks.unkept.push(what);
            self.reading.unread.push(UnreadTriple {
                subject: subject.into(),
                // Not being an IRI, this is never written as a triple.
                predicate: self.interner.iri(&name.replace(':', "%3A")),
                object: Literal::Simple { literal }.into(),
                position: locator.position(offset),
                fault: Some(fault),
            });
        }
        Reading {
            warnings: self.remarks.warnings,
            unkept: self.remarks.unkept,
            ..self.reading
        }
    }

    pub(super) fn leave_unread(
        &mut self,
        subject: &Iri,
        name: &str,
        node: &Node<'_>,
        fault: &'static str,
    ) {
        if self.unread.last().is_some_and(|last| last.0 == node.at) {
            return;
        }
        let (name, text) = (excerpt(short_name(name)), excerpt(&node.compact()));
        self.unread
            .push((node.at, subject.clone(), name, text, fault));
    }

    pub(super) fn pass_over(&mut self, member: &Member<'_>) {
        let what = format!("the key `{}`", excerpt(&member.key));
        self.remarks
            .pass_over(member.at, &what, "it has no meaning here in OBO Graphs");
    }

    pub(super) fn expect_keys(&mut self, object: &Node<'_>, known: &[&str]) -> Result<(), Fault> {
        for member in object.members()? {
            if !known.contains(&&*member.key) && !member.node.items().is_empty() {
                self.pass_over(member);
            }
        }
        Ok(())
    }

    pub(super) fn id(&mut self, node: &Node<'_>) -> Result<Iri, Fault> {
        self.iri(node.text()?, node.at)
    }

    pub(super) fn ids(&mut self, holder: &Node<'_>, key: &str) -> Result<Vec<Iri>, Fault> {
        list(holder, key).iter().map(|it| self.id(it)).collect()
    }

    /// An id is an IRI, or else is read as in an OBO file.
    pub(super) fn iri(&mut self, id: &str, offset: usize) -> Result<Iri, Fault> {
        let iri = match id.split_once(':') {
            Some((scheme, rest))
                if rest.starts_with('/') || matches!(scheme, "urn" | "mailto" | "tag") =>
            {
                return Ok(self.interner.iri(id));
            }
            Some((prefix, local)) => {
                let context = self.root.get("@context");
                let size = context.and_then(Node::as_object).map_or(0, <[_]>::len);
                self.allowance.spend(size, offset)?;
                match context.and_then(|it| it.get(prefix)?.as_text()) {
                    Some(namespace) => [namespace, local].concat(),
                    None if prefix == "oboInOwl" => [IN_OWL, local].concat(),
                    None => (Prefixes::standard().expand(id))
                        .unwrap_or_else(|| format!("{OBO}{prefix}_{local}")),
                }
            }
            None => [&self.namespace, id].concat(),
        };
        self.allowance.spend(iri.len(), offset)?;
        Ok(self.interner.iri(&iri))
    }

    pub(super) fn state(&mut self, component: impl Into<Component>, ann: &BTreeSet<Annotation>) {
        let (component, ann) = (component.into(), ann.clone());
        self.reading.push(Axiom { component, ann });
    }

    /// Counts the annotations of `holder` against the allowance, for going on `count` axioms.
    pub(super) fn repeat_meta(&mut self, holder: &Node<'_>, count: usize) -> Result<(), Fault> {
        let size = holder.get("meta").map_or(0, |it| it.compact().len());
        self.allowance.spend(size.saturating_mul(count), holder.at)
    }

    fn header(&mut self, graph: &Node<'_>) -> Result<(), Fault> {
        let text = |node: Option<&Node<'_>>| {
            let text = node.and_then(Node::as_text).filter(|it| !it.is_empty());
            text.map(str::to_owned)
        };
        let name = text(graph.get("id")).map(|id| match id.contains(':') {
            true => id,
            false => format!("{OBO}{}.owl", id.trim_end_matches(".owl")),
        });
        let mut annotations = self.meta(graph, 0)?;
        let label = text(graph.get("lbl"));
        annotations.extend(label.map(|it| self.annotation(rdfs::LABEL, &it)));
        let mut version = text(graph.get("meta").and_then(|it| it.get("version")));
        if let Some(text) = version.take_if(|it| name.is_none() || !it.contains(':')) {
            annotations.insert(self.annotation(vocabulary::owl::VERSION_INFO, &text));
        }
        if let Some(name) = &name {
            self.namespace = format!("{}#", name.trim_end_matches(".owl"));
            let [iri, viri] = [Some(name), version.as_ref()].map(|it| Some(self.interner.iri(it?)));
            self.reading.push(owl::OntologyID { iri, viri });
        }
        for annotation in annotations {
            if !self.header_axioms(&annotation, graph.at)? {
                self.reading.push(owl::OntologyAnnotation(annotation));
            }
        }
        Ok(())
    }

    /// Reads an annotation of a graph that stands for an import or for axioms, if it is one.
    fn header_axioms(&mut self, annotation: &Annotation, offset: usize) -> Result<bool, Fault> {
        let text = text_of(&annotation.av);
        if annotation.ap.is_as(super::write::IMPORTS) {
            self.reading.push(owl::Import(self.interner.iri(text)));
            return Ok(true);
        }
        if annotation.ap.strip_prefix(IN_OWL) != Some("owl-axioms") {
            return Ok(false);
        }
        let embedded = Functional.read(&Input { text, ..self.input });
        let embedded = embedded
            .map_err(|it| Fault::new(offset, format!("in `owl-axioms`: {}", it.cause())))?;
        let is_stated = |it: &Arc<Axiom>| !matches!(it.component, Component::OntologyID(_));
        (self.reading.axioms).extend(embedded.axioms.into_iter().filter(is_stated));
        Ok(true)
    }

    /// Notes what the nodes are said to be, and what the edges show the others to be.
    fn survey(&mut self, graph: &Node<'_>) -> Result<(), Fault> {
        let nodes = list(graph, "nodes");
        let has_types = nodes.iter().any(|it| it.get("type").is_some());
        for node in nodes {
            let iri = self.id(node.required("id")?)?;
            match self.kind_of(node)? {
                Some(kind) => self.kinds.insert(kind, &iri),
                None => self.untyped.extend(has_types.then_some(iri)),
            }
        }
        for edge in list(graph, "edges") {
            let (subject, predicate, object) = self.edge_parts(edge)?;
            let kinds = match predicate {
                "is_a" if self.kinds.of_property(&subject).is_none() => [EntityKind::Class; 2],
                "type" | "instance_of" => [EntityKind::Individual, EntityKind::Class],
                _ => continue,
            };
            self.kinds.insert(kinds[0], &subject);
            self.kinds.insert(kinds[1], &object);
        }
        Ok(())
    }

    fn graph(&mut self, graph: &Node<'_>) -> Result<(), Fault> {
        if graph.at != self.graph {
            for annotation in self.meta(graph, 0)? {
                if !self.header_axioms(&annotation, graph.at)? {
                    let (what, why) = ("the `meta` of a later graph", "the first is the ontology");
                    self.remarks.pass_over(graph.at, what, why);
                }
            }
        }
        for member in graph.members()? {
            let read: fn(&mut Self, &Node<'_>) -> Result<(), Fault> = match &*member.key {
                "id" | "lbl" | "meta" => continue,
                "nodes" => Self::node,
                "edges" => Self::edge,
                "equivalentNodesSets" => Self::equivalents,
                "logicalDefinitionAxioms" => Self::definition,
                "domainRangeAxioms" => Self::domain_and_range,
                "propertyChainAxioms" => Self::chain,
                _ if member
                    .node
                    .items()
                    .iter()
                    .any(|it| it.as_object().is_some()) =>
                {
                    let graph = self.interner.iri(self.namespace.trim_end_matches('#'));
                    let fault = "OBO Graphs has no such list of axioms";
                    self.leave_unread(&graph, &member.key, &member.node, fault);
                    continue;
                }
                _ => {
                    self.pass_over(member);
                    continue;
                }
            };
            for item in member.node.items() {
                read(self, item)?;
                self.reading.end_block(item.at..item.at + 1);
            }
        }
        Ok(())
    }

    fn kind_of(&self, node: &Node<'_>) -> Result<Option<EntityKind>, Fault> {
        let Some(kind) = list(node, "type").first() else {
            return Ok(None);
        };
        let of_property = node.get("propertyType").and_then(Node::as_text);
        Ok(Some(match (kind.text()?, of_property) {
            ("CLASS", _) => EntityKind::Class,
            ("INDIVIDUAL", _) => EntityKind::Individual,
            ("PROPERTY", Some("ANNOTATION")) => EntityKind::AnnotationProperty,
            ("PROPERTY", Some("DATA")) => EntityKind::DataProperty,
            ("PROPERTY", None) if self.annotating.contains(node.required("id")?.text()?) => {
                EntityKind::AnnotationProperty
            }
            ("PROPERTY", _) => EntityKind::ObjectProperty,
            (other, _) => {
                let cause = format!(
                    "expected `CLASS`, `INDIVIDUAL` or `PROPERTY`, found `{}`",
                    excerpt(other)
                );
                return Err(Fault::new(kind.at, cause));
            }
        }))
    }

    fn node(&mut self, node: &Node<'_>) -> Result<(), Fault> {
        self.expect_keys(
            node,
            &["id", "lbl", "label", "type", "propertyType", "meta"],
        )?;
        let subject = self.id(node.required("id")?)?;
        if let Some(kind) = self.kind_of(node)? {
            (self.reading).push(Entity::new(kind, subject.clone()).declaration());
        }
        let mut annotations = self.meta(node, 0)?;
        for label in ["lbl", "label"].into_iter().flat_map(|key| list(node, key)) {
            annotations.insert(self.annotation(rdfs::LABEL, label.text()?));
        }
        // A plain annotation sorts just before its annotated twins, and is skipped if it has one.
        let mut annotations = annotations.into_iter().peekable();
        while let Some(annotation) = annotations.next() {
            let is_twin = |it: &Annotation| (&it.ap, &it.av) == (&annotation.ap, &annotation.av);
            if annotation.ann.is_empty() && annotations.peek().is_some_and(is_twin) {
                continue;
            }
            let property = &annotation.ap.0;
            if !is_logical_property(property) {
                self.reading.push(owl::AnnotationAssertion::new(
                    subject.clone().into(),
                    annotation,
                ));
                continue;
            }
            let object = self.iri(text_of(&annotation.av), node.at)?;
            self.built_in(
                (subject.clone(), short_name(property), object),
                &annotation.ann,
                node,
            );
        }
        Ok(())
    }
}

pub(super) fn list<'n, 'a>(holder: &'n Node<'a>, key: &str) -> &'n [Node<'a>] {
    holder.get(key).map_or(&[], Node::items)
}

/// The ids of the properties, subsets and synonym types in the `meta` of a graph and its nodes.
fn annotation_properties<'n>(graph: &'n Node<'_>) -> impl Iterator<Item = &'n str> {
    let holders = list(graph, "nodes").iter().chain([graph]);
    let used = holders.filter_map(|it| it.get("meta")).flat_map(|meta| {
        let properties = list(meta, "basicPropertyValues")
            .iter()
            .filter_map(|it| it.get("pred"));
        let types = list(meta, "synonyms")
            .iter()
            .filter_map(|it| it.get("synonymType"));
        properties.chain(types).chain(list(meta, "subsets"))
    });
    used.filter_map(Node::as_text)
}
