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

use super::problem::Target;
use super::quality::{Reference, Rulebook, deprecated_by, for_each_reference};
use super::{CheckResult, Fix, Message};

/// OBO's "term replaced by", and its counterpart in Dublin Core.
const REPLACED_BY: [&str; 2] = [
    crate::vocabulary::REPLACED_BY,
    "http://purl.org/dc/terms/isReplacedBy",
];

/// The axioms of an ontology and its imports, each once.
pub struct Axioms<'a> {
    all: &'a [Arc<Axiom>],
    survey: &'a Survey,
    deprecated: FxHashSet<&'a Iri>,
    /// The quality checks in force. What they report is not reported here.
    rulebook: Option<&'a Rulebook>,
    /// Those of the opened file, which the quality checks look at.
    own: &'a [Arc<Axiom>],
}

impl<'a> Axioms<'a> {
    /// The first `own` of `all` are those of the opened file.
    pub fn new(
        all: &'a [Arc<Axiom>],
        own: usize,
        survey: &'a Survey,
        rulebook: Option<&'a Rulebook>,
    ) -> Self {
        let marks = literals(all, owl::DEPRECATED)
            .filter(|(.., literal)| matches!(literal.literal().trim(), "true" | "1"));
        Self {
            all,
            survey,
            rulebook,
            own: &all[..own],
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

/// The quality check of the same name takes the place of this one.
pub fn duplicate_labels(axioms: &Axioms, found: &mut CheckResult) {
    if !axioms.rulebook.is_some_and(|it| it.has(found.check.code)) {
        shared_labels(axioms, found, |_, _| false);
    }
}

/// The duplicates that the quality check passes over, since they are not between the project's own terms.
pub fn foreign_duplicate_labels(axioms: &Axioms, found: &mut CheckResult) {
    let Some(rulebook) = axioms.rulebook.filter(|it| it.has("duplicate_label")) else {
        return;
    };
    let own = OnceCell::new();
    shared_labels(axioms, found, |subject, label| {
        let own: &FxHashMap<_, FxHashSet<_>> = own.get_or_init(|| {
            let mut owners = FxHashMap::<_, FxHashSet<_>>::default();
            literals(axioms.own, rdfs::LABEL)
                .for_each(|it| _ = owners.entry(it.2).or_default().insert(it.1));
            owners
        });
        rulebook.covers(Some(subject))
            && own
                .get(label)
                .is_some_and(|it| it.len() > 1 && it.contains(subject))
    });
}

fn shared_labels(
    axioms: &Axioms,
    found: &mut CheckResult,
    is_reported: impl Fn(&Iri, &Literal) -> bool,
) {
    let labels =
        || literals(axioms.all, rdfs::LABEL).filter(|it| !axioms.deprecated.contains(it.1));
    let mut first_owner = FxHashMap::default();
    let shared = labels()
        .filter(|&(_, subject, label)| *first_owner.entry(label).or_insert(subject) != subject);
    let shared: FxHashSet<_> = shared.map(|(.., label)| label).collect();
    let mut duplicates: Vec<_> = labels().filter(|it| shared.contains(it.2)).collect();
    duplicates.sort_by_key(|&(_, subject, label)| (label, subject));
    for alike in duplicates.chunk_by(|a, b| a.2 == b.2) {
        for &(axiom, subject, _) in alike.iter().filter(|it| !is_reported(it.1, it.2)) {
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
    let reported = reported_uses(axioms);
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
        let Some(first) = used
            .first()
            .filter(|_| !reported.contains(&Arc::as_ptr(axiom)))
        else {
            continue;
        };
        let problem = found.add(Message::naming("uses the deprecated {}", [&first.iri]));
        problem
            .at(axiom, &[])
            .about(used.iter().map(|it| it.iri.clone()));
        let replacements = replacements.get_or_init(|| self::replacements(axioms));
        problem
            .fixes
            .extend(replace(axiom, &used, |old| replacements.get(old)));
    }
}

/// The logical axioms whose use of a deprecated entity a quality check is sure to report.
fn reported_uses(axioms: &Axioms) -> FxHashSet<*const Axiom> {
    let Some(rulebook) = axioms.rulebook.filter(|_| !axioms.deprecated.is_empty()) else {
        return FxHashSet::default();
    };
    let components = axioms.own.iter().map(|it| &it.component);
    let deprecated: FxHashSet<_> = components.clone().filter_map(deprecated_by).collect();
    let declared = components.filter_map(Entity::declared_by);
    let declared: FxHashSet<_> = declared.filter(|it| deprecated.contains(&it.iri)).collect();
    let has_imports = axioms.own.len() < axioms.all.len();
    let is_reported = |it: Reference| {
        let is_declared =
            |kind| !has_imports || declared.contains(&Entity::new(kind, it.target.clone()));
        deprecated.contains(it.target)
            && rulebook.has(it.code)
            && rulebook.covers(it.blamed)
            && it.kind.is_none_or(is_declared)
    };
    let mut reported = FxHashSet::default();
    for axiom in axioms.own.iter().filter(|it| is_logical(&it.component)) {
        for_each_reference(axiom, |it| {
            reported.extend(is_reported(it).then_some(Arc::as_ptr(axiom)))
        });
    }
    reported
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
pub(super) fn replace<'a>(
    axiom: &Arc<Axiom>,
    used: &BTreeSet<Entity>,
    replacement: impl Fn(&Entity) -> Option<&'a Iri>,
) -> Option<Fix> {
    let (mut olds, mut is_twice) = (FxHashMap::default(), false);
    for old in used {
        is_twice |= olds.insert(replacement(old)?, old).is_some();
    }
    for_each_entity(axiom, |_, iri| is_twice |= olds.contains_key(iri));
    let new = map_iris(axiom, |place, iri| match place {
        Place::Entity(kind) => replacement(&Entity::new(kind, iri.clone())).cloned(),
        _ => None,
    });
    let title = match Vec::from_iter(olds)[..] {
        [(new, old)] => Message::naming("Replace {} by {}", [&old.iri, new]),
        _ => "Use the replacements".to_owned().into(),
    };
    (!is_twice).then(|| Fix::replacing(title, axiom, [new]))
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
            target: Target::Active,
            new,
        });
    }
}
