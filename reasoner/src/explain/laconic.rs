//! Weakens the axioms of a justification to the parts that it needs.
//!
//! An axiom is taken as one or more inclusions. Each of those, and each expression in them, is a
//! *site* at which it can be cut: an expression gives way to `owl:Thing` or `owl:Nothing`, whichever
//! says less there. Sites are tried from the outside in, and a cut stays if the goals still follow.

use std::sync::Arc;

use horned_owl::model as owl;
use rustc_hash::FxHashSet;

use super::expressions::{self, constant, inclusion, intersection, is_constant, union};
use super::oracle::Oracle;
use super::pairs::both_ways;
use super::{Component, Expression, Individual};
use crate::guard::deep;
use crate::{Axiom, Control, Stop};

/// An axiom of a justification, and what is needed of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Laconic {
    /// The axiom as it is stated.
    pub axiom: Arc<Axiom>,
    /// Consequences of it that can take its place in the justification.
    pub needed: Vec<Component>,
    /// The addresses, within `axiom`, of the expressions and individuals that those are made of.
    used: FxHashSet<usize>,
}

impl Laconic {
    /// The outermost class expressions in the axiom that play no role. They are borrowed from it,
    /// so that their addresses tell them from equal ones that do.
    pub fn idle_expressions(&self) -> Vec<&Expression> {
        let (mut idle, mut next) = (Vec::new(), expressions::operands(&self.axiom.component));
        while let Some(expression) = next.pop() {
            if self.used.contains(&address(expression)) {
                next.extend(expressions::parts(expression));
            } else if !is_constant(expression, true) && !is_constant(expression, false) {
                idle.push(expression);
            }
        }
        idle
    }

    /// The individuals that play no role in an axiom that says they are the same, or different.
    pub fn idle_individuals(&self) -> Vec<&Individual> {
        let listed = match &self.axiom.component {
            Component::SameIndividual(it) => &it.0[..],
            Component::DifferentIndividuals(it) => &it.0,
            _ => &[],
        };
        let is_idle = |it: &&Individual| !self.used.contains(&address(*it));
        listed.iter().filter(is_idle).collect()
    }
}

/// What is needed of each axiom of `justification`, in the same order, for `goals` to follow.
pub fn laconic(
    justification: &[Arc<Axiom>],
    goals: &[Component],
    control: &Control,
) -> Result<Vec<Laconic>, Stop> {
    let uncut = FxHashSet::default();
    let mut all: Vec<_> = justification
        .iter()
        .map(|it| weaken(it, &uncut).0)
        .collect();
    for (index, axiom) in justification.iter().enumerate() {
        let (mut cuts, mut tried) = (FxHashSet::default(), FxHashSet::default());
        let mut sites = weaken(axiom, &cuts).1;
        while let Some(site) = sites.iter().copied().find(|it| tried.insert(*it)) {
            control.check()?;
            cuts.insert(site);
            let (weaker, left) = weaken(axiom, &cuts);
            let before = std::mem::replace(&mut all[index], weaker);
            let needed = all.iter().flat_map(|it| &it.needed);
            if Oracle::follows(needed.cloned(), goals, control)? {
                sites = left;
            } else {
                all[index] = before;
                cuts.remove(&site);
            }
        }
    }
    Ok(all)
}

fn address<T>(part: &T) -> usize {
    std::ptr::from_ref(part).addr()
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Portion {
    Whole,
    /// One half of `exactly`.
    LowerBound,
    UpperBound,
}

/// The number of an inclusion, the address of something in it or else zero, and how it is cut.
type Spot = (usize, usize, Portion);

/// The axiom with `cuts` made, and the sites that it has left.
fn weaken(axiom: &Arc<Axiom>, cuts: &FxHashSet<Spot>) -> (Laconic, Vec<Spot>) {
    let mut cutter = Cutter {
        cuts,
        inclusion: 0,
        sites: Vec::new(),
        used: FxHashSet::default(),
    };
    let laconic = Laconic {
        needed: cutter.axiom(&axiom.component),
        axiom: axiom.clone(),
        used: cutter.used,
    };
    (laconic, cutter.sites)
}

struct Cutter<'a> {
    cuts: &'a FxHashSet<Spot>,
    inclusion: usize,
    sites: Vec<Spot>,
    used: FxHashSet<usize>,
}

