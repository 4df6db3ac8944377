//! The property axioms: which roles imply which, which are simple, and which exclude each other.
//!
//! Every inclusion is held together with its mirror image over the inverse roles. The inclusions
//! that a `RoleBox` is built from are regular; [`irregular_chains`] finds those to leave out.

mod automaton;
mod regularity;

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) use automaton::{Automata, Automaton};
pub(crate) use regularity::irregular_chains;

use crate::guard::spend;
use crate::ids::{AxiomId, Id, IdVec, RoleId};
use crate::logic::Signature;

#[derive(Clone, Debug)]
pub(crate) struct Inclusion {
    pub(crate) chain: Vec<RoleId>,
    pub(crate) role: RoleId,
    pub(crate) source: AxiomId,
}

impl Inclusion {
    fn mirrored(&self) -> Self {
        Self {
            chain: self.chain.iter().rev().map(|it| it.inverse()).collect(),
            role: self.role.inverse(),
            source: self.source,
        }
    }
}

#[derive(Default)]
struct Role {
    /// The roles that it implies, itself included, sorted.
    supers: SmallVec<[RoleId; 4]>,
    /// A Bloom filter of `supers`, which rules out most other roles without a search.
    filter: u64,
    /// The roles that imply it, itself included.
    subs: Vec<RoleId>,
    /// The inclusions that imply it directly.
    inclusions: Vec<Inclusion>,
    is_composite: bool,
    /// An edge of this role excludes a parallel edge of any role below these.
    excluded: Vec<RoleId>,
}

#[derive(Default)]
pub(crate) struct RoleBox {
    roles: IdVec<RoleId, Role>,
}

fn bit(role: RoleId) -> u64 {
    1 << (role.index() % 64)
}

impl RoleBox {
    pub(crate) fn new(signature: &Signature, inclusions: &[Inclusion]) -> Self {
        let mut roles = IdVec::<RoleId, Role>::default();
        roles.grow(2 * signature.properties.len());
        let universal = Inclusion {
            chain: vec![RoleId::HUB, RoleId::HUB.inverse()],
            role: RoleId::TOP,
            source: AxiomId::DEFINITION,
        };
        for inclusion in inclusions.iter().chain([&universal]) {
            for inclusion in [inclusion.mirrored(), inclusion.clone()] {
                roles[inclusion.role].inclusions.push(inclusion);
            }
        }
        let mut result = Self { roles };
        for role in result.roles.ids() {
            result.close(role, signature);
        }
        result
    }

    /// Makes room for the properties that no property axiom mentions.
    pub(crate) fn extend(&mut self, signature: &Signature) {
        while self.roles.len() < 2 * signature.properties.len() {
            let role = self.roles.push(Role::default());
            self.close(role, signature);
        }
    }

    fn close(&mut self, role: RoleId, signature: &Signature) {
        let mut next = vec![role];
        while let Some(sub) = next.pop() {
            if !self.relate(sub, role) {
                continue;
            }
            for index in 0..self.roles[sub].inclusions.len() {
                match self.roles[sub].inclusions[index].chain[..] {
                    [below] => next.push(below),
                    _ => self.roles[role].is_composite = true,
                }
            }
        }
        if signature.is_data(role) && !role.is_inverse() {
            self.relate(role, RoleId::TOP_DATA);
        } else if signature.is_data(role) {
            self.relate(role, RoleId::TOP_DATA.inverse());
        }
    }

    /// Records that `sub` implies `sup`, and says whether that was not yet known.
    fn relate(&mut self, sub: RoleId, sup: RoleId) -> bool {
        let Err(place) = self.roles[sub].supers.binary_search(&sup) else {
            return false;
        };
        spend(4);
        self.roles[sub].supers.insert(place, sup);
        self.roles[sub].filter |= bit(sup);
        self.roles[sup].subs.push(sub);
        true
    }

    pub(crate) fn separate(&mut self, first: RoleId, second: RoleId) {
        for (first, second) in [(first, second), (first.inverse(), second.inverse())] {
            for (below, excluded) in [(first, second), (second, first)] {
                spend(self.roles[below].subs.len());
                for sub in self.roles[below].subs.clone() {
                    self.roles[sub].excluded.push(excluded);
                }
            }
        }
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = RoleId> + use<> {
        self.roles.ids()
    }

    pub(crate) fn len(&self) -> usize {
        self.roles.len()
    }

    /// Whether the property axioms, chains apart, make `sub` imply `sup`.
    pub(crate) fn implies(&self, sub: RoleId, sup: RoleId) -> bool {
        let role = &self.roles[sub];
        let is_listed = || match role.supers.len() {
            ..=32 => role.supers.contains(&sup),
            _ => role.supers.binary_search(&sup).is_ok(),
        };
        role.filter & bit(sup) != 0 && (sub == sup || is_listed())
    }

    pub(crate) fn supers(&self, role: RoleId) -> &[RoleId] {
        &self.roles[role].supers
    }

    pub(crate) fn subs(&self, role: RoleId) -> &[RoleId] {
        &self.roles[role].subs
    }

    pub(crate) fn is_simple(&self, role: RoleId) -> bool {
        self.roles.get(role).is_none_or(|it| !it.is_composite)
    }

    pub(crate) fn has_exclusions(&self, role: RoleId) -> bool {
        !self.roles[role].excluded.is_empty()
    }

    /// Whether no pair can be related by both roles.
    pub(crate) fn are_disjoint(&self, first: RoleId, second: RoleId) -> bool {
        let excluded = &self.roles[first].excluded;
        excluded.iter().any(|&it| self.implies(second, it))
    }

    /// The fewest axioms that make `role` non-simple: a chain, then the way up from it.
    pub(crate) fn why_composite(&self, role: RoleId) -> Vec<AxiomId> {
        let mut way_up = FxHashMap::<RoleId, &Inclusion>::default();
        let mut next = VecDeque::from([role]);
        while let Some(below) = next.pop_front() {
            for inclusion in &self.roles[below].inclusions {
                if let [sub] = inclusion.chain[..] {
                    if sub != role && !way_up.contains_key(&sub) {
                        way_up.insert(sub, inclusion);
                        next.push_back(sub);
                    }
                    continue;
                }
                let steps =
                    std::iter::successors(Some(inclusion), |it| way_up.get(&it.role).copied());
                let sources = steps.map(|it| it.source);
                return sources.filter(|&it| it != AxiomId::DEFINITION).collect();
            }
        }
        Vec::new()
    }
}
