//! Changes the prefixes that a file declares, in place.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Source;
use super::amend::with_splices;
use crate::model::{Axiom, Prefixes, for_each_iri};
use crate::syntax::{Renames, Respelling};
use crate::text::splice::{Splice, after_trailing_comment, indentation};

/// Whether the two differ in more than order and the standard prefixes, which need no declaring.
pub(super) fn differ(first: &Prefixes, second: &Prefixes) -> bool {
    let (first, second) = (
        first.clone().with_standard(),
        second.clone().with_standard(),
    );
    first.iter().collect::<FxHashSet<_>>() != second.iter().collect()
}

/// The source with the `wanted` prefixes. Names that used a removed or changed prefix are spelt
/// anew. A name that no longer occurs in `axioms` is left as written, so that it follows its prefix
/// when a namespace is renamed.
pub(super) fn redeclared(
    source: &Source,
    wanted: &Prefixes,
    axioms: &[Arc<Axiom>],
) -> Option<Source> {
    let (text, dialect, standard) = (
        source.text(),
        source.syntax().dialect(),
        Prefixes::standard(),
    );
    let declarations = &source.parsed.reading.prefix_declarations;
    let mut splices = Vec::new();
    let (mut stale, mut must_respell) = (Vec::new(), !source.unread().is_empty());
    for (name, range) in declarations {
        let old = source.prefixes().get(name)?;
        match wanted.get(name).or(standard.get(name)) {
            Some(new) if new == old => continue,
            Some(new) => splices.push(Splice::replace(
                range.clone(),
                dialect.prefix_declaration(&source.parsed, name, new)?,
            )),
            None => {
                splices.push(Splice::remove_lines(text, range.clone()));
                must_respell = true;
            }
        }
        stale.push(old);
    }

    let mut usable = source.prefixes().clone();
    source
        .prefixes()
        .iter()
        .filter(|(name, _)| wanted.get(name).or(standard.get(name)).is_none())
        .for_each(|(name, _)| usable.remove(name));
    let first_block_end = source
        .parsed
        .blocks()
        .first()
        .map_or(text.len(), |block| block.range().end);
    let last = declarations
        .iter()
        .map(|(_, range)| range)
        .rfind(|range| range.end <= first_block_end);
    for (name, namespace) in wanted.iter() {
        if source.prefixes().get(name).is_none() {
            if standard.get(name) == Some(namespace) {
                continue;
            }
            let declaration = dialect.prefix_declaration(&source.parsed, name, namespace)?;
            splices.push(match last {
                Some(last) => Splice::insert(
                    after_trailing_comment(text, last.end),
                    [
                        source.line_end(),
                        indentation(text, last.start),
                        &declaration,
                    ]
                    .concat(),
                ),
                None if source.syntax().is_xml() => Splice::insert(
                    first_block_end,
                    [source.line_end(), "    ", &declaration].concat(),
                ),
                None if source.syntax() == super::Syntax::Obo && first_block_end > 0 => {
                    Splice::insert(first_block_end, [source.line_end(), &declaration].concat())
                }
                None => Splice::insert(0, declaration + source.line_end()),
            });
        }
        usable.insert(name, namespace);
    }

    let mut affected = Renames::default();
    let users = if must_respell {
        source.axioms()
    } else {
        axioms
    };
    for axiom in users.iter().filter(|_| !stale.is_empty()) {
        for_each_iri(axiom, |_, iri| {
            affected.extend(
                stale
                    .iter()
                    .any(|namespace| iri.starts_with(namespace))
                    .then(|| (iri.clone(), iri.clone())),
            )
        });
    }
    if !affected.is_empty() {
        let (renames, prefixes) = (&affected, &usable);
        splices.extend(dialect.respell(&source.parsed, Respelling { renames, prefixes })?);
    }
    with_splices(source, splices).filter(|found| !differ(found.prefixes(), wanted))
}
