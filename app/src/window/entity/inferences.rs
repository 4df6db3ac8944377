//! What the reasoner says about one entity.
//!
//! Parents, equivalents, types and instances come with every run. The rest is asked for when the
//! entity is shown, within a time limit, since other questions wait behind it.

use std::time::Duration;

use horned_owl::model as owl;
use otus_document::model::{
    ClassExpression, Component, Entity, EntityKind, Individual, Iri, ObjectPropertyExpression,
};
use otus_reasoner::{Characteristic, Control, Depth, Failure, Outcome, Reasoner, Stop};

use crate::window::outline::{NodeId, parent_axiom};
use crate::window::reasoning::equivalence_axiom;
use crate::window::task::Task;
use crate::window::view::View;

const TIME_LIMIT: Duration = Duration::from_secs(2);

#[derive(Default)]
struct Answer {
    axioms: Vec<Component>,
    stop: Option<Stop>,
}

#[derive(Default)]
pub struct Inferences {
    /// The entity that was asked about, and the stamp of the results then.
    asked: Option<(Entity, u64)>,
    task: Option<Task<Answer>>,
    answer: Answer,
    stamp: u64,
}

impl Inferences {
    /// Asks about `entity` if that is due, and takes in the answer.
    pub fn follow(&mut self, view: &View, entity: &Entity) {
        let reasoning = &view.reasoning;
        let can_ask = reasoning.inferred().is_some()
            && !entity.is_built_in()
            && !view.is_unsatisfiable(entity);
        // The old answer about the same entity stays on show until there is a new one.
        if self
            .asked
            .take_if(|asked| asked.0 != *entity || !can_ask)
            .is_some()
        {
            *self = Self {
                stamp: self.stamp + 1,
                ..Self::default()
            };
        }
        if can_ask
            && reasoning.is_ready()
            && self
                .asked
                .as_ref()
                .is_none_or(|asked| asked.1 != reasoning.stamp())
        {
            self.asked = Some((entity.clone(), reasoning.stamp()));
            let entity = entity.clone();
            self.task = Some(
                reasoning.ask_with(Control::new(), move |reasoner, reporter| {
                    let control = reporter.control().clone().with_timeout(TIME_LIMIT);
                    reporter.send(ask(reasoner, &entity, &control));
                }),
            );
        }
        if let Some(Ok(answer)) = Task::finish(&mut self.task)
            && answer.stop != Some(Stop::Cancelled)
        {
            (self.answer, self.stamp) = (answer, self.stamp + 1);
        }
    }

    /// Changes with the answer.
    pub fn stamp(&self) -> u64 {
        self.stamp
    }

    pub fn caveat(&self) -> Option<&'static str> {
        self.answer.stop.map(
            |_| "Some inferred rows may be missing here: finding them takes the reasoner too long.",
        )
    }

    /// All that is known to follow about `entity`, asserted or not.
    pub fn all(&self, view: &View, entity: &Entity) -> Vec<Component> {
        let catalog = &view.outline.catalog;
        let Some((inferred, node)) = view.reasoning.inferred().zip(catalog.id(entity)) else {
            return Vec::new();
        };
        let present = |nodes: &[NodeId]| {
            nodes
                .iter()
                .filter(|&&it| catalog[it].present)
                .map(|&it| catalog.entity(it))
                .collect::<Vec<_>>()
        };
        let parents = inferred.parents(node, entity.kind);
        if inferred.is_unsatisfiable(node) {
            let bottom = parents.iter().filter(|_| !entity.is_built_in());
            return bottom
                .filter_map(|&it| equivalence_axiom(entity, &catalog.entity(it).iri))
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
        let asked = self
            .answer
            .axioms
            .iter()
            .filter(|it| !is_respelt_value(view, entity, it) && !is_vacuous(view, it))
            .cloned();
        parents
            .chain(equivalents)
            .chain(instances)
            .chain(asked)
            .collect()
    }
}

/// Whether `inferred` only says that nothing is shared with an unsatisfiable class.
fn is_vacuous(view: &View, inferred: &Component) -> bool {
    let is_empty = |it: &ClassExpression| matches!(it, ClassExpression::Class(class) if view.is_unsatisfiable(&Entity::new(EntityKind::Class, class.0.clone())));
    matches!(inferred, Component::DisjointClasses(classes) if classes.0.iter().any(is_empty))
}

/// Whether `inferred` is an asserted data value that the reasoner has given another datatype.
fn is_respelt_value(view: &View, entity: &Entity, inferred: &Component) -> bool {
    let Component::DataPropertyAssertion(inferred) = inferred else {
        return false;
    };
    let is_same = |left: &str, right: &str| {
        left == right
            || left
                .parse::<f64>()
                .is_ok_and(|left| right.parse() == Ok(left))
    };
    view.mentions(entity).any(|(_, axiom)| {
        matches!(&axiom.component, Component::DataPropertyAssertion(it) if it.dp == inferred.dp && is_same(it.to.literal(), inferred.to.literal()))
    })
}

impl Answer {
    /// Adds an axiom for each thing that is known of `outcome`.
    fn take<T, A: Into<Component>>(
        &mut self,
        outcome: Outcome<Vec<T>>,
        axiom: impl Fn(T) -> Option<A>,
    ) {
        let known = match outcome {
            Ok(all) => all,
            Err(Failure::Inconsistent) => Vec::new(),
            Err(Failure::Unfinished { cause, known }) => {
                self.stop = Some(cause);
                known
            }
        };
        self.axioms
            .extend(known.into_iter().filter_map(axiom).map(Into::into));
    }
}

