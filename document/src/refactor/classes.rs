//! The axioms that authors of classes add again and again, worked out from what is asserted.

use std::collections::BTreeSet;
use std::sync::Arc;

use horned_owl::model as owl;

use super::{RefactorError, refuse, refuse_built_in};
use crate::model::vocabulary::owl::THING;
use crate::model::{Axiom, ClassExpression, Component, EntityKind, Iri, ObjectPropertyExpression};
use crate::project::{Edit, OntologyId, Project};

type Stated<'a> = (OntologyId, &'a Arc<Axiom>, &'a ClassExpression);

fn named(expression: &ClassExpression) -> Option<&Iri> {
    match expression {
        ClassExpression::Class(class) => Some(&class.0),
        _ => None,
    }
}

fn conjuncts(expression: &ClassExpression) -> &[ClassExpression] {
    match expression {
        ClassExpression::ObjectIntersectionOf(all) => all,
        _ => std::slice::from_ref(expression),
    }
}

fn joined(
    mut operands: Vec<ClassExpression>,
    combine: fn(Vec<ClassExpression>) -> ClassExpression,
) -> ClassExpression {
    if operands.len() == 1 {
        operands.remove(0)
    } else {
        combine(operands)
    }
}

fn superclasses<'a>(project: &'a Project, class: &'a Iri) -> impl Iterator<Item = Stated<'a>> {
    project
        .axioms_mentioning(class)
        .filter_map(move |(ontology, axiom)| match &axiom.component {
            Component::SubClassOf(it) if named(&it.sub) == Some(class) => {
                Some((ontology, axiom, &it.sup))
            }
            _ => None,
        })
}

/// The descriptions, not the other names, that `class` is equivalent to.
fn definitions<'a>(project: &'a Project, class: &'a Iri) -> impl Iterator<Item = Stated<'a>> {
    project
        .axioms_mentioning(class)
        .flat_map(move |(ontology, axiom)| {
            let operands = match &axiom.component {
                Component::EquivalentClasses(it)
                    if it.0.iter().any(|it| named(it) == Some(class)) =>
                {
                    &it.0[..]
                }
                _ => &[],
            };
            operands
                .iter()
                .filter(|it| named(it).is_none())
                .map(move |it| (ontology, axiom, it))
        })
}

/// Everything that every member of `class` is asserted to be.
fn conditions<'a>(
    project: &'a Project,
    class: &'a Iri,
) -> impl Iterator<Item = &'a ClassExpression> {
    superclasses(project, class)
        .chain(definitions(project, class))
        .flat_map(|stated| conjuncts(stated.2))
}

fn parents<'a>(project: &'a Project, class: &'a Iri) -> impl Iterator<Item = &'a Iri> {
    conditions(project, class)
        .filter_map(named)
        .filter(|parent| !parent.is_as(THING))
}

/// The asserted subclasses that are neither defined nor deprecated.
fn primitive_children(project: &Project, parent: &str) -> BTreeSet<Iri> {
    let mut children: BTreeSet<Iri> = if parent == THING {
        let all = project.names().entities(EntityKind::Class).into_iter();
        all.filter(|class| {
            refuse_built_in(project, class).is_ok() && parents(project, class).next().is_none()
        })
        .collect()
    } else {
        let is_parent = |it: &ClassExpression| named(it).is_some_and(|iri| iri.is_as(parent));
        let children =
            project
                .axioms_mentioning(parent)
                .filter_map(|(_, axiom)| match &axiom.component {
                    Component::SubClassOf(it) if conjuncts(&it.sup).iter().any(is_parent) => {
                        named(&it.sub).cloned()
                    }
                    _ => None,
                });
        children.collect()
    };
    children.retain(|child| {
        !child.is_as(parent)
            && definitions(project, child).next().is_none()
            && !project.names().is_deprecated(child)
    });
    children
}

