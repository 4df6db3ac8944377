//! What follows about individuals: types, sameness, difference and property values.

use std::sync::Arc;

use horned_owl::model::{ArcStr, Literal};

use super::Engine;
use super::Taxonomy;
use super::classes::{class_atom, class_of, item};
use super::prover::Prover;
use crate::ids::{AtomId, ClassId, IndividualId, Marks, RoleId};
use crate::logic::Shape;
use crate::outcome::{finished, so_far};
use crate::program::{Meaning, Program};
use crate::tableau::{Assumption, Datum, Model};
use crate::{Control, Failure, GroupId, Iri, Outcome, Phase, Stop, Types, parallel};

const GRAIN: usize = 2048;
/// Avoiding all possibilities at once is worth another try if it has settled this many.
const LEAST_GAIN: usize = 4;

/// What is known, and what is still possible, of one individual's classes.
struct Typing {
    individual: IndividualId,
    known: Vec<GroupId>,
    possible: Vec<GroupId>,
}

fn named(program: &Program) -> impl Iterator<Item = (IndividualId, &Iri)> {
    program.vocabulary.signature.individuals.named()
}

/// The IRIs of those `individuals` that the ontology names, sorted.
pub(super) fn iris(
    program: &Program,
    individuals: impl IntoIterator<Item = IndividualId>,
) -> Vec<Iri> {
    let entries = &program.vocabulary.signature.individuals.entries;
    let used = individuals
        .into_iter()
        .map(|it| &entries[it])
        .filter(|it| it.is_used());
    let mut iris: Vec<_> = used.filter_map(|it| it.iri.clone()).collect();
    iris.sort_unstable();
    iris
}

impl Engine {
    pub(crate) fn types(&mut self, control: &Control) -> Outcome<Arc<Types>> {
        let classes = so_far(self.classes(control)).map_err(|failure| {
            failure.map(|classes| Arc::new(Types::new(classes, Vec::new(), Vec::new())))
        })?;
        if let Some(mut stage) = self.first_stage(control) {
            return stage.types();
        }
        let taxonomy = std::mem::take(&mut self.classification.taxonomy);
        let mut typings = Vec::new();
        let work =
            self.with_individuals(control, |prover| realize(prover, &taxonomy, &mut typings));
        let direct = parallel::map(&typings, GRAIN, |covered: &mut Marks<GroupId>, typing| {
            taxonomy.lowest(typing.known.iter().copied().chain([GroupId::TOP]), covered)
        });
        self.classification.taxonomy = taxonomy;
        let names = named(self.program())
            .take(direct.len())
            .map(|it| it.1.clone());
        finished(Arc::new(Types::new(classes, names.collect(), direct)), work)
    }

    fn individual<T: Default>(
        &mut self,
        iri: &Iri,
        control: &Control,
    ) -> Result<IndividualId, Failure<T>> {
        let individual = self.theory.question(|it| Ok(it.named_individual(iri)))?;
        self.require_consistency(control)?;
        Ok(individual)
    }

    pub(crate) fn same_individuals(&mut self, iri: &Iri, control: &Control) -> Outcome<Vec<Iri>> {
        let individual = self.individual(iri, control)?;
        let same = self.with_individuals(control, |prover| {
            let program = prover.setting.program;
            let other = |atom| match program.meanings[atom] {
                Meaning::Nominal(it) if it != individual => Some(it),
                _ => None,
            };
            let atoms = prover.consequences(
                Some(individual),
                AtomId::TOP,
                |it| other(it).is_some(),
                |_| None,
            )?;
            Ok(iris(program, atoms.into_iter().flatten().filter_map(other)))
        });
        Ok(same?)
    }

    pub(crate) fn different_individuals(
        &mut self,
        iri: &Iri,
        control: &Control,
    ) -> Outcome<Vec<Iri>> {
        let individual = self.individual(iri, control)?;
        let mut different = Vec::new();
        let work = self.with_individuals(control, |prover| {
            let program = prover.setting.program;
            control.begin_stage(Phase::Individuals, named(program).count());
            for (other, _) in named(program) {
                if !prover
                    .is_possible(&[Assumption::Has(Some(individual), program.nominals[other])])?
                {
                    different.push(other);
                }
                control.advance(1);
            }
            Ok(())
        });
        finished(iris(self.program(), different), work)
    }

