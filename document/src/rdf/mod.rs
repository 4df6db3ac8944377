//! OWL as RDF: the four RDF syntaxes over one graph and one mapping.
//!
//! ```text
//! text ─parse→ Graph ─mapping→ axioms ─fit, translate→ Statements ─write or patch→ text
//! ```
//!
//! A block is a top-level statement or element. An axiom belongs to the block that holds its main
//! triple, or the node that annotates it.

mod document;
mod fit;
mod graph;
mod json_ld;
mod layout;
mod mapping;
mod patch;
mod rdf_xml;
mod statement;
mod terms;
mod translate;
mod turtle;
mod unread;

use std::sync::Arc;

pub use unread::UnreadTriple;

use crate::model::vocabulary::{owl, rdf, rdfs, xsd};
use crate::model::{Axiom, Prefixes};
use crate::source::splice::Splice;
use crate::source::{Change, Fault, Locator, Loss, Renames, Source};
use crate::syntax::{Content, Dialect, Input, Reading, xml};
use graph::Graph;
use layout::Layout;
use rdf_xml::RdfXmlEditor;
use turtle::TurtleEditor;

/// Whether an IRI belongs to the vocabularies that RDF and OWL keep for themselves.
pub(crate) fn is_reserved(iri: &str) -> bool {
    [
        owl::NAMESPACE,
        rdf::NAMESPACE,
        rdfs::NAMESPACE,
        xsd::NAMESPACE,
    ]
    .iter()
    .any(|namespace| iri.starts_with(namespace))
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rdf {
    Xml,
    Turtle,
    NTriples,
    JsonLd,
}

impl Rdf {
    fn parse<'a>(self, input: &Input<'a>, layout: Option<Layout>) -> Result<Graph<'a>, Fault> {
        let mut graph = Graph::new(layout);
        match self {
            Rdf::Xml => rdf_xml::parse(input, &mut graph)?,
            Rdf::Turtle | Rdf::NTriples => turtle::parse(input, &mut graph)?,
            Rdf::JsonLd => json_ld::parse(input, &mut graph)?,
        }
        Ok(graph)
    }

    /// The source's graph with its layout, if its text can be changed in place.
    fn survey(self, source: &Source) -> Option<Graph<'_>> {
        (self != Rdf::JsonLd).then(|| self.parse(&source.input(), Some(Layout::default())).ok())?
    }
}

impl Dialect for Rdf {
    fn read(&self, input: &Input<'_>) -> Result<Reading, Fault> {
        let graph = self.parse(input, None)?;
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
        reading.unread = unread.collect();
        Ok(Reading {
            prefixes: graph.prefixes,
            prefix_declarations: graph.prefix_declarations,
            warnings: graph.warnings,
            ..reading
        })
    }

    fn write(&self, content: &Content<'_>) -> String {
        match self {
            Rdf::Xml => rdf_xml::document(content),
            Rdf::Turtle => turtle::turtle(content),
            Rdf::NTriples => turtle::n_triples(content),
            Rdf::JsonLd => json_ld::document(content),
        }
    }

    fn patch(&self, source: &Source, change: &Change<'_>) -> Option<Vec<Splice>> {
        let graph = self.survey(source)?;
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
                &mut RdfXmlEditor::new(source, &layout.prefixes)?,
            ),
            _ => patch::patch(
                source,
                &graph,
                layout,
                &mapping,
                change,
                &mut TurtleEditor::new(source, &layout.prefixes, Some(change)),
            ),
        })
    }

    fn prefix_declaration(&self, _: &Source, name: &str, namespace: &str) -> Option<String> {
        match self {
            Rdf::Xml => Some(rdf_xml::prefix_declaration(name, namespace)),
            Rdf::Turtle => Some(turtle::prefix_declaration(name, namespace)),
            Rdf::NTriples | Rdf::JsonLd => None,
        }
    }

    fn respell(
        &self,
        source: &Source,
        renames: &Renames,
        prefixes: &Prefixes,
    ) -> Option<Vec<Splice>> {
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

    fn fit(
        &self,
        axioms: Vec<Arc<Axiom>>,
        source: Option<&Source>,
        losses: &mut Vec<Loss>,
    ) -> Vec<Arc<Axiom>> {
        let axioms = fit::fit(axioms);
        if *self == Rdf::Xml {
            xml::fit(axioms, source, losses, rdf_xml::obstacle)
        } else {
            axioms
        }
    }
}
