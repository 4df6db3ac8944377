//! Runs rules and keys inside the search, so that they see what choices lead to.
//!
//! Each new fact about an individual is tried against the body atoms that it could satisfy.

mod builtins;
mod heads;
mod index;
mod matching;

use self::builtins::Doubtful;
use self::index::ValueIndex;
pub(super) use self::matching::{Image, fixed_value};
use self::matching::{Match, Matcher};
use super::data::fresh_value;
use super::facts::{Claim, FactId};
use super::merging::{split_proxy, try_merge};
use super::node::Kind;
use super::{Branch, Halt, NodeId};

use crate::ids::Id;
use crate::logic::{RuleAtom, Variable};
use crate::program::BodyPosition;

/// A value that a rule reads is picked case by case if it is one of at most this many, and four
/// more for each individual. From a larger set, one that nothing else has can always be taken.
const ENUMERATION_LIMIT: u64 = 1_024;

/// A rule, and what one fact says of its variables.
type Seed = (usize, Vec<(Variable, Image)>);

#[derive(Clone, Default)]
pub(super) struct Rules {
    /// The first fact that has not been tried against the rules.
    next_fact: FactId,
    /// Pairs of individuals that would complete a match if they were different.
    open: Vec<(NodeId, NodeId)>,
    doubtful: Vec<Doubtful>,
    progress: Cursor,
    index: ValueIndex,
    /// For each level at which they changed: the earlier progress, and the lengths of the two lists.
    saved: Vec<(usize, Cursor, [usize; 2])>,
}

#[derive(Clone, Copy, Default)]
struct Cursor {
    /// The first open pair that is not known to be decided.
    next_open: usize,
    /// The first doubtful match that no finished model has looked at.
    next_doubtful: usize,
    /// How many new values rules have computed.
    computed: usize,
}

impl Rules {
    /// Must come before any change that backtracking is to undo.
    fn save(&mut self, branch: &Branch) {
        let level = branch.trail.level();
        if self.saved.last().map_or(0, |it| it.0) < level {
            let lengths = [self.open.len(), self.doubtful.len()];
            self.saved.push((level, self.progress, lengths));
        }
    }

    pub(super) fn rewind(&mut self, level: usize, next_fact: FactId) {
        self.next_fact = next_fact;
        while let Some((_, progress, [open, doubtful])) = self.saved.pop_if(|it| it.0 >= level) {
            self.progress = progress;
            self.open.truncate(open);
            self.doubtful.truncate(doubtful);
        }
    }

    /// Has every fact tried against the rules again.
    pub(super) fn start_over(&mut self) {
        self.next_fact = FactId::default();
        self.open.clear();
        self.progress.next_open = 0;
        self.doubtful.clear();
        self.progress.next_doubtful = 0;
    }

    /// Reports the doubtful matches that stand in the finished model, and are new since the last
    /// one.
    pub(super) fn report_doubts(&mut self, branch: &Branch) {
        self.save(branch);
        let first = std::mem::replace(&mut self.progress.next_doubtful, self.doubtful.len());
        for doubtful in &self.doubtful[first..] {
            doubtful.report(branch.program, branch.graph);
        }
    }

