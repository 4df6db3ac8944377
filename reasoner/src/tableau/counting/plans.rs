//! Gives a node, in one choice, all the neighbours that arithmetic has worked out for it. A *plan*
//! is a solution of the integer program. It divides the neighbours into parts, and says which
//! *traits* each part has: which at-least restrictions it serves and which at-most restrictions it
//! evades. Each trait of each part is a separate supposition. A clash that rests on the traits of
//! one part, and not on its size, shows that those traits conflict, and the next plan avoids that.
//! After any other clash the node is left to merges, so a plan never changes the search's verdict.

use std::sync::Arc;

use crate::datatypes::ValueSet;
use crate::ids::{AtomId, AxiomId, Id, IndividualId, sorted};
use crate::program::{Meaning, Program, Restriction};
use crate::tableau::data::narrow;
use crate::tableau::facts::{Basis, Claim, Cut, FactId, Facts};
use crate::tableau::node::{Kind, Life, Node};
use crate::tableau::{Branch, Graph, Halt, NodeId, Search};

const DEFINITION: AxiomId = AxiomId::DEFINITION;

/// How a neighbour relates to one of a node's restrictions.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Trait {
    /// It is one of those that the existential restriction of this fact calls for.
    Serves(Restriction, FactId),
    /// The at-most restriction of this fact does not count it.
    Evades(Restriction, FactId),
    /// It lacks this disjunction of nominals, which only so many things can have.
    Avoids(AtomId),
}

/// Which things a neighbour may be.
#[derive(Clone)]
pub(super) enum Origin {
    Anyone,
    /// None of the individuals in the lists of the plan.
    Unlisted,
    Node(NodeId),
    Values(Arc<ValueSet>),
}

/// Neighbours that are alike.
#[derive(Clone)]
pub(super) struct Part {
    pub(super) place: Origin,
    pub(super) traits: Vec<Trait>,
    pub(super) count: u64,
}

pub(in crate::tableau) struct Plan {
    pub(super) owner: NodeId,
    pub(super) kind: Kind,
    /// The lists of individuals that it takes into account, each a disjunction or a single nominal.
    pub(super) lists: Vec<AtomId>,
    pub(super) decision: FactId,
    /// Each with the supposition that it exists. Those of its place and of its traits follow.
    parts: Vec<(Part, FactId)>,
    /// The first fact after the suppositions.
    pub(super) end: FactId,
}

/// Traits that nothing in a place has together.
#[derive(Clone)]
pub(in crate::tableau) struct Conflict {
    pub(super) place: Origin,
    pub(super) traits: Vec<Trait>,
}

/// What a node keeps of the arithmetic done for it.
#[derive(Clone)]
pub(in crate::tableau) enum Note {
    Plan(Arc<Plan>),
    /// What a plan has shown: the lists that its parts may be in, and perhaps a conflict.
    Learned(Vec<AtomId>, Option<Conflict>),
    /// Arithmetic failed when the node had this many restrictions. It is tried again once there are
    /// more.
    LeftToMerges(usize),
}

impl Node {
    pub(super) fn plans(&self) -> impl Iterator<Item = &Arc<Plan>> {
        self.notes.iter().filter_map(|it| match &it.0 {
            Note::Plan(plan) => Some(plan),
            _ => None,
        })
    }

    pub(super) fn is_left_to_merges(&self) -> bool {
        let size = self.restrictions().count();
        self.notes
            .iter()
            .any(|it| matches!(it.0, Note::LeftToMerges(then) if then == size))
    }
}

/// The individuals that a nominal or a disjunction names.
pub(super) fn listed<'a>(
    program: &'a Program,
    list: &'a AtomId,
) -> impl Iterator<Item = IndividualId> + 'a {
    let atoms = match &program.meanings[*list] {
        Meaning::Or(disjuncts) => disjuncts,
        _ => std::slice::from_ref(list),
    };
    atoms.iter().filter_map(|&it| match program.meanings[it] {
        Meaning::Nominal(individual) => Some(individual),
        _ => None,
    })
}

fn after(fact: FactId, steps: usize) -> FactId {
    FactId::from_index(fact.index() + steps)
}

