//! Limits, cancelling and progress, shared between the reasoner and whoever waits for it.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use crate::progress::Progress;
use crate::{Phase, Stop, memory};

/// Asking the system costs far more than a step of reasoning.
const MILLISECONDS_BETWEEN_MEMORY_CHECKS: u64 = 25;

/// Limits on a piece of reasoning, and a handle to watch or cancel it from another thread.
///
/// Clones share their state. Once a control has stopped some work it stops all later work too.
/// Without a memory limit, reasoning stops when a twentieth of the machine's memory is left, or
/// when the process nears a limit set by `ulimit`.
#[derive(Clone, Debug)]
pub struct Control {
    started: Instant,
    timeout: Option<Duration>,
    memory_limit: Option<u64>,
    stress: Option<Stress>,
    shared: Arc<Shared>,
}

/// Settings under which tiny ontologies meet what otherwise only large ones do.
#[derive(Clone, Copy, Debug)]
struct Stress {
    allowance: usize,
    checks: usize,
    cause: Stop,
}

#[derive(Debug, Default)]
struct Shared {
    stopped: OnceLock<Stop>,
    /// In milliseconds since the start.
    memory_checked: AtomicU64,
    /// Counted only under stress.
    checks: AtomicUsize,
    progress: Progress,
}

impl Default for Control {
    fn default() -> Self {
        Self::new()
    }
}

impl Control {
    /// A control with no time limit.
    pub fn new() -> Self {
        Self {
            started: Instant::now(),
            timeout: None,
            memory_limit: None,
            stress: None,
            shared: Arc::default(),
        }
    }

    /// Stops reasoning once `timeout` has passed since the control was made.
    #[must_use]
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.timeout = Some(timeout);
        self
    }

    /// Stops reasoning once the whole process holds more than `bytes` of memory.
    #[must_use]
    pub fn with_memory_limit(mut self, bytes: u64) -> Self {
        self.memory_limit = Some(bytes);
        self
    }

    /// For the reasoner's own tests, and no part of its interface. Saturation pauses, a search starts
    /// over and the control is checked after `allowance` steps. After `checks` checks it stops with
    /// `cause`.
    #[doc(hidden)]
    #[must_use]
    pub fn with_stress(mut self, allowance: usize, checks: usize, cause: Stop) -> Self {
        self.stress = Some(Stress {
            allowance: allowance.max(1),
            checks,
            cause,
        });
        self
    }

    /// The steps that may pass before some measure is taken, which are the `usual` ones but in tests.
    pub(crate) fn interval(&self, usual: usize) -> usize {
        self.stress.map_or(usual, |it| it.allowance.min(usual))
    }

    /// What has stopped the work, if a check has found anything so far.
    pub(crate) fn stopped(&self) -> Option<Stop> {
        self.shared.stopped.get().copied()
    }

    /// Stops the work that uses this control or a clone of it.
    pub fn cancel(&self) {
        self.stop(Stop::Cancelled);
    }

    /// The steps done, and the steps in all, of the current stage. Both are zero when unknown.
    pub fn progress(&self) -> (usize, usize) {
        self.shared.progress.steps()
    }

    /// The furthest phase that has been reached, and the share of it that is done, from 0 to 1.
    /// Unlike [`progress`](Self::progress), this never goes back.
    pub fn phase(&self) -> (Phase, f32) {
        self.shared.progress.phase()
    }

    /// A control that never stops, for work that is bounded by the size of the ontology.
    pub(crate) fn unlimited() -> Self {
        let control = Self::new();
        control.shared.memory_checked.store(u64::MAX / 2, Relaxed);
        control
    }

    pub(crate) fn begin_stage(&self, phase: Phase, total: usize) {
        self.shared.progress.begin(phase, total);
    }

    pub(crate) fn advance(&self, steps: usize) {
        self.shared.progress.advance(steps);
    }

    /// Whether work may go on, or else what has stopped it. A call takes about as long as reading
    /// the clock, so other work can keep to the same limits by calling this now and then.
    pub fn check(&self) -> Result<(), Stop> {
        if let Some(cause) = self.stopped() {
            return Err(cause);
        }
        if let Some(stress) = self.stress
            && self.shared.checks.fetch_add(1, Relaxed) >= stress.checks
        {
            return Err(self.stop(stress.cause));
        }
        let elapsed = self.started.elapsed();
        if self.timeout.is_some_and(|timeout| elapsed >= timeout) {
            return Err(self.stop(Stop::Timeout));
        }
        let now = elapsed.as_millis() as u64;
        if now >= self.shared.memory_checked.load(Relaxed) + MILLISECONDS_BETWEEN_MEMORY_CHECKS {
            self.shared.memory_checked.store(now, Relaxed);
            if memory::is_short(self.memory_limit) {
                return Err(self.stop(Stop::Memory));
            }
        }
        Ok(())
    }

    fn stop(&self, cause: Stop) -> Stop {
        *self.shared.stopped.get_or_init(|| cause)
    }
}

/// Consults a control once in many steps.
pub(crate) struct Ticker<'a> {
    control: &'a Control,
    steps_left: usize,
    fuel: usize,
}

impl<'a> Ticker<'a> {
    const STEPS_BETWEEN_CHECKS: usize = 512;

    pub(crate) fn new(control: &'a Control) -> Self {
        Self {
            control,
            steps_left: 0,
            fuel: usize::MAX,
        }
    }

    /// Gives up after about `fuel` steps, without stopping the control.
    pub(crate) fn with_fuel(self, fuel: usize) -> Self {
        Self { fuel, ..self }
    }

    /// Counts `steps` of a few nanoseconds to a few microseconds each.
    pub(crate) fn tick(&mut self, steps: usize) -> Result<(), Stop> {
        if self.steps_left > steps {
            self.steps_left -= steps;
            return Ok(());
        }
        self.steps_left = self.control.interval(Self::STEPS_BETWEEN_CHECKS);
        let left = self.fuel.checked_sub(self.steps_left.max(steps));
        self.fuel = left.ok_or(Stop::OutOfFuel)?;
        self.control.check()
    }

    pub(crate) fn control(&self) -> &'a Control {
        self.control
    }
}
