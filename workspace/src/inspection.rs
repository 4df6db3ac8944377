//! What can be told about an ontology without reasoning, but only by reading all of it: its
//! metrics, logic and profiles, duplicate labels and uses of deprecated entities. It is found on a
//! worker after edits.

use std::sync::Arc;
use std::time::{Duration, Instant};

use otus_document::model::vocabulary::{owl, rdfs};
use otus_document::model::{
    AnnotationSubject, AnnotationValue, Axiom, Component, Iri, Literal, for_each_entity, is_logical,
};
use otus_document::{Project, Snapshot};
use otus_reasoner::profile::{Cause, Profile, Survey};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::revision::Revision;
use crate::tasks::{Task, Workers};

/// From this size on, reading everything again waits for a pause in the editing.
const LARGE: usize = 20_000;
const PAUSE: Duration = Duration::from_secs(1);

pub struct InspectionReport {
    /// The project's revision that it is about.
    revision: u64,
    pub survey: Survey,
    /// Such as "OWL 2 DL · SHOIN".
    pub logic: String,
    /// The label axioms of different entities with one label, label by label.
    pub duplicate_labels: Vec<Arc<Axiom>>,
    /// The logical axioms that use a deprecated entity to describe one that is not.
    pub deprecated_uses: Vec<Arc<Axiom>>,
}

#[derive(Default)]
pub struct Inspection {
    report: Option<InspectionReport>,
    task: Option<Task<InspectionReport>>,
    /// The last revision seen, and when its inspection is due, until that starts.
    seen: Option<(u64, Option<Instant>)>,
    revision: Revision,
}

impl Inspection {
    /// The newest report, which may be an edit behind.
    pub fn report(&self) -> Option<&InspectionReport> {
        self.report.as_ref()
    }

    /// Changes whenever a report arrives.
    pub fn revision(&self) -> Revision {
        self.revision
    }

    /// Whether the report is about `project` as it is.
    pub fn is_current(&self, project: &Project) -> bool {
        self.report()
            .is_some_and(|it| it.revision == project.revision())
    }

    /// Takes in a finished report and starts the next. Gives the time until it must be called again.
    pub(crate) fn follow(&mut self, project: &Project, workers: &Workers) -> Option<Duration> {
        if let Some(Ok(report)) = Task::finish(&mut self.task) {
            self.revision.advance();
            self.report
                .replace(report)
                .into_iter()
                .for_each(|old| workers.discard(old));
        }
        let revision = project.revision();
        if self.seen.is_none_or(|seen| seen.0 != revision) {
            let is_large = project
                .ontologies()
                .map(|it| it.axiom_count())
                .sum::<usize>()
                >= LARGE;
            let pause = if is_large && self.seen.is_some() {
                PAUSE
            } else {
                Duration::ZERO
            };
            self.seen = Some((revision, Some(Instant::now() + pause)));
        }
        let wait = self
            .seen?
            .1
            .filter(|_| self.task.is_none())?
            .saturating_duration_since(Instant::now());
        if !wait.is_zero() {
            return Some(wait);
        }
        let snapshots: Vec<_> = project
            .ontologies()
            .map(|ontology| ontology.snapshot())
            .collect();
        self.task = Some(workers.spawn(move || inspect(revision, &snapshots)));
        self.seen = Some((revision, None));
        None
    }
}

fn inspect(revision: u64, snapshots: &[Snapshot]) -> InspectionReport {
    let mut axioms: Vec<_> = snapshots.iter().flat_map(Snapshot::axioms).collect();
    let mut seen = FxHashSet::default();
    axioms.retain(|axiom| seen.insert(axiom.clone()));
    drop(seen);
    let survey = Survey::of(&axioms);
    // Files in OBO and RDF often leave declarations out, which changes no inference.
    let is_within = |&profile: &Profile| {
        survey
            .violations(profile)
            .all(|it| matches!(it.cause, Cause::Undeclared(_)))
    };
    let profiles = [Profile::El, Profile::Ql, Profile::Rl, Profile::Dl];
    let profile = match profiles.into_iter().find(is_within) {
        Some(profile) if survey.is_in(profile) => profile.to_string(),
        Some(profile) => format!("{profile} but for declarations"),
        None => "Outside OWL 2 DL".to_owned(),
    };
    let marks = annotations(&axioms, owl::DEPRECATED)
        .filter(|(.., literal)| matches!(literal.literal().trim(), "true" | "1"));
    let deprecated = marks.map(|(_, subject, _)| subject).collect();
    InspectionReport {
        revision,
        logic: format!("{profile} · {}", survey.logic()),
        survey,
        duplicate_labels: duplicate_labels(&axioms, &deprecated),
        deprecated_uses: deprecated_uses(&axioms, &deprecated),
    }
}

/// The assertions of a literal by `property`, each with its subject and value.
fn annotations<'a>(
    axioms: &'a [Arc<Axiom>],
    property: &'a str,
) -> impl Iterator<Item = (&'a Arc<Axiom>, &'a Iri, &'a Literal)> {
    axioms
        .iter()
        .filter_map(move |axiom| match &axiom.component {
            Component::AnnotationAssertion(it) if *it.ann.ap.0 == *property => {
                match (&it.subject, &it.ann.av) {
                    (AnnotationSubject::IRI(subject), AnnotationValue::Literal(literal)) => {
                        Some((axiom, subject, literal))
                    }
                    _ => None,
                }
            }
            _ => None,
        })
}

fn duplicate_labels(axioms: &[Arc<Axiom>], deprecated: &FxHashSet<&Iri>) -> Vec<Arc<Axiom>> {
    let labels =
        || annotations(axioms, rdfs::LABEL).filter(|(_, subject, _)| !deprecated.contains(subject));
    let mut first_owner = FxHashMap::default();
    let shared = labels()
        .filter(|&(_, subject, label)| *first_owner.entry(label).or_insert(subject) != subject);
    let shared: FxHashSet<_> = shared.map(|(.., label)| label).collect();
    let mut duplicates: Vec<_> = labels()
        .filter(|(.., label)| shared.contains(label))
        .collect();
    duplicates.sort_by_key(|&(_, subject, label)| (label, subject));
    duplicates
        .into_iter()
        .map(|(axiom, ..)| axiom.clone())
        .collect()
}

fn deprecated_uses(axioms: &[Arc<Axiom>], deprecated: &FxHashSet<&Iri>) -> Vec<Arc<Axiom>> {
    let is_use = |axiom: &&Arc<Axiom>| {
        let mut uses = false;
        if is_logical(&axiom.component)
            && otus_document::model::subject_of(&axiom.component)
                .iri()
                .is_none_or(|it| !deprecated.contains(it))
        {
            for_each_entity(axiom, |_, iri| uses |= deprecated.contains(iri));
        }
        uses
    };
    axioms
        .iter()
        .filter(|_| !deprecated.is_empty())
        .filter(is_use)
        .cloned()
        .collect()
}
