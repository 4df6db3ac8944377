//! Gives a node, in one choice, all the neighbours that arithmetic has worked out for it.
//!
//! Each trait of each part of a plan is a supposition of its own. A clash that rests on those of one
//! part, and not on their number, shows that those traits conflict, and the next plan keeps to that.
//! After any other clash the node is left to merges, so a plan can speed the search up but never
//! change its verdict.

use std::sync::Arc;

use super::facts::{Basis, Claim, Cut, FactId};
use super::node::{Kind, Life, Node};
use super::{Halt, NodeId, Search};
use crate::datatypes::ValueSet;
use crate::ids::{AtomId, AxiomId, Id, IndividualId};
use crate::program::{Meaning, Program, Restriction};

const DEFINITION: AxiomId = AxiomId::DEFINITION;

/// Something that a neighbour can do for a node.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Trait {
    /// It is one of those that the existential restriction of this fact calls for.
    Serves(Restriction, FactId),
    /// The at-most restriction of this fact does not count it.
    Evades(Restriction, FactId),
    /// It lacks this disjunction of nominals, which only so many things can have.
    Avoids(AtomId),
}

/// Who a neighbour is.
#[derive(Clone)]
pub(super) enum Place {
    Anyone,
    /// None of the individuals in the lists of the plan.
    Unlisted,
    Node(NodeId),
    Values(Arc<ValueSet>),
}

/// Neighbours that are alike.
#[derive(Clone)]
pub(super) struct Part {
    pub(super) place: Place,
    pub(super) traits: Vec<Trait>,
    pub(super) count: u64,
}

pub(super) struct Plan {
    pub(super) owner: NodeId,
    pub(super) kind: Kind,
    /// Disjunctions with nominals, and nominals.
    pub(super) lists: Vec<AtomId>,
    pub(super) decision: FactId,
    /// Each with the supposition that it exists. Those of its place and of its traits follow.
    parts: Vec<(Part, FactId)>,
    /// The first fact after the suppositions.
    pub(super) end: FactId,
}

/// Traits that nothing in a place has together.
#[derive(Clone)]
pub(super) struct Conflict {
    pub(super) place: Place,
    pub(super) traits: Vec<Trait>,
}

/// What a node keeps of the arithmetic done for it.
#[derive(Clone)]
pub(super) enum Note {
    Plan(Arc<Plan>),
    /// What a plan has shown: the lists that its parts may be in, and perhaps a conflict.
    Lesson(Vec<AtomId>, Option<Conflict>),
    /// Arithmetic has not helped with this many restrictions.
    Refusal(usize),
}

impl Node {
    pub(super) fn plans(&self) -> impl Iterator<Item = &Arc<Plan>> {
        self.notes.iter().filter_map(|it| match &it.0 {
            Note::Plan(plan) => Some(plan),
            _ => None,
        })
    }

    pub(super) fn is_left_to_merges(&self) -> bool {
        let size = self.restriction_count();
        self.notes
            .iter()
            .any(|it| matches!(it.0, Note::Refusal(then) if then == size))
    }

