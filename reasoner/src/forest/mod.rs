//! Global caching of tree models, for ontologies where exact contexts would be far too many.
//!
//! With inverses and chains, each path to a successor imposes a different set of atoms on it, and
//! nearly all of those change nothing there. So a *tree* is keyed only by the imposed atoms, or
//! [messages], that are *relevant* to it: those that would trigger a clause in it or further down.
//! It serves every parent that sends no other relevant ones. Trees are each other's children, in
//! cycles too, and each unravels to a model. Each makes its own choices and learns from its own
//! conflicts, so no choice undoes the work on other trees.
//!
//! A tree that fails is *impossible*, which is a proof, or *abandoned*, if it met an individual or
//! counting that takes the search.

mod analysis;
mod expansion;
mod messages;
mod root;
mod rounds;
mod successors;
mod table;
mod transfers;
mod tree;
mod trees;

use rustc_hash::{FxHashMap, FxHashSet};

use self::root::RootLabel;
use self::transfers::{Roles, Transfers};
use self::tree::{Growth, Learned, Request, TreeId};
use self::trees::Trees;
use crate::ids::{AtomId, RoleId, sorted};
use crate::program::{Changes, Program};
use crate::saturation::{Invalidated, Key, Saturation, tidy_key};
use crate::{Control, Stop};

/// Edits leave unused trees behind. The forest starts over once it has `MOST_GROWTH` times as many
/// trees as at the first edit, and more than `FEW_TREES`.
const MOST_GROWTH: usize = 4;
const FEW_TREES: usize = 50_000;

/// What the forest reads.
#[derive(Clone, Copy)]
pub(crate) struct ForestInputs<'a> {
    pub(crate) program: &'a Program,
    pub(crate) saturation: &'a Saturation,
    pub(crate) control: &'a Control,
}

impl<'a> ForestInputs<'a> {
    /// Some of what follows from `atom`.
    fn known(self, atom: AtomId) -> Result<&'a [AtomId], Stop> {
        let context = self
            .saturation
            .demand(self.program, &[atom], self.control)?;
        Ok(&context.label)
    }
}

/// What one method has found out about the elements with certain atoms.
#[derive(Clone)]
pub(crate) enum Finding<T> {
    Impossible,
    Possible(T),
    Unknown,
}

impl<T> Finding<T> {
    pub(crate) fn is_unknown(&self) -> bool {
        matches!(self, Self::Unknown)
    }

    pub(crate) fn possible(self) -> Option<T> {
        match self {
            Self::Possible(found) => Some(found),
            _ => None,
        }
    }
}

#[derive(Default)]
pub(crate) struct Forest {
    trees: Trees,
    transfers: Transfers,
    /// How many atoms there were when the messages were last read.
    atoms: usize,
    root: RootLabel,
    round: usize,
    /// The keys of the trees whose reported answers may no longer hold.
    retracted: Vec<Key>,
    /// Whether there has been an edit that the trees have not caught up with.
    is_behind: bool,
    /// How many trees there were at the first edit since the forest was started.
    usual_size: usize,
}

impl Forest {
    fn request(&mut self, key: &[AtomId], bans: &[AtomId]) -> TreeId {
        let [mut key, mut bans] = [key, bans].map(Key::from_slice);
        tidy_key(&mut key);
        tidy_key(&mut bans);
        let id = self.trees.find_or_create(&Request { key, bans });
        self.trees[id].is_asked = true;
        self.trees.wake(id);
        id
    }

    /// Grows the tree with `key` and none of `bans`. The answer holds until it is retracted.
    fn ask(
        &mut self,
        inputs: ForestInputs,
        key: &[AtomId],
        bans: &[AtomId],
    ) -> Result<Finding<TreeId>, Stop> {
        let id = self.request(key, bans);
        self.grow(inputs, Some(id))?;
        self.trees[id].is_reported = true;
        Ok(match self.trees[id].status {
            Growth::Impossible => Finding::Impossible,
            Growth::Expanded => Finding::Possible(id),
            _ => Finding::Unknown,
        })
    }

