//! Counts entities and axioms, and finds the names that OWL 2 DL does not allow as they are used.

use std::collections::BTreeMap;
use std::sync::Arc;

use horned_owl::model::{ArcStr, ClassExpression, Component, ComponentKind, Kinded};
use otus_base::is_logical;
use rustc_hash::FxHashMap;

use super::usage::{Usage, Use, reserved_name};
use super::{Cause, Violation};
use crate::{Axiom, Iri};

/// How many entities and axioms an ontology has. Built-in entities count where they are used.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Named classes.
    pub classes: usize,
    /// Object properties.
    pub object_properties: usize,
    /// Data properties.
    pub data_properties: usize,
    /// Annotation properties.
    pub annotation_properties: usize,
    /// Datatypes, with those of typed literals.
    pub datatypes: usize,
    /// Named individuals.
    pub individuals: usize,
    /// Axioms of every kind; the ontology's name, imports and annotations are none.
    pub axioms: usize,
    /// Axioms that have a bearing on reasoning, with rules.
    pub logical_axioms: usize,
    /// Class axioms that are not about any one named class.
    pub general_class_axioms: usize,
    /// The axioms of each kind that occurs.
    pub by_kind: BTreeMap<ComponentKind, usize>,
}

impl Counts {
    /// Each count with its name in English: the entities, then the axioms.
    pub fn labelled(&self) -> Vec<(&'static str, usize)> {
        vec![
            ("Classes", self.classes),
            ("Object properties", self.object_properties),
            ("Data properties", self.data_properties),
            ("Annotation properties", self.annotation_properties),
            ("Datatypes", self.datatypes),
            ("Individuals", self.individuals),
            ("Axioms", self.axioms),
            ("Logical axioms", self.logical_axioms),
            ("General class axioms", self.general_class_axioms),
        ]
    }
}

fn is_header(axiom: &Component<ArcStr>) -> bool {
    use Component::*;
    matches!(
        axiom,
        OntologyID(_) | DocIRI(_) | Import(_) | OntologyAnnotation(_)
    )
}

fn is_declaration(axiom: &Component<ArcStr>) -> bool {
    use Component::*;
    matches!(
        axiom,
        DeclareClass(_)
            | DeclareDatatype(_)
            | DeclareObjectProperty(_)
            | DeclareDataProperty(_)
            | DeclareAnnotationProperty(_)
            | DeclareNamedIndividual(_)
    )
}

fn is_general(axiom: &Component<ArcStr>) -> bool {
    let is_complex = |it: &ClassExpression<ArcStr>| !matches!(it, ClassExpression::Class(_));
    match axiom {
        Component::SubClassOf(it) => is_complex(&it.sub),
        Component::EquivalentClasses(it) => it.0.iter().all(is_complex),
        Component::DisjointClasses(it) => it.0.iter().all(is_complex),
        _ => false,
    }
}

struct Record<'a> {
    /// Its place among the entities, by first use.
    rank: usize,
    first_use: &'a Arc<Axiom>,
    is_declared: bool,
}

#[derive(Default)]
pub(super) struct EntityCounter<'a> {
    counts: Counts,
    entities: FxHashMap<(Use, Iri), Record<'a>>,
}

impl<'a> EntityCounter<'a> {
    pub(super) fn add(&mut self, axiom: &'a Arc<Axiom>, usage: &Usage) {
        let component = &axiom.component;
        for (place, entity) in usage.entities.iter().enumerate() {
            let fresh = Record {
                rank: self.entities.len(),
                first_use: axiom,
                is_declared: false,
            };
            let record = self.entities.entry(entity.clone()).or_insert(fresh);
            record.is_declared |= place == 0 && is_declaration(component);
        }
        if !is_header(component) {
            self.counts.axioms += 1;
            self.counts.logical_axioms += usize::from(is_logical(component));
            self.counts.general_class_axioms += usize::from(is_general(component));
            *self.counts.by_kind.entry(component.kind()).or_default() += 1;
        }
    }

    pub(super) fn misused_names(&self) -> Vec<Violation> {
        let faults = self.entities.iter().filter_map(|((kind, iri), record)| {
            Some((
                record.rank,
                Violation::new(record.first_use, self.fault(*kind, iri, record)?),
            ))
        });
        faults.collect::<BTreeMap<_, _>>().into_values().collect()
    }

    fn fault(&self, kind: Use, iri: &Iri, record: &Record<'_>) -> Option<Cause> {
        if let Some(name) = reserved_name(iri) {
            return (!is_built_in(kind, name)).then(|| Cause::ReservedName(iri.clone()));
        }
        let rivals: &[Use] = match kind {
            Use::Individual => return None,
            Use::Class => &[Use::Datatype],
            Use::Datatype => &[Use::Class],
            _ => &[
                Use::ObjectProperty,
                Use::DataProperty,
                Use::AnnotationProperty,
            ],
        };
        let mut others = rivals
            .iter()
            .filter_map(|&rival| self.entities.get(&(rival, iri.clone())));
        if others.any(|other| other.rank < record.rank) {
            return Some(Cause::MixedKinds(iri.clone()));
        }
        (!record.is_declared).then(|| Cause::Undeclared(iri.clone()))
    }

    pub(super) fn finish(self) -> Counts {
        let mut counts = self.counts;
        for (kind, _) in self.entities.keys() {
            *match kind {
                Use::Class => &mut counts.classes,
                Use::Datatype => &mut counts.datatypes,
                Use::ObjectProperty => &mut counts.object_properties,
                Use::DataProperty => &mut counts.data_properties,
                Use::AnnotationProperty => &mut counts.annotation_properties,
                Use::Individual => &mut counts.individuals,
            } += 1;
        }
        counts
    }
}

fn is_built_in(kind: Use, name: &str) -> bool {
    let names: &[&str] = match kind {
        Use::Class => &["Thing", "Nothing"],
        // Each profile has its own list, which bears on logical axioms only.
        Use::Datatype => return true,
        Use::ObjectProperty => &["topObjectProperty", "bottomObjectProperty"],
        Use::DataProperty => &["topDataProperty", "bottomDataProperty"],
        Use::AnnotationProperty => &[
            "label",
            "comment",
            "seeAlso",
            "isDefinedBy",
            "deprecated",
            "versionInfo",
            "priorVersion",
            "backwardCompatibleWith",
            "incompatibleWith",
        ],
        Use::Individual => &[],
    };
    names.contains(&name)
}
