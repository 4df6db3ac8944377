//! The all-different constraint: finds by bipartite matching whether nodes that all differ can each
//! be an individual from its own list.

use rustc_hash::{FxHashMap, FxHashSet};

use super::plans::listed;
use crate::guard::deep;
use crate::ids::{AtomId, sorted};
use crate::tableau::differences::Differences;
use crate::tableau::facts::{Cut, FactId};
use crate::tableau::node::Life;
use crate::tableau::{Branch, Graph, Halt, NodeId, Search};

/// With fewer nodes than this, trying every permutation is quick.
const FEWEST_NODES: usize = 4;
const MOST_NODES: usize = 1024;

/// A node with a list: the node or its parent, and the filler that it was made for. Unlike the id of
/// a child, that stays the same when choices are taken back.
type ListKey = (NodeId, AtomId, AtomId);

/// The individuals that the latest matchings gave. They only guide choices.
#[derive(Clone, Default)]
pub(in crate::tableau) struct Assignment(FxHashMap<ListKey, AtomId>);

fn key(graph: &Graph, id: NodeId, list: AtomId) -> ListKey {
    match graph[id].parent.zip(graph[id].origin) {
        Some((parent, (existential, _))) => (parent, existential.filler, list),
        None => (id, AtomId::TOP, list),
    }
}

impl Assignment {
    /// The disjunct to try next for the node's disjunction `list`, if a matching has one.
    pub(crate) fn advice(&self, graph: &Graph, id: NodeId, list: AtomId) -> Option<AtomId> {
        let node = (!self.0.is_empty()).then(|| &graph[id])?;
        let nominal = self.0.get(&key(graph, id, list)).copied();
        nominal.filter(|&it| node.label.get(it).is_none())
    }
}

/// A node, alive or merged, that must be one of a list.
struct Variable {
    node: NodeId,
    key: ListKey,
    /// The nominals that it may have.
    domain: Vec<AtomId>,
    /// Why it has no others.
    reasons: Cut,
}

/// Matches the node, and those that differ from it and each other, with their lists. If that can
/// be done, takes back the choices made since the node got its `list`, and says so.
///
/// ```text
/// x₁ : L₁ … xₙ : Lₙ    xᵢ ≠ xⱼ    L₁ … Lₙ name fewer than n individuals
/// ──────────────────────────────────────────────────────────────────────
///                                 clash
/// ```
pub(super) fn match_lists(search: &mut Search, id: NodeId, list: FactId) -> Result<bool, Halt> {
    let horizon = search.branch.horizon([list]);
    let mut differences = Differences::up_to(horizon);
    let variables = variables(&mut search.branch, id, horizon, &mut differences)?;
    if variables.len() < FEWEST_NODES {
        return Ok(false);
    }
    // Nodes keep their individuals where they can, since nodes outside this clique may have the
    // rest.
    let (mut taken, mut unmatched) = (FxHashMap::default(), Vec::new());
    for (place, variable) in variables.iter().enumerate() {
        match search.assignment.0.get(&variable.key) {
            Some(&it) if variable.domain.contains(&it) && !taken.contains_key(&it) => {
                taken.insert(it, place);
            }
            _ => unmatched.push(place),
        }
    }
    if unmatched.is_empty() {
        return Ok(false);
    }
    for variable in unmatched {
        let mut tried = FxHashSet::default();
        let is_matched = augment(&variables, variable, &mut taken, &mut tried);
        let steps = tried.len() * variables.len() / 16;
        search.branch.ticker.tick(steps)?;
        if !is_matched {
            let (mut reasons, mut nodes) = (Cut::default(), Vec::new());
            for place in sorted(tried.iter().map(|it| taken[it]).chain([variable])) {
                reasons.include(&variables[place].reasons);
                nodes.push(variables[place].node);
            }
            differences.cite_clique(&mut search.branch, &nodes, &mut reasons);
            return Err(search.branch.clash_on(reasons));
        }
    }
    search
        .failures
        .note_matching(variables.len(), search.branch.graph.len());
    for (nominal, variable) in sorted(taken) {
        search.assignment.0.insert(variables[variable].key, nominal);
    }
    let has_choices = search.branch.trail.level() > horizon as usize;
    if has_choices {
        search.backtrack(horizon as usize + 1);
    }
    Ok(has_choices)
}

