//! The checks on a term's logical axioms, its declarations and its IRI.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use horned_owl::model::SubAnnotationPropertyOf;
use otus_document::model::vocabulary::rdf;
use otus_document::model::{
    AnnotationValue, Axiom, ClassExpression, Component, Entity, EntityKind, canonical,
    for_each_entity, iri, is_logical,
};

use super::subject::{Examined, Faults};
use super::triples::{class, datatype, for_each_annotation, for_each_reference};
use super::vocabulary::{Field, IS_INFERRED, SUBSET_PROPERTY, SYNONYM_TYPE_PROPERTY};
use crate::problems::stated::replace;
use crate::problems::{Fix, Message, Problem};

/// Serves the check for classes and the one for properties, which the code tells apart.
pub fn deprecated_reference(term: &Examined, found: &mut Faults) {
    for axiom in term.own_axioms() {
        let mut targets = BTreeMap::new();
        for_each_reference(axiom, |it| {
            let status = Some(it.target)
                .filter(|_| it.code == found.code)
                .map(|it| term.terms.status(it));
            if status.is_some_and(|status| {
                status.is_deprecated && it.kind.is_none_or(|kind| status.is_declared[kind])
            }) {
                targets.entry(it.blamed).or_insert(it.target);
            }
        });
        // The axiom need not be reported for a part of it too.
        if targets.len() > 1 {
            targets.remove(&None);
        }
        for (blamed, target) in targets {
            let problem = match Some(target) == term.term.iri.as_ref() {
                true => found.add("is deprecated, but is still in an axiom", []),
                false => found.add("uses the deprecated {}", [target.clone().into()]),
            };
            // An ontology's annotation has no subject of its own.
            let is_in_header = matches!(axiom.component, Component::OntologyAnnotation(_));
            problem.is_about_blank_node |= blamed.is_none() && !is_in_header;
            let own = std::mem::take(&mut problem.entities);
            problem.about(
                blamed
                    .cloned()
                    .into_iter()
                    .chain(own)
                    .chain([target.clone()]),
            );
            problem.entities.dedup();
            problem.is_about_blank_node &= blamed.is_none();
            show(problem, axiom).fixes.extend(retire(term, axiom));
        }
    }
}

/// A deprecated term loses its logical axioms, and any other term gets the replacements.
fn retire(term: &Examined, axiom: &Arc<Axiom>) -> Option<Fix> {
    let is_own = matches!(
        axiom.component,
        Component::SubClassOf(_) | Component::EquivalentClasses(_)
    );
    if term.is_deprecated() && is_logical(&axiom.component) {
        // An equivalence of three would take more with it than what it says of the term.
        let has_more =
            matches!(&axiom.component, Component::EquivalentClasses(it) if it.0.len() > 2);
        return (is_own && !has_more)
            .then(|| Fix::replacing("Remove the axiom".to_owned(), axiom, []));
    }
    let mut used = BTreeSet::new();
    for_each_entity(axiom, |kind, iri| {
        if term.terms.status(iri).is_deprecated {
            used.insert(Entity::new(kind, iri.clone()));
        }
    });
    replace(axiom, &used, |old| {
        term.terms.status(&old.iri).replacement(old.kind)
    })
}

/// Lays the fault at `axiom`, and ends the message with it.
fn show<'p>(problem: &'p mut Problem, axiom: &Arc<Axiom>) -> &'p mut Problem {
    if let Message::Quoting(.., shown) = &mut problem.message {
        *shown = Some(axiom.clone());
    }
    problem.axioms = vec![axiom.clone()];
    problem
}

fn superclasses<'a>(
    term: &Examined<'a>,
) -> impl Iterator<Item = (&'a ClassExpression, &'a Arc<Axiom>)> + Clone + use<'a> {
    term.term
        .axioms
        .iter()
        .filter_map(|axiom| match &axiom.component {
            Component::SubClassOf(it) if class(&it.sub).is_some() => Some((&it.sup, axiom)),
            _ => None,
        })
}

pub fn missing_superclass(term: &Examined, found: &mut Faults) {
    if term.term.status.is_declared[EntityKind::Class]
        && superclasses(term).next().is_none()
        && term.is_described()
    {
        found.add("has no superclass", []);
    }
}

/// A superclass that is marked as inferred counts only beside one that is not.
pub fn multiple_asserted_superclasses(term: &Examined, found: &mut Faults) {
    let named = superclasses(term).filter(|it| class(it.0).is_some());
    let is_inferred = |axiom: &Axiom| {
        axiom.ann.iter().any(|it| {
            *it.ap.0 == *IS_INFERRED
                && matches!(&it.av, AnnotationValue::Literal(it) if it.literal().contains("true"))
        })
    };
    let inferred = BTreeSet::from_iter(named.clone().filter(|it| is_inferred(it.1)).map(|it| it.0));
    if term.term.status.is_declared[EntityKind::Class]
        && named.clone().any(|it| !inferred.contains(it.0))
    {
        several(found, named, "has more than one named superclass");
    }
}

/// What `owl:equivalentClass` leads to from the term. Of an axiom's operands, each leads to the next.
fn equivalents<'a>(
    term: &Examined<'a>,
) -> impl Iterator<Item = (&'a ClassExpression, &'a Arc<Axiom>)> + use<'a> {
    let term = term.term;
    term.axioms.iter().filter_map(|axiom| {
        let Component::EquivalentClasses(operands) = &axiom.component else {
            return None;
        };
        let own = term.iri.as_ref()?;
        let pair = operands
            .0
            .windows(2)
            .find(|it| class(&it[0]) == Some(own))?;
        Some((&pair[1], axiom))
    })
}

