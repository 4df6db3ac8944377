//! OWL as RDF: the RDF syntaxes over one graph and one mapping.
//!
//! ```text
//! text ─parse→ Graph ─mapping→ axioms ─fit, translate→ Statements ─write or patch→ text
//! ```
//!
//! A block is a top-level statement or element. An axiom belongs to the block that holds its main
//! triple, or the node that annotates it.

mod cut;
mod document;
mod fit;
mod graph;
mod json_ld;
mod layout;
mod mapping;
mod patch;
mod rdf_json;
mod rdf_xml;
mod statement;
mod terms;
mod translate;
mod triples;
mod trix;
mod turtle;
mod unread;

use std::sync::Arc;

pub(crate) use rdf_xml::predicate_obstacle;
pub use triples::Triple;
pub(crate) use triples::{for_each_triple, read_triples};
pub use unread::UnreadTriple;

use crate::model::Axiom;
use crate::syntax::remarks::Remarks;
use crate::syntax::{
    Change, Content, Dialect, Input, Kept, Loss, ParsedText, Reading, Respelling, Syntax,
    replacement, xml,
};
use crate::text::splice::{self, Splice};
use crate::text::{Fault, Locator};
use graph::Graph;
use layout::Layout;
use rdf_xml::RdfXmlEditor;
use turtle::TurtleEditor;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rdf {
    Xml,
    Turtle,
    NTriples,
    JsonLd,
    TriG,
    NQuads,
    TriX,
    Json,
}

/// What a parser finds besides the graph.
#[derive(Default)]
struct ParseNotes {
    remarks: Remarks,
    /// What was meant as logical triples, but is none by the rules of the syntax.
    dropped: Vec<UnreadTriple>,
    /// Whether there are TriG's braces.
    has_graph_blocks: bool,
}

impl Rdf {
    fn parse<'a>(
        self,
        input: &Input<'a>,
        layout: Option<Layout>,
    ) -> Result<(Graph<'a>, ParseNotes), Fault> {
        let mut graph = Graph::new(layout);
        let notes = match self {
            Rdf::Xml => rdf_xml::parse(input, &mut graph),
            Rdf::Turtle | Rdf::NTriples | Rdf::TriG | Rdf::NQuads => {
                turtle::parse(input, self == Rdf::NQuads, &mut graph)
            }
            Rdf::JsonLd => json_ld::parse(input, &mut graph),
            Rdf::TriX => trix::parse(input, &mut graph),
            Rdf::Json => rdf_json::parse(input, &mut graph),
        }?;
        Ok((graph, notes))
    }

    fn is_changed_in_place(self) -> bool {
        !matches!(self, Rdf::JsonLd | Rdf::TriX | Rdf::Json)
    }

    /// The source's graph with its layout, if its text can be changed in place.
    fn survey(self, source: &ParsedText) -> Option<Graph<'_>> {
        let parse = || self.parse(&source.input(), Some(Layout::default())).ok();
        Some(self.is_changed_in_place().then(parse)??.0)
    }
}

/// Reads RDF/XML whose entities hold markup. Such a file cannot be changed in place.
fn parse_inlined<'a>(
    input: &Input<'a>,
    inlined: &'a xml::Inlined,
) -> Result<(Graph<'a>, ParseNotes), Fault> {
    let text = &inlined.text;
    let parsed = Rdf::Xml.parse(&Input { text, ..*input }, None);
    let (mut graph, mut notes) = parsed.map_err(|fault| inlined.relocate(&fault))?;
    for chunk in &mut graph.chunks {
        chunk.range = inlined.original(chunk.range.start)..inlined.original(chunk.range.end);
    }
    for warning in graph.warnings.iter_mut().chain(&mut notes.remarks.warnings) {
        *warning = inlined.relocate(warning);
    }
    Ok((graph, notes))
}

impl Dialect for Rdf {
    fn read(&self, input: &Input<'_>) -> Result<Reading, Fault> {
        let inlined;
        let (mut graph, notes) = match self.parse(input, None) {
            Err(fault) if *self == Rdf::Xml => {
                inlined = xml::Inlined::new(input.text)?.ok_or(fault)?;
                parse_inlined(input, &inlined)?
            }
            parsed => parsed?,
        };
        graph.warnings.extend(notes.remarks.warnings);
        let mut mapping = mapping::map(&graph, input.imported)?;
        let mut reading = Reading {
            guesses: mapping.guesses,
            ..Reading::default()
        };

        mapping.axioms.sort_by_key(|(id, _)| *id);
        reading.axioms.reserve_exact(mapping.axioms.len());
        let mut axioms = mapping.axioms.into_iter().peekable();
        for chunk in &graph.chunks {
            reading.axioms.extend(
                std::iter::from_fn(|| axioms.next_if(|(id, _)| *id < chunk.end))
                    .map(|(_, axiom)| axiom),
            );
            reading.end_block(chunk.range.clone());
        }

        let mut locator = Locator::new(input.text);
        let unread = mapping.unread.into_iter().filter_map(|(id, fault)| {
            let (triple, chunk) = (graph.triple(id), graph.chunks.get(graph.chunk_of(id))?);
            let (subject, object) = (graph.value(triple.subject), graph.value(triple.object));
            Some(UnreadTriple {
                subject,
                predicate: graph.iri(triple.predicate)?.clone(),
                object,
                position: locator.position(chunk.range.start),
                fault,
            })
        });
        reading.unread = unread.chain(notes.dropped).collect();
        Ok(Reading {
            prefixes: graph.prefixes,
            prefix_declarations: graph.prefix_declarations,
            warnings: graph.warnings,
            unkept: notes.remarks.unkept,
            syntax: notes.has_graph_blocks.then_some(Syntax::TriG),
            ..reading
        })
    }