    /// The named properties of one kind, but for the built-in ones, sorted by IRI.
    pub(super) fn properties(&self, is_data: bool) -> Vec<(RoleId, Iri)> {
        let signature = &self.program().vocabulary.signature;
        let all = signature
            .properties
            .named()
            .map(|(id, iri)| (id.role(), iri.clone()));
        let mut all: Vec<_> = all
            .filter(|it| it.0 > RoleId::HUB && signature.is_data(it.0) == is_data)
            .collect();
        all.sort_by(|a, b| a.1.cmp(&b.1));
        all
    }

    /// Follows each property from the individual with a marker, and sees where that must arrive.
    pub(crate) fn object_property_values(
        &mut self,
        iri: &Iri,
        control: &Control,
    ) -> Outcome<Vec<(Iri, Iri)>> {
        let properties = self.properties(false);
        let compiler = &mut self.theory.compiler;
        let marked = compiler.concepts().intern(Shape::Fresh(2));
        let marker = compiler.consequent(marked);
        let probes = properties.iter().map(|&(role, _)| {
            let probe = compiler.concepts().all(role, marked);
            compiler.consequent(probe)
        });
        let probes: Vec<_> = probes.collect();
        let individual = self.individual(iri, control)?;
        let mut values = Vec::new();
        let work = self.with_individuals(control, |prover| {
            for (probe, (_, property)) in probes.into_iter().zip(properties) {
                let reached = reached(prover, Assumption::Has(Some(individual), probe), marker)?;
                values.extend(
                    iris(prover.setting.program, reached)
                        .into_iter()
                        .map(|it| (property.clone(), it)),
                );
            }
            Ok(())
        });
        finished(values, work)
    }

    pub(crate) fn data_property_values(
        &mut self,
        iri: &Iri,
        control: &Control,
    ) -> Outcome<Vec<(Iri, Literal<ArcStr>)>> {
        let individual = self.individual(iri, control)?;
        let properties = self.properties(true);
        let candidates = self.with_individuals(control, |prover| {
            let program = prover.setting.program;
            prover.is_possible(&[Assumption::Has(Some(individual), AtomId::TOP)])?;
            let model = prover.tableau.model();
            let literal = |datum| match datum {
                Datum::Value(value) => Some(value.to_literal()),
                Datum::Constant(opaque) => program.vocabulary.data.opaque_literal(opaque).cloned(),
            };
            let candidates = properties.iter().flat_map(|(role, property)| {
                let literals = model
                    .data(prover.setting, individual, *role)
                    .into_iter()
                    .filter_map(literal);
                literals.map(|it| (property.clone(), it))
            });
            Ok(candidates.collect::<Vec<_>>())
        })?;
        let mut values = Vec::new();
        let work = candidates.into_iter().try_for_each(|(property, literal)| {
            let has_value = self
                .theory
                .question(|it| it.has_literal(&property, &literal))?;
            let denial = self
                .theory
                .compile_case(&vec![(Some(individual), !has_value)])?;
            if self.is_consistent(control)? && !self.is_possible(&denial, control)? {
                values.push((property, literal));
            }
            Ok(())
        });
        finished(values, work)
    }
}

/// The individuals that have `marker` in every model of `probe`.
fn reached(
    prover: &mut Prover,
    probe: Assumption,
    marker: AtomId,
) -> Result<Vec<IndividualId>, Stop> {
    let (program, mut sure) = (prover.setting.program, Vec::new());
    prover.is_possible(&[probe])?;
    for (individual, is_certain) in prover.tableau.model().reached_by(program, marker) {
        if is_certain
            || !prover.is_possible(&[probe, Assumption::Lacks(Some(individual), marker)])?
        {
            sure.push(individual);
        }
    }
    Ok(sure)
}

impl Typing {
    /// Takes for known what is certain in `model`, which must rest on no assumption.
    fn confirm(&mut self, model: Model, program: &Program) {
        let individual = Some(self.individual);
        let is_certain =
            |it: &mut _| model.holds(program, individual, class_atom(program, *it)) == Some(true);
        self.known.extend(self.possible.extract_if(.., is_certain));
    }

