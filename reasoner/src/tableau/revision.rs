//! Brings the model of the individuals up to date after an edit, instead of building it again.
//!
//! All choices are taken back. The facts that a removed axiom led to are withdrawn, with all that
//! was derived from them. Then each node that lost a fact, or has an atom whose clauses changed,
//! draws the consequences of its remaining facts afresh, which restores what follows in another way.
//!
//! A withdrawn fact keeps its place in the log. A merge cannot be withdrawn, so an edit that takes
//! away the reason for one, or a fact from its result, is left to a new tableau.

use rustc_hash::FxHashSet;

use super::facts::{Basis, Claim, FactId};
use super::node::{Kind, Life};
use super::propagation::process;
use super::{Branch, Halt, NodeId, Search, Setting, Tableau, is_clash_free};
use crate::Stop;
use crate::ids::{AtomId, AxiomId, Id, IdVec, IndividualId, Marks, sorted};
use crate::program::Meaning;

/// What has changed since a tableau was last a model.
#[derive(Default)]
pub(crate) struct Revision {
    /// The atoms that have gained or lost a clause.
    pub(crate) triggers: Vec<AtomId>,
    pub(crate) removed: FxHashSet<AxiomId>,
    /// Whether a context that the tableau may have read is out of date.
    pub(crate) has_stale_contexts: bool,
}

/// What a revision reaches.
#[derive(Default)]
struct Damage {
    is_withdrawn: IdVec<FactId, bool>,
    withdrawn: Vec<FactId>,
    /// The nodes that must draw their consequences again.
    nodes: Vec<NodeId>,
}

impl Tableau {
    /// Makes the tableau what [`populate`](Self::populate) would make of a new one, and says whether
    /// that is free of clashes. Says nothing if the tableau must be thrown away instead.
    pub(crate) fn revise(
        &mut self,
        setting: Setting,
        revision: &Revision,
        individuals: &[IndividualId],
    ) -> Result<Option<bool>, Stop> {
        let mut search = self.search(setting);
        search.undo_all();
        let Some(damage) = Damage::of(&mut search.branch, revision) else {
            return Ok(None);
        };
        is_clash_free(damage.repair(&mut search, revision, individuals)).map(Some)
    }
}

impl Damage {
    /// Finds the damage, if it is of a kind that can be repaired. The atoms that stay are recorded
    /// as seen again, since handling the edit has removed some from the tableau's footprint.
    fn of(branch: &mut Branch, revision: &Revision) -> Option<Damage> {
        let (program, facts) = (branch.program, &branch.graph.facts);
        let mut triggers = Marks::default();
        triggers.reset(program.atom_count());
        triggers.extend(&revision.triggers);
        let has_lost_clause = |&id: &FactId| {
            !revision.removed.is_empty()
                && matches!(facts[id].claim, Claim::Has(_, atom) if triggers.contains(atom))
        };
        let (mut damage, mut losers, mut gaps) = (Damage::default(), FxHashSet::default(), 0);
        damage.is_withdrawn.grow(facts.next_id().index());
        for id in damage.is_withdrawn.ids() {
            let fact = facts[id];
            let is_baseless = match fact.basis {
                Basis::Premises => facts.is_from(id, &revision.removed),
                // The key of the context came from the clauses that its premises had at the time.
                Basis::Context => {
                    revision.has_stale_contexts || facts.premises(id).iter().any(has_lost_clause)
                }
                Basis::Refutation => true,
            };
            let has_lost_premise = || facts.premises(id).iter().any(|&it| damage.is_withdrawn[it]);
            if fact.claim == Claim::Withdrawn {
                gaps += 1;
            } else if is_baseless || !damage.withdrawn.is_empty() && has_lost_premise() {
                if let Claim::Same(..) = fact.claim {
                    return None;
                }
                losers.extend(fact.claim.nodes());
                damage.is_withdrawn[id] = true;
                damage.withdrawn.push(id);
            } else if let Claim::Has(node, atom) = fact.claim {
                branch.recorder.saw_atom(atom);
                damage.nodes.extend(triggers.contains(atom).then_some(node));
            }
        }
        damage.nodes = sorted(damage.nodes.iter().chain(&losers).copied());
        let is_wasteful = 2 * (gaps + damage.withdrawn.len()) > damage.is_withdrawn.len();
        (!is_wasteful && !is_beyond_repair(branch, &losers)).then_some(damage)
    }

