//! Recasts the axioms that the OWL API's parser would stumble over, or sets them aside.
//!
//! It gives no warning when it does stumble: the file then goes to its OBO parser, which reads
//! almost any text as an ontology without classes.

use std::cell::OnceCell;
use std::sync::Arc;

use horned_owl::model as owl;

use super::recast::recast;
use crate::manchester::print::frame::Signature;
use crate::model::vocabulary::swrlb;
use crate::model::{
    Annotation, AnnotationSubject, AnnotationValue, Atom, Axiom, Component, DArgument, DataRange,
    Entity, EntityKind, Iri, Literal, ObjectPropertyExpression, canonical, for_each_entity,
};
use crate::syntax::{Kept, Loss};

pub(super) fn fit(axioms: Vec<Arc<Axiom>>, kept: &Kept, losses: &mut Vec<Loss>) -> Vec<Arc<Axiom>> {
    let kinds = Signatures {
        all: Signature::of(&axioms),
        said: kept.axioms(),
        before: OnceCell::new(),
    };
    let mut fitted = Vec::with_capacity(axioms.len());
    for axiom in axioms {
        let (obstacle, bare, recast) = (
            kinds.obstacle(&axiom),
            annotation_obstacle(&axiom),
            recast(&axiom.component),
        );
        let needs_twin = hides_name(&axiom);
        let is_fine = obstacle.or(bare).is_none() && recast.is_none() && !needs_twin;
        if is_fine || kept.states(&axiom) {
            fitted.push(axiom);
            continue;
        }
        losses.extend(obstacle.or(bare).map(|it| Loss::new(axiom.clone(), it)));
        if obstacle.is_none() {
            let component = recast.unwrap_or_else(|| axiom.component.clone());
            if bare.is_some() || needs_twin {
                fitted.push(Arc::new(canonical(component.clone())));
            }
            if bare.is_none() {
                let annotated = Axiom::new(component, axiom.ann.clone());
                fitted.push(Arc::new(canonical(annotated)));
            }
        }
    }
    keep_what_has_a_frame(fitted, losses)
}

/// Drops the annotations of IRIs that name no entity, since those have no frame. This repeats,
/// because a dropped annotation may have been the last use of another entity.
fn keep_what_has_a_frame(mut axioms: Vec<Arc<Axiom>>, losses: &mut Vec<Loss>) -> Vec<Arc<Axiom>> {
    const REASON: &str =
        "Manchester syntax cannot annotate an IRI that names no entity, so this is left out";
    loop {
        let (signature, before) = (Signature::of(&axioms), losses.len());
        let has_no_frame = |axiom: &mut Arc<Axiom>| {
            matches!(&axiom.component, Component::AnnotationAssertion(owl::AnnotationAssertion {
                subject: AnnotationSubject::IRI(iri), ..
            }) if !signature.names(iri))
        };
        let frameless = axioms.extract_if(.., has_no_frame);
        losses.extend(frameless.map(|axiom| Loss::new(axiom, REASON)));
        if losses.len() == before {
            return axioms;
        }
    }
}

/// The entities of the file that is being made, and of the text that is kept.
struct Signatures<'a> {
    all: Signature,
    said: &'a [Arc<Axiom>],
    before: OnceCell<Signature>,
}

impl Signatures<'_> {
    fn is(&self, kind: EntityKind, iri: &Iri) -> bool {
        self.all.contains(&Entity::new(kind, iri.clone()))
    }

    fn obstacle(&self, axiom: &Axiom) -> Option<&'static str> {
        let mut is_ambiguous = false;
        for_each_entity(axiom, |kind, iri| is_ambiguous |= self.gives_way(kind, iri));
        if is_ambiguous {
            return Some(
                "Manchester syntax cannot tell an object and a data property of one IRI apart",
            );
        }
        match &axiom.component {
            Component::HasKey(key) if key.vpe.is_empty() => {
                Some("Manchester syntax cannot hold a key without properties")
            }
            Component::Rule(rule) if rule.body.is_empty() || rule.head.is_empty() => {
                Some("Protégé cannot read a Manchester rule with nothing on one side of its arrow")
            }
            Component::Rule(rule) => {
                let mut atoms = rule.body.iter().chain(&rule.head);
                atoms.find_map(|atom| self.atom_obstacle(atom))
            }
            _ => None,
        }
    }

    /// Of an object and a data property with one IRI, the object property stays, unless the
    /// text has the data property already.
    fn gives_way(&self, kind: EntityKind, iri: &Iri) -> bool {
        use EntityKind::{DataProperty, ObjectProperty};
        let was_data = || {
            let before = self.before.get_or_init(|| Signature::of(self.said));
            before.contains(&Entity::new(DataProperty, iri.clone()))
        };
        match kind {
            ObjectProperty => self.is(DataProperty, iri) && was_data(),
            DataProperty => self.is(ObjectProperty, iri) && !was_data(),
            _ => false,
        }
    }

    fn atom_obstacle(&self, atom: &Atom) -> Option<&'static str> {
        let predicate = match atom {
            Atom::BuiltInAtom { pred, args } if !takes(pred, args.len()) => {
                return Some(
                    "Protégé cannot read this built-in with so many arguments in Manchester syntax",
                );
            }
            Atom::DataRangeAtom {
                arg: DArgument::Literal(_),
                ..
            } => {
                return Some(
                    "Protégé cannot read a Manchester rule with a literal in a data range",
                );
            }
            Atom::DataRangeAtom { pred, .. } => match pred {
                DataRange::Datatype(it) | DataRange::DatatypeRestriction(it, _) => &it.0,
                _ => return Some("Protégé cannot read a Manchester rule with such a data range"),
            },
            Atom::DataPropertyAtom { pred, .. } => &pred.0,
            Atom::ObjectPropertyAtom { pred, .. } => &named(pred).0,
            _ => return None,
        };
        self.is(EntityKind::Class, predicate)
            .then_some("Protégé would take a predicate of this rule for the class of the same IRI")
    }
}

