//! Finds the ways in which the body of a rule holds in the graph.

use std::sync::Arc;

use super::index::ValueIndex;
use crate::Stop;
use crate::builtins::Doubt;
use crate::control::Ticker;
use crate::datatypes::Value;
use crate::ids::{AtomId, Id, OpaqueId, RoleId};
use crate::logic::{RuleAtom, Term, Variable};
use crate::program::{Meaning, Program};
use crate::tableau::NodeId;
use crate::tableau::data::opaques;
use crate::tableau::facts::FactId;
use crate::tableau::graph::{Graph, Premises};
use crate::tableau::node::Edge;

/// What a variable stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::tableau) enum Image {
    Node(NodeId),
    Value(Value),
    /// A literal of an unknown datatype.
    Constant(OpaqueId),
    /// Whatever value a data node has that is not fixed. Only rules with built-ins look at those.
    Open(NodeId),
    /// The result of a built-in that could not be evaluated. It agrees with any value.
    Unknown,
}

#[derive(Clone, Default)]
pub(super) struct Match {
    pub(super) bindings: Vec<Option<Image>>,
    pub(super) premises: Premises,
    /// Two nodes that the body needs to be different, and that may be but are not known to be.
    pub(super) open: Option<(NodeId, NodeId)>,
    /// Why a built-in could not be evaluated, if one could not.
    pub(super) doubt: Option<Arc<Doubt>>,
}

impl Match {
    pub(super) fn get(&self, variable: Variable) -> Option<&Image> {
        self.bindings[variable.index()].as_ref()
    }

    pub(super) fn node(&self, variable: Variable) -> Option<NodeId> {
        match self.get(variable)? {
            Image::Node(node) => Some(*node),
            _ => None,
        }
    }

    pub(super) fn value(&self, term: &Term) -> Option<Value> {
        match term {
            Term::Value(value) => Some(value.clone()),
            Term::Variable(variable) => match self.get(*variable)? {
                Image::Value(value) => Some(value.clone()),
                _ => None,
            },
        }
    }

    pub(super) fn open_values(&self) -> impl Iterator<Item = NodeId> {
        self.bindings.iter().filter_map(|it| match it {
            Some(Image::Open(node)) => Some(*node),
            _ => None,
        })
    }

    pub(super) fn doubting(mut self, cause: Doubt) -> Self {
        self.doubt.get_or_insert_with(|| cause.into());
        self
    }

    fn is_given(&self, term: &Term) -> bool {
        !matches!(term, Term::Variable(it) if self.get(*it).is_none())
    }

    /// This match with more bindings and premises, unless a binding contradicts it.
    pub(super) fn with(
        &self,
        bindings: impl IntoIterator<Item = (Variable, Image)>,
        premises: &[FactId],
    ) -> Option<Self> {
        let mut extended = self.clone();
        for (variable, bound) in bindings {
            match &mut extended.bindings[variable.index()] {
                Some(Image::Unknown) => {}
                Some(known) if *known != bound => return None,
                slot => *slot = Some(bound),
            }
        }
        extended.premises.extend_from_slice(premises);
        Some(extended)
    }
}

/// The one value of a data node, and the facts that fix it.
pub(in crate::tableau) fn fixed_value(
    program: &Program,
    graph: &Graph,
    id: NodeId,
) -> Option<(Image, Premises)> {
    let steps = &graph[id].values;
    if let Some(value) = steps.last().and_then(|(open, _)| open.single()) {
        return Some((Image::Value(value), steps.iter().map(|it| it.1).collect()));
    }
    let is_constant =
        |&(opaque, is_inside, _): &_| is_inside && program.vocabulary.data.is_constant(opaque);
    let (opaque, _, fact) = opaques(program, &graph[id]).find(is_constant)?;
    Some((Image::Constant(opaque), Premises::from_slice(&[fact])))
}

pub(super) struct Matcher<'a> {
    pub(super) program: &'a Program,
    pub(super) graph: &'a Graph,
    pub(super) index: &'a ValueIndex,
    pub(super) body: &'a [RuleAtom<AtomId>],
    /// Whether the rule has a built-in.
    pub(super) computes: bool,
}

