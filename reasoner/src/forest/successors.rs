//! The successors that a label calls for, joined until they fit its at-most restrictions.

use smallvec::{SmallVec, smallvec};

use super::transfers::{EdgeKind, Roles};
use super::tree::{Requirement, TreeId};
use crate::ids::RoleId;
use crate::program::{Program, Restriction};
use crate::saturation::tidy_key;

/// A branch of a tree: `count` different successors that are alike.
#[derive(Clone)]
pub(super) struct SuccessorGroup {
    pub(super) count: u64,
    pub(super) place: Requirement,
    /// The restrictions that each of them helps to satisfy.
    pub(super) origins: SmallVec<[Restriction; 1]>,
    pub(super) certainty: Certainty,
    pub(super) child: Option<(EdgeKind, TreeId)>,
}

/// Why a branch is as it is, from the most certain to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Certainty {
    /// The label leaves no choice.
    Forced,
    /// Its child has no room for both the parent and a successor of its own.
    Widened,
    /// Other restrictions could have been joined instead.
    Joined,
}

impl SuccessorGroup {
    pub(super) fn new(existential: Restriction) -> Self {
        Self {
            count: existential.count,
            place: Requirement {
                roles: smallvec![existential.role],
                fillers: smallvec![existential.filler],
            },
            origins: smallvec![existential],
            certainty: Certainty::Forced,
            child: None,
        }
    }

    pub(super) fn is_over(&self, program: &Program, role: RoleId) -> bool {
        let mut roles = self.place.roles.iter();
        roles.any(|&own| program.roles.implies(own, role))
    }

    pub(super) fn add_roles(&mut self, roles: impl IntoIterator<Item = RoleId>) {
        let own: &mut Roles = &mut self.place.roles;
        own.extend(roles);
        own.sort_unstable();
        own.dedup();
    }

    /// Two successors of the same restriction must stay apart, as must those whose merge has failed.
    fn may_join(&self, other: &Self, apart: &[(Restriction, Restriction)]) -> bool {
        self.origins.iter().all(|&own| {
            let is_apart = |&it: &Restriction| {
                it == own || apart.contains(&(own, it)) || apart.contains(&(it, own))
            };
            !other.origins.iter().any(is_apart)
        })
    }
}

/// Makes fewer successors of the branches at the places `counted`, if two of them can be one.
pub(super) fn join(
    branches: &mut Vec<SuccessorGroup>,
    counted: &[usize],
    apart: &[(Restriction, Restriction)],
    certainty: Certainty,
) -> Option<()> {
    let pairs = counted.iter().enumerate();
    let mut pairs = pairs.flat_map(|(at, &one)| counted[at + 1..].iter().map(move |&it| (one, it)));
    let (one, other) = pairs.find(|it| branches[it.0].may_join(&branches[it.1], apart))?;
    let (mut joined, other_part) = (branches[one].clone(), branches[other].clone());
    joined.count = joined.count.min(other_part.count);
    joined.add_roles(other_part.place.roles);
    joined.place.fillers.extend(other_part.place.fillers);
    tidy_key(&mut joined.place.fillers);
    joined.origins.extend(other_part.origins);
    joined.certainty = certainty.max(joined.certainty).max(other_part.certainty);
    joined.child = None;
    branches[one].count -= joined.count;
    branches[other].count -= joined.count;
    branches.retain(|it| it.count > 0);
    branches.push(joined);
    Some(())
}
