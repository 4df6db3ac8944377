//! Keeps the comparison of a live session with git's commits up to date, on workers.
//!
//! The terms that differ from `HEAD` are always known. The listing and the inferences are worked out
//! only while someone asks for them.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use otus_document::model::Iri;
use otus_reasoner::Control;
use rustc_hash::FxHashMap;

use super::comparison::any_logical;
use super::{Baseline, InferredChanges, Listing, OpenFiles, Standing};
use crate::git::{Lookout, References, Repository};
use crate::reasoning::Reasoning;
use crate::revision::Revision;
use crate::session::Session;
use crate::tasks::{Task, Workers};

/// How often the branches are looked at while a listing is wanted.
const INTERVAL: Duration = Duration::from_secs(2);

#[derive(Default)]
pub struct Tracker {
    file: Option<PathBuf>,
    lookout: Option<Lookout>,
    repository: Option<(Repository, References)>,
    /// Advances with `repository`.
    commits: Revision,
    marks: Following<FxHashMap<Iri, Standing>>,
    /// The revision that a listing has been asked for since the last call of `follow`.
    wanted: RefCell<Option<String>>,
    /// With whether any of its changes could change an inference.
    listing: Following<(Listing, bool)>,
    inferred: InferredChanges,
}

impl Tracker {
    /// `None` unless the ontology's file is in a repository.
    pub fn references(&self) -> Option<&References> {
        self.repository.as_ref().map(|it| &it.1)
    }

    /// How a term differs from `HEAD`, if it does.
    pub fn standing(&self, iri: &Iri) -> Option<Standing> {
        let (_, marks) = self.marks.outcome.as_ref()?.as_ref().ok()?;
        marks.get(iri).copied()
    }

    /// The newest listing of the changes since `revision`, which may be an edit behind, or why there
    /// can be none. Asking is what keeps it, and the inferences, up to date.
    pub fn listing(&self, revision: &str) -> Option<Result<&Listing, &str>> {
        self.wanted.replace(Some(revision.to_owned()));
        (self.listing.finished.as_ref()).filter(|it| it.revision == revision)?;
        Some(match self.listing.outcome.as_ref()? {
            Ok((_, (listing, _))) => Ok(listing),
            Err(cause) => Err(cause),
        })
    }

    /// Whether that listing is about the ontology and the repository as they are.
    pub fn is_current(&self, session: &Session) -> bool {
        let is_now = |it: &Occasion| (it.axioms, it.commits) == (session.revision(), self.commits);
        self.listing.finished.as_ref().is_some_and(is_now)
    }

    /// Changes whenever that listing does.
    pub fn revision(&self) -> Revision {
        self.listing.revision
    }

    /// The inferences that go with it.
    pub fn inferred(&self) -> &InferredChanges {
        &self.inferred
    }

    /// Takes in finished work and starts the next. Gives the time until it must be called again.
    pub(crate) fn follow(
        &mut self,
        session: &Session,
        reasoning: &Reasoning,
        workers: &Workers,
    ) -> Option<Duration> {
        let before = self.appearance();
        self.look(session.project().root().path(), workers);
        let wanted = self.wanted.take();
        if let Some((repository, _)) = &self.repository {
            let occasion = |revision: &str| Occasion {
                revision: revision.to_owned(),
                commits: self.commits,
                axioms: session.revision(),
            };
            let marks = |baseline: &Baseline, open: &_| Standing::of_each(&baseline.changes(open));
            let place = (repository, session, workers);
            self.marks.follow(occasion("HEAD"), place, None, marks);
            match wanted.as_deref().map(occasion) {
                Some(occasion) => {
                    match &self.listing.started {
                        Some(last) if *last == occasion => {}
                        Some(last) if last.revision == occasion.revision => self.inferred.outdate(),
                        _ => self.inferred.forget(),
                    }
                    (self.listing).follow(occasion, place, self.marks.baseline(), listing);
                    self.follow_inferences(session, reasoning, workers);
                }
                None => self.inferred.pause(),
            }
        }
        let lookout = self.lookout.as_ref().filter(|_| wanted.is_some());
        let wait = lookout.map(Lookout::look_closely).map(|()| INTERVAL);
        (self.appearance() != before)
            .then_some(Duration::ZERO)
            .or(wait)
    }

