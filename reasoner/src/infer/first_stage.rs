//! The first stage: answers from saturation alone, with one context for each filler.
//!
//! That takes polynomial time, and an edit redoes only the contexts that it reaches. What it finds
//! follows, but it refutes nothing, so an answer ends in [`Stop::FirstStage`] unless every context
//! turns out to be a model.

use std::sync::Arc;

use horned_owl::model::{ArcStr, Component};

use super::Engine;
use super::classes::{LowerBounds, class_atom, class_of, item};
use super::individuals::iris;
use crate::ids::{AtomId, AxiomId, ClassId, Id, IndividualId, Marks};
use crate::logic::{Concept, Shape, Statement};
use crate::outcome::finished;
use crate::saturation::Verdict;
use crate::{Control, Failure, GroupId, Hierarchy, Iri, Outcome, Stop, Types};

/// An engine whose [mode](super::Mode) is that of the first stage.
pub(super) struct FirstStage<'a> {
    pub(super) engine: &'a mut Engine,
    pub(super) control: &'a Control,
}

impl Engine {
    /// If a new engine for the first stage finds that `goals` follow, the axioms that it used on the
    /// way, sorted. It saturates only what the goals and the individuals lead to.
    pub(crate) fn first_stage_support(
        &mut self,
        goals: &[Component<ArcStr>],
        control: &Control,
    ) -> Result<Option<Vec<AxiomId>>, Stop> {
        if !(FirstStage {
            engine: self,
            control,
        })
        .proves(goals)?
        {
            return Ok(None);
        }
        Ok(Some(self.theory.sources_of(self.saturation().labels())))
    }
}

