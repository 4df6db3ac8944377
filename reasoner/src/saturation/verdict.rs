//! Decides which contexts are complete: those that lead to none that needs the search.

use rustc_hash::FxHashMap;

use super::store::Store;
use super::{Context, ContextId, Verdict};

/// The verdict on a context at rest, as far as it and its finished successors tell.
pub(super) fn own(store: &Store, context: &Context) -> Verdict {
    let mut finished = context
        .successors
        .iter()
        .filter_map(|it| store.finished(it.0));
    if context.exports.is_unsatisfiable {
        Verdict::Unsatisfiable
    } else if !context.is_plain || finished.any(|it| it.verdict == Verdict::Insufficient) {
        Verdict::Insufficient
    } else {
        Verdict::Complete
    }
}

/// Finishes those of the newly saturated contexts that are still drafts.
///
/// Searches on other threads may be reading, so each verdict is final when it is written.
pub(super) fn finish_drafts(store: &Store, started: &[ContextId]) {
    let unfinished = started.iter().filter(|&&it| store.finished(it).is_none());
    let mut drafts: Vec<_> = unfinished
        .filter_map(|&it| store.slot(it).draft.write().take())
        .collect();
    let places: FxHashMap<_, _> = drafts.iter().map(|it| it.context.id).zip(0..).collect();
    let mut next = Vec::new();
    for (place, draft) in drafts.iter_mut().enumerate() {
        draft.context.verdict = own(store, &draft.context);
        next.extend((draft.context.verdict == Verdict::Insufficient).then_some(place));
    }
    while let Some(place) = next.pop() {
        let id = drafts[place].context.id;
        for reader in std::mem::take(&mut drafts[place].readers) {
            let Some(&place): Option<&usize> = places.get(&reader) else {
                continue;
            };
            let context = &mut drafts[place].context;
            let leads_here = context
                .successors
                .binary_search_by_key(&id, |it| it.0)
                .is_ok();
            if leads_here && context.verdict == Verdict::Complete {
                context.verdict = Verdict::Insufficient;
                next.push(place);
            }
        }
    }
    for draft in drafts {
        store
            .slot(draft.context.id)
            .finished
            .get_or_init(|| draft.context);
    }
}
