//! What the front ends and the edits look up in a session.

use std::borrow::Cow;
use std::sync::Arc;

use otus_document::manchester::{Parser, Renderer};
use otus_document::model::{Axiom, Entity, Iri};
use otus_document::{Ontology, OntologyId};

use super::Session;

/// The number of axioms that is shown for `ontology`: its header does not count.
pub fn axioms_in(ontology: &Ontology) -> usize {
    ontology.axiom_count() - ontology.header().count()
}

impl Session {
    /// Writes axioms in the notation that the user reads them in.
    pub fn renderer(&self) -> Renderer<'_> {
        self.manchester().with_notation(self.settings.notation)
    }

    /// Writes axioms as they are typed.
    pub fn manchester(&self) -> Renderer<'_> {
        Renderer::new(self.names())
    }

    /// Reads what the user has typed.
    pub fn with_parser<T>(&self, read: impl FnOnce(&Parser) -> T) -> T {
        let namespace = self.project().default_namespace();
        read(&Parser::new(self.names()).with_declarations_in(&namespace))
    }

    /// A name that no other entity is shown by.
    pub fn name<'s>(&'s self, entity: &'s Entity) -> Cow<'s, str> {
        self.names().display(&entity.iri)
    }

    /// An entity with this IRI: of several, the individual or else the class.
    pub fn entity_named(&self, iri: &Iri) -> Option<Entity> {
        self.project()
            .names()
            .kinds_of(iri)
            .iter()
            .next_back()
            .map(|kind| Entity::new(kind, iri.clone()))
    }

    pub fn is_deprecated(&self, entity: &Entity) -> bool {
        self.names().is_deprecated(&entity.iri)
    }

    /// Whether only other ontologies than the active one speak of `entity`.
    pub fn is_imported(&self, entity: &Entity) -> bool {
        self.has_imports()
            && !entity.is_built_in()
            && self
                .project()
                .active()
                .axioms_mentioning(&entity.iri)
                .next()
                .is_none()
    }

    pub fn has_imports(&self) -> bool {
        self.project().ontologies().nth(1).is_some()
    }

    /// The axioms in which the IRI of `entity` stands, each with its ontology.
    pub fn mentions<'s>(
        &'s self,
        entity: &'s Entity,
    ) -> impl Iterator<Item = (OntologyId, &'s Arc<Axiom>)> {
        self.project().axioms_mentioning(&entity.iri)
    }

    /// An ontology that has `axiom`: the active one if it does.
    pub fn home_of(&self, axiom: &Axiom) -> Option<OntologyId> {
        self.project()
            .ontologies_with(axiom)
            .min_by_key(|&id| id != self.active())
    }

    /// The ontology that new axioms go to.
    pub fn active(&self) -> OntologyId {
        self.project().active().id()
    }

    pub fn ontology_name(&self, id: OntologyId) -> String {
        self.project().ontology(id).title().to_owned()
    }

    pub fn axiom_count(&self) -> usize {
        self.project().ontologies().map(axioms_in).sum()
    }
}
