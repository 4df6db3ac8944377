//! Finds what can be taken out of an ontology to end an entailment, and what else would go with it.

mod cuts;
mod losses;
mod trim;

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use super::oracle::Candidates;
use super::{Component, Expression, Individual};
use crate::{Axiom, Control, Iri, Reasoner, Stop};
use cuts::Cuts;
use losses::{Entailed, Inferences};

/// Of the ways to end the entailment by trimming one axiom, at most this many are given.
const MOST_TRIMMINGS: usize = 3;

/// What a [`Change`] takes out of an axiom.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Removal {
    /// All of it.
    Whole,
    /// One operand of an intersection, a union or a list of classes.
    Expression(Expression),
    /// One of a list of individuals.
    Individual(Individual),
    /// The half of a definition that recognises instances.
    Sufficiency,
}

/// The removal of an axiom, or of a part of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The axiom as it is stated.
    pub axiom: Arc<Axiom>,
    /// What goes.
    pub removal: Removal,
    /// What takes the axiom's place, with its annotations.
    pub replacement: Option<Arc<Axiom>>,
}

/// Changes after which the reasoner has found that the goals no longer follow. Without any one of
/// them, the goals still would.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repair {
    /// One for each axiom, and for each copy of it that differs in annotations.
    pub changes: Vec<Change>,
    /// What else no longer follows: inclusions between named classes, types of individuals, and up
    /// to 300 consequences of a changed disjointness axiom. An inconsistent ontology or an
    /// unsatisfiable class has every inference, so there only those count that another repair keeps.
    pub lost: Vec<Component>,
    /// The inclusions and types that follow only now. A definition that loses an operand takes in
    /// more, and no other change can cause any.
    pub gained: Vec<Component>,
    /// The unsatisfiable classes that become satisfiable.
    pub mended: Vec<Iri>,
    /// If the ontology was inconsistent, the classes that are unsatisfiable afterwards.
    pub broken: Vec<Iri>,
}

/// The repairs for some goals, found one at a time.
///
/// It has its own copy of the axioms, so it can move to another thread and is not affected by later
/// changes to the [`Reasoner`].
pub struct Repairs {
    axioms: Vec<Arc<Axiom>>,
    goals: Vec<Component>,
    reasoner: Reasoner,
    candidates: Candidates,
    pinned: Vec<Component>,
    /// Made of those two when they are first needed.
    cuts: Option<Cuts>,
    /// What the unchanged ontology entails, once that is known; nothing if it is inconsistent.
    before: Option<Option<Inferences>>,
    /// A set of axioms whose removal works, and whose trimmings are yet to be tried.
    cut: Option<Vec<Arc<Axiom>>>,
    waiting: VecDeque<Vec<Change>>,
    found: Vec<Tried>,
}

struct Tried {
    changes: Vec<Change>,
    after: Inferences,
    lost: BTreeSet<Entailed>,
    gained: BTreeSet<Entailed>,
}

impl Reasoner {
    /// The ways to make `goals` follow no longer, without touching the `pinned` axioms. With the
    /// goal `owl:Thing SubClassOf owl:Nothing`, they end an inconsistency.
    pub fn repairs(&mut self, goals: &[Component], pinned: &[Component]) -> Repairs {
        let axioms = self.all_axioms();
        Repairs {
            candidates: self.candidates(goals),
            pinned: pinned.to_vec(),
            cuts: None,
            reasoner: axioms.iter().cloned().collect(),
            axioms,
            goals: goals.to_vec(),
            before: None,
            cut: None,
            waiting: VecDeque::new(),
            found: Vec::new(),
        }
    }
}

