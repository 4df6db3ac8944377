//! Keeps the quality checks of a live session up to date, on workers.
//!
//! ROBOT's checks follow each edit at once, at the cost of what it touches. The project's queries
//! read the whole ontology, so in a large one they wait for a pause in the editing.

use std::sync::Arc;
use std::time::{Duration, Instant};

use otus_document::Step;
use otus_reasoner::Control;

use super::latest::Latest;
use super::pause;
use crate::problems::Lines;
use crate::problems::quality::{
    Checked, Checker, ClosureChange, QualityGroup, QualityReport, Rulebook, Whereabouts,
    run_queries,
};
use crate::revision::Revision;
use crate::session::Session;
use crate::tasks::{Task, Workers};

/// How long one query may take. Opening a file starts them, so none may run for ever.
const TIME_FOR_QUERY: Duration = Duration::from_secs(60);

#[derive(Default)]
pub struct Quality {
    /// Whether the user wants the checks, once that has been said.
    wanted: Option<bool>,
    /// The project's files are read again with each save, and each change of the user's mind.
    rulebook: Latest<(Revision, Option<bool>), Option<Arc<Rulebook>>>,
    /// Advances when another rulebook comes into force, or none.
    rules: Revision,
    checking: Option<Checking>,
    report: QualityReport,
}

/// The work under one rulebook.
struct Checking {
    rulebook: Arc<Rulebook>,
    /// `None` while a task has it, and for good if that has failed.
    checker: Option<Box<Checker>>,
    task: Option<Task<(Box<Checker>, Checked)>>,
    /// What the checker has yet to be told.
    changes: Vec<ClosureChange>,
    saved: Vec<Arc<Lines>>,
    is_behind: bool,
    checked: Option<Checked>,
    /// When the queries are to start, if they have not seen the last edit.
    queries_due: Option<Instant>,
    querying: Option<Task<QualityReport>>,
    queried: QualityReport,
}

impl Quality {
    pub fn is_on(&self) -> bool {
        self.wanted.unwrap_or(self.checking.is_some())
    }

    /// Whether the user has switched the checks on or off.
    pub fn is_chosen(&self) -> bool {
        self.wanted.is_some()
    }

    /// The newest report, which may be an edit behind. It is empty while the checks are off.
    pub fn report(&self) -> &QualityReport {
        &self.report
    }

    /// Whether ROBOT's checks are off, or have seen the last edit.
    pub fn has_checked(&self) -> bool {
        self.rulebook.is_idle()
            && self.rulebook.finished.is_some_and(|it| it.1 == self.wanted)
            && (self.checking.as_ref()).is_none_or(|it| !it.is_behind && it.task.is_none())
    }

    /// Whether the project's queries have too.
    pub fn is_current(&self) -> bool {
        let has_queried = |it: &Checking| it.queries_due.is_none() && it.querying.is_none();
        self.has_checked() && self.checking.as_ref().is_none_or(has_queried)
    }

    /// Whether it is known which checks are in force.
    pub(super) fn is_decided(&self) -> bool {
        self.rulebook.finished.is_some()
    }

    /// The rulebook in force, and its revision.
    pub(super) fn rulebook(&self) -> (Option<&Arc<Rulebook>>, Revision) {
        (self.checking.as_ref().map(|it| &it.rulebook), self.rules)
    }

    pub(crate) fn switch(&mut self, is_on: bool) {
        self.wanted = Some(is_on);
    }

    /// Notes the step that `session` has just taken.
    pub(crate) fn record(&mut self, session: &Session, step: &Step) {
        if let Some(checking) = &mut self.checking {
            checking.changes.extend(ClosureChange::all(session, step));
            checking.is_behind = true;
            checking.queries_due = Some(Instant::now() + pause(session));
            checking.querying = None;
        }
    }

    /// Takes in finished work and starts the next. Says whether the report has changed.
    pub(super) fn follow(
        &mut self,
        session: &Session,
        saved: &[Arc<Lines>],
        workers: &Workers,
    ) -> bool {
        let mut has_news = self.follow_rulebook(session, workers);
        if let Some(checking) = &mut self.checking {
            has_news |= checking.poll(workers);
            checking.start(session, saved, workers);
        }
        if has_news {
            let groups = self.checking.iter().flat_map(|it| {
                let checked = it.checked.iter().flat_map(|it| &it.groups);
                checked.chain(&it.queried.groups)
            });
            workers.discard(std::mem::replace(
                &mut self.report,
                groups.cloned().collect(),
            ));
        }
        has_news
    }

