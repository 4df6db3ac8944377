//! Draws the consequences of each fact that need neither a choice nor a new node.

use super::data::{narrow, process_value};
use super::facts::{Claim, FactId};
use super::graph::Premises;
use super::merging::merge;
use super::node::{Edge, Kind, Universal};
use super::reuse::reopen_cached_over;
use super::{Branch, Halt, NodeId, Rules};
use crate::ids::{AtomId, AxiomId, Id, RoleId};
use crate::program::{Effect, Meaning, Restriction};

const DEFINITION: AxiomId = AxiomId::DEFINITION;

/// Processes facts in the order of the log, and fires the rules whenever it has caught up.
pub(super) fn propagate(branch: &mut Branch, rules: &mut Rules) -> Result<(), Halt> {
    loop {
        while !branch.is_propagated() {
            branch.ticker.tick(1)?;
            let fact = branch.trail.next_fact;
            branch.trail.next_fact = FactId::from_index(fact.index() + 1);
            process(branch, fact)?;
        }
        if !rules.fire(branch)? {
            return Ok(());
        }
    }
}

/// A fact about a node that has since been merged is passed over: its copy comes later.
pub(super) fn process(branch: &mut Branch, fact: FactId) -> Result<(), Halt> {
    let graph = &*branch.graph;
    let is_alive = |node: NodeId| graph[node].is_alive();
    match graph.facts[fact].claim {
        Claim::Has(node, atom) if is_alive(node) => process_atom(branch, node, atom, fact),
        Claim::Lacks(node, atom) if is_alive(node) => process_denial(branch, node, atom),
        Claim::Edge(from, role, to) if is_alive(from) && is_alive(to) => {
            process_edge(branch, from, Edge { role, to, fact })
        }
        Claim::Is(node, _) | Claim::IsNot(node, _) if is_alive(node) => {
            process_value(branch, node, fact)
        }
        Claim::Member(node, _) | Claim::Different(node, _)
            if graph[node].state.kind == Kind::Data =>
        {
            branch.agendas.pending.push(node);
            Ok(())
        }
        _ => Ok(()),
    }
}

fn process_denial(branch: &mut Branch, node: NodeId, atom: AtomId) -> Result<(), Halt> {
    let first_open = branch.graph[node].state.next_disjunction as usize;
    for index in first_open..branch.graph[node].disjunctions.len() {
        let (disjunction, fact) = branch.graph[node].disjunctions[index];
        if branch.program.disjuncts(disjunction).contains(&atom) {
            propagate_unit(branch, node, disjunction, fact)?;
        }
    }
    Ok(())
}

/// ```text
/// x : A₁ ⊔ … ⊔ Aₙ    x : ¬A₁ … x : ¬Aₙ₋₁
/// ──────────────────────────────────────
///                x : Aₙ
/// ```
fn propagate_unit(
    branch: &mut Branch,
    id: NodeId,
    disjunction: AtomId,
    fact: FactId,
) -> Result<(), Halt> {
    let node = &branch.graph[id];
    let (mut open, mut premises) = (None, Premises::from_slice(&[fact]));
    for &disjunct in branch.program.disjuncts(disjunction) {
        match node.label.get(disjunct) {
            Some(entry) if !entry.holds => premises.push(entry.fact),
            None if open.is_none() => open = Some(disjunct),
            _ => return Ok(()),
        }
    }
    let last = open.unwrap_or(AtomId::BOTTOM);
    branch.graph.add(id, last, &premises, AxiomId::DEFINITION)
}

