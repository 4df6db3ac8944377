//! Steers a model of the individuals away from their possible types, to refute many at once.
//!
//! Denying one class of one individual takes back the choice that led to it and every later one, so
//! testing the possible types in turn builds the whole model again for each. Here every denial is an
//! ordinary choice, made just before the other choices at its node. One model then refutes most of
//! the possible types, and a denial that fails for good leaves the class as a certain fact.

use rustc_hash::FxHashMap;

use super::{Branch, Halt, NodeId, Setting, Tableau};
use crate::Stop;
use crate::ids::{AtomId, IndividualId};

/// How many clashes may follow the denials at one node before they are given up.
const PATIENCE: usize = 100;
/// How many choices, for each node of the graph, failed denials may take back before the postponed
/// disjunctions are settled sooner.
const MOST_UNDONE: usize = 4;

#[derive(Clone, Default)]
struct PossibleTypes {
    /// The atoms to keep out of the node's label, in the order in which they are denied.
    atoms: Vec<AtomId>,
    clashes: usize,
}

#[derive(Clone, Default)]
pub(super) struct Denials {
    possible: FxHashMap<NodeId, PossibleTypes>,
    /// The level and the node of each denial in the current branch.
    made: Vec<(usize, NodeId)>,
    /// The level that the last clash rested on.
    last_clash: usize,
    /// How many later choices have been taken back with denials that failed.
    undone: usize,
    /// Whether that has been too many.
    is_hasty: bool,
}

impl Denials {
    pub(super) fn rewind(&mut self, level: usize) {
        while self.made.pop_if(|it| it.0 >= level).is_some() {}
    }

    pub(super) fn is_empty(&self) -> bool {
        self.possible.is_empty()
    }

    /// Chooses that the node lacks the first of its possible types that is still open, if any is.
    pub(super) fn deny_next(&mut self, branch: &mut Branch, id: NodeId) -> Result<bool, Halt> {
        let mut possible = self.possible.get(&id).into_iter().flat_map(|it| &it.atoms);
        let Some(&atom) = possible.find(|&&it| branch.graph[id].label.get(it).is_none()) else {
            return Ok(false);
        };
        branch.decide_atom(id, atom, false)?;
        self.made.push((branch.trail.level(), id));
        Ok(true)
    }

    /// Whether the postponed disjunctions should go before the next individual.
    pub(super) fn hastens_postponed(&self, branch: &Branch) -> bool {
        let (graph, agendas) = (&*branch.graph, &*branch.agendas);
        self.is_hasty
            && agendas.focus.is_none()
            && agendas.postponed.peek().is_some()
            && agendas.pending.peek().is_some_and(|it| graph[it].is_root())
    }

    /// Takes note of a clash that rests on the choice of `level`. Returns a level to backtrack to, if
    /// the denials are to be made differently from there on.
    ///
    /// A denial that fails only in a postponed disjunction takes back the work on all the other
    /// individuals. When that has cost too much, the denials start again and postpone less.
    ///
    /// Denials that are harmless one by one can be hard to refute together. So the clash counts
    /// against the last denial before it, unless the search has got further since the previous
    /// clash. After too many, that node's denials are given up.
    pub(super) fn note_clash(&mut self, branch: &Branch, level: usize) -> Option<usize> {
        let control = branch.ticker.control();
        if !self.is_hasty && self.made.binary_search_by_key(&level, |it| it.0).is_ok() {
            self.undone += branch.trail.level() - level;
            if self.undone > control.interval(MOST_UNDONE * branch.graph.len()) {
                self.is_hasty = true;
                return Some(self.made[0].0);
            }
        }
        let has_advanced = level > std::mem::replace(&mut self.last_clash, level);
        let &(denied, node) = self.made.iter().rfind(|it| it.0 < level)?;
        let possible = self.possible.entry(node).or_default();
        possible.clashes += usize::from(!has_advanced);
        (possible.clashes > control.interval(PATIENCE)).then(|| {
            possible.atoms.clear();
            denied
        })
    }
}

impl Tableau {
    /// Makes a new model of the individuals, which must have one, with few of the `possible` atoms.
    pub(crate) fn avoid(
        &mut self,
        setting: Setting,
        possible: impl Iterator<Item = (IndividualId, AtomId)>,
    ) -> Result<(), Stop> {
        self.search(setting).undo_all();
        self.agendas.put_off_pending();
        for (individual, atom) in possible {
            if let Some(node) = self.graph.home(individual) {
                let types = self.denials.possible.entry(node).or_default();
                types.atoms.push(atom);
                self.agendas.pending.push(node);
            }
        }
        self.complete(setting)?;
        self.denials = Denials::default();
        Ok(())
    }
}
