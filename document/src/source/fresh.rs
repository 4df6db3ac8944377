//! Writes a whole file, and finds out what it fails to hold.

use std::sync::Arc;

use super::amend::read_back;
use super::compare::Mismatch;
use super::strict::{Strict, declarable, left_out};
use super::{Loss, SaveError, Syntax, UnreadTriple, declare};
use crate::model::{Axiom, Prefixes};
use crate::syntax::{Content, Kept};

/// The text that says `axioms`, but for its losses.
pub(super) fn text(
    syntax: Syntax,
    prefixes: &Prefixes,
    mut axioms: Vec<Arc<Axiom>>,
    unread: &[UnreadTriple],
) -> Result<(String, Vec<Loss>), SaveError> {
    // In OBO a declaration is a stanza, which would claim the term for this file.
    if syntax != Syntax::Obo {
        let users = axioms.iter().map(|axiom| &**axiom);
        axioms.extend(declare::missing(users, &axioms, |_| true));
    }
    let (carried, dropped) = unread.split_at(if syntax.is_rdf() { unread.len() } else { 0 });
    let mut strict = Strict::new(syntax, &axioms, None);
    let conforming = strict.axioms(axioms.iter().map(|axiom| &**axiom));
    let (unread, mut losses) = (strict.triples(carried), strict.finish());
    let mut axioms = syntax
        .dialect()
        .fit(conforming, &Kept::default(), &mut losses);
    axioms.sort_unstable();
    axioms.dedup();
    losses.extend(dropped.iter().map(left_out));

    let prefixes = declarable(syntax, prefixes, &Prefixes::new()).with_standard();
    let attempt = |axioms: &[Arc<Axiom>], unread: &[UnreadTriple]| {
        let text = Arc::new(syntax.dialect().write(&Content {
            prefixes: &prefixes,
            axioms,
            unread,
        }));
        let mismatch = read_back(None, syntax, &text, axioms)?;
        Ok((Arc::unwrap_or_clone(text), mismatch))
    };
    let (text, mismatch) = attempt(&axioms, &unread).or_else(|error| {
        // If the text cannot be read back, the axioms at fault become losses and the rest is saved.
        attempt(&[], &unread)?;
        let mut kept = Vec::new();
        sift(&axioms, error, &mut kept, &mut losses, &|part| {
            attempt(part, &[]).err()
        });
        attempt(&kept, &unread)
    })?;
    losses.extend(explain(syntax, mismatch));
    Ok((text, losses))
}

/// Finds by halving which of `axioms` cause `error`, and keeps the others.
fn sift(
    axioms: &[Arc<Axiom>],
    error: SaveError,
    kept: &mut Vec<Arc<Axiom>>,
    losses: &mut Vec<Loss>,
    error_of: &impl Fn(&[Arc<Axiom>]) -> Option<SaveError>,
) {
    if let [culprit] = axioms {
        let cause = match error {
            SaveError::Unreadable { cause, .. } => cause,
            other => other.to_string(),
        };
        let reason = format!("this could not be read back ({cause}), and is left out");
        return losses.push(Loss::new(culprit.clone(), reason));
    }
    let (first, second) = axioms.split_at(axioms.len() / 2);
    for half in [first, second].into_iter().filter(|it| !it.is_empty()) {
        match error_of(half) {
            Some(error) => sift(half, error, kept, losses, error_of),
            None => kept.extend_from_slice(half),
        }
    }
}

/// The losses that reading back has shown.
pub(super) fn explain(syntax: Syntax, mismatch: Mismatch) -> impl Iterator<Item = Loss> {
    let missing = mismatch
        .missing
        .into_iter()
        .map(move |axiom| Loss::new(axiom, format!("would not be read back from {syntax}")));
    missing.chain(mismatch.extra.into_iter().map(move |axiom| {
        Loss::new(
            axiom,
            format!("would be read back from {syntax}, but was never stated"),
        )
    }))
}
