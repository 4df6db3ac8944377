//! The reasoner's thread. It takes requests in order, and ends with the channel or on a panic,
//! after which the reasoner's state cannot be trusted.

use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use crossbeam_channel::{Sender, unbounded};
use otus_document::model::{Axiom, EntityKind};
use otus_reasoner::{Failure, LeftOut, Outcome, Reasoner, Stop};

use super::effects::{Effects, Stated};
use super::results::{Extent, Inferred, Results};
use crate::classification::Classification;
use crate::outline::{Entry, NodeId, Registry};
use crate::revision::Revision;
use crate::tasks::{Reporter, Workers, guarded, spawn_thread};

/// One edit, as far as the reasoner's thread cares.
#[derive(Clone, Default)]
pub struct Change {
    pub added: Vec<Arc<Axiom>>,
    pub removed: Vec<Arc<Axiom>>,
    pub entries: Vec<Entry>,
    /// The entities that it has given new IRIs, by their new numbers.
    pub renamed: Vec<NodeId>,
}

pub enum ReasonerRequest {
    Classify {
        changes: Vec<Change>,
        revision: Revision,
        reporter: Reporter<RunReport>,
    },
    Ask(Box<dyn FnOnce(&mut Reasoner) + Send>),
    /// Frees results, which would take the window too long.
    Discard(Results),
}

/// What a run reports.
pub enum RunReport {
    /// The hierarchies, while the individuals are still being placed.
    Early(Results),
    Final(Results),
    Stopped(String),
}

/// What the thread has to say outside of any task.
#[derive(Default)]
pub struct Board {
    /// Set as a question's panic ends the thread.
    pub crash: OnceLock<String>,
    /// The axioms that are left out at a revision, if a question has added to them: a rule's
    /// built-in may meet a value that it cannot evaluate only then.
    pub left_out: Mutex<Option<(Revision, Vec<LeftOut>)>>,
}

/// Starts the thread for the entities of `registry`.
pub fn start(
    extent: Extent,
    registry: Registry,
    workers: Workers,
    board: Arc<Board>,
) -> Sender<ReasonerRequest> {
    let (sender, requests) = unbounded();
    spawn_thread("reasoner", move || {
        let is_first = extent == Extent::FirstStage;
        let mut worker = Worker {
            reasoner: is_first.then(Reasoner::first_stage).unwrap_or_default(),
            extent,
            registry,
            previous: None,
            stated: Stated::default(),
            last: None,
        };
        for request in requests {
            match request {
                ReasonerRequest::Classify {
                    changes,
                    revision,
                    reporter,
                } => {
                    if let Err(cause) = guarded(|| worker.classify(changes, revision, &reporter)) {
                        return reporter.fail(cause);
                    }
                }
                ReasonerRequest::Ask(job) => {
                    if let Err(cause) = guarded(|| worker.ask(job, &board)) {
                        board.crash.get_or_init(|| cause);
                        return workers.wake();
                    }
                    workers.wake();
                }
                ReasonerRequest::Discard(results) => drop(results),
            }
        }
    });
    sender
}

struct Worker {
    reasoner: Reasoner,
    /// That of its final results.
    extent: Extent,
    registry: Registry,
    /// What the last finished run on a consistent ontology found.
    previous: Option<Arc<Inferred>>,
    /// The links that the user has added or removed since then.
    stated: Stated,
    /// The revision of the last finished run, the time that it took and what it showed the edits to cause.
    last: Option<(Revision, Duration, Option<Arc<Effects>>)>,
}

