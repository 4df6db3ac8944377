//! Notices commits, checkouts and pulls. It looks from a thread of its own, and wakes its owner only
//! when it has found something.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, SystemTime};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, bounded, unbounded};
use otus_reasoner::Control;

use super::{References, Repository};
use crate::tasks::{Workers, spawn_thread};

const INTERVAL: Duration = Duration::from_secs(1);
/// For a file that is in no repository, and seldom comes to be.
const LONG_INTERVAL: Duration = Duration::from_secs(5);

/// The repository around a file and its state, if there is one.
pub(crate) type Sighting = Option<(Repository, References)>;

pub(crate) struct Lookout {
    /// The thread ends when this is dropped.
    _alive: Sender<()>,
    news: Receiver<Sighting>,
    is_keen: Arc<AtomicBool>,
}

impl Lookout {
    pub(crate) fn new(file: PathBuf, workers: &Workers) -> Self {
        let ((alive, ended), (sender, news)) = (bounded(0), unbounded());
        let is_keen = Arc::new(AtomicBool::new(false));
        let (workers, keen) = (workers.clone(), is_keen.clone());
        // The first look counts as work in progress.
        let mut first_look = Some(workers.channel::<()>(Control::new()));
        spawn_thread("git", move || {
            let (mut told, mut settled): (Sighting, _) = (None, None);
            loop {
                let time = told.as_ref().and_then(|it| settled_time(&it.0));
                if time.is_none() || time != settled || keen.swap(false, Ordering::Relaxed) {
                    settled = time;
                    let known = told.as_ref().map(|it| it.0.clone());
                    let known = known.filter(|it| it.git_folder.exists());
                    let repository = known.or_else(|| Repository::around(&file).ok());
                    let seen = repository.map(|it| (it.clone(), it.references()));
                    if seen != told {
                        told = seen;
                        drop(sender.send(told.clone()));
                        workers.wake();
                    }
                }
                drop(first_look.take());
                let interval = told.as_ref().map_or(LONG_INTERVAL, |_| INTERVAL);
                if ended.recv_timeout(interval) != Err(RecvTimeoutError::Timeout) {
                    return;
                }
            }
        });
        Self {
            _alive: alive,
            news,
            is_keen,
        }
    }

    /// Makes the next look ask git whatever the times say, as other branches can move unseen.
    pub(crate) fn look_closely(&self) {
        self.is_keen.store(true, Ordering::Relaxed);
    }

    /// What there is now, if that is news.
    pub(crate) fn poll(&self) -> Option<Sighting> {
        self.news.try_iter().last()
    }
}

/// When git last wrote in its folder, as it does whenever `HEAD` moves. `None` while that is so
/// recent that another write could get the same time.
fn settled_time(repository: &Repository) -> Option<SystemTime> {
    const COARSEST_CLOCK: Duration = Duration::from_secs(2);
    let time = repository.git_folder.metadata().ok()?.modified().ok()?;
    (time.elapsed().ok()? > COARSEST_CLOCK).then_some(time)
}
