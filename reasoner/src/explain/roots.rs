//! Finds the unsatisfiable classes that are worth mending first.
//!
//! The stated axioms rule out most at little cost. One that is left still depends on another class
//! if each of its first justifications has a smaller one of another class within it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::expressions::{constant, inclusion};
use super::{Component, Culprit, culprits};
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

/// The search for root causes and culprits, from [`Reasoner::root_causes`].
///
/// It holds the axioms that it needs, so it can move to another thread and is not affected by later
/// changes to the reasoner.
pub struct RootCauses {
    module: Reasoner,
    search: RootSearch,
}

impl RootCauses {
    /// The classes that are not yet known to depend on another, sorted by IRI. Once
    /// [`culprits`](Self::culprits) has finished, these are the roots.
    pub fn candidates(&self) -> Vec<Iri> {
        self.search.candidates().into_keys().collect()
    }

    /// The axioms in one justification of each candidate. That is often far quicker than
    /// [`culprits`](Self::culprits), since a further one can be hard to find or to rule out.
    pub fn first_culprits(&mut self, control: &Control) -> Outcome<Vec<Culprit>> {
        (self.module).culprits_of(Ok(self.search.candidates()), 1, control)
    }

    /// As [`Reasoner::culprits`].
    pub fn culprits(&mut self, control: &Control) -> Outcome<Vec<Culprit>> {
        let roots = self.search.run(&mut self.module, control);
        (self.module).culprits_of(roots, culprits::JUSTIFICATIONS, control)
    }
}

#[derive(Default)]
struct RootSearch {
    /// The classes that the stated axioms do not rule out, and that have yet to be examined.
    open: Roots,
    found: Roots,
}

impl RootSearch {
    fn new(reasoner: &mut Reasoner, control: &Control) -> Result<Self, Failure<Roots>> {
        let open = reasoner.ask_classified(control, |engine| {
            let candidates = root_candidates(engine).into_iter();
            Ok(Roots::from_iter(
                candidates.map(|it| (it.class, it.dependants.into_iter().collect())),
            ))
        })?;
        let found = Roots::new();
        Ok(Self { open, found })
    }

    fn run(&mut self, reasoner: &mut Reasoner, control: &Control) -> Outcome<Roots> {
        let mut work = Ok(());
        while work.is_ok()
            && let Some(first) = self.open.first_entry()
        {
            work = reasoner.source_of(first.key(), control).map(|root| {
                let dependants = self.found.entry(root.clone()).or_default();
                dependants.extend(first.remove().into_iter().chain([root]));
            });
        }
        finished(self.candidates(), work)
    }

    fn candidates(&self) -> Roots {
        let mut roots = self.found.clone();
        for (class, dependants) in self.open.clone() {
            roots.entry(class).or_default().extend(dependants);
        }
        roots
    }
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

    /// Prepares the search for root causes and culprits, which then needs this reasoner no more. It
    /// classifies the ontology; if that is inconsistent, the search finds nothing.
    pub fn root_causes(&mut self, control: &Control) -> Result<RootCauses, Stop> {
        let search = match RootSearch::new(self, control) {
            Ok(search) => search,
            Err(Failure::Inconsistent) => RootSearch::default(),
            Err(Failure::Unfinished { cause, .. }) => return Err(cause),
        };
        let goals = Vec::from_iter(search.open.keys().flat_map(emptiness));
        let module = self.relevant_under(&goals, control)?.into_iter().collect();
        Ok(RootCauses { module, search })
    }

    pub(super) fn roots(&mut self, control: &Control) -> Outcome<Roots> {
        RootSearch::new(self, control)?.run(self, control)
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
