//! The label of a tree's root while it is being worked out, with the choices that it rests on.

use super::analysis::blame;
use super::tree::{Learned, Request};
use crate::Stop;
use crate::ids::{AtomId, IdVec, RoleId, sorted};
use crate::program::{Meaning, Program, Restriction};
use crate::saturation::{Closure, Key};

use super::ForestInputs;

/// Why an attempt at a tree has ended early.
pub(super) enum AttemptFailure {
    /// These atoms of the label cannot stand together.
    Conflict(Vec<AtomId>),
    /// They may, but not in a way that the forest can find.
    Unsupported(Vec<AtomId>),
    /// Something has been learnt that calls for another attempt.
    Retry,
    Stopped(Stop),
}

impl From<Stop> for AttemptFailure {
    fn from(cause: Stop) -> Self {
        Self::Stopped(cause)
    }
}

#[derive(Default)]
pub(super) struct RootLabel {
    pub(super) closure: Closure,
    pub(super) learned: Learned,
    bans: Key,
    /// The chosen disjuncts and all that successors have passed up, in the order of the label.
    choices: Vec<AtomId>,
    /// The fillers of the universal restrictions, by their roles.
    imposed: IdVec<RoleId, Vec<AtomId>>,
    /// How many universals have been put among those.
    filed: usize,
}

impl RootLabel {
    /// Starts from the key, what is known to follow from it, and what was received before.
    pub(super) fn start(
        &mut self,
        inputs: ForestInputs,
        request: &Request,
    ) -> Result<(), AttemptFailure> {
        for &(role, _) in &self.closure.universals[..self.filed] {
            self.imposed[role].clear();
        }
        self.filed = 0;
        self.imposed.grow(inputs.program.roles.len());
        self.bans.clone_from(&request.bans);
        self.choices.clear();
        self.closure.start(inputs.program, &request.key, &[]);
        if !self.closure.has(AtomId::LITERAL) {
            for &atom in &request.key {
                let known = inputs.known(atom)?;
                known.iter().for_each(|&it| self.closure.add(it));
            }
        }
        self.close(inputs.program)?;
        for atom in std::mem::take(&mut self.learned.received) {
            self.receive(atom);
        }
        Ok(())
    }

    /// Closes the label, and chooses a disjunct of each disjunction.
    pub(super) fn complete(&mut self, inputs: ForestInputs) -> Result<(), AttemptFailure> {
        self.close(inputs.program)?;
        let mut next = 0;
        while let Some(&disjunction) = self.closure.disjunctions.get(next) {
            next += 1;
            if let Meaning::Or(disjuncts) = &inputs.program.meanings[disjunction]
                && !disjuncts.iter().any(|&it| self.closure.has(it))
            {
                self.choose(inputs, disjunction, disjuncts)?;
                self.close(inputs.program)?;
            }
        }
        for &(role, filler) in &self.closure.universals[self.filed..] {
            self.imposed[role].push(filler);
        }
        self.filed = self.closure.universals.len();
        Ok(())
    }

    /// Takes the disjunct that is known to bring the fewest new atoms.
    fn choose(
        &mut self,
        inputs: ForestInputs,
        disjunction: AtomId,
        disjuncts: &[AtomId],
    ) -> Result<(), AttemptFailure> {
        let (mut culprits, mut costs) = (vec![disjunction], Vec::new());
        for &disjunct in disjuncts {
            match self.reasons_against(disjunct) {
                Some(reasons) => culprits.extend(reasons),
                None => {
                    let known = inputs.known(disjunct)?.iter();
                    costs.push((known.filter(|&&it| !self.closure.has(it)).count(), disjunct));
                }
            }
        }
        let cheapest = costs.iter().min_by_key(|it| it.0);
        self.add_choice(cheapest.ok_or(AttemptFailure::Conflict(culprits))?.1);
        Ok(())
    }

    fn add_choice(&mut self, atom: AtomId) {
        self.closure.add(atom);
        self.choices.push(atom);
    }

