//! Merges three versions of a file. The axioms decide what it is to say, and the texts how.
//!
//! The texts are merged line by line, and the outcome is read and then patched like any saved file,
//! until it says just the merged axioms. For a conflict, it is patched a second time to the other
//! side's choice, and what differs between the two goes between git's markers.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use otus_document::Names;
use otus_document::model::{AnnotationValue, Axiom, Entity, Prefixes};
use otus_document::source::{Draft, ReadError, Source, Syntax};
use rustc_hash::FxHashMap;

use super::comments::Lexis;
use super::conflict::{Conflict, Party};
use super::hunks;
use super::three_way::{ThreeWay, changed};
use crate::changes::{Delta, KnownKinds, Neutral};

pub struct MergedFile {
    pub bytes: Vec<u8>,
    pub remainder: Remainder,
}

/// What a merge has left for a person to do.
pub enum Remainder {
    Nothing,
    /// To choose between the sides, which stand between markers. All else is merged.
    Conflicts(Box<Names>, Vec<Conflict>),
    /// To check all of it: no text could be made that says the merged axioms, and so only the lines
    /// were merged. These are the conflicts, if there are any as well.
    Lines(Box<Names>, Vec<Conflict>),
    /// The same, because the version at this place among the three cannot be read. If one is no
    /// text, the bytes are just our version's.
    Unreadable(usize, ReadError),
}

/// Merges the bytes of the base, of our version and of theirs. `name` is the file's own.
pub fn merge_files(bytes: [&[u8]; 3], name: &Path) -> MergedFile {
    let unreadable = |which, error| MergedFile {
        bytes: merged_bytes(bytes),
        remainder: Remainder::Unreadable(which, error),
    };
    // Where both branches have added the file, git gives an empty base.
    let base = Some(bytes[0]).filter(|it| !it.trim_ascii().is_empty());
    let read = |bytes: &[u8]| Source::from_bytes(bytes, name);
    let (base, ours, theirs) = match (base.map(read).transpose(), read(bytes[1]), read(bytes[2])) {
        (Ok(base), Ok(ours), Ok(theirs)) => (base, ours, theirs),
        (_, Err(error), _) => return unreadable(1, error),
        (_, _, Err(error)) => return unreadable(2, error),
        (Err(error), ..) => return unreadable(0, error),
    };
    let kinds = KnownKinds::of(base.iter().chain([&ours, &theirs]));
    let versions = Versions {
        base: base.map(|it| kinds.applied_to(it)),
        sides: [ours, theirs].map(|it| kinds.applied_to(it)),
        kinds,
        name,
    };
    let (no_prefixes, [ours, theirs]) = (Prefixes::new(), &versions.sides);
    let base = versions.base.as_ref();
    let three_way = ThreeWay::new(
        Neutral::of(base.iter().flat_map(|it| it.axioms())),
        [&Neutral::of(ours.axioms()), &Neutral::of(theirs.axioms())],
        [
            base.map_or(&no_prefixes, Source::prefixes),
            ours.prefixes(),
            theirs.prefixes(),
        ],
        versions.model().syntax() == Syntax::Obo,
    );
    let merged = versions.merged(&three_way);
    let conflicts = three_way.conflicts;
    let remainder = match merged {
        Some(_) if conflicts.is_empty() => Remainder::Nothing,
        Some(_) => Remainder::Conflicts(versions.names(&conflicts), conflicts),
        None => Remainder::Lines(versions.names(&conflicts), conflicts),
    };
    let by_lines = || {
        let line_end = versions.model().line_end();
        let text = marked_lines(versions.texts().each_ref().map(|it| &**it), line_end);
        versions.model().bytes_for(text).ok()
    };
    MergedFile {
        bytes: merged.or_else(by_lines).unwrap_or_else(|| bytes[1].into()),
        remainder,
    }
}

fn marked_lines(texts: [&str; 3], line_end: &str) -> String {
    hunks::merged_lines(texts, |[_, ours, theirs]| {
        hunks::marked(ours, theirs, line_end)
    })
}

/// Merges lines in an unknown encoding, by taking each byte for a character.
fn merged_bytes(bytes: [&[u8]; 3]) -> Vec<u8> {
    if bytes.iter().any(|it| it.contains(&0)) {
        return bytes[1].to_vec();
    }
    let texts = bytes.map(|it| String::from_iter(it.iter().copied().map(char::from)));
    let line_end = if texts[1].contains("\r\n") {
        "\r\n"
    } else {
        "\n"
    };
    let text = marked_lines(texts.each_ref().map(|it| &**it), line_end);
    text.chars().map(|it| it as u8).collect()
}

struct Versions<'a> {
    base: Option<Source>,
    /// Ours and theirs.
    sides: [Source; 2],
    kinds: KnownKinds,
    name: &'a Path,
}

