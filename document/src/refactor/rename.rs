//! Giving entities other names: a new label, a new IRI, a new namespace, or another entity's.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{RefactorError, assertion, refuse, refuse_built_in};
use crate::model::vocabulary::{built_in_kind, rdfs};
use crate::model::{
    AnnotationValue, Axiom, Component, Entity, Iri, Literal, Place, Prefixes, iri, map_iris,
    short_name,
};
use crate::names::{LABEL_PROPERTIES, NameStyle, iri_from_name};
use crate::project::{Edit, Project};
use crate::syntax::iri::is_absolute;
use crate::syntax::obo;

pub(super) fn checked_iri(text: &str) -> Result<Iri, RefactorError> {
    match text
        .chars()
        .find(|it| it.is_whitespace() || it.is_control() || "<>\"{}|\\^`".contains(*it))
    {
        Some(illegal) => refuse(format!("an IRI cannot have {illegal:?} in it")),
        None if !is_absolute(text) => refuse(format!(
            "{text} is no IRI: it needs a start such as http://"
        )),
        None => Ok(iri(text)),
    }
}

/// Changes the name that an entity is shown by: its label if it is shown by one, and otherwise
/// the last part of its IRI. A full or prefixed IRI always changes the IRI.
pub fn rename(
    project: &Project,
    entity: &Entity,
    name: &str,
) -> Result<(Edit, Entity), RefactorError> {
    let (names, name) = (project.names(), name.trim());
    refuse_built_in(project, &entity.iri)?;
    if name.is_empty() {
        return refuse(format!("the {} needs a name", entity.kind));
    }
    let mut edit = Edit::new(format!("Rename {} to {name}", names.display(&entity.iri)));
    if name == names.display(&entity.iri) {
        return Ok((edit, entity.clone()));
    }
    let spelled = project.names().spelled_iri(name);
    if let Some(label) = names
        .label(&entity.iri)
        .filter(|_| spelled.is_none() && names.style() == NameStyle::Label)
    {
        for (ontology, axiom) in project.axioms_mentioning(&entity.iri) {
            if label_of(axiom, &entity.iri).is_some_and(|it| std::ptr::eq(it.trim(), label)) {
                edit.replace_in(ontology, axiom, with_text(axiom, name));
            }
        }
        return Ok((edit, entity.clone()));
    }
    let namespace = entity
        .iri
        .rfind(short_name(&entity.iri))
        .map_or("", |at| &entity.iri[..at]);
    let new = spelled
        .clone()
        .unwrap_or_else(|| iri_from_name(namespace, name));
    edit.append(change_iri(project, &entity.iri, &new)?);
    if spelled.is_none() && short_name(&new) != name && names.label(&entity.iri).is_none() {
        edit.add(assertion(
            &new,
            rdfs::LABEL,
            Literal::Simple {
                literal: name.to_owned(),
            },
        ));
    }
    Ok((edit, Entity::new(entity.kind, new)))
}

fn text_about<'a>(axiom: &'a Axiom, subject: &str) -> Option<(&'a str, &'a str)> {
    match &axiom.component {
        Component::AnnotationAssertion(it) if *it.subject == *subject => match &it.ann.av {
            AnnotationValue::Literal(literal) => Some((&it.ann.ap, literal.literal())),
            _ => None,
        },
        _ => None,
    }
}

fn label_of<'a>(axiom: &'a Axiom, subject: &str) -> Option<&'a str> {
    text_about(axiom, subject)
        .filter(|(property, _)| LABEL_PROPERTIES.contains(property))
        .map(|(_, text)| text)
}

fn with_text(axiom: &Axiom, text: &str) -> Axiom {
    let mut copy = axiom.clone();
    if let Component::AnnotationAssertion(it) = &mut copy.component
        && let AnnotationValue::Literal(value) = &mut it.ann.av
    {
        let (Literal::Simple { literal }
        | Literal::Language { literal, .. }
        | Literal::Datatype { literal, .. }) = value;
        text.clone_into(literal);
    }
    copy
}

/// Replaces an IRI wherever it stands. The new one must be free; otherwise see [`merge`].
pub fn change_iri(project: &Project, old: &Iri, new: &str) -> Result<Edit, RefactorError> {
    refuse_built_in(project, old)?;
    let description = format!("Change the IRI of {}", project.names().display(old));
    respell(
        project,
        description,
        [(old.clone(), checked_iri(new.trim())?)]
            .into_iter()
            .collect(),
    )
}

/// Replaces the start `old` of every entity's IRI by `new`, and so too in the prefixes of the active
/// ontology and of those that have such entities.
pub fn rename_namespace(project: &Project, old: &str, new: &str) -> Result<Edit, RefactorError> {
    checked_iri(new)?;
    let is_own = |iri: &&Iri| {
        built_in_kind(iri).is_none() && project.axioms_mentioning(iri).next().is_some()
    };
    let moved = project
        .iris_ever_used()
        .filter(|iri| !old.is_empty() && iri.starts_with(old))
        .filter(is_own);
    let renames: FxHashMap<Iri, Iri> = moved
        .map(|it| (it.clone(), iri(&[new, &it[old.len()..]].concat())))
        .collect();
    if renames
        .keys()
        .all(|iri| project.names().kinds_of(iri).is_empty())
    {
        return refuse(format!("no entity's IRI starts with {old}"));
    }
    let mut edit = respell(project, format!("Rename the namespace {old}"), renames)?;
    let standard = Prefixes::standard();
    let changed: FxHashSet<_> = edit.ontologies().chain([project.active().id()]).collect();
    for ontology in project.ontologies().filter(|it| changed.contains(&it.id())) {
        let prefixes = ontology.prefixes().iter().map(|(name, namespace)| {
            let rest = namespace
                .strip_prefix(old)
                .filter(|_| standard.get(name) != Some(namespace));
            (
                name,
                rest.map_or_else(|| namespace.to_owned(), |rest| [new, rest].concat()),
            )
        });
        edit.set_prefixes_of(ontology.id(), prefixes.collect());
    }
    Ok(edit)
}

