//! Finds and renames the anonymous individuals of an axiom.

use super::{AnonymousIndividual, Axiom, Visit, VisitMut, canonical};

/// The anonymous individuals of an axiom, repeats included.
pub fn anonymous_in(axiom: &Axiom) -> Vec<AnonymousIndividual> {
    struct Collect(Vec<AnonymousIndividual>);
    impl Visit for Collect {
        fn anonymous(&mut self, individual: &AnonymousIndividual) {
            self.0.push(individual.clone());
        }
    }
    let mut found = Collect(Vec::new());
    found.axiom(axiom);
    found.0
}

pub(crate) fn has_anonymous(axiom: &Axiom) -> bool {
    !anonymous_in(axiom).is_empty()
}

/// A canonical copy of `axiom` in which each node id that `replacement` answers for is replaced.
pub fn map_anonymous(axiom: &Axiom, replacement: impl FnMut(&str) -> Option<String>) -> Axiom {
    struct Replace<F>(F);
    impl<F: FnMut(&str) -> Option<String>> VisitMut for Replace<F> {
        fn anonymous(&mut self, individual: &mut AnonymousIndividual) {
            if let Some(id) = self.0(individual) {
                individual.0 = id.into();
            }
        }
    }
    let mut copy = axiom.clone();
    Replace(replacement).axiom(&mut copy);
    canonical(copy)
}