impl Worker {
    fn classify(
        &mut self,
        changes: Vec<Change>,
        revision: Revision,
        reporter: &Reporter<RunReport>,
    ) {
        let started = Instant::now();
        changes.into_iter().for_each(|change| self.apply(change));
        let results = |worker: &mut Self, inferred, effects| Results {
            extent: worker.extent,
            revision,
            elapsed: started.elapsed(),
            inferred,
            effects,
            left_out: worker.reasoner.left_out().into(),
        };
        let early = |worker: &mut Self, inferred| {
            reporter.send(RunReport::Early(Results {
                extent: Extent::Hierarchies,
                ..results(worker, Some(Arc::new(inferred)), None)
            }));
        };
        let inferred = match self.infer(reporter, early) {
            Ok(inferred) => Some(Arc::new(inferred)),
            Err(None) => None,
            Err(Some(stop)) => {
                return reporter.send(RunReport::Stopped(format!("Unfinished: {stop}")));
            }
        };
        // A run with nothing new to work on says what the one before it did.
        let (_, elapsed, effects) = match self.last.take() {
            Some(last) if last.0 == revision => last,
            _ => (revision, started.elapsed(), self.effects(inferred.as_ref())),
        };
        self.last = Some((revision, elapsed, effects.clone()));
        reporter.send(RunReport::Final(Results {
            elapsed,
            ..results(self, inferred, effects)
        }));
    }

    fn ask(&mut self, job: impl FnOnce(&mut Reasoner), board: &Board) {
        let before = self.reasoner.left_out().len();
        job(&mut self.reasoner);
        let left_out = self.reasoner.left_out();
        if let Some((revision, ..)) = self.last.as_ref().filter(|_| left_out.len() > before)
            && let Ok(mut posted) = board.left_out.lock()
        {
            *posted = Some((*revision, left_out.to_vec()));
        }
    }

    fn effects(&mut self, inferred: Option<&Arc<Inferred>>) -> Option<Arc<Effects>> {
        let (inferred, stated) = (inferred?, std::mem::take(&mut self.stated));
        let previous = self.previous.replace(inferred.clone())?;
        Some(Effects::between(&previous, inferred, &stated, &self.registry).into())
    }

    fn apply(&mut self, change: Change) {
        change
            .entries
            .into_iter()
            .for_each(|entry| self.registry.mirror(entry));
        if self.previous.is_some() {
            self.stated.renamed.extend(change.renamed);
            for axiom in change.added.iter().chain(&change.removed) {
                self.stated.note(&axiom.component, &self.registry);
            }
        }
        for axiom in change.added {
            self.reasoner.add(axiom);
        }
        for axiom in &change.removed {
            self.reasoner.remove(axiom);
        }
    }

    /// Fails with the cause of a stop, or with `None` if the ontology is inconsistent.
    fn infer(
        &mut self,
        reporter: &Reporter<RunReport>,
        early: impl FnOnce(&mut Self, Inferred),
    ) -> Result<Inferred, Option<Stop>> {
        let control = reporter.control();
        let classes = finished(self.reasoner.classes(control))?;
        let object_properties = finished(self.reasoner.object_properties(control))?;
        let data_properties = finished(self.reasoner.data_properties(control))?;
        let mut inferred = Inferred::new(
            &self.registry,
            [
                (EntityKind::Class, &classes),
                (EntityKind::ObjectProperty, &object_properties),
                (EntityKind::DataProperty, &data_properties),
            ],
            self.previous.as_deref(),
        );
        // Later runs leave the old results on show, so that rows do not come and go while typing.
        if self.previous.is_none() && self.extent == Extent::Complete {
            early(self, inferred.clone());
        }
        let types = finished(self.reasoner.types(control))?;
        let classification = Classification {
            classes,
            object_properties,
            data_properties,
            types,
        };
        inferred.place_individuals(&self.registry, classification);
        Ok(inferred)
    }
}

fn finished<T>(outcome: Outcome<T>) -> Result<T, Option<Stop>> {
    outcome.or_else(|failure| match failure {
        Failure::Inconsistent => Err(None),
        Failure::Unfinished {
            cause: Stop::FirstStage,
            known,
        } => Ok(known),
        Failure::Unfinished { cause, .. } => Err(Some(cause)),
    })
}
