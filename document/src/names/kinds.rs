//! Sets of entity kinds.

use std::ops::{BitAnd, BitOr};

use crate::model::EntityKind;

/// A set of kinds of entity.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq)]
pub struct Kinds(u8);

impl Kinds {
    /// No kind.
    pub const NONE: Self = Self(0);
    /// Every kind.
    pub const ALL: Self = Self(0b11_1111);

    /// Whether `kind` is in the set.
    pub fn contains(self, kind: EntityKind) -> bool {
        !(self & kind.into()).is_empty()
    }

    /// Whether the set has no kind in it.
    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }

    /// The kinds in the set, in their order.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = EntityKind> {
        EntityKind::ALL
            .into_iter()
            .filter(move |kind| self.contains(*kind))
    }
}

impl From<EntityKind> for Kinds {
    fn from(kind: EntityKind) -> Self {
        Self(1 << kind as u8)
    }
}

impl FromIterator<EntityKind> for Kinds {
    fn from_iter<I: IntoIterator<Item = EntityKind>>(kinds: I) -> Self {
        kinds
            .into_iter()
            .fold(Self::NONE, |all, kind| all | kind.into())
    }
}

impl BitOr for Kinds {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Kinds {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}
