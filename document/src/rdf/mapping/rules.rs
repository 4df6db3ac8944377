//! SWRL rules.

use horned_owl::model as owl;

use super::cursor::{Cursor, Failure, Mapped};
use super::kinds::Roles;
use crate::model::{Atom, Component, DArgument, IArgument, to_data_atom_subject};
use crate::rdf::graph::TermId;
use crate::rdf::terms::*;

const ATOM_TYPES: [TermId; 7] = [
    CLASS_ATOM,
    DATA_RANGE_ATOM,
    INDIVIDUAL_PROPERTY_ATOM,
    DATAVALUED_PROPERTY_ATOM,
    SAME_INDIVIDUAL_ATOM,
    DIFFERENT_INDIVIDUALS_ATOM,
    BUILTIN_ATOM,
];

pub(super) fn is_atom_type(class: TermId) -> bool {
    ATOM_TYPES.contains(&class)
}

pub(super) fn rule(cursor: &mut Cursor<'_>, node: TermId) -> Mapped<Component> {
    let mut atoms = |part| {
        let list = cursor.take(node, part)?.unwrap_or(NIL);
        cursor.list(list, atom)
    };
    Ok(owl::Rule {
        body: atoms(BODY)?,
        head: atoms(HEAD)?,
    }
    .into())
}

fn atom(cursor: &mut Cursor<'_>, node: TermId) -> Mapped<Atom> {
    let class = cursor
        .about(node)?
        .find(|(_, triple)| triple.predicate == TYPE && is_atom_type(triple.object));
    let class = class
        .ok_or(Failure::Malformed("an atom of the rule has no type"))?
        .1
        .object;
    cursor.take_types(node, &[class])?;
    let it = &mut Parts { cursor, node };
    Ok(match class {
        CLASS_ATOM => Atom::ClassAtom {
            pred: it.read(CLASS_PREDICATE, Cursor::class)?,
            arg: it.read(ARGUMENT_1, individual)?,
        },
        DATA_RANGE_ATOM => Atom::DataRangeAtom {
            pred: it.read(RANGE_PREDICATE, Cursor::range)?,
            arg: it.read(ARGUMENT_1, data)?,
        },
        INDIVIDUAL_PROPERTY_ATOM => Atom::ObjectPropertyAtom {
            pred: it.read(PROPERTY_PREDICATE, Cursor::role)?,
            args: (
                it.read(ARGUMENT_1, individual)?,
                it.read(ARGUMENT_2, individual)?,
            ),
        },
        DATAVALUED_PROPERTY_ATOM => Atom::DataPropertyAtom {
            pred: it.read(PROPERTY_PREDICATE, Cursor::data_property)?,
            args: (
                to_data_atom_subject(it.read(ARGUMENT_1, individual)?),
                it.read(ARGUMENT_2, data)?,
            ),
        },
        SAME_INDIVIDUAL_ATOM => Atom::SameIndividualAtom(
            it.read(ARGUMENT_1, individual)?,
            it.read(ARGUMENT_2, individual)?,
        ),
        DIFFERENT_INDIVIDUALS_ATOM => Atom::DifferentIndividualsAtom(
            it.read(ARGUMENT_1, individual)?,
            it.read(ARGUMENT_2, individual)?,
        ),
        _ => Atom::BuiltInAtom {
            pred: it.read(BUILTIN, |cursor, term| {
                cursor
                    .take_types(term, &[BUILTIN_TYPE])
                    .and_then(|()| cursor.iri(term))
            })?,
            args: it.read(ARGUMENTS, |cursor, list| cursor.list(list, data))?,
        },
    })
}

/// The properties of one atom.
struct Parts<'c, 'a> {
    cursor: &'c mut Cursor<'a>,
    node: TermId,
}

impl<'a> Parts<'_, 'a> {
    fn read<T>(
        &mut self,
        predicate: TermId,
        read: impl FnOnce(&mut Cursor<'a>, TermId) -> Mapped<T>,
    ) -> Mapped<T> {
        let term = self.cursor.require(self.node, predicate)?;
        read(self.cursor, term)
    }
}

fn variable(cursor: &mut Cursor<'_>, term: TermId) -> Mapped<owl::Variable<owl::ArcStr>> {
    cursor.take_types(term, &[VARIABLE])?;
    let unnamed = || crate::model::iri(&format!("urn:swrl:var#{}", &*cursor.graph.anonymous(term)));
    Ok(owl::Variable(
        cursor.graph.iri(term).cloned().unwrap_or_else(unnamed),
    ))
}

fn individual(cursor: &mut Cursor<'_>, term: TermId) -> Mapped<IArgument> {
    Ok(if cursor.kinds.is(term, Roles::VARIABLE) {
        variable(cursor, term)?.into()
    } else {
        cursor.individual(term)?.into()
    })
}

fn data(cursor: &mut Cursor<'_>, term: TermId) -> Mapped<DArgument> {
    if cursor.kinds.is(term, Roles::VARIABLE) {
        variable(cursor, term).map(DArgument::Variable)
    } else {
        cursor.literal(term).map(DArgument::Literal)
    }
}
