//! RDF/XML: reading, writing, and changes in place.

mod parse;
mod usage;
mod values;
mod write;
mod xml_literal;

pub(super) use parse::parse;
pub(super) use write::{document, prefix_declaration};

use super::layout::{Description, Form, Mention, Spelling};
use super::patch::{Editor, Fate, Revision};
use super::statement::{Statement, Term};
use crate::model::vocabulary::rdf;
use crate::model::{Annotation, Axiom, Component, Iri, Prefixes, short_name};
use crate::syntax::ParsedText;
use crate::syntax::iri::split;
use crate::syntax::xml::{Reader, escape_attribute};
use crate::text::splice::{Splice, after_trailing_comment, before_line, indentation};
use usage::Usage;
use write::{INDENT, Writer};

/// Why RDF/XML cannot hold an axiom, if it uses as a predicate an IRI such as `…/123`.
pub(super) fn obstacle(axiom: &Axiom) -> Option<&'static str> {
    fn within(annotation: &Annotation) -> Option<&'static str> {
        predicate_obstacle(&annotation.ap).or_else(|| annotation.ann.iter().find_map(within))
    }
    let own = match &axiom.component {
        Component::AnnotationAssertion(it) => within(&it.ann),
        Component::OntologyAnnotation(it) => within(&it.0),
        Component::DataPropertyAssertion(it) => predicate_obstacle(&it.dp),
        Component::ObjectPropertyAssertion(it) => it
            .ope
            .as_property()
            .and_then(|named| predicate_obstacle(named)),
        _ => None,
    };
    own.or_else(|| axiom.ann.iter().find_map(within))
}

/// Why a property cannot be the name of an element.
pub(crate) fn predicate_obstacle(property: &str) -> Option<&'static str> {
    const SYNTAX_TERMS: &str = "RDF Description ID about parseType resource nodeID datatype li \
        aboutEach aboutEachPrefix bagID";
    match split(property) {
        None => Some("RDF/XML cannot use a property whose IRI does not end in an XML name"),
        Some((rdf::NAMESPACE, local)) if SYNTAX_TERMS.split(' ').any(|term| term == local) => {
            Some("RDF/XML cannot use one of its own keywords as a property")
        }
        Some(("http://www.w3.org/2000/xmlns/", _)) => {
            Some("RDF/XML cannot use a property in the namespace that XML keeps for itself")
        }
        Some(_) => None,
    }
}

pub(super) struct RdfXmlEditor<'a> {
    text: &'a str,
    line_end: &'a str,
    location: Option<&'a str>,
    prefixes: Prefixes,
    rdf: &'a str,
    root_end: usize,
    has_language: bool,
    has_headings: bool,
    usage: Usage<'a>,
    /// Where the root declares each prefix.
    declarations: &'a [(String, std::ops::Range<usize>)],
    /// One step of indentation in the statement that is taken as a model.
    unit: Option<&'a str>,
}

impl<'a> RdfXmlEditor<'a> {
    /// `None` if the root is not an `rdf:RDF` that statements can be added to.
    pub(super) fn new(source: &'a ParsedText, prefixes: &'a Prefixes) -> Option<Self> {
        let text = source.text();
        let (reader, root) = Reader::open(text, "").ok()?;
        let (rdf, _) = prefixes
            .iter()
            .find(|(name, namespace)| !name.is_empty() && *namespace == rdf::NAMESPACE)?;
        (root.name.ends_with("RDF") && !root.is_empty).then(|| RdfXmlEditor {
            text,
            line_end: source.line_end(),
            location: source.relied_on_location(),
            prefixes: prefixes.clone(),
            rdf,
            root_end: root.range.end,
            has_language: reader.language().is_some(),
            has_headings: text.contains("<!-- http"),
            usage: Usage::default(),
            declarations: &source.reading.prefix_declarations,
            unit: None,
        })
    }

    /// Makes new text spell names as the old does.
    pub(super) fn like_neighbours(mut self, source: &'a ParsedText) -> Self {
        self.usage = Usage::of(source, &self.prefixes);
        self
    }

