//! Reads a document block by block.

use std::sync::Arc;

use horned_owl::model as owl;

use super::scope::DocumentScope;
use crate::manchester::grammar::frame::Section;
use crate::manchester::grammar::{Cursor, Parsed, Stopped};
use crate::manchester::lexer::TokenKind;
use crate::manchester::symbol::Symbol;
use crate::model::Component;
use crate::source::Fault;
use crate::syntax::{Input, Reading};

pub(super) fn document(input: &Input<'_>) -> Result<Reading, Fault> {
    let mut scope = DocumentScope::new(input);
    let mut reading = Reading::default();
    let mut cursor = Cursor::new(input.text, 0, &mut scope);
    let mut is_named = false;
    while cursor.token.kind != TokenKind::End {
        let start = cursor.token.start;
        let parsed = block(&mut cursor, &mut reading, &mut is_named);
        let error = match (cursor.bad_names.first(), parsed) {
            (Some(error), _) => error.clone(),
            (None, Err(Stopped)) => cursor.syntax_error(),
            (None, Ok(())) => {
                reading.end_block(start..cursor.taken);
                continue;
            }
        };
        return Err(Fault::new(error.range.start, error.message));
    }
    reading.prefixes = scope.prefixes;
    reading.guesses = scope.guesses.into_iter().collect();
    Ok(reading)
}

fn block(cursor: &mut Cursor<'_>, reading: &mut Reading, is_named: &mut bool) -> Parsed<()> {
    let opening = cursor.token;
    if let Some(frame) = cursor.frame()? {
        reading.axioms.extend(frame.into_axioms().map(Arc::new));
    } else if let Some(axiom) = cursor.loose_axiom()? {
        reading.axioms.push(Arc::new(axiom));
    } else if let Some(section) = header_annotations(cursor)? {
        reading
            .axioms
            .extend(section.items.into_iter().map(|(_, axiom)| Arc::new(axiom)));
    } else if cursor.eat_heading(Symbol::Import) {
        reading.push(owl::Import(cursor.bare_iri()?));
    } else if cursor.eat_heading(Symbol::Prefix) {
        let Some(name) = cursor.spelled().strip_suffix(':') else {
            return cursor.complain(
                cursor.token.range(),
                "expected a prefix name and its colon, as in `Prefix: ex: <…>`",
            );
        };
        cursor.advance();
        if cursor.token.kind != TokenKind::Iri {
            return cursor.complain(
                cursor.token.range(),
                "expected the prefix's IRI, between `<` and `>`",
            );
        }
        cursor.advance();
        reading
            .prefix_declarations
            .push((name.to_owned(), opening.start..cursor.taken));
    } else if cursor.eat_heading(Symbol::Ontology) {
        if std::mem::replace(is_named, true) {
            return cursor.complain(
                opening.range(),
                "a file can hold only one ontology, and this is a second",
            );
        }
        let id = cursor.ontology_id()?;
        if !matches!(&id, Component::OntologyID(id) if id.iri.is_none()) {
            reading.push(id);
        }
    } else {
        return Err(Stopped);
    }
    Ok(())
}

/// The annotations of the ontology, if they come next.
pub(super) fn header_annotations(cursor: &mut Cursor<'_>) -> Parsed<Option<Section>> {
    let heading = cursor.token.range();
    if !cursor.eat_heading(Symbol::Annotations) {
        return Ok(None);
    }
    let items = cursor.items(|cursor| Ok(owl::OntologyAnnotation(cursor.annotation()?).into()))?;
    Ok(Some(Section {
        keyword: Symbol::Annotations,
        heading,
        items,
    }))
}
