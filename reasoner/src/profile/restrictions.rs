//! The restrictions on an ontology as a whole, which no single axiom can break.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use horned_owl::model::{
    ArcStr, ClassExpression, Component, Individual, ObjectPropertyExpression,
    SubObjectPropertyExpression,
};
use horned_owl::visitor::mutable::{VisitMut, WalkMut};
use rustc_hash::FxHashMap;

use super::{Cause, Violation};
use crate::{Axiom, Reason, Reasoner};

type Property = ObjectPropertyExpression<ArcStr>;

/// Non-simple properties, irregular chains, and faults in literals, facets and datatype definitions.
pub(super) fn left_out(axioms: Vec<Arc<Axiom>>) -> Vec<Violation> {
    let mut originals = FxHashMap::default();
    let strict = axioms.into_iter().map(|axiom| {
        let Some(copy) = with_real_counts(&axiom) else {
            return axiom;
        };
        originals.insert(Arc::as_ptr(&copy), axiom);
        copy
    });
    let mut reasoner: Reasoner = strict.collect();
    let left_out = reasoner.left_out().iter();
    // OWL 2 has nothing to say on which rules a reasoner can run.
    let outside =
        left_out.filter(|it| !matches!(it.reason, Reason::UnknownBuiltin(_) | Reason::BadRule(_)));
    let violations = outside.map(|it| Violation {
        axiom: originals
            .get(&Arc::as_ptr(&it.axiom))
            .unwrap_or(&it.axiom)
            .clone(),
        cause: Cause::LeftOut(it.reason.clone()),
        because: it.because.clone(),
    });
    violations.collect()
}

/// The reasoner reads `min 1` and `max 0` as `some` and `only`, but OWL 2 DL wants a simple property
/// for any number. If `axiom` has such a number, this is a copy with a higher one.
fn with_real_counts(axiom: &Axiom) -> Option<Arc<Axiom>> {
    struct Raiser {
        has_raised: bool,
    }
    impl VisitMut<ArcStr> for Raiser {
        fn visit_class_expression(&mut self, class: &mut ClassExpression<ArcStr>) {
            if let ClassExpression::ObjectMinCardinality { n: n @ ..2, .. }
            | ClassExpression::ObjectMaxCardinality { n: n @ 0, .. }
            | ClassExpression::ObjectExactCardinality { n: n @ 0, .. } = class
            {
                (*n, self.has_raised) = (2, true);
            }
        }
    }
    let (mut copy, mut walk) = (
        axiom.component.clone(),
        WalkMut::new(Raiser { has_raised: false }),
    );
    walk.component(&mut copy);
    let has_raised = walk.into_visit().has_raised;
    has_raised.then(|| Arc::new(Axiom::new(copy, axiom.ann.clone())))
}

/// Assertions between anonymous individuals must form trees, and each tree needs a member with at
/// most one assertion to a named individual.
pub(super) fn anonymous_tangles(axioms: &[&Arc<Axiom>]) -> Vec<Violation> {
    let mut violations = Vec::new();
    let mut trees = UnionFind::default();
    let mut anchors = BTreeMap::<usize, Vec<&Arc<Axiom>>>::new();
    let mut seen = BTreeSet::new();
    for &axiom in axioms {
        let Component::ObjectPropertyAssertion(assertion) = &axiom.component else {
            continue;
        };
        match [&assertion.from, &assertion.to].map(|end| trees.member(end)) {
            [None, None] => {}
            _ if !seen.insert(assertion) => {}
            [Some(member), None] | [None, Some(member)] => {
                anchors.entry(member).or_default().push(axiom)
            }
            [Some(from), Some(to)] => {
                let (from, to) = (trees.root(from), trees.root(to));
                trees.parents[from] = to;
                if from == to {
                    let cause = Cause::Construct("anonymous individuals that form no tree");
                    violations.push(Violation::new(axiom, cause));
                }
            }
        }
    }
    let members = 0..trees.parents.len();
    let loose = members.filter(|member| anchors.get(member).is_none_or(|ties| ties.len() < 2));
    let mut settled: BTreeSet<usize> = loose.map(|member| trees.root(member)).collect();
    for (member, ties) in anchors {
        if settled.insert(trees.root(member)) {
            let cause =
                Cause::Construct("anonymous individuals that each have several ties to named ones");
            violations.push(Violation {
                because: vec![ties[0].clone()],
                ..Violation::new(ties[1], cause)
            });
        }
    }
    violations
}

/// Disjoint sets of anonymous individuals.
#[derive(Default)]
struct UnionFind<'a> {
    members: FxHashMap<&'a Individual<ArcStr>, usize>,
    parents: Vec<usize>,
}

impl<'a> UnionFind<'a> {
    fn member(&mut self, individual: &'a Individual<ArcStr>) -> Option<usize> {
        matches!(individual, Individual::Anonymous(_)).then(|| {
            *self.members.entry(individual).or_insert_with(|| {
                self.parents.push(self.parents.len());
                self.parents.len() - 1
            })
        })
    }

    fn root(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }
}

/// In OWL 2 EL, the last property of a chain has every range of the property that it implies.
pub(super) fn chains_beyond_ranges(axioms: &[&Arc<Axiom>]) -> Vec<Violation> {
    let mut supers = FxHashMap::<&Property, Vec<&Property>>::default();
    let mut ranges = FxHashMap::<&Property, Vec<_>>::default();
    let mut chains = Vec::new();
    for &axiom in axioms {
        match &axiom.component {
            Component::SubObjectPropertyOf(it) => match &it.sub {
                SubObjectPropertyExpression::ObjectPropertyChain(chain) => {
                    chains.extend(chain.last().map(|last| (axiom, last, &it.sup)));
                }
                SubObjectPropertyExpression::ObjectPropertyExpression(sub) => {
                    supers.entry(sub).or_default().push(&it.sup);
                }
            },
            Component::EquivalentObjectProperties(it) => {
                it.0.iter()
                    .for_each(|member| supers.entry(member).or_default().extend(&it.0));
            }
            Component::ObjectPropertyRange(it) => {
                ranges.entry(&it.ope).or_default().push((&it.ce, axiom))
            }
            _ => {}
        }
    }
    let ranges_of = |property| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![property]);
        while let Some(property) = pending.pop() {
            if seen.insert(property) {
                pending.extend(supers.get(property).into_iter().flatten());
            }
        }
        seen.into_iter()
            .filter_map(|it| ranges.get(it))
            .flatten()
            .copied()
            .collect::<BTreeMap<_, _>>()
    };
    let violations = chains.into_iter().filter_map(|(axiom, last, implied)| {
        let own = ranges_of(last);
        let (_, lacking) = ranges_of(implied)
            .into_iter()
            .find(|(range, _)| !own.contains_key(range))?;
        let cause =
            Cause::Construct("a chain whose last property lacks a range of the implied one");
        Some(Violation {
            because: vec![lacking.clone()],
            ..Violation::new(axiom, cause)
        })
    });
    violations.collect()
}
