//! The variables of typed rules. A file gives each an IRI, of which only the last part is typed.

use crate::model::vocabulary::VARIABLE_NAMESPACE;
use crate::model::{Axiom, Component, Iri, Place, for_each_iri, iri, map_iris, short_name};
use crate::project::Project;

fn variables_of(axiom: &Axiom) -> Vec<Iri> {
    let mut variables = Vec::new();
    if matches!(axiom.component, Component::Rule(_)) {
        for_each_iri(axiom, |place, iri| {
            variables.extend((place == Place::Variable).then(|| iri.clone()));
        });
    }
    variables
}

/// Gives a `typed` rule the variables of the rule that it `replaces`, or else of the active
/// ontology's other rules, so that the file gains no second `?x`. Any other axiom stays as it is.
pub fn with_known_variables(project: &Project, typed: Axiom, replaces: Option<&Axiom>) -> Axiom {
    let own = variables_of(&typed);
    if own.is_empty() {
        return typed;
    }
    let others = project.active().general_axioms().map(|it| &**it);
    let known: Vec<Iri> = replaces
        .into_iter()
        .chain(others)
        .flat_map(variables_of)
        .collect();
    let beside_first = |name: &str| {
        let namespace = known
            .first()
            .and_then(|it| it.strip_suffix(short_name(it)))?;
        let new = iri(&[namespace, name].concat());
        // In RDF, a variable cannot share its IRI with an entity.
        project.names().kinds_of(&new).is_empty().then_some(new)
    };
    map_iris(&typed, |place, old| {
        let name = (old.strip_prefix(VARIABLE_NAMESPACE)).filter(|_| place == Place::Variable)?;
        let namesake = known.iter().find(|it| short_name(it) == name).cloned();
        (namesake.or_else(|| beside_first(name))).filter(|new| !own.contains(new))
    })
}
