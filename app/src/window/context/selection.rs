//! Which entities are selected, and the way back to earlier ones.

use otus_document::Names;
use otus_document::model::{Entity, EntityKind};
use otus_workspace::Aftermath;
use otus_workspace::outline::stated_parents;

/// The kinds in the order of their tabs.
pub const KINDS: [(EntityKind, &str); 6] = [
    (EntityKind::Class, "Classes"),
    (EntityKind::ObjectProperty, "Object properties"),
    (EntityKind::DataProperty, "Data properties"),
    (EntityKind::AnnotationProperty, "Annotation properties"),
    (EntityKind::Datatype, "Datatypes"),
    (EntityKind::Individual, "Individuals"),
];

pub struct Selection {
    kind: EntityKind,
    /// Of each kind, those selected when its tree was last shown. The last one is described.
    entities: [Vec<Entity>; 6],
    back: Vec<Entity>,
    forward: Vec<Entity>,
    changes: u64,
}

impl Selection {
    pub fn new() -> Self {
        Self {
            kind: EntityKind::Class,
            entities: Default::default(),
            back: Vec::new(),
            forward: Vec::new(),
            changes: 0,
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

    /// Counts the times that something was selected, even the same again.
    pub fn changes(&self) -> u64 {
        self.changes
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
        self.changes += 1;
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

    /// Follows renamed entities and forgets removed ones. If the described one goes, its parent is selected.
    pub fn follow(&mut self, Aftermath { step, renames }: &Aftermath, names: &Names) {
        let lists = self
            .entities
            .iter_mut()
            .chain([&mut self.back, &mut self.forward]);
        lists.flatten().for_each(|it| renames.apply_to_entity(it));
        let described = self.main().cloned();
        self.entities
            .iter_mut()
            .for_each(|all| all.retain(|it| names.contains(it)));
        let Some(gone) = described.filter(|_| self.main().is_none()) else {
            return;
        };
        let mut heir = None;
        for axiom in &step.removed {
            stated_parents(&axiom.component, |_, child, parent| {
                let parent = Entity::new(gone.kind, parent.clone());
                if heir.is_none() && *child == gone.iri && names.contains(&parent) {
                    heir = Some(parent);
                }
            });
        }
        self.set(gone.kind, heir.into_iter().collect());
    }
}
