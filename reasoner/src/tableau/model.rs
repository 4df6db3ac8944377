//! Reads answers off a finished tableau.
//!
//! What is absent from a model does not follow. What is present follows if it is *certain*, that
//! is, rests on no choice; otherwise it only may.

use super::facts::{Claim, FactId};
use super::reuse::successor_label;
use super::rules::{Image, fixed_value};
use super::{NodeId, Setting, Subject, Tableau};
use crate::datatypes::{Value, ValueSet};
use crate::ids::{AtomId, Id, IndividualId, OpaqueId, RoleId, sorted};
use crate::program::{Meaning, Program};

#[derive(Clone, Copy)]
pub(crate) struct Model<'a>(&'a Tableau);

/// A data value that a model fixes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Datum {
    Value(Value),
    Constant(OpaqueId),
}

impl Tableau {
    pub(crate) fn model(&self) -> Model<'_> {
        Model(self)
    }
}

impl<'a> Model<'a> {
    /// The subject's node, and whether it is so for certain.
    fn node(self, program: &Program, subject: Subject) -> Option<(NodeId, bool)> {
        let graph = &self.0.graph;
        let Some(individual) = subject else {
            let (node, is_chosen) = graph.survivor(self.0.trail.question?.subject?);
            return Some((node, !is_chosen));
        };
        let node = graph.home(individual)?;
        let identity = graph[node].fact(program.nominals[individual])?;
        Some((node, !graph.facts[identity].is_chosen))
    }

    /// The atoms that hold of the subject, each with whether it is certain.
    pub(crate) fn atoms(
        self,
        program: &Program,
        subject: Subject,
    ) -> impl Iterator<Item = (AtomId, bool)> + use<'a> {
        let graph = &self.0.graph;
        self.node(program, subject)
            .into_iter()
            .flat_map(move |(node, is_certain)| {
                graph[node]
                    .atoms()
                    .map(move |(atom, fact)| (atom, is_certain && !graph.facts[fact].is_chosen))
            })
    }

    /// Whether `atom` is certain, if it holds of the subject at all.
    pub(crate) fn holds(self, program: &Program, subject: Subject, atom: AtomId) -> Option<bool> {
        let (node, is_certain) = self.node(program, subject)?;
        let graph = &self.0.graph;
        Some(!graph.facts[graph[node].fact(atom)?].is_chosen && is_certain)
    }

    /// The individuals that the current question brought `atom` to, each with whether for certain.
    pub(crate) fn reached_by(self, program: &Program, atom: AtomId) -> Vec<(IndividualId, bool)> {
        let graph = &self.0.graph;
        let question = self.0.trail.question;
        let start = question.map_or(graph.facts.next_id(), |it| it.assumed);
        let mut found = Vec::new();
        for id in (start.index()..graph.facts.next_id().index()).map(FactId::from_index) {
            let fact = graph.facts[id];
            let Claim::Has(node, has) = fact.claim else {
                continue;
            };
            if has != atom || !graph[node].is_alive() || graph[node].individual.is_none() {
                continue;
            }
            for (name, identity) in graph[node].atoms() {
                if let Meaning::Nominal(individual) = program.meanings[name] {
                    found.push((
                        individual,
                        !fact.is_chosen && !graph.facts[identity].is_chosen,
                    ));
                }
            }
        }
        found
    }

    /// The roles over which the subject has a neighbour, their super-roles apart.
    pub(crate) fn roles(self, program: &Program, subject: Subject) -> Vec<RoleId> {
        let graph = &self.0.graph;
        let roles = self
            .node(program, subject)
            .into_iter()
            .flat_map(|(node, _)| {
                let wanted = graph[node].existentials.iter().map(|it| it.0.role);
                wanted.chain(graph.edges(node).map(|it| it.role))
            });
        roles.collect()
    }

    /// A superset of the values that the individual has for a data role in every model.
    pub(crate) fn data(
        self,
        setting: Setting,
        individual: IndividualId,
        role: RoleId,
    ) -> Vec<Datum> {
        /// From a larger set, only counting up to its size could force a value.
        const FEW: u64 = 64;
        let (program, graph) = (setting.program, &self.0.graph);
        let Some(node) = graph.home(individual) else {
            return Vec::new();
        };
        let mut found = Vec::new();
        let edges = || graph.edges(node).filter(|it| program.is_data(it.role));
        let weights = edges().map(|it| graph[it.to].state.weight);
        let limit = weights.sum::<u64>().max(FEW);
        for edge in edges().filter(|it| program.roles.implies(it.role, role)) {
            match (
                fixed_value(program, graph, edge.to),
                graph[edge.to].values.last(),
            ) {
                (Some((Image::Constant(opaque), _)), _) => found.push(Datum::Constant(opaque)),
                (_, Some((open, _))) if open.count_up_to(limit + 1) <= limit => {
                    found.extend(
                        open.values_up_to(limit as usize)
                            .into_iter()
                            .map(Datum::Value),
                    );
                }
                _ => {}
            }
        }
        let wanted = graph[node].existentials.iter();
        for &wanted in wanted.filter(|it| program.roles.implies(it.0.role, role)) {
            let label = successor_label(setting, &graph[node], wanted);
            found.extend(fixed_by(program, &label));
        }
        sorted(found)
    }
}

/// The one value that has all of `label`, if there is just one.
fn fixed_by(program: &Program, label: &[AtomId]) -> Option<Datum> {
    let (data, mut open) = (&program.vocabulary.data, None::<ValueSet>);
    for &atom in label {
        match program.meanings[atom] {
            Meaning::Inside(it) if data.is_constant(it) => return Some(Datum::Constant(it)),
            Meaning::Values(set) => {
                let set = &data.sets[set];
                open = Some(open.map_or_else(|| ValueSet::clone(set), |it| it.intersection(set)));
            }
            _ => {}
        }
    }
    open?.single().map(Datum::Value)
}
