//! Keeps unsaved edits on disk, from a thread of its own, and offers back those of a crashed run.

use std::path::PathBuf;
use std::thread::JoinHandle;
use std::time::SystemTime;

use crossbeam_channel::{Receiver, Sender, unbounded};
use otus_document::Project;
use otus_document::journal::{Journal, Recovery, Unsaved};
use otus_reasoner::Control;

use super::{Destination, FileCommand};
use crate::window::command::Command;
use crate::window::dialogs::Question;
use crate::window::look::widgets::counted;
use crate::window::task::{Reporter, Task, Workers, spawn_thread};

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

    /// The warning, given once, that edits would not survive a crash.
    pub fn poll(&mut self) -> Option<Command> {
        let cause = Task::finish(&mut self.task)?.flatten().err()?;
        let text = format!(
            "{cause}\n\nYou can go on, but save often: a crash would lose what is not saved."
        );
        (!std::mem::replace(&mut self.has_warned, true))
            .then(|| Question::new("Unsaved edits cannot be journalled", text).into())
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

/// Asks what is to become of `recovery`.
pub fn offer(recovery: &Recovery) -> Question {
    let minutes = SystemTime::now()
        .duration_since(recovery.time())
        .unwrap_or_default()
        .as_secs() as usize
        / 60;
    let age = match minutes {
        ..120 => counted(minutes.max(1), "minute"),
        120..2880 => counted(minutes / 60, "hour"),
        _ => counted(minutes / 1440, "day"),
    };
    let file = recovery
        .file()
        .map_or("It had not been saved yet.".to_owned(), |file| {
            format!("Its file is {}.", file.display())
        });
    let mut text = format!("Otus ended {age} ago with edits that were not saved. {file}");
    let modified = recovery
        .file()
        .and_then(|it| it.metadata().ok()?.modified().ok());
    if modified.is_some_and(|it| it > recovery.time()) {
        text += " It has changed since, and the edits would be made to it as it is now.";
    }
    Question::new(format!("Restore your edits to {}?", recovery.title()), text)
        .choice(
            "Restore",
            vec![FileCommand::Leave(Destination::Recovered).into()],
        )
        .choice("Discard them", vec![FileCommand::DiscardRecovery.into()])
        .dismissal("Ask next time")
}
