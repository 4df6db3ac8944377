//! Compiles statements about concepts into clauses, with as many triggers as can be found.
//!
//! A concept has up to two atoms. Its *consequent* makes the concept hold wherever it is derived.
//! Its *trigger* is derived wherever the concept holds, and exists only for concepts that Horn
//! clauses can detect. Of an inclusion's disjuncts, those whose negation has a trigger move to the
//! body; the others contribute a trigger for as much of their negation as can be detected.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::paths::Paths;
use super::{Effect, Meaning, Program, Restriction};
use crate::ids::{AtomId, AxiomId, ClassId, IdVec, IndividualId, RoleId};
use crate::logic::{Concept, Concepts, Shape};

type Body = SmallVec<[AtomId; 4]>;

/// Up to this many classes are kept apart pair by pair, and more by halves.
const PAIRWISE_LIMIT: usize = 10;

#[derive(Default)]
pub(crate) struct Compiler {
    pub(crate) program: Program,
    /// The atoms that the current axiom's own clauses hang on.
    pub(super) placed: SmallVec<[AtomId; 4]>,
    pub(super) paths: Paths,
    consequents: IdVec<Concept, Option<AtomId>>,
    triggers: IdVec<Concept, Option<AtomId>>,
    conjunctions: FxHashMap<(AtomId, AtomId), AtomId>,
    disjunctions: FxHashMap<Box<[AtomId]>, AtomId>,
    /// For a concept without a trigger: its marker, and the atom that decides it on a node.
    markers: FxHashMap<Concept, (AtomId, AtomId)>,
}

impl Compiler {
    pub(crate) fn concepts(&mut self) -> &mut Concepts {
        &mut self.program.vocabulary.concepts
    }

    fn shape(&self, concept: Concept) -> &Shape {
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
        // The bulk of most ontologies, which the general way would compile to the same.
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
                    self.subsume(Concept::TOP, conjunct, source);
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

    fn horn(&mut self, mut body: Body, head: AtomId, source: AxiomId) {
        tidy(&mut body);
        let last = body.pop().unwrap_or(AtomId::TOP);
        if body.is_empty() {
            return self.add(last, Effect::Implies(head), source);
        }
        let partner = self.conjoin(body);
        self.add(last, Effect::With { partner, head }, source);
    }

    /// An atom that is derived where all of `body` are.
    fn conjoin(&mut self, mut body: Body) -> AtomId {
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
    fn impose(&mut self, body: AtomId, concept: Concept, source: AxiomId) {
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
                self.clause(smallvec![body], &disjuncts, source);
            }
        }
    }

    /// Whether the concept's consequent has a meaning of its own, rather than clauses alone.
    fn is_primitive(&self, concept: Concept) -> bool {
        match *self.shape(concept) {
            Shape::Top | Shape::Values(_) | Shape::Opaque(_) => true,
            Shape::And(_) => false,
            Shape::AtLeast(count, ..) => count > 1 || !concept.is_negated(),
            _ => !concept.is_negated(),
        }
    }

    /// The atom that makes `concept` hold.
    pub(crate) fn consequent(&mut self, concept: Concept) -> AtomId {
        let negated = concept.is_negated();
        match *self.shape(concept) {
            Shape::Top if negated => return AtomId::BOTTOM,
            Shape::Top => return AtomId::TOP,
            Shape::Class(class) if !negated => return self.program.class_atoms[class],
            Shape::Helper(atom) if !negated => return atom,
            Shape::Nominal(individual) if !negated => {
                self.program.changes.is_sweeping |= !self.program.has_nominals;
                self.program.has_nominals = true;
                return self.program.nominals[individual];
            }
            _ => {}
        }
        if let Some(atom) = *self.consequents.slot(concept) {
            return atom;
        }
        let atom = self.helper();
        self.consequents[concept] = Some(atom);
        self.pair_up(concept);
        if self.is_primitive(concept) {
            self.program.meanings[atom] = self.meaning(atom, concept);
        } else {
            self.impose(atom, concept, AxiomId::DEFINITION);
        }
        atom
    }

    /// The meaning of the primitive `concept`. Adds the clauses that go with it to `atom`.
    fn meaning(&mut self, atom: AtomId, concept: Concept) -> Meaning {
        match (self.shape(concept).clone(), concept.is_negated()) {
            (Shape::AtLeast(count, role, filler), false) => Meaning::AtLeast(Restriction {
                count,
                role,
                filler: self.consequent(filler),
            }),
            (Shape::AtLeast(excess, role, counted), true) => {
                let (filler, decision) = self.marker(counted);
                if let Some(decision) = decision {
                    self.add(atom, Effect::All(role, decision), AxiomId::DEFINITION);
                }
                self.program.count(filler);
                Meaning::AtMost(Restriction {
                    count: excess - 1,
                    role,
                    filler,
                })
            }
            (Shape::Loop(role), _) => Meaning::Loop(role),
            (Shape::Values(set), false) => Meaning::Values(set),
            (Shape::Values(set), true) => {
                let sets = &mut self.program.vocabulary.data.sets;
                Meaning::Values(sets.push(sets[set].complement().into()))
            }
            (Shape::Opaque(opaque), false) => {
                if self.program.vocabulary.data.is_constant(opaque) {
                    // Two values of one individual that are both this constant are one value.
                    let single = !self.concepts().at_least(2, RoleId::TOP_DATA, concept);
                    let effect = Effect::All(RoleId::TOP_DATA.inverse(), self.consequent(single));
                    self.add(atom, effect, AxiomId::DEFINITION);
                }
                *self.program.constants.slot(opaque) = atom;
                Meaning::Inside(opaque)
            }
            (Shape::Opaque(opaque), true) => {
                let inside = self.consequent(!concept);
                self.horn(smallvec![atom, inside], AtomId::BOTTOM, AxiomId::DEFINITION);
                Meaning::Outside(opaque)
            }
            _ => Meaning::Helper,
        }
    }

