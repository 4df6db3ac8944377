//! Finds the unsatisfiable classes that are worth mending first.
//!
//! The stated axioms rule out most at little cost. One that is left still depends on another class
//! if each of its first justifications has a smaller one of another class within it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::Component;
use super::expressions::{constant, inclusion};
use crate::infer::root_candidates;
use crate::outcome::finished;
use crate::{Axiom, Control, Failure, Iri, Outcome, Reasoner, Stop};

/// How many justifications of a class are searched for a fault of its own.
const JUSTIFICATIONS: usize = 4;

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
        let candidates = self.ask_classified(control, |engine| Ok(root_candidates(engine)));
        let candidates = candidates.map_err(|failure| failure.map(|_| Roots::new()))?;
        for candidate in candidates {
            let source = work.and_then(|()| self.source_of(&candidate.class, control));
            work = source.as_ref().map(|_| ()).map_err(|cause| *cause);
            let root = source.unwrap_or(candidate.class);
            let dependants = roots.entry(root.clone()).or_default();
            dependants.extend(candidate.dependants.into_iter().chain([root]));
        }
        finished(roots, work)
    }

    /// The class itself if it has a fault of its own, or else one that it depends on.
    fn source_of(&mut self, class: &Iri, control: &Control) -> Result<Iri, Stop> {
        let (mut justifications, mut source) = (self.justifications(&emptiness(class)), None);
        for _ in 0..JUSTIFICATIONS {
            let Some(axioms) = justifications.next(control)? else {
                break;
            };
            match innermost(class, axioms, control)? {
                own if own == *class => return Ok(own),
                other => source.get_or_insert(other),
            };
        }
        Ok(source.unwrap_or_else(|| class.clone()))
    }
}

/// Of the classes that `axioms`, a justification of `class`, make unsatisfiable, the one that needs
/// the fewest of them.
fn innermost(class: &Iri, axioms: Vec<Arc<Axiom>>, control: &Control) -> Result<Iri, Stop> {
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
