//! Lists of terms as ROBOT takes them: an IRI or an ID on each line, and comments after `#`.

use std::sync::Arc;

use otus_document::model::{Axiom, Entity, Iri, Prefixes, for_each_entity, iri};
use rustc_hash::FxHashMap;

use crate::vocabulary::OBO;

/// What a list names in an ontology.
#[derive(Debug, Default)]
pub struct TermList {
    pub entities: Vec<Entity>,
    /// The words that name nothing, each with the number of its line.
    pub unknown: Vec<(usize, String)>,
}

impl TermList {
    /// An IRI that names entities of several kinds stands for them all.
    pub fn read<'a>(
        text: &str,
        prefixes: &Prefixes,
        axioms: impl Iterator<Item = &'a Arc<Axiom>>,
    ) -> Self {
        let words: Vec<_> = words(text).collect();
        let spelt = words.iter().flat_map(|(_, word)| readings(word, prefixes));
        let mut found: FxHashMap<Iri, Vec<Entity>> = spelt.map(|it| (it, Vec::new())).collect();
        for axiom in axioms {
            for_each_entity(axiom, |kind, iri| {
                if let Some(entities) = found.get_mut(iri)
                    && entities.iter().all(|it| it.kind != kind)
                {
                    entities.push(Entity::new(kind, iri.clone()));
                }
            });
        }
        let mut list = Self::default();
        for (line, word) in words {
            match (readings(word, prefixes).map(|it| &found[&it])).find(|it| !it.is_empty()) {
                Some(entities) => list.entities.extend_from_slice(entities),
                None => list.unknown.push((line, word.to_owned())),
            }
        }
        list
    }
}

/// The first word of each line that is no comment, with the number of its line.
pub(super) fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let text = text.trim_start_matches('\u{FEFF}');
    let line_end = if text.contains('\n') { '\n' } else { '\r' };
    (1..)
        .zip(text.split(line_end))
        .filter_map(|(number, line)| {
            let word = line.split_whitespace().next()?;
            (!word.starts_with('#')).then(|| (number, word.trim_matches(['<', '>', '"'])))
        })
}

/// The IRIs that a word may stand for, the likeliest first.
pub(super) fn readings(word: &str, prefixes: &Prefixes) -> impl Iterator<Item = Iri> + use<> {
    let as_obo_id = format!("{OBO}{}", word.replacen(':', "_", 1));
    let expanded = (prefixes.expand(word)).or_else(|| Prefixes::standard().expand(word));
    [Some(word.to_owned()), expanded, Some(as_obo_id)]
        .into_iter()
        .flatten()
        .map(|it| iri(&it))
}
