//! Works out one tree from the trees that there are, and orders those that it lacks.
//!
//! All that a child passes up is a guess, since the child may have guessed. A guess that leads to a
//! conflict is ruled out, and the child is then replaced by one that is banned from passing it up.

use std::cmp::Reverse;

use super::Ground;
use super::branch::{Branch, Shape, join};
use super::riders::RiderId;
use super::root::{Root, Setback};
use super::traffic::{EdgeKind, Traffic};
use super::tree::{Bough, FullBound, Order, Place, Status, TreeId};
use super::trees::Trees;
use crate::ids::{AtomId, Id, sorted};
use crate::program::Restriction;
use crate::saturation::tidy_key;

/// What the root imposes over one kind of edge.
struct Load {
    kind: EdgeKind,
    riders: Box<[RiderId]>,
    others: Vec<AtomId>,
}

pub(super) struct Growth<'a> {
    ground: Ground<'a>,
    trees: &'a mut Trees,
    traffic: &'a mut Traffic,
    root: &'a mut Root,
    branches: Vec<Branch>,
    loads: Vec<Load>,
    /// That of the child that is being looked for.
    order: Order,
}

/// What an attempt has made, beside the root's label.
pub(super) struct Crown {
    pub(super) boughs: Vec<Bough>,
    pub(super) full_bounds: Vec<FullBound>,
}

impl<'a> Growth<'a> {
    pub(super) fn new(
        ground: Ground<'a>,
        trees: &'a mut Trees,
        traffic: &'a mut Traffic,
        root: &'a mut Root,
    ) -> Self {
        Self {
            ground,
            trees,
            traffic,
            root,
            branches: Vec::new(),
            loads: Vec::new(),
            order: Order::default(),
        }
    }

    pub(super) fn attempt(mut self, order: &Order) -> Result<Crown, Setback> {
        self.root.start(self.ground, order)?;
        loop {
            self.root.complete(self.ground)?;
            self.root.check_plain(self.ground.program)?;
            let atoms = self.root.closure.label.len();
            self.branch_out()?;
            if self.root.closure.label.len() == atoms {
                return Ok(self.crown());
            }
        }
    }

