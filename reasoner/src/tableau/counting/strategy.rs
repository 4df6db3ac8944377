//! Decides when to count, rather than to try merges and individuals one at a time.

use super::algebra::solve_by_arithmetic;
use super::all_different::match_lists;
use super::plans::{drop_plans, listed, widen_plan};
use super::scope::Scope;
use super::{AtMost, FEW};
use crate::ids::{AtomId, Id, RoleId};
use crate::program::Meaning;
use crate::tableau::facts::{Basis, Claim, FactId};
use crate::tableau::node::{Kind, Node};
use crate::tableau::{Halt, NodeId, Search};

/// Takes one step towards meeting a bound that is exceeded: by arithmetic if that is worth it,
/// or else by a merge.
pub(super) fn reduce(search: &mut Search, at_most: &AtMost) -> Result<(), Halt> {
    let (id, bound, counted) = (at_most.node, at_most.bound, &at_most.counted);
    let (graph, node) = (&*search.branch.graph, &search.branch.graph[id]);
    let has_plan = node.plans().next().is_some();
    let mut facts = counted.iter().flat_map(|it| it.facts);
    let is_chosen = facts.any(|it| graph.facts[it].is_chosen);
    let rivals = node.at_mosts.iter().filter(|it| it.0.role == bound.role);
    let is_large = bound.count > FEW
        || counted.iter().any(|it| it.weight > FEW)
        || counted.len() as u64 > 2 * FEW && bound.count > 1
        || is_chosen && rivals.count() as u64 > 2 * FEW;
    if !search.branch.uses_arithmetic() || !is_large && (!has_plan || bound.count == 1) {
        return at_most.merge_some(&mut search.branch, counted);
    }
    let fixed = counted.iter().copied();
    let fixed = fixed.filter(|it| !graph[it.node].is_child_of(id));
    let fixed: Vec<_> = fixed.collect();
    if fixed.len() as u64 > bound.count {
        at_most.merge_some(&mut search.branch, &fixed)?;
    } else if search.failures.prefers_merges(&search.branch, id) {
        drop_plans(search.branch.graph, id)?;
        at_most.merge_some(&mut search.branch, counted)?;
    } else if !search.visit(id)? {
        // The node has made its choices and its successors, so all its restrictions are known.
        if !is_chosen && !has_plan {
            at_most.compare(&mut search.branch, counted)?;
        }
        let scope = Scope::new(&search.branch, id, &[], Some(bound.role));
        solve_by_arithmetic(search, scope, &[])?;
    }
    Ok(())
}

/// Passes on how a step at the node's bounds over `role` has ended. If what its neighbours have
/// chosen keeps failing there, takes those choices back and counts before them instead.
pub(super) fn watch_bounds(
    search: &mut Search,
    id: NodeId,
    role: RoleId,
    step: Result<(), Halt>,
) -> Result<(), Halt> {
    let node = &search.branch.graph[id];
    let is_watched = matches!(step, Err(Halt::Clash))
        && search.branch.uses_arithmetic()
        && node.is_root()
        && node.edges.len() as u64 > 2 * FEW
        && !search.failures.prefers_merges(&search.branch, id);
    if !is_watched || !search.failures.is_time_to_retreat(&search.branch, Some(id)) {
        return step;
    }
    let (graph, roles) = (&*search.branch.graph, &search.branch.program.roles);
    let bounds = graph[id].at_mosts.iter().filter(|it| it.0.role == role);
    let horizon = search.branch.horizon(bounds.map(|it| it.1));
    let named = graph
        .edges(id)
        .filter(|it| graph[it.to].is_root() && roles.implies(it.role, role));
    let labels = named.flat_map(|it| graph[it.to].label.entries());
    let levels = labels.map(|it| graph.facts[it.1.fact].level);
    let failed = graph.facts[graph.facts.last_id()].level;
    let Some(first) = levels.filter(|&it| horizon < it && it < failed).min() else {
        return step;
    };
    search.backtrack(first as usize);
    // Going back may have undone the plans of other nodes, whose choices would fail again too.
    for (other, role) in search.failures.note_retreat(id, role) {
        search.propagate()?;
        let graph = &*search.branch.graph;
        let is_due = |node: &Node| {
            node.is_alive()
                && node.is_root()
                && node.at_mosts.iter().any(|it| it.0.role == role)
                && (other == id || node.notes.is_empty())
        };
        if other.index() < graph.len() && is_due(&graph[other]) {
            let scope = Scope::new(&search.branch, other, &[], Some(role));
            solve_by_arithmetic(search, scope, &[])?;
        }
    }
    Ok(())
}

/// Takes a step by counting instead of choosing the nominal `choice` from `list`, if so many
/// nodes have such lists that the search might try every permutation of the individuals.
pub(in crate::tableau) fn count_listed(
    search: &mut Search,
    id: NodeId,
    (list, fact): (AtomId, FactId),
    choice: AtomId,
) -> Result<bool, Halt> {
    if !matches!(search.branch.program.meanings[choice], Meaning::Nominal(_))
        || !search.branch.uses_arithmetic()
    {
        return Ok(false);
    }
    let graph = &*search.branch.graph;
    let last = graph.facts[graph.facts.last_id()];
    let has_just_failed =
        last.basis == Basis::Refutation && matches!(last.claim, Claim::Lacks(it, _) if it == id);
    Ok(count_siblings(search, id, list)?
        || has_just_failed
            && search.failures.is_time_to_retreat(&search.branch, None)
            && match_lists(search, id, fact)?)
}

fn count_siblings(search: &mut Search, id: NodeId, list: AtomId) -> Result<bool, Halt> {
    let (program, node) = (search.branch.program, &search.branch.graph[id]);
    let (Kind::Tree, Some(parent), Some((origin, _))) = (node.state.kind, node.parent, node.origin)
    else {
        return Ok(false);
    };
    if widen_plan(search, parent, id, list) {
        return Ok(true);
    }
    let (graph, node) = (&*search.branch.graph, &search.branch.graph[id]);
    let is_long = |list: &AtomId| listed(program, list).count() as u64 > 2 * FEW;
    let is_many = node.state.weight > FEW;
    if !is_many && (!is_long(&list) || graph[parent].plans().next().is_some())
        || search.failures.prefers_merges(&search.branch, parent)
    {
        return Ok(false);
    }
    let siblings = graph.edges(parent).map(|it| &graph[it.to]);
    let siblings = siblings
        .filter(|it| it.is_child_of(parent) && it.disjunctions.iter().any(|it| is_long(&it.0)));
    let mut wanted: Vec<_> = siblings.filter_map(|it| Some(it.origin?.0)).collect();
    if !is_many && wanted.iter().map(|it| it.count).sum::<u64>() <= 2 * FEW {
        return Ok(false);
    }
    wanted.push(origin);
    if !search.visit(parent)? {
        let scope = Scope::new(&search.branch, parent, &wanted, None);
        solve_by_arithmetic(search, scope, &[list])?;
    }
    Ok(true)
}
