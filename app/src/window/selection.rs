//! Which entities are selected, and the way back to earlier ones.

use otus_document::model::{Entity, EntityKind};

use super::renames::Renames;

pub struct Selection {
    kind: EntityKind,
    /// Of each kind, those selected when its tree was last shown. The last one is described.
    entities: [Vec<Entity>; 6],
    back: Vec<Entity>,
    forward: Vec<Entity>,
    stamp: u64,
}

impl Selection {
    pub fn new() -> Self {
        Self {
            kind: EntityKind::Class,
            entities: Default::default(),
            back: Vec::new(),
            forward: Vec::new(),
            stamp: 0,
        }
    }

    /// The kind whose tree is shown.
    pub fn kind(&self) -> EntityKind {
        self.kind
    }

    pub fn all(&self) -> &[Entity] {
        &self.entities[self.kind as usize]
    }

    /// The entity that is described.
    pub fn main(&self) -> Option<&Entity> {
        self.all().last()
    }

    /// Changes whenever something is selected, even the same again.
    pub fn stamp(&self) -> u64 {
        self.stamp
    }

    /// Shows the tree of `kind` with `entities` selected in it.
    pub fn set(&mut self, kind: EntityKind, entities: Vec<Entity>) {
        if let Some(old) = self.main().filter(|&old| Some(old) != entities.last()) {
            self.back.push(old.clone());
            self.forward.clear();
        }
        self.put(kind, entities);
    }

    pub fn show_kind(&mut self, kind: EntityKind) {
        self.set(kind, self.entities[kind as usize].clone());
    }

    fn put(&mut self, kind: EntityKind, entities: Vec<Entity>) {
        self.kind = kind;
        self.entities[kind as usize] = entities;
        self.stamp += 1;
    }

    pub fn can_go(&self, forward: bool) -> bool {
        !if forward { &self.forward } else { &self.back }.is_empty()
    }

    /// Goes to the nearest entity in that direction that still `exists`.
    pub fn go(&mut self, forward: bool, exists: impl Fn(&Entity) -> bool) {
        let present = self.main().cloned();
        let (from, to) = if forward {
            (&mut self.forward, &mut self.back)
        } else {
            (&mut self.back, &mut self.forward)
        };
        if let Some(entity) =
            std::iter::from_fn(|| from.pop()).find(|it| exists(it) && Some(it) != present.as_ref())
        {
            to.extend(present);
            self.put(entity.kind, vec![entity]);
        }
    }

    pub fn follow(&mut self, renames: &Renames) {
        let lists = self
            .entities
            .iter_mut()
            .chain([&mut self.back, &mut self.forward]);
        lists.flatten().for_each(|it| renames.apply_to_entity(it));
    }

    /// Forgets the selected entities that an edit has removed.
    pub fn retain(&mut self, exists: impl Fn(&Entity) -> bool) {
        self.entities
            .iter_mut()
            .for_each(|entities| entities.retain(&exists));
    }
}
