//! The search for justifications, on a thread of its own so that the reasoner stays free.

use std::sync::Arc;
use std::time::{Duration, Instant};

use otus_document::model::{Axiom, Component};
use otus_reasoner::Control;

use crate::window::task::{News, Task};
use crate::window::view::View;

pub enum Progress {
    Searching,
    /// Every justification has been found, in this time.
    All(Duration),
    /// As many as were asked for have been found.
    Limited,
    Stopped(String),
}

enum Finding {
    Justification(Vec<Arc<Axiom>>),
    End(Progress),
}

pub struct Search {
    /// The stamp of the results that it explains.
    pub stamp: u64,
    pub limit: usize,
    pub found: Vec<Vec<Arc<Axiom>>>,
    pub progress: Progress,
    task: Task<Finding>,
}

impl Search {
    pub fn start(view: &View, goal: &Component, limit: usize) -> Self {
        let goal = [goal.clone()];
        let task = view
            .reasoning
            .ask_with(Control::new(), move |reasoner, reporter| {
                let started = Instant::now();
                let mut justifications = reasoner.justifications(&goal);
                reporter.run_apart(move |reporter| {
                    for _ in 0..limit {
                        match justifications.next(reporter.control()) {
                            Ok(Some(axioms)) => reporter.send(Finding::Justification(axioms)),
                            Ok(None) => {
                                return reporter
                                    .send(Finding::End(Progress::All(started.elapsed())));
                            }
                            Err(stop) => {
                                return reporter
                                    .send(Finding::End(Progress::Stopped(stop.to_string())));
                            }
                        }
                    }
                    reporter.send(Finding::End(Progress::Limited));
                });
            });
        Self {
            stamp: view.reasoning.stamp(),
            limit,
            found: Vec::new(),
            progress: Progress::Searching,
            task,
        }
    }

    pub fn poll(&mut self) {
        while matches!(self.progress, Progress::Searching) {
            match self.task.poll() {
                News::Nothing => break,
                News::Value(Finding::Justification(axioms)) => self.found.push(axioms),
                News::Value(Finding::End(progress)) => self.progress = progress,
                News::Failed(cause) => {
                    self.progress = Progress::Stopped(format!("the search stopped on {cause}"))
                }
                News::Ended => {
                    self.progress =
                        Progress::Stopped("the search stopped on an internal error".to_owned())
                }
            }
        }
    }

    pub fn stop(&mut self) {
        self.task.control().cancel();
        self.progress = Progress::Stopped("stopped".to_owned());
    }
}
