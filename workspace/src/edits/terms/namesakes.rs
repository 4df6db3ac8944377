//! Which terms go by a name already, as their label or as a synonym.

use std::sync::Arc;

use otus_document::model::vocabulary::rdfs;
use otus_document::model::{AnnotationSubject, AnnotationValue, Axiom, Component, Iri};
use rustc_hash::FxHashMap;

use crate::conventions::HouseRules;
use crate::session::Session;
use crate::vocabulary::{PREFERRED_LABEL, id_of};

const MOST_TOLD: usize = 3;

/// For each name in lower case, the terms that have it, and whether as their label.
pub struct Namesakes(FxHashMap<String, Vec<(Iri, bool)>>);

impl Namesakes {
    /// Takes time in proportion to the `axioms`.
    pub fn new<'a>(rules: &HouseRules, axioms: impl Iterator<Item = &'a Arc<Axiom>>) -> Self {
        let mut index = FxHashMap::<_, Vec<_>>::default();
        for axiom in axioms {
            if let Component::AnnotationAssertion(it) = &axiom.component
                && let (AnnotationSubject::IRI(term), AnnotationValue::Literal(name)) =
                    (&it.subject, &it.ann.av)
                && let is_label =
                    [rdfs::LABEL, PREFERRED_LABEL, &rules.label].contains(&&*it.ann.ap.0)
                && (is_label || rules.is_synonym(&it.ann.ap.0))
            {
                index
                    .entry(name.literal().trim().to_lowercase())
                    .or_default()
                    .push((term.clone(), is_label));
            }
        }
        index.values_mut().for_each(|terms| {
            terms.sort_unstable();
            terms.dedup();
        });
        Self(index)
    }

    /// A sentence on each of the first terms that have one of `names`.
    pub fn warnings<'a>(
        &self,
        session: &Session,
        names: impl Iterator<Item = &'a str>,
    ) -> Vec<String> {
        let mut warnings = Vec::new();
        for name in names.map(str::trim) {
            for (term, is_label) in self
                .0
                .get(&name.to_lowercase())
                .into_iter()
                .flatten()
                .take(MOST_TOLD)
            {
                let role = if *is_label { "the label" } else { "a synonym" };
                let id = id_of(term).map(|it| format!(" ({it})")).unwrap_or_default();
                warnings.push(format!(
                    "“{name}” is {role} of {}{id} already.",
                    session.names().display(term)
                ));
            }
        }
        warnings
    }
}
