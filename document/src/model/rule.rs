//! The subject of a data property atom.
//!
//! horned-owl allows only a variable or a literal there, while SWRL allows a variable or an
//! individual. A literal is never legal in that place, so one stands in for the individual: a
//! named individual is an empty literal whose datatype is its IRI, and an anonymous one is a
//! plain literal of its node id.

use horned_owl::model as owl;

use super::{DArgument, IArgument, Individual, Literal};

/// The variable or individual that the first argument of a `DataPropertyAtom` stands for.
pub(crate) fn data_atom_subject(argument: &DArgument) -> IArgument {
    match argument {
        DArgument::Variable(variable) => IArgument::Variable(variable.clone()),
        DArgument::Literal(Literal::Datatype { datatype_iri, .. }) => {
            IArgument::Individual(datatype_iri.into())
        }
        DArgument::Literal(node) => {
            IArgument::Individual(owl::AnonymousIndividual(node.literal().as_str().into()).into())
        }
    }
}

/// The first argument of a `DataPropertyAtom` about `subject`.
pub(crate) fn to_data_atom_subject(subject: IArgument) -> DArgument {
    match subject {
        IArgument::Variable(variable) => DArgument::Variable(variable),
        IArgument::Individual(Individual::Named(named)) => DArgument::Literal(Literal::Datatype {
            literal: String::new(),
            datatype_iri: named.0,
        }),
        IArgument::Individual(Individual::Anonymous(node)) => DArgument::Literal(Literal::Simple {
            literal: node.into(),
        }),
    }
}
