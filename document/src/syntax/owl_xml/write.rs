//! Writes axioms and whole files in OWL/XML.

use std::borrow::Cow;

use crate::model::vocabulary::{owl, rdf, rdfs, xsd};
use crate::model::{
    AnonymousIndividual, Axiom, Component, Entity, EntityKind, Literal, Prefixes, subject_of,
};
use crate::syntax::Content;
use crate::syntax::iri::{shorten, xml_label};
use crate::syntax::order::ontology_id;
use crate::syntax::structure::{Sink, keyword_of, walk_axiom};
use crate::syntax::xml::{self, DEEPEST_INDENT, Reader, Tag, escape_attribute, escape_text};

pub(super) const INDENT: &str = "    ";

/// How one file spells names.
pub(super) struct Style<'a> {
    /// What its element names start with: nothing, or a prefix and a colon.
    element_prefix: &'a str,
    base: Option<&'a str>,
    prefixes: Option<&'a Prefixes>,
    /// Spells a node id. In a file that is kept, one must stay as the reader found it.
    label: fn(&str) -> Cow<'_, str>,
}

impl<'a> Style<'a> {
    pub(super) fn of(reader: &'a Reader<'_>, root: &Tag<'a>, prefixes: &'a Prefixes) -> Self {
        let element_prefix = root.name.strip_suffix("Ontology").unwrap_or_default();
        Style {
            element_prefix,
            base: (!reader.has_no_base()).then(|| reader.base()),
            prefixes: Some(prefixes),
            label: escape_attribute,
        }
    }

    /// The style that spells IRIs the way that one was: abbreviated, or else relative or in full.
    pub(super) fn like(self, written: &str, is_abbreviated: bool) -> Self {
        Style {
            base: self
                .base
                .filter(|_| !is_abbreviated && written.starts_with('#')),
            prefixes: self.prefixes.filter(|_| is_abbreviated),
            ..self
        }
    }

    /// The spelling of an IRI, and whether that is abbreviated by a prefix.
    fn spell(&self, iri: &str) -> (String, bool) {
        let fragment = self
            .base
            .filter(|base| !base.contains('#'))
            .and_then(|base| iri.strip_prefix(base));
        match (
            fragment.filter(|fragment| fragment.starts_with('#')),
            self.prefixes.and_then(|prefixes| shorten(prefixes, iri)),
        ) {
            (Some(fragment), _) => (fragment.to_owned(), false),
            (None, Some(("", local)))
                if self.prefixes.is_some_and(|it| it.get("") == it.get("owl")) =>
            {
                (format!("owl:{local}"), true)
            }
            (None, Some((prefix, local))) => (format!("{prefix}:{local}"), true),
            (None, None) => (iri.to_owned(), false),
        }
    }

    pub(super) fn prefix_declaration(&self, name: &str, namespace: &str) -> String {
        format!(
            "<{}Prefix name=\"{}\" IRI=\"{}\"/>",
            self.element_prefix,
            escape_attribute(name),
            escape_attribute(namespace)
        )
    }

    /// An IRI as an attribute.
    pub(super) fn identifier(&self, iri: &str) -> String {
        let (text, is_abbreviated) = self.spell(iri);
        format!(
            "{}=\"{}\"",
            if is_abbreviated {
                "abbreviatedIRI"
            } else {
                "IRI"
            },
            escape_attribute(&text)
        )
    }

    /// An IRI as an element.
    pub(super) fn element(&self, iri: &str) -> String {
        let (text, is_abbreviated) = self.spell(iri);
        self.text_element(
            if is_abbreviated {
                "AbbreviatedIRI"
            } else {
                "IRI"
            },
            "",
            &text,
        )
    }

    fn text_element(&self, name: &str, attributes: &str, text: &str) -> String {
        format!(
            "<{0}{name}{attributes}>{1}</{0}{name}>",
            self.element_prefix,
            escape_text(text)
        )
    }

    /// An axiom whose first line is already indented by `indentation`.
    pub(super) fn render(&self, axiom: &Axiom, indentation: &str) -> String {
        let unit = if indentation.is_empty() {
            INDENT
        } else {
            indentation
        };
        let mut writer = Writer {
            text: String::new(),
            style: self,
            indentation,
            unit,
            depth: 0,
        };
        walk_axiom(axiom, &mut writer);
        writer.text
    }
}

struct Writer<'a> {
    text: String,
    style: &'a Style<'a>,
    indentation: &'a str,
    unit: &'a str,
    depth: usize,
}

