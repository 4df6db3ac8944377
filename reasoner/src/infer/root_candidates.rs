//! Tells the unsatisfiable classes that may have a fault of their own from those that inherit one.
//!
//! A class depends on another when the stated axioms make each of its instances be, or be related
//! to, an instance of the other. The candidates for a root depend on no other, or only on each
//! other.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Engine;
use super::classes::{class_atom, class_of};
use crate::ids::{AtomId, sorted};
use crate::program::{Effect, Meaning, Program, Restriction};
use crate::{GroupId, Iri};

pub(crate) struct RootCandidate {
    pub(crate) class: Iri,
    /// The classes that depend on it, directly or not, and itself.
    pub(crate) dependants: Vec<Iri>,
}

/// Sorted by IRI. Of classes that depend on each other, one stands for all. The classes must
/// have been classified.
pub(crate) fn root_candidates(engine: &Engine) -> Vec<RootCandidate> {
    let (program, hierarchy) = (engine.program(), &engine.classification.taxonomy.hierarchy);
    let items = hierarchy.items.iter();
    let items = items.filter(|&(id, it)| it.group == GroupId::BOTTOM && id != it.group);
    let named = items.filter_map(|(id, it)| Some((it.iri.clone()?, class_atom(program, id))));
    let classes = sorted(named);
    let places: FxHashMap<_, _> = classes.iter().map(|it| it.1).zip(0..).collect();
    let mut dependants = vec![Vec::new(); classes.len()];
    for (index, &(_, atom)) in classes.iter().enumerate() {
        for needed in needed_classes(program, atom, &places) {
            dependants[needed].push(index);
        }
    }
    // The class that a depth-first walk finishes last depends on none outside its own cycle.
    let (mut seen, mut order) = (vec![false; classes.len()], Vec::new());
    (0..classes.len()).for_each(|start| walk(&dependants, start, &mut seen, &mut order));
    let mut covered = vec![false; classes.len()];
    let roots = order.iter().rev().filter(|&&it| {
        let is_root = !covered[it];
        walk(&dependants, it, &mut covered, &mut Vec::new());
        is_root
    });
    let roots = sorted(roots.copied());
    let root = |root: usize| {
        let (mut seen, mut below) = (vec![false; classes.len()], Vec::new());
        walk(&dependants, root, &mut seen, &mut below);
        RootCandidate {
            class: classes[root].0.clone(),
            dependants: below.iter().map(|&it| classes[it].0.clone()).collect(),
        }
    };
    roots.into_iter().map(root).collect()
}

/// Depth first from `start`, listing each new class once all beyond it are listed.
fn walk(next: &[Vec<usize>], start: usize, seen: &mut [bool], finished: &mut Vec<usize>) {
    let mut path = Vec::new();
    if !std::mem::replace(&mut seen[start], true) {
        path.push((start, next[start].iter()));
    }
    while let Some((class, beyond)) = path.last_mut() {
        match beyond.find(|&&it| !std::mem::replace(&mut seen[it], true)) {
            Some(&new) => path.push((new, next[new].iter())),
            None => {
                finished.push(*class);
                path.pop();
            }
        }
    }
}

/// The unsatisfiable classes, by their places, that the class `start` calls for directly.
fn needed_classes(
    program: &Program,
    start: AtomId,
    places: &FxHashMap<AtomId, usize>,
) -> Vec<usize> {
    let (mut seen, mut next) = (FxHashSet::from_iter([start]), vec![start]);
    let (mut needed, mut roles, mut universals) = (Vec::new(), Vec::new(), Vec::new());
    while let Some(atom) = next.pop() {
        if atom != start && class_of(program, atom).is_some() {
            needed.extend(places.get(&atom));
            continue;
        }
        let mut called_for = Vec::new();
        for clause in &program.clauses[atom] {
            match clause.effect {
                Effect::Implies(head) => called_for.push(head),
                Effect::All(role, filler) if atom == start => universals.push((role, filler)),
                _ => {}
            }
        }
        match &program.meanings[atom] {
            &Meaning::AtLeast(Restriction { role, filler, .. }) => {
                roles.push(role);
                called_for.push(filler);
                called_for.extend(
                    program.domains[role]
                        .iter()
                        .chain(&program.domains[role.inverse()]),
                );
            }
            Meaning::Or(disjuncts) if disjuncts.iter().all(|it| places.contains_key(it)) => {
                called_for.extend(disjuncts)
            }
            _ => {}
        }
        next.extend(called_for.into_iter().filter(|&it| seen.insert(it)));
    }
    universals.retain(|it| roles.iter().any(|&role| program.roles.implies(role, it.0)));
    needed.extend(universals.iter().filter_map(|it| places.get(&it.1)));
    needed
}