    fn written(
        &self,
        indentation: &str,
        unit: &str,
        has_language: bool,
        write: impl FnOnce(&mut Writer<'_>),
    ) -> String {
        let unit = if unit.is_empty() { INDENT } else { unit };
        let mut writer = Writer {
            location: self.location,
            text: String::new(),
            prefixes: &self.prefixes,
            rdf: self.rdf,
            indentation,
            unit,
            has_language,
            usage: &self.usage,
        };
        write(&mut writer);
        writer.text.replace('\n', self.line_end)
    }

    pub(super) fn respell(
        &mut self,
        mention: &Mention,
        old: &Iri,
        new: &Iri,
        splices: &mut Vec<Splice>,
    ) {
        let range = mention.range.clone();
        let (old_local, new_local) = (short_name(old), short_name(new));
        let namespace = old
            .strip_suffix(old_local)
            .filter(|namespace| Some(*namespace) == new.strip_suffix(new_local));
        // Changing only the end keeps an entity or a relative IRI as the author wrote it.
        let value_end = range.end - usize::from(mention.spelling == Spelling::Id);
        let keeps_start =
            namespace.is_some() && self.text[range.start..value_end].ends_with(old_local);
        let text = match mention.spelling {
            Spelling::Name => {
                let is_attribute = !self.text[..range.start].ends_with(['<', '/']);
                let Some(name) = self.name(new, is_attribute, splices) else {
                    return;
                };
                name
            }
            _ if keeps_start => {
                return splices.push(Splice::replace(
                    value_end - old_local.len()..value_end,
                    escape_attribute(new_local),
                ));
            }
            Spelling::Value => escape_attribute(new).into_owned(),
            Spelling::Id => format!("{}:about=\"{}\"", self.rdf, escape_attribute(new)),
        };
        splices.push(Splice::replace(range, text));
    }

    /// The qualified name of `iri`, whose namespace is declared on the root if need be.
    fn name(&mut self, iri: &Iri, is_attribute: bool, splices: &mut Vec<Splice>) -> Option<String> {
        write::qualified(&self.prefixes, iri, is_attribute).or_else(|| {
            let (namespace, local) = split(iri)?;
            let prefix = write::free_prefix(&self.prefixes, namespace);
            self.prefixes.insert(&prefix, namespace);
            splices.push(Splice::insert(
                self.root_end - 1,
                format!(
                    "{}     {}",
                    self.line_end,
                    prefix_declaration(&prefix, namespace)
                ),
            ));
            Some(format!("{prefix}:{local}"))
        })
    }

    /// The name in the start tag of a description, and where the one in its end tag starts.
    fn tags(&self, description: &Description) -> (&'a str, Option<usize>) {
        let element = &self.text[description.range.clone()];
        let name = element[1..]
            .split(|character: char| character.is_ascii_whitespace() || "/>".contains(character))
            .next();
        let closing = element
            .rfind("</")
            .filter(|_| description.opening_end < description.range.end);
        (
            name.unwrap_or_default(),
            closing.map(|at| description.range.start + at + 2),
        )
    }
}

impl Editor for RdfXmlEditor<'_> {
    fn revise(&self, revision: &Revision<'_>, splices: &mut Vec<Splice>) {
        let Revision {
            description,
            fates,
            additions,
        } = revision;
        let outer = indentation(self.text, description.range.start);
        let first_child = description
            .entries
            .iter()
            .find(|entry| entry.form == Form::Element);
        let inner = first_child
            .map(|entry| indentation(self.text, entry.range.start))
            .filter(|inner| inner.len() > outer.len());
        let inner = inner.map_or_else(
            || [outer, if outer.is_empty() { INDENT } else { outer }].concat(),
            str::to_owned,
        );
        let element = |property| {
            self.written(
                &inner,
                &inner[outer.len()..],
                description.has_language,
                |it| it.property(property, 0),
            )
        };

        let (old_name, closing) = self.tags(description);
        let mut name = old_name.to_owned();
        let mut children = (description.entries.iter().zip(fates))
            .filter(|(entry, _)| entry.form == Form::Element);
        let is_emptied = closing.is_some()
            && additions.is_empty()
            && children.all(|(_, fate)| *fate == Fate::Erased)
            && !self.text[description.range.clone()].contains("<!--");
        let closing = closing.filter(|_| !is_emptied);
        if is_emptied {
            let rest = description.opening_end - ">".len()..description.range.end;
            splices.push(Splice::replace(rest, "/>"));
        }
        for (entry, fate) in description.entries.iter().zip(fates) {
            match (fate, entry.form) {
                (Fate::Kept, _) => {}
                (Fate::Replaced(property), _) => {
                    splices.push(Splice::replace(entry.range.clone(), element(property)))
                }
                (Fate::Erased, Form::ElementName) => {
                    name = format!("{}:Description", self.rdf);
                    let starts = closing.into_iter().chain([entry.range.start]);
                    splices.extend(
                        starts.map(|start| Splice::replace(start..start + old_name.len(), &name)),
                    );
                }
                (Fate::Erased, Form::Attribute) => {
                    splices.push(Splice::replace(
                        self.text[..entry.range.start].trim_ascii_end().len()..entry.range.end,
                        "",
                    ));
                }
                (Fate::Erased, _) => {
                    splices.push(Splice::remove_lines(self.text, entry.range.clone()))
                }
            }
        }

        let lines = additions.iter().map(|(after, property)| {
            (
                &description.entries[*after],
                [self.line_end, &inner, &element(property)].concat(),
            )
        });
        if closing.is_none() && !additions.is_empty() {
            let lines: String = lines.map(|(_, line)| line).collect();
            let start = self.text[..description.range.end - "/>".len()]
                .trim_ascii_end()
                .len();
            return splices.push(Splice::replace(
                start..description.range.end,
                format!(">{lines}{}{outer}</{name}>", self.line_end),
            ));
        }
        splices.extend(lines.map(|(after, line)| {
            let end = if after.form == Form::Element {
                after.range.end
            } else {
                description.opening_end
            };
            Splice::insert(after_trailing_comment(self.text, end), line)
        }));
    }

