//! The file in which a project keeps its house rules.

use std::path::{Path, PathBuf};

use otus_document::source::write_file;
use toml::Table;

use super::HouseRules;
use crate::words::name_parts;

const VERSION: u32 = 1;
const HEADING: &str =
    "# How Otus makes and retires terms in this ontology. A rule that is left out is inferred.\n";

/// The file for the rules of `ontology`: `pato-edit.otus.toml` beside `pato-edit.obo`.
pub fn rules_path(ontology: &Path) -> PathBuf {
    let name = ontology.file_name().unwrap_or_default().to_string_lossy();
    ontology.with_file_name(format!("{}.otus.toml", name_parts(&name)[0]))
}

/// The rules that the file states: none if there is no file.
pub fn read(path: &Path) -> Result<Table, String> {
    let file = path.display();
    let text = match std::fs::read_to_string(path) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(Table::new()),
        other => other.map_err(|error| format!("{file}: cannot be read: {error}"))?,
    };
    let text = text.trim_start_matches('\u{FEFF}');
    let placed = |error: toml::de::Error| {
        let before = &text[..error
            .span()
            .map_or(0, |it| text.floor_char_boundary(it.start))];
        format!(
            "{file}:{}: {}",
            before.matches('\n').count() + 1,
            error.message()
        )
    };
    let table: Table = toml::from_str(text).map_err(placed)?;
    match table.get("version").and_then(toml::Value::as_integer) {
        Some(version) if version == i64::from(VERSION) => {}
        Some(2..) => return Err(format!("{file}: these rules are for a newer Otus")),
        _ => return Err(format!("{file}: the line `version = {VERSION}` is missing")),
    }
    toml::from_str::<HouseRules>(text).map_err(placed)?;
    Ok(table)
}

pub fn write(path: &Path, rules: &HouseRules) -> Result<(), String> {
    let kept: Option<Table> = std::fs::read_to_string(path)
        .ok()
        .and_then(|it| toml::from_str(&it).ok());
    if kept.and_then(|it| it.get("version")?.as_integer()) > Some(VERSION.into()) {
        return read(path).map(drop);
    }
    let rules = HouseRules {
        version: VERSION,
        ..rules.clone()
    };
    let text = toml::to_string_pretty(&rules).map_err(|it| it.to_string())?;
    write_file(path, [HEADING, &text].concat().as_bytes())
        .map(drop)
        .map_err(|it| it.to_string())
}

/// `inferred`, with the `stated` rules in place of its own.
pub fn overlay(inferred: HouseRules, stated: &Table) -> HouseRules {
    let mut table = Table::try_from(&inferred).unwrap_or_default();
    table.extend(stated.clone());
    table.try_into().unwrap_or(inferred)
}