pub fn equivalent_pair(term: &Examined, found: &mut Faults) {
    let classes = equivalents(term).filter_map(|(other, axiom)| Some((class(other)?, axiom)));
    let datatypes = term
        .term
        .axioms
        .iter()
        .filter_map(|axiom| match &axiom.component {
            Component::DatatypeDefinition(it) => Some((datatype(&it.range)?, axiom)),
            _ => None,
        });
    for (other, axiom) in classes.chain(datatypes) {
        let problem = found.add("is stated to be equivalent to {}", [other.clone().into()]);
        problem.at(axiom, &[]).about([other.clone()]);
    }
}

pub fn no_genus(term: &Examined, found: &mut Faults) {
    for (definition, axiom) in equivalents(term) {
        let filler = match definition {
            ClassExpression::ObjectSomeValuesFrom { bce, .. } => class(bce),
            ClassExpression::DataSomeValuesFrom { dr, .. } => datatype(dr),
            _ => None,
        };
        if filler.is_some() {
            show(found.add("is defined by a restriction alone", []), axiom);
        }
    }
}

/// A union says how a class divides, and may stand beside a definition.
pub fn multiple_equivalents(term: &Examined, found: &mut Faults) {
    let all = equivalents(term).filter(|it| !matches!(it.0, ClassExpression::ObjectUnionOf(_)));
    several(
        found,
        all,
        "is equivalent to more than one class or expression",
    );
}

pub fn multiple_logical_definitions(term: &Examined, found: &mut Faults) {
    let all =
        equivalents(term).filter(|it| matches!(it.0, ClassExpression::ObjectIntersectionOf(_)));
    several(found, all, "is equivalent to more than one intersection");
}

/// Adds a problem if there are different expressions among `all`.
fn several<'a>(
    found: &mut Faults,
    all: impl Iterator<Item = (&'a ClassExpression, &'a Arc<Axiom>)>,
    predicate: &str,
) {
    let all = BTreeSet::from_iter(all);
    if all.first().map(|it| it.0) != all.last().map(|it| it.0) {
        found.add(predicate, []).axioms = all.into_iter().map(|it| it.1.clone()).collect();
    }
}

pub fn undeclared_subset(term: &Examined, found: &mut Faults) {
    let is_used = term.term.status.is_used_as_subset;
    undeclared(
        term,
        found,
        is_used,
        (Field::Subset, "subset", SUBSET_PROPERTY),
    );
}

pub fn undeclared_synonym_type(term: &Examined, found: &mut Faults) {
    let is_used = term.term.status.is_used_as_synonym_type;
    undeclared(
        term,
        found,
        is_used,
        (Field::SynonymType, "synonym type", SYNONYM_TYPE_PROPERTY),
    );
}

/// The values of `field` must be subproperties of `parent`, which a literal cannot be.
fn undeclared(
    term: &Examined,
    found: &mut Faults,
    is_used: bool,
    (field, noun, parent): (Field, &str, &str),
) {
    if let Some(own) = term
        .term
        .iri
        .as_ref()
        .filter(|_| is_used && !term.is_under(parent))
    {
        let (sub, sup) = (own.clone(), iri(parent));
        let declare = |iri| Entity::new(EntityKind::AnnotationProperty, iri).declaration();
        let declarations = [sub.clone(), sup.clone()].map(declare);
        let link = SubAnnotationPropertyOf {
            sub: sub.into(),
            sup: sup.into(),
        };
        let new = declarations.into_iter().chain([link.into()]).map(canonical);
        let problem = found.add(
            &format!("is used as a {noun}, but is not declared as one"),
            [],
        );
        problem
            .fixes
            .push(Fix::introducing("Declare it".to_owned(), new));
    }
    for axiom in term.own_axioms() {
        for_each_annotation(axiom, &mut |it, _| {
            if !matches!(it.av, AnnotationValue::IRI(_)) && Field::of(&it.ap.0) == field {
                let problem = found.add(
                    &format!("has {{}} as a {noun}, where an IRI is wanted"),
                    [it.av.clone()],
                );
                problem.at(axiom, &[]).is_about_blank_node = true;
            }
        });
    }
}

pub fn invalid_iri(term: &Examined, found: &mut Faults) {
    const WRONG: [&str; 3] = [
        "https://purl.obolibrary.org/obo/",
        "http://purl.org/obo/",
        "http://www.obofoundry.org/",
    ];
    let own = term.term.iri.as_deref().unwrap_or_default();
    let is_declared = EntityKind::ALL
        .iter()
        .any(|&kind| term.term.status.is_declared[kind]);
    if let Some(start) = WRONG
        .iter()
        .find(|&it| own.starts_with(it))
        .filter(|_| is_declared || term.is_ontology())
    {
        found.add(
            &format!(
                "has an IRI under {start}, and OBO's are under {}",
                super::vocabulary::OBO
            ),
            [],
        );
    }
}

pub fn redefined_type(term: &Examined, found: &mut Faults) {
    for axiom in (term.term.axioms.iter()).filter(|_| term.term.iri.as_deref() == Some(rdf::TYPE)) {
        show(
            found.add("is built in, and must not be described", []),
            axiom,
        );
    }
}
