//! The OBO flat file format, mapped to OWL as the OWL API maps it. The first block is the header
//! and every later one a stanza.
//!
//! Nothing is lost in writing: an axiom becomes a line only if reading that line gives the axiom
//! back, and whatever no line can say goes into the header's `owl-axioms`, in functional syntax.

mod clause;
mod header;
mod ids;
mod lines;
mod patch;
mod read;
mod stanza;
#[cfg(test)]
mod tests;
mod vocabulary;
mod write;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Content, Dialect, Input, Reading};
use crate::model::Axiom;
use crate::source::splice::Splice;
use crate::source::{Change, Fault, Loss, Renames, Source};

pub(crate) use ids::conventional_id;
pub(crate) use vocabulary::{ID, REPLACED_BY, is_identifying};

pub(crate) struct Obo;

impl Dialect for Obo {
    fn read(&self, input: &Input<'_>) -> Result<Reading, Fault> {
        read::document(input)
    }

    fn write(&self, content: &Content<'_>) -> String {
        write::document(content)
    }

    fn patch(&self, source: &Source, change: &Change<'_>) -> Option<Vec<Splice>> {
        patch::splices(source, change)
    }

    fn rename(&self, source: &Source, renames: &Renames) -> Option<Vec<Splice>> {
        patch::respellings(source, renames)
    }

    /// What the reader says about OBO's own vocabulary may go when the last tag that needs it does.
    fn fit(
        &self,
        mut axioms: Vec<Arc<Axiom>>,
        source: Option<&Source>,
        _: &mut Vec<Loss>,
    ) -> Vec<Arc<Axiom>> {
        let own = source
            .into_iter()
            .flat_map(Source::axioms)
            .filter(|axiom| vocabulary::describes_tag(axiom));
        let own: FxHashSet<&Arc<Axiom>> = own.collect();
        axioms.retain(|axiom| !(vocabulary::describes_tag(axiom) && own.contains(axiom)));
        axioms
    }

    fn implies(&self, axiom: &Axiom) -> bool {
        vocabulary::is_implied(axiom)
    }
}
