//! The terms by the texts that must not be shared: labels, definitions and exact synonyms.
//!
//! A term *claims* a key for each such text. A claim is *strong* if it counts against the other
//! claims to that key; a weak one only has its term checked again when those change.

use std::collections::BTreeSet;

use otus_document::model::{AnnotationValue, Iri, Literal};
use rustc_hash::{FxHashMap, FxHashSet};

use super::subject::{Note, notes};
use super::terms::{Term, TermId};
use super::vocabulary::{Field, SHORT_FORMS};
use crate::problems::lines::fingerprint;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct TextKey(u64);

impl TextKey {
    /// Claimed by a label, strongly if its term is in use.
    pub fn label(note: &Note) -> Self {
        Self(fingerprint(("label", note.value())))
    }

    /// Claimed strongly by the definition of a term in use.
    pub fn definition(note: &Note) -> Self {
        Self(fingerprint(("definition", note.property(), note.value())))
    }

    /// Claimed by the exact synonym of a term in use, strongly unless it is a short form. Letter case
    /// makes no difference to it.
    pub fn synonym(note: &Note) -> Option<Self> {
        let language = match note.value() {
            AnnotationValue::Literal(Literal::Language { lang, .. }) => lang,
            _ => "",
        };
        let text = note.text()?.to_uppercase();
        Some(Self(fingerprint((
            "synonym",
            note.property(),
            text,
            language,
        ))))
    }

    /// Claimed strongly by the exact synonym of a term in use, and weakly by the label of one.
    pub fn name(note: &Note) -> Self {
        Self(fingerprint(("name", note.value())))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Strength {
    Strong,
    Weak,
}

#[derive(Default)]
pub struct Texts {
    /// In the order of the terms' IRIs, so that which one a message names does not depend on the edits.
    claims: BTreeSet<(TextKey, Strength, Option<Iri>, TermId)>,
    /// Sorted.
    by_term: FxHashMap<TermId, Vec<(TextKey, Strength)>>,
}

impl Texts {
    /// The terms that claim `key`, those with strong claims first, each with whether its claim is.
    pub fn claimants(&self, key: TextKey) -> impl Iterator<Item = (TermId, bool)> {
        let rest = self
            .claims
            .range((key, Strength::Strong, None, TermId::NAMELESS)..);
        (rest.take_while(move |it| it.0 == key)).map(|it| (it.3, it.1 == Strength::Strong))
    }

    pub fn strong_claimants(&self, key: TextKey) -> impl Iterator<Item = TermId> {
        self.claimants(key)
            .map_while(|(id, is_strong)| is_strong.then_some(id))
    }

    /// Renews the claims of `terms`. Gives the other terms that this concerns, and perhaps some of those.
    pub fn renew<'a>(
        &mut self,
        terms: impl Iterator<Item = (TermId, &'a Term)>,
    ) -> FxHashSet<TermId> {
        let (mut keys, mut made) = (Vec::new(), Vec::new());
        for (id, term) in terms {
            let (new, old) = (claims(term), self.by_term.remove(&id).unwrap_or_default());
            for &(key, strength) in old.iter().filter(|it| new.binary_search(it).is_err()) {
                self.claims.remove(&(key, strength, term.iri.clone(), id));
                keys.push(key);
            }
            let gained = new.iter().filter(|it| old.binary_search(it).is_err());
            made.extend(gained.map(|&(key, strength)| (key, strength, term.iri.clone(), id)));
            self.by_term.extend((!new.is_empty()).then_some((id, new)));
        }
        if self.claims.is_empty() {
            self.claims = made.into_iter().collect();
            return FxHashSet::default();
        }
        keys.extend(made.iter().map(|it| it.0));
        keys.sort_unstable();
        keys.dedup();
        self.claims.extend(made);
        let claimants = keys.into_iter().flat_map(|key| self.claimants(key));
        claimants.map(|it| it.0).collect()
    }
}

fn claims(term: &Term) -> Vec<(TextKey, Strength)> {
    use Strength::{Strong, Weak};
    let (notes, mut claims) = (notes(term), Vec::new());
    let (is_named, is_in_use) = (term.iri.is_some(), !term.status.is_deprecated);
    let short_forms = notes.iter().filter(|it| is_short_form(it));
    let short_forms = FxHashSet::from_iter(short_forms.map(|it| &it.axiom.component));
    for note in &notes {
        match note.field {
            Field::Definition if is_in_use => claims.push((TextKey::definition(note), Strong)),
            Field::Label if is_named && is_in_use => {
                claims.extend([(TextKey::label(note), Strong), (TextKey::name(note), Weak)]);
            }
            Field::Label if is_named => claims.push((TextKey::label(note), Weak)),
            Field::ExactSynonym if is_named && is_in_use => {
                let is_short = short_forms.contains(&note.axiom.component);
                let strength = if is_short { Weak } else { Strong };
                claims.extend(TextKey::synonym(note).map(|it| (it, strength)));
                claims.push((TextKey::name(note), Strong));
            }
            _ => {}
        }
    }
    claims.sort_unstable();
    claims.dedup();
    claims
}

fn is_short_form(note: &Note) -> bool {
    note.field == Field::ExactSynonym
        && note.axiom.ann.iter().any(|it| {
            matches!(&it.av, AnnotationValue::IRI(kind) if SHORT_FORMS.contains(&&**kind))
                && Field::of(&it.ap.0) == Field::SynonymType
        })
}