fn process_atom(branch: &mut Branch, id: NodeId, atom: AtomId, fact: FactId) -> Result<(), Halt> {
    let program = branch.program;
    branch.recorder.saw_atom(atom);
    if atom == AtomId::TOP && branch.graph[id].state.kind == Kind::Data {
        return Ok(());
    }
    if let Meaning::Nominal(individual) = program.meanings[atom] {
        let (home, identity) = branch.individual(individual)?;
        merge(branch, id, home, &[fact, identity], DEFINITION)?;
        if !branch.graph[id].is_alive() {
            return Ok(());
        }
    }
    fire_clauses(branch, id, atom, fact)?;
    if program.is_counted[atom] {
        let bounded = branch
            .graph
            .edges(id)
            .filter(|it| !branch.graph[it.to].at_mosts.is_empty());
        bounded.for_each(|edge| branch.agendas.bounded.push(edge.to));
    }
    match program.meanings[atom] {
        Meaning::Helper | Meaning::Class(_) | Meaning::Nominal(_) => {}
        Meaning::AtLeast(existential) => process_existential(branch, id, existential, fact)?,
        Meaning::AtMost(bound) => {
            branch.graph[id].at_mosts.push((bound, fact));
            branch.agendas.bounded.push(id);
            reopen_cached_over(branch, id, bound.role);
        }
        Meaning::Or(_) => {
            branch.graph[id].disjunctions.push((atom, fact));
            branch.agendas.pending.push(id);
            propagate_unit(branch, id, atom, fact)?;
        }
        Meaning::Loop(role) => branch.graph.add_edge(id, role, id, &[fact], DEFINITION),
        Meaning::Values(set) => narrow(branch, id, &program.vocabulary.data.sets[set], fact)?,
        Meaning::Inside(_) | Meaning::Outside(_) => branch.agendas.pending.push(id),
        Meaning::Reached(role, origin) => {
            if branch.graph[id].individual.is_some() {
                let (from, identity) = branch.individual(origin)?;
                branch
                    .graph
                    .add_edge(from, role, id, &[fact, identity], DEFINITION);
            }
        }
    }
    Ok(())
}

fn fire_clauses(branch: &mut Branch, id: NodeId, atom: AtomId, fact: FactId) -> Result<(), Halt> {
    let program = branch.program;
    let is_saturated = branch.trail.saturated.contains(&fact);
    for clause in &program.clauses[atom] {
        let source = clause.source;
        match clause.effect {
            Effect::Implies(_) | Effect::With { .. } if is_saturated => {}
            Effect::Implies(head) => branch.graph.add(id, head, &[fact], source)?,
            Effect::With { partner, head } => conjoin(branch, id, fact, partner, head, source)?,
            Effect::All(role, filler) => {
                let universal = Universal {
                    role,
                    filler,
                    fact,
                    source,
                };
                process_universal(branch, id, universal)?;
            }
            Effect::Link(role, individual) => {
                let (to, identity) = branch.individual(individual)?;
                branch
                    .graph
                    .add_edge(id, role, to, &[fact, identity], source);
            }
        }
    }
    if is_saturated {
        return Ok(());
    }
    // A two-premise clause may be indexed under its other premise. Those are found through this
    // atom's partners or through the node's label, whichever is shorter.
    let (partners, label_size) = (&program.partners[atom], branch.graph[id].label.len());
    if partners.len() <= 2 * label_size {
        for clause in partners {
            if let Effect::With { partner, head } = clause.effect {
                conjoin(branch, id, fact, partner, head, clause.source)?;
            }
        }
        return Ok(());
    }
    for index in 0..label_size {
        let (other, entry) = branch.graph[id].label.entries()[index];
        if entry.fact > fact {
            break;
        }
        for clause in &program.clauses[other] {
            if let Effect::With { partner, head } = clause.effect
                && partner == atom
            {
                conjoin(branch, id, fact, other, head, clause.source)?;
            }
        }
    }
    Ok(())
}

/// ```text
/// x : A    x : B    A ⊓ B ⊑ C
/// ───────────────────────────
///            x : C
/// ```
#[inline]
fn conjoin(
    branch: &mut Branch,
    id: NodeId,
    fact: FactId,
    partner: AtomId,
    head: AtomId,
    source: AxiomId,
) -> Result<(), Halt> {
    let Some(other) = branch.graph[id].fact(partner) else {
        return Ok(());
    };
    // The clause may be indexed under the partner, which is never processed if a clash comes first.
    branch.recorder.saw_atom(partner);
    branch.graph.add(id, head, &[fact, other], source)
}

