//! Remembers what a context's universal restrictions say of a predecessor over a given role.
//!
//! With chains, a context has hundreds of them, few of which lead back over any one role. It is read
//! over that role by every class that inherits the existential restriction, and on every visit.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::ContextId;
use super::closure::Closure;
use crate::ids::{AtomId, RoleId};
use crate::program::Program;

/// Up to this many restrictions are read sooner than they are looked up.
const FEW_UNIVERSALS: usize = 16;
/// With this many atoms remembered, all are forgotten, which bounds the memory that this takes.
const MOST_ATOMS: usize = 1 << 20;

/// Holds for one run of saturation, during which a context's restrictions only grow in number.
#[derive(Default)]
pub(super) struct Relays {
    known: FxHashMap<(ContextId, RoleId), Relay>,
    atoms: Vec<AtomId>,
}

#[derive(Default)]
struct Relay {
    /// How many universal restrictions the context had when they were read.
    universals: usize,
    atoms: Range<usize>,
}

impl Relays {
    /// Adds to `closure` what the `universals` of the context that `role` leads to send back.
    pub(super) fn pass_up(
        &mut self,
        program: &Program,
        (context, role): (ContextId, RoleId),
        universals: &[(RoleId, AtomId)],
        closure: &mut Closure,
    ) {
        let leads_back = |it: &&(RoleId, AtomId)| program.roles.implies(role.inverse(), it.0);
        let fillers = universals.iter().filter(leads_back).map(|it| it.1);
        if universals.len() <= FEW_UNIVERSALS {
            return fillers.for_each(|it| closure.add(it));
        }
        if self.atoms.len() > MOST_ATOMS {
            *self = Self::default();
        }
        let relay = self.known.entry((context, role)).or_default();
        if relay.universals != universals.len() {
            let start = self.atoms.len();
            self.atoms.extend(fillers);
            *relay = Relay {
                universals: universals.len(),
                atoms: start..self.atoms.len(),
            };
        }
        closure.add_all(&self.atoms[relay.atoms.clone()]);
    }
}
