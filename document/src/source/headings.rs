//! The comments that Protégé puts above each entity, which must follow a rename or a deletion:
//! `<!-- IRI -->`, `###  IRI` and `# Class: name (label)`. No other comment is ever changed.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Source;
use crate::model::subject_of;
use crate::syntax::order::{entity_in_heading, one_line};
use crate::syntax::{Change, Renames, Syntax, functional};
use crate::text::splice::{Splice, is_line_end};

struct Heading<'a> {
    /// The comment, with the blank lines before it.
    range: Range<usize>,
    /// The entity as the comment spells it.
    name: &'a str,
    iri: Cow<'a, str>,
}

/// Makes the headings of renamed entities name the new IRIs.
pub(super) fn renamed(source: &Source, renames: &Renames) -> Vec<Splice> {
    let respell = |heading: Heading<'_>| {
        let new = renames.get(&*heading.iri)?;
        let name = match source.syntax() {
            Syntax::Functional => functional::render_value(&new.clone().into(), source.prefixes()),
            // A comment cannot hold `--`.
            Syntax::RdfXml => new.replace("--", "-&#45;"),
            _ => new.to_string(),
        };
        let comment = source.text()[heading.range.clone()].replace(heading.name, &one_line(&name));
        Some(Splice::replace(heading.range, comment))
    };
    headings(source).filter_map(respell).collect()
}

/// Removes the headings of entities about which the file says nothing any more.
pub(super) fn orphaned(source: &Source, change: &Change<'_>) -> Vec<Splice> {
    let mut gone: FxHashSet<&str> = change
        .removed
        .iter()
        .filter_map(|axiom| Some(&**subject_of(&axiom.component).iri()?))
        .collect();
    if gone.is_empty() {
        return Vec::new();
    }
    for iri in change
        .current
        .iter()
        .filter_map(|axiom| subject_of(&axiom.component).iri())
    {
        gone.remove(&**iri);
    }
    let orphans = headings(source).filter(|heading| gone.contains(&*heading.iri));
    let with_blank_lines = |heading: Heading<'_>| {
        let (text, end) = (source.text(), heading.range.end);
        let blank = &text[end..text.len() - text[end..].trim_start().len()];
        Splice::replace(
            heading.range.start..end + blank.rfind(source.line_end()).unwrap_or(0),
            "",
        )
    };
    orphans.map(with_blank_lines).collect()
}

/// The heading directly above each block that has one.
fn headings(source: &Source) -> impl Iterator<Item = Heading<'_>> {
    source.parsed.blocks().windows(2).filter_map(|pair| {
        let start = pair[0].range().end;
        let gap = source.text()[start..pair[1].range().start].trim_end();
        let (before, line) = gap.rsplit_once(is_line_end)?;
        let (name, iri) = entity_in_heading(line.trim_start(), &source.parsed)?;
        Some(Heading {
            range: start + before.trim_end().len()..start + gap.len(),
            name,
            iri,
        })
    })
}
