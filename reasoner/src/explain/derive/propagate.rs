//! The rules that need neither a case nor a new node, applied one round at a time.

use super::Rule;
use super::data::compare_data;
use super::log::{Cited, Formula};
use super::normalise::{Normalised, Style};
use super::rules::fire_rules;
use super::state::{ProofState, Stuck};
use super::tally::{add_up, count_listed};
use super::terms::{Node, Syntax, Term};
use crate::ids::RoleId;

pub(super) fn propagate(state: &mut ProofState) -> Result<(), Stuck> {
    let normalised = state.normalised.clone();
    for x in state.graph.alive() {
        find_clash(state, x)?;
    }
    count_listed(state)?;
    for x in state.graph.alive() {
        for (term, fact) in state.graph.label(x) {
            take_apart(state, x, term, fact)?;
        }
        for (normal, axiom) in normalised.iter() {
            if state.graph.is_alive(x) {
                apply(state, x, normal, *axiom)?;
            }
        }
    }
    fire_rules(state)
}

fn find_clash(state: &mut ProofState, x: Node) -> Result<(), Stuck> {
    for (normal, axiom) in state.normalised.clone().iter() {
        let Normalised::Disjoint(all) = normal else {
            continue;
        };
        let mut holding = Vec::new();
        for &term in all {
            holding.extend(state.known(x, term)?);
        }
        if let [first, second, ..] = &holding[..] {
            return Err(state.clash(Rule::Inclusion, &[&first[..], second].concat(), &[*axiom]));
        }
    }
    compare_data(state, x)?;
    add_up(state, x)?;
    for (term, fact) in state.graph.label(x) {
        let (rule, is_checked) = match state.terms[term] {
            Syntax::AtMost(..) => (Rule::Counting, true),
            Syntax::Not(_) => (Rule::Opposites, !state.terms.is_data(term)),
            Syntax::All(..) => (Rule::Opposites, state.style == Style::Proof),
            _ => continue,
        };
        let opposite = match is_checked {
            true => state.known_by_parts(x, !term)?,
            false => None,
        };
        if let Some(support) = opposite {
            return Err(state.clash(rule, &[&[fact], &support[..]].concat(), &[]));
        }
    }
    Ok(())
}

fn take_apart(state: &mut ProofState, x: Node, term: Term, fact: Cited) -> Result<(), Stuck> {
    let (rule, claims) = match state.terms[term] {
        Syntax::And(ref all) => (
            Rule::Intersection,
            all.iter().map(|&it| Formula::Has(x, it)).collect(),
        ),
        Syntax::All(role, filler) => return propagate_universal(state, x, role, filler, fact),
        Syntax::One(y) => (Rule::Restatement, vec![Formula::Same(x, y)]),
        Syntax::Loop(role) => (Rule::Restatement, vec![Formula::link(x, role, x)]),
        Syntax::Not(inner) => match state.terms[inner] {
            Syntax::One(y) => (Rule::Restatement, vec![Formula::different(x, y)]),
            _ => return Ok(()),
        },
        Syntax::AtLeast(1, role, filler) => match state.terms[filler] {
            Syntax::One(y) => (Rule::Restatement, vec![Formula::link(x, role, y)]),
            _ => return Ok(()),
        },
        _ => return Ok(()),
    };
    state.derive(rule, claims, &[fact], &[])
}

/// ```text
/// x : ∀r.C    x ─r→ y          x : ∀r.C    x ─s→ y    s ∘ s ⊑ s    s ⊑ r
/// ───────────────────          ─────────────────────────────────────────
///        y : C                                 y : ∀s.C
/// ```
/// The second is the textbook's. A proof adds the links that transitivity implies instead.
fn propagate_universal(
    state: &mut ProofState,
    x: Node,
    role: RoleId,
    filler: Term,
    fact: Cited,
) -> Result<(), Stuck> {
    let mut ways = vec![(Rule::Universal, role, filler, Vec::new())];
    let (normalised, is_textbook) = (state.normalised.clone(), state.style == Style::Textbook);
    for (normal, axiom) in normalised.iter().filter(|_| is_textbook) {
        if let Some(sub) = transitive(normal)
            && let Some((sub, mut axioms)) = way_up(state, sub, role)
        {
            axioms.push(*axiom);
            let carried = state.terms.intern(Syntax::All(sub, filler));
            ways.push((Rule::Transitive, sub, carried, axioms));
        }
    }
    for (rule, role, term, axioms) in ways {
        for (y, link) in state.graph.neighbours(x, role) {
            let premises = [&[fact], &link[..]].concat();
            state.derive(rule, vec![Formula::Has(y, term)], &premises, &axioms)?;
        }
    }
    Ok(())
}

