//! OWL 2 functional-style syntax. The first block is `Ontology(` with the ontology's name;
//! every later one is an import, an annotation or an axiom.

mod lexer;
mod sorted;
mod write;

pub(crate) use write::{render, render_value};

use super::habits::Habits;
use super::order::ontology_id;
use super::structure::{Grouping, Parser, Placement};
use super::{Content, Dialect, Input, Reading, Respelling, owl_api};
use crate::syntax::{Change, ParsedText};
use crate::text::Fault;
use crate::text::splice::{Splice, indentation};
use lexer::FunctionalLexer;

pub(crate) struct Functional;

fn read(text: &str, respelling: Option<Respelling<'_>>) -> Result<(Reading, Vec<Splice>), Fault> {
    let mut reading = Reading::default();
    let mut lexer = FunctionalLexer::new(text, respelling);
    lexer.header(&mut reading)?;
    let lexer = Parser::new(text, lexer)?.body(&mut reading)?;
    Ok((reading, lexer.respellings))
}

impl Dialect for Functional {
    fn read(&self, input: &Input<'_>) -> Result<Reading, Fault> {
        Ok(read(input.text, None)?.0)
    }

    fn write(&self, content: &Content<'_>) -> String {
        write::document(content)
    }

    fn patch(&self, source: &ParsedText, change: &Change<'_>) -> Option<Vec<Splice>> {
        let header = source.blocks().first()?;
        let usual = source
            .blocks()
            .get(1)
            .map_or("", |block| indentation(source.text(), block.range().start));
        let mut splices = if owl_api::wrote(source) {
            sorted::splices(source, change)
        } else {
            let habits = Habits::of(source, change);
            Placement::new(source, change, Grouping::BySubject).splices(usual, |axiom, _| {
                render(&habits.written(axiom), source.prefixes())
            })
        };
        let id = ontology_id(change.current);
        if id != ontology_id(source.axioms()) {
            splices.push(Splice::replace(
                header.range(),
                write::opening(&id, source.line_end()),
            ));
        }
        Some(splices)
    }

    fn prefix_declaration(&self, _: &ParsedText, name: &str, namespace: &str) -> Option<String> {
        Some(write::prefix_declaration(name, namespace))
    }

    fn respell(&self, source: &ParsedText, respelling: Respelling<'_>) -> Option<Vec<Splice>> {
        Some(read(source.text(), Some(respelling)).ok()?.1)
    }
}
