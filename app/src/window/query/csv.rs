//! Tables as CSV (RFC 4180).

/// One line for each row.
pub fn write<Row: IntoIterator<Item: AsRef<str>>>(rows: impl IntoIterator<Item = Row>) -> String {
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
