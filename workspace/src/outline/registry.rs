//! Small numbers for entities, so that trees of any size are walked without hashing an IRI.
//!
//! A number is never reused: an entity that is deleted and brought back by undo has its old one.

use std::cmp::Ordering;
use std::sync::Arc;

use otus_document::model::vocabulary::owl;
use otus_document::model::{Entity, EntityKind, Iri, iri};
use rustc_hash::FxHashMap;

/// An entity's number, or the hidden root of a list.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct NodeId(u32);

impl NodeId {
    /// The hidden root above the classes that have instances.
    pub const BY_CLASS: Self = Self(6);
    /// `owl:Thing`.
    pub const THING: Self = Self::root(EntityKind::Class);

    /// The root of a kind's tree: its top entity if OWL has one, or else a hidden node.
    pub const fn root(kind: EntityKind) -> Self {
        Self(kind as u32)
    }

    pub fn at(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The entity above all others of `kind`, and the one below them.
pub fn top_and_bottom(kind: EntityKind) -> Option<(&'static str, &'static str)> {
    match kind {
        EntityKind::Class => Some((owl::THING, owl::NOTHING)),
        EntityKind::ObjectProperty => Some((owl::TOP_OBJECT_PROPERTY, owl::BOTTOM_OBJECT_PROPERTY)),
        EntityKind::DataProperty => Some((owl::TOP_DATA_PROPERTY, owl::BOTTOM_DATA_PROPERTY)),
        _ => None,
    }
}

#[derive(Clone)]
pub struct Entry {
    pub entity: Entity,
    /// The name in lower case, for sorting and searching.
    pub key: Arc<str>,
    /// Whether the entity is in the ontology now.
    pub present: bool,
    /// Large ontologies have thousands of these, which are listed after their siblings.
    pub is_deprecated: bool,
}

#[derive(Clone)]
pub struct Registry {
    ids: [FxHashMap<Iri, NodeId>; 6],
    entries: Vec<Entry>,
}

impl Registry {
    pub(crate) fn new() -> Self {
        let mut registry = Self {
            ids: Default::default(),
            entries: Vec::new(),
        };
        for kind in EntityKind::ALL.into_iter().chain([EntityKind::Individual]) {
            match top_and_bottom(kind) {
                Some((top, _)) => _ = registry.intern(kind, &iri(top)),
                None => registry.push(Entity::new(kind, iri(""))),
            }
        }
        registry
    }

    fn push(&mut self, entity: Entity) {
        self.entries.push(Entry {
            entity,
            key: Arc::default(),
            present: false,
            is_deprecated: false,
        });
    }

    pub fn intern(&mut self, kind: EntityKind, iri: &Iri) -> NodeId {
        self.find(kind, iri).unwrap_or_else(|| {
            let id = NodeId::at(self.entries.len());
            self.ids[kind as usize].insert(iri.clone(), id);
            self.push(Entity::new(kind, iri.clone()));
            id
        })
    }

    pub fn find(&self, kind: EntityKind, iri: &str) -> Option<NodeId> {
        self.ids[kind as usize].get(iri).copied()
    }

    pub fn id(&self, entity: &Entity) -> Option<NodeId> {
        self.find(entity.kind, &entity.iri)
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The entities that the ontology has now.
    pub fn present(&self) -> impl Iterator<Item = (NodeId, &Entry)> {
        let numbered = self.entries.iter().enumerate();
        numbered
            .filter(|(_, entry)| entry.present)
            .map(|(index, entry)| (NodeId::at(index), entry))
    }

    pub fn entity(&self, id: NodeId) -> &Entity {
        &self[id].entity
    }

    /// The order of siblings: by name, then by IRI.
    pub fn compare(&self, left: NodeId, right: NodeId) -> Ordering {
        let (left, right) = (&self[left], &self[right]);
        (left.is_deprecated, &left.key)
            .cmp(&(right.is_deprecated, &right.key))
            .then_with(|| left.entity.cmp(&right.entity))
    }

    /// Takes in an entry of the registry that this one copies. New entries must come in order.
    pub fn mirror(&mut self, entry: Entry) {
        let id = self.intern(entry.entity.kind, &entry.entity.iri);
        self[id] = entry;
    }
}

impl std::ops::Index<NodeId> for Registry {
    type Output = Entry;

    fn index(&self, id: NodeId) -> &Entry {
        &self.entries[id.index()]
    }
}

impl std::ops::IndexMut<NodeId> for Registry {
    fn index_mut(&mut self, id: NodeId) -> &mut Entry {
        &mut self.entries[id.index()]
    }
}
