//! Expands one tree, with existing trees as its children, and requests the children that are
//! missing.
//!
//! Every atom that a child passes up counts as a choice, since it may rest on a choice in the
//! child. If it leads to a conflict, the child is replaced by one that is banned from passing it
//! up.

use std::cmp::Reverse;

use super::ForestInputs;
use super::messages::MessageId;
use super::root::{AttemptFailure, RootLabel};
use super::successors::{Certainty, SuccessorGroup, join};
use super::transfers::{EdgeKind, Transfers};
use super::tree::{ChildGroup, FullBound, Growth, Request, Requirement, TreeId};
use super::trees::Trees;
use crate::ids::{AtomId, Id, sorted};
use crate::program::Restriction;
use crate::saturation::tidy_key;

/// What the root imposes over one kind of edge.
struct Imposed {
    kind: EdgeKind,
    messages: Box<[MessageId]>,
    others: Vec<AtomId>,
}

pub(super) struct Expansion<'a> {
    inputs: ForestInputs<'a>,
    trees: &'a mut Trees,
    transfers: &'a mut Transfers,
    root: &'a mut RootLabel,
    branches: Vec<SuccessorGroup>,
    imposed_by_kind: Vec<Imposed>,
    /// The request for the child that is being looked for.
    request: Request,
}

/// What an attempt has made, beside the root's label.
pub(super) struct Subtrees {
    pub(super) groups: Vec<ChildGroup>,
    pub(super) full_bounds: Vec<FullBound>,
}

impl<'a> Expansion<'a> {
    pub(super) fn new(
        inputs: ForestInputs<'a>,
        trees: &'a mut Trees,
        transfers: &'a mut Transfers,
        root: &'a mut RootLabel,
    ) -> Self {
        Self {
            inputs,
            trees,
            transfers,
            root,
            branches: Vec::new(),
            imposed_by_kind: Vec::new(),
            request: Request::default(),
        }
    }

    pub(super) fn attempt(mut self, request: &Request) -> Result<Subtrees, AttemptFailure> {
        self.root.start(self.inputs, request)?;
        loop {
            self.root.complete(self.inputs)?;
            self.root.check_plain(self.inputs.program)?;
            let atoms = self.root.closure.label.len();
            self.branch_out()?;
            if self.root.closure.label.len() == atoms {
                return Ok(self.subtrees());
            }
        }
    }

    /// Gives each existential restriction a child, within the at-most restrictions.
    fn branch_out(&mut self) -> Result<(), AttemptFailure> {
        let (program, saturation) = (self.inputs.program, self.inputs.saturation);
        self.imposed_by_kind.clear();
        // The most specific come first, so that the others can share their children.
        let mut existentials = self.root.closure.existentials.clone();
        existentials.sort_by_cached_key(|it| {
            let size = saturation.of_atom(it.filler).map(|it| it.label.len());
            (Reverse(size), program.roles.subs(it.role).len(), it.filler)
        });
        self.branches = existentials.into_iter().map(SuccessorGroup::new).collect();
        loop {
            self.fit_bounds()?;
            let Some(next) = self.branches.iter().position(|it| it.child.is_none()) else {
                return self.check_exclusions();
            };
            let mut branch = self.branches.remove(next);
            if !self.is_redundant(&branch) {
                self.link(&mut branch)?;
                self.branches.insert(next, branch);
            }
        }
    }

    /// Whether a child that no bound counts already satisfies the branch's one restriction.
    fn is_redundant(&self, branch: &SuccessorGroup) -> bool {
        let (program, origins) = (self.inputs.program, &branch.origins[..]);
        let &[wanted @ Restriction { count: 1, .. }] = origins else {
            return false;
        };
        let (role, filler) = (wanted.role, wanted.filler);
        self.branches.iter().any(|other| {
            let mut bounds = self.root.closure.at_mosts.iter();
            other.is_over(program, role)
                && other.child.is_some_and(|it| self.trees[it.1].has(filler))
                && !bounds.any(|it| other.is_over(program, it.role))
        })
    }

    /// The places of the branches that `bound` is known to count, and how many elements it counts.
    fn tally(&self, bound: Restriction) -> (Vec<usize>, u64) {
        let (program, closure) = (self.inputs.program, &self.root.closure);
        let is_counted = |&place: &usize| {
            let branch = &self.branches[place];
            let has_filler = |(_, child): (_, TreeId)| self.trees[child].has(bound.filler);
            branch.is_over(program, bound.role)
                && (bound.filler == AtomId::TOP || branch.child.is_some_and(has_filler))
        };
        let counted: Vec<_> = (0..self.branches.len()).filter(is_counted).collect();
        let successors: u64 = counted.iter().map(|&it| self.branches[it].count).sum();
        let itself = u64::from(closure.loop_counts(program, bound));
        (counted, successors + itself)
    }

