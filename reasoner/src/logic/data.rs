//! Data ranges as concepts.
//!
//! A range over known datatypes becomes one set of values, however it is built. Only unknown
//! datatypes, which are opaque, leave Boolean structure for the search to take apart.

use std::sync::Arc;

use horned_owl::model::{ArcStr, DataRange, Literal};
use rustc_hash::FxHashMap;

use super::definitions::Definitions;
use super::{Concept, Concepts, Shape};
use crate::datatypes::{LiteralError, Value, ValueSet};
use crate::guard::deep;
use crate::ids::{IdVec, OpaqueId, SetId};
use crate::{Iri, Reason};

type Range = DataRange<ArcStr>;

/// Something about a data value that the reasoner cannot look into.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Opaque {
    Datatype(Iri),
    /// One value, which may or may not be that of another literal.
    Literal(Literal<ArcStr>),
    /// One value that no axiom mentions, for use in questions.
    Fresh(usize),
}

#[derive(Default)]
pub(crate) struct DataRanges {
    pub(crate) sets: IdVec<SetId, Arc<ValueSet>>,
    pub(crate) opaques: IdVec<OpaqueId, Opaque>,
    of_range: FxHashMap<Range, Result<Concept, Reason>>,
    of_value: FxHashMap<Value, Concept>,
    of_opaque: FxHashMap<Opaque, Concept>,
    definitions: Definitions,
    /// The concepts of the defined datatypes. None while a definition is being translated.
    of_defined: FxHashMap<Iri, Option<Result<Concept, Reason>>>,
    open_definitions: usize,
    /// For a datatype that is defined as another, with or without facets, the last one in that chain.
    bases: FxHashMap<Iri, Iri>,
}

impl DataRanges {
    /// Makes `datatype` stand for `range`. Comes before any range is translated.
    pub(crate) fn define(&mut self, datatype: &Iri, range: &Range) -> Result<(), Reason> {
        self.definitions.add(datatype, range)
    }

    pub(crate) fn concept(
        &mut self,
        concepts: &mut Concepts,
        range: &Range,
    ) -> Result<Concept, Reason> {
        if let Some(known) = self.of_range.get(range) {
            return known.clone();
        }
        let concept = deep(|| self.translate(concepts, range));
        // Nothing is cached within a definition, where the datatype's own literals are read differently.
        if self.open_definitions == 0 {
            self.of_range.insert(range.clone(), concept.clone());
        }
        concept
    }

    fn datatype(&mut self, concepts: &mut Concepts, name: &Iri) -> Result<Concept, Reason> {
        if let Some(Some(known)) = self.of_defined.get(name) {
            return known.clone();
        }
        let Some(definition) = self.definitions.get(name).cloned() else {
            return Ok(match ValueSet::of_datatype(name) {
                Some(set) => self.set(concepts, set),
                None => self.opaque(concepts, Opaque::Datatype(name.clone())),
            });
        };
        self.of_defined.insert(name.clone(), None);
        self.open_definitions += 1;
        let concept = self.concept(concepts, &definition);
        self.open_definitions -= 1;
        self.of_defined.insert(name.clone(), Some(concept.clone()));
        if let Range::Datatype(base) | Range::DatatypeRestriction(base, _) = &definition {
            let base = self.bases.get(&base.0).unwrap_or(&base.0).clone();
            self.bases.insert(name.clone(), base);
        }
        concept
    }

    fn translate(&mut self, concepts: &mut Concepts, range: &Range) -> Result<Concept, Reason> {
        Ok(match range {
            Range::Datatype(name) => self.datatype(concepts, &name.0)?,
            // On a defined datatype, facets are outside OWL 2 DL, but their meaning is plain.
            Range::DatatypeRestriction(name, facets) => {
                let defined = self.definitions.get(&name.0).is_some();
                let whole = defined.then(|| self.datatype(concepts, &name.0));
                let base = self.bases.get(&name.0).unwrap_or(&name.0);
                let set = ValueSet::of_restriction(base, facets);
                let narrowed = self.set(concepts, set.map_err(Reason::BadRestriction)?);
                let both = whole.transpose()?.into_iter().chain([narrowed]);
                self.intersection(concepts, both.collect())
            }
            Range::DataComplementOf(operand) => !self.concept(concepts, operand)?,
            Range::DataIntersectionOf(operands) => {
                let operands = operands.iter().map(|it| self.concept(concepts, it));
                let operands = operands.collect::<Result<_, _>>()?;
                self.intersection(concepts, operands)
            }
            Range::DataUnionOf(operands) => {
                let negated = operands.iter().map(|it| Ok(!self.concept(concepts, it)?));
                let negated = negated.collect::<Result<_, Reason>>()?;
                !self.intersection(concepts, negated)
            }
            Range::DataOneOf(literals) => {
                let (mut values, mut operands) = (Vec::new(), Vec::new());
                for literal in literals {
                    match value_of(literal)? {
                        Some(value) if literals.len() > 1 => values.push(value),
                        _ => operands.push(self.literal(concepts, literal)?),
                    }
                }
                operands.push(self.set(concepts, ValueSet::of_values(values)));
                concepts.or(operands)
            }
        })
    }

