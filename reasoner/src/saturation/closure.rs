//! Closes one label under the clauses that stay on one node.

use super::Keying;
use crate::datatypes::ValueSet;
use crate::ids::{AtomId, Marks, RoleId};
use crate::program::{Effect, Meaning, Program, Restriction};

/// A thread's working copy of the label that it is visiting, with its atoms sorted by meaning.
#[derive(Default)]
pub(crate) struct Closure {
    pub(crate) label: Vec<AtomId>,
    pub(crate) universals: Vec<(RoleId, AtomId)>,
    pub(crate) existentials: Vec<Restriction>,
    pub(crate) at_mosts: Vec<Restriction>,
    pub(crate) disjunctions: Vec<AtomId>,
    /// Each loop is listed in both directions.
    pub(crate) loops: Vec<RoleId>,
    pub(super) counted: Vec<AtomId>,
    /// Whether the label has an atom that only the search can deal with.
    pub(crate) needs_search: bool,
    pub(super) keying: Keying,
    marks: Marks<AtomId>,
    done: usize,
    /// Heads of two-premise clauses, each with the premise that is still missing.
    waiting: Vec<(AtomId, AtomId)>,
    values: Option<ValueSet>,
}

impl Closure {
    pub(crate) fn start(&mut self, program: &Program, key: &[AtomId], label: &[AtomId]) {
        self.marks.reset(program.atom_count());
        self.label.clear();
        self.universals.clear();
        self.existentials.clear();
        self.at_mosts.clear();
        self.loops.clear();
        self.counted.clear();
        self.disjunctions.clear();
        self.waiting.clear();
        self.values = None;
        self.needs_search = false;
        self.add(AtomId::TOP);
        // Passing over `TOP` keeps its clauses from firing on a data value.
        self.done = usize::from(key.contains(&AtomId::LITERAL));
        key.iter().chain(label).for_each(|&atom| self.add(atom));
    }

    pub(crate) fn has(&self, atom: AtomId) -> bool {
        self.marks.contains(atom)
    }

    pub(crate) fn add(&mut self, atom: AtomId) {
        if self.marks.insert(atom) {
            self.label.push(atom);
        }
    }

    pub(crate) fn close(&mut self, program: &Program) {
        while self.done < self.label.len() {
            while let Some(&atom) = self.label.get(self.done) {
                self.done += 1;
                self.apply(program, atom);
            }
            let (marks, label) = (&mut self.marks, &mut self.label);
            self.waiting.retain(|&(missing, head)| {
                let is_waiting = !marks.contains(missing);
                if !is_waiting && marks.insert(head) {
                    label.push(head);
                }
                is_waiting
            });
            for &own in &self.loops {
                for &(role, filler) in &self.universals {
                    if program.roles.implies(own, role) && marks.insert(filler) {
                        label.push(filler);
                    }
                }
            }
        }
    }

    fn apply(&mut self, program: &Program, atom: AtomId) {
        for clause in &program.clauses[atom] {
            match clause.effect {
                Effect::Implies(head) => self.add(head),
                Effect::With { partner, head } if self.has(partner) => self.add(head),
                Effect::With { partner, head } => self.waiting.push((partner, head)),
                Effect::All(role, filler) => self.universals.push((role, filler)),
                Effect::Link(..) => {}
            }
        }
        if program.is_counted[atom] {
            self.counted.push(atom);
        }
        match program.meanings[atom] {
            Meaning::Helper | Meaning::Class(_) | Meaning::Inside(_) => {}
            Meaning::AtLeast(existential) => {
                self.add_all(&program.domains[existential.role]);
                match program.meanings[existential.filler] {
                    Meaning::Nominal(_) if self.keying == Keying::Exact => self.needs_search = true,
                    _ => self.existentials.push(existential),
                }
            }
            // Merged successors have keys of several fillers, and there is no end to those.
            Meaning::AtMost(_) if self.keying == Keying::ByFiller => self.needs_search = true,
            Meaning::AtMost(bound) => self.at_mosts.push(bound),
            Meaning::Or(_) => self.disjunctions.push(atom),
            Meaning::Loop(role) => {
                self.add_all(&program.loops[role]);
                for direction in [role, role.inverse()] {
                    self.add_all(&program.domains[direction]);
                    self.loops.push(direction);
                }
                let mut others = self.loops.iter();
                if others.any(|&other| program.roles.are_disjoint(role, other)) {
                    self.add(AtomId::BOTTOM);
                }
            }
            Meaning::Values(set) => {
                let set = &program.vocabulary.data.sets[set];
                let values = self.values.as_ref();
                let values = values.map_or_else(|| ValueSet::clone(set), |it| it.intersection(set));
                if values.is_empty() {
                    self.add(AtomId::BOTTOM);
                }
                self.values = Some(values);
            }
            Meaning::Nominal(_) | Meaning::Outside(_) | Meaning::Reached(..) => {
                self.needs_search = true;
            }
        }
    }

    pub(super) fn add_all(&mut self, atoms: &[AtomId]) {
        atoms.iter().for_each(|&atom| self.add(atom));
    }

    /// Whether `bound` counts the node itself.
    pub(crate) fn loop_counts(&self, program: &Program, bound: Restriction) -> bool {
        let mut loops = self.loops.iter();
        self.has(bound.filler) && loops.any(|&own| program.roles.implies(own, bound.role))
    }

    pub(super) fn has_open_disjunction(&self, program: &Program) -> bool {
        self.disjunctions
            .iter()
            .any(|&atom| match &program.meanings[atom] {
                Meaning::Or(disjuncts) => !disjuncts.iter().any(|&it| self.has(it)),
                _ => false,
            })
    }
}