/// `sub` or its inverse, whichever implies `sup`, and the axioms that make it so.
fn way_up(state: &ProofState, sub: RoleId, sup: RoleId) -> Option<(RoleId, Vec<usize>)> {
    let mut reached = vec![(sup, Vec::new())];
    let mut next = 0;
    while let Some((role, axioms)) = reached.get(next).cloned() {
        if role.property() == sub.property() {
            return Some((role, axioms));
        }
        for (normal, axiom) in state.normalised.iter() {
            let below = match *normal {
                Normalised::Chain(ref chain, above)
                    if chain.len() > 1 || above.property() != role.property() =>
                {
                    continue;
                }
                Normalised::Chain(ref chain, above) if above == role => chain[0],
                Normalised::Chain(ref chain, _) => chain[0].inverse(),
                _ => continue,
            };
            if reached.iter().all(|it| it.0 != below) {
                reached.push((below, [&axioms[..], &[*axiom]].concat()));
            }
        }
        next += 1;
    }
    None
}

fn apply(state: &mut ProofState, x: Node, normal: &Normalised, axiom: usize) -> Result<(), Stuck> {
    match *normal {
        Normalised::Inclusion(sub, sup) => {
            let (sub, sup) = unfolding(state, sub, sup);
            if !state.graph.has(Formula::Has(x, sup))
                && let Some(support) = state.known(x, sub)?
            {
                let claims = vec![Formula::Has(x, sup)];
                state.derive(Rule::Inclusion, claims, &support, &[axiom])?;
            }
        }
        Normalised::Chain(..) if state.style == Style::Textbook && transitive(normal).is_some() => {
        }
        Normalised::Chain(ref chain, role) => {
            let mut paths = vec![(x, Vec::new())];
            for &step in chain {
                let mut longer: Vec<(Node, Vec<Cited>)> = Vec::new();
                for (y, links) in paths {
                    for (z, link) in state.graph.neighbours(y, step) {
                        state.ticker.tick(1)?;
                        if longer.iter().all(|it| it.0 != z) {
                            longer.push((z, [&links[..], &link].concat()));
                        }
                    }
                }
                paths = longer;
            }
            for (y, links) in paths {
                let claims = vec![Formula::link(x, role, y)];
                state.derive(Rule::Property, claims, &links, &[axiom])?;
            }
        }
        Normalised::DisjointRoles(first, second) => {
            for (y, link) in state.graph.neighbours(x, first) {
                if let Some(other) = state.graph.link(x, second, y) {
                    return Err(state.clash(Rule::Property, &[link, other].concat(), &[axiom]));
                }
            }
        }
        Normalised::Disjoint(_)
        | Normalised::Claims(_)
        | Normalised::Rule(_)
        | Normalised::Data(_) => {}
    }
    Ok(())
}

/// An inclusion as it is applied. The textbook unfolds a name, and makes any other inclusion
/// `C ⊑ D` hold by giving every node `¬C ⊔ D`.
pub(super) fn unfolding(state: &mut ProofState, sub: Term, sup: Term) -> (Term, Term) {
    match (state.style, &state.terms[sub]) {
        (Style::Proof, _) | (_, Syntax::Class(_) | Syntax::One(_)) => (sub, sup),
        _ => (Term::TOP, state.terms.or([!sub, sup])),
    }
}

fn transitive(normal: &Normalised) -> Option<RoleId> {
    match *normal {
        Normalised::Chain(ref chain, role) if chain[..] == [role, role] => Some(role),
        _ => None,
    }
}