/// Turns the superclasses that the active ontology gives a class into one definition of it.
pub fn make_defined(project: &Project, class: &Iri) -> Result<Edit, RefactorError> {
    refuse_built_in(project, class)?;
    let name = project.names().display(class);
    let mut edit = Edit::new(format!("Make {name} defined"));
    let (mut operands, mut annotations) = (BTreeSet::new(), BTreeSet::new());
    for (ontology, axiom, condition) in
        superclasses(project, class).filter(|it| it.0 == project.active().id())
    {
        edit.remove_from(ontology, axiom);
        operands.extend(conjuncts(condition).iter().cloned());
        annotations.extend(axiom.ann.iter().cloned());
    }
    if operands.len() < 2 && operands.iter().all(|it| named(it).is_some()) {
        return refuse(format!(
            "{name} needs a restriction or a second parent under “Subclass of” to be defined by"
        ));
    }
    let definition = joined(
        operands.into_iter().collect(),
        ClassExpression::ObjectIntersectionOf,
    );
    edit.add(Axiom::new(
        owl::EquivalentClasses(vec![class.clone().into(), definition]),
        annotations,
    ));
    Ok(edit)
}

/// Turns each part of each definition of a class into a superclass.
pub fn make_primitive(project: &Project, class: &Iri) -> Result<Edit, RefactorError> {
    let name = project.names().display(class);
    let mut edit = Edit::new(format!("Make {name} primitive"));
    for (ontology, axiom, definition) in definitions(project, class) {
        edit.remove_from(ontology, axiom);
        if let Component::EquivalentClasses(it) = &axiom.component
            && it.0.len() > 2
        {
            let others =
                it.0.iter()
                    .filter(|it| named(it) != Some(class))
                    .cloned()
                    .collect();
            edit.add_to(
                ontology,
                Axiom::new(owl::EquivalentClasses(others), axiom.ann.clone()),
            );
        }
        for sup in conjuncts(definition).iter().cloned() {
            edit.add_to(
                ontology,
                Axiom::new(
                    owl::SubClassOf {
                        sub: class.clone().into(),
                        sup,
                    },
                    axiom.ann.clone(),
                ),
            );
        }
    }
    if edit.is_empty() {
        refuse(format!("{name} has no definition"))
    } else {
        Ok(edit)
    }
}

/// Makes a class and its primitive siblings disjoint: those below `parent`, or else below each
/// of its asserted parents.
pub fn make_siblings_disjoint(
    project: &Project,
    class: &Iri,
    parent: Option<&Iri>,
) -> Result<Edit, RefactorError> {
    refuse_built_in(project, class)?;
    let name = project.names().display(class);
    let mut above: BTreeSet<&str> = match parent {
        Some(parent) => [&**parent].into(),
        None => parents(project, class).map(|parent| &**parent).collect(),
    };
    above.extend(above.is_empty().then_some(THING));
    let mut edit = Edit::new(format!("Make {name} and its siblings disjoint"));
    for mut siblings in above
        .into_iter()
        .map(|parent| primitive_children(project, parent))
    {
        siblings.insert(class.clone());
        // A class cannot be disjoint from its own parent without being empty.
        let nested: Vec<Iri> = siblings
            .iter()
            .filter(|it| parents(project, it).any(|up| siblings.contains(up)))
            .cloned()
            .collect();
        siblings.retain(|sibling| !nested.contains(sibling));
        if siblings.len() > 1 && siblings.contains(class) {
            edit.add(owl::DisjointClasses(
                siblings.into_iter().map(Into::into).collect(),
            ));
        }
    }
    if edit.is_empty() {
        refuse(format!("{name} has no primitive siblings"))
    } else {
        Ok(edit)
    }
}

/// Says that the individuals are all different from each other.
pub fn make_different(individuals: &[Iri]) -> Result<Edit, RefactorError> {
    let distinct: BTreeSet<&Iri> = individuals.iter().collect();
    if distinct.len() < 2 {
        return refuse("it takes two individuals or more to be different");
    }
    let mut edit = Edit::new(format!("Make {} individuals different", distinct.len()));
    edit.add(owl::DifferentIndividuals(
        distinct.into_iter().map(Into::into).collect(),
    ));
    Ok(edit)
}

