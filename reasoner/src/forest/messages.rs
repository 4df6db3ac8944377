//! Numbers the *messages*: the atoms that a universal restriction or a range can impose on a
//! successor.
//!
//! Most are states of a role automaton, which matter only if they meet the other premise of some
//! definition. Those are *passive*: they only imply other messages, send them on, or are one of the
//! two premises of a clause.

use fixedbitset::FixedBitSet;
use smallvec::SmallVec;

use crate::ids::{AtomId, Id, IdVec, RoleId, ids, sorted};
use crate::program::{Effect, Meaning, Program};

ids! {
    pub(super) MessageId;
}

#[derive(Default, PartialEq)]
pub(super) struct Messages {
    atoms: IdVec<MessageId, AtomId>,
    /// It ends at the last atom that is a message.
    ids: IdVec<AtomId, Option<MessageId>>,
    /// Pairs of a passive message and one that it implies directly.
    pub(super) implications: Vec<(MessageId, MessageId)>,
    /// What each passive message passes on, and over which role.
    pub(super) sends: IdVec<MessageId, SmallVec<[(RoleId, MessageId); 2]>>,
    /// For each atom, the passive messages that share a clause's body with it.
    partners: IdVec<AtomId, Vec<MessageId>>,
    /// Those that are relevant to every tree: all that are not passive, and one of any two passive
    /// premises of the same clause, which could otherwise arrive together unnoticed.
    watched: FixedBitSet,
}

impl Messages {
    /// The messages of `program`. Those among the `former` ones keep their numbers.
    pub(super) fn of(program: &Program, former: &Self) -> Self {
        let mut messages = Self::default();
        for &atom in former.atoms.as_slice().iter().chain(&imposable(program)) {
            messages.number(atom);
        }
        while let Some(&atom) = messages.atoms.get(messages.sends.next_id()) {
            let message = messages.sends.push(SmallVec::new());
            match is_passive(program, atom) {
                true => messages.read_clauses(program, message),
                false => messages.watched.grow_and_insert(message.index()),
            }
        }
        messages.watched.grow(messages.len());
        for (atom, partners) in messages.partners.iter() {
            if messages.id(atom).is_some() && is_passive(program, atom) {
                let earlier = partners.iter().filter(|&&it| messages.atoms[it] <= atom);
                messages.watched.extend(earlier.map(|it| it.index()));
            }
        }
        messages
    }

    fn number(&mut self, atom: AtomId) -> MessageId {
        *self
            .ids
            .slot(atom)
            .get_or_insert_with(|| self.atoms.push(atom))
    }

    fn read_clauses(&mut self, program: &Program, message: MessageId) {
        let atom = self.atoms[message];
        for clause in program.clauses_with(atom) {
            match clause.effect {
                Effect::Implies(head) => {
                    let head = self.number(head);
                    self.implications.push((message, head));
                }
                Effect::All(role, filler) => {
                    let filler = self.number(filler);
                    self.sends[message].push((role, filler));
                }
                Effect::With { partner, .. } => self.partners.slot(partner).push(message),
                Effect::Link(..) => {}
            }
        }
    }

    pub(super) fn len(&self) -> usize {
        self.atoms.len()
    }

    pub(super) fn id(&self, atom: AtomId) -> Option<MessageId> {
        *self.ids.get(atom)?
    }

    pub(super) fn atom(&self, message: MessageId) -> AtomId {
        self.atoms[message]
    }

    /// The messages in `label`.
    pub(super) fn among(&self, label: &[AtomId]) -> FixedBitSet {
        let mut messages = FixedBitSet::with_capacity(self.len());
        messages.extend(label.iter().filter_map(|&it| Some(self.id(it)?.index())));
        messages
    }

    /// The messages that would trigger a clause with `label` itself, unless they are in it already.
    pub(super) fn relevant_to(&self, label: &[AtomId]) -> FixedBitSet {
        let mut relevant = self.watched.clone();
        for partners in label.iter().filter_map(|&it| self.partners.get(it)) {
            partners.iter().for_each(|it| relevant.insert(it.index()));
        }
        relevant
    }
}

/// [`Meaning::Reached`] has an effect only on individuals, and no tree is one.
fn is_passive(program: &Program, atom: AtomId) -> bool {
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
