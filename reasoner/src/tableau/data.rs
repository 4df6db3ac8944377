//! Data nodes: the values open to each, and whether siblings that must differ can.

use std::sync::Arc;

use super::facts::{Claim, FactId};
use super::graph::Premises;
use super::merging::split_proxy;
use super::node::{Kind, Node};
use super::{Branch, Halt, NodeId, Rules};
use crate::datatypes::{ValueSet, assignable};
use crate::ids::{AtomId, AxiomId, OpaqueId, sorted};
use crate::program::{Meaning, Program};

/// The unknown datatypes, and literals of them, that the value is inside (true) or outside of.
pub(super) fn opaques<'a>(
    program: &'a Program,
    node: &'a Node,
) -> impl Iterator<Item = (OpaqueId, bool, FactId)> + 'a {
    node.atoms()
        .filter_map(|(atom, fact)| match program.meanings[atom] {
            Meaning::Inside(opaque) => Some((opaque, true, fact)),
            Meaning::Outside(opaque) => Some((opaque, false, fact)),
            _ => None,
        })
}

pub(super) fn process_value(branch: &mut Branch, id: NodeId, fact: FactId) -> Result<(), Halt> {
    let single = |value| ValueSet::of_values([branch.graph.facts.value(value).clone()]);
    let set = match branch.graph.facts[fact].claim {
        Claim::Is(_, value) => single(value),
        Claim::IsNot(_, value) => single(value).complement(),
        _ => return Ok(()),
    };
    narrow(branch, id, &Arc::new(set), fact)
}

/// ```text
/// v ∈ D₁ … v ∈ Dₙ    D₁ ∩ … ∩ Dₙ = ∅
/// ──────────────────────────────────
///                 ⊥
/// ```
pub(super) fn narrow(
    branch: &mut Branch,
    id: NodeId,
    set: &Arc<ValueSet>,
    fact: FactId,
) -> Result<(), Halt> {
    let graph = &mut *branch.graph;
    let steps = &graph[id].values;
    let narrowed = match steps.last() {
        Some((open, _)) => Arc::new(open.intersection(set)),
        None => set.clone(),
    };
    branch.ticker.tick(16)?;
    if narrowed.is_empty() {
        let needed = steps.partition_point(|(open, _)| !open.intersection(set).is_empty());
        let premises = steps.iter().take(needed + 1).map(|it| it.1).chain([fact]);
        let premises: Premises = premises.collect();
        return Err(graph.clash(&premises, AxiomId::DEFINITION));
    }
    graph[id].values.push((narrowed, fact));
    branch.agendas.pending.push(id);
    Ok(())
}

/// Takes one step towards giving a data node a value, if there is one to take.
pub(super) fn check(branch: &mut Branch, rules: &Rules, id: NodeId) -> Result<bool, Halt> {
    let node = &branch.graph[id];
    let (Kind::Data, Some(parent)) = (node.state.kind, node.parent) else {
        return Ok(false);
    };
    Ok(share_fresh_value(branch, id, parent)?
        || separate_siblings(branch, id, parent)?
        || check_siblings(branch, id, parent)?
        || rules.pick_value(branch, id, parent)?)
}

/// The fact that the node is a value that the question made up, and the atom that says so.
pub(super) fn fresh_value(branch: &Branch, id: NodeId) -> Option<(AtomId, FactId)> {
    let is_fresh =
        |&(opaque, is_inside, _): &_| is_inside && branch.program.vocabulary.data.is_fresh(opaque);
    let (opaque, _, fact) = opaques(branch.program, &branch.graph[id]).find(is_fresh)?;
    Some((branch.program.constants[opaque], fact))
}

