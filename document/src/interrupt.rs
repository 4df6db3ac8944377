//! Stops long work, such as reading a large file, from outside.
//!
//! The readers and writers pass a [`checkpoint`] with each small piece of their work. A stop
//! unwinds the stack from there, so that none of their many steps has to pass it on. It therefore
//! needs the default `panic = "unwind"`, but is no panic and prints nothing.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

const CHECKPOINTS_BETWEEN_QUESTIONS: u32 = 1024;

/// Says whether the work should stop.
#[derive(Clone)]
pub(crate) struct Signal(Arc<dyn Fn() -> bool + Send + Sync>);

/// What the stack is unwound with.
struct Interrupted;

thread_local! {
    static SIGNAL: RefCell<Option<Signal>> = const { RefCell::new(None) };
    static CHECKPOINTS_LEFT: Cell<u32> = const { Cell::new(0) };
}

/// Does `work`, and gives up with `None` soon after `should_stop` first says so.
///
/// Whatever `work` was changing may then be half changed, so give it only things to read.
pub fn run<T>(
    should_stop: impl Fn() -> bool + Send + Sync + 'static,
    work: impl FnOnce() -> T,
) -> Option<T> {
    let outer = SIGNAL.replace(Some(Signal(Arc::new(should_stop))));
    CHECKPOINTS_LEFT.set(0);
    let outcome = catch_unwind(AssertUnwindSafe(work));
    SIGNAL.set(outer);
    match outcome {
        Ok(value) => Some(value),
        Err(payload) if payload.is::<Interrupted>() => None,
        Err(panic) => resume_unwind(panic),
    }
}

/// A place where work that was started by [`run`] may be given up. It is cheap enough for an
/// inner loop, and does nothing elsewhere.
#[inline]
pub fn checkpoint() {
    match CHECKPOINTS_LEFT.get().checked_sub(1) {
        Some(left) => CHECKPOINTS_LEFT.set(left),
        None => ask(),
    }
}

#[cold]
fn ask() {
    CHECKPOINTS_LEFT.set(CHECKPOINTS_BETWEEN_QUESTIONS);
    if Signal::current().is_some_and(|it| it.0()) && !std::thread::panicking() {
        resume_unwind(Box::new(Interrupted));
    }
}

impl Signal {
    /// The one that this thread's work obeys.
    pub(crate) fn current() -> Option<Self> {
        SIGNAL.with_borrow(Clone::clone)
    }

    /// Makes this helper thread obey the signal. The thread that joins it must pass its unwinding
    /// on.
    pub(crate) fn adopt(self) {
        SIGNAL.set(Some(self));
    }
}
