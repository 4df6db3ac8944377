//! Keeps lemmas across a backjump. A *lemma* is the opposite of a choice that has failed.
//!
//! A lemma is logged where its choice was, which may be long after the facts that it rests on. If
//! those outlast a jump, the lemma is added again afterwards. Otherwise every jump over the work on
//! one individual would have the search repeat all of that individual's failed choices.

use super::Halt;
use super::facts::{Basis, Claim, Cut, FactId};
use super::graph::{Graph, Mark};
use crate::ids::{AxiomId, Id};

pub(super) struct Lemma {
    claim: Claim,
    reasons: Cut,
}

impl Graph {
    /// The lemmas since `mark` that are about older nodes and rest on older facts alone.
    pub(super) fn lemmas_beyond(&self, mark: Mark) -> Vec<Lemma> {
        let facts = &self.facts;
        let later = (mark.facts.index()..facts.next_id().index()).map(FactId::from_index);
        let lasting = later.filter(|&id| {
            facts[id].basis == Basis::Refutation
                && matches!(
                    facts[id].claim,
                    Claim::Has(..) | Claim::Lacks(..) | Claim::Different(..)
                )
                && facts[id].claim.nodes().all(|it| it.index() < mark.nodes)
                && facts.premises(id).iter().all(|&it| it < mark.facts)
        });
        let lemma = |id| Lemma {
            claim: facts[id].claim,
            reasons: facts.cut(id, mark.facts),
        };
        lasting.map(lemma).collect()
    }

    pub(super) fn restore(&mut self, lemma: Lemma) -> Result<(), Halt> {
        let (fact, Cut { premises, axioms }) = (self.facts.next_id(), lemma.reasons);
        let result = match lemma.claim {
            Claim::Has(node, atom) => self.add(node, atom, &premises, AxiomId::DEFINITION),
            Claim::Lacks(node, atom) => self.forbid(node, atom, &premises),
            Claim::Different(first, second) => {
                self.separate(first, second, &premises, AxiomId::DEFINITION)
            }
            _ => Ok(()),
        };
        if self.facts.next_id() > fact {
            self.facts.note_lemma(fact, axioms);
            self.facts.mark_basis(fact, Basis::Refutation);
        }
        result
    }
}