/// Whether the OWL API reads the built-in with `count` arguments. It expects a fixed number for
/// most built-ins, and for some that is not the number in the SWRL submission.
fn takes(built_in: &str, count: usize) -> bool {
    const COUNTS: [(&[usize], &str); 6] = [
        (
            &[2],
            "equal notEqual lessThan lessThanOrEqual greaterThan greaterThanOrEqual unaryMinus \
            unaryPlus abs ceiling floor round sin cos tan booleanNot stringEqualIgnoreCase \
            stringLength normalizeSpace upperCase lowerCase contains containsIgnoreCase startsWith \
            endsWith matchesLax",
        ),
        (&[2, 3], "roundHalfToEven"),
        (
            &[3],
            "subtract divide integerDivide mod pow substring substringBefore substringAfter \
            tokenize subtractDates subtractTimes resolveURI subtractYearMonthDurations \
            multiplyYearMonthDurations divideYearMonthDurations subtractDayTimeDurations \
            multiplyDayTimeDurations divideDayTimeDurations addDayTimeDurationToDateTime \
            subtractYearMonthDurationFromDateTime subtractDayTimeDurationFromDateTime \
            addYearMonthDurationToDate addDayTimeDurationToDate subtractYearMonthDurationFromDate \
            subtractDayTimeDurationFromDate addDayTimeDurationToTime \
            subtractDayTimeDurationFromTime subtractDateTimesYieldingYearMonthDuration \
            subtractDateTimesYieldingDayTimeDuration",
        ),
        (&[4], "translate replace"),
        (&[5], "yearMonthDuration dayTimeDuration dateTime date time"),
        (&[7], "anyURI"),
    ];
    let local = built_in.strip_prefix(swrlb::NAMESPACE);
    let known = COUNTS
        .iter()
        .find(|(_, names)| names.split(' ').any(|name| Some(name) == local));
    known.is_none_or(|(counts, _)| counts.contains(&count))
}

/// Why the axiom has to do without its annotations.
fn annotation_obstacle(axiom: &Axiom) -> Option<&'static str> {
    match &axiom.component {
        _ if axiom.ann.is_empty() => None,
        Component::Rule(_) => Some(
            "Protégé cannot open a Manchester file with annotations on a rule, so this rule loses them",
        ),
        Component::DatatypeDefinition(_) => Some(
            "Protégé cannot open a Manchester file with annotations on a datatype's definition, \
            so this one loses them",
        ),
        _ => (hides_name(axiom) && axiom.ann.iter().any(|it| !it.ann.is_empty())).then_some(
            "Protégé cannot read such annotations within the annotations of a declaration in \
            Manchester syntax, so this one loses them all",
        ),
    }
}

/// Whether this is a declaration whose name the OWL API misses when it looks ahead for names. It
/// skips one token for each annotation value, but a language tag or a datatype adds more.
fn hides_name(axiom: &Axiom) -> bool {
    fn is_long(annotation: &Annotation) -> bool {
        matches!(&annotation.av, AnnotationValue::Literal(it) if !matches!(it, Literal::Simple { .. }))
            || annotation.ann.iter().any(is_long)
    }
    axiom.ann.iter().any(is_long) && Entity::declared_by(&axiom.component).is_some()
}

fn named(property: &ObjectPropertyExpression) -> &owl::ObjectProperty<owl::ArcStr> {
    let (ObjectPropertyExpression::ObjectProperty(named)
    | ObjectPropertyExpression::InverseObjectProperty(named)) = property;
    named
}
