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

/// How many clashes may follow the denials at one node before they are given up.
const PATIENCE: usize = 100;

#[derive(Clone, Default)]
struct Suspect {
    /// The atoms to keep out of its label, the first ones first.
    atoms: Vec<AtomId>,
    clashes: usize,
}

#[derive(Clone, Default)]
pub(super) struct Suspicions {
    suspects: FxHashMap<NodeId, Suspect>,
    /// The level and the node of each denial that stands.
    denials: Vec<(usize, NodeId)>,
}

impl Suspicions {
    /// Notes that the decision of `level` and all later ones are taken back.
    pub(super) fn forget_from(&mut self, level: usize) {
        while self.denials.pop_if(|it| it.0 >= level).is_some() {}
    }

    pub(super) fn is_empty(&self) -> bool {
        self.suspects.is_empty()
    }
}

impl Tableau {
    /// Makes a new model of the individuals, which must have one, with few of the `suspected` atoms.
    pub(crate) fn avoid(
        &mut self,
        setting: Setting,
        suspected: impl Iterator<Item = (IndividualId, AtomId)>,
    ) -> Result<(), Stop> {
        self.search(setting).undo_all();
        self.put_off_pending();
        for (individual, atom) in suspected {
            if let Some(node) = self.graph.home(individual) {
                self.suspicions
                    .suspects
                    .entry(node)
                    .or_default()
                    .atoms
                    .push(atom);
                self.pending.push(node);
            }
        }
        self.complete(setting)?;
        self.suspicions = Suspicions::default();
        Ok(())
    }
}

impl Search<'_> {
    /// Chooses that the node lacks the first of its suspected atoms that is still open, if any is.
    pub(super) fn deny_suspicion(&mut self, id: NodeId) -> Result<bool, Halt> {
        let (node, suspect) = (
            &self.state.graph[id],
            self.state.suspicions.suspects.get(&id),
        );
        let mut suspected = suspect.into_iter().flat_map(|it| &it.atoms);
        let Some(&atom) = suspected.find(|&&it| node.label.get(it).is_none()) else {
            return Ok(false);
        };
        self.decide_atom(id, atom, false)?;
        self.state
            .suspicions
            .denials
            .push((self.state.decisions.len(), id));
        Ok(true)
    }

    /// Denials that are harmless one by one can be hard to refute together. So a clash that rests on
    /// the choice of `level` counts against the last denial before that, which is taken back for good
    /// after too many. Says whether it was.
    pub(super) fn give_up_denial(&mut self, level: usize) -> bool {
        let Suspicions { suspects, denials } = &mut self.state.suspicions;
        let Some(&(denied, node)) = denials.iter().rfind(|it| it.0 < level) else {
            return false;
        };
        let suspect = suspects.entry(node).or_default();
        suspect.clashes += 1;
        let is_hopeless = suspect.clashes > self.ticker.control().interval(PATIENCE);
        if is_hopeless {
            suspect.atoms.clear();
            self.undo_level(denied);
        }
        is_hopeless
    }
}
