//! An open ontology with all that the window derives from it.
//!
//! Invariant: the project changes only here, and each step reaches the outline and the reasoner
//! before anything is drawn.

use otus_document::model::{Component, Entity};
use otus_document::{NameStyle, Project, Step};

use super::drafts::Drafts;
use super::inspection::Inspection;
use super::outline::Outline;
use super::preferences::{Names, Preferences};
use super::reasoning::Reasoning;
use super::renames::Renames;
use super::selection::Selection;
use super::task::Workers;

pub struct Session {
    pub project: Project,
    pub outline: Outline,
    pub reasoning: Reasoning,
    pub inspection: Inspection,
    pub selection: Selection,
    pub drafts: Drafts,
    pub workers: Workers,
    /// The axioms that the user has marked as right, so that no repair touches them.
    pub pinned: Vec<Component>,
    /// Changes whenever an axiom or the way of showing one does. Views keep what they derive by it.
    pub stamp: u64,
    pub last_step: LastStep,
    /// How many unread triples were meant as parts of logical axioms.
    pub broken_triples: usize,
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

/// What a step means for the rest of the window.
pub struct Aftermath {
    /// Whether the reasoner's answers may have changed.
    pub matters: bool,
    pub renames: Renames,
}

fn set_name_style(project: &mut Project, preferences: &Preferences) {
    let style = match preferences.names {
        Names::Label => NameStyle::Label,
        Names::Short => NameStyle::ShortName,
        Names::Prefixed => NameStyle::Prefixed,
    };
    project.set_name_style(style, &preferences.language_order());
}

fn broken_triples(project: &Project) -> usize {
    project
        .ontologies()
        .flat_map(|it| it.source().unread())
        .filter(|triple| triple.fault.is_some())
        .count()
}

impl Session {
    /// Takes time in proportion to the ontology, so it is made on a worker.
    pub fn new(mut project: Project, preferences: &Preferences, workers: Workers) -> Self {
        set_name_style(&mut project, preferences);
        let outline = Outline::new(&project);
        let mut reasoning = Reasoning::new(workers.clone(), &outline.catalog, project.axioms());
        reasoning.memory_limit = preferences.memory_limit_in_bytes();
        Self {
            reasoning,
            inspection: Inspection::default(),
            selection: Selection::new(),
            drafts: Drafts::default(),
            broken_triples: broken_triples(&project),
            project,
            outline,
            workers,
            pinned: Vec::new(),
            stamp: 0,
            last_step: LastStep::Idle,
        }
    }

    /// Changes the project by `change`, unless that does nothing.
    pub fn step(&mut self, change: impl FnOnce(&mut Project) -> Option<Step>) -> Option<Aftermath> {
        let done = self.project.history().len();
        let step = change(&mut self.project)?;
        self.stamp += 1;
        self.broken_triples = broken_triples(&self.project);
        let renames = Renames::of(&step, self.project.names(), &self.outline.catalog);
        let touched = self
            .outline
            .update(&self.project, &step.added, &step.removed);
        let catalog = &self.outline.catalog;
        let renamed = renames.nodes(catalog).map(|(_, new)| new).collect();
        let matters = self.reasoning.record(&step, catalog, &touched, renamed);
        self.last_step = match matters {
            false => LastStep::Idle,
            true if self.project.history().len() > done => LastStep::Made,
            true => LastStep::Other,
        };
        if !renames.is_empty() {
            self.selection.follow(&renames);
            self.pinned
                .iter_mut()
                .for_each(|it| renames.apply_to_axiom(it));
        }
        self.follow_removal(&step);
        Some(Aftermath { matters, renames })
    }

    /// Selects its parent when the selected entity goes.
    fn follow_removal(&mut self, step: &Step) {
        let names = self.project.names();
        let gone = self
            .selection
            .main()
            .filter(|entity| !names.contains(entity))
            .cloned();
        self.selection.retain(|entity| names.contains(entity));
        let Some(gone) = gone.filter(|_| self.selection.main().is_none()) else {
            return;
        };
        let mut heir = None;
        for axiom in &step.removed {
            super::outline::stated_parents(&axiom.component, |_, child, parent| {
                let parent = Entity::new(gone.kind, parent.clone());
                if heir.is_none() && *child == gone.iri && names.contains(&parent) {
                    heir = Some(parent);
                }
            });
        }
        self.selection.set(gone.kind, heir.into_iter().collect());
    }

    /// Names every entity anew, as the preferences say.
    pub fn rename_all(&mut self, preferences: &Preferences) {
        set_name_style(&mut self.project, preferences);
        let touched = self.outline.rename_all(&self.project);
        self.reasoning.record(
            &Step::default(),
            &self.outline.catalog,
            &touched,
            Vec::new(),
        );
    }

    pub fn classify(&mut self) {
        self.reasoning.recover(|| {
            Reasoning::new(
                self.workers.clone(),
                &self.outline.catalog,
                self.project.axioms(),
            )
        });
        self.reasoning.classify();
    }
}
