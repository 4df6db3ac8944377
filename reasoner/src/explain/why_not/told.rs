//! What the axioms say outright of each named class.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::explain::expressions::conjuncts;
use crate::explain::pairs::both_ways;
use crate::explain::{Component, Expression};
use crate::{Axiom, Iri};

#[derive(Default)]
pub(super) struct Told {
    /// Its superclass axioms and its definitions, each with the class on the other side.
    pub(super) stated: FxHashMap<Iri, Vec<(Arc<Axiom>, Expression)>>,
    pub(super) children: FxHashMap<Iri, IndexSet<Iri>>,
}

impl Told {
    pub(super) fn of(axioms: &[Arc<Axiom>]) -> Self {
        let mut told = Self::default();
        for axiom in axioms {
            let sides = match &axiom.component {
                Component::SubClassOf(it) => vec![(&it.sub, &it.sup)],
                Component::EquivalentClasses(it) => both_ways(&Vec::from_iter(&it.0)).collect(),
                _ => continue,
            };
            for (sub, sup) in sides {
                let Expression::Class(class) = sub else {
                    continue;
                };
                let conditions = told.stated.entry(class.0.clone()).or_default();
                conditions.push((axiom.clone(), sup.clone()));
                // A defined class is no case of its parent in the way that a primitive one is.
                if let (Expression::Class(parent), Component::SubClassOf(_)) =
                    (sup, &axiom.component)
                {
                    told.children
                        .entry(parent.0.clone())
                        .or_default()
                        .insert(class.0.clone());
                }
            }
        }
        told
    }

    pub(super) fn conditions(&self, class: &Iri) -> impl Iterator<Item = &Expression> + use<'_> {
        let conditions = self.stated.get(class).into_iter().flatten();
        conditions.flat_map(|it| conjuncts(&it.1))
    }

    pub(super) fn parents(&self, class: &Iri) -> impl Iterator<Item = &Iri> + use<'_> {
        self.conditions(class).filter_map(|it| match it {
            Expression::Class(parent) => Some(&parent.0),
            _ => None,
        })
    }

    /// The class and all above it.
    pub(super) fn lineage<'a>(&'a self, class: &'a Iri) -> IndexSet<&'a Iri> {
        let (mut all, mut next) = (IndexSet::from([class]), 0);
        while let Some(&class) = all.get_index(next) {
            all.extend(self.parents(class));
            next += 1;
        }
        all
    }

    /// The told parents of `classes`, except those that are told to be equivalent to their child.
    pub(super) fn strictly_above<'a>(
        &self,
        classes: impl Iterator<Item = &'a Iri>,
    ) -> FxHashSet<&Iri> {
        let mut above = FxHashSet::default();
        for class in classes {
            above.extend(
                self.parents(class)
                    .filter(|it| !self.lineage(it).contains(class)),
            );
        }
        above
    }
}
