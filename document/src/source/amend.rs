//! Applies a change to a source's text: renames first, then the patch, then the check.

use std::sync::Arc;

use super::compare::Mismatch;
use super::splice::{self, Splice};
use super::{Change, Origin, SaveError, Source, Syntax, encoding, excerpt, headings};
use crate::model::{Axiom, Entity};

/// `text` in the source's encoding, or in UTF-8 if that lacks one of its characters.
pub(super) fn encoded(source: &Source, text: String) -> Vec<u8> {
    source
        .origin
        .encoding
        .encode(&text, source.syntax.is_xml())
        .unwrap_or_else(|| text.into_bytes())
}

/// The source's bytes, changed to say `axioms`, and how what they do say differs.
pub(super) fn amended(source: &Source, axioms: &[Arc<Axiom>]) -> Option<(Vec<u8>, Mismatch)> {
    let attempt = |base: &Source, change: &Change<'_>| {
        let bytes = encoded(source, patched(base, change)?);
        let text = Arc::new(encoding::decode(bytes.clone()).ok()?.text);
        Some((
            bytes,
            read_back(
                &source.origin,
                source.syntax,
                &text,
                &source.imported,
                axioms,
            )
            .ok()?,
        ))
    };
    let change = Change::new(source, axioms);
    let by_renaming = renamed(source, &change)
        .and_then(|renamed| attempt(&renamed, &Change::new(&renamed, axioms)));
    by_renaming
        .filter(|(_, mismatch)| mismatch.len() == 0)
        .or_else(|| attempt(source, &change))
}

/// The source with the renamed IRIs respelt, if the change holds any.
fn renamed(source: &Source, change: &Change<'_>) -> Option<Source> {
    let renames = Some(change.renames(source)).filter(|renames| !renames.is_empty())?;
    let mut splices = source.syntax.dialect().rename(source, &renames)?;
    splices.extend(headings::renamed(source, &renames));
    source.with_text(splice::apply(source.text(), splices))
}

fn patched(source: &Source, change: &Change<'_>) -> Option<String> {
    let mut splices: Vec<Splice> = if change.is_empty() {
        Vec::new()
    } else {
        source.syntax.dialect().patch(source, change)?
    };
    splices.extend(headings::orphaned(source, change));
    Some(splice::apply(source.text(), splices))
}

pub(super) fn read_back(
    origin: &Origin,
    syntax: Syntax,
    text: &Arc<String>,
    imported: &[Entity],
    meant: &[Arc<Axiom>],
) -> Result<Mismatch, SaveError> {
    let found = Source::parse(
        origin.clone(),
        syntax,
        text.clone(),
        imported.to_vec(),
        meant,
    )
    .map_err(|error| {
        let line = error
            .position
            .and_then(|position| text.lines().nth(position.line - 1))
            .unwrap_or_default();
        SaveError::Unreadable {
            syntax,
            cause: format!("{}, in `{}`", error.cause, excerpt(line.trim())),
        }
    })?;
    let mut mismatch = Mismatch::new(meant, found.axioms());
    let is_plain_declaration =
        |axiom: &Axiom| axiom.ann.is_empty() && Entity::declared_by(&axiom.component).is_some();
    mismatch
        .extra
        .retain(|axiom| !is_plain_declaration(axiom) && !syntax.dialect().implies(axiom));
    Ok(mismatch)
}
