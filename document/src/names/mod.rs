//! What entities are called: labels, short names and prefixed names, both ways round.
//!
//! Invariant: [`Names::display`] gives different entities different texts, and
//! [`Names::find`] takes each such text back to its entity alone. A text that fits several
//! entities is never resolved by picking one.

mod dictionary;
mod distinctive;
mod identifier;
mod kinds;
mod label;

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::model::vocabulary::{self, owl};
use crate::model::{Axiom, Entity, EntityKind, Iri, Prefixes, for_each_entity, short_name};
use dictionary::Dictionary;
use distinctive::distinctive_part;
pub(crate) use identifier::{id_space_of, prefixed_parts};
pub use kinds::Kinds;
pub(crate) use label::LABEL_PROPERTIES;
use label::{Label, literal_annotation};

/// How many additions a large table has room for before an edit has to wait for it to grow.
pub(crate) const HEADROOM: usize = 4096;

/// Which of its names an entity is shown by.
#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
#[non_exhaustive]
pub enum NameStyle {
    /// Its label, or its short name if it has none.
    #[default]
    Label,
    /// The last part of its IRI.
    ShortName,
    /// `prefix:name`, or its short name if no prefix fits.
    Prefixed,
}

#[derive(Debug, Default)]
struct Entry {
    /// How often axioms use the IRI as each kind of entity.
    uses: [u32; 6],
    deprecations: u32,
    labels: SmallVec<[Arc<Axiom>; 1]>,
}

impl Entry {
    fn kinds(&self) -> Kinds {
        let used = |kind: &EntityKind| self.uses[*kind as usize] > 0;
        EntityKind::ALL.into_iter().filter(used).collect()
    }

    fn labels(&self) -> impl Iterator<Item = Label<'_>> {
        self.labels.iter().filter_map(|axiom| Label::of(axiom))
    }

    /// Every text by which the entity can be looked up.
    fn texts<'a>(&'a self, iri: &'a str) -> impl Iterator<Item = &'a str> {
        let labels = self.labels().map(|label| label.text);
        labels.chain([short_name(iri)])
    }
}

/// The entities that some axioms use, OWL's built-in ones, and their names.
#[derive(Debug)]
pub struct Names {
    entries: HashMap<Iri, Entry, FxBuildHasher>,
    /// Built on first use, because many commands never look a name up.
    dictionary: OnceLock<Dictionary>,
    prefixes: Prefixes,
    style: NameStyle,
    languages: Vec<String>,
}

