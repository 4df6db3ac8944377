//! Limits for work that has no way to return a [`Stop`]: translation, and the algebra of datatypes.
//!
//! Such work is nearly always short, but a pattern or a few property chains can make it endless. It
//! counts its steps with [`spend`], which unwinds to the nearest [`guarded`] call once the control
//! has stopped. Whatever the work was changing must then be thrown away.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::{Control, Stop};

const STEPS_BETWEEN_CHECKS: usize = 1 << 16;
/// Less stack than this calls for a new segment. It leaves room for cloning and hashing what is
/// nested, which horned-owl does by plain recursion.
const STACK_MARGIN: usize = 256 << 10;
const STACK_SEGMENT: usize = 4 << 20;

/// The limits in force on a thread.
#[derive(Clone)]
pub(crate) struct Guard {
    control: Control,
    /// The steps after which the work gives up with [`Stop::OutOfFuel`].
    budget: usize,
}

thread_local! {
    static GUARD: RefCell<Option<Guard>> = const { RefCell::new(None) };
    static STEPS_LEFT: Cell<usize> = const { Cell::new(STEPS_BETWEEN_CHECKS) };
}

impl Guard {
    pub(crate) fn current() -> Option<Self> {
        GUARD.with_borrow(Clone::clone)
    }

    fn interval(&self) -> usize {
        self.control.interval(STEPS_BETWEEN_CHECKS)
    }
}

/// Runs `work` with `guard` in force. With none, nothing can interrupt it.
pub(crate) fn under<T>(guard: Option<Guard>, work: impl FnOnce() -> T) -> T {
    struct OuterGuard(Option<Guard>, usize);
    impl Drop for OuterGuard {
        fn drop(&mut self) {
            GUARD.set(self.0.take());
            STEPS_LEFT.set(self.1);
        }
    }
    let steps = guard.as_ref().map_or(usize::MAX, Guard::interval);
    let _outer = OuterGuard(GUARD.replace(guard), STEPS_LEFT.replace(steps));
    work()
}

/// The result of `work`, unless it was interrupted.
pub(crate) fn guarded<T>(control: &Control, work: impl FnOnce() -> T) -> Result<T, Stop> {
    within(usize::MAX, control, work)
}

/// As [`guarded`], and also gives up after about `budget` steps.
pub(crate) fn within<T>(
    budget: usize,
    control: &Control,
    work: impl FnOnce() -> T,
) -> Result<T, Stop> {
    let control = control.clone();
    let guard = cfg!(panic = "unwind").then_some(Guard { control, budget });
    catch_unwind(AssertUnwindSafe(|| under(guard, work))).map_err(|payload| {
        match payload.downcast::<Stop>() {
            Ok(cause) => *cause,
            Err(panic) => resume_unwind(panic),
        }
    })
}

/// Counts `steps` of some ten nanoseconds each.
#[inline]
pub(crate) fn spend(steps: usize) {
    match STEPS_LEFT.get().checked_sub(steps) {
        Some(left) => STEPS_LEFT.set(left),
        None => check(steps),
    }
}

#[cold]
fn check(steps: usize) {
    STEPS_LEFT.set(STEPS_BETWEEN_CHECKS);
    let verdict = GUARD.with_borrow_mut(|guard| {
        let Some(guard) = guard else { return Ok(()) };
        STEPS_LEFT.set(guard.interval());
        let left = guard.budget.checked_sub(guard.interval().max(steps));
        guard.budget = left.ok_or(Stop::OutOfFuel)?;
        guard.control.check()
    });
    if let Err(cause) = verdict {
        resume_unwind(Box::new(cause));
    }
}

/// Takes one step of a recursion whose depth the input decides, on a larger stack if need be.
#[inline]
pub(crate) fn deep<T>(work: impl FnOnce() -> T) -> T {
    spend(1);
    stacker::maybe_grow(STACK_MARGIN, STACK_SEGMENT, work)
}
