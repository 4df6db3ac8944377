//! Spares a new tree node its choices and successors, where another node has made them already.
//!
//! Blocking waits for two labels to be equal, and where every node has many choices that takes a
//! huge graph. A node is *covered* by any open tree node that would fit below its parent and has
//! its atoms, except those that trigger no clause. In the model, a copy of that node's tree takes
//! its place. What the tree needs of the parent is chosen there, atom by atom, like any disjunct.
//!
//! Either node may change afterwards, so every cover is checked again before a model is finished.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::blocking::{Blocking, Status};
use super::graph::Graph;
use super::node::{Cover, Kind, Node};
use super::{Branch, Halt, NodeId, SearchId};
use crate::ids::{AtomId, AxiomId, Id, IdVec, RoleId};
use crate::program::{Effect, Meaning, Program, Restriction};

/// How many of the latest nodes that were made for the same filler are tried as covers.
const CANDIDATES: usize = 64;
/// A node that has lost this many covers gets successors of its own, so that the search ends.
const MOST_COVERS: u8 = 8;

type Needs = SmallVec<[AtomId; 8]>;

#[derive(Clone, Default)]
pub(super) struct Covering {
    /// The nodes that found no cover, by the filler that they were made for. Entries may be stale.
    candidates: FxHashMap<AtomId, Vec<NodeId>>,
    /// The cover that each node was last found to fit, and the graph's time then.
    checked: IdVec<NodeId, Option<(NodeId, u64)>>,
}

impl Covering {
    /// Makes the node a candidate, and drops those that a graph of this many `nodes` has lost.
    fn offer(&mut self, id: NodeId, filler: AtomId, nodes: usize) {
        let known = self.candidates.entry(filler).or_default();
        known.retain(|&it| it != id && it.index() < nodes);
        if known.len() == CANDIDATES {
            known.remove(0);
        }
        known.push(id);
    }

    /// Has every cover checked again, since an edit has changed what atoms mean.
    pub(super) fn invalidate(&mut self) {
        self.checked = IdVec::default();
    }

    /// Takes a step towards covering the node, if it is new or its cover no longer fits. Says whether
    /// that step added a fact.
    pub(super) fn seek(
        &mut self,
        branch: &mut Branch,
        blocking: &mut Blocking,
        id: NodeId,
    ) -> Result<bool, Halt> {
        self.check(branch, blocking, id);
        let (program, node) = (branch.program, &branch.graph[id]);
        let is_wanted = branch.shortcuts.is_some()
            && node.state.cover == Cover::Wanted
            && node.state.kind == Kind::Tree;
        let (true, Some(parent), Some((existential, _))) = (is_wanted, node.parent, node.origin)
        else {
            return Ok(false);
        };
        branch.ticker.tick(CANDIDATES / 4)?;
        let best = self.best_cover(branch, blocking, id, parent, existential.filler);

        let Some((cover, needs)) = best else {
            branch.graph.change_state(id, |it| it.cover = Cover::None);
            blocking.assume_open(id);
            self.offer(id, existential.filler, branch.graph.len());
            return Ok(false);
        };
        // The cover may belong to the model of the individuals.
        if program.has_nominals {
            branch.recorder.used(SearchId::SHARED);
        }
        if let Some(&atom) = needs.first() {
            match branch.graph[parent].recognition(program, atom) {
                Some(fact) => branch
                    .graph
                    .add(parent, atom, &[fact], AxiomId::DEFINITION)?,
                None => branch.decide_atom(parent, atom, true)?,
            }
            return Ok(true);
        }
        branch
            .graph
            .change_state(id, |it| it.cover = Cover::By(cover));
        *self.checked.slot(id) = Some((cover, branch.graph.time));
        if branch.graph[id].state.lost_covers == 0 {
            branch.agendas.suspended.push(id);
        }
        Ok(false)
    }

    /// The candidate that takes the fewest choices at the node's parent, and what it needs there.
    fn best_cover(
        &self,
        branch: &Branch,
        blocking: &Blocking,
        id: NodeId,
        parent: NodeId,
        filler: AtomId,
    ) -> Option<(NodeId, Needs)> {
        let (program, graph) = (branch.program, &*branch.graph);
        (graph[id].state.lost_covers < MOST_COVERS).then_some(())?;
        let candidates = self.candidates.get(&filler)?.iter().rev();
        let candidates = candidates.map(|&it| match blocking.status(it) {
            Status::BlockedBy(blocker) => blocker,
            _ => it,
        });
        let (mut fewest, mut best) = (usize::MAX, None);
        for cover in candidates.filter(|&it| can_cover(graph, blocking, it)) {
            let Some(needs) = needs(graph, program, id, cover) else {
                continue;
            };
            let is_choice = |&&it: &&AtomId| graph[parent].recognition(program, it).is_none();
            let choices = needs.iter().filter(is_choice).count();
            if choices < fewest {
                (fewest, best) = (choices, Some((cover, needs)));
            }
            if fewest == 0 {
                break;
            }
        }
        best
    }

