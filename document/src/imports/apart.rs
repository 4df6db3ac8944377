//! Keeps the anonymous individuals of different files apart: `_:x` in one is not `_:x` in another.
//!
//! Those of an import get its position as a suffix while it is open, and lose it when it is saved.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::model::{AnonymousIndividual, Axiom, anonymous_in, has_anonymous, map_anonymous};

/// The axioms of the file at `position` with their anonymous individuals renamed; `None` if they
/// need no renaming.
pub(crate) fn rename_anonymous(
    axioms: &[Arc<Axiom>],
    position: usize,
) -> Option<Arc<[Arc<Axiom>]>> {
    let suffix = suffix(position);
    let renamed = |axiom| rename(axiom, |id| Some([id, &suffix].concat()));
    (position > 0 && axioms.iter().any(|axiom| has_anonymous(axiom)))
        .then(|| axioms.iter().map(renamed).collect())
}

/// Undoes that renaming for one axiom, so that it can be saved.
pub(crate) fn restore_anonymous(axiom: &Arc<Axiom>, position: usize) -> Arc<Axiom> {
    match position {
        0 => axiom.clone(),
        _ => rename(axiom, |id| {
            id.strip_suffix(&suffix(position)).map(str::to_owned)
        }),
    }
}

/// `axioms`, sharing no anonymous individual with `others`.
pub(crate) fn keep_apart<'a>(
    axioms: &[Arc<Axiom>],
    others: impl Iterator<Item = &'a Arc<Axiom>>,
) -> Vec<Arc<Axiom>> {
    let taken: FxHashSet<AnonymousIndividual> =
        others.flat_map(|axiom| anonymous_in(axiom)).collect();
    let mut suffixes = (1..).map(|number| format!("-merged{number}"));
    let suffix = suffixes
        .find(|suffix| taken.iter().all(|id| !id.ends_with(suffix)))
        .unwrap_or_default();
    axioms
        .iter()
        .map(|axiom| rename(axiom, |id| Some([id, &suffix].concat())))
        .collect()
}

fn suffix(position: usize) -> String {
    format!("-import{position}")
}

fn rename(axiom: &Arc<Axiom>, new_id: impl Fn(&str) -> Option<String>) -> Arc<Axiom> {
    match has_anonymous(axiom) {
        true => Arc::new(map_anonymous(axiom, new_id)),
        false => axiom.clone(),
    }
}
