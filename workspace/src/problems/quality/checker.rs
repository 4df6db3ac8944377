//! Runs ROBOT's checks on all terms, and after an edit on those that it can have affected.
//!
//! Those are the terms that the edit's axioms are about, those that mention a term whose status has
//! changed, and those that share a text with any of these, or did. Invariant: the problems are the
//! same as a new checker would find.

use std::collections::BTreeMap;
use std::sync::Arc;

use otus_document::model::{Axiom, Iri};
use otus_document::{Closure, OntologyId, Snapshot, Step};
use rustc_hash::{FxHashMap, FxHashSet};

use super::subject::{Examined, Faults, notes};
use super::terms::{TermId, Terms};
use super::texts::Texts;
use super::{QualityGroup, Rulebook};
use crate::problems::{Lines, Problem};
use crate::revision::Revision;
use crate::session::Session;

/// An axiom that a step has added to the ontology or an import, or removed from one.
pub(crate) struct ClosureChange {
    axiom: Arc<Axiom>,
    /// How many more of those have it than before.
    more: i32,
    /// Whether the opened file has it after the step.
    is_own: bool,
}

impl ClosureChange {
    /// Those of the `step` that `session` has just taken.
    pub fn all(session: &Session, step: &Step) -> impl Iterator<Item = Self> {
        let (removed, added) = (
            step.removed.iter().map(|it| (it, -1)),
            step.added.iter().map(|it| (it, 1)),
        );
        removed.chain(added).map(|(axiom, more)| Self {
            axiom: axiom.clone(),
            more,
            is_own: session.project().root().contains(axiom),
        })
    }
}

/// What a checker has found, with what the project's queries need to present their results alike.
#[derive(Clone)]
pub(crate) struct Checked {
    pub groups: Vec<Arc<QualityGroup>>,
    pub rulebook: Arc<Rulebook>,
    pub(super) lines: Arc<Lines>,
    pub(super) changed_terms: Arc<FxHashSet<Iri>>,
}

/// Orders the terms as their problems are listed: the changed ones first, and then by IRI.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_unchanged: bool,
    iri: Option<Iri>,
    id: TermId,
}

/// The problems of one check.
#[derive(Default)]
struct Ledger {
    by_term: BTreeMap<Rank, Vec<Arc<Problem>>>,
    /// `None` if it is out of date.
    group: Option<Arc<QualityGroup>>,
}

pub(crate) struct Checker {
    rulebook: Arc<Rulebook>,
    /// The axioms of the opened file.
    own: FxHashSet<Arc<Axiom>>,
    /// The axioms that it has gained or lost since it was opened.
    difference: FxHashSet<Arc<Axiom>>,
    terms: Terms,
    texts: Texts,
    lines: Arc<Lines>,
    /// One for each of the rulebook's checks.
    ledgers: Vec<Ledger>,
    /// Where the problems of each term that has any are entered.
    ranks: FxHashMap<TermId, Rank>,
    /// The terms that the difference is about.
    changed: FxHashSet<TermId>,
}

impl Checker {
    /// The work of making a checker for the session as it is, for any thread.
    pub fn prepare(session: &Session, rulebook: Arc<Rulebook>) -> impl FnOnce() -> Self + use<> {
        let (closure, snapshots) = (session.closure().clone(), session.snapshots());
        let is_edited = session.project().revision() > 0;
        move || Self::new(rulebook, &closure, &snapshots, is_edited)
    }

    fn new(
        rulebook: Arc<Rulebook>,
        read: &Closure,
        snapshots: &[Snapshot],
        is_edited: bool,
    ) -> Self {
        let (mut terms, mut own) = (Terms::new(), FxHashSet::default());
        let mut files = snapshots.iter().map(Snapshot::axioms);
        let root = files.next().unwrap_or_default();
        own.reserve(root.len() + root.len() / 8);
        for axiom in root.iter().filter(|&it| own.insert(it.clone())) {
            terms.set(axiom, true);
        }
        for import in files {
            FxHashSet::from_iter(&import)
                .into_iter()
                .for_each(|it| terms.count_imported(it, 1));
        }
        let opened = is_edited.then(|| FxHashSet::from_iter(read.root().axioms().iter().cloned()));
        Self {
            ledgers: rulebook.checks.iter().map(|_| Ledger::default()).collect(),
            rulebook,
            difference: opened.map(|it| &it ^ &own).unwrap_or_default(),
            own,
            terms,
            texts: Texts::default(),
            lines: Arc::new(Lines::new(OntologyId::ROOT, read, Revision::default())),
            ranks: FxHashMap::default(),
            changed: FxHashSet::default(),
        }
    }