fn respell(
    project: &Project,
    description: String,
    renames: FxHashMap<Iri, Iri>,
) -> Result<Edit, RefactorError> {
    let is_taken =
        |new: &&Iri| !renames.contains_key(*new) && !project.names().kinds_of(new).is_empty();
    if let Some(taken) = renames.values().filter(is_taken).min() {
        return refuse(format!(
            "<{taken}> is in use already; merge the two entities to make them one"
        ));
    }
    let mut olds: Vec<&Iri> = renames.keys().collect();
    olds.sort_unstable();
    // Removals come first, since a new axiom may equal another's old one.
    let (mut edit, mut additions, mut seen) =
        (Edit::new(description), Edit::new(""), FxHashSet::default());
    for old in olds {
        for (ontology, axiom) in project.axioms_mentioning(old) {
            if !seen.insert((ontology, Arc::as_ptr(axiom))) {
                continue;
            }
            let mut new = map_iris(axiom, |place, iri| {
                renames
                    .get(iri)
                    .filter(|_| place != Place::Ontology)
                    .cloned()
            });
            // An OBO id repeats the IRI, and has to go along with it.
            if let Some((obo::ID, id)) = text_about(axiom, old)
                && obo::conventional_id(old).as_deref() == Some(id)
            {
                new = with_text(
                    &new,
                    obo::conventional_id(&renames[old])
                        .as_deref()
                        .unwrap_or(&renames[old]),
                );
            }
            edit.remove_from(ontology, axiom);
            additions.add_to(ontology, new);
        }
    }
    edit.append(additions);
    Ok(edit)
}

/// Makes everything that is said of `source` be said of `target`. The source's labels become
/// `skos:altLabel`s if the target has a label, and axioms that would only relate it to itself go.
pub fn merge(project: &Project, source: &Entity, target: &Entity) -> Result<Edit, RefactorError> {
    const ALTERNATIVE_LABEL: &str = "http://www.w3.org/2004/02/skos/core#altLabel";
    let names = project.names();
    refuse_built_in(project, &source.iri)?;
    if source.kind != target.kind || source == target {
        return refuse(format!(
            "{} can only be merged into another {}",
            names.display(&source.iri),
            source.kind
        ));
    }

    let mut edit = Edit::new(format!(
        "Merge {} into {}",
        names.display(&source.iri),
        names.display(&target.iri)
    ));
    for (ontology, axiom) in project.axioms_mentioning(&source.iri) {
        let mut new = match substitute(project, axiom, source, target) {
            Some(new) if new == **axiom => continue,
            Some(new) => new,
            None => {
                edit.remove_from(ontology, axiom);
                continue;
            }
        };
        edit.remove_from(ontology, axiom);
        if let Component::AnnotationAssertion(it) = &mut new.component
            && label_of(axiom, &source.iri).is_some()
            && names.label(&target.iri).is_some()
        {
            it.ann.ap = iri(ALTERNATIVE_LABEL).into();
        }
        let is_id = text_about(axiom, &source.iri).is_some_and(|(property, _)| property == obo::ID);
        if !is_id {
            edit.add_to(ontology, new);
        }
    }
    Ok(edit)
}

/// What `axiom` says once `target` stands for `source` in it, or `None` if it would then only relate
/// `target` to itself. If the IRI of `source` also names another entity, its annotations stay with that.
pub fn substitute(
    project: &Project,
    axiom: &Axiom,
    source: &Entity,
    target: &Entity,
) -> Option<Axiom> {
    let is_punned = project.names().kinds_of(&source.iri) != source.kind.into();
    let is_source =
        |place| place == Place::Entity(source.kind) || (place == Place::Annotation && !is_punned);
    let mut new = map_iris(axiom, |place, iri| {
        (*iri == source.iri && is_source(place)).then(|| target.iri.clone())
    });
    (new == *axiom || still_says_something(&mut new.component)).then_some(new)
}

/// Drops the repeated operands that a merge made, which would make a disjoint class empty. Returns
/// whether the axiom still says anything.
fn still_says_something(component: &mut Component) -> bool {
    fn has_two<T: PartialEq>(operands: &mut Vec<T>) -> bool {
        operands.dedup();
        operands.len() > 1
    }
    match component {
        Component::SubClassOf(it) => it.sub != it.sup,
        Component::SubObjectPropertyOf(it) => it.sub != it.sup.clone().into(),
        Component::SubDataPropertyOf(it) => it.sub != it.sup,
        Component::SubAnnotationPropertyOf(it) => it.sub != it.sup,
        Component::EquivalentClasses(it) => has_two(&mut it.0),
        Component::DisjointClasses(it) => has_two(&mut it.0),
        Component::DisjointUnion(it) => has_two(&mut it.1),
        Component::EquivalentObjectProperties(it) => has_two(&mut it.0),
        Component::DisjointObjectProperties(it) => has_two(&mut it.0),
        Component::EquivalentDataProperties(it) => has_two(&mut it.0),
        Component::DisjointDataProperties(it) => has_two(&mut it.0),
        Component::SameIndividual(it) => has_two(&mut it.0),
        Component::DifferentIndividuals(it) => has_two(&mut it.0),
        _ => true,
    }
}
