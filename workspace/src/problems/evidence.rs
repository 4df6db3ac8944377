//! What the checks go by: the files, their axioms, and the reasoner's verdict.

use std::sync::Arc;

use otus_document::imports::MissingImport;
use otus_document::model::{Axiom, Component, Iri, is_logical, subject_of};
use otus_document::source::Source;
use otus_document::{Closure, OntologyId, Snapshot};
use otus_reasoner::explain::{Culprit, RootCauses};
use otus_reasoner::profile::{Cause, Profile, Survey};
use otus_reasoner::{Control, Failure, LeftOut, Reasoner, Stop};
use rustc_hash::{FxHashMap, FxHashSet};

use super::checks::Find;
use super::lines::{Landmark, Lines, remarks};
use super::quality::Rulebook;
use super::stated::Axioms;
use super::{CHECKS, CheckResult, Message, Place, Problem};
use crate::batch::BatchSession;
use crate::reasoning::Results;
use crate::session::{self, Session};

pub(crate) struct Evidence<'a> {
    pub files: &'a Files,
    /// `None` until the axioms have first been read through.
    pub statements: Option<&'a Statements>,
    pub verdict: &'a Verdict,
}

/// The open files as they were read. Taking them costs nothing that grows with their size.
pub(crate) struct Files {
    closure: Closure,
    pub(super) sources: Vec<(OntologyId, Arc<Source>)>,
    /// Each with the axiom that asks for it.
    pub(super) missing: Vec<(MissingImport, Option<Arc<Axiom>>)>,
    /// Those of the files that have been saved since.
    saved: Vec<Arc<Lines>>,
}

impl Files {
    pub fn of(session: &Session, saved: &[Arc<Lines>]) -> Self {
        let ontologies = session.project().ontologies();
        let with_axiom = |import: MissingImport| {
            let mut header = ontologies.clone().flat_map(|it| it.header());
            let stated = Component::Import(horned_owl::model::Import(import.iri.clone()));
            (import, header.find(|it| it.component == stated).cloned())
        };
        let sources = ontologies.clone().map(|it| (it.id(), it.source().clone()));
        Self {
            closure: session.closure().clone(),
            sources: sources.collect(),
            missing: Vec::from_iter(session.missing_imports().into_iter().map(with_axiom)),
            saved: saved.to_vec(),
        }
    }

    /// The places of the unread triples of `source`, and then of its warnings.
    pub(super) fn places_of_remarks(&self, ontology: OntologyId, source: &Source) -> Vec<Place> {
        let triples = source.unread().iter().map(|it| Some(it.position));
        let positions = triples.chain(source.warnings().iter().map(|it| it.position));
        let as_read = positions.map(|it| Place::as_read(ontology, it.map(|it| it.line)));
        let Some(lines) = self.saved.iter().find(|it| it.ontology == ontology) else {
            return as_read.collect();
        };
        let saved =
            remarks(source).map(|(text, repeats, _)| lines.place(Landmark::Remark(text, repeats)));
        saved
            .zip(as_read)
            .map(|(saved, as_read)| saved.unwrap_or(as_read))
            .collect()
    }

    /// Gives each problem that has no place yet that of its first axiom. One without axioms gets the
    /// place of its first entity: of its first logical axiom, or else of its first.
    pub(super) fn locate(&self, problems: &mut [Problem]) {
        for problem in problems.iter_mut().filter(|it| it.place.is_none()) {
            problem.place = self.saved.iter().find_map(|it| it.place_of(problem));
        }
        let mut problems: Vec<_> = problems
            .iter_mut()
            .filter(|it| it.place.is_none())
            .collect();
        let bare = problems.iter().filter(|it| it.axioms.is_empty());
        let mut firsts: FxHashMap<Iri, Option<&Arc<Axiom>>> = bare
            .filter_map(|it| Some((it.entities.first()?.clone(), None)))
            .collect();
        let needs_firsts = !firsts.is_empty();
        for axiom in self.closure.axioms().take_while(|_| needs_firsts) {
            let subject = subject_of(&axiom.component).iri();
            if let Some(first) = subject.and_then(|it| firsts.get_mut(it))
                && first.is_none_or(|it| !is_logical(&it.component) && is_logical(&axiom.component))
            {
                *first = Some(axiom);
            }
        }
        let anchor = |problem: &Problem| {
            let first = || *firsts.get(problem.entities.first()?)?;
            problem.axioms.first().or_else(first).cloned()
        };
        let anchors: Vec<_> = problems.iter().map(|it| anchor(it)).collect();
        let sought = anchors.iter().zip(&problems);
        let sought = sought.filter_map(|(axiom, it)| Some((axiom.as_ref()?, quotation(it))));
        let found = self.closure.locate(sought.clone()).into_iter().zip(sought);
        let places: FxHashMap<_, _> = found
            .filter_map(|(found, (axiom, _))| {
                let (file, position) = found?;
                let &(ontology, _) = self.sources.iter().find(|it| it.1.name() == file)?;
                Some((
                    Arc::as_ptr(axiom),
                    Place::as_read(ontology, Some(position.line)),
                ))
            })
            .collect();
        for (problem, anchor) in problems.iter_mut().zip(anchors) {
            problem.place = anchor.and_then(|it| places.get(&Arc::as_ptr(&it)).copied());
        }
    }
}

/// The text that marks a problem's line within a statement of several, or nothing.
fn quotation(problem: &Problem) -> &str {
    match &problem.message {
        Message::Cause(Cause::LeftOut(reason)) => session::quotation(reason),
        _ => "",
    }
}

