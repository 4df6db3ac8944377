//! Finds the next split into cases, after drawing the conclusions that leave only one.

use super::Rule;
use super::log::{Cited, Formula};
use super::normalise::{Normalised, Style};
use super::recognise::Truth;
use super::rules::undecided_in_rules;
use super::state::{ProofState, Stuck};
use super::terms::{Node, Syntax, Term};
use crate::Stop;
use crate::explain::pairs::pairs;
use crate::ids::RoleId;

/// Given the premises, one of the options holds.
pub(super) struct Split {
    pub(super) premises: Vec<Cited>,
    pub(super) options: Vec<Formula>,
}

impl Split {
    /// The cut rule: `term` holds of `x` or does not.
    fn cut(x: Node, term: Term) -> Self {
        Self {
            premises: Vec::new(),
            options: vec![Formula::Has(x, term), Formula::Has(x, !term)],
        }
    }
}

/// `None` if something was derived instead, or if there is nothing to choose.
pub(super) fn choose(
    state: &mut ProofState,
    wanted: Option<(Node, Term)>,
) -> Result<Option<Split>, Stuck> {
    let (additions, mut open) = (state.additions, Vec::new());
    for x in state.graph.alive() {
        for (term, fact) in state.graph.label(x) {
            let (rule, choice) = match state.terms[term].clone() {
                _ if !state.graph.is_alive(x) => break,
                Syntax::Or(all) => (Rule::Elimination, disjunction(state, x, all, fact)?),
                Syntax::AtMost(count, role, filler) => (
                    Rule::Counting,
                    excess(state, x, (count, role, filler), fact)?,
                ),
                _ => continue,
            };
            let Some(choice) = choice else { continue };
            match choice.options.len() {
                0 => return Err(state.clash(rule, &choice.premises, &[])),
                1 => state.derive(rule, choice.options, &choice.premises, &[])?,
                _ => open.push(choice),
            }
        }
    }
    let cut = match state.additions == additions {
        true => undecided(state, wanted)?,
        false => None,
    };
    if state.additions > additions {
        return Ok(None);
    }
    // A disjunction in the axioms makes cases that are easier to follow than an analytic cut.
    let fewest = open.into_iter().min_by_key(|it| it.options.len());
    Ok(fewest.or(cut.map(|(x, term)| Split::cut(x, term))))
}

/// The disjuncts that are still possible. The textbook tries them all.
fn disjunction(
    state: &mut ProofState,
    x: Node,
    all: Vec<Term>,
    fact: Cited,
) -> Result<Option<Split>, Stop> {
    let (mut premises, mut options) = (vec![fact], Vec::new());
    for disjunct in all {
        if state.known(x, disjunct)?.is_some() {
            return Ok(None);
        }
        let denial = state.known(x, !disjunct)?;
        match denial.filter(|_| state.style == Style::Proof) {
            Some(support) => premises.extend(support),
            None => options.push(Formula::Has(x, disjunct)),
        }
    }
    Ok(Some(Split { premises, options }))
}

/// ```text
/// x : ≤n r.C    x ─r→ y₀ : C   …   x ─r→ yₙ : C
/// ─────────────────────────────────────────────
///             yᵢ = yⱼ for some i ≠ j
/// ```
fn excess(
    state: &mut ProofState,
    x: Node,
    (count, role, filler): (u64, RoleId, Term),
    fact: Cited,
) -> Result<Option<Split>, Stop> {
    let fitting = state.fitting(x, role, filler)?;
    if fitting.len() as u64 <= count {
        return Ok(None);
    }
    let (mut premises, mut nodes, mut options) = (vec![fact], Vec::new(), Vec::new());
    for (y, support) in state.most_different(fitting, count as usize + 1)? {
        premises.extend(support);
        nodes.push(y);
    }
    for (y, z) in pairs(&nodes) {
        match state.differ(y, z) {
            Some(support) => premises.extend(support),
            None => options.push(Formula::Same(y.max(z), y.min(z))),
        }
    }
    Ok(Some(Split { premises, options }))
}

