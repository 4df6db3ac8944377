//! Puts a model together from saturated contexts and cached models, without a completion graph.
//!
//! Most insufficient contexts are so only because of a choice in some successor. The atoms that such
//! a choice passes up to the context seldom call for a new successor or another choice. The context
//! with those *extra* atoms, over a cached model for each successor, is then a model itself.

use super::cache::CachedModel;
use crate::ids::{AtomId, Marks, RoleId};
use crate::program::{Effect, Meaning, Program};
use crate::saturation::{Context, ContextId};
use crate::tableau::{Recorder, Setting, Shortcuts, Tableau};

/// How far down a model is put together. The limit also ends the recursion on a cycle.
const DEPTH_LIMIT: usize = 48;

struct Assembly<'a, 'b> {
    program: &'a Program,
    shortcuts: Shortcuts<'a>,
    recorder: &'b mut Recorder,
    /// The label of the context that is being extended, and its extra atoms.
    marks: &'b mut Marks<AtomId>,
}

impl Tableau {
    /// The label that saturation gave `atom`, if there turns out to be a model with no other
    /// `wanted` atom. Must be the first thing that a search does.
    pub(crate) fn assemble<'a>(
        &mut self,
        setting: Setting<'a>,
        atom: AtomId,
        wanted: impl Fn(AtomId) -> bool,
    ) -> Option<&'a [AtomId]> {
        let (program, shortcuts) = (setting.program, setting.shortcuts?);
        let context = shortcuts.saturation.of_atom(atom)?;
        self.recorder.make_room(program.atom_count());
        let mut assembly = Assembly {
            program,
            shortcuts,
            recorder: &mut self.recorder,
            marks: &mut self.marks,
        };
        let extra = assembly.model(context, DEPTH_LIMIT)?;
        (!extra.into_iter().any(wanted)).then_some(&context.label)
    }
}

impl<'a> Assembly<'a, '_> {
    /// The extra atoms of a model of the context.
    fn model(&mut self, context: &'a Context, depth: usize) -> Option<Vec<AtomId>> {
        let mut needs = Vec::new();
        for (target, role) in self.shortcuts.saturation.insufficient_successors(context)? {
            let model = self.successor_model(role, target, depth)?;
            if !model.links.is_empty() {
                return None;
            }
            self.recorder.used(model.found_by);
            needs.extend(&model.needs);
        }
        self.recorder.saw_context(context.id, &[]);
        if needs.is_empty() {
            return Some(needs);
        }
        self.marks.reset(self.program.atom_count());
        self.marks.extend(&context.label);
        needs.retain(|&it| self.marks.insert(it));
        self.extend(context, needs)
    }

    fn successor_model(
        &mut self,
        role: RoleId,
        id: ContextId,
        depth: usize,
    ) -> Option<&'a CachedModel> {
        let (program, models) = (self.program, self.shortcuts.models);
        if let Some(known) = models.get(role, id) {
            return Some(known);
        }
        let context = self.shortcuts.saturation.get(id)?;
        let counts_parent = |&atom: &AtomId| match program.meanings[atom] {
            Meaning::AtMost(bound) => program.roles.implies(role.inverse(), bound.role),
            _ => false,
        };
        if context.has_bounds && context.label.iter().any(counts_parent) {
            return None;
        }
        let extra = self.model(context, depth.checked_sub(1)?)?;
        let clauses = extra.iter().flat_map(|&it| &program.clauses[it]);
        let needs = clauses.filter_map(|clause| match clause.effect {
            Effect::All(over, filler) => program
                .roles
                .implies(role.inverse(), over)
                .then_some(filler),
            _ => None,
        });
        let model = CachedModel {
            role,
            needs: needs.collect(),
            links: Vec::new(),
            found_by: self.recorder.search,
        };
        Some(models.add(id, model))
    }

    /// Closes `extra` under the clauses, unless that asks for more than atoms in this one label.
    fn extend(&mut self, context: &Context, mut extra: Vec<AtomId>) -> Option<Vec<AtomId>> {
        let (program, mut done) = (self.program, 0);
        while let Some(&atom) = extra.get(done) {
            done += 1;
            self.recorder.saw_atom(atom);
            let is_bare = matches!(program.meanings[atom], Meaning::Helper | Meaning::Class(_));
            if !is_bare || atom == AtomId::BOTTOM || program.is_counted[atom] || context.has_loops {
                return None;
            }
            for clause in program.clauses_with(atom) {
                let head = match clause.effect {
                    Effect::Implies(head) => head,
                    Effect::With { partner, head } if self.marks.contains(partner) => head,
                    Effect::With { .. } => continue,
                    Effect::All(role, filler) if self.is_met(context, role, filler) => continue,
                    Effect::All(..) | Effect::Link(..) => return None,
                };
                extra.extend(self.marks.insert(head).then_some(head));
            }
        }
        Some(extra)
    }

    /// Whether every successor over `role` has `filler` already.
    fn is_met(&self, context: &Context, role: RoleId, filler: AtomId) -> bool {
        context.successors.iter().all(|&(target, own)| {
            let successor = || self.shortcuts.saturation.get(target);
            !self.program.roles.implies(own, role)
                || successor().is_some_and(|it| it.label.contains(&filler))
        })
    }
}