    /// Takes an atom from a successor, unless one that came just before leaves no room for it.
    pub(super) fn receive(&mut self, atom: AtomId) {
        if !self.closure.has(atom) && self.reasons_against(atom).is_none() {
            self.add_choice(atom);
            self.learned.received.push(atom);
        }
    }

    /// If the root is known to have no room for `atom`, the atoms of the label that make it so.
    pub(super) fn reasons_against(&self, atom: AtomId) -> Option<impl Iterator<Item = AtomId>> {
        let is_completed = |nogood: &&Key| {
            nogood.contains(&atom) && nogood.iter().all(|&it| it == atom || self.closure.has(it))
        };
        let nogood: &[AtomId] = match self.bans.contains(&atom) {
            true => &[],
            false => self.learned.nogoods.iter().find(is_completed)?,
        };
        Some(nogood.iter().copied().filter(move |&it| it != atom))
    }

    fn close(&mut self, program: &Program) -> Result<(), AttemptFailure> {
        let closure = &mut self.closure;
        closure.close(program);
        let mut banned = self.bans.iter().chain(&[AtomId::BOTTOM]);
        if let Some(&atom) = banned.find(|&&it| closure.has(it)) {
            return Err(AttemptFailure::Conflict(vec![atom]));
        }
        let mut nogoods = self.learned.nogoods.iter();
        match nogoods.find(|all| all.iter().all(|&it| closure.has(it))) {
            Some(nogood) => Err(AttemptFailure::Conflict(nogood.to_vec())),
            None => Ok(()),
        }
    }

    /// Fails if the label has something that only the search can deal with.
    pub(super) fn check_plain(&self, program: &Program) -> Result<(), AttemptFailure> {
        let is_nominal = |atom: AtomId| matches!(program.meanings[atom], Meaning::Nominal(_));
        let needs_search = |&&atom: &&AtomId| match program.meanings[atom] {
            Meaning::AtLeast(existential) => is_nominal(existential.filler),
            Meaning::Nominal(_) | Meaning::Outside(_) => true,
            _ => false,
        };
        let mut label = self.closure.label.iter();
        let found = self.closure.needs_search.then(|| label.find(needs_search));
        match found.flatten() {
            Some(&atom) => Err(AttemptFailure::Unsupported(vec![atom])),
            None => Ok(()),
        }
    }

    /// What the universal restrictions over `roles` impose, as of the last completion.
    pub(super) fn imposed(&self, roles: &[RoleId]) -> impl Iterator<Item = AtomId> {
        roles.iter().flat_map(|&it| &self.imposed[it]).copied()
    }

    /// For each of `atoms` that the label passes over `roles`, the first atom that does so.
    pub(super) fn senders(
        &self,
        program: &Program,
        atoms: &[AtomId],
        roles: &[RoleId],
    ) -> Vec<AtomId> {
        let mut left = atoms.to_vec();
        let is_sender = |&atom: &AtomId| {
            let before = left.len();
            program
                .sent(atom, roles)
                .for_each(|sent| left.retain(|&it| it != sent));
            left.len() < before
        };
        let label = self.closure.label.iter().copied();
        label.filter(is_sender).collect()
    }

    /// The atoms of the label that stand for one of `restrictions`, as a lower or an upper bound.
    pub(super) fn atoms_of(&self, program: &Program, restrictions: &[Restriction]) -> Vec<AtomId> {
        let is_listed = |&atom: &AtomId| match &program.meanings[atom] {
            Meaning::AtLeast(it) | Meaning::AtMost(it) => restrictions.contains(it),
            _ => false,
        };
        let label = self.closure.label.iter().copied();
        label.filter(is_listed).collect()
    }

    /// Remembers the choices behind `culprits` as a nogood. Says whether there were any.
    pub(super) fn learn(&mut self, program: &Program, culprits: &[AtomId]) -> bool {
        let nogood = blame(program, &self.closure.label, &self.choices, culprits);
        let is_avoidable = !nogood.is_empty();
        self.learned.nogoods.push(nogood);
        self.learned.received.clear();
        let atoms = self.learned.in_conflicts.iter().chain(&self.closure.label);
        self.learned.in_conflicts = sorted(atoms.copied());
        is_avoidable
    }
}
