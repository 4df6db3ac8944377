//! Puts the engine's questions to the forest, and outdates the answers that the forest takes back.

use super::Engine;
use crate::forest::Finding;
use crate::ids::{AtomId, AxiomId, sorted};
use crate::program::Changes;
use crate::saturation::Invalidated;
use crate::{Control, Stop};

impl Engine {
    /// The axioms that the forest's failures are likely to rest on, sorted. Trees start from what
    /// saturation knows, which is followed through successors down to `depth`.
    pub(crate) fn forest_support(&self, depth: usize) -> Option<Vec<AxiomId>> {
        let (forest, saturation) = (self.forest.get()?.lock(), self.saturation());
        let refutations = forest.refutations();
        let keys = refutations.iter().flat_map(|it| it.0);
        let mut ids = sorted(keys.filter_map(|&it| Some(saturation.of_atom(it)?.id)));
        for _ in 0..depth {
            let contexts = ids.iter().filter_map(|&it| saturation.get(it));
            let successors = contexts.flat_map(|it| &it.successors).map(|it| it.0);
            ids = sorted(successors.chain(ids.iter().copied()));
        }
        let known = ids
            .iter()
            .filter_map(|&it| Some(&*saturation.get(it)?.label));
        let labels = known.chain(refutations.iter().map(|it| it.1));
        (!refutations.is_empty()).then(|| self.theory.sources_of(labels))
    }

    /// Whether there is a forest that has yet to catch up with an edit.
    pub(super) fn is_forest_behind(&self) -> bool {
        self.forest.get().is_some_and(|it| it.lock().is_behind())
    }

    /// Which trees an addition changes is known only once they have grown again.
    pub(super) fn update_forest(&mut self, control: &Control) -> Result<(), Stop> {
        let Some((forest, inputs)) = self.setting(control).forest() else {
            return Ok(());
        };
        let mut outdated = Invalidated::default();
        forest.lock().catch_up(inputs)?;
        forest.lock().retract(inputs.saturation, &mut outdated);
        if !outdated.contexts.is_empty() {
            self.forget(Changes::default(), outdated);
        }
        Ok(())
    }

    /// The `wanted` consequences of `atom`, if there is a forest and it can tell.
    pub(super) fn ask_forest(
        &self,
        atom: AtomId,
        wanted: impl Fn(AtomId) -> bool,
        control: &Control,
    ) -> Result<Finding<Vec<AtomId>>, Stop> {
        match self.setting(control).forest() {
            Some((forest, inputs)) => forest.lock().consequences(inputs, atom, wanted),
            None => Ok(Finding::Unknown),
        }
    }
}
