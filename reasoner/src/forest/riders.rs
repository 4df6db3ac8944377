//! Numbers the atoms that can be passed down to a successor, and notes what each can do there.
//!
//! Most such *riders* are states of a path, on their way to a definition that will never meet them.
//! They are *bare*: they only imply other riders, pass them on, or wait for a partner in a clause.

use fixedbitset::FixedBitSet;
use smallvec::SmallVec;

use crate::ids::{AtomId, Id, IdVec, RoleId, ids, sorted};
use crate::program::{Effect, Meaning, Program};

ids! {
    pub(super) RiderId;
}

#[derive(Default, PartialEq)]
pub(super) struct Riders {
    atoms: IdVec<RiderId, AtomId>,
    /// As long as it takes to hold the last rider.
    ids: IdVec<AtomId, Option<RiderId>>,
    /// Pairs of a bare rider and one that it implies directly.
    pub(super) implications: Vec<(RiderId, RiderId)>,
    /// What each bare rider passes on, and over which role.
    pub(super) sends: IdVec<RiderId, SmallVec<[(RoleId, RiderId); 2]>>,
    /// For each atom, the bare riders that share a clause's body with it.
    partners: IdVec<AtomId, Vec<RiderId>>,
    /// Those that are not bare, and one of any two bare partners, so that two never meet unseen.
    watched: FixedBitSet,
}

impl Riders {
    /// The riders of `program`. Those among the `former` ones keep their numbers.
    pub(super) fn of(program: &Program, former: &Self) -> Self {
        let mut riders = Self::default();
        for &atom in former.atoms.as_slice().iter().chain(&imposable(program)) {
            riders.number(atom);
        }
        while let Some(&atom) = riders.atoms.get(riders.sends.next_id()) {
            let rider = riders.sends.push(SmallVec::new());
            match is_bare(program, atom) {
                true => riders.read_clauses(program, rider),
                false => riders.watched.grow_and_insert(rider.index()),
            }
        }
        riders.watched.grow(riders.len());
        for (atom, partners) in riders.partners.iter() {
            if riders.id(atom).is_some() && is_bare(program, atom) {
                let earlier = partners.iter().filter(|&&it| riders.atoms[it] <= atom);
                riders.watched.extend(earlier.map(|it| it.index()));
            }
        }
        riders
    }

    fn number(&mut self, atom: AtomId) -> RiderId {
        *self
            .ids
            .slot(atom)
            .get_or_insert_with(|| self.atoms.push(atom))
    }

    fn read_clauses(&mut self, program: &Program, rider: RiderId) {
        let atom = self.atoms[rider];
        for clause in program.clauses_with(atom) {
            match clause.effect {
                Effect::Implies(head) => {
                    let head = self.number(head);
                    self.implications.push((rider, head));
                }
                Effect::All(role, filler) => {
                    let filler = self.number(filler);
                    self.sends[rider].push((role, filler));
                }
                Effect::With { partner, .. } => self.partners.slot(partner).push(rider),
                Effect::Link(..) => {}
            }
        }
    }

    pub(super) fn len(&self) -> usize {
        self.atoms.len()
    }

    pub(super) fn id(&self, atom: AtomId) -> Option<RiderId> {
        *self.ids.get(atom)?
    }

    pub(super) fn atom(&self, rider: RiderId) -> AtomId {
        self.atoms[rider]
    }

    /// The riders in `label`.
    pub(super) fn among(&self, label: &[AtomId]) -> FixedBitSet {
        let mut riders = FixedBitSet::with_capacity(self.len());
        riders.extend(label.iter().filter_map(|&it| Some(self.id(it)?.index())));
        riders
    }

    /// The riders that would set something off in `label` itself, unless they are in it already.
    pub(super) fn minded_by(&self, label: &[AtomId]) -> FixedBitSet {
        let mut minded = self.watched.clone();
        for partners in label.iter().filter_map(|&it| self.partners.get(it)) {
            partners.iter().for_each(|it| minded.insert(it.index()));
        }
        minded
    }
}

/// That a path has reached a node matters only if the node is an individual, which no tree is.
fn is_bare(program: &Program, atom: AtomId) -> bool {
    matches!(
        program.meanings[atom],
        Meaning::Helper | Meaning::Reached(..)
    ) && atom > AtomId::LITERAL
        && !program.is_counted[atom]
}

/// What a universal restriction or a range can impose over the role of an existential restriction.
fn imposable(program: &Program) -> Vec<AtomId> {
    let mut leads_down = FixedBitSet::with_capacity(program.roles.len());
    for meaning in program.meanings.as_slice() {
        if let Meaning::AtLeast(existential) = meaning {
            let supers = program.roles.supers(existential.role);
            leads_down.extend(supers.iter().map(|it| it.index()));
        }
    }
    let clauses = program.clauses.as_slice().iter().flatten();
    let fillers = clauses.filter_map(|clause| match clause.effect {
        Effect::All(role, filler) if leads_down.contains(role.index()) => Some(filler),
        _ => None,
    });
    let roles = leads_down.ones().map(RoleId::from_index);
    let ranges = roles.flat_map(|it| &program.domains[it.inverse()]);
    sorted(fillers.chain(ranges.copied()))
}
