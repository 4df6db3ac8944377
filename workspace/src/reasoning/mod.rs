//! Reasoning in the background.
//!
//! Edits gather here until `Reasoning::classify` sends them over. So the reasoner always holds
//! the axioms that the newest results, or the run in progress, are about, and a question put with
//! [`Reasoning::ask`] is answered for those. Sending edits cancels all older work.
//!
//! There are two reasoners, each on a thread of its own. The complete one always runs. The one for
//! the first stage runs only if that keeps the user waiting, and then gives the results and answers
//! the questions until the complete one is done.

mod effects;
mod lane;
mod results;
mod worker;

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Duration;

use otus_document::Step;
use otus_document::model::{Axiom, Entity, is_logical};
use otus_reasoner::{Control, LeftOut, Phase, Reasoner};

use crate::outline::{NodeId, Registry};
use crate::revision::Revision;
use crate::tasks::{Reporter, Task, Workers};
use lane::{Activity, Lane};
use results::Extent;
use worker::{Change, ReasonerRequest};

pub use effects::{Effects, equivalence};
pub use results::{Inferred, Results};

/// An ontology is taken to be hard once a run lasts this long, and this long for each axiom.
const PATIENCE: Duration = Duration::from_millis(250);
const PATIENCE_PER_AXIOM: Duration = Duration::from_micros(8);

pub struct Reasoning {
    workers: Workers,
    complete: Lane,
    first_stage: Lane,
    /// In bytes, for the whole process.
    pub(crate) memory_limit: Option<u64>,
    unsent: Vec<Change>,
    /// Advances with each edit that could change an answer.
    edits: Revision,
    /// What `edits` was when they were last sent over.
    sent: Revision,
    patience: Duration,
    /// Whether the last run needed the first stage, so that the next one starts with it.
    is_hard: bool,
    results: Option<Results>,
    revision: Revision,
    questions: RefCell<Vec<Control>>,
}

/// A run in progress.
pub struct Run {
    pub elapsed: Duration,
    pub phase: Phase,
    /// How much of the phase is done, from 0 to 1.
    pub share: f32,
}

/// Whether `axiom` can change what the reasoner answers.
fn matters(axiom: &Axiom) -> bool {
    is_logical(&axiom.component) || Entity::declared_by(&axiom.component).is_some()
}

