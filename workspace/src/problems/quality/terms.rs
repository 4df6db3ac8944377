//! The axioms of the opened file by the terms that they are about, and what the checks of one term
//! need to know of another.
//!
//! Invariant: a check reads only its own term's axioms, and the [`Status`] of the terms that those
//! mention. So when a status changes, it is enough to check the terms that mention it again.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use otus_document::model::vocabulary::built_in_kind;
use otus_document::model::{
    AnnotationValue, Axiom, Component, Entity, EntityKind, Iri, Place, Subject, for_each_entity,
    for_each_iri, subject_of,
};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::triples::{annotation, deprecated_by, for_each_annotation, subjects};
use super::vocabulary::Field;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TermId(u32);

impl TermId {
    /// Stands for all that has no name: general class axioms, rules and anonymous individuals.
    pub const NAMELESS: Self = Self(0);
    const NAMELESS_ONTOLOGY: Self = Self(1);
}

/// A value for each kind of entity.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct ByKind<T>([T; EntityKind::ALL.len()]);

impl<T> Index<EntityKind> for ByKind<T> {
    type Output = T;

    fn index(&self, kind: EntityKind) -> &T {
        &self.0[kind as usize]
    }
}

impl<T> IndexMut<EntityKind> for ByKind<T> {
    fn index_mut(&mut self, kind: EntityKind) -> &mut T {
        &mut self.0[kind as usize]
    }
}

#[derive(Clone, Default, PartialEq)]
pub struct Status {
    pub is_deprecated: bool,
    /// What the file's triples declare it to be. The OWL API adds the declarations that are missing,
    /// except for what is built in or occurs in an import.
    pub is_declared: ByKind<bool>,
    pub is_used_as_subset: bool,
    pub is_used_as_synonym_type: bool,
    /// What it is used as, here or in an import, unless it is deprecated in either.
    can_replace: ByKind<bool>,
    /// Its only replacement if it is deprecated, with what that can stand in for.
    replacement: Option<(Iri, ByKind<bool>)>,
}

impl Status {
    pub fn replacement(&self, kind: EntityKind) -> Option<&Iri> {
        let (iri, can_replace) = self.replacement.as_ref()?;
        can_replace[kind].then_some(iri)
    }
}

/// How often the axioms use a term in each way.
#[derive(Default)]
struct Uses {
    own: ByKind<i32>,
    imported: ByKind<i32>,
    imported_deprecations: i32,
    as_subset: i32,
    as_synonym_type: i32,
}

#[derive(Default)]
pub struct Term {
    pub iri: Option<Iri>,
    pub axioms: Vec<Arc<Axiom>>,
    pub status: Status,
    uses: Uses,
    /// The terms whose axioms mention it or once did, some of them more than once.
    mentioners: Vec<TermId>,
    /// Whether it is in the list of those whose status may be out of date.
    is_stale: bool,
}

pub struct Terms {
    all: Vec<Term>,
    ids: FxHashMap<Iri, TermId>,
    /// The term that has the ontology's header.
    pub ontology: TermId,
    stale: Vec<TermId>,
    /// The terms whose axioms have changed since the last [`Self::settle`].
    touched: FxHashSet<TermId>,
}

impl Index<TermId> for Terms {
    type Output = Term;

    fn index(&self, id: TermId) -> &Term {
        &self.all[id.0 as usize]
    }
}

impl Terms {
    pub fn new() -> Self {
        Self {
            all: vec![Term::default(), Term::default()],
            ids: FxHashMap::default(),
            ontology: TermId::NAMELESS_ONTOLOGY,
            stale: Vec::new(),
            touched: FxHashSet::from_iter([TermId::NAMELESS_ONTOLOGY]),
        }
    }

    /// That of a term which the file mentions.
    pub fn status(&self, iri: &Iri) -> &Status {
        &self[self.ids.get(iri).copied().unwrap_or(TermId::NAMELESS)].status
    }

    /// The terms that an axiom is filed under.
    pub fn owners(&mut self, axiom: &Axiom) -> SmallVec<[TermId; 2]> {
        if subject_of(&axiom.component) == Subject::Ontology {
            return smallvec![self.ontology];
        }
        let subjects = subjects(&axiom.component).into_iter();
        subjects
            .map(|it| it.map_or(TermId::NAMELESS, |it| self.id(it)))
            .collect()
    }

    /// Takes in an axiom of the file, or lets go of one, which must be the very same `Arc`.
    pub fn set(&mut self, axiom: &Arc<Axiom>, is_present: bool) {
        self.file(axiom, is_present);
        if let Component::OntologyID(id) = &axiom.component
            && let Some(iri) = &id.iri
        {
            let named = self.id(iri);
            if is_present {
                self.move_header(named);
            } else if self.ontology == named {
                self.move_header(TermId::NAMELESS_ONTOLOGY);
            }
        }
    }

    /// Notes that the imports have `more` copies of an axiom than before.
    pub fn count_imported(&mut self, axiom: &Axiom, more: i32) {
        for_each_entity(axiom, |kind, iri| {
            self.uses(iri).uses.imported[kind] += more
        });
        if let Some(iri) = deprecated_by(&axiom.component) {
            self.uses(iri).uses.imported_deprecations += more;
        }
    }