    fn write(&self, content: &Content<'_>) -> String {
        match self {
            Rdf::Xml => rdf_xml::document(content),
            Rdf::Turtle => turtle::turtle(content),
            Rdf::NTriples | Rdf::NQuads => turtle::n_triples(content),
            Rdf::JsonLd => json_ld::document(content),
            Rdf::TriG => turtle::trig(content),
            Rdf::TriX => trix::document(content),
            Rdf::Json => rdf_json::document(content),
        }
    }

    fn patch(&self, source: &ParsedText, change: &Change<'_>) -> Option<Vec<Splice>> {
        if !self.is_changed_in_place() {
            // `None` has JSON-LD written afresh, which also adds the missing declarations. That
            // would report a second time what the text holds besides axioms, so it is for texts
            // without any.
            let is_afresh = *self == Rdf::JsonLd && source.unkept().next().is_none();
            return (!is_afresh).then(|| replacement(self, source, change));
        }
        let graph = self.survey(source)?;
        if *self != Rdf::Xml
            && let Some(dotted) = turtle::with_all_dots(source, graph.layout.as_ref()?)
        {
            let text = splice::apply(dotted.text(), self.patch(&dotted, change)?);
            return Some(vec![Splice::replace(0..source.text().len(), text)]);
        }
        let (layout, mapping) = (
            graph.layout.as_ref()?,
            mapping::map(&graph, source.input().imported).ok()?,
        );
        Some(match self {
            Rdf::Xml => patch::patch(
                source,
                &graph,
                layout,
                &mapping,
                change,
                &mut RdfXmlEditor::new(source, &layout.prefixes)?.like_neighbours(source),
            ),
            _ => patch::patch(
                source,
                &graph,
                layout,
                &mapping,
                change,
                &mut TurtleEditor::new(source, &layout.prefixes, Some(change))
                    .among(source, &graph, layout),
            ),
        })
    }

    fn prefix_declaration(&self, _: &ParsedText, name: &str, namespace: &str) -> Option<String> {
        match self {
            Rdf::Xml => Some(rdf_xml::prefix_declaration(name, namespace)),
            Rdf::Turtle | Rdf::TriG => Some(turtle::prefix_declaration(name, namespace)),
            Rdf::NTriples | Rdf::NQuads | Rdf::JsonLd | Rdf::TriX | Rdf::Json => None,
        }
    }

    fn respell(&self, source: &ParsedText, respelling: Respelling<'_>) -> Option<Vec<Splice>> {
        let Respelling { renames, prefixes } = respelling;
        let graph = self.survey(source)?;
        let layout = graph.layout.as_ref()?;
        let mut prefixes = prefixes.clone();
        let local = source
            .prefixes()
            .iter()
            .filter(|(name, _)| layout.prefixes.get(name).is_none());
        local.for_each(|(name, _)| prefixes.remove(name));
        let renamed = layout.mentions.iter().filter_map(|mention| {
            Some((mention, renames.get_key_value(graph.iri(mention.term)?)?))
        });
        if *self != Rdf::Xml {
            let editor = TurtleEditor::new(source, &prefixes, None);
            return Some(
                renamed
                    .map(|(mention, (_, new))| editor.respell(mention, new))
                    .collect(),
            );
        }
        let (mut editor, mut splices) = (RdfXmlEditor::new(source, &prefixes)?, Vec::new());
        renamed.for_each(|(mention, (old, new))| editor.respell(mention, old, new, &mut splices));
        Some(splices)
    }

    fn fit(&self, axioms: Vec<Arc<Axiom>>, kept: &Kept, losses: &mut Vec<Loss>) -> Vec<Arc<Axiom>> {
        let axioms = fit::fit(axioms);
        if !self.is_changed_in_place() {
            losses.extend(kept.source.into_iter().flat_map(ParsedText::unkept));
        }
        match self {
            Rdf::Xml => xml::fit(axioms, kept, losses, rdf_xml::obstacle),
            Rdf::TriX => xml::fit(axioms, &Kept::default(), losses, |_| None),
            _ => axioms,
        }
    }
}
