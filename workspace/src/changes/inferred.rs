//! The inferences that one version of an ontology has and another lacks.
//!
//! Only direct parents, types and equivalents are listed, since the rest follow from those.

use std::sync::Arc;

use otus_document::Names;
use otus_document::manchester::Renderer;
use otus_document::model::{Axiom, Component, Entity, EntityKind, Iri, Prefixes, canonical};
use otus_document::refactor::link_to_parent;
use otus_reasoner::{GroupId, Hierarchy, Stop};
use rustc_hash::FxHashSet;

use super::listing::{AxiomChange, Direction, fenced, lines_of, names_in};
use crate::batch::BatchSession;
use crate::classification::{Classification, equivalence_axiom, representative};
use crate::explain::impossibility;

/// What reasoning over one version has found.
#[derive(Clone)]
pub struct Findings {
    /// `None` if it is inconsistent.
    pub classification: Option<Classification>,
    /// What the reasoner has had to do without, in a few words.
    pub gap: Option<String>,
    pub stop: Option<Stop>,
}

impl Findings {
    pub fn of(session: &mut BatchSession) -> Self {
        let classification = session.classify();
        let left_out = session.reasoner.left_out().to_vec();
        Self {
            classification,
            gap: session.gap(&left_out),
            stop: session.stop(),
        }
    }

    /// Whether the reasoner broke off at some chance point, so that what it lacks means nothing.
    fn is_cut_short(&self) -> bool {
        self.stop.is_some_and(|it| it != Stop::FirstStage)
    }
}

pub struct Consequences {
    /// By the names of their subjects, as are the lost ones.
    pub gained: Vec<Arc<Axiom>>,
    pub lost: Vec<Arc<Axiom>>,
    /// Why the lists are empty or unsure, in sentences. With none, they are exact.
    pub caveats: Vec<String>,
    pub has_inconsistent_side: bool,
    names: Names,
}

impl Default for Consequences {
    /// Those of changes that have no logical meaning.
    fn default() -> Self {
        Self {
            gained: Vec::new(),
            lost: Vec::new(),
            caveats: Vec::new(),
            has_inconsistent_side: false,
            names: Names::new([], Prefixes::new()),
        }
    }
}

impl Consequences {
    /// Leaves out what is itself among the `stated` changes. `axioms` are the newer version's.
    pub fn between<'a>(
        [older, newer]: [&Findings; 2],
        stated: &[AxiomChange],
        axioms: impl Iterator<Item = &'a Arc<Axiom>>,
        prefixes: Prefixes,
    ) -> Self {
        let (mut gained, mut lost) = (Vec::new(), Vec::new());
        let both = older
            .classification
            .as_ref()
            .zip(newer.classification.as_ref());
        if let Some((before, after)) = both {
            let found = |direction, one, other| {
                let own = stated.iter().filter(|it| it.direction == direction);
                let mut search = LinkSearch {
                    direction,
                    stated: own.map(|it| &it.axiom.component).collect(),
                    found: Vec::new(),
                };
                search.all(one, other);
                search.found
            };
            if !older.is_cut_short() {
                gained = found(Direction::Added, after, before);
            }
            if !newer.is_cut_short() {
                lost = found(Direction::Removed, before, after);
            }
        }
        let names = names_in(&[&gained[..], &lost].concat(), axioms, prefixes);
        for list in [&mut gained, &mut lost] {
            list.sort_by_cached_key(|it| {
                let text = Renderer::new(&names).axiom(&it.component);
                (text.as_str().replace('\'', "").to_lowercase(), it.clone())
            });
        }
        Self {
            gained,
            lost,
            caveats: caveats(older, newer),
            has_inconsistent_side: both.is_none(),
            names,
        }
    }

    /// The lists that have anything in them, each with its title.
    pub fn lists(&self) -> impl Iterator<Item = (&'static str, Direction, &[Arc<Axiom>])> {
        let lists = [
            ("Inferences gained", Direction::Added, &self.gained[..]),
            ("Inferences lost", Direction::Removed, &self.lost[..]),
        ];
        lists.into_iter().filter(|it| !it.2.is_empty())
    }

    /// The same, with a line of text for each inference.
    pub fn sections(&self) -> impl Iterator<Item = (&'static str, Vec<String>)> {
        self.lists().map(|(title, direction, axioms)| {
            let lines = (axioms.iter()).flat_map(|it| lines_of(direction, it, &self.names));
            (title, lines.collect())
        })
    }

    /// What to say besides the lists.
    pub fn remarks(&self) -> Vec<String> {
        match self.caveats.is_empty() && self.lists().next().is_none() {
            true => vec!["No inference was gained or lost.".to_owned()],
            false => self.caveats.clone(),
        }
    }

    /// To follow that of a [`Listing`](super::Listing).
    pub fn markdown(&self) -> String {
        let mut text = "\n## Changed inferences\n".to_owned();
        text.extend(self.remarks().iter().map(|it| format!("\n{it}\n")));
        for (title, lines) in self.sections() {
            text += &format!("\n### {title}\n\n{}", fenced(&lines));
        }
        text
    }
}

