//! Applies a change to a source's text: renames first, then the patch, then the check.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::compare::Mismatch;
use super::renames::renames;
use super::repertoire::spliced;
use super::{Encoding, Origin, SaveError, Source, Syntax, encoding, headings};
use crate::model::{Axiom, Entity};
use crate::syntax::{Change, ParsedText, Renames, obo, owl_api};
use crate::text::splice::Splice;
use crate::text::{Position, excerpt};

/// `text` in `encoding`, or in UTF-8 if that lacks one of its characters.
pub(super) fn encoded(syntax: Syntax, (text, encoding): (String, Encoding)) -> Vec<u8> {
    encoding
        .encode(&text, syntax.is_xml())
        .unwrap_or_else(|| text.into_bytes())
}

/// The same file after the splices, if it can then be read.
pub(super) fn with_splices(source: &Source, splices: Vec<Splice>) -> Option<Source> {
    let (text, encoding) = spliced(source, splices);
    let origin = Origin {
        encoding,
        mended: None,
        ..source.origin.clone()
    };
    Some(Source::new(origin, source.parsed.with_text(text)?))
}

/// The source's bytes, patched to say `axioms`, and how they differ from those when read back.
/// `imported` is what its imports say.
pub(super) fn amended(
    source: &Source,
    axioms: &[Arc<Axiom>],
    imported: &[Arc<Axiom>],
) -> Option<(Vec<u8>, Mismatch)> {
    let attempt = |base: &Source, change: &Change<'_>| {
        let bytes = encoded(source.syntax(), patched(base, change)?);
        let text = Arc::new(encoding::decode(bytes.clone()).ok()?.text);
        let mismatch = read_back(Some(source), source.syntax(), &text, axioms).ok()?;
        Some((bytes, mismatch))
    };
    let change = Change::new(source.axioms(), axioms).with_imports(imported);
    let renames = renames(&change, source);
    let by_renaming = || {
        let renamed = renamed(source, &renames)?;
        let change = Change::new(renamed.axioms(), axioms).with_imports(imported);
        attempt(&renamed, &change).filter(|(_, mismatch)| mismatch.len() == 0)
    };
    if renames.is_empty() || !moves_lines(source, &renames) {
        return by_renaming().or_else(|| attempt(source, &change));
    }
    match attempt(source, &change) {
        Some((bytes, mismatch)) if mismatch.len() == 0 => Some((bytes, mismatch)),
        inexact => by_renaming().or(inexact),
    }
}

/// Whether the file is sorted, and would not be if the IRIs were respelt where they stand.
fn moves_lines(source: &Source, renames: &Renames) -> bool {
    let is_sorted = match source.syntax() {
        Syntax::Obo => obo::is_sorted(&source.parsed),
        _ => owl_api::wrote(&source.parsed),
    };
    is_sorted && owl_api::is_reordered(&source.parsed, renames)
}

/// The source with the renamed IRIs respelt, if there are any.
fn renamed(source: &Source, renames: &Renames) -> Option<Source> {
    if renames.is_empty() {
        return None;
    }
    let mut splices = source.syntax().dialect().rename(&source.parsed, renames)?;
    splices.extend(headings::renamed(source, renames));
    with_splices(source, splices)
}

fn patched(source: &Source, change: &Change<'_>) -> Option<(String, Encoding)> {
    let mut splices: Vec<Splice> = if change.is_empty() {
        Vec::new()
    } else {
        source.syntax().dialect().patch(&source.parsed, change)?
    };
    // The patch of a file that the OWL API wrote sees to its headings.
    if !owl_api::wrote(&source.parsed) {
        splices.extend(headings::orphaned(source, change));
    }
    Some(spliced(source, splices))
}

/// How what `text` says differs from what is `meant`. `source` is what it was made from, if anything.
pub(super) fn read_back(
    source: Option<&Source>,
    syntax: Syntax,
    text: &Arc<String>,
    meant: &[Arc<Axiom>],
) -> Result<Mismatch, SaveError> {
    let (base, imported) =
        source.map_or(("", &[][..]), |it| (&it.parsed.base, &it.parsed.imported));
    let found = ParsedText::read(syntax, text, base, imported, meant).map_err(|fault| {
        let position = Position::of(text, fault.offset());
        let line = text.lines().nth(position.line - 1).unwrap_or_default();
        SaveError::Unreadable {
            syntax,
            cause: format!("{}, in `{}`", fault.cause(), excerpt(line.trim())),
        }
    })?;
    let mut mismatch = Mismatch::new(meant, found.axioms());
    let is_plain_declaration =
        |axiom: &Axiom| axiom.ann.is_empty() && Entity::declared_by(&axiom.component).is_some();
    mismatch
        .extra
        .retain(|axiom| !is_plain_declaration(axiom) && !syntax.dialect().implies(axiom));
    // A new `alt_id` makes the reader add axioms about the merged id, which is expected. But if the
    // source had such an axiom and the edit removed it, it must be gone.
    if syntax == Syntax::Obo && !mismatch.extra.is_empty() {
        let said: FxHashSet<_> = source.iter().flat_map(|it| it.axioms()).collect();
        let is_fault = |axiom: &Arc<Axiom>| !obo::marks_merged(axiom) || said.contains(axiom);
        mismatch.extra.retain(is_fault);
    }
    Ok(mismatch)
}
