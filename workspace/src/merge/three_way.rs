//! Merges axioms and prefixes, with no text in sight.

use std::collections::BTreeSet;
use std::sync::Arc;

use otus_document::model::{Axiom, Prefixes};

use super::conflict::{Conflict, Disagreement, Party};
use super::{slots, terms};
use crate::changes::{Delta, Neutral, has_anonymous};

/// Two versions of an ontology, each as the way to it from the one that they started from.
pub(super) struct ThreeWay {
    pub base: Neutral,
    sides: [Delta; 2],
    /// The changes that are in a conflict, and that only one side has made.
    contested: BTreeSet<Arc<Axiom>>,
    pub conflicts: Vec<Conflict>,
    /// With the conflicts settled for our side, and for theirs.
    prefixes: [Prefixes; 2],
}

impl ThreeWay {
    /// `prefixes` are those of the base, of our version and of theirs.
    pub(super) fn new(
        base: Neutral,
        versions: [&Neutral; 2],
        prefixes: [&Prefixes; 3],
        is_obo: bool,
    ) -> Self {
        let mut sides = versions.map(|it| Delta::of_neutral(&base, it));
        let mut conflicts = terms::conflicts(&base, versions, &mut sides, is_obo);
        let mut contested = BTreeSet::new();
        let mut contest = |conflicts: &[Conflict]| {
            let changes = conflicts.iter().flat_map(|it| [&it.ours, &it.theirs]);
            contested.extend(changes.flat_map(Delta::axioms).cloned());
            contested.clone()
        };
        let taken = contest(&conflicts);
        let mut rest = sides
            .each_ref()
            .map(|it| it.filtered(|it| !taken.contains(it)));
        slots::join_annotations(&mut rest, is_obo);
        conflicts.extend(slots::conflicts(rest.each_ref(), is_obo));
        let mut contested = contest(&conflicts);
        for (side, rest) in sides.iter_mut().zip(rest) {
            *side = side.filtered(|it| taken.contains(it)).then(&rest);
        }
        // Part of what is said of an anonymous individual cannot be had without the rest.
        if contested.iter().any(|it| has_anonymous(it)) {
            let changes = sides.iter().flat_map(Delta::axioms);
            contested.extend(changes.filter(|it| has_anonymous(it)).cloned());
        }
        Self {
            prefixes: merged_prefixes(prefixes, &mut conflicts),
            base,
            sides,
            contested,
            conflicts,
        }
    }

    /// The merged axioms, in neutral form, if `winner` wins every conflict.
    pub(super) fn axioms(&self, winner: Party) -> Neutral {
        let [winning, losing] = match winner {
            Party::Ours => [&self.sides[0], &self.sides[1]],
            Party::Theirs => [&self.sides[1], &self.sides[0]],
        };
        let rest = losing.filtered(|it| !self.contested.contains(it));
        let mut merged = Neutral::default();
        (merged.axioms).extend(winning.then(&rest).applied_to(&self.base.axioms).cloned());
        merged
    }

    pub(super) fn prefixes(&self, winner: Party) -> &Prefixes {
        &self.prefixes[winner as usize]
    }
}

/// Of the three versions of something, the one that a side has changed it to; ours if both have.
pub(super) fn changed<T: PartialEq>([base, ours, theirs]: [T; 3]) -> T {
    if ours == base { theirs } else { ours }
}

fn merged_prefixes(versions: [&Prefixes; 3], conflicts: &mut Vec<Conflict>) -> [Prefixes; 2] {
    let mut merged = [Prefixes::new(), Prefixes::new()];
    let names = versions[1..].iter().flat_map(|it| it.iter());
    for name in indexmap::IndexSet::<&str>::from_iter(names.map(|it| it.0)) {
        let [base, ours, theirs] = versions.map(|it| it.get(name));
        let choices = [changed([base, ours, theirs]), changed([base, theirs, ours])];
        for (prefixes, namespace) in merged.iter_mut().zip(choices) {
            namespace.inspect(|it| prefixes.insert(name, it));
        }
        if choices[0] != choices[1] {
            conflicts.push(Conflict {
                about: Disagreement::Prefix(name.into(), choices.map(|it| it.map(String::from))),
                ours: Delta::default(),
                theirs: Delta::default(),
            });
        }
    }
    merged
}