    /// Changes whenever there is something new to show.
    fn appearance(&self) -> impl PartialEq + use<> {
        let inferred = &self.inferred;
        (
            [self.commits, self.marks.revision, self.listing.revision],
            inferred.revision(),
            [
                inferred.is_reasoning(),
                inferred.is_working(),
                inferred.failure().is_some(),
            ],
        )
    }

    fn look(&mut self, file: Option<&Path>, workers: &Workers) {
        if self.file.as_deref() != file {
            *self = Self {
                file: file.map(Path::to_owned),
                lookout: file.map(|it| Lookout::new(it.to_owned(), workers)),
                ..Self::default()
            };
        }
        if let Some(sighting) = self.lookout.as_ref().and_then(Lookout::poll) {
            if sighting.is_none() {
                self.marks = Following::default();
            }
            self.repository = sighting;
            self.commits.advance();
        }
    }

    fn follow_inferences(&mut self, session: &Session, reasoning: &Reasoning, workers: &Workers) {
        if self.listing.task.is_some() {
            return;
        }
        match &self.listing.outcome {
            Some(Ok((baseline, (_, is_logical)))) => {
                // What keeps the two versions from being compared is told even if they are alike.
                let is_flawed =
                    reasoning.is_inconsistent() || session.gap(reasoning.left_out()).is_some();
                let listing = (self.listing.revision, *is_logical || is_flawed);
                (self.inferred).follow(baseline, listing, (session, reasoning), workers);
            }
            _ => self.inferred.forget(),
        }
    }
}

fn listing(baseline: &Baseline, open: &OpenFiles) -> (Listing, bool) {
    let listing = baseline.listing(open);
    let is_logical = any_logical(listing.changes().map(|it| &*it.axiom));
    (listing, is_logical)
}

/// What a comparison is about.
#[derive(Clone, PartialEq)]
struct Occasion {
    revision: String,
    commits: Revision,
    axioms: Revision,
}

type Compared<V> = Result<(Arc<Baseline>, V), String>;

/// A value that a worker derives from a commit and the open files, whenever one of them changes.
struct Following<V> {
    outcome: Option<Compared<V>>,
    finished: Option<Occasion>,
    started: Option<Occasion>,
    task: Option<Task<Compared<V>>>,
    /// Advances with `outcome`.
    revision: Revision,
}

impl<V> Default for Following<V> {
    fn default() -> Self {
        Self {
            outcome: None,
            finished: None,
            started: None,
            task: None,
            revision: Revision::default(),
        }
    }
}

impl<V: Send + 'static> Following<V> {
    fn baseline(&self) -> Option<Arc<Baseline>> {
        Some(self.outcome.as_ref()?.as_ref().ok()?.0.clone())
    }

    /// `similar` is a baseline that may save some reading, if this has none of its own.
    fn follow(
        &mut self,
        occasion: Occasion,
        (repository, session, workers): (&Repository, &Session, &Workers),
        similar: Option<Arc<Baseline>>,
        derive: fn(&Baseline, &OpenFiles) -> V,
    ) {
        if let Some(outcome) = Task::finish(&mut self.task) {
            if let Some(old) = self.outcome.replace(outcome.flatten()) {
                workers.discard(old);
            }
            self.finished.clone_from(&self.started);
            self.revision.advance();
        }
        let is_same_commit =
            |it: &Occasion| (&it.revision, it.commits) == (&occasion.revision, occasion.commits);
        // An edit does not stop the reading of a commit, or typing could keep that from ever ending.
        let is_read = self.started.as_ref().is_some_and(is_same_commit);
        if is_read && (self.task.is_some() || self.started.as_ref() == Some(&occasion)) {
            return;
        }
        if is_read && matches!(self.outcome, Some(Err(_))) {
            (self.started, self.finished) = (Some(occasion.clone()), Some(occasion));
            return;
        }
        let (repository, open) = (repository.clone(), OpenFiles::of(session));
        let (earlier, revision) = (self.baseline().or(similar), occasion.revision.clone());
        self.started = Some(occasion);
        self.task = Some(workers.spawn_limited(Control::new(), move || {
            let baseline = match earlier {
                Some(earlier) if is_read && earlier.covers(&open) => earlier,
                _ => Baseline::read(&repository, &revision, &open, earlier.as_deref())?.into(),
            };
            let value = derive(&baseline, &open);
            Ok((baseline, value))
        }));
    }
}
