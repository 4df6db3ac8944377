//! How a file in RDF/XML spells IRIs and types, so that new elements can do the same.

use std::borrow::Cow;

use crate::model::vocabulary::{is_reserved, owl};
use crate::model::{Iri, Prefixes};
use crate::syntax::rdf::terms::SWRL_NAMESPACE;
use crate::syntax::xml::{Reader, escape_attribute};
use crate::syntax::{ParsedText, owl_api};

/// The default is the usage of a fresh file.
#[derive(Default)]
pub(super) struct Usage<'a> {
    pub is_owl_api: bool,
    /// The names and values of the entities that stand for namespaces.
    entities: Vec<(&'a str, &'a str)>,
    /// The base, if the file gives names relative to it.
    base: Option<String>,
    /// A prefix and its colon that elements go without, because it is the default namespace's.
    needless_prefix: Option<String>,
    /// Whether the next statement has its type for its name, if a neighbour shows that.
    pub names_type: Option<bool>,
}

impl<'a> Usage<'a> {
    pub(super) fn of(source: &'a ParsedText, prefixes: &Prefixes) -> Self {
        let text = source.text();
        let Ok((reader, _)) = Reader::open(text, "") else {
            return Usage::default();
        };
        let has_one_base = !reader.has_no_base() && text.matches("xml:base").nth(1).is_none();
        let is_relative =
            has_one_base && text.contains("about=\"#") && !reader.base().contains('#');
        let mut entities: Vec<_> = reader.plain_entities().collect();
        entities.retain(|(_, value)| !value.is_empty() && text.contains("=\"&"));
        entities.sort_by_key(|(name, value)| (std::cmp::Reverse(value.len()), *name));
        let is_default = |it: &(&str, &str)| !it.0.is_empty() && prefixes.get("") == Some(it.1);
        let needless_prefix = (prefixes.iter().find(is_default))
            .map(|(name, _)| format!("{name}:"))
            .filter(|prefix| !text.contains(&format!("<{prefix}")));
        Usage {
            is_owl_api: owl_api::wrote(source),
            entities,
            base: is_relative.then(|| reader.base().to_owned()),
            needless_prefix,
            names_type: None,
        }
    }

    /// The value of an attribute that names a node.
    pub(super) fn reference<'b>(&self, iri: &'b str) -> Cow<'b, str> {
        let fragment = (self.base.as_ref()).and_then(|base| iri.strip_prefix(base));
        self.absolute(fragment.filter(|it| it.starts_with('#')).unwrap_or(iri))
    }

    /// An IRI as the value of an attribute, by an entity if there is one.
    pub(super) fn absolute<'b>(&self, iri: &'b str) -> Cow<'b, str> {
        let mut entities = self.entities.iter();
        match entities.find_map(|(name, value)| Some((name, iri.strip_prefix(value)?))) {
            Some((name, rest)) => format!("&{name};{}", escape_attribute(rest)).into(),
            None => escape_attribute(iri),
        }
    }

    /// The name of a property's element, from its qualified name.
    pub(super) fn element(&self, name: String) -> String {
        let local = (self.needless_prefix.as_ref()).and_then(|it| name.strip_prefix(it));
        local.map(str::to_owned).unwrap_or(name)
    }

    /// Whether a node of this type, at this depth, is an element of that name.
    pub(super) fn names_element(&self, class: &Iri, depth: usize) -> bool {
        let local = class.strip_prefix(owl::NAMESPACE).unwrap_or_default();
        let is_spelt_out = local.starts_with("All") || local == "NegativePropertyAssertion";
        match self.names_type.filter(|_| depth == 0) {
            Some(names_type) => names_type,
            None if self.is_owl_api => {
                is_reserved(class) && !is_spelt_out && !class.starts_with(SWRL_NAMESPACE)
            }
            None => is_reserved(class) || class.starts_with(SWRL_NAMESPACE),
        }
    }
}
