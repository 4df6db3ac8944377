//! One tree of the forest: what is asked of it, what it has become, and what it has learnt.

use fixedbitset::FixedBitSet;

use super::riders::RiderId;
use super::traffic::{Crossing, EdgeKind, Roles, Traffic, Trips};
use crate::ids::{AtomId, ids, sorted};
use crate::program::{Meaning, Program, Restriction};
use crate::saturation::Key;

ids! {
    pub(super) TreeId;
}

/// The atoms that a tree's root must have, and those that it must not.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Order {
    pub(super) key: Key,
    pub(super) bans: Key,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Status {
    #[default]
    Seed,
    /// It has a label, but what it minds is not worked out yet.
    Sprouted,
    Grown,
    /// No element fits the order.
    Impossible,
    /// No way was found, but there may be one.
    Abandoned,
}

/// The successors over one kind of edge.
pub(super) struct Bough {
    pub(super) kind: EdgeKind,
    /// The riders that are imposed on them.
    pub(super) riders: Box<[RiderId]>,
    pub(super) children: Vec<TreeId>,
}

/// An at-most restriction that leaves no room for the parent, unless that replaces a successor.
#[derive(PartialEq, Eq)]
pub(super) struct FullBound {
    pub(super) bound: Restriction,
    /// None if the room is taken by a loop.
    pub(super) successor: Option<Place>,
}

/// What it takes to replace a successor.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Place {
    pub(super) roles: Roles,
    pub(super) fillers: Key,
}

/// What a tree has found out by failing, and what it has taken from its successors since.
#[derive(Default)]
pub(super) struct Memory {
    pub(super) received: Vec<AtomId>,
    /// Sets of atoms that its root cannot have together.
    pub(super) nogoods: Vec<Key>,
    /// Pairs of restrictions that one successor cannot satisfy.
    pub(super) apart: Vec<(Restriction, Restriction)>,
    /// The atoms that its label had at a conflict, sorted, and the failed children that it has met.
    pub(super) in_conflicts: Vec<AtomId>,
    pub(super) failed_children: Vec<TreeId>,
    /// Whether one of the nogoods only avoids what the forest cannot handle.
    pub(super) has_dodged: bool,
}

#[derive(Default)]
pub(super) struct Tree {
    pub(super) order: Order,
    pub(super) status: Status,
    /// Sorted.
    pub(super) label: Box<[AtomId]>,
    /// The round in which the label last changed.
    pub(super) round: usize,
    pub(super) has_bounds: bool,
    pub(super) full_bounds: Vec<FullBound>,
    pub(super) boughs: Vec<Bough>,
    /// The riders in the label.
    pub(super) held: FixedBitSet,
    /// The other riders that would set something off, here or further down.
    pub(super) minded: FixedBitSet,
    pub(super) trips: Trips,
    /// What the label passes up, for each kind of edge that has been asked about.
    pub(super) returns: Vec<(EdgeKind, Box<[AtomId]>)>,
    /// The trees that have had it as a child.
    pub(super) parents: Vec<TreeId>,
    pub(super) memory: Memory,
    /// Whether a question has been about it, rather than only a parent.
    pub(super) is_asked: bool,
    /// Whether the answer is still taken to hold.
    pub(super) is_reported: bool,
    pub(super) is_asleep: bool,
    /// Whether it needs a visit when it wakes.
    pub(super) has_missed: bool,
}

impl Tree {
    pub(super) fn seed(order: Order) -> Self {
        Self {
            order,
            is_asleep: true,
            has_missed: true,
            ..Self::default()
        }
    }

    /// Drops all that it has become and learnt. It stays asleep until it is needed again.
    pub(super) fn fell(&mut self, status: Status) {
        *self = Self {
            status,
            parents: std::mem::take(&mut self.parents),
            ..Self::seed(std::mem::take(&mut self.order))
        };
    }

    /// Works out afresh what depends on the label alone.
    pub(super) fn read_label(&mut self, program: &Program, traffic: &mut Traffic) {
        self.status = Status::Sprouted;
        self.returns.clear();
        (self.minded, self.trips) = Default::default();
        self.mind_new_riders(program, traffic);
    }

    /// Adds what the label alone makes of the riders to what is noted of them.
    pub(super) fn mind_new_riders(&mut self, program: &Program, traffic: &mut Traffic) {
        self.held = traffic.riders.among(&self.label);
        self.minded
            .union_with(&traffic.riders.minded_by(&self.label));
        self.minded.difference_with(&self.held);
        self.trips = traffic.join(self.trips, traffic.plain);
        for &atom in &self.label {
            if let Meaning::Loop(role) = program.meanings[atom] {
                for direction in [role, role.inverse()] {
                    let around = traffic.around(program, direction);
                    self.trips = traffic.join(self.trips, around);
                }
            }
        }
    }

    pub(super) fn has(&self, atom: AtomId) -> bool {
        self.label.binary_search(&atom).is_ok()
    }

    pub(super) fn has_failed(&self) -> bool {
        matches!(self.status, Status::Impossible | Status::Abandoned)
    }

    pub(super) fn children(&self) -> impl Iterator<Item = TreeId> {
        self.boughs.iter().flat_map(|it| &it.children).copied()
    }

    /// Makes ready what a parent over an edge of `kind` must have.
    pub(super) fn note_returns(&mut self, program: &Program, kind: EdgeKind, crossing: &Crossing) {
        if self.returns.iter().all(|it| it.0 != kind) {
            let label = self.label.iter();
            let returns = sorted(label.flat_map(|&it| program.sent(it, &crossing.up)));
            self.returns.push((kind, returns.into()));
        }
    }

    pub(super) fn returns(&self, kind: EdgeKind) -> &[AtomId] {
        let noted = self.returns.iter().find(|it| it.0 == kind);
        &noted.expect("they are noted first").1
    }

    /// The successor that a parent must replace, if any, given which bounds count it. Fails with the
    /// fillers of the full bounds if no one replacement makes room in all.
    pub(super) fn room_for_parent(
        &self,
        counts_parent: impl Fn(Restriction) -> bool,
    ) -> Result<Option<&Place>, Vec<AtomId>> {
        let full = self.full_bounds.iter().filter(|it| counts_parent(it.bound));
        let Some(first) = full.clone().next() else {
            return Ok(None);
        };
        match &first.successor {
            Some(place) if full.clone().all(|it| it.successor == first.successor) => {
                Ok(Some(place))
            }
            _ => Err(full.map(|it| it.bound.filler).collect()),
        }
    }
}
