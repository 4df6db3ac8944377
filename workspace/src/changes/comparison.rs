//! Keeps the inferences gained and lost since a commit up to date, on workers.
//!
//! The older version is reasoned over once, the first stage first. Like is compared with like: until
//! both versions have their complete results, it is the first stage of each.

use std::sync::Arc;

use otus_document::model::{Axiom, Component, Entity, is_logical};
use otus_reasoner::{Control, Reasoner, Stop};

use super::{Baseline, Consequences, Findings, OpenFiles};
use crate::batch::BatchSession;
use crate::git::ObjectId;
use crate::reasoning::Reasoning;
use crate::revision::Revision;
use crate::session::Session;
use crate::tasks::{News, Task, Workers, obeying};

/// What there is to say of the inferences.
#[derive(Default)]
pub struct InferredChanges {
    /// The newest, which may be an edit behind.
    consequences: Option<Consequences>,
    /// What they, or the work in progress, are about.
    subject: Option<Subject>,
    is_current: bool,
    comparing: Option<Task<Result<Consequences, String>>>,
    older: Option<Older>,
    failure: Option<String>,
    /// Advances with `consequences` and `is_current`.
    revision: Revision,
}

#[derive(Clone, Copy, PartialEq)]
struct Subject {
    listing: Revision,
    /// Whether both versions have their complete results.
    is_final: bool,
    results: Revision,
}

/// The reasoning over the version in a commit.
struct Older {
    commit: ObjectId,
    /// How many files had been read. An import that is found later belongs to this version too.
    files: usize,
    task: Option<Task<Result<Findings, String>>>,
    first_stage: Option<Findings>,
    complete: Option<Findings>,
}

impl InferredChanges {
    /// The newest that have been worked out.
    pub fn consequences(&self) -> Option<&Consequences> {
        self.consequences.as_ref()
    }

    /// Whether those are about the ontology as it is.
    pub fn is_current(&self) -> bool {
        self.is_current
    }

    /// Whether the older version is still being reasoned over.
    pub fn is_reasoning(&self) -> bool {
        self.older.as_ref().is_some_and(|it| it.task.is_some())
    }

    /// Whether that, or the comparison, is going on.
    pub fn is_working(&self) -> bool {
        self.is_reasoning() || self.comparing.is_some()
    }

    /// Changes whenever the consequences do, or whether they are current.
    pub fn revision(&self) -> Revision {
        self.revision
    }

    /// Why there are none, or none beyond the first stage.
    pub fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    /// Stops all work, and keeps only what is finished.
    pub(super) fn pause(&mut self) {
        self.older.take_if(|it| it.task.is_some());
        self.outdate();
    }

    /// Notes that the ontology or the commit has changed.
    pub(super) fn outdate(&mut self) {
        (self.subject, self.comparing) = (None, None);
        if std::mem::take(&mut self.is_current) {
            self.revision.advance();
        }
    }

    /// Drops all that is known, as it is about another commit.
    pub(super) fn forget(&mut self) {
        self.outdate();
        (self.older, self.failure, self.consequences) = (None, None, None);
    }

    fn publish(&mut self, consequences: Consequences) {
        (self.consequences, self.is_current) = (Some(consequences), true);
        self.revision.advance();
    }

