//! Cuts a statement that would nest too deep for parsers into several, joined by blank node labels.
//!
//! A list that has to be written with `rdf:first` and `rdf:rest` nests as deep as it is long.

use std::borrow::Cow;
use std::hash::BuildHasher;

use super::statement::{Object, Property, Statement, Term};
use super::terms::LIST;

/// How many blank nodes may lie within each other.
const DEEPEST: usize = 200;

/// `statement` itself, or its pieces. `is_spelt_out` says which lists the syntax has no
/// shorthand for.
pub(super) fn cut(
    statement: &Statement,
    is_spelt_out: fn(&[Object]) -> bool,
) -> Cow<'_, [Statement]> {
    let mut cutter = Cutter {
        is_spelt_out,
        series: 0,
        pieces: Vec::new(),
    };
    let fits = |(_, object): &Property| cutter.fits(object, DEEPEST);
    if statement.properties.iter().all(fits) {
        return std::slice::from_ref(statement).into();
    }
    // Labels that are made from the content are the same in every save.
    cutter.series = rustc_hash::FxBuildHasher.hash_one((&statement.subject, &statement.properties));
    cutter.pieces.push(statement.clone());
    let mut done = 0;
    while let Some(piece) = cutter.pieces.get_mut(done) {
        let mut properties = std::mem::take(&mut piece.properties);
        for (_, object) in &mut properties {
            cutter.trim(object, DEEPEST);
        }
        cutter.pieces[done].properties = properties;
        done += 1;
    }
    cutter.pieces.into()
}

struct Cutter {
    is_spelt_out: fn(&[Object]) -> bool,
    series: u64,
    pieces: Vec<Statement>,
}

impl Cutter {
    fn fits(&self, object: &Object, room: usize) -> bool {
        match object {
            Object::Term(_) => true,
            Object::Node(properties) => {
                room > 0 && properties.iter().all(|(_, it)| self.fits(it, room - 1))
            }
            Object::List(items) => {
                (items.len() <= room || !(self.is_spelt_out)(items))
                    && items.iter().all(|item| self.fits(item, room))
            }
        }
    }

    fn trim(&mut self, object: &mut Object, room: usize) {
        match object {
            Object::Term(_) => {}
            Object::List(items) if !items.is_empty() && (self.is_spelt_out)(items) => {
                *object = self.cells(items);
            }
            Object::List(items) => items.iter_mut().for_each(|item| self.trim(item, room)),
            Object::Node(properties) if room == 0 => {
                *object = self.set_apart(std::mem::take(properties));
            }
            Object::Node(properties) => {
                let objects = properties.iter_mut().map(|(_, object)| object);
                objects.for_each(|object| self.trim(object, room - 1));
            }
        }
    }

    /// Makes a piece of each run of cells, and gives the label of the first.
    fn cells(&mut self, items: &[Object]) -> Object {
        let mut rest = Object::cells(&[], None);
        for run in items.rchunks(DEEPEST / 2) {
            rest = match Object::cells_before(run, Some(LIST), rest) {
                Object::Node(properties) => self.set_apart(properties),
                other => other,
            };
        }
        rest
    }

    fn set_apart(&mut self, properties: Vec<Property>) -> Object {
        let label = format!("part{:016x}n{}", self.series, self.pieces.len());
        let label = Term::from(horned_owl::model::AnonymousIndividual(label.into()));
        self.pieces.push(Statement {
            subject: Some(label.clone()),
            properties,
        });
        Object::Term(label)
    }
}
