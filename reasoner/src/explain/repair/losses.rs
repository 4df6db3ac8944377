//! Compares what two versions of an ontology entail about their named classes and individuals.

use std::collections::BTreeSet;
use std::sync::Arc;

use horned_owl::model as owl;
use rustc_hash::FxHashSet;

use super::Change;
use crate::explain::expressions::{inclusion, operands};
use crate::explain::pairs::both_ways;
use crate::explain::{Component, Expression};
use crate::{Control, Failure, GroupId, Hierarchy, Iri, Reasoner, Stop, Types};

/// How many disjointnesses are put to the reasoner for one repair.
const MOST_DISJOINTNESSES: usize = 300;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Entailed {
    Under(Iri, Iri),
    Type(Iri, Iri),
    Disjoint(Iri, Iri),
}

impl Entailed {
    pub(super) fn axiom(self) -> Component {
        match self {
            Self::Under(sub, sup) => inclusion(sub.into(), sup.into()),
            Self::Type(individual, class) => {
                let (ce, i) = (class.into(), individual.into());
                owl::ClassAssertion { ce, i }.into()
            }
            Self::Disjoint(first, second) => {
                owl::DisjointClasses(vec![first.into(), second.into()]).into()
            }
        }
    }
}

/// The class hierarchy and the types of a consistent ontology.
pub(super) struct Inferences(Arc<Types>);

impl Inferences {
    /// `None` if the ontology is inconsistent.
    pub(super) fn of(reasoner: &mut Reasoner, control: &Control) -> Result<Option<Self>, Stop> {
        match reasoner.types(control) {
            Ok(types) => Ok(Some(Self(types))),
            Err(Failure::Inconsistent) => Ok(None),
            Err(Failure::Unfinished { cause, .. }) => Err(cause),
        }
    }

    fn classes(&self) -> &Hierarchy {
        self.0.classes()
    }

    /// Without `owl:Nothing`.
    pub(super) fn unsatisfiable(&self) -> &[Iri] {
        &self.classes().members(self.classes().bottom())[1..]
    }

    fn is_unsatisfiable(&self, class: &Iri) -> bool {
        self.classes().group_of(class) == Some(self.classes().bottom())
    }

    /// The classes that are unsatisfiable here, but not in `other`.
    pub(super) fn unsatisfiable_unlike(&self, other: &Self) -> Vec<Iri> {
        let classes = self.unsatisfiable().iter();
        classes
            .filter(|it| !other.is_unsatisfiable(it))
            .cloned()
            .collect()
    }

    /// The members of `groups` and of the groups above, but for those that hold of everything.
    fn classes_from(&self, groups: &[GroupId]) -> FxHashSet<&Iri> {
        let classes = self.classes();
        let above = groups.iter().flat_map(|&it| classes.ancestors(it));
        let groups = above.chain(groups.iter().copied()).chain([classes.top()]);
        groups.flat_map(|it| classes.members(it)).collect()
    }

    /// What is said here of a satisfiable `class`, and not in `other`.
    fn lost_above(&self, class: &Iri, other: &Self) -> Vec<Entailed> {
        if self.is_unsatisfiable(class) || other.is_unsatisfiable(class) {
            return Vec::new();
        }
        let [own, kept] =
            [self, other].map(|it| it.classes_from(it.classes().group_of(class).as_slice()));
        let lost = own.difference(&kept).filter(|&&it| it != class);
        lost.map(|&it| Entailed::Under(class.clone(), it.clone()))
            .collect()
    }

    /// What no longer follows in `reasoner`, whose inferences these are, of the disjointness axioms
    /// among `changes`: that a class at or below one operand is disjoint with another operand.
    pub(super) fn lost_disjointness(
        &self,
        changes: &[Change],
        reasoner: &mut Reasoner,
        control: &Control,
    ) -> Result<BTreeSet<Entailed>, Stop> {
        let (classes, mut lost, mut asked) = (self.classes(), BTreeSet::new(), 0);
        let mut is_lost = |first: &Iri, second: &Iri| {
            let inference =
                Entailed::Disjoint(first.min(second).clone(), first.max(second).clone());
            asked += 1;
            let is_lost = asked <= MOST_DISJOINTNESSES
                && !reasoner.entails(&[inference.clone().axiom()], control)?;
            lost.extend(is_lost.then_some(inference));
            Ok::<_, Stop>(is_lost)
        };
        let axioms = changes.iter().map(|it| &it.axiom.component);
        for axiom in axioms.filter(|it| {
            matches!(
                it,
                Component::DisjointClasses(_) | Component::DisjointUnion(_)
            )
        }) {
            for pair in both_ways(&operands(axiom)) {
                let (Expression::Class(first), Expression::Class(second)) = pair else {
                    continue;
                };
                if is_lost(first, second)? {
                    let below = classes
                        .group_of(first)
                        .into_iter()
                        .flat_map(|it| classes.descendants(it));
                    for class in below.flat_map(|it| classes.members(it)) {
                        let is_in_both = self
                            .classes_from(classes.group_of(class).as_slice())
                            .contains(&second.0);
                        _ = !is_in_both && is_lost(class, second)?;
                    }
                }
            }
        }
        Ok(lost)
    }

    /// The inferences that `other` lacks.
    pub(super) fn missing_from(&self, other: &Self) -> Vec<Entailed> {
        let (own, theirs) = (self.classes(), other.classes());
        let are_alike = |ours: &[GroupId], others: &[GroupId]| {
            let is_among = |it| others.iter().any(|&x| theirs.members(x) == own.members(it));
            ours.iter().copied().all(is_among)
        };
        // Only at or below a group whose place has changed can anything be lost.
        let mut next: Vec<_> = own.groups().filter(|&it| it != own.bottom()).collect();
        next.retain(|&group| {
            let twin = own
                .members(group)
                .first()
                .and_then(|it| theirs.group_of(it));
            !twin.is_some_and(|twin| {
                are_alike(&[group], &[twin]) && are_alike(own.parents(group), theirs.parents(twin))
            })
        });
        let mut moved: FxHashSet<_> = next.iter().copied().collect();
        while let Some(group) = next.pop() {
            next.extend(own.children(group).iter().filter(|&&it| moved.insert(it)));
        }
        let classes = moved.iter().flat_map(|&it| own.members(it));
        let mut lost: Vec<_> = classes.flat_map(|it| self.lost_above(it, other)).collect();
        for individual in self.0.individuals() {
            let [had, has] = [self, other].map(|it| it.0.direct_types(individual));
            if !are_alike(had, has) || had.iter().any(|it| moved.contains(it)) {
                let (had, has) = (self.classes_from(had), other.classes_from(has));
                let types = had.difference(&has);
                lost.extend(types.map(|&it| Entailed::Type(individual.clone(), it.clone())));
            }
        }
        lost
    }

    /// The inferences that `other` lacks, about what was contradictory `before`: its unsatisfiable
    /// classes, or everything if it was inconsistent.
    pub(super) fn newly_missing_from(&self, other: &Self, before: Option<&Self>) -> Vec<Entailed> {
        let Some(before) = before else {
            return self.missing_from(other);
        };
        let classes = before.unsatisfiable().iter();
        classes.flat_map(|it| self.lost_above(it, other)).collect()
    }
}
