//! What `otus-document` and `otus-reasoner` both need, since neither may know of the other.
//!
//! **This API is not promised.** Use those two libraries instead.

mod canonical_xml;

use horned_owl::model::{ArcStr, Component};

pub use canonical_xml::CanonicalXml;

/// Whether an axiom says something about the world, unlike declarations and annotations.
pub fn is_logical(component: &Component<ArcStr>) -> bool {
    use Component as C;
    !matches!(
        component,
        C::OntologyID(_)
            | C::DocIRI(_)
            | C::Import(_)
            | C::OntologyAnnotation(_)
            | C::DeclareClass(_)
            | C::DeclareObjectProperty(_)
            | C::DeclareAnnotationProperty(_)
            | C::DeclareDataProperty(_)
            | C::DeclareNamedIndividual(_)
            | C::DeclareDatatype(_)
            | C::AnnotationAssertion(_)
            | C::SubAnnotationPropertyOf(_)
            | C::AnnotationPropertyDomain(_)
            | C::AnnotationPropertyRange(_)
    )
}