impl Versions<'_> {
    /// The side whose syntax, encoding and line ends the result has: the one that has changed them.
    fn model(&self) -> &Source {
        let form = |it: &Source| (it.syntax(), it.encoding(), it.line_end());
        let [ours, theirs] = &self.sides;
        let is_kept = self.base.as_ref().is_some_and(|it| form(it) == form(ours));
        if is_kept { theirs } else { ours }
    }

    /// The texts of the base and of the sides, with the same line ends.
    fn texts(&self) -> [String; 3] {
        let (wanted, [ours, theirs]) = (self.model().line_end(), &self.sides);
        [self.base.as_ref(), Some(ours), Some(theirs)].map(|source| match source {
            Some(it) if it.line_end() != wanted => it.text().replace(it.line_end(), wanted),
            Some(it) => it.text().to_owned(),
            None => String::new(),
        })
    }

    fn names(&self, conflicts: &[Conflict]) -> Box<Names> {
        let base = self.base.iter().flat_map(|it| it.axioms());
        let sides = self.sides.iter().flat_map(|it| it.axioms());
        Conflict::names(conflicts, base, sides, self.sides[0].prefixes()).into()
    }

    fn read(&self, text: String) -> Option<Source> {
        self.read_bytes(self.model().bytes_for(text).ok()?)
    }

    fn read_bytes(&self, bytes: impl Into<Vec<u8>>) -> Option<Source> {
        let source = Source::from_bytes(bytes, self.name).ok()?;
        Some(self.kinds.applied_to(source))
    }

    fn merged(&self, three_way: &ThreeWay) -> Option<Vec<u8>> {
        let texts = self.texts();
        let (texts, model) = (texts.each_ref().map(|it| &**it), self.model());
        let (axioms, prefixes) = (
            three_way.axioms(Party::Ours),
            three_way.prefixes(Party::Ours),
        );
        let has_conflicts = !three_way.conflicts.is_empty();
        let ours = self.starts(texts, has_conflicts).find_map(|text| {
            let start = self.read(text).filter(|it| self.is_sound(it))?;
            let merged = self.patched(self.without_repeats(start)?, &axioms, prefixes)?;
            self.keeps_unread(&merged).then_some(merged)
        })?;
        let ours = self.with_lost_comments(ours, texts)?;
        // A patch turns a file to UTF-8 if it has to, and then that must stay.
        let form = match ours.encoding() == model.encoding() {
            true => model,
            false => &ours,
        };
        if !has_conflicts {
            return form.bytes_for(ours.text().to_owned()).ok();
        }
        let copy = self.read(ours.text().to_owned())?;
        let axioms = three_way.axioms(Party::Theirs);
        let theirs = self.patched(copy, &axioms, three_way.prefixes(Party::Theirs))?;
        let text = hunks::alternatives(ours.text(), theirs.text(), model.line_end());
        (text != ours.text()).then(|| form.bytes_for(text).ok())?
    }

    /// Texts that could be patched into the result, the one that has most of both sides first.
    fn starts<'t>(
        &'t self,
        texts: [&'t str; 3],
        has_conflicts: bool,
    ) -> impl Iterator<Item = String> + 't {
        let lexis = Lexis::of(self.model().syntax());
        let is_alike = |it: &Source| Lexis::of(it.syntax()) == lexis;
        let has_one_syntax = self.base.iter().chain(&self.sides).all(is_alike);
        // The side that has done more to the text has more to lose by being patched in.
        let main = std::cell::LazyCell::new(move || {
            let [ours, theirs] = [1, 2].map(|side| hunks::distance(texts[0], texts[side]));
            if has_conflicts || ours >= theirs {
                1
            } else {
                2
            }
        });
        (0..4).filter_map(move |attempt| match attempt {
            // Rival versions of a term must not be woven into each other.
            0 if has_one_syntax && self.base.is_some() && !has_conflicts => {
                let inserted_or = |parts: [&str; 3], other: &dyn Fn() -> String| match parts {
                    ["", ours, theirs] => hunks::both_inserted(ours, theirs),
                    _ => other(),
                };
                let by_pieces = |parts: [&str; 3]| {
                    let pieces = parts.map(|it| lexis.pieces(it));
                    hunks::merged(pieces.each_ref().map(|it| &it[..]), |parts| {
                        inserted_or(parts, &|| parts[*main].to_owned())
                    })
                };
                let settle = |parts: [&str; 3]| inserted_or(parts, &|| by_pieces(parts));
                Some(hunks::merged_lines(texts, settle))
            }
            1 if has_one_syntax => Some(hunks::merged_lines(texts, |it| it[*main].to_owned())),
            2 => Some(texts[*main].to_owned()),
            3 => Some(texts[3 - *main].to_owned()),
            _ => None,
        })
    }

    /// Whether the reader has had no more trouble with a merged text than with the sides.
    fn is_sound(&self, merged: &Source) -> bool {
        let warnings = self.sides.iter().map(|it| it.warnings().len());
        merged.syntax() == self.model().syntax() && merged.warnings().len() <= warnings.sum()
    }

    /// `merged` without the axioms that it states more often than either side, as when both have
    /// added one in different places. A later patch puts each back once.
    fn without_repeats(&self, merged: Source) -> Option<Source> {
        // Other syntaxes declare an entity with each frame or stanza that mentions it.
        let counts_declarations = matches!(merged.syntax(), Syntax::Functional | Syntax::OwlXml);
        let repeats = |source: &Source| {
            let mut counts = FxHashMap::<&Arc<Axiom>, usize>::default();
            (source.axioms().iter()).for_each(|it| *counts.entry(it).or_default() += 1);
            counts.retain(|axiom, count| {
                *count > 1
                    && (counts_declarations || Entity::declared_by(&axiom.component).is_none())
            });
            FxHashMap::from_iter(counts.into_iter().map(|(it, count)| (it.clone(), count)))
        };
        let mut repeated = repeats(&merged);
        for side in &self.sides {
            if !repeated.is_empty() {
                let own = repeats(side);
                repeated.retain(|axiom, count| own.get(axiom).is_none_or(|it| it < count));
            }
        }
        if repeated.is_empty() {
            return Some(merged);
        }
        let rest = (merged.axioms().iter()).filter(|it| !repeated.contains_key(*it));
        let merged = self.drafted(&merged, &Vec::from_iter(rest.cloned()), merged.prefixes())?;
        let left = repeats(&merged);
        (repeated.keys().all(|it| !left.contains_key(it))).then_some(merged)
    }

    /// `start`, changed to say just the neutral `axioms`.
    fn patched(&self, start: Source, axioms: &Neutral, prefixes: &Prefixes) -> Option<Source> {
        let own = Neutral::of(start.axioms());
        let delta = Delta::of_neutral(&own, axioms).restored(&own);
        let set = |it: &'_ Prefixes| {
            BTreeMap::from_iter(it.iter().map(|it| (it.0.to_owned(), it.1.to_owned())))
        };
        if delta.is_empty() && set(start.prefixes()) == set(prefixes) {
            return Some(start);
        }
        let axioms = Vec::from_iter(delta.applied_to(start.axioms()).cloned());
        self.drafted(&start, &axioms, prefixes)
    }

    fn drafted(
        &self,
        start: &Source,
        axioms: &[Arc<Axiom>],
        prefixes: &Prefixes,
    ) -> Option<Source> {
        let draft = Draft::with_prefixes(start, start.syntax(), prefixes, axioms).ok()?;
        (draft.losses().is_empty()).then(|| self.read_bytes(draft.bytes()))?
    }

    /// Whether the triples that belong to no axiom are merged too. No patch can see to that.
    fn keeps_unread(&self, merged: &Source) -> bool {
        let mut counts = FxHashMap::<_, [usize; 4]>::default();
        let sources = [
            self.base.as_ref(),
            Some(&self.sides[0]),
            Some(&self.sides[1]),
            Some(merged),
        ];
        for (place, source) in sources.into_iter().enumerate() {
            for triple in source.iter().flat_map(|it| it.unread()) {
                let named = |term: &AnnotationValue| {
                    Some(term.clone())
                        .filter(|it| !matches!(it, AnnotationValue::AnonymousIndividual(_)))
                };
                let form = (
                    named(&triple.subject),
                    &triple.predicate,
                    named(&triple.object),
                );
                counts.entry(form).or_default()[place] += 1;
            }
        }
        counts.into_iter().all(|((subject, _, object), count)| {
            let [base, ours, theirs, merged] = count;
            let is_sum = merged + base == ours + theirs;
            // Blank nodes that both sides have added may or may not be the same ones.
            match subject.is_some() && object.is_some() {
                true => (merged > 0) == changed([base, ours, theirs].map(|it| it > 0)),
                false => is_sum || ours == theirs && merged == ours,
            }
        })
    }

    fn with_lost_comments(&self, merged: Source, mut texts: [&str; 3]) -> Option<Source> {
        let lexis = Lexis::of(merged.syntax());
        for (text, side) in texts[1..].iter_mut().zip(&self.sides) {
            if Lexis::of(side.syntax()) != lexis {
                *text = "";
            }
        }
        for is_placed in [true, false] {
            let line_end = merged.line_end();
            let Some(text) = lexis.with_lost_comments(merged.text(), texts, line_end, is_placed)
            else {
                return Some(merged);
            };
            let says_the_same = |it: &Source| {
                Delta::between(merged.axioms(), it.axioms()).is_empty() && self.keeps_unread(it)
            };
            let bytes = merged.bytes_for(text).ok()?;
            if let Some(commented) = self.read_bytes(bytes).filter(says_the_same) {
                return Some(commented);
            }
        }
        None
    }
}
