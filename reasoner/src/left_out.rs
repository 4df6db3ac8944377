//! Axioms that the reasoner cannot use, each with its reason.

use std::sync::Arc;

use crate::{Axiom, Iri};

/// An axiom that takes no part in reasoning. Results stay sound, but may be incomplete.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LeftOut {
    /// The axiom.
    pub axiom: Arc<Axiom>,
    /// What is wrong with it.
    pub reason: Reason,
    /// The other axioms that make it so, in the order of the argument.
    pub because: Vec<Arc<Axiom>>,
}

/// Why an axiom is left out, or a question has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Reason {
    /// It counts over, or otherwise restricts, a property that chains or transitivity imply.
    #[error("<{0}> is not a simple property, and OWL 2 DL needs a simple one here")]
    NonSimpleProperty(Iri),
    /// With other axioms, the chain makes a property depend on itself in a forbidden way.
    #[error("the chain makes <{0}> depend on itself in a way that OWL 2 DL forbids (irregular)")]
    IrregularChain(Iri),
    /// A literal's text is no value of its datatype.
    #[error("the literal \"{text:.200}\" is ill-formed: {cause}")]
    IllFormedLiteral {
        /// The literal's text.
        text: String,
        /// What is wrong with it.
        cause: String,
    },
    /// A datatype restriction has a facet or a value that its datatype does not allow.
    #[error("{0}")]
    BadRestriction(String),
    /// A datatype is defined in terms of itself.
    #[error("<{0}> is defined in terms of itself")]
    BadDatatypeDefinition(Iri),
    /// A datatype that is built in is given a definition.
    #[error("<{0}> is built in, so it cannot be defined")]
    BuiltInDatatype(Iri),
    /// A datatype has an earlier definition.
    #[error("<{0}> has another definition already")]
    DatatypeDefinedTwice(Iri),
    /// `owl:topDataProperty` stands where OWL 2 DL does not allow it.
    #[error("OWL 2 DL allows owl:topDataProperty only as a super-property")]
    TopDataProperty,
    /// A rule uses a built-in that the reasoner does not have.
    #[error("the built-in <{0}> is not supported")]
    UnknownBuiltin(Iri),
    /// A rule or key cannot be evaluated, for the reason given.
    #[error("{0}")]
    BadRule(String),
    /// A built-in of the rule could not be evaluated for some values, so the rule may have more
    /// consequences than were drawn. For all other values it takes part as usual.
    #[error("{0}")]
    Unevaluated(String),
    /// A goal is of a kind that cannot be decided, for the reason given.
    #[error("{0}")]
    BadGoal(String),
}

impl Reason {
    /// The message, with the entity that it is about called what `name` says in place of `<IRI>`.
    pub fn to_string_with(&self, name: impl FnOnce(&Iri) -> String) -> String {
        match self {
            Self::NonSimpleProperty(iri)
            | Self::IrregularChain(iri)
            | Self::BadDatatypeDefinition(iri)
            | Self::BuiltInDatatype(iri)
            | Self::DatatypeDefinedTwice(iri)
            | Self::UnknownBuiltin(iri) => renamed(self, iri, name),
            _ => self.to_string(),
        }
    }
}

/// `message`, which mentions `iri` once, with a name in its place.
pub(crate) fn renamed(
    message: &impl ToString,
    iri: &Iri,
    name: impl FnOnce(&Iri) -> String,
) -> String {
    message.to_string().replace(&format!("<{iri}>"), &name(iri))
}
