//! What the reasoner says about one entity.
//!
//! Parents, equivalents, types and instances come with every run. The rest is asked for when the
//! entity is shown, within a time limit, since other questions wait behind it: first what the
//! reasoner can list, and then which of the candidates hold.

mod candidates;
mod questions;
mod stated;

use std::cell::LazyCell;
use std::time::Duration;

use otus_document::model::{Axiom, ClassExpression, Component, Entity, EntityKind, canonical};
use otus_reasoner::{Control, Reasoner, Stop};

use crate::classification::equivalence_axiom;
use crate::live::LiveSession;
use crate::outline::{NodeId, parent_axiom};
use crate::revision::Revision;
use crate::tasks::Task;
use candidates::Candidates;
use questions::Entailments;

const TIME_LIMIT: Duration = Duration::from_secs(2);

/// One question. Its old answer stays on show until there is a new one.
#[derive(Default)]
struct PendingAnswer {
    task: Option<Task<(Entailments, Revision)>>,
    answer: Entailments,
    /// The revision of the results that the answer goes with.
    results: Revision,
}

impl PendingAnswer {
    fn put(
        &mut self,
        session: &LiveSession,
        ask: impl FnOnce(&mut Reasoner, &Control) -> Entailments + Send + 'static,
    ) {
        let results = session.reasoning().revision();
        self.task = Some(session.reasoning().ask(move |reasoner, control| {
            let control = control.clone().with_timeout(TIME_LIMIT);
            (ask(reasoner, &control), results)
        }));
    }

    /// Says whether a new answer has come.
    fn poll(&mut self) -> bool {
        let news = Task::finish(&mut self.task).and_then(Result::ok);
        news.filter(|news| news.0.stop != Some(Stop::Cancelled))
            .map(|news| (self.answer, self.results) = news)
            .is_some()
    }
}

#[derive(Default)]
pub struct Inferences {
    /// The entity that was asked about, and the revision of the results then.
    asked: Option<(Entity, Revision)>,
    listed: PendingAnswer,
    confirmed: PendingAnswer,
    revision: Revision,
}

impl Inferences {
    /// Asks about `entity` if that is due, and takes in the answers.
    pub fn follow(&mut self, session: &LiveSession, entity: &Entity) {
        let reasoning = session.reasoning();
        let can_ask = reasoning.inferred().is_some()
            && !entity.is_built_in()
            && !session.is_unsatisfiable(entity);
        if self
            .asked
            .take_if(|asked| asked.0 != *entity || !can_ask)
            .is_some()
        {
            (self.listed, self.confirmed) = Default::default();
            self.revision.advance();
        }
        let is_due = self
            .asked
            .as_ref()
            .is_none_or(|asked| asked.1 != reasoning.revision());
        if can_ask && reasoning.is_ready() && is_due {
            self.asked = Some((entity.clone(), reasoning.revision()));
            let entity = entity.clone();
            self.listed.put(session, move |reasoner, control| {
                questions::ask(reasoner, &entity, control)
            });
        }
        if self.confirmed.poll() {
            self.revision.advance();
        }
        if self.listed.poll() {
            self.revision.advance();
            let candidates = Candidates::of(session, entity, &self.listed.answer.axioms);
            if candidates.is_empty() {
                self.confirmed = PendingAnswer::default();
            } else if reasoning.is_ready() {
                self.confirmed.put(session, |reasoner, control| {
                    questions::confirm(reasoner, candidates, control)
                });
            }
        }
    }

    /// Changes with the answers.
    pub fn revision(&self) -> Revision {
        self.revision
    }

    pub fn caveat(&self) -> Option<&'static str> {
        match self.listed.answer.stop.or(self.confirmed.answer.stop)? {
            Stop::FirstStage => Some("These inferred rows are first results; more may follow."),
            _ => Some(
                "Some inferred rows may be missing here: finding them takes the reasoner too long.",
            ),
        }
    }

    /// What follows about `entity` and is not asserted, each with whether it was found before the
    /// newest results.
    pub fn rows(&self, session: &LiveSession, entity: &Entity) -> Vec<(Axiom, bool)> {
        let mut said = LazyCell::new(|| stated::said(session, entity));
        let all = self
            .all(session, entity)
            .into_iter()
            .map(|(it, is_stale)| (canonical(it), is_stale));
        all.filter(|(axiom, _)| said.insert(axiom.component.clone()))
            .collect()
    }

    fn all(&self, session: &LiveSession, entity: &Entity) -> Vec<(Component, bool)> {
        let registry = &session.outline().registry;
        let Some((inferred, node)) = session.reasoning().inferred().zip(registry.id(entity)) else {
            return Vec::new();
        };
        let present = |nodes: &[NodeId]| {
            nodes
                .iter()
                .filter(|&&it| registry[it].present)
                .map(|&it| registry.entity(it))
                .collect::<Vec<_>>()
        };
        let parents = inferred.parents(node, entity.kind);
        if inferred.is_unsatisfiable(node) {
            let bottom = parents.iter().filter(|_| !entity.is_built_in());
            return bottom
                .filter_map(|&it| {
                    Some((equivalence_axiom(entity, &registry.entity(it).iri)?, false))
                })
                .collect();
        }
        let parents = present(parents)
            .into_iter()
            .filter(|parent| !parent.is_built_in());
        let equivalents = present(&inferred.equivalents(node).collect::<Vec<_>>()).into_iter();
        let instances = present(inferred.by_class.children(node))
            .into_iter()
            .filter(|_| node != NodeId::THING);
        let parents = parents.filter_map(|parent| parent_axiom(entity, &parent.iri));
        let equivalents = equivalents.filter_map(|other| equivalence_axiom(entity, &other.iri));
        let instances = instances.filter_map(|instance| parent_axiom(instance, &entity.iri));
        let asked = [&self.listed, &self.confirmed]
            .into_iter()
            .flat_map(|question| {
                let is_stale = question.results != session.reasoning().revision();
                let axioms = question.answer.axioms.iter();
                axioms
                    .filter(|it| !is_respelt_value(session, entity, it) && !is_vacuous(session, it))
                    .map(move |axiom| (axiom.clone(), is_stale))
            });
        let placed = parents.chain(equivalents).chain(instances);
        placed.map(|axiom| (axiom, false)).chain(asked).collect()
    }
}

/// Whether `inferred` only says that nothing is shared with an unsatisfiable class.
fn is_vacuous(session: &LiveSession, inferred: &Component) -> bool {
    let is_empty = |it: &ClassExpression| matches!(it, ClassExpression::Class(class) if session.is_unsatisfiable(&Entity::new(EntityKind::Class, class.0.clone())));
    matches!(inferred, Component::DisjointClasses(classes) if classes.0.iter().any(is_empty))
}

/// Whether `inferred` is an asserted data value that the reasoner has given another datatype.
pub fn is_respelt_value(session: &LiveSession, entity: &Entity, inferred: &Component) -> bool {
    let Component::DataPropertyAssertion(inferred) = inferred else {
        return false;
    };
    let is_same = |left: &str, right: &str| {
        left == right
            || left
                .parse::<f64>()
                .is_ok_and(|left| right.parse() == Ok(left))
    };
    session.mentions(entity).any(|(_, axiom)| {
        matches!(&axiom.component, Component::DataPropertyAssertion(it) if it.dp == inferred.dp && is_same(it.to.literal(), inferred.to.literal()))
    })
}
