//! Reads a document block by block.

use std::ops::Range;
use std::sync::Arc;

use horned_owl::model as owl;

use super::scope::{DocumentScope, prefix_declaration};
use crate::manchester::grammar::frame::Section;
use crate::manchester::grammar::{Cursor, Parsed, Stopped};
use crate::manchester::lexer::TokenKind;
use crate::manchester::symbol::Symbol;
use crate::model::{Component, MAX_DEPTH};
use crate::syntax::structure::depth;
use crate::syntax::{Input, Reading, too_deep};
use crate::text::{Fault, excerpt};

pub(super) fn document(input: &Input<'_>) -> Result<Reading, Fault> {
    let mut scope = DocumentScope::new(input);
    let mut reading = Reading::default();
    let mut cursor = Cursor::new(input.text, 0, &mut scope);
    let mut is_named = false;
    while cursor.token.kind != TokenKind::End {
        let (start, first) = (cursor.token.start, reading.axioms.len());
        let parsed = block(&mut cursor, &mut reading, &mut is_named);
        let error = match (cursor.bad_names.first(), parsed) {
            (Some(error), _) => error.clone(),
            (None, Err(Stopped)) => cursor.syntax_error(),
            (None, Ok(())) => {
                // One pair of brackets can hold several levels, as in `(A or B and r some (…))`.
                const MOST_LEVELS: usize = 8;
                let mut axioms = reading.axioms[first..].iter();
                if std::mem::take(&mut cursor.deepest) * MOST_LEVELS > MAX_DEPTH
                    && axioms.any(|axiom| depth(axiom) > MAX_DEPTH)
                {
                    return Err(too_deep(start));
                }
                reading.end_block(start..cursor.taken);
                continue;
            }
        };
        return Err(Fault::new(error.range.start, error.message));
    }
    let warnings = cursor.warnings.into_iter();
    reading.warnings = warnings
        .map(|it| Fault::new(it.range.start, it.message))
        .collect();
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
        prefix(cursor, opening.start, reading)?;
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

/// The rest of a declaration that opens at `start`.
fn prefix(cursor: &mut Cursor<'_>, start: usize, reading: &mut Reading) -> Parsed<()> {
    let Some((name, namespace)) = prefix_declaration(cursor.text, cursor.taken) else {
        return cursor.complain(
            cursor.token.range(),
            "expected a prefix name and its colon, as in `Prefix: ex: <…>`",
        );
    };
    if namespace.kind != TokenKind::Iri {
        let message = "expected the prefix's IRI, between `<` and `>`";
        return cursor.complain(namespace.range(), message);
    }
    while cursor.taken < namespace.end {
        cursor.advance();
    }
    // A prefix has one meaning in the whole file: its last.
    let spelled = &cursor.text[namespace.range()];
    let is_other = |(known, range): &(String, Range<usize>)| {
        known == name && !cursor.text[range.clone()].ends_with(spelled)
    };
    if !reading.axioms.is_empty() && reading.prefix_declarations.iter().any(is_other) {
        let message = format!(
            "the prefix `{}:` stands for another IRI earlier in the file",
            excerpt(name)
        );
        return cursor.complain(namespace.range(), message);
    }
    let declaration = (name.to_owned(), start..cursor.taken);
    reading.prefix_declarations.push(declaration);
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