impl Plan {
    /// Chooses that `owner` has such neighbours, without putting them in the graph yet.
    pub(super) fn suppose(
        branch: &mut Branch,
        owner: NodeId,
        kind: Kind,
        lists: &[AtomId],
        parts: Vec<Part>,
    ) -> Plan {
        let decision = branch.decide(Claim::Counts(owner));
        let facts = &mut branch.graph.facts;
        let parts = parts.into_iter().map(|part| {
            let first = facts.next_id();
            for _ in 0..2 + part.traits.len() {
                facts.derive(Claim::Supposed, &[decision], DEFINITION);
            }
            (part, first)
        });
        Plan {
            owner,
            kind,
            lists: lists.to_vec(),
            decision,
            parts: parts.collect(),
            end: facts.next_id(),
        }
    }

    /// Puts one thing of a part in the graph.
    pub(super) fn instantiate(&self, branch: &mut Branch, part: usize) -> Result<NodeId, Halt> {
        let (program, (part, exists)) = (branch.program, &self.parts[part]);
        let (graph, placed) = (&mut *branch.graph, after(*exists, 1));
        let id = match part.place {
            Origin::Node(id) => id,
            _ => graph.add_node(self.kind, Some(self.owner), &[*exists])?,
        };
        match &part.place {
            Origin::Unlisted => {
                for individual in self.lists.iter().flat_map(|it| listed(program, it)) {
                    graph.forbid(id, program.nominals[individual], &[placed])?;
                }
            }
            Origin::Values(set) => narrow(branch, id, set, placed)?,
            Origin::Anyone | Origin::Node(_) => {}
        }
        let graph = &mut *branch.graph;
        let traits = part.traits.iter().zip((2..).map(|it| after(*exists, it)));
        for (own, supposed) in traits.clone() {
            if let Trait::Serves(existential, _) = own {
                graph.add_edge(self.owner, existential.role, id, &[supposed], DEFINITION);
                graph.add(id, existential.filler, &[supposed], DEFINITION)?;
            }
        }
        for (own, supposed) in traits {
            match *own {
                Trait::Serves(..) => {}
                Trait::Evades(bound, _) => {
                    let mut edges = graph.edges_between(self.owner, id);
                    let counted = edges.find(|it| program.roles.implies(it.role, bound.role));
                    drop(edges);
                    if let Some(edge) = counted {
                        graph.forbid(id, bound.filler, &[supposed, edge.fact])?;
                    }
                }
                Trait::Avoids(list) => graph.forbid(id, list, &[supposed])?,
            }
        }
        Ok(id)
    }

    /// Puts `count` things of a part in the graph, each different from all that serve with it.
    fn instantiate_many(&self, branch: &mut Branch, place: usize, count: u64) -> Result<(), Halt> {
        let (id, (part, exists)) = (self.instantiate(branch, place)?, &self.parts[place]);
        let graph = &mut *branch.graph;
        for &own in &part.traits {
            let Trait::Serves(existential, fact) = own else {
                continue;
            };
            if existential.count > 1 && graph[id].groups.iter().all(|it| it.0 != fact) {
                graph.join_group(id, fact, &[self.decision]);
            }
            if !matches!(part.place, Origin::Node(_)) {
                graph[id].origin = Some((existential, *exists));
                graph[id].state.weight = count;
                graph[id].born = branch.trail.level() as u32;
            }
        }
        Ok(())
    }

    /// Carries out a plan whose parts take the place of the `replaced` children.
    pub(super) fn adopt(self, branch: &mut Branch, replaced: Vec<NodeId>) -> Result<(), Halt> {
        let (graph, plan) = (&mut *branch.graph, Arc::new(self));
        graph[plan.owner]
            .notes
            .push((Note::Plan(plan.clone()), plan.decision));
        for &child in &replaced {
            graph.change_state(child, |it| it.life = Life::Pruned);
        }
        graph.prune_below(replaced);
        graph.change_state(plan.owner, |it| it.next_existential = 0);
        branch.agendas.pending.push(plan.owner);
        let mut parts = plan.parts.iter().enumerate();
        parts.try_for_each(|(place, it)| plan.instantiate_many(branch, place, it.0.count))
    }

