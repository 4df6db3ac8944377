//! Notices when another program changes an open file. It looks from a thread of its own, and wakes
//! its owner only when it has found something.

use std::path::{Path, PathBuf};
use std::time::Duration;

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, bounded, unbounded};
use otus_document::Project;

use crate::tasks::{Workers, spawn_thread};

const INTERVAL: Duration = Duration::from_millis(700);

#[derive(Default)]
pub struct Watcher {
    /// The thread ends when the sender is dropped.
    thread: Option<(Sender<()>, Receiver<Option<PathBuf>>)>,
    changed: Option<PathBuf>,
}

impl Watcher {
    pub fn of(project: &Project, workers: &Workers) -> Self {
        let files = project
            .ontologies()
            .filter_map(|it| Some((it.path()?.to_owned(), it.stamp()?.clone())));
        let mut files: Vec<_> = files.collect();
        let ((alive, ended), (sender, news)) = (bounded(0), unbounded());
        let workers = workers.clone();
        spawn_thread("watcher", move || {
            let mut told = None;
            while ended.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                // A file that is gone has nothing to reload, and saving will bring it back.
                let changed = files.iter_mut().find_map(|(path, stamp)| {
                    (path.exists() && !stamp.is_current(path)).then(|| path.clone())
                });
                if changed != told {
                    told = changed;
                    drop(sender.send(told.clone()));
                    workers.wake();
                }
            }
        });
        Self {
            thread: Some((alive, news)),
            changed: None,
        }
    }

    pub fn poll(&mut self) {
        if let Some(changed) = self
            .thread
            .as_ref()
            .and_then(|(_, news)| news.try_iter().last())
        {
            self.changed = changed;
        }
    }

    /// A file that is no longer as it was read or saved.
    pub fn changed(&self) -> Option<&Path> {
        self.changed.as_deref()
    }

    pub fn ignore(&mut self) {
        self.changed = None;
    }
}
