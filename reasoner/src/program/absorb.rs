//! Compiles statements about concepts into clauses, with as many triggers as can be found.
//!
//! Of an inclusion's disjuncts, those whose negation has a [trigger](super::atoms) move to the body;
//! the others contribute a trigger for as much of their negation as can be detected.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::atoms::Atoms;
use super::paths::Paths;
use super::{Effect, Meaning, Program};
use crate::guard::deep;
use crate::ids::{AtomId, AxiomId, ClassId, IndividualId};
use crate::logic::{Concept, Concepts, Shape};

type Body = SmallVec<[AtomId; 4]>;

/// Up to this many classes are kept apart pair by pair, and more by halves.
const PAIRWISE_LIMIT: usize = 10;

#[derive(Default)]
pub(crate) struct Compiler {
    pub(crate) program: Program,
    /// The triggers of the current axiom's own clauses.
    pub(super) placed: SmallVec<[AtomId; 4]>,
    pub(super) paths: Paths,
    pub(super) atoms: Atoms,
    conjunctions: FxHashMap<(AtomId, AtomId), AtomId>,
    disjunctions: FxHashMap<Box<[AtomId]>, AtomId>,
}

impl Compiler {
    pub(crate) fn concepts(&mut self) -> &mut Concepts {
        &mut self.program.vocabulary.concepts
    }

    pub(super) fn shape(&self, concept: Concept) -> &Shape {
        self.program.vocabulary.concepts.shape(concept)
    }

    pub(super) fn add(&mut self, trigger: AtomId, effect: Effect, source: AxiomId) {
        let trigger = self.program.add_clause(trigger, effect, source);
        if source != AxiomId::DEFINITION {
            self.placed.push(trigger);
        }
    }

    pub(super) fn helper(&mut self) -> AtomId {
        self.program.new_atom(Meaning::Helper)
    }

    /// Gives an atom to each class and individual that has none yet, and a place to each role.
    pub(crate) fn catch_up_with_names(&mut self) {
        let program = &mut self.program;
        while program.class_atoms.len() < program.vocabulary.signature.classes.len() {
            let class: ClassId = program.class_atoms.next_id();
            let atom = program.new_atom(Meaning::Class(class));
            program.class_atoms.push(atom);
        }
        while program.nominals.len() < program.vocabulary.signature.individuals.len() {
            let individual: IndividualId = program.nominals.next_id();
            let atom = program.new_atom(Meaning::Nominal(individual));
            program.nominals.push(atom);
        }
        program.roles.extend(&program.vocabulary.signature);
        program.domains.grow(program.roles.len());
        program.loops.grow(program.roles.len());
    }

    pub(crate) fn subsume(&mut self, sub: Concept, sup: Concept, source: AxiomId) {
        // A fast path for the commonest axioms. The general case below gives the same clauses.
        let is_name = matches!(self.shape(sub), Shape::Class(_) | Shape::Nominal(_));
        if is_name && !sub.is_negated() && !sup.is_negated() && sup != Concept::TOP {
            let body = self.trigger(sub);
            return self.impose(body, sup, source);
        }
        for case in self.concepts().disjuncts(sub) {
            let mut disjuncts = self.concepts().disjuncts(!case);
            disjuncts.extend(self.concepts().disjuncts(sup));
            self.clause(Body::new(), &disjuncts, source);
        }
    }

    pub(super) fn separate(&mut self, concepts: &[Concept], source: AxiomId) {
        if let [first, second] = *concepts {
            return self.subsume(first, !second, source);
        }
        let atoms = concepts.iter().map(|&it| self.detector(it, source));
        let atoms: Vec<_> = atoms.collect();
        self.separate_atoms(&atoms, source);
    }

    /// An atom that is derived wherever `concept` holds, as long as the axiom `source` stands.
    fn detector(&mut self, concept: Concept, source: AxiomId) -> AtomId {
        if self.has_trigger(concept) {
            return self.trigger(concept);
        }
        let atom = self.helper();
        let head = self.concepts().intern(Shape::Helper(atom));
        self.subsume(concept, head, source);
        atom
    }

    fn separate_atoms(&mut self, atoms: &[AtomId], source: AxiomId) {
        if atoms.len() <= PAIRWISE_LIMIT {
            for (index, &first) in atoms.iter().enumerate() {
                for &second in &atoms[..index] {
                    self.horn(smallvec![first, second], AtomId::BOTTOM, source);
                }
            }
            return;
        }
        let (left, right) = atoms.split_at(atoms.len() / 2);
        let unions = [left, right].map(|half| {
            self.separate_atoms(half, source);
            let union = self.helper();
            for &atom in half {
                self.add(atom, Effect::Implies(union), source);
            }
            union
        });
        self.horn(Body::from_slice(&unions), AtomId::BOTTOM, source);
    }