    fn fit_bounds(&mut self) -> Result<(), AttemptFailure> {
        for index in 0..self.root.closure.at_mosts.len() {
            let bound = self.root.closure.at_mosts[index];
            let certainty = match bound.is_functional() {
                true => Certainty::Forced,
                false => Certainty::Joined,
            };
            loop {
                let (counted, total) = self.tally(bound);
                if total <= bound.count {
                    break;
                }
                if join(
                    &mut self.branches,
                    &counted,
                    &self.root.learned.apart,
                    certainty,
                )
                .is_none()
                {
                    let origins = counted.iter().flat_map(|&it| &self.branches[it].origins);
                    let restrictions: Vec<_> = origins.copied().chain([bound]).collect();
                    let culprits = self.root.atoms_of(self.inputs.program, &restrictions);
                    return Err(AttemptFailure::Unsupported(culprits));
                }
            }
        }
        Ok(())
    }

    /// Data values may coincide without being joined, and a set of them may be too small.
    fn check_exclusions(&self) -> Result<(), AttemptFailure> {
        let (program, roles) = (self.inputs.program, &self.inputs.program.roles);
        for branch in &self.branches {
            let own = &branch.place.roles;
            let is_data = program.is_data(own[0]);
            let clashes = |&role| match is_data {
                true => roles.has_exclusions(role),
                false => own.iter().any(|&it| roles.are_disjoint(role, it)),
            };
            if is_data && branch.origins.iter().any(|it| it.count > 1) || own.iter().any(clashes) {
                return Err(AttemptFailure::Unsupported(self.causes(branch, &[])));
            }
        }
        Ok(())
    }

    /// The place in `imposed_by_kind` of what the root imposes over the branch's roles.
    fn load(&mut self, branch: &SuccessorGroup) -> usize {
        let (program, roles) = (self.inputs.program, &branch.place.roles);
        let kind = self.transfers.kind(program, roles);
        if let Some(known) = self.imposed_by_kind.iter().position(|it| it.kind == kind) {
            return known;
        }
        let ranges = roles.iter().flat_map(|it| &program.domains[it.inverse()]);
        let imposed = self.root.imposed(&self.transfers.transfer(kind).down);
        let (mut messages, mut others) = (Vec::new(), Vec::new());
        for atom in imposed.chain(ranges.copied()) {
            match self.transfers.messages.id(atom) {
                Some(message) => messages.push(message),
                None => others.push(atom),
            }
        }
        self.imposed_by_kind.push(Imposed {
            kind,
            messages: sorted(messages).into(),
            others,
        });
        self.imposed_by_kind.len() - 1
    }

    fn link(&mut self, branch: &mut SuccessorGroup) -> Result<(), AttemptFailure> {
        loop {
            let load = self.load(branch);
            let child = self.child(branch, load)?;
            if !self.replace_grandchild(branch, self.imposed_by_kind[load].kind, child)? {
                branch.child = Some((self.imposed_by_kind[load].kind, child));
                return Ok(());
            }
        }
    }

    /// Starts from the tree of the fillers alone, and adds to its request only what must be there.
    fn child(&mut self, branch: &SuccessorGroup, load: usize) -> Result<TreeId, AttemptFailure> {
        let is_data = self.inputs.program.is_data(branch.place.roles[0]);
        let request = &mut self.request;
        request.key.clear();
        request.bans.clear();
        request.key.extend_from_slice(&branch.place.fillers);
        request
            .key
            .extend_from_slice(&self.imposed_by_kind[load].others);
        request.key.extend(is_data.then_some(AtomId::LITERAL));
        let mut reasons = Vec::new();
        loop {
            tidy_key(&mut self.request.key);
            tidy_key(&mut self.request.bans);
            let id = self.trees.find_or_create(&self.request);
            let status = self.trees[id].status;
            match status {
                Growth::Impossible | Growth::Abandoned => {
                    self.root.learned.failed_children.push(id);
                    let is_sure = status == Growth::Impossible;
                    return Err(self.failure(branch, &self.request.key.clone(), reasons, is_sure));
                }
                Growth::New | Growth::Labelled => return Ok(id),
                Growth::Expanded if self.take(id, load, &mut reasons) => return Ok(id),
                Growth::Expanded => {}
            }
        }
    }

