//! Conflict analysis: traces the atoms of a conflict back to the choices that they follow from.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::ids::AtomId;
use crate::program::{Effect, Meaning, Program};
use crate::saturation::{Key, tidy_key};

/// The `choices` that `culprits` follow from. All are atoms of `label`, which is in the order of
/// derivation, so the reasons can be read off it and need not be kept while all goes well.
pub(super) fn blame(
    program: &Program,
    label: &[AtomId],
    choices: &[AtomId],
    culprits: &[AtomId],
) -> Key {
    let places: FxHashMap<_, usize> = label.iter().copied().zip(0..).collect();
    let Some(certain) = choices.first().map(|it| places[it]) else {
        return Key::new();
    };
    let reasons = reasons(program, label, &places);
    let mut is_blamed = vec![false; label.len()];
    culprits.iter().for_each(|it| is_blamed[places[it]] = true);
    let mut blamed = Key::new();
    for place in (certain..label.len()).rev() {
        match &reasons[place] {
            _ if !is_blamed[place] => {}
            _ if choices.contains(&label[place]) => blamed.push(label[place]),
            Some(premises) => premises.iter().for_each(|&it| is_blamed[it] = true),
            // It came over a loop or from data values, and may rest on anything before it.
            None => is_blamed[..place].fill(true),
        }
    }
    tidy_key(&mut blamed);
    blamed
}

/// For each place in the label, earlier places that its atom follows from.
fn reasons(
    program: &Program,
    label: &[AtomId],
    places: &FxHashMap<AtomId, usize>,
) -> Vec<Option<SmallVec<[usize; 2]>>> {
    let mut reasons = vec![None; label.len()];
    let mut note = |head: AtomId, premises: SmallVec<[usize; 2]>| {
        if let Some(&place) = places.get(&head)
            && premises.iter().all(|&it| it < place)
        {
            reasons[place].get_or_insert(premises);
        }
    };
    // The clauses of `TOP` do not hold of a data value.
    let is_data = places.contains_key(&AtomId::LITERAL);
    for (place, &atom) in label.iter().enumerate().skip(usize::from(is_data)) {
        for clause in &program.clauses[atom] {
            match clause.effect {
                Effect::Implies(head) => note(head, smallvec![place]),
                Effect::With { partner, head } => {
                    if let Some(&other) = places.get(&partner) {
                        note(head, smallvec![place, other]);
                    }
                }
                Effect::All(..) | Effect::Link(..) => {}
            }
        }
        if let Meaning::AtLeast(existential) = program.meanings[atom] {
            let domain = program.domains[existential.role].iter();
            domain.for_each(|&it| note(it, smallvec![place]));
        }
    }
    reasons
}
