//! Follows riders over edges and back, for all trees of the same build at once.
//!
//! A rider at a tree's root brings others there: those that it implies, and those that come back
//! from a trip through the successors. That depends only on the kinds of the edges below, so trees
//! share few such relations, and each is worked out once.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::riders::{RiderId, Riders};
use super::table::Table;
use crate::ids::{Id, IdVec, RoleId, ids, sorted};
use crate::program::Program;

ids! {
    /// An edge with a certain set of roles.
    pub(super) EdgeKind;
    /// Which riders each rider brings to the same node. The default is none.
    pub(super) Trips;
    pub(super) PassageId;
}

/// Sorted.
pub(super) type Roles = SmallVec<[RoleId; 2]>;
/// Sorted.
type Pairs = Box<[(RiderId, RiderId)]>;

/// What happens at an edge, seen from the parent.
#[derive(Default)]
pub(super) struct Crossing {
    /// All the roles of the edge, sorted.
    pub(super) down: Vec<RoleId>,
    /// Their inverses, sorted.
    pub(super) up: Vec<RoleId>,
    /// The riders that cross downwards as they are.
    staying: FixedBitSet,
    /// Pairs of a rider at the child and another at the parent that sends it there.
    sources: Table,
    /// Pairs of a rider at the child and one that it sends up.
    rising: Table,
}

/// What happens at an edge and below it.
struct Passage {
    /// Pairs of a rider at the child and one that comes up for it.
    echoes: Table,
    /// What that makes of the riders at the parent.
    trips: Trips,
}

pub(super) struct Traffic {
    pub(super) riders: Riders,
    kinds: IndexSet<Roles, FxBuildHasher>,
    crossings: IdVec<EdgeKind, Crossing>,
    relations: IndexSet<Pairs, FxBuildHasher>,
    passage_ids: FxHashMap<(EdgeKind, Trips), PassageId>,
    passages: IdVec<PassageId, Passage>,
    joins: FxHashMap<(Trips, Trips), Trips>,
    /// Relations the other way round.
    bringers: FxHashMap<Trips, Table>,
    /// The riders' implications.
    pub(super) plain: Trips,
}

impl Default for Traffic {
    fn default() -> Self {
        Self {
            riders: Riders::default(),
            kinds: IndexSet::default(),
            crossings: IdVec::default(),
            relations: IndexSet::from_iter([Pairs::default()]),
            passage_ids: FxHashMap::default(),
            passages: IdVec::default(),
            joins: FxHashMap::default(),
            bringers: FxHashMap::default(),
            plain: Trips::default(),
        }
    }
}

impl Traffic {
    /// Catches up with the program, and says whether its riders behave differently now. Kinds and
    /// trips keep their meaning.
    pub(super) fn revise(&mut self, program: &Program) -> bool {
        let riders = Riders::of(program, &self.riders);
        if riders == self.riders {
            return false;
        }
        self.riders = riders;
        self.crossings = self
            .kinds
            .iter()
            .map(|it| self.cross(program, it))
            .collect();
        (self.passage_ids, self.passages) = Default::default();
        self.plain = self.closed(self.riders.implications.clone());
        true
    }

    pub(super) fn kind(&mut self, program: &Program, roles: &Roles) -> EdgeKind {
        if let Some(known) = self.kinds.get_index_of(roles) {
            return EdgeKind::from_index(known);
        }
        self.kinds.insert(roles.clone());
        self.crossings.push(self.cross(program, roles))
    }

    pub(super) fn crossing(&self, kind: EdgeKind) -> &Crossing {
        &self.crossings[kind]
    }

    fn cross(&self, program: &Program, roles: &[RoleId]) -> Crossing {
        let down = sorted(
            roles
                .iter()
                .flat_map(|&it| program.roles.supers(it))
                .copied(),
        );
        let up = sorted(down.iter().map(|it| it.inverse()));
        let over = |roles: &[RoleId]| {
            sorted(self.riders.sends.iter().flat_map(|(rider, sends)| {
                let sends = sends.iter().filter(|it| roles.binary_search(&it.0).is_ok());
                sends.map(move |it| (rider, it.1))
            }))
        };
        let falling = over(&down);
        let mut staying = FixedBitSet::with_capacity(self.riders.len());
        staying.extend(
            falling
                .iter()
                .filter(|it| it.0 == it.1)
                .map(|it| it.0.index()),
        );
        Crossing {
            staying,
            sources: Table::of(
                falling
                    .iter()
                    .filter(|it| it.0 != it.1)
                    .map(|it| (it.1, it.0)),
            ),
            rising: Table::of(over(&up)),
            down,
            up,
        }
    }

