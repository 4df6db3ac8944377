//! The comments that give the labels of the ids in a line, as in `is_a: X:1 ! apple`.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::clause::{Clause, lines};
use super::lines::Speller;
use crate::model::Iri;
use crate::syntax::change::label_in;
use crate::syntax::{Change, ParsedText};
use crate::text::splice::Splice;

/// The tags whose lines get such a comment.
const COMMENTED: &str = "is_a intersection_of union_of equivalent_to disjoint_from relationship \
    domain range inverse_of transitive_over disjoint_over instance_of";

pub(super) fn is_commented(tag: &str) -> bool {
    COMMENTED.split(' ').any(|it| it == tag)
}

/// A label as a comment shows it.
pub(super) fn shown(label: &str) -> String {
    label.replace(char::is_control, " ").trim().to_owned()
}

/// Makes the comments follow the labels that change. `dropped` has the starts of the lines that go.
pub(super) fn relabelled(
    source: &ParsedText,
    change: &Change<'_>,
    speller: &Speller<'_>,
    dropped: &BTreeSet<usize>,
) -> Vec<Splice> {
    let (text, relabelled): (_, FxHashSet<&Iri>) = (source.text(), change.relabelled());
    let mut old = FxHashMap::<&str, Vec<String>>::default();
    for axiom in source.axioms().iter().filter(|_| !relabelled.is_empty()) {
        if let Some((iri, label)) = label_in(axiom).filter(|it| relabelled.contains(it.0)) {
            old.entry(iri).or_default().push(shown(label));
        }
    }
    let mut labels = FxHashMap::default();
    for iri in relabelled {
        let (id, old) = (speller.id(iri), old.remove(&**iri).unwrap_or_default());
        labels.insert(id, (old, speller.label(iri).unwrap_or_default()));
    }
    // A few new terms are the commonest case, and need no pass over the lines.
    const MOST_SOUGHT: usize = 20;
    let is_mentioned = labels.len() > MOST_SOUGHT || labels.keys().any(|id| text.contains(id));
    if !is_mentioned || !text.contains(" ! ") {
        return Vec::new();
    }
    let kept = lines(text, 0..text.len()).filter(|line| !dropped.contains(&line.start));
    kept.filter_map(|line| renewed(text, line, &labels))
        .collect()
}

/// `labels` gives the old labels of an id and its new one. A comment that is no label stays.
fn renewed(
    text: &str,
    line: Range<usize>,
    labels: &FxHashMap<String, (Vec<String>, String)>,
) -> Option<Splice> {
    let mut clause = Clause::new(text, line.clone()).ok()?;
    if !matches!(clause.tag.as_bytes().first(), Some(b'd'..=b'u')) || !is_commented(clause.tag) {
        return None;
    }
    let (first, second) = (clause.word()?, clause.word());
    let (relation, target) = match &second {
        Some(second) => (labels.get(&*first).filter(|_| first.contains(':')), second),
        None => (None, &first),
    };
    let target = labels.get(&**target);
    relation.or(target)?;
    clause.end().ok()?;
    let old = text[clause.offset()..line.end]
        .trim_start_matches('!')
        .trim();
    let mut comment = old.to_owned();
    if let Some((olds, new)) = target {
        let rest = olds.iter().find_map(|it| comment.strip_suffix(it.as_str()));
        let may_have_relation = second.is_some() && first.contains(':');
        let rest = rest.or(olds.is_empty().then_some(&comment));
        if let Some(rest) = rest.filter(|it| it.is_empty() || may_have_relation) {
            comment = [rest.trim_end(), new].join(" ").trim().to_owned();
        }
    }
    if let Some((olds, new)) = relation {
        let rest = olds.iter().find_map(|it| comment.strip_prefix(it.as_str()));
        if let Some(rest) = rest.or(olds.is_empty().then_some(&comment)) {
            comment = [new, rest.trim_start()].join(" ").trim().to_owned();
        }
    }
    let start = text[..clause.offset()].trim_end().len();
    let mark = if comment.is_empty() { "" } else { " ! " };
    (comment != old).then(|| Splice::replace(start..line.end, [mark, &comment].concat()))
}
