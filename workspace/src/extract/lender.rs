//! Another ontology, read so that terms can be looked up in it and borrowed.

use otus_document::Closure;
use otus_document::model::vocabulary::owl;
use otus_document::model::{
    AnnotationValue, Component, Entity, Iri, for_each_entity, short_name, subject_of,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::search::is_synonym;
use crate::vocabulary::OBO;
use crate::words::name_parts;

const MOST_FOUND: usize = 50;

/// An entity that can be borrowed.
#[derive(Clone)]
pub struct LentTerm {
    pub entity: Entity,
    pub label: String,
    /// Such as `GO:0005623`, or else the end of its IRI.
    pub id: String,
    pub is_deprecated: bool,
    /// Its label and ID, then its synonyms, in lower case.
    keys: Vec<String>,
}

pub struct Lender {
    pub(super) closure: Closure,
    /// Sorted by entity.
    terms: Vec<LentTerm>,
}

impl From<Closure> for Lender {
    fn from(closure: Closure) -> Self {
        let mut entities = FxHashSet::default();
        let mut texts = FxHashMap::<&Iri, Vec<(&Iri, &str)>>::default();
        for axiom in closure.axioms() {
            if let Component::AnnotationAssertion(it) = &axiom.component {
                if let AnnotationValue::Literal(text) = &it.ann.av
                    && let Some(subject) = subject_of(&axiom.component).iri()
                {
                    (texts.entry(subject).or_default()).push((&it.ann.ap.0, text.literal()));
                }
            } else {
                for_each_entity(axiom, |kind, iri| {
                    _ = entities.insert(Entity::new(kind, iri.clone()))
                });
            }
        }
        let names = closure.names();
        let term = |entity: Entity| {
            let texts = texts.get(&entity.iri).map_or(&[][..], Vec::as_slice);
            let local = short_name(&entity.iri);
            let id = match entity.iri.strip_suffix(local) {
                Some(OBO) => local.replacen('_', ":", 1),
                _ => local.to_owned(),
            };
            let label = names.plain(&entity.iri).to_owned();
            let synonyms = texts.iter().filter(|it| is_synonym(it.0));
            let keys = [&*label, &id].into_iter().chain(synonyms.map(|it| it.1));
            LentTerm {
                keys: keys.map(str::to_lowercase).collect(),
                is_deprecated: (texts.iter())
                    .any(|it| &**it.0 == owl::DEPRECATED && it.1 == "true"),
                entity,
                label,
                id,
            }
        };
        let own = entities.into_iter().filter(|it| !it.is_built_in());
        let mut terms: Vec<_> = own.map(term).collect();
        terms.sort_unstable_by(|a, b| a.entity.cmp(&b.entity));
        Self { closure, terms }
    }
}

impl Lender {
    /// A short name that can be part of a file's, such as `go`.
    pub fn name(&self) -> String {
        let root = self.closure.root();
        let iri = root.axioms().iter().find_map(|it| match &it.component {
            Component::OntologyID(id) => id.iri.clone(),
            _ => None,
        });
        let file = root
            .name()
            .file_name()
            .unwrap_or_default()
            .to_string_lossy();
        let names = [iri.as_deref().unwrap_or_default(), &file].map(|it| {
            let last = it.trim_end_matches(['/', '#']).rsplit(['/', ':']).next();
            let stem = name_parts(last.unwrap_or_default())[0].to_lowercase();
            stem.replace(
                |it: char| !it.is_ascii_alphanumeric() && !"-_".contains(it),
                "",
            )
        });
        // The end of an IRI may be only a version.
        let name = names
            .into_iter()
            .find(|it| it.starts_with(char::is_alphabetic));
        name.unwrap_or_else(|| "borrowed".to_owned())
    }

    /// How many of its imports could not be read. Their terms and axioms are lacking.
    pub fn missing_imports(&self) -> usize {
        self.closure.missing().len()
    }

    /// The terms whose label, synonym, ID or IRI has the words of `text`, the best first.
    pub fn search(&self, text: &str) -> Vec<&LentTerm> {
        let (text, query) = (text.trim(), text.trim().to_lowercase());
        let words: Vec<_> = query.split_whitespace().collect();
        let quality = |(position, key): (usize, &String)| {
            let is_found = words.iter().all(|it| key.contains(it));
            is_found.then(|| (*key != query, position > 1, !key.starts_with(&query)))
        };
        let terms = self.terms.iter().filter(|_| !words.is_empty());
        let ranked = terms.enumerate().filter_map(|(position, term)| {
            let by_iri = term.entity.iri.ends_with(text) && text.contains(['/', '_']);
            let best = (by_iri.then(Default::default))
                .or_else(|| term.keys.iter().enumerate().filter_map(quality).min())?;
            Some((term.is_deprecated, best, term.label.len(), position))
        });
        let mut ranked: Vec<_> = ranked.collect();
        if ranked.len() > MOST_FOUND {
            ranked.select_nth_unstable(MOST_FOUND);
            ranked.truncate(MOST_FOUND);
        }
        ranked.sort_unstable();
        ranked.into_iter().map(|it| &self.terms[it.3]).collect()
    }
}