    /// Brings the statuses up to date. Gives the terms that have to be checked again.
    pub fn settle(&mut self) -> FxHashSet<TermId> {
        let mut due = std::mem::take(&mut self.touched);
        for id in std::mem::take(&mut self.stale) {
            self.term(id).is_stale = false;
            self.set_status(id, self[id].fresh_status(), &mut due);
        }
        // A replacement goes by the status of another term, so it is found once those are known.
        let is_concerned =
            |id: &TermId| self[*id].status.is_deprecated || self[*id].status.replacement.is_some();
        for id in Vec::from_iter(due.iter().copied().filter(is_concerned)) {
            let replacement = self[id].stated_replacement();
            let status = Status {
                replacement: replacement.map(|it| (it.clone(), self.status(it).can_replace)),
                ..self[id].status.clone()
            };
            self.set_status(id, status, &mut due);
        }
        due
    }

    fn set_status(&mut self, id: TermId, status: Status, due: &mut FxHashSet<TermId>) {
        if self[id].status != status {
            self.term(id).status = status;
            due.insert(id);
            due.extend(&self[id].mentioners);
        }
    }

    fn file(&mut self, axiom: &Arc<Axiom>, is_present: bool) {
        let (owners, more) = (self.owners(axiom), if is_present { 1 } else { -1 });
        for &owner in &owners {
            self.touched.insert(owner);
            let axioms = &mut self.make_stale(owner).axioms;
            if is_present {
                axioms.push(axiom.clone());
            } else if let Some(at) = axioms.iter().position(|it| Arc::ptr_eq(it, axiom)) {
                axioms.swap_remove(at);
            }
        }
        for_each_iri(axiom, |place, iri| {
            let term = self.uses(iri);
            if let Place::Entity(kind) = place {
                term.uses.own[kind] += more;
            }
            // What an axiom mentions is looked at only for its main subject.
            if is_present && term.mentioners.last() != Some(&owners[0]) {
                term.mentioners.push(owners[0]);
            }
        });
        for_each_annotation(axiom, &mut |annotation, _| {
            if let AnnotationValue::IRI(value) = &annotation.av {
                match Field::of(&annotation.ap.0) {
                    Field::Subset => self.uses(value).uses.as_subset += more,
                    Field::SynonymType => self.uses(value).uses.as_synonym_type += more,
                    _ => {}
                }
            }
        });
    }

    fn move_header(&mut self, to: TermId) {
        let axioms = self[self.ontology].axioms.iter();
        let header = axioms.filter(|it| subject_of(&it.component) == Subject::Ontology);
        let header = Vec::from_iter(header.cloned());
        header.iter().for_each(|it| self.file(it, false));
        self.touched.extend([self.ontology, to]);
        self.ontology = to;
        header.iter().for_each(|it| self.file(it, true));
    }

    /// The term of `iri`, whose uses are about to change.
    fn uses(&mut self, iri: &Iri) -> &mut Term {
        let id = self.id(iri);
        self.make_stale(id)
    }

    fn make_stale(&mut self, id: TermId) -> &mut Term {
        if !std::mem::replace(&mut self.term(id).is_stale, true) {
            self.stale.push(id);
        }
        self.term(id)
    }

    fn term(&mut self, id: TermId) -> &mut Term {
        &mut self.all[id.0 as usize]
    }

    fn id(&mut self, iri: &Iri) -> TermId {
        if let Some(&id) = self.ids.get(iri) {
            return id;
        }
        let id = TermId(self.all.len() as u32);
        self.ids.insert(iri.clone(), id);
        self.all.push(Term {
            iri: Some(iri.clone()),
            ..Term::default()
        });
        id
    }
}

impl Term {
    /// With the replacement as it was.
    fn fresh_status(&self) -> Status {
        let Some(iri) = &self.iri else {
            return Status::default();
        };
        let (uses, components) = (&self.uses, self.axioms.iter().map(|it| &it.component));
        let mut status = Status {
            is_deprecated: components.clone().any(|it| deprecated_by(it).is_some()),
            is_used_as_subset: uses.as_subset > 0,
            is_used_as_synonym_type: uses.as_synonym_type > 0,
            replacement: self.status.replacement.clone(),
            ..Status::default()
        };
        let is_retired = status.is_deprecated || uses.imported_deprecations > 0;
        for kind in EntityKind::ALL {
            let (is_own, is_imported) = (uses.own[kind] > 0, uses.imported[kind] > 0);
            status.is_declared[kind] = is_own && !is_imported && built_in_kind(iri) != Some(kind);
            status.can_replace[kind] = (is_own || is_imported) && !is_retired;
        }
        for entity in components.filter_map(Entity::declared_by) {
            status.is_declared[entity.kind] = true;
        }
        status
    }

    fn stated_replacement(&self) -> Option<&Iri> {
        let annotations = self
            .axioms
            .iter()
            .filter_map(|it| annotation(&it.component));
        let stated = annotations.filter(|it| Field::of(&it.ap.0) == Field::ReplacedBy);
        let mut values = stated.map(|it| &it.av);
        match values.next().filter(|_| self.status.is_deprecated)? {
            first @ AnnotationValue::IRI(iri) if values.all(|it| it == first) => Some(iri),
            _ => None,
        }
    }
}
