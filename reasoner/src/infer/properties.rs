//! The hierarchies of object and data properties.

use std::sync::Arc;

use horned_owl::model::{Build, Component, SubDataPropertyOf};
use rustc_hash::FxHashMap;

use super::taxonomy::Subsumers;
use super::{Engine, Taxonomy, consequences};
use crate::ids::{AtomId, Id, RoleId, sorted};
use crate::logic::Shape;
use crate::outcome::finished;
use crate::program::Program;
use crate::tableau::Assumption;
use crate::{Control, Failure, GroupId, Hierarchy, Iri, Outcome, Phase, Stop};

/// The properties of one kind, in the order of their groups' ids, each with its known subsumers.
struct PropertyClassifier {
    properties: Vec<(RoleId, Iri)>,
    subsumers: Vec<Subsumers>,
}

impl PropertyClassifier {
    /// Starts from what the property axioms state.
    fn new(program: &Program, built_in: [RoleId; 2]) -> Self {
        let entries = &program.vocabulary.signature.properties.entries;
        let built_in = built_in
            .into_iter()
            .filter_map(|it| Some((it, entries[it.property()].iri.clone()?)));
        let mut properties: Vec<_> = built_in.collect();
        properties.extend(named_properties(program, program.is_data(properties[0].0)));
        let roles = properties.iter().map(|it| it.0);
        let items: FxHashMap<_, _> = roles.zip((0..).map(GroupId::from_index)).collect();
        let subsumers = properties.iter().map(|(role, _)| {
            let stated = program.roles.supers(*role).iter();
            let stated = stated.filter_map(|it| items.get(it).copied());
            match stated.clone().any(|it| it == GroupId::BOTTOM) {
                true => Subsumers::Everything,
                false => Subsumers::of(items[role], stated),
            }
        });
        Self {
            subsumers: subsumers.collect(),
            properties,
        }
    }

    /// For each of `roles`, the listed ones that it implies; none if it must be empty. The test for
    /// `r ⊑ s` is `∃r.F ⊑ ∃s.F`, with a fresh class `F`.
    fn implied_roles(
        &self,
        engine: &mut Engine,
        roles: &[RoleId],
        control: &Control,
    ) -> Result<Vec<Option<Vec<GroupId>>>, Stop> {
        let compiler = &mut engine.theory.compiler;
        let unknown = compiler.concepts().intern(Shape::Fresh(1));
        let mut signs = FxHashMap::<AtomId, GroupId>::default();
        for (index, (role, _)) in self.properties.iter().enumerate().skip(2) {
            let has_it = compiler.concepts().some(*role, unknown);
            signs.insert(compiler.trigger(has_it), GroupId::from_index(index));
        }
        let atoms = roles.iter().map(|&role| {
            let has_it = compiler.concepts().some(role, unknown);
            compiler.consequent(has_it)
        });
        let atoms: Vec<_> = atoms.collect();
        engine.queue_classes();
        engine.is_consistent(control)?;
        let found = consequences::find(engine, &atoms, |_, it| signs.contains_key(&it), control)?;
        let groups = |atoms: Vec<AtomId>| atoms.iter().map(|it| signs[it]).collect();
        Ok(found
            .into_iter()
            .map(|it| it.possible().map(groups))
            .collect())
    }

    /// A property can imply only those that a model of its having a value has values for.
    fn data_subsumers(
        &self,
        engine: &mut Engine,
        index: usize,
        control: &Control,
    ) -> Result<Subsumers, Stop> {
        let (role, iri) = &self.properties[index];
        // The value is a particular one, as in the goals below, since rules copy only fixed values.
        let vocabulary = &mut engine.theory.compiler.program.vocabulary;
        let value = vocabulary.data.fresh_value(&mut vocabulary.concepts, 0);
        let has_value = vocabulary.concepts.some(*role, value);
        let has_value = engine.theory.assumption(has_value)?;
        engine.is_consistent(control)?;
        let present = engine.with_any_tableau(control, |finder| {
            let is_possible = finder.is_possible(&[Assumption::Has(None, has_value)])?;
            Ok(is_possible.then(|| finder.tableau.model().roles(finder.setting.program, None)))
        })?;
        let Some(present) = present else {
            return Ok(Subsumers::Everything);
        };
        let implied = present
            .iter()
            .flat_map(|&it| engine.program().roles.supers(it));
        let candidates = sorted(implied.filter_map(|&it| self.item(it)));
        let (mut subsumers, build) = (self.subsumers[index].listed().to_vec(), Build::new_arc());
        for candidate in candidates {
            let inclusion = SubDataPropertyOf {
                sub: build.data_property(iri.as_ref()),
                sup: build.data_property(self.properties[candidate.index()].1.as_ref()),
            };
            if !subsumers.contains(&candidate)
                && engine.entails(&[Component::from(inclusion)], control)?
            {
                subsumers.push(candidate);
            }
        }
        Ok(Subsumers::of(
            GroupId::from_index(index),
            subsumers.into_iter(),
        ))
    }

