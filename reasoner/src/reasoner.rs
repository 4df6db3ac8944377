//! The reasoner's front: holds the axioms, answers questions, and remembers the large answers.

use std::sync::Arc;

use horned_owl::model::{ArcStr, Component};

use crate::axioms::Axioms;

use crate::infer::{self, Engine, Mode};
use crate::outcome::so_far;
use crate::{Axiom, Control, Hierarchy, LeftOut, Outcome, Reason, Stop, Types};

/// An OWL 2 DL reasoner over a changing set of axioms.
///
/// Changes cost nothing until the next question, which redoes only the work that they reach. Every
/// answer is sound. It is also complete unless it is marked unfinished, or
/// [`left_out`](Self::left_out) names an axiom.
#[derive(Default)]
pub struct Reasoner {
    pub(crate) axioms: Axioms,
    answers: Answers,
    /// What was last listed.
    left_out: Vec<LeftOut>,
}

/// What has been found since the last change.
#[derive(Default)]
struct Answers {
    classes: Option<Arc<Hierarchy>>,
    object_properties: Option<Arc<Hierarchy>>,
    data_properties: Option<Arc<Hierarchy>>,
    types: Option<Arc<Types>>,
}

fn remembered<T: Clone + Default>(
    slot: &mut Option<T>,
    axioms: &mut Axioms,
    find: fn(&mut Engine, &Control) -> Outcome<T>,
    control: &Control,
) -> Outcome<T> {
    match slot {
        Some(known) => Ok(known.clone()),
        None => Ok(slot
            .insert(axioms.ask(control, |it| find(it, control))?)
            .clone()),
    }
}

impl Reasoner {
    /// A reasoner with no axioms.
    pub fn new() -> Self {
        Self::default()
    }

    /// A reasoner that answers by the complete search alone, with no saturation and no reuse of
    /// earlier models. It is far slower, and serves to check the other against.
    pub fn plain() -> Self {
        let mut reasoner = Self::default();
        reasoner.axioms.mode = Mode::Plain;
        reasoner
    }

    /// A reasoner that stops after the first stage, which takes polynomial time. It finds what an
    /// OWL 2 EL reasoner would, and somewhat more. An answer that may not be all ends in
    /// [`Stop::FirstStage`], with what was found.
    ///
    /// It keeps to the calling thread, so it can answer while a complete reasoner is at work on the
    /// same axioms. [`repairs`](Self::repairs) and [`why_not`](Self::why_not) always reason completely.
    pub fn first_stage() -> Self {
        let mut reasoner = Self::default();
        reasoner.axioms.mode = Mode::FirstStage;
        reasoner
    }

    /// Adds an axiom. One that is added twice has to be removed twice. Annotations, imports and the
    /// ontology's id are accepted and have no effect, nor have [disabled rules and queries](crate::rules).
    pub fn add(&mut self, axiom: Arc<Axiom>) {
        if self.axioms.add(axiom) {
            self.answers = Answers::default();
        }
    }

    /// Removes an axiom, if it is there. This is quickest with a clone of the `Arc` that was added.
    pub fn remove(&mut self, axiom: &Arc<Axiom>) {
        if self.axioms.remove(axiom) {
            self.answers = Answers::default();
        }
    }

    /// The axioms that take no part in reasoning, in the order in which they were added.
    ///
    /// With them come the rules with a built-in that some question since the last change could not
    /// [evaluate](Reason::Unevaluated), so ask this after the questions. After a question that was
    /// stopped, the list may lack some: the stopped work is not taken up again.
    pub fn left_out(&mut self) -> &[LeftOut] {
        self.left_out = self.axioms.left_out();
        &self.left_out
    }

    /// Whether the axioms have a model.
    pub fn is_consistent(&mut self, control: &Control) -> Result<bool, Stop> {
        self.ask(control, |it| it.is_consistent(control))
    }

    /// The class hierarchy.
    pub fn classes(&mut self, control: &Control) -> Outcome<Arc<Hierarchy>> {
        let slot = &mut self.answers.classes;
        remembered(slot, &mut self.axioms, infer::classify, control)
    }

    /// The hierarchy of the named object properties.
    pub fn object_properties(&mut self, control: &Control) -> Outcome<Arc<Hierarchy>> {
        let slot = &mut self.answers.object_properties;
        remembered(slot, &mut self.axioms, infer::object_properties, control)
    }

    /// The hierarchy of the data properties.
    pub fn data_properties(&mut self, control: &Control) -> Outcome<Arc<Hierarchy>> {
        let slot = &mut self.answers.data_properties;
        remembered(slot, &mut self.axioms, infer::data_properties, control)
    }

    /// The direct types of the named individuals, as groups of [`classes`](Self::classes).
    pub fn types(&mut self, control: &Control) -> Outcome<Arc<Types>> {
        let slot = &mut self.answers.types;
        remembered(slot, &mut self.axioms, infer::realise, control)
    }

    /// Whether all of `goals` follow. Those without logical meaning always do, and anything does if
    /// the ontology is inconsistent. An anonymous individual in the goals stands for "something".
    pub fn entails(
        &mut self,
        goals: &[Component<ArcStr>],
        control: &Control,
    ) -> Result<bool, Stop> {
        self.ask(control, |it| it.entails(goals, control))
    }

    /// Why `goals` end in [`Stop::Unanswerable`]; `None` if nothing is wrong with them. The single
    /// goal `C SubClassOf owl:Nothing` stands for all the questions about the expression `C`.
    pub fn obstacle(&mut self, goals: &[Component<ArcStr>]) -> Option<Reason> {
        let ask = |engine: &mut Engine| Ok(engine.theory.obstacle(goals));
        self.axioms.ask_unless_stopped(ask).ok()?
    }

    pub(crate) fn all_axioms(&self) -> Vec<Arc<Axiom>> {
        self.axioms.iter().cloned().collect()
    }

    pub(crate) fn ask<T, E: From<Stop>>(
        &mut self,
        control: &Control,
        question: impl FnOnce(&mut Engine) -> Result<T, E>,
    ) -> Result<T, E> {
        self.axioms.ask(control, question)
    }

    /// Asks the engine, with its class hierarchy up to date.
    pub(crate) fn ask_classified<T: Default>(
        &mut self,
        control: &Control,
        question: impl FnOnce(&mut Engine) -> Outcome<T>,
    ) -> Outcome<T> {
        self.ask(control, |engine| {
            if !engine.is_classified() {
                let classes = so_far(infer::classify(engine, control));
                classes.map_err(|failure| failure.map(|_| T::default()))?;
            }
            question(engine)
        })
    }
}

impl Extend<Arc<Axiom>> for Reasoner {
    fn extend<I: IntoIterator<Item = Arc<Axiom>>>(&mut self, axioms: I) {
        axioms.into_iter().for_each(|axiom| self.add(axiom));
    }
}

impl FromIterator<Arc<Axiom>> for Reasoner {
    fn from_iter<I: IntoIterator<Item = Arc<Axiom>>>(axioms: I) -> Self {
        let mut reasoner = Self::new();
        reasoner.extend(axioms);
        reasoner
    }
}
