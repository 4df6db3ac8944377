//! The record of every inference in every branch, each with its premises.

use std::collections::BTreeSet;

use horned_owl::model as owl;
use rustc_hash::FxHashSet;

use super::terms::{Node, Syntax, Term, Terms};
use super::{Rule, Tally};
use crate::explain::{Component, Expression, Individual};
use crate::ids::{IdVec, RoleId, ids};

ids! {
    pub(super) InferenceId;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Formula {
    Has(Node, Term),
    /// The role is never an inverse.
    Link(Node, RoleId, Node),
    Same(Node, Node),
    /// The older node comes first.
    Different(Node, Node),
}

impl Formula {
    pub(super) fn link(from: Node, role: RoleId, to: Node) -> Self {
        match role.is_inverse() {
            true => Self::Link(to, role.inverse(), from),
            false => Self::Link(from, role, to),
        }
    }

    pub(super) fn different(first: Node, second: Node) -> Self {
        Self::Different(first.min(second), first.max(second))
    }

    pub(super) fn nodes(self) -> [Node; 2] {
        match self {
            Self::Has(x, _) => [x, x],
            Self::Link(x, _, y) | Self::Same(x, y) | Self::Different(x, y) => [x, y],
        }
    }

    /// The claim about other nodes.
    pub(super) fn map(self, mut change: impl FnMut(Node) -> Node) -> Self {
        match self {
            Self::Has(x, term) => Self::Has(change(x), term),
            Self::Link(x, role, y) => Self::Link(change(x), role, change(y)),
            Self::Same(x, y) => Self::Same(change(x), change(y)),
            Self::Different(x, y) => Self::different(change(x), change(y)),
        }
    }

    /// The claim in OWL, with nodes called what `name` says.
    pub(super) fn assertion(self, terms: &Terms, name: &dyn Fn(Node) -> Individual) -> Component {
        let [from, to] = self.nodes().map(name);
        match self {
            Self::Has(_, term) => match &terms[term] {
                Syntax::Data(Expression::DataHasValue { dp, l }) => {
                    let (dp, to) = (dp.clone(), l.clone());
                    owl::DataPropertyAssertion { dp, from, to }.into()
                }
                _ => {
                    let ce = terms.expression(term, name);
                    owl::ClassAssertion { ce, i: from }.into()
                }
            },
            Self::Link(_, role, _) => {
                let ope = terms.property(role);
                owl::ObjectPropertyAssertion { ope, from, to }.into()
            }
            Self::Same(..) => owl::SameIndividual(vec![from, to]).into(),
            Self::Different(..) => owl::DifferentIndividuals(vec![from, to]).into(),
        }
    }
}

/// One claim of an inference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Cited {
    pub(super) inference: InferenceId,
    pub(super) place: usize,
}

/// The facts from which something can be read off.
pub(super) type Support = Vec<Cited>;

#[derive(Clone)]
pub(super) struct Inference {
    pub(super) rule: Rule,
    /// With none, it is a clash.
    pub(super) claims: Vec<Formula>,
    pub(super) premises: Vec<Cited>,
    /// By their places among the given axioms.
    pub(super) axioms: Vec<usize>,
    pub(super) tally: Option<Box<Tally>>,
    /// Whether it rests on a case.
    pub(super) is_chosen: bool,
}

#[derive(Default)]
pub(super) struct Log(IdVec<InferenceId, Inference>);

impl std::ops::Index<InferenceId> for Log {
    type Output = Inference;

    fn index(&self, id: InferenceId) -> &Inference {
        &self.0[id]
    }
}

impl Log {
    /// Logs an inference, and gives its first fact.
    pub(super) fn push(
        &mut self,
        rule: Rule,
        claims: Vec<Formula>,
        given: &[Cited],
        axioms: &[usize],
    ) -> Cited {
        let (mut premises, mut seen) = (given.to_vec(), FxHashSet::default());
        premises.retain(|&it| seen.insert(self.claim(it)));
        let inference = self.0.push(Inference {
            is_chosen: rule == Rule::Case || premises.iter().any(|it| self[it.inference].is_chosen),
            rule,
            claims,
            premises,
            axioms: axioms.to_vec(),
            tally: None,
        });
        Cited {
            inference,
            place: 0,
        }
    }

    /// Logs an inference with one claim, for use as a premise. The claim does not enter the graph.
    pub(super) fn support(
        &mut self,
        rule: Rule,
        claim: Formula,
        given: &[Cited],
        axioms: &[usize],
    ) -> Support {
        vec![self.push(rule, vec![claim], given, axioms)]
    }

    pub(super) fn set_tally(&mut self, id: InferenceId, tally: Option<Tally>) {
        self.0[id].tally = tally.map(Box::new);
    }

    pub(super) fn claim(&self, fact: Cited) -> Formula {
        self[fact.inference].claims[fact.place]
    }

    /// `last` and all that it rests on.
    pub(super) fn ancestry(&self, last: InferenceId) -> BTreeSet<InferenceId> {
        let (mut all, mut next) = (BTreeSet::from([last]), vec![last]);
        while let Some(id) = next.pop() {
            let premises = self[id].premises.iter().map(|it| it.inference);
            next.extend(premises.filter(|&it| all.insert(it)));
        }
        all
    }
}
