//! Keeps the metrics and the problems of a live session up to date, on workers.
//!
//! The axioms are read through after edits. The report of all problems is put together again
//! whenever that reading, the reasoner or the search for root causes has news.

mod latest;
mod quality;

use std::cell::Cell;
use std::sync::Arc;
use std::time::{Duration, Instant};

use otus_reasoner::Control;

use crate::problems::{Blame, Evidence, Files, Lines, ProblemList, Statements, Verdict};
use crate::reasoning::Reasoning;
use crate::revision::{Basis, Revision};
use crate::session::Session;
use crate::tasks::{News, Task, Workers};
use latest::Latest;

pub use quality::Quality;

/// From this size on, reading everything again waits for a pause in the editing.
const LARGE: usize = 20_000;
const PAUSE: Duration = Duration::from_secs(1);

/// How long after an edit the work that reads all the axioms starts.
fn pause(session: &Session) -> Duration {
    match session.axiom_count() >= LARGE {
        true => PAUSE,
        false => Duration::ZERO,
    }
}

/// What a reading of the axioms goes by.
#[derive(Clone, Copy, PartialEq)]
struct Edition {
    /// The project's revision.
    axioms: u64,
    /// The save whose lines are known.
    lines: Option<Revision>,
    /// The quality checks in force, whose problems are not to be reported twice.
    rules: Revision,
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
    pub(crate) quality: Quality,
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

    pub fn quality(&self) -> &Quality {
        &self.quality
    }

    /// Changes whenever one of the three does.
    pub fn revision(&self) -> Revision {
        self.revision
    }

    /// Whether the report is about the axioms and the results as they are.
    pub fn is_current(&self, session: &Session, reasoning: &Reasoning) -> bool {
        self.report.is_for(self.basis(session, reasoning))
            && self.statements.is_for(self.edition(session))
            && self.quality.is_current()
            && self.saved.is_idle()
    }

    fn edition(&self, session: &Session) -> Edition {
        Edition {
            axioms: session.project().revision(),
            lines: self.saved.finished,
            rules: self.quality.rulebook().1,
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
        if self.quality.follow(
            session,
            self.saved.value.as_deref().unwrap_or_default(),
            workers,
        ) {
            self.revision.advance();
        }
        let wait = self
            .read(session, workers)
            .into_iter()
            .chain(self.quality.wait())
            .min();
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
            self.due = Some((revision, self.due.map_or(now, |_| now + pause(session))));
        }
        let wait = self.due?.1.saturating_duration_since(now);
        if !wait.is_zero() || !self.quality.is_decided() {
            return Some(wait).filter(|it| !it.is_zero());
        }
        let rulebook = self.quality.rulebook().0.cloned();
        let saved = self.saved.value.as_deref().unwrap_or_default();
        self.statements.start(self.edition(session), || {
            let (files, snapshots) = (Files::of(session, saved), session.snapshots());
            workers
                .spawn(move || Arc::new(Statements::read(&files, &snapshots, rulebook.as_deref())))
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