    fn statement(&mut self, statement: &Statement, indentation: &str) -> String {
        let unit = self.unit.take().unwrap_or(indentation);
        let text = self.written(indentation, unit, self.has_language, |it| {
            it.top_level(statement)
        });
        self.usage.names_type = None;
        text
    }

    fn heading(&self, iri: &Iri) -> String {
        [INDENT, &write::heading(iri), self.line_end].concat()
    }

    fn in_stanza(&mut self, statement: &Statement, _: bool) -> String {
        [self.line_end, INDENT, &self.statement(statement, INDENT)].concat()
    }

    /// The OWL API declares every namespace on the root, in the order of the prefixes' lengths.
    fn declare(&mut self, statements: &[Statement], splices: &mut Vec<Splice>) {
        let mut new = Vec::new();
        let properties = statements.iter().flat_map(|it| &it.properties);
        for (predicate, _) in properties.filter(|_| self.usage.is_owl_api) {
            if write::qualified(&self.prefixes, predicate, false).is_none()
                && let Some((namespace, _)) = split(predicate)
            {
                let name = write::free_prefix(&self.prefixes, namespace);
                self.prefixes.insert(&name, namespace);
                new.push(((name.len(), name), namespace));
            }
        }
        new.sort_unstable();
        for ((length, name), namespace) in new {
            let mut old = (self.declarations.iter()).filter(|it| it.1.end <= self.root_end);
            let later = old.find(|(other, _)| (other.len(), other) > (length, &name));
            let at = later.map_or(self.root_end - 1, |it| before_line(self.text, it.1.start));
            let declaration = prefix_declaration(&name, namespace);
            let space = if self.text[..at].ends_with(' ') {
                " "
            } else {
                ""
            };
            let line = [self.line_end, "     ", &declaration, space].concat();
            splices.push(Splice::insert(at, line));
        }
    }

    fn imitate(&mut self, model: &Description, has_same_type: bool) {
        let outer = indentation(self.text, model.range.start);
        let child = model.entries.iter().find(|it| it.form == Form::Element);
        let inner = child.map(|it| indentation(self.text, it.range.start));
        self.unit = (inner.and_then(|it| it.strip_prefix(outer))).filter(|it| !it.is_empty());
        let names_type = model.entries.iter().any(|it| it.form == Form::ElementName);
        self.usage.names_type = has_same_type.then_some(names_type);
    }

    fn separator(&self, statement: &Statement, indentation: &str) -> String {
        let line_end = self.line_end;
        match &statement.subject {
            Some(Term::IRI(iri)) if self.has_headings => [
                &line_end.repeat(4),
                indentation,
                &write::heading(iri),
                line_end,
                line_end,
                indentation,
            ]
            .concat(),
            Some(_) => [line_end, line_end, indentation].concat(),
            None => [line_end, indentation].concat(),
        }
    }

    fn usual_indentation(&self) -> &'static str {
        INDENT
    }
}