    /// Gives each existential restriction a child, within the at-most restrictions.
    fn branch_out(&mut self) -> Result<(), Setback> {
        let (program, saturation) = (self.ground.program, self.ground.saturation);
        self.loads.clear();
        // The most specific come first, so that the others can share their children.
        let mut existentials = self.root.closure.existentials.clone();
        existentials.sort_by_cached_key(|it| {
            let size = saturation.of_atom(it.filler).map(|it| it.label.len());
            (Reverse(size), program.roles.subs(it.role).len(), it.filler)
        });
        self.branches = existentials.into_iter().map(Branch::new).collect();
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
    fn is_redundant(&self, branch: &Branch) -> bool {
        let (
            program,
            &[
                Restriction {
                    count: 1,
                    role,
                    filler,
                },
            ],
        ) = (self.ground.program, &branch.origins[..])
        else {
            return false;
        };
        self.branches.iter().any(|other| {
            let mut bounds = self.root.closure.at_mosts.iter();
            other.is_over(program, role)
                && other.child.is_some_and(|it| self.trees[it.1].has(filler))
                && !bounds.any(|it| other.is_over(program, it.role))
        })
    }

    /// The places of the branches that `bound` is known to count, and how many elements it counts.
    fn tally(&self, bound: Restriction) -> (Vec<usize>, u64) {
        let (program, closure) = (self.ground.program, &self.root.closure);
        let is_counted = |&place: &usize| {
            let branch = &self.branches[place];
            let has_filler = |(_, child): (_, TreeId)| self.trees[child].has(bound.filler);
            branch.is_over(program, bound.role)
                && (bound.filler == AtomId::TOP || branch.child.is_some_and(has_filler))
        };
        let counted: Vec<_> = (0..self.branches.len()).filter(is_counted).collect();
        let successors: u64 = counted.iter().map(|&it| self.branches[it].count).sum();
        (
            counted,
            successors + u64::from(closure.loop_counts(program, bound)),
        )
    }

    fn fit_bounds(&mut self) -> Result<(), Setback> {
        for index in 0..self.root.closure.at_mosts.len() {
            let bound = self.root.closure.at_mosts[index];
            let shape = match bound.is_functional() {
                true => Shape::Forced,
                false => Shape::Joined,
            };
            loop {
                let (counted, total) = self.tally(bound);
                if total <= bound.count {
                    break;
                }
                if join(&mut self.branches, &counted, &self.root.memory.apart, shape).is_none() {
                    let origins = counted.iter().flat_map(|&it| &self.branches[it].origins);
                    let restrictions: Vec<_> = origins.copied().chain([bound]).collect();
                    let culprits = self.root.atoms_of(self.ground.program, &restrictions);
                    return Err(Setback::Obstacle(culprits));
                }
            }
        }
        Ok(())
    }

    /// Data values may coincide without being joined, and a set of them may be too small.
    fn check_exclusions(&self) -> Result<(), Setback> {
        let (program, roles) = (self.ground.program, &self.ground.program.roles);
        for branch in &self.branches {
            let own = &branch.place.roles;
            let is_data = program.is_data(own[0]);
            let clashes = |&role| match is_data {
                true => roles.has_exclusions(role),
                false => own.iter().any(|&it| roles.are_disjoint(role, it)),
            };
            if is_data && branch.origins.iter().any(|it| it.count > 1) || own.iter().any(clashes) {
                return Err(Setback::Obstacle(self.grounds(branch, &[])));
            }
        }
        Ok(())
    }

    /// The place among the loads of that for the branch's roles.
    fn load(&mut self, branch: &Branch) -> usize {
        let (program, roles) = (self.ground.program, &branch.place.roles);
        let kind = self.traffic.kind(program, roles);
        if let Some(known) = self.loads.iter().position(|it| it.kind == kind) {
            return known;
        }
        let ranges = roles.iter().flat_map(|it| &program.domains[it.inverse()]);
        let imposed = self.root.imposed(&self.traffic.crossing(kind).down);
        let (mut riders, mut others) = (Vec::new(), Vec::new());
        for atom in imposed.chain(ranges.copied()) {
            match self.traffic.riders.id(atom) {
                Some(rider) => riders.push(rider),
                None => others.push(atom),
            }
        }
        self.loads.push(Load {
            kind,
            riders: sorted(riders).into(),
            others,
        });
        self.loads.len() - 1
    }

    fn link(&mut self, branch: &mut Branch) -> Result<(), Setback> {
        loop {
            let load = self.load(branch);
            let child = self.child(branch, load)?;
            if !self.replace_grandchild(branch, self.loads[load].kind, child)? {
                branch.child = Some((self.loads[load].kind, child));
                return Ok(());
            }
        }
    }

    /// Starts from the tree of the fillers alone, and adds to its order only what must be there.
    fn child(&mut self, branch: &Branch, load: usize) -> Result<TreeId, Setback> {
        let is_data = self.ground.program.is_data(branch.place.roles[0]);
        let order = &mut self.order;
        order.key.clear();
        order.bans.clear();
        order.key.extend_from_slice(&branch.place.fillers);
        order.key.extend_from_slice(&self.loads[load].others);
        order.key.extend(is_data.then_some(AtomId::LITERAL));
        let mut reasons = Vec::new();
        loop {
            tidy_key(&mut self.order.key);
            tidy_key(&mut self.order.bans);
            let id = self.trees.find_or_plant(&self.order);
            let status = self.trees[id].status;
            match status {
                Status::Impossible | Status::Abandoned => {
                    self.root.memory.failed_children.push(id);
                    let is_sure = status == Status::Impossible;
                    return Err(self.setback(branch, &self.order.key.clone(), reasons, is_sure));
                }
                Status::Seed | Status::Sprouted => return Ok(id),
                Status::Grown if self.take(id, load, &mut reasons) => return Ok(id),
                Status::Grown => {}
            }
        }
    }

    /// Takes what the child passes up, if the child fits. If not, adds to its order the riders that
    /// it must see, or else bans, and to `reasons` the atoms that call for those.
    fn take(&mut self, id: TreeId, load: usize, reasons: &mut Vec<AtomId>) -> bool {
        let (program, root, order) = (self.ground.program, &mut *self.root, &mut self.order);
        let (tree, load) = (&mut self.trees[id], &self.loads[load]);
        let size = order.key.len();
        let minded = load
            .riders
            .iter()
            .filter(|it| tree.minded.contains(it.index()));
        order
            .key
            .extend(minded.map(|&it| self.traffic.riders.atom(it)));
        if order.key.len() > size {
            return false;
        }
        let passage = self.traffic.passage(load.kind, tree.trips);
        let (riders, crossing) = (&self.traffic.riders, self.traffic.crossing(load.kind));
        let mut new = Vec::new();
        for (rider, echo) in self.traffic.echoes(passage, &load.riders) {
            let echo = riders.atom(echo);
            if root.closure.has(echo) || tree.held.contains(rider.index()) {
                continue;
            }
            match root.objection(echo) {
                None => new.push(echo),
                // In the key it becomes part of the child, where a ban can deal with it.
                Some(_) => order.key.push(riders.atom(rider)),
            }
        }
        if order.key.len() > size {
            return false;
        }
        tree.note_returns(program, load.kind, crossing);
        let mut refused = Vec::new();
        for &atom in tree
            .returns(load.kind)
            .iter()
            .filter(|&&it| !root.closure.has(it))
        {
            match root.objection(atom) {
                Some(objection) => {
                    reasons.extend(objection);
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
                .sent(it, &crossing.up)
                .any(|it| refused.contains(&it))
        };
        order
            .bans
            .extend(tree.label.iter().copied().filter(is_sender));
        false
    }

    /// Where the child has no room for its parent, the root takes the place of one of the child's
    /// successors. Says whether that gave the branch a new role.
    fn replace_grandchild(
        &mut self,
        branch: &mut Branch,
        kind: EdgeKind,
        child: TreeId,
    ) -> Result<bool, Setback> {
        let (program, up) = (self.ground.program, &self.traffic.crossing(kind).up);
        let counts_root = |bound: Restriction| {
            up.binary_search(&bound.role).is_ok() && self.root.closure.has(bound.filler)
        };
        let Place { roles, fillers } = match self.trees[child].room_for_parent(counts_root) {
            Ok(None) => return Ok(false),
            Ok(Some(place)) => place.clone(),
            Err(counted) => return Err(self.setback(branch, &[], counted, false)),
        };
        let roles = roles.iter().map(|it| it.inverse());
        let gained: Vec<_> = roles.filter(|&it| !branch.is_over(program, it)).collect();
        let domains = gained.iter().flat_map(|&it| &program.domains[it]);
        for &atom in fillers.iter().chain(domains) {
            let objection = self.root.objection(atom).map(Vec::from_iter);
            if let Some(reasons) = objection {
                return Err(self.setback(branch, &[], reasons, false));
            }
            self.root.receive(atom);
        }
        if gained.is_empty() {
            return Ok(false);
        }
        branch.shape = branch.shape.max(Shape::Widened);
        branch.add_roles(gained);
        Ok(true)
    }

    /// The atoms of the label that call for the branch, and make it impose `imposed`.
    fn grounds(&self, branch: &Branch, imposed: &[AtomId]) -> Vec<AtomId> {
        let program = self.ground.program;
        let mut restrictions = branch.origins.to_vec();
        if branch.origins.len() > 1 {
            let bounds = self.root.closure.at_mosts.iter();
            restrictions.extend(bounds.filter(|it| branch.is_over(program, it.role)));
        }
        let roles = branch
            .place
            .roles
            .iter()
            .flat_map(|&it| program.roles.supers(it));
        let mut atoms = self.root.senders(program, imposed, &sorted(roles.copied()));
        atoms.extend(self.root.atoms_of(program, &restrictions));
        atoms
    }

    /// What it means that the branch fails, given `imposed` and the further `reasons`.
    fn setback(
        &mut self,
        branch: &Branch,
        imposed: &[AtomId],
        mut reasons: Vec<AtomId>,
        is_sure: bool,
    ) -> Setback {
        if let (Shape::Joined, &[first, .., last]) = (branch.shape, &branch.origins[..])
            && !self.root.memory.apart.contains(&(first, last))
        {
            self.root.memory.apart.push((first, last));
            return Setback::Retry;
        }
        reasons.extend(self.grounds(branch, imposed));
        match is_sure && branch.shape == Shape::Forced {
            true => Setback::Conflict(reasons),
            false => Setback::Obstacle(reasons),
        }
    }

    fn crown(self) -> Crown {
        let full = self.root.closure.at_mosts.iter().filter_map(|&bound| {
            let (counted, total) = self.tally(bound);
            let successor = counted.last().map(|&it| self.branches[it].place.clone());
            (total >= bound.count).then_some(FullBound { bound, successor })
        });
        let full_bounds = full.collect();
        let boughs = self.loads.into_iter().map(|Load { kind, riders, .. }| {
            let children = self.branches.iter().filter_map(|it| it.child);
            Bough {
                kind,
                riders,
                children: sorted(children.filter(|it| it.0 == kind).map(|it| it.1)),
            }
        });
        Crown {
            boughs: boughs.filter(|it| !it.children.is_empty()).collect(),
            full_bounds,
        }
    }
}
