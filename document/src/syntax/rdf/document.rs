//! The sections of a fresh RDF file, the same in every RDF syntax.

use rustc_hash::FxHashSet;

use super::statement::{Statement, Term, assemble, merge};
use super::terms::{NIL, TYPE, iri_of};
use super::translate::{header, translate};
use crate::model::{Axiom, Component, Iri, anonymous_in};
use crate::syntax::Content;
use crate::syntax::iri::is_absolute;
use crate::syntax::order::{FileOrder, titles};

/// Writes the parts of a file, in order.
pub(super) trait Printer {
    fn section(&mut self, _title: &str) {}
    /// Comes before the statements about an entity.
    fn heading(&mut self, _iri: &Iri) {}
    fn statement(&mut self, statement: &Statement);
}

pub(super) fn print(content: &Content<'_>, printer: &mut impl Printer) {
    let order = FileOrder::new(content.axioms);
    header(&order.id, order.header.iter().copied())
        .iter()
        .for_each(|statement| printer.statement(statement));
    let entities = order
        .entities
        .iter()
        .map(|(kind, section)| (titles(*kind).1, section));
    for (title, section) in entities
        .chain([("Annotations", &order.annotations)])
        .filter(|(_, section)| !section.is_empty())
    {
        printer.section(title);
        for (iri, axioms) in section {
            printer.heading(iri);
            statements(axioms)
                .iter()
                .for_each(|statement| printer.statement(statement));
        }
    }
    for (title, statements) in [
        ("General axioms", statements(&order.general)),
        ("Rules", statements(&order.rules)),
        ("Other triples", unread(content)),
    ] {
        if !statements.is_empty() {
            printer.section(title);
        }
        statements
            .iter()
            .for_each(|statement| printer.statement(statement));
    }
}

/// The statements of axioms outside the header: types first and annotations last.
pub(super) fn statements(axioms: &[&Axiom]) -> Vec<Statement> {
    let mut axioms = axioms.to_vec();
    axioms.sort_by_key(|axiom| {
        (
            matches!(axiom.component, Component::AnnotationAssertion(_)),
            !matches!(axiom.component, Component::EquivalentClasses(_)),
        )
    });
    let mut statements = Vec::new();
    axioms
        .iter()
        .for_each(|axiom| translate(axiom, &NIL.into(), &mut statements));
    let mut statements = merge(statements);
    for statement in &mut statements {
        statement
            .properties
            .sort_by_key(|(predicate, _)| predicate != iri_of(TYPE));
    }
    statements
}

fn unread(content: &Content<'_>) -> Vec<Statement> {
    if content.unread.is_empty() {
        return Vec::new();
    }
    let individuals: FxHashSet<_> = content
        .axioms
        .iter()
        .flat_map(|axiom| anonymous_in(axiom))
        .collect();
    let triples: Vec<(Term, Iri, Term)> = content
        .unread
        .iter()
        // A key that JSON-LD dropped never was a triple, and must not become one.
        .filter(|it| is_absolute(&it.predicate))
        .map(|it| (it.subject.clone(), it.predicate.clone(), it.object.clone()))
        .collect();
    assemble(&triples, |name| individuals.contains(name))
}