/// A question about a key or a rule gives one made-up value to several individuals. Each has a
/// node of its own for it, so what is found of one node must be passed to the others.
fn share_fresh_value(branch: &mut Branch, id: NodeId, parent: NodeId) -> Result<bool, Halt> {
    let Some((constant, _)) =
        fresh_value(branch, id).filter(|_| branch.graph[parent].individual.is_some())
    else {
        return Ok(false);
    };
    let graph = &mut *branch.graph;
    let edges = graph.individuals().flat_map(|it| graph.edges(it));
    let values = edges.map(|it| it.to);
    let twins: Vec<_> = values
        .filter(|&it| it != id && graph[it].has(constant))
        .collect();
    let start = graph.facts.next_id();
    for (from, to) in twins.into_iter().flat_map(|it| [(id, it), (it, id)]) {
        let same: Premises = [from, to]
            .iter()
            .filter_map(|&it| graph[it].fact(constant))
            .collect();
        let with = |fact| [&same[..], &[fact]].concat();
        for (atom, fact) in graph[from].atoms().collect::<Vec<_>>() {
            graph.add(to, atom, &with(fact), AxiomId::DEFINITION)?;
        }
        let picked = |node: NodeId| {
            graph[node]
                .values
                .iter()
                .find_map(|it| match graph.facts[it.1].claim {
                    Claim::Is(_, value) => Some((value, it.1)),
                    _ => None,
                })
        };
        if let Some((value, fact)) =
            picked(from).filter(|it| picked(to).is_none_or(|own| own.0 != it.0))
        {
            graph
                .facts
                .derive(Claim::Is(to, value), &with(fact), AxiomId::DEFINITION);
        }
    }
    Ok(graph.facts.next_id() > start)
}

/// Two values of one individual differ if disjoint properties lead to them, or if one is inside
/// something opaque and the other outside.
fn separate_siblings(branch: &mut Branch, id: NodeId, parent: NodeId) -> Result<bool, Halt> {
    let (program, graph) = (branch.program, &*branch.graph);
    let exclusive = graph
        .edges_between(parent, id)
        .filter(|it| program.roles.has_exclusions(it.role));
    let exclusive: Vec<_> = exclusive.collect();
    let own: Vec<_> = opaques(program, &graph[id]).collect();
    if exclusive.is_empty() && own.is_empty() {
        return Ok(false);
    }
    let mut siblings = graph.edges(parent).filter(|it| {
        program.is_data(it.role) && it.to != id && graph[id].difference(&graph[it.to]).is_none()
    });
    let found = siblings.find_map(|edge| {
        let by_role = exclusive
            .iter()
            .find(|it| program.roles.are_disjoint(it.role, edge.role));
        let by_opaque = || {
            opaques(program, &graph[edge.to]).find_map(|(opaque, is_inside, fact)| {
                let opposite = own.iter().find(|it| it.0 == opaque && it.1 != is_inside)?;
                Some([fact, opposite.2])
            })
        };
        let premises = by_role.map(|it| [it.fact, edge.fact]).or_else(by_opaque)?;
        Some((edge.to, premises))
    });
    drop(siblings);
    let Some((sibling, premises)) = found else {
        return Ok(false);
    };
    branch
        .graph
        .separate(id, sibling, &premises, AxiomId::DEFINITION)?;
    Ok(true)
}

/// Checks that the node, and the siblings tied to it by differences, can all have values.
fn check_siblings(branch: &mut Branch, id: NodeId, parent: NodeId) -> Result<bool, Halt> {
    let graph = &*branch.graph;
    if graph[id].groups.is_empty() {
        return Ok(false);
    }
    let siblings = graph
        .edges(parent)
        .filter(|it| branch.program.is_data(it.role));
    let mut siblings = sorted(siblings.map(|it| it.to).filter(|&it| it != id));
    let (mut tied, mut different, mut premises) = (vec![id], Vec::new(), Premises::new());
    let mut mixed = None;
    let mut next = 0;
    while let Some(&member) = tied.get(next) {
        let node = &graph[member];
        tied.extend(siblings.extract_if(.., |it| node.difference(&graph[*it]).is_some()));
        for (index, &earlier) in tied[..next].iter().enumerate() {
            if node.difference(&graph[earlier]).is_some() {
                different.push((index, next));
            }
        }
        let groups = node.groups.iter().map(|it| it.1);
        let facts = node.values.iter().map(|it| it.1).chain(groups);
        for fact in facts.chain(node.fact(AtomId::TOP)) {
            mixed = mixed.or((!branch.graph.holds_throughout(member, fact)).then_some(member));
            premises.push(fact);
        }
        next += 1;
    }
    let all = ValueSet::all();
    let variables = tied.iter().map(|&it| {
        let open = graph[it].values.last().map_or(&all, |(open, _)| open);
        (open, graph[it].state.weight)
    });
    let control = branch.ticker.control();
    let answer = assignable(&variables.collect::<Vec<_>>(), &different, &|| {
        control.check().is_ok()
    });
    control.check()?;
    match (answer, mixed) {
        (Some(false), Some(many)) => split_proxy(branch, many).map(|()| true),
        (Some(false), None) => Err(branch.graph.clash(&premises, AxiomId::DEFINITION)),
        _ => Ok(false),
    }
}