    fn note_change(&mut self, id: TreeId) {
        let tree = &mut self.trees[id];
        if std::mem::take(&mut tree.is_reported) {
            self.retracted.push(tree.request.key.clone());
        }
    }

    /// What the parent of an element with `key` must have, if a plain edge of `role` leads to it.
    pub(crate) fn successor(
        &mut self,
        inputs: ForestInputs,
        role: RoleId,
        key: &[AtomId],
    ) -> Result<Finding<Vec<AtomId>>, Stop> {
        let id = match self.ask(inputs, key, &[])? {
            Finding::Impossible => return Ok(Finding::Impossible),
            Finding::Unknown => return Ok(Finding::Unknown),
            Finding::Possible(id) => id,
        };
        let kind = self
            .transfers
            .kind(inputs.program, &Roles::from_slice(&[role]));
        let (tree, transfer) = (&mut self.trees[id], self.transfers.transfer(kind));
        tree.note_returns(inputs.program, kind, transfer);
        let leads_up = |role: &RoleId| transfer.up.binary_search(role).is_ok();
        Ok(match tree.room_for_parent(|it| leads_up(&it.role)) {
            Ok(None) => Finding::Possible(tree.returns(kind).to_vec()),
            Ok(Some(place)) if place.roles.iter().all(leads_up) => {
                Finding::Possible([tree.returns(kind), &place.fillers].concat())
            }
            _ => Finding::Unknown,
        })
    }

    /// Grows the trees of `atoms` together, which is quicker than one by one.
    pub(crate) fn prepare(&mut self, inputs: ForestInputs, atoms: &[AtomId]) -> Result<(), Stop> {
        atoms.iter().for_each(|&it| _ = self.request(&[it], &[]));
        self.grow(inputs, None)?;
        Ok(())
    }

    /// The `wanted` consequences of `atom`. Each that its tree has is banned in turn: either that is
    /// impossible, or it gives another model, which may rule out more.
    pub(crate) fn consequences(
        &mut self,
        inputs: ForestInputs,
        atom: AtomId,
        wanted: impl Fn(AtomId) -> bool,
    ) -> Result<Finding<Vec<AtomId>>, Stop> {
        let id = match self.ask(inputs, &[atom], &[])? {
            Finding::Impossible => return Ok(Finding::Impossible),
            Finding::Unknown => return Ok(Finding::Unknown),
            Finding::Possible(id) => id,
        };
        let known = sorted(inputs.known(atom)?.iter().copied().filter(|&it| wanted(it)));
        let label = self.trees[id].label.iter().copied();
        let possible = label.filter(|&it| wanted(it));
        let (mut sure, mut open): (Vec<_>, Vec<_>) =
            possible.partition(|it| known.binary_search(it).is_ok());
        while let Some(candidate) = open.pop() {
            match self.ask(inputs, &[atom], &[candidate])? {
                Finding::Impossible => sure.push(candidate),
                Finding::Possible(id) => open.retain(|&it| self.trees[id].has(it)),
                Finding::Unknown => return Ok(Finding::Unknown),
            }
        }
        Ok(Finding::Possible(sure))
    }

