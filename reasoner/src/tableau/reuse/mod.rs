//! Satisfies existential restrictions with cached models, so as not to build the same successors
//! again.
//!
//! A cached model comes from saturation, from the forest or from an earlier search. It is never put
//! in the graph, so whatever could change whether it fits the node reopens the restriction.

mod assembly;
mod cache;
mod contexts;
mod extraction;

use std::sync::Arc;

pub(crate) use self::cache::ModelCache;
use self::cache::{CachedModel, NominalLink};
pub(super) use self::contexts::{Demand, copy_label, successor_label};
use self::extraction::Extraction;
use super::existentials::Existential;
use super::facts::{Claim, FactId};
use super::{Blocking, Branch, Graph, Halt, NodeId, SearchId};
use crate::ids::{AxiomId, RoleId};
use crate::program::{Meaning, Restriction};
use crate::saturation::ContextId;

/// The use of a cached model that has links to nominals. They must still fit when the graph is
/// finished.
#[derive(Clone)]
struct NominalDependency {
    level: usize,
    node: NodeId,
    existential: FactId,
    links: Arc<[Arc<NominalLink>]>,
}

#[derive(Clone, Default)]
pub(super) struct Reuse {
    dependencies: Vec<NominalDependency>,
}

impl Reuse {
    pub(super) fn rewind(&mut self, level: usize) {
        while self.dependencies.pop_if(|it| it.level >= level).is_some() {}
    }

    /// Satisfies the restriction with the forest's `tree`, or else with the model that is cached for
    /// `context`. If the model needs something that does not hold yet, using it is a choice.
    pub(super) fn satisfy(
        &mut self,
        branch: &mut Branch,
        existential: Existential,
        context: ContextId,
        tree: Option<&CachedModel>,
    ) -> Result<bool, Halt> {
        let (graph, id, fact) = (&*branch.graph, existential.node, existential.fact);
        let role = existential.restriction.role;
        let known = tree.or_else(|| branch.shortcuts?.models.get(role, context));
        let is_refused = graph[id].refused.iter().any(|it| it.0 == fact);
        let Some(model) = known.filter(|it| !is_refused && links_fit(branch, &it.links)) else {
            return Ok(false);
        };
        let linked = model.links.iter();
        let linked = linked.filter_map(|it| Some((graph.home(it.individual)?, &it.needs)));
        let needs = linked.chain([(id, &model.needs)]);
        let needs = needs.flat_map(|(node, needs)| needs.iter().map(move |&atom| (node, atom)));
        let missing: Vec<_> = needs.filter(|it| !graph[it.0].has(it.1)).collect();
        branch.recorder.used(model.found_by);
        if !missing.is_empty() {
            let choice = [branch.decide(Claim::Reuses(id, fact))];
            for (node, atom) in missing {
                branch.graph.add(node, atom, &choice, AxiomId::DEFINITION)?;
            }
        }
        if !model.links.is_empty() {
            branch.recorder.used(SearchId::SHARED);
            self.dependencies.push(NominalDependency {
                level: branch.trail.level(),
                node: id,
                existential: fact,
                links: model.links[..].into(),
            });
        }
        branch.graph.change_state(id, |it| {
            (it.has_cached, it.has_reused) = (true, true);
            it.next_existential += 1;
        });
        Ok(true)
    }

    /// Reopens the restrictions whose cached models no longer fit the individuals. Says whether
    /// there were any.
    pub(super) fn reopen_invalid(&self, branch: &mut Branch) -> bool {
        let mut any = false;
        for used in &self.dependencies {
            let (id, node) = (used.node, &branch.graph[used.node]);
            if node.is_alive()
                && node.refused.iter().all(|it| it.0 != used.existential)
                && !links_fit(branch, &used.links)
            {
                refuse(branch.graph, id, used.existential);
                branch.graph.change_state(id, |it| it.next_existential = 0);
                branch.agendas.pending.push(id);
                any = true;
            }
        }
        any
    }

    /// Caches the subtrees of the finished model whose nodes are from `start` on.
    pub(super) fn cache_models(&self, branch: &mut Branch, blocking: &mut Blocking, start: usize) {
        let graph = &mut *branch.graph;
        if let Some(shortcuts) = branch.shortcuts
            && graph
                .nodes_from(start)
                .any(|it| graph[it].context.is_some())
        {
            blocking.refresh(graph, branch.program);
            let dependencies = &self.dependencies;
            Extraction {
                branch,
                shortcuts,
                blocking,
                dependencies,
            }
            .run(start);
        }
    }
}

/// Whether each individual imposes no more on the cached model than it allows, and does not count
/// it.
fn links_fit(branch: &Branch, links: &[Arc<NominalLink>]) -> bool {
    let (program, graph) = (branch.program, &*branch.graph);
    links.iter().all(|link| {
        graph.home(link.individual).is_some_and(|home| {
            let (roles, mut bounds) = ([link.role], graph[home].at_mosts.iter());
            let mut imposed = graph[home].imposed(program, &roles);
            imposed.all(|it| link.accepts.contains(&it))
                && !bounds.any(|it| program.roles.implies(link.role, it.0.role))
        })
    })
}

/// Rules out a model from another search as the model for the existential restriction of a fact.
pub(super) fn refuse(graph: &mut Graph, id: NodeId, existential: FactId) {
    let claim = Claim::Refuses(id, existential);
    let fact = graph.facts.derive(claim, &[], AxiomId::DEFINITION);
    graph[id].refused.push((existential, fact));
}

/// Whether the successor may be left out of the graph. It may if no at-most restriction could be
/// exceeded however the node's restrictions are satisfied, and no rule, disjointness or question
/// reads it as a data value.
pub(super) fn is_allowed(branch: &Branch, existential: Existential) -> bool {
    let (id, existential) = (existential.node, existential.restriction);
    let (program, graph) = (branch.program, &*branch.graph);
    let role = existential.role;
    let is_watched = || {
        let (filler, data) = (
            &program.meanings[existential.filler],
            &program.vocabulary.data,
        );
        matches!(*filler, Meaning::Inside(it) if data.is_fresh(it))
            || existential.count > 1
            || program.roles.has_exclusions(role)
            || program.rules.reads(&program.roles, role)
    };
    let has_room = |bound: Restriction| {
        let is_below = |role: RoleId| program.roles.implies(role, bound.role);
        let edges = graph.edges(id).filter(|it| is_below(it.role));
        let present: u64 = edges.map(|it| graph[it.to].state.weight).sum();
        let wanted = graph[id].existentials.iter();
        let wanted = wanted
            .filter(|&&it| is_below(it.0.role) && !Existential::at(id, it).is_witnessed(branch));
        present + wanted.map(|it| it.0.count).sum::<u64>() <= bound.count
    };
    let mut bounds = graph[id].at_mosts.iter().map(|it| it.0);
    branch.shortcuts.is_some()
        && !(program.is_data(role) && is_watched())
        && bounds.all(|bound| !program.roles.implies(role, bound.role) || has_room(bound))
}

/// Reopens the restrictions over `role` at the node, if cached models may have satisfied them.
pub(super) fn reopen_cached_over(branch: &mut Branch, id: NodeId, role: RoleId) {
    let node = &branch.graph[id];
    if !node.state.has_cached {
        return;
    }
    let mut settled = node.existentials[..node.state.next_existential as usize].iter();
    if let Some(first) = settled.position(|it| branch.program.roles.implies(it.0.role, role)) {
        branch
            .graph
            .change_state(id, |it| it.next_existential = first as u32);
        branch.agendas.pending.push(id);
    }
}