    /// Takes away the node's cover if it no longer fits.
    pub(super) fn check(&mut self, branch: &mut Branch, blocking: &Blocking, id: NodeId) {
        let graph = &*branch.graph;
        let Cover::By(cover) = graph[id].state.cover else {
            return;
        };
        let is_unchanged = |(checked, time): (NodeId, u64)| {
            let nodes = [Some(id), Some(cover), graph[id].parent, graph[cover].parent];
            checked == cover && nodes.iter().flatten().all(|&it| graph[it].changed <= time)
        };
        let checked = self.checked.get(id).copied().flatten();
        let fits = !graph[id].is_root()
            && can_cover(graph, blocking, cover)
            && (checked.is_some_and(is_unchanged)
                || needs(graph, branch.program, id, cover).is_some_and(|it| it.is_empty()));
        if fits {
            *self.checked.slot(id) = Some((cover, graph.time));
        } else {
            branch.graph.change_state(id, |it| {
                (it.cover, it.lost_covers) = (Cover::Wanted, it.lost_covers + 1);
            });
            branch.agendas.pending.push(id);
        }
    }
}

/// Whether `atom`, which `node` has, would bring `cover` nothing but more of the node's atoms.
fn is_inert(program: &Program, atom: AtomId, cover: &Node, node: &Node) -> bool {
    matches!(program.meanings[atom], Meaning::Helper | Meaning::Class(_))
        && !program.is_counted[atom]
        && program.clauses_with(atom).all(|it| match it.effect {
            Effect::Implies(_) => true,
            Effect::With { partner, head } => {
                !cover.has(partner) || cover.has(head) || node.has(head)
            }
            Effect::All(..) | Effect::Link(..) => false,
        })
}

/// The edge from a tree node to its parent.
struct ParentEdge<'a> {
    program: &'a Program,
    parent: &'a Node,
    /// The roles from the node to the parent.
    roles: SmallVec<[RoleId; 4]>,
}

impl<'a> ParentEdge<'a> {
    fn of(graph: &'a Graph, program: &'a Program, id: NodeId) -> Option<Self> {
        let parent = graph[id].parent?;
        Some(Self {
            program,
            parent: &graph[parent],
            roles: graph.edges_between(id, parent).map(|it| it.role).collect(),
        })
    }

    fn leads_up(&self, role: RoleId) -> bool {
        self.roles
            .iter()
            .any(|&it| self.program.roles.implies(it, role))
    }

    /// Whether a restriction of the node would count the parent.
    fn counts(&self, restriction: Restriction) -> bool {
        self.leads_up(restriction.role) && self.parent.has(restriction.filler)
    }
}

/// The atoms that the parent of `id` has yet to get for `cover` to fit, if it can fit at all.
fn needs(graph: &Graph, program: &Program, id: NodeId, cover: NodeId) -> Option<Needs> {
    let (node, other) = (&graph[id], &graph[cover]);
    let mut atoms = node.atoms().map(|it| it.0);
    atoms
        .all(|it| other.has(it) || is_inert(program, it, other, node))
        .then_some(())?;
    let (new, old) = (
        ParentEdge::of(graph, program, id)?,
        ParentEdge::of(graph, program, cover)?,
    );
    let parent = new.parent;
    // The copy keeps the cover's edges to roots, which must not be joined with those of the node.
    let has_rival_edge = node.parent != other.parent
        && parent.is_root()
        && graph.edges_between(cover, node.parent?).next().is_some();
    let may_exceed_parent = parent.at_mosts.iter().any(|&(bound, _)| {
        new.leads_up(bound.role.inverse()) && other.has(bound.filler) && !node.has(bound.filler)
    });
    let may_exceed_cover = other
        .at_mosts
        .iter()
        .any(|it| new.counts(it.0) && !old.counts(it.0));
    if has_rival_edge || may_exceed_parent || may_exceed_cover {
        return None;
    }
    let mut needs: Needs = other.imposed(program, &new.roles).collect();
    for &(existential, _) in other.existentials.iter().filter(|it| old.counts(it.0)) {
        // The cover's parent is its witness here. The new parent must be an instance of the filler
        // already, since choosing that it is would give it needless successors.
        let Restriction {
            count,
            role,
            filler,
        } = existential;
        let is_fit = parent.has(filler) || parent.recognition(program, filler).is_some();
        (count == 1 && new.leads_up(role) && is_fit).then_some(())?;
        needs.push(filler);
    }
    needs.retain(|it| !parent.has(*it));
    let is_open = |&it: &AtomId| it != AtomId::BOTTOM && parent.label.get(it).is_none();
    needs.iter().all(is_open).then_some(needs)
}

fn can_cover(graph: &Graph, blocking: &Blocking, id: NodeId) -> bool {
    id.index() < graph.len()
        && graph[id].is_alive()
        && graph[id].state.kind == Kind::Tree
        && graph[id].state.cover == Cover::None
        && blocking.is_open(id)
}