impl Cutter<'_> {
    fn keeps(&mut self, address: usize, cut: Portion) -> bool {
        let site = (self.inclusion, address, cut);
        let is_kept = !self.cuts.contains(&site);
        if is_kept {
            self.sites.push(site);
            self.used.insert(address);
        }
        is_kept
    }

    /// One of several things that an axiom says, unless it is cut whole.
    fn piece(&mut self, make: impl FnOnce(&mut Self) -> Component) -> Option<Component> {
        self.inclusion += 1;
        self.keeps(0, Portion::Whole).then(|| make(self))
    }

    fn axiom(&mut self, axiom: &Component) -> Vec<Component> {
        let mut weaker = axiom.clone();
        match (axiom, &mut weaker) {
            (Component::SubClassOf(it), _) => weaker = self.inclusion(&it.sub, &it.sup),
            (Component::EquivalentClasses(it), _) => return self.equivalence(&it.0),
            (Component::DisjointClasses(it), _) => weaker = self.disjointness(&it.0),
            (Component::DisjointUnion(owl::DisjointUnion(whole, parts)), _) => {
                let whole = || Expression::from(whole.clone());
                let pieces = [
                    self.piece(|it| inclusion(whole(), union(it.each(parts, true)))),
                    self.piece(|it| inclusion(union(it.each(parts, false)), whole())),
                    self.piece(|it| it.disjointness(parts)),
                ];
                return pieces.into_iter().flatten().collect();
            }
            (
                Component::SameIndividual(owl::SameIndividual(all))
                | Component::DifferentIndividuals(owl::DifferentIndividuals(all)),
                Component::SameIndividual(owl::SameIndividual(kept))
                | Component::DifferentIndividuals(owl::DifferentIndividuals(kept)),
            ) => {
                let mut all = all.iter();
                kept.retain(|_| {
                    all.next()
                        .is_some_and(|it| self.keeps(address(it), Portion::Whole))
                });
            }
            (_, weaker) => {
                if let Some(imposed) = expressions::imposed(weaker) {
                    *imposed = self.expression(expressions::operands(axiom)[0], true);
                }
            }
        }
        vec![weaker]
    }

    fn inclusion(&mut self, sub: &Expression, sup: &Expression) -> Component {
        inclusion(self.expression(sub, false), self.expression(sup, true))
    }

    fn equivalence(&mut self, all: &[Expression]) -> Vec<Component> {
        let pairs = both_ways(&Vec::from_iter(all));
        pairs
            .filter_map(|(sub, sup)| self.piece(|it| it.inclusion(sub, sup)))
            .collect()
    }

    fn disjointness(&mut self, all: &[Expression]) -> Component {
        let mut kept = self.each(all, false);
        kept.retain(|it| !is_constant(it, false));
        owl::DisjointClasses(kept).into()
    }

    fn each(&mut self, all: &[Expression], grows: bool) -> Vec<Expression> {
        all.iter().map(|it| self.expression(it, grows)).collect()
    }

    /// The expression with its cuts made: a larger class if it `grows`, else a smaller one.
    fn expression(&mut self, expression: &Expression, grows: bool) -> Expression {
        if !self.keeps(address(expression), Portion::Whole) {
            return constant(grows);
        }
        deep(|| self.cut_within(expression, grows))
    }

    fn cut_within(&mut self, expression: &Expression, grows: bool) -> Expression {
        match expression {
            Expression::ObjectIntersectionOf(all) => intersection(self.each(all, grows)),
            Expression::ObjectUnionOf(all) => union(self.each(all, grows)),
            Expression::ObjectExactCardinality { n, ope, bce } => {
                let mut bounds = Vec::new();
                if !grows || self.keeps(address(expression), Portion::LowerBound) {
                    let (n, ope, bce) = (*n, ope.clone(), self.expression(bce, grows).into());
                    bounds.push(Expression::ObjectMinCardinality { n, ope, bce });
                }
                // The filler is cut the other way here, so its sites must not be the same.
                self.inclusion = !self.inclusion;
                if !grows || self.keeps(address(expression), Portion::UpperBound) {
                    let (n, ope, bce) = (*n, ope.clone(), self.expression(bce, !grows).into());
                    bounds.push(Expression::ObjectMaxCardinality { n, ope, bce });
                }
                self.inclusion = !self.inclusion;
                intersection(bounds)
            }
            _ => {
                let grows = grows != expressions::reverses(expression);
                let mut parts = self.each(expressions::parts(expression), grows);
                let mut weaker = expression.clone();
                expressions::parts_mut(&mut weaker).swap_with_slice(&mut parts);
                weaker
            }
        }
    }
}
