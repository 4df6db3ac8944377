//! Compares the axioms read back from a text with those that it was meant to say.
//!
//! Anonymous individuals have no lasting names, so both sides name theirs by the axioms that they
//! occur in (colour refinement) before comparing.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::model::{AnonymousIndividual, Axiom, anonymous_in, has_anonymous, map_anonymous};

/// The axioms that are on one side only, in that side's order.
#[derive(Default)]
pub(crate) struct Mismatch {
    pub missing: Vec<Arc<Axiom>>,
    pub extra: Vec<Arc<Axiom>>,
}

impl Mismatch {
    pub(crate) fn new(meant: &[Arc<Axiom>], found: &[Arc<Axiom>]) -> Mismatch {
        let (meant_forms, found_forms) = (nameless(meant), nameless(found));
        let only_in = |axioms: &[Arc<Axiom>], forms: &[Arc<Axiom>], others: &[Arc<Axiom>]| {
            let others: FxHashSet<_> = others.iter().collect();
            axioms
                .iter()
                .zip(forms)
                .filter(|(_, form)| !others.contains(form))
                .map(|(axiom, _)| axiom.clone())
                .collect()
        };
        Mismatch {
            missing: only_in(meant, &meant_forms, &found_forms),
            extra: only_in(found, &found_forms, &meant_forms),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.missing.len() + self.extra.len()
    }
}

type Colours = FxHashMap<AnonymousIndividual, u64>;

/// `axioms`, each anonymous individual named after its surroundings.
fn nameless(axioms: &[Arc<Axiom>]) -> Vec<Arc<Axiom>> {
    const ROUNDS: usize = 2;
    let holders: FxHashSet<&Axiom> = axioms
        .iter()
        .map(|axiom| &**axiom)
        .filter(|axiom| has_anonymous(axiom))
        .collect();
    if holders.is_empty() {
        return axioms.to_vec();
    }
    let mut colours = Colours::default();
    for _ in 0..ROUNDS {
        let mut next = Colours::default();
        for axiom in &holders {
            let shape = FxBuildHasher.hash_one(coloured(axiom, &colours));
            for individual in anonymous_in(axiom) {
                let colour = next.entry(individual).or_default();
                *colour = colour.wrapping_add(shape);
            }
        }
        colours = next;
    }
    let form = |axiom: &Arc<Axiom>| {
        if holders.contains(&**axiom) {
            Arc::new(coloured(axiom, &colours))
        } else {
            axiom.clone()
        }
    };
    axioms.iter().map(form).collect()
}

fn coloured(axiom: &Axiom, colours: &Colours) -> Axiom {
    map_anonymous(axiom, |id| Some(colours.get(id).unwrap_or(&0).to_string()))
}
