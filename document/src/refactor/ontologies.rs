//! Bringing axioms from one ontology into another.

use std::sync::Arc;

use super::{RefactorError, refuse};
use crate::imports::keep_apart;
use crate::model::{Axiom, Component};
use crate::project::{Edit, OntologyId, Project};
use crate::source::Source;

/// Moves axioms from the ontologies that they are in to `target`.
pub fn move_axioms<'a>(
    project: &Project,
    axioms: impl IntoIterator<Item = (OntologyId, &'a Arc<Axiom>)>,
    target: OntologyId,
) -> Result<Edit, RefactorError> {
    let title = project.ontology(target).title();
    let mut edit = Edit::new(format!("Move axioms to {title}"));
    for (ontology, axiom) in axioms {
        if ontology != target && !matches!(axiom.component, Component::OntologyID(_)) {
            edit.remove_from(ontology, axiom)
                .add_to(target, Axiom::clone(axiom));
        }
    }
    if edit.is_empty() {
        refuse(format!(
            "there is nothing to move that is not in {title} already"
        ))
    } else {
        Ok(edit)
    }
}

/// Adds the axioms and imports of another file to the active ontology, but not its name or its
/// annotations. Its anonymous individuals stay its own.
pub fn absorb(project: &Project, other: &Source) -> Edit {
    let mut edit = Edit::new(format!("Merge in {}", other.name().display()));
    for axiom in keep_apart(other.axioms(), project.axioms()) {
        if !matches!(
            axiom.component,
            Component::OntologyID(_) | Component::OntologyAnnotation(_)
        ) {
            edit.add(Arc::unwrap_or_clone(axiom));
        }
    }
    edit
}
