//! Writes RDF/XML as Protégé lays it out.

use super::usage::Usage;
use crate::model::{EntityKind, Iri, Literal, Prefixes, for_each_entity};
use crate::syntax::Content;
use crate::syntax::iri::{
    is_absolute, is_name_character, is_name_start, is_prefix_name, split, within, xml_label,
};
use crate::syntax::order::{one_line, ontology_id};
use crate::syntax::rdf::cut::cut;
use crate::syntax::rdf::document::{self, Printer};
use crate::syntax::rdf::statement::{Object, Property, Statement, Term};
use crate::syntax::rdf::terms::{DESCRIPTION, LIST, TYPE, iri_of};
use crate::syntax::xml::{self, DEEPEST_INDENT, escape_attribute, escape_text};

pub(super) const INDENT: &str = "    ";

/// The name for `iri` under the prefixes in scope. An attribute cannot use the default namespace.
pub(super) fn qualified(prefixes: &Prefixes, iri: &str, is_attribute: bool) -> Option<String> {
    let names = prefixes
        .iter()
        .filter_map(|(prefix, namespace)| Some((prefix, iri.strip_prefix(namespace)?)));
    let is_name =
        |local: &str| local.starts_with(is_name_start) && local.chars().all(is_name_character);
    let usable =
        names.filter(|(prefix, local)| is_name(local) && !(is_attribute && prefix.is_empty()));
    let (prefix, local) = usable.min_by_key(|(prefix, local)| (local.len(), prefix.is_empty()))?;
    Some(if prefix.is_empty() {
        local.to_owned()
    } else {
        format!("{prefix}:{local}")
    })
}

/// A prefix for `namespace` that is still free, after its last word if possible.
pub(super) fn free_prefix(prefixes: &Prefixes, namespace: &str) -> String {
    let mut words = namespace.rsplit(|character: char| !character.is_ascii_alphanumeric());
    let word = words.find(|word| {
        word.starts_with(|first: char| first.is_ascii_alphabetic())
            && !word.to_lowercase().starts_with("xml")
    });
    let word = word.unwrap_or("ns");
    let mut names =
        std::iter::once(word.to_owned()).chain((1_usize..).map(|number| format!("{word}{number}")));
    names
        .find(|name| prefixes.get(name).is_none())
        .unwrap_or_default()
}

/// RDF/XML in the making, with `\n` line ends.
pub(super) struct Writer<'a> {
    pub text: String,
    pub prefixes: &'a Prefixes,
    /// See [`ParsedText::relied_on_location`](crate::syntax::ParsedText::relied_on_location).
    pub location: Option<&'a str>,
    /// The prefix of the RDF namespace.
    pub rdf: &'a str,
    pub indentation: &'a str,
    pub unit: &'a str,
    /// Whether a language is in scope, which a plain literal has to switch off.
    pub has_language: bool,
    pub usage: &'a Usage<'a>,
}