impl Repairs {
    /// Looks for one more repair, those of few axioms first, and says whether there was one. Goals
    /// that do not follow have none, nor do those that follow from pinned axioms alone.
    ///
    /// After a [`Stop`], a call with a new control goes on from where this one was.
    pub fn find_next(&mut self, control: &Control) -> Result<bool, Stop> {
        if self.before.is_none() {
            self.before = Some(Inferences::of(&mut self.reasoner, control)?);
        }
        loop {
            if let Some(changes) = self.waiting.front().cloned() {
                let found = self.assess(changes, control)?;
                self.waiting.pop_front();
                if found.is_some_and(|it| self.admit(it)) {
                    return Ok(true);
                }
            } else if let Some(cut) = self.cut.clone() {
                self.waiting = self.ways_to_make(&cut, control)?.into();
                self.cut = None;
            } else {
                let cuts = match &mut self.cuts {
                    Some(cuts) => cuts,
                    empty => {
                        let oracle = self.candidates.oracle(&self.goals, control)?;
                        empty.insert(Cuts::new(oracle, &self.pinned))
                    }
                };
                self.cut = cuts.next(control)?;
                if self.cut.is_none() {
                    return Ok(false);
                }
            }
        }
    }

    /// The repairs found so far: first those that leave the fewest classes broken, then those that
    /// lose or gain the fewest inferences, then those that change the least.
    pub fn ranked(&self) -> Vec<Repair> {
        let before = self.before.as_ref().and_then(Option::as_ref);
        let repairs = self.found.iter().map(|found| {
            let lost = found.lost.iter().cloned().map(Entailed::axiom);
            // An axiom that was added twice has had to be removed twice.
            let mut changes = found.changes.clone();
            changes.dedup();
            let is_meant = |it: &Component| {
                self.goals.contains(it)
                    || changes.iter().any(|change| change.axiom.component == *it)
            };
            Repair {
                lost: lost.filter(|it| !is_meant(it)).collect(),
                gained: found.gained.iter().cloned().map(Entailed::axiom).collect(),
                changes,
                mended: before.map_or(Vec::new(), |it| it.unsatisfiable_unlike(&found.after)),
                broken: match before {
                    Some(_) => Vec::new(),
                    None => found.after.unsatisfiable().to_vec(),
                },
            }
        });
        let mut repairs: Vec<_> = repairs.collect();
        repairs.sort_by_cached_key(|it| {
            let whole = it.changes.iter().filter(|it| it.removal == Removal::Whole);
            let mended = std::cmp::Reverse(it.mended.len());
            let effects = it.lost.len() + it.gained.len();
            (
                it.broken.len(),
                effects,
                it.changes.len(),
                mended,
                it.gained.len(),
                whole.count(),
            )
        });
        repairs
    }

    /// Runs `question` on the ontology with `changes` made, and takes them back.
    fn trying<T>(&mut self, changes: &[Change], question: impl FnOnce(&mut Reasoner) -> T) -> T {
        let added = changes.iter().filter_map(|it| it.replacement.clone());
        self.replacing(changes, added.collect(), question)
    }

    /// Like [`Self::trying`], with `added` in the place of the changed axioms.
    fn replacing<T>(
        &mut self,
        changes: &[Change],
        added: Vec<Arc<Axiom>>,
        question: impl FnOnce(&mut Reasoner) -> T,
    ) -> T {
        for change in changes {
            self.reasoner.remove(&change.axiom);
        }
        self.reasoner.extend(added.iter().cloned());
        let answer = question(&mut self.reasoner);
        for axiom in &added {
            self.reasoner.remove(axiom);
        }
        self.reasoner
            .extend(changes.iter().map(|it| it.axiom.clone()));
        answer
    }

    /// What follows after `changes`, unless the goals still do.
    fn assess(&mut self, changes: Vec<Change>, control: &Control) -> Result<Option<Tried>, Stop> {
        let goals = self.goals.clone();
        let outcome = self.trying(&changes, |reasoner| {
            if reasoner.entails(&goals, control)? {
                return Ok(None);
            }
            let Some(after) = Inferences::of(reasoner, control)? else {
                return Ok(None);
            };
            Ok(Some((
                after.lost_disjointness(&changes, reasoner, control)?,
                after,
            )))
        })?;
        let Some((lost, after)) = outcome else {
            return Ok(None);
        };
        let gained = self.gains(&changes, &after, control)?.into_iter().collect();
        Ok(Some(Tried {
            changes,
            after,
            lost,
            gained,
        }))
    }

