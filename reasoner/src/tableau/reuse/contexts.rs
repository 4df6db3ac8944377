//! Asks saturation and the forest about a successor, before a node is made for it.

use super::cache::CachedModel;
use super::is_allowed;
use crate::forest::Finding;
use crate::ids::{AtomId, AxiomId, RoleId};
use crate::program::{Meaning, Program, Restriction};
use crate::saturation::{ContextId, Key, Verdict, tidy_key};
use crate::tableau::existentials::Existential;
use crate::tableau::facts::{Basis, FactId};
use crate::tableau::graph::Premises;
use crate::tableau::node::{Node, Universal};
use crate::tableau::{Branch, Halt, NodeId, Setting};

/// What a node imposes on a successor, and the facts that make it so.
pub(in crate::tableau) struct Demand {
    pub(crate) key: Key,
    pub(crate) premises: Premises,
    /// The context with that key, once saturation has been asked.
    pub(crate) context: Option<ContextId>,
}

impl Demand {
    /// What `existential` and the `universals` beside it impose.
    pub(crate) fn new(
        program: &Program,
        (existential, fact): (Restriction, FactId),
        universals: &[Universal],
    ) -> Self {
        let Restriction { role, filler, .. } = existential;
        let mut key = Key::from_slice(&program.domains[role.inverse()]);
        let mut premises = Premises::from_slice(&[fact]);
        key.push(filler);
        if program.is_data(role) {
            key.push(AtomId::LITERAL);
        }
        for universal in universals {
            if program.roles.implies(role, universal.role) {
                key.push(universal.filler);
                premises.push(universal.fact);
            }
        }
        tidy_key(&mut key);
        Self {
            key,
            premises,
            context: None,
        }
    }

    /// Adds what saturation knows that the successor implies of the node. Says whether saturation
    /// also has a model of the successor that fits.
    pub(crate) fn consult_saturation(
        &mut self,
        branch: &mut Branch,
        existential: Existential,
    ) -> Result<bool, Halt> {
        let (program, Some(shortcuts)) = (branch.program, branch.shortcuts) else {
            return Ok(false);
        };
        if let [AtomId::LITERAL, atom] = self.key[..]
            && matches!(program.meanings[atom], Meaning::Values(_))
            && program.clauses[atom].is_empty()
        {
            branch.recorder.saw_atom(atom);
            return Ok(is_allowed(branch, existential));
        }
        let context = shortcuts
            .saturation
            .demand(program, &self.key, branch.ticker.control())?;
        branch.recorder.saw_context(context.id, &[]);
        self.context = Some(context.id);
        let graph = &mut *branch.graph;
        if context.verdict == Verdict::Unsatisfiable {
            return Err(graph.clash(&self.premises, AxiomId::DEFINITION));
        }
        let start = graph.facts.next_id();
        let leads_back = |role: RoleId| {
            program
                .roles
                .implies(existential.restriction.role.inverse(), role)
        };
        let is_saturated = |it| branch.trail.saturated.contains(it);
        if !(shortcuts.saturation.is_exact() && self.premises.iter().all(is_saturated)) {
            let universals = context.exports.universals.iter();
            for &(_, filler) in universals.filter(|it| leads_back(it.0)) {
                graph.add(
                    existential.node,
                    filler,
                    &self.premises,
                    AxiomId::DEFINITION,
                )?;
            }
        }
        graph.facts.mark_basis(start, Basis::Context);
        Ok(context.verdict == Verdict::Complete
            && !context.exports.full().iter().any(|it| leads_back(it.role))
            && is_allowed(branch, existential))
    }

    /// The forest's model of the successor. Clashes if the forest shows that there can be none.
    pub(crate) fn consult_forest(
        &self,
        branch: &mut Branch,
        role: RoleId,
    ) -> Result<Option<CachedModel>, Halt> {
        let (program, control) = (branch.program, branch.ticker.control());
        let Some((forest, inputs)) = branch.shortcuts.and_then(|it| it.forest(program, control))
        else {
            return Ok(None);
        };
        match forest.lock().successor(inputs, role, &self.key)? {
            Finding::Impossible => Err(branch.graph.clash(&self.premises, AxiomId::DEFINITION)),
            Finding::Possible(needs) => Ok(Some(CachedModel {
                role,
                needs,
                links: Vec::new(),
                found_by: branch.recorder.search,
            })),
            Finding::Unknown => Ok(None),
        }
    }
}

/// What holds of the successor that `node` has for one of its restrictions, even if it is cached.
pub(in crate::tableau) fn successor_label(
    setting: Setting,
    node: &Node,
    existential: (Restriction, FactId),
) -> Vec<AtomId> {
    let key = Demand::new(setting.program, existential, &node.universals).key;
    let context = setting.shortcuts.and_then(|it| it.saturation.find(&key));
    context.map_or_else(|| key.to_vec(), |it| it.label.to_vec())
}

/// Gives the node all that saturation derived from `key`. Says whether it has the key.
pub(in crate::tableau) fn copy_label(
    branch: &mut Branch,
    id: NodeId,
    key: &[AtomId],
    premises: &[FactId],
) -> Result<bool, Halt> {
    let Some(context) = branch.shortcuts.and_then(|it| it.saturation.find(key)) else {
        return Ok(false);
    };
    branch.recorder.saw_context(context.id, &context.label);
    let graph = &mut *branch.graph;
    let start = graph.facts.next_id();
    let mut atoms = context.label.iter().filter(|&&it| it != AtomId::LITERAL);
    atoms.try_for_each(|&atom| graph.add(id, atom, premises, AxiomId::DEFINITION))?;
    graph.facts.mark_basis(start, Basis::Context);
    Ok(true)
}