    /// Takes in finished work and starts the next. `listing` is the revision of the changes from
    /// `baseline`, which are current; unless `is_logical`, they call for no reasoning.
    pub(super) fn follow(
        &mut self,
        baseline: &Arc<Baseline>,
        (listing, is_logical): (Revision, bool),
        (session, reasoning): (&Session, &Reasoning),
        workers: &Workers,
    ) {
        let now = (baseline.commit(), session.closure().sources().count());
        if (self.older.as_ref()).is_some_and(|it| (&it.commit, it.files) != now) {
            self.forget();
        }
        if !is_logical {
            if !self.is_current {
                self.pause();
                self.failure = None;
                self.publish(Consequences::default());
            }
            return;
        }
        match Task::finish(&mut self.comparing).map(Result::flatten) {
            Some(Ok(found)) => self.publish(found),
            Some(Err(cause)) => self.failure = Some(cause),
            None => {}
        }
        let older = self.older.get_or_insert_with(|| {
            self.failure = None;
            let control = reasoning.limited(Control::new());
            Older::start(baseline.clone(), OpenFiles::of(session), control, workers)
        });
        self.failure = older.poll().or(self.failure.take());
        let Some(first_stage) = older.first_stage.as_ref() else {
            return;
        };
        if !reasoning.is_current() || !reasoning.is_ready() {
            return;
        }
        let newer = complete_findings(session, reasoning);
        let both = older.complete.as_ref().zip(newer);
        let subject = Subject {
            listing,
            is_final: both.is_some(),
            results: both
                .as_ref()
                .map_or_else(Revision::default, |_| reasoning.revision()),
        };
        if self.subject.replace(subject) == Some(subject) {
            return;
        }
        let (older, newer) = both.map_or((first_stage, None), |it| (it.0, Some(it.1)));
        let (older, baseline, open) = (older.clone(), baseline.clone(), OpenFiles::of(session));
        let (control, gap) = (Control::new(), session.gap(reasoning.left_out()));
        self.comparing = Some(workers.spawn_limited(control.clone(), move || {
            let newer = newer.unwrap_or_else(|| first_stage_of(&open, gap, &control));
            let (stated, prefixes) = (baseline.changes(&open), open.prefixes.clone());
            Ok(Consequences::between(
                [&older, &newer],
                &stated,
                open.axioms(),
                prefixes,
            ))
        }));
    }
}

/// Whether the coming or going of some of these axioms could change an inference.
pub(super) fn any_logical<'a>(axioms: impl Iterator<Item = &'a Axiom>) -> bool {
    axioms.map(|it| &it.component).any(|it| {
        is_logical(it) || matches!(it, Component::Import(_)) || Entity::declared_by(it).is_some()
    })
}

impl Older {
    fn start(
        baseline: Arc<Baseline>,
        open: OpenFiles,
        control: Control,
        workers: &Workers,
    ) -> Self {
        let (commit, files) = (baseline.commit().clone(), open.closure.sources().count());
        let (task, reporter) = workers.channel(control);
        reporter.run_apart(move |reporter| {
            let control = reporter.control();
            let session = match obeying(control, || baseline.older_version(&open)) {
                Ok(session) => session,
                Err(cause) => return reporter.send(Err(cause)),
            };
            let mut batch = BatchSession::new(session, control.clone());
            batch.reason_with(Reasoner::first_stage());
            let first = Findings::of(&mut batch);
            let goes_on = first.stop == Some(Stop::FirstStage) && first.classification.is_some();
            reporter.send(Ok(first));
            if goes_on {
                batch.reason_with(Reasoner::new());
                reporter.send(Ok(Findings::of(&mut batch)));
            }
        });
        Self {
            commit,
            files,
            task: Some(task),
            first_stage: None,
            complete: None,
        }
    }

    /// Gives the cause if the work has ended early.
    fn poll(&mut self) -> Option<String> {
        loop {
            let cause = match self.task.as_ref()?.poll() {
                News::Nothing => return None,
                News::Ended => None,
                News::Failed(cause) | News::Value(Err(cause)) => Some(cause),
                News::Value(Ok(findings)) => match findings.stop {
                    Some(stop) if stop != Stop::FirstStage => Some(stop.to_string()),
                    stop => {
                        if stop.is_none() || findings.classification.is_none() {
                            self.complete = Some(findings.clone());
                        }
                        self.first_stage.get_or_insert(findings);
                        continue;
                    }
                },
            };
            self.task = None;
            return cause.map(|it| format!("reasoning over the older version has stopped: {it}"));
        }
    }
}

/// What the session's own reasoner has found, if that is all.
fn complete_findings(session: &Session, reasoning: &Reasoning) -> Option<Findings> {
    let classification = match reasoning.inferred() {
        Some(_) if !reasoning.is_complete() => return None,
        Some(inferred) => Some(inferred.classification.clone()?),
        None => None,
    };
    Some(Findings {
        classification,
        gap: session.gap(reasoning.left_out()),
        stop: None,
    })
}

fn first_stage_of(open: &OpenFiles, gap: Option<String>, control: &Control) -> Findings {
    let mut batch = BatchSession::new(open.closure.clone().into(), control.clone());
    // The session has the files as they were read, and the reasoner is to have the edits too.
    batch.reasoner = Reasoner::first_stage();
    batch.reasoner.extend(open.axioms().cloned());
    Findings {
        gap,
        ..Findings::of(&mut batch)
    }
}
