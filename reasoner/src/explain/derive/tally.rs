//! Steps that add up numbers, where naming the things one by one would take too many cases.

use std::collections::BTreeSet;

use super::Rule;
use super::log::{Cited, Formula, Support};
use super::normalise::Style;
use super::state::{ProofState, Stuck};
use super::sums::{Restrictions, Sum, bound};
use super::terms::{Node, Syntax, Term};
use crate::Stop;
use crate::arithmetic::Bound;
use crate::explain::Individual;
use crate::explain::pairs::pairs;

/// Up to this many things are easier to follow by their names.
const FEW: u64 = 3;

/// The numbers that a step adds up.
///
/// Each thing that the `needed` amounts count is counted as often by the `allowed` ones, together
/// with the step's conclusion. In a contradiction more are needed than allowed. Otherwise the
/// difference is a number of things that the conclusion needs or allows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// Lower bounds.
    pub needed: Vec<Amount>,
    /// Upper bounds.
    pub allowed: Vec<Amount>,
}

/// One number of a [`Tally`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Amount {
    /// The number of a restriction, or of some individuals.
    pub count: u64,
    /// How often it is taken.
    pub times: u64,
    /// The individuals, if an upper bound is just that there are no more of them.
    pub individuals: Vec<Individual>,
}

/// Closes the branch if the numbers in the node's restrictions do not add up.
pub(super) fn add_up(state: &mut ProofState, x: Node) -> Result<(), Stuck> {
    match derive_by_sum(state, x, None)? {
        Some(fact) => Err(Stuck::Closed(fact.inference)),
        None => Ok(()),
    }
}

/// The support for a `min` or `max` restriction, if other numbers add up to it.
pub(super) fn known_by_sums(
    state: &mut ProofState,
    x: Node,
    term: Term,
) -> Result<Option<Support>, Stop> {
    Ok(match state.terms[term] {
        Syntax::AtLeast(..) | Syntax::AtMost(..) => {
            derive_by_sum(state, x, Some(term))?.map(|it| vec![it])
        }
        _ => None,
    })
}

/// Logs a step that concludes `wanted`, or with none, a contradiction.
fn derive_by_sum(
    state: &mut ProofState,
    x: Node,
    wanted: Option<Term>,
) -> Result<Option<Cited>, Stop> {
    let Some(restrictions) = restrictions(state, x, wanted)? else {
        return Ok(None);
    };
    let (terms, ticker) = (&mut state.terms, &mut state.ticker);
    let Some(mut sum) = state.sums.sum(terms, restrictions, ticker)? else {
        return Ok(None);
    };
    if let Some(wanted) = wanted {
        let place = sum.numbers.iter().position(|&it| it == !wanted);
        let Some((place, factors)) = place.zip(sum.factors.as_mut()) else {
            return Ok(None);
        };
        sum.numbers.remove(place);
        if factors.remove(place) != 1 {
            return Ok(None);
        }
    }
    let mut premises = Vec::new();
    for &term in sum.numbers.iter().chain(&sum.universals) {
        let support = match state.terms[term] {
            _ if state.graph.has(Formula::Has(x, term)) => Some(vec![state.graph[x].label[&term]]),
            Syntax::AtLeast(count, role, filler) => state.enough(x, term, count, role, filler)?,
            _ => Some(Vec::new()),
        };
        let Some(support) = support else {
            return Ok(None);
        };
        premises.extend(support);
    }
    let claims = Vec::from_iter(wanted.map(|it| Formula::Has(x, it)));
    let fact = state
        .log
        .push(Rule::Arithmetic, claims, &premises, &sum.axioms);
    state.log.set_tally(fact.inference, tally(state, &sum));
    Ok(Some(fact))
}

