//! The inferred property values of the individuals whose neighbours a graph shows.

use horned_owl::model as owl;
use otus_document::model::{Component, Entity, EntityKind, Iri};
use otus_reasoner::{Control, Failure, Reasoner};

use crate::live::LiveSession;
use crate::revision::Revision;
use crate::tasks::Task;

#[derive(Default)]
pub struct InferredLinks {
    /// The results that were asked about, and the individuals.
    asked: Option<(Revision, Vec<Iri>)>,
    task: Option<Task<Vec<Component>>>,
    found: Vec<Component>,
    /// The results that `found` goes with.
    results: Revision,
}

impl InferredLinks {
    /// Asks about the individuals among `entities` if that is due. Says whether an answer has come.
    pub fn follow<'a>(
        &mut self,
        session: &LiveSession,
        entities: impl Iterator<Item = &'a Entity>,
    ) -> bool {
        let individuals = entities.filter(|entity| entity.kind == EntityKind::Individual);
        let mut individuals: Vec<Iri> = individuals.map(|entity| entity.iri.clone()).collect();
        individuals.sort();
        let reasoning = session.reasoning();
        let question = Some((reasoning.revision(), individuals.clone()));
        if reasoning.is_complete() && self.asked != question {
            self.asked = question;
            self.task = Some(
                reasoning.ask(move |reasoner, control| links_from(reasoner, &individuals, control)),
            );
        }
        let Some((found, asked)) = Task::finish(&mut self.task).zip(self.asked.as_ref()) else {
            return false;
        };
        (self.found, self.results) = (found.unwrap_or_default(), asked.0);
        true
    }

    /// None, unless they go with the newest results.
    pub fn current(&self, session: &LiveSession) -> &[Component] {
        if self.results == session.reasoning().revision() {
            &self.found
        } else {
            &[]
        }
    }
}

fn links_from(reasoner: &mut Reasoner, individuals: &[Iri], control: &Control) -> Vec<Component> {
    let named = |iri: &Iri| owl::NamedIndividual(iri.clone()).into();
    let mut links = Vec::new();
    for individual in individuals {
        if let Ok(values) | Err(Failure::Unfinished { known: values, .. }) =
            reasoner.object_property_values(individual, control)
        {
            let assertion = |(property, to): (Iri, Iri)| owl::ObjectPropertyAssertion {
                ope: property.into(),
                from: named(individual),
                to: named(&to),
            };
            links.extend(values.into_iter().map(assertion).map(Component::from));
        }
        if let Ok(values) | Err(Failure::Unfinished { known: values, .. }) =
            reasoner.data_property_values(individual, control)
        {
            let assertion = |(property, to): (Iri, _)| owl::DataPropertyAssertion {
                dp: property.into(),
                from: named(individual),
                to,
            };
            links.extend(values.into_iter().map(assertion).map(Component::from));
        }
    }
    links
}
