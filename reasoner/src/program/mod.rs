//! The clause set that both engines run. Every clause is indexed under one premise, its *trigger*,
//! and has a single atom for its head. Disjunctions and number restrictions are atoms with a
//! [`Meaning`]. A named class holds of a node of a finished model exactly when its atom is in the
//! label, so one model refutes every absent class.
//!
//! Atoms and the clauses that define helpers are never removed: they hold whatever the axioms are.

mod absorb;
mod approximate;
mod atoms;
mod load;
mod paths;
mod rules;
mod sources;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) use load::{CompiledCase, SchemaUse, Theory};
pub(crate) use rules::{BodyPosition, RuleSet};

use crate::guard::spend;
use crate::ids::{AtomId, AxiomId, ClassId, Id, IdVec, IndividualId, OpaqueId, RoleId, SetId};
use crate::logic::{Mention, Vocabulary};
use crate::roles::RoleBox;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Restriction {
    pub(crate) count: u64,
    pub(crate) role: RoleId,
    pub(crate) filler: AtomId,
}

impl Restriction {
    /// Whether this, as an upper bound, allows just one neighbour of any kind.
    pub(crate) fn is_functional(self) -> bool {
        self.count == 1 && self.filler == AtomId::TOP
    }
}

/// What an atom asks of a node, beyond its clauses.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Meaning {
    #[default]
    Helper,
    Class(ClassId),
    Nominal(IndividualId),
    AtLeast(Restriction),
    /// Counts the neighbours that have the filler in their label. Other clauses make sure that
    /// every neighbour in the counted concept has it.
    AtMost(Restriction),
    /// The disjuncts, the most promising first.
    Or(Box<[AtomId]>),
    Loop(RoleId),
    Values(SetId),
    Inside(OpaqueId),
    Outside(OpaqueId),
    /// A path that implies the role leads here from the individual.
    Reached(RoleId, IndividualId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    Implies(AtomId),
    /// With `partner` on the same node, `head` follows.
    With {
        partner: AtomId,
        head: AtomId,
    },
    /// Every neighbour over the role has the atom.
    All(RoleId, AtomId),
    /// There is an edge to the individual. Only nominals have this effect.
    Link(RoleId, IndividualId),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Clause {
    pub(crate) effect: Effect,
    pub(crate) source: AxiomId,
}

/// What has changed since the engines last looked.
#[derive(Default)]
pub(crate) struct Changes {
    /// The atoms that were there then, and have gained or lost a clause.
    pub(crate) triggers: Vec<AtomId>,
    /// The classes that came into or went out of use.
    pub(crate) classes: Vec<ClassId>,
    /// The axioms whose clauses were taken out.
    pub(crate) removed: Vec<AxiomId>,
    /// Whether individuals came or went.
    pub(crate) individuals: bool,
    /// Whether something changed that has no trigger: rules came or went, edges bring about
    /// more, or nominals appeared.
    pub(crate) is_sweeping: bool,
}

#[derive(Default)]
pub(crate) struct Program {
    pub(crate) vocabulary: Vocabulary,
    pub(crate) roles: RoleBox,
    pub(crate) meanings: IdVec<AtomId, Meaning>,
    pub(crate) clauses: IdVec<AtomId, SmallVec<[Clause; 2]>>,
    /// The two-premise clauses whose trigger is the other, rarer premise, as seen from this one.
    pub(crate) partners: IdVec<AtomId, Vec<Clause>>,
    /// Whether some at-most restriction counts the atom. Never set for `TOP`.
    pub(crate) is_counted: IdVec<AtomId, bool>,
    /// For the atom that makes a concept hold, the one that is derived where it does, if any.
    pub(crate) detectors: FxHashMap<AtomId, AtomId>,
    /// What holds of a node with an outgoing edge of the role.
    pub(crate) domains: IdVec<RoleId, Vec<AtomId>>,
    /// What holds of a node with an edge of the role to itself.
    pub(crate) loops: IdVec<RoleId, Vec<AtomId>>,
    pub(crate) class_atoms: IdVec<ClassId, AtomId>,
    pub(crate) nominals: IdVec<IndividualId, AtomId>,
    /// The atom of being inside each opaque thing that has one.
    pub(crate) constants: IdVec<OpaqueId, AtomId>,
    pub(crate) rules: RuleSet,
    /// Whether a class can lead to an individual. If not, individuals cannot change the hierarchy.
    pub(crate) has_nominals: bool,
    changes: Changes,
    /// How many atoms there were when the changes were last taken.
    settled: usize,
}

impl Program {
    pub(crate) fn atom_count(&self) -> usize {
        self.meanings.len()
    }

    pub(crate) fn is_data(&self, role: RoleId) -> bool {
        self.vocabulary.signature.is_data(role)
    }

    /// The clauses that have `atom` for a premise, whether or not it is their trigger.
    pub(crate) fn clauses_with(&self, atom: AtomId) -> impl Iterator<Item = &Clause> {
        self.clauses[atom].iter().chain(&self.partners[atom])
    }

    /// The disjuncts of `atom`, of which there are none unless it is a disjunction.
    pub(crate) fn disjuncts(&self, atom: AtomId) -> &[AtomId] {
        match &self.meanings[atom] {
            Meaning::Or(disjuncts) => disjuncts,
            _ => &[],
        }
    }

    /// What `atom` imposes over an edge that has the sorted `roles`, and no others.
    pub(crate) fn sent(&self, atom: AtomId, roles: &[RoleId]) -> impl Iterator<Item = AtomId> {
        let clauses = self.clauses[atom].iter();
        clauses.filter_map(|clause| match clause.effect {
            Effect::All(role, filler) if roles.binary_search(&role).is_ok() => Some(filler),
            _ => None,
        })
    }

    /// The individuals that some axiom mentions.
    pub(crate) fn used_individuals(&self) -> Vec<IndividualId> {
        let entries = self.vocabulary.signature.individuals.entries.iter();
        let used = entries.filter(|(_, entry)| entry.is_used());
        used.map(|(id, _)| id).collect()
    }

    pub(crate) fn take_changes(&mut self) -> Changes {
        self.settled = self.atom_count();
        std::mem::take(&mut self.changes)
    }

    /// Adds `change` to the number of times that a name is mentioned.
    fn count_mention(&mut self, mention: Mention, change: i32) {
        if self.vocabulary.signature.count(mention, change) {
            match mention {
                Mention::Class(class) => self.changes.classes.push(class),
                Mention::Individual(_) => self.changes.individuals = true,
                Mention::Property(_) => {}
            }
        }
    }

    fn new_atom(&mut self, meaning: Meaning) -> AtomId {
        self.clauses.push(SmallVec::new());
        self.partners.push(Vec::new());
        self.is_counted.push(false);
        self.meanings.push(meaning)
    }

    fn touch(&mut self, trigger: AtomId) {
        if trigger.index() < self.settled {
            self.changes.triggers.push(trigger);
        }
    }

    fn count(&mut self, atom: AtomId) {
        if atom != AtomId::TOP && !std::mem::replace(&mut self.is_counted[atom], true) {
            self.touch(atom);
        }
    }

    /// Returns the premise that becomes the trigger.
    fn add_clause(&mut self, mut trigger: AtomId, mut effect: Effect, source: AxiomId) -> AtomId {
        let mut may_fire_on_old_nodes = true;
        if let Effect::With { mut partner, head } = effect {
            let load = |atom| self.clauses[atom].len() + self.partners[atom].len();
            if load(partner) < load(trigger) {
                std::mem::swap(&mut trigger, &mut partner);
            }
            effect = Effect::With { partner, head };
            let mirrored = Effect::With {
                partner: trigger,
                head,
            };
            self.partners[partner].push(Clause {
                effect: mirrored,
                source,
            });
            may_fire_on_old_nodes = partner.index() < self.settled;
        }
        self.clauses[trigger].push(Clause { effect, source });
        if may_fire_on_old_nodes {
            self.touch(trigger);
        }
        trigger
    }

    fn remove_clauses(&mut self, trigger: AtomId, source: AxiomId) {
        for clause in self.clauses[trigger]
            .iter()
            .filter(|it| it.source == source)
        {
            if let Effect::With { partner, .. } = clause.effect {
                self.partners[partner].retain(|it| it.source != source);
            }
        }
        self.clauses[trigger].retain(|it| it.source != source);
        self.touch(trigger);
    }

    fn add_domain(&mut self, role: RoleId, atom: AtomId) {
        for &sub in self.roles.subs(role) {
            self.domains[sub].push(atom);
        }
        self.touch_edges(role);
    }

    fn add_loop_trigger(&mut self, role: RoleId, atom: AtomId) {
        for &sub in self.roles.subs(role) {
            self.loops[sub].push(atom);
            self.loops[sub.inverse()].push(atom);
        }
        self.touch_edges(role);
    }

    /// Notes a change to what edges of `role` bring about.
    fn touch_edges(&mut self, role: RoleId) {
        self.changes.is_sweeping = true;
        spend(self.roles.subs(role).len() + self.settled / 8);
        for atom in self.meanings.ids().take(self.settled) {
            if let Meaning::AtLeast(Restriction { role: own, .. }) | Meaning::Loop(own) =
                self.meanings[atom]
                && (self.roles.implies(own, role) || self.roles.implies(own.inverse(), role))
            {
                self.changes.triggers.push(atom);
            }
        }
    }
}
