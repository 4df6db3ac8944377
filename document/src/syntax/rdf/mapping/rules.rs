//! SWRL rules.

use horned_owl::model as owl;

use super::cursor::{Cursor, Failure, Mapped};
use super::kinds::Roles;
use super::vocabulary::is_atom_type;
use crate::model::{
    Atom, Component, DArgument, EntityKind, IArgument, Token, to_data_atom_subject, to_stand_in,
};
use crate::syntax::rdf::graph::TermId;
use crate::syntax::rdf::terms::*;

/// The namespaces of SQWRL's built-ins and of their forerunners.
const QUERY_NAMESPACES: [&str; 2] = [
    "http://sqwrl.stanford.edu/ontologies/built-ins/3.4/sqwrl.owl#",
    "http://swrl.stanford.edu/ontologies/built-ins/3.3/query.owl#",
];

/// Whether the rule is disabled or is a query, whatever else is wrong with it.
pub(super) fn asserts_nothing(cursor: &mut Cursor<'_>, node: TermId) -> bool {
    let graph = cursor.graph;
    let is_false = |term| matches!(graph.text(term).map(str::trim), Some("false" | "0"));
    let is_query = |cursor: &mut Cursor<'_>, atom| {
        let name = cursor.require(atom, BUILTIN)?;
        let name = cursor.iri(name)?;
        Ok(QUERY_NAMESPACES.iter().any(|it| name.starts_with(it)))
    };
    (cursor.take(node, IS_RULE_ENABLED)).is_ok_and(|value| value.is_some_and(is_false))
        || (cursor.require(node, HEAD))
            .and_then(|head| cursor.list(head, is_query))
            .is_ok_and(|atoms| !atoms.is_empty() && !atoms.contains(&false))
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
            pred: it.read(PROPERTY_PREDICATE, |cursor, term| match term {
                // SWRLTab writes these two as if they were properties.
                SAME_AS | DIFFERENT_FROM => cursor.iri(term).map(Into::into),
                _ => cursor.role(term),
            })?,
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
            args: it.read(ARGUMENTS, |cursor, list| {
                cursor.list(list, built_in_argument)
            })?,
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
    if cursor.kinds.is(term, Roles::INFERRED) {
        // The kind is arbitrary: any guess makes the file be read again if an import declares this
        // name as an individual.
        cursor.guess(term, EntityKind::Class);
    }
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

fn built_in_argument(cursor: &mut Cursor<'_>, term: TermId) -> Mapped<DArgument> {
    if term.is_literal() || cursor.kinds.is(term, Roles::VARIABLE) {
        return data(cursor, term);
    }
    let mut tokens = Vec::new();
    add_tokens(cursor, term, &mut tokens)?;
    Ok(DArgument::Literal(to_stand_in(&tokens)))
}

fn add_tokens(cursor: &mut Cursor<'_>, term: TermId, tokens: &mut Vec<Token>) -> Mapped<()> {
    if term.is_literal() {
        tokens.push(Token::Literal(cursor.literal(term)?));
    } else if cursor.kinds.is(term, Roles::VARIABLE) {
        let name = variable(cursor, term)?.0;
        cursor.spend_on(&name)?;
        tokens.push(Token::Variable(name));
    } else if term == NIL || cursor.about(term)?.any(|(_, it)| it.predicate == FIRST) {
        tokens.push(Token::Open);
        for member in cursor.members(term)? {
            cursor.descend(term, |cursor| add_tokens(cursor, member, tokens))?;
        }
        tokens.push(Token::Close);
    } else {
        let name = cursor.iri(term)?;
        cursor.spend_on(&name)?;
        tokens.push(Token::Name(name));
    }
    Ok(())
}
