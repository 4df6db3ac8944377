//! Axioms that an author may have had in mind, and that would rule a counter-example out.

use std::collections::BTreeMap;
use std::sync::Arc;

use horned_owl::model as owl;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;

use super::told::Told;
use super::{CounterExample, Remedy};
use crate::explain::expressions::{self, inclusion, intersection, is_constant, union};
use crate::explain::pairs::pairs;
use crate::explain::{Component, Expression, Individual, Property};
use crate::{Axiom, Iri};

/// How many elements of a counter-example are looked at.
const NEAREST: usize = 10;
/// Nobody covers a class with more children than this, or closes a property with more values.
const MOST_OPERANDS: usize = 16;
/// How many candidates of one kind are tried.
const MOST_OF_A_KIND: usize = 40;

/// One axiom to add.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Candidate {
    pub(super) remedy: Remedy,
    pub(super) axiom: Component,
    /// The axioms that it makes redundant.
    pub(super) replaces: Vec<Arc<Axiom>>,
}

/// What a counter-example says of one element.
#[derive(Default)]
struct ElementFacts<'a> {
    /// Each with whether it is forced, and whether it goes without saying.
    classes: Vec<(&'a Iri, bool, bool)>,
    /// The named individuals that it is related to, by property.
    values: BTreeMap<&'a Property, Vec<Individual>>,
}

/// The candidates against `example`, those that assume the least first.
pub(super) fn candidates(
    told: &Told,
    example: &CounterExample,
    goal: &Component,
) -> Vec<Candidate> {
    let near = &example.diagram.elements[..example.near.min(NEAREST)];
    let mut elements: IndexMap<_, _> = near
        .iter()
        .map(|it| (&it.names[0], ElementFacts::default()))
        .collect();
    for fact in &example.diagram.facts {
        match &fact.assertion {
            Component::ClassAssertion(owl::ClassAssertion {
                ce: Expression::Class(class),
                i,
            }) => {
                let classes = elements.get_mut(i).map(|it| &mut it.classes);
                classes
                    .into_iter()
                    .for_each(|it| it.push((&class.0, fact.is_forced, fact.is_implied)));
            }
            Component::ObjectPropertyAssertion(it) if elements.contains_key(&it.from) => {
                let values = elements[&it.from].values.entry(&it.ope).or_default();
                let end = example
                    .diagram
                    .elements
                    .iter()
                    .find(|x| x.names[0] == it.to);
                let names = end.into_iter().flat_map(|it| &it.names);
                values.extend(names.filter(|it| is_named(it)).cloned());
            }
            _ => {}
        }
    }
    let (mut axioms, mut groups) = (IndexSet::<(Remedy, Component)>::new(), FxHashSet::default());
    for (element, facts) in near.iter().zip(elements.values()) {
        let lists = facts.values.values().chain([&element.names]);
        let lists = lists.filter(|it| (2..=MOST_OPERANDS).contains(&it.len()));
        let lists = lists.filter(|it| groups.insert(sorted(it)));
        axioms.extend(lists.map(|it| {
            (
                Remedy::Different,
                owl::DifferentIndividuals(it.clone()).into(),
            )
        }));
        axioms.extend(closures(told, &element.names[0], facts).map(|it| (Remedy::Closure, it)));
        axioms.extend(coverings(told, facts).map(|it| (Remedy::Covering, it)));
        axioms.extend(
            disjointnesses(told, facts)
                .into_iter()
                .map(|it| (Remedy::Disjointness, it)),
        );
    }
    let added = axioms.into_iter().map(|(remedy, axiom)| Candidate {
        remedy,
        axiom,
        replaces: Vec::new(),
    });
    let mut all: Vec<_> = added.chain(definitions(told, goal)).collect();
    all.sort_by_key(|it| it.remedy);
    let kinds = all.chunk_by(|a, b| a.remedy == b.remedy);
    kinds
        .flat_map(|it| it.iter().take(MOST_OF_A_KIND))
        .cloned()
        .collect()
}

fn is_named(individual: &Individual) -> bool {
    matches!(individual, Individual::Named(_))
}

fn sorted<T: Ord + Clone>(items: &[T]) -> Vec<T> {
    crate::ids::sorted(items.iter().cloned())
}