impl Matcher<'_> {
    /// All the ways to extend `start` so that every atom of the body holds or is in doubt.
    pub(super) fn matches(&self, start: Match, ticker: &mut Ticker) -> Result<Vec<Match>, Stop> {
        let (mut left, mut matches): (Vec<_>, _) = (self.body.iter().collect(), vec![start]);
        // All partial matches bind the same variables, so any of them can pick the next atom.
        while let Some(sample) = matches.first() {
            let Some(next) = (0..left.len()).min_by_key(|&it| self.cost(left[it], sample)) else {
                break;
            };
            ticker.tick(left.len() / 4)?;
            let atom = left.swap_remove(next);
            let mut extended = Vec::new();
            for partial in &matches {
                let before = extended.len();
                self.extend(atom, partial, &mut extended);
                let size = 4 + partial.bindings.len() / 16;
                ticker.tick(size * (1 + extended.len() - before))?;
            }
            matches = extended;
        }
        Ok(matches)
    }

    /// Tests come first, then steps to neighbours, then going through all individuals.
    fn cost(&self, atom: &RuleAtom<AtomId>, partial: &Match) -> u8 {
        let has = |variable| partial.get(variable).is_some();
        match *atom {
            RuleAtom::Class(_, x) if has(x) => 0,
            RuleAtom::Class(class, _)
                if matches!(self.program.meanings[class], Meaning::Nominal(_)) =>
            {
                1
            }
            RuleAtom::Class(AtomId::NAMED | AtomId::TOP, _) => 5,
            RuleAtom::Class(..) => 4,
            RuleAtom::Edge(_, x, y) | RuleAtom::Data(_, x, y) | RuleAtom::Different(x, y)
                if has(x) && has(y) =>
            {
                0
            }
            RuleAtom::Same(x, y) if has(x) || has(y) => 0,
            RuleAtom::Range(_, ref term) if partial.is_given(term) => 0,
            RuleAtom::Builtin(builtin, ref terms) => {
                let given: Vec<_> = terms.iter().map(|it| partial.is_given(it)).collect();
                if builtin.can_run(&given) { 1 } else { u8::MAX }
            }
            RuleAtom::Data(_, x, _) if has(x) => 2,
            RuleAtom::Edge(_, x, y) | RuleAtom::Data(_, x, y) if has(x) || has(y) => 3,
            _ => u8::MAX,
        }
    }

    fn extend(&self, atom: &RuleAtom<AtomId>, partial: &Match, into: &mut Vec<Match>) {
        let graph = self.graph;
        match *atom {
            RuleAtom::Class(class, x) => {
                let holding = |node: NodeId| {
                    partial.with([(x, Image::Node(node))], &[graph[node].fact(class)?])
                };
                match (partial.node(x), &self.program.meanings[class]) {
                    (Some(node), _) => into.extend(holding(node)),
                    (None, &Meaning::Nominal(it)) => into.extend(graph.home(it).and_then(holding)),
                    (None, _) => into.extend(graph.individuals().filter_map(holding)),
                }
            }
            RuleAtom::Edge(role, x, y) => match partial.node(x) {
                Some(from) => self.follow(from, role, y, partial, into),
                None => partial
                    .node(y)
                    .into_iter()
                    .for_each(|to| self.follow(to, role.inverse(), x, partial, into)),
            },
            RuleAtom::Same(x, y) => {
                let known = partial.get(x).or(partial.get(y));
                into.extend(
                    known.and_then(|it| partial.with([(x, it.clone()), (y, it.clone())], &[])),
                );
            }
            RuleAtom::Different(x, y) => {
                let pair = partial.node(x).zip(partial.node(y)).filter(|(x, y)| x != y);
                into.extend(
                    pair.and_then(|(x, y)| match graph[x].difference(&graph[y]) {
                        Some(facts) => partial.with([], &facts),
                        None => Some(Match {
                            open: Some((x, y)),
                            ..partial.clone()
                        }),
                    }),
                );
            }
            RuleAtom::Data(role, x, value) => self.extend_data(role, x, value, partial, into),
            RuleAtom::Range(ref values, ref term) => {
                let may_hold = match term.variable().and_then(|it| partial.get(it)) {
                    Some(Image::Unknown) => true,
                    Some(&Image::Open(node)) => {
                        let open = graph[node].values.last();
                        open.is_none_or(|it| !it.0.intersection(values).is_empty())
                    }
                    _ => partial.value(term).is_some_and(|it| values.contains(&it)),
                };
                into.extend(may_hold.then(|| partial.clone()));
            }
            RuleAtom::Builtin(builtin, ref terms) => {
                let is_held = |variable| {
                    let mut atoms = self.body.iter();
                    atoms.any(|it| matches!(*it, RuleAtom::Data(_, _, value) if value == variable))
                };
                self.compute(builtin, terms, partial, &is_held, into);
            }
        }
    }

    fn follow(
        &self,
        from: NodeId,
        role: RoleId,
        end: Variable,
        partial: &Match,
        into: &mut Vec<Match>,
    ) {
        let graph = self.graph;
        let fits = |edge: &Edge| {
            self.program.roles.implies(edge.role, role) && graph[edge.to].individual.is_some()
        };
        let bind = |edge: Edge| partial.with([(end, Image::Node(edge.to))], &[edge.fact]);
        match partial.node(end) {
            Some(to) => into.extend(graph.edges_between(from, to).find(fits).and_then(bind)),
            None => into.extend(graph.edges(from).filter(fits).filter_map(bind)),
        }
    }

    fn extend_data(
        &self,
        role: RoleId,
        x: Variable,
        value: Variable,
        partial: &Match,
        into: &mut Vec<Match>,
    ) {
        let (program, graph) = (self.program, self.graph);
        let through = |data: NodeId| {
            let parent = graph[data]
                .parent
                .filter(|&it| graph[it].individual.is_some())?;
            let edge = graph
                .edges_between(parent, data)
                .find(|it| program.roles.implies(it.role, role))?;
            let open = || self.computes.then(|| (Image::Open(data), Premises::new()));
            let (fixed, mut premises) = fixed_value(program, graph, data).or_else(open)?;
            premises.push(edge.fact);
            partial.with([(x, Image::Node(parent)), (value, fixed)], &premises)
        };
        let known = partial.get(value).filter(|it| **it != Image::Unknown);
        let holders = known.map(|it| self.index.holders(it));
        match (partial.node(x), holders) {
            (Some(subject), _)
                if holders.is_none_or(|it| it.len() > graph[subject].edges.len()) =>
            {
                let edges = graph
                    .edges(subject)
                    .filter(|it| program.roles.implies(it.role, role));
                into.extend(edges.filter_map(|it| through(it.to)));
            }
            (None, None) => {
                let edges = graph.individuals().flat_map(|it| graph.edges(it));
                let edges = edges.filter(|it| program.roles.implies(it.role, role));
                into.extend(edges.filter_map(|it| through(it.to)));
            }
            _ => {
                let holders = holders.into_iter().flatten().copied();
                into.extend(
                    holders
                        .filter(|it| it.index() < graph.len() && graph[*it].is_alive())
                        .filter_map(through),
                );
            }
        }
    }
}