fn caveats(older: &Findings, newer: &Findings) -> Vec<String> {
    let sides = [("older", older, "gained"), ("newer", newer, "lost")];
    let inconsistent = sides.iter().filter(|it| it.1.classification.is_none());
    let mut caveats = Vec::from_iter(inconsistent.map(|(side, ..)| {
        format!("The {side} version is inconsistent, so its inferences cannot be compared.")
    }));
    if !caveats.is_empty() {
        return caveats;
    }
    let cause = |findings: &Findings| match findings.stop {
        Some(Stop::FirstStage) => Some("only the first stage was done".to_owned()),
        stop => stop.map(|it| it.to_string()).or(findings.gap.clone()),
    };
    if let Some(cause) = cause(older).filter(|it| Some(it) == cause(newer).as_ref()) {
        let effect = match older.is_cut_short() {
            true => "no inferences can be compared",
            false => "more inferences may differ, and one that is listed may hold in both",
        };
        return vec![format!(
            "Reasoning over both versions is incomplete ({cause}): {effect}."
        )];
    }
    for (side, findings, verb) in sides {
        let effect = match findings.is_cut_short() {
            true => format!("what was {verb} is unknown"),
            false => format!("an inference that is listed as {verb} may hold in both"),
        };
        caveats.extend(cause(findings).map(|cause| {
            format!("Reasoning over the {side} version is incomplete ({cause}): {effect}.")
        }));
    }
    caveats
}

/// Looks for what holds in `one` classification and not in an `other`.
struct LinkSearch<'a> {
    direction: Direction,
    stated: FxHashSet<&'a Component>,
    found: Vec<Arc<Axiom>>,
}

impl LinkSearch<'_> {
    fn all(&mut self, one: &Classification, other: &Classification) {
        for (kind, one, other) in [
            (EntityKind::Class, &one.classes, &other.classes),
            (
                EntityKind::ObjectProperty,
                &one.object_properties,
                &other.object_properties,
            ),
            (
                EntityKind::DataProperty,
                &one.data_properties,
                &other.data_properties,
            ),
        ] {
            (one.groups()).for_each(|group| self.group(kind, group, [one, other]));
        }
        let known = FxHashSet::from_iter(other.types.individuals());
        for iri in one.types.individuals() {
            if self.direction == Direction::Added || known.contains(iri) {
                let individual = Entity::new(EntityKind::Individual, iri.clone());
                let types = [&one.types, &other.types].map(|it| it.direct_types(iri));
                let classes = [&*one.classes, &other.classes];
                self.links(&individual, EntityKind::Class, types, classes);
            }
        }
    }

    fn group(&mut self, kind: EntityKind, group: GroupId, [one, other]: [&Hierarchy; 2]) {
        otus_document::interrupt::checkpoint();
        let mut first: Option<&Iri> = None;
        // Members that were equivalent already need only one line between them.
        let mut seen = FxHashSet::default();
        for iri in one.members(group) {
            let (entity, counterpart) = (Entity::new(kind, iri.clone()), other.group_of(iri));
            // Everything holds of what is empty.
            if counterpart == Some(other.bottom()) || self.is_deleted(iri, other) {
                continue;
            }
            if group == one.bottom() {
                self.note(Some(impossibility(&entity)));
                continue;
            }
            let is_apart = counterpart.is_none_or(|it| seen.insert(it));
            match first {
                Some(first) if is_apart => self.note(equivalence_axiom(&entity, first)),
                Some(_) => {}
                None => first = Some(iri),
            }
            let own = counterpart.unwrap_or(other.top());
            self.links(&entity, kind, [one.parents(group), &[own]], [one, other]);
        }
    }

    /// Notes each of the `parents` of `child` that is not at or above its `places` in `other`.
    fn links(
        &mut self,
        child: &Entity,
        kind: EntityKind,
        [parents, places]: [&[GroupId]; 2],
        [one, other]: [&Hierarchy; 2],
    ) {
        let is_below = |upper: GroupId| {
            let is_near = |it: &GroupId| *it == upper || other.parents(*it).contains(&upper);
            upper == other.top()
                || places.iter().any(is_near)
                || (places.iter()).any(|it| other.ancestors(*it).contains(&upper))
        };
        let link = |iri: &Iri| link_to_parent(child, &Entity::new(kind, iri.clone()));
        for &parent in parents.iter().filter(|it| **it != one.top()) {
            let members = one.members(parent);
            let is_no_news = |iri: &Iri| {
                other.group_of(iri).is_some_and(is_below)
                    || link(iri).is_some_and(|it| self.stated.contains(&it))
            };
            if !members.iter().any(is_no_news) {
                let mut names = representative(one, parent).into_iter().chain(members);
                self.note(names.find(|it| !self.is_deleted(it, other)).and_then(link));
            }
        }
    }

    /// That nothing follows any more about a deleted entity goes without saying.
    fn is_deleted(&self, iri: &Iri, other: &Hierarchy) -> bool {
        self.direction == Direction::Removed && other.group_of(iri).is_none()
    }

    fn note(&mut self, component: Option<Component>) {
        let axiom = component.map(canonical);
        let axiom = axiom.filter(|it| !self.stated.contains(&it.component));
        self.found.extend(axiom.map(Arc::new));
    }
}