impl Writer<'_> {
    fn new_line(&mut self, depth: usize) {
        self.text.extend(["\n", self.indentation]);
        self.text
            .extend(std::iter::repeat_n(self.unit, depth.min(DEEPEST_INDENT)));
    }

    /// `value` is escaped already.
    fn attribute(&mut self, name: &str, value: &str) {
        (self.text).extend([" ", self.rdf, ":", name, "=\"", value, "\""]);
    }

    /// Names a node: `attribute` is the one to use for an IRI.
    fn reference(&mut self, attribute: &str, term: &Term) {
        match term {
            Term::IRI(iri) => {
                self.attribute(attribute, &self.usage.reference(within(self.location, iri)))
            }
            Term::AnonymousIndividual(name) => {
                self.attribute("nodeID", &escape_attribute(&xml_label(name)))
            }
            Term::Literal(_) => {}
        }
    }

    pub(super) fn top_level(&mut self, statement: &Statement) {
        let pieces = cut(statement, |items| !items.iter().all(is_node));
        for (position, piece) in pieces.iter().enumerate() {
            if position > 0 {
                self.new_line(0);
            }
            self.node(piece.subject.as_ref(), &piece.properties, 0);
        }
    }

    fn node(&mut self, subject: Option<&Term>, properties: &[Property], depth: usize) {
        let class = properties
            .first()
            .filter(|(predicate, _)| predicate == iri_of(TYPE))
            .and_then(|(_, class)| class.iri());
        let class = class
            .filter(|class| self.usage.names_element(class, depth))
            .filter(|class| *class != iri_of(DESCRIPTION));
        let (name, properties) =
            match class.and_then(|class| qualified(self.prefixes, class, false)) {
                Some(name) => (name, &properties[1..]),
                None => (format!("{}:Description", self.rdf), properties),
            };
        self.text.extend(["<", &name]);
        subject
            .into_iter()
            .for_each(|subject| self.reference("about", subject));
        self.children(&name, properties, depth, |it, property| {
            it.property(property, depth + 1)
        });
    }

    /// Ends a start tag, and writes the rest of its element.
    fn children<T>(
        &mut self,
        name: &str,
        children: &[T],
        depth: usize,
        write: impl Fn(&mut Self, &T),
    ) {
        if children.is_empty() {
            return self.text.push_str("/>");
        }
        self.text.push('>');
        for child in children {
            self.new_line(depth + 1);
            write(self, child);
        }
        self.new_line(depth);
        self.text.extend(["</", name, ">"]);
    }

    /// Writes nothing where there is an [obstacle](super::obstacle).
    pub(super) fn property(&mut self, (predicate, object): &Property, depth: usize) {
        let (name, declaration) =
            match (qualified(self.prefixes, predicate, false), split(predicate)) {
                (Some(name), _) => (self.usage.element(name), String::new()),
                (None, Some((namespace, local))) => {
                    let prefix = free_prefix(self.prefixes, namespace);
                    (
                        format!("{prefix}:{local}"),
                        format!(" xmlns:{prefix}=\"{}\"", escape_attribute(namespace)),
                    )
                }
                (None, None) => return,
            };
        self.text.extend(["<", &name, &declaration]);
        self.value(&name, object, depth);
    }

    fn value(&mut self, name: &str, object: &Object, depth: usize) {
        match object {
            Object::Term(Term::Literal(literal)) => {
                match literal {
                    Literal::Simple { .. } if self.has_language => {
                        self.text.push_str(" xml:lang=\"\"")
                    }
                    Literal::Simple { .. } => {}
                    Literal::Language { lang, .. } => {
                        self.text
                            .extend([" xml:lang=\"", &escape_attribute(lang), "\""])
                    }
                    Literal::Datatype { datatype_iri, .. } => {
                        self.attribute("datatype", &self.usage.absolute(datatype_iri))
                    }
                }
                self.text
                    .extend([">", &escape_text(literal.literal()), "</", name, ">"]);
            }
            Object::Term(term) => {
                self.reference("resource", term);
                self.text.push_str("/>");
            }
            Object::Node(properties) => {
                self.children(name, &[properties], depth, |it, properties| {
                    it.node(None, properties, depth + 1)
                })
            }
            Object::List(items) if items.iter().all(is_node) => {
                self.attribute("parseType", "Collection");
                self.children(name, items, depth, |it, item| match item {
                    Object::Node(properties) => it.node(None, properties, depth + 1),
                    Object::Term(term) => it.node(Some(term), &[], depth + 1),
                    Object::List(_) => {}
                });
            }
            Object::List(items) => self.value(name, &Object::cells(items, Some(LIST)), depth),
        }
    }
}

/// Whether `rdf:parseType="Collection"` can have this as a member.
fn is_node(item: &Object) -> bool {
    !matches!(item, Object::Term(Term::Literal(_)) | Object::List(_))
}

