//! What follows about one individual: sameness, difference and property values.

use horned_owl::model::{ArcStr, Literal};

use super::Engine;
use super::models::ModelFinder;
use super::properties::named_properties;
use crate::ids::{AtomId, IndividualId, sorted};
use crate::logic::Shape;
use crate::outcome::finished;
use crate::program::{Meaning, Program};
use crate::tableau::{Assumption, Datum};
use crate::{Control, Failure, Iri, Outcome, Phase, Stop};

pub(super) fn named(program: &Program) -> impl Iterator<Item = (IndividualId, &Iri)> {
    program.vocabulary.signature.individuals.named()
}

/// The IRIs of those `individuals` that the ontology names, sorted.
pub(super) fn iris(
    program: &Program,
    individuals: impl IntoIterator<Item = IndividualId>,
) -> Vec<Iri> {
    let entries = &program.vocabulary.signature.individuals.entries;
    let all = individuals.into_iter().map(|it| &entries[it]);
    sorted(
        all.filter(|it| it.is_used())
            .filter_map(|it| it.iri.clone()),
    )
}

/// A question about one individual.
pub(crate) struct IndividualQuery<'a> {
    engine: &'a mut Engine,
    iri: &'a Iri,
    control: &'a Control,
}

impl<'a> IndividualQuery<'a> {
    pub(crate) fn new(engine: &'a mut Engine, iri: &'a Iri, control: &'a Control) -> Self {
        Self {
            engine,
            iri,
            control,
        }
    }

    fn individual<T: Default>(&mut self) -> Result<IndividualId, Failure<T>> {
        let theory = &mut self.engine.theory;
        let individual = theory.question(|it| Ok(it.named_individual(self.iri)))?;
        self.engine.require_consistency(self.control)?;
        Ok(individual)
    }

    pub(crate) fn same_individuals(&mut self) -> Outcome<Vec<Iri>> {
        let individual = self.individual()?;
        let same = self.engine.with_individuals(self.control, |finder| {
            let program = finder.setting.program;
            let other = |atom| match program.meanings[atom] {
                Meaning::Nominal(it) if it != individual => Some(it),
                _ => None,
            };
            let wanted = |it| other(it).is_some();
            let found = finder.consequences(Some(individual), AtomId::TOP, wanted, |_| None)?;
            let atoms = found.possible().unwrap_or_default();
            Ok(iris(program, atoms.into_iter().filter_map(other)))
        });
        Ok(same?)
    }

    pub(crate) fn different_individuals(&mut self) -> Outcome<Vec<Iri>> {
        let individual = self.individual()?;
        let mut different = Vec::new();
        let work = self.engine.with_individuals(self.control, |finder| {
            let program = finder.setting.program;
            self.control
                .begin_stage(Phase::Individuals, named(program).count());
            for (other, _) in named(program) {
                let same = Assumption::Has(Some(individual), program.nominals[other]);
                if !finder.is_possible(&[same])? {
                    different.push(other);
                }
                self.control.advance(1);
            }
            Ok(())
        });
        finished(iris(self.engine.program(), different), work)
    }

    /// Follows each property from the individual with a marker, and sees where that must arrive.
    pub(crate) fn object_property_values(&mut self) -> Outcome<Vec<(Iri, Iri)>> {
        let properties = named_properties(self.engine.program(), false);
        let compiler = &mut self.engine.theory.compiler;
        let marked = compiler.concepts().intern(Shape::Fresh(2));
        let marker = compiler.consequent(marked);
        let probes = properties.iter().map(|&(role, _)| {
            let probe = compiler.concepts().all(role, marked);
            compiler.consequent(probe)
        });
        let probes: Vec<_> = probes.collect();
        let individual = self.individual()?;
        let mut values = Vec::new();
        let work = self.engine.with_individuals(self.control, |finder| {
            for (probe, (_, property)) in probes.into_iter().zip(properties) {
                let reached = reached(finder, Assumption::Has(Some(individual), probe), marker)?;
                let reached = iris(finder.setting.program, reached).into_iter();
                values.extend(reached.map(|it| (property.clone(), it)));
            }
            Ok(())
        });
        finished(values, work)
    }

    pub(crate) fn data_property_values(&mut self) -> Outcome<Vec<(Iri, Literal<ArcStr>)>> {
        let individual = self.individual()?;
        let properties = named_properties(self.engine.program(), true);
        let candidates = self.engine.with_individuals(self.control, |finder| {
            let program = finder.setting.program;
            finder.is_possible(&[Assumption::Has(Some(individual), AtomId::TOP)])?;
            let model = finder.tableau.model();
            let literal = |datum| match datum {
                Datum::Value(value) => Some(value.to_literal()),
                Datum::Constant(opaque) => program.vocabulary.data.opaque_literal(opaque).cloned(),
            };
            let candidates = properties.iter().flat_map(|(role, property)| {
                let data = model.data(finder.setting, individual, *role).into_iter();
                data.filter_map(literal).map(|it| (property.clone(), it))
            });
            Ok(candidates.collect::<Vec<_>>())
        })?;
        let mut values = Vec::new();
        let work = candidates.into_iter().try_for_each(|(property, literal)| {
            let (engine, control) = (&mut *self.engine, self.control);
            let theory = &mut engine.theory;
            let has_value = theory.question(|it| it.has_literal(&property, &literal))?;
            let denial = theory.compile_case(&vec![(Some(individual), !has_value)])?;
            if engine.is_consistent(control)? && !engine.is_possible(&denial, control)? {
                values.push((property, literal));
            }
            Ok(())
        });
        finished(values, work)
    }
}

/// The individuals that have `marker` in every model of `probe`.
fn reached(
    finder: &mut ModelFinder,
    probe: Assumption,
    marker: AtomId,
) -> Result<Vec<IndividualId>, Stop> {
    let (program, mut sure) = (finder.setting.program, Vec::new());
    finder.is_possible(&[probe])?;
    for (individual, is_certain) in finder.tableau.model().reached_by(program, marker) {
        if is_certain
            || !finder.is_possible(&[probe, Assumption::Lacks(Some(individual), marker)])?
        {
            sure.push(individual);
        }
    }
    Ok(sure)
}
