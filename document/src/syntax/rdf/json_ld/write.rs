//! Writes JSON-LD: one `@graph` of nested nodes, under a context of prefixes.

use super::context::IMPLIED_PREFIXES;
use crate::model::{Literal, Prefixes};
use crate::syntax::Content;
use crate::syntax::iri::{blank_label, is_absolute, is_prefix_name, shorten};
use crate::syntax::json::Json;
use crate::syntax::rdf::document::{self, Printer};
use crate::syntax::rdf::statement::{Object, Property, Statement, Term};
use crate::syntax::rdf::terms::{TYPE, iri_of};

struct Writer {
    text: String,
    prefixes: Prefixes,
}

impl Writer {
    fn name(&self, iri: &str) -> String {
        shorten(&self.prefixes, iri).map_or_else(
            || iri.to_owned(),
            |(prefix, local)| format!("{prefix}:{local}"),
        )
    }

    fn term(&self, term: &Term) -> Json {
        let value = |text: &String| ("@value", Json::Text(text.clone()));
        match term {
            Term::IRI(iri) => Json::object([("@id", Json::Text(self.name(iri)))]),
            Term::AnonymousIndividual(name) => {
                Json::object([("@id", Json::Text(format!("_:{}", blank_label(name))))])
            }
            Term::Literal(Literal::Simple { literal }) => Json::Text(literal.clone()),
            Term::Literal(Literal::Language { literal, lang }) => {
                Json::object([value(literal), ("@language", Json::Text(lang.clone()))])
            }
            Term::Literal(Literal::Datatype {
                literal,
                datatype_iri,
            }) => Json::object([
                value(literal),
                ("@type", Json::Text(self.name(datatype_iri))),
            ]),
        }
    }

    fn object(&self, object: &Object) -> Json {
        match object {
            Object::Term(term) => self.term(term),
            Object::Node(properties) => self.node(None, properties),
            Object::List(items) => Json::object([(
                "@list",
                Json::Array(items.iter().map(|item| self.object(item)).collect()),
            )]),
        }
    }

    fn node(&self, subject: Option<&Term>, properties: &[Property]) -> Json {
        let mut groups = Vec::<(String, Vec<Json>)>::new();
        for (predicate, object) in properties {
            let (key, value) = match object.iri().filter(|_| predicate == iri_of(TYPE)) {
                Some(class) => ("@type".to_owned(), Json::Text(self.name(class))),
                None => (self.name(predicate), self.object(object)),
            };
            match groups.iter_mut().rfind(|(known, _)| *known == key) {
                Some((_, values)) => values.push(value),
                None => groups.push((key, vec![value])),
            }
        }
        let mut members = match subject.map(|subject| self.term(subject)) {
            Some(Json::Object(id)) => id,
            _ => Vec::new(),
        };
        members.extend(groups.into_iter().map(|(key, mut values)| {
            (
                key,
                if values.len() == 1 {
                    values.remove(0)
                } else {
                    Json::Array(values)
                },
            )
        }));
        Json::Object(members)
    }
}

impl Printer for Writer {
    fn statement(&mut self, statement: &Statement) {
        self.text.push_str(if self.text.ends_with('[') {
            "\n    "
        } else {
            ",\n    "
        });
        self.node(statement.subject.as_ref(), &statement.properties)
            .write(&mut self.text, 2);
    }
}

pub(in crate::syntax::rdf) fn document(content: &Content<'_>) -> String {
    // A prefix would capture the IRIs whose scheme has its name.
    let mut schemes = rustc_hash::FxHashSet::default();
    for axiom in content.axioms {
        crate::model::for_each_iri(axiom, |_, iri| {
            schemes.extend(
                iri.split_once(':')
                    .filter(|(_, rest)| !rest.starts_with("//"))
                    .map(|(scheme, _)| scheme.to_owned()),
            );
        });
    }
    let mut prefixes = Prefixes::new();
    for (name, namespace) in content.prefixes.iter() {
        let is_usable = !name.is_empty() && is_prefix_name(name) && !schemes.contains(name);
        if is_usable && is_absolute(namespace) && namespace.ends_with(['/', '#']) {
            prefixes.insert(name, namespace);
        }
    }
    // The OWL API tries RDF/JSON first, and gives up altogether if the first key is no IRI. This one
    // makes it go on to JSON-LD, in which a null says nothing.
    let mut text = "{\n  \"rdf:type\": null,\n  \"@context\": ".to_owned();
    let declared = prefixes
        .iter()
        .map(|(name, namespace)| (name.to_owned(), Json::Text(namespace.to_owned())));
    // Otherwise the reader would take such a scheme for a prefix that was left undeclared.
    let denied = IMPLIED_PREFIXES
        .iter()
        .filter(|(name, _)| schemes.contains(*name))
        .map(|(name, _)| ((*name).to_owned(), Json::Null));
    Json::Object(declared.chain(denied).collect()).write(&mut text, 1);
    let mut writer = Writer {
        text: text + ",\n  \"@graph\": [",
        prefixes,
    };
    document::print(content, &mut writer);
    writer.text + "\n  ]\n}\n"
}
