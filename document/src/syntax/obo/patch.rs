//! Changes a file line by line.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::clause::{Clause, lines};
use super::lines::Speller;
use super::order::{rank, tag_in, value_key};
use super::read::{Found, Reader};
use super::vocabulary::describes_tag;
use super::write::{Plan, embedded, identity, stanza, stanza_subject, unsaid};
use super::{comments, survey};
use crate::model::{Axiom, Component, Entity, EntityKind};
use crate::syntax::order::ontology_id;
use crate::syntax::{Change, ParsedText, Respelling};
use crate::text::splice::{self, Splice, before_line};

pub(super) fn reader_of(source: &ParsedText) -> Option<Reader> {
    let ranges: Vec<_> = source.blocks().iter().map(|block| block.range()).collect();
    let (header, stanzas) = ranges.split_first()?;
    Reader::of(&source.input(), header.clone(), stanzas).ok()
}

/// Whether the stanzas are in the order of their ids, and hold no comment lines to be kept.
pub(crate) fn is_sorted(source: &ParsedText) -> bool {
    let (text, stanzas) = (source.text(), source.blocks().iter().skip(1));
    let ids = stanzas.filter_map(|block| survey::identity(text, &block.range()));
    ids.is_sorted() && !text.contains("\n!")
}

/// Where the lines start that state something which is removed.
fn removed_lines(found: &[Found], change: &Change<'_>) -> impl Iterator<Item = usize> {
    let removed = found
        .iter()
        .filter(|found| change.removes(&found.axiom) && !describes_tag(&found.axiom));
    removed.flat_map(|found| found.lines.iter().copied())
}

/// The header or a stanza, with the lines that it keeps.
struct Part {
    range: Range<usize>,
    kept: Vec<Range<usize>>,
    dropped: Vec<Range<usize>>,
}

impl Part {
    /// Drops the lines that start at one of `starts`.
    fn new(text: &str, range: Range<usize>, starts: &BTreeSet<usize>) -> Self {
        let (dropped, kept) =
            lines(text, range.clone()).partition(|line| starts.contains(&line.start));
        Self {
            range,
            kept,
            dropped,
        }
    }

    fn drop_tags(&mut self, text: &str, tags: &[&str]) {
        self.dropped.extend(
            self.kept
                .extract_if(.., |line| tags.contains(&tag_in(&text[line.clone()]))),
        );
    }

    /// Where a new line goes among those with its tag, if there are some and they are sorted.
    fn sorted_place(&self, text: &str, line: &str) -> Option<usize> {
        let mut same: Vec<_> = self.kept.iter().chain(&self.dropped).collect();
        same.retain(|old| tag_in(&text[(*old).clone()]) == tag_in(line));
        same.sort_by_key(|old| old.start);
        let keys: Vec<_> = (same.iter().map(|old| value_key(&text[(*old).clone()]))).collect();
        let (first, key) = (same.first().filter(|_| keys.is_sorted())?, value_key(line));
        match same[..keys.partition_point(|it| *it <= key)].last() {
            Some(before) => Some(before.end),
            None => Some(before_line(text, first.start)).filter(|at| *at < first.start),
        }
    }

    /// Each new line goes in order among those with its tag, or else where one of them was
    /// dropped, or else after the last line whose tag does not come later than its own. `kind` is
    /// that of the stanza, and `None` for the header.
    fn splices(
        &self,
        source: &ParsedText,
        new: &[String],
        kind: Option<EntityKind>,
    ) -> Vec<Splice> {
        let text = source.text();
        let mut splices: Vec<Splice> = self
            .dropped
            .iter()
            .map(|line| Splice::remove_lines(text, line.clone()))
            .collect();
        for line in new {
            if let Some(at) = self.sorted_place(text, line) {
                splices.push(Splice::insert(at, [source.line_end(), line].concat()));
                continue;
            }
            let same = self
                .dropped
                .iter()
                .find(|old| tag_in(&text[(*old).clone()]) == tag_in(line));
            let is_earlier = |old: &&Range<usize>| {
                text[old.start..].starts_with('[')
                    || rank(&text[(*old).clone()], kind) <= rank(line, kind)
            };
            let earlier = self.kept.iter().chain(&self.dropped).filter(is_earlier);
            let before = same
                .or(earlier.max_by_key(|old| old.start))
                .or(self.kept.first())
                .or(self.dropped.first());
            splices.push(match before {
                Some(before) => Splice::insert(before.end, [source.line_end(), line].concat()),
                None => Splice::insert(self.range.start, [line, source.line_end()].concat()),
            });
        }
        splices
    }
}

