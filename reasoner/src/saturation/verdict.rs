//! Decides which contexts are complete: those that lead to none that needs the search.

use rustc_hash::FxHashSet;

use super::store::Store;
use super::{ContextId, Verdict};

/// Gives their verdicts to newly saturated contexts. No older one leads to any of them.
///
/// Searches on other threads may be reading, so each verdict is final when it is written.
pub(super) fn judge(store: &Store, started: &[ContextId]) {
    let read = |id| store.context(id).read_recursive();
    let has_older = started.len() < store.len();
    let needs_search = |&id: &ContextId| {
        let context = read(id);
        let is_insufficient = |it: &(ContextId, _)| read(it.0).verdict == Verdict::Insufficient;
        !context.exports.is_unsatisfiable
            && (!context.is_plain || has_older && context.successors.iter().any(is_insufficient))
    };
    let mut next: Vec<_> = started.iter().copied().filter(needs_search).collect();
    let mut insufficient: FxHashSet<_> = next.iter().copied().collect();
    while let Some(id) = next.pop() {
        let leads_here = |&it: &ContextId| {
            read(it)
                .successors
                .binary_search_by_key(&id, |it| it.0)
                .is_ok()
        };
        let context = read(id);
        let predecessors = context.predecessors.iter().copied();
        next.extend(
            predecessors.filter(|it| {
                !insufficient.contains(it) && leads_here(it) && insufficient.insert(*it)
            }),
        );
    }
    for id in started {
        let mut context = store.context(*id).write();
        context.verdict = if context.exports.is_unsatisfiable {
            Verdict::Unsatisfiable
        } else if insufficient.contains(id) {
            Verdict::Insufficient
        } else {
            Verdict::Complete
        };
    }
}
