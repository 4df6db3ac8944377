//! Keeps the metrics and the problems of a live session up to date, on workers.
//!
//! The axioms are read through after edits. The report of all problems is put together again
//! whenever that reading, the reasoner or the search for root causes has news.

use std::cell::Cell;
use std::sync::Arc;
use std::time::{Duration, Instant};

use otus_reasoner::Control;

use crate::problems::{Blame, Evidence, Files, Lines, ProblemList, Statements, Verdict};
use crate::reasoning::Reasoning;
use crate::revision::{Basis, Revision};
use crate::session::Session;
use crate::tasks::{News, Task, Workers};

/// From this size on, reading everything again waits for a pause in the editing.
const LARGE: usize = 20_000;
const PAUSE: Duration = Duration::from_secs(1);

/// What a reading of the axioms goes by.
#[derive(Clone, Copy, PartialEq)]
struct Edition {
    /// The project's revision.
    axioms: u64,
    /// The save whose lines are known.
    lines: Option<Revision>,
}

#[derive(Default)]
pub struct Inspection {
    /// The lines of the files that have been saved, by the session's last save.
    saved: Latest<Revision, Vec<Arc<Lines>>>,
    statements: Latest<Edition, Arc<Statements>>,
    /// The project's last revision seen, and when it is due to be read.
    due: Option<(u64, Instant)>,
    /// The search for root causes, with the revision of the results that it is about.
    search: Option<(Revision, Task<Arc<Blame>>)>,
    blame: Option<Arc<Blame>>,
    is_watched: Cell<bool>,
    /// Advances with `statements` and `blame`.
    evidence: Revision,
    report: Latest<Basis, ProblemList>,
    revision: Revision,
}

impl Inspection {
    /// The newest reading of the axioms, which may be an edit behind.
    pub fn statements(&self) -> Option<&Statements> {
        self.statements.value.as_deref()
    }

    /// The newest report, which may be an edit behind.
    pub fn report(&self) -> Option<&ProblemList> {
        self.report.value.as_ref()
    }

    /// Changes whenever one of the two does.
    pub fn revision(&self) -> Revision {
        self.revision
    }

    /// Whether the report is about the axioms and the results as they are.
    pub fn is_current(&self, session: &Session, reasoning: &Reasoning) -> bool {
        self.report.is_for(self.basis(session, reasoning))
            && self.statements.is_for(self.edition(session))
    }

    fn edition(&self, session: &Session) -> Edition {
        Edition {
            axioms: session.project().revision(),
            lines: self.saved.finished,
        }
    }

    /// Whether the report has the reasoner's newest results. If not, its inferences may no longer hold.
    pub fn has_results_of(&self, reasoning: &Reasoning) -> bool {
        self.report
            .finished
            .is_some_and(|it| it.results == reasoning.revision())
    }

    fn basis(&self, session: &Session, reasoning: &Reasoning) -> Basis {
        Basis {
            axioms: session.revision(),
            results: reasoning.revision(),
            inspection: self.evidence,
        }
    }

    /// Says that the problems are on show. Only then are the root causes looked for, and saved files
    /// read again for their lines, which is too costly to do unasked.
    pub fn watch(&self) {
        self.is_watched.set(true);
    }

    /// Takes in finished work and starts the next. Gives the time until it must be called again.
    pub(crate) fn follow(
        &mut self,
        session: &Session,
        reasoning: &Reasoning,
        workers: &Workers,
    ) -> Option<Duration> {
        let (before, is_watched) = (self.revision, self.is_watched.take());
        if self.saved.poll(workers) | self.statements.poll(workers) {
            self.evidence.advance();
            self.revision.advance();
        }
        if self.report.poll(workers) {
            self.revision.advance();
        }
        if is_watched && session.last_save() != Revision::default() {
            let read = || workers.spawn(Lines::of_saved(session));
            self.saved.start(session.last_save(), read);
        }
        let wait = self.read(session, workers);
        let mut verdict = reasoning.results().map(Verdict::from).unwrap_or_default();
        self.seek_blame(reasoning, &verdict, is_watched);
        verdict.blame = self.blame.clone();
        let basis = self.basis(session, reasoning);
        let saved = self.saved.value.as_deref().unwrap_or_default();
        self.report.start(basis, || {
            let (files, statements) = (Files::of(session, saved), self.statements.value.clone());
            workers.spawn(move || {
                ProblemList::from(Evidence {
                    files: &files,
                    statements: statements.as_deref(),
                    verdict: &verdict,
                })
            })
        });
        (self.revision != before).then_some(Duration::ZERO).or(wait)
    }

    /// Starts to read the axioms if that is due, or else gives the time until it is.
    fn read(&mut self, session: &Session, workers: &Workers) -> Option<Duration> {
        let (revision, now) = (session.project().revision(), Instant::now());
        if self.due.is_none_or(|due| due.0 != revision) {
            let waits = self.due.is_some() && session.axiom_count() >= LARGE;
            self.due = Some((revision, if waits { now + PAUSE } else { now }));
        }
        let wait = self.due?.1.saturating_duration_since(now);
        if !wait.is_zero() {
            return Some(wait);
        }
        let saved = self.saved.value.as_deref().unwrap_or_default();
        self.statements.start(self.edition(session), || {
            let (files, snapshots) = (Files::of(session, saved), session.snapshots());
            workers.spawn(move || Arc::new(Statements::read(&files, &snapshots)))
        });
        None
    }

    fn seek_blame(&mut self, reasoning: &Reasoning, verdict: &Verdict, is_watched: bool) {
        let revision = reasoning.revision();
        if self.search.take_if(|it| it.0 != revision).is_some() {
            self.blame = None;
        }
        let is_due = is_watched && verdict.calls_for_blame();
        if is_due && self.search.is_none() && reasoning.is_complete() {
            // The search leaves the reasoner's thread, on which a click on Why? would wait for it.
            let task = reasoning.ask_with(Control::new(), |reasoner, reporter| {
                if let Ok(search) = reasoner.root_causes(reporter.control()) {
                    reporter.run_apart(move |reporter| {
                        Blame::seek(search, reporter.control(), |it| reporter.send(it));
                    });
                }
            });
            self.search = Some((revision, task));
        }
        while let Some(News::Value(blame)) = self.search.as_ref().map(|it| it.1.poll()) {
            self.blame = Some(blame);
            self.evidence.advance();
        }
    }
}

/// The newest value that a worker has made for a key. One worker runs at a time.
struct Latest<K, V> {
    value: Option<V>,
    /// The key that the value is for.
    finished: Option<K>,
    started: Option<K>,
    task: Option<Task<V>>,
}

impl<K, V> Default for Latest<K, V> {
    fn default() -> Self {
        Self {
            value: None,
            finished: None,
            started: None,
            task: None,
        }
    }
}

impl<K: Copy + PartialEq, V: Send + 'static> Latest<K, V> {
    /// Says whether a new value has come.
    fn poll(&mut self, workers: &Workers) -> bool {
        let Some(Ok(value)) = Task::finish(&mut self.task) else {
            return false;
        };
        self.finished = self.started;
        if let Some(old) = self.value.replace(value) {
            workers.discard(old);
        }
        true
    }

    fn start(&mut self, key: K, spawn: impl FnOnce() -> Task<V>) {
        if self.task.is_none() && self.started != Some(key) {
            (self.started, self.task) = (Some(key), Some(spawn()));
        }
    }

    fn is_for(&self, key: K) -> bool {
        self.finished == Some(key)
    }
}