pub(super) fn splices(source: &ParsedText, change: &Change<'_>) -> Option<Vec<Splice>> {
    let (text, line_end) = (source.text(), source.line_end());
    let mut reader = reader_of(source)?;
    let (header, stanzas) = source.blocks().split_first()?;
    reader.header(text, header.range()).ok()?;
    let header_axioms = std::mem::take(&mut reader.found);
    // The definition that one stanza states may have lines in later ones of the same id.
    let mut to_remove: BTreeSet<usize> = removed_lines(&header_axioms, change).collect();
    let mut header = Part::new(text, header.range(), &to_remove);

    let growing: FxHashSet<_> = change
        .added
        .iter()
        .filter_map(|axiom| stanza_subject(&axiom.component))
        .collect();
    let mut parts = Vec::new();
    let (mut ends, mut has_instance) = (Vec::new(), false);
    for block in stanzas {
        let axioms = &source.axioms()[block.axioms()];
        let Some(subject) = axioms
            .first()
            .and_then(|axiom| Entity::declared_by(&axiom.component))
        else {
            continue;
        };
        if growing.contains(&subject.iri)
            || to_remove.range(block.range()).next().is_some()
            || axioms
                .iter()
                .any(|axiom| change.removes(axiom) && !describes_tag(axiom))
        {
            reader.stanza(text, block.range()).ok()?;
            to_remove.extend(removed_lines(&std::mem::take(&mut reader.found), change));
            parts.push((subject.clone(), Part::new(text, block.range(), &to_remove)));
        }
        // The OWL API stops reading at an instance, so nothing new is put after one.
        has_instance |= subject.kind == EntityKind::Individual;
        if !has_instance {
            let id = survey::identity(text, &block.range()).map(|it| it.1);
            ends.push((
                (subject.kind != EntityKind::Class, id.unwrap_or_default()),
                block.range().end,
            ));
        }
    }

    let mut header_lines = Vec::new();
    if ontology_id(change.current) != ontology_id(source.axioms()) {
        header.drop_tags(text, &["ontology", "data-version"]);
        header_lines = identity(change.current, &mut reader.ids);
    }
    // A line may have stated more than what is removed, and the rest needs a line again.
    let dropped: FxHashSet<usize> = header.dropped.iter().map(|line| line.start).collect();
    let orphans = header_axioms
        .iter()
        .filter(|found| found.lines.iter().any(|line| dropped.contains(line)));
    let orphans = orphans
        .map(|found| &found.axiom)
        .filter(|axiom| !change.removes(axiom));
    let orphans =
        orphans.filter(|axiom| matches!(axiom.component, Component::SubAnnotationPropertyOf(_)));
    let wanted: Vec<&Axiom> = change.added.iter().copied().chain(orphans).collect();
    let mut speller = Speller::new(reader, change.current).with_imports(change.imported);
    let mut tags = FxHashSet::default();
    let subjects = parts.iter().map(|(subject, part)| (Some(subject), part));
    for (subject, part) in subjects.chain([(None, &header)]) {
        let kept = part.kept.iter();
        tags.extend(kept.map(|line| (subject, tag_in(&text[line.clone()]))));
    }
    let has_tag = |subject: Option<&Entity>, tag: &str| tags.contains(&(subject, tag));
    let mut plan = Plan::new(&mut speller, &wanted, change.current, has_tag);
    header_lines.append(&mut plan.header);

    let mut splices = comments::relabelled(source, change, &speller, &to_remove);
    for (subject, part) in &parts {
        let new = plan.stanzas.remove(subject).unwrap_or_default();
        let is_bare = part
            .kept
            .iter()
            .skip(1)
            .all(|line| tag_in(&text[line.clone()]) == "id");
        let is_needless =
            change.removes(&subject.declaration().into()) || plan.merged.contains(&*subject.iri);
        if is_bare && new.is_empty() && is_needless {
            splices.push(Splice::replace(
                text[..part.range.start].trim_end().len()..part.range.end,
                "",
            ));
        } else {
            splices.extend(part.splices(source, &new, Some(subject.kind)));
        }
    }
    let mut new_stanzas: Vec<_> = plan
        .stanzas
        .iter()
        .map(|(subject, lines)| {
            (
                (
                    subject.kind != EntityKind::Class,
                    speller.id(&subject.iri).into(),
                ),
                subject,
                lines,
            )
        })
        .collect();
    new_stanzas.sort_by(|first: &((bool, Cow<str>), _, _), second| first.0.cmp(&second.0));
    ends.sort();
    let mut after_header = Vec::new();
    for (key, subject, lines) in new_stanzas {
        let written = format!("\n\n{}", stanza(&speller, subject, lines)).replace('\n', line_end);
        match ends[..ends.partition_point(|it| it.0 < key)].last() {
            Some((_, end)) => splices.push(Splice::insert(*end, written)),
            None if header.range.is_empty() => {
                splices.push(Splice::insert(source.reading.body_end, written))
            }
            None => after_header.push(Splice::insert(header.range.end, written)),
        }
    }

    let with_header = |header: &Part, lines: &[String]| {
        [
            header.splices(source, lines, None),
            after_header.clone(),
            splices.clone(),
        ]
        .concat()
    };
    let attempt = splice::apply(text, with_header(&header, &header_lines));
    let mut rest = unsaid(&attempt, source.input().base, change.current);
    if !rest.is_empty() {
        let is_embedded = |found: &&Found| {
            found
                .lines
                .first()
                .is_some_and(|at| text[*at..].starts_with("owl-axioms"))
        };
        let embedded_before = header_axioms
            .iter()
            .filter(is_embedded)
            .map(|found| &found.axiom);
        rest.extend(embedded_before.filter(|axiom| !change.removes(axiom) || describes_tag(axiom)));
        header.drop_tags(text, &["owl-axioms"]);
        header_lines.extend(embedded(rest));
    }
    Some(with_header(&header, &header_lines))
}

