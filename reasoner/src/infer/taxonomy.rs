//! Reduces each item's set of subsumers to a hierarchy, and keeps that up as the sets change.
//!
//! Sets may be lower bounds that are not closed under transitivity, as after an interruption. The
//! hierarchy is then still sound and free of cycles.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::hierarchy::{Groups, Item};
use crate::ids::{IdVec, Marks, sorted};
use crate::{GroupId, Hierarchy, Iri, parallel};

const GRAIN: usize = 512;
/// Closing lower bounds comes after a stop, so it gets only about this many steps.
const MOST_CLOSING_STEPS: usize = 1 << 27;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) enum Subsumers {
    /// The item is not in the ontology.
    #[default]
    Absent,
    Everything,
    /// Sorted, with the item itself and the top among them.
    These(Box<[GroupId]>),
}

impl Subsumers {
    pub(super) fn of(item: GroupId, others: impl Iterator<Item = GroupId>) -> Self {
        let mut all = SmallVec::<[_; 64]>::from_slice(&[GroupId::TOP, item]);
        others.for_each(|it| all.push(it));
        all.sort_unstable();
        all.dedup();
        Self::These(all[..].into())
    }

    pub(super) fn listed(&self) -> &[GroupId] {
        match self {
            Self::These(all) => all,
            _ => &[],
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Taxonomy {
    pub(crate) hierarchy: Arc<Hierarchy>,
    pub(super) subsumers: IdVec<GroupId, Subsumers>,
}

impl Taxonomy {
    /// Takes in new sets for some items. `name` gives the IRI of an item that is new.
    pub(super) fn update(
        &mut self,
        updates: Vec<(GroupId, Subsumers)>,
        name: impl Fn(GroupId) -> Option<Iri>,
    ) {
        let mut changed = Vec::new();
        for (id, subsumers) in updates {
            if *self.subsumers.slot(id) != subsumers {
                self.subsumers[id] = subsumers;
                changed.push(id);
            }
        }
        if changed.is_empty() {
            return;
        }
        let hierarchy = Arc::make_mut(&mut self.hierarchy);
        let changed = detach(hierarchy, changed);
        hierarchy.items.grow(self.subsumers.len());
        let mut has_new_names = false;
        for &id in &changed {
            let item = &mut hierarchy.items[id];
            if item.iri.is_some() == (self.subsumers[id] == Subsumers::Absent) {
                item.iri = if item.iri.is_some() { None } else { name(id) };
                has_new_names = true;
            }
        }
        if has_new_names {
            hierarchy.by_iri = Arc::default();
        }
        let places = parallel::map(&changed, GRAIN, |covered, &id| {
            let group = self.representative(id);
            let is_representative = group == id && id != GroupId::BOTTOM;
            let above = if is_representative {
                self.subsumers[id].listed()
            } else {
                &[]
            };
            let size = above.len();
            let above = above.iter().copied();
            let strictly = above.filter(|&it| self.subsumers[it].listed().len() < size);
            (group, self.lowest(strictly, covered))
        });
        attach(Arc::make_mut(&mut self.hierarchy), &changed, places);
    }

    /// Closes the lower bounds in `updates` under transitivity. An item with few known subsumers
    /// then still goes below one with many.
    pub(super) fn close(&self, updates: &mut [(GroupId, Subsumers)]) {
        let mut places = IdVec::<GroupId, Option<usize>>::default();
        for (place, (id, _)) in updates.iter().enumerate() {
            *places.slot(*id) = Some(place);
        }
        let (mut members, mut has_grown) = (Marks::default(), true);
        let mut steps = 0;
        while std::mem::take(&mut has_grown) {
            for place in 0..updates.len() {
                let known = |id: GroupId| match places.get(id).copied().flatten() {
                    Some(place) => Some(&updates[place].1),
                    None => self.subsumers.get(id),
                };
                let (id, own) = (updates[place].0, updates[place].1.listed());
                members.reset(places.len().max(self.subsumers.len()));
                let above = own.iter().filter_map(|&it| known(it));
                steps += above.clone().map(|it| it.listed().len()).sum::<usize>();
                if steps > MOST_CLOSING_STEPS {
                    return;
                }
                let all = own.iter().chain(above.clone().flat_map(Subsumers::listed));
                let all: Vec<_> = all.copied().filter(|&it| members.insert(it)).collect();
                updates[place].1 = match above.into_iter().any(|it| *it == Subsumers::Everything) {
                    true => Subsumers::Everything,
                    false if all.len() > own.len() => Subsumers::of(id, all.into_iter()),
                    false => continue,
                };
                has_grown = true;
            }
        }
    }

    /// The first item that is equivalent to `id`.
    fn representative(&self, id: GroupId) -> GroupId {
        let own = &self.subsumers[id];
        let is_equivalent = |&&it: &&GroupId| it == id || self.subsumers[it] == *own;
        match own {
            Subsumers::Everything => GroupId::BOTTOM,
            _ => *own.listed().iter().find(is_equivalent).unwrap_or(&id),
        }
    }

    /// The groups of those `items` that have no other below them. If `items` has an item, it must
    /// also have all that are equivalent to it.
    pub(super) fn lowest(
        &self,
        items: impl Iterator<Item = GroupId>,
        covered: &mut Marks<GroupId>,
    ) -> Groups {
        let sized = items.map(|it| {
            (
                std::cmp::Reverse(self.subsumers[it].listed().len() as u32),
                it,
            )
        });
        let mut items: SmallVec<[_; 64]> = sized.filter(|it| it.0.0 > 0).collect();
        items.sort_unstable();
        covered.reset(self.subsumers.len());
        let mut lowest = Groups::new();
        for (_, item) in items {
            if !covered.contains(item) {
                lowest.push(self.representative(item));
                covered.extend(self.subsumers[item].listed());
            }
        }
        lowest.sort_unstable();
        lowest
    }
}

/// Takes the changed items out of the hierarchy, with all whose place may depend on them.
fn detach(hierarchy: &mut Hierarchy, mut changed: Vec<GroupId>) -> Vec<GroupId> {
    let is_placed = |id: GroupId| hierarchy.items.get(id).is_some_and(|it| it.iri.is_some());
    let placed = changed.iter().filter(|&&it| is_placed(it));
    let mut groups: Vec<_> = placed.map(|&it| hierarchy.items[it].group).collect();
    if groups.is_empty() {
        return changed;
    }
    groups.extend(hierarchy.reach(&groups, Hierarchy::children));
    changed.extend(&groups);
    let groups: FxHashSet<_> = groups.into_iter().collect();
    if groups
        .iter()
        .any(|&it| !hierarchy.items[it].members.is_empty())
    {
        let items = hierarchy.items.iter();
        let members = items.filter(|(_, it)| it.iri.is_some() && groups.contains(&it.group));
        changed.extend(members.map(|(id, _)| id));
    }
    let mut parents = FxHashSet::default();
    for &group in &groups {
        let item = &mut hierarchy.items[group];
        parents.extend(item.parents.drain(..));
        item.children.clear();
        item.members.clear();
    }
    for parent in parents {
        hierarchy.items[parent]
            .children
            .retain(|it| !groups.contains(it));
    }
    sorted(changed)
}

fn attach(hierarchy: &mut Hierarchy, changed: &[GroupId], places: Vec<(GroupId, Groups)>) {
    let (mut joined, mut unsorted) = (Vec::new(), Vec::new());
    for (&id, (group, parents)) in changed.iter().zip(places) {
        for &parent in &parents {
            let children = &mut hierarchy.items[parent].children;
            if children.last() > Some(&id) {
                unsorted.push(parent);
            }
            children.push(id);
        }
        let item = &mut hierarchy.items[id];
        (item.group, item.parents) = (group, parents);
        if let Some(iri) = item.iri.clone().filter(|_| group != id) {
            joined.push((group, iri));
        }
    }
    for parent in sorted(unsorted) {
        hierarchy.items[parent].children.sort();
    }
    joined.sort_by_key(|it| it.0);
    for newcomers in joined.chunk_by(|a, b| a.0 == b.0) {
        let group = newcomers[0].0;
        let Item { iri, members, .. } = &mut hierarchy.items[group];
        if members.is_empty() {
            members.extend(iri.clone());
        }
        members.extend(newcomers.iter().map(|it| it.1.clone()));
        let built_in = usize::from(group <= GroupId::BOTTOM).min(members.len());
        members[built_in..].sort_unstable();
    }
}