    /// The concept of the one value that `literal` stands for.
    pub(crate) fn literal(
        &mut self,
        concepts: &mut Concepts,
        literal: &Literal<ArcStr>,
    ) -> Result<Concept, Reason> {
        if let Some(value) = value_of(literal)? {
            return Ok(self.value(concepts, value));
        }
        let constant = self.opaque(concepts, Opaque::Literal(literal.clone()));
        let Literal::Datatype { datatype_iri, .. } = literal else {
            return Ok(constant);
        };
        // Within a datatype's definition, its literal is a bare constant: more would be circular.
        if matches!(self.of_defined.get(datatype_iri), Some(None)) {
            return Ok(constant);
        }
        let datatype = self.datatype(concepts, datatype_iri)?;
        Ok(concepts.and([constant, datatype]))
    }

    pub(crate) fn value(&mut self, concepts: &mut Concepts, value: Value) -> Concept {
        let sets = &mut self.sets;
        *self.of_value.entry(value).or_insert_with_key(|value| {
            let set = sets.push(Arc::new(ValueSet::of_values([value.clone()])));
            concepts.intern(Shape::Values(set))
        })
    }

    pub(crate) fn fresh_value(&mut self, concepts: &mut Concepts, number: usize) -> Concept {
        self.opaque(concepts, Opaque::Fresh(number))
    }

    /// Whether `opaque` stands for a single value.
    pub(crate) fn is_constant(&self, opaque: OpaqueId) -> bool {
        !matches!(self.opaques[opaque], Opaque::Datatype(_))
    }

    /// Whether `opaque` is a value that a question made up.
    pub(crate) fn is_fresh(&self, opaque: OpaqueId) -> bool {
        matches!(self.opaques[opaque], Opaque::Fresh(_))
    }

    /// The literal that `opaque` stands for, if it is one.
    pub(crate) fn opaque_literal(&self, opaque: OpaqueId) -> Option<&Literal<ArcStr>> {
        match &self.opaques[opaque] {
            Opaque::Literal(literal) => Some(literal),
            _ => None,
        }
    }

    /// The values of a concept in which nothing is opaque.
    pub(crate) fn values(&self, concepts: &Concepts, concept: Concept) -> Option<ValueSet> {
        let set = match *concepts.shape(concept) {
            Shape::Top => ValueSet::all(),
            Shape::Values(set) => ValueSet::clone(&self.sets[set]),
            _ => return None,
        };
        Some(if concept.is_negated() {
            set.complement()
        } else {
            set
        })
    }

    pub(crate) fn intersection(&mut self, concepts: &mut Concepts, all: Vec<Concept>) -> Concept {
        if let [only] = all[..] {
            return only;
        }
        let (mut known, mut operands) = (ValueSet::all(), Vec::new());
        for operand in all {
            match self.values(concepts, operand) {
                Some(set) => known = known.intersection(&set),
                None => operands.push(operand),
            }
        }
        operands.push(self.set(concepts, known));
        concepts.and(operands)
    }

    fn set(&mut self, concepts: &mut Concepts, set: ValueSet) -> Concept {
        if set.is_empty() {
            Concept::BOTTOM
        } else if set.complement().is_empty() {
            Concept::TOP
        } else {
            concepts.intern(Shape::Values(self.sets.push(Arc::new(set))))
        }
    }

    fn opaque(&mut self, concepts: &mut Concepts, opaque: Opaque) -> Concept {
        let opaques = &mut self.opaques;
        *self
            .of_opaque
            .entry(opaque)
            .or_insert_with_key(|it| concepts.intern(Shape::Opaque(opaques.push(it.clone()))))
    }
}

/// The literal's value, or none where its datatype is unknown.
pub(super) fn value_of(literal: &Literal<ArcStr>) -> Result<Option<Value>, Reason> {
    match Value::of(literal) {
        Ok(value) => Ok(Some(value)),
        Err(LiteralError::UnknownDatatype) => Ok(None),
        Err(LiteralError::IllFormed(cause)) => {
            let text = literal.literal().clone();
            Err(Reason::IllFormedLiteral { text, cause })
        }
    }
}
