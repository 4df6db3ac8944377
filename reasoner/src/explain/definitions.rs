//! Finds the definitions that can be in no justification.
//!
//! If a class occurs only as the defined name of one equivalence, any model of the other axioms can
//! give it the instances of its definition. The definition then adds nothing to what follows about
//! the other names, in any subset of the axioms. Yet recognising its instances can be most of the
//! work where there are many individuals.

use rustc_hash::FxHashMap;

use super::expressions::{classes_in, is_constant, operands};
use super::{Component, Expression};
use crate::Iri;

/// For each of `axioms`, whether it defines a class that `goals` do not mention, and that no axiom
/// does but other such definitions.
pub(super) fn unused_definitions(axioms: &[&Component], goals: &[Component]) -> Vec<bool> {
    let mut is_unused = vec![false; axioms.len()];
    let all = || axioms.iter().copied().chain(goals);
    // Rules and keys apply to every individual that is named anywhere, even in a definition.
    if all().any(|it| matches!(it, Component::Rule(_) | Component::HasKey(_))) {
        return is_unused;
    }
    let mut uses = FxHashMap::<_, usize>::default();
    for class in all().flat_map(mentioned_classes) {
        *uses.entry(class).or_default() += 1;
    }
    let places = axioms.iter().enumerate();
    let defined = places.flat_map(|(place, it)| defined_classes(it).map(move |it| (it, place)));
    let (mut next, definitions): (Vec<_>, FxHashMap<_, _>) = defined.map(|it| (it.0, it)).unzip();
    while let Some(class) = next.pop() {
        if let (1, Some(&place)) = (uses[class], definitions.get(class))
            && !std::mem::replace(&mut is_unused[place], true)
        {
            for other in mentioned_classes(axioms[place]) {
                uses.entry(other).and_modify(|it| *it -= 1);
                next.push(other);
            }
        }
    }
    is_unused
}

fn mentioned_classes(axiom: &Component) -> impl Iterator<Item = &Iri> {
    let whole = match axiom {
        Component::DisjointUnion(union) => Some(&union.0.0),
        _ => None,
    };
    let within = operands(axiom).into_iter().flat_map(classes_in);
    within.chain(whole)
}

/// The sides of an equivalence of two that are names.
fn defined_classes(axiom: &Component) -> impl Iterator<Item = &Iri> {
    let sides = match axiom {
        Component::EquivalentClasses(it) if it.0.len() == 2 => &it.0[..],
        _ => &[],
    };
    sides.iter().filter_map(|side| match side {
        _ if is_constant(side, true) || is_constant(side, false) => None,
        Expression::Class(class) => Some(&class.0),
        _ => None,
    })
}
