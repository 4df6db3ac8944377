//! What an author does to an ontology, each as one [`Edit`](crate::Edit) and so one undo step.
//!
//! Nothing here changes the project. New axioms go to the active ontology; a changed or removed
//! one is changed in whichever ontology has it. [`Edit::ontologies`](crate::Edit::ontologies)
//! tells whether that reaches into an import.

mod classes;
mod convention;
mod create;
mod delete;
mod frame;
mod ontologies;
mod rename;
#[cfg(test)]
mod tests;
mod variables;

use crate::model::{Annotation, AnnotationValue, Component, Iri, iri, vocabulary};
use crate::project::Project;
pub use classes::{
    add_closure, add_covering, make_defined, make_different, make_primitive, make_siblings_disjoint,
};
pub use create::{IriPolicy, create, create_tree, duplicate, link_to_parent};
pub use delete::{delete, deprecate};
pub use frame::{change_frame, frame_text};
pub use ontologies::{absorb, move_axioms};
pub use rename::{change_iri, merge, rename, rename_namespace, substitute};
pub use variables::with_known_variables;

/// Why a refactoring cannot be made, as a sentence for the user.
#[derive(Clone, Debug, Eq, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct RefactorError(String);

fn refuse<T>(reason: impl Into<String>) -> Result<T, RefactorError> {
    Err(RefactorError(reason.into()))
}

fn refuse_built_in(project: &Project, iri: &str) -> Result<(), RefactorError> {
    match vocabulary::built_in_kind(iri) {
        Some(_) => refuse(format!(
            "{} is built into OWL and cannot be changed",
            project.names().display(iri)
        )),
        None => Ok(()),
    }
}

/// Says that `subject` has `value` for an annotation property.
fn assertion(subject: &Iri, property: &str, value: impl Into<AnnotationValue>) -> Component {
    let ann = Annotation {
        ap: iri(property).into(),
        av: value.into(),
        ann: Default::default(),
    };
    horned_owl::model::AnnotationAssertion {
        subject: subject.into(),
        ann,
    }
    .into()
}
