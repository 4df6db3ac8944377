//! Makes the nodes that `some` and `min` call for, down to a depth or until one is blocked.

use super::Rule;
use super::log::Formula;
use super::normalise::{Normalised, Style};
use super::state::{Action, ProofState, Stuck};
use super::terms::{Node, Syntax, Term};
use crate::explain::pairs::pairs;
use crate::ids::{RoleId, sorted};

const MOST_NODES: usize = 120;
/// For a larger `min`, only this many are made, which says less but nothing false.
const MOST_SUCCESSORS: u64 = 8;

pub(super) struct DepthLimit {
    /// Nodes this far from a root get no successors.
    pub(super) depth: usize,
    /// Whether that has held a node back.
    pub(super) is_cut_short: bool,
}

impl DepthLimit {
    /// ```text
    ///                x : ≥n r.C
    /// ─────────────────────────────────────────────
    /// x ─r→ y₁ : C   …   x ─r→ yₙ : C    yᵢ ≠ yⱼ
    /// ```
    /// The textbook applies it once, and a proof wherever it can.
    pub(super) fn add_successors(&mut self, state: &mut ProofState) -> Result<(), Stuck> {
        for x in state.graph.alive() {
            for (term, fact) in state.graph.label(x) {
                let Syntax::AtLeast(count, role, filler) = state.terms[term] else {
                    continue;
                };
                if state.graph[x].expanded.contains(&term)
                    || count == 1 && !state.fitting(x, role, filler)?.is_empty()
                {
                    continue;
                }
                if state.graph[x].depth >= self.depth {
                    self.is_cut_short = true;
                    break;
                }
                if state.style == Style::Textbook && is_blocked(state, x)? {
                    break;
                }
                let is_many = count > MOST_SUCCESSORS && state.style == Style::Textbook;
                if state.graph.nodes.len() > MOST_NODES || is_many {
                    return Err(Stuck::TooLong);
                }
                state.graph.nodes[x].expanded.push(term);
                let children = (0..count.min(MOST_SUCCESSORS)).map(|_| state.graph.add_child(x));
                let children: Vec<_> = children.collect();
                let each = |&y: &Node| [Formula::link(x, role, y), Formula::Has(y, filler)];
                let mut claims: Vec<_> = children.iter().flat_map(each).collect();
                claims.retain(|it| !matches!(it, Formula::Has(_, Term::TOP)));
                let siblings = pairs(&children).into_iter();
                claims.extend(siblings.map(|(y, z)| Formula::different(y, z)));
                state.additions += 1;
                let first = state.log.push(Rule::Existential, claims, &[fact], &[]);
                state.enter(first.inference)?;
                if state.style == Style::Textbook {
                    return Ok(());
                }
            }
        }
        Ok(())
    }
}

/// Whether an ancestor can stand in for `x` or for a node above it.
fn is_blocked(state: &mut ProofState, x: Node) -> Result<bool, Stuck> {
    let path = std::iter::successors(Some(x), |&it| state.graph[it].parent);
    let path: Vec<_> = path.collect();
    let blocker_of = |place: usize| {
        let mut above = path[place + 1..].iter().copied();
        above.find(|&it| stands_in(state, it, path[place]))
    };
    let blocker = blocker_of(0);
    let is_below_blocked = (1..path.len()).any(|it| blocker_of(it).is_some());
    let before = std::mem::replace(&mut state.graph.nodes[x].blocker, blocker);
    if let Some(blocker) = blocker.filter(|_| before != blocker) {
        state.record(Action::Blocked(x, blocker))?;
    }
    Ok(blocker.is_some() || is_below_blocked)
}

/// Subset blocking; with inverses, equality blocking; with counting too, pairwise blocking.
fn stands_in(state: &ProofState, blocker: Node, x: Node) -> bool {
    let graph = &state.graph;
    let is_within = |x: Node, y: Node| {
        let mut terms = graph[x].label.keys();
        terms.all(|it| graph[y].label.contains_key(it))
    };
    let are_equal = |x, y| is_within(x, y) && is_within(y, x);
    let roles_to = |x: Node, y: Node| {
        let links = graph[x].links.keys().filter(|it| it.1 == y);
        sorted(links.map(|it| it.0))
    };
    let shapes = || {
        let terms = graph.nodes.iter().flat_map(|it| it.1.label.keys());
        terms.map(|&it| &state.terms[it])
    };
    let turns = |chain: &[RoleId], role: RoleId| {
        chain.iter().any(|it| it.is_inverse() != role.is_inverse())
    };
    let has_inverses = state.terms.has_inverses()
        || state
            .normalised
            .iter()
            .any(|it| matches!(&it.0, Normalised::Chain(chain, role) if turns(chain, *role)));
    let has_counting = || shapes().any(|it| matches!(it, Syntax::AtMost(..)));
    match (graph[x].parent, graph[blocker].parent) {
        _ if !has_inverses => is_within(x, blocker),
        _ if !has_counting() => are_equal(x, blocker),
        (Some(parent), Some(other)) => {
            are_equal(x, blocker)
                && are_equal(parent, other)
                && roles_to(x, parent) == roles_to(blocker, other)
        }
        _ => false,
    }
}
