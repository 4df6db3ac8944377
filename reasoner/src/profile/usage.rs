//! What one axiom uses, gathered in one walk.

use horned_owl::model::{
    self as owl, ArcStr, Atom, ClassExpression, Component, DArgument, DataRange, Literal,
    ObjectPropertyExpression,
};
use horned_owl::visitor::immutable::{Visit, Walk};

use super::logic::Cardinality;
use crate::{Axiom, Iri};

pub(super) const OWL: &str = "http://www.w3.org/2002/07/owl#";
const RESERVED: [&str; 4] = [
    OWL,
    "http://www.w3.org/2001/XMLSchema#",
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "http://www.w3.org/2000/01/rdf-schema#",
];

/// The local name, if the IRI is in the vocabulary of OWL, XML Schema, RDF or RDFS.
pub(super) fn reserved_name(iri: &str) -> Option<&str> {
    RESERVED
        .iter()
        .find_map(|namespace| iri.strip_prefix(namespace))
}

pub(super) fn is_thing(expression: &ClassExpression<ArcStr>) -> bool {
    matches!(expression, ClassExpression::Class(class) if class.0.strip_prefix(OWL) == Some("Thing"))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Use {
    Class,
    Datatype,
    ObjectProperty,
    DataProperty,
    AnnotationProperty,
    Individual,
}

#[derive(Default)]
pub(super) struct Usage {
    /// With repeats, and with the datatypes of literals.
    pub entities: Vec<(Use, Iri)>,
    /// How many of `entities` come before those of the axiom's annotations.
    own_entities: usize,
    pub has_anonymous: bool,
    pub has_anonymous_nominal: bool,
    pub has_nominal: bool,
    pub has_inverse: bool,
    pub has_self: bool,
    pub counting: Cardinality,
    /// Whether OWL 2 DL may refuse the axiom for what other axioms say, or for its data values.
    pub is_restricted: bool,
    /// Whether the next literal stands for an individual, as the subject of a data property atom.
    expects_subject: bool,
}

impl Usage {
    /// The usage of another axiom, in the same memory.
    pub(super) fn of(mut self, axiom: &Axiom) -> Usage {
        self.entities.clear();
        let mut walk = Walk::new(Usage {
            entities: self.entities,
            ..Usage::default()
        });
        walk.component(&axiom.component);
        let usage = walk.as_mut_visit();
        usage.own_entities = usage.entities.len();
        let has_anonymous = usage.has_anonymous;
        usage.is_restricted |= usage.has_self
            || usage.counting != Cardinality::None
            || usage.uses(Use::DataProperty)
            || usage.uses(Use::ObjectProperty)
                && !is_about_classes_or_individuals(&axiom.component);
        walk.annotation_set(&axiom.ann);
        Usage {
            has_anonymous,
            ..walk.into_visit()
        }
    }

    /// The entities of one kind, those of the axiom's annotations apart.
    pub(super) fn own(&self, kind: Use) -> impl Iterator<Item = &Iri> {
        let entities = self.entities[..self.own_entities].iter();
        entities
            .filter(move |entity| entity.0 == kind)
            .map(|entity| &entity.1)
    }

    pub(super) fn uses(&self, kind: Use) -> bool {
        self.own(kind).next().is_some()
    }

    pub(super) fn uses_top_or_bottom_property(&self) -> bool {
        let mut properties = self
            .own(Use::ObjectProperty)
            .chain(self.own(Use::DataProperty));
        properties.any(|iri| iri.starts_with(OWL))
    }

    fn note_nominals(&mut self, individuals: &[owl::Individual<ArcStr>]) {
        self.has_nominal = true;
        self.has_anonymous_nominal |= individuals
            .iter()
            .any(|it| matches!(it, owl::Individual::Anonymous(_)));
    }
}

fn is_about_classes_or_individuals(axiom: &Component<ArcStr>) -> bool {
    use Component::*;
    matches!(
        axiom,
        SubClassOf(_) | EquivalentClasses(_) | ClassAssertion(_) | ObjectPropertyAssertion(_)
    )
}

impl Visit<ArcStr> for Usage {
    fn visit_class(&mut self, entity: &owl::Class<ArcStr>) {
        self.entities.push((Use::Class, entity.0.clone()));
    }

    fn visit_datatype(&mut self, entity: &owl::Datatype<ArcStr>) {
        self.entities.push((Use::Datatype, entity.0.clone()));
    }

    fn visit_object_property(&mut self, entity: &owl::ObjectProperty<ArcStr>) {
        self.entities.push((Use::ObjectProperty, entity.0.clone()));
    }

    fn visit_data_property(&mut self, entity: &owl::DataProperty<ArcStr>) {
        self.entities.push((Use::DataProperty, entity.0.clone()));
    }

    fn visit_annotation_property(&mut self, entity: &owl::AnnotationProperty<ArcStr>) {
        self.entities
            .push((Use::AnnotationProperty, entity.0.clone()));
    }

    fn visit_named_individual(&mut self, entity: &owl::NamedIndividual<ArcStr>) {
        self.entities.push((Use::Individual, entity.0.clone()));
    }

    fn visit_anonymous_individual(&mut self, _: &owl::AnonymousIndividual<ArcStr>) {
        self.has_anonymous = true;
    }

    fn visit_atom(&mut self, atom: &Atom<ArcStr>) {
        let has_individual = matches!(
            atom,
            Atom::DataPropertyAtom {
                args: (DArgument::Literal(_), _),
                ..
            }
        );
        self.expects_subject = has_individual;
    }

    fn visit_literal(&mut self, literal: &Literal<ArcStr>) {
        let kind = match std::mem::take(&mut self.expects_subject) {
            false => Use::Datatype,
            true => Use::Individual,
        };
        if let Literal::Datatype { datatype_iri, .. } = literal {
            self.entities.push((kind, datatype_iri.clone()));
        }
    }

    fn visit_data_range(&mut self, _: &DataRange<ArcStr>) {
        self.is_restricted = true;
    }

    fn visit_object_property_expression(&mut self, property: &ObjectPropertyExpression<ArcStr>) {
        self.has_inverse |= property.as_property().is_none();
    }

    fn visit_class_expression(&mut self, expression: &ClassExpression<ArcStr>) {
        use ClassExpression::*;
        let counting = match expression {
            ObjectOneOf(individuals) => return self.note_nominals(individuals),
            ObjectHasValue { i, .. } => return self.note_nominals(std::slice::from_ref(i)),
            ObjectHasSelf(_) => return self.has_self = true,
            ObjectMinCardinality { bce, .. }
            | ObjectMaxCardinality { bce, .. }
            | ObjectExactCardinality { bce, .. } => Cardinality::of(!is_thing(bce)),
            DataMinCardinality { dr, .. }
            | DataMaxCardinality { dr, .. }
            | DataExactCardinality { dr, .. } => Cardinality::of(
                !matches!(dr, DataRange::Datatype(it) if reserved_name(&it.0) == Some("Literal")),
            ),
            _ => return,
        };
        self.counting = self.counting.max(counting);
    }
}
