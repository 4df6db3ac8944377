//! Sets of strings, with and without language tags.
//!
//! Lengths stay numbers beside the automata, so `maxLength 2147483647` costs nothing.

mod automaton;
mod language;
mod pattern;
pub(super) mod syntax;

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use smallvec::{SmallVec, smallvec};

use super::set::{Algebra, Interval, Steps, total};
use crate::guard;
pub(super) use language::Language;

/// The characters of XML 1.1, of which strings are made.
const CHARACTERS: [RangeInclusive<u32>; 3] = [1..=0xD7FF, 0xE000..=0xFFFD, 0x1_0000..=0x10_FFFF];

static TAGS: LazyLock<Language> = LazyLock::new(|| {
    guard::under(None, || Language::of_pattern("[a-z]{1,8}(-[a-z0-9]{1,8})*"))
        .expect("the pattern of tags is valid")
});

pub(super) fn is_character(c: char) -> bool {
    CHARACTERS.iter().any(|range| range.contains(&c.into()))
}

/// Whether a text in lower case has the shape of a language tag.
pub(super) fn is_language_tag(text: &str) -> bool {
    TAGS.contains(text)
}

/// A set of strings: a regular language for each length.
pub(super) type Words = Steps<Language>;

impl Words {
    pub(super) fn contains(&self, text: &str) -> bool {
        self.at(&text.chars().count().into()).contains(text)
    }

    fn by_length(&self) -> impl Iterator<Item = (RangeInclusive<u64>, &Language)> {
        self.pieces().filter_map(|(lengths, language)| {
            let (first, end) = lengths.meet(&Interval::not_negative()).integer_ends();
            let last = end.map_or(Some(u64::MAX), |end| end.to_count().checked_sub(1))?;
            Some((first?.to_count()..=last, language)).filter(|(lengths, _)| !lengths.is_empty())
        })
    }

    pub(super) fn count_up_to(&self, limit: u64) -> u64 {
        total(
            limit,
            self.by_length()
                .map(|(lengths, language)| language.count_up_to(lengths, limit)),
        )
    }

    pub(super) fn words(&self) -> impl Iterator<Item = String> {
        self.by_length()
            .flat_map(|(lengths, language)| language.words(lengths))
    }
}

/// A set of strings with language tags: a partition of the tags, with the strings for each part.
///
/// A part that has one tag has infinitely many, because a language range that matches a tag also
/// matches it with a further subtag that no range names.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Tagged(SmallVec<[(Language, Words); 1]>);

impl Tagged {
    pub(super) fn with_any_tag(words: Words) -> Tagged {
        Tagged(smallvec![(Language::constant(true), words)])
    }

    /// Any string whose tag matches a range under the extended filtering of RFC 4647.
    pub(super) fn in_range(range: &str) -> Result<Tagged, String> {
        let lower = range.to_ascii_lowercase();
        if !is_language_tag(&lower.replace('*', "x"))
            || lower.split('-').any(|s| s != "*" && s.contains('*'))
        {
            return Err(format!("\"{range}\" is not a language range"));
        }
        let mut subtags = lower.split('-');
        let mut pattern = subtags.next().unwrap_or_default().replace('*', "[a-z]+");
        for subtag in subtags.filter(|subtag| *subtag != "*") {
            pattern += &format!("(-[a-z0-9]{{2,8}})*-{subtag}");
        }
        let tags = Language::of_pattern(&(pattern + "(-[a-z0-9]+)*"))?;
        Ok(Tagged(smallvec![
            (tags.complement(), Words::constant(false)),
            (tags, Words::constant(true)),
        ]))
    }

    pub(super) fn contains(&self, text: &str, tag: &str) -> bool {
        self.0
            .iter()
            .any(|(tags, words)| tags.contains(tag) && words.contains(text))
    }

    fn inhabited(&self) -> impl Iterator<Item = (Language, &Words)> {
        let with_words = self.0.iter().filter(|(_, words)| words.count_up_to(1) > 0);
        let well_formed = with_words.map(|(tags, words)| (tags.intersection(&TAGS), words));
        well_formed.filter(|(tags, _)| *tags != Language::constant(false))
    }

    pub(super) fn count_up_to(&self, limit: u64) -> u64 {
        self.inhabited().next().map_or(0, |_| limit)
    }

    /// Strings with their tags.
    pub(super) fn pairs(&self) -> impl Iterator<Item = (String, String)> {
        self.inhabited().flat_map(|(tags, words)| {
            let pairs_with = |tag: String| words.words().map(move |text| (text, tag.clone()));
            tags.words(0..=u64::MAX).flat_map(pairs_with)
        })
    }
}

impl Algebra for Tagged {
    fn constant(inside: bool) -> Self {
        Tagged::with_any_tag(Words::constant(inside))
    }

    fn complement(&self) -> Self {
        Tagged(
            self.0
                .iter()
                .map(|(tags, words)| (tags.clone(), words.complement()))
                .collect(),
        )
    }

    fn intersection(&self, other: &Self) -> Self {
        let mut parts = SmallVec::<[(Language, Words); 1]>::new();
        for (my_tags, my_words) in &self.0 {
            for (their_tags, their_words) in &other.0 {
                let tags = my_tags.intersection(their_tags);
                if tags == Language::constant(false) {
                    continue;
                }
                let words = my_words.intersection(their_words);
                match parts.iter_mut().find(|(_, same)| *same == words) {
                    Some((known, _)) => *known = known.union(&tags),
                    None => parts.push((tags, words)),
                }
            }
        }
        Tagged(parts)
    }
}
