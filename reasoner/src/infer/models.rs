//! Finds all that follows of one subject from as few models as will do.
//!
//! One model gives what is known (it rests on no choice) and what is possible (it is there at all).
//! Each possibility is then denied in turn: either that fails, and it follows, or it yields another
//! model, which rules out more.

use rustc_hash::FxHashSet;

use crate::Stop;
use crate::forest::Finding;
use crate::ids::AtomId;
use crate::saturation::Verdict;
use crate::tableau::{Assumption, SearchId, Setting, Subject, Tableau};

pub(super) struct ModelFinder<'a> {
    pub(super) setting: Setting<'a>,
    pub(super) tableau: &'a mut Tableau,
}

impl ModelFinder<'_> {
    /// Whether the assumptions have a model, which is built on a finished one of the individuals.
    pub(super) fn is_possible(&mut self, assumptions: &[Assumption]) -> Result<bool, Stop> {
        let (tableau, setting) = (&mut *self.tableau, self.setting);
        Ok(tableau.complete(setting)? && tableau.solve(setting, assumptions)?)
    }

    /// The `wanted` atoms that follow of a subject with `atom`. `earlier` gives the consequences of
    /// an atom that has been searched already.
    pub(super) fn consequences<'e>(
        &mut self,
        subject: Subject,
        atom: AtomId,
        wanted: impl Fn(AtomId) -> bool,
        earlier: impl Fn(AtomId) -> Option<&'e [AtomId]>,
    ) -> Result<Finding<Vec<AtomId>>, Stop> {
        let (program, premise) = (self.setting.program, Assumption::Has(subject, atom));
        if !self.is_possible(&[premise])? {
            return Ok(Finding::Impossible);
        }
        let (mut known, mut possible) = (Vec::new(), Vec::new());
        for (atom, is_certain) in self.tableau.model().atoms(program, subject) {
            match is_certain {
                _ if !wanted(atom) => {}
                true => known.push(atom),
                false => possible.push(atom),
            }
        }
        if possible.is_empty() {
            return Ok(Finding::Possible(known));
        }
        let mut derived = FxHashSet::default();
        known
            .iter()
            .for_each(|&it| self.add_implied(it, earlier(it), &mut derived));
        // What was derived first is the most specific, and settles the most if it follows.
        possible.reverse();
        while let Some(candidate) = possible.pop() {
            let denial = [premise, Assumption::Lacks(subject, candidate)];
            if derived.contains(&candidate) || !self.tableau.solve(self.setting, &denial)? {
                known.push(candidate);
                self.add_implied(candidate, earlier(candidate), &mut derived);
            } else {
                let model = self.tableau.model();
                possible.retain(|&it| model.holds(program, subject, it).is_some());
            }
        }
        Ok(Finding::Possible(known))
    }

    /// Adds what is known to follow from `atom`: by an `earlier` search, or else by saturation.
    fn add_implied(
        &mut self,
        atom: AtomId,
        earlier: Option<&[AtomId]>,
        into: &mut FxHashSet<AtomId>,
    ) {
        let saturation = self.setting.shortcuts.map(|it| it.saturation);
        if let Some(found) = earlier {
            self.tableau.rely_on(SearchId(atom));
            into.extend(found);
        } else if let Some(context) = saturation.and_then(|it| it.of_atom(atom)) {
            self.tableau.rely_on_context(context.id);
            into.extend(&context.label);
        }
    }
}

/// What saturation alone says of the things that have `atom`. `read` gets a complete label.
pub(super) fn saturated<T>(
    setting: Setting,
    atom: AtomId,
    read: impl FnOnce(&[AtomId]) -> T,
) -> Finding<T> {
    match setting.shortcuts.and_then(|it| it.saturation.of_atom(atom)) {
        Some(context) if context.verdict == Verdict::Unsatisfiable => Finding::Impossible,
        Some(context) if context.verdict == Verdict::Complete => {
            Finding::Possible(read(&context.label))
        }
        _ => Finding::Unknown,
    }
}
