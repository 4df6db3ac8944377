//! Rules and keys with their classes compiled to atoms, indexed by what can set them off.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::absorb::Compiler;
use super::{Effect, Meaning};
use crate::ids::{AtomId, AxiomId, Id, IndividualId, RoleId};
use crate::logic::{Concept, Rule, RuleAtom, Shape};
use crate::roles::RoleBox;

/// An atom in the body of a rule.
#[derive(Clone, Copy)]
pub(crate) struct BodyPosition {
    pub(crate) rule: usize,
    pub(crate) atom: usize,
}

#[derive(Default)]
pub(crate) struct RuleSet {
    pub(crate) rules: Vec<(Rule<AtomId>, AxiomId)>,
    pub(crate) by_class: FxHashMap<AtomId, Vec<BodyPosition>>,
    /// The atoms over object properties, data properties and difference.
    pub(crate) relations: Vec<BodyPosition>,
    data_roles: Vec<RoleId>,
    /// The non-simple roles in bodies, each with the number of individuals that it is traced from.
    traced: IndexMap<RoleId, usize, FxBuildHasher>,
    /// For each rule, whether it has a built-in.
    computing: Vec<bool>,
    /// The rules that a model since the last edit may break, each with why that is not known.
    pub(super) doubts: Mutex<BTreeMap<AxiomId, String>>,
}

impl RuleSet {
    pub(crate) fn is_empty(&self) -> bool {
        self.rules.is_empty()
    }

    /// Whether some rule or key looks at the values of `role`.
    pub(crate) fn reads(&self, roles: &RoleBox, role: RoleId) -> bool {
        self.data_roles.iter().any(|&it| roles.implies(role, it))
    }

    pub(crate) fn computes(&self, rule: usize) -> bool {
        self.computing[rule]
    }

    /// Of several causes the least is kept, which does not depend on the order of the searches.
    pub(crate) fn doubt(&self, source: AxiomId, cause: &str) {
        let mut doubts = self.doubts.lock();
        if doubts
            .get(&source)
            .is_none_or(|known| cause < known.as_str())
        {
            doubts.insert(source, cause.to_owned());
        }
    }

    fn insert(&mut self, rule: Rule<AtomId>, source: AxiomId) {
        for (index, atom) in rule.body.iter().enumerate() {
            let place = BodyPosition {
                rule: self.rules.len(),
                atom: index,
            };
            match *atom {
                RuleAtom::Class(class, _) => self.by_class.entry(class).or_default().push(place),
                RuleAtom::Edge(..) | RuleAtom::Different(..) => self.relations.push(place),
                RuleAtom::Data(role, ..) => {
                    self.relations.push(place);
                    self.data_roles.push(role);
                }
                _ => {}
            }
        }
        let mut atoms = rule.body.iter().chain(&rule.head);
        self.computing
            .push(atoms.any(|it| matches!(it, RuleAtom::Builtin(..))));
        self.rules.push((rule, source));
    }

    /// Says whether the axiom had a rule.
    pub(super) fn remove(&mut self, source: AxiomId) -> bool {
        if self.rules.iter().all(|it| it.1 != source) {
            return false;
        }
        let old = std::mem::take(self);
        self.traced = old.traced;
        for (rule, own_source) in old.rules.into_iter().filter(|it| it.1 != source) {
            self.insert(rule, own_source);
        }
        true
    }
}

impl Compiler {
    pub(super) fn rule(&mut self, rule: &Rule<Concept>, source: AxiomId) {
        let vocabulary = &self.program.vocabulary;
        let is_anonymous = |atom: &RuleAtom<Concept>| match *atom {
            RuleAtom::Class(it, _) => matches!(*vocabulary.concepts.shape(it),
                Shape::Nominal(individual) if !vocabulary.signature.is_named(individual)),
            _ => false,
        };
        let has_anonymous = rule.body.iter().any(is_anonymous);
        let subjects = if has_anonymous {
            AtomId::TOP
        } else {
            AtomId::NAMED
        };
        let mut body = Vec::new();
        for atom in &rule.body {
            if let RuleAtom::Edge(role, ..) = *atom
                && !self.program.roles.is_simple(role)
            {
                self.program.rules.traced.entry(role).or_default();
            }
            body.push(atom.map_class(|class| {
                let (marker, decision) = self.marker(class);
                if let Some(decision) = decision {
                    self.add(subjects, Effect::Implies(decision), source);
                }
                marker
            }));
        }
        let head = rule.head.iter();
        let head = head.map(|atom| atom.map_class(|it| self.consequent(it)));
        let compiled = Rule {
            body,
            head: head.collect(),
            variables: rule.variables,
        };
        self.program.rules.insert(compiled, source);
        self.program.changes.is_sweeping = true;
    }

    /// Automata add no edges, so where a rule looks for an edge of a non-simple role, the paths of
    /// that role are followed from every individual, and an edge is added where one arrives.
    pub(crate) fn trace_rule_roles(&mut self) {
        let individuals = self.program.nominals.len();
        for index in 0..self.program.rules.traced.len() {
            let Some((&role, done)) = self.program.rules.traced.get_index_mut(index) else {
                break;
            };
            for origin in
                (std::mem::replace(done, individuals)..individuals).map(IndividualId::from_index)
            {
                let reached = self.program.new_atom(Meaning::Reached(role, origin));
                let nominal = self.program.nominals[origin];
                self.universal(nominal, role, reached, AxiomId::DEFINITION);
            }
        }
    }
}
