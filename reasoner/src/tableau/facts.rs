//! The log of all that the search holds true, each fact with the premises that it came from.
//!
//! The log is agenda, undo trail and dependency record in one. Facts are processed in order, a
//! backjump cuts the log off, and following premises back from a clash finds exactly the choices
//! and the axioms that led to it.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::NodeId;
use super::nogoods::SIZE_LIMIT;
use super::segmented::SegmentedStack;
use crate::datatypes::Value;
use crate::ids::{AtomId, AxiomId, Id, RoleId, ids, sorted};

ids! {
    pub(super) FactId;
    /// A data value that the search picked or computed.
    pub(super) ValueId;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Claim {
    Has(NodeId, AtomId),
    Lacks(NodeId, AtomId),
    Edge(NodeId, RoleId, NodeId),
    Same(NodeId, NodeId),
    Different(NodeId, NodeId),
    /// The node differs from the other members of the group, which is named after a fact.
    Member(NodeId, FactId),
    Is(NodeId, ValueId),
    IsNot(NodeId, ValueId),
    /// A cached model satisfies the existential restriction of that fact.
    Reuses(NodeId, FactId),
    /// That restriction must get a successor in the graph.
    Refuses(NodeId, FactId),
    /// The node has a note on how its neighbours are counted.
    Counts(NodeId),
    /// One of the things that a plan supposes.
    Supposed,
    /// What the current question assumes.
    Assumed,
    Clash,
    /// An edit has taken away the reason for the fact that was here.
    Withdrawn,
}

impl Claim {
    /// The nodes that list the fact.
    pub(super) fn nodes(self) -> impl Iterator<Item = NodeId> {
        let nodes = match self {
            Self::Edge(from, _, to) | Self::Different(from, to) => [Some(from), Some(to)],
            Self::Has(node, _)
            | Self::Lacks(node, _)
            | Self::Member(node, _)
            | Self::Is(node, _)
            | Self::IsNot(node, _)
            | Self::Counts(node)
            | Self::Refuses(node, _) => [Some(node), None],
            Self::Same(..)
            | Self::Reuses(..)
            | Self::Supposed
            | Self::Assumed
            | Self::Clash
            | Self::Withdrawn => [None, None],
        };
        nodes.into_iter().flatten()
    }
}

/// What a fact rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Basis {
    /// Its premises and its source, and nothing else.
    Premises,
    /// Also whatever axioms saturation used.
    Context,
    /// Also whatever showed its opposite to be impossible.
    Refutation,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Fact {
    pub(super) claim: Claim,
    /// The latest decision that it rests on, counting from 1.
    pub(super) level: u32,
    /// Whether it rests on a choice, rather than on axioms and assumptions alone.
    pub(super) is_chosen: bool,
    pub(super) basis: Basis,
    source: AxiomId,
    premises_end: u32,
}

#[derive(Clone, Default)]
pub(super) struct Facts {
    facts: SegmentedStack<Fact>,
    premises: Vec<FactId>,
    values: IndexSet<Value, FxBuildHasher>,
    /// For each lemma, the axioms that its refutation used. Kept only while tracing.
    lemmas: Option<FxHashMap<FactId, Vec<AxiomId>>>,
}

/// A cut through the implication graph: older facts, and axioms, from which a later fact follows.
#[derive(Default)]
pub(super) struct Cut {
    pub(super) premises: Vec<FactId>,
    pub(super) axioms: Vec<AxiomId>,
}

impl Cut {
    pub(super) fn include(&mut self, other: &Self) {
        self.premises.extend(&other.premises);
        self.axioms.extend(&other.axioms);
    }

    /// Leaves each premise and each axiom in it once.
    pub(super) fn tidy(&mut self) {
        self.premises = sorted(std::mem::take(&mut self.premises));
        self.axioms = sorted(std::mem::take(&mut self.axioms));
    }
}

impl std::ops::Index<FactId> for Facts {
    type Output = Fact;

    fn index(&self, id: FactId) -> &Fact {
        &self.facts[id.index()]
    }
}

impl Facts {
    pub(super) fn tracing() -> Self {
        Self {
            lemmas: Some(FxHashMap::default()),
            ..Self::default()
        }
    }

    pub(super) fn is_tracing(&self) -> bool {
        self.lemmas.is_some()
    }

    pub(super) fn value(&self, id: ValueId) -> &Value {
        &self.values[id.index()]
    }

    pub(super) fn intern(&mut self, value: Value) -> ValueId {
        ValueId::from_index(self.values.insert_full(value).0)
    }

    pub(super) fn next_id(&self) -> FactId {
        FactId::from_index(self.facts.len())
    }

    pub(super) fn last_id(&self) -> FactId {
        FactId::from_index(self.facts.len() - 1)
    }

    #[inline]
    pub(super) fn derive(&mut self, claim: Claim, premises: &[FactId], source: AxiomId) -> FactId {
        let (mut level, mut is_chosen) = (0, false);
        for &premise in premises {
            level = level.max(self[premise].level);
            is_chosen |= self[premise].is_chosen;
            self.premises.push(premise);
        }
        self.facts.push(Fact {
            claim,
            level,
            is_chosen,
            basis: Basis::Premises,
            source,
            premises_end: self.premises.len() as u32,
        });
        self.last_id()
    }

    /// Makes the latest fact, which has no premises, the decision of `level`.
    pub(super) fn mark_decision(&mut self, level: usize) {
        if let Some(fact) = self.facts.last_mut() {
            fact.level = level as u32;
            fact.is_chosen = fact.claim != Claim::Assumed;
        }
    }

    /// Notes the basis of the facts from `start` on.
    pub(super) fn mark_basis(&mut self, start: FactId, basis: Basis) {
        for index in start.index()..self.facts.len() {
            self.facts[index].basis = basis;
        }
    }

    /// Whether a clause of one of `axioms` gave the fact.
    pub(super) fn is_from(&self, id: FactId, axioms: &FxHashSet<AxiomId>) -> bool {
        self[id].source != AxiomId::DEFINITION && axioms.contains(&self[id].source)
    }

    pub(super) fn withdraw(&mut self, id: FactId) {
        self.facts[id.index()].claim = Claim::Withdrawn;
    }

    /// Notes the axioms behind the fact `id`, which is about to be added as a lemma.
    pub(super) fn note_lemma(&mut self, id: FactId, axioms: Vec<AxiomId>) {
        if let Some(lemmas) = &mut self.lemmas {
            lemmas.insert(id, axioms);
        }
    }

    pub(super) fn pop(&mut self) -> Option<Fact> {
        let fact = self.facts.pop()?;
        let end = self.facts.last().map_or(0, |it| it.premises_end);
        self.premises.truncate(end as usize);
        if let Some(lemmas) = &mut self.lemmas {
            lemmas.remove(&FactId::from_index(self.facts.len()));
        }
        Some(fact)
    }

    pub(super) fn premises(&self, id: FactId) -> &[FactId] {
        let before = id.index().checked_sub(1).map(|it| &self.facts[it]);
        &self.premises
            [before.map_or(0, |it| it.premises_end as usize)..self[id].premises_end as usize]
    }

    /// Follows premises back from `fact` until they are older than `boundary`.
    pub(super) fn cut(&self, fact: FactId, boundary: FactId) -> Cut {
        let (mut cut, mut seen, mut next) = (Cut::default(), FxHashSet::default(), vec![fact]);
        let mut settled = 0;
        while let Some(id) = next.pop() {
            if id < boundary {
                // Facts that rest on no decision matter only to tracing and to nogoods. Once there
                // are too many for a nogood, the rest can be dropped: later cuts inherit the
                // excess.
                settled += usize::from(self[id].level == 0);
                if self[id].level > 0 || settled <= SIZE_LIMIT + 1 || self.lemmas.is_some() {
                    cut.premises.push(id);
                }
                continue;
            }
            if let Some(lemmas) = &self.lemmas {
                cut.axioms.push(self[id].source);
                cut.axioms.extend(lemmas.get(&id).into_iter().flatten());
            }
            next.extend(self.premises(id).iter().filter(|&&it| seen.insert(it)));
        }
        cut.axioms = sorted(cut.axioms);
        cut.axioms.pop_if(|it| *it == AxiomId::DEFINITION);
        cut
    }

    /// The latest decision below `level` that `fact` rests on.
    pub(super) fn level_below(&self, fact: FactId, level: u32, start: FactId) -> u32 {
        let premises = self.cut(fact, start).premises;
        let levels = premises.into_iter().map(|it| self[it].level);
        levels.filter(|&it| it < level).max().unwrap_or(0)
    }
}
