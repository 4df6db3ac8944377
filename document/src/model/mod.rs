//! The OWL 2 structures that the rest of the crate speaks in: horned-owl's model over shared
//! strings, and the few operations on it that every reader, writer and editor needs.
//!
//! Axioms held by a document are in [`canonical`] form, so `==` and `Hash` tell whether two of
//! them are the same axiom whatever syntax they came from.

mod anonymous;
mod argument;
mod canonical;
mod entity;
mod interner;
mod inverse;
mod iris;
mod prefixes;
mod rule;
mod subject;
pub mod vocabulary;
mod walk;

use horned_owl::model::{self as owl, ArcStr};

pub(crate) use anonymous::has_anonymous;
pub use anonymous::{anonymous_in, map_anonymous};
pub(crate) use argument::{Token, stood_in_for, to_stand_in};
pub use canonical::canonical;
pub use entity::{Entity, EntityKind};
pub(crate) use interner::Interner;
pub use interner::iri;
pub(crate) use inverse::{inverse_properties, invert};
pub(crate) use iris::has_literal;
pub use iris::{for_each_entity, for_each_iri, map_iris};
pub use otus_base::is_logical;
pub use prefixes::{Prefixes, short_name};
pub(crate) use rule::{data_atom_subject, to_data_atom_subject};
pub use subject::{Subject, subject_of};
pub use walk::Place;
pub(crate) use walk::{Visit, VisitMut};

/// A shared, immutable IRI.
pub type Iri = owl::IRI<ArcStr>;
/// An axiom with its annotations. An ontology's id, imports and annotations are axioms too.
pub type Axiom = owl::AnnotatedComponent<ArcStr>;
/// An axiom without its annotations.
pub type Component = owl::Component<ArcStr>;
/// A property and a value, with annotations of its own.
pub type Annotation = owl::Annotation<ArcStr>;
/// What an annotation assertion is about.
pub type AnnotationSubject = owl::AnnotationSubject<ArcStr>;
/// A literal, an IRI or an anonymous individual.
pub type AnnotationValue = owl::AnnotationValue<ArcStr>;
/// An individual without an IRI.
pub type AnonymousIndividual = owl::AnonymousIndividual<ArcStr>;
/// One condition or conclusion of a rule.
///
/// horned-owl has no room for an individual as the subject of a data property atom, so a literal
/// stands in: an empty one whose datatype is the individual's IRI, or a plain one of its node id.
/// Among the arguments of a built-in, a literal of type `rdfs:Resource` likewise stands in for the
/// name of an entity, and one of type `rdf:List` for a list.
pub type Atom = owl::Atom<ArcStr>;
/// A named class or a description of one.
pub type ClassExpression = owl::ClassExpression<ArcStr>;
/// A variable or a literal in a rule.
pub type DArgument = owl::DArgument<ArcStr>;
/// A datatype or a description of one.
pub type DataRange = owl::DataRange<ArcStr>;
/// A variable or an individual in a rule.
pub type IArgument = owl::IArgument<ArcStr>;
/// A named or anonymous individual.
pub type Individual = owl::Individual<ArcStr>;
/// A data value as written.
pub type Literal = owl::Literal<ArcStr>;
/// An object property or its inverse.
pub type ObjectPropertyExpression = owl::ObjectPropertyExpression<ArcStr>;
/// A property of any kind, as keys list them.
pub type PropertyExpression = owl::PropertyExpression<ArcStr>;

/// How deep expressions and annotations may nest in a file. Everything that works on axioms
/// recurses over them, and this keeps it within an ordinary thread's stack.
pub(crate) const MAX_DEPTH: usize = 1024;
