//! Answers that come one after another from a thread of their own, so that the reasoner stays free.

use std::time::{Duration, Instant};

use otus_document::model::Component;
use otus_reasoner::{Control, Reasoner, Stop};

use super::LiveSession;
use crate::explain::StopCause;
use crate::memo::Memo;
use crate::revision::Revision;
use crate::tasks::{News, Reporter, Task};

/// How many times as many answers each "Find more" looks for.
const GROWTH: usize = 3;

pub enum Progress {
    Searching,
    /// Everything has been found, in this time.
    All(Duration),
    /// As many as were asked for have been found.
    Limited,
    /// All that the first stage of reasoning can find has been found.
    FirstStage,
    Stopped(String),
}

enum StreamNews<T> {
    Answer(T),
    End(Progress),
}

pub struct Stream<T> {
    pub found: Vec<T>,
    pub progress: Progress,
    task: Task<StreamNews<T>>,
    /// Whether the user wants it started again, to go further or because it was stopped.
    is_wanted_again: bool,
}

impl<T: Send + 'static> Stream<T> {
    fn start<F>(
        session: &LiveSession,
        limit: usize,
        goal: Option<Component>,
        prepare: impl FnOnce(&mut Reasoner, &Control) -> F + Send + 'static,
    ) -> Self
    where
        F: FnMut(&Control) -> Result<Option<T>, Stop> + Send + 'static,
    {
        let job = move |reasoner: &mut Reasoner, reporter: Reporter<_>| {
            let (started, mut next) = (Instant::now(), prepare(reasoner, reporter.control()));
            let obstacle = StopCause::new(reasoner, Stop::Unanswerable, goal.as_slice());
            reporter.run_apart(move |reporter| {
                let end = (0..limit).find_map(|_| match next(reporter.control()) {
                    Ok(Some(answer)) => {
                        reporter.send(StreamNews::Answer(answer));
                        None
                    }
                    Ok(None) => Some(Progress::All(started.elapsed())),
                    Err(Stop::Unanswerable) => Some(Progress::Stopped(obstacle.to_string())),
                    Err(Stop::FirstStage) => Some(Progress::FirstStage),
                    Err(stop) => Some(Progress::Stopped(stop.to_string())),
                });
                reporter.send(StreamNews::End(end.unwrap_or(Progress::Limited)));
            });
        };
        Self {
            found: Vec::new(),
            progress: Progress::Searching,
            task: session.reasoning().ask_with(Control::new(), job),
            is_wanted_again: false,
        }
    }

    pub fn is_searching(&self) -> bool {
        matches!(self.progress, Progress::Searching)
    }

    fn poll(&mut self) -> &mut Self {
        while self.is_searching() {
            let cause = match self.task.poll() {
                News::Nothing => break,
                News::Value(StreamNews::Answer(answer)) => {
                    self.found.push(answer);
                    continue;
                }
                News::Value(StreamNews::End(progress)) => {
                    self.progress = progress;
                    break;
                }
                News::Failed(cause) => cause,
                News::Ended => "an internal error".to_owned(),
            };
            self.progress = Progress::Stopped(format!("the search stopped on {cause}"));
        }
        self
    }

    /// Ends the search where it is.
    pub fn stop(&mut self) {
        self.task.control().cancel();
        self.progress = Progress::Stopped("stopped".to_owned());
    }

    /// Has it started again, to go further or because it was stopped.
    pub fn again(&mut self) {
        self.is_wanted_again = true;
    }
}

/// A [`Stream`] that is started again whenever the reasoner has new results, the question `K`
/// changes, or the user wants more.
pub struct Asked<K, T> {
    /// The question, and how many answers to it are wanted.
    wanted: Memo<K, usize>,
    /// With the revision of the results that it goes with.
    stream: Option<(Revision, Stream<T>)>,
    goal: Option<Component>,
}

impl<K, T> Default for Asked<K, T> {
    fn default() -> Self {
        Self {
            wanted: Memo::default(),
            stream: None,
            goal: None,
        }
    }
}

impl<K: PartialEq, T: Send + 'static> Asked<K, T> {
    /// Notes the axiom that the user has asked about, so as to say why if it cannot be decided.
    pub fn about(&mut self, goal: &Component) -> &mut Self {
        if self.goal.as_ref() != Some(goal) {
            self.goal = Some(goal.clone());
        }
        self
    }

    /// The stream for `question`. While the reasoner is at work there is none, since what was found
    /// before may no longer be so.
    ///
    /// To start it, `prepare` takes what it needs on the reasoner's thread. What that gives is called
    /// until it has no more answers, or has given `first_limit` or as many as the user has asked for.
    pub fn get<F>(
        &mut self,
        session: &LiveSession,
        question: K,
        first_limit: usize,
        prepare: impl FnOnce(&mut Reasoner, &Control) -> F + Send + 'static,
    ) -> Option<&mut Stream<T>>
    where
        F: FnMut(&Control) -> Result<Option<T>, Stop> + Send + 'static,
    {
        let limit = self.wanted.get(question, || {
            self.stream = None;
            first_limit
        });
        if let Some((_, old)) = self.stream.take_if(|held| held.1.is_wanted_again)
            && matches!(old.progress, Progress::Limited)
        {
            *limit = limit.saturating_mul(GROWTH);
        }
        let (revision, is_ready) = (
            session.reasoning().revision(),
            session.reasoning().is_ready(),
        );
        self.stream.take_if(|held| held.0 != revision || !is_ready);
        let start = || {
            (
                revision,
                Stream::start(session, *limit, self.goal.clone(), prepare),
            )
        };
        is_ready.then(|| self.stream.get_or_insert_with(start).1.poll())
    }

    /// The stream as it was last got.
    pub fn held(&self) -> Option<&Stream<T>> {
        self.stream.as_ref().map(|held| &held.1)
    }

    pub fn held_mut(&mut self) -> Option<&mut Stream<T>> {
        self.stream.as_mut().map(|held| &mut held.1)
    }
}
