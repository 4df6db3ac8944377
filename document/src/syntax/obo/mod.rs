//! The OBO flat file format, mapped to OWL as the OWL API maps it. The first block is the header
//! and every later one a stanza.
//!
//! Nothing is lost in writing: an axiom becomes a line only if reading that line gives the axiom
//! back, and whatever no line can say goes into the header's `owl-axioms`, in functional syntax.

mod annotations;
mod clause;
mod comments;
mod fit;
mod header;
mod ids;
mod lines;
mod order;
mod patch;
mod portable;
mod read;
mod stanza;
mod survey;
mod tags;
mod typedef;
mod vocabulary;
mod write;

use std::sync::Arc;

use super::{Content, Dialect, Input, Reading};
use crate::model::Axiom;
use crate::syntax::{Change, Kept, Loss, ParsedText, Respelling};
use crate::text::Fault;
use crate::text::splice::Splice;

pub(crate) use ids::conventional_id;
pub(crate) use patch::is_sorted;
pub(crate) use vocabulary::{ID, REPLACED_BY, is_identifying, marks_merged};

pub(crate) struct Obo;

impl Dialect for Obo {
    fn read(&self, input: &Input<'_>) -> Result<Reading, Fault> {
        read::document(input)
    }

    fn write(&self, content: &Content<'_>) -> String {
        write::document(content)
    }

    fn patch(&self, source: &ParsedText, change: &Change<'_>) -> Option<Vec<Splice>> {
        patch::splices(source, change)
    }

    fn prefix_declaration(&self, _: &ParsedText, name: &str, namespace: &str) -> Option<String> {
        (!name.is_empty()).then(|| format!("idspace: {name} {namespace}"))
    }

    fn respell(&self, source: &ParsedText, respelling: Respelling<'_>) -> Option<Vec<Splice>> {
        patch::respellings(source, respelling)
    }

    fn fit(&self, axioms: Vec<Arc<Axiom>>, kept: &Kept, losses: &mut Vec<Loss>) -> Vec<Arc<Axiom>> {
        fit::fit(axioms, kept, losses)
    }

    fn implies(&self, axiom: &Axiom) -> bool {
        vocabulary::is_implied(axiom)
    }
}