    /// Where all of `body` hold, one of `disjuncts` does.
    fn clause(&mut self, mut body: Body, disjuncts: &[Concept], source: AxiomId) {
        if disjuncts.contains(&Concept::TOP) {
            return;
        }
        let (mut absorbed, mut head): (SmallVec<[_; 4]>, SmallVec<[_; 4]>) = disjuncts
            .iter()
            .copied()
            .partition(|&it| self.has_trigger(!it));
        // Detecting a data range takes a choice on each value; imposing one does not.
        let is_data_universal = |&it: &Concept| match *self.shape(it) {
            Shape::AtLeast(_, role, filler) => self.program.is_data(role) && filler != Concept::TOP,
            _ => false,
        };
        if let (true, Some(place)) = (head.is_empty(), absorbed.iter().position(is_data_universal))
        {
            head.push(absorbed.remove(place));
        }
        for disjunct in absorbed {
            body.push(self.trigger(!disjunct));
        }
        if let ([], &[only]) = (&body[..], &head[..]) {
            let conjuncts = self.concepts().conjuncts(only);
            if conjuncts.len() > 1 {
                for conjunct in conjuncts {
                    deep(|| self.subsume(Concept::TOP, conjunct, source));
                }
                return;
            }
        }
        if head.len() > 1 || body.is_empty() {
            for &disjunct in &head {
                let detectable = self.weaken(!disjunct);
                body.push(self.trigger(detectable));
            }
        }
        match head[..] {
            [] => self.horn(body, AtomId::BOTTOM, source),
            [only] if self.is_primitive(only) => {
                let head = self.consequent(only);
                self.horn(body, head, source);
            }
            [only] => {
                let body = self.conjoin(body);
                self.impose(body, only, source);
            }
            _ => {
                let head = self.disjunction(&mut head);
                self.horn(body, head, source);
            }
        }
    }

    fn disjunction(&mut self, disjuncts: &mut [Concept]) -> AtomId {
        // First what asks little of a model, and last what would add a class to a label.
        disjuncts.sort_by_key(|&it| {
            let rank = match self.shape(it) {
                Shape::Values(_) | Shape::Opaque(_) => 0,
                Shape::AtLeast(..) if it.is_negated() => 1,
                Shape::Class(_) | Shape::Helper(_) => 3,
                _ => 2,
            };
            (rank, it)
        });
        let atoms: Box<[_]> = disjuncts.iter().map(|&it| self.consequent(it)).collect();
        let program = &mut self.program;
        *self
            .disjunctions
            .entry(atoms)
            .or_insert_with_key(|atoms| program.new_atom(Meaning::Or(atoms.clone())))
    }

    pub(super) fn horn(&mut self, mut body: Body, head: AtomId, source: AxiomId) {
        tidy(&mut body);
        let last = body.pop().unwrap_or(AtomId::TOP);
        if body.is_empty() {
            return self.add(last, Effect::Implies(head), source);
        }
        let partner = self.conjoin(body);
        self.add(last, Effect::With { partner, head }, source);
    }

    /// An atom that is derived where all of `body` are.
    pub(super) fn conjoin(&mut self, mut body: Body) -> AtomId {
        tidy(&mut body);
        let pair = |partner: AtomId, atom: AtomId| {
            if let Some(&known) = self.conjunctions.get(&(partner, atom)) {
                return known;
            }
            let head = self.helper();
            self.conjunctions.insert((partner, atom), head);
            self.add(atom, Effect::With { partner, head }, AxiomId::DEFINITION);
            head
        };
        body.into_iter().reduce(pair).unwrap_or(AtomId::TOP)
    }

    /// Makes `concept` hold wherever `body` is derived.
    pub(super) fn impose(&mut self, body: AtomId, concept: Concept, source: AxiomId) {
        match *self.shape(concept) {
            _ if self.is_primitive(concept) => {
                let head = self.consequent(concept);
                self.add(body, Effect::Implies(head), source);
            }
            Shape::And(_) if !concept.is_negated() => {
                for conjunct in self.concepts().conjuncts(concept) {
                    self.impose(body, conjunct, source);
                }
            }
            Shape::AtLeast(_, role, excluded) => {
                let filler = self.consequent(!excluded);
                self.universal(body, role, filler, source);
            }
            _ => {
                let disjuncts = self.concepts().disjuncts(concept);
                deep(|| self.clause(smallvec![body], &disjuncts, source));
            }
        }
    }
}

fn tidy(body: &mut Body) {
    body.retain(|atom| *atom != AtomId::TOP);
    body.sort_unstable();
    body.dedup();
}
