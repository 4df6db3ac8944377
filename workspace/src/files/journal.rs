//! Keeps unsaved edits on disk, from a thread of its own.

use std::path::PathBuf;
use std::thread::JoinHandle;

use crossbeam_channel::{Receiver, Sender, unbounded};
use otus_document::Project;
use otus_document::journal::{Journal, Recovery, Unsaved};
use otus_reasoner::Control;

use crate::tasks::{Reporter, Task, Workers, spawn_thread};

/// What the journal is to hold from now on.
struct Order {
    /// `None` if no ontology is open.
    unsaved: Option<Unsaved>,
    /// The old journal that these edits came from, which can go once they are recorded.
    source: Option<Recovery>,
    reporter: Reporter<Result<(), String>>,
}

#[derive(Default)]
pub struct Recorder {
    thread: Option<(Sender<Order>, JoinHandle<()>)>,
    task: Option<Task<Result<(), String>>>,
    has_warned: bool,
}

impl Recorder {
    pub fn new(folder: Option<PathBuf>) -> Self {
        let (sender, orders) = unbounded();
        let thread =
            folder.and_then(|folder| spawn_thread("journal", move || keep(&folder, &orders)));
        Self {
            thread: thread.map(|thread| (sender, thread)),
            task: None,
            has_warned: false,
        }
    }

    pub fn record(
        &mut self,
        project: Option<&Project>,
        source: Option<Recovery>,
        workers: &Workers,
    ) {
        let Some((orders, _)) = &self.thread else {
            return;
        };
        let (task, reporter) = workers.channel(Control::new());
        drop(orders.send(Order {
            unsaved: project.filter(|it| it.is_modified()).map(Project::unsaved),
            source,
            reporter,
        }));
        self.task = Some(task);
    }

    /// Why edits would not survive a crash, the first time that they would not.
    pub fn poll(&mut self) -> Option<String> {
        let cause = Task::finish(&mut self.task)?.flatten().err()?;
        (!std::mem::replace(&mut self.has_warned, true)).then_some(cause)
    }
}

impl Drop for Recorder {
    /// Lets the last order finish, so that edits which were given up are not offered back.
    fn drop(&mut self) {
        if let Some((orders, thread)) = self.thread.take() {
            drop(orders);
            drop(thread.join());
        }
    }
}

fn keep(folder: &std::path::Path, orders: &Receiver<Order>) {
    let mut journal: Option<Journal> = None;
    for Order {
        unsaved,
        source,
        reporter,
    } in orders
    {
        // Each order replaces the last, so one that has a successor need not be written.
        if !orders.is_empty() && source.is_none() {
            continue;
        }
        let written = match (unsaved, &mut journal) {
            (None, journal) => journal.as_mut().map_or(Ok(()), Journal::clear),
            (Some(unsaved), Some(journal)) => journal.record(unsaved),
            (Some(unsaved), None) => {
                Journal::create(folder).and_then(|new| journal.insert(new).record(unsaved))
            }
        };
        let written = written.and_then(|()| source.map_or(Ok(()), Recovery::discard));
        reporter.send(written.map_err(|error| format!("{}: {error}", folder.display())));
    }
}