    fn repair(
        self,
        search: &mut Search,
        revision: &Revision,
        individuals: &[IndividualId],
    ) -> Result<(), Halt> {
        *search.reuse = Default::default();
        search.covering.invalidate();
        let branch = &mut search.branch;
        reopen_cached(branch, revision);
        let mut remaining = Vec::new();
        for &id in &self.nodes {
            // A neighbour's witness may be about to go.
            let neighbours: Vec<_> = branch.graph.edges(id).map(|it| it.to).collect();
            for node in neighbours.into_iter().chain([id]) {
                reopen(branch, node);
            }
        }
        for &id in &self.nodes {
            let node = &mut branch.graph[id];
            node.reduce_to(|it| !self.is_withdrawn[it], &mut remaining);
            if node.is_alive() && !node.has(AtomId::TOP) {
                node.state.life = Life::Pruned;
            }
        }
        for &id in &self.withdrawn {
            branch.graph.facts.withdraw(id);
        }
        branch.graph.changed_from = 0;
        if !self.withdrawn.is_empty() {
            search.rules.start_over();
        }
        for fact in sorted(remaining) {
            branch.ticker.tick(1)?;
            process(branch, fact)?;
        }
        for &individual in individuals {
            branch.individual(individual)?;
        }
        search.propagate()
    }
}

/// Whether the graph has been shaped in a way that the log cannot take back, given the nodes that
/// lose facts.
fn is_beyond_repair(branch: &Branch, losers: &FxHashSet<NodeId>) -> bool {
    let (program, graph) = (branch.program, &*branch.graph);
    let entries = &program.vocabulary.signature.individuals.entries;
    graph.nodes_from(0).map(|id| &graph[id]).any(|node| {
        // A merge copies only what is missing, so a lost fact may have stood for a copy.
        let has_lost_copy =
            matches!(node.state.life, Life::Merged(into, _) if losers.contains(&into));
        let was_promoted = node.is_root() && node.parent.is_some();
        // Rules apply to whatever has a name.
        let is_gone = |it| it != IndividualId::HUB && !entries[it].is_used();
        has_lost_copy
            || was_promoted && !losers.is_empty()
            || !program.rules.is_empty() && node.individual.is_some_and(is_gone)
    })
}

/// Reopens the restrictions that were satisfied by cached models which are now out of date.
fn reopen_cached(branch: &mut Branch, revision: &Revision) {
    let program = branch.program;
    let is_value = |&it: &AtomId| matches!(program.meanings[it], Meaning::Values(_));
    let are_all_stale = revision.has_stale_contexts || revision.triggers.iter().any(is_value);
    for id in branch.graph.nodes_from(0) {
        let node = branch.graph[id].state;
        // Whether a rule's value must be picked depends on the number of individuals.
        let may_be_read = node.kind == Kind::Data && !program.rules.is_empty();
        if node.has_reused || node.has_cached && are_all_stale || may_be_read {
            reopen(branch, id);
        }
    }
}

/// Has the search go through the node's restrictions again. There must be no decisions.
fn reopen(branch: &mut Branch, id: NodeId) {
    let state = &mut branch.graph[id].state;
    (state.next_disjunction, state.next_existential) = (0, 0);
    (state.next_urgent, state.next_unmet) = (0, 0);
    (state.has_cached, state.has_reused) = (false, false);
    branch.agendas.pending.push(id);
}
