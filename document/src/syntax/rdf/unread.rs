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

impl UnreadTriple {
    /// The text that it displays as, with each IRI that no standard prefix shortens called what
    /// `name` says in place of `<IRI>`.
    pub fn to_string_with(&self, name: impl Fn(&Iri) -> String) -> String {
        let prefixes = Prefixes::standard();
        let terms = [&self.subject, &self.predicate.clone().into(), &self.object].map(|term| {
            let written = functional::render_value(term, &prefixes);
            let shown = match term {
                AnnotationValue::IRI(iri) if written.starts_with('<') => name(iri),
                _ => written,
            };
            shown.replace(char::is_control, " ")
        });
        let fault = self.fault.map(|fault| format!(" ({fault})"));
        terms.join(" ") + &fault.unwrap_or_default()
    }
}

impl fmt::Display for UnreadTriple {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.to_string_with(|iri| format!("<{iri}>")))
    }
}
