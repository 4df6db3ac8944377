//! The OBO flat file format, mapped to OWL as the OWL API maps it. The first block is the header
//! and every later one a stanza.
//!
//! Nothing is lost in writing: an axiom becomes a line only if reading that line gives the axiom
//! back, and whatever no line can say goes into the header's `owl-axioms`, in functional syntax.

mod annotations;
mod clause;
mod header;
mod ids;
mod lines;
mod order;
mod patch;
mod read;
mod stanza;
#[cfg(test)]
mod tests;
mod vocabulary;
mod write;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Content, Dialect, Input, Reading};
use crate::model::{Axiom, Component, Prefixes};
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

    fn prefix_declaration(&self, _: &Source, name: &str, namespace: &str) -> Option<String> {
        (!name.is_empty()).then(|| format!("idspace: {name} {namespace}"))
    }

    fn respell(
        &self,
        source: &Source,
        renames: &Renames,
        prefixes: &Prefixes,
    ) -> Option<Vec<Splice>> {
        patch::respellings(source, renames, prefixes)
    }

    /// What the reader says about OBO's own vocabulary may go when the last tag that needs it does.
    /// A stanza's id follows its idspace when that gets another name.
    fn fit(
        &self,
        mut axioms: Vec<Arc<Axiom>>,
        source: Option<&Source>,
        _: &mut Vec<Loss>,
    ) -> Vec<Arc<Axiom>> {
        let said = source.map_or(&[][..], Source::axioms);
        let own: FxHashSet<&Arc<Axiom>> = said
            .iter()
            .filter(|axiom| vocabulary::describes_tag(axiom))
            .collect();
        axioms.retain(|axiom| !(vocabulary::describes_tag(axiom) && own.contains(axiom)));

        let ids: FxHashMap<_, _> = said
            .iter()
            .filter_map(|axiom| Some((local_id(axiom)?, axiom)))
            .collect();
        for axiom in &mut axioms {
            if let Some(same) = local_id(axiom).and_then(|key| ids.get(&key).copied()) {
                *axiom = same.clone();
            }
        }
        axioms
    }

    fn implies(&self, axiom: &Axiom) -> bool {
        vocabulary::is_implied(axiom)
    }
}

/// The subject of a plain `oboInOwl:id`, and the id without its idspace.
fn local_id(axiom: &Axiom) -> Option<(String, String)> {
    match &axiom.component {
        Component::AnnotationAssertion(it) if it.ann.ap.is_as(ID) && axiom.ann.is_empty() => {
            Some((
                it.subject.to_string(),
                lines::text_of(&it.ann.av)?.split_once(':')?.1.to_owned(),
            ))
        }
        _ => None,
    }
}
