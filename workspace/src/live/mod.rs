//! A session that is edited while its trees, its reasoners and its inspection follow.
//!
//! Invariant: each change has reached the outline and the reasoners' queue by the time it returns.

pub mod stream;

use std::time::Duration;

use otus_document::model::{Component, Entity, EntityKind};
use otus_document::{OntologyId, Saved, Step};

use crate::changes::Tracker;
use crate::conventions::HouseFiles;
use crate::inspection::Inspection;
use crate::outline::{NodeId, Outline, Renames};
use crate::reasoning::Reasoning;
use crate::revision::Basis;
use crate::session::{Mutation, Session, Settings};
use crate::tasks::Workers;

pub struct LiveSession {
    session: Session,
    outline: Outline,
    reasoning: Reasoning,
    inspection: Inspection,
    tracker: Tracker,
    workers: Workers,
    pinned: Vec<Component>,
    last_step: LastStep,
}

/// What the last step was to the reasoner.
#[derive(Clone, Copy, PartialEq)]
pub enum LastStep {
    /// It could change no answer.
    Idle,
    /// An edit or a redo.
    Made,
    /// An undo, or the arrival of an import.
    Other,
}

/// What a mutation has done.
pub struct Aftermath {
    pub step: Step,
    pub renames: Renames,
}

impl std::ops::Deref for LiveSession {
    type Target = Session;

    fn deref(&self) -> &Session {
        &self.session
    }
}

impl LiveSession {
    /// Takes time in proportion to the ontology, so it is best made on a worker.
    pub fn new(mut session: Session, settings: Settings, workers: Workers) -> Self {
        session.configure(settings);
        session.house_rules();
        let outline = Outline::new(session.project());
        let mut reasoning = Reasoning::new(workers.clone(), &outline.registry, session.axioms());
        reasoning.memory_limit = session.settings().memory_limit;
        Self {
            session,
            outline,
            reasoning,
            inspection: Inspection::default(),
            tracker: Tracker::default(),
            workers,
            pinned: Vec::new(),
            last_step: LastStep::Idle,
        }
    }

    /// Gives `None` if nothing changed.
    pub fn mutate(&mut self, mutation: Mutation) -> Option<Aftermath> {
        let is_made = matches!(mutation, Mutation::Apply(_) | Mutation::Redo);
        let step = self.session.mutate(mutation)?;
        self.inspection.quality.record(&self.session, &step);
        let project = self.session.project();
        let mut renames = Renames::of(&step, project.names(), &self.outline.registry);
        let touched = self.outline.update(project, &step.added, &step.removed);
        let registry = &self.outline.registry;
        renames.number(registry);
        let renamed = renames.nodes().iter().map(|it| it.1).collect();
        let matters = self.reasoning.record(&step, registry, &touched, renamed);
        self.last_step = match matters {
            false => LastStep::Idle,
            true if is_made => LastStep::Made,
            true => LastStep::Other,
        };
        self.pinned
            .iter_mut()
            .for_each(|it| renames.apply_to_axiom(it));
        if matters && self.settings().reasons_after_edits {
            self.classify();
        }
        Some(Aftermath { step, renames })
    }

    pub fn configure(&mut self, settings: Settings) {
        let starts = settings.reasons_after_edits && !self.settings().reasons_after_edits;
        self.reasoning.memory_limit = settings.memory_limit;
        let renames = self.session.configure(settings);
        if renames {
            let touched = self.outline.rename_all(self.session.project());
            self.reasoning.record(
                &Step::default(),
                &self.outline.registry,
                &touched,
                Vec::new(),
            );
        }
        // The inferred trees are sorted by name too.
        let is_current = self.reasoning.is_current();
        if is_current && renames || !is_current && starts {
            self.classify();
        }
    }

    pub fn activate(&mut self, ontology: OntologyId) {
        self.session.activate(ontology);
    }

    /// Goes by these files, which have just been written.
    pub fn set_house_files(&mut self, files: HouseFiles) {
        self.session.set_house_files(files);
    }

