//! Ranks axioms by the unsatisfiable classes that they help to make so.

use std::collections::BTreeSet;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::roots::{Roots, emptiness};
use crate::outcome::finished;
use crate::{Axiom, Control, Iri, Outcome, Reasoner};

/// How many justifications of each root class are looked at.
pub(super) const JUSTIFICATIONS: usize = 8;

/// An axiom that takes part in making classes unsatisfiable.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Culprit {
    /// The axiom.
    pub axiom: Arc<Axiom>,
    /// The root classes in whose justifications it stands and the classes that depend on those,
    /// sorted by IRI.
    pub classes: Vec<Iri>,
}

impl Reasoner {
    /// The axioms in the first eight justifications of each
    /// [root unsatisfiable class](Self::root_unsatisfiable_classes), those that break the most
    /// classes first, and among equals those that stand in the most justifications.
    pub fn culprits(&mut self, control: &Control) -> Outcome<Vec<Culprit>> {
        let roots = self.roots(control);
        self.culprits_of(roots, JUSTIFICATIONS, control)
    }

    pub(super) fn culprits_of(
        &mut self,
        roots: Outcome<Roots>,
        justifications_each: usize,
        control: &Control,
    ) -> Outcome<Vec<Culprit>> {
        let roots = roots.map_err(|it| it.map(|_| Vec::new()))?;
        let mut found = IndexMap::<_, (BTreeSet<Iri>, usize)>::new();
        let work = roots.iter().try_for_each(|(root, dependants)| {
            let mut justifications = self.justifications(&emptiness(root));
            let mut blamed = FxHashSet::default();
            for _ in 0..justifications_each {
                for axiom in justifications.next(control)?.into_iter().flatten() {
                    let (classes, count) = found.entry(axiom.clone()).or_default();
                    if blamed.insert(axiom) {
                        classes.extend(dependants.iter().cloned());
                    }
                    *count += 1;
                }
            }
            Ok(())
        });
        found.sort_by(|_, a, _, b| (b.0.len(), b.1).cmp(&(a.0.len(), a.1)));
        let culprits = found.into_iter().map(|(axiom, (classes, _))| Culprit {
            axiom,
            classes: classes.into_iter().collect(),
        });
        finished(culprits.collect(), work)
    }
}
