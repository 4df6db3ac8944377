//! Works out what becomes of messages as they cross edges, for all trees of the same shape at once.
//!
//! A message at a tree's root brings others there: those that it implies, and those that come back
//! from the successors. That relation is the tree's *summary*. It depends only on the kinds of the
//! edges below, so there are few different summaries, and each is worked out once.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::messages::{MessageId, Messages};
use super::table::PairTable;
use crate::ids::{Id, IdVec, RoleId, ids, sorted};
use crate::program::Program;

ids! {
    /// An edge with a certain set of roles.
    pub(super) EdgeKind;
    /// Which messages each message brings to the same node. The default is none.
    pub(super) Summary;
    pub(super) RoundTripId;
}

/// Sorted.
pub(super) type Roles = SmallVec<[RoleId; 2]>;
/// Sorted.
type Pairs = Box<[(MessageId, MessageId)]>;

/// What happens at an edge, seen from the parent.
#[derive(Default)]
pub(super) struct EdgeTransfer {
    /// All the roles of the edge, sorted.
    pub(super) down: Vec<RoleId>,
    /// Their inverses, sorted.
    pub(super) up: Vec<RoleId>,
    /// The messages that cross downwards as they are.
    unchanged: FixedBitSet,
    /// Pairs of a message at the child and another at the parent that sends it there.
    sources: PairTable,
    /// Pairs of a message at the child and one that it sends up.
    upward: PairTable,
}

/// What happens at an edge and below it.
struct RoundTrip {
    /// Pairs of a message at the child and one that comes up for it.
    replies: PairTable,
    /// What that makes of the messages at the parent.
    summary: Summary,
}

pub(super) struct Transfers {
    pub(super) messages: Messages,
    kinds: IndexSet<Roles, FxBuildHasher>,
    by_kind: IdVec<EdgeKind, EdgeTransfer>,
    relations: IndexSet<Pairs, FxBuildHasher>,
    round_trip_ids: FxHashMap<(EdgeKind, Summary), RoundTripId>,
    round_trips: IdVec<RoundTripId, RoundTrip>,
    joins: FxHashMap<(Summary, Summary), Summary>,
    /// The inverses of summaries.
    inverses: FxHashMap<Summary, PairTable>,
    /// The messages' implications.
    pub(super) plain: Summary,
}

impl Default for Transfers {
    fn default() -> Self {
        Self {
            messages: Messages::default(),
            kinds: IndexSet::default(),
            by_kind: IdVec::default(),
            relations: IndexSet::from_iter([Pairs::default()]),
            round_trip_ids: FxHashMap::default(),
            round_trips: IdVec::default(),
            joins: FxHashMap::default(),
            inverses: FxHashMap::default(),
            plain: Summary::default(),
        }
    }
}

impl Transfers {
    /// Catches up with the program, and says whether its messages behave differently now. The ids
    /// of edge kinds and of summaries stay valid.
    pub(super) fn revise(&mut self, program: &Program) -> bool {
        let messages = Messages::of(program, &self.messages);
        if messages == self.messages {
            return false;
        }
        self.messages = messages;
        let kinds = self.kinds.iter();
        self.by_kind = kinds.map(|it| self.cross(program, it)).collect();
        (self.round_trip_ids, self.round_trips) = Default::default();
        self.plain = self.closed(self.messages.implications.clone());
        true
    }

    pub(super) fn kind(&mut self, program: &Program, roles: &Roles) -> EdgeKind {
        if let Some(known) = self.kinds.get_index_of(roles) {
            return EdgeKind::from_index(known);
        }
        self.kinds.insert(roles.clone());
        self.by_kind.push(self.cross(program, roles))
    }

    pub(super) fn transfer(&self, kind: EdgeKind) -> &EdgeTransfer {
        &self.by_kind[kind]
    }

    fn cross(&self, program: &Program, roles: &[RoleId]) -> EdgeTransfer {
        let supers = roles.iter().flat_map(|&it| program.roles.supers(it));
        let down = sorted(supers.copied());
        let up = sorted(down.iter().map(|it| it.inverse()));
        let over = |roles: &[RoleId]| {
            sorted(self.messages.sends.iter().flat_map(|(message, sends)| {
                let sends = sends.iter().filter(|it| roles.binary_search(&it.0).is_ok());
                sends.map(move |it| (message, it.1))
            }))
        };
        let (same, changed): (Vec<_>, Vec<_>) =
            over(&down).into_iter().partition(|it| it.0 == it.1);
        let mut unchanged = FixedBitSet::with_capacity(self.messages.len());
        unchanged.extend(same.iter().map(|it| it.0.index()));
        EdgeTransfer {
            unchanged,
            sources: PairTable::of(changed.iter().map(|it| (it.1, it.0))),
            upward: PairTable::of(over(&up)),
            down,
            up,
        }
    }