fn variables(
    branch: &mut Branch,
    id: NodeId,
    horizon: u32,
    differences: &mut Differences,
) -> Result<Vec<Variable>, Halt> {
    let (program, graph) = (branch.program, &*branch.graph);
    branch.ticker.tick(graph.len())?;
    let (mut homes, mut found) = (FxHashMap::default(), Vec::new());
    for other in graph
        .nodes_from(0)
        .filter(|&it| graph[it].state.life != Life::Pruned)
    {
        homes.extend(graph[other].individual.map(|it| (it, other)));
        let lists = graph[other].disjunctions.iter().copied();
        let lists = lists.filter(|(list, fact)| {
            graph.facts[*fact].level <= horizon
                && listed(program, list).count() == branch.program.disjuncts(*list).len()
        });
        if let Some(list) = lists.min_by_key(|it| branch.program.disjuncts(it.0).len())
            && (other == id
                || found.len() < MOST_NODES
                    && differences.between(graph, program, [id, other]).is_some())
        {
            found.push((other, list));
        }
    }
    let nodes: Vec<_> = found.iter().map(|it| (it.0, 1)).collect();
    let clique = differences.clique(branch, &nodes, 0)?;
    let variable = |place: usize| {
        let (node, (list, fact)) = found[place];
        let (mut domain, mut reasons) = (Vec::new(), Cut::default());
        reasons.premises.push(fact);
        for individual in listed(program, &list) {
            let (nominal, home) = (program.nominals[individual], homes.get(&individual));
            let candidate = (nominal, home.copied());
            if !rules_out(branch, node, candidate, horizon, differences, &mut reasons) {
                domain.push(nominal);
            }
        }
        branch.ticker.tick(domain.len())?;
        Ok(Variable {
            node,
            key: key(branch.graph, node, list),
            domain,
            reasons,
        })
    };
    clique.members.into_iter().map(variable).collect()
}

/// Whether the node is known not to be the individual of `nominal`, whose own node is `home`.
fn rules_out(
    branch: &mut Branch,
    id: NodeId,
    (nominal, home): (AtomId, Option<NodeId>),
    horizon: u32,
    differences: &mut Differences,
    reasons: &mut Cut,
) -> bool {
    let (program, graph) = (branch.program, &*branch.graph);
    let denial = graph[id].label.get(nominal).filter(|it| !it.holds);
    if let Some(denial) = denial.filter(|it| graph.facts[it.fact].level <= horizon) {
        reasons.premises.push(denial.fact);
        return true;
    }
    let found = home.and_then(|home| {
        graph[home]
            .fact(nominal)
            .zip(differences.between(graph, program, [id, home]))
    });
    found.is_some_and(|(identity, difference)| {
        reasons.premises.push(identity);
        difference.cite(branch.recorder, reasons);
        true
    })
}

/// Matches a variable along an augmenting path. If there is none, the `tried` nominals are all that
/// it and the variables matched to them can have, and these are a Hall violator.
fn augment(
    variables: &[Variable],
    variable: usize,
    taken: &mut FxHashMap<AtomId, usize>,
    tried: &mut FxHashSet<AtomId>,
) -> bool {
    let mut domain = variables[variable].domain.iter().copied();
    let free = domain.clone().find(|it| !taken.contains_key(it));
    let found = free.or_else(|| {
        domain.find(|&it| tried.insert(it) && deep(|| augment(variables, taken[&it], taken, tried)))
    });
    found.map(|it| taken.insert(it, variable)).is_some()
}