fn ask(reasoner: &mut Reasoner, entity: &Entity, control: &Control) -> Answer {
    let mut answer = Answer::default();
    let own = &entity.iri;
    // That something is an owl:Thing, or no owl:Nothing, goes without saying.
    let class = |iri: Iri| {
        otus_document::model::vocabulary::built_in_kind(&iri)
            .is_none()
            .then(|| iri.into())
    };
    let individual = |iri: &Iri| Individual::Named(iri.clone().into());
    let ope = || ObjectPropertyExpression::from(own);
    let dp = || own.clone().into();
    match entity.kind {
        EntityKind::Class => {
            let disjoint = reasoner.disjoint_classes(&own.clone().into(), Depth::Direct, control);
            answer.take(disjoint, |it| {
                Some(owl::DisjointClasses(vec![own.clone().into(), class(it)?]))
            });
        }
        EntityKind::ObjectProperty => {
            answer.take(
                reasoner.object_property_domains(own, Depth::Direct, control),
                |it| {
                    Some(owl::ObjectPropertyDomain {
                        ope: ope(),
                        ce: class(it)?,
                    })
                },
            );
            answer.take(
                reasoner.object_property_ranges(own, Depth::Direct, control),
                |it| {
                    Some(owl::ObjectPropertyRange {
                        ope: ope(),
                        ce: class(it)?,
                    })
                },
            );
            answer.take(reasoner.inverses(own, control), |it| {
                (it != *own).then(|| owl::InverseObjectProperties(own.clone().into(), it.into()))
            });
            answer.take(
                reasoner.object_property_characteristics(own, control),
                |it| Some(characteristic(it, ope())),
            );
        }
        EntityKind::DataProperty => {
            answer.take(
                reasoner.data_property_domains(own, Depth::Direct, control),
                |it| {
                    Some(owl::DataPropertyDomain {
                        dp: dp(),
                        ce: class(it)?,
                    })
                },
            );
            answer.take(reasoner.data_property_characteristics(own, control), |_| {
                Some(owl::FunctionalDataProperty(dp()))
            });
        }
        EntityKind::Individual => {
            answer.take(
                reasoner.object_property_values(own, control),
                |(property, value)| {
                    Some(owl::ObjectPropertyAssertion {
                        ope: property.into(),
                        from: individual(own),
                        to: individual(&value),
                    })
                },
            );
            answer.take(
                reasoner.data_property_values(own, control),
                |(property, to)| {
                    Some(owl::DataPropertyAssertion {
                        dp: property.into(),
                        from: individual(own),
                        to,
                    })
                },
            );
            answer.take(reasoner.same_individuals(own, control), |it| {
                Some(owl::SameIndividual(vec![individual(own), individual(&it)]))
            });
            answer.take(reasoner.different_individuals(own, control), |it| {
                Some(owl::DifferentIndividuals(vec![
                    individual(own),
                    individual(&it),
                ]))
            });
        }
        EntityKind::AnnotationProperty | EntityKind::Datatype => {}
    }
    answer
}

fn characteristic(characteristic: Characteristic, property: ObjectPropertyExpression) -> Component {
    match characteristic {
        Characteristic::Functional => owl::FunctionalObjectProperty(property).into(),
        Characteristic::InverseFunctional => owl::InverseFunctionalObjectProperty(property).into(),
        Characteristic::Transitive => owl::TransitiveObjectProperty(property).into(),
        Characteristic::Symmetric => owl::SymmetricObjectProperty(property).into(),
        Characteristic::Asymmetric => owl::AsymmetricObjectProperty(property).into(),
        Characteristic::Reflexive => owl::ReflexiveObjectProperty(property).into(),
        Characteristic::Irreflexive => owl::IrreflexiveObjectProperty(property).into(),
    }
}

/// The axioms of two operands, one of them `entity`, that a longer list says.
pub fn pairs_with(component: &Component, entity: &Entity) -> Vec<Component> {
    fn pairs<T: Clone + PartialEq, A: Into<Component>>(
        own: T,
        all: &[T],
        axiom: impl Fn(Vec<T>) -> A,
    ) -> Vec<Component> {
        let all = if all.contains(&own) { all } else { &[] };
        all.iter()
            .map(|other| axiom(vec![own.clone(), other.clone()]).into())
            .collect()
    }
    let own = entity.iri.clone();
    match component {
        Component::EquivalentClasses(it) => pairs(own.into(), &it.0, owl::EquivalentClasses),
        Component::DisjointClasses(it) => pairs(own.into(), &it.0, owl::DisjointClasses),
        Component::EquivalentObjectProperties(it) => {
            pairs(own.into(), &it.0, owl::EquivalentObjectProperties)
        }
        Component::EquivalentDataProperties(it) => {
            pairs(own.into(), &it.0, owl::EquivalentDataProperties)
        }
        Component::SameIndividual(it) => {
            pairs(Individual::Named(own.into()), &it.0, owl::SameIndividual)
        }
        Component::DifferentIndividuals(it) => pairs(
            Individual::Named(own.into()),
            &it.0,
            owl::DifferentIndividuals,
        ),
        _ => Vec::new(),
    }
}
