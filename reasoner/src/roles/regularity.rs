//! Finds the property chains that no automaton can stand for.
//!
//! A property depends on those that imply it. The dependency is strict where it comes from a chain,
//! unless it is the property itself at one end of the chain. The chains are regular when no cycle
//! has a strict dependency in it.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Inclusion, RoleBox};
use crate::guard::spend;
use crate::ids::{AxiomId, IdVec, PropertyId, RoleId};
use crate::logic::Signature;

/// A chain to leave out, and the other axioms of a cycle that it would close.
pub(crate) struct Irregular {
    pub(crate) source: AxiomId,
    pub(crate) role: RoleId,
    pub(crate) cycle: Vec<AxiomId>,
}

#[derive(Clone, Copy)]
struct Dependency {
    /// The property that depends on the one whose list this is in.
    dependant: PropertyId,
    source: AxiomId,
}

#[derive(Clone, Default)]
struct Dependencies(IdVec<PropertyId, Vec<Dependency>>);

/// Chains whose removal leaves the rest regular, none of which could be put back.
pub(crate) fn irregular_chains(signature: &Signature, inclusions: &[Inclusion]) -> Vec<Irregular> {
    let roles = RoleBox::new(signature, inclusions);
    let (mut plain, mut chains) = (Dependencies::default(), Vec::new());
    plain.0.grow(signature.properties.len());
    for inclusion in inclusions {
        match inclusion.chain[..] {
            [sub] => plain.add(inclusion, &[sub]),
            _ => chains.push((inclusion, strict_part(&roles, inclusion))),
        }
    }
    // The chains in the most cycles are admitted last, so that few have to be left out.
    let mut all = plain.clone();
    for (chain, part) in &chains {
        all.add(chain, part);
    }
    let mut blame = FxHashMap::<AxiomId, usize>::default();
    for (chain, part) in &chains {
        for source in all.way_back(chain, part).into_iter().flatten() {
            *blame.entry(source).or_default() += 1;
        }
    }
    chains.sort_by_key(|(chain, _)| blame.get(&chain.source).copied());
    let (mut kept, mut irregular) = (plain, Vec::new());
    for (chain, part) in chains {
        match kept.way_back(chain, part) {
            Some(cycle) => irregular.push(Irregular {
                source: chain.source,
                role: chain.role,
                cycle,
            }),
            None => kept.add(chain, part),
        }
    }
    irregular
}

/// The roles of a chain that must come before the role that it implies.
fn strict_part<'a>(roles: &RoleBox, inclusion: &'a Inclusion) -> &'a [RoleId] {
    let is_own = |role| roles.implies(role, inclusion.role) && roles.implies(inclusion.role, role);
    match inclusion.chain[..] {
        [first, last] if is_own(first) && is_own(last) => &[],
        [first, ref rest @ ..] if is_own(first) => rest,
        [ref rest @ .., last] if is_own(last) => rest,
        ref all => all,
    }
}

impl Dependencies {
    fn add(&mut self, inclusion: &Inclusion, roles: &[RoleId]) {
        for role in roles {
            self.0[role.property()].push(Dependency {
                dependant: inclusion.role.property(),
                source: inclusion.source,
            });
        }
    }

    /// The axioms through which one of `part` depends on the role that the chain implies.
    fn way_back(&self, chain: &Inclusion, part: &[RoleId]) -> Option<Vec<AxiomId>> {
        let start = chain.role.property();
        let mut came_from = FxHashMap::<PropertyId, (PropertyId, AxiomId)>::default();
        let mut next = VecDeque::from([start]);
        while let Some(property) = next.pop_front() {
            spend(4 + part.len());
            if part.iter().any(|role| role.property() == property) {
                let steps =
                    std::iter::successors(came_from.get(&property), |it| came_from.get(&it.0));
                return Some(steps.map(|&(_, source)| source).collect());
            }
            for step in &self.0[property] {
                if step.dependant != start && !came_from.contains_key(&step.dependant) {
                    came_from.insert(step.dependant, (property, step.source));
                    next.push_back(step.dependant);
                }
            }
        }
        None
    }
}