/// The node's restrictions and the denial of `wanted`, if any of their numbers is large.
fn restrictions(
    state: &mut ProofState,
    x: Node,
    wanted: Option<Term>,
) -> Result<Option<Restrictions>, Stop> {
    if state.style == Style::Textbook {
        return Ok(None);
    }
    let (mut counts, mut universals, mut roles) = (Vec::new(), Vec::new(), BTreeSet::new());
    let (denial, mut largest) = (wanted.map(|it| !it), 0);
    let label = state.graph[x].label.keys().copied();
    for term in label.filter(|&it| Some(it) != denial).chain(denial) {
        match state.terms[term] {
            Syntax::AtLeast(count, ..) => largest = largest.max(count),
            Syntax::AtMost(count, role, _) => {
                largest = largest.max(count);
                roles.insert(role);
            }
            Syntax::All(..) if Some(term) == denial => return Ok(None),
            Syntax::All(..) => {
                universals.push(term);
                continue;
            }
            _ => continue,
        }
        counts.push(term);
    }
    // Individuals that are known to differ are a lower bound too.
    for role in roles {
        let mut named = Vec::from_iter(state.graph.neighbours(x, role).iter().map(|it| it.0));
        named.retain(|&it| state.terms.name(it).is_some());
        if largest.max(named.len() as u64) <= FEW {
            continue;
        }
        let named = Vec::from_iter(state.clique(&named)?.into_iter().map(|it| named[it]));
        if named.len() > 1 {
            let list = state.terms.one_of(&named);
            counts.push(state.terms.at_least(named.len() as u64, role, list));
            largest = largest.max(named.len() as u64);
        }
    }
    let subject = state.terms.name(x).cloned();
    Ok(
        (largest.max(counts.len() as u64 / 2) > FEW).then_some(Restrictions {
            subject,
            counts,
            universals,
        }),
    )
}

fn tally(state: &ProofState, sum: &Sum) -> Option<Tally> {
    let mut tally = Tally::default();
    for (&term, &times) in sum.numbers.iter().zip(sum.factors.as_ref()?) {
        let members = match state.terms[term] {
            Syntax::One(node) => vec![node],
            _ => state.terms.members(term).unwrap_or_default(),
        };
        let (side, count) = match bound(&state.terms, term) {
            Bound::AtLeast(count) => (&mut tally.needed, count),
            Bound::AtMost(count) | Bound::Exactly(count) => (&mut tally.allowed, count),
        };
        side.push(amount(state, count, times, members));
    }
    Some(tally)
}

fn amount(
    state: &ProofState,
    count: u64,
    times: u64,
    members: impl IntoIterator<Item = Node>,
) -> Amount {
    let named = members.into_iter().filter_map(|it| state.terms.name(it));
    let individuals = named.cloned().collect();
    Amount {
        count,
        times,
        individuals,
    }
}

/// Closes the branch if more things differ than their lists of individuals have members.
pub(super) fn count_listed(state: &mut ProofState) -> Result<(), Stuck> {
    let list_of = |x: Node| {
        let lists = state.graph[x].label.iter();
        let lists = lists.filter_map(|(&term, &fact)| Some((x, state.terms.members(term)?, fact)));
        lists.min_by_key(|it| it.1.len())
    };
    let alive = state.graph.alive().into_iter();
    let listed: Vec<_> = alive.filter_map(list_of).collect();
    if state.style == Style::Textbook || listed.len() as u64 <= FEW {
        return Ok(());
    }
    let clique = state.clique(&Vec::from_iter(listed.iter().map(|it| it.0)))?;
    let members = BTreeSet::from_iter(clique.iter().flat_map(|&it| &listed[it].1).copied());
    if clique.len() <= members.len() {
        return Ok(());
    }
    let mut premises: Vec<_> = clique.iter().map(|&it| listed[it].2).collect();
    for (one, other) in pairs(&clique) {
        let difference = state.differ(listed[one].0, listed[other].0);
        premises.extend(difference.unwrap_or_default());
    }
    let tally = Tally {
        needed: vec![amount(state, clique.len() as u64, 1, [])],
        allowed: vec![amount(state, members.len() as u64, 1, members)],
    };
    let clash = state.log.push(Rule::Arithmetic, Vec::new(), &premises, &[]);
    state.log.set_tally(clash.inference, Some(tally));
    Err(Stuck::Closed(clash.inference))
}
