//! Reads a query and has the engine answer it. The engine is given no way to reach a `SERVICE`.

pub mod store;
pub mod triples;

use otus_document::model::{Prefixes, iri, short_name};
use oxrdf::Term;
use oxrdf::vocab::xsd;
use spareval::{QueryEvaluator, QueryResults};
use spargebra::SparqlParser;

use super::table::Cell;
use store::Store;

pub use spargebra::Query;

const MOST_ROWS: usize = 500_000;
/// The parser and the engine recurse with each level, and with each operator or pattern in a row.
const DEEPEST_NESTING: usize = 100;
const MOST_PARTS: usize = 5_000;
const ONLY_SELECT_AND_ASK: &str = "only SELECT and ASK queries can be run here";

pub enum Answer {
    Rows {
        columns: Vec<String>,
        rows: Vec<Vec<Cell>>,
        is_cut: bool,
    },
    Truth(bool),
}

pub fn parse(text: &str, prefixes: &Prefixes) -> Result<Query, String> {
    check_size(text)?;
    let with_prefix = |parser: SparqlParser, (name, namespace)| {
        parser
            .clone()
            .with_prefix(name, namespace)
            .unwrap_or(parser)
    };
    match prefixes
        .iter()
        .fold(SparqlParser::new(), with_prefix)
        .parse_query(text)
    {
        Ok(query @ (Query::Select { .. } | Query::Ask { .. })) => Ok(query),
        Ok(_) => Err(ONLY_SELECT_AND_ASK.to_owned()),
        Err(error) => Err(in_plain_words(&error.to_string())),
    }
}

fn check_size(text: &str) -> Result<(), String> {
    let (mut rest, mut depth, mut parts) = (text, 0usize, 0);
    while let Some(character) = rest.chars().next() {
        rest = &rest[character.len_utf8()..];
        let closing = match character {
            '<' => (rest.find(['<', '>', ' ', '\n'])).filter(|&at| rest[at..].starts_with('>')),
            '"' | '\'' => {
                (rest.find([character, '\n'])).filter(|&at| !rest[at..].starts_with('\n'))
            }
            _ => None,
        };
        rest = &rest[closing.map_or(0, |at| at + 1)..];
        depth = (depth + usize::from("([{".contains(character)))
            .saturating_sub(")]}".contains(character).into());
        parts += usize::from("+-*/|&!^.;,{".contains(character));
        if depth > DEEPEST_NESTING {
            return Err(format!(
                "brackets can be nested only {DEEPEST_NESTING} deep"
            ));
        }
        if parts > MOST_PARTS {
            return Err(format!(
                "a query can have at most {MOST_PARTS} patterns and operators"
            ));
        }
    }
    Ok(())
}

/// The parser lists every character class that could come next, which helps nobody.
fn in_plain_words(error: &str) -> String {
    const MOST_EXPECTED: usize = 60;
    let parts = error
        .strip_prefix("error at ")
        .and_then(|rest| rest.split_once(": expected "));
    let Some(((line, column), expected)) =
        parts.and_then(|(place, expected)| Some((place.split_once(':')?, expected)))
    else {
        return error.to_owned();
    };
    let cause = match expected {
        _ if expected.contains("Prefix not found") => {
            "the prefix before this place is not declared".to_owned()
        }
        _ if expected.len() > MOST_EXPECTED => {
            "the query cannot go on like this; look just before this place".to_owned()
        }
        _ => format!("expected {expected}"),
    };
    format!("line {line}, column {column}: {cause}")
}

pub fn run(query: &Query, store: &Store) -> Result<Answer, String> {
    let mut solutions = match QueryEvaluator::new()
        .prepare(query)
        .execute(store)
        .map_err(|error| error.to_string())?
    {
        QueryResults::Boolean(truth) => return Ok(Answer::Truth(truth)),
        QueryResults::Solutions(solutions) => solutions,
        QueryResults::Graph(_) => return Err(ONLY_SELECT_AND_ASK.to_owned()),
    };
    let columns = solutions
        .variables()
        .iter()
        .map(|variable| variable.as_str().to_owned())
        .collect();
    let rows = solutions
        .by_ref()
        .take(MOST_ROWS)
        .map(|solution| Ok(solution?.values().iter().map(cell).collect()));
    let rows = rows
        .collect::<Result<Vec<_>, spareval::QueryEvaluationError>>()
        .map_err(|error| error.to_string())?;
    Ok(Answer::Rows {
        columns,
        is_cut: rows.len() == MOST_ROWS && solutions.next().is_some(),
        rows,
    })
}

fn cell(term: &Option<Term>) -> Cell {
    match term {
        None => Cell::text(""),
        Some(Term::NamedNode(node)) => Cell::Iri(iri(node.as_str())),
        Some(Term::BlankNode(node)) => Cell::text(node.to_string()),
        Some(Term::Literal(literal)) => {
            let datatype = Some(literal.datatype()).filter(|&datatype| datatype != xsd::STRING);
            let note = literal
                .language()
                .or(datatype.map(|datatype| short_name(datatype.as_str())));
            Cell::Text(
                literal.value().to_owned(),
                note.unwrap_or_default().to_owned(),
            )
        }
    }
}