    pub fn mark_saved(&mut self, saved: Saved) {
        self.session.mark_saved(saved);
    }

    /// Marks an axiom as right, so that no repair touches it, or takes the mark away.
    pub fn toggle_pin(&mut self, axiom: Component) {
        match self.pinned.iter().position(|it| *it == axiom) {
            Some(place) => _ = self.pinned.remove(place),
            None => self.pinned.push(axiom),
        }
    }

    /// Switches the quality checks of OBO projects on or off.
    pub fn switch_quality_checks(&mut self, is_on: bool) {
        self.inspection.quality.switch(is_on);
    }

    /// Starts a run of the reasoner.
    pub fn classify(&mut self) {
        let (registry, axioms) = (&self.outline.registry, self.session.axioms());
        self.reasoning
            .recover(|| Reasoning::new(self.workers.clone(), registry, axioms));
        self.reasoning.classify();
    }

    /// Stops the run, and keeps what it has found.
    pub fn cancel(&mut self) {
        self.reasoning.cancel();
    }

    /// Takes in what the reasoner has to say. Says whether there are new results.
    pub fn poll(&mut self) -> bool {
        self.reasoning.poll()
    }

    /// Keeps the inspection up to date. Gives the time until it must be called again.
    pub fn inspect(&mut self) -> Option<Duration> {
        self.inspection
            .follow(&self.session, &self.reasoning, &self.workers)
    }

    /// Keeps up the comparison with git's commits. Gives the time until it must be called again.
    pub fn track(&mut self) -> Option<Duration> {
        self.tracker
            .follow(&self.session, &self.reasoning, &self.workers)
    }

    pub fn tracker(&self) -> &Tracker {
        &self.tracker
    }

    pub fn outline(&self) -> &Outline {
        &self.outline
    }

    pub fn reasoning(&self) -> &Reasoning {
        &self.reasoning
    }

    pub fn inspection(&self) -> &Inspection {
        &self.inspection
    }

    pub fn workers(&self) -> &Workers {
        &self.workers
    }

    /// The axioms that the user has marked as right.
    pub fn pinned(&self) -> &[Component] {
        &self.pinned
    }

    pub fn last_step(&self) -> LastStep {
        self.last_step
    }

    /// The basis of what is derived from the axioms alone.
    pub fn on_axioms(&self) -> Basis {
        Basis {
            axioms: self.revision(),
            ..Basis::default()
        }
    }

    /// The basis of what is derived from the reasoner's results too.
    pub fn on_results(&self) -> Basis {
        Basis {
            results: self.reasoning.revision(),
            ..self.on_axioms()
        }
    }

    /// The basis of what is derived from the inspection as well.
    pub fn on_inspection(&self) -> Basis {
        Basis {
            inspection: self.inspection.revision(),
            ..self.on_results()
        }
    }

    /// What the reasoner has had to do without, in a few words.
    pub fn gap_in_reasoning(&self) -> Option<String> {
        self.gap(self.reasoning.left_out())
    }

    /// The name of an entity's first asserted parent or type, if it has one.
    pub fn parent_name(&self, entity: &Entity) -> String {
        let outline = self.outline();
        let links = if entity.kind == EntityKind::Individual {
            &outline.by_class
        } else {
            &outline.tree
        };
        let parents = outline
            .registry
            .id(entity)
            .map_or(&[][..], |node| links.parents(node));
        let parent = parents
            .iter()
            .find(|&&it| it != NodeId::root(entity.kind) && it != NodeId::THING);
        parent
            .map(|&it| self.name(outline.registry.entity(it)).into_owned())
            .unwrap_or_default()
    }

    pub fn is_unsatisfiable(&self, entity: &Entity) -> bool {
        let found = self
            .reasoning()
            .inferred()
            .zip(self.outline().registry.id(entity));
        found.is_some_and(|(inferred, node)| inferred.is_unsatisfiable(node))
    }
}
