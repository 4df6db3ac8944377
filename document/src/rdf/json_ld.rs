//! JSON-LD, read through `oxjsonld` as one block and always written afresh.

use oxjsonld::JsonLdParser;
use oxrdf::{Term as RdfTerm, vocab::xsd};
use rustc_hash::FxHashMap;

use super::document::{self, Printer};
use super::graph::{Graph, Suffix, TermId};
use super::statement::{Object, Property, Statement, Term};
use super::terms::{TYPE, iri_of};
use crate::model::{Literal, Prefixes};
use crate::source::Fault;
use crate::syntax::iri::{blank_label, is_absolute, is_prefix_name, shorten};
use crate::syntax::{Content, Input, MAX_DEPTH};

/// An expression takes up to three levels of JSON for each of its own.
const MAX_NESTING: usize = 4 * MAX_DEPTH;

pub(super) fn parse<'a>(input: &Input<'a>, graph: &mut Graph<'a>) -> Result<(), Fault> {
    check_nesting(input.text)?;
    let parser = JsonLdParser::new().lenient();
    let parser = parser.clone().with_base_iri(input.base).unwrap_or(parser);
    let mut quads = parser
        .for_slice(input.text.as_bytes())
        .with_load_document_callback(|address, _| {
            Err(format!(
                "the context <{address}> is in another file, and is never fetched; paste it in"
            )
            .into())
        });
    // The library labels blank nodes at random, so ours are numbered as they come.
    let mut blanks = FxHashMap::default();
    for quad in quads.by_ref() {
        let quad = quad.map_err(|error| {
            Fault::new(
                error.location().map_or(0, |at| at.start.offset as usize),
                error.to_string(),
            )
        })?;
        let [subject, predicate, object] =
            [quad.subject.into(), quad.predicate.into(), quad.object]
                .map(|term| add_term(graph, &mut blanks, term));
        graph.add(subject, predicate, object);
    }
    if graph.triples.is_empty() && !input.text.contains("\"@") {
        return Err(Fault::new(
            0,
            "this is JSON but not JSON-LD: it has no `@context` or `@id`",
        ));
    }
    let mut prefixes: Vec<_> = quads.prefixes().collect();
    prefixes.sort_unstable();
    prefixes
        .into_iter()
        .for_each(|(name, namespace)| graph.prefixes.insert(name, namespace));
    graph.end_chunk(0..input.text.len());
    Ok(())
}

fn add_term(
    graph: &mut Graph<'_>,
    blanks: &mut FxHashMap<String, TermId>,
    term: RdfTerm,
) -> TermId {
    match term {
        RdfTerm::NamedNode(node) => graph.named(node.as_str()),
        RdfTerm::BlankNode(node) => *blanks
            .entry(node.into_string())
            .or_insert_with(|| graph.blank()),
        RdfTerm::Literal(literal) => {
            let suffix = match literal.language() {
                Some(tag) => graph.language(tag),
                None if literal.datatype() == xsd::STRING => Suffix::None,
                None => Suffix::Datatype(graph.named(literal.datatype().as_str())),
            };
            graph.add_literal(literal.value().to_owned().into(), suffix)
        }
    }
}

fn check_nesting(text: &str) -> Result<(), Fault> {
    let (mut depth, mut is_in_string) = (0_usize, false);
    let mut bytes = text.bytes().enumerate();
    while let Some((offset, byte)) = bytes.next() {
        match byte {
            b'"' => is_in_string = !is_in_string,
            b'\\' => _ = bytes.next(),
            _ if is_in_string => {}
            b'[' | b'{' if depth == MAX_NESTING => {
                return Err(Fault::new(
                    offset,
                    format!("the JSON is nested more than {MAX_NESTING} deep, which is the limit"),
                ));
            }
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}

enum Json {
    Text(String),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

impl Json {
    fn object<const N: usize>(members: [(&str, Json); N]) -> Json {
        Json::Object(members.map(|(key, value)| (key.to_owned(), value)).into())
    }

    fn write(&self, text: &mut String, depth: usize) {
        let (brackets, members): (_, Vec<_>) = match self {
            Json::Text(string) => return push_string(text, string),
            Json::Array(items) => (['[', ']'], items.iter().map(|item| (None, item)).collect()),
            Json::Object(members) => (
                ['{', '}'],
                members
                    .iter()
                    .map(|(key, value)| (Some(key), value))
                    .collect(),
            ),
        };
        let is_short = members.len() <= 2
            && members
                .iter()
                .all(|(_, value)| matches!(value, Json::Text(_)));
        let space = |depth: usize| {
            if is_short {
                " ".to_owned()
            } else {
                format!("\n{}", "  ".repeat(depth.min(40)))
            }
        };
        text.push(brackets[0]);
        for (index, (key, value)) in members.into_iter().enumerate() {
            text.extend([if index > 0 { "," } else { "" }, &space(depth + 1)]);
            if let Some(key) = key {
                push_string(text, key);
                text.push_str(": ");
            }
            value.write(text, depth + 1);
        }
        text.push_str(&space(depth));
        text.push(brackets[1]);
    }
}

fn push_string(text: &mut String, string: &str) {
    text.push('"');
    for character in string.chars() {
        match character {
            '"' | '\\' => text.extend(['\\', character]),
            '\n' => text.push_str("\\n"),
            '\0'..' ' => text.push_str(&format!("\\u{:04x}", character as u32)),
            _ => text.push(character),
        }
    }
    text.push('"');
}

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

pub(super) fn document(content: &Content<'_>) -> String {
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
    let mut text = "{\n  \"@context\": ".to_owned();
    Json::Object(
        prefixes
            .iter()
            .map(|(name, namespace)| (name.to_owned(), Json::Text(namespace.to_owned())))
            .collect(),
    )
    .write(&mut text, 1);
    let mut writer = Writer {
        text: text + ",\n  \"@graph\": [",
        prefixes,
    };
    document::print(content, &mut writer);
    writer.text + "\n  ]\n}\n"
}
