//! Conflicts over a whole term: one that both sides have made, or that one has done away with.

use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use otus_document::model::vocabulary::{owl, rdfs};
use otus_document::model::{
    AnnotationValue, Axiom, Component, Entity, Iri, for_each_iri, is_logical, subject_of,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::conflict::{Conflict, Disagreement};
use super::slots::Slot;
use crate::changes::{Delta, Neutral};

/// What some axioms say of one IRI.
#[derive(Clone, Copy, Default)]
struct Presence {
    is_declared: bool,
    is_labelled: bool,
    /// Whether an axiom is about it that is neither a declaration nor a label.
    is_described: bool,
}

/// The presence of each IRI of `wanted` that `axioms` mention at all.
fn survey<'a>(
    axioms: impl IntoIterator<Item = &'a Arc<Axiom>>,
    wanted: &FxHashSet<&Iri>,
) -> FxHashMap<Iri, Presence> {
    let mut found = FxHashMap::<Iri, Presence>::default();
    for axiom in axioms.into_iter().take_while(|_| !wanted.is_empty()) {
        for_each_iri(axiom, |_, iri| {
            if wanted.contains(iri) {
                found.entry(iri.clone()).or_default();
            }
        });
        if let Some(presence) = subject(axiom).and_then(|it| found.get_mut(it)) {
            match &axiom.component {
                Component::AnnotationAssertion(it) if it.ann.ap.0.is_as(rdfs::LABEL) => {
                    presence.is_labelled = true
                }
                it if Entity::declared_by(it).is_some() => presence.is_declared = true,
                _ => presence.is_described = true,
            }
        }
    }
    found
}

fn subject(axiom: &Axiom) -> Option<&Iri> {
    subject_of(&axiom.component).iri()
}

/// The changes of `delta` by each IRI that they mention.
fn by_mention(delta: &Delta) -> BTreeMap<Iri, Delta> {
    let mut found = BTreeMap::<Iri, Delta>::new();
    for axiom in delta.axioms() {
        let is_added = delta.added.contains(axiom);
        for_each_iri(axiom, |_, iri| {
            let own = found.entry(iri.clone()).or_default();
            let list = if is_added {
                &mut own.added
            } else {
                &mut own.removed
            };
            list.insert(axiom.clone());
        });
    }
    found
}

/// An IRI without the name or number at its end.
fn stem(iri: &str) -> &str {
    &iri[..iri.rfind(['#', '/', '_', ':']).unwrap_or(0)]
}

/// The stem of most of the terms that an ontology describes; `None` if it imports nothing, and so has
/// only terms of its own.
fn own_stem(base: &Neutral) -> Option<&str> {
    (base.axioms.iter()).find(|it| matches!(it.component, Component::Import(_)))?;
    let mut counts = BTreeMap::<&str, usize>::new();
    let describing = (base.axioms.iter()).filter(|it| Entity::declared_by(&it.component).is_none());
    for iri in describing.filter_map(|it| subject(it)) {
        *counts.entry(stem(iri)).or_default() += 1;
    }
    counts.into_iter().max_by_key(|it| it.1).map(|it| it.0)
}

fn deprecates(axiom: &Axiom, iri: &Iri) -> bool {
    let Component::AnnotationAssertion(it) = &axiom.component else {
        return false;
    };
    subject(axiom) == Some(iri)
        && it.ann.ap.0.is_as(owl::DEPRECATED)
        && matches!(&it.ann.av, AnnotationValue::Literal(value) if value.literal() == "true")
}

