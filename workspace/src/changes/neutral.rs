//! Names for anonymous individuals that are the same in every version of a file.
//!
//! Axioms that share anonymous individuals form a cluster, whose individuals are named after all that
//! it says. Invariant: two versions have either all the axioms of a cluster in common, or none.

use std::hash::BuildHasher;
use std::sync::Arc;

use indexmap::IndexSet;
use otus_document::model::{Axiom, anonymous_in, map_anonymous};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// Some axioms with their anonymous individuals so named, each once and in their order.
#[derive(Default)]
pub(crate) struct Neutral {
    pub axioms: IndexSet<Arc<Axiom>, FxBuildHasher>,
    /// What the renamed ones were before.
    originals: FxHashMap<Arc<Axiom>, Arc<Axiom>>,
    original_names: FxHashSet<String>,
}

pub(crate) fn has_anonymous(axiom: &Axiom) -> bool {
    !anonymous_in(axiom).is_empty()
}

fn individuals(axiom: &Axiom) -> impl Iterator<Item = String> + use<> {
    anonymous_in(axiom).into_iter().map(|it| it.0.to_string())
}

impl Neutral {
    pub(crate) fn of<'a>(axioms: impl IntoIterator<Item = &'a Arc<Axiom>>) -> Self {
        let (mut neutral, mut holders) = (Self::default(), IndexSet::new());
        for axiom in axioms {
            otus_document::interrupt::checkpoint();
            match has_anonymous(axiom) {
                true => holders.insert(axiom),
                false => neutral.axioms.insert(axiom.clone()),
            };
        }
        let mut copies = FxHashMap::<u64, usize>::default();
        for cluster in clusters(&Vec::from_iter(holders)) {
            let ranks = ranks(&cluster);
            let named = |axiom: &Axiom, stem: &str| {
                map_anonymous(axiom, |id| Some(format!("{stem}{}", ranks.get(id)?)))
            };
            let mut forms = Vec::from_iter(cluster.iter().map(|it| named(it, "")));
            forms.sort_unstable();
            let digest = FxBuildHasher.hash_one(&forms);
            let copy = copies.entry(digest).or_default();
            *copy += 1;
            for axiom in cluster {
                let renamed = Arc::new(named(axiom, &format!("n{digest:x}c{copy}i")));
                neutral.axioms.insert(renamed.clone());
                neutral.originals.insert(renamed, axiom.clone());
            }
            neutral.original_names.extend(ranks.into_keys());
        }
        neutral
    }

    /// A neutral axiom as it stands among the original ones, or as it can be added to them.
    pub(crate) fn restore(&self, axiom: &Arc<Axiom>) -> Arc<Axiom> {
        if self.originals.is_empty() || !has_anonymous(axiom) {
            return axiom.clone();
        }
        let unused = |id: &str| {
            let mut names = std::iter::successors(Some(id.to_owned()), |it| Some(format!("{it}x")));
            names.find(|it| !self.original_names.contains(it))
        };
        let original = self.originals.get(axiom).cloned();
        original.unwrap_or_else(|| Arc::new(map_anonymous(axiom, unused)))
    }
}

fn clusters<'a>(holders: &[&'a Arc<Axiom>]) -> Vec<Vec<&'a Arc<Axiom>>> {
    let mut places = FxHashMap::<String, Vec<usize>>::default();
    for (place, axiom) in holders.iter().enumerate() {
        individuals(axiom).for_each(|it| places.entry(it).or_default().push(place));
    }
    let (mut clusters, mut is_taken) = (Vec::new(), vec![false; holders.len()]);
    for first in 0..holders.len() {
        let (mut cluster, mut pending) = (Vec::new(), vec![first]);
        while let Some(place) = pending.pop() {
            if !std::mem::replace(&mut is_taken[place], true) {
                cluster.push(holders[place]);
                let linked = individuals(holders[place]).filter_map(|it| places.remove(&it));
                pending.extend(linked.flatten());
            }
        }
        clusters.extend((!cluster.is_empty()).then_some(cluster));
    }
    clusters
}

/// Numbers the individuals of a cluster by what is said of them and of their neighbours, and those
/// that this does not tell apart in the order of the text.
fn ranks(cluster: &[&Arc<Axiom>]) -> FxHashMap<String, usize> {
    const ROUNDS: usize = 3;
    let mut order = Vec::from_iter(IndexSet::<String>::from_iter(
        cluster.iter().flat_map(|it| individuals(it)),
    ));
    let mut colours = FxHashMap::<String, u64>::default();
    for _ in 0..if order.len() > 1 { ROUNDS } else { 0 } {
        let mut next = FxHashMap::<String, u64>::default();
        for axiom in cluster {
            for own in individuals(axiom) {
                let seen_from_it = map_anonymous(axiom, |id| {
                    Some(format!("{}{}", id == own, colours.get(id).unwrap_or(&0)))
                });
                let colour = next.entry(own).or_default();
                *colour = colour.wrapping_add(FxBuildHasher.hash_one(seen_from_it));
            }
        }
        colours = next;
    }
    order.sort_by_key(|it| colours.get(it).copied());
    order.into_iter().zip(0..).collect()
}
