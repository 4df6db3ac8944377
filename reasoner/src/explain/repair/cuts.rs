//! Lists the diagnoses: the minimal sets of axioms without which the goals do not follow. A
//! diagnosis is a hitting set of the justifications. A candidate grows by an axiom of a
//! justification that it misses, and a new justification is looked for only when it hits all known
//! ones.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::explain::Component;
use crate::explain::oracle::Oracle;
use crate::ids::{AxiomId, Id};
use crate::{Axiom, Control, Stop};

/// With more candidates waiting than this, the search goes deep instead of wide. That gives up
/// finding the smallest first, which takes too long where there are many separate faults.
const WIDEST: usize = 300;

#[derive(Clone)]
struct PartialCut {
    removed: Vec<AxiomId>,
    /// Pinned, or left to an earlier candidate.
    kept: Vec<AxiomId>,
}

pub(super) struct Cuts {
    oracle: Oracle,
    justifications: Vec<Vec<AxiomId>>,
    found: Vec<Vec<AxiomId>>,
    candidates: VecDeque<PartialCut>,
}

fn misses(justification: &[AxiomId], removed: &[AxiomId]) -> bool {
    !justification.iter().any(|it| removed.contains(it))
}

impl Cuts {
    pub(super) fn new(oracle: Oracle, pinned: &[Component]) -> Self {
        let (removed, mut kept) = (Vec::new(), oracle.without(&[]));
        kept.retain(|it| pinned.contains(&oracle.axioms[it.index()].component));
        Self {
            oracle,
            justifications: Vec::new(),
            found: Vec::new(),
            candidates: VecDeque::from([PartialCut { removed, kept }]),
        }
    }

    pub(super) fn next(&mut self, control: &Control) -> Result<Option<Vec<Arc<Axiom>>>, Stop> {
        while !self.candidates.is_empty() {
            control.check()?;
            let count = self.candidates.len();
            let place = if count > WIDEST { count - 1 } else { 0 };
            let PartialCut { removed, mut kept } = self.candidates[place].clone();
            let is_within = |cut: &Vec<AxiomId>| cut.iter().all(|it| removed.contains(it));
            if self.found.iter().any(is_within) {
                self.candidates.remove(place);
            } else if let Some(mut justification) = self.survivor(&removed, control)? {
                self.candidates.remove(place);
                justification.retain(|it| !kept.contains(it));
                for axiom in justification {
                    self.candidates.push_back(PartialCut {
                        removed: [&removed[..], &[axiom]].concat(),
                        kept: kept.clone(),
                    });
                    kept.push(axiom);
                }
            } else {
                let cut = self.minimise(removed, control)?;
                self.candidates.remove(place);
                let axioms = self.oracle.axioms_of(&cut);
                self.found.push(cut);
                return Ok(Some(axioms).filter(|it| !it.is_empty()));
            }
        }
        Ok(None)
    }

    /// A justification that has none of `removed`.
    fn survivor(
        &mut self,
        removed: &[AxiomId],
        control: &Control,
    ) -> Result<Option<Vec<AxiomId>>, Stop> {
        let known = self.justifications.iter().filter(|it| misses(it, removed));
        if let Some(known) = known.min_by_key(|it| it.len()) {
            return Ok(Some(known.clone()));
        }
        let found = self
            .oracle
            .justification(removed, &self.justifications, control)?;
        self.justifications.extend(found.clone());
        Ok(found)
    }

    fn minimise(&mut self, mut cut: Vec<AxiomId>, control: &Control) -> Result<Vec<AxiomId>, Stop> {
        for index in (0..cut.len()).rev() {
            let axiom = cut.remove(index);
            if self.survivor(&cut, control)?.is_some() {
                cut.insert(index, axiom);
            }
        }
        Ok(cut)
    }
}