    /// An atom that marks where `concept` holds, and, if it takes a choice to know, the atom that
    /// makes a node take that choice.
    pub(super) fn marker(&mut self, concept: Concept) -> (AtomId, Option<AtomId>) {
        if self.has_trigger(concept) {
            return (self.trigger(concept), None);
        }
        if let (Shape::Opaque(_), false) = (self.shape(concept), concept.is_negated()) {
            // A value that nothing puts inside something opaque can be taken to lie outside.
            return (self.consequent(concept), None);
        }
        if let Some(&(marker, decision)) = self.markers.get(&concept) {
            return (marker, Some(decision));
        }
        let marker = self.helper();
        let marked = self.concepts().intern(Shape::Helper(marker));
        let decision = self.concepts().or([!concept, marked]);
        let decision = self.consequent(decision);
        self.markers.insert(concept, (marker, decision));
        let consequent = self.consequent(concept);
        self.add(consequent, Effect::Implies(marker), AxiomId::DEFINITION);
        (marker, Some(decision))
    }

    fn has_trigger(&self, concept: Concept) -> bool {
        let negated = concept.is_negated();
        match *self.shape(concept) {
            Shape::Top => true,
            Shape::And(ref operands) => operands
                .iter()
                .all(|&it| self.has_trigger(if negated { !it } else { it })),
            _ if negated => false,
            Shape::AtLeast(1, role, filler) if self.program.is_data(role) => {
                filler == Concept::TOP || !role.is_inverse()
            }
            Shape::AtLeast(1, _, filler) => self.has_trigger(filler),
            Shape::AtLeast(..) | Shape::Values(_) | Shape::Opaque(_) => false,
            _ => true,
        }
    }

    /// A concept with a trigger that `concept` implies, as strong as can be read off it.
    pub(crate) fn weaken(&mut self, concept: Concept) -> Concept {
        if self.has_trigger(concept) {
            return concept;
        }
        match (self.shape(concept).clone(), concept.is_negated()) {
            (Shape::And(operands), false) => {
                let operands: Vec<_> = operands.iter().map(|&it| self.weaken(it)).collect();
                self.concepts().and(operands)
            }
            (Shape::And(operands), true) => {
                let operands: Vec<_> = operands.iter().map(|&it| self.weaken(!it)).collect();
                self.concepts().or(operands)
            }
            (Shape::AtLeast(_, role, filler), false) => {
                let filler = self.weaken(filler);
                self.concepts().some(role, filler)
            }
            _ => Concept::TOP,
        }
    }

    /// The atom that is derived wherever `concept`, which must have a trigger, holds.
    pub(crate) fn trigger(&mut self, concept: Concept) -> AtomId {
        match *self.shape(concept) {
            Shape::Nominal(individual) => return self.program.nominals[individual],
            Shape::Top | Shape::Class(_) | Shape::Helper(_) | Shape::Fresh(_) => {
                return self.consequent(concept);
            }
            _ => {}
        }
        if let Some(atom) = *self.triggers.slot(concept) {
            return atom;
        }
        let atom = match *self.shape(concept) {
            Shape::And(_) if !concept.is_negated() => {
                let conjuncts = self.concepts().conjuncts(concept);
                let body = conjuncts.iter().map(|&it| self.trigger(it)).collect();
                self.conjoin(body)
            }
            _ => {
                let atom = self.helper();
                self.detect(concept, atom);
                atom
            }
        };
        self.triggers[concept] = Some(atom);
        self.pair_up(concept);
        atom
    }

    fn pair_up(&mut self, concept: Concept) {
        let atoms = self
            .consequents
            .slot(concept)
            .zip(*self.triggers.slot(concept));
        self.program.detectors.extend(atoms);
    }

    fn detect(&mut self, concept: Concept, atom: AtomId) {
        match *self.shape(concept) {
            Shape::Loop(role) => self.program.add_loop_trigger(role, atom),
            Shape::AtLeast(_, role, Concept::TOP) => self.detect_any_path(role, atom),
            Shape::AtLeast(_, role, range) if self.program.is_data(role) => {
                let concepts = self.concepts();
                let found = concepts.intern(Shape::Helper(atom));
                let report = concepts.all(role.inverse(), found);
                let is_value = concepts.some(role.inverse(), Concept::TOP);
                let decision = concepts.or([!range, report]);
                self.subsume(is_value, decision, AxiomId::DEFINITION);
            }
            Shape::AtLeast(_, role, filler) => {
                let filler = self.trigger(filler);
                self.detect_path(role, filler, atom);
            }
            _ => {
                for disjunct in self.concepts().disjuncts(concept) {
                    let disjunct = self.trigger(disjunct);
                    self.add(disjunct, Effect::Implies(atom), AxiomId::DEFINITION);
                }
            }
        }
    }
}

fn tidy(body: &mut Body) {
    body.retain(|atom| *atom != AtomId::TOP);
    body.sort_unstable();
    body.dedup();
}
