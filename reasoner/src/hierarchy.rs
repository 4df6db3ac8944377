//! Inferred hierarchies of classes or properties, and the types of individuals.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::Iri;
use crate::ids::{IdVec, ids, sorted};

ids! {
    /// A group of equivalent classes or properties. It has a meaning only with the [`Hierarchy`]
    /// that it came from.
    pub GroupId;
}

impl GroupId {
    pub(crate) const TOP: Self = Self(0);
    pub(crate) const BOTTOM: Self = Self(1);
}

pub(crate) type Groups = SmallVec<[GroupId; 4]>;

/// One class or property. The first of a group holds what belongs to the group.
#[derive(Clone, Debug, Default)]
pub(crate) struct Item {
    /// None for an item that is not in the ontology.
    pub(crate) iri: Option<Iri>,
    pub(crate) group: GroupId,
    /// Filled only where the group has several.
    pub(crate) members: Vec<Iri>,
    pub(crate) parents: Groups,
    pub(crate) children: Groups,
}

/// Groups of equivalent classes or properties, each with its direct parents and children.
///
/// The unsatisfiable classes (or empty properties) are the members of [`bottom`](Self::bottom),
/// which has no parents and is nobody's child. Two hierarchies are equal when they say the same of
/// the same IRIs.
#[derive(Clone, Debug)]
pub struct Hierarchy {
    pub(crate) items: IdVec<GroupId, Item>,
    /// Made on first use, and shared with later hierarchies over the same names.
    pub(crate) by_iri: Arc<OnceLock<FxHashMap<Iri, GroupId>>>,
}

/// A hierarchy of nothing: a top and a bottom group without members.
impl Default for Hierarchy {
    fn default() -> Self {
        let alone = |group| Item {
            group,
            ..Item::default()
        };
        Self {
            items: vec![alone(GroupId::TOP), alone(GroupId::BOTTOM)].into(),
            by_iri: Arc::default(),
        }
    }
}

impl Hierarchy {
    /// The group of `owl:Thing`, or of the top property.
    pub fn top(&self) -> GroupId {
        GroupId::TOP
    }

    /// The group of `owl:Nothing`, or of the bottom property.
    pub fn bottom(&self) -> GroupId {
        GroupId::BOTTOM
    }

    /// All the groups, top and bottom first.
    pub fn groups(&self) -> impl Iterator<Item = GroupId> + '_ {
        let leaders = self
            .items
            .iter()
            .filter(|(id, it)| it.iri.is_some() && it.group == *id);
        leaders.map(|(id, _)| id)
    }

    /// The group of the class or property with this IRI, if the ontology has one.
    pub fn group_of(&self, iri: &str) -> Option<GroupId> {
        let by_iri = self.by_iri.get_or_init(|| {
            self.items
                .iter()
                .filter_map(|(id, it)| Some((it.iri.clone()?, id)))
                .collect()
        });
        by_iri.get(iri).map(|&id| self.items[id].group)
    }

    /// The IRIs in a group: the built-in one first, if it has one, and the others sorted.
    pub fn members(&self, group: GroupId) -> &[Iri] {
        let item = &self.items[group];
        if item.members.is_empty() {
            item.iri.as_slice()
        } else {
            &item.members
        }
    }

    /// The groups directly above.
    pub fn parents(&self, group: GroupId) -> &[GroupId] {
        &self.items[group].parents
    }

    /// The groups directly below.
    pub fn children(&self, group: GroupId) -> &[GroupId] {
        &self.items[group].children
    }

    /// All the groups strictly above, the nearest first.
    pub fn ancestors(&self, group: GroupId) -> Vec<GroupId> {
        self.reach(&[group], Self::parents)
    }

    /// All the groups strictly below, the nearest first.
    pub fn descendants(&self, group: GroupId) -> Vec<GroupId> {
        self.reach(&[group], Self::children)
    }

    /// The groups that one or more steps lead to from any of `start`.
    pub(crate) fn reach(
        &self,
        start: &[GroupId],
        step: fn(&Self, GroupId) -> &[GroupId],
    ) -> Vec<GroupId> {
        let (mut seen, mut found) = (FxHashSet::default(), start.to_vec());
        let mut next = 0;
        while let Some(&group) = found.get(next) {
            found.extend(step(self, group).iter().filter(|&&it| seen.insert(it)));
            next += 1;
        }
        found.split_off(start.len())
    }

    /// The members of all of `groups`, sorted.
    pub(crate) fn iris(&self, groups: impl IntoIterator<Item = GroupId>) -> Vec<Iri> {
        let members = groups.into_iter().flat_map(|it| self.members(it));
        sorted(members.cloned())
    }
}

impl PartialEq for Hierarchy {
    fn eq(&self, other: &Self) -> bool {
        let twin = |group| other.group_of(self.members(group).first()?);
        let has_twin = |group| {
            twin(group).is_some_and(|it| {
                let (own, others) = (self.parents(group), other.parents(it));
                self.members(group) == other.members(it)
                    && own.len() == others.len()
                    && own
                        .iter()
                        .all(|&parent| twin(parent).is_some_and(|it| others.contains(&it)))
            })
        };
        self.groups().count() == other.groups().count() && self.groups().all(has_twin)
    }
}

impl Eq for Hierarchy {}

/// The most specific classes of each named individual.
#[derive(Clone, Debug, Default)]
pub struct Types {
    classes: Arc<Hierarchy>,
    individuals: Vec<Iri>,
    direct: Vec<Groups>,
    by_iri: OnceLock<FxHashMap<Iri, usize>>,
    instances: OnceLock<FxHashMap<GroupId, Vec<Iri>>>,
}

impl Types {
    pub(crate) fn new(classes: Arc<Hierarchy>, individuals: Vec<Iri>, direct: Vec<Groups>) -> Self {
        Self {
            classes,
            individuals,
            direct,
            ..Self::default()
        }
    }

    /// The class hierarchy that the groups belong to.
    pub fn classes(&self) -> &Arc<Hierarchy> {
        &self.classes
    }

    /// The named individuals of the ontology.
    pub fn individuals(&self) -> &[Iri] {
        &self.individuals
    }

    /// The lowest groups that the individual belongs to; the top one if there is no other.
    pub fn direct_types(&self, individual: &str) -> &[GroupId] {
        let by_iri = self
            .by_iri
            .get_or_init(|| self.individuals.iter().cloned().zip(0..).collect());
        by_iri
            .get(individual)
            .map_or(&[], |&index| &self.direct[index])
    }

    /// The individuals that have the group among their direct types.
    pub fn direct_instances(&self, group: GroupId) -> &[Iri] {
        let instances = self.instances.get_or_init(|| {
            let mut instances = FxHashMap::<_, Vec<_>>::default();
            for (individual, groups) in self.individuals.iter().zip(&self.direct) {
                for &group in groups {
                    instances.entry(group).or_default().push(individual.clone());
                }
            }
            instances
        });
        instances.get(&group).map_or(&[], Vec::as_slice)
    }
}
