//! Finds a sum that shows some restrictions on one thing to be impossible together.
//!
//! A proof does not spell out why two restrictions cannot count the same neighbour. It asks the
//! reasoner, and cites the axioms that it needs. The [arithmetic](crate::arithmetic) does the rest.

use std::collections::BTreeSet;
use std::sync::Arc;

use horned_owl::model::{self as owl, Build};
use rustc_hash::FxHashMap;

use super::terms::{Node, Syntax, Term, Terms};
use crate::arithmetic::{Answer, Bound, Budget, Pool, Problem, Traits, Unsolved, includes};
use crate::control::Ticker;
use crate::explain::oracle::Oracle;
use crate::explain::pairs::pairs;
use crate::explain::{Component, Expression, Individual};
use crate::ids::{Id, RoleId, sorted};
use crate::{Axiom, Stop};

/// Nobody follows a sum of more numbers than this.
const MOST_NUMBERS: usize = 48;
/// With more lists than this, what two of them have in common is not counted.
const FEW_LISTS: usize = 4;
const STEPS: usize = 20_000_000;

/// What is known of one thing.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Restrictions {
    /// The thing, if it is an individual.
    pub(super) subject: Option<Individual>,
    /// Its `min` and `max` restrictions.
    pub(super) counts: Vec<Term>,
    /// Its `only` restrictions.
    pub(super) universals: Vec<Term>,
}

/// Why the counts among some restrictions cannot all hold.
#[derive(Clone)]
pub(super) struct Sum {
    /// Restrictions and lists of individuals.
    pub(super) numbers: Vec<Term>,
    /// How often each is taken. With none, only fractions of things would fit them.
    pub(super) factors: Option<Vec<u64>>,
    pub(super) universals: Vec<Term>,
    pub(super) axioms: Vec<usize>,
}

/// Traits that no neighbour has together, and the places of the universals and axioms that say so.
struct Clashing {
    traits: Traits,
    universals: Vec<usize>,
    axioms: Vec<usize>,
}

#[derive(Default)]
pub(super) struct SumFinder {
    /// Each with its place.
    axioms: Vec<(Arc<Axiom>, usize)>,
    lists: Option<Vec<Term>>,
    answers: FxHashMap<Restrictions, Option<Sum>>,
}

/// The individual that an assertion is about.
fn subject_of(axiom: &Axiom) -> Option<&Individual> {
    match &axiom.component {
        Component::ClassAssertion(it) => Some(&it.i),
        Component::ObjectPropertyAssertion(it) => Some(&it.from),
        _ => None,
    }
}

/// The number that a restriction or a list of individuals sets.
pub(super) fn bound(terms: &Terms, term: Term) -> Bound {
    match terms[term] {
        Syntax::AtLeast(count, ..) => Bound::AtLeast(count),
        Syntax::AtMost(count, ..) => Bound::AtMost(count),
        _ => Bound::AtMost(terms.members(term).map_or(1, |it| it.len() as u64)),
    }
}

impl SumFinder {
    pub(super) fn add(&mut self, axiom: &Component, place: usize) {
        self.axioms.push((Arc::new(axiom.clone().into()), place));
    }

    fn tells_of(&self, individual: &Individual) -> bool {
        self.axioms
            .iter()
            .any(|it| subject_of(&it.0) == Some(individual))
    }

    pub(super) fn sum(
        &mut self,
        terms: &mut Terms,
        mut restrictions: Restrictions,
        ticker: &mut Ticker,
    ) -> Result<Option<Sum>, Stop> {
        restrictions.subject = restrictions.subject.filter(|it| self.tells_of(it));
        if self.lists.is_none() {
            self.lists = Some(self.find_lists(terms));
        }
        if !self.answers.contains_key(&restrictions) {
            let sum = self.find_sum(terms, &restrictions, ticker)?;
            self.answers.insert(restrictions.clone(), sum);
        }
        Ok(self.answers[&restrictions].clone())
    }

    /// The lists of individuals whose sizes may be upper bounds: those in the axioms, their union,
    /// their pairwise intersections, and the members that no assertion is about.
    fn find_lists(&self, terms: &mut Terms) -> Vec<Term> {
        let stated = terms.all().filter_map(|it| terms.members(it));
        let mut lists: Vec<BTreeSet<Node>> = stated.map(BTreeSet::from_iter).collect();
        let all: BTreeSet<_> = lists.iter().flatten().copied().collect();
        let is_plain = |it: &Node| terms.name(*it).is_none_or(|it| !self.tells_of(it));
        if lists.len() <= FEW_LISTS {
            let both = pairs(&Vec::from_iter(&lists)).into_iter();
            let common: Vec<_> = both.map(|it| it.0 & it.1).collect();
            lists.extend(common);
        }
        lists.push(all.iter().copied().filter(is_plain).collect());
        lists.push(all);
        let lists: BTreeSet<_> = lists.into_iter().filter(|it| !it.is_empty()).collect();
        lists
            .into_iter()
            .map(|it| terms.one_of(&Vec::from_iter(it)))
            .collect()
    }