/// Finds these conflicts. `sides` are the ways from `base` to the two `versions`.
///
/// Tools declare the imported names that a file uses, and drop the declaration with the last use.
/// That is no deletion: if the other side has a new use, the removal is taken out of `sides`.
pub(super) fn conflicts(
    base: &Neutral,
    versions: [&Neutral; 2],
    sides: &mut [Delta; 2],
    is_obo: bool,
) -> Vec<Conflict> {
    let mentions = sides.each_ref().map(by_mention);
    let shared = (mentions[0].keys()).filter(|it| mentions[1].contains_key(*it));
    let is_subject = |iri: &&Iri| {
        let mut changes = mentions.iter().flat_map(|it| it[*iri].axioms());
        changes.any(|it| subject(it) == Some(iri))
    };
    let shared = Vec::from_iter(shared.filter(is_subject));
    let wanted = shared.iter().copied().collect();
    let before = survey(&base.axioms, &wanted);
    let after = versions.map(|it| survey(&it.axioms, &wanted));
    let own_stem = LazyCell::new(|| own_stem(base));

    let mut conflicts = Vec::new();
    for iri in shared {
        let changes = [&mentions[0][iri], &mentions[1][iri]];
        let now = [after[0].get(iri), after[1].get(iri)];
        let Some(old) = before.get(iri) else {
            conflicts.extend(minted_twice(iri, changes, now));
            continue;
        };
        for (one, other) in [(0, 1), (1, 0)] {
            let uses = &changes[other].added - &changes[one].added;
            // In OBO, it is the reader that declares and labels what a file only refers to.
            let is_gone = now[one].is_none_or(|it| {
                let was_named = old.is_declared || old.is_labelled;
                match is_obo {
                    true => !it.is_described && old.is_described,
                    false => !it.is_described && !it.is_declared && !it.is_labelled && was_named,
                }
            });
            let is_own = || {
                old.is_described
                    || !is_obo && (old.is_labelled || own_stem.is_none_or(|it| it == stem(iri)))
            };
            let is_obsoleted = |it: &Delta| it.added.iter().any(|it| deprecates(it, iri));
            let (about, uses) = if uses.is_empty() {
                continue;
            } else if is_gone && is_own() {
                (Disagreement::Deleted(iri.clone()), uses)
            } else if is_gone {
                (sides[one].removed).retain(|it| subject(it) != Some(iri));
                continue;
            } else if is_obsoleted(changes[one]) && !is_obsoleted(changes[other]) {
                let uses = uses.into_iter().filter(|it| is_logical(&it.component));
                (Disagreement::Obsoleted(iri.clone()), uses.collect())
            } else {
                continue;
            };
            if !uses.is_empty() {
                let mut both = [changes[one].clone(), Delta::default()];
                both[1].added = uses;
                both.swap(0, one);
                conflicts.push(with_slots(about, both, sides));
            }
        }
    }
    conflicts
}

/// A term is the same on both sides if one says all that the other does, as after a cherry-pick.
fn minted_twice(iri: &Iri, changes: [&Delta; 2], now: [Option<&Presence>; 2]) -> Option<Conflict> {
    let is_made = |it: &Option<&Presence>| it.is_some_and(|it| it.is_declared || it.is_labelled);
    let [ours, theirs] = changes.map(|it| it.filtered(|it| subject(it) == Some(iri)).added);
    let differ = !ours.is_subset(&theirs) && !theirs.is_subset(&ours);
    (now.iter().all(is_made) && differ).then(|| Conflict {
        about: Disagreement::MintedTwice(iri.clone()),
        ours: changes[0].clone(),
        theirs: changes[1].clone(),
    })
}

/// The conflict between two parts of `sides`. To each belong the changes that make it half of a
/// replacement: whoever gives up a new parent needs the old one back.
fn with_slots(about: Disagreement, parts: [Delta; 2], sides: &[Delta; 2]) -> Conflict {
    let [ours, theirs] = [0, 1].map(|side| {
        let (mut part, whole) = (parts[side].clone(), &sides[side]);
        let slots = |axioms: &BTreeSet<Arc<Axiom>>| {
            FxHashSet::from_iter(axioms.iter().map(|it| Slot::of(it)))
        };
        let (filled, emptied) = (slots(&part.added), slots(&part.removed));
        let replaced = (whole.removed.iter()).filter(|it| filled.contains(&Slot::of(it)));
        let replacing = (whole.added.iter()).filter(|it| emptied.contains(&Slot::of(it)));
        part.removed.extend(replaced.cloned());
        part.added.extend(replacing.cloned());
        part
    });
    Conflict {
        about,
        ours,
        theirs,
    }
}
