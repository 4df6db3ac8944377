//! Work done off the caller's thread, and its way back.
//!
//! A [`Task`] never blocks its owner. Dropping it cancels the work, and a panic in the work
//! arrives as a message.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use crossbeam_channel::{Receiver, Sender, TryRecvError, unbounded};
use otus_document::interrupt;
use otus_reasoner::{Control, Stop};

/// Enough for the most deeply nested expression that the readers accept.
pub const STACK_BYTES: usize = 256 << 20;

/// Starts tasks, and wakes their owner when one has news.
#[derive(Clone)]
pub struct Workers {
    wake: Arc<dyn Fn() + Send + Sync>,
    running: Arc<AtomicUsize>,
}

impl Workers {
    /// `wake` is called from any thread.
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self {
            wake: Arc::new(wake),
            running: Arc::default(),
        }
    }

    /// Whether any task has work left.
    pub fn are_busy(&self) -> bool {
        self.running.load(Ordering::SeqCst) > 0
    }

    /// Both ends of a task, for work that will run on a thread that exists already.
    pub fn channel<T>(&self, control: Control) -> (Task<T>, Reporter<T>) {
        let (sender, receiver) = unbounded();
        self.running.fetch_add(1, Ordering::SeqCst);
        let reporter = Reporter {
            sender,
            control: control.clone(),
            _ticket: Ticket(self.clone()),
        };
        (Task { receiver, control }, reporter)
    }

    /// Runs `work` on a thread of its own.
    pub fn spawn<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Task<T> {
        let (task, reporter) = self.channel(Control::new());
        reporter.run_apart(|reporter| reporter.send(work()));
        task
    }

    /// As [`Self::spawn`], for reading that ends once the task is dropped or `control` says so.
    pub fn spawn_limited<T: Send + 'static>(
        &self,
        control: Control,
        work: impl FnOnce() -> Result<T, String> + Send + 'static,
    ) -> Task<Result<T, String>> {
        let (task, reporter) = self.channel(control);
        reporter.run_apart(|reporter| reporter.send(obeying(reporter.control(), work)));
        task
    }

    /// Has the owner look for news.
    pub fn wake(&self) {
        (self.wake)();
    }

    /// Frees `value` on another thread, since a large ontology takes many frames to free.
    pub fn discard<T: Send + 'static>(&self, value: T) {
        spawn_thread("discard", move || drop(value));
    }
}

/// Starts a thread with a deep stack. If there is none to be had, `work` is dropped, which ends
/// the tasks that it holds.
pub fn spawn_thread(
    name: &str,
    work: impl FnOnce() + Send + 'static,
) -> Option<std::thread::JoinHandle<()>> {
    let builder = std::thread::Builder::new()
        .name(name.to_owned())
        .stack_size(STACK_BYTES);
    builder
        .spawn(|| {
            yield_to_window();
            work()
        })
        .ok()
}

/// Lets the window's thread go first when every core is busy. On Linux a priority is one thread's,
/// and passes to those that it starts, such as the reasoner's pool.
fn yield_to_window() {
    #[cfg(target_os = "linux")]
    {
        // With more, other programs would starve the reasoner.
        const NICENESS: i32 = 5;
        // Without it, frames are only less even.
        _ = rustix::process::setpriority_process(None, NICENESS);
    }
}

/// Runs `work` until it ends, or passes a checkpoint after `control` has stopped.
pub fn obeying<T>(
    control: &Control,
    work: impl FnOnce() -> Result<T, String>,
) -> Result<T, String> {
    let watched = control.clone();
    interrupt::run(move || watched.check().is_err(), work).unwrap_or_else(|| {
        let stop = control.check().err().unwrap_or(Stop::Cancelled);
        Err(stop.to_string())
    })
}

/// Runs `work`, turning a panic into its message.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied());
        format!(
            "an internal error: {}",
            text.unwrap_or("no cause was given")
        )
    })
}

/// Counts as running work until it is dropped.
struct Ticket(Workers);

impl Drop for Ticket {
    fn drop(&mut self) {
        self.0.running.fetch_sub(1, Ordering::SeqCst);
        self.0.wake();
    }
}

/// The worker's end of a task.
pub struct Reporter<T> {
    sender: Sender<Result<T, String>>,
    control: Control,
    // Last, so that the channel is closed by the time the owner wakes.
    _ticket: Ticket,
}

impl<T: Send + 'static> Reporter<T> {
    /// Says when to stop.
    pub fn control(&self) -> &Control {
        &self.control
    }

    /// Hands over a result. There may be several.
    pub fn send(&self, value: T) {
        // Nobody listens to a task that has been dropped.
        drop(self.sender.send(Ok(value)));
        self._ticket.0.wake();
    }

    /// Ends the task with `cause`.
    pub fn fail(self, cause: String) {
        drop(self.sender.send(Err(cause)));
    }

    /// Goes on with the task on a thread of its own.
    pub fn run_apart(self, work: impl FnOnce(&Self) + Send + 'static) {
        spawn_thread("task", move || {
            if let Err(cause) = guarded(|| work(&self)) {
                self.fail(cause);
            }
        });
    }
}

/// What a task has to say.
pub enum News<T> {
    Nothing,
    Value(T),
    Failed(String),
    /// There will be no more.
    Ended,
}

/// The owner's end of a task.
pub struct Task<T> {
    receiver: Receiver<Result<T, String>>,
    control: Control,
}

impl<T> Task<T> {
    /// Cancels the work, or tells how far it is.
    pub fn control(&self) -> &Control {
        &self.control
    }

    /// The next news of a task that gives many values.
    pub fn poll(&self) -> News<T> {
        match self.receiver.try_recv() {
            Ok(Ok(value)) => News::Value(value),
            Ok(Err(cause)) => News::Failed(cause),
            Err(TryRecvError::Empty) => News::Nothing,
            Err(TryRecvError::Disconnected) => News::Ended,
        }
    }

    /// The outcome of a task that gives one value, once there is one. Empties `slot` then.
    pub fn finish(slot: &mut Option<Self>) -> Option<Result<T, String>> {
        let outcome = match slot.as_ref()?.poll() {
            News::Nothing => return None,
            News::Value(value) => Ok(value),
            News::Failed(cause) => Err(cause),
            News::Ended => Err("the work was interrupted".to_owned()),
        };
        *slot = None;
        Some(outcome)
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.control.cancel();
    }
}
