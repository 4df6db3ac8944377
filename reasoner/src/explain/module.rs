//! Narrows an ontology to the axioms that could take part in answering a question.
//!
//! Starting from the question's atoms, a clause is *reached* when all its premises are. Any
//! derivation from any subset of the axioms uses reached clauses only, so their sources hold every
//! justification.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ids::{AtomId, AxiomId, RoleId, sorted};
use crate::logic::RuleAtom;
use crate::program::{CompiledCase, Effect, Meaning, Program, Theory};

#[derive(Clone, Copy)]
enum Premise {
    Atom(AtomId),
    Role(RoleId),
}

struct Reach<'a> {
    program: &'a Program,
    atoms: FxHashSet<AtomId>,
    /// The roles that edges can have, in either direction, and the roles above those.
    roles: FxHashSet<RoleId>,
    next: Vec<AtomId>,
    /// Heads and sources of clauses, by the premise that they lack.
    waiting_for_atom: FxHashMap<AtomId, Vec<(AtomId, AxiomId)>>,
    waiting_for_role: FxHashMap<RoleId, Vec<(AtomId, AxiomId)>>,
    sources: Vec<AxiomId>,
    has_individuals: bool,
}

/// The axioms that could make the cases impossible, sorted. If the ontology `is_consistent`, the
/// individuals matter only where the cases lead to them.
pub(super) fn module(theory: &Theory, cases: &[CompiledCase], is_consistent: bool) -> Vec<AxiomId> {
    let mut reach = Reach {
        program: theory.program(),
        atoms: FxHashSet::default(),
        roles: FxHashSet::default(),
        next: Vec::new(),
        waiting_for_atom: FxHashMap::default(),
        waiting_for_role: FxHashMap::default(),
        sources: Vec::new(),
        has_individuals: false,
    };
    reach.add(AtomId::TOP);
    for &(subject, atom) in cases.iter().flatten() {
        reach.add(atom);
        subject
            .into_iter()
            .for_each(|it| reach.add(theory.program().nominals[it]));
    }
    if !is_consistent {
        reach.add_individuals();
    }
    while let Some(atom) = reach.next.pop() {
        reach.follow(atom);
    }
    reach.sources.extend(theory.schema_over(reach.roles));
    let mut sources = sorted(reach.sources);
    sources.pop_if(|it| *it == AxiomId::DEFINITION);
    sources
}

impl Reach<'_> {
    fn add(&mut self, atom: AtomId) {
        if self.atoms.insert(atom) {
            self.next.push(atom);
        }
    }

    fn fire(&mut self, (head, source): (AtomId, AxiomId)) {
        self.sources.push(source);
        self.add(head);
    }

    fn fire_given(&mut self, premise: Premise, clause: (AtomId, AxiomId)) {
        match premise {
            Premise::Atom(atom) if !self.atoms.contains(&atom) => {
                self.waiting_for_atom.entry(atom).or_default().push(clause)
            }
            Premise::Role(role) if !self.roles.contains(&role) => {
                self.waiting_for_role.entry(role).or_default().push(clause)
            }
            _ => self.fire(clause),
        }
    }

    fn add_edges(&mut self, role: RoleId) {
        let program = self.program;
        for &above in [role, role.inverse()]
            .iter()
            .flat_map(|&it| program.roles.supers(it))
        {
            if self.roles.insert(above) {
                program.domains[above]
                    .iter()
                    .chain(&program.loops[above])
                    .for_each(|&it| self.add(it));
                let waiting = self.waiting_for_role.remove(&above);
                waiting.into_iter().flatten().for_each(|it| self.fire(it));
            }
        }
    }

    fn add_individuals(&mut self) {
        let program = self.program;
        if std::mem::replace(&mut self.has_individuals, true) {
            return;
        }
        self.add(AtomId::NAMED);
        program
            .used_individuals()
            .into_iter()
            .for_each(|it| self.add(program.nominals[it]));
        for (rule, source) in &program.rules.rules {
            self.sources.push(*source);
            for atom in &rule.head {
                match *atom {
                    RuleAtom::Class(class, _) => self.add(class),
                    RuleAtom::Edge(role, ..) | RuleAtom::Data(role, ..) => self.add_edges(role),
                    _ => {}
                }
            }
        }
    }

    fn follow(&mut self, atom: AtomId) {
        let program = self.program;
        let waiting = self.waiting_for_atom.remove(&atom);
        waiting.into_iter().flatten().for_each(|it| self.fire(it));
        for clause in &program.clauses[atom] {
            match clause.effect {
                Effect::Implies(head) => self.fire((head, clause.source)),
                Effect::With { partner, head } => {
                    self.fire_given(Premise::Atom(partner), (head, clause.source))
                }
                Effect::All(role, filler) => {
                    self.fire_given(Premise::Role(role), (filler, clause.source))
                }
                Effect::Link(role, to) => {
                    self.add_edges(role);
                    self.fire((program.nominals[to], clause.source));
                }
            }
        }
        match program.meanings[atom] {
            Meaning::AtLeast(existential) => {
                self.add_edges(existential.role);
                self.add(existential.filler);
            }
            Meaning::Or(ref disjuncts) => disjuncts.iter().for_each(|&it| self.add(it)),
            Meaning::Loop(role) | Meaning::Reached(role, _) => self.add_edges(role),
            Meaning::Nominal(_) => self.add_individuals(),
            _ => {}
        }
    }
}