/// Says that each member of a class is in one of its primitive asserted subclasses.
pub fn add_covering(project: &Project, class: &Iri) -> Result<Edit, RefactorError> {
    let (name, children) = (
        project.names().display(class),
        primitive_children(project, class),
    );
    if children.len() < 2 {
        return refuse(format!(
            "{name} needs two primitive subclasses or more to be covered by"
        ));
    }
    let sup = ClassExpression::ObjectUnionOf(children.into_iter().map(Into::into).collect());
    let mut edit = Edit::new(format!("Add a covering axiom to {name}"));
    edit.add(owl::SubClassOf {
        sub: class.clone().into(),
        sup,
    });
    Ok(edit)
}

/// Says that a class has only those values for a property which it and its asserted ancestors
/// are said to have some of, by that property or one below it.
pub fn add_closure(
    project: &Project,
    class: &Iri,
    property: &ObjectPropertyExpression,
) -> Result<Edit, RefactorError> {
    use ClassExpression as E;
    let name = project.names().display(class);
    let (mut fillers, properties) = (BTreeSet::new(), subproperties(project, property));
    for next in ancestors(project, vec![class]) {
        for condition in conditions(project, next) {
            match condition {
                E::ObjectSomeValuesFrom { ope, bce }
                | E::ObjectMinCardinality { n: 1.., ope, bce }
                | E::ObjectExactCardinality { n: 1.., ope, bce }
                    if properties.contains(ope)
                        && named(bce).is_none_or(|filler| !filler.is_as(THING)) =>
                {
                    fillers.insert((next != class, (**bce).clone()));
                }
                E::ObjectHasValue { ope, i } if properties.contains(ope) => {
                    fillers.insert((next != class, E::ObjectOneOf(vec![i.clone()])));
                }
                _ => {}
            }
        }
    }
    // An inherited filler is left out if it is a superclass of one of the class's own fillers,
    // since it would make the closure axiom say next to nothing.
    let own: Vec<&Iri> = fillers
        .iter()
        .filter(|it| !it.0)
        .filter_map(|it| named(&it.1))
        .collect();
    let general = ancestors(project, own);
    let is_needed = |(is_inherited, filler): &&(bool, E)| {
        !is_inherited || named(filler).is_none_or(|it| !general.contains(it))
    };
    let fillers: BTreeSet<E> = fillers
        .iter()
        .filter(is_needed)
        .map(|it| it.1.clone())
        .collect();
    if fillers.is_empty() {
        return refuse(format!(
            "{name} has no `some` restriction on this property to close"
        ));
    }
    let bce = Box::new(joined(fillers.into_iter().collect(), E::ObjectUnionOf));
    let mut edit = Edit::new(format!("Add a closure axiom to {name}"));
    edit.add(owl::SubClassOf {
        sub: class.clone().into(),
        sup: E::ObjectAllValuesFrom {
            ope: property.clone(),
            bce,
        },
    });
    Ok(edit)
}

/// The property and everything asserted to be below it.
fn subproperties<'a>(
    project: &'a Project,
    property: &'a ObjectPropertyExpression,
) -> BTreeSet<&'a ObjectPropertyExpression> {
    let (mut found, mut pending) = (BTreeSet::new(), vec![property]);
    while let Some(next) = pending.pop() {
        let name = next.as_property().filter(|_| !found.contains(next));
        found.insert(next);
        for (_, axiom) in name
            .into_iter()
            .flat_map(|it| project.axioms_mentioning(&it.0))
        {
            if let Component::SubObjectPropertyOf(it) = &axiom.component
                && let owl::SubObjectPropertyExpression::ObjectPropertyExpression(below) = &it.sub
                && it.sup == *next
            {
                pending.push(below);
            }
        }
    }
    found
}

/// The classes and everything asserted to be above them.
fn ancestors<'a>(project: &'a Project, mut pending: Vec<&'a Iri>) -> BTreeSet<&'a Iri> {
    let mut found = BTreeSet::new();
    while let Some(class) = pending.pop() {
        if found.insert(class) {
            pending.extend(parents(project, class));
        }
    }
    found
}
