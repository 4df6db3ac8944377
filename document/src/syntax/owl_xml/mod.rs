//! OWL/XML. The first block is the root's start tag with the `Prefix` elements after it; every
//! later one is an import, an annotation or an axiom.

mod lexer;
mod write;

use std::sync::Arc;

use super::habits::Habits;
use super::order::ontology_id;
use super::owl_api::{self, SortKey};
use super::structure::{Grouping, Parser, Placement, insert_sorted, removals};
use super::{Content, Dialect, Input, Reading, Respelling, xml};
use crate::model::{Axiom, Component};
use crate::syntax::{Change, Kept, Loss, ParsedText};
use crate::text::Fault;
use crate::text::splice::Splice;
use lexer::OwlXmlLexer;
use write::Style;

pub(crate) struct OwlXml;

fn read(
    input: &Input<'_>,
    respelling: Option<Respelling<'_>>,
) -> Result<(Reading, Vec<Splice>), Fault> {
    let mut reading = Reading::default();
    let lexer = OwlXmlLexer::open(input, respelling, &mut reading)?;
    let lexer = Parser::new(input.text, lexer)?.body(&mut reading)?;
    (reading.prefixes, reading.prefix_declarations) = (lexer.prefixes, lexer.prefix_declarations);
    Ok((reading, lexer.respellings))
}

impl Dialect for OwlXml {
    fn read(&self, input: &Input<'_>) -> Result<Reading, Fault> {
        Ok(read(input, None)?.0)
    }

    fn write(&self, content: &Content<'_>) -> String {
        write::document(content)
    }

    fn patch(&self, source: &ParsedText, change: &Change<'_>) -> Option<Vec<Splice>> {
        let (text, line_end) = (source.text(), source.line_end());
        let (reader, root) = xml::Reader::open(text, source.input().base).ok()?;
        let style = Style::of(&reader, &root, source.prefixes());
        let mut splices = Vec::new();
        let tag_end = root.range.end - if root.is_empty { "/>".len() } else { ">".len() };

        let (old, new) = (ontology_id(source.axioms()), ontology_id(change.current));
        for (name, old, new) in [
            ("ontologyIRI", old.iri, new.iri),
            ("versionIRI", old.viri, new.viri),
        ] {
            let written = new
                .as_ref()
                .map(|iri| format!("{name}=\"{}\"", xml::escape_attribute(iri)));
            match (reader.attribute(name), written) {
                _ if old == new => {}
                (Some(attribute), Some(written)) => {
                    splices.push(Splice::replace(attribute.range.clone(), written))
                }
                (Some(attribute), None) => {
                    splices.push(Splice::remove_lines(text, attribute.range.clone()))
                }
                (None, written) => splices
                    .extend(written.map(|written| Splice::insert(tag_end, format!(" {written}")))),
            }
        }

        let habits = Habits::of(source, change);
        let render = |axiom: &_, indentation: &str| {
            (style.render(&habits.written(axiom), indentation)).replace('\n', line_end)
        };
        let body = match source.blocks() {
            [_, body @ ..] if !body.is_empty() && owl_api::wrote(source) => {
                let mut added = change.added.clone();
                added.retain(|it| !matches!(it.component, Component::OntologyID(_)));
                added.sort_by_cached_key(|it| SortKey::of(it));
                let insertions = added.into_iter().filter_map(|new| {
                    insert_sorted(source, body, SortKey::of, new, |indent| render(new, indent))
                });
                insertions.chain(removals(source, change)).collect()
            }
            _ => Placement::new(source, change, Grouping::ByKind).splices(write::INDENT, render),
        };
        if root.is_empty {
            let body: String = body.into_iter().map(|splice| splice.text).collect();
            splices.push(Splice::replace(
                tag_end..root.range.end,
                format!(">{body}{line_end}</{}>", root.name),
            ));
        } else {
            splices.extend(body);
        }
        Some(splices)
    }

    fn fit(&self, axioms: Vec<Arc<Axiom>>, kept: &Kept, losses: &mut Vec<Loss>) -> Vec<Arc<Axiom>> {
        xml::fit(axioms, kept, losses, |_| None)
    }

    fn prefix_declaration(
        &self,
        source: &ParsedText,
        name: &str,
        namespace: &str,
    ) -> Option<String> {
        let (reader, root) = xml::Reader::open(source.text(), "")
            .ok()
            .filter(|(_, root)| !root.is_empty)?;
        Some(Style::of(&reader, &root, source.prefixes()).prefix_declaration(name, namespace))
    }

    fn respell(&self, source: &ParsedText, respelling: Respelling<'_>) -> Option<Vec<Splice>> {
        Some(read(&source.input(), Some(respelling)).ok()?.1)
    }
}