/// That an individual has no values but the known ones, and a class none but those it calls for.
fn closures(
    told: &Told,
    name: &Individual,
    facts: &ElementFacts,
) -> impl Iterator<Item = Component> {
    let only = |property: &Property, fillers: Vec<Expression>| {
        let (ope, bce) = (property.clone(), union(sorted(&fillers)).into());
        Expression::ObjectAllValuesFrom { ope, bce }
    };
    let mut closures = Vec::new();
    for (property, values) in facts.values.iter().filter(|_| is_named(name)) {
        let known = (!values.is_empty()).then(|| Expression::ObjectOneOf(sorted(values)));
        let (ce, i) = (only(property, known.into_iter().collect()), name.clone());
        closures
            .extend((values.len() <= MOST_OPERANDS).then(|| owl::ClassAssertion { ce, i }.into()));
    }
    for &(class, ..) in facts.classes.iter().filter(|it| it.1 && !it.2) {
        let mut fillers = BTreeMap::<_, Vec<_>>::new();
        // The nearest class that calls for a property is the one whose list is meant to be whole.
        for above in told.lineage(class) {
            let mut own = BTreeMap::<_, Vec<_>>::new();
            for (property, filler) in told.conditions(above).filter_map(called_for) {
                own.entry(property).or_default().push(filler);
            }
            own.append(&mut fillers);
            fillers = own;
        }
        fillers.retain(|property, all| {
            facts.values.contains_key(property) && all.len() <= MOST_OPERANDS
        });
        let restrictions = fillers
            .into_iter()
            .map(|(property, all)| only(property, all));
        closures.extend(restrictions.map(|it| inclusion(class.clone().into(), it)));
    }
    closures.into_iter()
}

/// The property and the class of a value that a restriction calls for.
fn called_for(restriction: &Expression) -> Option<(&Property, Expression)> {
    match restriction {
        Expression::ObjectSomeValuesFrom { ope, bce }
        | Expression::ObjectMinCardinality { n: 1.., ope, bce }
        | Expression::ObjectExactCardinality { n: 1.., ope, bce } => {
            Some((ope, (**bce).clone())).filter(|_| !is_constant(bce, true))
        }
        Expression::ObjectHasValue { ope, i } => {
            Some((ope, Expression::ObjectOneOf(vec![i.clone()])))
        }
        _ => None,
    }
}

/// That a class has no instances but those of its children, where the element is in none of them.
fn coverings<'a>(told: &'a Told, facts: &'a ElementFacts) -> impl Iterator<Item = Component> + 'a {
    facts.classes.iter().filter_map(|&(class, ..)| {
        let children = told
            .children
            .get(class)
            .filter(|it| (2..=MOST_OPERANDS).contains(&it.len()))?;
        let is_covered = facts.classes.iter().any(|it| children.contains(it.0));
        let cases: Vec<_> = children.iter().map(|it| it.clone().into()).collect();
        (!is_covered).then(|| inclusion(class.clone().into(), union(sorted(&cases))))
    })
}

/// That two of the element's classes are disjoint: siblings, or else its most specific ones.
fn disjointnesses(told: &Told, facts: &ElementFacts) -> Vec<Component> {
    let disjoint = |classes: Vec<&Iri>| -> Component {
        let classes: Vec<Expression> = classes.into_iter().map(|it| it.clone().into()).collect();
        owl::DisjointClasses(sorted(&classes)).into()
    };
    let (mut siblings, mut others) = (Vec::new(), Vec::new());
    for ((first, _, is_first_implied), (second, _, is_second_implied)) in pairs(&facts.classes) {
        let is_top = |class| {
            told.parents(class)
                .all(|it| is_constant(&it.clone().into(), true))
        };
        let is_parent = |it: &&Iri| {
            told.children
                .get(*it)
                .is_some_and(|it| it.contains(first) && it.contains(second))
        };
        if let Some(parent) = told.parents(first).find(is_parent) {
            siblings.push(disjoint(vec![first, second]));
            let all = &told.children[parent];
            others.extend(
                (3..=MOST_OPERANDS)
                    .contains(&all.len())
                    .then(|| disjoint(all.iter().collect())),
            );
        } else if is_top(first) && is_top(second) || !is_first_implied && !is_second_implied {
            others.push(disjoint(vec![first, second]));
        }
    }
    [siblings, others].concat()
}

/// That the conditions of a primitive class, on which the goal hangs, are sufficient too.
fn definitions(told: &Told, goal: &Component) -> Vec<Candidate> {
    let operands = expressions::operands(goal);
    let wanted = operands
        .iter()
        .skip(usize::from(matches!(goal, Component::SubClassOf(_))));
    let mut classes: IndexSet<_> = wanted.flat_map(|it| expressions::classes_in(it)).collect();
    let (mut candidates, mut next) = (Vec::new(), 0);
    while let Some(&class) = classes.get_index(next).filter(|_| next < MOST_OF_A_KIND) {
        next += 1;
        classes.extend(told.conditions(class).flat_map(expressions::classes_in));
        let stated = told.stated.get(class).map_or(&[][..], |it| it);
        let conditions: Vec<_> = told.conditions(class).cloned().collect();
        let is_primitive = stated
            .iter()
            .all(|it| matches!(it.0.component, Component::SubClassOf(_)));
        if is_primitive && !matches!(conditions[..], [] | [Expression::Class(_)]) {
            let sides = vec![class.clone().into(), intersection(sorted(&conditions))];
            let plain = stated
                .iter()
                .map(|it| it.0.clone())
                .filter(|it| it.ann.is_empty());
            candidates.push(Candidate {
                remedy: Remedy::Definition,
                axiom: owl::EquivalentClasses(sides).into(),
                replaces: plain.collect(),
            });
        }
    }
    candidates
}
