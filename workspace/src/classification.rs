//! What a run of the reasoner has found, as axioms.

use std::sync::Arc;

use horned_owl::model as owl;
use otus_document::model::{Axiom, Component, Entity, EntityKind, Iri, canonical, vocabulary};
use otus_document::refactor::link_to_parent;
use otus_reasoner::{GroupId, Hierarchy, Types};
use rustc_hash::FxHashSet;

#[derive(Clone)]
pub struct Classification {
    pub classes: Arc<Hierarchy>,
    pub object_properties: Arc<Hierarchy>,
    pub data_properties: Arc<Hierarchy>,
    pub types: Arc<Types>,
}

impl Classification {
    /// The direct parents and types and the equivalences that are not `stated` already.
    pub fn unstated(&self, stated: &[Arc<Axiom>]) -> Vec<Axiom> {
        let stated: FxHashSet<_> = stated.iter().map(|axiom| &axiom.component).collect();
        let found = self.axioms().into_iter().map(canonical);
        found
            .filter(|axiom| !stated.contains(&axiom.component))
            .collect()
    }

    /// The direct parents and types and the equivalences, asserted or not.
    fn axioms(&self) -> Vec<Component> {
        let mut found = Vec::new();
        for individual in self.types.individuals() {
            let types = self.types.direct_types(individual);
            let individual = Entity::new(EntityKind::Individual, individual.clone());
            found.extend(links(&individual, &self.classes, EntityKind::Class, types));
        }
        for (kind, hierarchy) in [
            (EntityKind::Class, &self.classes),
            (EntityKind::ObjectProperty, &self.object_properties),
            (EntityKind::DataProperty, &self.data_properties),
        ] {
            for group in hierarchy.groups() {
                let Some(first) = representative(hierarchy, group) else {
                    continue;
                };
                for member in hierarchy.members(group) {
                    let entity = Entity::new(kind, member.clone());
                    if member != first {
                        found.extend(equivalence_axiom(&entity, first));
                    }
                    if group != hierarchy.bottom() {
                        found.extend(links(&entity, hierarchy, kind, hierarchy.parents(group)));
                    }
                }
            }
        }
        found
    }
}

/// The member that stands for a group: `owl:Thing` or `owl:Nothing` where one of them is in it.
pub fn representative(hierarchy: &Hierarchy, group: GroupId) -> Option<&Iri> {
    let members = hierarchy.members(group);
    let is_end = group == hierarchy.top() || group == hierarchy.bottom();
    members
        .iter()
        .find(|iri| is_end && iri.starts_with(vocabulary::owl::NAMESPACE))
        .or(members.first())
}

fn links(
    child: &Entity,
    hierarchy: &Hierarchy,
    kind: EntityKind,
    parents: &[GroupId],
) -> Vec<Component> {
    let parents = parents.iter().flat_map(|group| hierarchy.members(*group));
    parents
        .filter_map(|parent| link_to_parent(child, &Entity::new(kind, parent.clone())))
        .collect()
}

/// The axiom that `entity` means the same as `other`, for the kinds that have one.
pub fn equivalence_axiom(entity: &Entity, other: &Iri) -> Option<Component> {
    fn pair<T: From<Iri>>(left: &Iri, right: &Iri) -> Vec<T> {
        vec![left.clone().into(), right.clone().into()]
    }
    Some(match entity.kind {
        EntityKind::Class => owl::EquivalentClasses(pair(&entity.iri, other)).into(),
        EntityKind::ObjectProperty => {
            owl::EquivalentObjectProperties(pair(&entity.iri, other)).into()
        }
        EntityKind::DataProperty => owl::EquivalentDataProperties(pair(&entity.iri, other)).into(),
        _ => return None,
    })
}