    fn item(&self, role: RoleId) -> Option<GroupId> {
        let place = self.properties.iter().position(|it| it.0 == role);
        place.map(GroupId::from_index)
    }

    fn into_hierarchy(self) -> Arc<Hierarchy> {
        let mut taxonomy = Taxonomy::default();
        let updates = (0..).map(GroupId::from_index).zip(self.subsumers).collect();
        taxonomy.update(updates, |id| Some(self.properties[id.index()].1.clone()));
        taxonomy.hierarchy
    }
}

pub(crate) fn object_properties(engine: &mut Engine, control: &Control) -> Outcome<Arc<Hierarchy>> {
    let mut classifier = PropertyClassifier::new(engine.program(), [RoleId::TOP, RoleId::BOTTOM]);
    let roles: Vec<_> = classifier.properties.iter().map(|it| it.0).collect();
    if engine.is_consistent(control) == Ok(false) {
        return Err(Failure::Inconsistent);
    }
    control.begin_stage(Phase::Properties, 0);
    if engine.first_stage(control).is_some() {
        return finished(classifier.into_hierarchy(), Err(Stop::FirstStage));
    }
    let work = classifier
        .implied_roles(engine, &roles, control)
        .map(|found| {
            for (index, (subsumers, found)) in
                classifier.subsumers.iter_mut().zip(found).enumerate()
            {
                *subsumers = found.map_or(Subsumers::Everything, |it| {
                    Subsumers::of(GroupId::from_index(index), it.into_iter())
                });
            }
        });
    finished(classifier.into_hierarchy(), work)
}

/// The named properties that are equivalent to the inverse of `property`.
pub(crate) fn inverses(
    engine: &mut Engine,
    property: RoleId,
    control: &Control,
) -> Outcome<Vec<Iri>> {
    engine.require_consistency(control)?;
    let classifier = PropertyClassifier::new(engine.program(), [RoleId::TOP, RoleId::BOTTOM]);
    let hierarchy = object_properties(engine, control).map_err(|it| it.map(|_| Vec::new()))?;
    let Some(own) = classifier
        .item(property)
        .map(|it| hierarchy.items[it].group)
    else {
        return Ok(Vec::new());
    };
    if own <= GroupId::BOTTOM {
        return Ok(hierarchy.iris([own]));
    }
    let above = classifier.implied_roles(engine, &[property.inverse()], control)?;
    let above: Vec<_> = above.into_iter().flatten().flatten().collect();
    let inverse = |it: &GroupId| classifier.properties[it.index()].0.inverse();
    let inverted: Vec<_> = above.iter().map(inverse).collect();
    let back = classifier.implied_roles(engine, &inverted, control)?;
    let mutual = above.iter().zip(back);
    let mutual = mutual.filter(|(_, back)| back.iter().flatten().any(|&it| it == own));
    Ok(hierarchy.iris(mutual.map(|(&it, _)| hierarchy.items[it].group)))
}

pub(crate) fn data_properties(engine: &mut Engine, control: &Control) -> Outcome<Arc<Hierarchy>> {
    let mut classifier =
        PropertyClassifier::new(engine.program(), [RoleId::TOP_DATA, RoleId::BOTTOM_DATA]);
    if engine.is_consistent(control) == Ok(false) {
        return Err(Failure::Inconsistent);
    }
    if engine.first_stage(control).is_some() {
        return finished(classifier.into_hierarchy(), Err(Stop::FirstStage));
    }
    let work = (2..classifier.properties.len()).try_for_each(|index| {
        classifier.subsumers[index] = classifier.data_subsumers(engine, index, control)?;
        Ok(())
    });
    finished(classifier.into_hierarchy(), work)
}

/// The named properties of one kind, but for the built-in ones, sorted by IRI.
pub(super) fn named_properties(program: &Program, is_data: bool) -> Vec<(RoleId, Iri)> {
    let signature = &program.vocabulary.signature;
    let all = signature.properties.named();
    let all = all.map(|(id, iri)| (id.role(), iri.clone()));
    let mut all: Vec<_> = all
        .filter(|it| it.0 > RoleId::HUB && signature.is_data(it.0) == is_data)
        .collect();
    all.sort_by(|a, b| a.1.cmp(&b.1));
    all
}
