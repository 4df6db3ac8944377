//! The definitions of datatypes, kept free of cycles.

use horned_owl::model::{ArcStr, DataRange, Literal};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::datatypes::ValueSet;
use crate::guard::spend;
use crate::{Iri, Reason};

type Range = DataRange<ArcStr>;

#[derive(Default)]
pub(super) struct Definitions {
    ranges: FxHashMap<Iri, Range>,
    /// The datatypes that each definition is made of.
    parts: FxHashMap<Iri, Vec<Iri>>,
    /// Every datatype that some definition names. Defining any other cannot close a cycle.
    used: FxHashSet<Iri>,
}

impl Definitions {
    pub(super) fn get(&self, datatype: &Iri) -> Option<&Range> {
        self.ranges.get(datatype)
    }

    pub(super) fn add(&mut self, datatype: &Iri, range: &Range) -> Result<(), Reason> {
        match self.get(datatype) {
            Some(known) if known == range => return Ok(()),
            Some(_) => return Err(Reason::DatatypeDefinedTwice(datatype.clone())),
            None if ValueSet::of_datatype(datatype).is_some() => {
                return Err(Reason::BuiltInDatatype(datatype.clone()));
            }
            None => {}
        }
        let parts = parts_of(datatype, range);
        let may_return = self.used.contains(datatype) || parts.contains(datatype);
        if may_return && self.leads_to(&parts, datatype) {
            return Err(Reason::BadDatatypeDefinition(datatype.clone()));
        }
        self.used.extend(parts.iter().cloned());
        self.parts.insert(datatype.clone(), parts);
        self.ranges.insert(datatype.clone(), range.clone());
        Ok(())
    }

    fn leads_to(&self, starts: &[Iri], end: &Iri) -> bool {
        let (mut seen, mut next) = (FxHashSet::default(), Vec::from_iter(starts));
        while let Some(datatype) = next.pop() {
            spend(4);
            if datatype == end {
                return true;
            } else if seen.insert(datatype) {
                next.extend(self.parts.get(datatype).into_iter().flatten());
            }
        }
        false
    }
}

/// The datatypes that the definition of `own` names. Vocabularies list a datatype's own literals as
/// its values, and that is no cycle: it says which literals there are.
fn parts_of(own: &Iri, range: &Range) -> Vec<Iri> {
    let (mut parts, mut next) = (Vec::new(), vec![range]);
    while let Some(range) = next.pop() {
        match range {
            Range::Datatype(name) | Range::DatatypeRestriction(name, _) => {
                parts.push(name.0.clone());
            }
            Range::DataIntersectionOf(operands) | Range::DataUnionOf(operands) => {
                next.extend(operands);
            }
            Range::DataComplementOf(operand) => next.push(operand),
            Range::DataOneOf(literals) => {
                parts.extend(literals.iter().filter_map(|literal| match literal {
                    Literal::Datatype { datatype_iri, .. } if datatype_iri != own => {
                        Some(datatype_iri.clone())
                    }
                    _ => None,
                }));
            }
        }
    }
    parts
}
