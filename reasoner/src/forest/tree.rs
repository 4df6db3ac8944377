//! One tree of the forest: what is asked of it, what it has become, and what it has learnt.

use fixedbitset::FixedBitSet;

use super::messages::MessageId;
use super::transfers::{EdgeKind, EdgeTransfer, Roles, Summary, Transfers};
use crate::ids::{AtomId, ids, sorted};
use crate::program::{Meaning, Program, Restriction};
use crate::saturation::Key;

ids! {
    pub(super) TreeId;
}

/// The atoms that a tree's root must have, and those that it must not.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Request {
    pub(super) key: Key,
    pub(super) bans: Key,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Growth {
    #[default]
    New,
    /// It has a label, but its relevant messages are not worked out yet.
    Labelled,
    Expanded,
    /// No element fits the request.
    Impossible,
    /// No way was found, but there may be one.
    Abandoned,
}

/// The successors over one kind of edge.
pub(super) struct ChildGroup {
    pub(super) kind: EdgeKind,
    /// The messages that are imposed on them.
    pub(super) messages: Box<[MessageId]>,
    pub(super) children: Vec<TreeId>,
}

/// An at-most restriction that leaves no room for the parent, unless that replaces a successor.
#[derive(PartialEq, Eq)]
pub(super) struct FullBound {
    pub(super) bound: Restriction,
    /// None if the room is taken by a loop.
    pub(super) successor: Option<Requirement>,
}

/// What it takes to replace a successor.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Requirement {
    pub(super) roles: Roles,
    pub(super) fillers: Key,
}

/// What a tree has found out by failing, and what it has taken from its successors since.
#[derive(Default)]
pub(super) struct Learned {
    pub(super) received: Vec<AtomId>,
    /// Sets of atoms that its root cannot have together.
    pub(super) nogoods: Vec<Key>,
    /// Pairs of restrictions that one successor cannot satisfy.
    pub(super) apart: Vec<(Restriction, Restriction)>,
    /// The atoms that its label had at a conflict, sorted, and the failed children that it has met.
    pub(super) in_conflicts: Vec<AtomId>,
    pub(super) failed_children: Vec<TreeId>,
    /// Whether some nogood only avoids what the forest cannot handle, so that a failure is no proof.
    pub(super) is_incomplete: bool,
}

#[derive(Default)]
pub(super) struct Tree {
    pub(super) request: Request,
    pub(super) status: Growth,
    /// Sorted.
    pub(super) label: Box<[AtomId]>,
    /// The round in which the label last changed.
    pub(super) round: usize,
    pub(super) has_bounds: bool,
    pub(super) full_bounds: Vec<FullBound>,
    pub(super) groups: Vec<ChildGroup>,
    /// The messages in the label.
    pub(super) held: FixedBitSet,
    /// The other messages that would trigger a clause, here or further down.
    pub(super) relevant: FixedBitSet,
    pub(super) summary: Summary,
    /// What the label passes up, for each kind of edge that has been asked about.
    pub(super) returns: Vec<(EdgeKind, Box<[AtomId]>)>,
    /// The trees that have had it as a child.
    pub(super) parents: Vec<TreeId>,
    pub(super) learned: Learned,
    /// Whether a question has been about it, rather than only a parent.
    pub(super) is_asked: bool,
    /// Whether the answer is still taken to hold.
    pub(super) is_reported: bool,
    pub(super) is_asleep: bool,
    /// Whether it was due while it was asleep, and so needs a visit when it wakes.
    pub(super) has_missed: bool,
}

impl Tree {
    pub(super) fn new(request: Request) -> Self {
        Self {
            request,
            is_asleep: true,
            has_missed: true,
            ..Self::default()
        }
    }

    /// Drops its label, its children and its nogoods. It stays asleep until it is needed again.
    pub(super) fn reset(&mut self, status: Growth) {
        *self = Self {
            status,
            parents: std::mem::take(&mut self.parents),
            ..Self::new(std::mem::take(&mut self.request))
        };
    }

    /// Works out afresh what depends on the label alone.
    pub(super) fn read_label(&mut self, program: &Program, transfers: &mut Transfers) {
        self.status = Growth::Labelled;
        self.returns.clear();
        (self.relevant, self.summary) = Default::default();
        self.read_messages(program, transfers);
    }

    /// Adds the relevant messages and the summary that follow from the label alone.
    pub(super) fn read_messages(&mut self, program: &Program, transfers: &mut Transfers) {
        self.held = transfers.messages.among(&self.label);
        self.relevant
            .union_with(&transfers.messages.relevant_to(&self.label));
        self.relevant.difference_with(&self.held);
        self.summary = transfers.join(self.summary, transfers.plain);
        for &atom in &self.label {
            if let Meaning::Loop(role) = program.meanings[atom] {
                for direction in [role, role.inverse()] {
                    let around = transfers.around(program, direction);
                    self.summary = transfers.join(self.summary, around);
                }
            }
        }
    }

    pub(super) fn has(&self, atom: AtomId) -> bool {
        self.label.binary_search(&atom).is_ok()
    }

    pub(super) fn has_failed(&self) -> bool {
        matches!(self.status, Growth::Impossible | Growth::Abandoned)
    }

    pub(super) fn children(&self) -> impl Iterator<Item = TreeId> {
        self.groups.iter().flat_map(|it| &it.children).copied()
    }

    /// Works out and stores what a parent over an edge of `kind` must have.
    pub(super) fn note_returns(
        &mut self,
        program: &Program,
        kind: EdgeKind,
        transfer: &EdgeTransfer,
    ) {
        if self.returns.iter().all(|it| it.0 != kind) {
            let label = self.label.iter();
            let returns = sorted(label.flat_map(|&it| program.sent(it, &transfer.up)));
            self.returns.push((kind, returns.into()));
        }
    }

    pub(super) fn returns(&self, kind: EdgeKind) -> &[AtomId] {
        let noted = self.returns.iter().find(|it| it.0 == kind);
        &noted.expect("they are stored first").1
    }

    /// The successor that a parent must replace, if any, given which bounds count it. Fails with the
    /// fillers of the full bounds if no one replacement makes room in all.
    pub(super) fn room_for_parent(
        &self,
        counts_parent: impl Fn(Restriction) -> bool,
    ) -> Result<Option<&Requirement>, Vec<AtomId>> {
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
