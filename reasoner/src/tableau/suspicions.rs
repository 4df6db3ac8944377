//! Steers a model of the individuals away from the classes that they are only suspected of having.
//!
//! Denying one class of one individual takes back the choice that led to it and every later one, so
//! trying the suspicions in turn builds the whole model again for each. Here every denial is an
//! ordinary choice, made just before the other choices at its node. One model then refutes most of
//! the suspicions, and a denial that fails for good leaves the class as a certain fact.

use rustc_hash::FxHashMap;

use super::{Halt, NodeId, Search, Setting, Tableau};
use crate::Stop;
use crate::ids::{AtomId, IndividualId};

/// The atoms to keep out of each node's label, the first ones first.
#[derive(Clone, Default)]
pub(super) struct Suspicions(FxHashMap<NodeId, Vec<AtomId>>);

impl Suspicions {
    /// Denials that are harmless one by one can be hard to refute together, so a search that has to
    /// start over does so without them.
    pub(super) fn give_up(&mut self) {
        self.0.clear();
    }
}

impl Tableau {
    /// Makes a new model of the individuals, which must have one, with few of the `suspected` atoms.
    /// Says whether the search kept trying to avoid them until the end.
    pub(crate) fn avoid(
        &mut self,
        setting: Setting,
        suspected: impl Iterator<Item = (IndividualId, AtomId)>,
    ) -> Result<bool, Stop> {
        self.search(setting).undo_all();
        self.put_off_pending();
        for (individual, atom) in suspected {
            if let Some(node) = self.graph.home(individual) {
                self.suspicions.0.entry(node).or_default().push(atom);
                self.pending.push(node);
            }
        }
        self.complete(setting)?;
        Ok(!std::mem::take(&mut self.suspicions).0.is_empty())
    }
}

impl Search<'_> {
    /// Chooses that the node lacks the first of its suspected atoms that is still open, if any is.
    pub(super) fn deny_suspicion(&mut self, id: NodeId) -> Result<bool, Halt> {
        let (node, suspected) = (&self.state.graph[id], self.state.suspicions.0.get(&id));
        let mut suspected = suspected.into_iter().flatten();
        let Some(&atom) = suspected.find(|&&it| node.label.get(it).is_none()) else {
            return Ok(false);
        };
        self.decide_atom(id, atom, false)?;
        Ok(true)
    }
}