    /// Tries facts against the rules until one adds a fact. Says whether one did.
    pub(super) fn fire(&mut self, branch: &mut Branch) -> Result<bool, Halt> {
        let (rules, end) = (&branch.program.rules, branch.graph.facts.next_id());
        while !rules.is_empty() && self.next_fact < end {
            self.save(branch);
            let fact = self.next_fact;
            self.next_fact = FactId::from_index(fact.index() + 1);
            for (index, bindings) in self.seeds(branch, fact) {
                let (rule, source) = &rules.rules[index];
                let empty = Match {
                    bindings: vec![None; rule.variables],
                    ..Match::default()
                };
                let Some(start) = empty.with(bindings, &[]) else {
                    continue;
                };
                let matcher = Matcher {
                    program: branch.program,
                    graph: branch.graph,
                    index: &self.index,
                    body: &rule.body,
                    computes: rules.computes(index),
                };
                for found in matcher.matches(start, &mut branch.ticker)? {
                    branch.ticker.tick(4)?;
                    self.conclude(branch, &rule.head, &found, *source)?;
                }
            }
            if branch.graph.facts.next_id() > end {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The rules that `fact` could set off, each with what the fact says of its variables.
    fn seeds(&mut self, branch: &Branch, fact: FactId) -> Vec<Seed> {
        let (rules, graph) = (&branch.program.rules, &*branch.graph);
        let atom_at =
            |place: &BodyPosition| (place.rule, &rules.rules[place.rule].0.body[place.atom]);
        let relations = rules.relations.iter().map(atom_at);
        let is_individual = |id: NodeId| graph[id].is_alive() && graph[id].individual.is_some();
        let mut seeds = Vec::new();
        match graph.facts[fact].claim {
            Claim::Has(id, _)
            | Claim::Is(id, _)
            | Claim::IsNot(id, _)
            | Claim::Edge(id, _, _)
            | Claim::Edge(_, _, id)
                if graph[id].state.kind == Kind::Data =>
            {
                let parent = graph[id]
                    .parent
                    .filter(|&it| graph[id].is_alive() && is_individual(it));
                let Some(parent) = parent else { return seeds };
                let fixed = fixed_value(branch.program, graph, id).map(|it| it.0);
                let (is_fixed, value) = (fixed.is_some(), fixed.unwrap_or(Image::Open(id)));
                for (rule, atom) in relations {
                    if let RuleAtom::Data(role, x, v) = *atom
                        && (is_fixed || rules.computes(rule))
                        && graph
                            .edges_between(parent, id)
                            .any(|it| branch.program.roles.implies(it.role, role))
                    {
                        seeds.push((rule, vec![(x, Image::Node(parent)), (v, value.clone())]));
                    }
                }
                let index = &mut self.index;
                if seeds.iter().any(|it| rules.computes(it.0)) {
                    index.offer(&value);
                }
                if is_fixed || !seeds.is_empty() {
                    index.insert(value, id);
                }
            }
            Claim::Has(id, class) if is_individual(id) => {
                let positions = rules.by_class.get(&class).into_iter().flatten();
                for (rule, atom) in positions.map(atom_at) {
                    if let RuleAtom::Class(_, x) = *atom {
                        seeds.push((rule, vec![(x, Image::Node(id))]));
                    }
                }
            }
            Claim::Edge(from, own, to) if is_individual(from) && is_individual(to) => {
                for (rule, atom) in relations {
                    for (from, own, to) in [(from, own, to), (to, own.inverse(), from)] {
                        if let RuleAtom::Edge(role, x, y) = *atom
                            && branch.program.roles.implies(own, role)
                        {
                            seeds.push((rule, vec![(x, Image::Node(from)), (y, Image::Node(to))]));
                        }
                    }
                }
            }
            Claim::Different(first, second) if is_individual(first) && is_individual(second) => {
                for (rule, atom) in relations {
                    if let RuleAtom::Different(x, y) = *atom {
                        let [one, other] = [first, second].map(Image::Node);
                        let bind = |(x, y)| (rule, vec![(x, one.clone()), (y, other.clone())]);
                        seeds.extend([(x, y), (y, x)].map(bind));
                    }
                }
            }
            Claim::Member(id, _) if is_individual(id) => {
                for (rule, atom) in relations {
                    if let RuleAtom::Different(x, y) = *atom {
                        seeds.extend([x, y].map(|it| (rule, vec![(it, Image::Node(id))])));
                    }
                }
            }
            _ => {}
        }
        seeds
    }

    /// Decides whether two individuals that a rule waits on are the same.
    pub(super) fn decide_equality(&mut self, branch: &mut Branch) -> Result<bool, Halt> {
        while let Some(&(first, second)) = self.open.get(self.progress.next_open) {
            let graph = &*branch.graph;
            let [first, second] = [first, second].map(|it| graph.survivor(it).0);
            if first != second && graph[first].difference(&graph[second]).is_none() {
                return try_merge(branch, first, second).map(|()| true);
            }
            self.save(branch);
            self.progress.next_open += 1;
        }
        Ok(false)
    }

    /// Picks a value for a data node that rules read, if only a few are open to it.
    pub(super) fn pick_value(
        &self,
        branch: &mut Branch,
        id: NodeId,
        parent: NodeId,
    ) -> Result<bool, Halt> {
        let (program, graph) = (branch.program, &*branch.graph);
        let is_read = graph[parent].individual.is_some()
            && (fresh_value(branch, id).is_some()
                || graph
                    .edges_between(parent, id)
                    .any(|it| program.rules.reads(&program.roles, it.role)));
        let Some((open, _)) = graph[id].values.last().filter(|_| is_read) else {
            return Ok(false);
        };
        let limit = ENUMERATION_LIMIT + 4 * program.nominals.len() as u64;
        // A made-up value is picked even if it is the last one left, so that its other nodes get it.
        let is_picked = |it: &(_, FactId)| matches!(graph.facts[it.1].claim, Claim::Is(..));
        let least = if fresh_value(branch, id).is_some() && !graph[id].values.iter().any(is_picked)
        {
            1
        } else {
            2
        };
        if !(least..=limit).contains(&open.count_up_to(limit + 1)) {
            return Ok(false);
        }
        if graph[id].state.weight > 1 {
            return split_proxy(branch, id).map(|()| true);
        }
        // A value that nothing else has is the least likely to set off a key.
        let values = open.values_up_to(limit as usize).into_iter();
        let index = &self.index;
        let value = values.min_by_key(|it| index.holders(&Image::Value(it.clone())).len());
        let Some(value) = value else { return Ok(false) };
        branch.ticker.tick(limit as usize)?;
        let value = branch.graph.facts.intern(value);
        branch.decide(Claim::Is(id, value));
        Ok(true)
    }
}