    /// Takes what the child passes up, if the child fits. If not, adds to its request the relevant
    /// messages, or else bans, and adds to `reasons` the atoms of the root that make the bans
    /// necessary.
    fn take(&mut self, id: TreeId, load: usize, reasons: &mut Vec<AtomId>) -> bool {
        let (program, root, request) = (self.inputs.program, &mut *self.root, &mut self.request);
        let (tree, load) = (&mut self.trees[id], &self.imposed_by_kind[load]);
        let size = request.key.len();
        let relevant = load
            .messages
            .iter()
            .filter(|it| tree.relevant.contains(it.index()));
        request
            .key
            .extend(relevant.map(|&it| self.transfers.messages.atom(it)));
        if request.key.len() > size {
            return false;
        }
        let round_trip = self.transfers.round_trip(load.kind, tree.summary);
        let (messages, transfer) = (&self.transfers.messages, self.transfers.transfer(load.kind));
        let mut new = Vec::new();
        for (message, reply) in self.transfers.replies(round_trip, &load.messages) {
            let reply = messages.atom(reply);
            if root.closure.has(reply) || tree.held.contains(message.index()) {
                continue;
            }
            match root.reasons_against(reply) {
                None => new.push(reply),
                // The root cannot take the reply. With the message in the child's key, the atom
                // that sends the reply is in the child's label, where it can be banned.
                Some(_) => request.key.push(messages.atom(message)),
            }
        }
        if request.key.len() > size {
            return false;
        }
        tree.note_returns(program, load.kind, transfer);
        let mut refused = Vec::new();
        for &atom in tree
            .returns(load.kind)
            .iter()
            .filter(|&&it| !root.closure.has(it))
        {
            match root.reasons_against(atom) {
                Some(reasons_against) => {
                    reasons.extend(reasons_against);
                    refused.push(atom);
                }
                None => new.push(atom),
            }
        }
        if refused.is_empty() {
            new.into_iter().for_each(|it| root.receive(it));
            return true;
        }
        let is_sender = |&it: &AtomId| {
            program
                .sent(it, &transfer.up)
                .any(|it| refused.contains(&it))
        };
        request
            .bans
            .extend(tree.label.iter().copied().filter(is_sender));
        false
    }

    /// Where the child has no room for its parent, the root takes the place of one of the child's
    /// successors. Says whether that gave the branch a new role.
    fn replace_grandchild(
        &mut self,
        branch: &mut SuccessorGroup,
        kind: EdgeKind,
        child: TreeId,
    ) -> Result<bool, AttemptFailure> {
        let (program, up) = (self.inputs.program, &self.transfers.transfer(kind).up);
        let counts_root = |bound: Restriction| {
            up.binary_search(&bound.role).is_ok() && self.root.closure.has(bound.filler)
        };
        let Requirement { roles, fillers } = match self.trees[child].room_for_parent(counts_root) {
            Ok(None) => return Ok(false),
            Ok(Some(place)) => place.clone(),
            Err(counted) => return Err(self.failure(branch, &[], counted, false)),
        };
        let roles = roles.iter().map(|it| it.inverse());
        let gained: Vec<_> = roles.filter(|&it| !branch.is_over(program, it)).collect();
        let domains = gained.iter().flat_map(|&it| &program.domains[it]);
        for &atom in fillers.iter().chain(domains) {
            let reasons_against = self.root.reasons_against(atom).map(Vec::from_iter);
            if let Some(reasons) = reasons_against {
                return Err(self.failure(branch, &[], reasons, false));
            }
            self.root.receive(atom);
        }
        if gained.is_empty() {
            return Ok(false);
        }
        branch.certainty = branch.certainty.max(Certainty::Widened);
        branch.add_roles(gained);
        Ok(true)
    }

    /// The atoms of the label that call for the branch, and make it impose `imposed`.
    fn causes(&self, branch: &SuccessorGroup, imposed: &[AtomId]) -> Vec<AtomId> {
        let program = self.inputs.program;
        let mut restrictions = branch.origins.to_vec();
        if branch.origins.len() > 1 {
            let bounds = self.root.closure.at_mosts.iter();
            restrictions.extend(bounds.filter(|it| branch.is_over(program, it.role)));
        }
        let roles = branch.place.roles.iter();
        let roles = roles.flat_map(|&it| program.roles.supers(it));
        let mut atoms = self.root.senders(program, imposed, &sorted(roles.copied()));
        atoms.extend(self.root.atoms_of(program, &restrictions));
        atoms
    }

    /// What follows for the root when the child with the key `imposed` fails, with the further
    /// `reasons`.
    fn failure(
        &mut self,
        branch: &SuccessorGroup,
        imposed: &[AtomId],
        mut reasons: Vec<AtomId>,
        is_sure: bool,
    ) -> AttemptFailure {
        if let (Certainty::Joined, &[first, .., last]) = (branch.certainty, &branch.origins[..])
            && !self.root.learned.apart.contains(&(first, last))
        {
            self.root.learned.apart.push((first, last));
            return AttemptFailure::Retry;
        }
        reasons.extend(self.causes(branch, imposed));
        match is_sure && branch.certainty == Certainty::Forced {
            true => AttemptFailure::Conflict(reasons),
            false => AttemptFailure::Unsupported(reasons),
        }
    }

    fn subtrees(self) -> Subtrees {
        let full = self.root.closure.at_mosts.iter().filter_map(|&bound| {
            let (counted, total) = self.tally(bound);
            let successor = counted.last().map(|&it| self.branches[it].place.clone());
            (total >= bound.count).then_some(FullBound { bound, successor })
        });
        let full_bounds = full.collect();
        let groups = self
            .imposed_by_kind
            .into_iter()
            .map(|Imposed { kind, messages, .. }| {
                let children = self.branches.iter().filter_map(|it| it.child);
                ChildGroup {
                    kind,
                    messages,
                    children: sorted(children.filter(|it| it.0 == kind).map(|it| it.1)),
                }
            });
        Subtrees {
            groups: groups.filter(|it| !it.children.is_empty()).collect(),
            full_bounds,
        }
    }
}