/// The comment above an entity. A comment cannot hold `--`.
pub(super) fn heading(iri: &Iri) -> String {
    format!(
        "<!-- {} -->",
        escape_text(&one_line(iri)).replace("--", "&#45;&#45;")
    )
}

impl Printer for Writer<'_> {
    fn section(&mut self, title: &str) {
        let ruler = "/".repeat(87);
        self.text += &format!(
            "\n\n\n\n    <!--\n    {ruler}\n    //\n    // {title}\n    //\n    {ruler}\n     -->"
        );
    }

    fn heading(&mut self, iri: &Iri) {
        self.text.extend(["\n\n\n\n", INDENT, &heading(iri), "\n"]);
    }

    fn statement(&mut self, statement: &Statement) {
        self.new_line(0);
        self.top_level(statement);
    }
}

/// The user's prefixes that XML allows, and one for the namespace of each property.
fn namespaces(content: &Content<'_>) -> Prefixes {
    let mut prefixes = Prefixes::new();
    let is_allowed = |(name, namespace): &(&str, &str)| {
        is_prefix_name(name)
            && !name.to_lowercase().starts_with("xml")
            && is_absolute(namespace)
            && *namespace != xml::NAMESPACE
    };
    content
        .prefixes
        .iter()
        .filter(is_allowed)
        .for_each(|(name, namespace)| prefixes.insert(name, namespace));
    Prefixes::standard()
        .iter()
        .for_each(|(name, namespace)| prefixes.insert(name, namespace));

    let mut properties = std::collections::BTreeSet::new();
    for axiom in content.axioms {
        let is_assertion = matches!(
            axiom.component,
            crate::model::Component::ObjectPropertyAssertion(_)
                | crate::model::Component::DataPropertyAssertion(_)
        );
        for_each_entity(axiom, |kind, iri| {
            let is_property = matches!(kind, EntityKind::ObjectProperty | EntityKind::DataProperty);
            if (kind == EntityKind::AnnotationProperty || is_assertion && is_property)
                && !properties.contains(iri)
            {
                properties.insert(iri.clone());
            }
        });
        properties.extend(
            matches!(axiom.component, crate::model::Component::Rule(_))
                .then(|| iri_of(crate::syntax::rdf::terms::BODY).clone()),
        );
    }
    for property in properties
        .iter()
        .chain(content.unread.iter().map(|triple| &triple.predicate))
    {
        if let Some((namespace, _)) =
            split(property).filter(|_| qualified(&prefixes, property, false).is_none())
        {
            prefixes.insert(&free_prefix(&prefixes, namespace), namespace);
        }
    }
    prefixes
}

pub(in crate::syntax::rdf) fn prefix_declaration(name: &str, namespace: &str) -> String {
    let colon = if name.is_empty() { "" } else { ":" };
    format!("xmlns{colon}{name}=\"{}\"", escape_attribute(namespace))
}

pub(in crate::syntax::rdf) fn document(content: &Content<'_>) -> String {
    let prefixes = namespaces(content);
    let base = ontology_id(content.axioms)
        .iri
        .filter(|iri| is_absolute(iri));
    let mut attributes: Vec<_> = prefixes
        .iter()
        .map(|(name, namespace)| prefix_declaration(name, namespace))
        .collect();
    attributes.sort_by_key(|attribute| attribute.starts_with("xmlns:"));
    base.iter()
        .for_each(|base| attributes.insert(1, format!("xml:base=\"{}\"", escape_attribute(base))));
    let text = format!(
        "<?xml version=\"1.0\"?>\n<rdf:RDF {}>",
        attributes.join("\n     ")
    );
    let mut writer = Writer {
        location: None,
        text,
        prefixes: &prefixes,
        rdf: "rdf",
        indentation: INDENT,
        unit: INDENT,
        has_language: false,
        usage: &Usage::default(),
    };
    document::print(content, &mut writer);
    writer.text + "\n</rdf:RDF>\n"
}