    /// The conflict that the latest fact shows, and what that rests on from before the plan.
    pub(super) fn blame(&self, facts: &Facts) -> Option<(Conflict, Cut)> {
        let mut reasons = facts.cut(facts.last_id(), self.end);
        let supposed = sorted(reasons.premises.extract_if(.., |it| *it >= self.decision));
        let (part, exists) = match supposed[..] {
            [first, ..] => self.parts.iter().rfind(|it| it.1 <= first)?,
            [] => self.parts.first()?,
        };
        let mut conflict = Conflict {
            place: match part.place {
                Origin::Node(id) => Origin::Node(id),
                _ => Origin::Anyone,
            },
            traits: Vec::new(),
        };
        for fact in supposed {
            match fact.index() - exists.index() {
                0 => {}
                1 => conflict.place = part.place.clone(),
                later => conflict.traits.push(*part.traits.get(later - 2)?),
            }
        }
        Some((conflict, reasons))
    }
}

/// Makes a node for `count` more things of the part that the supposition `exists` stands for.
pub(in crate::tableau) fn repeat_part(
    branch: &mut Branch,
    owner: NodeId,
    exists: FactId,
    count: u64,
) -> Result<(), Halt> {
    let place = |plan: &Plan| plan.parts.iter().position(|it| it.1 == exists);
    let node = &branch.graph[owner];
    let found = node.plans().find_map(|it| Some((it.clone(), place(it)?)));
    let (plan, place) = found.expect("a node keeps its plans");
    plan.instantiate_many(branch, place, count)
}

/// Takes back the plan for `id` that was chosen at `level`, and notes the conflict that it shows.
pub(in crate::tableau) fn withdraw_plan(
    search: &mut Search,
    id: NodeId,
    level: usize,
    decision: FactId,
) {
    let graph = &*search.branch.graph;
    let plan = graph[id].plans().find(|it| it.decision == decision);
    let learned = plan.and_then(|it| Some((it.blame(&graph.facts)?, it.lists.clone())));
    search.backtrack(level);
    let Some(((conflict, reasons), lists)) = learned else {
        return leave_to_merges(search.branch.graph, id);
    };
    let note = Note::Learned(lists, Some(conflict));
    note_on(search.branch.graph, id, note, reasons);
}

/// Takes back the plan that made the node `child`, if it knew nothing of a `list` that the node
/// may be in. The node would turn out to be an individual that is counted already.
pub(super) fn widen_plan(search: &mut Search, owner: NodeId, child: NodeId, list: AtomId) -> bool {
    let graph = &*search.branch.graph;
    let exists = graph[child].origin.map(|it| it.1);
    let has_made = |plan: &&Arc<Plan>| plan.parts.iter().any(|it| Some(it.1) == exists);
    let Some(plan) = graph[owner].plans().find(has_made) else {
        return false;
    };
    let level = graph.facts[plan.decision].level;
    let note = Note::Learned([&plan.lists[..], &[list]].concat(), None);
    let is_open = level > search.branch.horizon([]) && !plan.lists.contains(&list);
    if is_open {
        search.backtrack(level as usize);
        note_on(search.branch.graph, owner, note, Cut::default());
    }
    is_open
}

pub(super) fn leave_to_merges(graph: &mut Graph, id: NodeId) {
    let size = graph[id].restrictions().count();
    note_on(graph, id, Note::LeftToMerges(size), Cut::default());
}

fn note_on(graph: &mut Graph, id: NodeId, note: Note, reasons: Cut) {
    let fact = graph
        .facts
        .derive(Claim::Counts(id), &reasons.premises, DEFINITION);
    graph.facts.note_lemma(fact, reasons.axioms);
    graph.facts.mark_basis(fact, Basis::Refutation);
    graph[id].notes.push((note, fact));
}

/// Refutes the node's first plan, if it has one, since merges need the children that it replaced.
pub(super) fn drop_plans(graph: &mut Graph, id: NodeId) -> Result<(), Halt> {
    let first = graph[id].plans().next().map(|it| it.decision);
    first.map_or(Ok(()), |it| Err(graph.clash(&[it], AxiomId::DEFINITION)))
}
