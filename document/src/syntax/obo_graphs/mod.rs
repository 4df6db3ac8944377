//! OBO Graphs JSON, laid out as ROBOT writes it. It is always written afresh.
//!
//! A graph lists nodes with their annotations, edges, and four kinds of axiom. Whatever else an
//! ontology says is named as a loss. Several graphs are read as their union, under the first's name.

mod axioms;
mod edges;
mod fit;
mod kinds;
mod meta;
mod read;
mod write;

use std::sync::Arc;

use super::{Content, Dialect, Input, Reading, replacement};
use crate::model::Axiom;
use crate::syntax::{Change, Kept, Loss, ParsedText};
use crate::text::Fault;
use crate::text::splice::Splice;

pub(crate) struct OboGraphs;

impl Dialect for OboGraphs {
    fn read(&self, input: &Input<'_>) -> Result<Reading, Fault> {
        read::document(input)
    }

    fn write(&self, content: &Content<'_>) -> String {
        write::document(content.axioms)
    }

    fn patch(&self, source: &ParsedText, change: &Change<'_>) -> Option<Vec<Splice>> {
        Some(replacement(self, source, change))
    }

    fn fit(&self, axioms: Vec<Arc<Axiom>>, kept: &Kept, losses: &mut Vec<Loss>) -> Vec<Arc<Axiom>> {
        losses.extend(kept.source.into_iter().flat_map(ParsedText::unkept));
        fit::fit(axioms, losses)
    }
}