    /// The time until the queries are due, if only that keeps them from starting.
    pub(super) fn wait(&self) -> Option<Duration> {
        let checking = self.checking.as_ref().filter(|it| it.task.is_none())?;
        Some(
            checking
                .queries_due?
                .saturating_duration_since(Instant::now()),
        )
    }

    /// Says whether other checks are in force now.
    fn follow_rulebook(&mut self, session: &Session, workers: &Workers) -> bool {
        let (has_come, wanted) = (self.rulebook.poll(workers), self.wanted);
        self.rulebook.start((session.last_save(), wanted), || {
            let whereabouts = Whereabouts::of(session);
            workers.spawn(move || whereabouts.rulebook(wanted).map(Arc::new))
        });
        let rulebook = self.rulebook.value.as_ref().and_then(Option::as_ref);
        if !has_come || rulebook == self.rulebook().0 {
            return false;
        }
        let new = rulebook.map(|it| Checking::new(session, it.clone(), workers));
        workers.discard(std::mem::replace(&mut self.checking, new));
        self.rules.advance();
        true
    }
}

impl Checking {
    fn new(session: &Session, rulebook: Arc<Rulebook>, workers: &Workers) -> Self {
        let make = Checker::prepare(session, rulebook.clone());
        Self {
            rulebook,
            checker: None,
            task: Some(workers.spawn(|| finish(Box::new(make())))),
            changes: Vec::new(),
            saved: Vec::new(),
            is_behind: false,
            checked: None,
            queries_due: Some(Instant::now()),
            querying: None,
            queried: QualityReport::default(),
        }
    }

    /// Says whether there is news.
    fn poll(&mut self, workers: &Workers) -> bool {
        let failure = |cause| QualityReport::from_iter([QualityGroup::broken([cause])]);
        let (mut queried, mut has_checked) = (Task::finish(&mut self.querying), false);
        match Task::finish(&mut self.task) {
            Some(Ok((checker, checked))) => {
                (self.checker, has_checked) = (Some(checker), true);
                workers.discard(self.checked.replace(checked));
            }
            Some(Err(cause)) => (self.checked, queried) = (None, Some(Err(cause))),
            None => {}
        }
        let old =
            queried.map(|it| std::mem::replace(&mut self.queried, it.unwrap_or_else(failure)));
        old.map(|it| workers.discard(it)).is_some() || has_checked
    }

    fn start(&mut self, session: &Session, saved: &[Arc<Lines>], workers: &Workers) {
        if !saved
            .iter()
            .map(Arc::as_ptr)
            .eq(self.saved.iter().map(Arc::as_ptr))
        {
            (self.saved, self.is_behind) = (saved.to_vec(), true);
            self.queries_due.get_or_insert_with(Instant::now);
        }
        if self.task.is_some() {
            return;
        }
        if !self.rulebook.has_queries() || self.checked.is_none() {
            self.queries_due = None;
        }
        if std::mem::take(&mut self.is_behind) {
            let (changes, saved) = (std::mem::take(&mut self.changes), self.saved.clone());
            self.task = self.checker.take().map(|mut checker| {
                workers.spawn(move || {
                    changes.into_iter().for_each(|it| checker.apply(it));
                    checker.relocate(&saved);
                    finish(checker)
                })
            });
        } else if self
            .queries_due
            .take_if(|it| *it <= Instant::now())
            .is_some()
        {
            self.querying = self.checked.clone().map(|it| query(session, it, workers));
        }
    }
}

fn finish(mut checker: Box<Checker>) -> (Box<Checker>, Checked) {
    let checked = checker.checked();
    (checker, checked)
}

fn query(session: &Session, checked: Checked, workers: &Workers) -> Task<QualityReport> {
    let (root, limit) = (
        session.project().root().snapshot(),
        session.settings().memory_limit,
    );
    let control = limit
        .into_iter()
        .fold(Control::new(), Control::with_memory_limit);
    let (task, reporter) = workers.channel(control);
    reporter.run_apart(move |reporter| {
        reporter.send(run_queries(
            &checked,
            &root,
            reporter.control(),
            Some(TIME_FOR_QUERY),
        ));
    });
    task
}
