//! An entity's whole frame, as a text to edit.

use rustc_hash::FxHashSet;

use crate::manchester::print::clause::Clause;
use crate::manchester::{ParseError, Parser, Renderer, Text};
use crate::model::{Axiom, Entity};
use crate::project::{Edit, Project};

/// What the active ontology says about an entity, in Manchester syntax.
pub fn frame_text(project: &Project, entity: &Entity) -> Text {
    let axioms = project
        .active()
        .axioms_mentioning(&entity.iri)
        .map(|axiom| &**axiom);
    let is_list_without_it = |axiom: &&Axiom| match Clause::of(&axiom.component) {
        Clause::Loose(_, term) => !term.lists(entity),
        _ => false,
    };
    let mut axioms: Vec<&Axiom> = axioms.filter(|axiom| !is_list_without_it(axiom)).collect();
    axioms.sort_unstable();
    Renderer::new(project.names()).frame(entity, axioms)
}

/// The edit that a user made by changing the text `before` into `after`. Only what differs
/// between the two is touched, so edits made elsewhere in the meantime stay. A frame for a name
/// that nothing has yet declares it.
pub fn change_frame(
    project: &Project,
    entity: &Entity,
    before: &str,
    after: &str,
) -> Result<Edit, ParseError> {
    let namespace = project.default_namespace();
    let parser = Parser::new(project.names()).with_declarations_in(&namespace);
    let new = parser.frames(after)?;
    let old = parser.frames(before).map_err(|error| {
        ParseError::new(
            0..0,
            format!("the ontology has changed since this text was written ({error}); revert it"),
        )
    })?;
    let (old_set, new_set): (FxHashSet<&Axiom>, FxHashSet<&Axiom>) =
        (old.iter().collect(), new.iter().collect());
    let mut edit = Edit::new(format!(
        "Edit the text of {}",
        project.names().display(&entity.iri)
    ));
    for axiom in old.iter().filter(|axiom| !new_set.contains(axiom)) {
        edit.remove(axiom);
    }
    for axiom in new.iter().filter(|axiom| !old_set.contains(axiom)) {
        edit.add(axiom.clone());
    }
    Ok(edit)
}
