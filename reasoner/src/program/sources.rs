//! From what has been derived back to the axioms that can have had a part in it.

use rustc_hash::FxHashSet;

use super::{Clause, Effect, Meaning, Restriction, SchemaUse, Theory};
use crate::guard::spend;
use crate::ids::{AtomId, AxiomId, Marks, RoleId, push_once, sorted};

impl Theory {
    /// The axioms with a clause that applies to one of `labels`, and the property axioms that their
    /// successors could set off; sorted.
    pub(crate) fn sources_of<'a>(
        &self,
        labels: impl Iterator<Item = &'a [AtomId]>,
    ) -> Vec<AxiomId> {
        let program = self.program();
        let (mut sources, mut roles, mut marks) =
            (Vec::new(), FxHashSet::default(), Marks::default());
        for label in labels {
            marks.reset(program.atom_count());
            marks.extend(label);
            for &atom in label {
                let applies = |it: &&Clause| match it.effect {
                    Effect::With { partner, .. } => marks.contains(partner),
                    _ => true,
                };
                let clauses = program.clauses[atom].iter().filter(applies);
                clauses.for_each(|it| push_once(&mut sources, it.source));
                if let Meaning::AtLeast(Restriction { role, .. }) | Meaning::Loop(role) =
                    program.meanings[atom]
                {
                    roles.extend([role, role.inverse()]);
                }
            }
        }
        sources.extend(self.schema_over(roles));
        let mut sources = sorted(sources);
        sources.pop_if(|it| *it == AxiomId::DEFINITION);
        sources
    }

    /// The property axioms whose premises can all have instances where there are edges of `roles`.
    pub(crate) fn schema_over(&self, mut roles: FxHashSet<RoleId>) -> Vec<AxiomId> {
        roles.extend([RoleId::TOP, RoleId::TOP.inverse()]);
        let (mut left, mut sources): (Vec<_>, _) = (self.schema.iter().collect(), Vec::new());
        loop {
            spend(left.len());
            let applies = |it: &mut &SchemaUse| it.premises.iter().all(|it| roles.contains(it));
            let used: Vec<_> = left.extract_if(.., applies).collect();
            if used.is_empty() {
                return sources;
            }
            sources.extend(used.iter().map(|it| it.source));
            let implied = used.iter().filter_map(|it| it.role);
            roles.extend(implied.flat_map(|it| [it, it.inverse()]));
        }
    }
}
