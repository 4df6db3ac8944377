//! Entities: an IRI together with the kind of thing that it names.

use std::fmt;

use horned_owl::model as owl;

use super::{Component, Iri, vocabulary};

/// The six kinds of entity, in the order in which Protégé writes them to a file.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub enum EntityKind {
    /// A property that carries no logical meaning.
    AnnotationProperty,
    /// A set of data values.
    Datatype,
    /// A relation between individuals.
    ObjectProperty,
    /// A relation from individuals to data values.
    DataProperty,
    /// A set of individuals.
    Class,
    /// A named individual.
    Individual,
}

impl EntityKind {
    /// Every kind, in order.
    pub const ALL: [Self; 6] = [
        Self::AnnotationProperty,
        Self::Datatype,
        Self::ObjectProperty,
        Self::DataProperty,
        Self::Class,
        Self::Individual,
    ];

    /// The kind's name in running text, such as "object property".
    pub fn noun(self) -> &'static str {
        match self {
            Self::AnnotationProperty => "annotation property",
            Self::Datatype => "datatype",
            Self::ObjectProperty => "object property",
            Self::DataProperty => "data property",
            Self::Class => "class",
            Self::Individual => "individual",
        }
    }
}

impl fmt::Display for EntityKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.noun())
    }
}

/// A named thing. One IRI may name entities of several kinds (punning).
#[derive(Clone, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct Entity {
    /// What the IRI names.
    pub kind: EntityKind,
    /// The name.
    pub iri: Iri,
}

impl Entity {
    /// The entity of `kind` that `iri` names.
    pub fn new(kind: EntityKind, iri: Iri) -> Self {
        Self { kind, iri }
    }

    /// The entity that `component` declares, if it is a declaration.
    pub fn declared_by(component: &Component) -> Option<Self> {
        let (kind, iri) = match component {
            Component::DeclareClass(it) => (EntityKind::Class, &it.0.0),
            Component::DeclareObjectProperty(it) => (EntityKind::ObjectProperty, &it.0.0),
            Component::DeclareDataProperty(it) => (EntityKind::DataProperty, &it.0.0),
            Component::DeclareAnnotationProperty(it) => (EntityKind::AnnotationProperty, &it.0.0),
            Component::DeclareNamedIndividual(it) => (EntityKind::Individual, &it.0.0),
            Component::DeclareDatatype(it) => (EntityKind::Datatype, &it.0.0),
            _ => return None,
        };
        Some(Self::new(kind, iri.clone()))
    }

    /// The axiom that declares this entity.
    pub fn declaration(&self) -> Component {
        let iri = self.iri.clone();
        match self.kind {
            EntityKind::Class => owl::DeclareClass(iri.into()).into(),
            EntityKind::ObjectProperty => owl::DeclareObjectProperty(iri.into()).into(),
            EntityKind::DataProperty => owl::DeclareDataProperty(iri.into()).into(),
            EntityKind::AnnotationProperty => owl::DeclareAnnotationProperty(iri.into()).into(),
            EntityKind::Individual => owl::DeclareNamedIndividual(iri.into()).into(),
            EntityKind::Datatype => owl::DeclareDatatype(iri.into()).into(),
        }
    }

    /// Whether OWL itself provides this entity, so that it needs no declaration.
    pub fn is_built_in(&self) -> bool {
        vocabulary::built_in_kind(&self.iri) == Some(self.kind)
    }
}
