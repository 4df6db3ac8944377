//! A session with a reasoner on the caller's thread, and the account of what keeps its answers
//! from being complete.

use otus_document::model::Component;
use otus_reasoner::{Control, Failure, Outcome, Reasoner, Stop};

use crate::classification::Classification;
use crate::explain::{StopCause, emptiness, inconsistency};
use crate::session::Session;

/// The reasoner holds the axioms as they were when this was made.
pub struct BatchSession {
    session: Session,
    pub reasoner: Reasoner,
    pub control: Control,
    /// The axioms that the user has asked about, for naming one that cannot be decided.
    pub goals: Vec<Component>,
    stop: Option<Stop>,
}

impl std::ops::Deref for BatchSession {
    type Target = Session;

    fn deref(&self) -> &Session {
        &self.session
    }
}

impl BatchSession {
    pub fn new(session: Session, control: Control) -> Self {
        Self {
            reasoner: session.axioms().cloned().collect(),
            session,
            control,
            goals: Vec::new(),
            stop: None,
        }
    }

    /// Gives the axioms to another kind of reasoner.
    pub fn reason_with(&mut self, reasoner: Reasoner) {
        (self.reasoner, self.stop) = (reasoner, None);
        self.reasoner.extend(self.session.axioms().cloned());
    }

    /// For acting on the answers. The reasoner does not follow what is changed.
    pub fn session_mut(&mut self) -> &mut Session {
        &mut self.session
    }

    /// Asks a question whose answer is all or nothing. `None` means that the reasoner stopped.
    pub fn decide<T>(
        &mut self,
        question: impl FnOnce(&mut Reasoner, &Control) -> Result<T, Stop>,
    ) -> Option<T> {
        question(&mut self.reasoner, &self.control)
            .map_err(|cause| self.stop = Some(cause))
            .ok()
    }

    /// What is known of an inference. `None` means that the ontology is inconsistent.
    pub fn infer<T>(
        &mut self,
        question: impl FnOnce(&mut Reasoner, &Control) -> Outcome<T>,
    ) -> Option<T> {
        match question(&mut self.reasoner, &self.control) {
            Ok(answer) => Some(answer),
            Err(Failure::Inconsistent) => None,
            Err(Failure::Unfinished { cause, known }) => {
                self.stop = Some(cause);
                Some(known)
            }
        }
    }

    /// `None` if the ontology is inconsistent.
    pub fn classify(&mut self) -> Option<Classification> {
        Some(Classification {
            classes: self.infer(Reasoner::classes)?,
            types: self.infer(Reasoner::types)?,
            object_properties: self.infer(Reasoner::object_properties)?,
            data_properties: self.infer(Reasoner::data_properties)?,
        })
    }

    /// The goals that stand for the inconsistency, or else for each root unsatisfiable class.
    pub fn faults(&mut self) -> Vec<Component> {
        match self.infer(Reasoner::root_unsatisfiable_classes) {
            Some(classes) => classes.into_iter().map(emptiness).collect(),
            None => vec![inconsistency()],
        }
    }

    /// What has last stopped the reasoner, if anything has.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// Whether the reasoner has had to do without some axioms.
    pub fn has_gap(&mut self) -> bool {
        self.session.gap(self.reasoner.left_out()).is_some()
    }

    /// What was missing, left out or cut short. With none, the answers so far are complete.
    pub fn shortcomings(&mut self) -> Vec<String> {
        let mut reasons = self.session.describe_gaps(self.reasoner.left_out());
        reasons.extend(self.stop.map(|cause| self.describe(cause)));
        reasons
    }

    /// What stopped the reasoner; for a question outside OWL 2 DL, which goal is and why.
    fn describe(&mut self, stop: Stop) -> String {
        let has_choice = stop == Stop::Unanswerable && self.goals.len() > 1;
        let mut goals = self.goals.chunks(1).filter(|_| has_choice);
        match goals.find_map(|it| Some((it.first()?, self.reasoner.obstacle(it)?))) {
            Some((goal, reason)) => {
                let goal = self.session.manchester().axiom(goal);
                format!("this goal cannot be decided: {goal}\n  {reason}")
            }
            None => StopCause::new(&mut self.reasoner, stop, &self.goals).to_string(),
        }
    }
}