    /// Takes note of an edit, which has had saturation forget what it knew of the atoms `forgotten`.
    /// A model stays valid after a removal, and a refutation after an addition, so those are kept.
    pub(crate) fn revise(&mut self, program: &Program, changes: &Changes, forgotten: &[AtomId]) {
        self.is_behind = true;
        let size = self.trees.all.len();
        if self.usual_size == 0 {
            self.usual_size = size;
        }
        if changes.is_sweeping || size > FEW_TREES.max(MOST_GROWTH * self.usual_size) {
            self.trees.all.ids().for_each(|id| self.note_change(id));
            *self = Self {
                retracted: std::mem::take(&mut self.retracted),
                is_behind: true,
                ..Self::default()
            };
            return;
        }
        if !changes.removed.is_empty() {
            self.forget_failures(&sorted(changes.triggers.iter().chain(forgotten).copied()));
        }
        self.revise_messages(program);
        for id in self.trees.all.ids() {
            let tree = &mut self.trees.all[id];
            if changes.triggers.iter().any(|&it| tree.has(it)) {
                // What it passes up may have changed even if its label stays as it is.
                tree.read_label(program, &mut self.transfers);
                tree.learned.received.clear();
                self.trees.due.push(id);
                self.note_change(id);
            }
        }
    }

    fn revise_messages(&mut self, program: &Program) {
        self.atoms = program.atom_count();
        if !self.transfers.revise(program) {
            return;
        }
        for id in self.trees.all.ids() {
            let tree = &mut self.trees.all[id];
            if !tree.label.is_empty() {
                tree.read_messages(program, &mut self.transfers);
                self.trees.unsettled.push(id);
            }
        }
    }

    /// The trees whose failure or nogoods may rest on a clause of one of the sorted `touched` atoms.
    ///
    /// What a tree has learnt rests on the atoms of its conflicts, and on its failed children. It
    /// also rests on the atoms that it banned those from having, whose clauses were the reason to
    /// ban them.
    fn doubtful(&self, touched: &[AtomId]) -> FxHashSet<TreeId> {
        let (mut next, mut dependants) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
        for (id, tree) in self.trees.all.iter() {
            let bans = tree.request.bans.iter().filter(|_| tree.has_failed());
            let mut atoms = tree.learned.in_conflicts.iter().chain(bans);
            next.extend(
                atoms
                    .any(|it| touched.binary_search(it).is_ok())
                    .then_some(id),
            );
            for &child in &tree.learned.failed_children {
                dependants.entry(child).or_default().push(id);
            }
        }
        let mut doubtful = FxHashSet::default();
        while let Some(id) = next.pop() {
            doubtful.insert(id);
            next.extend(dependants.remove(&id).unwrap_or_default());
        }
        doubtful
    }

    fn forget_failures(&mut self, touched: &[AtomId]) {
        for id in sorted(self.doubtful(touched)) {
            if self.trees[id].has_failed() {
                self.note_change(id);
                self.trees[id].reset(Growth::New);
            }
            let learned = &mut self.trees[id].learned;
            *learned = Learned {
                received: std::mem::take(&mut learned.received),
                ..Learned::default()
            };
        }
    }

    /// The key, and the atoms in conflicts, of each tree that has had a part in a failed question.
    pub(crate) fn refutations(&self) -> Vec<(&[AtomId], &[AtomId])> {
        let all = self.trees.all.iter();
        let asked = all.filter(|it| it.1.is_reported && it.1.has_failed());
        let mut next: Vec<_> = asked.map(|it| it.0).collect();
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        while let Some(id) = next.pop() {
            if seen.insert(id) {
                let tree = &self.trees[id];
                found.push((&tree.request.key[..], &tree.learned.in_conflicts[..]));
                next.extend(&tree.learned.failed_children);
            }
        }
        found
    }

    pub(crate) fn is_behind(&self) -> bool {
        self.is_behind
    }

    pub(crate) fn catch_up(&mut self, inputs: ForestInputs) -> Result<(), Stop> {
        self.grow(inputs, None)?;
        self.is_behind = false;
        Ok(())
    }

    /// Adds the keys of the trees whose reported answers may no longer hold. In a search's
    /// footprint, a tree is recorded as the context with the same key.
    pub(crate) fn retract(&mut self, saturation: &Saturation, outdated: &mut Invalidated) {
        for key in self.retracted.drain(..) {
            outdated.add(saturation.id_of(&key), &key);
        }
    }
}
