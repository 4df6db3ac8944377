//! Changed axioms by term, with the names to show them by.

use std::sync::Arc;

use otus_document::diff::{Topic, by_topic};
use otus_document::manchester::Renderer;
use otus_document::model::vocabulary::rdfs;
use otus_document::model::{
    Annotation, Axiom, Component, Entity, Iri, Prefixes, for_each_iri, subject_of,
};
use otus_document::{Edit, Names, OntologyId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Delta;
use crate::explain::report::as_markdown_text;
use crate::vocabulary::ID;
use crate::words::{counted, grouped};

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Direction {
    Removed,
    Added,
}

impl Direction {
    pub fn sign(self) -> char {
        match self {
            Self::Removed => '-',
            Self::Added => '+',
        }
    }
}

/// An axiom that only one of two versions of a file has.
#[derive(Clone, Debug)]
pub struct AxiomChange {
    pub direction: Direction,
    pub axiom: Arc<Axiom>,
    pub ontology: OntologyId,
}

impl AxiomChange {
    /// The changes that `delta` makes to `ontology`, the removals first.
    pub fn all(delta: &Delta, ontology: OntologyId) -> Vec<Self> {
        let removed = delta.removed.iter().map(|it| (Direction::Removed, it));
        let all = removed.chain(delta.added.iter().map(|it| (Direction::Added, it)));
        all.map(|(direction, axiom)| Self {
            direction,
            axiom: axiom.clone(),
            ontology,
        })
        .collect()
    }

    /// The annotations on the axiom.
    pub fn annotations(&self) -> impl Iterator<Item = &Annotation> {
        annotations_on(&self.axiom)
    }

    /// The edit that takes `changes` back.
    pub fn revert(changes: &[Self], names: &Names) -> Edit {
        let subject = (changes.first()).and_then(|it| subject_of(&it.axiom.component).iri());
        let place = subject.map_or(String::new(), |it| format!(" to {}", names.plain(it)));
        let mut edit = Edit::new(format!(
            "Revert {}{place}",
            counted(changes.len(), "change")
        ));
        for change in changes {
            match change.direction {
                Direction::Removed => edit.add_to(change.ontology, Axiom::clone(&change.axiom)),
                Direction::Added => edit.remove_from(change.ontology, &change.axiom),
            };
        }
        edit
    }
}

/// What has become of a term.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Standing {
    New,
    Changed,
    Deleted,
}

impl Standing {
    pub fn word(self) -> &'static str {
        match self {
            Self::New => "new",
            Self::Changed => "changed",
            Self::Deleted => "deleted",
        }
    }

    /// Judges by the changes to the axioms about one term.
    fn of<'a>(changes: impl Iterator<Item = &'a AxiomChange> + Clone) -> Self {
        let mut declarations = changes.clone();
        let declaration =
            declarations.find(|it| Entity::declared_by(&it.axiom.component).is_some());
        let direction = declaration.map(|it| it.direction);
        match direction.filter(|&own| changes.clone().all(|it| it.direction == own)) {
            Some(Direction::Added) => Self::New,
            Some(Direction::Removed) => Self::Deleted,
            None => Self::Changed,
        }
    }

    /// That of each term that `changes` are about.
    pub(super) fn of_each(changes: &[AxiomChange]) -> FxHashMap<Iri, Self> {
        let mut terms = FxHashMap::<&Iri, Vec<&AxiomChange>>::default();
        for change in changes {
            if let Some(iri) = subject_of(&change.axiom.component).iri() {
                terms.entry(iri).or_default().push(change);
            }
        }
        (terms.into_iter())
            .map(|(iri, changes)| (iri.clone(), Self::of(changes.into_iter())))
            .collect()
    }
}

/// The changes to one term, to the ontology's header, or to the general axioms.
pub struct TermChanges {
    pub topic: Topic,
    pub standing: Standing,
    pub changes: Vec<AxiomChange>,
}

pub struct Listing {
    pub terms: Vec<TermChanges>,
    /// Has only the entities that the changes mention, also those that are gone.
    pub names: Names,
    /// How many axioms were added and removed, in words.
    pub summary: String,
}