    /// The transitive closure of `pairs`, without the pairs of a message and itself.
    fn closed(&mut self, pairs: Vec<(MessageId, MessageId)>) -> Summary {
        let (pairs, mut closure) = (PairTable::of(pairs), Vec::new());
        let mut seen = FixedBitSet::with_capacity(self.messages.len());
        for first in pairs.firsts() {
            let (start, mut done) = (closure.len(), closure.len());
            seen.insert(first.index());
            let mut next = Some(first);
            while let Some(from) = next {
                let new = pairs.get(from).filter(|it| !seen.put(it.index()));
                closure.extend(new.map(|it| (first, it)));
                next = closure.get(done).map(|it| it.1);
                done += 1;
            }
            closure[start..].sort_unstable();
            closure[start..]
                .iter()
                .for_each(|it| seen.remove(it.1.index()));
            seen.remove(first.index());
        }
        self.relation(closure)
    }

    fn relation(&mut self, pairs: Vec<(MessageId, MessageId)>) -> Summary {
        Summary::from_index(self.relations.insert_full(pairs.into()).0)
    }

    /// The transitive closure of both. `one` must be closed already.
    pub(super) fn join(&mut self, one: Summary, other: Summary) -> Summary {
        if one == other {
            return one;
        } else if let Some(&known) = self.joins.get(&(one, other)) {
            return known;
        }
        let (own, new) = (&self.relations[one.index()], &self.relations[other.index()]);
        let mut rest = own.iter();
        let joined = match new
            .iter()
            .all(|new| rest.find(|&it| it >= new) == Some(new))
        {
            true => one,
            false => self.closed([&own[..], new].concat()),
        };
        self.joins.insert((one, other), joined);
        joined
    }

    /// What an edge of `role` from a node to itself makes of the messages there.
    pub(super) fn around(&mut self, program: &Program, role: RoleId) -> Summary {
        let kind = self.kind(program, &Roles::from_slice(&[role]));
        let pairs = self.by_kind[kind].sources.pairs().map(|it| (it.1, it.0));
        self.relation(sorted(pairs))
    }

    /// The round trip over an edge of `kind` to a child with the summary `below`.
    pub(super) fn round_trip(&mut self, kind: EdgeKind, below: Summary) -> RoundTripId {
        if let Some(&known) = self.round_trip_ids.get(&(kind, below)) {
            return known;
        }
        let transfer = &self.by_kind[kind];
        let later = self.relations[below.index()].iter();
        let later = later.flat_map(|&(from, to)| transfer.upward.get(to).map(move |it| (from, it)));
        let replies = PairTable::of(later.chain(transfer.upward.pairs()));
        let summary = replies.pairs();
        let summary = summary.flat_map(|(message, reply)| {
            let itself = transfer
                .unchanged
                .contains(message.index())
                .then_some(message);
            let sources = transfer.sources.get(message).chain(itself);
            sources
                .filter(move |&it| it != reply)
                .map(move |it| (it, reply))
        });
        let round_trip = RoundTrip {
            summary: self.relation(sorted(summary)),
            replies,
        };
        let id = self.round_trips.push(round_trip);
        self.round_trip_ids.insert((kind, below), id);
        id
    }

    pub(super) fn summary(&self, round_trip: RoundTripId) -> Summary {
        self.round_trips[round_trip].summary
    }

    /// Pairs of one of `imposed` and a message that comes back for it.
    pub(super) fn replies(
        &self,
        round_trip: RoundTripId,
        imposed: &[MessageId],
    ) -> impl Iterator<Item = (MessageId, MessageId)> {
        let replies = &self.round_trips[round_trip].replies;
        imposed
            .iter()
            .flat_map(|&message| replies.get(message).map(move |it| (message, it)))
    }

    /// Adds to `relevant` the messages that an edge of `kind` turns into one of `beyond`.
    /// Overwrites `beyond`.
    pub(super) fn pull_back(
        &self,
        kind: EdgeKind,
        beyond: &mut FixedBitSet,
        relevant: &mut FixedBitSet,
    ) {
        let transfer = &self.by_kind[kind];
        transfer
            .sources
            .image(beyond)
            .for_each(|it| relevant.insert(it));
        beyond.intersect_with(&transfer.unchanged);
        relevant.union_with(beyond);
    }

    /// Closes `relevant` backwards under `summary`, without the messages that are `held` anyway.
    pub(super) fn complete(
        &mut self,
        summary: Summary,
        relevant: &mut FixedBitSet,
        held: &FixedBitSet,
    ) {
        relevant.difference_with(held);
        let pairs = self.relations[summary.index()].iter();
        let reversed = || PairTable::of(pairs.map(|it| (it.1, it.0)));
        let inverses = self.inverses.entry(summary).or_insert_with(reversed);
        inverses.image(relevant).for_each(|it| relevant.insert(it));
        relevant.difference_with(held);
    }
}
