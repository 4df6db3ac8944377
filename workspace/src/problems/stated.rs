//! The checks that read all the axioms.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use otus_document::model::vocabulary::{owl, rdfs};
use otus_document::model::{
    AnnotationSubject, AnnotationValue, Axiom, Component, Entity, EntityKind, Iri, Literal, Place,
    canonical, for_each_entity, is_logical, map_iris, subject_of,
};
use otus_reasoner::profile::{Cause, Profile, Survey};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{CheckResult, Fix, Message};

/// OBO's "term replaced by", and its counterpart in Dublin Core.
const REPLACED_BY: [&str; 2] = [
    "http://purl.obolibrary.org/obo/IAO_0100001",
    "http://purl.org/dc/terms/isReplacedBy",
];

/// The axioms of an ontology and its imports, each once.
pub struct Axioms<'a> {
    all: &'a [Arc<Axiom>],
    survey: &'a Survey,
    deprecated: FxHashSet<&'a Iri>,
}

impl<'a> Axioms<'a> {
    pub fn new(all: &'a [Arc<Axiom>], survey: &'a Survey) -> Self {
        let marks = literals(all, owl::DEPRECATED)
            .filter(|(.., literal)| matches!(literal.literal().trim(), "true" | "1"));
        Self {
            all,
            survey,
            deprecated: marks.map(|(_, subject, _)| subject).collect(),
        }
    }
}

/// The assertions by `property` about an IRI, each with its subject and value.
fn annotations<'a>(
    axioms: &'a [Arc<Axiom>],
    property: &'a str,
) -> impl Iterator<Item = (&'a Arc<Axiom>, &'a Iri, &'a AnnotationValue)> {
    axioms.iter().filter_map(move |axiom| {
        if let Component::AnnotationAssertion(it) = &axiom.component
            && *it.ann.ap.0 == *property
            && let AnnotationSubject::IRI(subject) = &it.subject
        {
            return Some((axiom, subject, &it.ann.av));
        }
        None
    })
}

/// The [`annotations`] whose values are literals.
fn literals<'a>(
    axioms: &'a [Arc<Axiom>],
    property: &'a str,
) -> impl Iterator<Item = (&'a Arc<Axiom>, &'a Iri, &'a Literal)> {
    annotations(axioms, property).filter_map(|(axiom, subject, value)| match value {
        AnnotationValue::Literal(literal) => Some((axiom, subject, literal)),
        _ => None,
    })
}

pub fn duplicate_labels(axioms: &Axioms, found: &mut CheckResult) {
    let labels =
        || literals(axioms.all, rdfs::LABEL).filter(|it| !axioms.deprecated.contains(it.1));
    let mut first_owner = FxHashMap::default();
    let shared = labels()
        .filter(|&(_, subject, label)| *first_owner.entry(label).or_insert(subject) != subject);
    let shared: FxHashSet<_> = shared.map(|(.., label)| label).collect();
    let mut duplicates: Vec<_> = labels().filter(|it| shared.contains(it.2)).collect();
    duplicates.sort_by_key(|&(_, subject, label)| (label, subject));
    for alike in duplicates.chunk_by(|a, b| a.2 == b.2) {
        for &(axiom, subject, _) in alike {
            if let Some(&(_, other, _)) = alike.iter().find(|it| it.1 != subject) {
                let problem = found.add(Message::naming("same label as {}", [other]));
                problem.at(axiom, &[]).about([other.clone()]);
            }
        }
    }
}

/// The logical axioms that use a deprecated entity to describe one that is not.
pub fn deprecated_uses(axioms: &Axioms, found: &mut CheckResult) {
    let (deprecated, replacements) = (&axioms.deprecated, OnceCell::new());
    for axiom in axioms.all.iter().take_while(|_| !deprecated.is_empty()) {
        let subject = subject_of(&axiom.component).iri();
        if !is_logical(&axiom.component) || subject.is_some_and(|it| deprecated.contains(it)) {
            continue;
        }
        let mut used = BTreeSet::new();
        for_each_entity(axiom, |kind, iri| {
            used.extend(
                deprecated
                    .contains(iri)
                    .then(|| Entity::new(kind, iri.clone())),
            );
        });
        let Some(first) = used.first() else { continue };
        let problem = found.add(Message::naming("uses the deprecated {}", [&first.iri]));
        problem
            .at(axiom, &[])
            .about(used.iter().map(|it| it.iri.clone()));
        let replacements = replacements.get_or_init(|| self::replacements(axioms));
        problem.fixes.extend(replace(axiom, &used, replacements));
    }
}

/// For each deprecated entity that states exactly one replacement, that one, if it is in use as the
/// same kind of entity and not deprecated itself.
fn replacements(axioms: &Axioms) -> FxHashMap<Entity, Iri> {
    let mut stated = FxHashMap::<&Iri, FxHashSet<_>>::default();
    for (_, old, new) in REPLACED_BY
        .iter()
        .flat_map(|it| annotations(axioms.all, it))
    {
        stated.entry(old).or_default().insert(new);
    }
    let mut replaced = FxHashMap::<&Iri, Vec<&Iri>>::default();
    for (old, new) in stated {
        if let [AnnotationValue::IRI(new)] = Vec::from_iter(new)[..]
            && axioms.deprecated.contains(old)
            && !axioms.deprecated.contains(new)
        {
            replaced.entry(new).or_default().push(old);
        }
    }
    let mut replacements = FxHashMap::default();
    for axiom in axioms.all {
        for_each_entity(axiom, |kind, new| {
            for &old in replaced.get(new).into_iter().flatten() {
                replacements.insert(Entity::new(kind, old.clone()), new.clone());
            }
        });
    }
    replacements
}

/// There is no fix where the axiom would name a replacement twice, since `New DisjointWith Old`
/// must not come to set `New` against itself.
fn replace(
    axiom: &Arc<Axiom>,
    used: &BTreeSet<Entity>,
    all: &FxHashMap<Entity, Iri>,
) -> Option<Fix> {
    let (mut olds, mut is_twice) = (FxHashMap::default(), false);
    for old in used {
        is_twice |= olds.insert(all.get(old)?, old).is_some();
    }
    for_each_entity(axiom, |_, iri| is_twice |= olds.contains_key(iri));
    let new = map_iris(axiom, |place, iri| match place {
        Place::Entity(kind) => all.get(&Entity::new(kind, iri.clone())).cloned(),
        _ => None,
    });
    let title = match Vec::from_iter(olds)[..] {
        [(new, old)] => Message::naming("Replace {} by {}", [&old.iri, new]),
        _ => "Use the replacements".to_owned().into(),
    };
    (!is_twice).then(|| Fix {
        title,
        old: Some(axiom.clone()),
        new: vec![Arc::new(new)],
    })
}

pub fn undeclared(axioms: &Axioms, found: &mut CheckResult) {
    for violation in axioms.survey.violations(Profile::Dl) {
        let Cause::Undeclared(name) = &violation.cause else {
            continue;
        };
        let mut new = Vec::new();
        for_each_entity(&violation.axiom, |kind, iri| {
            if iri == name && kind != EntityKind::Individual {
                let declaration = Entity::new(kind, iri.clone()).declaration();
                new.push(Arc::new(canonical(declaration)));
            }
        });
        let problem = found.add(Message::Cause(violation.cause.clone()));
        problem.about([name.clone()]).at(&violation.axiom, &[]);
        problem.fixes.push(Fix {
            title: Message::naming("Declare {}", [name]),
            old: None,
            new,
        });
    }
}
