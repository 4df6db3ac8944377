//! The conventional name of the smallest logic from ALC to SROIQ(D) that has what the axioms use.

use horned_owl::model::{ArcStr, Component, SubObjectPropertyExpression};
use otus_base::is_logical;

use super::usage::{Usage, Use};

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cardinality {
    #[default]
    None,
    Functional,
    Unqualified,
    Qualified,
}

impl Cardinality {
    pub(super) fn of(has_filler: bool) -> Cardinality {
        if has_filler {
            Cardinality::Qualified
        } else {
            Cardinality::Unqualified
        }
    }
}

#[derive(Default)]
pub(super) struct Features {
    transitivity: bool,
    hierarchy: bool,
    /// Chains, and the other property axioms that came with them.
    rich_roles: bool,
    nominals: bool,
    inverses: bool,
    counting: Cardinality,
    data: bool,
}

impl Features {
    pub(super) fn add(&mut self, axiom: &Component<ArcStr>, usage: &Usage) {
        use Component::*;
        if !is_logical(axiom) {
            return;
        }
        self.rich_roles |= usage.has_self;
        self.nominals |= usage.has_nominal;
        self.inverses |= usage.has_inverse;
        self.counting = self.counting.max(usage.counting);
        self.data |= usage.uses(Use::DataProperty);
        match axiom {
            TransitiveObjectProperty(_) => self.transitivity = true,
            SubObjectPropertyOf(it) => match it.sub {
                SubObjectPropertyExpression::ObjectPropertyChain(_) => self.rich_roles = true,
                _ => self.hierarchy = true,
            },
            EquivalentObjectProperties(_) | SubDataPropertyOf(_) | EquivalentDataProperties(_) => {
                self.hierarchy = true;
            }
            ReflexiveObjectProperty(_)
            | IrreflexiveObjectProperty(_)
            | AsymmetricObjectProperty(_)
            | DisjointObjectProperties(_) => self.rich_roles = true,
            InverseObjectProperties(_) | SymmetricObjectProperty(_) => self.inverses = true,
            FunctionalObjectProperty(_)
            | FunctionalDataProperty(_)
            | InverseFunctionalObjectProperty(_) => {
                self.inverses |= matches!(axiom, InverseFunctionalObjectProperty(_));
                self.counting = self.counting.max(Cardinality::Functional);
            }
            _ => {}
        }
    }

    pub(super) fn name(&self) -> String {
        let base = match (self.rich_roles, self.transitivity, self.hierarchy) {
            (true, _, _) => "SR",
            (_, true, true) => "SH",
            (_, true, false) => "S",
            (_, false, true) => "ALCH",
            (_, false, false) => "ALC",
        };
        let counting = ["", "F", "N", "Q"][self.counting as usize];
        let when = |present: bool, letters| if present { letters } else { "" };
        [
            base,
            when(self.nominals, "O"),
            when(self.inverses, "I"),
            counting,
            when(self.data, "(D)"),
        ]
        .concat()
    }
}
