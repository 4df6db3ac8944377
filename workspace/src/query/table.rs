//! The cells of a table of answers, and tables as CSV (RFC 4180).

use std::sync::Arc;

use otus_document::model::{Entity, Iri};

use crate::session::Session;

pub enum Cell {
    Entity(Entity),
    /// Shown as the entity of that name, if there is one.
    Iri(Iri),
    /// A text, and a note on it such as its language.
    Text(String, String),
}

impl Cell {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into(), String::new())
    }

    fn exported(&self) -> &str {
        match self {
            Self::Entity(Entity { iri, .. }) | Self::Iri(iri) => iri,
            Self::Text(text, _) => text,
        }
    }
}

/// A table to be exported. Entities are written as IRIs; those of a DL query have their names in a
/// last column.
pub struct Sheet {
    columns: Vec<String>,
    rows: Arc<Vec<Vec<Cell>>>,
    names: Vec<Option<String>>,
}

impl Sheet {
    pub fn new(session: &Session, mut columns: Vec<String>, rows: Arc<Vec<Vec<Cell>>>) -> Self {
        let name_in = |row: &Vec<Cell>| match row.first() {
            Some(Cell::Entity(entity)) => Some(session.name(entity).into_owned()),
            _ => None,
        };
        let names: Vec<_> = rows.iter().map(name_in).collect();
        columns.extend(names.iter().any(Option::is_some).then(|| "Name".to_owned()));
        Self {
            columns,
            rows,
            names,
        }
    }

    pub fn csv(&self) -> String {
        let rows = self.rows.iter().zip(&self.names);
        let rows = rows.map(|(row, name)| row.iter().map(Cell::exported).chain(name.as_deref()));
        write([&self.columns]) + &write(rows)
    }
}

/// One line for each row.
fn write<Row: IntoIterator<Item: AsRef<str>>>(rows: impl IntoIterator<Item = Row>) -> String {
    let line = |row: Row| {
        row.into_iter()
            .map(|cell| field(cell.as_ref()))
            .collect::<Vec<_>>()
            .join(",")
            + "\r\n"
    };
    rows.into_iter().map(line).collect()
}

fn field(text: &str) -> String {
    // A spreadsheet would run such a text as a formula; after an apostrophe it stays text.
    let is_formula = text
        .trim_start_matches(' ')
        .starts_with(['=', '+', '-', '@', '\t', '\r'])
        && text.parse::<f64>().is_err();
    let text = if is_formula {
        format!("'{text}")
    } else {
        text.to_owned()
    };
    if text.contains([',', ';', '"', '\t', '\r', '\n']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn text_stays_text() {
        let csv = super::write([["a, \"b\"", "=1+1", "-2.5"], ["two\nlines", "", "é"]]);
        assert_eq!(csv, "\"a, \"\"b\"\"\",'=1+1,-2.5\r\n\"two\nlines\",,é\r\n");
    }
}