    /// The transitive closure of `pairs`, without the pairs of a rider and itself.
    fn closed(&mut self, pairs: Vec<(RiderId, RiderId)>) -> Trips {
        let (pairs, mut closure) = (Table::of(pairs), Vec::new());
        let mut seen = FixedBitSet::with_capacity(self.riders.len());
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

    fn relation(&mut self, pairs: Vec<(RiderId, RiderId)>) -> Trips {
        Trips::from_index(self.relations.insert_full(pairs.into()).0)
    }

    /// The transitive closure of both. `one` must be closed already.
    pub(super) fn join(&mut self, one: Trips, other: Trips) -> Trips {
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

    /// What an edge of `role` from a node to itself makes of the riders there.
    pub(super) fn around(&mut self, program: &Program, role: RoleId) -> Trips {
        let kind = self.kind(program, &Roles::from_slice(&[role]));
        let pairs = self.crossings[kind].sources.pairs().map(|it| (it.1, it.0));
        self.relation(sorted(pairs))
    }

    /// That over an edge of `kind` to a child with the trips `below`.
    pub(super) fn passage(&mut self, kind: EdgeKind, below: Trips) -> PassageId {
        if let Some(&known) = self.passage_ids.get(&(kind, below)) {
            return known;
        }
        let crossing = &self.crossings[kind];
        let later = self.relations[below.index()].iter();
        let later = later.flat_map(|&(from, to)| crossing.rising.get(to).map(move |it| (from, it)));
        let echoes = Table::of(later.chain(crossing.rising.pairs()));
        let trips = echoes.pairs();
        let trips = trips.flat_map(|(rider, echo)| {
            let itself = crossing.staying.contains(rider.index()).then_some(rider);
            let sources = crossing.sources.get(rider).chain(itself);
            sources
                .filter(move |&it| it != echo)
                .map(move |it| (it, echo))
        });
        let passage = Passage {
            trips: self.relation(sorted(trips)),
            echoes,
        };
        let id = self.passages.push(passage);
        self.passage_ids.insert((kind, below), id);
        id
    }

    pub(super) fn trips(&self, passage: PassageId) -> Trips {
        self.passages[passage].trips
    }

    /// Pairs of one of `imposed` and a rider that comes back for it.
    pub(super) fn echoes(
        &self,
        passage: PassageId,
        imposed: &[RiderId],
    ) -> impl Iterator<Item = (RiderId, RiderId)> {
        let echoes = &self.passages[passage].echoes;
        imposed
            .iter()
            .flat_map(|&rider| echoes.get(rider).map(move |it| (rider, it)))
    }

    /// Adds to `minded` the riders that an edge of `kind` turns into one of `beyond`, which is used up.
    pub(super) fn pull_back(
        &self,
        kind: EdgeKind,
        beyond: &mut FixedBitSet,
        minded: &mut FixedBitSet,
    ) {
        let crossing = &self.crossings[kind];
        crossing
            .sources
            .image(beyond)
            .for_each(|it| minded.insert(it));
        beyond.intersect_with(&crossing.staying);
        minded.union_with(beyond);
    }

    /// Takes from `minded` those that are `held` anyway, and adds those that bring one of the rest.
    pub(super) fn complete(&mut self, trips: Trips, minded: &mut FixedBitSet, held: &FixedBitSet) {
        minded.difference_with(held);
        let pairs = self.relations[trips.index()].iter();
        let reversed = || Table::of(pairs.map(|it| (it.1, it.0)));
        let bringers = self.bringers.entry(trips).or_insert_with(reversed);
        bringers.image(minded).for_each(|it| minded.insert(it));
        minded.difference_with(held);
    }
}
