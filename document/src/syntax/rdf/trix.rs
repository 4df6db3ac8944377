//! TriX: graphs of triples in XML, read as their union and always written afresh.

use super::graph::{Graph, Suffix, TermId};
use super::statement::Term;
use super::{ParseNotes, triples};
use crate::model::Literal;
use crate::syntax::xml::{Reader, Tag, escape_attribute, escape_text};
use crate::syntax::{Content, Input};
use crate::text::Fault;

pub(super) fn parse<'a>(input: &Input<'a>, graph: &mut Graph<'a>) -> Result<ParseNotes, Fault> {
    let mut parser = Parser {
        text: input.text,
        reader: Reader::open(input.text, input.base)?.0,
        graph,
        notes: ParseNotes::default(),
    };
    while let Some(tag) = parser.reader.child()? {
        parser.graph(&tag)?;
    }
    parser.reader.finish()?;
    let mut notes = parser.notes;
    if input.text.contains("<!--") {
        notes.remarks.unkept.push("every comment".to_owned());
    }
    Ok(notes)
}

struct Parser<'a, 'g> {
    text: &'a str,
    reader: Reader<'a>,
    graph: &'g mut Graph<'a>,
    notes: ParseNotes,
}

fn local_name<'a>(tag: &Tag<'a>) -> &'a str {
    tag.name.rsplit(':').next().unwrap_or_default()
}

impl<'a> Parser<'a, '_> {
    fn graph(&mut self, tag: &Tag<'a>) -> Result<(), Fault> {
        if local_name(tag) != "graph" {
            return Err(Fault::expected(self.text, tag.range.start, "`<graph>`"));
        }
        while let Some(tag) = self.reader.child()? {
            let start = tag.range.start;
            match local_name(&tag) {
                "uri" | "id" => {
                    let name = self.reader.text_only()?;
                    self.notes.remarks.named_graph(start, name.trim());
                }
                "triple" => self.triple(start)?,
                _ => return Err(Fault::expected(self.text, start, "`<triple>`")),
            }
        }
        Ok(())
    }

    fn triple(&mut self, start: usize) -> Result<(), Fault> {
        let mut terms = Vec::with_capacity(3);
        while let Some(tag) = self.reader.child()? {
            terms.push(self.term(&tag)?);
        }
        let cause = match terms[..] {
            [subject, _, _] if subject.is_literal() => "the subject of this triple is a literal",
            [_, predicate, _] if self.graph.iri(predicate).is_none() => {
                "the property of this triple is no IRI"
            }
            [subject, predicate, object] => {
                self.graph.add(subject, predicate, object);
                self.graph.end_chunk(start..self.reader.offset());
                return Ok(());
            }
            _ => "this triple does not have three parts",
        };
        Err(Fault::new(start, cause))
    }

    fn term(&mut self, tag: &Tag<'a>) -> Result<TermId, Fault> {
        let start = tag.range.start;
        let language = self.reader.language().cloned();
        let datatype = self.reader.attribute("datatype").map(|it| it.value.clone());
        let text = self.reader.text_only()?;
        let (base, is_located) = (self.reader.base(), self.reader.has_no_base());
        let suffix = match (local_name(tag), datatype) {
            ("uri", _) => return Ok(self.graph.resolved(text.trim(), base, is_located, start)),
            ("id", _) => return Ok(self.graph.labelled(text.trim())),
            ("plainLiteral", _) => language.map_or(Suffix::None, |tag| self.graph.language(&tag)),
            ("typedLiteral", Some(datatype)) => {
                Suffix::Datatype(self.graph.resolved(&datatype, base, is_located, start))
            }
            ("typedLiteral", None) => {
                return Err(Fault::new(start, "this literal lacks its `datatype`"));
            }
            _ => {
                let wanted = "`<uri>`, `<id>`, `<plainLiteral>` or `<typedLiteral>`";
                return Err(Fault::expected(self.text, start, wanted));
            }
        };
        Ok(self.graph.add_literal(text, suffix))
    }
}

pub(super) fn document(content: &Content<'_>) -> String {
    let mut text = String::from(
        "<?xml version=\"1.0\"?>\n<TriX xmlns=\"http://www.w3.org/2004/03/trix/trix-1/\">\n  <graph>\n",
    );
    for (subject, predicate, object) in triples::labelled(content) {
        text.push_str("    <triple>\n");
        for term in [subject, predicate.into(), object] {
            text.extend(["      ", &element(&term), "\n"]);
        }
        text.push_str("    </triple>\n");
    }
    text + "  </graph>\n</TriX>\n"
}

fn element(term: &Term) -> String {
    let (name, attribute, text): (_, Option<(_, &str)>, &str) = match term {
        Term::IRI(iri) => ("uri", None, iri),
        Term::AnonymousIndividual(label) => ("id", None, label),
        Term::Literal(Literal::Simple { literal }) => ("plainLiteral", None, literal),
        Term::Literal(Literal::Language { literal, lang }) => {
            ("plainLiteral", Some(("xml:lang", lang)), literal)
        }
        Term::Literal(Literal::Datatype {
            literal,
            datatype_iri,
        }) => ("typedLiteral", Some(("datatype", datatype_iri)), literal),
    };
    let attribute = attribute.map_or_else(String::new, |(name, value)| {
        format!(" {name}=\"{}\"", escape_attribute(value))
    });
    format!("<{name}{attribute}>{}</{name}>", escape_text(text))
}
