//! Changes of two sides that cannot both stand.

use std::sync::Arc;

use otus_document::model::{Axiom, Component, Iri, Prefixes, subject_of};
use otus_document::{Names, OntologyId};
use rustc_hash::FxHashSet;

use crate::changes::{AxiomChange, Delta, lines_of};

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Party {
    Ours,
    Theirs,
}

/// What a conflict is about.
#[derive(Clone, Debug, PartialEq)]
pub enum Disagreement {
    /// Both have given out this ID, to different terms.
    MintedTwice(Iri),
    /// One has deleted a term that the other has changed or used.
    Deleted(Iri),
    /// One has made a term obsolete that the other has used.
    Obsoleted(Iri),
    /// Both have changed a value of which a term, or the ontology, has one: its label, say.
    TwoValues(Option<Iri>, String),
    /// Both have changed one axiom about a term, or about none, each in its own way.
    SameAxiom(Option<Iri>),
    /// Both have changed what a prefix stands for: ours to the first, theirs to the second.
    Prefix(String, [Option<String>; 2]),
}

#[derive(Clone, Debug)]
pub struct Conflict {
    pub about: Disagreement,
    pub ours: Delta,
    pub theirs: Delta,
}

impl Conflict {
    /// Names to [describe](Self::describe) `conflicts` with. A term goes by its label in the `base`,
    /// which both `sides` know, and by its ID if each has made another term of that.
    pub(super) fn names<'a>(
        conflicts: &[Self],
        base: impl Iterator<Item = &'a Arc<Axiom>> + Clone,
        sides: impl Iterator<Item = &'a Arc<Axiom>>,
        prefixes: &Prefixes,
    ) -> Names {
        let known = Names::new(base.clone(), Prefixes::new());
        let minted = FxHashSet::from_iter(conflicts.iter().filter_map(|it| match &it.about {
            Disagreement::MintedTwice(iri) => Some(iri),
            _ => None,
        }));
        let is_wanted = |axiom: &&Arc<Axiom>| match &axiom.component {
            Component::AnnotationAssertion(_) => (subject_of(&axiom.component).iri())
                .is_none_or(|it| known.label(it).is_none() && !minted.contains(it)),
            _ => true,
        };
        Names::new(base.chain(sides.filter(is_wanted)), prefixes.clone())
    }

    /// A line that says what is wrong, and then each side's changes under its name in `sides`.
    pub fn describe(&self, names: &Names, sides: [&str; 2]) -> Vec<String> {
        let term = |iri: &Iri| format!("{} <{iri}>", names.plain(iri));
        let mut lines = vec![match &self.about {
            Disagreement::MintedTwice(iri) => format!("<{iri}> is the ID of two new terms"),
            Disagreement::Deleted(iri) => format!(
                "{} is deleted on one side, and changed or used on the other",
                term(iri)
            ),
            Disagreement::Obsoleted(iri) => format!(
                "{} is made obsolete on one side, and used on the other",
                term(iri)
            ),
            Disagreement::TwoValues(subject, what) => format!(
                "both sides change the {what} of {}",
                subject.as_ref().map_or("the ontology".to_owned(), term)
            ),
            Disagreement::SameAxiom(subject) => format!(
                "both sides change the same axiom{}",
                (subject.as_ref()).map_or(String::new(), |it| format!(" of {}", term(it)))
            ),
            Disagreement::Prefix(name, _) => format!("both sides change the prefix `{name}:`"),
        }];
        for (place, delta) in [&self.ours, &self.theirs].into_iter().enumerate() {
            lines.push(format!("  {}:", sides[place]));
            if let Disagreement::Prefix(_, namespaces) = &self.about {
                let namespace = namespaces[place].as_deref();
                lines.push(format!("    {}", namespace.unwrap_or("removed")));
            }
            for change in AxiomChange::all(delta, OntologyId::ROOT) {
                let own = lines_of(change.direction, &change.axiom, names);
                lines.extend(own.iter().map(|it| format!("    {it}")));
            }
        }
        lines
    }
}
