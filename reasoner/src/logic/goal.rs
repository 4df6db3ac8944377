//! Turns "do these axioms follow?" into cases, each of which must be impossible.

use std::collections::{BTreeMap, BTreeSet};

use horned_owl::model::{ArcStr, Component, DataRange};

use super::translate::inverse;
use super::{Concept, Mention, Rule, RuleAtom, Shape, Statement, Translator};
use crate::Reason;
use crate::guard::{deep, spend};
use crate::ids::{AtomId, Id, IndividualId, RoleId};

/// What a counter-example would look like: concepts that hold of individuals, or of something.
pub(crate) type Case = Vec<(Option<IndividualId>, Concept)>;

/// The goals' assertions about anonymous individuals, which are existential.
#[derive(Default)]
struct Pattern {
    types: BTreeMap<IndividualId, Vec<Concept>>,
    links: Vec<(IndividualId, RoleId, IndividualId)>,
}

impl Translator<'_> {
    /// The goals follow exactly when no case is possible.
    pub(crate) fn cases(&mut self, goals: &[Component<ArcStr>]) -> Result<Vec<Case>, Reason> {
        let (mut cases, mut pattern) = (Vec::new(), Pattern::default());
        // Individuals that only the goals name must exist in a counter-example too.
        let mut guests = BTreeSet::new();
        for goal in goals {
            self.axiom(goal)?;
            if let Component::DatatypeDefinition(definition) = goal {
                let datatype = DataRange::Datatype(definition.kind.clone());
                cases.push(self.ranges_differ(&datatype, &definition.range)?);
            }
            let anonymous = self.mentions.iter().filter(|mention| match mention {
                Mention::Individual(it) => !self.vocabulary.signature.is_named(*it),
                _ => false,
            });
            let anonymous = anonymous.count();
            let individuals = &self.vocabulary.signature.individuals.entries;
            guests.extend(self.mentions.iter().filter_map(|mention| match *mention {
                Mention::Individual(it)
                    if individuals[it].iri.is_some() && !individuals[it].is_used() =>
                {
                    Some((Some(it), Concept::TOP))
                }
                _ => None,
            }));
            for statement in std::mem::take(self.statements) {
                if anonymous == 0 {
                    self.refute(statement, &mut cases)?;
                } else {
                    self.extend_pattern(&mut pattern, statement, anonymous)?;
                }
            }
        }
        while let Some(&root) = pattern.types.keys().next() {
            cases.push(self.refute_tree(&mut pattern, root)?);
        }
        cases.iter_mut().for_each(|case| case.extend(&guests));
        Ok(cases)
    }

    fn refute(&mut self, statement: Statement, cases: &mut Vec<Case>) -> Result<(), Reason> {
        match statement {
            Statement::Subsumption(sub, sup) => {
                for part in self.concepts().conjuncts(sup) {
                    let denial = self.deny(part);
                    cases.push(self.overlap(sub, denial));
                }
            }
            Statement::Disjoint(concepts) => {
                for (index, &first) in concepts.iter().enumerate() {
                    spend(8 * index);
                    cases.extend(concepts[..index].iter().map(|&it| self.overlap(first, it)));
                }
            }
            Statement::Link(from, role, to) => {
                cases.push(vec![(Some(from), !self.concepts().has_value(role, to))]);
            }
            Statement::Same(first, second) => {
                cases.push(vec![(Some(first), !self.concepts().nominal(second))]);
            }
            Statement::Inclusion(chain, role) => {
                let end = self.arbitrary_value(role);
                let concepts = self.concepts();
                let path = chain.iter().rfold(end, |rest, &it| concepts.some(it, rest));
                cases.push(vec![(None, path), (None, !concepts.some(role, end))]);
            }
            Statement::DisjointRoles(first, second) => {
                let end = self.arbitrary_value(first);
                let both = [first, second].map(|it| (None, self.concepts().some(it, end)));
                cases.push(both.to_vec());
            }
            Statement::Rule(rule) => self.refute_rule(&rule, cases)?,
        }
        Ok(())
    }

    /// A concept that an element can be made an instance of exactly if it is not one of `concept`.
    fn deny(&mut self, concept: Concept) -> Concept {
        let concepts = self.concepts();
        match *concepts.shape(concept) {
            // Only a simple role may have a negated `Self`, so a fresh class marks the element instead.
            Shape::Loop(role) if !concept.is_negated() => {
                let here = concepts.intern(Shape::Fresh(0));
                let returns = concepts.some(role, here);
                concepts.and([here, !returns])
            }
            _ => !concept,
        }
    }

    fn overlap(&mut self, first: Concept, second: Concept) -> Case {
        match *self.concepts().shape(first) {
            Shape::Nominal(individual) if !first.is_negated() => vec![(Some(individual), second)],
            _ => vec![(None, first), (None, second)],
        }
    }

    /// One thing that no axiom mentions, of the kind that `role` leads to.
    fn arbitrary_value(&mut self, role: RoleId) -> Concept {
        let vocabulary = &mut *self.vocabulary;
        if vocabulary.signature.is_data(role) {
            return vocabulary.data.fresh_value(&mut vocabulary.concepts, 0);
        }
        vocabulary.concepts.nominal(IndividualId::ARBITRARY)
    }

    fn ranges_differ(
        &mut self,
        first: &DataRange<ArcStr>,
        second: &DataRange<ArcStr>,
    ) -> Result<Case, Reason> {
        let without = |kept: &DataRange<ArcStr>, removed: &DataRange<ArcStr>| {
            let others = DataRange::DataComplementOf(Box::new(removed.clone()));
            DataRange::DataIntersectionOf(vec![kept.clone(), others])
        };
        let difference = vec![without(first, second), without(second, first)];
        let difference = self.range(&DataRange::DataUnionOf(difference))?;
        let role = self.vocabulary.signature.fresh_property(true);
        Ok(vec![(None, self.concepts().some(role, difference))])
    }

    /// Assumes the body of new named individuals, and denies each atom of the head in turn.
    fn refute_rule(&mut self, rule: &Rule<Concept>, cases: &mut Vec<Case>) -> Result<(), Reason> {
        let signature = &mut self.vocabulary.signature;
        let names = (0..rule.variables).map(|_| signature.fresh_individual(true));
        let names: Vec<_> = names.collect();
        let body = rule.body.iter().map(|atom| self.ground(atom, &names));
        let body = body.collect::<Result<Case, _>>()?;
        for atom in &rule.head {
            let (subject, concept) = self.ground(atom, &names)?;
            spend(body.len());
            cases.push([&body[..], &[(subject, !concept)]].concat());
        }
        if rule.head.is_empty() {
            cases.push(body);
        }
        Ok(())
    }

    fn ground(
        &mut self,
        atom: &RuleAtom<Concept>,
        names: &[IndividualId],
    ) -> Result<(Option<IndividualId>, Concept), Reason> {
        let vocabulary = &mut *self.vocabulary;
        let concepts = &mut vocabulary.concepts;
        let (subject, concept) = match *atom {
            RuleAtom::Class(it, x) if *concepts.shape(it) == Shape::Helper(AtomId::NAMED) => {
                (x, Concept::TOP)
            }
            RuleAtom::Class(concept, x) => (x, concept),
            RuleAtom::Edge(role, x, y) => (x, concepts.has_value(role, names[y.index()])),
            RuleAtom::Same(x, y) => (x, concepts.nominal(names[y.index()])),
            RuleAtom::Different(x, y) => (x, !concepts.nominal(names[y.index()])),
            RuleAtom::Data(role, x, value) => {
                let value = vocabulary.data.fresh_value(concepts, value.index());
                (x, concepts.some(role, value))
            }
            RuleAtom::Range(..) => return Err(undecidable("a rule with a data range atom")),
            RuleAtom::Builtin(..) => return Err(undecidable("a rule with a built-in")),
        };
        Ok((Some(names[subject.index()]), concept))
    }

    fn extend_pattern(
        &mut self,
        pattern: &mut Pattern,
        statement: Statement,
        anonymous: usize,
    ) -> Result<(), Reason> {
        let misplaced = || undecidable("an anonymous individual in this position");
        let (signature, concepts) = (&self.vocabulary.signature, &self.vocabulary.concepts);
        match statement {
            Statement::Subsumption(sub, concept) if anonymous == 1 => match *concepts.shape(sub) {
                Shape::Nominal(it) if !sub.is_negated() && !signature.is_named(it) => {
                    pattern.types.entry(it).or_default().push(concept);
                }
                _ => return Err(misplaced()),
            },
            Statement::Link(from, role, to) => {
                for end in [from, to].into_iter().filter(|&it| !signature.is_named(it)) {
                    pattern.types.entry(end).or_default();
                }
                pattern.links.push((from, role, to));
            }
            _ => return Err(misplaced()),
        }
        Ok(())
    }

    /// Says that nothing looks like the part of the pattern that is connected to `root`.
    fn refute_tree(&mut self, pattern: &mut Pattern, root: IndividualId) -> Result<Case, Reason> {
        let tree = self.roll_up(pattern, root)?;
        Ok(vec![(None, !self.concepts().some(RoleId::TOP, tree))])
    }

    fn roll_up(&mut self, pattern: &mut Pattern, here: IndividualId) -> Result<Concept, Reason> {
        if self.vocabulary.signature.is_named(here) {
            return Ok(self.concepts().nominal(here));
        }
        // Coming to an individual for the second time means that the links form a cycle.
        let parts = pattern.types.remove(&here);
        let mut parts = parts.ok_or_else(|| undecidable("a cycle of anonymous individuals"))?;
        let touches = |link: &mut (_, _, _)| link.0 == here || link.2 == here;
        spend(pattern.links.len() / 8);
        let links: Vec<_> = pattern.links.extract_if(.., touches).collect();
        for (from, role, to) in links {
            let (role, other) = if from == here {
                (role, to)
            } else {
                (inverse(role), from)
            };
            let filler = deep(|| self.roll_up(pattern, other))?;
            parts.push(self.concepts().some(role, filler));
        }
        Ok(self.concepts().and(parts))
    }
}

fn undecidable(what: &str) -> Reason {
    Reason::BadGoal(format!("{what} cannot be decided as a goal"))
}
