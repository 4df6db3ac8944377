//! The session's end of one reasoner's thread.

use std::sync::Arc;
use std::time::Instant;

use crossbeam_channel::Sender;
use otus_reasoner::Control;

use super::results::{Extent, Results};
use super::worker::{self, Board, Change, ReasonerRequest, RunReport};
use crate::outline::Registry;
use crate::revision::Revision;
use crate::tasks::{News, Task, Workers};

/// What the thread is doing.
pub enum Activity {
    /// It has not been sent the latest edits.
    Unasked,
    Running {
        task: Task<RunReport>,
        since: Instant,
    },
    Finished,
    /// The last run gave no results, for this reason.
    Stopped(String),
    /// The thread is gone, and must be given everything again.
    Crashed(String),
}

pub struct Lane {
    pub requests: Sender<ReasonerRequest>,
    pub board: Arc<Board>,
    /// The edits that its next run takes along.
    pub unsent: Vec<Change>,
    pub activity: Activity,
}

impl Lane {
    /// Starts a thread for a reasoner whose results will have at most this `extent`.
    pub fn new(extent: Extent, registry: &Registry, workers: &Workers) -> Self {
        let board = Arc::<Board>::default();
        Self {
            requests: worker::start(extent, registry.clone(), workers.clone(), board.clone()),
            board,
            unsent: Vec::new(),
            activity: Activity::Unasked,
        }
    }

    /// Starts a run, which cancels the one before.
    pub fn run(&mut self, revision: Revision, control: Control, workers: &Workers) {
        let (task, reporter) = workers.channel(control);
        self.activity = Activity::Running {
            task,
            since: Instant::now(),
        };
        // If the thread is gone, the dropped reporter says so.
        drop(self.requests.send(ReasonerRequest::Classify {
            changes: std::mem::take(&mut self.unsent),
            revision,
            reporter,
        }));
    }

    /// The next results that the run has to give.
    pub fn poll(&mut self) -> Option<Results> {
        let crashed = |cause: &str| Activity::Crashed(format!("The reasoner stopped on {cause}"));
        if let Some(cause) = self.board.crash.get() {
            self.activity = crashed(cause);
        }
        let Activity::Running { task, .. } = &self.activity else {
            return None;
        };
        match task.poll() {
            News::Nothing => {}
            News::Value(RunReport::Early(results)) => return Some(results),
            News::Value(RunReport::Final(results)) => {
                self.activity = Activity::Finished;
                return Some(results);
            }
            News::Value(RunReport::Stopped(cause)) => self.activity = Activity::Stopped(cause),
            News::Failed(cause) => self.activity = crashed(&cause),
            News::Ended => self.activity = crashed("an internal error"),
        }
        None
    }

    pub fn is_running(&self) -> bool {
        matches!(self.activity, Activity::Running { .. })
    }

    /// Whether it holds the axioms of the newest results, and is free for questions.
    pub fn is_finished(&self) -> bool {
        matches!(self.activity, Activity::Finished)
    }

    pub fn has_crashed(&self) -> bool {
        matches!(self.activity, Activity::Crashed(_)) || self.board.crash.get().is_some()
    }
}