fn process_universal(branch: &mut Branch, id: NodeId, universal: Universal) -> Result<(), Halt> {
    branch.graph[id].universals.push(universal);
    reopen_cached_over(branch, id, universal.role);
    let edges = branch.graph[id].edges.len();
    branch.ticker.tick(edges / 16)?;
    for index in 0..edges {
        propagate_universal(branch, universal, branch.graph[id].edges[index])?;
    }
    Ok(())
}

/// ```text
/// x : ∀r.C    x ─s→ y    s ⊑ r
/// ────────────────────────────
///            y : C
/// ```
#[inline]
fn propagate_universal(branch: &mut Branch, universal: Universal, edge: Edge) -> Result<(), Halt> {
    let graph = &mut *branch.graph;
    if branch.program.roles.implies(edge.role, universal.role) && graph[edge.to].is_alive() {
        graph.add(
            edge.to,
            universal.filler,
            &[universal.fact, edge.fact],
            universal.source,
        )?;
    }
    Ok(())
}

fn process_existential(
    branch: &mut Branch,
    id: NodeId,
    existential: Restriction,
    fact: FactId,
) -> Result<(), Halt> {
    let (program, role) = (branch.program, existential.role);
    branch.graph[id].existentials.push((existential, fact));
    branch.agendas.pending.push(id);
    add_all(branch, id, &program.domains[role], fact)?;
    note_neighbour(branch, id, role);
    if let (1, &Meaning::Nominal(individual)) =
        (existential.count, &program.meanings[existential.filler])
    {
        let (to, identity) = branch.individual(individual)?;
        branch
            .graph
            .add_edge(id, role, to, &[fact, identity], DEFINITION);
    }
    Ok(())
}

fn process_edge(branch: &mut Branch, from: NodeId, edge: Edge) -> Result<(), Halt> {
    let program = branch.program;
    let back = Edge {
        role: edge.role.inverse(),
        to: from,
        fact: edge.fact,
    };
    for (near, edge) in [(from, edge), (edge.to, back)] {
        add_all(branch, near, &program.domains[edge.role], edge.fact)?;
        for index in 0..branch.graph[near].universals.len() {
            propagate_universal(branch, branch.graph[near].universals[index], edge)?;
        }
        if note_neighbour(branch, near, edge.role) {
            branch.agendas.bounded.push(near);
        }
    }
    if from == edge.to {
        add_all(branch, from, &program.loops[edge.role], edge.fact)?;
    }
    if program.is_data(edge.role) {
        branch.agendas.pending.push(if edge.role.is_inverse() {
            from
        } else {
            edge.to
        });
    }
    if !program.roles.has_exclusions(edge.role) {
        return Ok(());
    }
    let graph = &mut *branch.graph;
    let mut parallel = graph.edges_between(from, edge.to);
    let rival = parallel.find(|it| program.roles.are_disjoint(edge.role, it.role));
    drop(parallel);
    rival.map_or(Ok(()), |it| {
        Err(graph.clash(&[edge.fact, it.fact], DEFINITION))
    })
}

/// Notes that the node has, or will have, one more neighbour over `role`. Says whether an
/// at-most restriction may count that neighbour.
fn note_neighbour(branch: &mut Branch, id: NodeId, role: RoleId) -> bool {
    let mut is_bounded = false;
    for index in 0..branch.graph[id].at_mosts.len() {
        let bounded = branch.graph[id].at_mosts[index].0.role;
        if branch.program.roles.implies(role, bounded) {
            is_bounded = true;
            reopen_cached_over(branch, id, bounded);
        }
    }
    is_bounded
}

fn add_all(branch: &mut Branch, id: NodeId, atoms: &[AtomId], premise: FactId) -> Result<(), Halt> {
    let graph = &mut *branch.graph;
    atoms
        .iter()
        .try_for_each(|&atom| graph.add(id, atom, &[premise], DEFINITION))
}
