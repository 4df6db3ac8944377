//! Takes a retiring term out of the logical axioms of the active ontology.
//!
//! Invariant: no other term loses all its parents by this, and no cycle arises.

use horned_owl::model as owl;
use otus_document::Edit;
use otus_document::model::{
    Axiom, ClassExpression, Component, Entity, EntityKind, Iri, is_logical, subject_of,
};
use otus_document::refactor::{link_to_parent, substitute};
use rustc_hash::FxHashSet;

use super::annotation_of;
use crate::edits::parents_of;
use crate::edits::sections::mentions;
use crate::explain::is_class;
use crate::outline::stated_parents;
use crate::session::Session;

pub struct Handover<'a> {
    pub session: &'a Session,
    pub term: &'a Entity,
    /// What is used in its place.
    pub heir: Option<&'a Entity>,
    /// Whether the heir also gets what is said of the term itself.
    pub is_merge: bool,
}

impl Handover<'_> {
    /// Adds the changes to `edit`, and a sentence to `notes` for each that may surprise.
    pub fn carry_out(&self, edit: &mut Edit, notes: &mut Vec<String>) {
        let (project, names) = (self.session.project(), self.session.names());
        let above_heir = self
            .heir
            .map(|it| self.ancestors(&it.iri))
            .unwrap_or_default();
        for axiom in project.active().axioms_mentioning(&self.term.iri) {
            let component = &axiom.component;
            let handed = self
                .heir
                .map(|heir| substitute(project, axiom, self.term, heir));
            let is_untouched = !uses(axiom, self.term) && is_logical(component);
            if is_untouched
                || Entity::declared_by(component).is_some()
                || annotation_of(axiom, &self.term.iri).is_some()
            {
                continue;
            }
            let subject = subject_of(component).iri();
            // An axiom about one of the two that uses the other would relate the heir to itself.
            let is_mutual = self.heir.is_some_and(|heir| {
                let about_heir = subject == Some(&heir.iri);
                about_heir || uses(axiom, heir) && self.is_own(component)
            });
            let new = if !is_logical(component) {
                // An ID that was merged into the term stays with it, unless the term is merged in its turn.
                let is_stub =
                    subject.is_some_and(|it| names.is_deprecated(it) && names.label(it).is_none());
                let Some(handed) = handed.filter(|_| self.is_merge || !is_stub) else {
                    if let Some(old) = subject.filter(|it| !is_stub && names.is_deprecated(it)) {
                        notes.push(format!("{} still points to it.", names.display(old)));
                    }
                    continue;
                };
                Vec::from_iter(handed.filter(|_| !is_mutual))
            } else if self.is_own(component) && self.is_merge && !is_mutual {
                Vec::from_iter(
                    handed
                        .flatten()
                        .filter(|it| self.suits_heir(it, &above_heir, notes)),
                )
            } else if self.is_own(component) {
                Vec::from_iter(self.shortened(axiom))
            } else if let Some(handed) = handed
                && !is_mutual
                && !(self.is_parent_in(component)
                    && subject.is_some_and(|it| above_heir.contains(it)))
            {
                Vec::from_iter(handed)
            } else {
                let kept = self.without_term(component);
                match (component, subject) {
                    (Component::EquivalentClasses(_), Some(defined)) => notes.push(format!(
                        "{} loses its logical definition.",
                        names.display(defined)
                    )),
                    _ if kept.is_empty() && !self.is_parent_in(component) => notes.push(format!(
                        "This use goes with it: {}.",
                        self.session.manchester().axiom(component)
                    )),
                    _ => {}
                }
                kept.into_iter().map(Axiom::from).collect()
            };
            edit.remove(axiom);
            for axiom in new.into_iter().filter(|it| {
                !is_logical(&it.component) || project.axioms_stating(&it.component).is_empty()
            }) {
                edit.add(axiom);
            }
        }
    }

    /// `start` and all that is said to be above it, but not by way of the term.
    fn ancestors(&self, start: &Iri) -> FxHashSet<Iri> {
        let (mut found, mut pending) = (FxHashSet::default(), vec![start.clone()]);
        while let Some(next) = pending.pop() {
            if next != self.term.iri && found.insert(next.clone()) {
                pending.extend(parents_of(self.session, &Entity::new(self.term.kind, next)));
            }
        }
        found
    }

    /// Whether `axiom` says what the term is, as opposed to using it.
    fn is_own(&self, axiom: &Component) -> bool {
        let own = &self.term.iri;
        match axiom {
            Component::SubClassOf(it) => is_class(&it.sub, own),
            Component::EquivalentClasses(owl::EquivalentClasses(all))
            | Component::DisjointClasses(owl::DisjointClasses(all)) => {
                all.iter().any(|it| is_class(it, own))
            }
            Component::DifferentIndividuals(_)
            | Component::SameIndividual(_)
            | Component::InverseObjectProperties(_)
            | Component::DisjointObjectProperties(_)
            | Component::DisjointDataProperties(_)
            | Component::EquivalentObjectProperties(_)
            | Component::EquivalentDataProperties(_) => true,
            other => subject_of(other).iri() == Some(own),
        }
    }

    fn is_parent_in(&self, axiom: &Component) -> bool {
        let mut found = false;
        stated_parents(axiom, |_, _, parent| found |= *parent == self.term.iri);
        found
    }

    /// What a list of operands still says of the others, if it does.
    fn shortened(&self, axiom: &Axiom) -> Option<Axiom> {
        fn keeps_two<T: From<Iri> + PartialEq>(all: &mut Vec<T>, own: &Iri) -> bool {
            all.retain(|it| *it != own.clone().into());
            all.len() > 1
        }
        let (mut rest, own) = (axiom.clone(), &self.term.iri);
        let says_more = match &mut rest.component {
            Component::EquivalentClasses(it) => keeps_two(&mut it.0, own),
            Component::DisjointClasses(it) => keeps_two(&mut it.0, own),
            Component::EquivalentObjectProperties(it) => keeps_two(&mut it.0, own),
            Component::DisjointObjectProperties(it) => keeps_two(&mut it.0, own),
            Component::EquivalentDataProperties(it) => keeps_two(&mut it.0, own),
            Component::DisjointDataProperties(it) => keeps_two(&mut it.0, own),
            Component::SameIndividual(it) => keeps_two(&mut it.0, own),
            Component::DifferentIndividuals(it) => keeps_two(&mut it.0, own),
            _ => false,
        };
        (says_more && !uses(&rest, self.term)).then_some(rest)
    }

    /// Whether the heir can take an axiom that was the term's own.
    fn suits_heir(
        &self,
        axiom: &Axiom,
        above_heir: &FxHashSet<Iri>,
        notes: &mut Vec<String>,
    ) -> bool {
        let Some(heir) = self.heir else { return false };
        let defines_heir = |it: &Component| {
            matches!(it, Component::EquivalentClasses(all)
            if all.0.iter().any(|it| is_class(it, &heir.iri)) && all.0.iter().any(|it| !matches!(it, ClassExpression::Class(_))))
        };
        let mut stated = self
            .session
            .mentions(heir)
            .map(|it| &it.1.component)
            .filter(|it| defines_heir(it));
        if defines_heir(&axiom.component)
            && let Some(kept) = stated.next()
        {
            if *kept != axiom.component {
                notes.push(format!(
                    "{} keeps its own logical definition, and the other goes.",
                    self.session.name(heir)
                ));
            }
            return false;
        }
        let (is_kin, name) = (
            |it: &Iri| above_heir.contains(it) || self.ancestors(it).contains(&heir.iri),
            self.session.name(heir),
        );
        if let Component::DisjointClasses(all) = &axiom.component
            && let Some(kin) = all.0.iter().find_map(|it| match it {
                ClassExpression::Class(it) if it.0 != heir.iri && is_kin(&it.0) => Some(&it.0),
                _ => None,
            })
        {
            notes.push(format!(
                "{name} is not made disjoint with {}, which is above or below it.",
                self.session.names().display(kin)
            ));
            return false;
        }
        let mut suits = true;
        stated_parents(&axiom.component, |_, _, parent| {
            let is_known = above_heir.contains(parent) && !defines_heir(&axiom.component);
            suits &= !is_known && !self.ancestors(parent).contains(&heir.iri);
        });
        let is_above = || {
            parents_of(self.session, self.term)
                .iter()
                .any(|it| self.ancestors(it).contains(&heir.iri))
        };
        if suits
            && is_above()
            && self
                .session
                .project()
                .axioms_stating(&axiom.component)
                .is_empty()
        {
            let axiom = self.session.manchester().axiom(&axiom.component);
            notes.push(format!(
                "This will hold of everything under {name}: {axiom}."
            ));
        }
        suits
    }

    /// What `axiom` says without the term: its children go under its parents, and the other parts of a definition stay true.
    fn without_term(&self, axiom: &Component) -> Vec<Component> {
        let (own, mut kept) = (&self.term.iri, Vec::new());
        stated_parents(axiom, |kind, child, parent| {
            if parent != own {
                return;
            }
            let known = if kind == EntityKind::Individual {
                FxHashSet::default()
            } else {
                self.ancestors(child)
            };
            let parents = parents_of(self.session, self.term)
                .into_iter()
                .filter(|it| !known.contains(it));
            let child = Entity::new(kind, child.clone());
            kept.extend(
                parents.filter_map(|it| link_to_parent(&child, &Entity::new(self.term.kind, it))),
            );
        });
        let parents = || {
            parents_of(self.session, self.term)
                .into_iter()
                .map(|it| Entity::new(self.term.kind, it))
        };
        let (class, whole) = match axiom {
            Component::ObjectPropertyDomain(owl::ObjectPropertyDomain { ce, .. })
            | Component::ObjectPropertyRange(owl::ObjectPropertyRange { ce, .. })
            | Component::DataPropertyDomain(owl::DataPropertyDomain { ce, .. })
                if is_class(ce, own) =>
            {
                let widened = |parent| {
                    substitute(
                        self.session.project(),
                        &axiom.clone().into(),
                        self.term,
                        &parent,
                    )
                };
                return parents()
                    .filter_map(widened)
                    .map(|it| it.component)
                    .collect();
            }
            Component::DisjointUnion(owl::DisjointUnion(whole, parts)) => {
                let rest = Vec::from_iter(parts.iter().filter(|it| !mentions(it, own)).cloned());
                kept.extend(rest.iter().cloned().map(|sub| {
                    owl::SubClassOf {
                        sub,
                        sup: whole.clone().into(),
                    }
                    .into()
                }));
                kept.extend((rest.len() > 1).then(|| owl::DisjointClasses(rest).into()));
                return kept;
            }
            Component::SubClassOf(it) => (&it.sub, &it.sup),
            Component::EquivalentClasses(it) if let [class, whole] = &it.0[..] => (class, whole),
            _ => return kept,
        };
        if let (ClassExpression::Class(_), ClassExpression::ObjectIntersectionOf(parts)) =
            (class, whole)
        {
            let parts = parts.iter().filter(|it| !mentions(it, own)).cloned();
            kept.extend(parts.map(|sup| {
                owl::SubClassOf {
                    sub: class.clone(),
                    sup,
                }
                .into()
            }));
        }
        kept
    }
}

/// Whether `term` itself stands in `axiom`, and not only in its annotations or as an entity of another kind.
pub fn uses(axiom: &Axiom, term: &Entity) -> bool {
    let mut found = false;
    otus_document::model::for_each_entity(&axiom.component.clone().into(), |kind, iri| {
        found |= kind == term.kind && *iri == term.iri
    });
    found
}