/// What can be told without reasoning, but only by reading all the axioms.
pub struct Statements {
    pub survey: Survey,
    /// Such as "OWL 2 DL · SHOIN".
    pub logic: String,
    /// One for each check that reads the axioms, in their order.
    pub(super) sections: Vec<Arc<CheckResult>>,
}

impl Statements {
    pub fn of(session: &Session) -> Self {
        Self::beside(session, None)
    }

    /// Leaves out the problems that the quality checks of `rulebook` report.
    pub fn beside(session: &Session, rulebook: Option<&Rulebook>) -> Self {
        Self::read(&Files::of(session, &[]), &session.snapshots(), rulebook)
    }

    pub(crate) fn read(files: &Files, snapshots: &[Snapshot], rulebook: Option<&Rulebook>) -> Self {
        let (mut all, mut seen, mut own) = (Vec::new(), FxHashSet::default(), None);
        for snapshot in snapshots {
            all.extend(
                snapshot
                    .axioms()
                    .into_iter()
                    .filter(|it| seen.insert(it.clone())),
            );
            own.get_or_insert(all.len());
        }
        drop(seen);
        let survey = Survey::of(&all);
        let axioms = Axioms::new(&all, own.unwrap_or(0), &survey, rulebook);
        let sections = CHECKS.iter().filter_map(|check| match check.find {
            Find::Stated(find) => Some(CheckResult::new(check, files, |it| find(&axioms, it))),
            Find::Reasoned(_) => None,
        });
        Self {
            sections: sections.collect(),
            logic: format!("{} · {}", profile(&survey), survey.logic()),
            survey,
        }
    }
}

fn profile(survey: &Survey) -> String {
    // Files in OBO and RDF often leave declarations out, which changes no inference.
    let is_within = |&profile: &Profile| {
        survey
            .violations(profile)
            .all(|it| matches!(it.cause, Cause::Undeclared(_)))
    };
    let profiles = [Profile::El, Profile::Ql, Profile::Rl, Profile::Dl];
    match profiles.into_iter().find(is_within) {
        Some(profile) if survey.is_in(profile) => profile.to_string(),
        Some(profile) => format!("{profile} but for declarations"),
        None => "Outside OWL 2 DL".to_owned(),
    }
}

/// What the reasoner has found to be wrong.
#[derive(Default)]
pub struct Verdict {
    pub(super) is_inconsistent: bool,
    /// In the order of their names.
    pub(super) unsatisfiable: Arc<[Iri]>,
    pub(super) left_out: Arc<[LeftOut]>,
    /// `None` unless the root causes have been looked for.
    pub blame: Option<Arc<Blame>>,
    /// Why there may be more.
    pub stop: Option<Stop>,
}

impl From<&Results> for Verdict {
    fn from(results: &Results) -> Self {
        let inferred = results.inferred.as_ref();
        Self {
            is_inconsistent: inferred.is_none(),
            unsatisfiable: inferred.map_or_else(Arc::default, |it| it.unsatisfiable_iris.clone()),
            left_out: results.left_out.clone(),
            ..Self::default()
        }
    }
}

impl Verdict {
    /// Classifies the ontology.
    pub fn reach(session: &mut BatchSession) -> Self {
        let mut verdict = Self::default();
        let classes = session.infer(Reasoner::classes);
        let is_rule = |axiom: &Arc<Axiom>| matches!(axiom.component, Component::Rule(_));
        // A built-in may meet a value that it cannot evaluate only as individuals are placed.
        if classes.is_some() && session.axioms().any(is_rule) {
            session.infer(Reasoner::types);
        }
        match classes {
            Some(classes) => {
                let mut empty = Vec::from_iter(classes.members(classes.bottom()).iter().skip(1));
                empty.sort_by_cached_key(|&it| (session.names().plain(it).to_lowercase(), it));
                verdict.unsatisfiable = empty.into_iter().cloned().collect();
            }
            None => verdict.is_inconsistent = true,
        }
        verdict.left_out = session.reasoner.left_out().into();
        verdict.stop = session.stop();
        verdict
    }

    /// Whether there are unsatisfiable classes, and all of them are known.
    pub fn calls_for_blame(&self) -> bool {
        !self.unsatisfiable.is_empty() && self.stop.is_none()
    }
}

/// The root causes among the unsatisfiable classes and the axioms to blame, as far as they are known.
pub struct Blame {
    /// Sorted by IRI. All other unsatisfiable classes depend on these.
    pub(super) roots: Vec<Iri>,
    /// Each with the number of classes that it breaks, the highest first.
    pub(super) culprits: Vec<(Arc<Axiom>, usize)>,
    pub(super) is_finished: bool,
}

impl Blame {
    /// Goes on with `search` until it ends or `control` stops it, and tells of each advance.
    pub fn seek(mut search: RootCauses, control: &Control, mut tell: impl FnMut(Arc<Self>)) {
        let mut tell = |search: &RootCauses, culprits: &[Culprit], is_finished| {
            let culprits = culprits.iter();
            tell(Arc::new(Self {
                roots: search.candidates(),
                culprits: Vec::from_iter(culprits.map(|it| (it.axiom.clone(), it.classes.len()))),
                is_finished,
            }));
        };
        tell(&search, &[], false);
        let first = match search.first_culprits(control) {
            Ok(known) | Err(Failure::Unfinished { known, .. }) => known,
            Err(Failure::Inconsistent) => Vec::new(),
        };
        tell(&search, &first, false);
        if let Ok(all) = search.culprits(control) {
            tell(&search, &all, true);
        }
    }
}
