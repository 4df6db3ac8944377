//! Places a class expression among the named classes and individuals.

use rustc_hash::FxHashSet;

use super::classes::{class_atom, class_of, is_class, item};
use super::individuals::iris;
use super::models::saturated;
use super::{Engine, consequences};
use crate::forest::Finding;
use crate::ids::{AtomId, ClassId, Id, IndividualId, Marks};
use crate::logic::Concept;
use crate::outcome::finished;
use crate::tableau::{Assumption, Subject};
use crate::{Control, Failure, GroupId, Hierarchy, Iri, Outcome, Phase, Stop};

/// How far an answer reaches in the hierarchy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// Only the nearest.
    Direct,
    /// All.
    All,
}

/// Which named classes a question about an expression asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Above,
    AboveOrLevel,
    Level,
    BelowOrLevel,
    Below,
}

/// How to tell whether something is an instance of a concept.
#[derive(Clone, Copy)]
struct Test {
    /// In every model, every instance has this atom.
    sign: AtomId,
    /// The atom of the concept's complement. None if all that has the sign is an instance.
    complement: Option<AtomId>,
}

impl Test {
    fn denial(self, subject: Subject) -> Assumption {
        match self.complement {
            Some(atom) => Assumption::Has(subject, atom),
            None => Assumption::Lacks(subject, self.sign),
        }
    }
}

/// A question about one class expression.
pub(crate) struct ConceptQuery<'a> {
    engine: &'a mut Engine,
    concept: Concept,
    control: &'a Control,
}

impl<'a> ConceptQuery<'a> {
    pub(crate) fn new(engine: &'a mut Engine, concept: Concept, control: &'a Control) -> Self {
        Self {
            engine,
            concept,
            control,
        }
    }

    fn test(&mut self) -> Result<Test, Stop> {
        let (theory, concept) = (&mut self.engine.theory, self.concept);
        let detectable = theory.compiler.weaken(concept);
        theory.check_decidable(!concept)?;
        Ok(Test {
            sign: theory.compiler.trigger(detectable),
            complement: (detectable != concept).then(|| theory.compiler.consequent(!concept)),
        })
    }

    /// The named classes around the concept, sorted by IRI. The classes must have been classified.
    pub(crate) fn classes_around(
        &mut self,
        direction: Direction,
        depth: Depth,
    ) -> Outcome<Vec<Iri>> {
        let hierarchy = self.engine.classification.taxonomy.hierarchy.clone();
        let (lowest, level) = self.place()?;
        let mut groups = match (direction, level, depth) {
            (Direction::Level, ..) => Vec::from_iter(level),
            (Direction::AboveOrLevel | Direction::BelowOrLevel, Some(level), Depth::Direct) => {
                vec![level]
            }
            (Direction::Above | Direction::AboveOrLevel, Some(GroupId::BOTTOM), _) => {
                let satisfiable = hierarchy.groups().filter(|&it| it != GroupId::BOTTOM);
                satisfiable
                    .filter(|&it| depth == Depth::All || hierarchy.children(it).is_empty())
                    .collect()
            }
            (Direction::Above | Direction::AboveOrLevel, ..) => {
                let mut groups = level.map_or(lowest, |it| hierarchy.parents(it).to_vec());
                if depth == Depth::All {
                    groups.extend(hierarchy.reach(&groups, Hierarchy::parents));
                }
                groups
            }
            (_, Some(GroupId::BOTTOM), _) => Vec::new(),
            (Direction::Below | Direction::BelowOrLevel, ..) => {
                let mut groups = match level {
                    Some(level) => hierarchy.children(level).to_vec(),
                    None => self.highest_below(&lowest)?,
                };
                if depth == Depth::All || groups.is_empty() {
                    groups.extend(hierarchy.reach(&groups, Hierarchy::children));
                    groups.push(GroupId::BOTTOM);
                }
                groups
            }
        };
        if matches!(direction, Direction::AboveOrLevel | Direction::BelowOrLevel) {
            groups.extend(level);
        }
        let stop = self
            .engine
            .first_stage(self.control)
            .map(|_| Stop::FirstStage);
        finished(hierarchy.iris(groups), stop.map_or(Ok(()), Err))
    }

