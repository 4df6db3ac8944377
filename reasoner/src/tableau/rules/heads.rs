//! Draws the conclusion of a rule whose body has been matched.

use super::Rules;
use super::builtins::{Doubtful, evaluate, vagueness};
use super::matching::{Image, Match, fixed_value};
use crate::Stop;
use crate::builtins::{Doubt, truth_of_any};
use crate::datatypes::Value;
use crate::ids::{AtomId, AxiomId, Id, RoleId};
use crate::logic::RuleAtom;
use crate::program::Program;
use crate::tableau::data::process_value;
use crate::tableau::facts::{Claim, FactId};
use crate::tableau::merging::merge;
use crate::tableau::node::{Kind, Life};
use crate::tableau::{Branch, Halt, NodeId};

/// Rules may compute this many new values, and ten more for each set of values in the ontology.
const COMPUTED_VALUE_LIMIT: usize = 10_000;

impl Rules {
    pub(super) fn conclude(
        &mut self,
        branch: &mut Branch,
        head: &[RuleAtom<AtomId>],
        found: &Match,
        source: AxiomId,
    ) -> Result<(), Halt> {
        let is_open = found.open_values().next().is_some();
        let verdict = match &found.doubt {
            Some(cause) => Err(Doubt::clone(cause)),
            None => check_values(branch.program, head, found),
        };
        match (verdict, found.open) {
            // A variable stands for no value that the ontology leaves open.
            (Ok(_), _) if is_open => return Ok(()),
            (_, Some(pair)) => {
                self.open.push(pair);
                return Ok(());
            }
            (Err(cause), None) => {
                let doubtful = Doubtful::new(found, head, source, cause);
                self.doubtful.push(doubtful);
                return Ok(());
            }
            (Ok(true), None) if !head.is_empty() => {}
            (Ok(_), None) => return Err(branch.graph.clash(&found.premises, source)),
        }
        for atom in head {
            // An earlier conclusion may have merged a node of the match.
            let mut premises = found.premises.clone();
            let graph = &mut *branch.graph;
            let mut node = |variable| {
                let mut id = found
                    .node(variable)
                    .expect("the body binds every individual");
                while let Life::Merged(into, same) = graph[id].state.life {
                    premises.push(same);
                    id = into;
                }
                id
            };
            match *atom {
                RuleAtom::Class(class, x) => {
                    let x = node(x);
                    graph.add(x, class, &premises, source)?;
                }
                RuleAtom::Edge(role, x, y) => {
                    let (x, y) = (node(x), node(y));
                    graph.add_edge(x, role, y, &premises, source);
                }
                RuleAtom::Same(x, y) => {
                    let (x, y) = (node(x), node(y));
                    merge(branch, x, y, &premises, source)?;
                }
                RuleAtom::Different(x, y) => {
                    let (x, y) = (node(x), node(y));
                    graph.separate(x, y, &premises, source)?;
                }
                RuleAtom::Data(role, x, value) => {
                    let x = node(x);
                    let value = found.get(value).expect("the body binds every value");
                    self.add_value(branch, x, role, value, &premises, source)?;
                }
                RuleAtom::Range(..) | RuleAtom::Builtin(..) => {}
            }
        }
        Ok(())
    }

    /// Gives an individual a data value, on a node that has that value already if there is one.
    fn add_value(
        &mut self,
        branch: &mut Branch,
        id: NodeId,
        role: RoleId,
        value: &Image,
        premises: &[FactId],
        source: AxiomId,
    ) -> Result<(), Halt> {
        let program = branch.program;
        let holders = self.index.holders(value);
        let graph = &*branch.graph;
        let holding = |data: NodeId| {
            let is_own =
                data.index() < graph.len() && graph[data].is_alive() && graph[data].is_child_of(id);
            let (fixed, facts) = is_own.then(|| fixed_value(program, graph, data))??;
            (fixed == *value).then_some((data, facts))
        };
        let existing = match holders.len() < graph[id].edges.len() {
            true => holders.iter().find_map(|&it| holding(it)),
            false => graph.edges(id).find_map(|it| holding(it.to)),
        };
        if let Some((data, facts)) = existing {
            branch
                .graph
                .add_edge(id, role, data, &[premises, &facts].concat(), source);
            return Ok(());
        }
        self.progress.computed += usize::from(holders.is_empty());
        if self.progress.computed > COMPUTED_VALUE_LIMIT + 10 * program.vocabulary.data.sets.len() {
            program.rules.doubt(
                source,
                "the rule was still computing new values at the limit",
            );
            return Err(Stop::RuleValues.into());
        }
        let data = branch.graph.add_node(Kind::Data, Some(id), premises)?;
        branch.graph.add_edge(id, role, data, premises, source);
        // The node must be found at once, or the rule's other matches would each make their own.
        self.index.insert(value.clone(), data);
        match value {
            Image::Value(value) => {
                let claim = Claim::Is(data, branch.graph.facts.intern(value.clone()));
                let fact = branch.graph.facts.derive(claim, premises, source);
                process_value(branch, data, fact)?;
            }
            Image::Constant(opaque) => {
                branch
                    .graph
                    .add(data, program.constants[*opaque], premises, source)?
            }
            Image::Node(_) | Image::Open(_) | Image::Unknown => {}
        }
        Ok(())
    }
}

/// Whether the ranges and built-ins in a head hold of the values that the body has found.
fn check_values(
    program: &Program,
    head: &[RuleAtom<AtomId>],
    found: &Match,
) -> Result<bool, Doubt> {
    let holds = |atom: &RuleAtom<AtomId>| match atom {
        RuleAtom::Range(values, term) => {
            let bound = term.variable().and_then(|it| found.get(it));
            match bound.and_then(|it| vagueness(program, it)) {
                Some(cause) => Err(format!("a data range could not be tested: {cause}")),
                None => Ok(found.value(term).is_none_or(|it| values.contains(&it))),
            }
        }
        RuleAtom::Builtin(builtin, terms) => {
            Ok(!evaluate(program, *builtin, terms, found)?.is_empty())
        }
        RuleAtom::Data(_, _, value) => match found.get(*value) {
            Some(Image::Value(Value::List(_))) => {
                Err("a list cannot be the value of a data property".to_owned())
            }
            _ => Ok(true),
        },
        _ => Ok(true),
    };
    Ok(!truth_of_any(
        head.iter().map(|it| holds(it).map(|holds| !holds)),
    )?)
}
