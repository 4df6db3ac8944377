//! The state of the model of the individuals, and what an edit does to it.

use crate::program::Changes;
use crate::tableau::{Revision, Tableau};

#[derive(Default)]
pub(super) enum Abox {
    #[default]
    Unchecked,
    Inconsistent,
    /// A tableau that has had a model of all individuals, and can get one again.
    Modelled(Box<Tableau>),
    /// A tableau that had a model before an edit.
    Outdated(Box<Tableau>, Revision),
    /// The tableau is in use, or was when the work was stopped.
    Lent,
}

impl Abox {
    /// Takes out the tableau, which must have been found to have a model.
    pub(super) fn lend(&mut self) -> Tableau {
        match std::mem::replace(self, Self::Lent) {
            Self::Modelled(tableau) => *tableau,
            _ => unreachable!("consistency is checked first"),
        }
    }

    /// Takes note of an edit. `is_reached` says whether the work on the individuals saw any of it.
    pub(super) fn after(
        self,
        changes: Changes,
        is_reached: bool,
        has_stale_contexts: bool,
    ) -> Self {
        let (mut tableau, revision) = match self {
            Self::Modelled(tableau) if !changes.is_sweeping => {
                (tableau, is_reached.then(Revision::default))
            }
            Self::Outdated(tableau, revision) if !changes.is_sweeping => (tableau, Some(revision)),
            _ => return Self::Unchecked,
        };
        tableau.forget_nogoods();
        let Some(mut revision) = revision else {
            return Self::Modelled(tableau);
        };
        revision.triggers.extend(changes.triggers);
        revision.removed.extend(changes.removed);
        revision.has_stale_contexts |= has_stale_contexts;
        Self::Outdated(tableau, revision)
    }
}
