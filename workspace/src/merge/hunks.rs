//! Merges texts piece by piece, knowing nothing of what they mean.
//!
//! It is bolder than git: changes that only touch are both made. Whoever uses the result checks it.

use std::ops::Range;

use imara_diff::{Algorithm, Diff, InternedInput};

/// The pieces of the base that a side has replaced, and its own pieces in their place.
struct Replacement {
    side: usize,
    old: Range<usize>,
    new: Range<usize>,
}

pub(super) fn lines(text: &str) -> Vec<&str> {
    let end = if text.contains('\n') { '\n' } else { '\r' };
    text.split_inclusive(end).collect()
}

fn replacements(base: &[&str], version: &[&str], side: usize) -> Vec<Replacement> {
    let mut input = InternedInput::<&str>::default();
    input.update_before(base.iter().copied());
    input.update_after(version.iter().copied());
    let mut diff = Diff::compute(Algorithm::Histogram, &input);
    // This slides each as far down as it can go, so that like insertions are cut alike.
    diff.postprocess_no_heuristic(&input);
    let wide = |range: Range<u32>| range.start as usize..range.end as usize;
    let replacement = |hunk: imara_diff::Hunk| Replacement {
        side,
        old: wide(hunk.before),
        new: wide(hunk.after),
    };
    diff.hunks().map(replacement).collect()
}

/// How many lines differ between two texts.
pub(super) fn distance(base: &str, version: &str) -> usize {
    let all = replacements(&lines(base), &lines(version), 0);
    all.iter().map(|it| it.old.len() + it.new.len()).sum()
}

/// The base with the changes of both sides. Where they overlap and differ, `settle` is given that
/// part of the base, of our text and of theirs.
pub(super) fn merged(
    [base, ours, theirs]: [&[&str]; 3],
    mut settle: impl FnMut([&str; 3]) -> String,
) -> String {
    let versions = [ours, theirs];
    let mut all = replacements(base, ours, 0);
    all.extend(replacements(base, theirs, 1));
    all.sort_by_key(|it| (it.old.start, it.old.end));
    let (mut text, mut done, mut rest) = (String::new(), 0, &all[..]);
    while let Some(first) = rest.first() {
        let mut span = first.old.clone();
        let overlaps = |next: &&Replacement| {
            let is_within = next.old.start < span.end || next.old == span;
            if is_within {
                span.end = span.end.max(next.old.end);
            }
            is_within
        };
        let group;
        (group, rest) = rest.split_at(rest.iter().take_while(overlaps).count());
        let [own, other] = [0, 1].map(|side| {
            let (mut part, mut at) = (String::new(), span.start);
            for replacement in group.iter().filter(|it| it.side == side) {
                part.extend(base[at..replacement.old.start].iter().copied());
                part.extend(versions[side][replacement.new.clone()].iter().copied());
                at = replacement.old.end;
            }
            part + &base[at..span.end].concat()
        });
        text.extend(base[done..span.start].iter().copied());
        let old = base[span.clone()].concat();
        text += &match own == old || other == old || own == other {
            true if own == old => other,
            true => own,
            false => settle([&old, &own, &other]),
        };
        done = span.end;
    }
    text + &base[done..].concat()
}

/// [`merged`] by lines.
pub(super) fn merged_lines(texts: [&str; 3], settle: impl FnMut([&str; 3]) -> String) -> String {
    merged(texts.map(lines).each_ref().map(|it| &it[..]), settle)
}

/// Two insertions at one place, one after the other. Going by their text mostly puts new terms in
/// the order of their IDs, and gives the same whichever branch is merged into the other.
pub(super) fn both_inserted(ours: &str, theirs: &str) -> String {
    // What starts with a blank line is a new block, and the other may be the end of the one before.
    let key = |text: &str| {
        text.split('\n')
            .next()
            .is_some_and(|it| it.trim().is_empty())
    };
    let mut both = [ours, theirs];
    both.sort_by_key(|it| (key(it), *it));
    match both {
        [first, second] if second.starts_with(first) || second.ends_with(first) => second.into(),
        [first, second] if first.starts_with(second) || first.ends_with(second) => first.into(),
        _ => both.concat(),
    }
}

/// The two texts between git's conflict markers.
pub(super) fn marked(ours: &str, theirs: &str, line_end: &str) -> String {
    let whole = |text: &str| match text.is_empty() || text.ends_with(['\n', '\r']) {
        true => text.to_owned(),
        false => [text, line_end].concat(),
    };
    let (ours, theirs) = (whole(ours), whole(theirs));
    format!("<<<<<<< ours{line_end}{ours}======={line_end}{theirs}>>>>>>> theirs{line_end}")
}

/// What two texts share, with each difference between markers.
pub(super) fn alternatives(ours: &str, theirs: &str, line_end: &str) -> String {
    /// Differences with no more lines than this between them are one choice.
    const NEAR: usize = 2;
    let (ours, theirs) = (lines(ours), lines(theirs));
    let mut choices: Vec<Replacement> = Vec::new();
    for next in replacements(&ours, &theirs, 0) {
        match (choices.last_mut()).filter(|last| next.old.start - last.old.end <= NEAR) {
            Some(last) => (last.old.end, last.new.end) = (next.old.end, next.new.end),
            None => choices.push(next),
        }
    }
    let (mut text, mut done) = (String::new(), 0);
    for Replacement { old, new, .. } in choices {
        text.extend(ours[done..old.start].iter().copied());
        done = old.end;
        text += &marked(&ours[old].concat(), &theirs[new].concat(), line_end);
    }
    text + &ours[done..].concat()
}