    /// The lowest groups that subsume the concept, and the group that is equivalent to it.
    fn place<T: Default>(&mut self) -> Result<(Vec<GroupId>, Option<GroupId>), Failure<T>> {
        let atom = self.engine.theory.assumption(self.concept)?;
        if let Some(mut stage) = self.engine.first_stage(self.control) {
            return Ok(stage.place(self.concept)?);
        }
        self.engine.require_consistency(self.control)?;
        let mut above = consequences::find(self.engine, &[atom], is_class, self.control)?;
        let Some(Finding::Possible(above)) = above.pop() else {
            return Ok((Vec::new(), Some(GroupId::BOTTOM)));
        };
        let taxonomy = &self.engine.classification.taxonomy;
        let program = self.engine.program();
        let above = above
            .iter()
            .filter_map(|&it| class_of(program, it).map(item));
        let above = above.filter(|&it| taxonomy.subsumers.get(it).is_some());
        let lowest = taxonomy
            .lowest(above.chain([GroupId::TOP]), &mut Marks::default())
            .to_vec();
        let [only] = lowest[..] else {
            return Ok((lowest, None));
        };
        let (theory, class) = (&mut self.engine.theory, ClassId::from_index(only.index()));
        let class = theory.compiler.concepts().class(class);
        let outside = theory.compile_case(&vec![(None, class), (None, !self.concept)])?;
        self.engine.require_consistency(self.control)?;
        let is_level = !self.engine.is_possible(&outside, self.control)?;
        Ok((lowest, is_level.then_some(only)))
    }

    /// The highest satisfiable groups below the concept, which is strictly below all of `above`.
    fn highest_below<T: Default>(&mut self, above: &[GroupId]) -> Result<Vec<GroupId>, Failure<T>> {
        if let Some(mut stage) = self.engine.first_stage(self.control) {
            return Ok(stage.highest_below(self.concept)?);
        }
        let test = self.test()?;
        self.engine.require_consistency(self.control)?;
        self.engine.saturate(&[], self.control)?;
        let taxonomy = &self.engine.classification.taxonomy;
        let hierarchy = taxonomy.hierarchy.clone();
        let subsumers = |group: GroupId| taxonomy.subsumers[group].listed();
        let mut candidates = hierarchy.descendants(above[0]);
        let is_under = |group, it| subsumers(group).binary_search(it).is_ok();
        candidates.retain(|&group| above.iter().all(|it| is_under(group, it)));
        candidates.sort_by_key(|&it| subsumers(it).len());
        self.control.begin_stage(Phase::Classes, candidates.len());
        let highest = self.engine.with_any_tableau(self.control, |finder| {
            let (mut below, mut highest) = (FxHashSet::default(), Vec::new());
            for group in candidates {
                self.control.advance(1);
                let atom = class_atom(finder.setting.program, group);
                if hierarchy.parents(group).iter().any(|it| below.contains(it)) {
                    below.insert(group);
                    continue;
                }
                let has_sign = |label: &[AtomId]| label.contains(&test.sign);
                let is_below = match saturated(finder.setting, atom, has_sign) {
                    Finding::Possible(has_sign) if !has_sign || test.complement.is_none() => {
                        has_sign
                    }
                    _ => !finder.is_possible(&[Assumption::Has(None, atom), test.denial(None)])?,
                };
                if is_below {
                    below.insert(group);
                    highest.push(group);
                }
            }
            Ok(highest)
        });
        Ok(highest?)
    }

    /// All the named individuals in the concept, sorted by IRI.
    pub(crate) fn instances(&mut self) -> Outcome<Vec<Iri>> {
        if let Some(mut stage) = self.engine.first_stage(self.control) {
            return stage.instances(self.concept);
        }
        let test = self.test()?;
        self.engine.require_consistency(self.control)?;
        let mut instances = Vec::<IndividualId>::new();
        let work = self.engine.with_individuals(self.control, |finder| {
            let program = finder.setting.program;
            finder.tableau.complete(finder.setting)?;
            let (model, mut possible) = (finder.tableau.model(), Vec::new());
            for (individual, _) in program.vocabulary.signature.individuals.named() {
                match model.holds(program, Some(individual), test.sign) {
                    Some(true) if test.complement.is_none() => instances.push(individual),
                    Some(_) => possible.push(individual),
                    None => {}
                }
            }
            self.control.begin_stage(Phase::Individuals, possible.len());
            for individual in possible {
                if !finder.is_possible(&[test.denial(Some(individual))])? {
                    instances.push(individual);
                }
                self.control.advance(1);
            }
            Ok(())
        });
        finished(iris(self.engine.program(), instances), work)
    }
}