    fn restriction_count(&self) -> usize {
        self.existentials.len() + self.at_mosts.len()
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

impl Search<'_> {
    /// Chooses that `owner` has such neighbours, without putting them in the graph yet.
    pub(super) fn suppose(
        &mut self,
        owner: NodeId,
        kind: Kind,
        lists: &[AtomId],
        parts: Vec<Part>,
    ) -> Plan {
        let decision = self.decide(Claim::Counts(owner));
        let facts = &mut self.state.graph.facts;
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
    pub(super) fn embody(&mut self, plan: &Plan, part: usize) -> Result<NodeId, Halt> {
        let (program, (part, exists)) = (self.program, &plan.parts[part]);
        let (graph, placed) = (&mut self.state.graph, after(*exists, 1));
        let id = match part.place {
            Place::Node(id) => id,
            _ => graph.add_node(plan.kind, Some(plan.owner), &[*exists])?,
        };
        match &part.place {
            Place::Unlisted => {
                for individual in plan.lists.iter().flat_map(|it| listed(program, it)) {
                    graph.forbid(id, program.nominals[individual], &[placed])?;
                }
            }
            Place::Values(set) => self.narrow(id, set, placed)?,
            Place::Anyone | Place::Node(_) => {}
        }
        let graph = &mut self.state.graph;
        let traits = part.traits.iter().zip((2..).map(|it| after(*exists, it)));
        for (own, supposed) in traits.clone() {
            if let Trait::Serves(existential, _) = own {
                graph.add_edge(plan.owner, existential.role, id, &[supposed], DEFINITION);
                graph.add(id, existential.filler, &[supposed], DEFINITION)?;
            }
        }
        for (own, supposed) in traits {
            match *own {
                Trait::Serves(..) => {}
                Trait::Evades(bound, _) => {
                    let mut edges = graph.edges_between(plan.owner, id);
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
    fn embody_many(&mut self, plan: &Plan, place: usize, count: u64) -> Result<(), Halt> {
        let (id, (part, exists)) = (self.embody(plan, place)?, &plan.parts[place]);
        let graph = &mut self.state.graph;
        for &own in &part.traits {
            let Trait::Serves(existential, fact) = own else {
                continue;
            };
            if existential.count > 1 && graph[id].groups.iter().all(|it| it.0 != fact) {
                graph.join_group(id, fact, &[plan.decision]);
            }
            if !matches!(part.place, Place::Node(_)) {
                graph[id].origin = Some((existential, *exists));
                graph[id].state.weight = count;
                graph[id].born = self.state.decisions.len() as u32;
            }
        }
        Ok(())
    }

    /// Carries out a plan whose parts take the place of the `replaced` children.
    pub(super) fn adopt(&mut self, plan: Plan, replaced: Vec<NodeId>) -> Result<(), Halt> {
        let (graph, plan) = (&mut self.state.graph, Arc::new(plan));
        graph[plan.owner]
            .notes
            .push((Note::Plan(plan.clone()), plan.decision));
        for &child in &replaced {
            graph.change_state(child, |it| it.life = Life::Pruned);
        }
        graph.prune_below(replaced);
        graph.change_state(plan.owner, |it| it.next_existential = 0);
        self.state.pending.push(plan.owner);
        let mut parts = plan.parts.iter().enumerate();
        parts.try_for_each(|(place, it)| self.embody_many(&plan, place, it.0.count))
    }

    /// Makes a node for `count` more things of the part that the supposition `exists` stands for.
    pub(super) fn repeat_part(
        &mut self,
        owner: NodeId,
        exists: FactId,
        count: u64,
    ) -> Result<(), Halt> {
        let mut plans = self.state.graph[owner].plans();
        let found = plans.find_map(|plan| {
            Some((
                plan.clone(),
                plan.parts.iter().position(|it| it.1 == exists)?,
            ))
        });
        drop(plans);
        let (plan, place) = found.expect("a node keeps its plans");
        self.embody_many(&plan, place, count)
    }

    /// The conflict that the latest fact shows, and what that rests on from before the plan.
    pub(super) fn blame(&self, plan: &Plan) -> Option<(Conflict, Cut)> {
        let facts = &self.state.graph.facts;
        let mut grounds = facts.cut(facts.last_id(), plan.end);
        let mut supposed: Vec<_> = grounds
            .premises
            .extract_if(.., |it| *it >= plan.decision)
            .collect();
        supposed.sort_unstable();
        let (part, exists) = match supposed[..] {
            [first, ..] => plan.parts.iter().rfind(|it| it.1 <= first)?,
            [] => plan.parts.first()?,
        };
        let mut conflict = Conflict {
            place: match part.place {
                Place::Node(id) => Place::Node(id),
                _ => Place::Anyone,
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
        Some((conflict, grounds))
    }

    /// Takes back the plan for `id` that was chosen at `level`, and notes what its failure teaches.
    pub(super) fn withdraw_plan(&mut self, id: NodeId, level: usize, decision: FactId) {
        let plan = self.state.graph[id]
            .plans()
            .find(|it| it.decision == decision)
            .cloned();
        let lesson = plan.and_then(|plan| Some((self.blame(&plan)?, plan.lists.clone())));
        self.undo_level(level);
        match lesson {
            Some(((conflict, grounds), lists)) => {
                self.note(id, Note::Lesson(lists, Some(conflict)), grounds)
            }
            None => self.leave_to_merges(id),
        }
    }

    /// Takes back the plan that made the node `child`, if it knew nothing of a `list` that the node
    /// may be in. The node would turn out to be an individual that is counted already.
    pub(super) fn widen_plan(&mut self, owner: NodeId, child: NodeId, list: AtomId) -> bool {
        let graph = &self.state.graph;
        let exists = graph[child].origin.map(|it| it.1);
        let has_made = |plan: &&Arc<Plan>| plan.parts.iter().any(|it| Some(it.1) == exists);
        let Some(plan) = graph[owner].plans().find(has_made) else {
            return false;
        };
        let (level, lists) = (
            graph.facts[plan.decision].level,
            [&plan.lists[..], &[list]].concat(),
        );
        let is_open = level > self.horizon([]) && !plan.lists.contains(&list);
        if is_open {
            self.undo_level(level as usize);
            self.note(owner, Note::Lesson(lists, None), Cut::default());
        }
        is_open
    }

    pub(super) fn leave_to_merges(&mut self, id: NodeId) {
        let size = self.state.graph[id].restriction_count();
        self.note(id, Note::Refusal(size), Cut::default());
    }

    fn note(&mut self, id: NodeId, note: Note, grounds: Cut) {
        let graph = &mut self.state.graph;
        let fact = graph
            .facts
            .derive(Claim::Counts(id), &grounds.premises, DEFINITION);
        graph.facts.note_lesson(fact, grounds.axioms);
        graph.facts.mark_basis(fact, Basis::Refutation);
        graph[id].notes.push((note, fact));
    }
}