impl Reasoning {
    /// Starts the thread, with `axioms` waiting for the first run.
    pub(crate) fn new<'a>(
        workers: Workers,
        registry: &Registry,
        axioms: impl Iterator<Item = &'a Arc<Axiom>>,
    ) -> Self {
        let added: Vec<_> = axioms.filter(|axiom| matters(axiom)).cloned().collect();
        Self {
            complete: Lane::new(Extent::Complete, registry, &workers),
            first_stage: Lane::new(Extent::FirstStage, registry, &workers),
            memory_limit: None,
            workers,
            patience: PATIENCE + PATIENCE_PER_AXIOM.saturating_mul(added.len() as u32),
            is_hard: false,
            unsent: vec![Change {
                added,
                ..Change::default()
            }],
            edits: Revision::default(),
            sent: Revision::default(),
            results: None,
            revision: Revision::default(),
            questions: RefCell::default(),
        }
    }

    /// Notes a step, which `touched` some entities and `renamed` some of those. Says whether it could
    /// change an answer.
    pub(crate) fn record(
        &mut self,
        step: &Step,
        registry: &Registry,
        touched: &[NodeId],
        renamed: Vec<NodeId>,
    ) -> bool {
        let keep =
            |all: &[Arc<Axiom>]| Vec::from_iter(all.iter().filter(|it| matters(it)).cloned());
        let (added, removed) = (keep(&step.added), keep(&step.removed));
        let matters = !(added.is_empty() && removed.is_empty());
        let entries = touched.iter().map(|&node| registry[node].clone()).collect();
        self.unsent.push(Change {
            added,
            removed,
            entries,
            renamed,
        });
        if matters {
            self.edits.advance();
        }
        matters
    }

    /// Sends the edits over and starts a run.
    pub(crate) fn classify(&mut self) {
        self.cancel_questions();
        self.first_stage.unsent.extend(self.unsent.iter().cloned());
        self.complete.unsent.append(&mut self.unsent);
        self.sent = self.edits;
        (self.complete).run(self.sent, self.limited(Control::new()), &self.workers);
        self.first_stage.activity = Activity::Unasked;
        if self.is_hard {
            self.start_first_stage();
        }
    }

    /// It takes little memory, and is most needed when the limit has stopped the complete run.
    fn start_first_stage(&mut self) {
        (self.first_stage).run(self.sent, Control::new(), &self.workers);
        self.is_hard = true;
    }

    /// Stops the run, and keeps what it has found. The caller sees that at once, whatever the
    /// reasoner is in the middle of.
    pub(crate) fn cancel(&mut self) {
        if self.complete.is_running() {
            self.complete.activity = Activity::Stopped("Cancelled".to_owned());
        }
        if !self.first_stage.is_finished() {
            self.first_stage.activity = Activity::Stopped("Cancelled".to_owned());
        }
    }

    /// `control` with the memory limit that the user has chosen.
    pub fn limited(&self, control: Control) -> Control {
        self.memory_limit
            .into_iter()
            .fold(control, Control::with_memory_limit)
    }

    fn cancel_questions(&self) {
        self.questions.take().iter().for_each(Control::cancel);
    }

    /// Runs `job` on the reasoner's thread. It sends any number of values through the reporter,
    /// and should stop when the reporter's control says so. Ask again when [`Self::revision`] changes.
    pub fn ask_with<T: Send + 'static>(
        &self,
        control: Control,
        job: impl FnOnce(&mut Reasoner, Reporter<T>) + Send + 'static,
    ) -> Task<T> {
        self.questions.borrow_mut().push(control.clone());
        let (lane, control) = match self.is_provisional() {
            true => (&self.first_stage, control),
            false => (&self.complete, self.limited(control)),
        };
        let (task, reporter) = self.workers.channel(control);
        let request = ReasonerRequest::Ask(Box::new(|reasoner| job(reasoner, reporter)));
        drop(lane.requests.send(request));
        task
    }

    /// [`Self::ask_with`] for a question that has one answer.
    pub fn ask<T: Send + 'static>(
        &self,
        job: impl FnOnce(&mut Reasoner, &Control) -> T + Send + 'static,
    ) -> Task<T> {
        self.ask_with(Control::new(), |reasoner, reporter| {
            reporter.send(job(reasoner, reporter.control()))
        })
    }

    /// Takes in what the run has to say. Says whether there are new results.
    pub(crate) fn poll(&mut self) -> bool {
        let before = self.revision;
        while let Some(results) = self.complete.poll() {
            if results.extent == Extent::Complete {
                // The first run is the longest, and says little about those after an edit.
                self.is_hard &= results.elapsed > self.patience && results.effects.is_some();
                self.first_stage.activity = Activity::Unasked;
            }
            self.publish(results);
        }
        while let Some(results) = self.first_stage.poll() {
            let is_better =
                |it: &Results| it.revision == results.revision && it.extent == Extent::Complete;
            if !self.results().is_some_and(is_better) {
                self.publish(results);
            }
        }
        let is_kept_waiting = match &self.complete.activity {
            Activity::Running { since, .. } => since.elapsed() > self.patience,
            Activity::Stopped(_) => true,
            _ => false,
        };
        if is_kept_waiting && matches!(self.first_stage.activity, Activity::Unasked) {
            self.start_first_stage();
        }
        let board = self.complete.board.left_out.lock();
        let posted = board.ok().and_then(|mut it| it.take());
        if let Some(((revision, left_out), results)) = posted.zip(self.results.as_mut())
            && revision == results.revision
        {
            results.left_out = left_out.into();
            self.revision.advance();
        }
        self.revision != before
    }

    fn publish(&mut self, mut results: Results) {
        let old = self.results.take();
        let same = old.as_ref().filter(|it| it.revision == results.revision);
        if let Some(same) = same.filter(|_| results.extent != Extent::Complete) {
            results.join(same);
        }
        self.results = Some(results);
        self.revision.advance();
        // The complete reasoner's thread may be busy for long.
        let idle = if self.complete.is_running() {
            &self.first_stage
        } else {
            &self.complete
        };
        if let Some(old) = old {
            drop(idle.requests.send(ReasonerRequest::Discard(old)));
        }
    }

    /// Replaces the threads by those of `fresh` if one has crashed, keeping the old results on show.
    pub(crate) fn recover(&mut self, fresh: impl FnOnce() -> Self) {
        if self.complete.has_crashed() || self.first_stage.has_crashed() {
            let mut fresh = fresh();
            std::mem::swap(&mut self.complete, &mut fresh.complete);
            std::mem::swap(&mut self.first_stage, &mut fresh.first_stage);
            std::mem::swap(&mut self.unsent, &mut fresh.unsent);
        }
    }

    /// The newest results, which may be [out of date](Self::is_current).
    pub fn results(&self) -> Option<&Results> {
        self.results.as_ref()
    }

    /// The axioms that the newest results had to do without.
    pub fn left_out(&self) -> &[LeftOut] {
        self.results().map_or(&[], |it| &it.left_out)
    }

    /// The trees of the newest results, if the ontology was consistent.
    pub fn inferred(&self) -> Option<&Inferred> {
        self.results()?.inferred.as_deref()
    }

    /// Whether there are results, and no edit since could have changed them.
    pub fn is_current(&self) -> bool {
        self.results()
            .is_some_and(|results| results.revision == self.edits)
    }

    /// Whether a question put now is about the axioms of the newest results, and need not wait.
    pub fn is_ready(&self) -> bool {
        self.complete.is_finished() || self.first_stage.is_finished()
    }

    /// Whether questions go to the first stage, so that more may follow than they find.
    pub fn is_provisional(&self) -> bool {
        self.first_stage.is_finished() && !self.complete.is_finished()
    }

    /// As [`Self::is_ready`], for a question that only the complete reasoner can answer.
    pub fn is_complete(&self) -> bool {
        self.complete.is_finished()
    }

    /// Whether the newest results are those of the first stage, in whole or in part.
    pub fn may_have_more(&self) -> bool {
        let is_first = |it: &Results| it.extent == Extent::FirstStage || self.is_provisional();
        self.results().is_some_and(is_first) && !self.is_inconsistent()
    }

    pub fn is_inconsistent(&self) -> bool {
        self.results()
            .is_some_and(|results| results.inferred.is_none())
    }

    /// Changes whenever results arrive.
    pub fn revision(&self) -> Revision {
        self.revision
    }

    pub fn running(&self) -> Option<Run> {
        [&self.complete, &self.first_stage]
            .into_iter()
            .find_map(|lane| {
                let Activity::Running { task, since } = &lane.activity else {
                    return None;
                };
                let (elapsed, (phase, share)) = (since.elapsed(), task.control().phase());
                Some(Run {
                    elapsed,
                    phase,
                    share,
                })
            })
    }

    /// Why the last run gave no complete results.
    pub fn stopped(&self) -> Option<&str> {
        match (&self.complete.activity, &self.first_stage.activity) {
            (Activity::Stopped(cause) | Activity::Crashed(cause), _)
            | (_, Activity::Crashed(cause)) => Some(cause),
            _ => None,
        }
    }
}

impl Drop for Reasoning {
    fn drop(&mut self) {
        self.cancel_questions();
    }
}