    pub fn apply(&mut self, change: ClosureChange) {
        let ClosureChange {
            axiom,
            mut more,
            is_own,
        } = change;
        let held = match is_own {
            true => self.own.insert(axiom.clone()).then(|| axiom.clone()),
            false => self.own.take(&axiom),
        };
        if let Some(held) = held {
            self.terms.set(&held, is_own);
            more -= if is_own { 1 } else { -1 };
            if !self.difference.remove(&held) {
                self.difference.insert(held);
            }
        }
        if more != 0 {
            self.terms.count_imported(&axiom, more);
        }
    }

    /// Gives the problems their places in the opened file, if that is among the `saved` ones.
    pub fn relocate(&mut self, saved: &[Arc<Lines>]) {
        let own = saved.iter().find(|it| it.ontology == OntologyId::ROOT);
        let Some(lines) = own.filter(|it| !Arc::ptr_eq(it, &self.lines)) else {
            return;
        };
        self.lines = lines.clone();
        for ledger in &mut self.ledgers {
            ledger.group = None;
            for problem in ledger.by_term.values_mut().flatten() {
                Arc::make_mut(problem).place = lines.place_of(problem);
            }
        }
    }

    /// Checks the terms that are due, and gives all the problems.
    pub fn checked(&mut self) -> Checked {
        let mut due = self.terms.settle();
        due.extend(
            self.texts
                .renew(due.iter().map(|&id| (id, &self.terms[id]))),
        );
        let changed: FxHashSet<_> = self
            .difference
            .iter()
            .flat_map(|it| self.terms.owners(it))
            .collect();
        due.extend(&changed ^ &self.changed);
        self.changed = changed;
        // In this order the terms are next to each other in memory.
        let mut due = Vec::from_iter(due);
        due.sort_unstable();
        due.into_iter().for_each(|id| self.check(id));

        let groups = self.ledgers.iter_mut().zip(&self.rulebook.checks).map(
            |(ledger, &(check, severity))| {
                let terms = ledger.by_term.iter();
                let problems = terms
                    .flat_map(|(rank, all)| all.iter().map(|it| (!rank.is_unchanged, it.clone())));
                let group = || {
                    QualityGroup::new(
                        (check.code.into(), severity),
                        check.heading.into(),
                        problems,
                    )
                };
                ledger.group.get_or_insert_with(group).clone()
            },
        );
        let changed = self
            .changed
            .iter()
            .filter_map(|&id| self.terms[id].iri.clone());
        Checked {
            groups: groups.collect(),
            rulebook: self.rulebook.clone(),
            lines: self.lines.clone(),
            changed_terms: Arc::new(changed.collect()),
        }
    }

    fn check(&mut self, id: TermId) {
        let (terms, texts, old) = (&self.terms, &self.texts, self.ranks.remove(&id));
        let term = &terms[id];
        let examined = Examined {
            id,
            term,
            notes: notes(term),
            terms,
            texts,
        };
        let rank = Rank {
            is_unchanged: !self.changed.contains(&id),
            iri: term.iri.clone(),
            id,
        };
        for (ledger, &(check, severity)) in self.ledgers.iter_mut().zip(&self.rulebook.checks) {
            if old
                .as_ref()
                .and_then(|it| ledger.by_term.remove(it))
                .is_some()
            {
                ledger.group = None;
            }
            let mut found = Faults {
                term: &examined,
                code: check.code,
                severity,
                problems: Vec::new(),
            };
            (check.find)(&examined, &mut found);
            let mut problems = found.problems;
            problems.retain(|it| self.rulebook.covers(it.reported_entity()));
            if problems.is_empty() {
                continue;
            }
            // The order of a term's axioms depends on the edits that it has been through.
            problems.sort_by(|one, other| one.axioms.cmp(&other.axioms));
            let placed = problems.into_iter().map(|it| {
                Arc::new(Problem {
                    place: self.lines.place_of(&it),
                    ..it
                })
            });
            ledger.by_term.insert(rank.clone(), placed.collect());
            ledger.group = None;
            self.ranks.insert(id, rank.clone());
        }
    }
}