    /// What follows `after` the `changes` and did not before. Everything follows from an
    /// inconsistent ontology, so there it is what rests on the new content of a definition.
    fn gains(
        &mut self,
        changes: &[Change],
        after: &Inferences,
        control: &Control,
    ) -> Result<Vec<Entailed>, Stop> {
        if changes.iter().all(|it| trim::common_ground(it).is_none()) {
            return Ok(Vec::new());
        } else if let Some(Some(before)) = &self.before {
            return Ok(after.missing_from(before));
        }
        let weakened = changes.iter().flat_map(|it| match trim::common_ground(it) {
            Some(halves) => halves.map(|it| Arc::new(it.into())).to_vec(),
            None => it.replacement.iter().cloned().collect(),
        });
        let weaker = self.replacing(changes, weakened.collect(), |it| {
            Inferences::of(it, control)
        })?;
        Ok(weaker.map_or(Vec::new(), |it| after.missing_from(&it)))
    }

    /// The changes that take `parts` out of every copy of their axioms.
    fn changes(&self, parts: &[(&Component, trim::Trimming)]) -> Vec<Change> {
        let mut changes = Vec::new();
        for (component, (removal, rest)) in parts {
            for axiom in self.axioms.iter().filter(|it| it.component == **component) {
                let annotated = |component| Axiom::new(component, axiom.ann.clone());
                changes.push(Change {
                    axiom: axiom.clone(),
                    removal: removal.clone(),
                    replacement: rest.clone().map(annotated).map(Arc::new),
                });
            }
        }
        changes
    }

    /// The trimmings of the axioms of `cut` that do as well as their removal, and then the removal.
    fn ways_to_make(
        &mut self,
        cut: &[Arc<Axiom>],
        control: &Control,
    ) -> Result<Vec<Vec<Change>>, Stop> {
        let whole = cut.iter().map(|it| (&it.component, (Removal::Whole, None)));
        let mut parts: Vec<_> = whole.collect();
        let (removal, goals) = (self.changes(&parts), self.goals.clone());
        let mut ways = Vec::new();
        for (index, axiom) in cut.iter().enumerate() {
            for trimming in trim::trimmings(&axiom.component) {
                let before = std::mem::replace(&mut parts[index].1, trimming);
                let changes = self.changes(&parts);
                if self.trying(&changes, |it| it.entails(&goals, control))? {
                    parts[index].1 = before;
                } else if cut.len() > 1 {
                    // Of several axioms, each is trimmed in one way, and that makes one repair.
                    ways = vec![changes];
                    break;
                } else {
                    ways.push(changes);
                }
                if ways.len() == MOST_TRIMMINGS {
                    break;
                }
            }
        }
        ways.push(removal);
        Ok(ways)
    }

    /// Keeps a repair unless it breaks a class, as a trimmed definition can by taking in more.
    fn admit(&mut self, mut found: Tried) -> bool {
        let before = self.before.as_ref().and_then(Option::as_ref);
        if before.is_some_and(|it| !found.after.unsatisfiable_unlike(it).is_empty()) {
            return false;
        }
        let lost = before.map_or(Vec::new(), |it| it.missing_from(&found.after));
        found.lost.extend(lost);
        for other in &mut self.found {
            found.lost.extend(other.kept_unlike(&found, before));
            other.lost.extend(found.kept_unlike(other, before));
        }
        self.found.push(found);
        true
    }
}

impl Tried {
    /// What this repair keeps of the contradiction's inferences, and `other` does not.
    fn kept_unlike(&self, other: &Self, before: Option<&Inferences>) -> Vec<Entailed> {
        let mut kept = self.after.newly_missing_from(&other.after, before);
        kept.retain(|it| !self.gained.contains(it));
        kept
    }
}