impl Writer<'_> {
    fn line(&mut self, parts: &[&str]) {
        if !self.text.is_empty() {
            self.text.extend(["\n", self.indentation]);
            self.text.extend(std::iter::repeat_n(
                self.unit,
                self.depth.min(DEEPEST_INDENT),
            ));
        }
        self.text.extend(parts.iter().copied());
    }

    fn leaf(&mut self, name: &str, attribute: &str) {
        self.line(&["<", self.style.element_prefix, name, " ", attribute, "/>"]);
    }

    fn open_with(&mut self, name: &str, attributes: &str) {
        self.line(&["<", self.style.element_prefix, name, attributes, ">"]);
        self.depth += 1;
    }
}

impl Sink for Writer<'_> {
    fn open(&mut self, keyword: &str) {
        self.open_with(keyword, "");
    }

    fn close(&mut self, keyword: &str) {
        self.depth -= 1;
        self.line(&["</", self.style.element_prefix, keyword, ">"]);
    }

    fn open_counted(&mut self, keyword: &str, count: u32) {
        self.open_with(keyword, &format!(" cardinality=\"{count}\""));
    }

    fn iri(&mut self, iri: &str) {
        self.line(&[&self.style.element(iri)]);
    }

    fn entity(&mut self, kind: EntityKind, iri: &str) {
        self.leaf(keyword_of(kind), &self.style.identifier(iri));
    }

    fn declared(&mut self, entity: &Entity) {
        self.entity(entity.kind, &entity.iri);
    }

    fn anonymous(&mut self, individual: &AnonymousIndividual) {
        self.leaf(
            "AnonymousIndividual",
            &format!("nodeID=\"{}\"", (self.style.label)(individual)),
        );
    }

    fn literal(&mut self, literal: &Literal) {
        let attribute = match literal {
            Literal::Simple { .. } => String::new(),
            Literal::Language { lang, .. } => format!(" xml:lang=\"{}\"", escape_attribute(lang)),
            Literal::Datatype { datatype_iri, .. } => {
                format!(" datatypeIRI=\"{}\"", escape_attribute(datatype_iri))
            }
        };
        self.line(&[&self
            .style
            .text_element("Literal", &attribute, literal.literal())]);
    }

    fn import(&mut self, iri: &str) {
        self.line(&[&self.style.text_element("Import", "", iri)]);
    }

    fn facet(&mut self, facet: &str, value: &Literal) {
        self.open_with("FacetRestriction", &format!(" facet=\"{facet}\""));
        self.literal(value);
        self.close("FacetRestriction");
    }

    fn group(&mut self, inside: impl FnOnce(&mut Self)) {
        inside(self);
    }

    fn identified(&mut self, keyword: &str, iri: &str, inside: Option<impl FnOnce(&mut Self)>) {
        let identifier = self.style.identifier(iri);
        let Some(inside) = inside else {
            return self.leaf(keyword, &identifier);
        };
        self.open_with(keyword, &format!(" {identifier}"));
        inside(self);
        self.close(keyword);
    }
}

pub(super) fn document(content: &Content<'_>) -> String {
    let id = ontology_id(content.axioms);
    let base = id
        .iri
        .as_deref()
        .filter(|iri| crate::syntax::iri::is_absolute(iri));
    let mut text = format!(
        "<?xml version=\"1.0\"?>\n<Ontology xmlns=\"{}\"",
        owl::NAMESPACE
    );
    for (name, value) in [
        ("xml:base", base),
        ("xmlns:rdf", Some(rdf::NAMESPACE)),
        ("xmlns:xml", Some(xml::NAMESPACE)),
        ("xmlns:xsd", Some(xsd::NAMESPACE)),
        ("xmlns:rdfs", Some(rdfs::NAMESPACE)),
        ("ontologyIRI", id.iri.as_deref()),
        ("versionIRI", id.viri.as_deref()),
    ] {
        text.extend(value.map(|value| format!("\n     {name}=\"{}\"", escape_attribute(value))));
    }
    text.push_str(">\n");
    let style = Style {
        element_prefix: "",
        base,
        prefixes: Some(content.prefixes),
        label: xml_label,
    };
    for (name, namespace) in content.declarable_prefixes() {
        text.extend([INDENT, &style.prefix_declaration(name, namespace), "\n"]);
    }

    let mut axioms: Vec<_> = content
        .axioms
        .iter()
        .filter(|axiom| !matches!(axiom.component, Component::OntologyID(_)))
        .collect();
    axioms.sort_by_key(|axiom| {
        (
            horned_owl::model::Kinded::kind(&***axiom),
            subject_of(&axiom.component),
        )
    });
    for axiom in axioms {
        text.extend([INDENT, &style.render(axiom, INDENT), "\n"]);
    }
    text + "</Ontology>\n"
}