/// Respells ids where lines refer to entities.
pub(super) fn respellings(source: &ParsedText, respelling: Respelling<'_>) -> Option<Vec<Splice>> {
    let Respelling { renames, prefixes } = respelling;
    const REFERRING: &str = "id is_a intersection_of union_of equivalent_to disjoint_from relationship \
        property_value replaced_by consider subset subsetdef synonymtypedef domain range inverse_of \
        transitive_over holds_over_chain equivalent_to_chain instance_of";
    let (text, mut reader) = (source.text(), reader_of(source)?);
    let old = reader.ids.clone();
    // The reader offers prefixes of its own, which the file does not declare.
    let is_declared = |(name, _): &(&str, &str)| {
        old.idspaces.get(name).is_some() || source.prefixes().get(name).is_none()
    };
    reader.ids.idspaces = prefixes.iter().filter(is_declared).collect();
    let speller = Speller::new(reader, &[]);
    let mut splices = Vec::new();
    for mut clause in lines(text, 0..text.len()).filter_map(|line| Clause::new(text, line).ok()) {
        let count = if REFERRING.split(' ').any(|tag| tag == clause.tag) {
            2
        } else {
            0
        };
        for _ in 0..count {
            let start = clause.offset();
            let Some(id) = (!clause.starts_with('"')).then(|| clause.word()).flatten() else {
                break;
            };
            if let Some(new) = renames.get(old.expand(&id).as_str()) {
                splices.push(Splice::replace(
                    start..text[..clause.offset()].trim_ascii_end().len(),
                    speller.id(new),
                ));
            }
        }
    }
    Some(splices)
}
