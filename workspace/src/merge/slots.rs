//! Conflicts over one thing that is said of a term, such as its English label or its named parents.

use std::collections::BTreeSet;
use std::mem::{Discriminant, discriminant};
use std::sync::Arc;

use indexmap::IndexMap;
use otus_document::model::vocabulary::rdfs;
use otus_document::model::{
    Annotation, AnnotationValue, Axiom, ClassExpression, Component, EntityKind, Iri, Literal,
    for_each_entity, short_name, subject_of,
};

use super::conflict::{Conflict, Disagreement};
use crate::changes::{Delta, has_anonymous};

/// The short names of the annotation properties of which a term has one value in each language, each
/// with its name in a message. So has any property whose short name ends in "definition".
const SINGLE_VALUED: [(&str, &str); 8] = [
    ("label", "label"),
    ("prefLabel", "label"),
    ("IAO_0000115", "definition"),
    ("IAO_0100001", "replacement"),
    ("deprecated", "deprecation"),
    ("hasOBONamespace", "namespace"),
    ("versionInfo", "version"),
    ("created_by", "creator"),
];

/// Axioms that can stand in each other's place have the same slot.
#[derive(Clone, Eq, Hash, PartialEq)]
pub(super) enum Slot {
    /// All that is said with anonymous individuals.
    Anonymous,
    Named {
        subject: Option<Iri>,
        kind: Discriminant<Component>,
        property: Option<Iri>,
        language: String,
    },
}

impl Slot {
    pub(super) fn of(axiom: &Axiom) -> Self {
        if has_anonymous(axiom) {
            return Self::Anonymous;
        }
        let (component, mut property, mut language) = (&axiom.component, None, "");
        if let Some(annotation) = annotation_in(component) {
            property = Some(annotation.ap.0.clone());
            if let AnnotationValue::Literal(Literal::Language { lang, .. }) = &annotation.av {
                // Text without a language is nearly always English.
                language = if lang == "en" { "" } else { lang };
            }
        } else if !matches!(component, Component::EquivalentClasses(_)) {
            for_each_entity(axiom, |kind, iri| {
                if matches!(kind, EntityKind::ObjectProperty | EntityKind::DataProperty) {
                    property.get_or_insert_with(|| iri.clone());
                }
            });
        }
        Self::Named {
            subject: subject_of(component).iri().cloned(),
            kind: discriminant(component),
            property,
            language: language.to_owned(),
        }
    }
}

fn annotation_in(component: &Component) -> Option<&Annotation> {
    match component {
        Component::AnnotationAssertion(it) => Some(&it.ann),
        Component::OntologyAnnotation(it) => Some(&it.0),
        _ => None,
    }
}

/// What `axiom` gives its subject, if that is something of which there should be only one.
fn single_value(axiom: &Axiom, is_obo: bool) -> Option<&'static str> {
    let is_named = |it: &ClassExpression| matches!(it, ClassExpression::Class(_));
    match &axiom.component {
        _ if has_anonymous(axiom) => None,
        Component::OntologyID(_) => Some("IRI or version"),
        Component::EquivalentClasses(it) => {
            (it.0.iter().filter(|it| is_named(it)).count() == 1).then_some("logical definition")
        }
        Component::DatatypeDefinition(_) => Some("definition"),
        component => {
            let property = &annotation_in(component)?.ap.0;
            let name = short_name(property);
            let listed = SINGLE_VALUED.iter().find(|it| it.0 == name).map(|it| it.1);
            let is_on_term = matches!(component, Component::AnnotationAssertion(_));
            let is_comment = is_obo && is_on_term && property.is_as(rdfs::COMMENT);
            listed
                .or(name
                    .to_lowercase()
                    .ends_with("definition")
                    .then_some("definition"))
                .or(is_comment.then_some("comment"))
        }
    }
}

/// The changes of the two sides, by slot.
fn by_slot(sides: [&Delta; 2]) -> IndexMap<Slot, [Delta; 2]> {
    let mut slots = IndexMap::<Slot, [Delta; 2]>::new();
    for (side, delta) in sides.into_iter().enumerate() {
        for axiom in &delta.removed {
            let slot = slots.entry(Slot::of(axiom)).or_default();
            slot[side].removed.insert(axiom.clone());
        }
        for axiom in &delta.added {
            let slot = slots.entry(Slot::of(axiom)).or_default();
            slot[side].added.insert(axiom.clone());
        }
    }
    slots
}

