//! Answers that come one after another from a thread of their own, so that the reasoner stays free.

use std::time::{Duration, Instant};

use egui::Ui;
use otus_reasoner::{Control, Reasoner, Stop};

use super::look::widgets;
use super::task::{News, Reporter, Task};
use super::view::View;

pub enum Progress {
    Searching,
    /// Everything has been found, in this time.
    All(Duration),
    /// As many as were asked for have been found.
    Limited,
    Stopped(String),
}

enum Finding<T> {
    Answer(T),
    End(Progress),
}

pub struct Stream<T> {
    pub found: Vec<T>,
    pub progress: Progress,
    task: Task<Finding<T>>,
}

impl<T: Send + 'static> Stream<T> {
    /// Has `prepare` take what it needs from the reasoner, and then calls what it gives until that
    /// has no more answers, or has given `limit`.
    pub fn start<F>(
        view: &View,
        limit: usize,
        prepare: impl FnOnce(&mut Reasoner) -> F + Send + 'static,
    ) -> Self
    where
        F: FnMut(&Control) -> Result<Option<T>, Stop> + Send + 'static,
    {
        let job = move |reasoner: &mut Reasoner, reporter: Reporter<_>| {
            let (started, mut next) = (Instant::now(), prepare(reasoner));
            reporter.run_apart(move |reporter| {
                let end = (0..limit).find_map(|_| match next(reporter.control()) {
                    Ok(Some(answer)) => {
                        reporter.send(Finding::Answer(answer));
                        None
                    }
                    Ok(None) => Some(Progress::All(started.elapsed())),
                    Err(stop) => Some(Progress::Stopped(stop.to_string())),
                });
                reporter.send(Finding::End(end.unwrap_or(Progress::Limited)));
            });
        };
        Self {
            found: Vec::new(),
            progress: Progress::Searching,
            task: view.reasoning.ask_with(Control::new(), job),
        }
    }

    pub fn is_searching(&self) -> bool {
        matches!(self.progress, Progress::Searching)
    }

    pub fn poll(&mut self) -> &mut Self {
        while self.is_searching() {
            let cause = match self.task.poll() {
                News::Nothing => break,
                News::Value(Finding::Answer(answer)) => {
                    self.found.push(answer);
                    continue;
                }
                News::Value(Finding::End(progress)) => {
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

    /// Says that the search for `what` is going on, with a button to stop it, or why it has ended
    /// early. Says whether the user wants it to go further.
    pub fn show_progress(&mut self, ui: &mut Ui, what: &str) -> bool {
        let (text, verb) = match &self.progress {
            Progress::All(_) => return false,
            Progress::Searching => (format!("Searching for {what}…"), "Stop"),
            Progress::Limited => ("There may be more.".to_owned(), "Find more"),
            Progress::Stopped(cause) => (widgets::sentence(cause), "Try again"),
        };
        let name = match verb {
            "Stop" => format!("Stop searching for {what}"),
            _ => format!("Find more {what}"),
        };
        let line = ui.horizontal_wrapped(|ui| {
            widgets::hint(ui, text);
            widgets::action(ui, verb, &name).clicked()
        });
        if line.inner && self.is_searching() {
            self.task.control().cancel();
            self.progress = Progress::Stopped("stopped".to_owned());
            return false;
        }
        line.inner
    }
}

/// A [`Stream`] that is started again whenever the reasoner has new results, or `K` changes.
pub struct Asked<K, T>(Option<(u64, K, Stream<T>)>);

impl<K, T> Default for Asked<K, T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: PartialEq, T: Send + 'static> Asked<K, T> {
    /// The stream for `key`. While the reasoner is at work there is none, since what was found
    /// before may no longer be so.
    pub fn get(
        &mut self,
        view: &View,
        key: K,
        start: impl FnOnce() -> Stream<T>,
    ) -> Option<&mut Stream<T>> {
        let stamp = view.reasoning.stamp();
        self.0.take_if(|held| held.0 != stamp || held.1 != key);
        if !view.reasoning.is_ready() {
            self.0 = None;
            return None;
        }
        Some(self.0.get_or_insert_with(|| (stamp, key, start())).2.poll())
    }

    /// The stream as it was last got.
    pub fn held(&self) -> Option<&Stream<T>> {
        self.0.as_ref().map(|held| &held.2)
    }

    pub fn held_mut(&mut self) -> Option<&mut Stream<T>> {
        self.0.as_mut().map(|held| &mut held.2)
    }

    pub fn forget(&mut self) {
        self.0 = None;
    }
}
