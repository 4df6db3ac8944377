//! Works out which successors a label calls for, and whether they fit its at-most restrictions.
//!
//! ```text
//! x : ∃r.A    x : ∃s.B    x : ≤1 f    r, s ⊑ f        x ─r→ y    y : ∃s.B    y : ≤1 f    r⁻, s ⊑ f
//! ────────────────────────────────────────────        ────────────────────────────────────────────
//!         one successor over r and s                           x : B        x ─s⁻→ y
//! ```

use smallvec::{SmallVec, smallvec};

use super::closure::Closure;
use super::{Counting, Exports, Key, tidy_key};
use crate::ids::{AtomId, RoleId};
use crate::program::{Program, Restriction};

/// One successor, or `count` different ones that are alike.
pub(super) struct Successor {
    roles: SmallVec<[RoleId; 4]>,
    fillers: Key,
    count: u64,
    /// Those atoms of its label that at-most restrictions count.
    counted: Key,
    /// Whether it has an at-most restriction that its predecessor would exceed.
    is_crowded: bool,
}

impl Successor {
    pub(super) fn new(existential: Restriction) -> Self {
        Self {
            roles: smallvec![existential.role],
            fillers: smallvec![existential.filler],
            count: existential.count,
            counted: Key::new(),
            is_crowded: false,
        }
    }

    pub(super) fn roles(&self) -> &[RoleId] {
        &self.roles
    }

    pub(super) fn first_role(&self) -> RoleId {
        self.roles[0]
    }

    pub(super) fn is_over(&self, program: &Program, role: RoleId) -> bool {
        self.roles
            .iter()
            .any(|&own| program.roles.implies(own, role))
    }

    pub(super) fn key(&self, program: &Program, universals: &[(RoleId, AtomId)]) -> Key {
        let mut key = self.fillers.clone();
        for &own in &self.roles {
            key.extend_from_slice(&program.domains[own.inverse()]);
            let imposed = universals
                .iter()
                .filter(|it| program.roles.implies(own, it.0));
            key.extend(imposed.map(|it| it.1));
        }
        if program.is_data(self.first_role()) {
            key.push(AtomId::LITERAL);
        }
        tidy_key(&mut key);
        key
    }

    /// Takes into `closure` what the successor's context says of its predecessor, apart from its
    /// universal restrictions. Says whether the successor gained a role, which changes its key.
    pub(super) fn receive(
        &mut self,
        program: &Program,
        exports: &Exports,
        closure: &mut Closure,
    ) -> bool {
        if exports.is_unsatisfiable {
            closure.add(AtomId::BOTTOM);
        }
        let Some(counting) = &exports.counting else {
            self.counted.clear();
            self.is_crowded = false;
            return false;
        };
        let known_roles = self.roles.len();
        for &(functional, existential) in &counting.functional {
            if self.is_over(program, functional.inverse()) {
                closure.add(existential.filler);
                if !self.is_over(program, existential.role.inverse()) {
                    self.roles.push(existential.role.inverse());
                    let domain = &program.domains[existential.role.inverse()];
                    domain.iter().for_each(|&atom| closure.add(atom));
                }
            }
        }
        self.counted = counting.counted[..].into();
        self.is_crowded = counting.full.iter().any(|bound| {
            let is_absorbed =
                bound.is_functional() && counting.functional.iter().any(|it| it.0 == bound.role);
            self.is_over(program, bound.role.inverse()) && closure.has(bound.filler) && !is_absorbed
        });
        self.roles.len() > known_roles
    }
}

/// Makes one successor of all that share a functional role.
pub(super) fn merge_functional(program: &Program, closure: &Closure, all: &mut Vec<Successor>) {
    for bound in closure.at_mosts.iter().filter(|it| it.is_functional()) {
        let is_single = |it: &Successor| it.count == 1 && it.is_over(program, bound.role);
        // Most bounds have one successor or none, and then nothing has to move.
        if all.iter().filter(|it| is_single(it)).nth(1).is_none() {
            continue;
        }
        let joined = all
            .extract_if(.., |it| is_single(it))
            .reduce(|mut kept, other| {
                kept.roles.extend(other.roles);
                kept.fillers.extend(other.fillers);
                kept
            });
        all.extend(joined.map(|mut it| {
            it.roles.sort_unstable();
            it.roles.dedup();
            it
        }));
    }
}

/// How many neighbours, the predecessor apart, count towards `bound`.
fn tally(program: &Program, closure: &Closure, all: &[Successor], bound: Restriction) -> u64 {
    let counted = all.iter().filter(|it| {
        it.is_over(program, bound.role)
            && (bound.filler == AtomId::TOP || it.counted.contains(&bound.filler))
    });
    counted.map(|it| it.count).sum::<u64>() + u64::from(closure.loop_counts(program, bound))
}

/// Whether the successors can stand side by side as they are.
pub(super) fn fit(program: &Program, closure: &Closure, all: &[Successor]) -> bool {
    let has_room = |&bound: &Restriction| tally(program, closure, all, bound) <= bound.count;
    let is_settled = |successor: &Successor| {
        let is_data = program.is_data(successor.first_role());
        // Data values may coincide without being merged, and a set of them may be too small.
        let rivals = if is_data {
            all
        } else {
            std::slice::from_ref(successor)
        };
        let clashes = |&role: &RoleId| {
            let mut others = rivals.iter().flat_map(|it| &it.roles);
            program.roles.has_exclusions(role)
                && others.any(|&it| program.roles.are_disjoint(role, it))
        };
        !(successor.is_crowded
            || is_data && successor.count > 1
            || successor.roles.iter().any(clashes))
    };
    closure.at_mosts.iter().all(has_room) && all.iter().all(is_settled)
}

/// Whether a successor's model cannot be picked on its own: it must suit several roles, or what it
/// turns out to be could exceed a bound.
pub(super) fn are_coupled(program: &Program, closure: &Closure, all: &[Successor]) -> bool {
    let may_exceed = |&bound: &Restriction| {
        let filler = AtomId::TOP;
        tally(program, closure, all, Restriction { filler, ..bound }) > bound.count
    };
    all.iter().any(|it| it.roles.len() > 1) || closure.at_mosts.iter().any(may_exceed)
}

pub(super) fn exports(program: &Program, closure: &Closure, all: &[Successor]) -> Exports {
    if closure.has(AtomId::BOTTOM) {
        return Exports {
            is_unsatisfiable: true,
            ..Exports::default()
        };
    }
    let mut counting = Counting {
        counted: closure.counted.clone(),
        ..Counting::default()
    };
    for &bound in &closure.at_mosts {
        if tally(program, closure, all, bound) >= bound.count {
            counting.full.push(bound);
        }
        if bound.is_functional() && !closure.loop_counts(program, bound) {
            let below = closure.existentials.iter();
            let below = below.filter(|it| program.roles.implies(it.role, bound.role));
            counting
                .functional
                .extend(below.map(|&it| (bound.role, it)));
        }
    }
    Exports {
        is_unsatisfiable: false,
        universals: closure.universals[..].into(),
        counting: (counting != Counting::default()).then(|| Box::new(counting)),
    }
}
