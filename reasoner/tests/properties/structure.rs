//! An interpretation over a small domain, with every fact still unknown.

use std::collections::HashMap;

use horned_owl::model::{
    ArcStr, DataProperty, DataRange, Individual, Literal, ObjectPropertyExpression,
};
use horned_owl::vocab::Facet;

use crate::case::prefixed;
use crate::circuit::{Bit, Circuit};

/// A bit for each element, or for each datum.
pub type Set = Vec<Bit>;
/// A set for each element.
pub type Relation = Vec<Set>;

/// A data value. The generated ranges tell only 0, 1, 2 and the Booleans apart, so a few values can
/// stand for the infinitely many others.
#[derive(Clone, Copy, PartialEq)]
pub enum Datum {
    Natural(u32),
    Boolean(bool),
    Other(u32),
}

impl Datum {
    pub fn all() -> impl Iterator<Item = Datum> {
        let naturals = (0..12).map(Datum::Natural);
        naturals
            .chain([false, true].map(Datum::Boolean))
            .chain((0..9).map(Datum::Other))
    }

    pub fn of(literal: &Literal<ArcStr>) -> Datum {
        let text = literal.literal().trim_end_matches(".0");
        text.parse()
            .map_or_else(|_| Datum::Boolean(text == "true"), Datum::Natural)
    }

    pub fn is_less_than(self, other: Datum) -> bool {
        matches!((self, other), (Datum::Natural(a), Datum::Natural(b)) if a < b)
    }

    pub fn is_in(self, range: &DataRange<ArcStr>) -> bool {
        match range {
            DataRange::Datatype(name) => match prefixed(&name.0).as_str() {
                "rdfs:Literal" => true,
                "xsd:boolean" => matches!(self, Datum::Boolean(_)),
                _ => matches!(self, Datum::Natural(_)),
            },
            DataRange::DataIntersectionOf(ranges) => ranges.iter().all(|range| self.is_in(range)),
            DataRange::DataUnionOf(ranges) => ranges.iter().any(|range| self.is_in(range)),
            DataRange::DataComplementOf(range) => !self.is_in(range),
            DataRange::DataOneOf(literals) => literals.iter().any(|it| Datum::of(it) == self),
            DataRange::DatatypeRestriction(_, facets) => facets.iter().all(|facet| {
                let bound = Datum::of(&facet.l);
                let (low, high) = if facet.f == Facet::MinInclusive {
                    (bound, self)
                } else {
                    (self, bound)
                };
                low == high || low.is_less_than(high)
            }),
        }
    }
}

pub struct Structure {
    pub circuit: Circuit,
    pub size: usize,
    sets: HashMap<String, Set>,
    relations: HashMap<String, Relation>,
    individuals: HashMap<Individual<ArcStr>, Set>,
    /// Whether it has not been said of any element what it is.
    pub is_symmetric: bool,
}

impl Structure {
    pub fn new(size: usize) -> Structure {
        let (sets, relations, individuals) = Default::default();
        Structure {
            circuit: Circuit::new(),
            size,
            sets,
            relations,
            individuals,
            is_symmetric: true,
        }
    }

    fn row(circuit: &mut Circuit, name: &str, width: usize) -> Set {
        let bit = |_| match name {
            "owl:Thing" | "owl:topObjectProperty" | "owl:topDataProperty" => circuit.constant(true),
            _ if name.starts_with("owl:") => circuit.constant(false),
            _ => circuit.unknown(),
        };
        (0..width).map(bit).collect()
    }

    pub fn class(&mut self, iri: &str) -> Set {
        let entry = self.sets.entry(prefixed(iri));
        entry
            .or_insert_with_key(|name| Self::row(&mut self.circuit, name, self.size))
            .clone()
    }

    fn relation(&mut self, iri: &str, width: usize) -> Relation {
        let rows = |name: &String| {
            (0..self.size)
                .map(|_| Self::row(&mut self.circuit, name, width))
                .collect()
        };
        self.relations
            .entry(prefixed(iri))
            .or_insert_with_key(rows)
            .clone()
    }

    pub fn role(&mut self, role: &ObjectPropertyExpression<ArcStr>) -> Relation {
        match role {
            ObjectPropertyExpression::ObjectProperty(it) => self.relation(&it.0, self.size),
            ObjectPropertyExpression::InverseObjectProperty(it) => {
                inverse(&self.relation(&it.0, self.size))
            }
        }
    }

    pub fn data_property(&mut self, property: &DataProperty<ArcStr>) -> Relation {
        self.relation(&property.0, Datum::all().count())
    }

    pub fn data(&self, is_member: impl Fn(Datum) -> bool) -> Set {
        Datum::all()
            .map(|datum| self.circuit.constant(is_member(datum)))
            .collect()
    }

    /// The set of the one element that an individual is.
    pub fn individual(&mut self, individual: &Individual<ArcStr>) -> Set {
        if let Some(set) = self.individuals.get(individual) {
            return set.clone();
        }
        // Elements are interchangeable, so the nth individual may as well be among the first n.
        let choices = match self.is_symmetric {
            true => self.size.min(self.individuals.len() + 1),
            false => self.size,
        };
        let mut set = Self::row(&mut self.circuit, "", choices);
        set.resize(self.size, self.circuit.constant(false));
        let (one, two) = (
            self.circuit.at_least(1, &set),
            self.circuit.at_least(2, &set),
        );
        self.circuit.require(one);
        self.circuit.require(!two);
        self.individuals.insert(individual.clone(), set.clone());
        set
    }
}

pub fn inverse(relation: &Relation) -> Relation {
    (0..relation.len())
        .map(|to| relation.iter().map(|row| row[to]).collect())
        .collect()
}