/// Where both sides have changed only the annotations on one axiom, as by adding sources to a
/// definition, gives both of them the axiom with all those changes.
pub(super) fn join_annotations(sides: &mut [Delta; 2], is_obo: bool) {
    let slots = by_slot([&sides[0], &sides[1]]);
    for (_, [ours, theirs]) in slots.iter().filter(|it| *it.0 != Slot::Anonymous) {
        for own in &ours.added {
            let saying_it = |axioms: &BTreeSet<Arc<Axiom>>| {
                let from = Axiom::from(own.component.clone());
                let later = axioms.range::<Axiom, _>(&from..);
                Vec::from_iter(
                    later
                        .take_while(|it| it.component == own.component)
                        .cloned(),
                )
            };
            let ([_], [other]) = (&saying_it(&ours.added)[..], &saying_it(&theirs.added)[..])
            else {
                continue;
            };
            let (old, also_old) = (saying_it(&ours.removed), saying_it(&theirs.removed));
            let old = match &old[..] {
                _ if old != also_old => continue,
                [old] => &old.ann,
                [] if single_value(own, is_obo).is_some() => &BTreeSet::new(),
                _ => continue,
            };
            if let Some(annotations) = joined(old, &own.ann, &other.ann) {
                let axiom = Arc::new(Axiom::new(own.component.clone(), annotations));
                for (side, replaced) in sides.iter_mut().zip([own, other]) {
                    side.added.remove(replaced);
                    // The two changes may have led back to where they started.
                    if !side.removed.remove(&axiom) {
                        side.added.insert(axiom.clone());
                    }
                }
            }
        }
    }
}

/// `None` if both have replaced one annotation, each with another.
fn joined(
    old: &BTreeSet<Annotation>,
    ours: &BTreeSet<Annotation>,
    theirs: &BTreeSet<Annotation>,
) -> Option<BTreeSet<Annotation>> {
    let (our_news, their_news) = (&(ours - old) - theirs, &(theirs - old) - ours);
    let is_replaced_twice = |gone: &Annotation| {
        [&our_news, &their_news]
            .iter()
            .all(|news| news.iter().any(|it| it.ap == gone.ap))
    };
    let is_clean = !(&(old - ours) - theirs).iter().any(is_replaced_twice);
    is_clean.then(|| &(&(ours & theirs) | &our_news) | &their_news)
}

pub(super) fn conflicts(sides: [&Delta; 2], is_obo: bool) -> Vec<Conflict> {
    let conflict = |(slot, [ours, theirs]): (Slot, [Delta; 2])| {
        let own = [&ours.added - &theirs.added, &theirs.added - &ours.added];
        let gone = &ours.removed & &theirs.removed;
        let is_rival =
            |it: &BTreeSet<Arc<Axiom>>| it.iter().find_map(|it| single_value(it, is_obo));
        let (both_add, one_adds) = (
            own.iter().all(|it| !it.is_empty()),
            own.iter().any(|it| !it.is_empty()),
        );
        // One side has dropped a statement that the other has annotated anew.
        let is_revived = |old: &Arc<Axiom>| {
            let has_it = |side: &Delta| side.added.iter().any(|it| it.component == old.component);
            has_it(&ours) != has_it(&theirs)
        };
        let subject = match &slot {
            Slot::Named { subject, .. } => subject.clone(),
            Slot::Anonymous => None,
        };
        let [our_value, their_value] = own.each_ref().map(is_rival);
        let about = if let Some(what) = our_value.and(their_value) {
            Disagreement::TwoValues(subject, what.to_owned())
        } else if let Some(what) = our_value.or(their_value).and(is_rival(&gone)) {
            Disagreement::TwoValues(subject, what.to_owned())
        } else if !gone.is_empty() && (both_add || one_adds && slot == Slot::Anonymous)
            || gone.iter().any(is_revived)
        {
            Disagreement::SameAxiom(subject)
        } else {
            return None;
        };
        Some(Conflict {
            about,
            ours,
            theirs,
        })
    };
    by_slot(sides).into_iter().filter_map(conflict).collect()
}