/// A node and a term to split on, because the goal, an axiom or a count depends on it.
/// Where an axiom's right side is known to be false, derives instead that its left side is.
fn undecided(
    state: &mut ProofState,
    wanted: Option<(Node, Term)>,
) -> Result<Option<(Node, Term)>, Stuck> {
    let mut truths = Vec::new();
    if let Some((subject, term)) = wanted {
        truths.push(state.truth(state.graph.survivor(subject).0, term)?);
    }
    let (normalised, is_proof) = (state.normalised.clone(), state.style == Style::Proof);
    for x in state.graph.alive() {
        for (normal, axiom) in normalised.iter().filter(|_| is_proof) {
            match *normal {
                Normalised::Inclusion(sub, sup) if state.known(x, sup)?.is_none() => {
                    let truth = state.truth(x, sub)?;
                    if let Truth::Depends(..) = truth
                        && let Some(support) = state.known(x, !sup)?
                    {
                        contrapose(state, x, sub, support, *axiom)?;
                    }
                    truths.push(truth);
                }
                Normalised::Disjoint(ref all) => truths.extend(overlap(state, x, all, *axiom)?),
                _ => {}
            }
        }
        for (term, _) in state.graph.label(x) {
            if let Syntax::AtMost(count, role, filler) = state.terms[term] {
                truths.extend(uncounted(state, x, count, role, filler)?);
            }
        }
    }
    truths.extend(undecided_in_rules(state)?);
    Ok(truths.into_iter().find_map(|truth| match truth {
        Truth::Depends(x, term) => Some((x, term)),
        _ => None,
    }))
}

/// Modus tollens: `term` is false of `x`, so its conjuncts that are not known to hold cannot all
/// hold.
fn contrapose(
    state: &mut ProofState,
    x: Node,
    term: Term,
    mut premises: Vec<Cited>,
    axiom: usize,
) -> Result<(), Stuck> {
    let mut rest = Vec::new();
    for part in state.terms.conjuncts(term) {
        match state.known(x, part)? {
            Some(support) => premises.extend(support),
            None => rest.push(part),
        }
    }
    let claim = Formula::Has(x, !state.terms.and(rest));
    state.derive(Rule::Inclusion, vec![claim], &premises, &[axiom])
}

/// The truth values of the disjoint classes `all` at `x`, if two of them could hold.
fn overlap(
    state: &mut ProofState,
    x: Node,
    all: &[Term],
    axiom: usize,
) -> Result<Vec<Truth>, Stuck> {
    let mut possible = Vec::new();
    for &term in all {
        possible.push((term, state.truth(x, term)?));
    }
    possible.retain(|it| it.1 != Truth::Fails);
    if let Some(&(holding, _)) = possible.iter().find(|it| it.1 == Truth::Holds) {
        for &(other, _) in possible.iter().filter(|it| it.1 != Truth::Holds) {
            let support = state.known(x, holding)?.unwrap_or_default();
            contrapose(state, x, other, support, axiom)?;
        }
    }
    let truths = possible.iter().filter(|_| possible.len() > 1);
    Ok(truths.map(|it| it.1).collect())
}

/// The choose-rule: whether `filler` holds of each neighbour that an at-most restriction may count.
fn uncounted(
    state: &mut ProofState,
    x: Node,
    count: u64,
    role: RoleId,
    filler: Term,
) -> Result<Vec<Truth>, Stop> {
    let (neighbours, mut truths) = (state.graph.neighbours(x, role), Vec::new());
    for &(y, _) in &neighbours {
        let is_open = |it| !state.graph.has(Formula::Has(y, it));
        match state.style {
            Style::Proof if neighbours.len() as u64 > count => {
                truths.push(state.truth(y, filler)?);
            }
            Style::Textbook if is_open(filler) && is_open(!filler) => {
                truths.push(Truth::Depends(y, filler));
            }
            _ => {}
        }
    }
    Ok(truths)
}