impl FirstStage<'_> {
    /// Saturates the contexts of `atoms`, and any that new clauses have outdated.
    fn saturate(&mut self, atoms: &[AtomId]) -> Result<(), Stop> {
        self.engine.catch_up();
        self.engine.saturate(atoms, self.control)
    }

    /// What follows from `atom`, whose context must be saturated.
    fn label(&self, atom: AtomId) -> &[AtomId] {
        let context = self.engine.saturation().of_atom(atom);
        context.map_or(&[], |it| &it.label)
    }

    fn implies(&self, atom: AtomId, evidence: AtomId) -> bool {
        let mut label = self.label(atom).iter();
        label.any(|&it| it == evidence || it == AtomId::BOTTOM)
    }

    /// The classes in the label of `atom` that have no other below them.
    fn lowest_classes(&self, atom: AtomId, covered: &mut Marks<GroupId>) -> Vec<GroupId> {
        let taxonomy = &self.engine.classification.taxonomy;
        let classes = self.label(atom).iter();
        let classes = classes.filter_map(|&it| class_of(self.engine.program(), it).map(item));
        let classes = classes.filter(|&it| taxonomy.subsumers.get(it).is_some());
        taxonomy.lowest(classes, covered).to_vec()
    }

    /// Whether `owl:Thing` or an individual turns out to be impossible.
    pub(super) fn finds_inconsistency(&mut self) -> Result<bool, Stop> {
        let program = self.engine.program();
        let individuals = program.used_individuals().into_iter();
        let mut atoms: Vec<_> = individuals.map(|it| program.nominals[it]).collect();
        atoms.push(AtomId::TOP);
        self.saturate(&atoms)?;
        Ok(atoms.iter().any(|&it| self.implies(it, AtomId::BOTTOM)))
    }

    pub(super) fn classes(&mut self) -> Outcome<Arc<Hierarchy>> {
        self.engine.queue_classes();
        if self.finds_inconsistency()? {
            return Err(Failure::Inconsistent);
        }
        let hierarchy = LowerBounds::of_saturation(self.engine, self.control).commit(self.engine);
        finished(
            hierarchy,
            self.is_complete().then_some(()).ok_or(Stop::FirstStage),
        )
    }

    /// Whether each class that has not been found unsatisfiable has a model with just its label.
    fn is_complete(&self) -> bool {
        let (program, saturation) = (self.engine.program(), self.engine.saturation());
        let mut classes = program.vocabulary.signature.classes.named();
        let is_decided = |(class, _): (ClassId, _)| {
            let context = saturation.of_atom(program.class_atoms[class]);
            context.is_some_and(|it| it.verdict != Verdict::Insufficient)
        };
        program.used_individuals().is_empty() && classes.all(is_decided)
    }

    /// The classes must have been classified.
    pub(super) fn types(&mut self) -> Outcome<Arc<Types>> {
        let program = self.engine.program();
        let (mut names, mut direct, mut covered) = (Vec::new(), Vec::new(), Marks::default());
        for (individual, iri) in program.vocabulary.signature.individuals.named() {
            names.push(iri.clone());
            direct.push(
                self.lowest_classes(program.nominals[individual], &mut covered)
                    .into(),
            );
        }
        let classes = self.engine.classification.taxonomy.hierarchy.clone();
        let types = Arc::new(Types::new(classes, names, direct));
        finished(types, Err(Stop::FirstStage))
    }

    /// Whether `sub` is found to imply `sup`.
    fn subsumes(&mut self, sup: Concept, sub: Concept) -> Result<bool, Stop> {
        for part in self.engine.theory.compiler.concepts().conjuncts(sup) {
            let compiler = &mut self.engine.theory.compiler;
            // That something is `not B` also shows when its being a B leads to a clash.
            let sub = match part.is_negated() {
                true => compiler.concepts().and([sub, !part]),
                false => sub,
            };
            let (premise, evidence) = (compiler.premise(sub), compiler.evidence(part));
            self.saturate(&[premise])?;
            if !self.implies(premise, evidence) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether all of `goals` are found to follow.
    pub(super) fn proves(&mut self, goals: &[Component<ArcStr>]) -> Result<bool, Stop> {
        if self.finds_inconsistency()? {
            return Ok(true);
        }
        self.engine.theory.cases(goals)?;
        for goal in goals {
            // A datatype's definition says more than its statements do.
            if matches!(goal, Component::DatatypeDefinition(_)) {
                return Ok(false);
            }
            for statement in self.engine.theory.question(|it| it.statements(goal))? {
                let Some(inclusions) = self.as_inclusions(statement) else {
                    return Ok(false);
                };
                for (sub, sup) in inclusions {
                    if !self.subsumes(sup, sub)? {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }

    /// Pairs of a subclass and a superclass that say what `statement` does, if there are such.
    fn as_inclusions(&mut self, statement: Statement) -> Option<Vec<(Concept, Concept)>> {
        let program = &mut self.engine.theory.compiler.program;
        let concepts = &mut program.vocabulary.concepts;
        Some(match statement {
            Statement::Subsumption(sub, sup) => vec![(sub, sup)],
            Statement::Disjoint(all) => {
                let earlier = all.iter().enumerate().map(|(at, &it)| (&all[..at], it));
                let pairs =
                    earlier.flat_map(|(others, one)| others.iter().map(move |&it| [it, one]));
                pairs
                    .map(|it| (concepts.and(it), Concept::BOTTOM))
                    .collect()
            }
            Statement::Link(from, role, to) => {
                vec![(concepts.nominal(from), concepts.has_value(role, to))]
            }
            Statement::Same(first, second) => {
                vec![(concepts.nominal(first), concepts.nominal(second))]
            }
            Statement::Inclusion(chain, role) => match chain[..] {
                [sub] if program.roles.implies(sub, role) => Vec::new(),
                _ if program.vocabulary.signature.is_data(role) => return None,
                _ => {
                    let end = concepts.intern(Shape::Fresh(1));
                    let path = chain.iter().rfold(end, |rest, &it| concepts.some(it, rest));
                    vec![(path, concepts.some(role, end))]
                }
            },
            Statement::DisjointRoles(..) | Statement::Rule(_) => return None,
        })
    }

    /// The lowest groups that are found above `concept`, and the one that is found equivalent to it.
    pub(super) fn place(
        &mut self,
        concept: Concept,
    ) -> Result<(Vec<GroupId>, Option<GroupId>), Stop> {
        let premise = self.engine.theory.compiler.premise(concept);
        self.saturate(&[premise])?;
        if self.implies(premise, AtomId::BOTTOM) {
            return Ok((Vec::new(), Some(GroupId::BOTTOM)));
        }
        let lowest = self.lowest_classes(premise, &mut Marks::default());
        let [only] = lowest[..] else {
            return Ok((lowest, None));
        };
        let concepts = self.engine.theory.compiler.concepts();
        let class = concepts.class(ClassId::from_index(only.index()));
        let is_level = self.subsumes(concept, class)?;
        Ok((lowest, is_level.then_some(only)))
    }

    /// The highest satisfiable groups that are found below `concept`.
    pub(super) fn highest_below(&mut self, concept: Concept) -> Result<Vec<GroupId>, Stop> {
        let evidence = self.engine.theory.compiler.evidence(concept);
        self.saturate(&[])?;
        let hierarchy = &self.engine.classification.taxonomy.hierarchy;
        let is_below =
            |&it: &GroupId| self.implies(class_atom(self.engine.program(), it), evidence);
        let groups = hierarchy.groups().filter(|&it| it != GroupId::BOTTOM);
        let is_highest = |&it: &GroupId| !hierarchy.parents(it).iter().any(is_below);
        Ok(groups.filter(is_below).filter(is_highest).collect())
    }

    pub(super) fn instances(&mut self, concept: Concept) -> Outcome<Vec<Iri>> {
        let evidence = self.engine.theory.compiler.evidence(concept);
        if self.finds_inconsistency()? {
            return Err(Failure::Inconsistent);
        }
        let program = self.engine.program();
        let is_instance = |&it: &IndividualId| self.implies(program.nominals[it], evidence);
        let found = program.used_individuals().into_iter().filter(is_instance);
        finished(iris(program, found), Err(Stop::FirstStage))
    }
}
