//! Finds the renames within a change, so that they can be made where the names stand.

use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Source;
use crate::model::vocabulary::is_reserved;
use crate::model::{AnnotationValue, Axiom, Entity, Iri, for_each_iri, iri, map_iris, short_name};
use crate::syntax::{Change, Renames};

/// Pairs IRIs that are gone with new ones that stand in their places. A wrong pair costs a
/// longer diff and nothing else, since what then still differs is patched like any edit.
pub(super) fn renames(change: &Change<'_>, source: &Source) -> Renames {
    let mut renames = Renames::default();
    if change.added.is_empty() || change.removed.is_empty() {
        return renames;
    }
    let removed: Vec<_> = change.removed.iter().copied().collect();
    let mut old = iris_only_in(&removed, change.current);
    let new = iris_only_in(&change.added, source.axioms());
    // Unread triples are not part of the edit, so they must go on saying what they said.
    for triple in source.unread() {
        old.remove(&triple.predicate);
        for term in [&triple.subject, &triple.object] {
            if let AnnotationValue::IRI(iri) = term {
                old.remove(iri);
            }
        }
    }
    if old.is_empty() || new.is_empty() {
        return renames;
    }

    // A rename of a namespace keeps local names; any other keeps the axioms' shapes.
    let local_names = |iris: &FxHashSet<Iri>| {
        unique(
            iris.iter()
                .map(|iri| (short_name(iri).to_owned(), iri.clone())),
        )
    };
    let mut votes = FxHashMap::<(Iri, Iri), usize>::default();
    vote(
        &mut votes,
        &local_names(&old),
        &local_names(&new),
        usize::MAX / 2,
    );
    vote(
        &mut votes,
        &shapes(&removed, &old),
        &shapes(&change.added, &new),
        1,
    );
    let mut pairs: Vec<_> = votes
        .into_iter()
        .map(|(pair, votes)| (std::cmp::Reverse(votes), pair))
        .collect();
    pairs.sort_unstable();
    let mut taken = FxHashSet::default();
    for (_, (old, new)) in pairs {
        if !renames.contains_key(&old) && taken.insert(new.clone()) {
            renames.insert(old, new);
        }
    }
    renames
}

fn iris_only_in(axioms: &[&Axiom], others: &[Arc<Axiom>]) -> FxHashSet<Iri> {
    let mut iris = FxHashSet::default();
    for axiom in axioms {
        for_each_iri(axiom, |_, iri| {
            // The built-in vocabulary is part of the RDF syntaxes themselves.
            if !is_reserved(iri) {
                iris.insert(iri.clone());
            }
        });
    }
    for axiom in others {
        for_each_iri(axiom, |_, iri| _ = iris.remove(iri));
    }
    iris
}

/// Each key with its IRI, or with `None` if it has several.
fn unique<Key: Eq + Hash>(
    entries: impl IntoIterator<Item = (Key, Iri)>,
) -> FxHashMap<Key, Option<Iri>> {
    let mut table = FxHashMap::<Key, Option<Iri>>::default();
    for (key, iri) in entries {
        table
            .entry(key)
            .or_insert_with(|| Some(iri.clone()))
            .take_if(|known| *known != iri);
    }
    table
}

fn vote<Key: Eq + Hash>(
    votes: &mut FxHashMap<(Iri, Iri), usize>,
    old: &FxHashMap<Key, Option<Iri>>,
    new: &FxHashMap<Key, Option<Iri>>,
    weight: usize,
) {
    for (key, old) in old {
        if let (Some(old), Some(Some(new))) = (old, new.get(key)) {
            *votes.entry((old.clone(), new.clone())).or_default() += weight;
        }
    }
}

/// Maps shapes to IRIs. A shape is the hash of an axiom in which one of `iris` is replaced by a
/// placeholder and the others by a second one, so it is the same before and after a rename.
fn shapes(axioms: &[&Axiom], iris: &FxHashSet<Iri>) -> FxHashMap<u64, Option<Iri>> {
    // Long lists would cost quadratic time, and their members are told apart elsewhere.
    const MOST_IRIS: usize = 8;
    let (this, other) = (iri("this"), iri("other"));
    let (mut shapes, mut described) = (Vec::new(), FxHashSet::default());
    let declared = |axiom: &Axiom| Entity::declared_by(&axiom.component);
    for axiom in axioms.iter().filter(|it| declared(it).is_none()) {
        for_each_iri(axiom, |_, iri| described.extend(iris.get(iri)));
    }
    // All declarations of a kind have one shape, so they count only for IRIs with no other axiom.
    let is_telling =
        |axiom: &&&Axiom| declared(axiom).is_none_or(|it| !described.contains(&it.iri));
    for axiom in axioms.iter().filter(is_telling) {
        let mut present = Vec::new();
        for_each_iri(axiom, |_, iri| present.extend(iris.get(iri)));
        for viewpoint in present.iter().filter(|_| present.len() <= MOST_IRIS) {
            let blind = |_, iri: &Iri| {
                iris.contains(iri).then(|| {
                    if iri == *viewpoint {
                        this.clone()
                    } else {
                        other.clone()
                    }
                })
            };
            shapes.push((
                FxBuildHasher.hash_one(map_iris(axiom, blind)),
                (*viewpoint).clone(),
            ));
        }
    }
    unique(shapes)
}