impl Names {
    /// The names in `axioms`. The standard prefixes are added to `prefixes`.
    pub fn new<'a>(axioms: impl IntoIterator<Item = &'a Arc<Axiom>>, prefixes: Prefixes) -> Self {
        let mut names = Self {
            entries: HashMap::default(),
            dictionary: OnceLock::new(),
            prefixes: prefixes.with_standard(),
            style: NameStyle::default(),
            languages: vec!["en".to_owned()],
        };
        for entity in vocabulary::built_in_entities() {
            names.count_use(entity.kind, &entity.iri, true);
        }
        axioms
            .into_iter()
            .for_each(|axiom| names.count(axiom, true));
        names
    }

    /// Which name entities are shown by.
    pub fn style(&self) -> NameStyle {
        self.style
    }

    /// The languages of the labels to show, the preferred one first.
    pub fn languages(&self) -> &[String] {
        &self.languages
    }

    pub(crate) fn set_style(&mut self, style: NameStyle, languages: &[String]) {
        self.style = style;
        self.languages = languages
            .iter()
            .map(|tag| tag.to_ascii_lowercase())
            .collect();
    }

    /// The prefixes that names may use.
    pub fn prefixes(&self) -> &Prefixes {
        &self.prefixes
    }

    pub(crate) fn set_prefixes(&mut self, prefixes: Prefixes) {
        self.prefixes = prefixes.with_standard();
    }

    /// The kinds of entity that `iri` is used as.
    pub fn kinds_of(&self, iri: &str) -> Kinds {
        self.entries.get(iri).map_or(Kinds::NONE, Entry::kinds)
    }

    /// Whether an axiom uses the entity, or it is built in.
    pub fn contains(&self, entity: &Entity) -> bool {
        self.kinds_of(&entity.iri).contains(entity.kind)
    }

    /// The entities of a kind, built-in ones included, in the order of their IRIs.
    pub fn entities(&self, kind: EntityKind) -> Vec<Iri> {
        let used = self
            .entries
            .iter()
            .filter(|(_, entry)| entry.uses[kind as usize] > 0);
        let mut iris: Vec<Iri> = used.map(|(iri, _)| iri.clone()).collect();
        iris.sort_unstable();
        iris
    }

    /// Whether `iri` is annotated with `owl:deprecated true`.
    pub fn is_deprecated(&self, iri: &str) -> bool {
        self.entries
            .get(iri)
            .is_some_and(|entry| entry.deprecations > 0)
    }

    /// The label in the best language, whatever the style.
    pub fn label(&self, iri: &str) -> Option<&str> {
        let unlisted = self.languages.len() + 1;
        let rank = |label: &Label<'_>| {
            let fits = |tag: &String| {
                let rest = label.language.strip_prefix(tag.as_str());
                tag == "*" || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
            };
            let untagged = label.language.is_empty().then_some(self.languages.len());
            self.languages
                .iter()
                .position(fits)
                .or(untagged)
                .unwrap_or(unlisted)
        };
        let labels = self.entries.get(iri)?.labels();
        let best = labels.min_by_key(|it| (rank(it), it.property_rank, it.language, it.text))?;
        const END_OF_LATIN: char = '\u{370}';
        let is_worth_showing = rank(&best) < unlisted
            || short_name(iri).contains(|it: char| it.is_ascii_digit())
            || best
                .text
                .contains(|it: char| it.is_alphabetic() && it >= END_OF_LATIN);
        is_worth_showing.then_some(best.text)
    }

    /// The label or short name, which other entities may share. Cheap: use it to sort and filter.
    pub fn plain<'a>(&'a self, iri: &'a str) -> &'a str {
        let label = (self.style == NameStyle::Label).then(|| self.label(iri));
        label.flatten().unwrap_or_else(|| short_name(iri))
    }

    /// The name to show, without quotes. Where entities share a name, each has what sets it
    /// apart after it in parentheses, as in `cell (CL_0000000)`.
    pub fn display<'a>(&'a self, iri: &'a str) -> Cow<'a, str> {
        match self.spelling(iri) {
            Spelling::Prefixed(text) => text.into(),
            Spelling::Text(text) => text,
        }
    }

    pub(crate) fn spelling<'a>(&'a self, iri: &'a str) -> Spelling<'a> {
        if self.is_shown_prefixed(iri)
            && let Some(prefixed) = self.prefixed(iri)
        {
            return Spelling::Prefixed(prefixed);
        }
        let plain = self.plain(iri);
        let is_twin = |other: &&Iri| !other.is_as(iri) && self.is_shown_as(other, plain);
        let twins = || self.dictionary().find(plain, Kinds::ALL).filter(is_twin);
        if twins().next().is_none() {
            return Spelling::Text(plain.into());
        }
        let short = short_name(iri);
        if short != plain && twins().all(|twin| short_name(twin) != short) {
            return Spelling::Text(format!("{plain} ({short})").into());
        }
        match self.prefixed(iri) {
            Some(prefixed) if short == plain => Spelling::Prefixed(prefixed),
            Some(prefixed) => Spelling::Text(format!("{plain} ({prefixed})").into()),
            None => {
                let part = distinctive_part(iri, twins().map(|twin| &**twin));
                Spelling::Text(format!("{plain} ({})", part.unwrap_or(iri)).into())
            }
        }
    }

    /// `iri` as `prefix:name`, if a prefix fits.
    pub fn prefixed(&self, iri: &str) -> Option<String> {
        let (prefix, local) = self.prefixes.abbreviate(iri, is_plain_local_name)?;
        Some(format!("{prefix}:{local}"))
    }

    /// The IRIs that `text` may mean among entities of the `kinds`, in order: those shown as
    /// `text` if there are any, else those with it as any label or as their short name.
    pub fn find(&self, text: &str, kinds: Kinds) -> Vec<Iri> {
        let mut found = self.find_shown(text, kinds);
        if found.is_empty() {
            let has_text = |iri: &&Iri| self.entries[*iri].texts(iri).any(|it| it == text);
            found.extend(
                self.dictionary()
                    .find(text, kinds)
                    .filter(has_text)
                    .cloned(),
            );
            found.sort_unstable();
            found.dedup();
        }
        found
    }

    /// The IRIs of the entities that are shown as `text`, with or without a distinguishing suffix.
    pub(crate) fn find_shown(&self, text: &str, kinds: Kinds) -> Vec<Iri> {
        let shown_as = |plain| {
            let candidates = self.dictionary().find(plain, kinds);
            candidates
                .filter(move |iri| self.is_shown_as(iri, plain))
                .cloned()
        };
        let mut found: Vec<Iri> = shown_as(text).collect();
        if let Some(qualified) = text.strip_suffix(')') {
            for (at, _) in qualified.match_indices(" (") {
                let qualifier = &qualified[at + 2..];
                let expanded = self.prefixes.expand(qualifier);
                found.extend(shown_as(&qualified[..at]).filter(|iri| {
                    iri.is_as(expanded.as_deref().unwrap_or(qualifier))
                        || short_name(iri) == qualifier
                        || iri.contains(qualifier) && self.display(iri) == text
                }));
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// Up to `limit` entities of the `kinds` with a label, short name or prefixed name that
    /// starts with `start`, in any case; sorted by the name that matched.
    pub(crate) fn starting_with(&self, start: &str, kinds: Kinds, limit: usize) -> Vec<Entity> {
        let dictionary = self.dictionary();
        let mut found = dictionary.starting_with(start, kinds, limit, |_| true);
        if let Some((prefix, local)) = start.split_once(':')
            && let Some(namespace) = self.prefixes.get(prefix)
        {
            let fits = |iri: &Iri| iri.strip_prefix(namespace) == Some(short_name(iri));
            let more = dictionary.starting_with(local, kinds, limit, fits);
            let more: Vec<_> = more.into_iter().filter(|it| !found.contains(it)).collect();
            found.extend(more);
            found.truncate(limit);
        }
        found
    }

    /// Builds what lookups need, so that the first one does not pause.
    pub(crate) fn prepare(&mut self) {
        self.entries.reserve(HEADROOM);
        self.dictionary();
    }

    /// Takes account of an axiom that was added, or else removed.
    pub(crate) fn count(&mut self, axiom: &Arc<Axiom>, is_added: bool) {
        crate::interrupt::checkpoint();
        for_each_entity(axiom, |kind, iri| self.count_use(kind, iri, is_added));
        let Some((iri, property, literal)) = literal_annotation(axiom) else {
            return;
        };
        if property == owl::DEPRECATED && matches!(literal.literal().trim(), "true" | "1") {
            step(
                &mut self.entries.entry(iri.clone()).or_default().deprecations,
                is_added,
            );
        } else if let Some(label) = Label::of(axiom) {
            let entry = self.entries.entry(iri.clone()).or_default();
            if is_added {
                entry.labels.push(axiom.clone());
            } else if let Some(at) = entry.labels.iter().position(|it| it == axiom) {
                entry.labels.swap_remove(at);
            }
            if let Some(dictionary) = self.dictionary.get_mut() {
                for kind in entry.kinds().iter() {
                    dictionary.update(kind, label.text, iri, is_added);
                }
            }
        }
    }

    fn count_use(&mut self, kind: EntityKind, iri: &Iri, is_added: bool) {
        let entry = match self.entries.get_mut(iri) {
            Some(entry) => entry,
            None => self.entries.entry(iri.clone()).or_default(),
        };
        let uses = &mut entry.uses[kind as usize];
        step(uses, is_added);
        if *uses == u32::from(is_added)
            && let Some(dictionary) = self.dictionary.get_mut()
        {
            for text in entry.texts(iri) {
                dictionary.update(kind, text, iri, is_added);
            }
        }
    }

    fn dictionary(&self) -> &Dictionary {
        self.dictionary.get_or_init(|| {
            Dictionary::new(|kind| {
                let all = self.entries.iter();
                let used = all.filter(move |(_, entry)| entry.uses[kind as usize] > 0);
                used.flat_map(|(iri, entry)| entry.texts(iri).map(move |text| (text, iri)))
            })
        })
    }

    fn is_shown_prefixed(&self, iri: &str) -> bool {
        self.style == NameStyle::Prefixed || vocabulary::built_in_kind(iri).is_some()
    }

    fn is_shown_as(&self, iri: &str, text: &str) -> bool {
        self.plain(iri) == text && !(self.is_shown_prefixed(iri) && self.prefixed(iri).is_some())
    }
}

/// A name to show. Only a text may be put in quotes; a prefixed name is written as it is.
pub(crate) enum Spelling<'a> {
    Prefixed(String),
    Text(Cow<'a, str>),
}

/// Whether `local` can follow a prefix in Manchester syntax, for any reader of it.
pub(crate) fn is_plain_local_name(local: &str) -> bool {
    let is_legal = |it: char| it.is_alphanumeric() || matches!(it, '_' | '-' | '.');
    !local.is_empty() && !local.ends_with('.') && local.chars().all(is_legal)
}

fn step(count: &mut u32, is_up: bool) {
    *count = if is_up {
        *count + 1
    } else {
        count.saturating_sub(1)
    };
}

/// The IRI for a new entity called `name`: blanks become underscores, and whatever else an IRI
/// cannot hold is percent-encoded.
pub(crate) fn iri_from_name(namespace: &str, name: &str) -> Iri {
    let mut text = namespace.to_owned();
    for character in name.trim().chars() {
        if character.is_whitespace() {
            text.push('_');
        } else if character.is_control() || "<>\"{}|\\^`#%?/[]".contains(character) {
            let mut buffer = [0; 4];
            let bytes = character.encode_utf8(&mut buffer).bytes();
            text.extend(bytes.map(|byte| format!("%{byte:02X}")));
        } else {
            text.push(character);
        }
    }
    crate::model::iri(&text)
}
