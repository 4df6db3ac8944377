//! Finds the unsatisfiable classes that are worth mending first.
//!
//! The stated axioms rule out most at little cost. One that is left still depends on another class
//! if its justification has a smaller one of that class within it.

use std::collections::{BTreeMap, BTreeSet};

use super::Component;
use super::expressions::{constant, inclusion};
use crate::outcome::finished;
use crate::{Control, Failure, Iri, Outcome, Reasoner, Stop};

/// Each root with the classes that depend on it, directly or not, and itself.
pub(super) type Roots = BTreeMap<Iri, BTreeSet<Iri>>;

pub(super) fn emptiness(class: &Iri) -> [Component; 1] {
    [inclusion(class.clone().into(), constant(false))]
}

impl Reasoner {
    /// The unsatisfiable classes that are not so because they need another, sorted by IRI. Mending
    /// these mends the others, unless those have faults of their own as well. An unfinished list may
    /// have some that do depend on another.
    pub fn root_unsatisfiable_classes(&mut self, control: &Control) -> Outcome<Vec<Iri>> {
        let classes = |roots: Roots| roots.into_keys().collect();
        self.roots(control)
            .map(classes)
            .map_err(|failure| failure.map(classes))
    }

    pub(super) fn roots(&mut self, control: &Control) -> Outcome<Roots> {
        let (mut roots, mut work) = (Roots::new(), Ok(()));
        for suspect in self.classified(control)?.suspects() {
            let source = work.and_then(|()| self.source_of(&suspect.class, control));
            work = source.as_ref().map(|_| ()).map_err(|cause| *cause);
            let root = source.unwrap_or(suspect.class);
            let dependants = roots.entry(root.clone()).or_default();
            dependants.extend(suspect.dependants.into_iter().chain([root]));
        }
        finished(roots, work)
    }

    /// Of the classes that a justification of `class` makes unsatisfiable, the one that needs least
    /// of it.
    fn source_of(&mut self, class: &Iri, control: &Control) -> Result<Iri, Stop> {
        let axioms = self
            .justifications(&emptiness(class))
            .next(control)?
            .unwrap_or_default();
        let mut best = (axioms.len(), class.clone());
        let mut alone: Reasoner = axioms.into_iter().collect();
        let classes = match alone.classes(control) {
            Ok(classes) => classes,
            Err(Failure::Unfinished { cause, .. }) => return Err(cause),
            Err(Failure::Inconsistent) => return Ok(best.1),
        };
        let others = classes.members(classes.bottom()).iter().skip(1);
        for other in others.filter(|&it| it != class) {
            if let Some(fewer) = alone.justifications(&emptiness(other)).next(control)?
                && fewer.len() < best.0
            {
                best = (fewer.len(), other.clone());
            }
        }
        Ok(best.1)
    }
}