    /// Drops the possibilities that `model` refutes.
    fn narrow(&mut self, model: Model, program: &Program) {
        let individual = Some(self.individual);
        self.possible.retain(|&it| {
            model
                .holds(program, individual, class_atom(program, it))
                .is_some()
        });
    }

    /// Drops the possibilities that are above a known class.
    fn drop_implied(&mut self, taxonomy: &Taxonomy) {
        self.possible.retain(|group| {
            let mut known = self.known.iter().map(|&it| taxonomy.supers[it].listed());
            !known.any(|supers| supers.binary_search(group).is_ok())
        });
    }
}

/// One model gives every individual's known and possible classes. Later ones rule out possibilities
/// of all individuals at once. They come in turn from avoiding all that is still possible, which
/// settles the most, and from denying one possibility, which is sure to settle that one.
fn realize(
    prover: &mut Prover,
    taxonomy: &Taxonomy,
    typings: &mut Vec<Typing>,
) -> Result<(), Stop> {
    let (setting, program) = (prover.setting, prover.setting.program);
    prover.tableau.complete(setting)?;
    let model = prover.tableau.model();
    let individuals: Vec<_> = named(program).map(|it| it.0).collect();
    *typings = parallel::map(&individuals, GRAIN, |(): &mut (), &individual| {
        let (mut known, mut possible) = (Vec::new(), Vec::new());
        for (atom, is_certain) in model.atoms(program, Some(individual)) {
            let group = class_of(program, atom).map(|it: ClassId| item(it));
            if is_certain {
                &mut known
            } else {
                &mut possible
            }
            .extend(group);
        }
        // The most specific is tried first.
        possible.sort_by_key(|&it| taxonomy.supers[it].listed().len());
        Typing {
            individual,
            known,
            possible,
        }
    });
    let mut open: Vec<_> = typings
        .iter_mut()
        .filter(|it| !it.possible.is_empty())
        .collect();
    setting.control.begin_stage(Phase::Individuals, open.len());
    let narrow = |open: &mut Vec<&mut Typing>, model: Model| {
        let before = open.len();
        open.retain_mut(|typing| {
            typing.narrow(model, program);
            typing.drop_implied(taxonomy);
            !typing.possible.is_empty()
        });
        setting.control.advance(before - open.len());
    };
    let possibilities =
        |open: &[&mut Typing]| open.iter().map(|it| it.possible.len()).sum::<usize>();
    let mut is_avoiding = setting.shortcuts.is_some();
    while !open.is_empty() {
        if is_avoiding {
            let suspected = open.iter().flat_map(|typing| {
                let possible = typing.possible.iter();
                possible.map(|&it| (typing.individual, class_atom(program, it)))
            });
            let before = possibilities(&open);
            prover.tableau.avoid(setting, suspected)?;
            let model = prover.tableau.model();
            open.iter_mut().for_each(|it| it.confirm(model, program));
            narrow(&mut open, model);
            is_avoiding = before - possibilities(&open) >= LEAST_GAIN;
        }
        if prove_until_refuted(prover, taxonomy, &mut open)? {
            narrow(&mut open, prover.tableau.model());
        }
    }
    Ok(())
}

/// Denies one possibility after another, until that gives a model. Says whether it did.
fn prove_until_refuted(
    prover: &mut Prover,
    taxonomy: &Taxonomy,
    open: &mut Vec<&mut Typing>,
) -> Result<bool, Stop> {
    let setting = prover.setting;
    while let Some(typing) = open.last_mut() {
        typing.drop_implied(taxonomy);
        let Some(group) = typing.possible.pop() else {
            open.pop();
            setting.control.advance(1);
            continue;
        };
        let (individual, atom) = (typing.individual, class_atom(setting.program, group));
        let denial = Assumption::Lacks(Some(individual), atom);
        if prover.tableau.solve(setting, &[denial])? {
            return Ok(true);
        }
        typing.known.push(group);
        prover.tableau.learn(setting, individual, atom)?;
    }
    Ok(false)
}
