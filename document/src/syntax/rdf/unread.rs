//! Triples that belong to no axiom.

use std::fmt;

use crate::model::{AnnotationValue, Iri, Prefixes};
use crate::syntax::functional;
use crate::text::Position;

/// An RDF triple that is no part of any OWL axiom. Displays much as Turtle would write it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnreadTriple {
    /// An IRI or a blank node.
    pub subject: AnnotationValue,
    /// The property.
    pub predicate: Iri,
    /// An IRI, a blank node or a literal.
    pub object: AnnotationValue,
    /// Where the statement that holds it starts.
    pub position: Position,
    /// Why, if the triple is part of what was meant as a logical axiom: reasoning without it is
    /// incomplete. `None` for triples that would not change any inference.
    pub fault: Option<&'static str>,
}

impl fmt::Display for UnreadTriple {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prefixes = Prefixes::standard();
        let [subject, predicate, object] =
            [&self.subject, &self.predicate.clone().into(), &self.object].map(|term| {
                functional::render_value(term, &prefixes).replace(char::is_control, " ")
            });
        write!(formatter, "{subject} {predicate} {object}")?;
        self.fault
            .map_or(Ok(()), |fault| write!(formatter, " ({fault})"))
    }
}
