//! What an ontology holds: counts, the name of its logic, and the profiles of OWL 2 that it is in.
//!
//! All of it is read off the axioms' form; nothing is inferred.

mod counts;
mod grammar;
mod logic;
mod restrictions;
#[cfg(test)]
mod tests;
mod usage;

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;

pub use counts::Counts;

use crate::left_out::renamed;
use crate::{Axiom, Iri, Reason};
use counts::EntityCounter;
use usage::Usage;

/// OWL 2 DL, or one of its three sublanguages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Profile {
    /// All that has a decidable direct semantics. DL-safe rules are counted in.
    Dl,
    /// Existential restrictions, for large terminologies.
    El,
    /// What can be answered by rewriting a query for a database.
    Ql,
    /// What a rule engine can answer.
    Rl,
}

impl Profile {
    /// The four, OWL 2 DL first.
    pub const ALL: [Profile; 4] = [Profile::Dl, Profile::El, Profile::Ql, Profile::Rl];
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Profile::Dl => "OWL 2 DL",
            Profile::El => "OWL 2 EL",
            Profile::Ql => "OWL 2 QL",
            Profile::Rl => "OWL 2 RL",
        })
    }
}

/// An axiom that keeps an ontology out of a profile.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The axiom.
    pub axiom: Arc<Axiom>,
    /// What is wrong with it.
    pub cause: Cause,
    /// The other axioms that make it so.
    pub because: Vec<Arc<Axiom>>,
}

impl Violation {
    fn new(axiom: &Arc<Axiom>, cause: Cause) -> Self {
        Violation {
            axiom: axiom.clone(),
            cause,
            because: Vec::new(),
        }
    }
}

/// Why an axiom is outside a profile. A fault of a name is given once, where it is first met.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The profile has no such axiom or expression, or not in that place. The text is for people.
    #[error("the profile does not allow {0}")]
    Construct(&'static str),
    /// The profile does not have the datatype.
    #[error("the profile does not have the datatype <{0}>")]
    Datatype(Iri),
    /// A class, property or datatype has no declaration. Reasoning is not affected.
    #[error("<{0}> is not declared")]
    Undeclared(Iri),
    /// An entity's name is in the vocabulary of OWL, RDF, RDFS or XML Schema.
    #[error("<{0}> is a reserved name")]
    ReservedName(Iri),
    /// One name is two kinds of property, or both a class and a datatype.
    #[error("<{0}> is used as two kinds of property, or as both a class and a datatype")]
    MixedKinds(Iri),
    /// The reasoner leaves the axiom out, unless it counts only to `min 1` or `max 0`.
    #[error("{0}")]
    LeftOut(Reason),
}

impl Cause {
    /// The message, with the entity that it is about called what `name` says in place of `<IRI>`.
    pub fn to_string_with(&self, name: impl FnOnce(&Iri) -> String) -> String {
        match self {
            Self::Construct(_) => self.to_string(),
            Self::Datatype(iri)
            | Self::Undeclared(iri)
            | Self::ReservedName(iri)
            | Self::MixedKinds(iri) => renamed(self, iri, name),
            Self::LeftOut(reason) => reason.to_string_with(name),
        }
    }
}

/// The measurements of an ontology.
///
/// ```
/// use std::sync::Arc;
/// use horned_owl::model::{Build, DeclareObjectProperty, SymmetricObjectProperty};
/// use otus_reasoner::profile::{Profile, Survey};
///
/// let knows = Build::new_arc().object_property("http://example.org/knows");
/// let survey = Survey::of(&[
///     Arc::new(DeclareObjectProperty(knows.clone()).into()),
///     Arc::new(SymmetricObjectProperty(knows.into()).into()),
/// ]);
/// assert_eq!(survey.logic(), "ALCI");
/// assert!(survey.is_in(Profile::Rl) && !survey.is_in(Profile::El));
/// ```
#[derive(Clone, Debug)]
pub struct Survey {
    counts: Counts,
    logic: String,
    /// In the order of [`Profile::ALL`]. What is outside OWL 2 DL is in the first list alone.
    violations: [Vec<Violation>; 4],
}

impl Survey {
    /// Surveys an ontology together with its imports. An axiom that is given twice counts once.
    pub fn of<'a>(axioms: impl IntoIterator<Item = &'a Arc<Axiom>>) -> Survey {
        let mut seen = FxHashSet::default();
        let axioms: Vec<&Arc<Axiom>> = axioms.into_iter().filter(|&it| seen.insert(it)).collect();
        let mut counter = EntityCounter::default();
        let mut features = logic::Features::default();
        let mut violations: [Vec<Violation>; 4] = Default::default();
        let mut restricted = Vec::new();
        let mut usage = Usage::default();
        for &axiom in &axioms {
            usage = usage.of(axiom);
            counter.add(axiom, &usage);
            features.add(&axiom.component, &usage);
            if usage.is_restricted {
                restricted.push(axiom.clone());
            }
            for profile in Profile::ALL {
                if let Err(cause) = grammar::check(profile, &axiom.component, &usage) {
                    violations[profile as usize].push(Violation::new(axiom, cause));
                }
            }
        }
        let [dl, el, ..] = &mut violations;
        dl.extend(restrictions::left_out(restricted));
        dl.extend(restrictions::anonymous_tangles(&axioms));
        dl.extend(counter.misused_names());
        el.extend(restrictions::chains_beyond_ranges(&axioms));
        Survey {
            counts: counter.finish(),
            logic: features.name(),
            violations,
        }
    }

    /// How many entities and axioms there are.
    pub fn counts(&self) -> &Counts {
        &self.counts
    }

    /// The name of the description logic, from `ALC` to `SROIQ(D)`.
    pub fn logic(&self) -> &str {
        &self.logic
    }

    /// Whether nothing keeps the ontology out of the profile.
    pub fn is_in(&self, profile: Profile) -> bool {
        self.violations(profile).next().is_none()
    }

    /// What keeps the ontology out of a profile: its own limits first, then those of OWL 2 DL.
    pub fn violations(&self, profile: Profile) -> impl Iterator<Item = &Violation> {
        let inherited = (profile != Profile::Dl).then(|| &self.violations[Profile::Dl as usize]);
        self.violations[profile as usize]
            .iter()
            .chain(inherited.into_iter().flatten())
    }
}
