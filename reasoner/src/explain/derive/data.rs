//! What the restrictions on one node's data properties say together. Comparing values is one step
//! to a reader, so the reasoner is asked, and the fewest restrictions that it needs are cited.

use std::sync::Arc;

use horned_owl::model::{self as owl, Build};
use rustc_hash::FxHashMap;

use super::Rule;
use super::laws::Law;
use super::log::{Claim, Fact};
use super::recognise::Support;
use super::search::{Halt, Prover};
use super::terms::{Node, Shape, Term};
use crate::Stop;
use crate::explain::oracle::Oracle;
use crate::explain::{Component, Expression, Individual};
use crate::ids::Id;

/// For some restrictions and what is to follow of them: those that it takes, and the axioms.
pub(super) type Comparisons = FxHashMap<(Vec<Term>, Term), Option<Needed<Term>>>;

/// Restrictions, or their facts, and the places of axioms.
type Needed<T> = (Vec<T>, Vec<usize>);

impl Prover<'_> {
    /// Closes the branch if the node's values cannot be as its restrictions say.
    pub(super) fn compare_data(&mut self, x: Node) -> Result<(), Halt> {
        if !self.graph[x].label.keys().any(|&it| self.terms.is_data(it)) {
            return Ok(());
        }
        match self.compare(x, Term::BOTTOM)? {
            Some((premises, axioms)) => Err(self.clash(Rule::Data, &premises, &axioms)),
            None => Ok(()),
        }
    }

    pub(super) fn known_of_data(&mut self, x: Node, term: Term) -> Result<Option<Support>, Stop> {
        Ok(self.compare(x, term)?.map(|(premises, axioms)| {
            vec![
                self.log
                    .push(Rule::Data, vec![Claim::Has(x, term)], &premises, &axioms),
            ]
        }))
    }

    /// Whether `term` asks for a value, and nothing is said of the node's values.
    pub(super) fn lacks_data(&self, x: Node, term: Term) -> bool {
        use Expression as E;
        let asks = matches!(
            self.terms[term],
            Shape::Data(E::DataSomeValuesFrom { .. } | E::DataHasValue { .. })
        );
        asks && !self.graph[x].label.keys().any(|&it| self.terms.is_data(it))
    }

    fn compare(&mut self, x: Node, wanted: Term) -> Result<Option<Needed<Fact>>, Stop> {
        let label = self.graph[x].label.keys().copied();
        let key = (
            label
                .filter(|&it| self.terms.is_data(it))
                .collect::<Vec<_>>(),
            wanted,
        );
        if !self.comparisons.contains_key(&key) {
            self.ticker.tick(300)?;
            let answer = self.ask(&key.0, wanted)?;
            self.comparisons.insert(key.clone(), answer);
        }
        Ok(self.comparisons[&key].as_ref().map(|(terms, axioms)| {
            let facts = terms.iter().map(|it| self.graph[x].label[it]);
            (facts.collect(), axioms.clone())
        }))
    }

    fn ask(&self, given: &[Term], wanted: Term) -> Result<Option<Needed<Term>>, Stop> {
        let subject: Individual = Build::new_arc().named_individual("urn:otus:subject").into();
        let assertion = |term| -> Component {
            let ce = self.terms.expression(term, &|_| subject.clone());
            let i = subject.clone();
            owl::ClassAssertion { ce, i }.into()
        };
        let background = self.laws.iter().filter_map(|(law, place)| match law {
            Law::Data(axiom) => Some((axiom.clone(), *place)),
            _ => None,
        });
        let (background, places): (Vec<_>, Vec<_>) = background.unzip();
        let axioms = given.iter().map(|&it| assertion(it)).chain(background);
        let oracle = Oracle {
            axioms: axioms.map(|it| Arc::new(it.into())).collect(),
            goals: vec![assertion(wanted)],
        };
        Ok(oracle
            .justification(&[], self.ticker.control())?
            .map(|needed| {
                let (terms, axioms) =
                    needed.split_at(needed.partition_point(|it| it.index() < given.len()));
                (
                    terms.iter().map(|it| given[it.index()]).collect(),
                    axioms
                        .iter()
                        .map(|it| places[it.index() - given.len()])
                        .collect(),
                )
            }))
    }
}
