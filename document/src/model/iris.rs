//! Finds and replaces the IRIs of an axiom, and searches its literals.

use super::{Axiom, EntityKind, Iri, Literal, Place, Visit, VisitMut, canonical};

/// Calls `each` for every IRI in an axiom and its annotations, repeats included.
pub fn for_each_iri(axiom: &Axiom, each: impl FnMut(Place, &Iri)) {
    struct Each<F>(F);
    impl<F: FnMut(Place, &Iri)> Visit for Each<F> {
        fn iri(&mut self, place: Place, iri: &Iri) {
            self.0(place, iri);
        }
    }
    Each(each).axiom(axiom);
}

/// Calls `each` for every entity in an axiom and its annotations, repeats included.
pub fn for_each_entity(axiom: &Axiom, mut each: impl FnMut(EntityKind, &Iri)) {
    for_each_iri(axiom, |place, iri| {
        if let Place::Entity(kind) = place {
            each(kind, iri);
        }
    });
}

/// A canonical copy of `axiom` in which each IRI that `replacement` answers for is replaced.
pub fn map_iris(axiom: &Axiom, replacement: impl FnMut(Place, &Iri) -> Option<Iri>) -> Axiom {
    struct Replace<F>(F);
    impl<F: FnMut(Place, &Iri) -> Option<Iri>> VisitMut for Replace<F> {
        fn iri(&mut self, place: Place, iri: &mut Iri) {
            if let Some(new) = self.0(place, iri) {
                *iri = new;
            }
        }
    }
    let mut copy = axiom.clone();
    Replace(replacement).axiom(&mut copy);
    canonical(copy)
}

/// Whether the text of some literal in an axiom or its annotations passes `test`.
pub(crate) fn has_literal(axiom: &Axiom, test: impl Fn(&str) -> bool) -> bool {
    struct Find<F>(F, bool);
    impl<F: Fn(&str) -> bool> Visit for Find<F> {
        fn on_literal(&mut self, literal: &Literal) {
            self.1 = self.1 || self.0(literal.literal());
        }
    }
    let mut find = Find(test, false);
    find.axiom(axiom);
    find.1
}
