//! A first pass over a file, for what its lines depend on that may stand anywhere in it.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::clause::{Clause, lines};
use super::ids::Ids;
use crate::text::Fault;

/// The stanzas of each id that has several, by where the first starts. Together they are one.
pub(super) type Splits = FxHashMap<usize, Vec<Range<usize>>>;

pub(super) fn survey(
    text: &str,
    header: Range<usize>,
    stanzas: &[Range<usize>],
) -> Result<(Ids, Splits), Fault> {
    let (mut ids, mut view) = (Ids::default(), None);
    for line in lines(text, header) {
        let mut clause = Clause::new(text, line)?;
        match clause.tag {
            "ontology" => ids.ontology = clause.word().map(String::from),
            "default-namespace" => ids.default_namespace = Some(clause.text(false).into()),
            "idspace" => ids.idspaces.insert(&clause.id()?, &clause.id()?),
            "logical-definition-view-relation" => view = clause.word(),
            _ => {}
        }
    }
    let mut firsts = FxHashMap::with_capacity_and_hasher(stanzas.len(), Default::default());
    let (mut splits, mut relations) = (Splits::default(), Vec::new());
    for stanza in stanzas {
        let Some((heading, id)) = identity(text, stanza) else {
            continue;
        };
        let first: &Range<usize> = firsts.entry((heading, id.clone())).or_insert(stanza);
        if first != stanza {
            let parts = splits.entry(first.start);
            parts
                .or_insert_with(|| vec![first.clone()])
                .push(stanza.clone());
        } else if heading == "[Typedef" {
            relations.push((id, stanza));
        }
    }
    for (id, first) in relations {
        let parts = splits.get(&first.start);
        relation(
            text,
            &id,
            parts.map_or(std::slice::from_ref(first), Vec::as_slice),
            &mut ids,
        )?;
    }
    ids.view = view.map(|id| ids.expand(&id));
    Ok((ids, splits))
}

/// A stanza's heading, up to its `]`, and its id. A fault here is reported when it is read.
pub(super) fn identity<'a>(
    text: &'a str,
    stanza: &Range<usize>,
) -> Option<(&'a str, Cow<'a, str>)> {
    let mut lines = lines(text, stanza.clone());
    let (heading, _) = text[lines.next()?].split_once(']')?;
    let mut clauses = lines.filter_map(|line| Clause::new(text, line).ok());
    Some((heading, clauses.find(|clause| clause.tag == "id")?.word()?))
}

/// The lines of stanzas, but for their headings.
pub(super) fn clauses<'a>(
    text: &'a str,
    stanzas: &[Range<usize>],
) -> impl Iterator<Item = Result<Clause<'a>, Fault>> {
    let lines = stanzas
        .iter()
        .flat_map(|it| lines(text, it.clone()).skip(1));
    lines.map(|line| Clause::new(text, line))
}

fn relation(text: &str, id: &str, stanzas: &[Range<usize>], ids: &mut Ids) -> Result<(), Fault> {
    let (mut xrefs, mut is_metadata, mut is_class_level) = (Vec::new(), false, false);
    for clause in clauses(text, stanzas) {
        let mut clause = clause?;
        match (clause.tag, clause.word()) {
            ("xref", Some(word)) if word.contains(':') => xrefs.push(word),
            ("is_metadata_tag", Some(word)) => is_metadata = word == "true",
            ("is_class_level", Some(word)) => is_class_level = word == "true",
            _ => {}
        }
    }
    let standard = xrefs
        .iter()
        .find(|xref| xref.starts_with("BFO:") || xref.starts_with("RO:"));
    if let Some(xref) = standard.or(xrefs.first()).filter(|_| !id.contains(':')) {
        ids.shorthands.insert(id.to_owned(), xref.to_string());
    }
    let iri = ids.expand(id);
    ids.class_level.extend(is_class_level.then(|| iri.clone()));
    if is_metadata {
        &mut ids.metadata_tags
    } else {
        &mut ids.relations
    }
    .insert(iri);
    Ok(())
}