    fn find_sum(
        &self,
        terms: &Terms,
        restrictions: &Restrictions,
        ticker: &mut Ticker,
    ) -> Result<Option<Sum>, Stop> {
        let numbers = [
            &restrictions.counts[..],
            self.lists.as_deref().unwrap_or_default(),
        ]
        .concat();
        let mut problem = Problem {
            bounds: numbers.iter().map(|&it| bound(terms, it)).collect(),
            conflicts: Vec::new(),
            pools: vec![Pool {
                size: None,
                conflicts: Vec::new(),
            }],
        };
        let is_lower = |it: &Bound| matches!(it, Bound::AtLeast(_));
        if numbers.len() > MOST_NUMBERS || problem.bounds.iter().all(is_lower) {
            return Ok(None);
        }
        let (mut conflicts, mut steps) = (Vec::new(), STEPS);
        let core = loop {
            let shares = match problem.solve(&mut Budget {
                steps: &mut steps,
                ticker,
            }) {
                Ok(Answer::Shares(shares)) => shares,
                Ok(Answer::Impossible(core)) => break core,
                Err(Unsolved::TooHard) => return Ok(None),
                Err(Unsolved::Stopped(cause)) => return Err(cause),
            };
            let mut found = shares
                .iter()
                .map(|it| self.conflict(terms, restrictions, &numbers, &it.traits, ticker));
            let Some(conflict) = found.find_map(Result::transpose).transpose()? else {
                return Ok(None);
            };
            // If there can be no such neighbour at all, the reason is not in the numbers.
            match conflict.traits[..] {
                [] => return Ok(None),
                [only] if is_lower(&problem.bounds[usize::from(only)]) => return Ok(None),
                _ => problem.conflicts.push(conflict.traits.clone()),
            }
            conflicts.push(conflict);
        };
        conflicts.retain(|it| includes(&core.bounds, &it.traits));
        let universals = sorted(conflicts.iter().flat_map(|it| &it.universals));
        let used = core.bounds.iter().map(|&it| numbers[usize::from(it)]);
        Ok(Some(Sum {
            numbers: used.collect(),
            factors: core.factors,
            universals: universals
                .iter()
                .map(|&&it| restrictions.universals[it])
                .collect(),
            axioms: sorted(conflicts.iter().flat_map(|it| &it.axioms).copied()),
        }))
    }

    /// A conflict among the `traits` of some of the `numbers`, if the reasoner finds one.
    fn conflict(
        &self,
        terms: &Terms,
        restrictions: &Restrictions,
        numbers: &[Term],
        traits: &[u16],
        ticker: &mut Ticker,
    ) -> Result<Option<Clashing>, Stop> {
        use Expression as E;
        ticker.tick(300)?;
        let made_up = |name: &str| -> Individual {
            Build::new_arc()
                .named_individual(format!("urn:otus:{name}"))
                .into()
        };
        let [subject, neighbour] = ["subject", "neighbour"].map(made_up);
        let name = |node: Node| {
            terms
                .name(node)
                .cloned()
                .unwrap_or_else(|| made_up(&node.index().to_string()))
        };
        let expression = |term| terms.expression(term, &name);
        let reached = |role: RoleId, filler| {
            let (ope, i) = (terms.property(role.inverse()), subject.clone());
            E::ObjectIntersectionOf(vec![E::ObjectHasValue { ope, i }, expression(filler)])
        };
        let of_trait = |&own: &u16| match terms[numbers[usize::from(own)]] {
            Syntax::AtLeast(_, role, filler) => reached(role, filler),
            Syntax::AtMost(_, role, filler) => {
                E::ObjectComplementOf(Box::new(reached(role, filler)))
            }
            _ => E::ObjectComplementOf(Box::new(expression(numbers[usize::from(own)]))),
        };
        let assertion =
            |ce, i: &Individual| Component::from(owl::ClassAssertion { ce, i: i.clone() });
        let supposed = traits.iter().map(|it| assertion(of_trait(it), &neighbour));
        let universals = restrictions
            .universals
            .iter()
            .map(|&it| assertion(expression(it), &subject));
        let is_apart = |it: &&(Arc<Axiom>, usize)| {
            subject_of(&it.0).is_none_or(|it| Some(it) != restrictions.subject.as_ref())
        };
        let background: Vec<_> = self.axioms.iter().filter(is_apart).collect();
        let own = supposed.chain(universals).map(|it| Arc::new(it.into()));
        let oracle = Oracle {
            axioms: own
                .chain(background.iter().map(|it| it.0.clone()))
                .collect(),
            goals: vec![assertion(expression(Term::BOTTOM), &subject)],
        };
        Ok(oracle
            .justification(&[], &[], ticker.control())?
            .map(|needed| {
                let within = |start: usize, count: usize| {
                    let places = needed
                        .iter()
                        .filter_map(move |it| it.index().checked_sub(start));
                    places.filter(move |&it| it < count)
                };
                let axioms = within(
                    traits.len() + restrictions.universals.len(),
                    background.len(),
                );
                Clashing {
                    traits: within(0, traits.len()).map(|it| traits[it]).collect(),
                    universals: within(traits.len(), restrictions.universals.len()).collect(),
                    axioms: axioms.map(|it| background[it].1).collect(),
                }
            }))
    }
}