impl Listing {
    /// `newer` are all the axioms of the newer version, which give the labels.
    pub fn new<'a>(
        changes: Vec<AxiomChange>,
        newer: impl Iterator<Item = &'a Arc<Axiom>>,
        prefixes: Prefixes,
    ) -> Self {
        let axioms = Vec::from_iter(changes.iter().map(|it| it.axiom.clone()));
        let names = names_in(&axioms, newer, prefixes);
        let added = (changes.iter().filter(|it| it.direction == Direction::Added)).count();
        let removed = grouped(changes.len() - added);
        let term = |(topic, mut changes): (Topic, Vec<AxiomChange>)| {
            changes.sort_by_key(|it| place(&it.axiom.component, &names));
            TermChanges {
                topic,
                standing: Standing::of(changes.iter()),
                changes,
            }
        };
        let terms = by_topic(changes, |it| &it.axiom, &names);
        Self {
            terms: terms.into_iter().map(term).collect(),
            names,
            summary: format!("{} added, {removed} removed", counted(added, "axiom")),
        }
    }

    pub fn changes(&self) -> impl Iterator<Item = &AxiomChange> + Clone {
        self.terms.iter().flat_map(|it| &it.changes)
    }

    pub fn title<'a>(&'a self, topic: &'a Topic) -> &'a str {
        match topic {
            Topic::Ontology => "The ontology",
            Topic::Named(iri) => self.names.plain(iri),
            Topic::General => "General axioms",
        }
    }

    /// For a pull request.
    pub fn markdown(&self) -> String {
        let mut text = "## Changed axioms\n".to_owned();
        if self.terms.is_empty() {
            text += "\nNone.\n";
        }
        let is_told = |change: &&AxiomChange| match &change.axiom.component {
            Component::AnnotationAssertion(it) => !it.ann.ap.0.is_as(ID),
            _ => true,
        };
        for term in &self.terms {
            let changes = term.changes.iter().filter(is_told);
            let lines = Vec::from_iter(
                changes.flat_map(|it| lines_of(it.direction, &it.axiom, &self.names)),
            );
            if lines.is_empty() {
                continue;
            }
            text += &format!("\n### {}", as_markdown_text(self.title(&term.topic)));
            if let Topic::Named(iri) = &term.topic {
                let iri = iri.replace(|it: char| it == '`' || it.is_control(), " ");
                text += &format!(" ({})\n\n`{iri}`", term.standing.word());
            }
            text += &format!("\n\n{}", fenced(&lines));
        }
        text
    }
}

/// Puts a term's declaration first and its logical axioms last, and an old value beside the new one.
fn place(component: &Component, names: &Names) -> (u8, String) {
    match component {
        Component::AnnotationAssertion(it) if it.ann.ap.0.is_as(rdfs::LABEL) => (1, String::new()),
        Component::AnnotationAssertion(it) => (2, names.plain(&it.ann.ap.0).to_lowercase()),
        _ if Entity::declared_by(component).is_some() => (0, String::new()),
        _ => (3, String::new()),
    }
}

fn annotations_on(axiom: &Axiom) -> impl Iterator<Item = &Annotation> {
    match &axiom.component {
        Component::OntologyAnnotation(it) => it.0.ann.iter(),
        _ => axiom.ann.iter(),
    }
}

/// The axiom after its sign, and then each annotation on it, set in.
pub fn lines_of(direction: Direction, axiom: &Axiom, names: &Names) -> Vec<String> {
    let (renderer, sign) = (Renderer::new(names), direction.sign());
    let notes = annotations_on(axiom).map(|it| format!("{sign}     {}", renderer.annotation(it)));
    let first = format!("{sign} {}", renderer.axiom(&axiom.component));
    [first].into_iter().chain(notes).collect()
}

/// `lines` as a block of Markdown, which GitHub colours by their signs. Each starts with its sign and
/// has no line break, so none can close the block.
pub(super) fn fenced(lines: &[String]) -> String {
    let lines = lines
        .iter()
        .map(|it| it.replace(char::is_control, " ") + "\n");
    format!("```diff\n{}```\n", String::from_iter(lines))
}

/// Names for the entities in `axioms`. Each goes by its label in `newer` if it has one there.
pub(super) fn names_in<'a>(
    axioms: &[Arc<Axiom>],
    newer: impl Iterator<Item = &'a Arc<Axiom>>,
    prefixes: Prefixes,
) -> Names {
    let mut mentioned = FxHashSet::default();
    for axiom in axioms {
        for_each_iri(axiom, |_, iri| _ = mentioned.insert(iri.clone()));
    }
    let is_naming = |axiom: &&Arc<Axiom>| {
        otus_document::interrupt::checkpoint();
        let component = &axiom.component;
        (subject_of(component).iri()).is_some_and(|it| mentioned.contains(it))
            && (matches!(component, Component::AnnotationAssertion(_))
                || Entity::declared_by(component).is_some())
    };
    let naming = Vec::from_iter(newer.take_while(|_| !axioms.is_empty()).filter(is_naming));
    let later = Names::new(naming.iter().copied(), Prefixes::new());
    // An outdated label must not name its subject, but its property still needs a name.
    let current = |axiom: &Arc<Axiom>| match &axiom.component {
        Component::AnnotationAssertion(it) if later.label(&it.subject).is_some() => {
            let mut it = it.clone();
            it.subject = horned_owl::model::AnonymousIndividual("nobody".into()).into();
            Arc::new(Axiom::new(it, axiom.ann.clone()))
        }
        _ => axiom.clone(),
    };
    let own = Vec::from_iter(axioms.iter().map(current));
    Names::new(naming.iter().copied().chain(&own), prefixes)
}
